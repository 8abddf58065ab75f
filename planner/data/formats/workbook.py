"""The sheets of an XLSX or ODS workbook."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from planner.common import limits
from planner.common.errors import InputError
from planner.data.formats.marks import column_number, ods_marks, xlsx_marks
from planner.data.formats.tab import PROTECTED, Marks, Tab, reading

_KIND = "a workbook"
# Cells are sought a block of bytes at a time, with an overlap so that none is cut in two.
_BLOCK = 1 << 22
_LONGEST_TAG = 200
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
_ODS_ROW = re.compile(rb"<table:table-row\b([^>]*)>")


@reading(_KIND)
def zipped_tabs(content: bytes) -> dict[str, Tab]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _check_unpacked(content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    loaded = cache(book.get_sheet_by_name)

    def rows(name: str) -> Iterator[list[Any]]:
        with reading(_KIND):
            sheet = loaded(name)
            if not sheet.height or not sheet.end:
                return
            _, last_column = sheet.end
            for row in sheet.iter_rows():
                # The reader leaves out the empty columns on the left.
                yield [""] * (last_column + 1 - len(row)) + row

    @cache
    def marks(name: str) -> Marks:
        with reading(_KIND), zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.namelist()
            if "content.xml" in parts:
                return ods_marks(archive, name)
            found = xlsx_marks(archive, name) if "xl/workbook.xml" in parts else Marks()
            found.merged = [(*first, *last) for first, last in loaded(name).merged_cell_ranges or ()]
            return found

    return {
        sheet.name: Tab(
            partial(rows, sheet.name), sheet.visible == SheetVisibleEnum.Visible, partial(marks, sheet.name)
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }


def _check_unpacked(content: bytes) -> None:
    """The reader holds a sheet as a full rectangle, so one stray cell far away could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.DATA_BYTES:
            raise InputError(
                f"The workbook is too large: unpacked, it may hold at most {limits.DATA_BYTES // 10**6} MB. "
                "Save the sheet as CSV, which is far smaller."
            )
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise InputError(PROTECTED)
        for name in archive.namelist():
            if name == "content.xml":
                rows, columns = _ods_extent(archive.read(name))
            elif name.startswith("xl/worksheets/") and name.endswith(".xml"):
                rows, columns = _xlsx_extent(archive.read(name))
            else:
                continue
            if rows > limits.DATA_ROWS + limits.HEADER_ROWS or rows * columns > limits.SHEET_CELLS:
                raise InputError(
                    f"A sheet reaches to row {rows:,} and column {columns:,}. The most is {limits.DATA_ROWS:,} rows "
                    f"and {limits.SHEET_CELLS:,} cells. Delete any stray cells beyond the table, or save it as CSV."
                )


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    rows = 0
    letters = {b"A"}
    for start in range(0, len(xml), _BLOCK):
        if cells := _XLSX_CELL.findall(xml, start, start + _BLOCK + _LONGEST_TAG):
            rows = max(rows, *(int(row) for _, row in cells))
            letters.update(letter for letter, _ in cells)
    widest = max(letters, key=lambda name: (len(name), name))
    return rows, column_number(widest)


def _ods_extent(xml: bytes) -> tuple[int, int]:
    """An ODS file states runs of equal rows and cells as counts, which cost nothing until they are expanded."""
    most_rows = columns = 0
    for sheet in xml.split(b"<table:table ")[1:]:
        position = 0
        parts = _ODS_ROW.split(sheet)
        for attributes, body in zip(parts[1::2], parts[2::2], strict=True):
            repeated = re.search(rb'rows-repeated="(\d+)"', attributes)
            position += int(repeated[1]) if repeated else 1
            if (last := body.rfind(b"office:value-type")) >= 0:
                used = body[: body.find(b">", last)]
                runs = re.findall(rb'columns-repeated="(\d+)"', used)
                columns = max(columns, used.count(b"<table:table-cell") + sum(int(run) - 1 for run in runs))
                most_rows = max(most_rows, position)
    return most_rows, columns
