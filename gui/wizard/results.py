"""Step 5: the number, how far it can be trusted, and the plots."""

from PySide6.QtGui import QShowEvent

from gui.document.answers import Answers
from gui.results.calibration import CalibrationBar
from gui.results.choices import calls_for_a_choice
from gui.results.clusters import ClustersPanel
from gui.results.cost import CostPanel
from gui.results.explore import ExplorePanel
from gui.results.methods import MethodsPanel
from gui.results.panel import Panel
from gui.results.prevalence import PrevalencePanel
from gui.results.readers import FewestReaders, ReadersPanel
from gui.results.size import SizePanel
from gui.results.stages import StagesPanel
from gui.results.tabs import TabChooser
from gui.results.uncertainty import UncertaintyPanel
from gui.widgets.basics import button
from gui.widgets.blocks import BlockView
from gui.widgets.layouts import stack
from gui.wizard.page import Page, why_no_plan
from planner.common.errors import Problem
from planner.editing import prevalence_range
from planner.report.blocks import Headline, Text
from planner.report.figures import plan_tables
from planner.report.words import answer_panel
from planner.solver.results import Plan

PANELS: tuple[type[Panel], ...] = (
    ReadersPanel,
    SizePanel,
    PrevalencePanel,
    ExplorePanel,
    StagesPanel,
    ClustersPanel,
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
        self.calibration = CalibrationBar(self.draft)
        self._other_warnings = BlockView()
        self.to_choices = button("Compare the choices for a wrong prevalence", self.show_choices, "primary")
        self.fewest = FewestReaders(answers)
        self._summary = stack(
            self.top, self.fewest, self.calibration, self._other_warnings, self.to_choices, spacing=10
        )
        self.chooser = TabChooser("Kind of result")
        self.tabs = self.chooser.tabs
        self.panels = [kind(answers) for kind in PANELS]
        for panel in self.panels:
            self.tabs.addTab(panel.name)
        self.add(self._summary, self.chooser, *self.panels)
        self.tabs.currentChanged.connect(self._choose)
        answers.sized.connect(self._show_without_plan)
        self.draft.replaced.connect(self._open_first_tab)
        self._first: Panel | None = None
        self._choose(0)

    def owns(self, problem: Problem) -> bool:
        return super().owns(problem) and not prevalence_range.is_about_range(problem)

    def shows(self, problem: Problem) -> bool:
        return self.owns(problem) or self.field_of(problem) is not None

    def show_choices(self) -> None:
        panel = next(panel for panel in self.panels if isinstance(panel, PrevalencePanel))
        self.tabs.setCurrentIndex(self.panels.index(panel))
        self.chooser.take_focus()
        self.scroll_to(panel.choices)

    def _choose(self, index: int) -> None:
        for i, panel in enumerate(self.panels):
            panel.setVisible(i == index)
        self.show_answers()

    def focus_first(self) -> None:
        self.chooser.take_focus()

    def arrange(self) -> None:
        applying = [panel for panel in self.panels if panel.applies]
        chosen = self.panels[self.tabs.currentIndex()]
        for index, panel in enumerate(self.panels):
            if self.tabs.isTabVisible(index) != (panel in applying):
                self.tabs.setTabVisible(index, panel in applying)
            panel.arrange()
        if applying[0] is not self._first or chosen not in applying:
            self._first = applying[0]
            self._open_first_tab()
        self.chooser.arrange()

    def _open_first_tab(self) -> None:
        self.tabs.setCurrentIndex(next(index for index, panel in enumerate(self.panels) if panel.applies))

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
        self._summary.setMinimumHeight(self._summary.height() if plan is None and self.isVisible() else 0)
        self._show_summary(plan)
        for panel in self.panels:
            # Plots are drawn only when they are looked at.
            if plan is None or panel.isVisible():
                panel.show_plan(plan)

    def _show_without_plan(self) -> None:
        if early := self.answers.early:
            shown = answer_panel.of_early_size(early)
            self.top.show_blocks([Headline(shown.value, shown.caption, shown.detail, shown.verdict)])
        else:
            refusal = answer_panel.headline_of_refusal(self.answers.problems)
            self.top.show_blocks([refusal or Text(why_no_plan(self.answers), "box")])

    def _show_summary(self, plan: Plan | None) -> None:
        self.calibration.show_plan(plan)
        self.to_choices.setVisible(calls_for_a_choice(plan))
        if plan is None:
            self._show_without_plan()
            self._other_warnings.show_blocks([])
            return
        # The offer to calibrate stands straight under the warning that it answers.
        liberal = [Text(caution.message, "warning") for caution in plan.warnings if caution.code == "liberal_test"]
        others = [Text(caution.message, "warning") for caution in plan.warnings if caution.code != "liberal_test"]
        # A table that says only "none" adds nothing to the verdict.
        any_detectable = any(found.value is not None for found in plan.detectable_checks or ())
        detectable = plan_tables.detectable(plan) if any_detectable else None
        self.top.show_blocks([answer_panel.headline(plan, caveats_follow=True), detectable, *liberal])
        self._other_warnings.show_blocks(others)
