"""What kind of study a draft is, whatever is still wrong with its numbers."""

from planner.design.document import Document, get_value
from planner.design.endpoints import AUC, OUTCOME_RATE, PAIRS
from planner.design.schema import UNPAIRED

ONE, SAME_PEOPLE, ARMS = "one", "same-people", "arms"
COHORT, CASE_CONTROL, PARTLY_VERIFIED = "paired", "case-control", "two-phase"
IN_RATIO, CASES_GIVEN, CONTROLS_GIVEN, BOTH_GIVEN = "ratio", "cases", "controls", "both"
CASES_ONLY, CONTROLS_ONLY = "cases-only", "controls-only"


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


def groups_in(document: Document) -> str:
    """How the numbers of cases and controls are chosen. A 0 that is being typed is text, and changes nothing."""
    cases = get_value(document, "goal.cases")
    controls = get_value(document, "goal.controls")
    if cases is None and controls is None:
        return IN_RATIO
    if controls is None:
        return CONTROLS_ONLY if cases == 0 else CASES_GIVEN
    if cases is None:
        return CASES_ONLY if controls == 0 else CONTROLS_GIVEN
    return BOTH_GIVEN


def size_is_given(document: Document) -> bool:
    return get_value(document, "goal.n") is not None or groups_in(document) == BOTH_GIVEN


def is_of_outcome(document: Document) -> bool:
    """Whether arms are compared on an outcome that has no reference standard."""
    return OUTCOME_RATE in document["hypothesis"]["endpoints"]


def has_scores(document: Document) -> bool:
    return AUC in document["hypothesis"]["endpoints"]


def has_readers(document: Document) -> bool:
    return document.get("readers") is not None


def readers_must_succeed(document: Document) -> bool:
    """Whether so many readers must each succeed, even if that number is still blank."""
    return get_value(document, "readers.succeed") is not None


def has_scores_or_readers(document: Document) -> bool:
    """Such a study has one statistical test, and goes without much else: see `design/unsupported.py`."""
    return has_scores(document) or has_readers(document)


def is_clustered(document: Document) -> bool:
    return document.get("clusters") is not None and not has_scores_or_readers(document)


def names_in(document: Document) -> list[str]:
    return [str(test.get("name", "")).strip() or f"Test {i}" for i, test in enumerate(document["tests"], 1)]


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
    return a_pair and layout_in(document) != ONE and not is_one_sided(document) and not has_readers(document)


def allows_power_of_each(document: Document) -> bool:
    if readers_must_succeed(document):
        return False
    is_global = has_global_test(document) and (get_value(document, "hypothesis.rule") or "global") == "global"
    return has_several_comparisons(document) and not for_precision(document) and not is_global


def has_null(document: Document) -> bool:
    """Whether there is a type I error. An interval for a difference has one too, as it may exclude no difference."""
    return layout_in(document) != ONE or not for_precision(document)
