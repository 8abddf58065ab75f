"""What several units a subject do to the study."""

from gui.results.panel import Panel
from planner.editing import shape
from planner.report.blocks import Block, Text
from planner.report.sections import clusters
from planner.report.words import tab_verdicts
from planner.solver.results import Plan


class ClustersPanel(Panel):
    name = "Clusters"

    @property
    def applies(self) -> bool:
        return shape.is_clustered(self.draft.document)

    def verdict_on(self, plan: Plan) -> str:
        return tab_verdicts.clustering(plan)

    def blocks(self, plan: Plan) -> list[Block | None]:
        note = tab_verdicts.formula_sizes(plan)
        return [*clusters.plain_blocks(plan), Text(note, "note") if note else None]

    def detail_blocks(self, plan: Plan) -> list[Block | None]:
        return [*clusters.if_analysed_wrongly(plan), *clusters.formula_blocks(plan.setup)]
