"""Which of a draft's stages, and whether its safe size, apply to the study as it now stands.

What does not apply stays in the draft, and is left out of the design that it states.
"""

from planner.design.document import Document, get_value
from planner.editing import shape

FIXED, REESTIMATE, LOOKS = "fixed", "reestimate", "looks"
# Under "interim". The first of each is the one that asks for it.
KEYS = {FIXED: (), REESTIMATE: ("reestimate", "at", "most"), LOOKS: ("looks", "spending", "futility")}


def kind_of(interim: Document | None) -> str:
    if interim and interim.get("looks"):
        return LOOKS
    if interim and interim.get("reestimate"):
        return REESTIMATE
    return FIXED


def reestimable(document: Document) -> list[str]:
    """What the subjects of such a study can show. The size of a clustered one is never re-estimated."""
    if shape.is_clustered(document) or shape.is_of_outcome(document) or shape.has_scores_or_readers(document):
        return []
    found = []
    if shape.sampling_in(document) != shape.CASE_CONTROL:
        found.append("prevalence")
    if shape.layout_in(document) == shape.SAME_PEOPLE:
        found.append("dependence")
    return found


def allows_futility(document: Document) -> bool:
    return shape.is_one_sided(document) and not shape.has_several_comparisons(document)


def interim_in_use(document: Document) -> Document | None:
    interim: Document = document.get("interim", {})
    kind = kind_of(interim)
    if kind == REESTIMATE:
        shown = [name for name in reestimable(document) if name in interim["reestimate"]]
        return interim | {"reestimate": shown} if shown else None
    if kind == FIXED or shape.for_precision(document) or shape.has_scores_or_readers(document):
        return None
    if allows_futility(document):
        return interim
    return {key: value for key, value in interim.items() if key != "futility"}


def kind_in_use(document: Document) -> str:
    return kind_of(interim_in_use(document))


def allows_safe_size(document: Document) -> bool:
    has_range = get_value(document, "uncertainty.prevalence") is not None
    return has_range and not shape.size_is_given(document) and kind_in_use(document) != REESTIMATE


def in_use(document: Document) -> Document:
    """With None for an [interim] that does not apply."""
    result = document | {"interim": interim_in_use(document)}
    if get_value(document, "goal.safe") and not allows_safe_size(document):
        result["goal"] = {key: value for key, value in document["goal"].items() if key != "safe"}
    return result
