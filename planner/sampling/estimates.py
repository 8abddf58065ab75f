"""From a table to each test's measures and their covariance, by the delta method, for every design."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from planner.design.endpoints import ENDPOINTS, RATES
from planner.model.patterns import DISEASED, NEGATIVE, NON_DISEASED, POSITIVE, UNVERIFIED, Array
from planner.sampling.measures import OUTSIDE, Count, Measure, measure_of, results_used, within_one_result
from planner.sampling.table import PATTERNS, Table

# By result, [test, replicate]. A result that is left out has a gradient of zero.
Slopes = dict[int, Array]
# The slopes among the diseased, and among the others.
Gradient = tuple[Slopes, Slopes]


@dataclass(frozen=True)
class Fit:
    """The likeliest counts had everyone been verified, and the noise in them."""

    cells: Array
    # [a, b, replicate]: the covariance of test a's measure with test b's, given the measures' gradients.
    covariance: Callable[[Gradient, Gradient], Array]


@dataclass(frozen=True)
class Estimates:
    # By endpoint, [test, replicate]; NaN where the table cannot give the value, or it is infinite.
    values: dict[str, Array]
    # Of two endpoints, [a, b, replicate]. It is computed when asked for.
    covariance: Callable[[str, str], Array]


def product_sum(pairs: Array, first: Slopes, second: Slopes) -> Array | float:
    """[a, b, replicate]: the sum over columns of weight x test a's slope x test b's slope.

    `pairs` is `by_pair` of the weights.
    """
    total: Array | float = 0.0
    for r, slope in first.items():
        for s, other in second.items():
            if OUTSIDE not in (r, s):
                total = total + pairs[r, s] * slope[:, None] * other
    return total


def completed(table: Table) -> Array:
    """Each column's verified counts scaled up to its total.

    One with no one verified counts as free of disease. That is right for every measure that does not need it verified.
    """
    if not table.partly_verified:
        return table.counts
    verified = table.counts[DISEASED] + table.counts[NON_DISEASED]
    split = table.counts[:UNVERIFIED] / np.where(verified > 0, verified, np.inf)
    split[NON_DISEASED] += verified == 0
    return np.asarray(split * (verified + table.counts[UNVERIFIED]))


def closed_fit(table: Table) -> Fit:
    """A measure does not change when a sample is scaled, so each cell varies as if it were a Poisson count.

    Partial verification adds the noise in each column's disease rate.
    """
    cells, by_pair = completed(table), table.layout.by_pair
    pairs = cache(lambda group: by_pair(cells[group]))

    @cache
    def extra() -> Array:
        verified, unverified = table.counts[DISEASED] + table.counts[NON_DISEASED], table.counts[UNVERIFIED]
        divisor = np.where(verified > 0, verified, np.inf)
        return by_pair(cells[DISEASED] * (table.counts[NON_DISEASED] / divisor) * (unverified / divisor))

    def gap(gradient: Gradient) -> Slopes:
        return {r: gradient[0].get(r, 0.0) - gradient[1].get(r, np.zeros(1)) for r in gradient[0] | gradient[1]}

    def covariance(first: Gradient, second: Gradient) -> Array:
        total = np.zeros((table.tests, table.tests, cells.shape[-1]))
        for group in (DISEASED, NON_DISEASED):
            if first[group] and second[group]:
                total += product_sum(pairs(group), first[group], second[group])
        if table.partly_verified:
            total += product_sum(extra(), gap(first), gap(second))
        return total

    return Fit(cells, covariance)


def two_by_two(table: Table, cells: Array) -> dict[Count, Array]:
    """Each test's four counts, [test, replicate], and the groups' shares where they come from outside."""
    margins = [table.layout.by_test(group) for group in cells]
    counts = {(g, r): margins[g][r] for g in (DISEASED, NON_DISEASED) for r in (POSITIVE, NEGATIVE)}
    if table.prevalence is not None:
        share = np.broadcast_to(table.prevalence, margins[0].shape[1:])
        counts |= {(DISEASED, OUTSIDE): share, (NON_DISEASED, OUTSIDE): 1 - share}
    return counts


def value_of(measure: Measure, counts: Mapping[Count, Array]) -> Array:
    """NaN where it is 0/0."""
    above, below = (
        math.prod(sum(counts[count] for count in total) for total in side) for side in (measure.above, measure.below)
    )
    return np.asarray(above / (above + below if measure.odds else below))


def _gradient(measure: Measure, value: Array, counts: Mapping[Count, Array]) -> Gradient:
    logs: Gradient = ({}, {})
    for total, power in measure.powers:
        size = sum(counts[count] for count in total)
        # The cells of an empty total have no variance, so any finite slope will do for them.
        slope = power / np.where(size > 0, size, np.inf)
        for group, result in total:
            logs[group][result] = logs[group].get(result, 0.0) + slope
    factor = value * (1 - value) if measure.odds else value
    return {r: slope * factor for r, slope in logs[0].items()}, {r: slope * factor for r, slope in logs[1].items()}


def unknown(table: Table, endpoint: str, *, filled: bool) -> Array:
    """[test, replicate]: where the data say nothing of a measure, although the arithmetic gives a number.

    `filled` means that the analysis adds counts of its own, which must not invent a result.
    """
    by_test, lacking = table.layout.by_test, np.zeros((table.tests, table.counts.shape[-1]), dtype=bool)
    if table.partly_verified:
        lacking |= by_test(table.unseen(filled=filled).astype(float))[results_used(endpoint)].any(axis=0)
    if table.prevalence is not None:
        lacking |= (table.counts.sum(axis=1) == 0).any(axis=0)
    if filled and within_one_result(endpoint):
        lacking |= by_test(table.counts.sum(axis=0))[results_used(endpoint)[0]] == 0
    elif filled and endpoint not in RATES:
        for needed in ENDPOINTS[endpoint].groups:
            lacking |= by_test(table.counts[needed]).sum(axis=0) == 0
    return lacking


def binomial_counts(table: Table, endpoint: str) -> tuple[Array, Array] | None:
    """Each test's hits and misses, [test, replicate], where its measure is a plain proportion in the whole stack."""
    measure = measure_of(endpoint, outside=table.prevalence is not None)
    if len(measure.powers) > 2:
        return None
    cells = table.counts[:UNVERIFIED]
    # Beside another test, who is verified turns on that one's result too, so the verified are no fair sample.
    alone = table.tests == 1 or table.layout is not PATTERNS
    if table.partly_verified and not (alone and within_one_result(endpoint)):
        if table.layout.by_test(table.counts[UNVERIFIED])[results_used(endpoint)].any():
            return None
        cells = np.stack([cells[DISEASED], cells[NON_DISEASED] + table.counts[UNVERIFIED]])
    counts = two_by_two(table, cells)
    hits, misses = (np.sum([counts[count] for count in total], axis=0) for total, _ in measure.powers)
    return hits, misses


@np.errstate(all="ignore")
def estimate(
    table: Table, endpoints: tuple[str, ...], *, adjusted: bool = False, fit: Callable[[Table], Fit] = closed_fit
) -> Estimates:
    fitted = fit(table.adjusted() if adjusted else table)
    counts, values, gradients = two_by_two(table, fitted.cells), {}, {}
    for endpoint in endpoints:
        measure = measure_of(endpoint, outside=table.prevalence is not None)
        value = value_of(measure, counts)
        gradients[endpoint] = _gradient(measure, value, counts)
        values[endpoint] = np.where(unknown(table, endpoint, filled=adjusted) | np.isinf(value), np.nan, value)

    def covariance(first: str, second: str) -> Array:
        total = fitted.covariance(gradients[first], gradients[second])
        for group, (one, other) in enumerate(zip(gradients[first], gradients[second], strict=True)):
            if table.survey and OUTSIDE in one and OUTSIDE in other:
                total += one[OUTSIDE][:, None] * other[OUTSIDE] * (counts[group, OUTSIDE] / table.survey)
        return total

    return Estimates(values, covariance)
