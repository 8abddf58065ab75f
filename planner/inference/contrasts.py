"""Contrasts between tests, and the z, chi-square and interval that follow from them.

Everything here works on a stack of tables at once. What a table cannot give is NaN.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri, stdtr, stdtrit

from planner.inference.method import PAIRWISE_ONLY
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.estimates import Estimates

# A variance this small against the terms it was subtracted from is rounding error: the true value is zero.
_CANCELLED = 1e-11
_SINGULAR = 1e-9
_SMALLEST_P = float(np.finfo(float).tiny)


@dataclass(frozen=True)
class Contrasts:
    """Differences between tests, or between their logarithms: [comparison, replicate]."""

    estimate: Array
    variance: Array
    # [comparison, comparison, replicate], where a joint statement needs it.
    covariance: Array | None = None
    # After imputation the reference distribution is Student's t.
    degrees: Array | None = None


def link_slope(link: str, values: Array) -> Array:
    return 1 / values if link == "log" else 1 / (values * (1 - values)) if link == "logit" else np.ones_like(values)


def contrasts_of(estimates: Estimates, procedure: Procedure, *, joint: bool) -> Contrasts:
    """`estimates` are those of the procedure's `measures`."""
    a, b = ([pair[side] for pair in procedure.hypothesis.pairs] for side in (0, 1))
    values = {e: estimates.values[procedure.hypothesis.measure(e)] for e in procedure.hypothesis.endpoints}

    def block(first: str, second: str) -> Array:
        covariance = estimates.covariance(procedure.hypothesis.measure(first), procedure.hypothesis.measure(second))
        if procedure.method.scale == "difference":
            return covariance
        one, other = (link_slope(procedure.link(e), values[e]) for e in (first, second))
        return np.asarray(covariance * one[:, None] * other)

    def across(covariance: Array) -> Array:
        if procedure.hypothesis.single_test:
            return covariance
        rows = covariance[a] - covariance[b]
        result: Array = rows[:, a] - rows[:, b]
        return result

    differences, variances, own = [], [], []
    for endpoint in procedure.hypothesis.endpoints:
        value = procedure.linked(endpoint, values[endpoint])
        own.append(block(endpoint, endpoint))
        apart = own[-1][0] if procedure.hypothesis.single_test else own[-1][a, a] + own[-1][b, b]
        variance = apart if procedure.hypothesis.single_test else apart - 2 * own[-1][a, b]
        differences.append(value if procedure.hypothesis.single_test else value[a] - value[b])
        variances.append(np.where(variance > _CANCELLED * apart, variance, 0.0))
    covariance = None
    if joint and len(own) == 1:
        covariance = across(own[0])
    elif joint:
        mixed = across(block(*procedure.hypothesis.endpoints))
        upper, lower = [across(own[0]), mixed], [mixed.swapaxes(0, 1), across(own[1])]
        covariance = np.concatenate([np.concatenate(upper, axis=1), np.concatenate(lower, axis=1)])
    estimate = np.concatenate(differences)
    return Contrasts(np.where(np.isfinite(estimate), estimate, np.nan), np.concatenate(variances), covariance)


def _numerators(contrasts: Contrasts, procedure: Procedure) -> Array:
    """On the ratio scale (R - r) / sqrt(R r) takes the place of log(R / r): it is 2 sinh(log(R / r) / 2)."""
    effect = procedure.beyond_margin(contrasts.estimate)
    if procedure.method.scale == "ratio" and procedure.method.statistic not in PAIRWISE_ONLY:
        effect = 2 * np.sinh(effect / 2)
    return np.where(contrasts.variance > 0, effect, np.nan)


def standardised(contrasts: Contrasts, procedure: Procedure) -> Array:
    """[comparison, replicate]: each contrast's distance from its null value, in standard errors."""
    result: Array = _numerators(contrasts, procedure) / np.sqrt(contrasts.variance)
    return result


def normal_scores(contrasts: Contrasts, procedure: Procedure) -> Array:
    """As `standardised`, with a t statistic turned into the z that has the same p value."""
    score = standardised(contrasts, procedure)
    if contrasts.degrees is None:
        return score
    return np.asarray(np.copysign(ndtri(never_zero(stdtr(contrasts.degrees, -np.abs(score)))), score))


def p_values(scores: Array, sides: int) -> Array:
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
    """[replicate]: the global statistic, on as many degrees of freedom as there are comparisons."""
    assert contrasts.covariance is not None
    # Both endpoints take the sign of the raw contrast, as the covariance does.
    vectors = np.copysign(_numerators(contrasts, procedure), contrasts.estimate)
    return quadratic_form(vectors, contrasts.covariance)


def half_widths(contrasts: Contrasts, procedure: Procedure) -> Array:
    """[comparison, replicate]: of the 1 - alpha interval, on the log scale for a ratio.

    The ratio scale inverts its own test: Martín Andrés & Femia Marzo, equation 11.
    """
    level = 1 - procedure.nominal_alpha / 2
    quantile = ndtri(level) if contrasts.degrees is None else stdtrit(contrasts.degrees, level)
    usable = (contrasts.variance > 0) & ~np.isnan(contrasts.estimate)
    width = quantile * np.sqrt(np.where(usable, contrasts.variance, np.nan))
    result: Array = 2 * np.arcsinh(width / 2) if procedure.method.scale == "ratio" else width
    return result


def limits(contrasts: Contrasts, procedure: Procedure) -> Array:
    """[comparison, lower and upper, replicate]. A ratio is given as its log, but a logit is turned back."""
    ends = contrasts.estimate[:, None] + half_widths(contrasts, procedure)[:, None] * [[-1], [1]]
    return np.asarray(expit(ends) if procedure.method.scale == "logit" else ends)


def value_intervals(value: Array, error: Array, link: str) -> tuple[Array, Array]:
    """The interval for one test's own measure, where `error` is its standard error times the quantile."""
    reach = error * link_slope(link, value)
    if link == "logit":
        return expit(logit(value) - reach), expit(logit(value) + reach)
    return (value / np.exp(reach), value * np.exp(reach)) if link == "log" else (value - reach, value + reach)
