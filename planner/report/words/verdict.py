"""A plan's verdict: the answer to the question that its goal asks, and what to do where that answer is no."""

from collections.abc import Mapping

from planner.common.errors import DesignError
from planner.common.text import capital, counted, listed, money, percent, rate, sentences
from planner.design.endpoints import ENDPOINTS
from planner.inference.hypothesis import Comparison
from planner.model.patterns import DISEASED
from planner.report.words import caveats, choices, phrases, safe, values
from planner.report.words.kinds import kind_words
from planner.sentences.plan import unchecked
from planner.sentences.plan import verdict as say
from planner.solver.formula.size import formula_size, has_effect
from planner.solver.hopeless import USUAL_POWER
from planner.solver.results import Detected, Hopeless, Plan, Size, size_of
from planner.solver.setup import Setup


def verdict(plan: Plan) -> str:
    """The plan's answer in plain words: a sentence, and one or two more where it is no or needs a condition."""
    answer = _to_the_goal(plan)
    cost = "" if plan.budget is None or plan.hopeless else say.COST.format(cost=money(plan.budget))
    return sentences(
        caveats.amended(plan),
        answer,
        kind_words(plan.design).verdict(plan.setup, plan.recommended.n),
        cost,
        unchecked.VERDICT if plan.recommended.unchecked else "",
        say.LIBERAL if caveats.liberal(plan) else "",
    )


def _to_the_goal(plan: Plan) -> str:
    if plan.hopeless:
        return _hopeless(plan, plan.hopeless)
    if plan.design.goal.n is None and caveats.needless_group(plan):
        return _needless_group(plan)
    if plan.design.goal.n is None:
        return sentences(_size_found(plan), _over_the_range(plan), _stages(plan))
    if phrases.has_only_a_minimum(plan.design):
        return _chance_of_passing(plan, say.CHANCE_OF_PASSING)
    if plan.design.for_precision:
        return _width(plan)
    if plan.detectable_checks:
        return _detectable(plan, plan.detectable_checks)
    return _power(plan)


def _counted(setup: Setup, size: Size) -> str:
    """'90 subjects', or '80 cases and 320 controls'."""
    if size.cases and size.controls:
        return listed([counted(size.cases, "case"), counted(size.controls, "control")])
    return phrases.size_in(setup.design, size.n)


def usable(setup: Setup, size: Size) -> str:
    """Where some are lost, it says that this is not the number to enrol."""
    count = _counted(setup, size)
    return say.USABLE.format(size=count) if setup.design.study.loss else count


def _given_size(plan: Plan) -> str:
    size = usable(plan.setup, plan.recommended)
    if phrases.has_looks(plan.design):
        return say.UP_TO.format(size=size)
    return say.INITIAL.format(size=size) if phrases.reestimates(plan.design) else size


def _to_enrol(plan: Plan) -> str:
    size = _counted(plan.setup, phrases.enrolled(plan.setup, plan.recommended.n))
    return say.UP_TO.format(size=size) if phrases.has_looks(plan.design) else size


def _aim_for(setup: Setup, endpoint: str) -> str:
    hypothesis = setup.hypothesis
    measure = setup.design.terms[endpoint].label
    a_measure = phrases.with_article(measure)
    higher_is_better = hypothesis.better(endpoint) > 0
    if hypothesis.single_test:
        phrase = say.ABOVE_TARGET if higher_is_better else say.BELOW_TARGET
        if phrases.counts_either_way(hypothesis):
            phrase = say.OTHER_THAN_TARGET
        return phrase.format(a_measure=a_measure, target=values.null(setup, endpoint))
    handicap = setup.procedure.handicap(endpoint)
    if handicap == 0:
        return (say.HIGHER if higher_is_better else say.LOWER).format(measure=measure)
    return (say.NO_WORSE if handicap > 0 else say.BETTER_BY_MARGIN).format(a_measure=a_measure)


def _aim(setup: Setup) -> str:
    """What the study sets out to show."""
    hypothesis = setup.hypothesis
    conjunction = "and" if hypothesis.co_primary or setup.powers_each else "or"
    if phrases.counts_either_way(hypothesis) and not hypothesis.single_test:
        labels = (setup.design.terms[endpoint].label for endpoint in hypothesis.endpoints)
        aim = say.DIFFERENCE.format(measures=listed(labels, conjunction))
    else:
        aim = listed((_aim_for(setup, endpoint) for endpoint in hypothesis.endpoints), conjunction)
    if hypothesis.tests <= 2 or setup.powers_each:
        return aim
    return (say.IN_EVERY_COMPARISON if hypothesis.co_primary else say.IN_SOME_COMPARISON).format(aim=aim)


def _estimate(setup: Setup, endpoint: str) -> str:
    is_ratio = setup.procedure.link(endpoint) == "log"
    if setup.hypothesis.single_test:
        phrase = say.OWN_VALUE
    elif setup.hypothesis.tests == 2:
        phrase = say.THE_RATIO if is_ratio else say.THE_DIFFERENCE
    else:
        phrase = say.EACH_RATIO if is_ratio else say.EACH_DIFFERENCE
    return phrase.format(measure=setup.design.terms[endpoint].label)


def _estimates(setup: Setup, widths: Mapping[str, float | None], digits: int) -> str:
    """'the PPV and the NPV to within ±5 percentage points'."""
    by_width: dict[str, list[str]] = {}
    for endpoint, width in widths.items():
        shown = values.half_width_of(setup, endpoint, width, digits)
        by_width.setdefault(f"±{shown}", []).append(_estimate(setup, endpoint))
    return phrases.series([say.WITHIN.format(estimate=listed(names), width=width) for width, names in by_width.items()])


def _how_many_are_as_precise(plan: Plan) -> str:
    if plan.recommended.unchecked:
        return ""
    chance = plan.design.goal.chance
    return say.HALF_ARE_AS_PRECISE if chance == 0.5 else say.SHARE_IS_AS_PRECISE.format(share=percent(chance))


def _size_found(plan: Plan) -> str:
    setup, goal = plan.setup, plan.design.goal
    if goal.power:
        sentence = say.SIZE_FOR_EACH if setup.powers_each else say.SIZE
        return sentence.format(size=_to_enrol(plan), aim=_aim(setup), goal=percent(goal.power))
    estimates = _estimates(setup, setup.half_widths, values.AS_TYPED)
    parts = [say.SIZE_FOR_WIDTH.format(size=_to_enrol(plan), estimates=estimates), _how_many_are_as_precise(plan)]
    if phrases.has_only_a_minimum(plan.design):
        parts.append(_chance_of_passing(plan, say.ALSO_PASSING))
    return sentences(*parts)


def _needless_group(plan: Plan) -> str:
    """The ratio of controls to cases, and not the goal, may be what sets this size."""
    uses_cases = DISEASED in ENDPOINTS[plan.setup.hypothesis.endpoints[0]].groups
    return (say.NEEDLESS_CONTROLS if uses_cases else say.NEEDLESS_CASES).format(size=_to_enrol(plan))


def _over_the_range(plan: Plan) -> str:
    if safe.is_taken(plan):
        return safe.remark(plan, say.SAFE)
    if plan.design.goal.safe:
        return say.NO_SAFE_SIZE.format(**phrases.range_blanks(plan.design))
    worst = choices.own_shortfall(plan)
    if worst is None:
        return ""
    name, prevalence = phrases.prevalence_name(plan.design), percent(worst.prevalence)
    if plan.setup.sampling.external_prevalence:
        return say.FALLS_SHORT_IN_ANALYSIS.format(name=name, prevalence=prevalence)
    if plan.safe and plan.safe.enrol:
        return say.FALLS_SHORT_BUT_SAFE.format(name=name, prevalence=prevalence, size=f"{plan.safe.enrol:,}")
    return say.FALLS_SHORT.format(name=name, prevalence=prevalence)


def _stages(plan: Plan) -> str:
    if plan.interim is None:
        return ""
    return say.MAY_GROW.format(most=f"{plan.interim.most_enrol:,}") if plan.interim.reestimate else say.MAY_STOP


def _chance_of_passing(plan: Plan, sentence: str) -> str:
    return sentence.format(
        size=_given_size(plan), rules=values.minimums(plan.setup), chance=rate(plan.recommended.power)
    )


def _width(plan: Plan) -> str:
    setup, chosen = plan.setup, plan.recommended
    if not chosen.half_width:
        return say.NO_INTERVAL.format(size=_given_size(plan))
    # The widest of them is the one that is met, in all the intervals at once, with the goal's chance.
    widths = dict.fromkeys(setup.hypothesis.endpoints, chosen.half_width)
    answer = say.WIDTH.format(size=_given_size(plan), estimates=_estimates(setup, widths, 3))
    return sentences(answer, _how_many_are_as_precise(plan))


def _power(plan: Plan) -> str:
    power = plan.recommended.goal_power or 0
    usual = percent(USUAL_POWER)
    blanks = {"size": _given_size(plan), "aim": _aim(plan.setup), "power": rate(power), "usual": usual}
    if _reaches(power, USUAL_POWER):
        return (say.ENOUGH_FOR_EACH if plan.setup.powers_each else say.ENOUGH).format(**blanks)
    too_few = say.TOO_FEW_FOR_EACH if plan.setup.powers_each else say.TOO_FEW
    return sentences(too_few.format(**blanks), _larger_size(plan, USUAL_POWER) or say.ENROL_MORE.format(goal=usual))


def _reaches(power: float, goal: float) -> bool:
    """As it is shown, so that a power of "80.0%" is never said to fall short of 80%."""
    return round(power, 3) >= goal


def _larger_size(plan: Plan, power: float) -> str:
    """Nothing where the formula knows of none."""
    if instead := kind_words(plan.design).instead_of_more_subjects(plan, power):
        return instead
    try:
        n = formula_size(plan.setup, power)
    except DesignError:
        return ""
    if n <= plan.recommended.n:
        return ""
    return say.FORMULA_NEEDS.format(goal=percent(power), size=usable(plan.setup, size_of(plan.setup, n)))


def _detectable(plan: Plan, checks: tuple[Detected, ...]) -> str:
    design, setup = plan.design, plan.setup
    assert design.goal.power
    blanks = {"size": _given_size(plan), "goal": percent(design.goal.power), "test": design.names[0]}
    for found in checks:
        if found.value is not None:
            measure = design.terms[found.endpoint].label
            sentence = say.MUST_FALL_TO if _must_fall(setup, found.endpoint, found.value) else say.MUST_REACH
            value = values.detectable(setup, found.endpoint, found.value)
            needed = sentence.format(**blanks, measure=measure, a_measure=phrases.with_article(measure), value=value)
            return sentences(needed, _as_assumed(plan, design.goal.power))
    for found in checks:
        if found.met_without:
            return say.ALREADY_MET.format(**blanks, measure=design.terms[found.endpoint].label)

    labels = [design.terms[found.endpoint].label for found in checks]
    if not setup.needs_every_comparison or len(labels) == 1:
        refusal = say.CANNOT_REACH.format(**blanks, measures=listed(labels, "or"))
    elif len(labels) == 2:
        first, second = labels
        refusal = say.CANNOT_SHOW_BOTH.format(**blanks, first=first, second=second)
    else:
        refusal = say.CANNOT_SHOW_ALL.format(**blanks, measures=listed(labels))
    remedy = _one_endpoint_alone(plan, checks) or _larger_size(plan, design.goal.power) or say.ENROL_OR_ASK_LESS
    return sentences(capital(refusal), remedy)


def _must_fall(setup: Setup, endpoint: str, value: float) -> bool:
    """A two-sided test looks on the side of the assumed value, which may be the worse one."""
    return value < setup.boundary(Comparison(endpoint, 0, setup.hypothesis.comparator))


def _as_assumed(plan: Plan, goal: float) -> str:
    power = plan.recommended.goal_power
    if power is None or not has_effect(plan.setup):
        return ""
    if _reaches(power, goal):
        return say.ASSUMED_IS_ENOUGH.format(power=rate(power))
    return sentences(say.ASSUMED_IS_SHORT.format(power=rate(power)), _larger_size(plan, goal))


def _one_endpoint_alone(plan: Plan, checks: tuple[Detected, ...]) -> str:
    for found in checks:
        if (value := found.value_as_sole_endpoint) is not None:
            falls = _must_fall(plan.setup, found.endpoint, value)
            return (say.ALONE_MUST_FALL_TO if falls else say.ALONE_MUST_REACH).format(
                measure=plan.design.terms[found.endpoint].label,
                test=plan.design.names[0],
                value=values.detectable(plan.setup, found.endpoint, value),
            )
    return ""


def _hopeless(plan: Plan, found: Hopeless) -> str:
    refusal = capital(say.HOPELESS.format(size=_given_size(plan), aim=_aim(plan.setup)))
    if found.adequate is None or found.adequate.power is None:
        return sentences(refusal, say.CHANGE_THE_QUESTION)
    size = usable(plan.setup, found.adequate)
    return sentences(refusal, say.ADEQUATE.format(goal=percent(found.adequate.power), size=size))
