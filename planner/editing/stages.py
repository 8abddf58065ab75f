"""Edits to what happens part way through the study, and what the app says of it."""

import re

from planner.common.errors import DesignError, Problem
from planner.common.text import listed, percent
from planner.design import stages, values
from planner.design.document import Document, get_value, with_values
from planner.design.schema import EACH, DiagnosticTest
from planner.editing import refusals, shape
from planner.editing.measures import keys_in
from planner.editing.nouns import nouns_in
from planner.editing.placeholders import question_with_placeholders
from planner.editing.projection import stated
from planner.editing.stages_in_use import (
    FIXED,
    KEYS,
    LOOKS,
    REESTIMATE,
    interim_in_use,
    kind_in_use,
    kind_of,
    reestimable,
)
from planner.editing.unused_values import Slot, unused_value, with_fields_in_use
from planner.sentences import planning_pages as words
from planner.sentences import question_pages

_HALF_WAY = 0.5
_MOST_LOOKS_LISTED = 3
_WITH_DECIMAL_COMMA = re.compile(r"\d+,\d+%?")
_REESTIMATING = {
    ("prevalence",): words.REESTIMATES_PREVALENCE,
    ("dependence",): words.REESTIMATES_DEPENDENCE,
    ("prevalence", "dependence"): words.REESTIMATES_BOTH,
}


def _slots(kind: str) -> list[Slot]:
    return [Slot(f"interim.{key}") for key in KEYS[kind]]


def kinds_on_offer(document: Document) -> list[str]:
    """The kind in use stays on offer, beside the refusal that says why it will not do."""
    has_stages = obstacle(document) is None and not shape.has_scores_or_readers(document)
    may_grow = shape.groups_in(document) != shape.BOTH_GIVEN
    possible = {
        FIXED: True,
        REESTIMATE: has_stages and may_grow and bool(reestimable_now(document)),
        LOOKS: has_stages and not shape.for_precision(document) and obstacle_to_looks(document) is None,
    }
    return [kind for kind, is_possible in possible.items() if is_possible or kind == kind_in_use(document)]


def obstacle(document: Document) -> str | None:
    """Why the study can have no stages of any kind, if it cannot."""
    if shape.groups_in(document) in (shape.CASES_GIVEN, shape.CONTROLS_GIVEN):
        return question_pages.NO_STAGES_WITH_ONE_GROUP_GIVEN
    return None


def obstacle_to_looks(document: Document) -> str | None:
    """What needs the study to be analysed once, if anything does."""
    if get_value(document, "hypothesis.minimum_observed") is not None:
        return question_pages.NO_LOOKS_WITH_A_MINIMUM
    if get_value(document, "goal.power_of") == EACH and shape.allows_power_of_each(document):
        return question_pages.NO_LOOKS_WITH_EACH_POWER
    return None


def with_kind(document: Document, kind: str) -> Document:
    """The settings of the other kind wait."""
    result = with_fields_in_use(document, _slots(kind_of(document.get("interim"))), _slots(kind))
    if kind_in_use(result) == kind:
        return result
    if kind == LOOKS:
        return with_values(result, {"interim.looks": [_HALF_WAY]})
    return with_reestimated(result, reestimable(document)[:1])


def with_reestimated(document: Document, names: list[str]) -> Document:
    """What this kind of study cannot show goes on waiting."""
    waiting = [name for name in get_value(document, "interim.reestimate") or [] if name not in reestimable(document)]
    return with_values(document, {"interim.reestimate": [*names, *waiting]})


def reestimated_in(document: Document) -> list[str]:
    return list((interim_in_use(document) or {}).get("reestimate", []))


def reestimable_now(document: Document) -> list[str]:
    """Without the dependence, where these tests and this question rule it out."""
    return [name for name in reestimable(document) if name != "dependence" or not dependence_obstacle(document)]


def dependence_obstacle(document: Document) -> str | None:
    try:
        design = question_with_placeholders(stated(document))
    except DesignError:
        return None
    # Only which facts are stated bears on it.
    tests = tuple(DiagnosticTest().model_copy(update=dict.fromkeys(keys_in(test), 0.5)) for test in document["tests"])
    return stages.dependence_obstacle(design.model_copy(update={"tests": tests}))


def has_earlier_settings(document: Document) -> bool:
    """Whether settings for re-estimation are waiting, other than those with which it begins."""
    names, *settings = (unused_value(document, slot) for slot in _slots(REESTIMATE))
    return names not in (None, ["prevalence"]) or any(setting is not None for setting in settings)


def with_looks(document: Document, typed: str) -> Document:
    """From a list such as "25%, 50% and 75%". Each share stays as typed."""
    shares: list[str] = []
    for part in re.split(r"[\s;\[\]]+|\band\b", re.sub(r"\s+(?=%)", "", typed)):
        item = part.strip(",")
        shares += [item] if _WITH_DECIMAL_COMMA.fullmatch(item) else item.split(",")
    return with_values(document, {"interim.looks": [share for share in shares if share] or [""]})


def _looks(document: Document) -> list[object]:
    looks = get_value(document, "interim.looks") or []
    return looks if isinstance(looks, list) else [looks]


def looks_as_typed(document: Document) -> str:
    return ", ".join(f"{100 * look:.13g}%" if isinstance(look, float) else str(look) for look in _looks(document))


def summary(document: Document) -> str:
    """One line that says what is set, or asks."""
    kind = kind_in_use(document)
    if kind == FIXED:
        return words.ASK_FOR_STAGES
    if kind == REESTIMATE:
        return _REESTIMATING[tuple(reestimated_in(document))]
    try:
        shares = [share for share in map(values.share(ends="(]"), _looks(document)) if share < 1]
    except ValueError:
        shares = []
    if not shares:
        return words.LOOKS_UNFINISHED
    if len(shares) > _MOST_LOOKS_LISTED:
        return words.MANY_LOOKS.format(count=len(shares))
    sentence = words.ONE_LOOK if len(shares) == 1 else words.SOME_LOOKS
    return nouns_in(document).fill(sentence, shares=listed([percent(share) for share in shares]))


def in_app_terms(problem: Problem, document: Document) -> Problem:
    """A refusal whose way round names the app's fields, not the file's keys."""
    if problem.field == "interim.looks" and "global test" in problem.message:
        return Problem(problem.field, words.NO_LOOKS_AT_A_GLOBAL_TEST)
    if problem.field == "simulation.sparse_tables" and kind_in_use(document) != FIXED:
        return Problem(problem.field, words.STAGES_KEEP_SPARSE_TABLES)
    return refusals.in_app_terms(problem, document)
