"""The answer in a few lines, for the panel that is always in view."""

from dataclasses import dataclass, replace

from planner.design.endpoints import ENDPOINTS
from planner.report.words import caveats, phrases
from planner.solver.results import Formula, Plan
from planner.solver.setup import Setup
from planner.text import counted, money, rate, rate_with_error


@dataclass(frozen=True)
class Summary:
    caption: str
    value: str
    detail: str
    lines: tuple[tuple[str, str], ...] = ()
    caveat: str = ""


def of_formula(setup: Setup, formula: Formula) -> Summary:
    """While the simulation is still running."""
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
        ("Simulated power", rate_with_error(chosen.power, chosen.power_se)),
        ("Type I error, at worst", rate_with_error(chosen.worst_type_i_error, chosen.worst_type_i_error_se)),
    )
    if plan.design.goal.half_width:
        lines = (("Median half-width", phrases.half_width(plan.hypothesis, chosen.half_width)),)
    if chosen.cases is None:
        lines += (("Expected with the disease", phrases.about(chosen.expected.diseased)),)
    if plan.assurance:
        lines += (("Assurance", rate_with_error(plan.assurance.value, plan.assurance.se)),)
    if plan.budget is not None:
        lines += (("Cost", money(plan.budget)),)
    if plan.detectable_checks:
        (caption, value), *others = (
            (
                f"Smallest detectable {ENDPOINTS[d.endpoint].label}",
                phrases.detected(plan.hypothesis, d)
                if d.value is None
                else phrases.measure_value(d.endpoint, d.value, 3),
            )
            for d in plan.detectable_checks
        )
        detail = f"For {plan.design.names[0]}, with {phrases.size_phrase(chosen)}."
        return Summary(caption, value, detail, (*others, ("Power as assumed", lines[0][1]), *lines[1:]))
    if plan.design.goal.n is not None:
        lines += (("Power by formula", rate(formula.power)), ("To enrol", counted(chosen.enrol, "subject")))
        return Summary("Power", rate(chosen.power), f"With {phrases.size_phrase(chosen)}.", lines)
    by_formula = counted(formula.n, "subject")
    if formula.n != chosen.n and not plan.design.goal.half_width:
        by_formula += f", whose simulated power is {rate(plan.simulation.power)}"
    detail = f"For usable results from {phrases.size_phrase(chosen)}."
    return Summary("Subjects to enrol", f"{chosen.enrol:,}", detail, (*lines, ("The formula gives", by_formula)))
