"""Why another tool gives another size, and what the other design would need."""

from planner.common.text import percent, rate, sentences
from planner.design.needs import GROUPS
from planner.report.blocks import Block, Grid, Text
from planner.report.words import phrases
from planner.solver.results import Formula, OtherDesign, Plan
from planner.solver.what_if.other_sizes import PRESETS, has_random_groups


def first_reached(plan: Plan) -> str:
    if (first := plan.first_reached) is None:
        return ""
    return (
        f"Power rises unevenly with size: {phrases.size_phrase(first)} already give {rate(first.power)}, but it stays "
        f"at the goal only from {plan.recommended.n:,}."
    )


def _fixed_group(plan: Plan) -> str:
    found, setup = plan.fixed_group, plan.setup
    if found is None:
        return (
            has_random_groups(setup) and len(plan.setup.hypothesis.endpoints) == 2 and not plan.setup.hypothesis.joint
        ) * (
            "Tools that plan each group apart, and fix its size, give another number: in a cohort the sizes of the "
            "groups are random, and this plan allows for that."
        )
    # Where the formula itself is off, it is not the random number that explains the gap.
    if found.n == plan.recommended.n or any(caution.code == "formula_off" for caution in plan.warnings):
        return ""
    who = plan.design.wording.groups[GROUPS.index(found.group)]
    gives = (
        f"a power of {rate(found.power)}" if found.chance is None else f"the goal a chance of {rate(found.chance, 0)}"
    )
    return (
        f"A tool that fixes the number {who}, and rounds it up first, asks for {found.count:,} of them and so for "
        f"{found.n:,} subjects. In a cohort that number is random, and {found.n:,} subjects give {gives}."
    )


def other_tools(plan: Plan) -> Text | None:
    wald = plan.wald_formula
    buderer = f"Buderer's formula gives {wald.n:,}, because it uses the Wald interval." if wald else ""
    words = sentences(first_reached(plan), _fixed_group(plan), buderer)
    return Text(words) if words else None


def _named(other: OtherDesign) -> str:
    if other.dependence is None:
        return "Separate arms"
    level = next((name.lower() for name, fraction in PRESETS.items() if fraction == other.dependence), None)
    return (
        f"Paired, {level} dependence ({percent(other.dependence)} of the most)"
        if level
        else "Paired, independent results"
    )


def other_designs(plan: Plan) -> Block | None:
    """Side by side, and all by formula."""
    design = plan.design
    if not plan.other_designs:
        unknown = design.in_arms and design.study.prevalence is None
        return (
            Text("With a prevalence, the size of a paired study would be shown here too.", "note") if unknown else None
        )

    def row(name: str, formula: Formula, tests: int) -> tuple[str, ...]:
        return name, f"{formula.n:,}", f"{formula.n * tests:,}", *[rate(formula.power)] * bool(design.goal.n)

    own, other = (1, len(design.tests))[:: 1 if design.in_arms else -1]
    rows = [row(f"{'Separate arms' if design.in_arms else 'Paired'}, as planned", plan.formula, own)]
    rows += [row(_named(each), each.formula, other) for each in plan.other_designs]
    header = ("Paired or in separate arms", "Formula's size", "Tests done", *["Power"] * bool(design.goal.n))
    return Grid(header, tuple(rows), "By formula, for the same question and before any loss.", marked=0)
