"""What happens part way: the bounds of the looks, or the monitor's table, and the text for the protocol."""

from gui.results.panel import Panel
from planner.editing.stages_in_use import FIXED, kind_in_use
from planner.report.blocks import Block
from planner.report.sections import stages
from planner.report.words import tab_verdicts
from planner.solver.results import Plan


class StagesPanel(Panel):
    name = "Stages"

    @property
    def applies(self) -> bool:
        return kind_in_use(self.draft.document) != FIXED

    def verdict_on(self, plan: Plan) -> str:
        return tab_verdicts.stages(plan)

    def blocks(self, plan: Plan) -> list[Block | None]:
        return list(stages.plain_blocks(plan))

    def detail_blocks(self, plan: Plan) -> list[Block | None]:
        return list(stages.blocks(plan))
