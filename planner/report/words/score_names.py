"""The restricted score test, the exact test and those of AUCs and readers, under the names that reviewers know."""

from dataclasses import dataclass, replace

from planner.design.endpoints import PREDICTIVE_VALUES, is_mixed
from planner.design.schema import LOGIT, RESTRICTED
from planner.inference.choices import is_binomial
from planner.inference.method import Method
from planner.inference.procedure import Procedure
from planner.sampling.base import Sampling
from planner.sampling.table import ARMS
from planner.sentences import methods

_OF_SCORES_AND_READERS = ("delong", "obuchowski_rockette")


@dataclass(frozen=True)
class ScoreName:
    # As it stands in a sentence, with any article.
    phrase: str
    # The key of its reference.
    source: str
    # What a reviewer must be told besides.
    note: str = ""


def has_own_name(method: Method) -> bool:
    """The others are named by their statistic and their scale."""
    return method.inverts or method.statistic in _OF_SCORES_AND_READERS


def score_name(procedure: Procedure, sampling: Sampling, *, interval: bool = False) -> ScoreName:
    if procedure.method.statistic in _OF_SCORES_AND_READERS:
        return _name_for_scores_or_readers(procedure, interval=interval)
    name_for = _interval_name if interval else _test_name
    if sampling.cluster_size is None:
        return name_for(procedure, sampling)
    if name_for(procedure, replace(sampling, cluster_size=None)).phrase == methods.MCNEMAR_TEST:
        return ScoreName(methods.OBUCHOWSKI_TEST, "obuchowski", methods.NO_SMALL_SAMPLE_FACTOR)
    # No count of clustered units is binomial, so this is never the name of a test of proportions.
    general = name_for(procedure, sampling)
    source = "lang" if interval else "aitchison_silvey"
    return ScoreName(methods.FOR_CLUSTERS.format(method=general.phrase), source)


def _name_for_scores_or_readers(procedure: Procedure, *, interval: bool) -> ScoreName:
    if procedure.hypothesis.random_readers:
        phrase = methods.READERS_INTERVAL if interval else methods.READERS_TEST
        return ScoreName(phrase, "obuchowski_rockette", methods.HILLIS_DEGREES)
    phrase = methods.DELONG_INTERVAL if interval else methods.DELONG_TEST
    if procedure.method.scale == LOGIT:
        phrase = methods.ON_LOGIT_SCALE.format(method=phrase)
    return ScoreName(phrase, "delong")


def _test_name(procedure: Procedure, sampling: Sampling) -> ScoreName:
    hypothesis, method = procedure.hypothesis, procedure.method
    if method.exact:
        return ScoreName(methods.EXACT_BINOMIAL_TEST, "clopper_pearson")
    if hypothesis.joint:
        return _global_test_name(procedure, sampling)

    of_equality = hypothesis.margin is None
    if is_binomial(hypothesis, sampling):
        if hypothesis.single_test:
            return ScoreName(methods.ONE_PROPORTION_TEST, "wilson")
        if sampling.layout is ARMS:
            if of_equality:
                return ScoreName(methods.PEARSON_TEST, "farrington_manning", methods.UNCORRECTED)
            return ScoreName(methods.FARRINGTON_MANNING_TEST, "farrington_manning")
        if _same_denominator(procedure):
            if of_equality:
                return ScoreName(methods.MCNEMAR_TEST, "mcnemar", methods.UNCORRECTED)
            if method.logarithmic:
                return ScoreName(methods.NAM_BLACKWELDER_TEST, "nam_blackwelder")
            return ScoreName(methods.TANGO_TEST, "tango")
    # The test of equality is the same on every scale.
    name = methods.TEST if of_equality or hypothesis.single_test else methods.TEST_OF_CONTRAST
    return ScoreName(_filled(name, procedure), "aitchison_silvey")


def _global_test_name(procedure: Procedure, sampling: Sampling) -> ScoreName:
    hypothesis = procedure.hypothesis
    name = _filled(methods.GLOBAL_TEST, procedure)
    complete_pairs = procedure.method.missing is None and sampling.layout is not ARMS and hypothesis.tests == 2
    if complete_pairs and len(hypothesis.endpoints) == 2 and not is_mixed(hypothesis.endpoints):
        return ScoreName(name, "mcnemar", methods.SUM_OF_MCNEMAR)
    return ScoreName(name, "aitchison_silvey")


def _interval_name(procedure: Procedure, sampling: Sampling) -> ScoreName:
    hypothesis, method = procedure.hypothesis, procedure.method
    if method.exact:
        return ScoreName(methods.CLOPPER_PEARSON_INTERVAL, "clopper_pearson")
    if is_binomial(hypothesis, sampling):
        if hypothesis.single_test:
            return ScoreName(methods.WILSON_INTERVAL, "wilson")
        if sampling.layout is ARMS:
            if method.logarithmic:
                return ScoreName(methods.KOOPMAN_INTERVAL, "koopman")
            return ScoreName(methods.MEE_INTERVAL, "mee")
        if _same_denominator(procedure):
            if method.logarithmic:
                return ScoreName(methods.NAM_BLACKWELDER_INTERVAL, "nam_blackwelder")
            return ScoreName(methods.TANGO_INTERVAL, "tango")
    name = methods.INTERVAL if hypothesis.single_test else methods.INTERVAL_FOR_CONTRAST
    return ScoreName(_filled(name, procedure), "lang")


def _same_denominator(procedure: Procedure) -> bool:
    """Whether paired tests' proportions are of the same subjects, as their predictive values are not."""
    return set(procedure.hypothesis.endpoints).isdisjoint(PREDICTIVE_VALUES)


def _filled(name: str, procedure: Procedure) -> str:
    # The score statistic is the same for a ratio as for its logarithm.
    scale = "ratio" if procedure.method.logarithmic else "difference"
    return name.format(statistic=methods.STATISTICS[RESTRICTED], scale=methods.SCALES[scale])
