"""The readers' spread and correlation, said back in terms that a radiologist can judge."""

import math
from statistics import NormalDist

from planner.common.text import number, rate
from planner.design.document import Document
from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.editing import shape
from planner.editing.projection import number_at
from planner.editing.readers import CORRELATION, SPREAD
from planner.sentences import reader_pages as words
from planner.solver.formula.normal import covariance_of_events

# The expected range of ten normal values, in SDs.
_RANGE_OF_TEN = 3.078


def same_order(correlation: float) -> float:
    """The chance that two readers rank two subjects of one group alike: Sheppard's 1/2 + arcsin(r) / pi."""
    return 0.5 + math.asin(correlation) / math.pi


def same_result(share_right: float, correlation: float) -> float:
    """The chance that two readers are both right or both wrong, where each is right so often."""
    if share_right in (0, 1):
        return 1.0
    z = NormalDist().inv_cdf(share_right)
    if_independent = share_right**2 + (1 - share_right) ** 2
    return if_independent + 2 * float(covariance_of_events(z, z, correlation))


def _of_spread(document: Document) -> str:
    spread = number_at(document, SPREAD)
    if spread is None or not 0 <= spread <= 0.3:
        return ""
    if spread == 0:
        return words.ALL_ALIKE
    gap = _RANGE_OF_TEN * spread
    if shape.has_scores(document):
        return words.AUCS_APART.format(gap=number(gap, 1 if gap < 0.1 else 2))
    return words.SHARES_APART.format(gap=number(100 * gap, 1 if gap < 0.1 else 2))


def _of_correlation(document: Document, known: dict[str, float]) -> str:
    correlation = number_at(document, CORRELATION)
    if correlation is None or not 0 <= correlation < 1:
        return ""
    if not known.keys() >= set(SENSITIVITY_SPECIFICITY):
        return words.AGREE_ON_ORDER.format(share=rate(same_order(correlation), 0))
    return words.AGREE_ON_RESULT.format(
        test=shape.names_in(document)[-1],
        diseased=rate(same_result(known["sensitivity"], correlation), 0),
        others=rate(same_result(known["specificity"], correlation), 0),
    )


def echoes(document: Document, known_of_last_test: dict[str, float]) -> dict[str, str]:
    """By key. One is empty while its value is no use."""
    return {SPREAD: _of_spread(document), CORRELATION: _of_correlation(document, known_of_last_test)}
