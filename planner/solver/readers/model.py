"""How readers differ, and how their reads go together.

Each read is a normal latent score. Within a disease group its correlation is

    a       for one reader's two tests
    b       for two readers of one test
    a x b   where both differ

A reader's own AUC, sensitivity or specificity is Phi(mu + tau w), for a standard normal w of that reader's. Over
readers its mean is Phi(z) with z = mu / sqrt(1 + tau^2), and its variance is Phi2(z, z; rho) - Phi(z)^2. Here
rho = tau^2 / (1 + tau^2) is the readers' share of the latent variance.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from planner.design.schema import Design
from planner.model.group import Group
from planner.model.patterns import Array
from planner.solver.formula.normal import covariance_of_events
from planner.solver.scores.kind import score_correlations

# Beyond this share of the variance, nearly every reader would be always right or always wrong.
_MOST_RHO = 0.9
# So many SDs stand for a share of exactly 0 or 1.
_CERTAIN = 8.0


def probit(shares: Array | float) -> Array:
    return np.asarray(np.clip(ndtri(shares), -_CERTAIN, _CERTAIN))


@lru_cache(maxsize=512)
def _correlation_for(z1: float, z2: float, covariance: float, lowest: float, highest: float) -> float:
    """At which two normals' events have this covariance; or the end of the range that comes nearest."""
    from scipy.optimize import brentq

    def excess(correlation: float) -> float:
        return float(covariance_of_events(z1, z2, correlation)) - covariance

    if excess(lowest) >= 0:
        return lowest
    if excess(highest) <= 0:
        return highest
    return float(brentq(excess, lowest, highest, xtol=1e-12))


def tetrachoric(group: Group) -> float:
    """The correlation of two latent scores that gives the group's 2 x 2 table. One test has none."""
    if len(group.rates) == 1 or not group.stated or not all(0 < rate < 1 for rate in group.rates):
        return 0.0
    first, second = group.rates
    both_positive, *_ = group.cells
    return _correlation_for(float(probit(first)), float(probit(second)), both_positive - first * second, -1.0, 1.0)


def most_spread(mean: float) -> float:
    return math.sqrt(covariance_of_events(probit(mean), probit(mean), _MOST_RHO))


@dataclass(frozen=True)
class Skill:
    """One measure of each test, over readers: [test]."""

    z: Array
    rho: Array

    @classmethod
    def of(cls, means: list[float], spread: float) -> "Skill":
        """A mean that has been moved too near 1 for this spread, as in a search, has the most that it can."""
        z = probit(np.array(means))
        return cls(z, np.array([_correlation_for(each, each, spread**2, 0.0, _MOST_RHO) for each in z.tolist()]))

    def own_probits(self, w: Array) -> Array:
        """mu + tau w, for [test, reader, study]."""
        z, rho = self.z[:, None, None], self.rho[:, None, None]
        return np.asarray((z + np.sqrt(rho) * w) / np.sqrt(1 - rho))


@dataclass(frozen=True)
class Panel:
    """The readers, as the design states them."""

    count: int
    tests: int
    correlation: float
    spread: float
    consistency: float
    # For scores: a, among the diseased and among the others. Binary tests take theirs from their tables.
    of_scores: tuple[float, float] | None

    @classmethod
    def of(cls, design: Design) -> "Panel":
        readers = design.readers
        assert readers is not None
        return cls(
            count=readers.count,
            tests=len(design.tests),
            correlation=readers.correlation,
            spread=0.0 if readers.succeed else readers.spread or 0.0,
            consistency=readers.consistency,
            of_scores=score_correlations(design) if design.has_scores else None,
        )

    def between_tests(self, groups: tuple[Group, Group]) -> tuple[float, float]:
        """a, among the diseased and among the others."""
        diseased, others = groups
        return self.of_scores or (tetrachoric(diseased), tetrachoric(others))
