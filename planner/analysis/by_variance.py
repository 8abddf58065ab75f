"""An analysis's intervals and regions by the papers' statistics, which set an estimate against its standard error."""

import numpy as np
from scipy.special import chdtri, ndtri, stdtrit

from planner.analysis.observed import Observed
from planner.design.endpoints import ENDPOINTS
from planner.inference import contrasts, imputed_global
from planner.model.patterns import Array

# A covariance is singular where 1 - correlation² is below this.
_SINGULAR = 1e-9


def own_intervals(observed: Observed, endpoint: str) -> Array:
    """[test, lower and upper]: estimate ± quantile × SE on the method's scale. After imputation the quantile is t's."""
    procedure = observed.methods.intervals
    measure = observed.measure(endpoint, adjusted=procedure.method.statistic == "adjusted")
    level = 1 - procedure.interval_alpha / 2
    quantile = ndtri(level) if measure.degrees is None else stdtrit(measure.degrees, level)
    half_width = quantile * np.sqrt(measure.variance)
    limits = contrasts.value_intervals(measure.estimate, half_width, procedure.link(endpoint))
    highest = 1 if ENDPOINTS[endpoint].is_proportion else np.inf
    return np.asarray(np.clip(limits, 0, highest)[..., 0].T)


def intervals(observed: Observed) -> Array:
    """[comparison, lower and upper]. A ratio is given as its log."""
    procedure = observed.methods.intervals
    pooled = observed.pooled(procedure)
    half_width = contrasts.half_widths(pooled, procedure)
    return np.hstack([pooled.estimate - half_width, pooled.estimate + half_width])


def outlines(observed: Observed, angles: Array) -> Array:
    """[test, endpoint, angle], against the comparator: Martín Andrés & Femia Marzo, equations 5, 10 and 12.

    The ellipse (x - centre)' S⁻¹ (x - centre) = χ²(2) is a circle of radius √χ² times the Cholesky factor of S.
    """
    procedure = observed.methods.intervals.with_hypothesis(comparisons="against_last")
    found = observed.contrasts(procedure, joint=True)
    assert found.covariance is not None
    if observed.completed is None:
        covariance = found.covariance[..., 0]
    else:
        within, between = imputed_global.within_and_between(found)
        covariance = within + between
    radius = np.sqrt(chdtri(2, procedure.interval_alpha))
    circle = radius * np.array([np.cos(angles), np.sin(angles)])
    pairs = len(procedure.hypothesis.pairs)
    result = np.full((pairs, *circle.shape), np.nan)
    for pair in range(pairs):
        both_endpoints = [pair, pairs + pair]
        own = covariance[np.ix_(both_endpoints, both_endpoints)]
        has_variance = (found.variance[both_endpoints].mean(axis=1) > 0).all()
        if not (has_variance and _is_invertible(own)):
            continue
        offsets = np.linalg.cholesky(own) @ circle
        if procedure.method.scale == "ratio":
            offsets = 2 * np.arcsinh(offsets / 2)
        centre = found.estimate[both_endpoints].mean(axis=1, keepdims=True)
        result[pair] = centre + offsets
    return result


def _is_invertible(covariance: Array) -> bool:
    return bool(np.isfinite(covariance).all() and np.linalg.det(covariance) > _SINGULAR * covariance.diagonal().prod())
