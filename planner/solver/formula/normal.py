"""The probability that correlated normal variables all fall within bounds.

Genz's separation of variables on a fixed lattice, so that the answer is smooth in the bounds and the same every
time. Unlike SciPy's, it is cheap to import and to call in a search. All pairs of tests give a singular matrix,
which it handles by joining the bounds that bear on the same variable.
"""

from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

from planner.model.patterns import Array

_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53)


@cache
def _lattice(dimensions: int) -> Array:
    points = 1024 if dimensions <= 1 else 4096
    index = np.arange(points) + 0.5
    rows = [index / points] + [np.abs(2 * (index * np.sqrt(p) % 1) - 1) for p in _PRIMES[: max(0, dimensions - 1)]]
    return np.array(rows)


def factor(correlation: Array) -> Array:
    """A pivoted Cholesky factor, with one column for each dimension that the matrix really has."""
    rest = correlation.copy()
    columns: list[Array] = []
    while len(columns) < len(_PRIMES) and rest.diagonal().max() > 1e-9:
        pivot = int(rest.diagonal().round(9).argmax())
        columns.append(rest[:, pivot] / np.sqrt(rest[pivot, pivot]))
        rest -= np.outer(columns[-1], columns[-1])
    return np.array(columns).T


def box_probability(root: Array, low: Array, high: Array) -> float:
    """P(low < Z < high), where `root` is the `factor` of Z's correlation."""
    rank = root.shape[1]
    last = rank - 1 - (np.abs(root[:, ::-1]) > 1e-6).argmax(axis=1)
    points = _lattice(rank - 1)
    weight, drawn = np.ones(points.shape[1]), np.zeros((rank, points.shape[1]))
    for column in range(rank):
        rows = np.flatnonzero(last == column)
        shift = np.einsum("rc,cp->rp", root[rows, :column], drawn[:column])
        ends = [(bound[rows, None] - shift) / root[rows, column, None] for bound in (low, high)]
        start = ndtr(np.minimum(*ends).max(axis=0))
        width = np.maximum(ndtr(np.maximum(*ends).min(axis=0)) - start, 0.0)
        weight *= width
        if column < rank - 1:
            drawn[column] = ndtri(np.clip(start + points[column] * width, 1e-16, 1 - 1e-16))
    return float(weight.mean())
