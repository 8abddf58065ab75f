"""What the size gives and what to expect of it; and one fold down, how it was checked."""

from gui.results.panel import Panel
from planner.report.blocks import Block
from planner.report.figures import plan_charts, plan_tables
from planner.report.sections import simulation
from planner.report.words import other_sizes, tab_verdicts
from planner.solver.results import Plan


class SizePanel(Panel):
    name = "Size"

    def verdict_on(self, plan: Plan) -> str:
        return tab_verdicts.size(plan)

    def blocks(self, plan: Plan) -> list[Block | None]:
        return [
            plan_charts.size_chart(plan),
            plan_tables.widths(plan),
            plan_tables.comparisons(plan.recommended, plan.setup, errors=False),
            plan_tables.expected(plan),
            plan_tables.expected_intervals(plan),
        ]

    def detail_blocks(self, plan: Plan) -> list[Block | None]:
        return [
            *simulation.blocks(plan),
            plan_tables.comparisons(plan.recommended, plan.setup),
            other_sizes.other_tools(plan),
            other_sizes.other_designs(plan),
        ]
