"""The answer in a few lines, for the panel that is always in view."""

from dataclasses import dataclass, replace

from planner.report.words import caveats, phrases
from planner.solver.results import Formula, Plan, Size
from planner.solver.setup import Setup
from planner.text import capital, counted, money, rate, rate_with_error


@dataclass(frozen=True)
class Summary:
    caption: str
    value: str
    detail: str
    lines: tuple[tuple[str, str], ...] = ()
    caveat: str = ""


def _width(setup: Setup, size: Size, width: float | None, caption: str) -> Summary:
    value, _, unit = phrases.half_width(setup.procedure, width).partition(" ")
    return Summary(
        caption, f"±{value}" if width else value, capital(f"{unit}, with {phrases.size_phrase(size)}.".lstrip(", "))
    )


def of_formula(setup: Setup, formula: Formula) -> Summary:
    """While the simulation is still running."""
    if setup.design.goal.n is not None and setup.design.for_precision:
        return _width(setup, formula, formula.half_width, "Half-width, by formula")
    if setup.design.goal.n is not None:
        return Summary(
            "Power as assumed, by formula" if setup.design.goal.power else "Power, by formula",
            rate(formula.power),
            f"With {phrases.size_phrase(formula)}.",
        )
    return Summary(
        "To enrol, by formula", f"{formula.enrol:,}", f"For usable results from {phrases.size_phrase(formula)}."
    )


def of_plan(plan: Plan) -> Summary:
    return replace(_of_plan(plan), caveat=caveats.liberal(plan))


def _of_plan(plan: Plan) -> Summary:
    chosen, formula = plan.recommended, plan.formula
    lines: tuple[tuple[str, str], ...] = (
        (f"{capital(phrases.power_kind(chosen))} power", rate_with_error(chosen.power, chosen.power_se)),
        ("Type I error, at worst", rate_with_error(chosen.worst_type_i_error, chosen.worst_type_i_error_se)),
    )
    if plan.design.for_precision:
        lines = ((capital(phrases.width_name(plan.design)), phrases.half_width(plan.hypothesis, chosen.half_width)),)
        lines += (("Holds the true value in", rate(chosen.coverage)),) * (chosen.coverage is not None)
    if chosen.cases is None and chosen.expected.diseased is not None:
        lines += ((f"Expected {plan.design.wording.groups[0]}", phrases.about(chosen.expected.diseased)),)
    elif chosen.cases is None and None not in chosen.expected.true_positives:
        lines += (("Cases expected to be found", " and ".join(map(phrases.about, chosen.expected.true_positives))),)
    if plan.assurance:
        lines += (("Assurance", rate_with_error(plan.assurance.value, plan.assurance.se)),)
    if plan.budget is not None:
        lines += (("Cost", money(plan.budget)),)
    if plan.detectable_checks:
        (caption, value), *others = (
            (
                f"Smallest detectable {plan.design.terms[d.endpoint].label}",
                phrases.detected(plan.hypothesis, d)
                if d.value is None
                else phrases.measure_value(d.endpoint, d.value, 3),
            )
            for d in plan.detectable_checks
        )
        detail = f"For {plan.design.names[0]}, with {phrases.size_phrase(chosen)}."
        return Summary(caption, value, detail, (*others, ("Power as assumed", lines[0][1]), *lines[1:]))
    if plan.design.goal.n is not None and plan.design.for_precision:
        return replace(_width(plan.setup, chosen, chosen.half_width, lines[0][0]), lines=lines[1:])
    if plan.design.goal.n is not None:
        lines += (("Power by formula", rate(formula.power)), ("To enrol", counted(chosen.enrol, "subject")))
        return Summary("Power", rate(chosen.power), f"With {phrases.size_phrase(chosen)}.", lines)
    by_formula = counted(formula.n, "subject")
    if formula.n != chosen.n and not plan.design.goal.half_width:
        by_formula += f", whose {phrases.power_kind(chosen)} power is {rate(plan.simulation.power)}"
    detail = f"For usable results from {phrases.size_phrase(chosen)}."
    return Summary("Subjects to enrol", f"{chosen.enrol:,}", detail, (*lines, ("The formula gives", by_formula)))
