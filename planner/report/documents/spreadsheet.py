"""Tables of numbers and text as CSV or XLSX. Text never becomes a formula."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from planner.common.files import PathLike, suffix_of, write_bytes
from planner.common.text import printable

Cell = str | float | None
FORMATS = {"csv": "CSV", "xlsx": "Excel workbook"}
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_table(rows: Sequence[Sequence[Cell]], path: PathLike) -> None:
    """The first row is the header. A failure leaves an earlier file as it was."""
    write_bytes(path, _workbook(rows) if suffix_of(path, FORMATS) == "xlsx" else _delimited(rows))


def _guarded(cell: Cell) -> Cell:
    """CSV has no types, so the only guard is the apostrophe with which a spreadsheet itself marks text."""
    if not isinstance(cell, str):
        return cell
    if cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith("\t"):
        return f"'{printable(cell)}"
    return printable(cell)


def _delimited(rows: Sequence[Sequence[Cell]]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream).writerows(map(_guarded, row) for row in rows)
    text = stream.getvalue()
    # Without the byte-order mark, Excel reads anything but ASCII in a legacy code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>"):
        # XlsxWriter would take this for its own rich-text markup. In two runs it is escaped.
        sheet.write_rich_string(row, column, text[:1], style, printable(text[1:]), style)
    else:
        sheet.write_string(row, column, printable(text), style)


def _workbook(rows: Sequence[Sequence[Cell]]) -> bytes:
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("pvplanner")
        plain = book.add_format()
        bold = book.add_format({"bold": True})
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if isinstance(cell, str):
                    write_text(sheet, r, c, cell, bold if r == 0 else plain)
                elif cell is not None:
                    sheet.write_number(r, c, cell)
        sheet.freeze_panes(1, 0)
        sheet.autofit(400)
    return stream.getvalue()
