"""What the endpoints, a minimum for the estimate and a power for each comparison cannot be combined with."""

from collections.abc import Iterator

from planner.common.errors import Problem
from planner.design.endpoints import OUTCOME_RATE
from planner.design.schema import EACH, Design

# An analysis, which has no design, is refused in the same words.
NO_GLOBAL_TEST_OF_MANY = (
    'Three or more endpoints have no global test. Use rule = "all" if every one must be significant, or "any" if one '
    "will do."
)
ACCURACY_AS_A_RATIO = (
    'From cases and controls, overall accuracy is compared only as a difference. Use scale = "difference", or a cohort.'
)


def clashes(design: Design) -> Iterator[Problem]:
    yield from _outcome(design)
    yield from _accuracy(design)
    yield from _many_endpoints(design)
    yield from _minimum(design)
    yield from _power_of_each(design)


def _outcome(design: Design) -> Iterator[Problem]:
    endpoints = design.hypothesis.endpoints
    if OUTCOME_RATE not in endpoints:
        return
    if len(endpoints) > 1:
        message = "An outcome rate must be the only endpoint. Plan the others in a design of their own."
        yield Problem("hypothesis.endpoints", message)
    if not design.in_arms:
        message = 'An outcome rate is compared between separate arms. Use design = "unpaired", with two or more tests.'
        yield Problem("study.design", message)
    if design.study.verification is not None:
        message = "An outcome rate needs no reference standard, so no one is verified. Remove this."
        yield Problem("study.verification", message)
    if design.uncertainty.prevalence is not None:
        message = "An outcome rate does not turn on a prevalence, so a range of it changes nothing. Remove this."
        yield Problem("uncertainty.prevalence", message)
    if design.interim and design.interim.reestimate:
        message = "An outcome rate has no prevalence or dependence to re-estimate. Plan a fixed size, or use looks."
        yield Problem("interim.reestimate", message)


def _accuracy(design: Design) -> Iterator[Problem]:
    if "accuracy" not in design.hypothesis.endpoints or design.study.design != "case-control":
        return
    if len(design.tests) > 1 and design.hypothesis.scale in ("log_ratio", "ratio"):
        yield Problem("hypothesis.scale", ACCURACY_AS_A_RATIO)
    if design.uncertainty.prevalence_sample is not None:
        yield Problem(
            "uncertainty.prevalence_sample",
            "From cases and controls, overall accuracy is weighted by a prevalence that is taken as exact. Remove the "
            "survey, or use a cohort.",
        )


def _has_global_rule(design: Design) -> bool:
    """One test's endpoints and a reader study's are co-primary unless it says otherwise. Intervals need no rule."""
    co_primary_by_default = len(design.tests) == 1 or design.readers is not None
    return design.hypothesis.rule == "global" and not (co_primary_by_default or design.for_precision)


def _many_endpoints(design: Design) -> Iterator[Problem]:
    if len(design.hypothesis.endpoints) > 2 and _has_global_rule(design):
        yield Problem("hypothesis.rule", NO_GLOBAL_TEST_OF_MANY)


def _minimum(design: Design) -> Iterator[Problem]:
    hypothesis, key = design.hypothesis, "hypothesis.minimum_observed"
    if hypothesis.minimum_observed is None:
        return
    if len(design.tests) > 1:
        yield Problem(key, "A minimum for the estimate is for one test alone. Remove it, or plan each test by itself.")
        return
    if hypothesis.target is None and design.goal.power is not None:
        yield Problem(
            "goal.power",
            "A minimum for the estimate cannot set the size by itself, since a tiny study often passes it by luck. "
            "Give a size or a half-width in place of the power, or add a target for the lower limit.",
        )
    if design.interim and design.interim.looks:
        yield Problem(key, "A minimum for the estimate needs a study that is analysed once. Remove it, or the looks.")
    if hypothesis.missing == "mi":
        message = 'A minimum is held against the maximum-likelihood estimate, so it needs missing = "ml".'
        yield Problem("hypothesis.missing", message)


def _power_of_each(design: Design) -> Iterator[Problem]:
    several = len(design.hypothesis.endpoints) > 1 or len(design.tests) > 2
    if design.goal.power_of != EACH or not several or design.for_precision:
        return
    if _has_global_rule(design) and len(design.hypothesis.endpoints) <= 2:
        yield Problem(
            "goal.power_of",
            'A global test has one power, and none for each comparison. Use rule = "all" if every one must be '
            'significant, or "any" if one will do.',
        )
    if design.interim and design.interim.looks:
        message = "A power for each comparison needs a study that is analysed once. Remove it, or the looks."
        yield Problem("goal.power_of", message)
