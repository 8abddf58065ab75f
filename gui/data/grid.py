"""A grid into which counts are typed or pasted."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QGridLayout, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from gui.widgets.basics import Combo, Label
from gui.widgets.layouts import column
from planner.analysis.order import old_columns
from planner.common import limits
from planner.data.counts import Counts, typed_counts
from planner.model.patterns import labels
from planner.sampling.table import ARMS

_GROUPS = ("Diseased", "Non-diseased", "Unverified")
_HELP = (
    "One row for each pattern of results, in the order of the tests, with + for positive. The unverified are those "
    "who did not have the reference standard: leave that column blank if everyone did."
)
_ACROSS = 3


class _Table(QTableWidget):
    def paste(self) -> None:
        top, left = max(self.currentRow(), 0), max(self.currentColumn(), 0)
        for down, line in enumerate(QGuiApplication.clipboard().text().splitlines()[: self.rowCount() - top]):
            for across, cell in enumerate(line.split("\t")[: self.columnCount() - left]):
                self.setItem(top + down, left + across, QTableWidgetItem(cell))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Delete):
            for item in self.selectedItems():
                item.setText("")
        else:
            super().keyPressEvent(event)


class CountGrid(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.tests = Combo("Number of tests")
        self.table = _Table(0, len(_GROUPS))
        self.tests.offer(
            {"1": "1 test"}
            | {str(n): f"{n} tests" for n in range(2, limits.TESTS + 1)}
            | {f"{n} arms": f"{n} arms" for n in range(2, limits.TESTS + 1)},
            "2",
        )
        self.names = [QLineEdit(placeholderText=f"Test {i}") for i in range(1, limits.TESTS + 1)]
        for i, name in enumerate(self.names, 1):
            name.setAccessibleName(f"Name of test {i}")
            name.textEdited.connect(self.changed)
        self.table.setAccessibleName("Counts")
        self.table.setHorizontalHeaderLabels(_GROUPS)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setTabKeyNavigation(False)
        self.table.itemChanged.connect(self.changed)
        # What was typed for each number of tests, so that a slip of the list loses nothing.
        self._kept: dict[str, list[list[str]]] = {}
        self._shown = ""
        heading = QWidget()
        places = QGridLayout(heading)
        places.setContentsMargins(0, 0, 0, 0)
        for i, widget in enumerate((self.tests, *self.names)):
            places.addWidget(widget, *divmod(i, _ACROSS))
        column(heading, self.table, Label(_HELP, "note"), spacing=6, parent=self)
        self.tests.currentIndexChanged.connect(self._reshape)
        self._reshape()

    def _columns(self) -> list[list[str]]:
        items = [
            [self.table.item(line, group) for line in range(self.table.rowCount())] for group in range(len(_GROUPS))
        ]
        return [[item.text() if item else "" for item in group] for group in items]

    def _shape(self) -> tuple[int, bool]:
        """The number of tests, and whether each has an arm."""
        count, _, arms = self.tests.currentData().partition(" ")
        return int(count), bool(arms)

    def _reshape(self) -> None:
        tests, in_arms = self._shape()
        rows = ARMS.labels(tests) if in_arms else [" ".join(label) for label in labels(tests)]
        self._kept[self._shown] = self._columns()
        self._shown = self.tests.currentData()
        self.table.setRowCount(len(rows))
        self._fill(self._kept.get(self._shown, []))
        self.table.setVerticalHeaderLabels(rows)
        self.table.setFixedHeight(34 + self.table.verticalHeader().defaultSectionSize() * min(len(rows), 8))
        for i, name in enumerate(self.names):
            name.setVisible(i < tests)
        self.changed.emit()

    def reorder(self, order: list[int]) -> None:
        """The names and the counts move together. `order` gives each test's old place."""
        _, in_arms = self._shape()
        names = [self.names[i].text().strip() or self.names[i].placeholderText() for i in order]
        for line, name in zip(self.names, names, strict=False):
            line.setText(name)
        old_rows = old_columns(order, in_arms=in_arms)
        self._fill([[cells[old] for old in old_rows] for cells in self._columns()])
        self.changed.emit()

    def _fill(self, columns: list[list[str]]) -> None:
        self.table.blockSignals(True)
        self.table.clearContents()
        for group, cells in enumerate(columns):
            for line, cell in enumerate(cells):
                self.table.setItem(line, group, QTableWidgetItem(cell))
        self.table.blockSignals(False)

    def counter(self) -> Callable[[], Counts] | None:
        """None while the grid is empty."""
        tests, in_arms = self._shape()
        columns = self._columns()
        if not any(cell for cells in columns for cell in cells):
            return None
        names = [name.text() for name in self.names[:tests]]
        return partial(typed_counts, columns, names, in_arms=in_arms)
