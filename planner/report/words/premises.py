"""The sentences that state a design: the study, its assumptions and its analysis."""

from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.inference.procedure import Comparison, Procedure
from planner.model.population import stated_pair
from planner.report.words import phrases
from planner.report.words.designs import reference_clause, words_for
from planner.report.words.references import REFERENCES, method_source
from planner.report.words.score_names import score_name
from planner.solver.formula.size import has_effect
from planner.solver.setup import Setup
from planner.text import listed, number, percent


def plural(label: str) -> str:
    return f"{label[:-1]}ies" if label.endswith("y") else f"{label}s" if label[-1].isalpha() else f"{label} values"


def _with_article(label: str) -> str:
    return f"{'an' if label.startswith(('NPV', 'LR')) else 'a'} {label}"


def endpoints_in_full(endpoints: tuple[str, ...]) -> str:
    """'positive and negative predictive values (PPV and NPV)'."""
    found = [ENDPOINTS[endpoint] for endpoint in endpoints]
    short = listed(endpoint.label for endpoint in found)
    if found[0].label == found[0].in_full:
        return short
    if len(found) == 1:
        return f"{found[0].in_full} ({short})"
    return f"positive and {found[1].in_full}s ({short})"


def study(setup: Setup) -> str:
    names, endpoints = setup.design.names, setup.procedure.endpoints
    who = listed(names)
    if len(names) > 2 and setup.procedure.comparisons == "against_last" and not setup.procedure.joint:
        who = f"{listed(names[:-1])} with {'that' if len(endpoints) == 1 else 'those'} of {names[-1]}"
    tests = "both tests" if len(names) == 2 else f"all {phrases.in_words(len(names))} tests"
    return (
        f"This {words_for(setup.sampling).label} study will compare the {endpoints_in_full(endpoints)} of {who}. "
        f"Every subject will receive {tests}{reference_clause(setup.sampling, len(names))}."
    )


def assumptions(setup: Setup) -> str:
    design, clauses, explained = setup.design, [], set(setup.procedure.endpoints)
    for name, test in zip(design.names, design.tests, strict=True):
        values = []
        for key in stated_pair(test):
            endpoint = ENDPOINTS[key]
            label = endpoint.label if key in explained else endpoints_in_full((key,))
            explained.add(key)
            values.append(f"{_with_article(label)} of {percent(getattr(test, key))}")
        clauses.append(f"{listed(values)} for {name}")
    prevalence = f"a disease prevalence of {percent(design.study.prevalence)}"
    if setup.sampling.external_prevalence:
        survey = design.uncertainty.prevalence_sample
        source = f"estimated in a separate survey of {survey:,} people" if survey else "taken as known"
        prevalence += f" in the target population, {source}"
    return f"We assume {prevalence}; {'; '.join(clauses[:-1])}; and {clauses[-1]}."


def effects(setup: Setup) -> str:
    procedure, design = setup.procedure, setup.design
    implied = [
        f"{plural(ENDPOINTS[e].label)} of "
        + listed(phrases.measure_value(e, setup.population.value(e, t), 3) for t in range(procedure.tests))
        for e in procedure.endpoints
        if any(e not in stated_pair(test) for test in design.tests)
    ]
    clauses, last = [], procedure.tests - 1
    if design.goal.n and not has_effect(setup):
        return f"These values imply {', and '.join(implied)}." if implied else ""
    for e in procedure.endpoints:
        effects = [setup.effect(Comparison(e, a, last)) for a in range(last)]
        shown = [phrases.contrast_value(procedure, e, effect, 3) for effect in effects]
        values = listed([*(value.split(" ")[0] for value in shown[:-1]), shown[-1]])
        label = ENDPOINTS[e].label
        s = "s" * (last > 1)
        noun = f"{label} ratio{s}" if procedure.logarithmic else f"difference{s} in {label}"
        clauses.append(f"{noun if s else _with_article(noun)} of {values}")
    against = "" if last == 1 else f" against {design.names[-1]}"
    if implied:
        return f"These values imply {', and '.join(implied)}, and thus {', and '.join(clauses)}{against}."
    return f"This corresponds to {', and '.join(clauses)}{against}."


def dependence(setup: Setup) -> str:
    between = "the two tests" if setup.procedure.tests == 2 else "each pair of tests"
    values = phrases.dependence_phrase(setup)
    if setup.design.dependence.scale == "fraction_of_max":
        return (
            f"The covariance between the results of {between}, as a fraction of its maximum, is taken to be {values}."
        )
    name = phrases.dependence_name(setup)
    if setup.design.dependence.scale == "factor":
        name += " (the chance that both are positive, relative to independence)"
    return f"The {name} between the results of {between} is taken to be {values}."


def method_phrase(setup: Setup, noun: str = "test", *, detail: bool = True, instead: Procedure | None = None) -> str:
    """'an adjusted Wald test of the difference (0.5 added to each cell; Martín Andrés and Femia Marzo)'."""
    procedure = instead or setup.procedure
    procedure = procedure.for_intervals() if noun == "interval" else procedure
    if procedure.restricted:
        return _score_phrase(procedure, interval=noun == "interval", detail=detail)
    name, scale = phrases.STATISTIC_NAMES[procedure.statistic], phrases.SCALE_WORDS[procedure.scale]
    if procedure.joint and noun == "test":
        name = "pooled-variance" if procedure.statistic == "pooled" else name
        phrase = f"a global {name} {'' if procedure.imputed else 'chi-square '}test of the {scale}s"
    elif procedure.code == procedure.statistic:
        phrase = f"the {name} test"
    elif procedure.code == "d(p)":
        phrase = "the weighted generalised score test"
    else:
        name = "pooled-variance" if procedure.statistic == "pooled" else name
        phrase = f"{'an' if name[0] == 'a' else 'a'} {name} {noun} {'of' if noun == 'test' else 'for'} the {scale}"
    source = REFERENCES[method_source(Setup(setup.design, setup.population, setup.sampling, procedure))].cited
    in_paper = procedure.endpoints[0] in PREDICTIVE_VALUES and (
        procedure.statistic != "adjusted"
        if words_for(setup.sampling).sources
        else procedure.tests == 2 or not procedure.joint
    )
    # A short form cites only the tests that are known by their authors.
    if not detail and not (in_paper and source[-1].isdigit()):
        return phrase
    notes = [source if in_paper else f"after {source}"]
    if detail and procedure.statistic == "adjusted":
        cell = "verified cell" if setup.sampling.partly_verified else "cell"
        notes.insert(0, f"{number(2.0 ** (1 - procedure.tests), 6)} added to each {cell}")
    if detail and procedure.joint and noun == "test":
        notes.insert(0, f"{len(procedure.family)} degrees of freedom")
    return f"{phrase} ({'; '.join(notes)})"


def _score_phrase(procedure: Procedure, *, interval: bool, detail: bool) -> str:
    name = score_name(procedure, interval=interval)
    if not detail:
        return name.phrase
    degrees = f"{len(procedure.family)} degrees of freedom" * (procedure.joint and not interval)
    return f"{name.phrase} ({'; '.join(filter(None, (name.note, degrees, REFERENCES[name.source].cited)))})"


def claim(setup: Setup, endpoint: str) -> str:
    """What a one-sided test would show: 'non-inferior in NPV (margin −5 percentage points)'."""
    procedure, label = setup.procedure, ENDPOINTS[endpoint].label
    handicap = procedure.handicap(endpoint)
    if not handicap:
        return f"superior in {label}"
    margin = phrases.contrast_value(procedure, endpoint, procedure.null_value(endpoint), 6)
    margin = f"{margin} for the ratio" if procedure.logarithmic else margin
    return f"{'non-inferior' if handicap > 0 else 'superior'} in {label} (margin {margin})"


def aim(setup: Setup) -> str:
    """Of a one-sided test: 'compared with Old, New is superior in PPV'."""
    procedure, names = setup.procedure, setup.design.names
    who = names[0] if procedure.tests == 2 else "each test" if procedure.co_primary else "at least one test"
    than = names[-1] if len(procedure.pairs) < procedure.tests else "those listed after it"
    claims = listed((claim(setup, e) for e in procedure.endpoints), "and" if procedure.co_primary else "or")
    return f"compared with {than}, {who} is {claims}"


def analysis(setup: Setup) -> str:
    procedure = setup.procedure
    if setup.design.goal.half_width:
        interval = f"{percent(1 - procedure.interval_alpha)} confidence interval"
        each = (
            "The comparison"
            if procedure.single
            else f"Each of the {phrases.in_words(len(procedure.family))} comparisons"
        )
        return f"{each} will be reported with a {interval}, using {method_phrase(setup, 'interval')}."
    method, level = method_phrase(setup), phrases.level_phrase(procedure)
    compared = listed(plural(ENDPOINTS[e].label) for e in procedure.endpoints)
    if procedure.joint:
        jointly = " jointly" if len(procedure.endpoints) > 1 else ""
        return f"The {compared} will be compared{jointly} with {method} at {level}."
    purpose = f"The aim is to show that, {aim(setup)}. " if procedure.sides == 1 else ""
    if procedure.single:
        return f"{purpose}The {compared} will be compared with {method} at {level}."
    pairs = "" if procedure.tests == 2 else " between pairs of tests" if procedure.comparisons == "all_pairs" else ""
    each = f"{purpose}Each of the {phrases.in_words(len(procedure.family))} comparisons{pairs} will use {method}"
    if procedure.co_primary:
        return f"{each} at {level}. They are co-primary: all must be significant, so the level needs no adjustment."
    if procedure.multiplicity == "none":
        control = f" at {level}, with no adjustment for multiplicity"
    else:
        name, cited = phrases.MULTIPLICITY_NAMES[procedure.multiplicity], REFERENCES.get(procedure.multiplicity)
        control = (
            f", with {name}'s {f'procedure ({cited.year})' if cited else 'correction'} to hold the family-wise error "
            f"rate at {percent(procedure.alpha)} ({phrases.in_words(procedure.sides)}-sided)"
        )
    return f"{each}{control}. Power is the probability that at least one is significant."


def imputation(setup: Setup) -> str:
    procedure = setup.procedure
    if not setup.sampling.partly_verified:
        return ""
    how = "by maximum likelihood"
    if procedure.imputed:
        model = "a saturated" if procedure.imputation_model == "saturated" else "a main-effects logistic"
        rule = "combining their p values" if procedure.joint else "Rubin's rules"
        how = f"by multiple imputation ({procedure.imputations:,} imputations from {model} model, pooled by {rule})"
    return f"Unverified subjects will be included {how}, with their disease status missing at random."
