"""The restricted score statistic of one contrast, and of a global hypothesis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.design.endpoints import ENDPOINTS, LIKELIHOOD_RATIOS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY, is_mixed
from planner.design.schema import RESTRICTED
from planner.inference.hypothesis import Comparison, Hypothesis
from planner.inference.procedure import Procedure
from planner.inference.restricted import closed
from planner.inference.restricted.clustered import clustered_chi_square
from planner.inference.restricted.fit import Effort, roots_of
from planner.inference.restricted.problem import Constraint, problem_of
from planner.model.patterns import DISEASED, NEGATIVE, NON_DISEASED, UNVERIFIED, Array, of_pair
from planner.sampling.estimates import binomial_counts, completed, two_by_two, unknown, value_of
from planner.sampling.measures import measure_of
from planner.sampling.table import ARMS, PATTERNS, Layout, Table

# An estimate this near its null value is at it, but for rounding.
_AT_NULL = 1e-14


@dataclass(frozen=True)
class Contrast:
    """Test a's measure against test b's, as a difference or a log ratio; or with no b, on its own.

    On its own, only a likelihood ratio is `logarithmic`.
    """

    endpoint: str
    a: int
    b: int | None = None
    logarithmic: bool = False

    def constraint(self, null: float | Array) -> Constraint:
        """That the contrast has this value."""
        if self.b is None:
            return Constraint(self.endpoint, self.a, None, "natural", self._on_natural_link(null))
        if not np.any(null):
            # Equality is one hypothesis on every scale, and so gets one fit.
            return Constraint(self.endpoint, self.a, self.b, "natural", null)
        return Constraint(self.endpoint, self.a, self.b, "log" if self.logarithmic else "plain", null)

    def _on_natural_link(self, value: float | Array) -> float | Array:
        if self.logarithmic:
            return value
        return np.log(value / (1 - value) if ENDPOINTS[self.endpoint].is_proportion else value)

    def of(self, values: Array) -> Array:
        """From every test's value, [test, table]."""
        if self.b is None:
            return np.asarray(np.log(values[self.a]) if self.logarithmic else values[self.a])
        if self.logarithmic:
            return np.asarray(np.log(values[self.a] / values[self.b]))
        return np.asarray(values[self.a] - values[self.b])


def contrast_of(procedure: Procedure, comparison: Comparison) -> tuple[Contrast, float]:
    """The comparison on the procedure's scale, and its null value there."""
    endpoint = comparison.endpoint
    measure = procedure.hypothesis.measure(endpoint)
    contrast = Contrast(measure, comparison.a, comparison.b, logarithmic=procedure.link(endpoint) == "log")
    return contrast, procedure.null_contrast(endpoint)


def null_constraints(procedure: Procedure, comparisons: Sequence[Comparison], layout: Layout) -> list[Constraint]:
    """That all these comparisons are at their null values.

    Two tests that are equal in both measures of a pair are the same test, or are both useless. Stating it in
    sensitivity and specificity leaves the second case out.
    """
    single_test = procedure.hypothesis.single_test
    if single_test:
        # The hypothesis of one test's target is the same on every scale.
        procedure = procedure.with_method(statistic=RESTRICTED)
    nulls = [contrast_of(procedure, comparison) for comparison in comparisons]
    endpoints = {comparison.endpoint for comparison in comparisons}
    # Each arm has a prevalence of its own in the data, so there equal predictive values do not make equal tests.
    same_test = endpoints == set(LIKELIHOOD_RATIOS) or (endpoints == set(PREDICTIVE_VALUES) and layout is PATTERNS)
    if same_test and not single_test and all(null == 0 for _, null in nulls):
        pairs = dict.fromkeys((comparison.a, comparison.b) for comparison in comparisons)
        return [Constraint(endpoint, a, b, "natural") for endpoint in SENSITIVITY_SPECIFICITY for a, b in pairs]
    return [contrast.constraint(null) for contrast, null in nulls]


@np.errstate(all="ignore")
def plain_values(table: Table, endpoints: Sequence[str]) -> dict[str, Array]:
    """[test, table] by endpoint. A value may be infinite, and is NaN where it is 0/0."""
    counts = two_by_two(table, completed(table))
    values = {}
    for endpoint in endpoints:
        value = value_of(measure_of(endpoint, outside=table.prevalence is not None), counts)
        values[endpoint] = np.where(unknown(table, endpoint, filled=False), np.nan, value)
    return values


@np.errstate(all="ignore")
def score(table: Table, contrast: Contrast, gap: Array, null: float | Array, effort: Effort) -> Array:
    """[table]: z = sign(gap) sqrt(X²), where `gap` is the estimate less the null value. If that is NaN, so is z."""
    z = np.where(np.isnan(gap), np.nan, 0.0)
    chosen = np.flatnonzero(np.abs(gap) > _AT_NULL)
    if len(chosen) and table.products is not None:
        own_null = null[chosen] if isinstance(null, np.ndarray) and null.ndim else null
        chi2, _ = clustered_chi_square(table.of_tables(chosen), [contrast.constraint(own_null)], effort)
        z[chosen] = np.copysign(np.sqrt(chi2), gap[chosen])
    elif len(chosen):
        closed_form = _closed_form(table, contrast, null)
        if closed_form is None:
            roots = roots_of(problem_of(table, [contrast.constraint(null)]).of_tables(chosen), effort)
        else:
            roots = closed_form[chosen]
        z[chosen] = np.copysign(roots, gap[chosen])
    return z


def _closed_form(table: Table, contrast: Contrast, null: float | Array) -> Array | None:
    """[table]: z, where the contrast is that of one of the classical tests of proportions."""
    counts = binomial_counts(table, contrast.endpoint)
    if counts is None:
        return None
    hits, misses = counts
    a, b = contrast.a, contrast.b
    if b is None:
        return closed.one_proportion(hits[a], misses[a], null)
    if table.layout is ARMS:
        if contrast.logarithmic:
            return closed.unpaired_ratio(hits[[a, b]], misses[[a, b]], np.exp(null))
        return closed.unpaired_difference(hits[[a, b]], misses[[a, b]], null)
    if contrast.endpoint in PREDICTIVE_VALUES:
        # The two proportions are of subjects who overlap only in part.
        return None
    cells = _paired_hits(table, contrast.endpoint, a, b, subjects=hits[a] + misses[a])
    if contrast.logarithmic:
        return closed.paired_ratio(cells, np.exp(null))
    return closed.paired_difference(cells, null)


def _paired_hits(table: Table, endpoint: str, a: int, b: int, subjects: Array) -> Array:
    """[cell, table]: how many of the subjects are hits by both tests, by a alone, by b alone, and by neither."""
    (hit,) = measure_of(endpoint).above
    by_group = of_pair(table.counts, a, b)
    if table.partly_verified:
        # The unverified are in a plain proportion only where the disease makes no difference to being a hit.
        by_group = np.stack([by_group[DISEASED], by_group[NON_DISEASED] + by_group[UNVERIFIED]])
    hits = np.zeros((3, len(subjects)))
    for group, result in hit:
        both_positive, a_positive, b_positive, both_negative = by_group[group]
        if result == NEGATIVE:
            hits += [both_negative, b_positive, a_positive]
        else:
            hits += [both_positive, a_positive, b_positive]
    both, only_a, only_b = hits
    return np.array([both, only_a, only_b, subjects - (both + only_a + only_b)])


@np.errstate(all="ignore")
def family_estimates(table: Table, procedure: Procedure) -> Array:
    """[comparison, table]: the plain differences or log ratios."""
    values = plain_values(table, procedure.hypothesis.measures)
    nulls = [contrast_of(procedure, comparison) for comparison in procedure.hypothesis.family]
    return np.array([contrast.of(values[contrast.endpoint]) for contrast, _ in nulls])


def family_scores(table: Table, procedure: Procedure, estimates: Array, effort: Effort) -> Array:
    """[comparison, table]: z, positive where the first test is better. `estimates` are the `family_estimates`."""
    hypothesis = procedure.hypothesis
    scores = np.empty(estimates.shape)
    for row, comparison in enumerate(hypothesis.family):
        contrast, null = contrast_of(procedure, comparison)
        better = hypothesis.better(comparison.endpoint)
        gap = estimates[row] - null
        if effort.critical and hypothesis.sides == 1:
            # On the wrong side the verdict needs no fit.
            gap[better * gap < 0] = 0.0
        scores[row] = better * score(table, contrast, gap, null, effort)
    return scores


@np.errstate(all="ignore")
def global_chi_square(table: Table, procedure: Procedure, effort: Effort) -> Array:
    """[table]: X² for all the comparisons at once, on as many degrees of freedom."""
    hypothesis = procedure.hypothesis
    values = np.array(list(plain_values(table, hypothesis.measures).values()))
    estimable = np.asarray(~np.isnan(values).any(axis=(0, 1)))
    pair_of_endpoints = len(hypothesis.endpoints) == 2 and not is_mixed(hypothesis.endpoints)
    independent = table.products is None
    if independent and hypothesis.tests == 2 and pair_of_endpoints and table.layout is PATTERNS:
        return np.where(estimable, closed.equal_tests(table.counts), np.nan)
    if hypothesis.single_comparison or (independent and _on_different_subjects(table, hypothesis)):
        scores = family_scores(table, procedure, family_estimates(table, procedure), replace(effort, critical=()))
        return np.asarray((scores**2).sum(axis=0))
    chi2 = np.full(len(estimable), np.nan)
    if len(chosen := np.flatnonzero(estimable)):
        constraints = null_constraints(procedure, hypothesis.family, table.layout)
        if independent:
            chi2[chosen] = roots_of(problem_of(table, constraints).of_tables(chosen), effort) ** 2
        else:
            chi2[chosen], _ = clustered_chi_square(table.of_tables(chosen), constraints, effort)
    return chi2


def _on_different_subjects(table: Table, hypothesis: Hypothesis) -> bool:
    """Whether two arms' two comparisons are independent, so that their statistics add."""
    if table.layout is not ARMS or hypothesis.tests != 2:
        return False
    if hypothesis.endpoints == SENSITIVITY_SPECIFICITY:
        # The unverified could be in either group, and so tie the two together.
        return not table.partly_verified
    return hypothesis.endpoints == PREDICTIVE_VALUES
