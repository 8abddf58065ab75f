"""Shows the report's blocks on a page, so that the screen and the report say the same."""

from collections.abc import Iterable, Sequence
from html import escape

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QResizeEvent, QShowEvent, QTextDocument, QTextOption
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from gui.pictures.flow import FlowPicture
from gui.shell import theme
from gui.widgets.basics import Label
from gui.widgets.layouts import clear, column, row
from planner.report.blocks import Block, Equation, Grid, Heading, Headline, Text
from planner.report.equations import plain
from planner.report.figures.flow import Flow
from planner.report.words.on_screen import on_screen


def _cell(text: str) -> str:
    return escape(text).replace("\n", "<br>")


def _html(grid: Grid, columns: Sequence[int], colours: theme.Colours, *, wrap_numbers: bool) -> str:
    def line(cells: tuple[str, ...], style: str, *, wraps: bool) -> str:
        number_style = f"{style}; padding-left: 10px; white-space: {'normal' if wraps else 'nowrap'}"
        shown = [
            f'<td style="{style}">{_cell(cells[i])}</td>'
            if i < grid.text_columns
            else f'<td align="right" style="{number_style}">{_cell(cells[i])}</td>'
            for i in columns
        ]
        return f"<tr>{''.join(shown)}</tr>"

    lines = []
    if grid.header:
        lines.append(line(grid.header, f"font-weight: 600; border-bottom: 1px solid {colours.edge}", wraps=True))
    for i, cells in enumerate(grid.rows):
        style = f"border-bottom: 1px solid {colours.rule}"
        if i == grid.marked:
            style += f"; background-color: {colours.tint}"
        lines.append(line(cells, style, wraps=wrap_numbers))
    # The columns' widths are rounded, which can make a table of the full width one pixel too wide.
    return f'<table width="99.5%" cellpadding="4" style="border-collapse: collapse">{"".join(lines)}</table>'


class GridView(Label):
    """A table too wide for the page is split into several, one under another, so that no column is cut off."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        super().__init__(" ", selectable=True)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setAccessibleName("Table")
        self._colours = theme.colours()
        self._fill()

    def show_grid(self, grid: Grid | None) -> None:
        self.setVisible(grid is not None)
        if grid is not None and grid != self.grid:
            self.grid = grid
            self._fill()

    def _fits(self, html: str) -> bool:
        document = QTextDocument(defaultFont=self.font(), documentMargin=0)
        # As a label does, it breaks lines only between words.
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WordWrap)
        document.setDefaultTextOption(option)
        document.setHtml(html)
        document.setTextWidth(self.width())
        return document.size().width() <= self.width()

    def _table(self, columns: Sequence[int]) -> str:
        html = _html(self.grid, columns, self._colours, wrap_numbers=False)
        if not self.isVisible() or self._fits(html):
            return html
        return _html(self.grid, columns, self._colours, wrap_numbers=True)

    def _split(self, columns: Sequence[int]) -> list[list[int]]:
        keys = list(columns[: self.grid.key_columns])
        parts = [list(keys)]
        for index in columns[self.grid.key_columns :]:
            wider = _html(self.grid, [*parts[-1], index], self._colours, wrap_numbers=False)
            if parts[-1] != keys and not self._fits(wider):
                parts.append(list(keys))
            parts[-1].append(index)
        return parts

    def _fill(self) -> None:
        columns = range(max(map(len, (self.grid.header, *self.grid.rows))))
        html = self._table(columns)
        if self.isVisible() and not self._fits(html):
            html = "<br>".join(map(self._table, self._split(columns)))
        self.setText(html)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fill()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self._colours != theme.colours():
            self._colours = theme.colours()
            self._fill()


def _headline(block: Headline) -> QWidget:
    frame = QFrame()
    number = Label(block.value, "number", selectable=True)
    frame.setProperty("role", "headline")
    number.setWordWrap(False)
    number.setMinimumWidth(0)
    answer = row(number, Label(block.unit, "strong"), spacing=12)
    number.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
    words = (Label(block.verdict, "verdict", selectable=True), Label(block.detail, selectable=True))
    column(answer, *words, spacing=4, parent=frame).setContentsMargins(16, 8, 16, 12)
    return frame


def _widgets(block: Block) -> list[QWidget]:
    if isinstance(block, Heading):
        return [Label(block.text, "heading")]
    if isinstance(block, Text):
        return [Label(on_screen(block.text) if block.style == "warning" else block.text, block.style, selectable=True)]
    if isinstance(block, Equation):
        return [Label(plain(block.math), "box", selectable=True)]
    if isinstance(block, Headline):
        return [_headline(block)]
    if isinstance(block, Grid):
        return [GridView(block), Label(block.note, "note")]
    if isinstance(block, Flow):
        picture = FlowPicture()
        picture.show_flow(block)
        return [Label(block.title, "heading"), picture, Label(block.caption, "note")]
    from gui.widgets.plot import PlotView

    return [PlotView(block)]


class BlockView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._column = column(parent=self)
        self.blocks: tuple[Block, ...] = ()
        self.hide()

    def show_blocks(self, blocks: Iterable[Block | None]) -> None:
        wanted = tuple(block for block in blocks if block is not None)
        if wanted != self.blocks:
            self.blocks = wanted
            clear(self._column)
            for block in wanted:
                for widget in _widgets(block):
                    self._column.addWidget(widget)
            self.setVisible(bool(wanted))
