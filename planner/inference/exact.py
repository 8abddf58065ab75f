"""The exact binomial test of one proportion, and Clopper and Pearson's interval."""

import numpy as np
from scipy.special import betainc, betaincinv, ndtri

from planner.design.endpoints import ENDPOINTS
from planner.inference.contrasts import never_zero
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.estimates import binomial_counts
from planner.sampling.table import Table


def at_least(hits: Array, misses: Array, chance: float) -> Array:
    """The chance of so many hits or more, in that many trials."""
    return np.where(
        misses < 0, 0.0, np.where(hits > 0, betainc(np.maximum(hits, 1e-9), np.abs(misses) + 1, chance), 1.0)
    )


def _counts(table: Table, endpoint: str) -> tuple[Array, Array]:
    """NaN where there is no one to count."""
    found = binomial_counts(table, endpoint)
    assert found is not None
    known = np.where(found[0][0] + found[1][0] > 0, 0.0, np.nan)
    return found[0][0] + known, found[1][0] + known


def family_scores(table: Table, procedure: Procedure) -> Array:
    """[endpoint, table]: the normal deviate that has the exact p value, positive where the test beats its target.

    A two-sided p value is twice the smaller tail, so that it agrees with the interval.
    """
    rows = []
    for endpoint in procedure.hypothesis.endpoints:
        (hits, misses), null = _counts(table, endpoint), procedure.null_value(endpoint)
        tails = at_least(hits, misses, null), at_least(misses, hits, 1 - null)
        better, worse = (-ndtri(np.minimum(never_zero(p), 1 - 1e-16)) for p in tails[:: ENDPOINTS[endpoint].better])
        rows.append(
            0 * hits + (better if procedure.hypothesis.sides == 1 else np.maximum(better, 0) - np.maximum(worse, 0))
        )
    return np.array(rows)


def interval(table: Table, endpoint: str, alpha: float) -> Array:
    """[lower and upper, table], two-sided at 1 - alpha. The counts need not be whole."""
    hits, misses = _counts(table, endpoint)
    low = np.where(hits == 0, 0.0, betaincinv(hits, misses + 1, alpha / 2))
    return np.array([low, np.where(misses == 0, 1.0, betaincinv(hits + 1, misses, 1 - alpha / 2))])
