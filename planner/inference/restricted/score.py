"""The restricted score statistic of one contrast, and of a global hypothesis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.design.endpoints import ENDPOINTS, LIKELIHOOD_RATIOS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY, is_mixed
from planner.design.schema import RESTRICTED
from planner.inference.hypothesis import Comparison
from planner.inference.procedure import Procedure
from planner.inference.restricted import closed
from planner.inference.restricted.fit import Effort, roots_of
from planner.inference.restricted.problem import Constraint, problem_of
from planner.model.patterns import NEGATIVE, Array, of_pair
from planner.sampling.estimates import binomial_counts, completed, two_by_two, unknown, value_of
from planner.sampling.measures import measure_of
from planner.sampling.table import ARMS, PATTERNS, Layout, Table

# In one arm the two measures of these pairs rest on different subjects, so their statistics add. The
# unverified tie the second pair together.
_APART = (PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY)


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
        if self.b is None:
            odds = null / (1 - null) if ENDPOINTS[self.endpoint].is_proportion else null
            return Constraint(self.endpoint, self.a, None, "natural", null if self.logarithmic else np.log(odds))
        # Equality is one hypothesis on every scale, and so gets one fit.
        link = "natural" if not np.any(null) else "log" if self.logarithmic else "plain"
        return Constraint(self.endpoint, self.a, self.b, link, null)

    def of(self, values: Array) -> Array:
        """From every test's value, [test, table]."""
        if self.b is None:
            return np.asarray(np.log(values[self.a]) if self.logarithmic else values[self.a])
        return np.asarray(
            np.log(values[self.a] / values[self.b]) if self.logarithmic else values[self.a] - values[self.b]
        )


def contrast_of(procedure: Procedure, comparison: Comparison) -> tuple[Contrast, float]:
    """The comparison on the procedure's scale, and its null value there."""
    endpoint = comparison.endpoint
    contrast = Contrast(
        procedure.hypothesis.measure(endpoint), comparison.a, comparison.b, procedure.link(endpoint) == "log"
    )
    return contrast, procedure.null_contrast(endpoint)


def null_constraints(procedure: Procedure, comparisons: Sequence[Comparison], layout: Layout) -> list[Constraint]:
    """That all these comparisons are at their null values.

    Two tests that are equal in both measures of a pair are the same test, or are both useless. Stating it in
    sensitivity and specificity leaves the second case out.
    """
    # The hypothesis of one test's target is the same on every scale.
    procedure = procedure.with_method(statistic=RESTRICTED) if procedure.hypothesis.single_test else procedure
    nulls = [contrast_of(procedure, comparison) for comparison in comparisons]
    endpoints = {comparison.endpoint for comparison in comparisons}
    # Each arm has a prevalence of its own in the data, so there equal predictive values do not make equal tests.
    same_test = endpoints == set(LIKELIHOOD_RATIOS) or (endpoints == set(PREDICTIVE_VALUES) and layout is PATTERNS)
    if same_test and not procedure.hypothesis.single_test and not any(null for _, null in nulls):
        pairs = dict.fromkeys((comparison.a, comparison.b) for comparison in comparisons)
        return [Constraint(endpoint, a, b, "natural") for endpoint in SENSITIVITY_SPECIFICITY for a, b in pairs]
    return [contrast.constraint(null) for contrast, null in nulls]


@np.errstate(all="ignore")
def plain_values(table: Table, endpoints: Sequence[str]) -> dict[str, Array]:
    """[test, table] by endpoint. A value may be infinite, and is NaN where it is 0/0."""
    counts, outside = two_by_two(table, completed(table)), table.prevalence is not None
    return {
        e: np.where(unknown(table, e, filled=False), np.nan, value_of(measure_of(e, outside=outside), counts))
        for e in endpoints
    }


@np.errstate(all="ignore")
def score(table: Table, contrast: Contrast, gap: Array, null: float | Array, effort: Effort) -> Array:
    """[table]: z, with the sign of `gap`, the estimate less the null value. Where that is 0 or NaN, so is z."""
    found = np.where(np.isnan(gap), np.nan, 0.0)
    chosen = np.flatnonzero(np.abs(gap) > 1e-14)
    if len(chosen):
        exact = _closed(table, contrast, null)
        if exact is None:
            roots = roots_of(problem_of(table, [contrast.constraint(null)]).of_tables(chosen), effort)
        else:
            roots = exact[chosen]
        found[chosen] = np.copysign(roots, gap[chosen])
    return found


def _closed(table: Table, contrast: Contrast, null: float | Array) -> Array | None:
    counts, ratio = binomial_counts(table, contrast.endpoint), contrast.logarithmic
    if counts is None:
        return None
    hits, misses = counts
    if contrast.b is None:
        return closed.one_proportion(hits[contrast.a], misses[contrast.a], null)
    null, both = np.exp(null) if ratio else null, [contrast.a, contrast.b]
    if table.layout is not PATTERNS:
        return closed.two_proportions(hits[both], misses[both], null, ratio=ratio)
    if contrast.endpoint in PREDICTIVE_VALUES:
        return None
    (hit,) = measure_of(contrast.endpoint).above
    # Where being a hit does not turn on the disease, the unverified count too.
    groups = slice(None) if len(hit) == 2 else slice(hit[0][0], hit[0][0] + 1)
    cells = of_pair(table.counts[groups], *both).sum(axis=0)[:: -1 if hit[0][1] == NEGATIVE else 1]
    cells[3] = hits[contrast.a] + misses[contrast.a] - cells[:3].sum(axis=0)
    return closed.paired_ratio(cells, null) if ratio else closed.paired_difference(cells, null)


@np.errstate(all="ignore")
def family_estimates(table: Table, procedure: Procedure) -> Array:
    """[comparison, table]: the plain differences or log ratios."""
    values = plain_values(table, procedure.hypothesis.measures)
    contrasts = (contrast_of(procedure, comparison)[0] for comparison in procedure.hypothesis.family)
    return np.array([contrast.of(values[contrast.endpoint]) for contrast in contrasts])


def family_scores(
    table: Table, procedure: Procedure, estimates: Array, effort: Effort, *, until_one_fails: bool = False
) -> Array:
    """[comparison, table]: z, positive where the first test is better.

    With `until_one_fails`, a table's other comparisons are given as 0 once one is short of the critical value.
    """
    nulls = [contrast_of(procedure, comparison) for comparison in procedure.hypothesis.family]
    better = np.array([[ENDPOINTS[comparison.endpoint].better] for comparison in procedure.hypothesis.family])
    gaps, rows = estimates - [[null] for _, null in nulls], np.empty(estimates.shape)
    if effort.critical and procedure.hypothesis.sides == 1:
        # On the wrong side the verdict needs no fit.
        gaps[gaps * better < 0] = 0.0
    # The comparison that is most nearly null goes first, since it fails most tables.
    for i in np.argsort(np.abs((np.sign(np.nan_to_num(gaps))).sum(axis=1)), kind="stable"):
        contrast, null = nulls[i]
        rows[i] = better[i] * score(table, contrast, gaps[i], null, effort)
        if until_one_fails:
            gaps = np.where(np.abs(rows[i]) > effort.critical[0], gaps, 0 * np.sign(gaps))
    return rows


@np.errstate(all="ignore")
def global_chi_square(table: Table, procedure: Procedure, effort: Effort) -> Array:
    """[table]: X² for all the comparisons at once."""
    known = np.asarray(~np.isnan(list(plain_values(table, procedure.hypothesis.measures).values())).any(axis=(0, 1)))
    if (
        procedure.hypothesis.tests == len(procedure.hypothesis.endpoints) == 2
        and table.layout is PATTERNS
        and not is_mixed(procedure.hypothesis.endpoints)
    ):
        return np.where(known, closed.equal_tests(table.counts), np.nan)
    apart = (
        table.layout is ARMS
        and procedure.hypothesis.tests == 2
        and procedure.hypothesis.endpoints in _APART[: 2 - table.partly_verified]
    )
    if procedure.hypothesis.single_comparison or apart:
        scores = family_scores(table, procedure, family_estimates(table, procedure), replace(effort, critical=()))
        return np.asarray((scores**2).sum(axis=0))
    found, chosen = np.full(len(known), np.nan), np.flatnonzero(known)
    if len(chosen):
        problem = problem_of(table, null_constraints(procedure, procedure.hypothesis.family, table.layout))
        found[chosen] = roots_of(problem.of_tables(chosen), effort) ** 2
    return found
