"""The answer to the question that was asked: for the report's headline, and for the panel that is always in view."""

from dataclasses import dataclass

from planner.common.text import capital, counted, money, percent, rate, rate_with_error, sentences
from planner.report.blocks import Headline
from planner.report.words import caveats, phrases
from planner.solver.results import Formula, Plan, Size
from planner.solver.setup import Setup
from planner.solver.what_if.detectable import detectable_by_formula


@dataclass(frozen=True)
class Summary:
    caption: str
    value: str
    detail: str
    lines: tuple[tuple[str, str], ...] = ()
    caveat: str = ""


def _answer(setup: Setup, size: Size, power: float | None, width: float | None, detected: str) -> tuple[str, str]:
    """Its name, and its value."""
    design = setup.design
    if design.goal.n is None:
        return "subjects to enrol", f"{setup.enrolment(size.n).total:,}"
    if design.for_precision:
        value, _, unit = phrases.half_width(setup.procedure, width).partition(" ")
        return f"{phrases.width_name(design)}{f', {unit}' * bool(unit)}", f"±{value}" if width else value
    if design.goal.power:
        endpoint = design.terms[setup.hypothesis.endpoints[0]]
        return f"{'smallest' if endpoint.better > 0 else 'highest'} detectable {endpoint.label}", detected
    return "power", rate(power)


def _enrolled(setup: Setup, size: Size) -> str:
    """Who is enrolled, as far as the answer does not say it."""
    counts = setup.enrolment(size.n)
    groups = phrases.size_detail(Size(n=counts.total, cases=counts.cases, controls=counts.controls, arms=counts.arms))
    if setup.design.goal.n is None:
        return capital(f"{groups}.") if groups else ""
    whose = f"For {setup.design.names[0]}, with" if setup.design.goal.power else "With"
    return f"{whose} {counted(counts.total, 'subject')} enrolled{f' ({groups})' * bool(groups)}."


def of_formula(setup: Setup, formula: Formula) -> Summary:
    """While the simulation is still running."""
    goal, detected = setup.design.goal, "–"
    if goal.n and goal.power and (value := detectable_by_formula(setup)) is not None:
        detected = phrases.detected_value(setup, setup.hypothesis.endpoints[0], value)
    name, shown = _answer(setup, formula, formula.power, formula.half_width, detected)
    diseased = caveats.diseased_among(setup, formula.n)
    return Summary(f"{capital(name)}, by formula", shown, sentences(_enrolled(setup, formula), diseased))


def _planned(plan: Plan) -> tuple[str, str]:
    chosen, detected = plan.recommended, ""
    if plan.detectable_checks:
        first = plan.detectable_checks[0]
        detected = phrases.detected(plan.setup, first).partition(" (")[0]
    return _answer(plan.setup, chosen, chosen.power, chosen.half_width, detected)


def of_plan(plan: Plan) -> Summary:
    chosen, design, lines = plan.recommended, plan.design, []
    for found in (plan.detectable_checks or ())[1:]:
        lines.append((f"Or a {design.terms[found.endpoint].label} of", phrases.detected(plan.setup, found)))
    if design.goal.half_width:
        lines.append((capital(phrases.width_name(design)), phrases.half_width(plan.setup.procedure, chosen.half_width)))
    elif design.goal.power:
        name = "Power as assumed" if design.goal.n else f"{capital(phrases.power_kind(chosen))} power"
        lines.append((name, rate_with_error(chosen.power, chosen.power_se)))
    if plan.setup.hypothesis.co_primary and chosen.comparisons and len(design.hypothesis.endpoints) > 1:
        weakest = min(chosen.comparisons, key=lambda comparison: comparison.power)
        lines.append(("The hardest to show", design.terms[weakest.endpoint].label))
    if not design.for_precision:
        lines.append(
            ("Type I error, at worst", rate_with_error(chosen.worst_type_i_error, chosen.worst_type_i_error_se))
        )
    lines += [("Holds the true value in", rate(chosen.coverage))] * (chosen.coverage is not None)
    lines += [("Assurance", rate_with_error(plan.assurance.value, plan.assurance.se))] if plan.assurance else []
    lines += [("Cost", money(plan.budget))] if plan.budget is not None else []
    (name, value), detail = _planned(plan), sentences(_enrolled(plan.setup, chosen), caveats.expected_diseased(plan))
    return Summary(capital(name), value, detail, tuple(lines), caveats.liberal(plan))


def _gives(plan: Plan) -> str:
    chosen, goal = plan.recommended, plan.design.goal
    width = phrases.half_width(plan.setup.procedure, chosen.half_width)
    if plan.design.for_precision and goal.chance == 0.5:
        return f"a median half-width of {width}"
    if plan.design.for_precision:
        return f"a half-width within {width} in {percent(goal.chance)} of studies"
    return f"{'an exact' if chosen.exact else 'a simulated'} power of {rate(chosen.power)}"


def headline(plan: Plan) -> Headline:
    chosen, loss, goal, (name, value) = plan.recommended, plan.design.study.loss, plan.design.goal, _planned(plan)
    left, groups = (
        f"After a loss of {percent(loss)} this leaves {phrases.size_phrase(chosen)}",
        phrases.size_detail(chosen),
    )
    if goal.n:
        power = f"The power there is {percent(goal.power)}." if goal.power else ""
        detail = sentences(_enrolled(plan.setup, chosen), f"{left}." * bool(loss), power)
    elif loss or groups:
        detail = f"{left if loss else capital(groups)}, for {_gives(plan)}."
    else:
        detail = f"For {_gives(plan)}, with no allowance for loss."
    return Headline(value, name, sentences(detail, caveats.expected_diseased(plan), caveats.liberal(plan)))
