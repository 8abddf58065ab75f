"""The closed form: the planned analysis applied to the expected table, which gives the terms of power.py's formulas.

Variances are taken under the alternative, and both ratio scales use the log ratio. The restricted score test also
needs each comparison's variance at the nearest table that obeys its null hypothesis.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from planner.common.errors import refuse
from planner.design.endpoints import ENDPOINTS
from planner.inference.boundaries import critical_value
from planner.inference.choices import natural_scale
from planner.inference.contrasts import Contrasts, contrasts_of, quadratic_form
from planner.inference.hypothesis import Comparison, Hypothesis
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import nearest_cells
from planner.inference.restricted.score import null_constraints
from planner.model.patterns import Array
from planner.sampling.estimates import estimate
from planner.sampling.table import Table
from planner.solver.formula import power as formulas
from planner.solver.setup import Setup

# An effect this small is rounding error.
NO_EFFECT = 1e-10
# The size at which a search for one gives up.
LARGEST_SIZE = 1e12
# Two studies tell the two parts of the variance apart: of one subject, and so large that it has no sampling variance.
_STUDY_SIZES = (1.0, 1e40)
_ONE_SUBJECT, _INFINITE_STUDY = range(2)
# What is left in the larger counts as none below this.
_NO_VARIANCE = 1e-25


class NullVariances(NamedTuple):
    """[comparison]: each contrast's variance under its own null hypothesis is `per_subject` / n + `fixed`."""

    per_subject: Array
    fixed: Array


@dataclass(frozen=True)
class Approximation:
    """The contrasts of n subjects as normal, with covariance `per_subject` / n + `fixed`."""

    procedure: Procedure
    contrasts: Array
    per_subject: Array
    # What no number of subjects removes: the variance that comes from a survey's estimate of the prevalence.
    fixed: Array
    # For a test that uses the variances under the null. A function, since they take a fit and are not always needed.
    under_null: Callable[[], NullVariances] | None = None

    @property
    def effects(self) -> Array:
        """Each contrast beyond its null value, positive where the first test is better."""
        return self.procedure.beyond_margin(self.contrasts[:, None])[:, 0]

    def covariance(self, n: float) -> Array:
        return self.per_subject / n + self.fixed

    @np.errstate(all="ignore")
    def noncentrality(self, n: float) -> float:
        """d' S^-1 d, for the contrasts d and their covariance S."""
        return float(quadratic_form(self.contrasts[:, None], self.covariance(n)[..., None])[0])

    @np.errstate(all="ignore")
    def power(self, n: float) -> float:
        """NaN where the variance is zero, or there is nothing to test."""
        hypothesis = self.procedure.hypothesis
        if hypothesis.joint:
            return formulas.power_of_global(self.noncentrality(n), len(self.contrasts), self.procedure.nominal_alpha)

        covariance = self.covariance(n)
        se_alternative = np.sqrt(covariance.diagonal())
        if not hypothesis.testable or not (se_alternative > 0).all():
            return math.nan
        se_null = se_alternative
        if self.under_null:
            null = self.under_null()
            se_null = np.sqrt(null.per_subject / n + null.fixed)
        z_alpha = critical_value(self.procedure)
        effects, signs = self._towards_alternative()
        if hypothesis.single_comparison:
            return formulas.power_of_one(effects.item(), se_null.item(), se_alternative.item(), z_alpha)

        correlation = covariance * np.outer(signs / se_alternative, signs / se_alternative)
        if hypothesis.co_primary:
            return formulas.power_of_all(effects, se_null, se_alternative, correlation, z_alpha)
        return formulas.power_of_any(effects, se_null, se_alternative, correlation, z_alpha, hypothesis.sides)

    def size_for_power(self, power: float) -> float:
        """Unrounded; infinite where no size gives this power, and NaN where the variance is zero."""
        hypothesis = self.procedure.hypothesis
        has_survey = self.fixed.any()
        if math.isnan(self.power(1.0)):
            return math.nan
        if hypothesis.joint and not has_survey:
            alpha = self.procedure.nominal_alpha
            return formulas.size_of_global(self.noncentrality(1.0), len(self.contrasts), alpha, power)
        if not hypothesis.single_comparison:
            return self._size_by_root_finding(power)

        effects, _ = self._towards_alternative()
        z_alpha = critical_value(self.procedure)
        if not has_survey:
            std_alternative = math.sqrt(self.per_subject.item())
            std_null = math.sqrt(self.under_null().per_subject.item()) if self.under_null else std_alternative
            return formulas.size_of_one(effects.item(), std_null, std_alternative, z_alpha, power)
        if self.under_null:
            # With a survey, the ratio of the two standard errors changes with n.
            return self._size_by_root_finding(power)
        return self._size_for_variance(formulas.variance_for_power(effects.item(), z_alpha, power))

    def half_width(self, n: float) -> float:
        """Of the widest Wald interval: z se."""
        se = np.sqrt(self.covariance(n).diagonal().max())
        return float(self._z_interval * se)

    def size_for_half_width(self, half_width: float) -> float:
        """n = (z std / half_width)^2, where there is no survey.

        For a cohort's sensitivity or specificity this is Buderer's formula (Acad Emerg Med 1996;3:895-900).
        """
        return self._size_for_variance((half_width / self._z_interval) ** 2)

    @property
    def _z_interval(self) -> float:
        return float(-ndtri(self.procedure.interval_alpha / 2))

    def _towards_alternative(self) -> tuple[Array, Array]:
        """The effects, and the sign by which each contrast is turned so that its alternative lies above zero.

        A two-sided test's alternative is on whichever side the assumed values are.
        """
        hypothesis = self.procedure.hypothesis
        effects = self.effects
        signs = np.array([ENDPOINTS[comparison.endpoint].better for comparison in hypothesis.family])
        if hypothesis.sides == 1:
            return effects, signs
        return np.abs(effects), np.where(effects < 0, -signs, signs)

    def _size_for_variance(self, variance: float) -> float:
        """The n at which no contrast's variance is above this: n = per_subject / (variance - fixed)."""
        per_subject = self.per_subject.diagonal()
        left_for_sampling = variance - self.fixed.diagonal()
        if not (per_subject > 0).all():
            return math.nan
        if not (left_for_sampling > 0).all():
            return math.inf
        return float((per_subject / left_for_sampling).max())

    def _size_by_root_finding(self, power: float) -> float:
        from scipy.optimize import brentq

        def excess_z_beta(log_n: float) -> float:
            attained = np.clip(self.power(math.exp(log_n)), 1e-9, 1 - 1e-9)
            return float(ndtri(attained) - ndtri(power))

        log_largest = math.log(LARGEST_SIZE)
        if not excess_z_beta(log_largest) > 0:
            return math.inf
        if excess_z_beta(0.0) >= 0:
            return 1.0
        return math.exp(brentq(excess_z_beta, 0.0, log_largest, xtol=1e-9))


def approximate(setup: Setup, n: int | None = None) -> Approximation:
    """With `n`, subjects are shared out as in a study of exactly that size."""
    fixed = setup.kind.approximate(setup, n)
    inflation = setup.schedule.inflation(setup.procedure)
    return fixed if inflation == 1 else _inflated(fixed, inflation)


def _inflated(fixed: Approximation, inflation: float) -> Approximation:
    """With looks, n subjects are worth n / inflation of a fixed design's."""
    inflated = replace(fixed, per_subject=fixed.per_subject * inflation)
    if (under_null := fixed.under_null) is None:
        return inflated
    return replace(inflated, under_null=lambda: NullVariances(under_null().per_subject * inflation, under_null().fixed))


def of_independent_subjects(setup: Setup, n: int | None) -> Approximation:
    procedure = setup.procedure
    hypothesis = setup.hypothesis
    table = setup.sampling.expected(setup.population, n)
    uses_null_variance = setup.method.inverts and hypothesis.testable and not hypothesis.joint
    if not uses_null_variance:
        return of_table(table, procedure)
    if hypothesis.margin is None and not setup.design.for_precision:
        # The test is the same on every scale, so it has one size.
        procedure = procedure.with_method(scale=natural_scale(hypothesis.endpoints))

    @cache
    def under_null() -> NullVariances:
        per_subject, fixed = [], []
        for i, comparison in enumerate(hypothesis.family):
            null_cells = nearest_null(table, procedure, [comparison])
            null = of_table(setup.sampling.mean_table(null_cells, n), procedure)
            per_subject.append(null.per_subject[i, i])
            fixed.append(null.fixed[i, i])
        return NullVariances(np.array(per_subject), np.array(fixed))

    return replace(of_table(table, procedure), under_null=under_null)


def formula_power(setup: Setup, n: int) -> float:
    return approximate(setup, n).power(n)


def nearest_null(table: Table, procedure: Procedure, comparisons: Sequence[Comparison]) -> Array:
    """[group, column]: the restricted fit of an expected table, with its prevalence taken as known."""
    cells = nearest_cells(replace(table, survey=None), null_constraints(procedure, comparisons, table.layout))
    if np.isnan(cells).any():
        raise refuse(
            _field_of_null(procedure.hypothesis),
            "No table that obeys the null hypothesis could be fitted to these assumptions. Use values further from 0 "
            'and 1, a narrower margin, or the adjusted Wald test (statistic = "adjusted").',
        )
    return cells


def _field_of_null(hypothesis: Hypothesis) -> str:
    if hypothesis.single_test:
        return "hypothesis.target"
    if hypothesis.margin is not None:
        return "hypothesis.margin"
    return "hypothesis.statistic"


@np.errstate(all="ignore")
def of_table(table: Table, procedure: Procedure) -> Approximation:
    """The delta method at an expected table, of any size. Both studies are one stack, which takes half the time."""
    studies = table.scaled(np.array(_STUDY_SIZES) / table.counts.sum())
    contrasts = contrasts_of(estimate(studies, procedure.hypothesis.measures), procedure, joint=True)
    fixed = _survey_covariance(contrasts)
    return Approximation(procedure, contrasts.estimate[:, _ONE_SUBJECT], _sampling_covariance(contrasts, fixed), fixed)


def _survey_covariance(contrasts: Contrasts) -> Array:
    """What is left of the covariance as the study grows without limit."""
    assert contrasts.covariance is not None
    left = contrasts.covariance[..., _INFINITE_STUDY]
    return np.where(np.abs(left) > _NO_VARIANCE, left, 0.0)


def _sampling_covariance(contrasts: Contrasts, from_survey: Array) -> Array:
    """One subject's, with exact zeros for a contrast that does not vary, where rounding would leave something."""
    assert contrasts.covariance is not None
    covariance = contrasts.covariance[..., _ONE_SUBJECT] - from_survey
    varies = contrasts.variance[:, _ONE_SUBJECT] > 0
    return np.asarray(covariance * np.outer(varies, varies))
