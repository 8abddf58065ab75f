"""Shows the report's blocks on a page, so that the screen and the report say the same."""

from collections.abc import Iterable
from html import escape

from PySide6.QtCore import QEvent, Qt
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


class GridView(Label):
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

    def _fill(self) -> None:
        grid = self.grid
        colours = self._colours

        def line(cells: tuple[str, ...], style: str, wrapping: str) -> str:
            number_style = f"{style}; padding-left: 10px; white-space: {wrapping}"
            texts = [f'<td style="{style}">{_cell(cell)}</td>' for cell in cells[: grid.text_columns]]
            numbers = [
                f'<td align="right" style="{number_style}">{_cell(cell)}</td>' for cell in cells[grid.text_columns :]
            ]
            return f"<tr>{''.join(texts + numbers)}</tr>"

        lines = []
        if grid.header:
            lines.append(line(grid.header, f"font-weight: 600; border-bottom: 1px solid {colours.edge}", "normal"))
        for i, cells in enumerate(grid.rows):
            style = f"border-bottom: 1px solid {colours.rule}"
            if i == grid.marked:
                style += f"; background-color: {colours.tint}"
            lines.append(line(cells, style, "nowrap"))
        self.setText(f'<table width="100%" cellpadding="4" style="border-collapse: collapse">{"".join(lines)}</table>')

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
