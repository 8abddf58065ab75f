"""Other numbers of readers that the app offers in one click."""

from collections.abc import Sequence

from planner.common.errors import Problem
from planner.solver.readers.trade import TooFewReaders
from planner.solver.results import Plan

COUNT = "readers.count"
_MOST_OFFERED = 6


def fewest_readers(problems: Sequence[Problem]) -> int | None:
    """The fewest that will do, where the only trouble is that there are too few."""
    match problems:
        case [TooFewReaders(fewest=fewest)]:
            return fewest
    return None


def other_counts(plan: Plan) -> list[int]:
    """Of those in the plan's trade, the nearest to its own."""
    if plan.readers is None:
        return []
    own = plan.readers.count
    others = [each.count for each in plan.readers.trade if each.count != own]
    return sorted(sorted(others, key=lambda count: abs(count - own))[:_MOST_OFFERED])
