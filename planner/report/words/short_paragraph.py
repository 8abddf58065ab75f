"""The justification in about 100 words, for a form with a word limit. It is still enough to recompute the size."""

from planner.common import limits
from planner.common.text import in_words, listed, percent, rate, sentences
from planner.design.endpoints import ENDPOINTS
from planner.design.needs import GROUPS
from planner.report.words import analysis_plan, caveats, findings, phrases, premises
from planner.report.words.designs import verified, words_for
from planner.solver.results import Plan
from planner.solver.setup import Setup


def short_paragraph(plan: Plan) -> str:
    setup, chosen, loss = plan.setup, plan.recommended, plan.design.study.loss
    return sentences(
        _question(setup),
        _assumptions(setup),
        _verification(setup),
        _answer(plan),
        caveats.expected_diseased(plan),
        caveats.warnings(plan),
        _risk(plan),
        f"With {percent(loss)} loss, we will enrol {chosen.enrol:,}." * bool(loss),
        f"{'Calculations' if chosen.exact else 'Simulations'} used pvplanner {plan.version}.",
    )


def _risk(plan: Plan) -> str:
    if not any(caution.code == "prevalence_margin" for caution in plan.warnings):
        return ""
    worst = max(row.worst_type_i_error or 0 for row in plan.prevalence_sensitivity)
    return f"A wrong prevalence could raise the type I error{f' to {rate(worst)}' if worst else ''}."


def _question(setup: Setup) -> str:
    procedure, names = setup.procedure, setup.design.names
    opening = f"This {words_for(setup).label.replace(' (partial verification)', '')} study"
    if procedure.hypothesis.single_test and not setup.design.for_precision:
        return f"{opening} of {names[0]} aims to show {analysis_plan.aim(setup)}."
    if procedure.hypothesis.sides == 1 and not setup.design.for_precision:
        return f"{opening} aims to show {analysis_plan.aim(setup)}."
    who = listed(names) if len(names) <= 3 else f"{in_words(len(names))} tests"
    who += ", each against the last" * (
        len(names) > 2 and procedure.hypothesis.comparisons == "against_last" and not procedure.hypothesis.joint
    )
    what = listed(procedure.terms[e].label for e in procedure.hypothesis.endpoints)
    return f"{opening} will {premises.purpose(setup)} the {what} of {who}."


def _dependence(setup: Setup) -> str:
    groups, adjectives = setup.population.stated_groups, dict(zip(GROUPS, setup.design.wording.adjectives, strict=True))
    values = [phrases.group_dependence(group, setup.design.names, most=limits.TESTS) for group in groups]
    between = listed(f"{value} ({adjectives[group.key]})" for value, group in zip(values, groups, strict=True))
    between = values[0] if values[:1] == values[1:] else between
    if setup.design.dependence.scale == "fraction_of_max":
        return f"a between-test covariance of {between} times its maximum"
    name = "discordance" if setup.design.dependence.scale == "discordance" else phrases.dependence_name(setup)
    return f"a between-test {name} of {between}"


def _assumptions(setup: Setup) -> str:
    design, population, clauses = setup.design, setup.population, []
    if design.study.prevalence:
        survey = design.uncertainty.prevalence_sample if setup.sampling.external_prevalence else None
        source = f" (from a survey of {survey:,})" if survey else ""
        clauses.append(f"a {phrases.prevalence_name(design)} of {percent(design.study.prevalence, 6)}{source}")
    stated = {test.given for test in design.tests}
    keys = stated.pop() if len(stated) == 1 else [e for e in ENDPOINTS if population.knows(e)][:2]
    for key in keys:
        shown = [phrases.measure_value(key, population.value(key, test), 6) for test in range(len(design.tests))]
        label = design.terms[key].label
        clauses.append(
            f"{premises.plural(label) if shown[1:] else premises.with_article(label)} of {premises.sharing_unit(shown)}"
        )
    clauses += [_dependence(setup)] if population.stated_groups else []
    return f"We assume {', '.join(clauses[:-1])}{', and ' * (len(clauses) > 1)}{clauses[-1]}."


def _verification(setup: Setup) -> str:
    if not setup.sampling.partly_verified:
        return ""
    procedure = setup.procedure
    how = (
        ""
        if procedure.binomial and not procedure.method.imputed
        else f", and include the rest {analysis_plan.unverified_by(procedure)}"
    )
    return f"We will verify {verified(setup, most=limits.TESTS).replace(' and to ', ' and ')}{how}."


def _answer(plan: Plan) -> str:
    setup, procedure, goal, chosen = plan.setup, plan.setup.procedure, plan.design.goal, plan.recommended
    size = phrases.size_phrase(chosen)
    if plan.design.for_precision:
        method = analysis_plan.method_phrase(setup, "interval", detail=False)
        width = phrases.half_width(procedure, goal.half_width or chosen.half_width, 6 if goal.half_width else 3)
        width = (
            f"a median half-width of {width}"
            if goal.chance == 0.5
            else f"a half-width within {width}, with a chance of {percent(goal.chance)}"
        )
        return f"Using {method} at {percent(1 - procedure.interval_alpha)} confidence, {size} give {width}."
    sides = "" if procedure.hypothesis.joint else f"{in_words(procedure.hypothesis.sides)}-sided "
    method = f"{analysis_plan.method_phrase(setup, detail=False)} at {sides}alpha {percent(procedure.hypothesis.alpha)}"
    method += " between all pairs" * (
        procedure.hypothesis.comparisons == "all_pairs" and procedure.hypothesis.tests > 2
    )
    if procedure.hypothesis.co_primary:
        method += f" for each co-primary {'endpoint' if procedure.hypothesis.single_test else 'comparison'}"
    elif not (procedure.hypothesis.single_comparison or procedure.hypothesis.joint):
        method += f" and {phrases.MULTIPLICITY_NAMES[procedure.hypothesis.multiplicity]} adjustment"
    if plan.detectable_checks:
        return f"We will use {method}. {findings.detectable(plan, detail=False)}"
    power = percent(goal.power) if goal.power else rate(chosen.power)
    several = not (
        procedure.hypothesis.single_comparison or procedure.hypothesis.joint or procedure.hypothesis.co_primary
    )
    return f"Using {method}, {size} give a power of {power}{' for at least one comparison' * several}."
