"""An interim analysis in words: the new size, or the decision at a look."""

from planner.analysis.interim import results
from planner.analysis.interim.results import Look, LookComparison, NewSize
from planner.analysis.results import Estimate
from planner.common.text import in_words, percent, rate, sentences
from planner.design.endpoints import OUTCOME_RATE
from planner.report.words import analysis_digits
from planner.report.words.analysis_digits import EffectFormat
from planner.report.words.digits import Decimals
from planner.report.words.headline import PLAIN_VERDICTS
from planner.sentences import headlines, verdicts
from planner.sentences import monitoring as says
from planner.solver.schedules.looks import Looks

_MOST_DECIMALS = 6


def conclusion(result: NewSize | Look) -> str:
    return _new_size(result) if isinstance(result, NewSize) else _decision(result)


def verdict(result: NewSize | Look) -> str:
    """The conclusion with no statistic in it, and what to do next."""
    if isinstance(result, NewSize):
        return _new_size(result)
    parts = [headlines.FUTILE if result.decision == results.FUTILE else _action(result)]
    parts.append(_finding(result, plain=True))
    if result.decision == results.CONTINUE and result.next_n:
        parts.append(headlines.GO_ON.format(subjects=result.setup.design.wording.subject.counted(result.next_n)))
    return sentences(*parts)


def _new_size(result: NewSize) -> str:
    if result.n > result.rule_n:
        passed = says.SIZE_PASSED if result.n == result.n_so_far else says.GROUP_PASSED
        size = passed.format(rule=result.rule_n, n=result.n)
    elif result.n > result.planned_n:
        size = says.SIZE_RISES.format(planned=result.planned_n, n=result.n)
    else:
        size = says.SIZE_STAYS.format(n=result.n)
    if result.n == result.n_so_far:
        return sentences(size, says.NONE_NEEDED)
    parts = [size, says.STILL_NEEDED.format(so_far=result.n_so_far, more=result.n - result.n_so_far)]
    if loss := result.setup.design.study.loss:
        parts.append(says.ENROL.format(loss=percent(loss), enrol=result.enrol))
    return sentences(*parts)


def _decision(look: Look) -> str:
    parts = [_action(look), _finding(look), _figures(look), _among_several(look)]
    if OUTCOME_RATE in look.setup.hypothesis.endpoints:
        parts.append(verdicts.OUTCOME_DIRECTION[look.setup.design.study.outcome_better])
    if look.decision == results.FUTILE:
        parts.append(says.NOT_BINDING)
    return sentences(*parts)


def _action(look: Look) -> str:
    if look.decision == results.SUCCESS:
        return says.SUCCESS_AT_END if look.last else says.SUCCESS_EARLY
    if look.decision == results.OPPOSITE:
        return says.OPPOSITE_AT_END if look.last else says.OPPOSITE_EARLY
    return {results.FUTILE: says.FUTILE, results.CONTINUE: says.CONTINUE, results.FAILURE: says.FAILURE}[look.decision]


def _shown_better(look: Look) -> bool | None:
    """Whether the deciding comparison shows its first test to be better, or worse. None where it shows neither."""
    if look.decision not in (results.SUCCESS, results.OPPOSITE):
        return None
    schedule = look.setup.schedule
    assert isinstance(schedule, Looks)
    planned_worse = look.setup.hypothesis.family[look.deciding] in schedule.assumed_worse
    return look.decision == (results.OPPOSITE if planned_worse else results.SUCCESS)


def _finding(look: Look, *, plain: bool = False) -> str:
    """Of the comparison that decides."""
    compared = look.comparisons[look.deciding]
    measure = look.setup.design.terms[compared.endpoint].label
    null = look.setup.procedure.null_value(compared.endpoint)
    if look.setup.hypothesis.single_test:
        target = analysis_digits.stated_target(null, own_decimals(look, compared))
        return _against_target(look).format(measure=measure, test=compared.tests[0], target=target)
    first, second = compared.tests
    if plain:
        return PLAIN_VERDICTS[_between_tests(look, compared)].format(first=first, second=second, measures=measure)
    margin = effect_format(look, compared).stated(null)
    return _between_tests(look, compared).format(first=first, second=second, measure=measure, margin=margin)


def _against_target(look: Look) -> str:
    if look.z is None:
        return says.CANNOT_TEST_TARGET
    better = _shown_better(look)
    if better is None:
        return says.NO_DIFFERENCE_FROM_TARGET if look.setup.hypothesis.sides == 2 else says.TARGET_NOT_MET
    return says.TARGET_MET if better else says.WORSE_THAN_TARGET


def _between_tests(look: Look, compared: LookComparison) -> str:
    if look.z is None:
        return verdicts.CANNOT_COMPARE
    better = _shown_better(look)
    handicap = look.setup.procedure.handicap(compared.endpoint)
    if handicap > 0:
        return verdicts.NON_INFERIOR if better else verdicts.NOT_SHOWN_NON_INFERIOR
    if handicap < 0:
        return verdicts.BETTER_BY_MARGIN if better else verdicts.NOT_SHOWN_BETTER_BY_MARGIN
    if better is None:
        return verdicts.NO_DIFFERENCE_SHOWN if look.setup.hypothesis.sides == 2 else verdicts.NOT_SHOWN_BETTER
    if _points_the_other_way(look, compared, better=better):
        return verdicts.NO_DIRECTION
    return verdicts.BETTER if better else verdicts.WORSE


def _points_the_other_way(look: Look, compared: LookComparison, *, better: bool) -> bool:
    if compared.estimate is None:
        return False
    lead = look.setup.hypothesis.better(compared.endpoint) * (compared.estimate - look.setup.method.equality)
    return lead <= 0 if better else lead >= 0


def _figures(look: Look) -> str:
    if look.z is None:
        return ""
    lower = -look.bound if look.setup.hypothesis.sides == 2 else look.futility
    bound = look.bound
    if look.decision == results.SUCCESS:
        sentence = says.OVER_BOUND
    elif lower is None:
        sentence = says.NOT_OVER_BOUND
    elif look.decision == results.OPPOSITE:
        sentence, bound = says.UNDER_LOWER_BOUND, lower
    elif look.decision == results.FUTILE:
        sentence, bound = says.UNDER_FUTILITY, lower
    else:
        sentence = says.BETWEEN_BOUNDS
    return sentence.format(
        share=share_reached(look.information),
        z=z_text(look, look.z),
        bound=z_text(look, bound),
        lower=z_text(look, lower),
    )


def _among_several(look: Look) -> str:
    if len(look.comparisons) == 1 or look.z is None:
        return ""
    if look.decision == results.OPPOSITE:
        sentence = says.FURTHEST_AGAINST
    elif look.setup.hypothesis.co_primary:
        sentence = says.WEAKEST
    else:
        sentence = says.STRONGEST
    return sentence.format(total=in_words(len(look.comparisons)))


def share_reached(information: float) -> str:
    return rate(information, 0)


def z_text(look: Look, z: float | None) -> str:
    """Two decimals, or as many as show every z of this look on its true side of every bound."""
    if z is None:
        return "–"
    bounds = [bound for bound in (look.bound, -look.bound, look.futility) if bound is not None]
    scores = [each.z for each in look.comparisons if each.z is not None]
    for decimals in range(2, _MOST_DECIMALS + 1):
        if all(round(score, decimals) != round(bound, decimals) for score in scores for bound in bounds):
            break
    return f"{z:z.{decimals}f}".replace("-", "−")


def effect_format(look: Look, compared: LookComparison) -> EffectFormat:
    return analysis_digits.format_of(look.setup.procedure, compared.endpoint, compared.values, compared.interval)


def own_decimals(look: Look, compared: LookComparison) -> Decimals:
    """For one test against its target."""
    estimate = Estimate(test=compared.tests[0], value=compared.estimate, se=None, interval=compared.interval)
    return analysis_digits.own_decimals(compared.endpoint, estimate, look.setup.procedure.null_value(compared.endpoint))
