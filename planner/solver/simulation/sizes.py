"""The search for a size, among those that the design can have."""

from collections.abc import Callable

from planner.common import limits
from planner.solver import sawtooth
from planner.solver.formula.allocation import at_size, fewest
from planner.solver.setup import Setup
from planner.solver.simulation import search


def smallest_size(
    setup: Setup, chance: Callable[[int], float], goal: float, start: int, *, whole_sets: bool = True
) -> int | None:
    """Arms are always rounded up. With `whole_sets`, so are cases and their controls where that adds little."""

    def natural(n: int) -> int:
        return min(limits.SIZE, at_size(setup, n).sampling.round_up(n))

    low, high = fewest(setup), limits.SIZE
    if setup.design.in_arms:
        found = search.smallest_reaching(lambda n: chance(natural(n)), goal, start=start, low=low, high=high)
        return None if found is None else natural(found)
    if held := setup.sampling.held:
        others = search.smallest_reaching(
            lambda count: chance(held + count), goal, start=start - held, low=low - held, high=high - held
        )
        return None if others is None else held + others
    if whole_sets:
        return search.smallest_reaching(chance, goal, start=start, low=low, high=high, prefer=natural)
    return search.smallest_reaching(chance, goal, start=start, low=low, high=high)


def steady_size(
    setup: Setup, chance: Callable[[int], float], goal: float, found: int, natural: Callable[[int], int]
) -> int:
    """The size from which a sawtooth stays at the goal. Its teeth are as wide as the part of the study that grows."""
    held = setup.sampling.held
    others = sawtooth.by_simulation(
        lambda count: chance(held + count), goal, found - held, lambda count: natural(held + count) - held
    )
    return held + others
