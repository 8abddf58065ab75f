"""Draws tables of counts, analyses each as the study would be analysed, and counts the outcomes.

Every simulation of a design uses the same uniforms, whatever the size, the assumptions or the method.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from planner.inference.procedure import Procedure
from planner.model.patterns import UNVERIFIED, Array
from planner.solver import exact_sums
from planner.solver.formula.approximation import approximate
from planner.solver.schedules.base import Run
from planner.solver.setup import Setup
from planner.solver.simulation import points
from planner.solver.simulation.batches import Rate, by_batch
from planner.solver.simulation.endings import Endings
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.studies import Chunk
from planner.solver.simulation.tallies import Tally

T = TypeVar("T")

# The most in a chunk: enough that Python's own overhead is small, few enough to keep memory low.
_CHUNK_CELLS = 1_000_000
_CHUNK_TABLES = 40_000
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
    # Where the studies are not all of one size.
    endings: Endings | None = None


def goal_rate(setup: Setup, outcome: Outcome) -> Rate:
    """The power that the goal is about: the study's own, or that of its weakest comparison."""
    return min(outcome.each, key=lambda rate: rate.value) if setup.powers_each else outcome.rejected


def row_replicates(setup: Setup) -> int:
    return min(setup.replicates, MOST_REPLICATES)


def side_table_replicates(setup: Setup) -> int:
    """For the curve and the side tables' type I errors.

    Clusters, scores, readers and seven or eight tests are slow to draw, co-primary comparisons have two nulls each, and
    a plan for precision has its widths to find too.
    """
    divisor = 2 if setup.hypothesis.co_primary or setup.design.for_precision else 1
    if not setup.kind.independent:
        divisor *= 3
    return math.ceil(row_replicates(setup) / max(divisor, setup.cells.size // 128))


def search_replicates(setup: Setup) -> int:
    return max(setup.replicates, setup.kind.fewest_in_a_search())


def run_chunks(
    setup: Setup,
    job: Callable[[Chunk], T],
    replicates: int,
    runner: Runner,
    *,
    n: int = 1,
    most: int = _CHUNK_TABLES,
    done: int = 0,
) -> Iterator[T]:
    """`n` is the studies' size, which matters only where they are not tables."""
    cells = setup.kind.numbers_per_study(setup, n)
    # A short run is still cut up, so that several threads can share it.
    tables = min(most, most if runner.in_worker_thread else max(10_000, replicates // 8), _CHUNK_CELLS // cells)
    size = max(1, tables // points.BATCHES) * points.BATCHES

    def quietly(start: int, size: int) -> T:
        with np.errstate(all="ignore"):
            return job(Chunk(setup.sampling, setup.design.simulation, start, size))

    return runner.chunks(quietly, replicates=replicates, chunk=size, done=done)


def _count(run: Run, sparse_tables: str) -> Array:
    """By batch: tables not estimable, tables kept, rejections, then rejections of each comparison."""
    decision = run.decision
    kept = np.ones_like(decision.estimable) if sparse_tables in ("keep", "fill") else decision.estimable
    if sparse_tables == "discard_empty" and run.table is not None:
        kept = kept & (run.table.counts[:UNVERIFIED] > 0).all(axis=(0, 1))
    each = () if decision.each is None or len(decision.each) == 1 else decision.each & kept
    return by_batch(np.array([~decision.estimable, kept, decision.rejected & kept, *each]))


def outcomes(
    setup: Setup, procedures: Sequence[Procedure], n: int, replicates: int, runner: Runner, cells: Array | None = None
) -> list[Outcome]:
    """What each procedure makes of the same studies. They are drawn from the assumed cells, or from a null's."""
    if not setup.kind.simulates(n):
        return [_by_formula(replace(setup, procedure=procedure), n) for procedure in procedures]
    found = {p: _summed(setup, p, n, replicates, runner, cells) for p in procedures if exact_sums.applies(setup, p)}
    if rest := [procedure for procedure in procedures if procedure not in found]:
        found |= dict(zip(rest, _simulated(setup, rest, n, replicates, runner, cells), strict=True))
    return [found[procedure] for procedure in procedures]


def _by_formula(setup: Setup, n: int) -> Outcome:
    formula = approximate(setup, n)
    each = None if setup.hypothesis.single_comparison else formula.power_of_each(n)
    rates = () if each is None else tuple(Rate(power, 0.0, 0) for power in each.tolist())
    return Outcome(Rate(formula.power(n), 0.0, 0), 0.0, rates)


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
    chances, schedule = sized.drawn(cells), setup.schedule

    def analyse(chunk: Chunk) -> list[tuple[Array, Endings]]:
        runs = schedule.run(setup, chunk, chances, n, procedures, under_null=cells is not None)
        return [
            (_count(run, setup.design.simulation.sparse_tables), Endings() if schedule.fixed else Endings.of(run))
            for run in runs
        ]

    # All that decides how a study of a fixed size ends. Imputations are left out, as they differ with the chunks.
    truth = chances.tobytes() if setup.kind.tabulated else setup.population
    simulated = (setup.kind, setup.sampling, setup.design.simulation, truth, n, tuple(procedures))
    repeatable = schedule.fixed and not sized.method.imputed
    earlier = runner.tallies.furthest(simulated, replicates) if repeatable else None
    totals = list(earlier.totals) if earlier else [np.zeros(1) for _ in procedures]
    endings = [Endings() for _ in procedures]
    for found in run_chunks(sized, analyse, replicates, runner, n=n, done=earlier.studies if earlier else 0):
        for i, (counts, ended) in enumerate(found):
            totals[i] = totals[i] + counts
            endings[i] += ended
    if repeatable:
        runner.tallies.keep(simulated, Tally(replicates, tuple(totals)))
    return [
        Outcome(
            rejected=Rate.of(rejected, kept),
            not_estimable=float(lost.sum()) / replicates,
            each=tuple(Rate.of(hits, kept) for hits in each),
            endings=None if schedule.fixed else ended,
        )
        for (lost, kept, rejected, *each), ended in zip(totals, endings, strict=True)
    ]


def simulate_power(setup: Setup, n: int, replicates: int, runner: Runner) -> Outcome:
    return outcomes(setup, [setup.procedure], n, replicates, runner)[0]
