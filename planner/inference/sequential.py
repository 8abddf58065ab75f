"""Boundaries for interim looks, by the spending functions of Lan and DeMets (Biometrika 1983;70:659-663).

At information t the statistic Z has mean drift * sqrt(t), and Z sqrt(t) has independent increments. So its density
among the studies still running follows from look to look by one integral, as in Armitage, McPherson and Rowe
(J R Stat Soc A 1969;132:235-244). Nothing here knows what the statistic is of.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from planner.design.schema import POCOCK
from planner.model.patterns import Array

# A density is followed this many standard deviations from its mean, or as far as a boundary.
_TAIL = 8.5
# Beyond this z a normal tail underflows.
_FURTHEST = 37.0
# Gauss-Legendre nodes for each standard deviation of the shorter step on either side of a look.
_NODES_PER_DEVIATION = 4


@dataclass(frozen=True)
class Boundaries:
    information: tuple[float, ...]
    # z at every look, the last included. With two sides the lower boundary is its mirror image.
    efficacy: tuple[float, ...]
    # z at every look but the last, where the two boundaries meet. None if the study never stops for futility.
    futility: tuple[float, ...] | None
    # The mean of z at full information that gives the power.
    drift: float
    # The largest size over that of a study with one look.
    inflation: float


def spent(level: float, information: float, spending: str) -> float:
    """How much of a one-sided level has been spent by this share of the information."""
    if information >= 1:
        return level
    if spending == POCOCK:
        return level * math.log(1 + (math.e - 1) * information)
    return float(2 * ndtr(ndtri(level / 2) / math.sqrt(information)))


@dataclass(frozen=True)
class _Running:
    """The studies that have passed every look so far: the values of their z, and the chance of each."""

    drift: float
    information: float = 0.0
    z: Array | float = 0.0
    chance: Array | float = 1.0

    def _standardised(self, z: Array | float, information: float) -> Array:
        """The step that takes each of them to `z` at this information, in its standard deviations."""
        step = information - self.information
        moved = z * math.sqrt(information) - self.z * math.sqrt(self.information)
        return np.asarray((moved - self.drift * step) / math.sqrt(step))

    def above(self, bound: float, information: float) -> float:
        """The chance of reaching the next look, and being above `bound` there."""
        return float(np.sum(self.chance * ndtr(-self._standardised(bound, information))))

    def below(self, bound: float, information: float) -> float:
        return float(np.sum(self.chance * ndtr(self._standardised(bound, information))))

    def between(self, lower: float, upper: float, information: float, following: float) -> "_Running":
        """Those that go on from the next look to the `following` one."""
        lower = min(upper, max(lower, min(self.drift * math.sqrt(information), upper) - _TAIL))
        step = information - self.information
        deviation = math.sqrt(min(step, following - information) / information)
        nodes, weights = _gauss_legendre(32 * math.ceil(_NODES_PER_DEVIATION * (upper - lower) / deviation / 32 + 0.5))
        z = lower + (upper - lower) * (nodes + 1) / 2
        kernel = np.exp(-(self._standardised(z[:, None], information) ** 2) / 2) / math.sqrt(2 * math.pi)
        density = (kernel * self.chance).sum(axis=1) * math.sqrt(information / step)
        return _Running(self.drift, information, z, density * weights * (upper - lower) / 2)


@cache
def _gauss_legendre(nodes: int) -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(nodes)


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function is zero, or else the nearer end."""
    from scipy.optimize import brentq

    if rising(low) >= 0:
        return low
    if rising(high) <= 0:
        return high
    return float(brentq(rising, low, high, xtol=1e-10))


def _z_above(tail: float) -> float:
    return min(_FURTHEST, float(-ndtri(tail)))


def efficacy_bounds(
    information: Sequence[float], alpha: float, sides: int, spending: str, *, ends: bool = True
) -> tuple[float, ...]:
    """Each makes the chance of a first crossing there, under the null, equal to the level that is newly spent.

    Each side spends alpha / sides. If the study `ends` at the last of these looks, that one spends all that is left.
    """
    level = alpha / sides
    cumulative = [spent(level, share, spending) for share in information]
    if ends:
        cumulative[-1] = level
    running, bounds = _Running(drift=0.0), []
    for look, share in enumerate(information):
        newly = cumulative[look] - (cumulative[look - 1] if look else 0.0)
        bounds.append(_efficacy_bound(running, share, newly, cumulative[look]))
        if look + 1 < len(information):
            lower = -bounds[-1] if sides == 2 else -math.inf
            running = running.between(lower, bounds[-1], share, information[look + 1])
    return tuple(bounds)


def _efficacy_bound(running: _Running, information: float, newly: float, so_far: float) -> float:
    """A first crossing is no likelier than a crossing, and falls short of one by no more than was spent before."""
    return _root(lambda z: newly - running.above(z, information), _z_above(min(2 * so_far, 0.999)), _z_above(newly))


def futility_bounds(
    information: Sequence[float], efficacy: Sequence[float], drift: float, beta: float, spending: str
) -> tuple[float, ...]:
    """At each of these looks, the same for beta under the alternative. None is above its efficacy bound."""
    running, bounds, before = _Running(drift), [], 0.0
    for look, share in enumerate(information):
        so_far = spent(beta, share, spending)
        bounds.append(_futility_bound(running, share, so_far - before, efficacy[look]))
        if look + 1 < len(information):
            running, before = running.between(bounds[-1], efficacy[look], share, information[look + 1]), so_far
    return tuple(bounds)


def _futility_bound(running: _Running, information: float, newly: float, efficacy: float) -> float:
    return _root(lambda z: running.below(z, information) - newly, -_FURTHEST, efficacy)


def crossing_chances(
    information: Sequence[float], lower: Sequence[float], upper: Sequence[float], drift: float
) -> tuple[list[float], list[float]]:
    """At each look, the chance of stopping there below `lower`, and above `upper`."""
    running, below, above = _Running(drift), [], []
    for look, share in enumerate(information):
        below.append(running.below(lower[look], share))
        above.append(running.above(upper[look], share))
        if look + 1 < len(information):
            running = running.between(lower[look], upper[look], share, information[look + 1])
    return below, above


@lru_cache(maxsize=64)
def boundaries(
    information: tuple[float, ...], alpha: float, sides: int, power: float, spending: str, *, futility: bool = False
) -> Boundaries:
    """For looks at these shares of the information, the last of which is 1.

    Futility does not bind: the efficacy bounds ignore it, and the drift gives the power if it is obeyed. With z_alpha
    and z_beta those of one look, inflation = (drift / (z_alpha + z_beta))^2.
    """
    efficacy = efficacy_bounds(information, alpha, sides, spending)

    def lower_bounds(drift: float) -> tuple[float, ...]:
        if futility:
            return futility_bounds(information, efficacy, drift, 1 - power, spending)
        return tuple(-bound if sides == 2 else -math.inf for bound in efficacy)

    def excess_power(drift: float) -> float:
        _, above = crossing_chances(information, lower_bounds(drift), efficacy, drift)
        return sum(above) - power

    one_look = _z_above(alpha / sides) + float(ndtri(power))
    drift = _root(excess_power, one_look, one_look + 3)
    return Boundaries(
        information, efficacy, lower_bounds(drift)[:-1] if futility else None, drift, (drift / one_look) ** 2
    )
