"""The measures by which a test is stated: which are in view, edits to them, and those that follow from the others."""

import contextlib

from planner.common.errors import DesignError
from planner.common.text import number
from planner.design.document import Document, get_value, validated, with_values
from planner.design.endpoints import (
    ENDPOINTS,
    LIKELIHOOD_RATIOS,
    OUTCOME_RATE,
    PAIRS,
    PREDICTIVE_VALUES,
    PREVALENCE,
    SCREENING_RATES,
    SENSITIVITY_SPECIFICITY,
)
from planner.design.facts import Unattainable
from planner.design.schema import DiagnosticTest, Study
from planner.design.stated import fit_at
from planner.editing import shape, units
from planner.editing.projection import CELLS, COUNTS, FACT_KEYS, UNUSED_COUNTS, facts_in, from_counts, is_outcome_only

USUAL = (*SENSITIVITY_SPECIFICITY, *PREDICTIVE_VALUES)
RARER = (*SCREENING_RATES, "negative_rate", "missed_rate", "accuracy", *LIKELIHOOD_RATIOS)
MEASURES = (*USUAL, *RARER, OUTCOME_RATE)


def key_in(test: Document, measure: str) -> str:
    return "positive_rate" if measure == "recall_rate" and "positive_rate" in test else measure


def keys_in(test: Document) -> tuple[str, ...]:
    """Those of the facts by which it is stated, or is about to be."""
    return SENSITIVITY_SPECIFICITY if COUNTS in test else tuple(facts_in(test))


def in_view(document: Document, index: int, *, more: bool) -> set[str]:
    """The usual measures, those that are stated and those that bear on an endpoint; or with `more` the rarer too."""
    test = document["tests"][index]
    if is_outcome_only(document):
        return {OUTCOME_RATE}
    if COUNTS in test or shape.has_scores(document):
        return set()
    # Without a reference standard, only the agreements have a meaning.
    shown = set(SENSITIVITY_SPECIFICITY if get_value(document, "study.agreement") else USUAL)
    if more:
        shown |= {*USUAL, *RARER}
    shown |= {measure for measure in MEASURES if key_in(test, measure) in test}
    for endpoint in document["hypothesis"]["endpoints"]:
        pair = ENDPOINTS[endpoint].pair
        shown |= set(pair) if pair in PAIRS else {endpoint}
    return shown


def _with_test(document: Document, index: int, test: Document) -> Document:
    return with_values(document, {f"tests.{index + 1}": test})


def _is_blank(value: object) -> bool:
    return not str(value).strip()


def with_fact(document: Document, index: int, key: str, typed: str) -> Document:
    """A blank marks the value to ask for first, which it no longer is once the user has turned to another."""
    test = document["tests"][index]
    if _is_blank(typed) and key not in test:
        return document
    if test.get(key) == typed:
        return document
    passed_over = {other for other, value in facts_in(test).items() if other != key and _is_blank(value)}
    kept = {other: value for other, value in test.items() if other not in passed_over}
    return _with_test(document, index, kept | {key: typed})


def with_counts(document: Document, index: int, on: bool) -> Document:
    """The facts wait while the counts are in use, and the other way round. A test with no facts takes the counts'."""
    test = dict(document["tests"][index])
    if on == (COUNTS in test):
        return document
    if on:
        test[COUNTS] = test.pop(UNUSED_COUNTS, dict.fromkeys(CELLS, ""))
        return _with_test(document, index, test)
    counts = test[COUNTS]
    if all(map(_is_blank, facts_in(test).values())) and not any(map(_is_blank, counts.values())):
        test = from_counts(test)
    test.pop(COUNTS, None)
    return _with_test(document, index, test | {UNUSED_COUNTS: counts})


def _readable_tests(document: Document) -> list[DiagnosticTest | None]:
    tests: list[DiagnosticTest | None] = []
    for test in document["tests"]:
        try:
            tests.append(validated(DiagnosticTest, {key: test[key] for key in FACT_KEYS if key in test}))
        except DesignError:
            tests.append(None)
    return tests


def _known_of(test: DiagnosticTest | None, prevalence: float | None) -> dict[str, float]:
    try:
        return fit_at(test, prevalence).known if test else {}
    except Unattainable:
        return {}


def known_in(document: Document) -> tuple[float | None, list[dict[str, float]]]:
    """The prevalence, stated or implied, and each test's measures. A test that is at fault has none."""
    tests = _readable_tests(document)
    prevalence = None
    with contextlib.suppress(DesignError):
        part = {"design": "paired", PREVALENCE: get_value(document, "study.prevalence")}
        prevalence = validated(Study, part).prevalence
    if prevalence is not None:
        return prevalence, [_known_of(test, prevalence) for test in tests]
    alone = [_known_of(test, None) for test in tests]
    implied = next((known[PREVALENCE] for known in alone if known.get(PREVALENCE)), None)
    found = [own if PREVALENCE in own else _known_of(test, implied) for test, own in zip(tests, alone, strict=True)]
    return implied, found


def as_shown(test: Document, measure: str, value: float) -> str:
    """A derived value, in the unit in which the test was stated."""
    value = round(value, 12) + 0.0
    if measure in LIKELIHOOD_RATIOS:
        return number(value, 3)
    return units.rounded(value, units.unit_of_measure(test, measure))
