"""Maximises the likelihood under the constraints by a primal-dual interior-point method, for a whole stack.

With counts x, fitted cells m and constraints h(m) = 0, it maximises sum (x + barrier) log m - m. The barrier keeps
every cell above zero, and shrinks as the fit closes in. At the maximum, with Lagrange multipliers L,

    m * dual = x + barrier,    where dual = 1 - L . dh/dm.

The cells and their dual variables are both unknowns, so a cell with no count takes mass as smoothly as its dual
variable falls to zero. In a partly verified column, the dual variable also loses the share that is unverified.
"""

from dataclasses import dataclass

import numpy as np

from planner.inference.restricted.newton import Step, newton_step
from planner.inference.restricted.problem import Problem
from planner.model.patterns import Array

# A barrier below this share of every count does nothing, so it need not shrink by degrees.
_NEGLIGIBLE_BARRIER = 0.02
# While a dual variable falls by more than this share, its cell may be about to take mass that no step has shown yet.
_STEADY_DUAL_FALL = 0.7
# A step that was cut to less than this says little of how far the maximum is.
_STEADY_STEP_LENGTH = 0.5
# The barrier waits while a full step would take a cell or a dual variable well below zero.
_CENTRED_FALL = 1.2
# A verdict is safe once z is this many steps from every critical value.
_SAFE_STEPS = 1.5


@dataclass(frozen=True)
class Pace:
    """How boldly to step."""

    # What is added to each count to give the first cells.
    padding: float
    # What each good step multiplies the barrier by.
    barrier_factor: float
    # The most that one step may take from a cell or a dual variable, and add to a cell, as shares of it.
    most_fall: float
    most_rise: float
    # The first steps take the constraints as linear, since the multipliers are not yet known.
    linear_steps: int
    most_steps: int


@dataclass(frozen=True)
class _Progress:
    """[table]: what one Newton step asks for, and how much of it to take."""

    # Its norm in the metric of X², and so in units of z.
    size: Array
    # The largest shares by which a cell and a dual variable would fall.
    cell_fall: Array
    dual_fall: Array
    # The step lengths: at most 1, and short enough to keep every cell and dual variable above zero.
    primal_length: Array
    dual_length: Array
    # Whether `size` can be trusted as the distance to a maximum.
    steady: Array


def maximise(
    problem: Problem, tilt: Array, pace: Pace, *, least_barrier: float, tolerance: float, critical: tuple[float, ...]
) -> tuple[Array, Array]:
    """The fitted cells and the root of X², NaN where they do not settle. Each table drops out as it finishes.

    `tilt`, [cell, table], multiplies the padding of the first cells. The other options are those of an `Effort`.
    """
    stack = problem.counts.shape[1]
    cells, duals = _starting_point(problem, pace.padding * tilt)
    multipliers = np.zeros(problem.shifts.shape)
    barrier = np.full(stack, pace.padding * pace.barrier_factor**0.5)
    fitted, roots = np.full(cells.shape, np.nan), np.full(stack, np.nan)
    active = np.arange(stack)
    for iteration in range(pace.most_steps):
        count_per_cell = (problem.counts + barrier) / cells
        linear = iteration < pace.linear_steps
        step = newton_step(problem, cells, duals, count_per_cell, None if linear else multipliers)
        cell_growth = step.change / cells
        # From cell * dual = count + barrier, to first order.
        dual_growth = count_per_cell / duals - cell_growth - 1

        progress = _progress_of(step, cell_growth, dual_growth, pace)
        cells += progress.primal_length * step.change
        duals *= 1 + progress.dual_length * dual_growth
        multipliers += progress.dual_length * (step.multipliers - multipliers)

        root = np.sqrt(problem.pearson(cells))
        # A large z needs fewer decimals.
        done = progress.steady & (barrier <= least_barrier) & (progress.size < tolerance * (1 + 0.01 * root))
        if critical:
            done |= _verdict_is_safe(root, critical, progress, barrier)
        barrier = _next_barrier(problem, barrier, root, progress, pace.barrier_factor, least_barrier)

        going = ~done & np.isfinite(root)
        if going.all():
            continue
        settled, kept = np.flatnonzero(done), np.flatnonzero(going)
        fitted[:, active[settled]] = cells.take(settled, axis=1)
        roots[active[settled]] = root[settled]
        if not len(kept):
            break
        cells, duals, multipliers = (part.take(kept, axis=1) for part in (cells, duals, multipliers))
        active, barrier = active[kept], barrier[kept]
        problem = problem.of_tables(kept)
    return fitted, roots


def _starting_point(problem: Problem, padding: Array) -> tuple[Array, Array]:
    """The unrestricted maximum of the padded counts. There a cell's dual variable is its rate of verification."""
    cells = problem.counts + padding
    duals = np.ones(cells.shape)
    verified = problem.by_column(cells)
    rate = verified / (verified + problem.unverified)
    for group in (problem.diseased, problem.non_diseased):
        duals[group] = rate
        cells[group] /= rate
    return cells, duals


def _progress_of(step: Step, cell_growth: Array, dual_growth: Array, pace: Pace) -> _Progress:
    cell_fall = -cell_growth.min(axis=0)
    dual_fall = -dual_growth.min(axis=0)
    overshoot = np.maximum(cell_fall / pace.most_fall, cell_growth.max(axis=0) / pace.most_rise)
    primal_length = 1 / np.maximum(overshoot, 1)
    return _Progress(
        size=np.sqrt(np.einsum("kr,kr->r", step.change, cell_growth)),
        cell_fall=cell_fall,
        dual_fall=dual_fall,
        primal_length=primal_length,
        dual_length=1 / np.maximum(dual_fall / pace.most_fall, 1),
        steady=(dual_fall < _STEADY_DUAL_FALL) & (primal_length > _STEADY_STEP_LENGTH) & step.concave,
    )


def _verdict_is_safe(root: Array, critical: tuple[float, ...], progress: _Progress, barrier: Array) -> Array:
    clearance = np.abs(root - np.array(critical)[:, None]).min(axis=0)
    # A cell that has just been cut hard inflates X² for a step.
    share_left = np.clip(1 - progress.cell_fall, 0.05, 1)
    error_bound = _SAFE_STEPS * progress.size / np.sqrt(share_left) + barrier
    return np.asarray(progress.steady & (clearance > error_bound))


def _next_barrier(
    problem: Problem, barrier: Array, root: Array, progress: _Progress, factor: float, least: float
) -> Array:
    """It shrinks only once the cells are near the maximum for the present barrier."""
    short_step = progress.size < 0.5 + 0.3 * root
    centred = short_step & (np.maximum(progress.cell_fall, progress.dual_fall) < _CENTRED_FALL)
    matters = barrier > _NEGLIGIBLE_BARRIER * problem.counts.min(axis=0)
    smaller = np.where(matters, barrier * factor, 0.0)
    return np.where(centred, np.maximum(least, smaller), barrier)
