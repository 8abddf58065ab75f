"""What [readers] must hold, and cannot be combined with."""

from collections.abc import Iterator

from planner.common.errors import Problem
from planner.design import unsupported
from planner.design.endpoints import AUC, ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.needs import NEEDED
from planner.design.schema import EACH, OPTIMAL, Design, Readers

READER_ENDPOINTS = (AUC, *SENSITIVITY_SPECIFICITY, *PREDICTIVE_VALUES)


def missing(design: Design) -> Iterator[Problem]:
    readers = design.readers
    if readers is not None and readers.succeed is None and readers.spread is None:
        yield Problem("readers.spread", NEEDED)


def clashes(design: Design) -> Iterator[Problem]:
    if design.readers is None:
        return
    hypothesis = design.hypothesis
    yield from unsupported.clashes(design, "A reader study")
    if others := [endpoint for endpoint in hypothesis.endpoints if endpoint not in READER_ENDPOINTS]:
        yield Problem(
            "hypothesis.endpoints",
            f"A reader study has no {ENDPOINTS[others[0]].label}. Use the AUC, sensitivity, specificity, PPV or NPV.",
        )
    if design.in_arms:
        message = 'In a reader study every subject has each test. Use design = "paired" or "case-control".'
        yield Problem("study.design", message)
    if design.study.controls_per_case == OPTIMAL:
        message = "A reader study has no cheapest ratio. Give a number, and try others under [scenarios]."
        yield Problem("study.controls_per_case", message)
    if hypothesis.scale is not None and (hypothesis.scale != "difference" or _one_auc_alone(design, design.readers)):
        yield Problem("hypothesis.scale", "A reader study has no choice of scale. Remove this.")
    asks_for_global = hypothesis.rule == "global" and "rule" in hypothesis.model_fields_set
    if asks_for_global and len(hypothesis.endpoints) > 1 and not design.for_precision:
        yield Problem(
            "hypothesis.rule",
            'A reader study has no global test. Use rule = "all" if every endpoint must be significant, or "any" if '
            "one will do.",
        )
    yield from _succeed(design, design.readers)


def _one_auc_alone(design: Design, readers: Readers) -> bool:
    """Each reader's is then tested on the logit scale."""
    return design.has_scores and len(design.tests) == 1 and readers.succeed is not None


def _succeed(design: Design, readers: Readers) -> Iterator[Problem]:
    if readers.succeed is None:
        return
    endpoints = design.hypothesis.endpoints
    if readers.succeed > readers.count:
        message = f"There are only {readers.count} readers, so {readers.succeed} cannot succeed."
        yield Problem("readers.succeed", message)
    if design.for_precision:
        message = "Readers succeed only against a target or a comparator. Give one, and ask for power; or remove this."
        yield Problem("readers.succeed", message)
    if len(endpoints) > 2:
        message = "Where a number of readers must each succeed, a study has one endpoint or two. Leave the others out."
        yield Problem("hypothesis.endpoints", message)
    if len(endpoints) > 1 and design.hypothesis.rule == "any":
        yield Problem("hypothesis.rule", 'A reader succeeds only on every endpoint. Use rule = "all".')
    if len(endpoints) > 1 and design.goal.power_of == EACH:
        message = "Where a number of readers must each succeed, the power is that of the whole rule. Remove this."
        yield Problem("goal.power_of", message)
