"""The sentences that state how a study will be analysed."""

from planner.common.text import in_words, listed, number, percent
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.inference.procedure import Procedure
from planner.report.words import method_names, phrases
from planner.report.words.designs import words_for
from planner.report.words.premises import plural
from planner.report.words.references import REFERENCES, method_source
from planner.report.words.score_names import score_name
from planner.solver.setup import Setup


def method_phrase(setup: Setup, noun: str = "test", *, detail: bool = True, instead: Procedure | None = None) -> str:
    """'the adjusted Wald test of the difference (0.5 added to each cell; Martín Andrés and Femia Marzo)'."""
    procedure = instead or setup.procedure
    procedure = procedure.for_intervals() if noun == "interval" else procedure
    if procedure.method.inverts:
        return _score_phrase(setup, procedure, interval=noun == "interval", detail=detail)
    phrase = method_names.name_of(procedure, setup.sampling, interval=noun == "interval")
    key = method_source(Setup(setup.design, setup.population, setup.sampling, procedure), interval=noun == "interval")
    source = REFERENCES[key].cited if key else ""
    in_paper = not setup.design.has_dependence or (
        procedure.hypothesis.endpoints[0] in PREDICTIVE_VALUES
        and (
            procedure.method.statistic != "adjusted"
            if words_for(setup).sources
            else procedure.hypothesis.tests == 2 or not procedure.hypothesis.joint
        )
    )
    # A short form cites only the tests that are known by their authors.
    if not detail and not (in_paper and source[-1:].isdigit()):
        return phrase
    notes = [source if in_paper else f"after {source}"] * bool(source)
    if procedure.method.code == "d(p)" and not procedure.hypothesis.joint:
        notes.insert(0, "the weighted generalised score")
    if detail and procedure.method.statistic == "adjusted":
        cell = "verified cell" if setup.sampling.partly_verified else "cell"
        notes.insert(0, f"{number(setup.sampling.layout.padding(procedure.hypothesis.tests), 6)} added to each {cell}")
    if detail and procedure.hypothesis.joint and noun == "test":
        notes.insert(0, f"{len(procedure.hypothesis.family)} degrees of freedom")
    return f"{phrase} ({'; '.join(notes)})" if notes else phrase


def _score_phrase(setup: Setup, procedure: Procedure, *, interval: bool, detail: bool) -> str:
    name = score_name(procedure, setup.sampling, interval=interval)
    if not detail:
        return name.phrase
    degrees = f"{len(procedure.hypothesis.family)} degrees of freedom" * (procedure.hypothesis.joint and not interval)
    # Pearson's test needs no citation; the paper is there for its formula.
    cited = "" if name.phrase.startswith("Pearson") else REFERENCES[name.source].cited
    return f"{name.phrase} ({'; '.join(filter(None, (name.note, degrees, cited)))})"


def claim(setup: Setup, endpoint: str) -> str:
    """What a one-sided test would show: 'non-inferior in NPV (margin −5 percentage points)'."""
    procedure, label = setup.procedure, setup.design.terms[endpoint].label
    handicap = procedure.handicap(endpoint)
    if not handicap:
        return f"superior in {label}"
    margin = phrases.contrast_value(procedure, endpoint, procedure.null_value(endpoint), 6)
    margin = f"{margin} for the ratio" if procedure.method.logarithmic else margin
    return f"{'non-inferior' if handicap > 0 else 'superior'} in {label} (margin {margin})"


def _against_target(procedure: Procedure, endpoint: str) -> str:
    side = (
        "differs from"
        if procedure.hypothesis.sides == 2
        else "is above"
        if ENDPOINTS[endpoint].better > 0
        else "is below"
    )
    target = phrases.measure_value(endpoint, procedure.null_value(endpoint), 6)
    return f"the {procedure.terms[endpoint].label} {side} {target}"


def aim(setup: Setup) -> str:
    """Of a one-sided test, or one against a target: 'that, compared with Old, New is superior in PPV'."""
    procedure, names = setup.procedure, setup.design.names
    if procedure.hypothesis.single_test:
        goals = (_against_target(procedure, endpoint) for endpoint in procedure.hypothesis.endpoints)
        return f"that {listed(goals, 'and' if procedure.hypothesis.co_primary else 'or')}"
    who = (
        names[0]
        if procedure.hypothesis.tests == 2
        else "each test"
        if procedure.hypothesis.co_primary
        else "at least one test"
    )
    than = names[-1] if len(procedure.hypothesis.pairs) < procedure.hypothesis.tests else "those listed after it"
    claims = listed(
        (claim(setup, e) for e in procedure.hypothesis.endpoints), "and" if procedure.hypothesis.co_primary else "or"
    )
    return f"that, compared with {than}, {who} is {claims}"


def analysis(setup: Setup) -> str:
    procedure = setup.procedure
    count, noun = (
        in_words(len(procedure.hypothesis.family)),
        "measures" if procedure.hypothesis.single_test else "comparisons",
    )
    if setup.design.for_precision:
        interval = f"{percent(1 - procedure.interval_alpha)} confidence interval"
        single = (
            f"The {procedure.terms[procedure.hypothesis.endpoints[0]].label}"
            if procedure.hypothesis.single_test
            else "The comparison"
        )
        each = single if procedure.hypothesis.single_comparison else f"Each of the {count} {noun}"
        return f"{each} will be reported with a {interval}, using {method_phrase(setup, 'interval')}."
    method, level = method_phrase(setup), phrases.level_phrase(procedure)
    compared = listed(plural(procedure.terms[e].label) for e in procedure.hypothesis.endpoints)
    if procedure.hypothesis.joint:
        jointly = " jointly" if len(procedure.hypothesis.endpoints) > 1 else ""
        return f"The {compared} will be compared{jointly} with {method} at {level}."
    purpose = (
        f"The aim is to show {aim(setup)}. "
        if procedure.hypothesis.sides == 1 or procedure.hypothesis.single_test
        else ""
    )
    if procedure.hypothesis.single_comparison and procedure.hypothesis.single_test:
        return f"{purpose}This will be tested with {method} at {level}."
    if procedure.hypothesis.single_comparison:
        return f"{purpose}The {compared} will be compared with {method} at {level}."
    pairs = (
        ""
        if procedure.hypothesis.tests == 2
        else " between pairs of tests"
        if procedure.hypothesis.comparisons == "all_pairs"
        else ""
    )
    each = f"{purpose}Each of the {count} {noun}{pairs} will use {method}"
    each = f"{purpose}Each will be tested with {method}" if procedure.hypothesis.single_test else each
    if procedure.hypothesis.co_primary:
        return f"{each} at {level}. They are co-primary: all must be significant, so the level needs no adjustment."
    if procedure.hypothesis.multiplicity == "none":
        control = f" at {level}, with no adjustment for multiplicity"
    else:
        name, cited = (
            phrases.MULTIPLICITY_NAMES[procedure.hypothesis.multiplicity],
            REFERENCES.get(procedure.hypothesis.multiplicity),
        )
        control = (
            f", with {name}'s {f'procedure ({cited.year})' if cited else 'correction'} to hold the family-wise error "
            f"rate at {percent(procedure.hypothesis.alpha)} ({in_words(procedure.hypothesis.sides)}-sided)"
        )
    return f"{each}{control}. Power is the probability that at least one is significant."


def imputation(setup: Setup) -> str:
    procedure = setup.procedure
    if procedure.hypothesis.by_detection:
        return "The ratio of sensitivities equals that of the detection rates, so it needs no negatives verified."
    if not setup.sampling.partly_verified or (
        procedure.binomial and not procedure.method.imputed and _all_or_none(setup)
    ):
        return ""
    return (
        f"Unverified subjects will be included {unverified_by(procedure)}, with their disease status missing at random."
    )


def unverified_by(procedure: Procedure) -> str:
    if not procedure.method.imputed:
        return "by maximum likelihood"
    model = "a saturated" if procedure.method.imputation_model == "saturated" else "a main-effects logistic"
    rule = "combining their p values" if procedure.hypothesis.joint else "Rubin's rules"
    return f"by {procedure.method.imputations:,} imputations from {model} model, pooled by {rule}"


def _all_or_none(setup: Setup) -> bool:
    rates = setup.sampling.verification(setup.cells.shape[1])
    return rates is None or set(rates.tolist()) <= {0, 1}
