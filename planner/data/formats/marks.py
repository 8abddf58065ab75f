"""Merged cells, hidden rows and formulas with no stored value, as XLSX and ODS files state them."""

import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from planner.data import vocabulary
from planner.data.formats.tab import Marks, cell_text

_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\b([^>]*?\bhidden=[\"'](?:1|true)[^>]*)>")
_ANY_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*>(?:[^<]*</(?:\w+:)?f>)?\s*(<(?:\w+:)?(?:v|is)\b[^<>]*>)?([^<]*)"
)
_PLACE = re.compile(rb"\br=[\"']([A-Z]{0,3})(\d{1,9})")
_ODS_MARK = re.compile(rb"-spanned=|table:visibility=|table:formula=")


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters)))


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
    xml, marks, zeros, calculated = archive.read(_part_of(archive, name)), Marks(), Marks(), False
    if b"hidden=" in xml:
        places = (_PLACE.search(row[1]) for row in _HIDDEN_ROW.finditer(xml))
        marks.hidden = [(int(place[2]) - 1,) * 2 for place in places if place]
    for cell in _FORMULA.finditer(xml) if _ANY_FORMULA.search(xml) else ():
        (attributes, tag, value), place = cell.groups(), _PLACE.search(cell[1])
        # A cell need not say where it is. It then stands for the whole sheet.
        row, column = (int(place[2]) - 1, column_number(place[1]) - 1) if place else (2**31, -1)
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


def ods_marks(archive: zipfile.ZipFile, name: str) -> Marks:
    xml, marks = archive.read("content.xml"), Marks()
    inside, row, below, column = False, 0, 0, 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal inside, row, below, column

        def number(of: str) -> int:
            return int(attributes.get(f"table:number-{of}", 1))

        if tag == "table:table":
            inside = attributes.get("table:name") == name
        elif inside and tag == "table:table-row":
            row, below, column = below, below + number("rows-repeated"), 0
            if attributes.get("table:visibility", "visible") != "visible":
                marks.hidden.append((row, below - 1))
        elif inside and tag in ("table:table-cell", "table:covered-table-cell"):
            down, across = number("rows-spanned"), number("columns-spanned")
            if down * across > 1:
                marks.merged.append((row, column, row + down - 1, column + across - 1))
            # A calculated formula whose result is empty text has no type either, but holds a paragraph.
            waiting[:] = [(row, column)] * ("table:formula" in attributes and "office:value-type" not in attributes)
            column += number("columns-repeated")
        elif tag == "text:p":
            waiting.clear()

    def end(tag: str) -> None:
        if waiting and tag == "table:table-cell":
            marks.note_formula(*waiting.pop())

    waiting: list[tuple[int, int]] = []
    if _ODS_MARK.search(xml):
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.Parse(xml, True)
    return marks


def unmerged(rows: Iterator[list[Any]], marks: Marks) -> Iterator[list[Any]]:
    """With a merged cell's value in each of its rows.

    A row that has nothing of its own stays blank, since it is only the lower half of the row above. Only a result
    spreads sideways: a title or a footnote across the table does not.
    """
    starts: dict[int, list[tuple[int, int, int]]] = {}
    for top, left, bottom, right in marks.merged:
        starts.setdefault(top, []).append((left, bottom, right))
    running: dict[int, tuple[int, Any]] = {}
    for number, row in enumerate(rows):
        reached = -1
        for left, bottom, right in sorted(starts.get(number, ())):
            if reached < left < len(row) and row[left] != "":
                is_result = vocabulary.meaning(cell_text(row[left])) in vocabulary.RESULTS
                reached = min(right, len(row) - 1) if is_result else left
                running |= dict.fromkeys(range(left, reached + 1), (bottom, row[left]))
        running = {column: held for column, held in running.items() if held[0] >= number}
        if running and any(cell != "" for cell in row):
            row = [running[column][1] if column in running else cell for column, cell in enumerate(row)]
        yield row
