"""Every statistic that applies to the design, side by side."""

from gui.document.answers import Answers
from gui.results.panel import Panel
from gui.widgets.fields import flag
from planner.report.blocks import Block
from planner.report.figures import plan_tables
from planner.solver.results import Plan


class MethodsPanel(Panel):
    name = "Methods"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        help_text = (
            "Simulates every statistic that applies, and adds the table to the report. Choose one under Hypothesis."
        )
        self.add(flag(self.draft, "simulation.compare_methods", "Compare methods", help_text))

    def blocks(self, plan: Plan) -> list[Block | None]:
        return [plan_tables.methods(plan)]
