"""The six scales on which the dependence between two tests can be stated, within one disease group.

Throughout, a and b are the two tests' positive rates in the group, and `both` is the chance that both are
positive.

covariance        both - a b, as in Vacek (Biometrics 1985;41:959-968)
correlation       covariance / sqrt(a (1 - a) b (1 - b))
fraction_of_max   covariance / the largest of the same sign that a and b allow
odds_ratio        both (1 - a - b + both) / ((a - both) (b - both))
factor            both / (a b)
discordance       a + b - 2 both

A design's "discordant_rate" is the discordance times the group's share of everyone, and is kept as a discordance.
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
    "discordant_rate": "discordant share of all subjects",
}
# In place of an infinite odds ratio, which a design cannot hold.
LARGEST = 1e9


def bounds(a: float, b: float) -> tuple[float, float]:
    """Fréchet's bounds: the least and the greatest chance that both tests are positive."""
    return max(0.0, a + b - 1), min(a, b)


def _one_is_certain(a: float, b: float) -> bool:
    """A result that never varies is independent of any other, so only one table is possible."""
    return a in (0, 1) or b in (0, 1)


def to_joint(scale: str, value: float, a: float, b: float) -> float:
    """The chance that both are positive, for a value within `attainable`."""
    low, high = bounds(a, b)
    if _one_is_certain(a, b):
        return high
    if scale == "odds_ratio":
        both = _joint_from_odds_ratio(value, a, b)
    elif scale == "factor":
        both = a * b * value
    elif scale == "discordance":
        both = (a + b - value) / 2
    else:
        both = a * b + value * _unit(scale, a, b, positive=value >= 0)
    # Only rounding can take it outside, and an end must give a cell of exactly zero.
    slack = 1e-9 * (high - low)
    if both < low + slack:
        return low
    if both > high - slack:
        return high
    return both


def _joint_from_odds_ratio(odds_ratio: float, a: float, b: float) -> float:
    """The root of x (1 - a - b + x) = psi (a - x) (b - x): Plackett (J Am Stat Assoc 1965;60:516-522).

    x = (s - sqrt(s^2 - 4 psi (psi - 1) a b)) / (2 (psi - 1)), where s = 1 + (psi - 1) (a + b)

    The discriminant and the root are rearranged so that nothing cancels.
    """
    psi = min(odds_ratio, 1e100)
    s = 1 + (psi - 1) * (a + b)
    discriminant = psi**2 * (a - b) ** 2 + 2 * psi * (a * (1 - a) + b * (1 - b)) + (1 - a - b) ** 2
    if s > 0:
        return 2 * psi * a * b / (s + math.sqrt(discriminant))
    return (s - math.sqrt(discriminant)) / (2 * (psi - 1))


def from_joint(scale: str, both: float, a: float, b: float) -> float:
    """The inverse of `to_joint`."""
    if _one_is_certain(a, b) and scale != "discordance":
        return independence(scale)
    if scale == "odds_ratio":
        neither = both - (a + b - 1)
        only_a, only_b = a - both, b - both
        if only_a * only_b <= 0:
            return math.inf
        return max(0.0, both * neither / (only_a * only_b))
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
    if scale == "fraction_of_max" or (scale == "correlation" and _one_is_certain(a, b)):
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
    value = min(round(value, 14), LARGEST)
    independent = independence(scale, rates)
    nearest = float(f"{value:.6g}")
    if abs(nearest - independent) <= abs(value - independent) + 1e-12:
        # Adding zero turns -0.0 into 0.0.
        return nearest + 0.0
    last_digit = 10.0 ** (math.floor(math.log10(abs(value))) - 5)
    return float(f"{nearest + math.copysign(last_digit, independent - value):.6g}")
