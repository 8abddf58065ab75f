"""Why another tool gives another size, and what the other design would need."""

from planner.common.text import percent, rate, sentences
from planner.design.needs import GROUPS, PREVALENCE
from planner.report.blocks import Block, Grid, Text
from planner.report.words import phrases
from planner.sentences.plan import check, scores
from planner.solver.results import Formula, OtherDesign, Plan
from planner.solver.what_if.other_sizes import PRESETS, has_random_groups


def first_reached(plan: Plan) -> str:
    first = plan.first_reached
    if first is None:
        return ""
    chosen = f"{plan.recommended.n:,}"
    return check.FIRST_REACHED.format(
        size=phrases.size_phrase(first, plan.design.wording), power=rate(first.power), chosen=chosen
    )


def buderer(plan: Plan) -> str:
    wald = plan.wald_formula
    return check.BUDERER_DIFFERS.format(size=phrases.size_in(plan.design, wald.n)) if wald else ""


def moskowitz_pepe(plan: Plan) -> str:
    theirs = plan.moskowitz_pepe
    if theirs is None or theirs.n == plan.formula.n:
        return ""
    return plan.design.wording.fill(check.MOSKOWITZ_PEPE_DIFFERS, size=phrases.size_in(plan.design, theirs.n))


def obuchowski(plan: Plan) -> str:
    theirs, design = plan.obuchowski, plan.design
    if theirs is None:
        return ""
    size = scores.OBUCHOWSKI.format(size=phrases.size_in(design, theirs.n))
    if design.for_precision:
        return size
    if plan.setup.hypothesis.single_test:
        return sentences(size, scores.OBUCHOWSKI_UNDER_NULL_OF_ONE)
    return sentences(size, scores.OBUCHOWSKI_UNDER_NULL_OF_TWO.format(comparator=design.names[-1]))


def fixed_group(plan: Plan) -> str:
    found = plan.fixed_group
    # Where the formula itself is off, it is not the random number that explains the gap.
    if found is None or found.n == plan.recommended.n or any(each.code == "formula_off" for each in plan.warnings):
        return ""
    sentence = check.FIXED_GROUP_POWER if found.chance is None else check.FIXED_GROUP_CHANCE
    return plan.design.wording.fill(
        sentence,
        group=plan.design.wording.groups[GROUPS.index(found.group)],
        count=f"{found.count:,}",
        n=f"{found.n:,}",
        power=rate(found.power),
        chance=rate(found.chance, 0),
    )


def _fixed_groups(plan: Plan) -> str:
    hypothesis = plan.setup.hypothesis
    both_groups = len(hypothesis.endpoints) > 1 and not hypothesis.joint
    return check.FIXED_GROUPS if both_groups and plan.setup.kind.tabulated and has_random_groups(plan.setup) else ""


def other_tools(plan: Plan) -> Text | None:
    words = sentences(
        first_reached(plan),
        fixed_group(plan),
        _fixed_groups(plan),
        buderer(plan),
        moskowitz_pepe(plan),
        obuchowski(plan),
    )
    return Text(words) if words else None


def _named(other: OtherDesign) -> str:
    if other.dependence is None:
        return "Separate arms"
    for level, fraction in PRESETS.items():
        if fraction == other.dependence:
            return f"Paired, {level.lower()} dependence ({percent(fraction)} of the most)"
    return "Paired, independent results"


def other_designs(plan: Plan) -> Block | None:
    """Side by side, and all by formula."""
    design = plan.design
    if not plan.other_designs:
        if design.in_arms and not (plan.setup.population.knows(PREVALENCE) or phrases.is_about_an_outcome(design)):
            return Text(check.OTHER_DESIGNS_UNKNOWN, "note")
        return None

    def row(name: str, formula: Formula, *, in_arms: bool) -> tuple[str, ...]:
        tested = formula.units or formula.n
        tests_done = tested if in_arms else tested * len(design.tests)
        cells = (name, f"{formula.n:,}", f"{tests_done:,}")
        return (*cells, rate(formula.least_power or formula.power)) if design.goal.n else cells

    planned = "Separate arms, as planned" if design.in_arms else "Paired, as planned"
    rows = [row(planned, plan.formula, in_arms=design.in_arms)]
    rows += [row(_named(other), other.formula, in_arms=not design.in_arms) for other in plan.other_designs]
    header = ["Paired or in separate arms", "Formula's size", "Tests done"]
    if design.goal.n:
        header.append("Power")
    return Grid(tuple(header), tuple(rows), check.OTHER_DESIGNS, marked=0)
