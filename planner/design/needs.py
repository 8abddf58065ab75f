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
from planner.design.schema import OPTIMAL, Design, DiagnosticTest

GROUPS = ("diseased", "non_diseased")
PREVALENCE = "prevalence"
EVERYTHING = frozenset((*ENDPOINTS, PREVALENCE))
_AMONG_THE_DISEASED = {"sensitivity", "detection_rate", "missed_rate"}
_POSITIVE, _NEGATIVE = 0, 1
_NEEDED = "A value is needed here."
_NEEDED_FOR_DEPENDENCE = (
    "A value is needed here. The dependence is stated among the diseased, so their share must be too. If it is not "
    "known, count the cases that either test finds, and those that surface before the next screen."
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
    rates = design.study.verification
    hypothesis = design.hypothesis
    on_ratio = "sensitivity" in hypothesis.endpoints and hypothesis.scale in ("log_ratio", "ratio")
    if isinstance(rates, tuple):
        negatives_unverified = bool(rates) and rates[-1] == 0
    else:
        negatives_unverified = rates == OPTIMAL and design.format > 1
    return design.has_dependence and on_ratio and negatives_unverified


def _partly_verified(design: Design) -> set[int]:
    """The results after which the chance of disease bears on the answer, because some go unverified."""
    rates = design.study.verification
    if rates is None:
        return set()
    endpoints = design.hypothesis.endpoints
    if by_detection(design):
        endpoints = tuple("detection_rate" if endpoint == "sensitivity" else endpoint for endpoint in endpoints)
    used = {result for endpoint in endpoints for result in ENDPOINTS[endpoint].verifies}
    if isinstance(rates, str) or design.costs is not None:
        return used | {_POSITIVE}
    # The rates run from those who are positive on every test to those who are negative on every test.
    rates_after = {_POSITIVE: rates[:-1], _NEGATIVE: rates[1:]}
    return {result for result in used if any(rate < 1 for rate in rates_after[result])}


def groups_needed(design: Design) -> list[int]:
    """Those in which the tests' results matter."""
    used = {group for endpoint in design.hypothesis.endpoints for group in ENDPOINTS[endpoint].groups}
    return [0, 1] if _partly_verified(design) else sorted(used)


def _wanted(design: Design) -> set[str]:
    """What must be known of every test."""
    wanted = set(design.hypothesis.endpoints)
    # Cases and controls show accuracy, and a cohort predictive values. Each needs the prevalence for the other.
    if design.study.design == "case-control":
        needing_prevalence = set(PREDICTIVE_VALUES)
    else:
        needing_prevalence = {*SENSITIVITY_SPECIFICITY, *LIKELIHOOD_RATIOS}
    if wanted & needing_prevalence:
        wanted.add(PREVALENCE)
    if design.clusters and design.study.design != "case-control":
        # How alike a cluster's units are turns on who has the disease.
        wanted |= {PREVALENCE, "sensitivity"} if "recall_rate" in wanted else {PREVALENCE}
    if design.has_dependence:
        wanted |= {SENSITIVITY_SPECIFICITY[group] for group in groups_needed(design)}
    return wanted | {PREDICTIVE_VALUES[result] for result in _partly_verified(design)}


def _fewest_to_add(test: DiagnosticTest, wanted: set[str], *, has_prevalence: bool) -> tuple[str, ...]:
    """Of the test's own values and the prevalence, so that all that is wanted follows."""
    given = set(test.given)
    if has_prevalence:
        given.add(PREVALENCE)
    if test.form == PREDICTIVE_VALUES:
        # A lone predictive value fixes nothing, and two need the prevalence to be a test at all.
        wanted = wanted | EVERYTHING
    absent = [key for key in (*test.form, PREVALENCE) if key not in given]
    additions = (keys for count in range(len(absent) + 1) for keys in combinations(absent, count))
    return next(keys for keys in additions if wanted <= implied(given | set(keys)))


def missing(design: Design) -> Iterator[Problem]:
    """A problem for each value that is left out and would change the answer."""
    wanted = _wanted(design)
    prevalence_asked = False
    for i, test in enumerate(design.tests, 1):
        for key in _fewest_to_add(test, wanted, has_prevalence=design.study.prevalence is not None):
            if key != PREVALENCE:
                yield Problem(f"tests.{i}.{key}", _NEEDED)
            elif not prevalence_asked:
                prevalence_asked = True
                for_dependence = design.has_dependence and test.form == SCREENING_RATES
                yield Problem("study.prevalence", _NEEDED_FOR_DEPENDENCE if for_dependence else _NEEDED)
    if not design.has_dependence:
        return
    if "dependence" not in design.model_fields_set:
        yield Problem("dependence", 'This table is missing. If each subject gets one test, use design = "unpaired".')
        return
    for group in groups_needed(design):
        if getattr(design.dependence, GROUPS[group]) is None:
            yield Problem(f"dependence.{GROUPS[group]}", _NEEDED)
