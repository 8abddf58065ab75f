"""A comparison as a workbook: the table, whose figures are numbers that read as they do on the page, and the curves."""

import io
import math
import re
from collections.abc import Sequence
from typing import Any

from planner.comparison.results import Comparison
from planner.report.documents.spreadsheet import write_text
from planner.report.figures.comparison import curve_charts, curve_remarks
from planner.report.figures.comparison_rows import Entry, Row, result_rows, stated_rows
from planner.report.sections.comparison import opening, table_note, warnings_of
from planner.report.words.comparison import headings, short_names
from planner.sentences import comparison as say

_FIGURE = re.compile(
    r'(?P<before>[^\d"<>]*)(?P<figure>\d[\d,]*(?:\.(?P<decimals>\d+))?)(?P<percent>%?)(?P<after>[^\d"]*)'
)
# In characters.
_LABEL_WIDTH = 42
_COLUMN_WIDTH = 30
# In points.
_LINE_HEIGHT = 15
_TALLEST_ROW = 409


def workbook(comparison: Comparison) -> bytes:
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        _write_table(_Sheet(book, say.TABLE_SHEET, len(comparison.names)), comparison)
        _write_curves(_Sheet(book, say.CURVES_SHEET, len(say.CURVES_HEADER) - 1), comparison)
    return stream.getvalue()


def _number_format(entry: Entry) -> str:
    """Excel's format for 'At most 1,200 patients' or '80.3%'. A rate per 1,000 is left as a plain proportion."""
    found = _FIGURE.fullmatch(entry.text)
    if found is None:
        return "General"
    digits = f"#,##0.{'0' * len(found['decimals'])}" if found["decimals"] else "#,##0"
    before, after = (f'"{words}"' if words else "" for words in (found["before"], found["after"]))
    return f"{before}{digits}{found['percent']}{after}"


class _Sheet:
    """A column of labels and some of entries, written from the top down."""

    def __init__(self, book: Any, name: str, columns: int) -> None:
        self._book = book
        self._sheet = book.add_worksheet(name)
        self._columns = columns
        self._row = 0
        self._sheet.set_column(0, 0, _LABEL_WIDTH)
        self._sheet.set_column(1, columns, _COLUMN_WIDTH)
        self._sheet.freeze_panes(1, 1)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)

    def _style(self, *, bold: bool = False, number_format: str = "General") -> Any:
        return self._book.add_format(
            {"bold": bold, "num_format": number_format, "text_wrap": True, "align": "left", "valign": "top"}
        )

    def add(self, row: Row, *, bold: bool = False) -> None:
        for column, entry in enumerate([Entry(row.label), *row.entries]):
            if entry.number is None:
                write_text(self._sheet, self._row, column, entry.text, self._style(bold=bold))
            else:
                style = self._style(bold=bold, number_format=_number_format(entry))
                self._sheet.write_number(self._row, column, entry.number, style)
        self._row += 1

    def add_header(self, titles: Sequence[str]) -> None:
        first, *others = titles
        self.add(Row(first, tuple(map(Entry, others))), bold=True)

    def add_paragraph(self, text: str) -> None:
        """Across the table. Excel does not fit the height of merged cells to their text."""
        style = self._style()
        self._sheet.merge_range(self._row, 0, self._row, self._columns, "", style)
        write_text(self._sheet, self._row, 0, text, style)
        lines = math.ceil(len(text) / (_LABEL_WIDTH + self._columns * _COLUMN_WIDTH))
        self._sheet.set_row(self._row, min(_TALLEST_ROW, _LINE_HEIGHT * (lines + 0.5)))
        self._row += 1

    def skip_row(self) -> None:
        self._row += 1


def _write_table(sheet: _Sheet, comparison: Comparison) -> None:
    stated = stated_rows(comparison)
    differing = [row for row in stated if row.differs]
    results = result_rows(comparison)
    sheet.add_header((say.CORNER, *headings(comparison)))
    for row in (*differing, *results):
        sheet.add(row, bold=row.label == say.TO_ENROL)
    sheet.skip_row()
    for text in (opening(comparison, differing), *warnings_of(comparison), table_note(comparison, differing, results)):
        sheet.add_paragraph(text)
    if shared := [row for row in stated if not row.differs]:
        sheet.skip_row()
        sheet.add_header([say.SHARED])
        for row in shared:
            sheet.add(row)


def _write_curves(sheet: _Sheet, comparison: Comparison) -> None:
    sheet.add_header(say.CURVES_HEADER)
    for panel in (panel for chart in curve_charts(comparison) for panel in chart.panels):
        # A percentage is a proportion in a spreadsheet. Any other unit is named in the axis's label.
        scale = 1 if panel.y.unit == "percent" else panel.y.scale
        for curve in (series for series in panel.series if series.style != "mark"):
            for n, value in zip(curve.x, curve.y, strict=True):
                if value is not None:
                    figures = (
                        Entry(panel.x.show(n), n),
                        Entry(panel.y.label),
                        Entry(panel.y.show(value, 3), scale * value),
                    )
                    sheet.add(Row(curve.label, figures))
    sheet.skip_row()
    for remark in curve_remarks(dict(zip(short_names(comparison), comparison.plans, strict=True))):
        sheet.add_paragraph(remark)
