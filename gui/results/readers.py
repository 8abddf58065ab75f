"""Readers against subjects, and the way to another number of readers."""

from functools import partial
from itertools import zip_longest

from PySide6.QtWidgets import QWidget

from gui.compare.wrapping import wrapping_row
from gui.document.answers import Answers
from gui.document.draft import Draft
from gui.results.panel import Panel
from gui.widgets.basics import Label, button
from gui.widgets.layouts import column
from planner.editing import reader_counts, results_tabs
from planner.report.blocks import Block
from planner.report.sections import readers
from planner.report.words import tab_verdicts
from planner.sentences import readers_tab as say
from planner.solver.results import Plan


class FewestReaders(QWidget):
    """A button, while the readers are too few for any number of subjects."""

    def __init__(self, answers: Answers) -> None:
        super().__init__()
        self._answers = answers
        self.take = button("", self._take, "primary")
        column(self.take, parent=self)
        self.hide()
        answers.updated.connect(self._offer)

    def _fewest(self) -> int | None:
        if plan := self._answers.plan:
            return reader_counts.readers_added(plan)
        # The problems of the last draft stay in view until this one's are known.
        return reader_counts.fewest_readers(self._answers.problems) if self._answers.preview else None

    def _offer(self) -> None:
        if fewest := self._fewest():
            caption = say.TAKE_THE_FEWEST.format(count=fewest)
            self.take.setText(caption)
            self.take.setAccessibleName(caption)
        self.setVisible(fewest is not None)

    def _take(self) -> None:
        if fewest := self._fewest():
            self._answers.draft.set(reader_counts.COUNT, fewest)


class OtherCounts(QWidget):
    """The buttons outlast a click on one of them, so that it keeps the focus while the next plan is simulated."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._counts: list[int] = []
        self._buttons = [button("", partial(self._take, place)) for place in range(reader_counts.MOST_OFFERED)]
        column(Label(say.TAKE_ANOTHER, "soft"), wrapping_row(*self._buttons), spacing=4, parent=self)
        self.hide()

    def offer(self, counts: list[int]) -> None:
        self._counts = counts
        for take, count in zip_longest(self._buttons, counts):
            take.setVisible(count is not None)
            if count is not None:
                take.setText(str(count))
                take.setAccessibleName(say.PLAN_FOR.format(count=count))
        self.setVisible(bool(counts))

    def _take(self, place: int) -> None:
        self._draft.set(reader_counts.COUNT, self._counts[place])


class ReadersPanel(Panel):
    name = "Readers"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.others = OtherCounts(self.draft)
        self.by_formula = Label(role="note")
        self.add(self.by_formula, self.others)

    @property
    def applies(self) -> bool:
        return results_tabs.trades_readers(self.draft.document)

    def show_plan(self, plan: Plan | None) -> None:
        super().show_plan(plan)
        self.by_formula.say(tab_verdicts.formula_sizes(plan) if plan and not plan.recommended.unchecked else "")
        if preview := self.answers.preview:
            design = None if self.answers.problems else preview.design
            self.others.offer(reader_counts.other_counts(design, plan) if design else [])

    def verdict_on(self, plan: Plan) -> str:
        return readers.verdict(plan)

    def blocks(self, plan: Plan) -> list[Block | None]:
        return list(readers.plain_blocks(plan))

    def detail_blocks(self, plan: Plan) -> list[Block | None]:
        return list(readers.detail_blocks(plan))
