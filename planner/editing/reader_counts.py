"""Other numbers of readers that the app offers in one click."""

from collections.abc import Sequence

from planner.common import limits
from planner.common.errors import Problem
from planner.design.schema import Design
from planner.solver.readers.trade import TooFewReaders
from planner.solver.results import Plan

COUNT = "readers.count"
MOST_OFFERED = 8


def fewest_readers(problems: Sequence[Problem]) -> int | None:
    """The fewest that will do, where the only trouble is that there are too few."""
    match problems:
        case [TooFewReaders(fewest=fewest)]:
            return fewest
    return None


def readers_added(plan: Plan) -> int | None:
    """The number that a plan took, where simulation found the design's own too few."""
    return plan.readers.count if plan.readers and COUNT in (plan.amended_from or ()) else None


def other_counts(design: Design, plan: Plan | None) -> list[int]:
    """The nearest to the design's own. Once there is a plan, those that no size would do for are left out."""
    if design.readers is None:
        return []
    own = design.readers.count
    possible = {each.count for each in plan.readers.trade} if plan and plan.readers else {*range(2, limits.READERS + 1)}
    nearest_first = sorted(possible - {own}, key=lambda count: (abs(count - own), count))
    return sorted(nearest_first[:MOST_OFFERED])
