"""Contrasts between tests, and the z, chi-square and interval that follow from them.

The equations' numbers are those of Martín Andrés & Femia Marzo, whose formulas for predictive values serve every
measure. Everything here works on a stack of tables at once. What a table cannot give is NaN.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri, stdtr, stdtrit

from planner.design.schema import LOGIT
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import PAIRWISE_ONLY
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.estimates import Estimates

# A variance this small against the terms it was subtracted from is rounding error: the true value is zero.
CANCELLED = 1e-11
# A pivot below this share of its variance shows that one contrast is a combination of the others.
_SINGULAR = 1e-9
_SMALLEST_P = float(np.finfo(float).tiny)


@dataclass(frozen=True)
class Contrasts:
    """Differences between tests, or between their logarithms: [comparison, replicate]."""

    estimate: Array
    variance: Array
    # [comparison, comparison, replicate], where a joint statement needs it.
    covariance: Array | None = None
    # After imputation, or over readers, the reference distribution is Student's t.
    degrees: Array | None = None


def link_slope(link: str, values: Array) -> Array:
    """The link's derivative, by which the delta method carries a standard error onto its scale."""
    if link == "log":
        return 1 / values
    if link == LOGIT:
        return np.asarray(1 / (values * (1 - values)))
    return np.ones_like(values)


def contrasts_of(estimates: Estimates, procedure: Procedure, *, joint: bool) -> Contrasts:
    """Wald's contrasts, g(A) - g(B) for the link g, with variance Var g(A) + Var g(B) - 2 Cov(g(A), g(B)).

    For two predictive values in a cohort these are equations 1 to 3, and 6 to 8 for their logarithms. `estimates` are
    those of the hypothesis's `measures`.
    """
    hypothesis = procedure.hypothesis
    a, b = _first_and_second_tests(hypothesis)
    differences, variances, blocks = [], [], []
    for endpoint in hypothesis.endpoints:
        value = procedure.linked(endpoint, estimates.values[hypothesis.measure(endpoint)])
        of_tests = _linked_covariance(estimates, procedure, endpoint, endpoint)
        if hypothesis.single_test:
            difference = value
            variance = if_independent = of_tests[0]
        else:
            difference = value[a] - value[b]
            if_independent = of_tests[a, a] + of_tests[b, b]
            variance = if_independent - 2 * of_tests[a, b]
        differences.append(difference)
        variances.append(np.where(variance > CANCELLED * if_independent, variance, 0.0))
        blocks.append(of_tests)
    estimate = np.concatenate(differences)
    return Contrasts(
        estimate=np.where(np.isfinite(estimate), estimate, np.nan),
        variance=np.concatenate(variances),
        covariance=_joint_covariance(estimates, procedure, blocks) if joint else None,
    )


def _first_and_second_tests(hypothesis: Hypothesis) -> tuple[list[int], list[int]]:
    return [a for a, _ in hypothesis.pairs], [b for _, b in hypothesis.pairs]


def _linked_covariance(estimates: Estimates, procedure: Procedure, first: str, second: str) -> Array:
    """[test, test, replicate]: between two endpoints, each on the scale of its link."""
    one, other = procedure.hypothesis.measure(first), procedure.hypothesis.measure(second)
    covariance = estimates.covariance(one, other)
    if procedure.method.scale == "difference":
        return covariance
    first_slope = link_slope(procedure.link(first), estimates.values[one])
    second_slope = link_slope(procedure.link(second), estimates.values[other])
    return np.asarray(covariance * first_slope[:, None] * second_slope)


def _joint_covariance(estimates: Estimates, procedure: Procedure, blocks: list[Array]) -> Array:
    """[comparison, comparison, replicate], from each endpoint's own covariance between the tests."""
    hypothesis = procedure.hypothesis
    if len(blocks) == 1:
        return _between_pairs(blocks[0], hypothesis)
    parts = {(i, i): _between_pairs(block, hypothesis) for i, block in enumerate(blocks)}
    for (i, first), (j, second) in combinations(enumerate(hypothesis.endpoints), 2):
        parts[i, j] = _between_pairs(_linked_covariance(estimates, procedure, first, second), hypothesis)
        parts[j, i] = parts[i, j].swapaxes(0, 1)
    places = range(len(blocks))
    return np.concatenate([np.concatenate([parts[i, j] for j in places], axis=1) for i in places])


def _between_pairs(of_tests: Array, hypothesis: Hypothesis) -> Array:
    """C S C', where each row of C takes one test from another."""
    if hypothesis.single_test:
        return of_tests
    a, b = _first_and_second_tests(hypothesis)
    rows = of_tests[a] - of_tests[b]
    result: Array = rows[:, a] - rows[:, b]
    return result


def _numerators(contrasts: Contrasts, procedure: Procedure) -> Array:
    effect = procedure.beyond_margin(contrasts.estimate)
    if procedure.method.scale == "ratio" and procedure.method.statistic not in PAIRWISE_ONLY:
        # (R - r) / sqrt(R r) = 2 sinh(log(R / r) / 2)
        effect = 2 * np.sinh(effect / 2)
    return np.where(contrasts.variance > 0, effect, np.nan)


def standardised(contrasts: Contrasts, procedure: Procedure) -> Array:
    """[comparison, replicate]: each contrast's distance from its null value, positive where the first test is better.

    difference   z = (d - delta) / s               equation 4
    log_ratio    z = (log R - log r) / s           equation 9
    ratio        z = (R - r) / (s sqrt(R r))       equation 11, where s is still that of log R
    """
    result: Array = _numerators(contrasts, procedure) / np.sqrt(contrasts.variance)
    return result


def normal_scores(contrasts: Contrasts, procedure: Procedure) -> Array:
    """As `standardised`, with a t statistic turned into the z that has the same p value."""
    statistic = standardised(contrasts, procedure)
    if contrasts.degrees is None:
        return statistic
    tail = never_zero(stdtr(contrasts.degrees, -np.abs(statistic)))
    return np.asarray(np.copysign(ndtri(tail), statistic))


def p_values(scores: Array, sides: int) -> Array:
    """Of normal scores. A one-sided test is for large ones."""
    return never_zero(2 * ndtr(-np.abs(scores)) if sides == 2 else ndtr(-scores))


def never_zero(p: Array) -> Array:
    """A p value that underflows is given as the smallest float."""
    return np.maximum(p, _SMALLEST_P)


def quadratic_form(vectors: Array, covariance: Array) -> Array:
    """[replicate]: v' S^-1 v by Gaussian elimination on the whole stack; NaN where S is singular."""
    floor = _SINGULAR * np.einsum("iir->ir", covariance)
    total = np.zeros(vectors.shape[-1])
    for smallest in floor:
        pivot = np.where(covariance[0, 0] > np.abs(smallest), covariance[0, 0], np.nan)
        total += vectors[0] ** 2 / pivot
        weights = covariance[1:, 0] / pivot
        vectors = vectors[1:] - weights * vectors[0]
        covariance = covariance[1:, 1:] - weights[:, None] * covariance[0, 1:]
    return total


def chi_square(contrasts: Contrasts, procedure: Procedure) -> Array:
    """[replicate]: Wald's global statistic, v' S^-1 v, on as many degrees of freedom as there are comparisons.

    v holds the numerators of `standardised`: equations 5, 10 and 12.
    """
    assert contrasts.covariance is not None
    # Both endpoints take the sign of the raw contrast, as the covariance does.
    vectors = np.copysign(_numerators(contrasts, procedure), contrasts.estimate)
    return quadratic_form(vectors, contrasts.covariance)


def half_widths(contrasts: Contrasts, procedure: Procedure) -> Array:
    """[comparison, replicate]: of the 1 - alpha interval, on the log scale for a ratio.

    It is z s, but the ratio scale inverts its own test. Equation 11 gives R (Y ± sqrt(Y² - 1)) with Y = 1 + z² s² / 2,
    and the logarithm of that factor is ±2 arcsinh(z s / 2).
    """
    level = 1 - (procedure.interval_alpha if procedure.method.by_influence else procedure.nominal_alpha) / 2
    quantile = ndtri(level) if contrasts.degrees is None else stdtrit(contrasts.degrees, level)
    usable = (contrasts.variance > 0) & ~np.isnan(contrasts.estimate)
    width = quantile * np.sqrt(np.where(usable, contrasts.variance, np.nan))
    result: Array = 2 * np.arcsinh(width / 2) if procedure.method.scale == "ratio" else width
    return result


def limits(contrasts: Contrasts, procedure: Procedure) -> Array:
    """[comparison, lower and upper, replicate]. A ratio is given as its log, but a logit is turned back."""
    half_width = half_widths(contrasts, procedure)
    ends = np.stack([contrasts.estimate - half_width, contrasts.estimate + half_width], axis=1)
    return np.asarray(expit(ends) if procedure.method.scale == LOGIT else ends)


def value_intervals(value: Array, error: Array, link: str) -> tuple[Array, Array]:
    """Wald's interval for one test's own measure, where `error` is its standard error times the quantile."""
    half_width = error * link_slope(link, value)
    if link == LOGIT:
        return expit(logit(value) - half_width), expit(logit(value) + half_width)
    if link == "log":
        return value / np.exp(half_width), value * np.exp(half_width)
    return value - half_width, value + half_width
