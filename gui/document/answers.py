"""Keeps the closed form and the simulated plan in step with the draft."""

from __future__ import annotations

import threading
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

import planner
from gui.document.draft import Draft
from gui.document.engine import load_plotting
from gui.document.worker import Progress, Worker
from planner.common.errors import DesignError, Problem

if TYPE_CHECKING:
    from planner.editing.preview import Preview
    from planner.solver.results import EarlySize, Plan

# How long typing must pause before a simulation starts, in milliseconds.
_PAUSE = 250


class Answers(QObject):
    """An edit clears `preview`, `early` and `plan` at once, so whatever they hold is always current."""

    previewed = Signal(object)
    # The size has been found, and the rest of the plan is still to come.
    sized = Signal()
    updated = Signal()

    def __init__(self, draft: Draft, parent: QObject) -> None:
        super().__init__(parent)
        self.draft = draft
        self.preview: Preview | None = None
        self.early: EarlySize | None = None
        self.plan: Plan | None = None
        self.problems: tuple[Problem, ...] = ()
        self._formula = Worker(self)
        self.simulation = Worker(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._simulate)
        self._formula.done.connect(self._previewed)
        self.simulation.done.connect(self._planned)
        self.simulation.refused.connect(self._refused)
        for worker in (self._formula, self.simulation):
            worker.crashed.connect(self._crashed)
        draft.changed.connect(self.refresh)

    def is_blank(self, problem: Problem) -> bool:
        """Whether it only asks for a value that has not been typed yet."""
        return problem.message.startswith(("A value is needed", "A number is needed"))

    def is_fault(self, problem: Problem) -> bool:
        """Too few cases or readers for the goal is an answer."""
        # The window is shown before the engine has loaded.
        from planner.solver.out_of_reach import GroupTooSmall

        return not (self.is_blank(problem) or isinstance(problem, GroupTooSmall))

    def refresh(self) -> None:
        self._pause.stop()
        self.simulation.cancel()
        self.preview = self.early = self.plan = None
        self.draft.answering = True
        document = self.draft.document
        sliding = self.draft.sliding

        def job(progress: Progress, cancel: threading.Event) -> Preview:
            # The window is shown before the engine has loaded.
            from planner.editing.preview import preview

            return preview(document, sliding=sliding)

        self._formula.start(job)
        self.updated.emit()

    def _previewed(self, result: Preview) -> None:
        self.preview = result
        self.problems = result.problems
        if result.formula is not None:
            self._pause.start()
        self.previewed.emit(result)
        self.updated.emit()
        self.draft.answering = False
        self.draft.settled.emit()

    def _simulate(self) -> None:
        assert self.preview is not None and self.preview.design is not None
        design = self.preview.design

        def job(progress: Progress, cancel: threading.Event) -> Plan:
            def on_size(early: EarlySize) -> None:
                self.simulation.post(cancel, partial(self._sized, early))

            result = planner.plan(design, progress=progress, cancel=cancel, scenarios=False, on_size=on_size)
            load_plotting()
            return result

        self.simulation.start(job)

    def _sized(self, early: EarlySize) -> None:
        self.early = early
        self.sized.emit()

    def _planned(self, plan: Plan) -> None:
        self.early = None
        self.plan = plan
        self.updated.emit()

    def _refused(self, error: Exception) -> None:
        self.early = None
        self.problems = error.problems if isinstance(error, DesignError) else (Problem("", str(error)),)
        self.updated.emit()

    def _crashed(self) -> None:
        self.draft.answering = False
        self._refused(Exception("The calculation failed unexpectedly. Your design is unchanged."))
