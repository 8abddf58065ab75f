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
# An estimate that is certain is given this standard error, so that its power is a step from 0 to 1.
_LEAST_ERROR = 1e-15
# An estimate this near its minimum reaches it.
_ROUNDING = 1e-12


class NullVariances(NamedTuple):
    """[comparison]: each contrast's variance under its own null hypothesis is `per_subject` / n + `fixed`."""

    per_subject: Array
    fixed: Array


class _Terms(NamedTuple):
    """Those of power.py's formulas, for each comparison on which success turns."""

    effects: Array
    se_null: Array
    se_alternative: Array
    correlation: Array
    least: Array | float


def errors_and_correlation(covariance: Array, signs: Array) -> tuple[Array, Array]:
    """Of contrasts that are each turned by a sign. One that does not vary is independent of the rest."""
    errors = np.maximum(np.sqrt(covariance.diagonal()), _LEAST_ERROR)
    correlation = covariance * np.outer(signs / errors, signs / errors)
    fixed = np.flatnonzero(errors == _LEAST_ERROR)
    correlation[fixed, fixed] = 1.0
    return errors, correlation


@dataclass(frozen=True)
class Approximation:
    """The contrasts of n subjects as normal, with covariance `per_subject` / n + `fixed`."""

    procedure: Procedure
    contrasts: Array
    per_subject: Array
    # What no number of subjects removes: the variance from a survey of the prevalence, or from a sample of readers.
    fixed: Array
    # For a test that uses the variances under the null. A function, since they take a fit and are not always needed.
    under_null: Callable[[], NullVariances] | None = None
    # Whether the goal's power is for every comparison by itself.
    powers_each: bool = False
    # [comparison]: whether its measures are exactly 0 or 1, and the test can do with the variance under the null.
    certain: Array | bool = False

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

        terms = self._terms(n)
        if terms is None:
            return math.nan
        effects, se_null, se_alternative, correlation, least = terms
        z_alpha = critical_value(self.procedure)
        if hypothesis.single_comparison and hypothesis.minimum_observed is None:
            return formulas.power_of_one(effects.item(), se_null.item(), se_alternative.item(), z_alpha)
        if len(effects) == 1:
            return float(formulas.power_of_each(effects, se_null, se_alternative, z_alpha, least).item())
        if hypothesis.co_primary:
            return formulas.power_of_all(effects, se_null, se_alternative, correlation, z_alpha, least)
        return formulas.power_of_any(effects, se_null, se_alternative, correlation, z_alpha, hypothesis.sides, least)

    @np.errstate(all="ignore")
    def goal_power(self, n: float) -> float:
        """The power that a goal is about: the study's own, or that of its weakest comparison."""
        if not self.powers_each:
            return self.power(n)
        each = self.power_of_each(n)
        return math.nan if each is None else float(each.min())

    @np.errstate(all="ignore")
    def power_of_each(self, n: float) -> Array | None:
        """[comparison], by itself."""
        terms = self._terms(n)
        if terms is None:
            return None
        z_alpha = critical_value(self.procedure)
        return formulas.power_of_each(terms.effects, terms.se_null, terms.se_alternative, z_alpha, terms.least)

    def _terms(self, n: float) -> _Terms | None:
        """None where there is no criterion of success, or a test has no variance to go by."""
        hypothesis = self.procedure.hypothesis
        if not hypothesis.can_succeed:
            return None
        covariance = self.covariance(n)
        se_alternative = np.sqrt(covariance.diagonal())
        if not hypothesis.testable:
            return self._terms_of_minimums(covariance)
        if not ((se_alternative > 0) | ((se_alternative == 0) & self.certain)).all():
            return None
        se_null = se_alternative
        if self.under_null:
            null = self.under_null()
            se_null = np.sqrt(null.per_subject / n + null.fixed)
        effects, signs = self._towards_alternative()
        se_alternative, correlation = errors_and_correlation(covariance, signs)
        return _Terms(effects, se_null, se_alternative, correlation, self._least())

    def _terms_of_minimums(self, covariance: Array) -> _Terms:
        """With no target, an effect is measured from the minimum, and has only to be above zero."""
        hypothesis = self.procedure.hypothesis
        rows = hypothesis.judged
        signs = self._signs()[rows]
        effects = signs * (self.contrasts - self._minimums())[rows] + _ROUNDING
        se_alternative, correlation = errors_and_correlation(covariance[np.ix_(rows, rows)], signs)
        zeros = np.zeros(len(rows))
        return _Terms(effects, zeros, se_alternative, correlation, least=zeros)

    def _signs(self) -> Array:
        hypothesis = self.procedure.hypothesis
        return np.array([hypothesis.better(comparison.endpoint) for comparison in hypothesis.family])

    def _minimums(self) -> Array:
        """[comparison]: on the scale of the contrasts, and NaN where there is none."""
        procedure = self.procedure
        stated = [(c.endpoint, procedure.hypothesis.minimum(c.endpoint)) for c in procedure.hypothesis.family]
        return np.array([math.nan if value is None else procedure.linked(e, value) for e, value in stated])

    def _least(self) -> Array | float:
        """The effects that the estimates must themselves reach."""
        if self.procedure.hypothesis.minimum_observed is None:
            return -math.inf
        least = self.procedure.beyond_margin(self._minimums()[:, None])[:, 0] - _ROUNDING
        return np.where(np.isnan(least), -np.inf, least)

    def size_for_power(self, power: float) -> float:
        """Unrounded; infinite where no size gives this `goal_power`, and NaN where the variance is zero."""
        hypothesis = self.procedure.hypothesis
        has_survey = self.fixed.any()
        if math.isnan(self.power(1.0)):
            return math.nan
        if hypothesis.joint and not has_survey:
            alpha = self.procedure.nominal_alpha
            return formulas.size_of_global(self.noncentrality(1.0), len(self.contrasts), alpha, power)
        if not hypothesis.single_comparison or hypothesis.minimum_observed is not None:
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

        For a cohort's sensitivity or specificity this is Buderer's formula (Acad Emerg Med 1996;3:895-900). A
        `certain` contrast needs no one by this formula, which is then only where the search for its size starts.
        """
        return self._size_for_variance((half_width / self._z_interval) ** 2)

    @property
    def _z_interval(self) -> float:
        return float(-ndtri(self.procedure.interval_alpha / 2))

    def _towards_alternative(self) -> tuple[Array, Array]:
        """The effects, and the sign by which each contrast is turned so that its alternative lies above zero.

        A two-sided test's alternative is on whichever side the assumed values are, unless a minimum rules one out.
        """
        hypothesis = self.procedure.hypothesis
        effects = self.effects
        signs = self._signs()
        if hypothesis.sides == 1:
            return effects, signs
        turned = (effects < 0) & [hypothesis.minimum(comparison.endpoint) is None for comparison in hypothesis.family]
        return np.where(turned, -effects, effects), np.where(turned, -signs, signs)

    def _size_for_variance(self, variance: float) -> float:
        """The n at which no contrast's variance is above this: n = per_subject / (variance - fixed)."""
        per_subject = self.per_subject.diagonal()
        left_for_sampling = variance - self.fixed.diagonal()
        if not ((per_subject > 0) | self.certain).all():
            return math.nan
        if not (left_for_sampling > 0).all():
            return math.inf
        return float((per_subject / left_for_sampling).max())

    def _size_by_root_finding(self, power: float) -> float:
        from scipy.optimize import brentq

        def excess_z_beta(log_n: float) -> float:
            attained = np.clip(self.goal_power(math.exp(log_n)), 1e-9, 1 - 1e-9)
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
    if setup.powers_each:
        fixed = replace(fixed, powers_each=True)
    if setup.method.inverts and (setup.design.for_precision or not setup.hypothesis.joint):
        fixed = replace(fixed, certain=np.array([is_certain(setup, c) for c in setup.hypothesis.family]))
    inflation = setup.schedule.inflation(setup.procedure)
    return fixed if inflation == 1 else _inflated(fixed, inflation)


def is_certain(setup: Setup, comparison: Comparison) -> bool:
    """Whether each of its tests has a proportion of exactly 0 or 1, which every study will then find."""
    endpoint = comparison.endpoint
    values = (setup.population.value(endpoint, test) for test in comparison.tests)
    return setup.design.terms[endpoint].is_proportion and all(min(value, 1 - value) < _ROUNDING for value in values)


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


def formula_goal_power(setup: Setup, n: int) -> float:
    return approximate(setup, n).goal_power(n)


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
