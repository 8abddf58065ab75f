"""What every schedule provides: it runs simulated studies, and gives each one's verdict and size."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from planner.inference.decision import Decision
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.table import Table
from planner.solver.simulation.studies import Chunk

if TYPE_CHECKING:
    from planner.solver.setup import Setup


class Verdict(IntEnum):
    """Only a look can give any but SUCCESS and FAILURE."""

    CONTINUE = 0
    SUCCESS = 1
    # Significant, but against the planned direction.
    OPPOSITE = 2
    FUTILE = 3
    FAILURE = 4


@dataclass(frozen=True)
class Run:
    """How each study of a chunk ended."""

    decision: Decision
    # [study]: its size, and its Verdict.
    n: Array
    verdict: Array
    # Of all the subjects, where every study has one analysis.
    table: Table | None = None


@dataclass(frozen=True)
class Schedule:
    """As it stands, a fixed size and one analysis. Everywhere `n` is the size that a plan recommends."""

    fixed: ClassVar[bool] = True
    # Whether it reads cells that the endpoints cannot tell apart.
    reads_every_cell: ClassVar[bool] = False

    def inflation(self, procedure: Procedure) -> float:
        """The formula's size over that of the fixed design."""
        return 1.0

    def for_sizing(self) -> "Schedule":
        """The schedule under which `n` is found."""
        return self

    def final_tables(self, setup: "Setup", chunk: Chunk, cells: Array, n: int) -> tuple[Any, Array]:
        """For studies that are analysed once: their data, in their kind's own form, and their sizes."""
        return setup.kind.studies(setup, chunk, cells, n), np.full(chunk.size, n)

    def run(
        self, setup: "Setup", chunk: Chunk, cells: Array, n: int, procedures: Sequence[Procedure], *, under_null: bool
    ) -> list[Run]:
        """What each procedure makes of the same studies. `under_null`, every rejection is an error and counts."""
        studies, sizes = self.final_tables(setup, chunk, cells, n)
        table = studies if setup.kind.tabulated else None
        decisions = [setup.kind.decide(studies, procedure, chunk.sampler()) for procedure in procedures]
        return [
            Run(decision, sizes, np.where(decision.rejected, Verdict.SUCCESS, Verdict.FAILURE), table)
            for decision in decisions
        ]


FIXED = Schedule()
