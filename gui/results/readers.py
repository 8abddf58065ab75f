"""Readers against subjects, and the way to another number of readers."""

from functools import partial

from PySide6.QtWidgets import QWidget

from gui.compare.wrapping import WrappingLayout
from gui.document.answers import Answers
from gui.results.panel import Panel
from gui.widgets.basics import Label, button
from gui.widgets.layouts import clear, column, stack
from planner.editing import reader_counts, results_tabs
from planner.report.blocks import Block
from planner.report.sections import readers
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


class ReadersPanel(Panel):
    name = "Readers"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        buttons = QWidget()
        self._counts = WrappingLayout(buttons)
        self._offers = stack(Label(say.TAKE_ANOTHER, "soft"), buttons, spacing=4)
        self._offers.hide()
        self.add(self._offers)

    @property
    def applies(self) -> bool:
        return results_tabs.trades_readers(self.draft.document)

    def show_plan(self, plan: Plan | None) -> None:
        super().show_plan(plan)
        counts = reader_counts.other_counts(plan) if plan else []
        clear(self._counts)
        for count in counts:
            take = partial(self.draft.set, reader_counts.COUNT, count)
            self._counts.addWidget(button(say.READERS.format(count=count), take))
        self._offers.setVisible(bool(counts))

    def verdict_on(self, plan: Plan) -> str:
        return readers.verdict(plan)

    def blocks(self, plan: Plan) -> list[Block | None]:
        return list(readers.plain_blocks(plan))

    def detail_blocks(self, plan: Plan) -> list[Block | None]:
        return list(readers.detail_blocks(plan))
