"""The sheets of an XLSX, XLS or ODS workbook."""

import io
import json
import re
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

from planner import limits
from planner.errors import InputError

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
_ODS_ROW = re.compile(rb"<table:table-row\b([^>]*)>")


# By name: whether the sheet is visible, and a function that gives its rows.
Sheets = dict[str, tuple[bool, Callable[[], Iterable[list[Any]]]]]


def is_workbook(content: bytes) -> bool:
    """By its first bytes, since files are often given the wrong ending."""
    return content.startswith((_ZIP, _OLE))


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # The reader is in Rust, and its panics are not Exceptions.
        cause = "it is protected by a password" if "assword" in str(error) else "it is damaged, or not a workbook"
        raise InputError(f"The file cannot be read: {cause}. Save it again as XLSX or CSV.") from error


class Workbook:
    def __init__(self, content: bytes) -> None:
        with _reading():
            self._sheets = _zipped_sheets(content) if content.startswith(_ZIP) else _xls_sheets(content)
        self.names = tuple(self._sheets)
        self.visible = tuple(name for name, (visible, _) in self._sheets.items() if visible)

    def rows(self, name: str) -> Iterator[list[Any]]:
        """Every row from the sheet's first. A cell is text, a number, a boolean or a date."""
        with _reading():
            yield from self._sheets[name][1]()


def _zipped_sheets(content: bytes) -> Sheets:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _check_unpacked(content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    loaded = cache(book.get_sheet_by_name)

    def rows(name: str) -> Iterable[list[Any]]:
        return loaded(name).iter_rows() if loaded(name).height else ()

    return {
        sheet.name: (sheet.visible == SheetVisibleEnum.Visible, partial(rows, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }


def _xls_sheets(content: bytes) -> Sheets:
    done = subprocess.run(
        [sys.executable, "-P", str(Path(__file__).with_name("xls_process.py"))],
        input=content,
        capture_output=True,
        timeout=10 + len(content) / 10**6,
        check=False,
    )
    if done.returncode:
        raise ValueError(done.stderr.decode(errors="replace"))
    return {name: (visible, rows.copy) for name, visible, rows in json.loads(done.stdout)}


def _check_unpacked(content: bytes) -> None:
    """The reader holds a sheet as a full rectangle, so one stray cell far away could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.DATA_BYTES:
            raise InputError(
                f"The workbook is too large: unpacked, it may hold at most {limits.DATA_BYTES // 10**6} MB. "
                "Save the sheet as CSV, which is far smaller."
            )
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
    rows, letters = 0, {b"A"}
    for start in range(0, len(xml), 1 << 22):
        if cells := _XLSX_CELL.findall(xml, start, start + (1 << 22) + 200):
            rows = max(rows, *(int(row) for _, row in cells))
            letters.update(letter for letter, _ in cells)
    widest = max(letters, key=lambda name: (len(name), name))
    return rows, sum((letter - 64) * 26**i for i, letter in enumerate(reversed(widest)))


def _ods_extent(xml: bytes) -> tuple[int, int]:
    """An ODS file states runs of equal rows and cells as counts, which cost nothing until they are expanded."""
    most_rows = columns = 0
    for sheet in xml.split(b"<table:table ")[1:]:
        position, parts = 0, _ODS_ROW.split(sheet)
        for attributes, body in zip(parts[1::2], parts[2::2], strict=True):
            repeated = re.search(rb'rows-repeated="(\d+)"', attributes)
            position += int(repeated[1]) if repeated else 1
            if (last := body.rfind(b"office:value-type")) >= 0:
                used = body[: body.find(b">", last)]
                runs = re.findall(rb'columns-repeated="(\d+)"', used)
                columns = max(columns, used.count(b"<table:table-cell") + sum(int(run) - 1 for run in runs))
                most_rows = max(most_rows, position)
    return most_rows, columns
