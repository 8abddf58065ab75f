"""Whether the tests' scores are judged as a whole or at a cut-off, and which way each of them runs."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.widgets.basics import Combo, Label
from gui.widgets.fields import LABEL_WIDTH
from gui.widgets.layouts import clear, column, row
from planner.design.endpoints import AUC
from planner.design.schema import HIGHER, LOWER
from planner.sentences import data_page as says

_CUTOFF = "cutoff"
_WAYS = {AUC: "As a whole, by the AUC", _CUTOFF: "At a cut-off"}
_DIRECTIONS = {HIGHER: "Higher is more suspicious", LOWER: "Lower is more suspicious"}
_LIST_WIDTH = 230


def _line(label: str, combo: Combo) -> QWidget:
    combo.setFixedWidth(_LIST_WIDTH)
    caption = Label(label)
    caption.setFixedWidth(LABEL_WIDTH)
    return row(caption, combo, None, spacing=12)


class Judging(QWidget):
    """The direction is never taken from the data, since that would turn a useless score into a fair one."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.way = Combo("Judge the scores")
        self.directions: dict[str, Combo] = {}
        # The tests in which lower is more suspicious. One that loses its role stays among them.
        self._lower: set[str] = set()
        self._as_a_whole = QWidget()
        self._lines = column(spacing=6)
        column(Label(says.ABOUT_THE_AUC, "note"), spacing=6, parent=self._as_a_whole).addLayout(self._lines)
        column(_line("Judge the scores", self.way), self._as_a_whole, spacing=6, parent=self)
        self.way.activated.connect(self.changed)
        self.reset()

    @property
    def prefers_auc(self) -> bool:
        return bool(self.way.currentData() == AUC)

    @property
    def by_auc(self) -> bool:
        return bool(self.directions) and self.prefers_auc

    @property
    def running_lower(self) -> tuple[str, ...]:
        return tuple(name for name in self.directions if name in self._lower)

    def reset(self) -> None:
        self.way.offer(_WAYS, AUC)
        self._lower = set()
        self.offer(())

    def offer(self, tests: tuple[str, ...]) -> None:
        """With no tests, there is nothing to choose."""
        if set(tests) != set(self.directions):
            clear(self._lines)
            self.directions = {name: self._add_direction(name) for name in dict.fromkeys(tests)}
            previous = self.way
            for combo in self.directions.values():
                self.setTabOrder(previous, combo)
                previous = combo
        self.setVisible(bool(tests))
        self._as_a_whole.setVisible(self.by_auc)

    def _add_direction(self, name: str) -> Combo:
        combo = Combo(f"Which way {name} runs")
        combo.offer(_DIRECTIONS, LOWER if name in self._lower else HIGHER)
        combo.activated.connect(partial(self._turn, name))
        self._lines.addWidget(_line(name, combo))
        return combo

    def _turn(self, name: str, _index: int) -> None:
        if self.directions[name].currentData() == LOWER:
            self._lower.add(name)
        else:
            self._lower.discard(name)
        self.changed.emit()
