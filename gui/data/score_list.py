"""A plot and a cut-off for each score that has a role in a data file."""

from dataclasses import dataclass

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.data.score_view import ScoreView
from gui.document.worker import Worker
from gui.widgets.layouts import column
from planner.common.errors import InputError
from planner.data.coding import Coding
from planner.data.scores import Cutoff, with_cutoffs
from planner.data.sheet import Sheet
from planner.data.spread import Spread, spread_of


@dataclass(frozen=True)
class Plotted:
    """All that the plots rest on, besides the sheet. Columns are given by their places."""

    scores: list[int]
    reference: int | None
    count: int | None
    coding: Coding
    reference_cutoffs: list[Cutoff]


def _spread(sheet: Sheet, score: int, plotted: Plotted) -> Spread | None:
    try:
        reference = None
        if plotted.reference is not None and plotted.reference != score:
            reference = with_cutoffs(sheet, plotted.reference_cutoffs, plotted.coding.stated).columns[plotted.reference]
        count = None if plotted.count is None else sheet.columns[plotted.count]
        return spread_of(sheet, sheet.columns[score], reference, count, plotted.coding)
    except InputError:
        # Counting the file says what is wrong with the reference.
        return None


class ScoreList(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.views: dict[int, ScoreView] = {}
        self._plotted: Plotted | None = None
        self._column = column(parent=self, spacing=12)
        self._worker = Worker(self)
        self._worker.done.connect(self._show_spreads)

    def forget(self) -> None:
        self._worker.cancel()
        for view in self.views.values():
            view.hide()
            view.deleteLater()
        self.views = {}
        self._plotted = None

    def cutoffs(self, columns: list[int]) -> list[Cutoff]:
        return [cutoff for i in columns if i in self.views and (cutoff := self.views[i].cutoff)]

    def plot(self, sheet: Sheet, plotted: Plotted) -> None:
        """A score that loses its role keeps its cut-off."""
        for i in plotted.scores:
            if i not in self.views:
                self.views[i] = ScoreView(sheet.columns[i].name)
                self.views[i].changed.connect(self.changed)
                self._column.addWidget(self.views[i])
        for i, view in self.views.items():
            view.setVisible(i in plotted.scores)
        if plotted != self._plotted:
            self._plotted = plotted
            self._worker.cancel()
            if plotted.scores:
                self._worker.start(lambda progress, cancel: {i: _spread(sheet, i, plotted) for i in plotted.scores})

    def _show_spreads(self, spreads: dict[int, Spread | None]) -> None:
        for i, spread in spreads.items():
            self.views[i].show_spread(spread)
