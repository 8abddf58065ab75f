"""The sentences that state a plan's results: its answer, the allowance for loss, and the counts to expect."""

from planner.common.text import in_words, listed, percent, rate, sentences
from planner.report.words import caveats, phrases, safe, values
from planner.report.words.schedules import schedule_words
from planner.sentences.plan import assumptions, reestimation
from planner.sentences.questions import detectable, power, precision
from planner.sentences.studies import case_control
from planner.solver.formula.size import has_effect
from planner.solver.results import Detected, Plan

# With more tests than this, their expected counts are left to the report's table.
_MOST_TESTS = 3


def _size(plan: Plan) -> str:
    """A given size that will be re-estimated is only where the study starts."""
    size = phrases.size_phrase(plan.recommended, plan.design.wording)
    return (
        reestimation.PLANNED_SIZE.format(size=size) if plan.design.goal.n and phrases.reestimates(plan.design) else size
    )


def answer(plan: Plan, *, short: bool = False) -> str:
    """To whichever question the goal asks."""
    goal, size = plan.design.goal, _size(plan)
    if safe.is_taken(plan):
        return safe.answer(plan)
    if plan.design.for_precision:
        return _precision(plan)
    if plan.detectable_checks:
        return _detectable(plan, plan.detectable_checks, short=short)
    if goal.power is None:
        return power.POWER.format(size=size, power=rate(plan.recommended.power))
    if caveats.needless_group(plan):
        sentence = case_control.SIZE_AT_THIS_RATIO
    elif phrases.reestimates(plan.design):
        sentence = reestimation.PLANNED_FOR_POWER
    else:
        sentence = power.SIZE
    return sentence.format(size=size, goal=percent(goal.power))


def _precision(plan: Plan) -> str:
    setup, chosen, goal = plan.setup, plan.recommended, plan.design.goal
    single = setup.hypothesis.single_comparison
    if goal.half_width:
        sentence = precision.SIZE if single else precision.SIZE_OF_SEVERAL
        if phrases.reestimates(plan.design):
            sentence = reestimation.PLANNED_FOR_WIDTH
        width = values.half_width(setup, setup.half_width, values.AS_TYPED)
    elif chosen.half_width:
        sentence = precision.WIDTH if single else precision.WIDTH_OF_SEVERAL
        width = values.half_width(setup, chosen.half_width)
    else:
        return precision.NO_INTERVAL.format(size=_size(plan))
    share = phrases.share_of_studies(plan.design)
    return sentence.format(size=_size(plan), share=share, width=width, intervals=phrases.half_widths(setup))


def as_assumed(plan: Plan) -> str:
    """Nothing where the assumed values obey the null hypothesis, since that rate is no power."""
    return detectable.AS_ASSUMED.format(power=rate(plan.recommended.power)) if has_effect(plan.setup) else ""


def _detectable(plan: Plan, checks: tuple[Detected, ...], *, short: bool) -> str:
    setup, terms = plan.setup, plan.design.terms
    blanks = {
        "size": _size(plan),
        "goal": percent(plan.design.goal.power or 0),
        "test": plan.design.names[0],
    }
    found = [check for check in checks if check.value is not None]
    if not found:
        met = [check for check in checks if check.met_without]
        sentence = detectable.ALREADY_MET if met else detectable.NONE_FOUND
        measures = listed((terms[check.endpoint].label for check in met or checks), "or")
        return sentences(sentence.format(**blanks, measures=measures), as_assumed(plan))
    test, parts = setup.population.tests[0], []
    for check in found:
        measure, held = terms[check.endpoint].label, test.held_with(check.endpoint)
        if check is not found[0]:
            sentence = detectable.ALSO_FOUND
        elif held in test.known and not short:
            sentence = detectable.FOUND_WITH_HELD
        else:
            sentence = detectable.FOUND
        value = values.detectable_with_effect(setup, check)
        parts.append(sentence.format(**blanks, measure=measure, value=value, held=terms[held].label))
        if not check.dependence_held:
            parts.append(detectable.DEPENDENCE_CHANGED.format(measure=measure))
    return sentences(*parts, as_assumed(plan))


def allowance(plan: Plan) -> str:
    chosen, loss = plan.recommended, plan.design.study.loss
    if not loss:
        return power.NO_LOSS
    enrolled = phrases.enrolled(plan.setup, chosen.n)
    schedule = schedule_words(plan.design)
    allowed = schedule.loss.format(loss=percent(loss), size=phrases.size_phrase(enrolled, plan.design.wording))
    return sentences(allowed, schedule.after_loss(plan))


def short_allowance(plan: Plan) -> str:
    loss = plan.design.study.loss
    if not loss:
        return ""
    schedule = schedule_words(plan.design)
    enrol = plan.design.wording.of_subjects(f"{plan.recommended.enrol:,}")
    allowed = schedule.short_loss.format(loss=percent(loss), count=enrol)
    return sentences(allowed, schedule.after_loss(plan))


def expected_positives(plan: Plan) -> str:
    positives = plan.recommended.expected.positives
    if None in positives or len(positives) > _MOST_TESTS:
        return ""
    sentence = assumptions.POSITIVE_ON_ONE if len(positives) == 1 else assumptions.POSITIVE_ON_SEVERAL
    return sentence.format(counts=listed(map(phrases.about, positives)), tests=in_words(len(positives)))
