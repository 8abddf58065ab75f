"""Intervals and joint regions: every null value that the restricted score test does not reject."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, expit, logit, ndtri

from planner.design.endpoints import ENDPOINTS
from planner.inference.restricted import closed
from planner.inference.restricted.clustered import clustered_chi_square
from planner.inference.restricted.fit import Effort, fit
from planner.inference.restricted.problem import problem_of
from planner.inference.restricted.score import Contrast, plain_values, score
from planner.inference.restricted.secant import find_roots
from planner.model.patterns import Array
from planner.sampling.estimates import binomial_counts, estimate
from planner.sampling.table import Table

# In z. A region is only drawn, so it needs fewer digits than an interval.
_REGION_TOLERANCE = 1e-3


@dataclass(frozen=True)
class _Transform:
    """From a contrast's range onto the whole line, so that no guess can leave that range."""

    forward: Callable[[Array], Array]
    inverse: Callable[[Array], Array]
    derivative: Callable[[Array], Array]


_IDENTITY = _Transform(np.positive, np.positive, np.ones_like)
_LOGIT = _Transform(logit, expit, lambda x: 1 / (x * (1 - x)))
_LOG = _Transform(np.log, np.exp, np.reciprocal)
_ARCTANH = _Transform(np.arctanh, np.tanh, lambda x: 1 / (1 - x * x))
_ARCSINH = _Transform(np.arcsinh, np.sinh, lambda x: 1 / np.hypot(1, x))


def _transform_for(contrast: Contrast) -> _Transform:
    proportion = ENDPOINTS[contrast.endpoint].is_proportion
    if contrast.logarithmic:
        return _IDENTITY
    if contrast.b is None:
        return _LOGIT if proportion else _LOG
    return _ARCTANH if proportion else _ARCSINH


def _adjusted_wald(table: Table, contrasts: Sequence[Contrast]) -> tuple[Array, Array]:
    """Where the search starts: a padded table's transformed estimates, [contrast, table], and their covariance."""
    padded = estimate(table.adjusted(), tuple(contrast.endpoint for contrast in contrasts))
    centres, gradients = [], []
    for contrast in contrasts:
        values, transform = padded.values[contrast.endpoint], _transform_for(contrast)
        signs = np.zeros(values.shape)
        signs[contrast.a] = 1
        if contrast.b is not None:
            signs[contrast.b] = -1
        gradient = signs * transform.derivative(contrast.of(values))
        centres.append(transform.forward(contrast.of(values)))
        gradients.append(gradient / values if contrast.logarithmic else gradient)
    covariance = np.empty((len(contrasts), *np.shape(centres)))
    for i, j in np.ndindex(covariance.shape[:2]):
        of_measures = padded.covariance(contrasts[i].endpoint, contrasts[j].endpoint)
        covariance[i, j] = np.einsum("ar,abr,br->r", gradients[i], of_measures, gradients[j])
    return np.array(centres), covariance


@np.errstate(all="ignore")
def interval(
    table: Table, contrast: Contrast, alpha: float, effort: Effort, tested: tuple[float, float] | None = None
) -> Array:
    """[lower and upper, table]: the null values at which |z| is its two-sided critical value at `alpha`.

    An estimate at the edge of its range is that end too. `tested` is a null value and its z. It bounds the search, so
    that the interval cannot disagree with that test.
    """
    critical = float(-ndtri(alpha / 2))
    if contrast.b is None and table.products is None and (counts := binomial_counts(table, contrast.endpoint)):
        hits, misses = counts
        return closed.wilson(hits[contrast.a], misses[contrast.a], critical)

    # The lower ends and then the upper ends are sought at once, each along a line that runs outwards.
    transform, stack = _transform_for(contrast), table.counts.shape[-1]
    outwards = np.repeat([-1.0, 1.0], stack)
    estimates = np.tile(contrast.of(plain_values(table, [contrast.endpoint])[contrast.endpoint]), 2)
    start = outwards * transform.forward(estimates)

    centre, variance = _adjusted_wald(table, [contrast])
    standard_error = np.tile(np.sqrt(variance[0, 0]), 2)
    standard_error = np.where(standard_error > 0, standard_error, 1.0)
    wald_limit = np.nan_to_num(outwards * np.tile(centre[0], 2)) + critical * standard_error

    accepted, rejected = start, np.full(2 * stack, np.inf)
    if tested is not None:
        tested_null, tested_z = tested
        place = outwards * transform.forward(np.array(tested_null))
        if abs(tested_z) > critical:
            rejected = np.where(place > start, place, rejected)
        elif not np.isnan(tested_z):
            accepted = np.where(place > start, place, accepted)

    def excess(chosen: Array, places: Array) -> Array:
        null = transform.inverse(outwards[chosen] * places)
        z = score(table.of_tables(chosen % stack), contrast, estimates[chosen] - null, null, effort)
        return np.abs(z) - critical

    ends = find_roots(
        excess,
        guess=np.where(start < np.inf, wald_limit, np.nan),
        scale=standard_error,
        bracket=(accepted, rejected),
        known=(start, np.full(2 * stack, -critical)),
        # The search cannot be more exact than the fits that it rests on.
        tolerance=3 * effort.tolerance,
    )
    return np.where(start == np.inf, estimates, transform.inverse(outwards * ends)).reshape(2, stack)


@np.errstate(all="ignore")
def region(table: Table, contrasts: Sequence[Contrast], alpha: float, angles: Array, effort: Effort) -> Array:
    """[contrast, angle]: the outline of two contrasts' joint region in one table, along rays from the estimate.

    On the outline, X² is its critical value on two degrees of freedom.
    """
    transforms = [_transform_for(contrast) for contrast in contrasts]
    values = plain_values(table, [contrast.endpoint for contrast in contrasts])
    centre = np.array([t.forward(c.of(values[c.endpoint])) for c, t in zip(contrasts, transforms, strict=True)])
    _, covariances = _adjusted_wald(table, contrasts)
    covariance, count = covariances[..., 0], len(angles)
    if not (np.isfinite(centre).all() and np.isfinite(covariance).all() and np.linalg.det(covariance) > 0):
        return np.full((2, count), np.nan)
    # Along each of these, Wald's ellipse is at the critical distance.
    rays = np.linalg.cholesky(covariance) @ [np.cos(angles), np.sin(angles)]
    critical = np.sqrt(chdtri(2, alpha))

    def nulls(chosen: Array, distances: Array) -> Array:
        points = centre + rays[:, chosen] * distances
        return np.array([transform.inverse(x) for transform, x in zip(transforms, points, strict=True)])

    def excess(chosen: Array, distances: Array) -> Array:
        constraints = [c.constraint(null) for c, null in zip(contrasts, nulls(chosen, distances), strict=True)]
        copies = table.of_tables(np.zeros_like(chosen))
        if table.products is None:
            _, roots = fit(problem_of(copies, constraints), effort)
        else:
            roots = np.sqrt(clustered_chi_square(copies, constraints, effort)[0])
        return np.asarray(roots - critical)

    distances = find_roots(
        excess,
        guess=np.full(count, critical),
        scale=np.ones(count),
        bracket=(np.zeros(count), np.full(count, np.inf)),
        known=(np.zeros(count), np.full(count, -critical)),
        tolerance=_REGION_TOLERANCE,
    )
    return nulls(np.arange(count), distances)
