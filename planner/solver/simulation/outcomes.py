"""Draws tables of counts, analyses each as the study would be analysed, and counts the outcomes."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import TypeVar

import numpy as np

from planner.inference.decision import Decision, decide
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.drawing import draw
from planner.sampling.table import Table
from planner.solver.setup import Setup
from planner.solver.simulation.null import null_populations
from planner.solver.simulation.runner import Runner

T = TypeVar("T")
Stream = tuple[int, ...]

# Cells in a chunk: enough that Python's own overhead is small, few enough to stay in the processor's cache.
_CHUNK_CELLS = 400_000
_CHUNK_TABLES = 10_000
# What Martín Andrés & Femia Marzo put in an empty cell.
_FILL = 0.05
# Outside the main checks, more than this adds nothing that a plot or a table of percentages could show.
MOST_REPLICATES = 100_000


class Purpose(IntEnum):
    """Each use of random numbers has a stream of its own. Renumbering would change users' results."""

    POWER = 0
    NULL = 1
    SEARCH = 2
    CONFIRM = 3
    SENSITIVITY = 4
    CURVE = 5
    ASSURANCE = 6
    COMPARE = 7
    WIDTH = 8
    WORST = 9


@dataclass(frozen=True)
class Rate:
    """A simulated proportion."""

    hits: float
    replicates: int

    @property
    def value(self) -> float:
        return self.hits / self.replicates if self.replicates else 0.0

    @property
    def se(self) -> float:
        return math.sqrt(self.value * (1 - self.value) / max(self.replicates, 1))


@dataclass(frozen=True)
class Outcome:
    rejected: Rate
    not_estimable: float
    # For each comparison, where there are several individual tests.
    each: tuple[Rate, ...]


def row_replicates(setup: Setup) -> int:
    return min(setup.design.simulation.replicates, MOST_REPLICATES)


def run_chunks(
    setup: Setup, job: Callable[[np.random.Generator, int], T], replicates: int, stream: Stream, runner: Runner
) -> Iterator[T]:
    cells = 2 ** (setup.procedure.tests + 1) * (setup.procedure.imputations or 1)
    most = max(1, min(_CHUNK_TABLES, _CHUNK_CELLS // cells))
    # An even number of equal chunks keeps two cores busy to the end.
    chunk = math.ceil(replicates / (2 * math.ceil(replicates / (2 * most))))
    return runner.chunks(job, replicates=replicates, chunk=chunk, seed=setup.design.simulation.seed, stream=stream)


def on_tables(
    setup: Setup,
    n: int,
    analyse: Callable[[Table, np.random.Generator], T],
    replicates: int,
    stream: Stream,
    runner: Runner,
) -> Iterator[T]:
    """`analyse` applied to each chunk of simulated studies of `n` subjects."""
    cells, fill = setup.sampling.cells(setup.population), setup.design.simulation.sparse_tables == "fill"

    def job(rng: np.random.Generator, size: int) -> T:
        table = draw(setup.sampling, rng, cells, n, size)
        if fill:
            verified = table.counts[:2]
            verified[verified == 0] = _FILL
        with np.errstate(all="ignore"):
            return analyse(table, rng)

    return run_chunks(setup, job, replicates, stream, runner)


def _count(decision: Decision, table: Table, sparse_tables: str) -> Array:
    """Tables kept, rejections, tables not estimable, then rejections of each comparison."""
    kept: Array | slice = slice(None)
    if sparse_tables == "discard":
        kept = decision.estimable
    elif sparse_tables == "discard_empty":
        kept = decision.estimable & (table.counts[:2] > 0).all(axis=(0, 1))
    rejected = decision.rejected[kept]
    each = () if decision.each is None or len(decision.each) == 1 else decision.each[:, kept].sum(axis=1)
    return np.array([len(rejected), np.count_nonzero(rejected), np.count_nonzero(~decision.estimable), *each])


def outcomes(
    setup: Setup, procedures: Sequence[Procedure], n: int, replicates: int, stream: Stream, runner: Runner
) -> list[Outcome]:
    """What each procedure makes of the same simulated studies."""
    sparse_tables = setup.design.simulation.sparse_tables

    def analyse(table: Table, rng: np.random.Generator) -> list[Array]:
        return [_count(decide(table, p, rng), table, sparse_tables) for p in procedures]

    # The procedure that imputes most decides how many tables a chunk can hold.
    sized = replace(setup, procedure=max(procedures, key=lambda p: p.imputations or 1))
    totals = [np.zeros(1, dtype=np.int64) for _ in procedures]
    for counts in on_tables(sized, n, analyse, replicates, stream, runner):
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
    results = []
    for total in totals:
        kept, rejected, lost, *each = total.tolist()
        results.append(Outcome(Rate(rejected, kept), lost / replicates, tuple(Rate(hits, kept) for hits in each)))
    return results


def simulate_power(setup: Setup, n: int, replicates: int, stream: Stream, runner: Runner) -> Outcome:
    return outcomes(setup, [setup.procedure], n, replicates, stream, runner)[0]


def type_i_errors(
    setup: Setup, procedures: Sequence[Procedure], n: int, replicates: int, stream: Stream, runner: Runner
) -> list[Rate]:
    """Each procedure's worst rejection rate under the setup's nulls; raises Unattainable if there is no null."""
    by_null = [
        outcomes(replace(setup, population=null), procedures, n, replicates, (*stream, index), runner)
        for index, null in enumerate(null_populations(setup))
    ]
    return [max((o.rejected for o in found), key=lambda rate: rate.value) for found in zip(*by_null, strict=True)]
