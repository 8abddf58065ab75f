"""A procedure applied to a stack of tables: the one path by which planning and analysis both reach a verdict."""

from dataclasses import dataclass, replace

import numpy as np

from planner.inference import exact, pooling
from planner.inference.boundaries import critical_chi_square, critical_value, critical_values
from planner.inference.contrasts import Contrasts, chi_square, contrasts_of, limits, normal_scores, p_values
from planner.inference.em import em_fit
from planner.inference.equality import equality_contrasts
from planner.inference.hypothesis import Hypothesis
from planner.inference.imputation import Random, impute
from planner.inference.method import UNDER_EQUALITY
from planner.inference.multiplicity import adjust
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import ANALYSIS, SIMULATION, Effort
from planner.inference.restricted.intervals import interval
from planner.inference.restricted.score import (
    contrast_of,
    family_estimates,
    family_scores,
    global_chi_square,
    plain_values,
)
from planner.model.patterns import Array
from planner.sampling.estimates import Estimates, closed_fit, estimate, unknown
from planner.sampling.table import Table

# 19 of 20 reaches 0.95, whatever rounding makes of either.
ROUNDING = 1e-12


@dataclass(frozen=True)
class Decision:
    """For each replicate. A table that cannot be analysed does not reject."""

    rejected: Array
    estimable: Array
    # [comparison, replicate]: which comparisons are significant; None for a global test.
    each: Array | None
    # [comparison, replicate]: the differences, or the log ratios.
    estimate: Array


def estimates_by(table: Table, procedure: Procedure, *, adjusted: bool) -> Estimates:
    return estimate(
        table,
        procedure.hypothesis.measures,
        adjusted=adjusted,
        fit=em_fit if procedure.method.missing == "em" else closed_fit,
    )


def table_contrasts(table: Table, procedure: Procedure, *, joint: bool = False) -> Contrasts:
    """The procedure's contrasts on tables taken as they are."""
    if procedure.method.statistic in UNDER_EQUALITY:
        return equality_contrasts(table.counts, procedure, joint=joint)
    estimates = estimates_by(table, procedure, adjusted=procedure.method.statistic == "adjusted")
    return contrasts_of(estimates, procedure, joint=joint)


def completed_tables(table: Table, procedure: Procedure, rng: Random) -> Table:
    assert procedure.method.imputations and procedure.method.imputation_model
    return impute(table, rng, procedure.method.imputations, procedure.method.imputation_model)


def imputed_contrasts(table: Table, completed: Table, procedure: Procedure, *, joint: bool = False) -> Contrasts:
    """The contrasts on each completed table, NaN where imputation would invent the result."""
    contrasts = table_contrasts(completed, procedure, joint=joint)
    missing = {e: unknown(table, procedure.hypothesis.measure(e), filled=True) for e in procedure.hypothesis.endpoints}
    lacking = np.array([missing[c.endpoint][list(c.tests)].any(axis=0) for c in procedure.hypothesis.family])
    return replace(
        contrasts, estimate=np.where(np.tile(lacking, procedure.method.imputations or 1), np.nan, contrasts.estimate)
    )


def pool(contrasts: Contrasts, procedure: Procedure) -> Contrasts:
    m = procedure.method.imputations or 1
    return pooling.rubin(pooling.unstack(contrasts.estimate, m), pooling.unstack(contrasts.variance, m))


def pooled_global(contrasts: Contrasts, procedure: Procedure) -> pooling.FTest:
    """The combination of p values, which Roldán-Nofuentes found to hold its level best."""
    chi2 = pooling.unstack(chi_square(contrasts, procedure), procedure.method.imputations or 1)
    return pooling.combined_p_values(chi2, len(procedure.hypothesis.family))


def final_contrasts(table: Table, procedure: Procedure, rng: Random) -> Contrasts:
    """The contrasts from which individual tests and intervals are read, after any imputation."""
    if not procedure.method.imputed:
        return table_contrasts(table, procedure)
    return pool(imputed_contrasts(table, completed_tables(table, procedure, rng), procedure), procedure)


@np.errstate(all="ignore")
def decide(table: Table, procedure: Procedure, rng: Random) -> Decision:
    """Whether each table would meet the study's criterion of success."""
    hypothesis = procedure.hypothesis
    if hypothesis.joint:
        return _decide_globally(table, procedure, rng)
    if not hypothesis.testable:
        return _decide_by_estimates(table, procedure)
    estimates, z = estimates_and_scores(table, procedure, rng, critical_values(procedure))
    each = _with_minimums(_significant(z, procedure), z, table, procedure)
    return _by_the_rule(each, z, estimates, hypothesis)


@np.errstate(all="ignore")
def decide_by_contrasts(contrasts: Contrasts, procedure: Procedure) -> Decision:
    """As `decide`, for studies that are not tables."""
    z = normal_scores(contrasts, procedure)
    return _by_the_rule(_significant(z, procedure), z, contrasts.estimate, procedure.hypothesis)


def _needs_each(hypothesis: Hypothesis) -> bool:
    return hypothesis.single_comparison or hypothesis.co_primary


def _significant(z: Array, procedure: Procedure) -> Array:
    hypothesis = procedure.hypothesis
    if _needs_each(hypothesis):
        return np.asarray((np.abs(z) if hypothesis.sides == 2 else z) > critical_value(procedure))
    return np.asarray(adjust(p_values(z, hypothesis.sides), hypothesis.multiplicity) < procedure.nominal_alpha)


def _by_the_rule(each: Array, z: Array, estimates: Array, hypothesis: Hypothesis) -> Decision:
    combine = np.all if _needs_each(hypothesis) else np.any
    return Decision(combine(each, axis=0), combine(~np.isnan(z), axis=0), each, estimates)


def own_estimates(table: Table, hypothesis: Hypothesis) -> Array:
    """[endpoint, replicate]: one test's measures as they would be reported, with no padding and on no other scale."""
    values = plain_values(table, hypothesis.measures)
    return np.array([values[measure][0] for measure in hypothesis.measures])


def reaches_minimum(estimates: Array, hypothesis: Hypothesis) -> Array:
    """[endpoint, replicate], from the `own_estimates`. An endpoint with no minimum always does."""
    reached = np.ones(estimates.shape, dtype=bool)
    for row, endpoint in enumerate(hypothesis.endpoints):
        if (minimum := hypothesis.minimum(endpoint)) is not None:
            reached[row] = hypothesis.better(endpoint) * (estimates[row] - minimum) >= -ROUNDING
    return reached


def _with_minimums(significant: Array, z: Array, table: Table, procedure: Procedure) -> Array:
    """An endpoint that has a minimum must reach it, and be significant on the better side of its target."""
    hypothesis = procedure.hypothesis
    if hypothesis.minimum_observed is None:
        return significant
    either_side = np.array([[hypothesis.minimum(endpoint) is None] for endpoint in hypothesis.endpoints])
    reached = reaches_minimum(own_estimates(table, hypothesis), hypothesis)
    return np.asarray(significant & reached & (either_side | (z > 0)))


def _decide_by_estimates(table: Table, procedure: Procedure) -> Decision:
    hypothesis = procedure.hypothesis
    estimates = own_estimates(table, hypothesis)
    each = reaches_minimum(estimates, hypothesis)
    combine = np.any if hypothesis.rule == "any" else np.all
    passed = combine(each[hypothesis.judged], axis=0)
    estimable = combine(~np.isnan(estimates[hypothesis.judged]), axis=0)
    contrasts = np.array([procedure.linked(e, row) for e, row in zip(hypothesis.endpoints, estimates, strict=True)])
    return Decision(passed, estimable, each, contrasts)


@np.errstate(all="ignore")
def estimates_and_scores(
    table: Table, procedure: Procedure, rng: Random, critical: tuple[float, ...]
) -> tuple[Array, Array]:
    """Each [comparison, replicate]. A score is a z, positive where the first test is better.

    With `critical` values, it is only exact enough to be on the right side of each. With none, it is exact.
    """
    if not procedure.method.inverts:
        contrasts = final_contrasts(table, procedure, rng)
        return contrasts.estimate, normal_scores(contrasts, procedure)
    table, places = _without_repeats(table)
    estimates = family_estimates(table, procedure)
    if procedure.method.exact:
        z = exact.family_scores(table, procedure)
    elif not critical:
        z = family_scores(table, procedure, estimates, ANALYSIS)
    else:
        # A one-sided test does not fit the tables on its wrong side, unless a critical value lies there too.
        fitted = procedure.with_hypothesis(sides=2) if min(critical) < 0 else procedure
        z = family_scores(table, fitted, estimates, replace(SIMULATION, critical=tuple(map(abs, critical))))
    return estimates[:, places], z[:, places]


def _without_repeats(table: Table) -> tuple[Table, Array | slice]:
    """One test's tables repeat many times over. Each is analysed once, and the places put the results back."""
    return table.distinct() if table.tests == 1 else (table, slice(None))


def _decide_globally(table: Table, procedure: Procedure, rng: Random) -> Decision:
    critical = critical_chi_square(procedure)
    if procedure.method.imputed:
        contrasts = imputed_contrasts(table, completed_tables(table, procedure, rng), procedure, joint=True)
        p = pooled_global(contrasts, procedure).p
        return Decision(p < procedure.nominal_alpha, ~np.isnan(p), None, pool(contrasts, procedure).estimate)
    if procedure.method.restricted:
        chi2 = global_chi_square(table, procedure, replace(SIMULATION, critical=(critical**0.5,)))
        return Decision(chi2 > critical, ~np.isnan(chi2), None, family_estimates(table, procedure))
    contrasts = table_contrasts(table, procedure, joint=True)
    chi2 = chi_square(contrasts, procedure)
    return Decision(chi2 > critical, ~np.isnan(chi2), None, contrasts.estimate)


@np.errstate(all="ignore")
def inverted_limits(table: Table, procedure: Procedure, effort: Effort) -> Array:
    """[comparison, lower and upper, replicate], of a test that `inverts`. A ratio is given as its log."""
    alpha = procedure.interval_alpha
    if procedure.method.exact:
        return np.array([exact.interval(table, endpoint, alpha) for endpoint in procedure.hypothesis.endpoints])
    return np.array([interval(table, contrast_of(procedure, c)[0], alpha, effort) for c in procedure.hypothesis.family])


def simulated_limits(table: Table, procedure: Procedure, rng: Random) -> Array:
    """As `inverted_limits`, for any statistic that has an interval."""
    if not procedure.method.inverts:
        return limits(final_contrasts(table, procedure, rng), procedure)
    table, places = _without_repeats(table)
    return inverted_limits(table, procedure, SIMULATION)[..., places]
