"""The words for an analysis of scores or of readers: its data, its methods and the rule that readers must succeed."""

from planner.analysis.results import Analysis, Criterion, ReaderAlone
from planner.common.text import listed, percent, quoted, sentences, some_of
from planner.design.endpoints import AUC, PREDICTIVE_VALUES
from planner.report.words.references import REFERENCES, Reference
from planner.sentences import reads_analysis as says


def readers_rule(analysis: Analysis, criterion: Criterion) -> str:
    sentence = says.RULE_MET if criterion.met else says.RULE_NOT_MET
    verdict = sentence.format(passed=criterion.passed or "none", total=criterion.of, needed=criterion.needed)
    alike: dict[str, list[str]] = {}
    for endpoint in analysis.procedures.comparisons.hypothesis.endpoints:
        alike.setdefault(_to_succeed(analysis, endpoint), []).append(analysis.label(endpoint))
    tests = {"first": analysis.tests[0], "second": analysis.tests[-1]}
    return sentences(verdict, *(must.format(**tests, measures=listed(labels)) for must, labels in alike.items()))


def _to_succeed(analysis: Analysis, endpoint: str) -> str:
    if analysis.targets:
        return says.MUST_BEAT_TARGET
    handicap = analysis.procedures.comparisons.handicap(endpoint)
    if handicap == 0:
        return says.MUST_BE_BETTER
    return says.MUST_BE_NO_WORSE if handicap > 0 else says.MUST_BEAT_MARGIN


def who_succeeded(each_reader: tuple[ReaderAlone, ...]) -> str:
    """It makes no claim for the readers' mean, which could be taken for the study's verdict."""
    names = [quoted(alone.reader) for alone in each_reader if alone.succeeded]
    if not names:
        sentence = says.NONE_SUCCEEDED
    elif len(names) == len(each_reader):
        sentence = says.ALL_SUCCEEDED
    else:
        sentence = says.ONE_SUCCEEDED if len(names) == 1 else says.SOME_SUCCEEDED
    return sentences(sentence.format(readers=some_of(names)), says.MEANS_BESIDE_THE_RULE)


def kind_of_data(analysis: Analysis) -> str:
    one_test = len(analysis.tests) == 1
    if analysis.readers:
        sentence = says.READERS_OF_ONE if one_test else says.READERS_OF_TWO
    elif analysis.arms:
        sentence = says.SCORES_IN_ARMS
    else:
        sentence = says.SCORES_OF_ONE if one_test else says.SCORES_OF_TWO
    data = sentence.format(subjects=analysis.size, readers=len(analysis.readers or ()))
    if analysis.estimates.keys().isdisjoint(PREDICTIVE_VALUES):
        return data
    if analysis.settings.prevalence is not None:
        return sentences(data, says.AT_OUTSIDE_PREVALENCE.format(prevalence=percent(analysis.settings.prevalence)))
    prevalence = sum(analysis.counts["diseased"]) / analysis.n
    return sentences(data, says.AT_OWN_PREVALENCE.format(prevalence=percent(prevalence, 3)))


def name_of_test(analysis: Analysis) -> str:
    if analysis.readers:
        return says.OBUCHOWSKI_ROCKETTE
    if analysis.arms:
        return says.DELONG_IN_ARMS
    return says.DELONG_OF_ONE if len(analysis.tests) == 1 else says.DELONG_OF_TWO


def how_estimated(analysis: Analysis) -> str:
    delong = REFERENCES["delong"].cited
    if analysis.readers:
        means = says.READER_INTERVALS.format(
            obuchowski=REFERENCES["obuchowski_rockette"].cited, hillis=REFERENCES["hillis"].cited
        )
        return sentences(means, says.READERS_AUC.format(delong=delong) if AUC in analysis.estimates else "")
    said = [says.AUC_INTERVALS.format(delong=delong)]
    if analysis.nouns:
        source = REFERENCES["obuchowski_clustered_auc"].cited
        said.append(says.CLUSTERED_AUC.format(cluster=analysis.nouns.of.one, obuchowski=source))
    return sentences(*said)


def sources_of(analysis: Analysis) -> list[Reference]:
    keys = ["delong"] if AUC in analysis.estimates else []
    if analysis.nouns:
        keys.append("obuchowski_clustered_auc")
    if analysis.readers:
        keys += ["obuchowski_rockette", "hillis"]
    return [REFERENCES[key] for key in keys]
