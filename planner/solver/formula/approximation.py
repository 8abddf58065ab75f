"""The closed form: the planned analysis applied to the expected table.

Variances are taken under the alternative, whatever the statistic, and both ratio scales use the log ratio.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, chndtr, chndtrinc, ndtr, ndtri

from planner.design.endpoints import ENDPOINTS
from planner.inference.contrasts import contrasts_of, quadratic_form
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.estimates import estimate
from planner.solver.formula import normal
from planner.solver.setup import Setup

NO_EFFECT = 1e-10


@dataclass(frozen=True)
class Approximation:
    """The contrasts of n subjects as normal, with covariance `per_subject` / n + `fixed`."""

    procedure: Procedure
    contrasts: Array
    per_subject: Array
    # What no number of subjects removes: the noise in a prevalence that was estimated elsewhere.
    fixed: Array

    @property
    def effects(self) -> Array:
        """Each contrast beyond its null value, positive where the first test is better."""
        return self.procedure.beyond_margin(self.contrasts[:, None])[:, 0]

    def covariance(self, n: float) -> Array:
        return self.per_subject / n + self.fixed

    @np.errstate(all="ignore")
    def noncentrality(self, n: float) -> float:
        return float(quadratic_form(self.contrasts[:, None], self.covariance(n)[..., None])[0])

    @np.errstate(all="ignore")
    def power(self, n: float) -> float:
        """NaN where the variance is zero."""
        procedure, size = self.procedure, len(self.contrasts)
        if procedure.joint:
            capped = np.minimum(self.noncentrality(n), 1e4)
            return float(1 - chndtr(chdtri(size, procedure.alpha), size, capped))
        covariance = self.covariance(n)
        errors = np.sqrt(covariance.diagonal())
        if not (errors > 0).all():
            return math.nan
        # Turn each contrast so that its alternative lies above zero.
        signs = np.array([ENDPOINTS[c.endpoint].better for c in procedure.family], dtype=float)
        scores = self.effects / errors
        if procedure.sides == 2:
            signs, scores = signs * np.where(scores < 0, -1, 1), np.abs(scores)
        critical, endless = critical_value(procedure), np.full(size, np.inf)
        if procedure.single:
            return float(ndtr(scores[0] - critical))
        root = normal.factor(covariance * np.outer(signs / errors, signs / errors))
        if procedure.co_primary:
            return normal.box_probability(root, critical - scores, endless)
        below = -critical - scores if procedure.sides == 2 else -endless
        return 1 - normal.box_probability(root, below, critical - scores)

    def half_width(self, n: float) -> float:
        """Of the widest interval."""
        return float(-ndtri(self.procedure.alpha / 2) * np.sqrt(self.covariance(n).diagonal().max()))

    def size_for_power(self, power: float) -> float:
        """Unrounded; infinite where no size gives this power, and NaN where the variance is zero.

        For one comparison, Moskowitz & Pepe's equations 6 and 7, and Martín Andrés & Femia Marzo's appendix A.
        """
        procedure = self.procedure
        if math.isnan(self.power(1.0)):
            return math.nan
        if procedure.single:
            effect = abs(self.effects[0]) if procedure.sides == 2 else max(self.effects[0], 0.0)
            return self._size_for_variance((effect / (critical_value(procedure) + ndtri(power))) ** 2)
        if procedure.joint and not self.fixed.any():
            size, each = len(self.contrasts), self.noncentrality(1.0)
            return float(chndtrinc(chdtri(size, procedure.alpha), size, 1 - power)) / each if each > 0 else math.inf
        from scipy.optimize import brentq

        def shortfall(log_n: float) -> float:
            return float(ndtri(np.clip(self.power(math.exp(log_n)), 1e-9, 1 - 1e-9)) - ndtri(power))

        if not shortfall(math.log(1e12)) > 0:
            return math.inf
        return 1.0 if shortfall(0.0) >= 0 else math.exp(brentq(shortfall, 0.0, math.log(1e12), xtol=1e-9))

    def size_for_half_width(self, half_width: float) -> float:
        return self._size_for_variance((half_width / ndtri(self.procedure.alpha / 2)) ** 2)

    def _size_for_variance(self, variance: float) -> float:
        room = variance - self.fixed.diagonal()
        if not (self.per_subject.diagonal() > 0).all():
            return math.nan
        return float((self.per_subject.diagonal() / room).max()) if (room > 0).all() else math.inf


def critical_value(procedure: Procedure) -> float:
    """The z that one comparison must pass. Under "any" it is Bonferroni's, whichever adjustment is planned."""
    shared = procedure.rule == "any" and procedure.multiplicity != "none"
    return float(-ndtri(procedure.alpha / procedure.sides / (len(procedure.family) if shared else 1)))


@np.errstate(all="ignore")
def approximate(setup: Setup, n: int | None = None) -> Approximation:
    """With `n`, subjects are shared out as in a study of exactly that size."""
    procedure, table = setup.procedure, setup.sampling.expected(setup.population, n)
    # One subject, and so many that only the fixed part of the variance is left.
    sizes = np.array([1.0, 1e40]) / (n or 1)
    estimates = estimate(table.with_counts(table.counts * sizes), procedure.endpoints)
    contrasts = contrasts_of(estimates, procedure, joint=True)
    assert contrasts.covariance is not None
    total, fixed = contrasts.covariance[..., 0], contrasts.covariance[..., 1]
    fixed = np.where(np.abs(fixed) > 1e-25, fixed, 0.0)
    varies = contrasts.variance[:, 0] > 0
    return Approximation(procedure, contrasts.estimate[:, 0], (total - fixed) * np.outer(varies, varies), fixed)


def formula_power(setup: Setup, n: int) -> float:
    return approximate(setup, n).power(n)
