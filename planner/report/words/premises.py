"""The sentences that state a design: the study and its assumptions."""

from planner.common.text import listed, percent
from planner.design.endpoints import LIKELIHOOD_RATIOS, PREDICTIVE_VALUES
from planner.inference.hypothesis import Comparison
from planner.report.words import digits, phrases
from planner.report.words.designs import conduct, words_for
from planner.solver.formula.size import has_effect
from planner.solver.setup import Setup


def plural(label: str) -> str:
    return f"{label[:-1]}ies" if label.endswith("y") else f"{label}s" if label[-1].isalpha() else f"{label} values"


def with_article(label: str) -> str:
    return f"{'an' if label.startswith(('NP', 'LR')) else 'a'} {label}"


def endpoints_in_full(setup: Setup, endpoints: tuple[str, ...]) -> str:
    """'positive and negative predictive values (PPV and NPV)'."""
    found = [setup.design.terms[endpoint] for endpoint in endpoints]
    if endpoints in (PREDICTIVE_VALUES, LIKELIHOOD_RATIOS):
        return f"positive and {found[1].in_full}s ({listed(endpoint.label for endpoint in found)})"
    return listed(e.in_full if e.in_full == e.label else f"{e.in_full} ({e.label})" for e in found)


def purpose(setup: Setup) -> str:
    """The verb for what the study does with its endpoints."""
    return "compare" if not setup.hypothesis.single_test else "estimate" if setup.design.for_precision else "assess"


def study(setup: Setup) -> str:
    names, endpoints = setup.design.names, setup.hypothesis.endpoints
    who = listed(names)
    if len(names) > 2 and setup.hypothesis.comparisons == "against_last" and not setup.hypothesis.joint:
        who = f"{listed(names[:-1])} with {'that' if len(endpoints) == 1 else 'those'} of {names[-1]}"
    opening = f"This {words_for(setup).label} study will {purpose(setup)} the {endpoints_in_full(setup, endpoints)}"
    return f"{opening} of {who}. {conduct(setup)}"


def prevalence(setup: Setup) -> str:
    """Nothing where it was left out."""
    design = setup.design
    if design.study.prevalence is None:
        return ""
    words = f"a {design.wording.prevalence} of {percent(design.study.prevalence, 6)}"
    if not setup.sampling.external_prevalence:
        return words
    survey = design.uncertainty.prevalence_sample
    source = f"estimated in a separate survey of {survey:,} people" if survey else "taken as known"
    return f"{words} in the target population, {source}"


def assumptions(setup: Setup) -> str:
    design, explained = setup.design, set(setup.hypothesis.endpoints)
    clauses = list(filter(None, [prevalence(setup)]))
    for name, test in zip(design.names, design.tests, strict=True):
        values = []
        for key in test.given:
            label = design.terms[key].label if key in explained else endpoints_in_full(setup, (key,))
            explained.add(key)
            values.append(f"{with_article(label)} of {phrases.measure_value(key, getattr(test, key), 6)}")
        clauses.append(listed(values) + f" for {name}" * (len(design.tests) > 1))
    separator = "; " if len(clauses) > 2 else ", "
    return f"We assume {separator.join([*clauses[:-1], 'and ' * (len(clauses) > 1) + clauses[-1]])}."


def sharing_unit(shown: list[str]) -> str:
    """'6 and 5 per 1,000'."""
    return listed([*(value.split(" ")[0] for value in shown[:-1]), shown[-1]])


def effects(setup: Setup) -> str:
    procedure, design = setup.procedure, setup.design
    implied = [
        f"{with_article(design.terms[e].label) if procedure.hypothesis.single_test else plural(design.terms[e].label)} of "
        + sharing_unit(
            [digits.shown(setup, e, setup.population.value(e, t)) for t in range(procedure.hypothesis.tests)]
        )
        for e in procedure.hypothesis.endpoints
        if any(e not in test.given for test in design.tests)
    ]
    clauses, last = [], procedure.hypothesis.tests - 1
    if procedure.hypothesis.single_test or (design.goal.n and not has_effect(setup)):
        return f"These values imply {', and '.join(implied)}." if implied else ""
    for e in procedure.hypothesis.endpoints:
        effects = [setup.effect(Comparison(e, a, last)) for a in range(last)]
        values = sharing_unit([phrases.effect_value(procedure, e, effect) for effect in effects])
        label, s = design.terms[e].label, "s" * (last > 1)
        noun = f"{label} ratio{s}" if procedure.method.logarithmic else f"difference{s} in {label}"
        clauses.append(f"{noun if s else with_article(noun)} of {values}")
    against = "" if last == 1 else f" against {design.names[-1]}"
    if implied:
        return f"These values imply {', and '.join(implied)}, and thus {', and '.join(clauses)}{against}."
    return f"This corresponds to {', and '.join(clauses)}{against}."


def dependence(setup: Setup) -> str:
    if not setup.population.stated_groups:
        return ""
    between = "the two tests" if setup.hypothesis.tests == 2 else "each pair of tests"
    values = phrases.dependence_phrase(setup)
    if setup.design.dependence.scale == "fraction_of_max":
        return (
            f"The covariance between the results of {between}, as a fraction of its maximum, is taken to be {values}."
        )
    if setup.design.dependence.scale == "discordance":
        return f"The share of subjects on whom {between} will disagree is taken to be {values}."
    name = phrases.dependence_name(setup)
    if setup.design.dependence.scale == "factor":
        name += " (the chance that both are positive, relative to independence)"
    return f"The {name} between the results of {between} is taken to be {values}."
