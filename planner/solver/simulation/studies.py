"""Some consecutive simulated studies, whose subjects can be drawn all at once or a stage at a time."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from planner.design.schema import Simulation
from planner.model.patterns import UNVERIFIED, Array
from planner.sampling.base import Sampling
from planner.sampling.drawing import dimensions, draw_samples
from planner.sampling.table import Table
from planner.solver.simulation import points
from planner.solver.simulation.sampler import Sampler

# Streams 0 and 1 of a seed are the tables' own.
_IMPUTATION_STREAM, _PRIOR_STREAM = 2, 3
# What Martín Andrés & Femia Marzo put in an empty cell.
_FILL = 0.05


@dataclass(frozen=True)
class Chunk:
    sampling: Sampling
    settings: Simulation
    start: int
    size: int

    def sampler(self, *, prior: bool = False) -> Sampler:
        stream = _PRIOR_STREAM if prior else _IMPUTATION_STREAM
        return Sampler(self.settings.seed, stream, self.start)

    def as_analysed(self, table: Table) -> Table:
        if self.settings.sparse_tables == "fill":
            verified = table.counts[:UNVERIFIED]
            verified[verified == 0] = _FILL
        return table


Sizes = Sequence[float | Array]


class Enrolling(ABC):
    """A chunk's studies as they grow, a stage at a time."""

    def __init__(self, chunk: Chunk) -> None:
        self._stage = 0
        self._table: Table | None = None
        self._sizes: Sizes = [0.0] * len(chunk.sampling.sizes(None))

    def up_to(self, sizes: Sizes) -> Table:
        """The tables of all subjects so far, once each sample has grown to its size: one number, or one a study."""
        table = self._added(self._stage, self._sizes, sizes)
        self._table = table if self._table is None else self._table.plus(table)
        self._stage, self._sizes = self._stage + 1, sizes
        return self._table

    @abstractmethod
    def _added(self, stage: int, before: Sizes, after: Sizes) -> Table:
        """The tables of one stage's own subjects."""


class EnrollingSubjects(Enrolling):
    """Independent ones. Each stage has uniforms of its own."""

    def __init__(self, chunk: Chunk, cells: Array, stages: int) -> None:
        super().__init__(chunk)
        self._sampling, self._cells = chunk.sampling, cells
        self._per_stage = dimensions(chunk.sampling, cells)
        self._uniforms, self._normals = points.with_normals(
            chunk.settings.seed, stages * self._per_stage, chunk.start, chunk.size
        )

    def _added(self, stage: int, before: Sizes, after: Sizes) -> Table:
        rows = slice(stage * self._per_stage, (stage + 1) * self._per_stage)
        normals = None if self._normals is None else self._normals[rows]
        added = [size - earlier for size, earlier in zip(after, before, strict=True)]
        return draw_samples(self._sampling, self._uniforms[rows], self._cells, added, normals)
