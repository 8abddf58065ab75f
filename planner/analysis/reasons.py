"""Why a table cannot give a statistic. Every null in an analysis comes with one of these."""

from collections.abc import Iterator

import numpy as np

from planner.analysis.observed import Observed
from planner.analysis.results import Analysis, Estimate, Imputed, Interval
from planner.common.errors import Caution
from planner.common.text import listed, sentences
from planner.design.endpoints import OUTCOME_RATE
from planner.inference.hypothesis import Comparison
from planner.model.patterns import NEGATIVE, POSITIVE, UNVERIFIED, of_pair
from planner.sampling.measures import results_used
from planner.sentences import analysis_warnings as says
from planner.solver.cautions import FEW_CLUSTERS

# These measures do not exist for a test that never has this result.
_RESULT_NEEDED = {"ppv": POSITIVE, "lr_positive": POSITIVE, "npv": NEGATIVE, "lr_negative": NEGATIVE}


def explain(analysis: Analysis, observed: Observed) -> Iterator[Caution]:
    yield from _missing_estimates(analysis, observed)
    yield from _missing_target_tests(analysis, observed)
    yield from _missing_comparisons(analysis, observed)
    yield from _missing_global_tests(analysis, observed)
    procedure = analysis.procedures.comparisons
    regions_expected = len(analysis.tests) - 1 if len(procedure.hypothesis.endpoints) == 2 else 0
    if observed.clustered and len(analysis.regions) < regions_expected:
        yield Caution("not_estimable", says.NO_REGION_WITH_CLUSTERS)
    elif procedure.method.restricted and len(analysis.regions) < regions_expected:
        yield Caution("not_estimable", says.NO_REGION)
    if any(pair.interval is None for pair in analysis.discordant or ()):
        yield Caution("not_estimable", says.NO_DISCORDANT_RATIO)


def _missing_estimates(analysis: Analysis, observed: Observed) -> Iterator[Caution]:
    restricted = analysis.procedures.comparisons.method.restricted
    for endpoint, estimates in analysis.estimates.items():
        for test, estimate in enumerate(estimates):
            blanks = {"measure": analysis.label(endpoint), "test": estimate.test}
            if estimate.value is None:
                message = _why_no_value(analysis, observed, endpoint, test)
                if _is_open_above(estimate.interval):
                    message = sentences(message, says.NO_UPPER_LIMIT)
                yield Caution("not_estimable", message)
            elif estimate.interval is None and (reason := _clusters_forbid(analysis, observed, endpoint, estimate)):
                yield Caution("not_estimable", reason)
            elif estimate.interval is None and restricted:
                yield Caution("not_converged", says.NO_INTERVAL_UNSETTLED.format(**blanks))
            elif estimate.interval is None:
                yield Caution("not_estimable", says.NO_WALD_INTERVAL.format(**blanks))


def _clusters_forbid(analysis: Analysis, observed: Observed, endpoint: str, estimate: Estimate) -> str | None:
    """Why the estimate has no interval, if that lies in the clusters."""
    if analysis.nouns is None or not observed.clustered:
        return None
    behind = observed.clusters_behind(endpoint)[analysis.tests.index(estimate.test)]
    if behind == 1:
        sentence = says.NO_ERROR_ONE_CLUSTER
    elif not analysis.procedures.intervals.method.restricted:
        sentence = says.NO_INTERVAL_CLUSTERS_ALIKE
    elif behind < FEW_CLUSTERS:
        sentence = says.NO_INTERVAL_FEW_CLUSTERS
    else:
        return None
    cluster = analysis.nouns.of
    measure = analysis.label(endpoint)
    return sentence.format(measure=measure, test=estimate.test, cluster=cluster.one, clusters=cluster.counted(behind))


def _is_open_above(interval: Interval) -> bool:
    if interval is None:
        return False
    _, upper = interval
    return upper is None


def _why_no_value(analysis: Analysis, observed: Observed, endpoint: str, test: int) -> str:
    table, layout = observed.table, observed.table.layout
    blanks = {"measure": analysis.label(endpoint), "test": analysis.tests[test]}
    if endpoint == OUTCOME_RATE:
        return says.NO_VALUE_EMPTY_ARM.format(**blanks)
    results = results_used(endpoint)
    if observed.sampling.partly_verified:
        needed = layout.results(table.tests)[results, test].any(axis=0)
        none_verified = table.unseen(filled=observed.completed is not None)[:, 0]
        unverified = np.where(needed & none_verified, table.counts[UNVERIFIED, :, 0], 0)
        if unverified.any():
            pattern = layout.labels(table.tests)[int(unverified.argmax())]
            count = int(unverified.max())
            sentence = says.NO_VALUE_ONE_UNVERIFIED if count == 1 else says.NO_VALUE_UNVERIFIED
            return sentence.format(
                **blanks, units=observed.unit.counted(count), unit=observed.unit.one, pattern=pattern
            )
    if observed.completed is not None and np.isnan(observed.completed.counts).any():
        return says.NO_VALUE_IMPUTATION.format(**blanks)
    result = _RESULT_NEEDED.get(endpoint)
    if result is not None and not layout.by_test(table.counts.sum(axis=0))[result, test, 0]:
        sentence = says.NO_VALUE_NEVER_POSITIVE if result == POSITIVE else says.NO_VALUE_NEVER_NEGATIVE
        return sentence.format(**blanks)
    for group, adjective in enumerate(analysis.settings.wording.adjectives):
        if not layout.by_test(table.counts[group])[:, test].any():
            return says.NO_VALUE_EMPTY_GROUP.format(**blanks, group=adjective, units=observed.unit.many)
    sentence = says.NO_VALUE_NO_FALSE_POSITIVES if endpoint == "lr_positive" else says.NO_VALUE_NO_TRUE_NEGATIVES
    return sentence.format(**blanks)


def _missing_target_tests(analysis: Analysis, observed: Observed) -> Iterator[Caution]:
    inverts = analysis.procedures.comparisons.method.inverts
    for tested in analysis.targets or ():
        (estimate,) = analysis.estimates[tested.endpoint]
        if tested.p is None and estimate.value is not None:
            if observed.clusters_behind(tested.endpoint).item() == 1:
                sentence = says.NO_TARGET_TEST_ONE_CLUSTER
            elif inverts:
                sentence = says.NO_TARGET_TEST_UNSETTLED
            elif observed.clustered:
                sentence = says.NO_TARGET_TEST_CLUSTERS_ALIKE
            else:
                sentence = says.NO_TARGET_TEST_AT_LIMIT
            yield Caution("not_estimable", sentence.format(measure=analysis.label(tested.endpoint)))


def _missing_comparisons(analysis: Analysis, observed: Observed) -> Iterator[Caution]:
    family = analysis.procedures.comparisons.hypothesis.family
    for comparison, compared in zip(family, analysis.comparisons, strict=False):
        figures = {"estimate": compared.estimate, "interval": compared.interval, "p value": compared.p}
        lacking = [name for name, figure in figures.items() if figure is None]
        if not lacking:
            continue
        sentence = _why_no_comparison(analysis, observed, comparison)
        first, second = compared.tests
        message = sentence.format(
            measure=analysis.label(compared.endpoint), first=first, second=second, figures=listed(lacking, "or")
        )
        yield Caution("not_converged" if sentence == says.NO_COMPARISON_UNSETTLED else "not_estimable", message)


def _why_no_comparison(analysis: Analysis, observed: Observed, comparison: Comparison) -> str:
    method = analysis.procedures.comparisons.method
    values = [analysis.estimates[comparison.endpoint][test].value for test in comparison.tests]
    if None in values:
        if comparison.endpoint == "sensitivity" and _could_use_detection_rates(observed):
            return says.NO_COMPARISON_BUT_RATIO
        return says.NO_COMPARISON_NO_VALUE
    if method.logarithmic and 0 in values:
        return says.NO_COMPARISON_ZERO
    behind = observed.clusters_behind(comparison.endpoint)[list(comparison.tests)].min()
    if behind == 1 or (method.restricted and behind < FEW_CLUSTERS):
        return says.NO_COMPARISON_FEW_CLUSTERS
    if method.restricted:
        return says.NO_COMPARISON_UNSETTLED
    if not observed.in_arms and _always_agree(observed, comparison):
        return says.NO_COMPARISON_TESTS_AGREE
    return says.NO_COMPARISON_CLUSTERS_ALIKE if observed.clustered else says.NO_COMPARISON_EMPTY_CELLS


def _could_use_detection_rates(observed: Observed) -> bool:
    """The ratio of sensitivities needs no one who is negative on every test."""
    rates = observed.sampling.verification(observed.table.counts.shape[1])
    if rates is None or observed.methods.comparisons.hypothesis.by_detection:
        return False
    *with_a_positive, _ = rates
    return all(with_a_positive)


def _always_agree(observed: Observed, comparison: Comparison) -> bool:
    _, first_only, second_only, _ = of_pair(observed.table.counts, *comparison.tests).sum(axis=0)
    return not (first_only.any() or second_only.any())


def _missing_global_tests(analysis: Analysis, observed: Observed) -> Iterator[Caution]:
    if analysis.global_ and analysis.global_.p is None:
        if any(estimate.value is None for row in analysis.estimates.values() for estimate in row):
            yield Caution("not_estimable", says.NO_GLOBAL_TEST_NO_VALUE)
        elif min(observed.clusters_behind(endpoint).min() for endpoint in analysis.estimates) < FEW_CLUSTERS:
            yield Caution("not_estimable", says.NO_GLOBAL_TEST_FEW_CLUSTERS)
        elif analysis.procedures.joint.method.restricted:
            yield Caution("not_estimable", says.NO_GLOBAL_TEST_UNSETTLED)
        else:
            yield Caution("not_estimable", says.NO_GLOBAL_TEST_SINGULAR)
    elif isinstance(analysis.global_, Imputed) and not observed.has_likelihood_ratio_test:
        yield Caution("not_estimable", says.NO_POOLED_LIKELIHOOD_RATIO)
