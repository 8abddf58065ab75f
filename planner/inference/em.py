"""Partial verification by the EM algorithm, with the covariance from the supplemented EM algorithm.

Roldán-Nofuentes, section 2. The parameters here are the expected counts of the complete table rather than the
predictive values, so it serves any number of tests. Both reach the same maximum-likelihood estimates.
"""

from functools import cache
from itertools import product

import numpy as np

from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array
from planner.sampling.estimates import Fit, Gradient, product_sum
from planner.sampling.table import Table

MOST_ITERATIONS = 30_000
# Of a column's subjects: how far its cells may still be from the maximum.
_TOLERANCE = 1e-11
# Of a column's subjects: the step of the numerical derivative.
_DERIVATIVE_STEP = 1e-5


class NotConverged(ArithmeticError):
    """An iterative fit reached its limit of steps."""


def em_fit(table: Table) -> Fit:
    verified = table.counts[:UNVERIFIED]
    unverified = np.where(verified.sum(axis=0) > 0, table.counts[UNVERIFIED], 0.0)
    cells = _em(verified, unverified)
    within_columns = _supplemented_em(cells, verified, unverified)

    # As in the closed form, a column with no one verified counts as free of disease.
    unseen = table.counts[UNVERIFIED] - unverified
    cells[NON_DISEASED] += unseen
    within_columns[..., NON_DISEASED, NON_DISEASED] += unseen

    @cache
    def pairs(g: int, h: int) -> Array:
        # A numerical derivative leaves the matrix not quite symmetric.
        return table.layout.by_pair((within_columns[..., g, h] + within_columns[..., h, g]) / 2)

    def covariance(first: Gradient, second: Gradient) -> Array:
        total = np.zeros((table.tests, table.tests, cells.shape[-1]))
        for g, h in product((DISEASED, NON_DISEASED), repeat=2):
            total += product_sum(pairs(g, h), first[g], second[h])
        return total

    return Fit(cells, covariance)


def _em_step(cells: Array, verified: Array, unverified: Array) -> Array:
    """The E step shares out each column's unverified in the present proportions, and the M step counts again."""
    return np.asarray(verified + unverified * cells / np.maximum(cells.sum(axis=0), 1e-300))


def _em(verified: Array, unverified: Array) -> Array:
    """[group, column, replicate]: the fixed point of Dempster, Laird & Rubin's iteration (section 2.1)."""
    # Each step closes the share verified / total of the gap, so this bound on a step bounds the gap itself.
    small_step = _TOLERANCE * verified.sum(axis=0)
    # An empty verified cell stays empty at the maximum, and starting there saves creeping up on it.
    cells = _em_step((verified > 0).astype(float), verified, unverified)
    for _ in range(MOST_ITERATIONS):
        earlier = cells
        cells = _em_step(earlier, verified, unverified)
        if (np.abs(cells - earlier) <= small_step).all():
            return cells
    raise NotConverged


def _supplemented_em(cells: Array, verified: Array, unverified: Array) -> Array:
    """[column, replicate, group, group]: Meng & Rubin's covariance, (I - DM)^-1 V (section 2.2).

    V is the covariance had everyone been verified, and DM the Jacobian of the EM step. Columns do not interact, so
    each has a 2 x 2 matrix of its own.
    """
    identity = np.eye(2)
    step = _DERIVATIVE_STEP * np.maximum(cells.sum(axis=0), 1e-9)
    derivatives = []
    for unit in identity:
        move = unit[:, None, None] * step
        above = _em_step(cells + move, verified, unverified)
        below = _em_step(cells - move, verified, unverified)
        derivatives.append((above - below) / (2 * step))
    jacobian = np.moveaxis(np.stack(derivatives, axis=-1), 0, -2)
    complete = np.moveaxis(cells, 0, -1)[..., None] * identity
    return np.linalg.solve(identity - jacobian, complete)
