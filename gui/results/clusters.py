"""What several units a subject do to the study."""

from gui.results.panel import Panel
from planner.editing import shape
from planner.report.blocks import Block
from planner.report.sections.clusters import blocks
from planner.solver.results import Plan


class ClustersPanel(Panel):
    name = "Clusters"

    @property
    def applies(self) -> bool:
        return shape.is_clustered(self.draft.document)

    def blocks(self, plan: Plan) -> list[Block | None]:
        return list(blocks(plan))
