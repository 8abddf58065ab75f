"""The exact binomial test of one proportion, and Clopper and Pearson's interval."""

import numpy as np
from scipy.special import betainc, betaincinv, ndtri

from planner.inference.contrasts import never_zero
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.estimates import binomial_counts
from planner.sampling.table import Table

# The largest p value whose normal deviate is finite.
_LARGEST_P = 1 - 1e-16


def at_least(hits: Array, misses: Array, chance: float) -> Array:
    """P(X >= x) for x hits in n trials, which is the incomplete beta function I_p(x, n - x + 1).

    More hits than trials are given as misses below zero.
    """
    tail = betainc(np.maximum(hits, 1e-9), np.abs(misses) + 1, chance)
    tail = np.where(hits > 0, tail, 1.0)
    return np.where(misses < 0, 0.0, tail)


def _counts(table: Table, endpoint: str) -> tuple[Array, Array]:
    """The one test's hits and misses; NaN where there is no one to count."""
    counts = binomial_counts(table, endpoint)
    assert counts is not None
    hits, misses = (by_test[0] for by_test in counts)
    anyone = hits + misses > 0
    return np.where(anyone, hits, np.nan), np.where(anyone, misses, np.nan)


def _normal_deviate(p: Array) -> Array:
    return np.asarray(-ndtri(np.minimum(never_zero(p), _LARGEST_P)))


def family_scores(table: Table, procedure: Procedure) -> Array:
    """[endpoint, table]: the normal deviate that has the exact p value, positive where the test beats its target.

    A two-sided p value is twice the smaller tail, so that it agrees with the interval.
    """
    rows = []
    for endpoint in procedure.hypothesis.endpoints:
        hits, misses = _counts(table, endpoint)
        target = procedure.null_value(endpoint)
        above = _normal_deviate(at_least(hits, misses, target))
        below = _normal_deviate(at_least(misses, hits, 1 - target))
        if procedure.hypothesis.better(endpoint) > 0:
            better, worse = above, below
        else:
            better, worse = below, above
        z = better if procedure.hypothesis.sides == 1 else np.maximum(better, 0) - np.maximum(worse, 0)
        rows.append(np.where(np.isnan(hits), np.nan, z))
    return np.array(rows)


def interval(table: Table, endpoint: str, alpha: float) -> Array:
    """[lower and upper, table]: Clopper and Pearson's, two-sided at 1 - alpha. The counts need not be whole.

    The ends are the alpha/2 quantile of Beta(x, n - x + 1) and the 1 - alpha/2 quantile of Beta(x + 1, n - x).
    """
    hits, misses = _counts(table, endpoint)
    lower = np.where(hits == 0, 0.0, betaincinv(hits, misses + 1, alpha / 2))
    upper = np.where(misses == 0, 1.0, betaincinv(hits + 1, misses, 1 - alpha / 2))
    return np.array([lower, upper])
