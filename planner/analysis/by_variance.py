"""The same by the papers' statistics, each of which sets an estimate against its standard error."""

import numpy as np
from scipy.special import chdtri, ndtri, stdtrit

from planner.analysis.observed import Observed
from planner.design.endpoints import ENDPOINTS
from planner.inference import contrasts, imputed_global
from planner.model.patterns import Array


def own_intervals(observed: Observed, endpoint: str) -> Array:
    """[test, lower and upper]."""
    procedure = observed.methods.intervals
    used, level = (
        observed.measure(endpoint, adjusted=procedure.method.statistic == "adjusted"),
        1 - procedure.hypothesis.alpha / 2,
    )
    error = (ndtri(level) if used.degrees is None else stdtrit(used.degrees, level)) * np.sqrt(used.variance)
    ends = contrasts.value_intervals(used.estimate, error, procedure.link(endpoint))
    return np.asarray(np.clip(ends, 0, 1 if ENDPOINTS[endpoint].is_proportion else np.inf)[..., 0].T)


def intervals(observed: Observed) -> Array:
    """[comparison, lower and upper]. A ratio is given as its log."""
    bounded = observed.pooled(observed.methods.intervals)
    return np.asarray(bounded.estimate + contrasts.half_widths(bounded, observed.methods.intervals) * [-1, 1])


def outlines(observed: Observed, angles: Array) -> Array:
    """[test, endpoint, angle], against the comparator: Martín Andrés & Femia Marzo, equations 5, 10 and 12."""
    procedure = observed.methods.intervals.with_hypothesis(comparisons="against_last")
    found, pairs = observed.contrasts(procedure, joint=True), len(procedure.hypothesis.pairs)
    assert found.covariance is not None
    covariance = (
        found.covariance[..., 0] if observed.completed is None else np.add(*imputed_global.within_and_between(found))
    )
    circle = np.sqrt(chdtri(2, procedure.hypothesis.alpha)) * np.array([np.cos(angles), np.sin(angles)])
    result = np.full((pairs, *circle.shape), np.nan)
    for i in range(pairs):
        centre, spread = found.estimate[i::pairs].mean(axis=1), covariance[i::pairs, i::pairs]
        usable = np.isfinite(spread).all() and (found.variance[i::pairs].mean(axis=1) > 0).all()
        if usable and np.linalg.det(spread) > 1e-9 * spread[0, 0] * spread[1, 1]:
            offsets = np.linalg.cholesky(spread) @ circle
            result[i] = centre[:, None] + (
                2 * np.arcsinh(offsets / 2) if procedure.method.scale == "ratio" else offsets
            )
    return result
