"""Merged cells, hidden rows, errors and formulas with no stored value, as XLSX and ODS files state them."""

import re
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

from planner.data import vocabulary
from planner.data.formats.tab import Marks, cell_text

_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\b([^>]*?\bhidden=[\"'](?:1|true)[^>]*)>")
_ANY_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*>(?:[^<]*</(?:\w+:)?f>)?\s*(<(?:\w+:)?(?:v|is)\b[^<>]*>)?([^<]*)"
)
_PLACE = re.compile(rb"\br=[\"'](?P<column>[A-Z]{0,3})(?P<row>\d{1,9})")
_ANY_ERROR = re.compile(rb" t=[\"']e[\"']")
_ERROR = re.compile(
    rb"<(?:\w+:)?c\b([^<>]* t=[\"']e[\"'][^<>/]*)>\s*"
    rb"(?:<(?:\w+:)?f\b[^<>]*>(?:[^<]*</(?:\w+:)?f>)?)?\s*<(?:\w+:)?v>([^<]+)"
)
_ODS_MARK = re.compile(rb"-spanned=|table:visibility=|table:formula=|value-type=.error")
# Below any header, and in no column.
_ANYWHERE = (2**31, -1)


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(letters)))


def _part_of(archive: zipfile.ZipFile, name: str) -> str:
    sheet = next(
        s
        for s in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        if s.get("name") == name
    )
    wanted = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == wanted)
    return target[1:] if target.startswith("/") else f"xl/{target}"


def xlsx_marks(archive: zipfile.ZipFile, name: str) -> Marks:
    """All but the merged cells, which the reader gives."""
    xml = archive.read(_part_of(archive, name))
    marks = Marks()
    zeros = Marks()
    calculated = False
    if b"hidden=" in xml:
        places = (_PLACE.search(row[1]) for row in _HIDDEN_ROW.finditer(xml))
        hidden = [int(place["row"]) - 1 for place in places if place]
        marks.hidden = [(row, row) for row in hidden]
    for cell in _ERROR.finditer(xml) if _ANY_ERROR.search(xml) else ():
        attributes, value = cell.groups()
        if place := _PLACE.search(attributes):
            marks.errors.append((int(place["row"]) - 1, column_number(place["column"]) - 1, value.decode()))
    for cell in _FORMULA.finditer(xml) if _ANY_FORMULA.search(xml) else ():
        attributes, tag, value = cell.groups()
        if place := _PLACE.search(attributes):
            row = int(place["row"]) - 1
            column = column_number(place["column"]) - 1
        else:
            # A cell need not say where it is. It then stands for the whole sheet.
            row, column = _ANYWHERE
        if not tag or not (value.strip() or re.search(rb"\bt=.(str|inlineStr)", attributes)):
            marks.note_formula(row, column)
        elif value == b"0":
            zeros.note_formula(row, column)
        else:
            calculated = True
    # Some programs store 0 for every formula, and ask for it all to be calculated on opening.
    if not calculated and re.search(rb"fullCalcOnLoad=.(1|true)", archive.read("xl/workbook.xml")):
        marks.uncalculated = zeros.uncalculated | marks.uncalculated
    return marks


class _OdsScanner:
    """Follows the tags of an ODS file, and notes the marks of one sheet."""

    def __init__(self, sheet: str) -> None:
        self.marks = Marks()
        self._sheet = sheet
        self._inside = False
        self._row = self._next_row = self._column = 0
        # The row and column of the open cell, while it seems to be a formula with no value.
        self._doubtful: tuple[int, int] | None = None
        # The columns of the open cell, if it is an error, and its text so far.
        self._error_columns: range | None = None
        self._error_text = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._inside = attributes.get("table:name") == self._sheet
        elif self._inside and tag == "table:table-row":
            self._start_row(attributes)
        elif self._inside and tag in ("table:table-cell", "table:covered-table-cell"):
            self._start_cell(attributes)
        elif tag == "text:p":
            # A calculated formula whose result is empty text has no type either, but holds a paragraph.
            self._doubtful = None

    def text(self, text: str) -> None:
        if self._error_columns:
            self._error_text += text

    def end(self, tag: str) -> None:
        if self._error_columns and tag == "table:table-cell":
            text = self._error_text.strip() or "#ERROR"
            rows = range(self._row, self._next_row)
            self.marks.errors += [(row, column, text) for row in rows for column in self._error_columns]
            self._error_columns = None
        if self._doubtful and tag == "table:table-cell":
            self.marks.note_formula(*self._doubtful)
            self._doubtful = None

    def _start_row(self, attributes: dict[str, str]) -> None:
        self._row = self._next_row
        self._next_row += int(attributes.get("table:number-rows-repeated", 1))
        self._column = 0
        if attributes.get("table:visibility", "visible") != "visible":
            self.marks.hidden.append((self._row, self._next_row - 1))

    def _start_cell(self, attributes: dict[str, str]) -> None:
        row, column = self._row, self._column
        down = int(attributes.get("table:number-rows-spanned", 1))
        across = int(attributes.get("table:number-columns-spanned", 1))
        if down * across > 1:
            self.marks.merged.append((row, column, row + down - 1, column + across - 1))
        without_value = "table:formula" in attributes and "office:value-type" not in attributes
        self._doubtful = (row, column) if without_value else None
        self._column += int(attributes.get("table:number-columns-repeated", 1))
        # A cell with no type is outside the extent that was checked, and might be repeated without end.
        if "office:value-type" in attributes and attributes.get("calcext:value-type") == "error":
            self._error_columns = range(column, self._column)
            self._error_text = ""


def ods_marks(archive: zipfile.ZipFile, name: str) -> Marks:
    xml = archive.read("content.xml")
    scanner = _OdsScanner(name)
    if _ODS_MARK.search(xml):
        parser = expat.ParserCreate()
        parser.StartElementHandler = scanner.start
        parser.EndElementHandler = scanner.end
        parser.CharacterDataHandler = scanner.text
        parser.Parse(xml, True)
    return scanner.marks


def with_errors(rows: Iterator[list[Any]], marks: Marks) -> Iterator[list[Any]]:
    """With each error's text in its cell, as the same sheet has it when saved as CSV."""
    by_row: dict[int, dict[int, str]] = {}
    for number, column, text in marks.errors:
        by_row.setdefault(number, {})[column] = text
    for number, row in enumerate(rows):
        if errors := by_row.get(number):
            padded = row + [""] * (max(errors) + 1 - len(row))
            row = [errors.get(column, cell) for column, cell in enumerate(padded)]
        yield row


class _Merged(NamedTuple):
    last_row: int
    value: Any


def unmerged(rows: Iterator[list[Any]], marks: Marks) -> Iterator[list[Any]]:
    """With a merged cell's value in each of its rows.

    A row that has nothing of its own stays blank, since it is only the lower half of the row above. Only a result
    spreads sideways: a title or a footnote across the table does not.
    """
    starts: dict[int, list[tuple[int, int, int]]] = {}
    for top, left, bottom, right in marks.merged:
        starts.setdefault(top, []).append((left, bottom, right))
    running: dict[int, _Merged] = {}
    for number, row in enumerate(rows):
        reached = -1
        for left, bottom, right in sorted(starts.get(number, ())):
            if reached < left < len(row) and row[left] != "":
                is_result = vocabulary.meaning(cell_text(row[left])) in vocabulary.RESULTS
                reached = min(right, len(row) - 1) if is_result else left
                running |= dict.fromkeys(range(left, reached + 1), _Merged(bottom, row[left]))
        running = {column: held for column, held in running.items() if held.last_row >= number}
        if running and any(cell != "" for cell in row):
            row = [running[column].value if column in running else cell for column, cell in enumerate(row)]
        yield row
