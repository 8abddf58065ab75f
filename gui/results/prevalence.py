"""What a wrong prevalence would do."""

from gui.results.panel import Panel
from planner.report.blocks import Block, Text
from planner.report.figures import plan_charts, plan_tables
from planner.solver.results import Plan

_IRRELEVANT = "This answer does not depend on the prevalence."
_UNKNOWN = (
    "Too little is stated to tell what another prevalence would do. Give the prevalence, and both values of each "
    "test, on the Tests page."
)


class PrevalencePanel(Panel):
    name = "Wrong prevalence"

    def blocks(self, plan: Plan) -> list[Block | None]:
        if not plan.prevalence_sensitivity:
            return [Text(_IRRELEVANT if plan.setup.sampling.external_prevalence else _UNKNOWN, "box")]
        return [
            plan_charts.prevalence_chart(plan),
            plan_tables.prevalence(plan),
            plan_charts.bias_chart(plan),
            plan_tables.estimation(plan),
        ]
