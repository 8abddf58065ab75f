"""Formula against simulation, and the curve."""

from gui.results.panel import Panel
from planner.report.blocks import Block
from planner.report.figures import plan_charts, plan_tables
from planner.report.words import other_sizes
from planner.solver.results import Plan


class SizePanel(Panel):
    name = "Size"

    def blocks(self, plan: Plan) -> list[Block | None]:
        return [
            plan_tables.formula_against_simulation(plan),
            other_sizes.other_tools(plan),
            plan_charts.size_chart(plan),
            other_sizes.other_designs(plan),
            plan_tables.expected(plan),
            plan_tables.expected_intervals(plan),
            plan_tables.comparisons(plan.recommended, plan.setup),
        ]
