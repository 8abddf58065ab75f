"""The answer to the question that was asked: for the report's headline, and for the panel that is always in view."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.common.errors import Problem
from planner.common.text import capital, percent, rate, sentences
from planner.report.blocks import Headline
from planner.report.words import caveats, choices, clusters, findings, phrases, questions, safe, values
from planner.report.words.designs import words_for
from planner.report.words.kinds import kind_words
from planner.report.words.schedules import schedule_words
from planner.report.words.verdict import verdict
from planner.sentences import tables
from planner.sentences.plan import answer, at_safe_size, unchecked
from planner.sentences.questions import minimum, precision
from planner.solver.formula.size import has_effect
from planner.solver.out_of_reach import GroupTooSmall
from planner.solver.results import Detected, EarlySize, Formula, Plan, Recommended, Size
from planner.solver.setup import Setup
from planner.solver.what_if.detectable import detectable_by_formula

Line = tuple[str, str]


@dataclass(frozen=True)
class Summary:
    caption: str
    value: str
    detail: str
    lines: tuple[Line, ...] = ()
    caveat: str = ""
    verdict: str = ""


def _width_answer(setup: Setup, size: Size, width: float | None) -> Line:
    name = phrases.width_name(setup.design, size if isinstance(size, Recommended) else None)
    if not width:
        return name, "–"
    # The figure is shown large, and its unit goes with the name.
    figure, _, unit = values.half_width(setup, width).partition(" ")
    return f"{name}, {unit}" if unit else name, f"±{figure}"


def _detectable_name(setup: Setup) -> str:
    endpoint = setup.design.terms[setup.hypothesis.endpoints[0]]
    return f"smallest detectable {endpoint.label}" if endpoint.better > 0 else f"highest detectable {endpoint.label}"


def _answer(setup: Setup, size: Size, power: float | None, width: float | None, detectable: str) -> Line:
    """Its name, and its value."""
    goal = setup.design.goal
    if goal.n is None:
        name = phrases.wording_of(setup.design).fill(schedule_words(setup.design).to_enrol)
        return kind_words(setup.design).to_enrol(name), f"{setup.enrolment(size.n).total:,}"
    if phrases.has_only_a_minimum(setup.design):
        return "chance of passing", rate(power)
    if setup.design.for_precision:
        return _width_answer(setup, size, width)
    if goal.power:
        return _detectable_name(setup), detectable
    return "power of the weakest comparison" if setup.powers_each else "power", rate(power)


def _enrolled(setup: Setup, size: Size) -> str:
    """Who is enrolled, as far as the answer does not say it."""
    goal = setup.design.goal
    enrolled = phrases.enrolled(setup, size.n)
    groups = phrases.size_detail(enrolled, setup.design.wording)
    if goal.n is None:
        return capital(f"{groups}.") if groups else ""
    if goal.power:
        sentence = answer.DETECTABLE_ENROLLED_IN_GROUPS if groups else answer.DETECTABLE_ENROLLED
    else:
        sentence = answer.ENROLLED_IN_GROUPS if groups else answer.ENROLLED
    return sentence.format(test=setup.design.names[0], size=phrases.size_in(setup.design, enrolled.n), groups=groups)


def _who_takes_part(setup: Setup, size: Size) -> str:
    """From those enrolled to those with the disease, with the number that stands between them."""
    return sentences(_enrolled(setup, size), _after_loss(setup, size), words_for(setup).expected_groups(setup, size.n))


def _before_the_verdict(setup: Setup, size: Size) -> str:
    """It also gives the work, which a plan's verdict will."""
    return sentences(_who_takes_part(setup, size), kind_words(setup.design).work(setup, size.n))


def _after_loss(setup: Setup, size: Size) -> str:
    loss = setup.design.study.loss
    if not loss:
        return ""
    return answer.AFTER_LOSS.format(loss=percent(loss), size=phrases.size_phrase(size, setup.design.wording))


def of_formula(setup: Setup, formula: Formula) -> Summary:
    """While the simulation is still running."""
    goal, detectable = setup.design.goal, "–"
    if goal.n and goal.power and (value := detectable_by_formula(setup)) is not None:
        detectable = values.detectable(setup, setup.hypothesis.endpoints[0], value)
    name, shown = _answer(setup, formula, formula.least_power or formula.power, formula.half_width, detectable)
    return Summary(
        f"{capital(name)}, by formula", shown, _before_the_verdict(setup, formula), verdict=answer.PROVISIONAL
    )


def of_early_size(early: EarlySize) -> Summary:
    """The recommended size, while its type I error and the side tables are still being worked out."""
    setup = early.setup
    name, shown = _answer(setup, early, None, None, "")
    return Summary(capital(name), shown, _before_the_verdict(setup, early), verdict=answer.UNCHECKED)


def of_refusal(problems: Sequence[Problem]) -> Summary | None:
    """Where nothing is wrong but that a fixed group is too small for the goal."""
    if not problems or not all(isinstance(problem, GroupTooSmall) for problem in problems):
        return None
    return Summary(answer.OUT_OF_REACH, answer.NO_SIZE, "", verdict=sentences(*(each.message for each in problems)))


def headline_of_refusal(problems: Sequence[Problem]) -> Headline | None:
    refusal = of_refusal(problems)
    return Headline(answer.NO_SIZE_HEADLINE, answer.OUT_OF_REACH_HEADLINE, "", refusal.verdict) if refusal else None


def _planned(plan: Plan) -> Line:
    chosen, detectable = plan.recommended, ""
    if plan.detectable_checks:
        first = plan.detectable_checks[0]
        if first.value is None:
            detectable = values.detectable_with_effect(plan.setup, first)
        else:
            detectable = values.detectable(plan.setup, first.endpoint, first.value)
    return _answer(plan.setup, chosen, chosen.goal_power, chosen.half_width, detectable)


def _either_side(setup: Setup, endpoint: str, width: float | None) -> str:
    return "–" if width is None else f"±{values.half_width_of(setup, endpoint, width)}"


def _width_lines(plan: Plan) -> list[Line]:
    """Those that the answer itself does not give."""
    setup, design, chosen = plan.setup, plan.design, plan.recommended
    name, lines = capital(phrases.width_name(design, chosen)), []
    if phrases.has_width_for_each(design) and chosen.half_widths:
        for endpoint, width in chosen.half_widths.items():
            lines.append((f"{name}, {design.terms[endpoint].label}", _either_side(setup, endpoint, width)))
        if plan.widths:
            lines.append((precision.SET_BY_LABEL, design.terms[plan.widths.set_by].label))
    elif design.goal.half_width or phrases.has_only_a_minimum(design):
        endpoint = setup.hypothesis.endpoints[0]
        lines.append((name, _either_side(setup, endpoint, chosen.half_width)))
    if design.goal.half_width and phrases.has_only_a_minimum(design):
        lines.append((minimum.CHANCE_LABEL, rate(chosen.power)))
    return lines


def _lines_of_each(chosen: Recommended) -> list[Line]:
    return [
        (tables.WEAKEST_POWER, rate(chosen.least_power)),
        (answer.JOINT_POWER, rate(chosen.power)),
    ]


def _lines(plan: Plan) -> list[Line]:
    setup, design, chosen = plan.setup, plan.design, plan.recommended
    lines = []
    for found in (plan.detectable_checks or ())[1:]:
        if found.value is not None:
            measure = phrases.with_article(design.terms[found.endpoint].label)
            lines.append((f"Or {measure} of", values.detectable_with_effect(setup, found)))
    power = rate(chosen.power)
    if design.for_precision:
        lines += _width_lines(plan)
    elif setup.powers_each:
        lines += _lines_of_each(chosen)
    elif safe.is_taken(plan):
        lines.append(("Power as assumed", power))
    elif design.goal.power and not design.goal.n:
        lines.append((f"{capital(phrases.power_kind(chosen))} power", power))
    elif design.goal.power and has_effect(setup):
        lines.append(("Power as assumed", power))
    if setup.needs_every_comparison and len({each.endpoint for each in chosen.comparisons or ()}) > 1:
        weakest = min(chosen.comparisons or (), key=lambda comparison: comparison.power)
        lines.append(("The hardest to show", design.terms[weakest.endpoint].label))
    if setup.procedure.nominal_alpha != setup.hypothesis.alpha:
        lines.append((answer.CALIBRATED_LEVEL, percent(setup.procedure.nominal_alpha)))
    if design.clusters:
        lines.append((design.wording.fill(answer.DESIGN_EFFECT), clusters.effect_values(setup)))
    if plan.assurance:
        lines.append((answer.ASSURANCE, rate(plan.assurance.value, 0)))
    return lines


def _caveat(plan: Plan, *, plain: bool = False) -> str:
    return sentences(
        caveats.hopeless(plan),
        caveats.no_safe_size(plan),
        caveats.liberal(plan, plain=plain),
        caveats.needless_group(plan),
        caveats.too_few_readers(plan),
        _about_the_range(plan),
    )


def _about_the_range(plan: Plan) -> str:
    return sentences(choices.loss_in_range(plan), choices.advice(plan))


def _protection(plan: Plan) -> str:
    return sentences(safe.remark(plan, at_safe_size.HEADLINE), schedule_words(plan.design).headline(plan))


def _which_size(plan: Plan) -> str:
    """After a verdict that ends on a larger size, it says which one the figures are for."""
    if plan.design.goal.n or not (choices.own_shortfall(plan) or phrases.reestimates(plan.design)):
        return ""
    return answer.FIGURES_ARE_FOR.format(size=phrases.size_in(plan.design, plan.recommended.enrol))


def of_plan(plan: Plan) -> Summary:
    name, value = _planned(plan)
    detail = sentences(_which_size(plan), _who_takes_part(plan.setup, plan.recommended))
    if plan.interim:
        detail = sentences(detail, schedule_words(plan.design).headline(plan))
    return Summary(capital(name), value, detail, tuple(_lines(plan)), _caveat(plan, plain=True), verdict(plan))


def _gives(plan: Plan) -> str:
    figure = _figure(plan)
    return f"{figure} at the assumed {phrases.prevalence_name(plan.design)}" if plan.choices else figure


def _figure_by_formula(plan: Plan) -> str:
    chosen = plan.recommended
    if not plan.design.for_precision:
        return unchecked.GIVES_POWER.format(power=rate(chosen.goal_power))
    if phrases.has_width_for_each(plan.design) and chosen.half_widths:
        return unchecked.GIVES_WIDTHS.format(widths=values.half_widths(plan.setup, chosen.half_widths))
    return unchecked.GIVES_WIDTH.format(width=values.half_width(plan.setup, chosen.half_width))


def _figure(plan: Plan) -> str:
    chosen, chance = plan.recommended, plan.design.goal.chance
    if chosen.unchecked:
        return _figure_by_formula(plan)
    if plan.design.for_precision:
        if phrases.has_width_for_each(plan.design) and chosen.half_widths:
            widths = values.half_widths(plan.setup, chosen.half_widths)
            if chance == 0.5:
                return f"median half-widths of {widths}"
            return f"half-widths within {widths}, each in {percent(chance)} of studies"
        width = values.half_width(plan.setup, chosen.half_width)
        if chance == 0.5:
            return f"a median half-width of {width}"
        return f"a half-width within {width} in {percent(chance)} of studies"
    if plan.setup.powers_each:
        return f"a power of at least {rate(chosen.least_power)} in each comparison"
    if chosen.exact:
        return f"an exact power of {rate(chosen.power)}"
    return f"a simulated power of {rate(chosen.power)}"


def _about_the_size_found(plan: Plan) -> str:
    chosen, loss = plan.recommended, plan.design.study.loss
    if loss:
        return answer.AFTER_LOSS_GIVES.format(
            loss=percent(loss), size=phrases.size_phrase(chosen, plan.design.wording), gives=_gives(plan)
        )
    if groups := phrases.size_detail(chosen, plan.design.wording):
        return answer.GROUPS_GIVE.format(groups=groups, gives=_gives(plan))
    return answer.NO_LOSS_GIVES.format(gives=_gives(plan))


def _about_the_detectable(plan: Plan, found: Detected) -> str:
    goal = percent(plan.design.goal.power or 0)
    if found.value is not None:
        return answer.POWER_THERE.format(goal=goal)
    sentence = answer.ANY_DETECTABLE if found.met_without else answer.NONE_DETECTABLE
    measure = plan.design.terms[found.endpoint].label
    return sentences(sentence.format(measure=measure, goal=goal), findings.as_assumed(plan))


def _about_the_size_given(plan: Plan) -> str:
    parts = [_enrolled(plan.setup, plan.recommended), _after_loss(plan.setup, plan.recommended)]
    if plan.detectable_checks:
        parts.append(_about_the_detectable(plan, plan.detectable_checks[0]))
    return sentences(*parts)


def headline(plan: Plan, *, caveats_follow: bool = False) -> Headline:
    """Where `caveats_follow`, as warnings beside it, they are not said twice."""
    name, value = _planned(plan)
    size = _about_the_size_given(plan) if plan.design.goal.n else _about_the_size_found(plan)
    size = sentences(size, findings.set_by(plan), findings.joint_power(plan))
    if phrases.has_only_a_minimum(plan.design):
        chance = findings.chance_of_passing(plan) if plan.design.goal.half_width else ""
        size = sentences(size, questions.rule_on_estimates(plan.setup), chance)
    caveat = _about_the_range(plan) if caveats_follow else _caveat(plan)
    detail = sentences(_which_size(plan), size, caveats.expected_groups(plan), _protection(plan), caveat)
    return Headline(value, name, detail, verdict(plan))
