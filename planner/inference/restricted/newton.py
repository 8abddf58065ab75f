"""One step of Newton's method towards the likeliest cells that meet the constraints, for a whole stack.

Each count is taken as Poisson, since the constraints ignore the size of a sample. With the likelihood's score u and
information I, and constraints h with Jacobian J, the change d in the cells and the Lagrange multipliers L solve

    (I - L . h'') d = u + J' L
    J d = -h

In subscripts, k is a cell, s, t and u are totals, a and b are constraints, and r is a table.
"""

from dataclasses import dataclass

import numpy as np

from planner.inference.restricted.problem import Problem
from planner.model.patterns import Array

# A smaller dual variable would only add rounding error to the step.
_LEAST_DUAL = 1e-9
# Where the constraints' curvature leaves less than this share of the likelihood's, the step ignores it.
_LEAST_CURVATURE = 0.01


@dataclass(frozen=True)
class Step:
    # [cell, table].
    change: Array
    # [constraint, table].
    multipliers: Array
    # [table]: whether the curvature is that of a maximum, not of a saddle.
    concave: Array | bool


class _InverseInformation:
    """Diagonal, but for the two cells that share each unverified count, which are inverted by Sherman and Morrison."""

    def __init__(self, problem: Problem, cells: Array, duals: Array) -> None:
        self._problem = problem
        self._diagonal = cells / np.maximum(duals, _LEAST_DUAL)
        if problem.partly_verified:
            columns = problem.by_column(cells)
            share = self.unverified_share = problem.unverified / columns
            self._coupling = share / (columns + share * problem.by_column(self._diagonal))

    def times(self, vectors: Array) -> Array:
        """[..., cell, table]: the inverse times each vector."""
        problem = self._problem
        product: Array = self._diagonal * vectors
        if problem.partly_verified:
            shared = self._coupling * problem.by_column(product)
            for group in (problem.diseased, problem.non_diseased):
                product[..., group, :] -= self._diagonal[group] * shared
        return product

    def of_totals(self) -> Array:
        """[total, total, table]: the covariance of the totals."""
        problem, totals = self._problem, self._problem.totals
        covariance: Array = (totals[:, None] * totals) @ self._diagonal
        if problem.partly_verified:
            shared = totals[:, problem.diseased, None] * self._diagonal[problem.diseased]
            shared += totals[:, problem.non_diseased, None] * self._diagonal[problem.non_diseased]
            covariance -= np.einsum("skr,tkr->str", shared * self._coupling, shared)
        return covariance


def newton_step(problem: Problem, cells: Array, duals: Array, count_per_cell: Array, multipliers: Array | None) -> Step:
    """`count_per_cell` is (count + barrier) / cell. Without `multipliers`, h'' is taken as zero, which is cheaper."""
    inverse = _InverseInformation(problem, cells, duals)
    score = count_per_cell - 1
    if problem.partly_verified:
        score[problem.diseased] += inverse.unverified_share
        score[problem.non_diseased] += inverse.unverified_share
    unconstrained = inverse.times(score)

    sums = problem.totals @ cells
    values, slopes, curvatures = problem.linked(sums)
    violation = problem.signs @ values - problem.shifts
    # [constraint, total, table]: the gradients in the logarithms of the totals.
    gradients = (problem.powers.T * problem.signs[:, None]) @ slopes
    jacobian = problem.totals.T @ (gradients / sums)

    # With linear constraints, (J I⁻¹ J') L = -h - J I⁻¹ u, and d = I⁻¹ u + I⁻¹ J' L.
    per_multiplier = inverse.times(jacobian)
    matrix = np.einsum("akr,bkr->abr", jacobian, per_multiplier)
    right_side = -violation - np.einsum("akr,kr->ar", jacobian, unconstrained)
    linear_multipliers, linear_determinant = _solve(np.concatenate([matrix, right_side[:, None]], axis=1))
    if multipliers is None:
        change = unconstrained + np.einsum("akr,ar->kr", per_multiplier, linear_multipliers)
        return Step(change, linear_multipliers, concave=True)

    # The constraints bend only in the few totals, so the system is solved for those, and not for the cells.
    derivatives = _constraint_derivatives(problem, gradients, curvatures, multipliers)
    covariance = inverse.of_totals()
    covariance /= sums[:, None] * sums
    unconstrained_totals = problem.totals @ unconstrained / sums
    solution, determinant = _solve(_system(covariance, derivatives, gradients, unconstrained_totals, violation))

    concave = determinant > _LEAST_CURVATURE * linear_determinant
    constraint_term = np.where(
        concave,
        np.einsum("tur,ur->tr", derivatives, solution),
        np.einsum("atr,ar->tr", gradients, linear_multipliers),
    )
    change = unconstrained + inverse.times(problem.totals.T @ (constraint_term / sums))
    return Step(change, np.where(concave, solution[len(sums) :], linear_multipliers), concave)


def _constraint_derivatives(problem: Problem, gradients: Array, curvatures: Array, multipliers: Array) -> Array:
    """[total, unknown, table]: L . h'' beside J'. The unknowns are the totals' relative changes, and then L."""
    constraints, totals, stack = gradients.shape
    powers, diagonal = problem.powers.T, np.arange(totals)
    derivatives = np.empty((totals, totals + constraints, stack))
    derivatives[:, :totals] = (powers[:, None] * powers) @ ((problem.signs.T @ multipliers) * curvatures)
    # The curvature of the logarithm itself.
    derivatives[diagonal, diagonal] -= np.einsum("atr,ar->tr", gradients, multipliers)
    derivatives[:, totals:] = gradients.swapaxes(0, 1)
    return derivatives


def _system(covariance: Array, derivatives: Array, gradients: Array, unconstrained: Array, violation: Array) -> Array:
    """Newton's equations in those unknowns, as `_solve` takes them."""
    totals, unknowns, stack = derivatives.shape
    diagonal = np.arange(totals)
    system = np.zeros((unknowns, unknowns + 1, stack))
    # d - I⁻¹ (L . h'' d + J' L) = I⁻¹ u
    system[:totals, :-1] -= np.einsum("str,tur->sur", covariance, derivatives)
    system[diagonal, diagonal] += 1
    system[:totals, -1] = unconstrained
    # J d = -h
    system[totals:, :totals] = gradients
    system[totals:, -1] = -violation
    return system


def _solve(system: Array) -> tuple[Array, Array]:
    """The solution and the determinant of [row, column and then the right side, table], which is overwritten.

    Elimination across the stack is several times quicker than LAPACK on each small matrix in turn. It does not
    pivot, since these matrices are close to the identity or positive definite, and the next step mends any error.
    """
    size = len(system)
    for row in range(size - 1):
        below = slice(row + 1, None)
        factors = system[below, row] / system[row, row]
        system[below, below] -= factors[:, None] * system[row, below]
    solution = system[:, -1]
    for row in reversed(range(size)):
        solution[row] /= system[row, row]
        solution[:row] -= system[:row, row] * solution[row]
    return solution, system[range(size), range(size)].prod(axis=0)
