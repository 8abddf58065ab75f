"""Step 5: the number, how far it can be trusted, and the plots."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabBar

from gui.document.answers import Answers
from gui.results.cost import CostPanel
from gui.results.explore import ExplorePanel
from gui.results.methods import MethodsPanel
from gui.results.panel import Panel
from gui.results.prevalence import PrevalencePanel
from gui.results.size import SizePanel
from gui.results.uncertainty import UncertaintyPanel
from gui.widgets.blocks import BlockView
from gui.wizard.page import Page, why_no_plan
from planner.common.errors import Problem
from planner.report.blocks import Text
from planner.report.figures import plan_tables
from planner.report.words import answer_panel

PANELS: tuple[type[Panel], ...] = (
    ExplorePanel,
    SizePanel,
    PrevalencePanel,
    UncertaintyPanel,
    CostPanel,
    MethodsPanel,
)


class ResultsPage(Page):
    name = "Results"
    title = "Results"
    keys = ("uncertainty", "costs", "study.min_verification", "scenarios")

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.top = BlockView()
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.tabs.setAccessibleName("Kind of result")
        self.panels = [kind(answers) for kind in PANELS]
        for panel in self.panels:
            self.tabs.addTab(panel.name)
        self.add(self.top, self.tabs, *self.panels)
        self.tabs.currentChanged.connect(self._choose)
        self._choose(0)

    def _choose(self, index: int) -> None:
        for i, panel in enumerate(self.panels):
            panel.setVisible(i == index)
        self.show_answers()

    def focus_first(self) -> None:
        self.tabs.setFocus()

    def arrange(self) -> None:
        for panel in self.panels:
            panel.arrange()

    def reveal(self, problem: Problem) -> None:
        field = self.field_of(problem)
        for i, panel in enumerate(self.panels):
            if field and panel.isAncestorOf(field):
                self.tabs.setCurrentIndex(i)
        super().reveal(problem)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_answers()

    def show_answers(self) -> None:
        super().show_answers()
        plan = self.answers.plan
        # The fields below must not jump about while they are typed in.
        self.top.setMinimumHeight(self.top.height() if plan is None and self.isVisible() else 0)
        if plan is None:
            self.top.show_blocks([Text(why_no_plan(self.answers), "box")])
        else:
            warnings = (Text(caution.message, "warning") for caution in plan.warnings)
            self.top.show_blocks([answer_panel.headline(plan), plan_tables.detectable(plan), *warnings])
        for panel in self.panels:
            # Plots are drawn only when they are looked at.
            if plan is None or panel.isVisible():
                panel.show_plan(plan)
