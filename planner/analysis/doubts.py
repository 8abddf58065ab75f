"""Reasons to distrust a result that an analysis did give."""

from collections.abc import Iterator

import numpy as np

from planner.analysis.chance import worse_than_chance
from planner.analysis.observed import Observed
from planner.analysis.results import Analysis, Interval
from planner.common.errors import Caution
from planner.common.text import listed, percent, sentences
from planner.inference.method import RATE_TOLERANCE
from planner.inference.nulls import margin_cautions
from planner.model.patterns import POSITIVE, UNVERIFIED, of_pair
from planner.sentences import analysis_warnings as says
from planner.solver.cautions import FEW_CLUSTERS

_ROUNDING = 1e-12
_MOST_NAMED = 4


def doubts(analysis: Analysis, observed: Observed) -> Iterator[Caution]:
    methods = analysis.procedures
    yield from worse_than_chance(observed.table, analysis.tests, analysis.settings.terms)
    yield from _few_clusters(analysis, observed)
    if analysis.targets and not analysis.settings.states("endpoints"):
        yield Caution("endpoints_assumed", says.ENDPOINTS_ASSUMED)
    elif analysis.minimums and not analysis.settings.states("endpoints"):
        yield Caution("endpoints_assumed", says.ENDPOINTS_ASSUMED_FOR_MINIMUM)
    if analysis.settings.of_outcome and not analysis.settings.states("outcome_better"):
        yield Caution("direction_assumed", says.DIRECTION_ASSUMED)
    if not methods.intervals.method.inverts:
        yield from _excluded_estimates(analysis)
    yield from margin_cautions(methods.comparisons, analysis.tests[0], analysis.settings.terms)
    uses_wald = "wald" in (methods.comparisons.method.statistic, methods.joint.method.statistic)
    if uses_wald and observed.completed is None and _has_empty_cells(observed):
        yield Caution("sparse_cells", says.SPARSE_CELLS)
    if analysis.discordant:
        yield from _unequal_positive_rates(observed)


def _few_clusters(analysis: Analysis, observed: Observed) -> Iterator[Caution]:
    clustering = observed.clustering
    if clustering is None or not observed.clustered:
        return
    behind = {endpoint: observed.clusters_behind(endpoint).min() for endpoint in analysis.estimates}
    few = {endpoint: number for endpoint, number in behind.items() if 0 < number < FEW_CLUSTERS}
    if clustering.number < FEW_CLUSTERS:
        clusters = clustering.nouns.of.counted(clustering.number)
        message = says.FEW_CLUSTERS.format(clusters=clusters, fewest=FEW_CLUSTERS)
    elif few:
        clusters = clustering.nouns.of.counted(min(few.values()))
        measures = listed(map(analysis.label, few), "or")
        message = says.FEW_CLUSTERS_BEHIND.format(clusters=clusters, measures=measures, fewest=FEW_CLUSTERS)
    else:
        return
    if not observed.methods.comparisons.method.restricted:
        message = sentences(message, says.WALD_WITH_FEW_CLUSTERS)
    yield Caution("few_clusters", message)


def _excludes(interval: Interval, value: float | None) -> bool:
    lower, upper = interval or (None, None)
    if value is None or lower is None or upper is None:
        return False
    return not lower - _ROUNDING <= value <= upper + _ROUNDING


def _excluded_estimates(analysis: Analysis) -> Iterator[Caution]:
    """An adjusted interval is centred on a padded table, and so can miss the plain estimate."""
    missed = []
    for endpoint, estimates in analysis.estimates.items():
        for estimate in estimates:
            if _excludes(estimate.interval, estimate.value):
                missed.append(says.AN_ESTIMATE.format(measure=analysis.label(endpoint), test=estimate.test))
    for compared in analysis.comparisons:
        if _excludes(compared.interval, compared.estimate):
            first, second = compared.tests
            measure = analysis.label(compared.endpoint)
            missed.append(says.A_COMPARISON.format(measure=measure, first=first, second=second))
    if len(missed) > _MOST_NAMED:
        named = missed[: _MOST_NAMED - 1]
        missed = [*named, f"{len(missed) - len(named)} more"]
    if missed:
        yield Caution("interval_excludes_estimate", says.INTERVAL_EXCLUDES_ESTIMATE.format(estimates=listed(missed)))


def _has_empty_cells(observed: Observed) -> bool:
    """Of paired tests, each pair's own table counts."""
    hypothesis = observed.methods.comparisons.hypothesis
    verified = observed.table.counts[:UNVERIFIED]
    # An outcome, or a study of cases alone, fills only one group.
    verified = verified[verified.any(axis=(1, 2))]
    if observed.in_arms or hypothesis.single_test:
        return not verified.all()
    return not all(of_pair(verified, a, b).all() for a, b in hypothesis.pairs)


def _unequal_positive_rates(observed: Observed) -> Iterator[Caution]:
    table = observed.table
    rates = table.layout.by_test(table.counts.sum(axis=0))[POSITIVE, :, 0] / table.counts.sum()
    if np.ptp(rates) > RATE_TOLERANCE:
        message = says.UNEQUAL_POSITIVE_RATES.format(lowest=percent(rates.min(), 3), highest=percent(rates.max(), 3))
        yield Caution("unequal_positive_rates", message)
