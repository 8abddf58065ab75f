"""The probability that correlated normal variables all fall within bounds.

Genz's separation of variables (J Comput Graph Stat 1992;1:141-149) on a fixed lattice, so that the answer is smooth in
the bounds and the same every time. Unlike SciPy's, it is cheap to import and to call in a search. All pairs of tests
give a singular matrix, which it handles by joining the bounds that bear on the same variable.

`covariance_of_events` is for two variables, and works on whole arrays.
"""

from functools import cache
from itertools import count

import numpy as np
from scipy.special import ndtr, ndtri

from planner.model.patterns import Array

# A conditional variance, and an entry of the Cholesky factor, below which they are rounding error.
_NO_VARIANCE = 1e-9
_NO_LOADING = 1e-6


def _primes(how_many: int) -> list[int]:
    primes: list[int] = []
    candidates = count(2)
    while len(primes) < how_many:
        candidate = next(candidates)
        if all(candidate % prime for prime in primes):
            primes.append(candidate)
    return primes


@cache
def _lattice(dimensions: int) -> Array:
    """[dimension, point]: midpoints, and then Richtmyer's sequences, folded so that the integrand is periodic."""
    points = 1024 if dimensions <= 1 else 4096
    index = np.arange(points) + 0.5
    richtmyer = [index * np.sqrt(prime) % 1 for prime in _primes(dimensions - 1)]
    return np.array([index / points, *(np.abs(2 * row - 1) for row in richtmyer)])


def factor(correlation: Array) -> Array:
    """A pivoted Cholesky factor, with one column for each dimension that the matrix really has."""
    residual = correlation.copy()
    columns: list[Array] = []
    while residual.diagonal().max() > _NO_VARIANCE:
        # Rounded, so that noise does not choose among equal variances.
        pivot = int(residual.diagonal().round(9).argmax())
        column = residual[:, pivot] / np.sqrt(residual[pivot, pivot])
        residual -= np.outer(column, column)
        columns.append(column)
    return np.array(columns).T


def box_probability(cholesky: Array, low: Array, high: Array) -> float:
    """P(low < Z < high), where Z = `cholesky` Y and Y is independent standard normal.

    Each Y in turn is drawn from the interval that the earlier ones leave it. The answer is the mean, over the lattice,
    of the product of those intervals' probabilities.
    """
    rank = cholesky.shape[1]
    # Each bound on Z is a bound on the last Y that enters it.
    last_column = np.where(np.abs(cholesky) > _NO_LOADING, np.arange(rank), 0).max(axis=1)
    lattice = _lattice(rank - 1)
    probability = np.ones(lattice.shape[1])
    y = np.zeros((rank, lattice.shape[1]))
    for column in range(rank):
        rows = np.flatnonzero(last_column == column)
        shift = np.einsum("rc,cp->rp", cholesky[rows, :column], y[:column])
        # A negative entry swaps the two ends.
        ends = [(bound[rows, None] - shift) / cholesky[rows, column, None] for bound in (low, high)]
        below_lower = ndtr(np.minimum(*ends).max(axis=0))
        below_upper = ndtr(np.maximum(*ends).min(axis=0))
        between = np.maximum(below_upper - below_lower, 0.0)
        probability *= between
        if column < rank - 1:
            y[column] = ndtri(np.clip(below_lower + lattice[column] * between, 1e-16, 1 - 1e-16))
    return float(probability.mean())


def covariance_of_events(h: Array | float, k: Array | float, correlation: Array | float) -> Array:
    """P(X < h, Y < k) - P(X < h) P(Y < k), for standard normals with this correlation. The arguments broadcast.

    It is the integral of their joint density at (h, k) over the correlation, taken from 0 as the sine of an angle.
    """
    nodes, weights = _gauss_legendre()
    h, k, last_angle = (np.asarray(x)[..., None] for x in (h, k, np.arcsin(np.clip(correlation, -1, 1))))
    angles = last_angle * (nodes + 1) / 2
    density = np.exp(-(h**2 - 2 * h * k * np.sin(angles) + k**2) / (2 * np.cos(angles) ** 2)) / (2 * np.pi)
    return np.asarray((last_angle / 2 * density) @ weights)


@cache
def _gauss_legendre() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(48)
