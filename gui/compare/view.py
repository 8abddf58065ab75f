"""The comparison's blocks, with a table that scrolls sideways by itself where its columns would be too narrow."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSizePolicy, QWidget

from gui.widgets.basics import Label, named
from gui.widgets.blocks import BlockView, GridView
from gui.widgets.layouts import column
from planner.report.blocks import Block, Grid

# In widths of a digit.
_LEAST_COLUMN_WIDTH = 15


class _Table(QScrollArea):
    """As high as its table, so that only the page scrolls up and down."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Table of the designs")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._view = GridView(Grid((), ()))
        self._sheet = named(QWidget(), "page")
        column(self._view, parent=self._sheet)
        self.setWidget(self._sheet)

    def show_grid(self, grid: Grid) -> None:
        self._view.show_grid(grid)
        self._fit()

    def _fit(self) -> None:
        least = len(self._view.grid.header) * _LEAST_COLUMN_WIDTH * self.fontMetrics().horizontalAdvance("0")
        # A long word in a name cannot be wrapped.
        width = max(self.width(), least, self._view.minimumSizeHint().width())
        height = self._view.heightForWidth(width)
        self._sheet.resize(width, height)
        scrolls = width > self.width()
        self.setFixedHeight(height + self.horizontalScrollBar().sizeHint().height() if scrolls else height)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if scrolls else Qt.FocusPolicy.NoFocus)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            super().keyPressEvent(event)
        else:
            event.ignore()


class ComparisonView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.blocks: tuple[Block, ...] = ()
        self._above = BlockView()
        self.table = _Table()
        self._note = Label(role="note")
        self._below = BlockView()
        column(self._above, self.table, self._note, self._below, parent=self)
        self.hide()

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        """The first grid is the table of the designs."""
        if tuple(blocks) == self.blocks:
            return
        self.blocks = tuple(blocks)
        self.setVisible(bool(blocks))
        for place, block in enumerate(blocks):
            if isinstance(block, Grid):
                self._above.show_blocks(blocks[:place])
                self.table.show_grid(block)
                self._note.say(block.note)
                self._below.show_blocks(blocks[place + 1 :])
                return
