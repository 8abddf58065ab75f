"""Intervals and joint regions: every null value that the restricted score test does not reject."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, expit, logit, ndtri

from planner.design.endpoints import ENDPOINTS
from planner.inference.restricted import closed
from planner.inference.restricted.fit import Effort, fit
from planner.inference.restricted.problem import problem_of
from planner.inference.restricted.score import Contrast, plain_values, score
from planner.model.patterns import UNVERIFIED, Array
from planner.sampling.estimates import binomial_counts, estimate
from planner.sampling.table import Table

_MOST_STEPS = 80


@dataclass(frozen=True)
class _Line:
    """A contrast's range, stretched onto the whole line so that no guess can leave it."""

    stretch: Callable[[Array], Array]
    shrink: Callable[[Array], Array]
    # Of `stretch`.
    slope: Callable[[Array], Array]


def _line(contrast: Contrast) -> _Line:
    proportion = ENDPOINTS[contrast.endpoint].is_proportion
    if contrast.logarithmic:
        return _Line(np.positive, np.positive, np.ones_like)
    if contrast.b is None:
        return _Line(logit, expit, lambda x: 1 / (x * (1 - x))) if proportion else _Line(np.log, np.exp, np.reciprocal)
    if proportion:
        return _Line(np.arctanh, np.tanh, lambda x: 1 / (1 - x * x))
    return _Line(np.arcsinh, np.sinh, lambda x: 1 / np.hypot(1, x))


def _rough(table: Table, contrasts: Sequence[Contrast]) -> tuple[Array, Array]:
    """A padded table's estimates and their covariance, on the lines: [contrast, table], [contrast, contrast, table]."""
    counts = table.counts.copy()
    counts[:UNVERIFIED] += table.layout.padding(table.tests)
    padded = estimate(table.with_counts(counts), tuple(contrast.endpoint for contrast in contrasts))
    centres, weights = [], []
    for contrast in contrasts:
        values, line = padded.values[contrast.endpoint], _line(contrast)
        own = np.zeros(values.shape)
        own[contrast.a] = 1
        if contrast.b is not None:
            own[contrast.b] = -1
        centres.append(line.stretch(contrast.of(values)))
        weights.append(own * line.slope(contrast.of(values)) / (values if contrast.logarithmic else 1))
    parts = list(zip(contrasts, weights, strict=True))
    covariance = [
        [np.einsum("ar,abr,br->r", v, padded.covariance(c.endpoint, d.endpoint), w) for d, w in parts] for c, v in parts
    ]
    return np.array(centres), np.array(covariance)


def _crossing(
    excess: Callable[[Array, Array], Array], guess: Array, scale: Array, bracket: Array, first: Array, tolerance: float
) -> Array:
    """Where each of many rising functions passes zero; NaN where the fits on the way did not settle.

    `excess(chosen, places)` gives their values, which rise by about 1 in `scale`. `bracket` holds a place below the
    crossing and one above it, either of which may be infinite. `first` is one known place and its value.
    """
    found, live = np.full(len(guess), np.nan), np.flatnonzero(~np.isnan(guess))
    (low, high), (earlier, before), place, scale = bracket[:, live], first[:, live], guess[live], scale[live]
    trusted = np.ones(len(live), dtype=bool)
    for count in range(_MOST_STEPS):
        if not len(live):
            break
        stride, bounded = scale * 2.0**count, np.isfinite(high - low)
        # A secant can crawl along one side of a bend, so later guesses alternate with halving.
        wayward = ~((low < place) & (place < high)) | (bounded & (count > 5 and count % 2 == 0))
        place = np.where(
            wayward, np.where(bounded, (low + high) / 2, np.where(np.isfinite(low), low + stride, high - stride)), place
        )
        value = excess(live, place)
        inside = value <= 0
        low, high = np.where(inside, place, low), np.where(inside, high, place)
        trusted = np.where(inside, trusted, ~np.isnan(value))
        slope = (value - before) / (place - earlier)
        move = np.clip(-value / np.where((slope > 0) & np.isfinite(slope), slope, 1 / scale), -2 * stride, 2 * stride)
        met, shut = np.abs(value) < tolerance, high - low < tolerance * scale / 100
        found[live[met]] = np.clip(place + move, low, high)[met]
        # The statistic jumps where the fit passes from one maximum to another.
        found[live[shut & trusted & ~met]] = ((low + high) / 2)[shut & trusted & ~met]
        going = ~(met | shut)
        earlier, before, place = place[going], value[going], (place + move)[going]
        live, low, high, scale, trusted = (part[going] for part in (live, low, high, scale, trusted))
    return found


@np.errstate(all="ignore")
def interval(
    table: Table, contrast: Contrast, alpha: float, effort: Effort, tested: tuple[float, float] | None = None
) -> Array:
    """[lower and upper, table], two-sided at 1 - alpha. An estimate at the edge of its range is that end too.

    `tested` is a null value and its z. It bounds the search, so that the interval cannot disagree with that test.
    """
    line, critical, stack = _line(contrast), -ndtri(alpha / 2), table.counts.shape[-1]
    if contrast.b is None and (counts := binomial_counts(table, contrast.endpoint)):
        return closed.wilson(counts[0][contrast.a], counts[1][contrast.a], float(critical))
    plain = np.tile(contrast.of(plain_values(table, [contrast.endpoint])[contrast.endpoint]), 2)
    # Both ends are sought at once, each along a line that runs outwards.
    outwards = np.repeat([-1.0, 1.0], stack)
    start, (centre, variance) = outwards * line.stretch(plain), _rough(table, [contrast])
    scale = np.tile(np.sqrt(variance[0, 0]), 2)
    scale = np.where(scale > 0, scale, 1.0)
    guess = np.where(start < np.inf, np.nan_to_num(outwards * np.tile(centre[0], 2)) + critical * scale, np.nan)
    bracket = np.array([start, np.full(2 * stack, np.inf)])
    if tested is not None and not np.isnan(tested[1]):
        place = outwards * line.stretch(np.array(tested[0]))
        side = bracket[int(abs(tested[1]) > critical)]
        side[place > start] = place[place > start]

    def excess(chosen: Array, places: Array) -> Array:
        null = line.shrink(outwards[chosen] * places)
        return np.abs(score(table.of_tables(chosen % stack), contrast, plain[chosen] - null, null, effort)) - critical

    first = np.array([start, np.full(2 * stack, -critical)])
    ends = _crossing(excess, guess, scale, bracket, first, 3 * effort.tolerance)
    return np.where(start == np.inf, plain, line.shrink(outwards * ends)).reshape(2, stack)


@np.errstate(all="ignore")
def region(table: Table, contrasts: Sequence[Contrast], alpha: float, angles: Array, effort: Effort) -> Array:
    """[contrast, angle]: the outline of two contrasts' joint region in one table, along rays from the estimate."""
    lines, values = [_line(c) for c in contrasts], plain_values(table, [c.endpoint for c in contrasts])
    centre = np.array([line.stretch(c.of(values[c.endpoint])) for c, line in zip(contrasts, lines, strict=True)])
    covariance, critical, count = _rough(table, contrasts)[1][..., 0], np.sqrt(chdtri(2, alpha)), len(angles)
    if not (np.isfinite(centre).all() and np.isfinite(covariance).all() and np.linalg.det(covariance) > 0):
        return np.full((2, count), np.nan)
    rays = np.linalg.cholesky(covariance) @ [np.cos(angles), np.sin(angles)]

    def nulls(chosen: Array, distances: Array) -> Array:
        return np.array([line.shrink(x) for line, x in zip(lines, centre + rays[:, chosen] * distances, strict=True)])

    def excess(chosen: Array, distances: Array) -> Array:
        constraints = [c.constraint(null) for c, null in zip(contrasts, nulls(chosen, distances), strict=True)]
        return np.asarray(fit(problem_of(table.of_tables(0 * chosen), constraints), effort)[1] - critical)

    bracket, first = (np.repeat([[0.0], [other]], count, axis=1) for other in (np.inf, -critical))
    distances = _crossing(excess, np.full(count, critical), np.ones(count), bracket, first, 1e-3)
    return nulls(np.arange(count), distances)
