"""Why scores or readers give no figure, and reasons to distrust one that they did give."""

from collections.abc import Iterator

import numpy as np

from planner.analysis.of_reads.readers import by_reader
from planner.analysis.of_reads.tables import group_sizes, subjects_of
from planner.analysis.results import Analysis, Estimate
from planner.common.errors import Caution
from planner.common.text import percent, quoted, sentences, some_of
from planner.data.reads import Reads
from planner.design.endpoints import AUC, SENSITIVITY_SPECIFICITY
from planner.inference.nulls import margin_cautions
from planner.sentences import analysis_warnings
from planner.sentences import reads_warnings as says
from planner.solver.cautions import FEW_CLUSTERS

_ROUNDING = 1e-9
# With fewer in a group, DeLong's variance is itself too uncertain for a normal test.
_FEW_IN_A_GROUP = 10
_FEW_READERS = 5


def doubts(analysis: Analysis, reads: Reads) -> Iterator[Caution]:
    yield from _missing_figures(analysis, reads)
    yield from _worse_than_chance(analysis, reads)
    yield from _small_samples(analysis, reads)
    if analysis.targets and not analysis.settings.states("endpoints"):
        yield Caution("endpoints_assumed", analysis_warnings.ENDPOINTS_ASSUMED)
    yield from margin_cautions(analysis.procedures.comparisons, analysis.tests[0], analysis.settings.terms)


def _missing_figures(analysis: Analysis, reads: Reads) -> Iterator[Caution]:
    for endpoint, estimates in analysis.estimates.items():
        for test, estimate in enumerate(estimates):
            if estimate.interval is None:
                yield Caution("not_estimable", _why_no_interval(analysis, reads, endpoint, test))
    for compared in analysis.comparisons:
        if compared.p is None:
            first, second = compared.tests
            sentence = says.NO_COMPARISON if compared.estimate is not None else says.NO_DIFFERENCE
            measure = analysis.label(compared.endpoint)
            yield Caution("not_estimable", sentence.format(measure=measure, first=first, second=second))
    for alone in analysis.each_reader or ():
        if any(tested.p is None for tested in alone.tested):
            yield Caution("not_estimable", says.READER_NOT_TESTED.format(reader=quoted(alone.reader)))


def _why_no_interval(analysis: Analysis, reads: Reads, endpoint: str, test: int) -> str:
    estimate = analysis.estimates[endpoint][test]
    blanks = {"measure": analysis.label(endpoint), "test": estimate.test}
    smaller_group = min(group_sizes(reads, test))
    if estimate.value is None:
        return says.NO_VALUE.format(**blanks)
    if endpoint == AUC and estimate.value == 1 and reads.readers is None:
        return sentences(says.PERFECT.format(**blanks), _bound_when_perfect(analysis, reads, smaller_group))
    if analysis.nouns and min(_clusters_by_group(reads, test)) < 2:
        return analysis_warnings.NO_ERROR_ONE_CLUSTER.format(**blanks, cluster=analysis.nouns.of.one)
    sentence = says.ONE_IN_A_GROUP if smaller_group == 1 else says.NO_VARIATION
    return sentence.format(**blanks)


def _bound_when_perfect(analysis: Analysis, reads: Reads, pairs: int) -> str:
    """So many separate pairs of a case and a control were all in order, which has the chance AUC^pairs."""
    if reads.clusters:
        return ""
    tail = (1 - analysis.interval_level) / 2
    bound = np.floor(1000 * tail ** (1 / pairs)) / 1000
    return says.BOUND_WHEN_PERFECT.format(bound=f"{bound:.3f}", confidence=percent(1 - tail))


def _worse_than_chance(analysis: Analysis, reads: Reads) -> Iterator[Caution]:
    if not reads.scored:
        sensitivity, specificity = (by_reader(reads, measure).value[..., 0] for measure in SENSITIVITY_SPECIFICITY)
        # The AUC of a binary test.
        for name, values in zip(reads.names, (sensitivity + specificity) / 2, strict=True):
            if values.mean() < 0.5 - _ROUNDING:
                yield Caution("worse_than_chance", says.READS_WORSE_THAN_CHANCE.format(test=name))
            else:
                yield from _readers_worse_than_chance(reads, name, values.tolist())
        return
    for estimate, lower in zip(analysis.estimates[AUC], reads.lower, strict=True):
        if estimate.value is not None and estimate.value < 0.5 - _ROUNDING:
            yield Caution("worse_than_chance", _reversed_score(estimate, lower=lower))
        elif estimate.by_reader:
            yield from _readers_worse_than_chance(reads, estimate.test, list(estimate.by_reader.values()))


def _reversed_score(estimate: Estimate, *, lower: bool) -> str:
    _, upper = estimate.interval or (None, None)
    found = says.AUC_BELOW_HALF_OR_NOISE if upper is not None and upper >= 0.5 else says.AUC_BELOW_HALF
    advice = says.TRY_WITHOUT_LOWER if lower else says.TRY_LOWER
    return sentences(found.format(test=estimate.test, auc=f"{estimate.value:.3f}"), advice)


def _readers_worse_than_chance(reads: Reads, test: str, aucs: list[float | None]) -> Iterator[Caution]:
    each = zip(reads.readers or (), aucs, strict=True)
    if worse := [quoted(reader) for reader, auc in each if auc is not None and auc < 0.5 - _ROUNDING]:
        sentence = says.READER_WORSE_THAN_CHANCE if len(worse) == 1 else says.READERS_WORSE_THAN_CHANCE
        yield Caution("worse_than_chance", sentence.format(test=test, readers=some_of(worse)))


def _clusters_by_group(reads: Reads, test: int) -> list[int]:
    assert reads.clusters is not None
    had = subjects_of(reads, test)
    groups = (had & reads.diseased, had & ~reads.diseased)
    return [int(np.count_nonzero(np.bincount(reads.clusters.of_subjects, group))) for group in groups]


def _small_samples(analysis: Analysis, reads: Reads) -> Iterator[Caution]:
    tests = range(len(reads.names))
    if analysis.nouns and analysis.clusters:
        behind = min(min(_clusters_by_group(reads, test)) for test in tests)
        if analysis.clusters < FEW_CLUSTERS:
            clusters = analysis.nouns.of.counted(analysis.clusters)
            yield Caution("few_clusters", analysis_warnings.FEW_CLUSTERS.format(clusters=clusters, fewest=FEW_CLUSTERS))
        elif behind < FEW_CLUSTERS:
            message = analysis_warnings.FEW_CLUSTERS_BEHIND.format(
                clusters=analysis.nouns.of.counted(behind), measures=analysis.label(AUC), fewest=FEW_CLUSTERS
            )
            yield Caution("few_clusters", message)
        return
    groups = {group for endpoint in analysis.estimates for group in analysis.settings.terms[endpoint].groups}
    fewest = min(group_sizes(reads, test)[group] for test in tests for group in groups)
    if 1 < fewest < _FEW_IN_A_GROUP:
        yield Caution("small_sample", says.FEW_IN_A_GROUP.format(count=fewest, fewest=_FEW_IN_A_GROUP))
    if reads.readers and len(reads.readers) < _FEW_READERS and analysis.each_reader is None:
        yield Caution("few_readers", says.FEW_READERS.format(count=len(reads.readers)))
