"""An analysis's answer in plain words, with no statistic in it; and what to do where it is no."""

import math
from collections.abc import Iterable, Iterator

from planner.analysis.results import Analysis, Compared, Targeted, Width
from planner.common.text import listed, sentences
from planner.design.endpoints import ENDPOINTS
from planner.report.words import digits
from planner.report.words.analysis_digits import own_decimals
from planner.report.words.conclusion import criterion_in_words, verdict_sentence
from planner.report.words.reads import readers_rule
from planner.sentences import headlines as says
from planner.sentences import reads_analysis, verdicts

# The plain form of each of the conclusion's verdicts, so that the two cannot disagree.
_SHOWN = {
    verdicts.BETTER: says.BETTER,
    verdicts.WORSE: says.WORSE,
    verdicts.NON_INFERIOR: says.NO_WORSE,
    verdicts.BETTER_BY_MARGIN: says.BETTER_BY_MARGIN,
}
_NOT_SHOWN = {
    verdicts.NO_DIFFERENCE_SHOWN: says.NO_DIFFERENCE,
    verdicts.NOT_SHOWN_BETTER: says.NOT_BETTER,
    verdicts.NOT_SHOWN_NON_INFERIOR: says.MAY_BE_WORSE,
    verdicts.NOT_SHOWN_BETTER_BY_MARGIN: says.NOT_BETTER_BY_MARGIN,
    verdicts.NO_DIRECTION: says.NO_DIRECTION,
    verdicts.CANNOT_COMPARE: says.CANNOT_COMPARE,
}
PLAIN_VERDICTS = _SHOWN | _NOT_SHOWN
_DENIALS = {*_NOT_SHOWN.values(), says.TARGET_NOT_SHOWN, says.TARGET_NOT_TESTED}
_UNTESTED = {says.CANNOT_COMPARE, says.TARGET_NOT_TESTED}
# With more findings than this, only their number is given.
_MOST_FINDINGS = 4
_MOST_DECIMALS = 7


def headline(analysis: Analysis) -> str:
    if analysis.each_reader and analysis.criterion:
        return readers_rule(analysis, analysis.criterion)
    if analysis.widths:
        # The study was sized to estimate, and asked no other question but of a minimum.
        widths = [_width(analysis, width) for width in analysis.widths]
        return sentences(*widths, *_minimums(analysis), criterion_in_words(analysis))
    if len(analysis.tests) == 1:
        return sentences(*_one_test(analysis), criterion_in_words(analysis))
    each = _of_pairs(analysis, analysis.comparisons) if len(analysis.tests) == 2 else _several_tests(analysis)
    return sentences(*each, _together(analysis), criterion_in_words(analysis) if analysis.criterion else "")


def what_next(analysis: Analysis) -> str:
    """What to do where the answer is no; and with readers, whom it is about."""
    if analysis.readers is None or analysis.each_reader:
        return _advice(analysis)
    more_readers = reads_analysis.MORE_READERS if is_unsettled(analysis) else ""
    return sentences(reads_analysis.OF_THE_AVERAGE_READER, _advice(analysis), more_readers)


def _advice(analysis: Analysis) -> str:
    """It is empty where the data have settled the question."""
    if analysis.widths:
        return "" if all(width.reached for width in analysis.widths) else says.TOO_WIDE
    if analysis.criterion and analysis.criterion.met:
        return ""
    if analysis.each_reader:
        return says.UNSETTLED
    findings = {_finding(analysis, compared) for compared in analysis.comparisons}
    findings |= {_against_target(analysis, tested) for tested in analysis.targets or ()}
    if says.NO_DIFFERENCE in findings:
        return says.NOT_EQUAL
    if findings & (_DENIALS - _UNTESTED):
        return says.UNSETTLED
    return says.SEE_WARNINGS if findings & _UNTESTED else ""


def is_unsettled(analysis: Analysis) -> bool:
    """Whether a larger study could answer what this one has not."""
    return _advice(analysis) in (says.NOT_EQUAL, says.UNSETTLED)


def why_an_interval_differs(analysis: Analysis) -> str:
    """An interval is not adjusted, so it can exclude what the verdict does not."""
    tests: tuple[Compared | Targeted, ...] = analysis.targets or analysis.comparisons
    for each in tests:
        if (
            each.p_adjusted is not None
            and analysis.is_significant(each.p)
            and not analysis.is_significant(each.p_adjusted)
        ):
            return says.STRICTER_THAN_INTERVAL
    return ""


def _measures(analysis: Analysis, endpoints: Iterable[str], sentence: str) -> str:
    return listed(map(analysis.label, endpoints), "or" if sentence in _DENIALS else "and")


def _finding(analysis: Analysis, compared: Compared) -> str:
    return PLAIN_VERDICTS[verdict_sentence(analysis, compared)]


def _of_pairs(analysis: Analysis, comparisons: Iterable[Compared]) -> list[str]:
    alike: dict[tuple[tuple[str, str], str], list[str]] = {}
    for compared in comparisons:
        alike.setdefault((compared.tests, _finding(analysis, compared)), []).append(compared.endpoint)
    return [
        sentence.format(first=first, second=second, measures=_measures(analysis, endpoints, sentence))
        for ((first, second), sentence), endpoints in alike.items()
    ]


def _several_tests(analysis: Analysis) -> list[str]:
    findings = [_finding(analysis, compared) for compared in analysis.comparisons]
    clear = [compared for compared, its in zip(analysis.comparisons, findings, strict=True) if its not in _DENIALS]
    if not clear:
        measures = listed(map(analysis.label, analysis.settings.endpoints), "or")
        if set(findings) == {says.CANNOT_COMPARE}:
            return [says.NONE_COMPARED.format(measures=measures)]
        sentence = says.NONE_DIFFERS if says.NO_DIFFERENCE in findings else says.NONE_SHOWN
        return [sentence.format(measures=measures)]
    said = _of_pairs(analysis, clear)
    if len(said) > _MOST_FINDINGS:
        return [says.MANY_SHOWN.format(total=len(findings), count=len(clear))]
    return said if len(clear) == len(findings) else [*said, says.OTHERS_UNSETTLED]


def _together(analysis: Analysis) -> str:
    """The global test can find what no one comparison does."""
    if analysis.criterion or analysis.global_ is None or analysis.procedures.comparisons.hypothesis.sides == 1:
        return ""
    if len(analysis.comparisons) == 1 or any(analysis.is_significant(c.p_adjusted) for c in analysis.comparisons):
        return ""
    return says.DIFFER_TOGETHER if analysis.is_significant(analysis.global_.p) else ""


def _against_target(analysis: Analysis, tested: Targeted) -> str:
    if analysis.beats_target(tested):
        return says.BEATS_TARGET
    if tested.z is None and not analysis.of_table:
        # A perfect result has no variance, and "not shown" would read as a poor one.
        return says.TARGET_NOT_TESTED
    is_worse = tested.z is not None and analysis.is_significant(tested.deciding_p)
    return says.BELOW_TARGET if is_worse else says.TARGET_NOT_SHOWN


def _one_test(analysis: Analysis) -> Iterator[str]:
    if not (analysis.targets or analysis.minimums):
        yield _estimates(analysis)
    alike: dict[str, list[str]] = {}
    for tested in analysis.targets or ():
        alike.setdefault(_against_target(analysis, tested), []).append(tested.endpoint)
    for sentence, endpoints in alike.items():
        yield sentence.format(test=analysis.tests[0], measures=_measures(analysis, endpoints, sentence))
    yield from _minimums(analysis)


def _minimums(analysis: Analysis) -> Iterator[str]:
    for reached, sentence in ((True, says.MINIMUM_MET), (False, says.MINIMUM_NOT_MET)):
        if endpoints := [each.endpoint for each in analysis.minimums or () if bool(each.reached) == reached]:
            yield sentence.format(measures=_measures(analysis, endpoints, sentence))


def _estimates(analysis: Analysis) -> str:
    known = [
        says.ESTIMATE.format(
            value=digits.fixed(endpoint, estimate.value, own_decimals(endpoint, estimate, None)),
            measure=analysis.label(endpoint),
        )
        for endpoint, (estimate,) in analysis.estimates.items()
        if estimate.value is not None
    ]
    (test,) = analysis.tests
    if not known:
        return says.NO_ESTIMATES.format(measures=listed(map(analysis.label, analysis.estimates), "or"), test=test)
    sentence = says.ONE_ESTIMATE if len(known) == 1 else says.ESTIMATES
    return sentence.format(test=test, estimates=listed(known))


def _width(analysis: Analysis, width: Width) -> str:
    measure = analysis.label(width.endpoint)
    if len(width.tests) == 1:
        interval = says.OWN_INTERVAL.format(measure=measure)
    else:
        first, second = width.tests
        interval = says.COMPARISON_INTERVAL.format(measure=measure, first=first, second=second)
    if width.observed is None:
        return says.NO_WIDTH.format(interval=interval)
    observed, planned = _both_widths(width, width.observed)
    sentence = says.WIDTH_REACHED if width.reached else says.WIDTH_MISSED
    return sentence.format(interval=interval, observed=observed, planned=planned)


def _both_widths(width: Width, observed: float) -> tuple[str, str]:
    """In one unit, and with the decimals that tell them apart."""
    if width.logarithmic:
        unit = says.FACTOR
        amounts = [math.exp(observed), math.exp(width.planned)]
    elif not ENDPOINTS[width.endpoint].in_percent:
        unit = "{amount}"
        amounts = [observed, width.planned]
    elif ENDPOINTS[width.endpoint].per_thousand and width.planned < 0.01:
        unit = says.PER_THOUSAND
        amounts = [1000 * observed, 1000 * width.planned]
    else:
        unit = says.POINTS
        amounts = [100 * observed, 100 * width.planned]
    for decimals in range(1 if min(amounts) >= 2 else 2, _MOST_DECIMALS):
        first, second = (f"{amount:.{decimals}f}" for amount in amounts)
        if first != second:
            break
    return unit.format(amount=first), unit.format(amount=second)
