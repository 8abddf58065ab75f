"""Plans the columns one at a time, keeps their plans, and compares them."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Signal

import planner
from gui.compare.columns import Column
from gui.compare.store import fingerprint
from gui.document.answers import Answers
from gui.document.engine import load_plotting
from gui.document.worker import Progress, Worker
from planner.common.limits import COMPARED
from planner.comparison.results import Comparison
from planner.report.blocks import Block
from planner.report.words.on_screen import on_screen
from planner.sentences import compare_page as say
from planner.solver.results import Plan

# Enough for the columns, and for as many that were removed and may be put back.
_MOST_KEPT = 2 * COMPARED


@dataclass(frozen=True)
class Compared:
    comparison: Comparison
    blocks: list[Block]


class Planning(QObject):
    """A change of columns clears or renews `compared` at once, so whatever it holds is always current."""

    changed = Signal()
    # With the share that is done, and a sentence.
    progressed = Signal(float, str)

    def __init__(self, answers: Answers, parent: QObject) -> None:
        super().__init__(parent)
        self._answers = answers
        self._columns: list[Column] = []
        # By fingerprint: the plan, or why there is none. The latest in use is last.
        self._outcomes: dict[str, Plan | str] = {}
        # The column that is being planned, here or as the design on screen.
        self._awaited: Column | None = None
        self._running = False
        self.compared: Compared | None = None
        self.failure = ""
        self._planner = Worker(self)
        self._planner.done.connect(self._planned)
        self._planner.refused.connect(lambda error: self._planned(on_screen(str(error))))
        self._planner.crashed.connect(partial(self._planned, say.FAILED))
        self._planner.progressed.connect(self._show_progress)
        self._comparer = Worker(self)
        self._comparer.done.connect(self._take_comparison)
        self._comparer.refused.connect(lambda error: self._fail(on_screen(str(error))))
        self._comparer.crashed.connect(partial(self._fail, say.FAILED))
        answers.updated.connect(self._take_answers)
        answers.simulation.progressed.connect(self._show_progress_on_screen)

    @property
    def busy(self) -> bool:
        return self._awaited is not None or self._comparer.busy

    def plans(self) -> dict[str, Plan]:
        """By name, of the columns that have one so far."""
        outcomes = {column.name: self._outcomes.get(column.fingerprint) for column in self._columns}
        return {name: outcome for name, outcome in outcomes.items() if isinstance(outcome, Plan)}

    def refusal_of(self, column: Column) -> str:
        outcome = self._outcomes.get(column.fingerprint)
        return outcome if isinstance(outcome, str) else ""

    def run(self, columns: Sequence[Column]) -> None:
        has_changed = _identities(columns) != _identities(self._columns)
        same_designs = [each.fingerprint for each in columns] == [each.fingerprint for each in self._columns]
        self._columns = list(columns)
        if has_changed:
            self._comparer.cancel()
            self.failure = ""
            # A new name takes effect at once, so that the click on Export which ends its typing is not lost.
            self.compared = _compared(self.plans()) if self.compared and same_designs else None
        self._running = True
        for column in columns:
            if column.fingerprint in self._outcomes:
                self._keep(column.fingerprint, self._outcomes[column.fingerprint])
        self._advance()

    def pause(self) -> None:
        self._running = False
        self._awaited = None
        self._planner.cancel()
        self._comparer.cancel()

    def keep_plan_on_screen(self) -> None:
        if plan := self._answers.plan:
            self._keep(self._fingerprint_on_screen(), plan)

    def _keep(self, key: str, outcome: Plan | str) -> None:
        self._outcomes.pop(key, None)
        self._outcomes[key] = outcome
        if len(self._outcomes) > _MOST_KEPT:
            del self._outcomes[next(iter(self._outcomes))]

    def _fingerprint_on_screen(self) -> str:
        preview = self._answers.preview
        return fingerprint(preview.design) if preview and preview.design else ""

    def _take_answers(self) -> None:
        if self._running:
            self._advance()

    def _advance(self) -> None:
        unplanned = [column for column in self._columns if column.fingerprint not in self._outcomes]
        shown = self._fingerprint_on_screen()
        if self._answers.plan and any(column.fingerprint == shown for column in unplanned):
            self.keep_plan_on_screen()
            unplanned = [column for column in unplanned if column.fingerprint != shown]

        if self._planner.busy and self._awaited and self._awaited.fingerprint in {c.fingerprint for c in unplanned}:
            self.changed.emit()
            return
        self._planner.cancel()
        # The window plans the design on screen anyway, so that one is left to last.
        self._awaited = min(unplanned, key=lambda column: column.fingerprint == shown, default=None)
        if self._awaited is None:
            self._compare()
        else:
            self._show_progress(0.0)
            is_undecided = self._answers.preview is None and self._answers.draft.answering
            is_coming = self._awaited.fingerprint == shown and not self._answers.problems
            if not (is_undecided or is_coming):
                self._planner.start(partial(_plan, self._awaited))
        self.changed.emit()

    def _planned(self, outcome: Plan | str) -> None:
        assert self._awaited is not None
        self._keep(self._awaited.fingerprint, outcome)
        self._advance()

    def _compare(self) -> None:
        plans = self.plans()
        if len(plans) > 1 and not (self.compared or self.failure or self._comparer.busy):
            self.progressed.emit(1.0, say.COMPARING)
            self._comparer.start(partial(_compare, plans))

    def _take_comparison(self, compared: Compared) -> None:
        self.compared = compared
        self.changed.emit()

    def _fail(self, message: str) -> None:
        self.failure = message
        self.changed.emit()

    def _show_progress_on_screen(self, share: float) -> None:
        if not self._planner.busy:
            self._show_progress(share)

    def _show_progress(self, share: float) -> None:
        if self._awaited is not None:
            count = len(self._columns)
            done = sum(column.fingerprint in self._outcomes for column in self._columns)
            words = say.PLANNING.format(name=self._awaited.name, place=done + 1, count=count)
            self.progressed.emit((done + share) / count, words)


def _identities(columns: Sequence[Column]) -> list[tuple[str, str]]:
    return [(column.name, column.fingerprint) for column in columns]


def _plan(column: Column, progress: Progress, cancel: threading.Event) -> Plan:
    return planner.plan(column.design, progress=progress, cancel=cancel, scenarios=False)


def _compare(plans: dict[str, Plan], progress: Progress, cancel: threading.Event) -> Compared:
    load_plotting()
    return _compared(plans)


def _compared(plans: dict[str, Plan]) -> Compared:
    # Imported late, so that the window is ready no later for this page.
    from planner.report.sections.comparison import comparison_blocks

    comparison = planner.compare(plans.values(), names=list(plans))
    return Compared(comparison, comparison_blocks(comparison))
