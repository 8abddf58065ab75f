"""How far the sheets of an XLSX or ODS workbook reach.

The reader holds a sheet as a full rectangle, so one stray cell far away could exhaust the memory.
"""

import io
import re
import zipfile
from xml.etree import ElementTree

from planner.common import limits
from planner.common.errors import InputError
from planner.data.formats.marks import column_number

_ODS_SHEETS = "content.xml"
_SHARED_STRINGS = "xl/sharedStrings.xml"
# Cells are sought a block of bytes at a time, with an overlap so that none is cut in two.
_BLOCK = 1 << 22
_LONGEST_TAG = 200
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
_ODS_ROW = re.compile(rb"<table:table-row\b([^>]*)>")
# Cells that hold nothing but tags and spaces, and cells that point to a shared string.
_XLSX_BLANK = re.compile(rb"<(?:\w+:)?c\b[^<>/]*>(?:\s|</?(?:\w+:)?(?:v|is|t)\b[^<>]*>)*+</(?:\w+:)?c>")
_XLSX_SHARED = re.compile(rb'<(?:\w+:)?c\b[^<>/]* t="s"[^<>/]*><(?:\w+:)?v>(\d{1,9})</(?:\w+:)?v></(?:\w+:)?c>')
_ODS_BLANK = re.compile(
    rb'<table:table-cell\b(?![^<>]*string-value="[^"])([^<>]*office:value-type="string"[^<>]*?)'
    rb"(?:/>|(?<!/)>(?:\s|</?text:[ps]\b[^<>]*>)*+</table:table-cell>)"
)


def within_limits(content: bytes) -> bytes:
    """The workbook itself, or a copy without the blank cells that take a sheet beyond the limits."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        trimmed = {}
        for name in filter(_holds_cells, archive.namelist()):
            if not _fits(*_extent(name, archive.read(name))):
                trimmed[name] = _without_blanks(archive, name)
                _check(*_extent(name, trimmed[name]))
        if not trimmed:
            return content
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as repacked:
            for name in archive.namelist():
                repacked.writestr(name, trimmed.get(name) or archive.read(name))
    return copy.getvalue()


def _holds_cells(name: str) -> bool:
    return name == _ODS_SHEETS or (name.startswith("xl/worksheets/") and name.endswith(".xml"))


def _fits(rows: int, columns: int) -> bool:
    return rows <= limits.DATA_ROWS + limits.HEADER_ROWS and rows * columns <= limits.SHEET_CELLS


def _check(rows: int, columns: int) -> None:
    if not _fits(rows, columns):
        raise InputError(
            f"A sheet reaches to row {rows:,} and column {columns:,}. The most is {limits.DATA_ROWS:,} rows "
            f"and {limits.SHEET_CELLS:,} cells. Delete any stray cells beyond the table, or save it as CSV."
        )


def _without_blanks(archive: zipfile.ZipFile, name: str) -> bytes:
    xml = archive.read(name)
    if name == _ODS_SHEETS:
        return _ODS_BLANK.sub(_untyped, xml)
    if blank := _blank_strings(archive):
        xml = _XLSX_SHARED.sub(lambda cell: b"" if int(cell[1]) in blank else cell[0], xml)
    return _XLSX_BLANK.sub(b"", xml)


def _untyped(cell: re.Match[bytes]) -> bytes:
    """An ODS cell has no address, so it must keep its place."""
    repeated = re.search(rb' table:number-columns-repeated="\d+"', cell[1])
    return b"<table:table-cell%s/>" % (repeated[0] if repeated else b"")


def _blank_strings(archive: zipfile.ZipFile) -> set[int]:
    if _SHARED_STRINGS not in archive.namelist():
        return set()
    strings = ElementTree.fromstring(archive.read(_SHARED_STRINGS))
    return {place for place, string in enumerate(strings) if not "".join(string.itertext()).strip()}


def _extent(name: str, xml: bytes) -> tuple[int, int]:
    return _ods_extent(xml) if name == _ODS_SHEETS else _xlsx_extent(xml)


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
