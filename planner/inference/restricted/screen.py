"""A quick verdict on the tables that are clearly on one side of the critical value. The rest need the fit.

Each round moves the counts to x / (1 - L g), along the contrast's gradient g, until they reach the null hypothesis or
X² reaches the critical value. What is then left of the way, in standard errors, tells z to within a bound. The
bound is empirical: `benchmarks/verdicts.py` counts how often it and the full fit disagree.
"""

import numpy as np

from planner.inference.restricted.problem import Problem, times
from planner.model.patterns import Array

# Added to each count, so that an empty cell can take mass.
_PADDING = 0.05
_ROUNDS = 3
# The error in z is bounded by a floor and a share of what the round extrapolated, times a factor of safety.
_LEAST_ERROR = 0.03
_ERROR_PER_EXTRAPOLATION = 0.2
_SAFETY_FACTOR = 1.25
# A cell takes unbounded mass as L g reaches 1. No move goes beyond the first value, nor the bound beyond the second.
_MOST_MOVE = 0.9
_MOST_STRAIN = 0.97
# In units of z: further than this from the gradient's direction, the bound does not hold.
_MOST_SIDEWAYS = 1.2


@np.errstate(all="ignore")
def screen(problem: Problem, critical: tuple[float, ...]) -> Array:
    """[table], for one constraint: a rough |z| that passes just the critical values that the true one does, or NaN."""
    cells, stack = problem.counts.shape
    roots = np.full(stack, np.nan)
    # A measure with an empty total is too far from linear.
    active = np.flatnonzero(times(problem.totals, problem.counts).min(axis=0) >= 1)
    if len(active) < stack:
        problem = problem.of_tables(active)
    counts = np.concatenate([problem.counts + _PADDING, problem.unverified])
    violation, gradient = _linearised(problem, counts)
    towards_null = -np.sign(violation)
    gradient *= towards_null
    gap = np.abs(violation)
    middle_critical = float(np.median(critical))
    for rounds_left in reversed(range(_ROUNDS)):
        moves = gradient * _lagrange_multiplier(counts, gradient, gap, middle_critical)
        fitted = counts / (1 - moves)
        change = fitted - counts
        root_of_pearson = np.sqrt(np.einsum("kr,kr->r", change, moves))

        # z is the distance covered along the new gradient, and the distance that is left to the null hypothesis.
        violation, gradient = _linearised(problem, fitted)
        gradient *= towards_null
        standard_error = np.sqrt(np.einsum("kr,kr,kr->r", fitted, gradient, gradient))
        covered = np.einsum("kr,kr->r", gradient, change) / standard_error
        z = covered - towards_null * violation / standard_error

        sideways = np.sqrt(np.abs(root_of_pearson**2 - covered**2))
        # The largest L g at the new gradient.
        strain = gradient.max(axis=0) * covered / standard_error
        extrapolated = sideways + np.abs(z - root_of_pearson)
        from_curvature = (_LEAST_ERROR + _ERROR_PER_EXTRAPOLATION * extrapolated) / np.sqrt(1 - strain)
        from_padding = _PADDING * np.abs(gradient[:cells] / (1 - moves[:cells])).sum(axis=0) / standard_error
        error_bound = _SAFETY_FACTOR * (from_curvature + from_padding)

        clearance = np.abs(z - np.array(critical)[:, None]).min(axis=0)
        clear = (clearance > error_bound) & (strain < _MOST_STRAIN) & (sideways < _MOST_SIDEWAYS)
        roots[active[clear]] = np.maximum(z[clear], 0)
        kept = np.flatnonzero(~clear)
        if not (rounds_left and len(kept)):
            break
        gap = (z * standard_error)[kept]
        active, towards_null = active[kept], towards_null[kept]
        counts, gradient = counts.take(kept, axis=1), gradient.take(kept, axis=1)
        problem = problem.of_tables(kept)
    return roots


def _linearised(problem: Problem, counts: Array) -> tuple[Array, Array]:
    """The constraint's value at these counts, the unverified last, and its gradient in them."""
    cells, unverified = counts[: len(problem.counts)], counts[len(problem.counts) :]
    if not problem.partly_verified:
        return _linearised_in_cells(problem, cells)

    # Each verified subject stands for `weights` subjects of the column.
    partial = problem.partial
    verified = problem.by_column(cells)
    weights = np.tile(1 + unverified / verified, (2, 1))
    complete = np.concatenate([cells[partial] * weights, cells[problem.fully_verified]])
    violation, gradient = _linearised_in_cells(problem, complete)
    # By the chain rule, an unverified subject has the mean gradient of the column's verified ones.
    of_unverified = problem.by_column(gradient[partial] * cells[partial]) / verified
    gradient[partial] = gradient[partial] * weights + np.tile(of_unverified, (2, 1)) * (1 - weights)
    return violation, np.concatenate([gradient, of_unverified])


def _linearised_in_cells(problem: Problem, cells: Array) -> tuple[Array, Array]:
    sums = times(problem.totals, cells)
    values, slopes, _ = problem.linked(sums)
    (violation,) = times(problem.signs, values) - problem.shifts
    return violation, times(problem.totals.T, times(problem.powers.T * problem.signs, slopes) / sums)


def _lagrange_multiplier(counts: Array, gradient: Array, gap: Array, critical: float) -> Array:
    """About the L that closes the gap or gives X² its critical value, whichever comes first.

    With V = sum x g² and s = sum x g³ / V, the contrast moves by about L V / (1 - L s), and X² is L times that.
    """
    squares = counts * gradient * gradient
    variance = squares.sum(axis=0)
    skew = np.einsum("kr,kr->r", squares, gradient) / variance
    to_null = gap / np.maximum(variance + gap * skew, 0)
    # The positive root of L² + c s L - c = 0.
    c = critical**2 / variance
    to_critical = (np.sqrt((c * skew) ** 2 + 4 * c) - c * skew) / 2
    return np.asarray(np.minimum(np.minimum(to_null, to_critical), _MOST_MOVE / gradient.max(axis=0)))
