"""Some consecutive simulated studies, whose subjects can be drawn all at once or a stage at a time."""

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

    def tables(self, cells: Array, n: int) -> Table:
        table = Enrolling(self, cells, stages=1).up_to(self.sampling.sizes(n))
        if self.settings.sparse_tables == "fill":
            verified = table.counts[:UNVERIFIED]
            verified[verified == 0] = _FILL
        return table


class Enrolling:
    """A chunk's studies as they grow. Each stage's subjects have uniforms of their own."""

    def __init__(self, chunk: Chunk, cells: Array, stages: int) -> None:
        self._sampling, self._cells = chunk.sampling, cells
        self._per_stage = dimensions(chunk.sampling, cells)
        self._uniforms, self._normals = points.with_normals(
            chunk.settings.seed, stages * self._per_stage, chunk.start, chunk.size
        )
        self._stage = 0
        self._table: Table | None = None
        self._sizes: Sequence[float | Array] = [0.0] * len(chunk.sampling.sizes(None))

    def up_to(self, sizes: Sequence[float | Array]) -> Table:
        """The tables of all subjects so far, once each sample has grown to its size: one number, or one a study."""
        rows = slice(self._stage * self._per_stage, (self._stage + 1) * self._per_stage)
        normals = None if self._normals is None else self._normals[rows]
        added = [size - before for size, before in zip(sizes, self._sizes, strict=True)]
        table = draw_samples(self._sampling, self._uniforms[rows], self._cells, added, normals)
        if self._table is not None:
            # A surveyed prevalence stays as it was first drawn.
            table = self._table.with_counts(self._table.counts + table.counts)
        self._stage, self._table, self._sizes = self._stage + 1, table, sizes
        return table
