"""An XLS workbook. This runs in a process of its own."""

import io
import struct
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import olefile
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from planner.common.errors import InputError
from planner.data.formats.tab import PROTECTED, Marks

# The kinds of record.
_FORMULA = 0x06
_END = 0x0A
_PASSWORD = 0x2F
_SHEET = 0x85
_BOOLEAN_OR_ERROR = 0x205
_ROW = 0x208
# A flag of a row, and a kind of sheet.
_HIDDEN = 0x20
_WORKSHEET = 0
# In a formula's stored result.
_NO_NUMBER = 0xFFFF
_ERROR = 2
_EMPTY_TEXT = 3
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}
_COLUMNS = 256
# The records of a cell that holds a value. Each starts with its row and its column.
_CELLS = {_FORMULA, 0xBD, 0xD6, 0xFD, 0x203, 0x204, _BOOLEAN_OR_ERROR, 0x27E}


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _check_columns(stream: bytes, start: int) -> None:
    """Before calamine sees the sheet, since it would fill gigabytes out to such a cell."""
    if any(
        kind in _CELLS and struct.unpack_from("<H", body, 2)[0] >= _COLUMNS for kind, body in _records(stream, start)
    ):
        raise ValueError("a cell beyond the format's last column")


def _marks(stream: bytes, start: int) -> Marks:
    marks = Marks()
    calculated = False
    for kind, body in _records(stream, start):
        if kind == _ROW:
            row, flags = struct.unpack_from("<H10xB", body)
            if flags & _HIDDEN:
                marks.hidden.append((row, row))
        elif kind == _BOOLEAN_OR_ERROR:
            row, column, error, is_error = struct.unpack_from("<HH2xBB", body)
            if is_error:
                marks.errors.append((row, column, _ERRORS.get(error, "#ERROR")))
        elif kind == _FORMULA:
            row, column, result_type, error, number_mark = struct.unpack_from("<HH2xBxB3xH", body)
            if number_mark == _NO_NUMBER and result_type == _ERROR:
                marks.errors.append((row, column, _ERRORS.get(error, "#ERROR")))
            if number_mark == _NO_NUMBER and result_type == _EMPTY_TEXT:
                marks.note_formula(row, column)
            else:
                calculated = True
    # The format has no mark for "no value": a program that cannot calculate stores empty text for every formula.
    return Marks(hidden=marks.hidden, errors=marks.errors) if calculated else marks


def read(content: bytes) -> list[Any]:
    """Each sheet's name, whether it is visible, its rows and its marks.

    A blank row is given with no cells, since one stray value can bring millions of them.
    """
    with olefile.OleFileIO(io.BytesIO(content)) as container:
        if container.exists("EncryptedPackage"):
            raise InputError(PROTECTED)
        stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    opening = list(_records(stream, 0))
    if any(kind == _PASSWORD for kind, _ in opening):
        raise InputError(PROTECTED)
    sheets = [struct.unpack_from("<IxB", body) for kind, body in opening if kind == _SHEET]
    for start in (start for start, kind in sheets if kind == _WORKSHEET):
        _check_columns(stream, start)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    found = []
    for about, (start, _) in zip(book.sheets_metadata, sheets, strict=True):
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            marks = _marks(stream, start)
            marks.merged = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
            visible = about.visible == SheetVisibleEnum.Visible
            with_errors = {row for row, _, _ in marks.errors}
            cells = enumerate(sheet.to_python(skip_empty_area=False))
            rows = [row if row.count("") < len(row) or number in with_errors else [] for number, row in cells]
            found.append((about.name, visible, rows, asdict(marks)))
    return found
