"""A quick verdict on the tables that are clearly on one side of the critical value. The rest need the fit.

Each round moves the counts to x / (1 - L g), along the contrast's gradient g, until they reach the null hypothesis or
X² reaches the critical value. What is then left of the way, in standard errors, tells z to within a bound. The
bound is empirical: `benchmarks/verdicts.py` counts how often it and the full fit disagree.
"""

import numpy as np

from planner.inference.restricted.problem import Problem, times
from planner.model.patterns import Array

_PADDING = 0.05
_ROUNDS = 3
_CAUTION = 1.25


@np.errstate(all="ignore")
def screen(problem: Problem, critical: tuple[float, ...]) -> Array:
    """[table], for one constraint: a rough |z| that passes just the critical values that the true one does, or NaN."""
    cells, limits = len(problem.counts), np.array(critical)[:, None]
    found, aim = np.full(problem.counts.shape[1], np.nan), float(np.median(critical))
    # A measure with an empty total is too far from linear.
    live = np.flatnonzero(times(problem.totals, problem.counts).min(axis=0) >= 1)
    problem = problem.of_tables(live) if len(live) < len(found) else problem
    counts = np.concatenate([problem.counts + _PADDING, problem.unverified])
    misfit, gradient = _tangent(problem, counts)
    towards = -np.sign(misfit)
    gradient *= towards
    gap = np.abs(misfit)
    for remaining in reversed(range(_ROUNDS)):
        moves = gradient * _multiplier(counts, gradient, gap, aim)
        fitted = counts / (1 - moves)
        change = fitted - counts
        reached = np.sqrt(np.einsum("kr,kr->r", change, moves))
        misfit, gradient = _tangent(problem, fitted)
        gradient *= towards
        spread = np.sqrt(np.einsum("kr,kr,kr->r", fitted, gradient, gradient))
        covered = np.einsum("kr,kr->r", gradient, change) / spread
        z = covered - towards * misfit / spread
        # How far the move strayed from the new gradient, and how near any cell is to taking unbounded mass.
        stray, strain = np.sqrt(np.abs(reached**2 - covered**2)), gradient.max(axis=0) * covered / spread
        padding = _PADDING * np.abs(gradient[:cells] / (1 - moves[:cells])).sum(axis=0) / spread
        doubt = _CAUTION * ((0.03 + 0.2 * (stray + np.abs(z - reached))) / np.sqrt(1 - strain) + padding)
        clear = (np.abs(z - limits).min(axis=0) > doubt) & (strain < 0.97) & (stray < 1.2)
        found[live[clear]] = np.maximum(z[clear], 0)
        kept = np.flatnonzero(~clear)
        if not (remaining and len(kept)):
            break
        live, towards, gap, problem = live[kept], towards[kept], (z * spread)[kept], problem.of_tables(kept)
        counts, gradient = counts.take(kept, axis=1), gradient.take(kept, axis=1)
    return found


def _tangent(problem: Problem, counts: Array) -> tuple[Array, Array]:
    """The constraint's value at these counts, the unverified last, and its gradient in them."""
    k, cells = len(problem.unverified), counts[: len(problem.counts)]
    if k:
        verified = counts[:k] + counts[k : 2 * k]
        weights = np.tile(1 + counts[-k:] / verified, (2, 1))
        cells = np.concatenate([cells[: 2 * k] * weights, cells[2 * k :]])
    sums = times(problem.totals, cells)
    values, slopes, _ = problem.linked(sums)
    gradient = times(problem.totals.T, times(problem.powers.T * problem.signs, slopes) / sums)
    if k:
        mean = (gradient[:k] * counts[:k] + gradient[k : 2 * k] * counts[k : 2 * k]) / verified
        gradient[: 2 * k] = gradient[: 2 * k] * weights + np.tile(mean, (2, 1)) * (1 - weights)
        gradient = np.concatenate([gradient, mean])
    return (times(problem.signs, values) - problem.shifts)[0], gradient


def _multiplier(counts: Array, gradient: Array, gap: Array, critical: float) -> Array:
    """About the L that closes the gap or gives X² its critical value, whichever comes first."""
    squares = counts * gradient * gradient
    variance = squares.sum(axis=0)
    skew, reach = np.einsum("kr,kr->r", squares, gradient) / variance, critical**2 / variance
    to_null = gap / np.maximum(variance + gap * skew, 0)
    to_critical = (np.sqrt((reach * skew) ** 2 + 4 * reach) - reach * skew) / 2
    return np.asarray(np.minimum(np.minimum(to_null, to_critical), 0.9 / gradient.max(axis=0)))
