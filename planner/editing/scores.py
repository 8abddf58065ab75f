"""Edits to a study whose tests give a score. What was typed for the other kind of test waits meanwhile."""

from collections.abc import Sequence

from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import AUC, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.editing import giving_way, list_of_tests, question, readers, shape, sources
from planner.editing.projection import UNUSED_SOURCE, number_at
from planner.editing.unused_values import Slot, unused_value, with_fields_in_use, with_unused
from planner.sentences import score_pages as words

# Correlations of two scores, for someone who does not know them.
PRESETS = {"Low": 0.2, "Moderate": 0.5, "High": 0.7}

_ENDPOINTS_AT_A_CUT_OFF = Slot("endpoints", "binary tests")


def _fields(*, scores: bool) -> list[Slot]:
    """Those that mean one thing for scores and another for binary tests."""
    scope = "scores" if scores else "binary tests"
    return [Slot("dependence", scope), Slot("hypothesis.source", scope)]


def _with_other_source(test: Document) -> Document:
    swapped = test | {"source": test.get(UNUSED_SOURCE), UNUSED_SOURCE: test.get("source")}
    return {key: value for key, value in swapped.items() if value is not None}


def _with_other_values(document: Document, *, scores: bool) -> Document:
    """With the sources and the dependence of that kind of test, also while no one has two tests."""
    paired = shape.layout_in(document) == shape.SAME_PEOPLE
    waiting = [] if paired else [list_of_tests.UNUSED_DEPENDENCE]
    result = with_fields_in_use(list_of_tests.with_each_test(document, _with_other_source), [], waiting)
    result = with_fields_in_use(result, _fields(scores=not scores), _fields(scores=scores))
    if paired and "dependence" not in result:
        result = with_values(result, {"dependence": {"scale": "correlation"} | dict.fromkeys(GROUPS, "")})
    if len(result["tests"]) == 2 and list_of_tests.is_pairwise(result):
        # It was left when the study had more tests.
        result = with_values(
            result, {f"dependence.{group}": get_value(result, f"dependence.{group}")[0][-1] for group in GROUPS}
        )
    return with_fields_in_use(result, waiting, [])


def with_scores(document: Document, on: bool) -> Document:
    if on == shape.has_scores(document):
        return document
    has_readers = shape.has_readers(document)
    result = readers.with_spread_waiting(document)
    if on:
        result = giving_way.fitted(question.with_outcome(result, False), scores=True, readers=has_readers)
        result = question.with_sole_endpoint(_with_other_values(result, scores=True), AUC, _ENDPOINTS_AT_A_CUT_OFF)
    else:
        if unused_value(result, _ENDPOINTS_AT_A_CUT_OFF) is None:
            # It was opened from a file, so no other endpoint is waiting.
            usual = {"endpoints": list(SENSITIVITY_SPECIFICITY), "margins": []}
            result = with_unused(result, {_ENDPOINTS_AT_A_CUT_OFF: usual})
        result = question.with_endpoints_back(_with_other_values(result, scores=False), _ENDPOINTS_AT_A_CUT_OFF)
        result = giving_way.fitted(result, scores=False, readers=has_readers)
    return sources.after_edit_of(document, readers.with_spread_back(result), "readers")


def endpoints_of_other_kind(document: Document) -> list[str]:
    """Those that `with_endpoints` can turn to, in place of all the present ones."""
    return question.endpoints_on_offer(with_scores(document, False)) if shape.has_scores(document) else [AUC]


def with_endpoints(document: Document, endpoints: Sequence[str]) -> Document:
    """Choosing the AUC makes the tests scores, and choosing another endpoint makes them binary again."""
    if AUC in endpoints:
        return with_scores(document, True)
    return question.with_endpoints(with_scores(document, False), endpoints)


def with_preset(document: Document, name: str) -> Document:
    correlations = {f"dependence.{group}": PRESETS[name] for group in GROUPS}
    return sources.after_edit(document, with_values(document, correlations))


def preset_in(document: Document) -> str | None:
    typed = {number_at(document, f"dependence.{group}") for group in GROUPS}
    return next((name for name, value in PRESETS.items() if typed == {value}), None)


def summary(document: Document) -> str:
    """One line that says what is set, or asks."""
    if not shape.has_scores(document):
        return words.ASK_FOR_SCORES
    return words.ONE_SCORE if shape.layout_in(document) == shape.ONE else words.TWO_SCORES
