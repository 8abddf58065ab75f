"""Where one group's number is fixed, the goal that no number of the other group can meet."""

import math
from collections.abc import Callable, Mapping

from planner.common import limits
from planner.common.errors import DesignError, Problem
from planner.common.text import number, percent, sentences
from planner.design.groups import GROUP_KEYS
from planner.solver.formula.held_group import case_control
from planner.solver.setup import Setup

# The fixed group is never more than half of the largest study, so that the other can still be very large.
_MOST_HELD = limits.SIZE // 2


class GroupTooSmall(Problem):
    """No fault in the design, but the answer to its question: no."""


class OutOfReach(DesignError):
    """By formula. Simulation may still find a size."""


def fewest_that_could(setup: Setup, could: Callable[[int], bool], *, sawtooth: int = 0) -> int | None:
    """The fewest of the fixed group with which the goal `could` be met, if the other group were as large as any.

    Where the chance is a sawtooth, smaller numbers are tried too, until `sawtooth` of them in a row have failed.
    """
    held = setup.sampling.held
    too_few, enough = held, min(2 * held, _MOST_HELD)
    while enough <= too_few or not could(enough):
        if enough >= _MOST_HELD:
            return None
        too_few, enough = enough, min(4 * enough, _MOST_HELD)
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if could(middle):
            enough = middle
        else:
            too_few = middle
    count = too_few - 1
    while count > max(held, enough - sawtooth):
        if could(count):
            enough = count
        count -= 1
    return enough


def power_out_of_reach(setup: Setup, goal: float, most: float, fewest: int | None, *, by_formula: bool) -> DesignError:
    held, fixed, other = _groups(setup)
    # Rounded down, so that it never reads as the goal.
    shown = percent(math.floor(1000 * most) / 1000)
    problem = (
        f"With {held:,} {fixed}, no number of {other} gives a power of {percent(goal)}: however many there are, it "
        f"stops at about {shown}."
    )
    return _refusal(setup, problem, fewest, "Enrol more, or ask for less power.", by_formula=by_formula)


def width_in_words(setup: Setup, endpoint: str, width: float, digits: int = 3) -> str:
    """That of a proportion, or of a difference of two, is in percentage points as the results are."""
    if setup.procedure.link(endpoint) == "log" or not setup.design.terms[endpoint].is_proportion:
        return number(width, digits)
    return f"±{number(100 * width, digits)} percentage points"


def width_out_of_reach(
    setup: Setup, narrowest: Mapping[str, float], fewest: int | None, *, by_formula: bool
) -> DesignError:
    """`narrowest` is by endpoint."""
    held, fixed, other = _groups(setup)
    goals = setup.half_widths
    endpoint = max(goals, key=lambda e: narrowest[e] / goals[e] if narrowest[e] > 0 else math.inf)
    label, width = setup.design.terms[endpoint].label, narrowest[endpoint]
    if goals[endpoint] < width < math.inf:
        problem = (
            f"With {held:,} {fixed}, no number of {other} gives the {label} a half-width of "
            f"{width_in_words(setup, endpoint, goals[endpoint], 6)}: however many there are, it stops at about "
            f"{width_in_words(setup, endpoint, width)}."
        )
    else:
        problem = f"With {held:,} {fixed}, no number of {other} makes every interval narrow enough in the same study."
    return _refusal(setup, problem, fewest, "Enrol more, or ask for a wider interval.", by_formula=by_formula)


def _groups(setup: Setup) -> tuple[int, str, str]:
    sampling = case_control(setup)
    return sampling.held, GROUP_KEYS[sampling.held_group], GROUP_KEYS[1 - sampling.held_group]


def _refusal(setup: Setup, problem: str, fewest: int | None, otherwise: str, *, by_formula: bool) -> DesignError:
    held, fixed, other = _groups(setup)
    if fewest is None:
        advice = f"No number of {fixed} up to {_MOST_HELD:,} would do either, so the goal must be eased."
    else:
        # In a sawtooth, fewer than are held may do too.
        more = f"The fewest {fixed} above {held:,} that could meet the goal, with enough {other}, is about {fewest:,}."
        advice = sentences(more, otherwise)
    if not by_formula:
        return DesignError(GroupTooSmall(f"goal.{fixed}", sentences(problem, advice)))
    return OutOfReach(GroupTooSmall(f"goal.{fixed}", sentences(problem, advice, "These figures are by formula.")))
