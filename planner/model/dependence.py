"""The six scales on which the dependence between two tests can be stated, within one disease group.

Throughout, a and b are the two tests' positive rates in the group, and `both` is the chance that both are
positive.
"""

import math
from collections.abc import Sequence
from itertools import combinations

SCALE_NAMES = {
    "correlation": "correlation",
    "fraction_of_max": "fraction of the maximum covariance",
    "odds_ratio": "odds ratio",
    "covariance": "covariance",
    "factor": "dependence factor",
    "discordance": "share of discordant results",
}


def bounds(a: float, b: float) -> tuple[float, float]:
    """The least and the greatest chance that both tests are positive."""
    return max(0.0, a + b - 1), min(a, b)


def to_joint(scale: str, value: float, a: float, b: float) -> float:
    """The chance that both are positive, for a value within `attainable`."""
    low, high = bounds(a, b)
    if scale == "odds_ratio":
        # The root of x (1 - a - b + x) = value (a - x) (b - x), in whichever form does not cancel.
        odds = min(value, 1e100)
        linear = 1 + (odds - 1) * (a + b)
        spread = odds**2 * (a - b) ** 2 + 2 * odds * (a * (1 - a) + b * (1 - b)) + (1 - a - b) ** 2
        root = math.sqrt(spread)
        both = 2 * odds * a * b / (linear + root) if linear > 0 else (linear - root) / (2 * (odds - 1))
    elif scale == "factor":
        both = a * b * value
    elif scale == "discordance":
        both = (a + b - value) / 2
    else:
        both = a * b + value * _unit(scale, a, b, positive=value >= 0)
    # Only rounding can take it outside, and an end must give a cell of exactly zero.
    slack = 1e-9 * (high - low)
    return low if both < low + slack else high if both > high - slack else both


def from_joint(scale: str, both: float, a: float, b: float) -> float:
    """The inverse of `to_joint`."""
    if scale == "odds_ratio":
        discordant = (a - both) * (b - both)
        return max(0.0, both * (both - (a + b - 1)) / discordant) if discordant > 0 else math.inf
    if scale == "factor":
        return both / (a * b)
    if scale == "discordance":
        return (a - both) + (b - both)
    return (both - a * b) / _unit(scale, a, b, positive=both >= a * b)


def _unit(scale: str, a: float, b: float, *, positive: bool) -> float:
    """The covariance that one unit of the scale stands for."""
    if scale == "correlation":
        return math.sqrt(a * (1 - a) * b * (1 - b))
    if scale == "fraction_of_max":
        return min(a * (1 - b), b * (1 - a)) if positive else min(a * b, (1 - a) * (1 - b))
    return 1.0


def attainable(scale: str, a: float, b: float) -> tuple[float, float]:
    """The closed range of values on this scale that two such tests can have."""
    if scale == "odds_ratio":
        return 0.0, math.inf
    if scale == "fraction_of_max":
        return -1.0, 1.0
    low, high = sorted(from_joint(scale, both, a, b) for both in bounds(a, b))
    return low, high


def independence(scale: str, rates: Sequence[float] = ()) -> float:
    """The value that means no dependence. For discordance it turns on the tests' `rates`, and is the pairs' mean."""
    if scale == "discordance":
        shares = [a + b - 2 * a * b for a, b in combinations(rates, 2)]
        return sum(shares) / len(shares)
    return 1.0 if scale in ("odds_ratio", "factor") else 0.0


def convert(value: float, source: str, target: str, a: float, b: float) -> float:
    """The same dependence on another scale."""
    return from_joint(target, to_joint(source, value, a, b), a, b)


def rounded(value: float, scale: str, rates: Sequence[float] = ()) -> float:
    """To six digits, towards independence, so that a value at its bound stays attainable."""
    value, none = min(round(value, 14), 1e9), independence(scale, rates)
    nearest = float(f"{value:.6g}")
    if abs(nearest - none) <= abs(value - none) + 1e-12:
        return nearest + 0.0
    unit = 10.0 ** (math.floor(math.log10(abs(value))) - 5)
    return float(f"{nearest + math.copysign(unit, none - value):.6g}")
