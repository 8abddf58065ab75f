"""From a table to each test's measures and their covariance, by the delta method, for every design.

Two measures with gradients g and h in the cells have covariance g' S h, where S is that of the cells.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from planner.design.endpoints import ENDPOINTS
from planner.model.patterns import DISEASED, NEGATIVE, NON_DISEASED, POSITIVE, UNVERIFIED, Array
from planner.sampling.measures import (
    OUTSIDE,
    Count,
    Measure,
    Total,
    WeightedMean,
    measure_of,
    out_of_everyone,
    results_used,
    within_one_result,
)
from planner.sampling.table import ARMS, Table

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


def _or_infinite(divisor: Array | float) -> Array:
    """So that a quotient is 0 where there is no one to divide by."""
    return np.where(np.greater(divisor, 0), divisor, np.inf)


def completed(table: Table) -> Array:
    """Each column's verified counts scaled up to its total.

    One with no one verified counts as free of disease. That is right for every measure that does not need it verified.
    """
    if not table.partly_verified:
        return table.counts
    verified = table.counts[DISEASED] + table.counts[NON_DISEASED]
    shares = table.counts[:UNVERIFIED] / _or_infinite(verified)
    shares[NON_DISEASED][verified == 0] = 1.0
    return np.asarray(shares * (verified + table.counts[UNVERIFIED]))


def closed_fit(table: Table) -> Fit:
    """A measure does not change when a sample is scaled, so each cell varies as if it were a Poisson count.

        Cov = sum over cells of m g h

    Partial verification adds the noise in each column's disease rate p, as in Begg and Greenes's correction. With N
    subjects in the column, of whom v are verified, and g1 - g0 the gradient among the diseased less that among the
    others, it is

        N p (1 - p) (N - v) / v (g1 - g0) (h1 - h0)
    """
    cells = completed(table)

    @cache
    def of_sampling(group: int) -> Array:
        return table.layout.by_pair(cells[group])

    @cache
    def of_verification() -> Array:
        verified = _or_infinite(table.counts[DISEASED] + table.counts[NON_DISEASED])
        share_non_diseased = table.counts[NON_DISEASED] / verified
        return table.layout.by_pair(cells[DISEASED] * share_non_diseased * (table.counts[UNVERIFIED] / verified))

    def covariance(first: Gradient, second: Gradient) -> Array:
        total = np.zeros((table.tests, table.tests, cells.shape[-1]))
        for group in (DISEASED, NON_DISEASED):
            if first[group] and second[group]:
                total += product_sum(of_sampling(group), first[group], second[group])
        if table.partly_verified:
            total += product_sum(of_verification(), _diseased_less_others(first), _diseased_less_others(second))
        return total

    return Fit(cells, covariance)


def sandwich_fit(table: Table) -> Fit:
    """For units in clusters: Cov = sum over clusters of (g . y)(h . y), with no small-sample factor, as in geepack."""
    cells, results = completed(table), table.layout.results(table.tests)

    def in_counts(gradient: Gradient) -> Array:
        complete = np.zeros((table.tests, *cells.shape))
        for group, slopes in enumerate(gradient):
            for result in slopes.keys() - {OUTSIDE}:
                complete[:, group] += results[result][..., None] * slopes[result][:, None]
        if not table.partly_verified:
            return complete.reshape(table.tests, -1, cells.shape[-1])
        return observed_gradient(complete, table, cells[DISEASED] / _or_infinite(cells.sum(axis=0)))

    return Fit(cells, lambda first, second: table.over_clusters(in_counts(first), in_counts(second)))


def observed_gradient(complete: Array, table: Table, disease_rate: Array) -> Array:
    """[..., cell, replicate]: a gradient in the counts that are seen, from one in the complete [group, column].

    An unverified unit counts for its column's mean. A verified one adds its own departure from that mean, for itself
    and for the unverified whom it stands for.
    """
    mean = disease_rate * complete[:, DISEASED] + (1 - disease_rate) * complete[:, NON_DISEASED]
    verified = table.counts[DISEASED] + table.counts[NON_DISEASED]
    weight = 1 + table.counts[UNVERIFIED] / _or_infinite(verified)
    of_verified = mean[:, None] + (complete - mean[:, None]) * weight
    return np.concatenate([of_verified, mean[:, None]], axis=1).reshape(len(complete), -1, complete.shape[-1])


def _diseased_less_others(gradient: Gradient) -> Slopes:
    diseased, others = gradient
    zero = np.zeros(1)
    return {result: diseased.get(result, zero) - others.get(result, zero) for result in diseased | others}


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
    if isinstance(measure, WeightedMean):
        return np.asarray(sum(counts[group, OUTSIDE] * value_of(own, counts) for group, own in measure.by_group))
    above = math.prod(_sum_of(total, counts) for total in measure.above)
    below = math.prod(_sum_of(total, counts) for total in measure.below)
    return np.asarray(above / (above + below) if measure.odds else above / below)


def _sum_of(total: Total, counts: Mapping[Count, Array]) -> Array:
    return np.asarray(sum(counts[count] for count in total))


def _gradient(measure: Measure, value: Array, counts: Mapping[Count, Array]) -> Gradient:
    """The log of the measure, or of its odds, is sum power log(total), whose slope in a count is sum power / total."""
    if isinstance(measure, WeightedMean):
        return _gradient_of_mean(measure, value, counts)
    of_log: Gradient = ({}, {})
    for total, power in measure.powers:
        # The cells of an empty total have no variance, so any finite slope will do for them.
        slope = power / _or_infinite(_sum_of(total, counts))
        for group, result in total:
            of_log[group][result] = of_log[group].get(result, 0.0) + slope
    value_per_log = value * (1 - value) if measure.odds else value
    diseased, others = ({result: slope * value_per_log for result, slope in slopes.items()} for slopes in of_log)
    return diseased, others


def _gradient_of_mean(measure: WeightedMean, mean: Array, counts: Mapping[Count, Array]) -> Gradient:
    """Each group's own slopes times its share. The slope in the share itself is the group's distance from the mean."""
    gradient: Gradient = ({}, {})
    for group, own in measure.by_group:
        value = value_of(own, counts)
        for result, slope in _gradient(own, value, counts)[group].items():
            gradient[group][result] = counts[group, OUTSIDE] * slope
        gradient[group][OUTSIDE] = value - mean
    return gradient


def unknown(table: Table, endpoint: str, *, filled: bool) -> Array:
    """[test, replicate]: where the data say nothing of a measure, although the arithmetic gives a number.

    `filled` means that the analysis adds counts of its own, which must not invent a result.
    """
    by_test = table.layout.by_test
    lacking = np.zeros((table.tests, table.counts.shape[-1]), dtype=bool)
    if table.partly_verified:
        unseen_columns = by_test(table.unseen(filled=filled).astype(float))
        lacking |= unseen_columns[results_used(endpoint)].any(axis=0)
    if table.prevalence is not None:
        group_sizes = table.counts.sum(axis=1)
        lacking |= (group_sizes[list(ENDPOINTS[endpoint].groups)] == 0).any(axis=0)
    if filled and within_one_result(endpoint):
        (result,) = results_used(endpoint)
        lacking |= by_test(table.counts.sum(axis=0))[result] == 0
    elif filled and not out_of_everyone(endpoint):
        for needed in ENDPOINTS[endpoint].groups:
            lacking |= by_test(table.counts[needed]).sum(axis=0) == 0
    return lacking


def binomial_counts(table: Table, endpoint: str) -> tuple[Array, Array] | None:
    """Each test's hits and misses, [test, replicate], where its measure is a plain proportion in the whole stack."""
    measure = measure_of(endpoint, outside=table.prevalence is not None)
    if not measure.is_plain_proportion:
        return None
    cells = table.counts[:UNVERIFIED]
    # Beside another test, who is verified turns on that one's result too, so the verified are no fair sample.
    one_test_each = table.tests == 1 or table.layout is ARMS
    if table.partly_verified and not (one_test_each and within_one_result(endpoint)):
        if table.layout.by_test(table.counts[UNVERIFIED])[results_used(endpoint)].any():
            return None
        cells = np.stack([cells[DISEASED], cells[NON_DISEASED] + table.counts[UNVERIFIED]])
    counts = two_by_two(table, cells)
    hits, misses = (_sum_of(total, counts) for total, _ in measure.powers)
    return hits, misses


@np.errstate(all="ignore")
def estimate(
    table: Table, endpoints: tuple[str, ...], *, adjusted: bool = False, fit: Callable[[Table], Fit] = closed_fit
) -> Estimates:
    """Every test's measures, by maximum likelihood. `adjusted` pads the table first, for the adjusted Wald test."""
    fit = fit if table.products is None else sandwich_fit
    fitted = fit(table.adjusted() if adjusted else table)
    counts = two_by_two(table, fitted.cells)
    values, gradients = {}, {}
    for endpoint in endpoints:
        measure = measure_of(endpoint, outside=table.prevalence is not None)
        value = value_of(measure, counts)
        gradients[endpoint] = _gradient(measure, value, counts)
        values[endpoint] = np.where(unknown(table, endpoint, filled=adjusted) | np.isinf(value), np.nan, value)

    def covariance(first: str, second: str) -> Array:
        total = fitted.covariance(gradients[first], gradients[second])
        # A survey's two groups are two more Poisson counts. Their slopes are in the shares, hence the divisor.
        for group, (one, other) in enumerate(zip(gradients[first], gradients[second], strict=True)):
            if table.survey and OUTSIDE in one and OUTSIDE in other:
                total += one[OUTSIDE][:, None] * other[OUTSIDE] * (counts[group, OUTSIDE] / table.survey)
        return total

    return Estimates(values, covariance)
