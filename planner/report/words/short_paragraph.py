"""The justification in about 80 words, for a form with a word limit."""

from planner.design.endpoints import ENDPOINTS
from planner.model.population import stated_pair
from planner.report.words import caveats, findings, phrases, premises
from planner.report.words.designs import words_for
from planner.solver.results import Plan
from planner.solver.setup import Setup
from planner.text import listed, percent, rate, sentences


def short_paragraph(plan: Plan) -> str:
    setup, chosen, loss = plan.setup, plan.recommended, plan.design.study.loss
    return sentences(
        _question(setup),
        _assumptions(setup),
        _answer(plan),
        caveats.expected_diseased(plan),
        caveats.liberal(plan),
        _risk(plan),
        f"With {percent(loss)} loss, we will enrol {chosen.enrol:,}." * bool(loss),
        f"Simulations used pvplanner {plan.version}.",
    )


def _risk(plan: Plan) -> str:
    if not any(caution.code == "prevalence_margin" for caution in plan.warnings):
        return ""
    worst = max(row.worst_type_i_error or 0 for row in plan.prevalence_sensitivity)
    return f"A wrong prevalence could raise the type I error{f' to {rate(worst)}' if worst else ''}."


def _question(setup: Setup) -> str:
    procedure, names = setup.procedure, setup.design.names
    opening = f"This {words_for(setup.sampling).label.partition(' (')[0]} study"
    if procedure.sides == 1 and not setup.design.goal.half_width:
        return f"{opening} aims to show that, {premises.aim(setup)}."
    who = listed(names) if len(names) <= 3 else f"{phrases.in_words(len(names))} tests"
    return f"{opening} will compare the {listed(ENDPOINTS[e].label for e in procedure.endpoints)} of {who}."


def _assumptions(setup: Setup) -> str:
    design, population = setup.design, setup.population
    pairs = {stated_pair(test) for test in design.tests}
    pair = pairs.pop() if len(pairs) == 1 else ENDPOINTS[setup.procedure.endpoints[0]].pair
    clauses = []
    for key in pair:
        values = [population.value(key, test) for test in range(len(design.tests))]
        few = len(values) <= 3
        shown = [phrases.measure_value(key, value) for value in (values if few else (min(values), max(values)))]
        clauses.append(f"{premises.plural(ENDPOINTS[key].label)} of {listed(shown, 'and' if few else 'to')}")
    diseased, others = (
        " to ".join(dict.fromkeys(phrases.signed(end(group.values), 3) for end in (min, max)))
        for group in population.groups
    )
    name = phrases.dependence_name(setup)
    between = diseased if diseased == others else f"{diseased} (diseased) and {others} (non-diseased)"
    dependence = f"a between-test {name} of {between}"
    if design.dependence.scale == "fraction_of_max":
        dependence = f"a between-test covariance of {between} times its maximum"
    return f"We assume a prevalence of {percent(design.study.prevalence)}, {', '.join(clauses)}, and {dependence}."


def _answer(plan: Plan) -> str:
    setup, procedure, goal, chosen = plan.setup, plan.hypothesis, plan.design.goal, plan.recommended
    size = phrases.size_phrase(chosen)
    if goal.half_width:
        return (
            f"A {percent(1 - procedure.interval_alpha)} confidence interval with a median half-width of "
            f"{phrases.half_width(procedure, goal.half_width, 6)} requires {size}."
        )
    sides = "" if procedure.joint else f"{phrases.in_words(procedure.sides)}-sided "
    method = f"{premises.method_phrase(setup, detail=False)} at {sides}alpha {percent(procedure.alpha)}"
    if procedure.co_primary:
        method += " for each co-primary comparison"
    elif not (procedure.single or procedure.joint):
        method += f" and {phrases.MULTIPLICITY_NAMES[procedure.multiplicity]} adjustment"
    if plan.detectable_checks:
        return f"We will use {method}. {findings.detectable(plan, detail=False)}"
    power = percent(goal.power) if goal.power else rate(chosen.power)
    several = not (procedure.single or procedure.joint or procedure.co_primary)
    return f"Using {method}, {size} give a power of {power}{' for at least one comparison' * several}."
