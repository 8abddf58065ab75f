"""Every statistic that applies to the design, side by side."""

from gui.document.answers import Answers
from gui.results.panel import Panel
from gui.widgets.fields import flag
from planner.editing import shape
from planner.report.blocks import Block
from planner.report.figures import plan_tables
from planner.report.words import tab_verdicts
from planner.solver.results import Plan


class MethodsPanel(Panel):
    name = "Methods"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        help_text = "Tries each method that applies, and adds the table to the report. Choose one under Hypothesis."
        self.add(flag(self.draft, "simulation.compare_methods", "Compare methods", help_text))

    @property
    def applies(self) -> bool:
        return not shape.has_scores_or_readers(self.draft.document)

    def verdict_on(self, plan: Plan) -> str:
        return tab_verdicts.methods(plan)

    def blocks(self, plan: Plan) -> list[Block | None]:
        return [plan_tables.methods(plan, errors=False)]

    def detail_blocks(self, plan: Plan) -> list[Block | None]:
        return [plan_tables.methods(plan)] if plan.setup.hypothesis.testable else []
