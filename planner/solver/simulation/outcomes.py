"""Draws tables of counts, analyses each as the study would be analysed, and counts the outcomes.

Every simulation of a design uses the same uniforms, whatever the size, the assumptions or the method.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from planner.inference.decision import Decision, decide
from planner.inference.procedure import Procedure
from planner.model.patterns import UNVERIFIED, Array
from planner.sampling.drawing import dimensions, draw
from planner.sampling.table import Table
from planner.solver import exact_sums
from planner.solver.setup import Setup
from planner.solver.simulation import points, search
from planner.solver.simulation.batches import Rate, by_batch
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sampler import Sampler

T = TypeVar("T")

# The most in a chunk: enough that Python's own overhead is small, few enough to keep memory low.
_CHUNK_CELLS = 1_000_000
_CHUNK_TABLES = 40_000
# Streams 0 and 1 of a seed are the tables' own.
_IMPUTATION_STREAM, _PRIOR_STREAM = 2, 3
# What Martín Andrés & Femia Marzo put in an empty cell.
_FILL = 0.05
# Outside the main checks, more than this adds nothing that a plot or a table of percentages could show.
MOST_REPLICATES = 100_000


@dataclass(frozen=True)
class Outcome:
    rejected: Rate
    not_estimable: float
    # For each comparison, where there are several individual tests.
    each: tuple[Rate, ...]
    # Whether it was summed over every possible study.
    exact: bool = False


@dataclass(frozen=True)
class Chunk:
    """Some consecutive simulated studies of a design."""

    setup: Setup
    start: int
    size: int

    def sampler(self, *, prior: bool = False) -> Sampler:
        stream = _PRIOR_STREAM if prior else _IMPUTATION_STREAM
        return Sampler(self.setup.design.simulation.seed, stream, self.start)

    def tables(self, cells: Array, n: int) -> Table:
        sampling, settings = self.setup.sampling, self.setup.design.simulation
        uniforms, normals = points.with_normals(settings.seed, dimensions(sampling, cells), self.start, self.size)
        table = draw(sampling, uniforms, cells, n, normals)
        if settings.sparse_tables == "fill":
            verified = table.counts[:UNVERIFIED]
            verified[verified == 0] = _FILL
        return table


def row_replicates(setup: Setup) -> int:
    return min(setup.design.simulation.replicates, MOST_REPLICATES)


def side_table_replicates(setup: Setup) -> int:
    """For the curve and the side tables' type I errors.

    Seven or eight tests are slow to draw, co-primary comparisons have two nulls each, and a plan for precision has its
    widths to find too.
    """
    divisor = 2 if setup.hypothesis.co_primary or setup.design.for_precision else 1
    return math.ceil(row_replicates(setup) / max(divisor, setup.cells.size // 128))


def search_replicates(setup: Setup) -> int:
    return max(setup.design.simulation.replicates, search.FEWEST)


def run_chunks(
    setup: Setup, job: Callable[[Chunk], T], replicates: int, runner: Runner, *, most: int = _CHUNK_TABLES
) -> Iterator[T]:
    cells = setup.cells.size * (setup.method.imputations or 1)
    # A short run is still cut up, so that several threads can share it.
    tables = min(most, most if runner.in_worker_thread else max(10_000, replicates // 8), _CHUNK_CELLS // cells)
    size = max(1, tables // points.BATCHES) * points.BATCHES

    def quietly(start: int, size: int) -> T:
        with np.errstate(all="ignore"):
            return job(Chunk(setup, start, size))

    return runner.chunks(quietly, replicates=replicates, chunk=size)


def _count(decision: Decision, table: Table, sparse_tables: str) -> Array:
    """By batch: tables not estimable, tables kept, rejections, then rejections of each comparison."""
    kept = np.ones_like(decision.estimable) if sparse_tables in ("keep", "fill") else decision.estimable
    if sparse_tables == "discard_empty":
        kept = kept & (table.counts[:UNVERIFIED] > 0).all(axis=(0, 1))
    each = () if decision.each is None or len(decision.each) == 1 else decision.each & kept
    return by_batch(np.array([~decision.estimable, kept, decision.rejected & kept, *each]))


def outcomes(
    setup: Setup, procedures: Sequence[Procedure], n: int, replicates: int, runner: Runner, cells: Array | None = None
) -> list[Outcome]:
    """What each procedure makes of the same studies. They are drawn from the assumed cells, or from a null's."""
    found = {p: _summed(setup, p, n, replicates, runner, cells) for p in procedures if exact_sums.applies(setup, p)}
    if rest := [procedure for procedure in procedures if procedure not in found]:
        found |= dict(zip(rest, _simulated(setup, rest, n, replicates, runner, cells), strict=True))
    return [found[procedure] for procedure in procedures]


def _summed(
    setup: Setup, procedure: Procedure, n: int, replicates: int, runner: Runner, cells: Array | None
) -> Outcome:
    runner.advance(replicates)
    sums = exact_sums.sums(setup, procedure, setup.cells if cells is None else cells, [n])
    rejected, *each = (Rate(chance.item(), 0.0, replicates) for chance in (sums.rejected, *sums.each))
    return Outcome(
        rejected, sums.not_estimable.item(), () if procedure.hypothesis.single_comparison else tuple(each), exact=True
    )


def _simulated(
    setup: Setup, procedures: Sequence[Procedure], n: int, replicates: int, runner: Runner, cells: Array | None
) -> list[Outcome]:
    # The procedure that imputes most decides how many tables a chunk can hold.
    sized = replace(setup, procedure=max(procedures, key=lambda p: p.method.imputations or 1))
    sparse_tables, chances = setup.design.simulation.sparse_tables, sized.drawn(cells)

    def analyse(chunk: Chunk) -> list[Array]:
        table = chunk.tables(chances, n)
        return [_count(decide(table, p, chunk.sampler()), table, sparse_tables) for p in procedures]

    totals: list[Array] = [np.zeros(1) for _ in procedures]
    for counts in run_chunks(sized, analyse, replicates, runner):
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
    return [
        Outcome(Rate.of(rejected, kept), float(lost.sum()) / replicates, tuple(Rate.of(hits, kept) for hits in each))
        for lost, kept, rejected, *each in totals
    ]


def simulate_power(setup: Setup, n: int, replicates: int, runner: Runner) -> Outcome:
    return outcomes(setup, [setup.procedure], n, replicates, runner)[0]
