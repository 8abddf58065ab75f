"""What the tabs of the Results page share."""

from typing import ClassVar

from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.widgets.blocks import BlockView
from gui.widgets.layouts import column
from planner.report.blocks import Block
from planner.solver.results import Plan


class Panel(QWidget):
    name: ClassVar[str]

    def __init__(self, answers: Answers) -> None:
        super().__init__()
        self.answers = answers
        self.draft = answers.draft
        self.view = BlockView()
        self._column = column(self.view, parent=self)

    def add(self, *widgets: QWidget) -> None:
        """Inputs, which stand above the results."""
        for widget in widgets:
            self._column.insertWidget(self._column.indexOf(self.view), widget)

    @property
    def applies(self) -> bool:
        """Whether the draft has anything for this tab."""
        return True

    def arrange(self) -> None:
        """Show and hide the inputs that the draft calls for."""

    def blocks(self, plan: Plan) -> list[Block | None]:
        return []

    def show_plan(self, plan: Plan | None) -> None:
        self.view.show_blocks(self.blocks(plan) if plan else [])
