"""Which assumptions a study needs. One that cannot affect the answer may be left out."""

from collections.abc import Iterator
from itertools import combinations

from planner.common.errors import Problem
from planner.design.endpoints import (
    ENDPOINTS,
    FORMS,
    LIKELIHOOD_RATIOS,
    PREDICTIVE_VALUES,
    SCREENING_RATES,
    SENSITIVITY_SPECIFICITY,
)
from planner.design.schema import OPTIMAL, Design

GROUPS = ("diseased", "non_diseased")
PREVALENCE = "prevalence"
EVERYTHING = frozenset((*ENDPOINTS, PREVALENCE))
_AMONG_THE_DISEASED = {"sensitivity", "detection_rate", "missed_rate"}
_FOR_DEPENDENCE = (
    " The dependence is stated among the diseased, so their share must be too. If it is not known, count the cases "
    "that either test finds, and those that surface before the next screen."
)


def implied(given: set[str]) -> frozenset[str]:
    """The measures that follow from some of one test's stated values, and perhaps the prevalence."""
    if PREVALENCE in given and any(set(form) <= given for form in FORMS):
        return EVERYTHING
    known = given - set(PREDICTIVE_VALUES)
    if PREVALENCE in given and given & _AMONG_THE_DISEASED:
        known |= _AMONG_THE_DISEASED
    if set(SENSITIVITY_SPECIFICITY) <= given:
        known |= set(LIKELIHOOD_RATIOS)
    if set(SCREENING_RATES) <= given:
        known.add("ppv")
    return frozenset(known)


def by_detection(design: Design) -> bool:
    """Whether a ratio of sensitivities is measured as that of the detection rates, which it equals.

    It then needs no one verified who is negative on every test.
    """
    rates, hypothesis = design.study.verification, design.hypothesis
    on_ratio = "sensitivity" in hypothesis.endpoints and hypothesis.scale in ("log_ratio", "ratio")
    unverified = rates[-1:] == (0,) if isinstance(rates, tuple) else rates == OPTIMAL and design.format > 1
    return design.has_dependence and on_ratio and unverified


def _partly_verified(design: Design) -> set[int]:
    """The results after which the chance of disease bears on the answer, because some go unverified."""
    rates, endpoints = design.study.verification, design.hypothesis.endpoints
    if rates is None:
        return set()
    endpoints = tuple("detection_rate" if e == "sensitivity" and by_detection(design) else e for e in endpoints)
    used = {result for endpoint in endpoints for result in ENDPOINTS[endpoint].verifies}
    if isinstance(rates, str) or design.costs is not None:
        return used | {0}
    return {result for result in used if any(rate < 1 for rate in (rates[:-1], rates[1:])[result])}


def groups_needed(design: Design) -> list[int]:
    """Those in which the tests' results matter."""
    used = {group for endpoint in design.hypothesis.endpoints for group in ENDPOINTS[endpoint].groups}
    return [0, 1] if _partly_verified(design) else sorted(used)


def _wanted(design: Design) -> set[str]:
    """What must be known of every test."""
    wanted, partial = set(design.hypothesis.endpoints), _partly_verified(design)
    # Cases and controls show accuracy, and a cohort predictive values. Each needs the prevalence for the other.
    chosen = design.study.design == "case-control"
    if wanted & (set(PREDICTIVE_VALUES) if chosen else {*SENSITIVITY_SPECIFICITY, *LIKELIHOOD_RATIOS}):
        wanted.add(PREVALENCE)
    if design.has_dependence:
        wanted |= {SENSITIVITY_SPECIFICITY[group] for group in groups_needed(design)}
    return wanted | {PREDICTIVE_VALUES[result] for result in partial}


def missing(design: Design) -> Iterator[Problem]:
    """A problem for each value that is left out and would change the answer."""
    wanted, asked = _wanted(design), set()
    for i, test in enumerate(design.tests, 1):
        given = {*test.given, *[PREVALENCE] * (design.study.prevalence is not None)}
        absent = [key for key in (*test.form, PREVALENCE) if key not in given]
        # A lone predictive value fixes nothing, and two need the prevalence to be a test at all.
        needed = wanted | (EVERYTHING if test.form == PREDICTIVE_VALUES else set())
        choices = (keys for count in range(4) for keys in combinations(absent, count))
        for key in next(keys for keys in choices if needed <= implied(given | set(keys))):
            field = "study.prevalence" if key == PREVALENCE else f"tests.{i}.{key}"
            if field not in asked:
                asked.add(field)
                places = key == PREVALENCE and design.has_dependence and test.form == SCREENING_RATES
                yield Problem(field, "A value is needed here." + _FOR_DEPENDENCE * places)
    if not design.has_dependence:
        return
    if "dependence" not in design.model_fields_set:
        yield Problem("dependence", 'This table is missing. If each subject gets one test, use design = "unpaired".')
        return
    for group in groups_needed(design):
        if getattr(design.dependence, GROUPS[group]) is None:
            yield Problem(f"dependence.{GROUPS[group]}", "A value is needed here.")
