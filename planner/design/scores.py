"""What a study of scores, whose endpoint is the AUC, must hold and cannot be combined with."""

from collections.abc import Iterator

from planner.common.errors import Problem
from planner.common.text import number
from planner.design import unsupported
from planner.design.endpoints import AUC
from planner.design.needs import GROUPS, NEEDED
from planner.design.schema import LOGIT, Design

# At a correlation of 1, two scores with the same AUC would rank everyone alike.
MOST_CORRELATION = 0.99


def missing(design: Design) -> Iterator[Problem]:
    for place, test in enumerate(design.tests, 1):
        if test.auc is None:
            yield Problem(f"tests.{place}.{AUC}", NEEDED)
    if design.study.prevalence is None and design.study.design != "case-control":
        yield Problem("study.prevalence", NEEDED)
    if design.has_dependence:
        for group in GROUPS:
            if getattr(design.dependence, group) is None:
                yield Problem(f"dependence.{group}", NEEDED)


def clashes(design: Design) -> Iterator[Problem]:
    if not design.has_scores:
        yield from _stray_keys(design)
        return
    if len(design.hypothesis.endpoints) > 1:
        yield Problem(
            "hypothesis.endpoints",
            "The AUC must be the only endpoint. The others need a cut-off: plan them in a design of their own, with "
            "the sensitivity and specificity at that cut-off.",
        )
        return
    for place, test in enumerate(design.tests, 1):
        if test.given:
            message = "A score is stated by its AUC alone, since this depends on a cut-off. Remove it."
            yield Problem(f"tests.{place}.{test.given[0]}", message)
    yield from _dependence(design)
    if design.readers is None:
        yield from _scale(design)
        yield from unsupported.clashes(design, "A study of the AUC")


def _stray_keys(design: Design) -> Iterator[Problem]:
    for place, test in enumerate(design.tests, 1):
        for key in (AUC, "sd_ratio"):
            if getattr(test, key) is not None:
                message = 'This is for endpoints = ["auc"]. Remove it, or change the endpoint.'
                yield Problem(f"tests.{place}.{key}", message)


def _dependence(design: Design) -> Iterator[Problem]:
    if not design.has_dependence:
        return
    if design.dependence.scale != "correlation":
        message = 'The dependence of two scores is their correlation in each group. Use scale = "correlation".'
        yield Problem("dependence.scale", message)
        return
    for group in GROUPS:
        stated = getattr(design.dependence, group)
        if isinstance(stated, tuple):
            yield Problem(f"dependence.{group}", "Two scores have one correlation in a group. Give one number.")
        elif stated is not None and abs(stated) > MOST_CORRELATION:
            yield Problem(
                f"dependence.{group}",
                f"{number(stated)} is out of range: the correlation of two scores can be from -{MOST_CORRELATION} to "
                f"{MOST_CORRELATION}.",
            )


def _scale(design: Design) -> Iterator[Problem]:
    scale = design.hypothesis.scale
    if len(design.tests) == 1 and scale not in (None, LOGIT):
        message = "One AUC is tested on the logit scale, where the test keeps its error rate best. Remove this."
        yield Problem("hypothesis.scale", message)
    elif len(design.tests) > 1 and scale not in (None, "difference"):
        yield Problem("hypothesis.scale", "Two AUCs are compared by their difference. Remove this.")
