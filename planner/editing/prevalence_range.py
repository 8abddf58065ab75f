"""Edits to the range of prevalence and to what protects the study over it, and what the app says of them."""

from planner.common.errors import Problem
from planner.common.text import percent
from planner.design import values
from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.editing import assumptions, shape, sources, stages
from planner.editing.measures import keys_in
from planner.editing.projection import stated
from planner.editing.stages_in_use import FIXED, REESTIMATE, kind_in_use
from planner.sentences import planning_pages as words
from planner.solver.stage_results import REESTIMATED, SAFE

RANGE = "uncertainty.prevalence"
LOWEST, HIGHEST = f"{RANGE}.1", f"{RANGE}.2"
_ASSUMED = "study.prevalence"


def _share_at(document: Document, key: str) -> float | None:
    try:
        return values.share()(get_value(document, key))
    except ValueError:
        return None


def range_in(document: Document) -> tuple[float, float] | None:
    """Once both ends are typed, and in order."""
    low = _share_at(document, LOWEST)
    high = _share_at(document, HIGHEST)
    if low is None or high is None or low >= high:
        return None
    return low, high


def end_passed(document: Document) -> str | None:
    """The key of the end beyond which the assumed prevalence lies."""
    ends = range_in(document)
    assumed = _share_at(document, _ASSUMED)
    if ends is None or assumed is None:
        return None
    low, high = ends
    if assumed < low:
        return LOWEST
    return HIGHEST if assumed > high else None


def widened(document: Document) -> Document:
    """Just enough to hold the assumed prevalence."""
    end = end_passed(document)
    return with_values(document, {end: get_value(document, _ASSUMED)}) if end else document


def by_end(problem: Problem, document: Document) -> list[Problem]:
    """A problem with the range, as that of the end or the ends at fault."""
    if problem.field != RANGE:
        return [problem]
    unreadable = []
    for end in (LOWEST, HIGHEST):
        try:
            values.share()(get_value(document, end))
        except ValueError as error:
            unreadable.append(Problem(end, str(error)))
    return unreadable or [Problem(end_passed(document) or HIGHEST, problem.message)]


def is_about_range(problem: Problem) -> bool:
    return problem.field in (RANGE, LOWEST, HIGHEST)


def summary(document: Document) -> str:
    """One line that says what is set, or asks."""
    if get_value(document, RANGE) is None:
        return words.ASK_FOR_A_RANGE
    ends = range_in(document)
    if ends is None:
        return words.RANGE_UNFINISHED
    low, high = map(percent, ends)
    sentence = words.RANGE_AND_SAFE_SIZE if get_value(stated(document), "goal.safe") else words.RANGE
    return sentence.format(low=low, high=high)


def with_choice(document: Document, kind: str) -> Document:
    """With one of the three choices taken. The settings of a re-estimation that is given up wait."""
    result = with_values(document, {"goal.safe": True if kind == SAFE else None})
    if kind == REESTIMATED:
        return stages.with_kind(result, REESTIMATE)
    return stages.with_kind(result, FIXED) if kind_in_use(document) == REESTIMATE else result


def with_prevalence_fixed(document: Document, prevalence: float) -> Document:
    """The same tests at another prevalence, for which binary ones are stated by their sensitivity and specificity."""
    for index, test in enumerate(document["tests"]):
        if set(keys_in(test)) != set(SENSITIVITY_SPECIFICITY) and not shape.has_scores(document):
            document = assumptions.restated(document, index, SENSITIVITY_SPECIFICITY)
    return sources.after_edit(document, with_values(document, {_ASSUMED: prevalence, "goal.safe": None}))
