"""Readers against subjects, by formula: what each number of readers needs, and the fewest that will do."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from planner.common import limits
from planner.common.errors import Caution, DesignError
from planner.common.text import percent, sentences
from planner.sentences import reader_warnings as words
from planner.solver.formula.approximation import approximate
from planner.solver.formula.size import unrounded_size
from planner.solver.kinds.protocol import Amendable
from planner.solver.out_of_reach import GroupTooSmall
from planner.solver.setup import Setup

if TYPE_CHECKING:
    from planner.solver.readers.kind import RandomReaders

_KEY = "readers.count"


@dataclass(frozen=True)
class TooFewReaders(GroupTooSmall):
    fewest: int


def with_readers(setup: Setup, kind: "RandomReaders", count: int) -> Setup:
    return replace(setup, kind=replace(kind, panel=replace(kind.panel, count=count)))


def size_with(setup: Setup, kind: "RandomReaders", count: int) -> int | None:
    """None where no number of subjects is enough."""
    n = unrounded_size(with_readers(setup, kind, count))
    return setup.sampling.round_up(n) if n < limits.SIZE else None


def sizes_from(setup: Setup, kind: "RandomReaders", first: int) -> Iterator[tuple[int, int]]:
    """Each number of readers from `first` on that will do, with its size."""
    for count in range(first, limits.READERS + 1):
        if n := size_with(setup, kind, count):
            yield count, n


def most_power(setup: Setup) -> float:
    """With as many subjects as there can be."""
    return approximate(setup, limits.SIZE).goal_power(limits.SIZE)


def too_few_readers(setup: Setup, kind: "RandomReaders") -> DesignError | None:
    """None where more readers are no cure, since it is the subjects who are too few."""
    count, goal = kind.panel.count, setup.design.goal
    if goal.power:
        # Rounded down, so that it never reads as the goal.
        most = percent(math.floor(100 * most_power(setup)) / 100)
        problem = words.NO_SIZE_GIVES_THE_POWER.format(count=count, goal=percent(goal.power), most=most)
    else:
        problem = words.NO_SIZE_GIVES_THE_WIDTH.format(count=count)
    if size_with(setup, kind, limits.READERS) is None:
        if not kind.panel.spread or setup.sampling.held:
            return None
        return DesignError(
            GroupTooSmall(_KEY, sentences(problem, words.NO_NUMBER_OF_READERS.format(most=limits.READERS)))
        )
    enough = sizes_from(setup, kind, count + 1)
    fewest, n = next(enough)
    more, fewer = next(enough, (None, None))
    way_out = sentences(
        words.FEWEST_THAT_WILL_DO.format(fewest=fewest, n=f"{n:,}"),
        words.WITH_ONE_MORE.format(more=more, n=f"{fewer:,}") if more else "",
    )
    caution = Caution("too_few_readers", sentences(problem, words.PLANNED_FOR_THE_FEWEST.format(fewest=fewest)))
    return Amendable(TooFewReaders(_KEY, sentences(problem, way_out), fewest), {_KEY: fewest}, caution)


def too_few_in_simulation(setup: Setup, kind: "RandomReaders", formula: int) -> DesignError | None:
    """Few readers' values are far from normal, so the most power that they can give is often below the formula's."""
    count = kind.panel.count
    if not kind.panel.spread or setup.sampling.held or count == limits.READERS:
        return None
    more = count + 1
    problem = words.TOO_FEW_IN_SIMULATION.format(count=count, n=f"{formula:,}")
    refusal = TooFewReaders(_KEY, sentences(problem, words.FEWEST_THAT_COULD.format(fewest=more)), more)
    caution = Caution("too_few_readers", sentences(problem, words.PLANNED_FOR_THE_FEWEST.format(fewest=more)))
    return Amendable(refusal, {_KEY: more}, caution)
