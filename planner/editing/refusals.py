"""Refusals of groups and questions whose way round names the file's keys, in the terms of the app's fields."""

from dataclasses import replace

from planner.common.errors import Problem
from planner.design.document import Document, get_value
from planner.design.needs import NEEDED
from planner.design.questions import ACCURACY_AS_A_RATIO
from planner.editing import shape
from planner.sentences import question_pages as words
from planner.sentences import reader_pages

# By words that only one refusal has.
_IN_PLAIN_WORDS = {
    "must be above alpha": words.POWER_TOO_LOW,
    "a global test has nothing to compare": words.NOTHING_TO_COMPARE,
    "No table that obeys the null": words.NO_TABLE_FITS,
    "so it cannot be calibrated": words.CANNOT_BE_CALIBRATED,
    "One range cannot serve": words.ONE_RANGE_FOR_BOTH_GROUPS,
    "Stopping for futility needs a one-sided": words.NO_DIRECTION_FOR_FUTILITY,
    "has no cheapest ratio": reader_pages.NO_CHEAPEST_RATIO,
    "Readers succeed only against": reader_pages.NOTHING_TO_SUCCEED_AT,
}


def in_app_terms(problem: Problem, document: Document) -> Problem:
    if problem == Problem("readers.spread", NEEDED) and shape.readers_must_succeed(document):
        return Problem("readers.succeed", NEEDED)
    return replace(problem, message=_message(problem, document))


def _message(problem: Problem, document: Document) -> str:
    groups = shape.groups_in(document)
    if problem.message == ACCURACY_AS_A_RATIO:
        return words.ACCURACY_AS_A_RATIO
    if problem.field == "hypothesis.missing" and get_value(document, "hypothesis.minimum_observed") is not None:
        return words.MINIMUM_WITH_IMPUTATION
    if problem.field == "interim" and groups in (shape.CASES_GIVEN, shape.CONTROLS_GIVEN):
        return words.NO_STAGES_WITH_ONE_GROUP_GIVEN
    if problem.field == "interim.reestimate" and problem.message.startswith("Re-estimation may add cases"):
        return words.NO_REESTIMATION_OF_GIVEN_GROUPS
    if problem.message.startswith("No endpoint uses the"):
        return words.CONTROLS_UNUSED if problem.field == "goal.controls" else words.CASES_UNUSED
    return next((plain for known, plain in _IN_PLAIN_WORDS.items() if known in problem.message), problem.message)
