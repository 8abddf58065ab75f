"""What happens part way: the bounds of the looks, or the monitor's table, and the text for the protocol."""

from gui.results.panel import Panel
from planner.editing.stages_in_use import FIXED, kind_in_use
from planner.report.blocks import Block
from planner.report.sections.stages import blocks
from planner.solver.results import Plan


class StagesPanel(Panel):
    name = "Stages"

    @property
    def applies(self) -> bool:
        return kind_in_use(self.draft.document) != FIXED

    def blocks(self, plan: Plan) -> list[Block | None]:
        return list(blocks(plan))
