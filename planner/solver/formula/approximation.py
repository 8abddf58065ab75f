"""The closed form: the planned analysis applied to the expected table.

Variances are taken under the alternative, and both ratio scales use the log ratio. The restricted score test also
needs each comparison's variance at the nearest table that obeys its null hypothesis.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.special import chdtri, chndtr, chndtrinc, ndtr, ndtri

from planner.common.errors import refuse
from planner.design.endpoints import ENDPOINTS
from planner.inference.choices import natural_scale
from planner.inference.contrasts import contrasts_of, quadratic_form
from planner.inference.hypothesis import Comparison
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import nearest_cells
from planner.inference.restricted.score import null_constraints
from planner.model.patterns import Array
from planner.sampling.estimates import estimate
from planner.sampling.table import Table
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
    # The same two variances of each contrast under its null hypothesis, for a test that uses them. Found on demand.
    under_null: Callable[[], tuple[Array, Array]] | None = None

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
        """NaN where the variance is zero, or there is nothing to test."""
        procedure, size = self.procedure, len(self.contrasts)
        if procedure.hypothesis.joint:
            capped = np.minimum(self.noncentrality(n), 1e4)
            return float(1 - chndtr(chdtri(size, procedure.nominal_alpha), size, capped))
        covariance = self.covariance(n)
        errors = np.sqrt(covariance.diagonal())
        if not (errors > 0).all() or not procedure.hypothesis.testable:
            return math.nan
        # Turn each contrast so that its alternative lies above zero.
        signs = np.array([ENDPOINTS[c.endpoint].better for c in procedure.hypothesis.family], dtype=float)
        scores = self.effects / errors
        if procedure.hypothesis.sides == 2:
            signs, scores = signs * np.where(scores < 0, -1, 1), np.abs(scores)
        critical, endless = np.full(size, critical_value(procedure)), np.full(size, np.inf)
        if self.under_null:
            per_subject, fixed = self.under_null()
            critical *= np.sqrt(per_subject / n + fixed) / errors
        if procedure.hypothesis.single_comparison:
            return float(ndtr(scores[0] - critical[0]))
        root = normal.factor(covariance * np.outer(signs / errors, signs / errors))
        if procedure.hypothesis.co_primary:
            return normal.box_probability(root, critical - scores, endless)
        below = -critical - scores if procedure.hypothesis.sides == 2 else -endless
        return 1 - normal.box_probability(root, below, critical - scores)

    def half_width(self, n: float) -> float:
        """Of the widest Wald interval."""
        return float(-ndtri(self.procedure.interval_alpha / 2) * np.sqrt(self.covariance(n).diagonal().max()))

    def size_for_power(self, power: float) -> float:
        """Unrounded; infinite where no size gives this power, and NaN where the variance is zero.

        For one comparison, Moskowitz & Pepe's equations 6 and 7, and Martín Andrés & Femia Marzo's appendix A;
        with both variances, Connor's formula is a special case.
        """
        procedure = self.procedure
        if math.isnan(self.power(1.0)):
            return math.nan
        if procedure.hypothesis.single_comparison and not (self.under_null and self.fixed.any()):
            ratio = math.sqrt(self.under_null()[0][0] / self.per_subject[0, 0]) if self.under_null else 1.0
            needed = max(critical_value(procedure) * ratio + ndtri(power), 1e-9)
            effect = abs(self.effects[0]) if procedure.hypothesis.sides == 2 else max(self.effects[0], 0.0)
            return self._size_for_variance((effect / needed) ** 2)
        if procedure.hypothesis.joint and not self.fixed.any():
            size, each = len(self.contrasts), self.noncentrality(1.0)
            return (
                float(chndtrinc(chdtri(size, procedure.nominal_alpha), size, 1 - power)) / each
                if each > 0
                else math.inf
            )
        from scipy.optimize import brentq

        def shortfall(log_n: float) -> float:
            return float(ndtri(np.clip(self.power(math.exp(log_n)), 1e-9, 1 - 1e-9)) - ndtri(power))

        if not shortfall(math.log(1e12)) > 0:
            return math.inf
        return 1.0 if shortfall(0.0) >= 0 else math.exp(brentq(shortfall, 0.0, math.log(1e12), xtol=1e-9))

    def size_for_half_width(self, half_width: float) -> float:
        return self._size_for_variance((half_width / ndtri(self.procedure.interval_alpha / 2)) ** 2)

    def _size_for_variance(self, variance: float) -> float:
        room = variance - self.fixed.diagonal()
        if not (self.per_subject.diagonal() > 0).all():
            return math.nan
        return float((self.per_subject.diagonal() / room).max()) if (room > 0).all() else math.inf


def critical_value(procedure: Procedure) -> float:
    """The z that one comparison must pass. Under "any" it is Bonferroni's, whichever adjustment is planned."""
    shared = procedure.hypothesis.rule == "any" and procedure.hypothesis.multiplicity != "none"
    return float(
        -ndtri(
            procedure.nominal_alpha / procedure.hypothesis.sides / (len(procedure.hypothesis.family) if shared else 1)
        )
    )


def approximate(setup: Setup, n: int | None = None) -> Approximation:
    """With `n`, subjects are shared out as in a study of exactly that size."""
    procedure, sampling = setup.procedure, setup.sampling
    if not procedure.method.inverts or procedure.hypothesis.joint or not procedure.hypothesis.testable:
        return of_table(sampling.expected(setup.population, n), procedure)
    if procedure.hypothesis.margin is None and not setup.design.for_precision:
        # The test is the same on every scale, so it has one size.
        procedure = procedure.with_method(scale=natural_scale(procedure.hypothesis.endpoints))
    table = sampling.expected(setup.population, n)

    @cache
    def under_null() -> tuple[Array, Array]:
        cells = [nearest_null(table, procedure, [comparison]) for comparison in procedure.hypothesis.family]
        nulls = [of_table(sampling.mean_table(null, n), procedure) for null in cells]
        own = np.array([(null.per_subject[i, i], null.fixed[i, i]) for i, null in enumerate(nulls)])
        return own[:, 0], own[:, 1]

    return replace(of_table(table, procedure), under_null=under_null)


def nearest_null(table: Table, procedure: Procedure, comparisons: Sequence[Comparison]) -> Array:
    """[group, column]: the restricted fit of an expected table, with its prevalence taken as known."""
    cells = nearest_cells(replace(table, survey=None), null_constraints(procedure, comparisons, table.layout))
    if np.isnan(cells).any():
        raise refuse(
            f"hypothesis.{'target' if procedure.hypothesis.single_test else 'statistic' if procedure.hypothesis.margin is None else 'margin'}",
            "No table that obeys the null hypothesis could be fitted to these assumptions. Use values further from 0 "
            'and 1, a narrower margin, or the adjusted Wald test (statistic = "adjusted").',
        )
    return cells


@np.errstate(all="ignore")
def of_table(table: Table, procedure: Procedure) -> Approximation:
    # One subject, and so many that only the fixed part of the variance is left.
    sizes = np.array([1.0, 1e40]) / table.counts.sum()
    contrasts = contrasts_of(
        estimate(table.with_counts(table.counts * sizes), procedure.hypothesis.measures), procedure, joint=True
    )
    assert contrasts.covariance is not None
    total, fixed = contrasts.covariance[..., 0], contrasts.covariance[..., 1]
    fixed = np.where(np.abs(fixed) > 1e-25, fixed, 0.0)
    varies = contrasts.variance[:, 0] > 0
    return Approximation(procedure, contrasts.estimate[:, 0], (total - fixed) * np.outer(varies, varies), fixed)


def formula_power(setup: Setup, n: int) -> float:
    return approximate(setup, n).power(n)
