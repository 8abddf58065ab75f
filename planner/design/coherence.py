"""Keys that have no meaning together. Each refusal gives the reason, and the nearest thing that works."""

from collections.abc import Iterator

from planner.common.errors import Problem
from planner.common.text import quoted
from planner.design import clusters, groups, questions, readers, scores, stages
from planner.design.endpoints import ENDPOINTS, OUTCOME_RATE, RATES, SENSITIVITY_SPECIFICITY
from planner.design.schema import DISCORDANT_RATE, Design


def clashes(design: Design) -> list[Problem]:
    return [
        *_tests(design),
        *_study(design),
        *_goal(design),
        *groups.clashes(design),
        *_calibration(design),
        *questions.clashes(design),
        *stages.clashes(design),
        *clusters.clashes(design),
        *scores.clashes(design),
        *readers.clashes(design),
    ]


def _tests(design: Design) -> Iterator[Problem]:
    for i, test in enumerate(design.tests, 1):
        if test.positive_rate is not None and test.recall_rate is not None:
            yield Problem(f"tests.{i}.positive_rate", "This is another name for recall_rate. Give only one of them.")
        endpoints = design.hypothesis.endpoints
        if endpoints == (OUTCOME_RATE,) and (others := [key for key in test.given if key != OUTCOME_RATE]):
            message = "A study of an outcome rate needs only each arm's outcome_rate. Remove this."
            yield Problem(f"tests.{i}.{others[0]}", message)
        elif test.outcome_rate is not None and OUTCOME_RATE not in endpoints:
            message = 'This is for endpoints = ["outcome_rate"]. Remove it, or change the endpoint.'
            yield Problem(f"tests.{i}.{OUTCOME_RATE}", message)
        if design.names[i - 1] in design.names[: i - 1]:
            yield Problem(f"tests.{i}.name", f"Two tests are named {quoted(design.names[i - 1])}.")


def _study(design: Design) -> Iterator[Problem]:
    study, endpoints = design.study, design.hypothesis.endpoints
    single_test = len(design.tests) == 1
    if design.in_arms and single_test:
        yield Problem("study.design", 'Separate arms need two or more tests. For one test, use design = "cohort".')
    if study.arm_ratio is not None and not design.in_arms:
        message = f'This is for design = "unpaired", but the design is "{study.design}". Change one of them.'
        yield Problem("study.arm_ratio", message)
    if not design.has_dependence:
        if single_test:
            message = "There is only one test, so there is no dependence. Remove it, or add the second test."
        else:
            message = (
                'In separate arms no one has two tests, so there is no dependence. Remove it, or use design = "paired".'
            )
        if "dependence" in design.model_fields_set:
            yield Problem("dependence", message)
        if design.uncertainty.dependence is not None:
            yield Problem("uncertainty.dependence", message)
    elif design.dependence.scale == DISCORDANT_RATE and design.uncertainty.dependence is not None:
        yield Problem(
            "uncertainty.dependence",
            "One range cannot serve for the discordant shares of both groups, which differ as their sizes do. Remove "
            "it and try other values under [scenarios], or state the dependence on another scale.",
        )
    if study.design == "case-control" and (rates := [e for e in endpoints if e in RATES]):
        nearest = "specificity" if rates[0] == "recall_rate" else "sensitivity"
        yield Problem(
            "hypothesis.endpoints",
            f"The {ENDPOINTS[rates[0]].label} is a share of everyone screened, which chosen cases and controls do not "
            f"show. Use the {nearest}, or a cohort.",
        )
    if study.agreement and (others := [e for e in endpoints if e not in SENSITIVITY_SPECIFICITY]):
        yield Problem(
            "hypothesis.endpoints",
            f"An agreement study does not learn who has the disease, so it has no {ENDPOINTS[others[0]].label}. Use "
            "sensitivity and specificity, which it reports as PPA and NPA.",
        )


def _goal(design: Design) -> Iterator[Problem]:
    goal, alpha = design.goal, design.hypothesis.alpha
    if goal.half_width is not None and (goal.power or "n" in goal.model_fields_set):
        yield Problem("goal.half_width", "A half-width is a goal of its own: remove power and n.")
    elif not (goal.power or goal.n or goal.half_width):
        yield Problem("goal", "Give power, n, both of them, or half_width.")
    elif goal.power is not None and goal.power <= alpha:
        message = f"{goal.power} is out of range: it must be above alpha ({alpha}) and at most 0.999."
        yield Problem("goal.power", message)
    elif goal.power is not None and design.for_precision and design.hypothesis.minimum_observed is None:
        message = "One test has a power only against a target. Give the value to beat, or ask for a half-width."
        yield Problem("hypothesis.target", message)
    elif "chance" in goal.model_fields_set and not design.for_precision:
        yield Problem("goal.chance", "This is the chance of meeting a half_width. For a test, use power.")


def _calibration(design: Design) -> Iterator[Problem]:
    if design.hypothesis.calibrate and len(design.tests) == 1 and design.hypothesis.target is None:
        message = "One test with no target has no type I error to calibrate. Remove this, or give a target."
        yield Problem("hypothesis.calibrate", message)
