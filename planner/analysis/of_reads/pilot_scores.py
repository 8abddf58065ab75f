"""The tests and the study of a design that is made from a pilot's scores."""

import math

from planner.analysis.of_reads.pilot_latent import has_many_ties, sd_ratio_of
from planner.analysis.pilot_aim import Aim
from planner.analysis.results import Analysis
from planner.common.errors import Caution, InputError, refuse
from planner.common.text import listed, number, significant
from planner.data.reads import Reads
from planner.design.document import Document
from planner.design.endpoints import AUC
from planner.sentences import pilot as says

_MOST_DECIMALS = 6


def stated_scores(
    analysis: Analysis, reads: Reads, aim: Aim, source: str, *, rounded: bool
) -> tuple[list[Document], list[Caution], Caution]:
    """The design's [[tests]], the warnings on their values, and that on the effect.

    Given a gain or a margin, the new test is the comparator with that gain.
    """
    for estimate in analysis.estimates[AUC]:
        if estimate.value is None or estimate.value <= 0.5:
            raise InputError(
                f"No design can be made: in these data {estimate.test} is no better than chance. Do its scores run "
                "the other way?"
            )
    measured = [len(reads.names) - 1] if aim.sets_new_test else list(range(len(reads.names)))
    aucs = [_below_one(analysis, test) for test in measured]
    decimals = _decimals(aucs) if rounded else _MOST_DECIMALS
    tests: list[Document] = []
    for test, auc in zip(measured, aucs, strict=True):
        ratio = sd_ratio_of(reads, test)
        if ratio is not None:
            ratio = float(number(ratio, 2)) if rounded else significant(ratio)
        tests.append({"name": reads.names[test], AUC: round(auc, decimals), "sd_ratio": ratio, "source": source})

    cautions = []
    if unclear := [test["name"] for test in tests if test["sd_ratio"] is None]:
        cautions.append(Caution("sd_ratio_assumed", says.SD_RATIO_UNCLEAR.format(tests=listed(unclear, "or"))))
    # Ties weaken the correlation of two tests on the same subjects, and otherwise matter little.
    if len(reads.results) > 1 and has_many_ties(reads):
        cautions.append(Caution("tied_scores", says.TIED_SCORES))
    if not aim.sets_new_test:
        noisy = says.NOISY_VALUES if len(tests) == 1 else says.NOISY_DIFFERENCE
        return tests, cautions, Caution("pilot_effect", noisy)
    (comparator,) = tests
    new, assumed = _new_test(reads.names[0], comparator, aim.gain.get(AUC, 0.0))
    return [new, comparator], cautions, Caution("pilot_effect", assumed)


def _below_one(analysis: Analysis, test: int) -> float:
    estimate = analysis.estimates[AUC][test]
    if estimate.value is None or round(estimate.value, _MOST_DECIMALS) == 1:
        raise InputError(
            f"No design can be made: in these data {estimate.test} separates the groups perfectly, which a larger "
            "study will not repeat. Start a new design, with an AUC that you can defend."
        )
    return estimate.value


def _decimals(aucs: list[float]) -> int:
    """As many as show two digits of the gap between the AUCs, and of their distances from 0.5 and 1."""
    distances = [1 - max(aucs), min(aucs) - 0.5, max(aucs) - min(aucs)]
    smallest = min(distance for distance in distances if distance > 0)
    return min(1 - math.floor(math.log10(smallest)), _MOST_DECIMALS)


def _new_test(name: str, comparator: Document, gain: float) -> tuple[Document, str]:
    """And what is assumed of it."""
    auc = round(comparator[AUC] + gain, 10)
    if auc >= 1:
        raise refuse(
            f"gain.{AUC}",
            f"The AUC of {comparator['name']} is already {number(comparator[AUC], 3)}, which leaves no room for so "
            "large a gain. Give a smaller one.",
        )
    sentence = says.ASSUMES_GAIN if gain else says.ASSUMES_EQUAL
    gains = says.GAIN_IN.format(gain=number(gain), measure="AUC")
    new = comparator | {"name": name, AUC: auc, "source": says.GAIN_SOURCE if gain else says.EQUAL_SOURCE}
    return new, sentence.format(comparator=comparator["name"], new=name, gains=gains)
