"""Partial verification by the EM algorithm, with the covariance from the supplemented EM algorithm.

Roldán-Nofuentes, section 2. The parameters here are the expected counts of the complete table rather than the
predictive values, so it serves any number of tests. Both reach the same maximum-likelihood estimates.
"""

from functools import cache
from itertools import product

import numpy as np

from planner.model.patterns import UNVERIFIED, Array
from planner.sampling.estimates import Fit, Gradient, product_sum
from planner.sampling.table import Table

MOST_ITERATIONS = 30_000


class NotConverged(ArithmeticError):
    """An iterative fit reached its limit of steps."""


def em_fit(table: Table) -> Fit:
    verified = table.counts[:UNVERIFIED]
    seen = verified.sum(axis=0)
    unverified = np.where(seen > 0, table.counts[UNVERIFIED], 0.0)

    def step(cells: Array) -> Array:
        """Share each pattern's unverified subjects out in the present proportions, and count again."""
        return np.asarray(verified + unverified * cells / np.maximum(cells.sum(axis=0), 1e-300))

    # An empty verified cell stays empty at the maximum, and starting there saves creeping up on it.
    cells = step((verified > 0).astype(float))
    for _ in range(MOST_ITERATIONS):
        cells, earlier = step(cells), cells
        # Each step closes the share seen / total of the gap, so this bounds the gap itself.
        if (np.abs(cells - earlier) <= 1e-11 * seen).all():
            break
    else:
        raise NotConverged
    # Patterns do not interact, so the map's rate of change is a 2 x 2 matrix for each.
    nudge = 1e-5 * np.maximum(cells.sum(axis=0), 1e-9)
    moves = [np.reshape(unit, (2, 1, 1)) * nudge for unit in np.eye(2)]
    rates = np.stack([(step(cells + move) - step(cells - move)) / (2 * nudge) for move in moves], axis=-1)
    complete = np.moveaxis(cells, 0, -1)[..., None] * np.eye(2)
    spread = np.linalg.solve(np.eye(2) - np.moveaxis(rates, 0, -2), complete)
    pairs = cache(lambda g, h: table.layout.by_pair((spread[..., g, h] + spread[..., h, g]) / 2))

    def covariance(first: Gradient, second: Gradient) -> Array:
        parts = (product_sum(pairs(g, h), first[g], second[h]) for g, h in product((0, 1), repeat=2))
        return np.asarray(sum(parts, np.zeros(pairs(0, 0).shape[2:])))

    # As in the closed form, a column with no one verified counts as free of disease.
    unseen = table.counts[UNVERIFIED] - unverified
    cells[1] += unseen
    spread[..., 1, 1] += unseen
    return Fit(cells, covariance)
