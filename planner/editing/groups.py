"""Edits to how many cases and controls a case-control study has."""

from planner.design.document import Document, get_value, with_values
from planner.editing import question, shape
from planner.editing.unused_values import Slot, with_fields_in_use

CASES, CONTROLS = "goal.cases", "goal.controls"
PER_CASE = "study.controls_per_case"

# The fields that are typed in, for each way of choosing the groups.
FIELDS = {
    shape.IN_RATIO: (PER_CASE,),
    shape.CASES_GIVEN: (CASES,),
    shape.CONTROLS_GIVEN: (CONTROLS,),
    shape.BOTH_GIVEN: (CASES, CONTROLS),
    shape.CASES_ONLY: (),
    shape.CONTROLS_ONLY: (),
}
_ABSENT = {shape.CASES_ONLY: CONTROLS, shape.CONTROLS_ONLY: CASES}
_ENDPOINTS_OF_BOTH = Slot("endpoints", "both groups")


def _slots(kind: str) -> list[Slot]:
    return [Slot(key, "other groups") for key in FIELDS[kind]]


def kinds_on_offer(document: Document) -> list[str]:
    """An AUC needs both groups. The kind in use stays on offer, beside its refusal."""
    ruled_out = _ABSENT.keys() - {shape.groups_in(document)} if shape.has_scores(document) else set()
    return [kind for kind in FIELDS if kind not in ruled_out]


def with_groups(document: Document, kind: str) -> Document:
    """One group alone has one endpoint, so the others wait."""
    former = shape.groups_in(document)
    if kind == former:
        return document
    result = document
    if former in _ABSENT:
        if not shape.has_scores(document):
            result = question.with_endpoints_back(result, _ENDPOINTS_OF_BOTH)
        result = with_values(result, {_ABSENT[former]: None})
    before = result
    result = with_fields_in_use(result, _slots(former), _slots(kind))
    blanks = {key: "" for key in FIELDS[kind] if key != PER_CASE and get_value(result, key) is None}
    result = question.reconciled(before, with_values(result, blanks))
    if kind not in _ABSENT:
        return result
    result = with_values(result, {_ABSENT[kind]: 0})
    return question.with_sole_endpoint(result, question.ENDPOINT_OF_GROUP[kind], _ENDPOINTS_OF_BOTH)
