"""One step of Newton's method towards the likeliest cells that meet the constraints, for a whole stack.

Each count is taken as Poisson, since the constraints ignore the size of a sample. At the maximum, cell x price =
count + trace, where a cell's price is 1 less the multipliers times its gradient. Cells and prices are both carried
as unknowns, as in an interior-point method, so an empty cell takes mass as smoothly as its price falls to zero.
"""

from dataclasses import dataclass

import numpy as np

from planner.inference.restricted.problem import Problem
from planner.model.patterns import Array

# A smaller price would only add rounding error to the step.
_LEAST_PRICE = 1e-9
# Where the constraints' curvature leaves less than this share of the likelihood's, the step ignores it.
_LEAST_CURVATURE = 0.01


@dataclass(frozen=True)
class Step:
    # [cell, table], and [constraint, table].
    change: Array
    multipliers: Array
    # [table]: whether the curvature is that of a maximum, not of a saddle.
    concave: Array | bool


class _Inverse:
    """Of the likelihood's curvature: diagonal, but for the two cells that share each unverified count."""

    def __init__(self, problem: Problem, cells: Array, prices: Array) -> None:
        k = self._k = len(problem.unverified)
        self.weights = cells / np.maximum(prices, _LEAST_PRICE)
        whole = cells[:k] + cells[k : 2 * k]
        self.unverified_share = problem.unverified / whole
        self._coupling = self.unverified_share / (
            whole + self.unverified_share * (self.weights[:k] + self.weights[k : 2 * k])
        )

    def times(self, vectors: Array) -> Array:
        """[..., cell, table]."""
        found: Array = self.weights * vectors
        if k := self._k:
            shared = self._coupling * (found[..., :k, :] + found[..., k : 2 * k, :])
            found[..., :k, :] -= self.weights[:k] * shared
            found[..., k : 2 * k, :] -= self.weights[k : 2 * k] * shared
        return found

    def between(self, totals: Array) -> Array:
        """[total, total, table]."""
        found: Array = (totals[:, None] * totals) @ self.weights
        if k := self._k:
            shared = totals[:, :k, None] * self.weights[:k] + totals[:, k : 2 * k, None] * self.weights[k : 2 * k]
            found -= np.einsum("skr,tkr->str", shared * self._coupling, shared)
        return found


def newton_step(problem: Problem, cells: Array, prices: Array, ratios: Array, multipliers: Array | None) -> Step:
    """`ratios` is (count + trace) / cell. Without `multipliers` the constraints are taken as flat, which is cheaper."""
    inverse, totals, k = _Inverse(problem, cells, prices), problem.totals, len(problem.unverified)
    pull = ratios - 1
    pull[:k] += inverse.unverified_share
    pull[k : 2 * k] += inverse.unverified_share
    sums = totals @ cells
    values, slopes, bends = problem.linked(sums)
    misfit = problem.signs @ values - problem.shifts
    # [constraint, total, table]: the gradients in the logarithms of the totals.
    gradients = (problem.powers.T * problem.signs[:, None]) @ slopes
    normals = totals.T @ (gradients / sums)
    free, forced = inverse.times(pull), inverse.times(normals)
    spread, wanted = np.einsum("akr,bkr->abr", normals, forced), -misfit - np.einsum("akr,kr->ar", normals, free)
    flat, volume = _solve(np.concatenate([spread, wanted[:, None]], axis=1))
    if multipliers is None:
        return Step(free + np.einsum("akr,ar->kr", forced, flat), flat, True)

    # The constraints bend only in the few totals, so the system is solved for their relative changes.
    size, count, stack = len(totals), len(misfit), cells.shape[1]
    covariance, diagonal = inverse.between(totals) / (sums[:, None] * sums), np.arange(size)
    # [total, unknown, table]: the force on each total, from each relative change and then from each multiplier.
    forces = np.empty((size, size + count, stack))
    forces[:, :size] = (problem.powers.T[:, None] * problem.powers.T) @ ((problem.signs.T @ multipliers) * bends)
    forces[diagonal, diagonal] -= np.einsum("atr,ar->tr", gradients, multipliers)
    forces[:, size:] = gradients.swapaxes(0, 1)
    system = np.zeros((size + count, size + count + 1, stack))
    system[:size, :-1] = -np.einsum("str,tur->sur", covariance, forces)
    system[diagonal, diagonal] += 1
    system[size:, :size], system[:size, -1], system[size:, -1] = gradients, totals @ free / sums, -misfit
    solution, determinant = _solve(system)
    concave = determinant > _LEAST_CURVATURE * volume
    force = np.where(concave, np.einsum("tur,ur->tr", forces, solution), np.einsum("atr,ar->tr", gradients, flat))
    return Step(free + inverse.times(totals.T @ (force / sums)), np.where(concave, solution[size:], flat), concave)


def _solve(system: Array) -> tuple[Array, Array]:
    """The solution and the determinant of [row, column and then the right side, table], which is overwritten.

    Elimination across the stack is several times quicker than LAPACK on each small matrix in turn. It does not
    pivot, since these matrices are close to the identity or positive definite, and the next step mends any error.
    """
    size = len(system)
    for row in range(size - 1):
        system[row + 1 :, row + 1 :] -= (system[row + 1 :, row] / system[row, row])[:, None] * system[row, row + 1 :]
    solution = system[:, -1]
    for row in reversed(range(size)):
        solution[row] /= system[row, row]
        solution[:row] -= system[:row, row] * solution[row]
    return solution, system[range(size), range(size)].prod(axis=0)
