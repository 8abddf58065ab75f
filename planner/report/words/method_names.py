"""Each method's one name, for the app, the paragraph and the report alike."""

from planner.common.text import capital
from planner.inference.method import PAIRWISE_ONLY
from planner.inference.procedure import Procedure
from planner.report.words.score_names import has_own_name, score_name
from planner.sampling.base import Sampling
from planner.sentences import methods

STATISTIC_NAMES = methods.STATISTICS
SCALE_WORDS = methods.SCALES


def name_of(procedure: Procedure, sampling: Sampling, *, interval: bool = False) -> str:
    """As it stands in a sentence: 'the adjusted Wald test of the difference', 'McNemar's test'."""
    if interval:
        procedure = procedure.for_intervals()
    hypothesis, method = procedure.hypothesis, procedure.method
    if has_own_name(method):
        return score_name(procedure, sampling, interval=interval).phrase

    scale = SCALE_WORDS[method.scale]
    if method.statistic in PAIRWISE_ONLY:
        name = methods.TEST
    elif hypothesis.single_test and method.scale == "difference":
        name = methods.INTERVAL if interval else methods.TEST
    elif hypothesis.single_test:
        name = methods.INTERVAL_ON_SCALE if interval else methods.TEST_ON_SCALE
        scale = "log" if method.logarithmic else scale
    elif interval:
        name = methods.INTERVAL_FOR_CONTRAST
    elif hypothesis.joint:
        name = methods.GLOBAL_TEST_OF_CONTRASTS
    else:
        name = methods.TEST_OF_CONTRAST
    name = name.format(statistic=STATISTIC_NAMES[method.statistic], scale=scale)
    if sampling.cluster_size:
        return methods.WITH_SANDWICH.format(method=name)
    return methods.AFTER_IMPUTATION.format(method=name) if method.imputed else name


def method_label(procedure: Procedure, sampling: Sampling) -> str:
    return _as_label(name_of(procedure, sampling))


def interval_label(procedure: Procedure, sampling: Sampling) -> str:
    return _as_label(name_of(procedure, sampling, interval=True))


def _as_label(name: str) -> str:
    """A name that stands by itself, in a table or a list, takes no article."""
    return capital(name.removeprefix("the "))


def old_method_notice(kept: Procedure, newer: Procedure, sampling: Sampling) -> str:
    return methods.OLD_METHOD.format(kept=name_of(kept, sampling), newer=name_of(newer, sampling))
