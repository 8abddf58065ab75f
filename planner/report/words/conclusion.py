"""What an analysis found: a verdict on each endpoint, and the figures behind it."""

from collections.abc import Callable, Iterator

from planner.analysis.results import Analysis, Compared, Estimate, Interval, Minimum, Targeted
from planner.common.text import listed, percent, sentences
from planner.report.words import digits
from planner.report.words.analysis_digits import EffectFormat, effect_format, own_decimals, p_value, stated_target
from planner.report.words.reads import who_succeeded
from planner.sentences import verdicts as says
from planner.sentences.reads_analysis import MEANS_OVER_READERS

# With more significant comparisons than this, only their number is given.
_MOST_VERDICTS = 6


def conclusion(analysis: Analysis) -> str:
    if analysis.each_reader:
        return who_succeeded(analysis.each_reader)
    if analysis.readers:
        return sentences(MEANS_OVER_READERS.format(count=len(analysis.readers)), _findings(analysis))
    return _findings(analysis)


def _findings(analysis: Analysis) -> str:
    if len(analysis.tests) == 1:
        return sentences(*_one_test(analysis), criterion_in_words(analysis))
    each = _two_tests(analysis) if len(analysis.tests) == 2 else _several_tests(analysis)
    if analysis.settings.of_outcome:
        return sentences(*each, _overall(analysis), says.OUTCOME_DIRECTION[analysis.settings.outcome_better])
    return sentences(*each, _overall(analysis))


def _overall(analysis: Analysis) -> str:
    return criterion_in_words(analysis) if analysis.criterion else _global_verdict(analysis)


def criterion_in_words(analysis: Analysis) -> str:
    """It adds nothing to a single verdict."""
    criterion = analysis.criterion
    if criterion is None or criterion.of == 1:
        return ""
    by_outcome = says.COMPARISONS_JUDGED if analysis.comparisons else says.ENDPOINTS_JUDGED
    return by_outcome[criterion.rule, criterion.met].format(passed=criterion.passed or "none", total=criterion.of)


def _favours_first(analysis: Analysis, endpoint: str, excess: float) -> bool:
    """Whether it is good to exceed the comparator, or the target, by an amount of this sign."""
    return excess > 0 if analysis.better(endpoint) > 0 else excess < 0


def _one_test(analysis: Analysis) -> Iterator[str]:
    targets = {tested.endpoint: tested for tested in analysis.targets or ()}
    minimums = {each.endpoint: each for each in analysis.minimums or ()}
    for endpoint, (estimate,) in analysis.estimates.items():
        tested = targets.get(endpoint)
        required = minimums.get(endpoint)
        decimals = own_decimals(
            endpoint, estimate, tested.target if tested else None, required.minimum if required else None
        )
        yield _own_estimate(analysis, endpoint, estimate, decimals)
        if tested:
            yield from _against_target(analysis, tested, estimate, decimals)
        if required:
            yield _against_minimum(analysis, required, decimals)
        if tested and required:
            sentence = says.BOTH_REQUIREMENTS[analysis.beats_target(tested), bool(required.reached)]
            yield sentence.format(measure=analysis.label(endpoint))


def _against_minimum(analysis: Analysis, required: Minimum, decimals: digits.Decimals) -> str:
    if required.reached is None:
        sentence = says.CANNOT_JUDGE_ESTIMATE
    elif analysis.better(required.endpoint) > 0:
        sentence = says.MINIMUM_REACHED if required.reached else says.MINIMUM_NOT_REACHED
    else:
        sentence = says.MAXIMUM_KEPT if required.reached else says.MAXIMUM_EXCEEDED
    return sentence.format(minimum=stated_target(required.minimum, decimals))


def _own_estimate(analysis: Analysis, endpoint: str, estimate: Estimate, decimals: digits.Decimals) -> str:
    blanks = {"measure": analysis.label(endpoint), "test": estimate.test}
    if estimate.value is None:
        return says.NO_ESTIMATE.format(**blanks)
    value = digits.fixed(endpoint, estimate.value, decimals)
    lower, upper = estimate.interval or (None, None)
    if lower is None or upper is None:
        return says.ESTIMATE_ALONE.format(**blanks, value=value)
    limits = digits.interval(endpoint, lower, upper, decimals)
    interval = says.INTERVAL.format(level=percent(analysis.interval_level), limits=limits)
    return says.ESTIMATE.format(**blanks, value=value, figures=interval)


def _against_target(
    analysis: Analysis, tested: Targeted, estimate: Estimate, decimals: digits.Decimals
) -> Iterator[str]:
    hypothesis = analysis.procedures.comparisons.hypothesis
    endpoint = tested.endpoint
    blanks = {"measure": analysis.label(endpoint), "target": stated_target(tested.target, decimals)}
    if tested.deciding_p is None:
        yield says.CANNOT_TEST_TARGET.format(**blanks)
        return
    p = p_value(tested.deciding_p, hypothesis.alpha)
    significant = analysis.is_significant(tested.deciding_p)
    is_adjusted = tested.p_adjusted is not None and hypothesis.multiplicity != "none"
    if hypothesis.sides == 1:
        verdict = says.TARGET_MET if significant else says.TARGET_NOT_MET
        phrase = says.ADJUSTED_ONE_SIDED_P if is_adjusted else says.ONE_SIDED_P
        yield verdict.format(**blanks, figures=phrase.format(value=p))
        yield from _deciding_limit(
            analysis, endpoint, estimate.interval, significant, lambda limit: digits.fixed(endpoint, limit, decimals)
        )
        return
    if not significant or tested.z is None:
        verdict = says.NO_DIFFERENCE_FROM_TARGET
    elif _favours_first(analysis, endpoint, tested.z):
        verdict = says.TARGET_MET
    else:
        verdict = says.WORSE_THAN_TARGET
    phrase = says.ADJUSTED_P if is_adjusted else says.P
    yield verdict.format(**blanks, figures=phrase.format(value=p))


def _two_tests(analysis: Analysis) -> Iterator[str]:
    for compared in analysis.comparisons:
        yield _verdict(analysis, compared)
        if compared.p_adjusted is None:
            continue
        shown = effect_format(analysis, compared)
        yield _evidence(analysis, compared, shown)
        if analysis.procedures.comparisons.handicap(compared.endpoint) != 0:
            significant = analysis.is_significant(compared.p_adjusted)
            yield from _deciding_limit(analysis, compared.endpoint, compared.interval, significant, shown.bare)


def _several_tests(analysis: Analysis) -> Iterator[str]:
    total = len(analysis.comparisons)
    not_made = sum(compared.p_adjusted is None for compared in analysis.comparisons)
    significant = [compared for compared in analysis.comparisons if analysis.is_significant(compared.p_adjusted)]
    if not_made == total:
        yield says.NONE_MADE.format(total=total)
        return
    if not significant:
        yield says.NONE_SIGNIFICANT.format(total=total)
    elif len(significant) == 1:
        yield says.ONE_SIGNIFICANT.format(total=total)
    else:
        yield says.SOME_SIGNIFICANT.format(total=total, count=len(significant))
    if len(significant) <= _MOST_VERDICTS:
        yield from (_verdict(analysis, compared) for compared in significant)
    if not_made:
        yield says.SOME_NOT_MADE.format(total=total, count=not_made)


def _verdict(analysis: Analysis, compared: Compared) -> str:
    first, second = compared.tests
    margin = effect_format(analysis, compared).stated(analysis.procedures.comparisons.null_value(compared.endpoint))
    sentence = verdict_sentence(analysis, compared)
    return sentence.format(first=first, second=second, measure=analysis.label(compared.endpoint), margin=margin)


def verdict_sentence(analysis: Analysis, compared: Compared) -> str:
    if compared.p_adjusted is None or compared.z is None:
        return says.CANNOT_COMPARE
    procedure = analysis.procedures.comparisons
    significant = analysis.is_significant(compared.p_adjusted)
    handicap = procedure.handicap(compared.endpoint)
    if handicap > 0:
        return says.NON_INFERIOR if significant else says.NOT_SHOWN_NON_INFERIOR
    if handicap < 0:
        return says.BETTER_BY_MARGIN if significant else says.NOT_SHOWN_BETTER_BY_MARGIN
    if not significant:
        return says.NO_DIFFERENCE_SHOWN if procedure.hypothesis.sides == 2 else says.NOT_SHOWN_BETTER
    if compared.estimate is not None and (compared.estimate - procedure.method.equality) * compared.z <= 0:
        return says.NO_DIRECTION
    return says.BETTER if _favours_first(analysis, compared.endpoint, compared.z) else says.WORSE


def _evidence(analysis: Analysis, compared: Compared, shown: EffectFormat) -> str:
    is_ratio = analysis.procedures.comparisons.method.logarithmic
    figures = "; ".join(_figures(analysis, compared, shown))
    if compared.estimate is None:
        sentence = says.NO_FINITE_RATIO if is_ratio else says.NO_FINITE_DIFFERENCE
        return sentence.format(figures=figures)
    effect = shown.with_unit(compared.estimate)
    first, second = analysis.values_of(compared)
    if first is None or second is None:
        sentence = says.RATIO_ALONE if is_ratio else says.DIFFERENCE_ALONE
        return sentence.format(effect=effect, figures=figures)
    sentence = says.RATIO if is_ratio else says.DIFFERENCE
    return sentence.format(
        first_value=digits.fixed(compared.endpoint, first, shown.own),
        second_value=digits.fixed(compared.endpoint, second, shown.own),
        effect=effect,
        figures=figures,
    )


def _figures(analysis: Analysis, compared: Compared, shown: EffectFormat) -> Iterator[str]:
    assert compared.p is not None and compared.p_adjusted is not None
    hypothesis = analysis.procedures.comparisons.hypothesis
    lower, upper = compared.interval or (None, None)
    if lower is not None and upper is not None:
        limits = f"{shown.bare(lower)} to {shown.bare(upper)}"
        yield says.INTERVAL.format(level=percent(analysis.interval_level), limits=limits)
    if hypothesis.single_comparison or hypothesis.multiplicity == "none":
        phrase = says.P if hypothesis.sides == 2 else says.ONE_SIDED_P
    else:
        phrase = says.ADJUSTED_P if hypothesis.sides == 2 else says.ADJUSTED_ONE_SIDED_P
    yield phrase.format(value=p_value(compared.p_adjusted, hypothesis.alpha))
    # An interval is not adjusted, so it can exclude the null value although the adjusted test does not.
    if compared.p < hypothesis.alpha <= compared.p_adjusted:
        yield says.UNADJUSTED_P.format(value=p_value(compared.p, hypothesis.alpha))


def _deciding_limit(
    analysis: Analysis, endpoint: str, interval: Interval, significant: bool, show: Callable[[float], str]
) -> Iterator[str]:
    """The interval's worse end against the margin or the target; and where it belies the verdict, why."""
    procedure = analysis.procedures.comparisons
    lower, upper = interval or (None, None)
    if analysis.better(endpoint) > 0:
        limit, if_clear, if_not = lower, says.LOWER_LIMIT_ABOVE, says.LOWER_LIMIT_NOT_ABOVE
    else:
        limit, if_clear, if_not = upper, says.UPPER_LIMIT_BELOW, says.UPPER_LIMIT_NOT_BELOW
    if limit is None:
        return
    clear = _favours_first(analysis, endpoint, limit - procedure.null_value(endpoint))
    sentence = if_clear if clear else if_not
    yield sentence.format(limit=show(limit), null="target" if analysis.targets else "margin")
    if clear == significant:
        return
    tests: tuple[Compared | Targeted, ...] = analysis.targets or analysis.comparisons
    if clear and any(each.endpoint == endpoint and analysis.is_significant(each.p) for each in tests):
        yield says.LIMIT_NOT_ADJUSTED
    else:
        yield says.LIMIT_AT_OTHER_LEVEL.format(alpha=percent(procedure.hypothesis.alpha))


def _global_verdict(analysis: Analysis) -> str:
    """It adds nothing to a single comparison, and does not answer a one-sided question."""
    hypothesis = analysis.procedures.comparisons.hypothesis
    if analysis.global_ is None or hypothesis.single_comparison or hypothesis.sides == 1:
        return ""
    p = analysis.global_.p
    if p is None:
        return says.NO_GLOBAL_TEST
    sentence = says.GLOBAL_DIFFERENCE if analysis.is_significant(p) else says.NO_GLOBAL_DIFFERENCE
    measures = listed(map(analysis.label, hypothesis.endpoints), "or")
    return sentence.format(measures=measures, figures=says.P.format(value=p_value(p, hypothesis.alpha)))
