"""The usual rivals of a design: the same question of the same tests, with one choice made the other way."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from planner.common.errors import DesignError, Problem
from planner.common.text import percent
from planner.design.document import Document, get_value, with_values
from planner.design.schema import Design
from planner.editing import shape, study
from planner.editing.projection import design_of, number_at
from planner.editing.reader_counts import fewest_readers
from planner.sentences import compare_page as say
from planner.solver.formula.allocation import set_up
from planner.solver.setup import Setup
from planner.solver.sizing import closed_form

_USUAL_POWERS = (0.8, 0.9)
_PRICES_OF_CASE_CONTROL = ("costs.case", "costs.control")
_PRICES_OF_COHORT = ("costs.subject", "costs.verification")


@dataclass(frozen=True)
class Rival:
    # The choice, as a question: "Cohort or case-control?"
    caption: str
    design: Design


@dataclass(frozen=True)
class Rivals:
    offered: tuple[Rival, ...] = ()
    # For each usual rival that lacks an assumption, a sentence that says how to give it.
    hints: tuple[str, ...] = ()


def rivals_of(draft: Document) -> Rivals:
    """Those that the formula can size. A draft that is not valid has none."""
    try:
        own = set_up(design_of(draft))
    except DesignError:
        return Rivals()
    offered = []
    hints = []
    for caption, edited in _candidates(draft):
        try:
            rival = set_up(design_of(edited))
            closed_form(rival)
        except DesignError as error:
            hints += _hints(caption, error.problems, draft, edited)
            continue
        if _question(rival) == _question(own):
            offered.append(Rival(caption, rival.design))
    return Rivals(tuple(offered), tuple(hints))


def _candidates(draft: Document) -> Iterator[tuple[str, Document]]:
    layout = shape.layout_in(draft)
    sampling = shape.sampling_in(draft)

    # Arms cannot be cases and controls.
    if sampling == shape.CASE_CONTROL:
        yield say.COHORT_OR_CASE_CONTROL, _priced_by(study.with_sampling(draft, shape.COHORT), _PRICES_OF_COHORT)
    elif layout != shape.ARMS:
        case_control = study.with_sampling(draft, shape.CASE_CONTROL)
        yield say.COHORT_OR_CASE_CONTROL, _priced_by(case_control, _PRICES_OF_CASE_CONTROL)

    if layout == shape.SAME_PEOPLE and sampling != shape.CASE_CONTROL:
        yield say.PAIRED_OR_ARMS, study.with_layout(draft, shape.ARMS)
    elif layout == shape.ARMS and not shape.is_of_outcome(draft):
        # The draft may remember that it was once of cases and controls.
        yield say.PAIRED_OR_ARMS, study.with_sampling(study.with_layout(draft, shape.SAME_PEOPLE), sampling)

    yield from _more_readers(draft)

    if power := number_at(draft, "goal.power"):
        for other in _USUAL_POWERS:
            if other != power:
                lower, higher = sorted((power, other))
                caption = say.EITHER_POWER.format(lower=percent(lower), higher=percent(higher))
                yield caption, with_values(draft, {"goal.power": other})


def _more_readers(draft: Document) -> Iterator[tuple[str, Document]]:
    """Half as many again. Where so many must each succeed, another number would be another claim."""
    readers = design_of(draft).readers
    if readers and readers.succeed is None:
        more = readers.count + readers.count // 2
        caption = say.EITHER_NUMBER_OF_READERS.format(fewer=readers.count, more=more)
        yield caption, with_values(draft, {"readers.count": more})


def _priced_by(draft: Document, prices: tuple[str, ...]) -> Document:
    """Without costs, unless the user gave prices for this kind of study: the defaults of 1 would pass for money."""
    if any(get_value(draft, key) is not None for key in prices):
        return draft
    return with_values(draft, {"costs": None})


def _question(setup: Setup) -> tuple[object, ...]:
    design = setup.design
    goal = design.goal
    return design.tests, design.study.prevalence, setup.hypothesis, setup.half_widths, goal.power_of, goal.n is None


def _hints(caption: str, problems: Sequence[Problem], draft: Document, edited: Document) -> list[str]:
    power = number_at(edited, "goal.power")
    if power and power != number_at(draft, "goal.power") and (fewest := fewest_readers(problems)):
        return [say.TOO_FEW_READERS_FOR_POWER.format(power=percent(power), fewest=fewest)]
    sections_at_fault = {problem.field.partition(".")[0] for problem in problems}
    if caption == say.PAIRED_OR_ARMS and sections_at_fault == {"dependence"}:
        return [say.PAIRED_NEEDS_DEPENDENCE]
    lacks_prevalence = number_at(edited, "study.prevalence") is None and "study" in sections_at_fault
    if caption == say.COHORT_OR_CASE_CONTROL and shape.sampling_in(edited) == shape.COHORT and lacks_prevalence:
        return [say.COHORT_NEEDS_PREVALENCE]
    return []
