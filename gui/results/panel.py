"""What the tabs of the Results page share."""

from typing import ClassVar

from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.widgets.basics import Fold, Label
from gui.widgets.blocks import BlockView
from gui.widgets.layouts import column
from planner.report.blocks import Block
from planner.report.words.on_screen import on_screen
from planner.sentences.plan.results_tabs import DETAIL
from planner.solver.results import Plan


class Panel(QWidget):
    name: ClassVar[str]

    def __init__(self, answers: Answers) -> None:
        super().__init__()
        self.answers = answers
        self.draft = answers.draft
        self.verdict = Label(role="verdict", selectable=True)
        self.view = BlockView()
        self.detail = BlockView()
        self.fold = Fold(DETAIL, self.detail)
        self.fold.hide()
        self._column = column(self.verdict, self.view, self.fold, parent=self)

    def add(self, *widgets: QWidget) -> None:
        """Inputs, which stand between the verdict and the results."""
        for widget in widgets:
            self._column.insertWidget(self._column.indexOf(self.view), widget)

    @property
    def applies(self) -> bool:
        """Whether the draft has anything for this tab."""
        return True

    def arrange(self) -> None:
        """Show and hide the inputs that the draft calls for."""

    def verdict_on(self, plan: Plan) -> str:
        raise NotImplementedError

    def blocks(self, plan: Plan) -> list[Block | None]:
        return []

    def detail_blocks(self, plan: Plan) -> list[Block | None]:
        """What only a statistician needs, which stays folded until it is asked for."""
        return []

    def say(self, verdict: str) -> None:
        # The fields below must not jump about while they are typed in.
        holds_its_place = not verdict and self.verdict.isVisible()
        self.verdict.setMinimumHeight(self.verdict.height() if holds_its_place else 0)
        self.verdict.say(" " if holds_its_place else on_screen(verdict))

    def show_plan(self, plan: Plan | None) -> None:
        self.say(self.verdict_on(plan) if plan else "")
        self.view.show_blocks(self.blocks(plan) if plan else [])
        self.detail.show_blocks(self.detail_blocks(plan) if plan else [])
        self.fold.setVisible(bool(self.detail.blocks))
