"""What a wrong prevalence would do, and the choices that guard against it."""

from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.results.choices import ChoiceCards
from gui.results.panel import Panel
from gui.widgets.basics import Label
from gui.widgets.blocks import BlockView
from gui.widgets.layouts import stack
from gui.widgets.ranges import PrevalenceRange
from gui.widgets.reestimation import ReestimationSettings
from gui.wizard.page import why_no_plan
from planner.editing import prevalence_range, results_tabs
from planner.report.blocks import Block, Text
from planner.report.figures import plan_charts, plan_tables, range_charts
from planner.report.words import tab_verdicts
from planner.solver.results import Plan

_ASK = "Say how low and how high the prevalence could be, to see what would protect the study."


class PrevalencePanel(Panel):
    name = "Wrong prevalence"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self._ask = Label(_ASK)
        self._range = PrevalenceRange(self.draft)
        self.chart = BlockView()
        self.cards = ChoiceCards(self.draft)
        self.choices: QWidget = stack(self.chart, self.cards)
        self._reestimation = ReestimationSettings(self.draft)
        self.add(self._ask, self._range, self.choices, self._reestimation)

    @property
    def applies(self) -> bool:
        return results_tabs.prevalence_could_be_wrong(self.draft.document)

    def arrange(self) -> None:
        self._ask.setVisible(self.draft.get(prevalence_range.RANGE) is None)
        self._range.arrange()
        self._reestimation.arrange()

    def show_plan(self, plan: Plan | None) -> None:
        # The page must not jump while a choice, or a setting below it, is worked out.
        self.choices.setMinimumHeight(self.choices.height() if plan is None and self.isVisible() else 0)
        self.chart.show_blocks([range_charts.choices_chart(plan) if plan else Text(why_no_plan(self.answers), "box")])
        self.cards.show_plan(plan)
        super().show_plan(plan)

    def verdict_on(self, plan: Plan) -> str:
        return tab_verdicts.prevalence(plan)

    def blocks(self, plan: Plan) -> list[Block | None]:
        return [] if plan.choices else [plan_charts.prevalence_chart(plan, with_level=False)]

    def detail_blocks(self, plan: Plan) -> list[Block | None]:
        return [plan_tables.prevalence(plan), plan_charts.bias_chart(plan), plan_tables.estimation(plan)]
