"""The sentences that state how a study will be analysed."""

from dataclasses import replace

from planner.common.text import in_words, listed, number, percent, sentences
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.report.words import looks, method_names, phrases
from planner.report.words.designs import words_for
from planner.report.words.kinds import kind_words
from planner.report.words.references import REFERENCES, Reference, method_source
from planner.report.words.score_names import has_own_name, score_name
from planner.sentences.questions import precision, rules
from planner.solver.setup import Setup


def _as_analysed(setup: Setup) -> Setup:
    return replace(setup, procedure=setup.procedure.for_intervals()) if setup.design.for_precision else setup


def _is_in_its_paper(setup: Setup) -> bool:
    """Whether the cited paper gives this very statistic, rather than one that it extends."""
    hypothesis = setup.hypothesis
    if setup.design.clusters:
        return False
    if not setup.design.has_dependence:
        return True
    if hypothesis.endpoints[0] not in PREDICTIVE_VALUES:
        return False
    if words_for(setup).sources:
        return setup.method.statistic != "adjusted"
    return hypothesis.tests == 2 or not hypothesis.joint


def _with_notes(name: str, notes: list[str]) -> str:
    given = [note for note in notes if note]
    return f"{name} ({'; '.join(given)})" if given else name


def _citation(setup: Setup, name: str, source: Reference) -> str:
    # Pearson's test needs none; the paper is there for its formula.
    if name.startswith("Pearson"):
        return ""
    named_after_its_authors = name.startswith(source.authors[0].partition(",")[0])
    if named_after_its_authors:
        return str(source.year)
    return f"after {source.cited}" if setup.design.clusters else source.cited


def method_phrase(setup: Setup) -> str:
    """'the adjusted Wald test of the difference (0.5 added to each cell; Martín Andrés and Femia Marzo)'."""
    setup = _as_analysed(setup)
    hypothesis, method, interval = setup.hypothesis, setup.method, setup.design.for_precision
    name = method_names.name_of(setup.procedure, setup.sampling, interval=interval)
    degrees = f"{len(hypothesis.family)} degrees of freedom" if hypothesis.joint and not interval else ""
    if has_own_name(method):
        score = score_name(setup.procedure, setup.sampling, interval=interval)
        citation = _citation(setup, name, REFERENCES[score.source])
        # A bare year stays next to its authors, lest it be read as the date of the note.
        return _with_notes(
            name, [citation, score.note, degrees] if citation.isdigit() else [score.note, degrees, citation]
        )
    notes = [degrees]
    if method.statistic == "adjusted":
        cell = "verified cell" if setup.sampling.partly_verified else "cell"
        notes.append(f"{number(setup.sampling.layout.padding(hypothesis.tests), 6)} added to each {cell}")
    if method.code == "d(p)" and not hypothesis.joint:
        notes.append("the weighted generalised score")
    if key := method_source(setup, interval=interval):
        cited = REFERENCES[key].cited
        notes.append(cited if _is_in_its_paper(setup) else f"after {cited}")
    return _with_notes(name, notes)


def short_method_phrase(setup: Setup) -> str:
    """It cites only the tests that are known by their authors."""
    setup = _as_analysed(setup)
    interval = setup.design.for_precision
    name = method_names.name_of(setup.procedure, setup.sampling, interval=interval)
    key = method_source(setup, interval=interval)
    if key and REFERENCES[key].year and not has_own_name(setup.method) and _is_in_its_paper(setup):
        return _with_notes(name, [REFERENCES[key].cited])
    return name


def _result(setup: Setup) -> str:
    """What each member of the family is called."""
    hypothesis = setup.hypothesis
    if hypothesis.single_test:
        return "endpoint"
    return "pairwise comparison" if hypothesis.tests > 2 and hypothesis.comparisons == "all_pairs" else "comparison"


def results(setup: Setup) -> str:
    """'three comparisons'."""
    return f"{in_words(len(setup.hypothesis.family))} {_result(setup)}s"


def _interval(setup: Setup) -> str:
    hypothesis = setup.hypothesis
    if not hypothesis.single_comparison:
        estimates = f"Each of the {results(setup)}"
    elif hypothesis.single_test:
        estimates = f"The {setup.design.terms[hypothesis.endpoints[0]].label}"
    else:
        estimates = "The comparison"
    confidence = percent(1 - setup.procedure.interval_alpha)
    return precision.INTERVAL.format(estimates=estimates, confidence=confidence, method=method_phrase(setup))


def _adjustment(multiplicity: str) -> str:
    name = phrases.MULTIPLICITY_NAMES[multiplicity]
    if source := REFERENCES.get(multiplicity):
        return f"{name}'s procedure ({source.year})"
    return f"{name}'s correction"


def _calibration(setup: Setup) -> str:
    nominal, alpha = setup.procedure.nominal_alpha, setup.hypothesis.alpha
    if nominal == alpha:
        return ""
    return rules.CALIBRATED.format(alpha=percent(alpha), nominal=percent(nominal))


def _power_means(setup: Setup) -> str:
    hypothesis = setup.hypothesis
    if setup.powers_each:
        return rules.POWER_OF_EACH
    return rules.POWER_OF_ANY if hypothesis.rule == "any" and not hypothesis.single_comparison else ""


def analysis(setup: Setup) -> str:
    hypothesis = setup.hypothesis
    if setup.design.for_precision:
        return sentences(_interval(setup), _calibration(setup))
    if own_rule := kind_words(setup.design).rule(setup, method_phrase(setup)):
        return sentences(own_rule, _calibration(setup))
    if hypothesis.single_comparison:
        sentence = rules.SINGLE
    elif hypothesis.joint:
        sentence = rules.GLOBAL
    elif hypothesis.co_primary:
        sentence = rules.ALL_WITH_POWER_OF_EACH if setup.powers_each else rules.ALL
    elif hypothesis.multiplicity == "none":
        sentence = rules.ANY_UNADJUSTED
    else:
        sentence = rules.ANY
    test = sentence.format(
        method=method_phrase(setup),
        sides=in_words(hypothesis.sides),
        alpha=percent(hypothesis.alpha),
        results=results(setup),
        measures=listed(phrases.plural(setup.design.terms[endpoint].label) for endpoint in hypothesis.endpoints),
        adjustment=_adjustment(phrases.multiplicity(setup)),
    )
    return sentences(test, _power_means(setup), _calibration(setup), looks.spending(setup))


def short_analysis(setup: Setup) -> str:
    hypothesis, method = setup.hypothesis, short_method_phrase(setup)
    if setup.design.for_precision:
        return precision.SHORT_INTERVAL.format(method=method, confidence=percent(1 - setup.procedure.interval_alpha))
    if own_rule := kind_words(setup.design).rule(setup, method):
        return sentences(own_rule, _calibration(setup))
    if hypothesis.single_comparison:
        sentence = rules.SHORT_SINGLE
    elif hypothesis.joint:
        sentence = rules.SHORT_GLOBAL
    elif hypothesis.co_primary:
        sentence = rules.SHORT_ALL
    else:
        sentence = rules.SHORT_ANY
    test = sentence.format(
        method=method,
        sides=in_words(hypothesis.sides),
        alpha=percent(hypothesis.alpha),
        result=_result(setup),
        results=results(setup),
        adjustment=phrases.MULTIPLICITY_NAMES[phrases.multiplicity(setup)],
    )
    power_means = rules.POWER_OF_EACH if setup.powers_each and (setup.design.goal.safe or setup.design.goal.n) else ""
    return sentences(test, power_means, _calibration(setup), looks.spending(setup))
