"""Which assumptions a study needs. One that cannot affect the answer may be left out."""

import math
from collections.abc import Iterator

from planner.common.errors import Problem
from planner.common.text import listed
from planner.design.endpoints import (
    ENDPOINTS,
    LIKELIHOOD_RATIOS,
    OUTCOME_RATE,
    PREDICTIVE_VALUES,
    SENSITIVITY_SPECIFICITY,
)
from planner.design.endpoints import PREVALENCE as PREVALENCE
from planner.design.facts import Fit, label_of
from planner.design.schema import DISCORDANT_RATE, OPTIMAL, Design, DiagnosticTest
from planner.design.stated import fit_of_each

GROUPS = ("diseased", "non_diseased")
_POSITIVE, _NEGATIVE = 0, 1
NEEDED = "A value is needed here."
_FOR_DEPENDENCE = (
    "The dependence is stated among the diseased, so their share must be too. If it is not known, state the tests' "
    'disagreements as shares of everyone (scale = "discordant_rate").'
)
# Of the facts that would do as well, so many are named.
_MOST_NAMED = 5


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
    by_arm = [arm for arm in rates if isinstance(arm, tuple)] or [tuple(r for r in rates if isinstance(r, float))]
    rates_after = {
        _POSITIVE: [rate for arm in by_arm for rate in arm[:-1]],
        _NEGATIVE: [rate for arm in by_arm for rate in arm[1:]],
    }
    return {result for result in used if any(rate < 1 for rate in rates_after[result])}


def groups_needed(design: Design) -> list[int]:
    """Those in which the tests' results matter."""
    used = {group for endpoint in design.hypothesis.endpoints for group in ENDPOINTS[endpoint].groups}
    return [0, 1] if _partly_verified(design) else sorted(used)


def _wanted(design: Design) -> set[str]:
    """What must be known of every test."""
    endpoints = set(design.hypothesis.endpoints)
    case_control = design.study.design == "case-control"
    per_person = design.has_dependence and design.dependence.scale == DISCORDANT_RATE
    if per_person and by_detection(design):
        endpoints = endpoints - {"sensitivity"} | {"detection_rate"}
    predictive = endpoints & set(PREDICTIVE_VALUES) | {PREDICTIVE_VALUES[each] for each in _partly_verified(design)}
    wanted = endpoints | predictive
    if endpoints & set(LIKELIHOOD_RATIOS):
        wanted |= set(SENSITIVITY_SPECIFICITY)
    if case_control:
        if predictive or "accuracy" in endpoints:
            wanted |= {PREVALENCE, *SENSITIVITY_SPECIFICITY}
        if per_person:
            wanted.add(PREVALENCE)
    else:
        # A cohort's size turns on the share of it that each measure is estimated from.
        if predictive:
            wanted.add("recall_rate")
        if wanted & set(SENSITIVITY_SPECIFICITY):
            wanted.add(PREVALENCE)
        if design.clusters and endpoints != {OUTCOME_RATE}:
            # How alike a cluster's units are turns on who has the disease.
            wanted |= {PREVALENCE, "sensitivity"} if "recall_rate" in wanted else {PREVALENCE}
    if design.readers and predictive:
        # Readers differ in their sensitivity and specificity.
        wanted |= {PREVALENCE, *SENSITIVITY_SPECIFICITY}
    if "accuracy" in endpoints and _accuracy_turns_on_its_parts(design):
        wanted |= {PREVALENCE, *SENSITIVITY_SPECIFICITY}
    if per_person and not wanted & {PREVALENCE, "npv", "missed_rate"}:
        wanted |= {"detection_rate", "recall_rate"} if 1 in groups_needed(design) else {"detection_rate"}
    elif design.has_dependence:
        wanted |= {SENSITIVITY_SPECIFICITY[group] for group in groups_needed(design)}
    return wanted


def _accuracy_turns_on_its_parts(design: Design) -> bool:
    """Alone in a plain cohort, the share classed rightly is one proportion, however the errors fall."""
    plain = len(design.hypothesis.endpoints) == 1 and not (design.has_dependence or design.clusters)
    return not plain or design.uncertainty.prevalence is not None or bool(design.interim and design.interim.reestimate)


def missing(design: Design) -> Iterator[Problem]:
    """A problem for each value that is left out and would change the answer."""
    found = fit_of_each(design)
    asked = set()
    for place, (test, fit) in enumerate(zip(design.tests, found, strict=True), 1):
        if isinstance(fit, Problem):
            continue
        for problem in _missing_of(design, place, test, fit):
            if problem.field not in asked:
                asked.add(problem.field)
                yield problem
    if design.has_dependence:
        yield from _missing_dependence(design, found)


def _missing_of(design: Design, place: int, test: DiagnosticTest, fit: Fit) -> Iterator[Problem]:
    wanted = _wanted(design)
    if wanted <= fit.known.keys():
        return
    if undefined := [key for key in design.hypothesis.endpoints if not math.isfinite(fit.samples()[0].value(key))]:
        yield Problem(
            f"tests.{place}.{test.given[-1]}",
            f"With these values the {label_of(undefined[0])} is infinite or has no meaning, so it cannot be an "
            "endpoint. Change them, or choose another endpoint.",
        )
        return
    if wanted == {OUTCOME_RATE}:
        yield Problem(f"tests.{place}.{OUTCOME_RATE}", NEEDED)
        return
    choices = fit.fewest_to_add(wanted)
    if not choices:
        yield Problem(f"tests.{place}", "These values do not fix the test. Give its sensitivity and specificity.")
        return
    chosen = max(choices, key=lambda keys: _how_natural(keys, test, design))
    for key in chosen:
        field = "study.prevalence" if key == PREVALENCE else f"tests.{place}.{test.key_of(key)}"
        message = [NEEDED]
        if key == PREVALENCE and design.has_dependence and test.by_rates:
            message.append(_FOR_DEPENDENCE)
        elif instead := _would_do_instead(key, chosen, choices):
            message.append(f"The {listed(map(label_of, instead[:_MOST_NAMED]), 'or')} would do instead.")
        if len(fit.sets) > 1:
            message.append("Two different tests have the values that are given.")
        yield Problem(field, " ".join(message))


def _how_natural(keys: tuple[str, ...], test: DiagnosticTest, design: Design) -> tuple[int, ...]:
    """First what was left blank, then the prevalence, the other of a usual pair, and what the study is about."""
    blank = {key for key in keys if test.key_of(key) in test.model_fields_set}
    partners = {key for stated in test.facts if stated in ENDPOINTS for key in ENDPOINTS[stated].pair}
    return (
        len(blank),
        len({PREVALENCE} & set(keys)),
        len(partners & set(keys)),
        len(set(design.hypothesis.endpoints) & set(keys)),
    )


def _would_do_instead(key: str, chosen: tuple[str, ...], choices: list[tuple[str, ...]]) -> list[str]:
    kept = set(chosen) - {key}
    return [other for keys in choices if kept <= set(keys) for other in keys if other not in chosen]


def _missing_dependence(design: Design, found: list[Fit | Problem]) -> Iterator[Problem]:
    def varies(fit: Fit | Problem, group: int) -> bool:
        return isinstance(fit, Problem) or fit.known.get(SENSITIVITY_SPECIFICITY[group]) not in (0, 1)

    # A test that is always right in a group, or always wrong, can depend on no other there.
    groups = [group for group in groups_needed(design) if sum(varies(fit, group) for fit in found) > 1]
    if groups and "dependence" not in design.model_fields_set:
        yield Problem("dependence", 'This table is missing. If each subject gets one test, use design = "unpaired".')
        return
    for group in groups:
        if getattr(design.dependence, GROUPS[group]) is None:
            yield Problem(f"dependence.{GROUPS[group]}", NEEDED)
