"""The interim of the open design, on the data that the Data page has loaded."""

import threading
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.document.worker import Progress, Worker
from gui.widgets.basics import Fold, Label, button
from gui.widgets.blocks import BlockView
from gui.widgets.exporter import Exporter, usual_paper
from gui.widgets.fields import Entry, flag
from gui.widgets.layouts import column, row
from planner.analysis.interim.compute import analyse_interim, staged_setup
from planner.analysis.interim.results import Look, NewSize
from planner.common.errors import DesignError, InputError
from planner.data.counts import Counts
from planner.editing.data_roles import in_app_terms, with_app_warnings
from planner.editing.projection import design_of
from planner.editing.stages_in_use import FIXED, REESTIMATE, kind_in_use
from planner.report.blocks import Text
from planner.report.documents.export import FORMATS, write_report
from planner.report.sections import monitoring
from planner.report.words.monitoring import verdict
from planner.solver.simulation.runner import Runner

_REESTIMATES = (
    "The open design re-estimates its size part way. Give it all the subjects so far. To keep you blind, this page "
    "hides their results and shows no accuracy."
)
_LOOKS = "The open design has interim looks. Give it all the subjects so far, and it applies the planned test."


class InterimView(QWidget):
    # With an InputError.
    refused = Signal(object)
    # The result, and any refusal, no longer hold.
    cleared = Signal()
    answered = Signal()

    def __init__(self, design: Draft) -> None:
        super().__init__()
        self._design = design
        self._counts: Counts | None = None
        self.result: NewSize | Look | None = None
        self.draft = Draft({}, self)
        self._about = Label(role="soft")
        self._of_looks = [
            Entry(
                self.draft,
                "earlier",
                "Sizes at earlier looks",
                'Such as 120, 240, or "none". Cases and controls, or arms, may be given apart: 30+90, 60+180.',
                empty="As planned",
                layout="wide",
            ),
            flag(
                self.draft,
                "last",
                "The study ends at this look",
                "Tick this if no more subjects will come. It is then the final analysis.",
            ),
        ]
        self._resize = button("Re-estimate the size", self._run, "primary")
        self._decide = button("Decide at this look", self._run, "primary")
        self._export = button("Export the report…", self._write_report, icon="export")
        self._actions = row(self._resize, self._decide, None, self._export)
        self._status = Label(role="soft")
        self.result_view = BlockView()
        self.detail_view = BlockView()
        self._detail = Fold("Detail for the statistician", self.detail_view)
        self._detail.hide()
        self._worker = Worker(self)
        self.exporter = Exporter("interim report")
        self._worker.done.connect(self._show)
        self._worker.refused.connect(self._refuse)
        for draft in (design, self.draft):
            draft.changed.connect(self._clear)
        column(
            Label("The interim", "heading"),
            self._about,
            *self._of_looks,
            self._actions,
            self.exporter,
            self._status,
            self.result_view,
            self._detail,
            parent=self,
        )

    @property
    def reestimates(self) -> bool:
        return kind_in_use(self._design.document) == REESTIMATE

    @property
    def offered(self) -> bool:
        return kind_in_use(self._design.document) != FIXED

    def take(self, counts: Counts | None) -> None:
        self._counts = counts
        self._clear()

    def _clear(self) -> None:
        """A result is of one design and one set of data, and goes when either changes."""
        if not self.offered and self.result is None and not self._worker.busy:
            return
        self._worker.cancel()
        self.result = None
        self.result_view.show_blocks([])
        self.detail_view.show_blocks([])
        self._detail.hide()
        self._status.say("")
        self._about.say(_REESTIMATES if self.reestimates else _LOOKS)
        for field in self._of_looks:
            field.setVisible(self._counts is not None and not self.reestimates)
        self._resize.setVisible(self.reestimates)
        self._decide.setVisible(not self.reestimates)
        self._actions.setVisible(self._counts is not None)
        self._export.setEnabled(False)
        self.exporter.forget()
        self.cleared.emit()

    def _run(self) -> None:
        self._clear()
        counts, document = self._counts, self._design.document
        assert counts is not None
        earlier = None if self.reestimates else self.draft.get("earlier")
        last = not self.reestimates and bool(self.draft.get("last"))

        def job(progress: Progress, cancel: threading.Event) -> NewSize | Look:
            try:
                setup = staged_setup(design_of(document))
            except DesignError as error:
                raise InputError(f"The design must be put right first. {error}") from None
            with Runner(progress=progress, cancel=cancel) as runner:
                # The roles are first proposed by the app, so their order is not taken as the user's word.
                return analyse_interim(setup, counts, runner, earlier=earlier, last=last, order_given=False)

        self._status.say("Finding the planned size…")
        self._worker.start(job)

    def _show(self, result: NewSize | Look) -> None:
        self.result = result
        self._status.say("")
        self._export.setEnabled(True)
        warnings = [Text(in_app_terms(caution.message), "warning") for caution in result.warnings]
        self.result_view.show_blocks([Text(verdict(result), "conclusion"), *warnings])
        self.detail_view.show_blocks(monitoring.details(result))
        self._detail.show()
        self.answered.emit()

    def _refuse(self, error: Exception) -> None:
        self._status.say("")
        self.refused.emit(error)

    def _write_report(self) -> None:
        result = self.result
        if result is None:
            return
        paper = usual_paper()
        self.exporter.export(
            Path("interim.pdf"),
            FORMATS,
            lambda path, progress, _: write_report(with_app_warnings(result), path, paper=paper, progress=progress),
        )
