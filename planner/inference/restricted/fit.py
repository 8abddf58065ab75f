"""The likeliest cells that obey a hypothesis, for a whole stack of tables. A fit that does not settle is NaN."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from planner.inference.restricted.interior_point import Pace, maximise
from planner.inference.restricted.problem import Constraint, Link, Problem, problem_of
from planner.inference.restricted.screen import screen
from planner.model.patterns import Array
from planner.sampling.estimates import completed
from planner.sampling.table import Layout, Table


@dataclass(frozen=True)
class Effort:
    """How exact a fit must be."""

    # What is still added to each count at the end, so that an empty cell can take mass.
    barrier: float
    # The size of the last step, in units of z.
    tolerance: float
    # A sparse table can have a second maximum, in about 1 of 5,000. Several starts find the higher.
    starts: int = 1
    # Where only a verdict is wanted, the values of z that decide it. A table clear of them all stops early.
    critical: tuple[float, ...] = ()


ANALYSIS = Effort(barrier=1e-9, tolerance=1e-5, starts=4)
SIMULATION = Effort(barrier=1e-4, tolerance=1e-2)

_QUICK = Pace(padding=0.25, barrier_factor=0.05, most_fall=0.95, most_rise=10.0, linear_steps=2, most_steps=40)
# For the few tables on which long steps cycle.
_SLOWER = (
    Pace(padding=1.0, barrier_factor=0.3, most_fall=0.6, most_rise=1.0, linear_steps=1, most_steps=150),
    Pace(padding=3.0, barrier_factor=0.7, most_fall=0.2, most_rise=0.25, linear_steps=1, most_steps=500),
)

# Each start pads cell i in proportion to exp(amplitude * sin(frequency * i)). Even the first is a little uneven, or a
# table that is symmetric in two cells would stay on the saddle between them.
_AMPLITUDES = np.array([0.1, 2.0, 2.0, 2.0])
_FREQUENCIES = np.array([1.0, 2.2, -2.2, 4.0])
# The first start stands unless another's log likelihood is higher by more than rounding.
_CLEARLY_LIKELIER = 1e-6

# Expected counts are scaled until their smallest total is this, so that the padding is small beside it.
_SMALLEST_TOTAL = 30


def roots_of(problem: Problem, effort: Effort) -> Array:
    """[table]: the square root of X². Where only a verdict is wanted, it is no more exact than that needs."""
    # A difference of likelihood ratios bends too sharply for the screen's bound.
    can_screen = len(problem.signs) == 1 and Link("plain", proportion=False) not in problem.links
    if not (effort.critical and can_screen):
        _, roots = fit(problem, effort)
        return roots
    roots = screen(problem, effort.critical)
    if len(unclear := np.flatnonzero(np.isnan(roots))):
        _, roots[unclear] = fit(problem.of_tables(unclear), effort)
    return roots


@np.errstate(all="ignore")
def fit(problem: Problem, effort: Effort) -> tuple[Array, Array]:
    """The fitted cells, [cell, table], and the square root of X², [table]."""
    cells, stack = problem.counts.shape
    waves = np.sin(np.arange(1, cells + 1)[:, None] * _FREQUENCIES[: effort.starts])
    tilt = np.repeat(np.exp(waves * _AMPLITUDES[: effort.starts]), stack, axis=1)
    if effort.starts == 1:
        fitted, roots = _maximise(problem, tilt, _QUICK, effort)
    else:
        fitted, roots = _best_of_starts(problem, tilt, effort)
    for pace in _SLOWER:
        if len(unsettled := np.flatnonzero(np.isnan(roots))):
            again = _maximise(problem.of_tables(unsettled), tilt[:, unsettled], pace, effort)
            fitted[:, unsettled], roots[unsettled] = again
    return fitted, roots


def _maximise(problem: Problem, tilt: Array, pace: Pace, effort: Effort) -> tuple[Array, Array]:
    return maximise(
        problem, tilt, pace, least_barrier=effort.barrier, tolerance=effort.tolerance, critical=effort.critical
    )


def _best_of_starts(problem: Problem, tilt: Array, effort: Effort) -> tuple[Array, Array]:
    """All the starts are fitted as one stack, each with its own copy of the tables."""
    stack = problem.counts.shape[1]
    copies = problem.of_tables(np.tile(np.arange(stack), effort.starts))
    fitted, roots = _maximise(copies, tilt, _QUICK, effort)
    likelihood = np.nan_to_num(_log_likelihood(copies, fitted), nan=-np.inf).reshape(effort.starts, stack)
    likelihood[0] += _CLEARLY_LIKELIER
    best = likelihood.argmax(axis=0) * stack + np.arange(stack)
    return fitted[:, best], roots[best]


def _log_likelihood(problem: Problem, cells: Array) -> Array:
    """Poisson's, less about that of the counts themselves, so that large counts do not drown a difference."""
    counts = problem.counts
    subjects = problem.by_column(counts) + problem.unverified
    of_verified = counts * np.log(cells / (counts + 1)) + counts - cells
    of_unverified = problem.unverified * np.log(problem.by_column(cells) / (subjects + 1))
    return np.asarray(of_verified.sum(axis=0) + of_unverified.sum(axis=0))


def nearest_cells(table: Table, constraints: Sequence[Constraint]) -> Array:
    """[group, column]: the likeliest complete cells for one table of expected counts, up to a factor."""
    problem = problem_of(table, constraints)
    sums = problem.totals @ problem.counts
    counts = table.counts * (_SMALLEST_TOTAL / sums[sums > 0].min())
    # Rounded, so that the tables of different sizes are one table, and are fitted once.
    rows = tuple(tuple(float(f"{count:.13g}") for count in row) for row in counts[..., 0].tolist())
    prevalence = None if table.prevalence is None else float(table.prevalence)
    return _nearest(rows, prevalence, table.survey, table.layout, tuple(constraints)).copy()


@lru_cache(maxsize=256)
def _nearest(
    rows: tuple[tuple[float, ...], ...],
    prevalence: float | None,
    survey: int | None,
    layout: Layout,
    constraints: tuple[Constraint, ...],
) -> Array:
    table = Table(np.array(rows)[..., None], prevalence, survey, layout)
    return _complete_fit(table, constraints, ANALYSIS)[..., 0]


def nearest_cells_of_each(tables: Table, constraints: Sequence[Constraint], effort: Effort) -> Array:
    """[group, column, table]: as `nearest_cells`, for a stack."""
    problem = problem_of(tables, constraints)
    sums = problem.totals @ problem.counts
    smallest = np.where(sums > 0, sums, np.inf).min(axis=0)
    return _complete_fit(tables.with_counts(tables.counts * (_SMALLEST_TOTAL / smallest)), constraints, effort)


def _complete_fit(tables: Table, constraints: Sequence[Constraint], effort: Effort) -> Array:
    problem = problem_of(tables, constraints)
    fitted, _ = fit(problem, effort)
    cells = completed(tables).copy()
    # Cells that were merged share their fitted value as they did their counts, or equally if all are empty.
    for place, values in enumerate(fitted):
        members = problem.places == place
        shares = cells[members] + 1e-200
        cells[members] = values * shares / shares.sum(axis=0)
    return cells
