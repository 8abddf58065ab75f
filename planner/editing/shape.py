"""What kind of study a draft is, whatever is still wrong with its numbers."""

from planner.design.document import Document, get_value
from planner.design.endpoints import PAIRS
from planner.design.schema import UNPAIRED

ONE, SAME_PEOPLE, ARMS = "one", "same-people", "arms"
COHORT, CASE_CONTROL, PARTLY_VERIFIED = "paired", "case-control", "two-phase"


def layout_in(document: Document) -> str:
    """Who gets which tests."""
    if document["study"]["design"] == UNPAIRED:
        return ARMS
    return ONE if len(document["tests"]) == 1 else SAME_PEOPLE


def sampling_in(document: Document) -> str:
    """How people are chosen."""
    name: str = document["study"]["design"]
    if name != UNPAIRED:
        return name
    return COHORT if get_value(document, "study.verification") is None else PARTLY_VERIFIED


def is_clustered(document: Document) -> bool:
    return document.get("clusters") is not None


def tests_each(document: Document) -> int:
    """How many tests one subject has."""
    return len(document["tests"]) if layout_in(document) == SAME_PEOPLE else 1


def for_precision(document: Document) -> bool:
    no_target = layout_in(document) == ONE and get_value(document, "hypothesis.target") is None
    return no_target or get_value(document, "goal.half_width") is not None


def is_one_sided(document: Document) -> bool:
    default = 2 if get_value(document, "hypothesis.target") is None else 1
    return (get_value(document, "hypothesis.sides") or default) == 1


def has_several_comparisons(document: Document) -> bool:
    return len(document["hypothesis"]["endpoints"]) * max(1, len(document["tests"]) - 1) > 1


def has_global_test(document: Document) -> bool:
    endpoints = document["hypothesis"]["endpoints"]
    a_pair = len(endpoints) == 1 or any(set(endpoints) == set(pair) for pair in PAIRS)
    return a_pair and layout_in(document) != ONE and not is_one_sided(document)


def has_null(document: Document) -> bool:
    """Whether there is a type I error. An interval for a difference has one too, as it may exclude no difference."""
    return layout_in(document) != ONE or not for_precision(document)
