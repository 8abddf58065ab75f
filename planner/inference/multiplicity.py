"""Adjusted p values for a family of m comparisons, where p(1) <= ... <= p(m).

Bonferroni          m p(i)
Holm, step down     the largest of (m - j + 1) p(j) for j <= i
Hochberg, step up   the smallest of (m - j + 1) p(j) for j >= i
"""

import numpy as np

from planner.model.patterns import Array


def adjust(p: Array, method: str) -> Array:
    """[comparison, replicate]. A comparison that could not be made stays NaN, and still counts in the family."""
    m = len(p)
    if method == "none" or m == 1:
        return p
    if method == "bonferroni":
        return np.asarray(np.minimum(1.0, m * p))
    known = np.nan_to_num(p, nan=1.0)
    order = np.argsort(known, axis=0)
    scaled = np.take_along_axis(known, order, axis=0) * np.arange(m, 0, -1)[:, None]
    stepped = _holm(scaled) if method == "holm" else _hochberg(scaled)
    adjusted = np.empty_like(stepped)
    np.put_along_axis(adjusted, order, np.minimum(1.0, stepped), axis=0)
    return np.where(np.isnan(p), np.nan, adjusted)


def _holm(scaled: Array) -> Array:
    return np.maximum.accumulate(scaled, axis=0)


def _hochberg(scaled: Array) -> Array:
    return np.minimum.accumulate(scaled[::-1], axis=0)[::-1]
