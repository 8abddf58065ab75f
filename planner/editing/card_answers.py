"""What each "I don't know" card leads to, by formula, and which of them is the safest."""

from collections.abc import Mapping
from typing import NamedTuple

from planner.common import limits
from planner.common.errors import DesignError
from planner.common.text import number, percent, rate
from planner.design.document import Document
from planner.editing import units
from planner.editing.projection import design_of
from planner.sentences import planning_pages as words
from planner.sentences import reader_pages
from planner.solver.formula.allocation import set_up
from planner.solver.readers.trade import TooFewReaders
from planner.solver.sizing import closed_form


class RoughAnswer(NamedTuple):
    text: str
    # Larger where the study fares worse: more to enrol, less power, or a wider interval.
    burden: float


def rough_answer(draft: Document) -> RoughAnswer | None:
    try:
        design = design_of(draft)
        formula = closed_form(set_up(design))
    except DesignError as error:
        problem = error.problems[0]
        if not isinstance(problem, TooFewReaders):
            return None
        # Worse than any size, however much is lost.
        burden = problem.fewest * float(limits.SIZE) ** 2
        return RoughAnswer(reader_pages.CARD_TOO_FEW.format(fewest=problem.fewest), burden)
    if not design.goal.n:
        two_digits = float(f"{formula.enrol:.2g}")
        return RoughAnswer(words.CARD_SIZE.format(enrol=f"{two_digits:,.0f}"), formula.enrol)
    if design.for_precision and formula.half_width is not None:
        is_share = units.is_share(draft, "goal.half_width")
        width = percent(formula.half_width, 2) if is_share else number(formula.half_width, 2)
        return RoughAnswer(words.CARD_WIDTH.format(width=width), formula.half_width)
    if formula.power is None:
        return None
    return RoughAnswer(words.CARD_POWER.format(power=rate(formula.power)), -formula.power)


def card_texts(drafts: Mapping[str, Document], usually_safest: str) -> dict[str, str]:
    """By card. The usual one is marked where the answers tie, or there are none yet."""
    answers = {name: answer for name, draft in drafts.items() if (answer := rough_answer(draft))}
    if not answers:
        return dict.fromkeys(drafts, words.CARD_NOT_YET) | {usually_safest: words.CARD_USUALLY_SAFEST}
    texts = {name: answers[name].text if name in answers else words.CARD_NO_ANSWER for name in drafts}
    if len(answers) < len(drafts):
        # The card with no answer may be the hardest case of all.
        return texts
    safest = max(answers, key=lambda name: (answers[name].burden, name == usually_safest))
    return texts | {safest: words.CARD_SAFEST.format(answer=texts[safest])}
