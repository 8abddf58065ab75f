"""The likeliest cells that obey a hypothesis, for a whole stack of tables. A fit that does not settle is NaN."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from planner.inference.restricted.newton import newton_step
from planner.inference.restricted.problem import Constraint, Problem, problem_of
from planner.inference.restricted.screen import screen
from planner.model.patterns import Array
from planner.sampling.estimates import completed
from planner.sampling.table import Layout, Table


@dataclass(frozen=True)
class Effort:
    """How exact a fit must be."""

    # What is left in each cell at the end, so that an empty one can take mass.
    trace: float
    # The last step's length, in units of z.
    tolerance: float
    # A sparse table can have a second maximum, in about 1 of 5,000. Several starts find the higher.
    starts: int = 1
    # Where only a verdict is wanted, the values of z that decide it. A table clear of them all stops early.
    critical: tuple[float, ...] = ()


ANALYSIS = Effort(1e-9, 1e-5, starts=4)
SIMULATION = Effort(1e-4, 1e-2)


@dataclass(frozen=True)
class _Pace:
    # The trace at the start, and the factor by which each good step shrinks it.
    padding: float
    shrink: float
    # The most that one step may take from a cell or a price, and add to a cell, as shares of it.
    fall: float
    rise: float
    flat_steps: int
    most_steps: int


_NEGLIGIBLE = 0.02
_QUICK = _Pace(0.25, 0.05, 0.95, 10.0, 2, 40)
# For the few tables on which long steps cycle.
_SLOWER = (_Pace(1.0, 0.3, 0.6, 1.0, 1, 150), _Pace(3.0, 0.7, 0.2, 0.25, 1, 500))


def roots_of(problem: Problem, effort: Effort) -> Array:
    """[table]: the square root of X². Where only a verdict is wanted, it is no more exact than that needs."""
    # A difference of likelihood ratios bends too sharply for the screen's bound.
    if not effort.critical or len(problem.signs) > 1 or ("plain", False) in problem.links:
        return fit(problem, effort)[1]
    roots = screen(problem, effort.critical)
    if len(left := np.flatnonzero(np.isnan(roots))):
        roots[left] = fit(problem.of_tables(left), effort)[1]
    return roots


@np.errstate(all="ignore")
def fit(problem: Problem, effort: Effort) -> tuple[Array, Array]:
    """The fitted cells, [cell, table], and the square root of X², [table]."""
    cells, stack = problem.counts.shape
    tiled = problem.of_tables(np.tile(np.arange(stack), effort.starts)) if effort.starts > 1 else problem
    # Uneven, or a table that is symmetric in two cells would stay on the saddle between them.
    waves = np.sin(np.arange(1, cells + 1)[:, None] * np.array([1.0, 2.2, -2.2, 4.0])[: effort.starts])
    tilt = np.repeat(np.exp(waves * [0.1, 2, 2, 2][: effort.starts]), stack, axis=1)
    fitted, roots = _iterate(tiled, tilt, _QUICK, effort)
    if effort.starts > 1:
        likelihood = np.nan_to_num(_likelihood(tiled, fitted), nan=-np.inf).reshape(effort.starts, stack)
        # The first start stands unless another is clearly better.
        likelihood[0] += 1e-6
        best = likelihood.argmax(axis=0) * stack + np.arange(stack)
        fitted, roots = fitted[:, best], roots[best]
    for pace in _SLOWER:
        if len(left := np.flatnonzero(np.isnan(roots))):
            fitted[:, left], roots[left] = _iterate(problem.of_tables(left), tilt[:, left], pace, effort)
    return fitted, roots


def _likelihood(problem: Problem, cells: Array) -> Array:
    """Less that of the counts themselves, so that large counts do not drown a difference in rounding."""
    k, counts = len(problem.unverified), problem.counts
    whole = counts[:k] + counts[k : 2 * k] + problem.unverified
    own = (counts * np.log(cells / (counts + 1)) + counts - cells).sum(axis=0)
    return np.asarray(own + (problem.unverified * np.log((cells[:k] + cells[k : 2 * k]) / (whole + 1))).sum(axis=0))


def _iterate(problem: Problem, tilt: Array, pace: _Pace, effort: Effort) -> tuple[Array, Array]:
    k, stack = len(problem.unverified), problem.counts.shape[1]
    cells, prices = problem.counts + pace.padding * tilt, np.ones(problem.counts.shape)
    verified = cells[:k] + cells[k : 2 * k]
    prices[:k] = prices[k : 2 * k] = verified / (verified + problem.unverified)
    cells[: 2 * k] /= prices[: 2 * k]
    trace, multipliers = np.full(stack, pace.padding * pace.shrink**0.5), np.zeros(problem.shifts.shape)
    fitted, roots, live = np.full(cells.shape, np.nan), np.full(stack, np.nan), np.arange(stack)
    for count in range(pace.most_steps):
        ratios = (problem.counts + trace) / cells
        step = newton_step(problem, cells, prices, ratios, multipliers if count >= pace.flat_steps else None)
        growth = step.change / cells
        repricing = ratios / prices - growth - 1
        loss, cheapening = -growth.min(axis=0), -repricing.min(axis=0)
        length = np.sqrt(np.einsum("kr,kr->r", step.change, growth))
        primal = 1 / np.maximum(np.maximum(loss / pace.fall, growth.max(axis=0) / pace.rise), 1)
        dual = 1 / np.maximum(cheapening / pace.fall, 1)
        cells += primal * step.change
        prices *= 1 + dual * repricing
        multipliers += dual * (step.multipliers - multipliers)
        root = np.sqrt(problem.pearson(cells))
        # While a price is still falling fast, its cell may be about to take mass that no step has shown yet.
        steady = (cheapening < 0.7) & (primal > 0.5) & step.concave
        done = steady & (trace <= effort.trace) & (length < effort.tolerance * (1 + 0.01 * root))
        if effort.critical:
            clearance = np.abs(root - np.array(effort.critical)[:, None]).min(axis=0)
            # A cell that has just been cut hard inflates X² for a step.
            done |= steady & (clearance > 1.5 * length / np.sqrt(np.clip(1 - loss, 0.05, 1)) + trace)
        advanced = (np.maximum(loss, cheapening) < 1.2) & (length < 0.5 + 0.3 * root)
        # A trace that is small beside every count does nothing, so it need not shrink by degrees.
        shrunk = trace * pace.shrink * (trace > _NEGLIGIBLE * problem.counts.min(axis=0))
        trace = np.where(advanced, np.maximum(effort.trace, shrunk), trace)
        going = ~done & np.isfinite(root)
        if going.all():
            continue
        settled, kept = np.flatnonzero(done), np.flatnonzero(going)
        fitted[:, live[settled]], roots[live[settled]] = cells.take(settled, axis=1), root[settled]
        if not len(kept):
            break
        cells, prices, multipliers = (part.take(kept, axis=1) for part in (cells, prices, multipliers))
        live, trace = live[kept], trace[kept]
        problem = problem.of_tables(kept)
    return fitted, roots


def nearest_cells(table: Table, constraints: Sequence[Constraint]) -> Array:
    """[group, column]: the likeliest complete cells for one table of expected counts, up to a factor."""
    # Only the proportions matter, and the fit's padding should be small beside every sum that it uses.
    problem = problem_of(table, constraints)
    sums = problem.totals @ problem.counts
    counts = table.counts * (30 / sums[sums > 0].min())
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
    problem, cells = problem_of(table, constraints), completed(table)[..., 0].copy()
    for place, value in enumerate(fit(problem, ANALYSIS)[0][:, 0]):
        members = problem.places == place
        shares = cells[members] + 1e-200
        cells[members] = value * shares / shares.sum()
    return cells
