"""The search for a size, among those that the design can have."""

from collections.abc import Callable

from planner.common import limits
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
    if whole_sets:
        return search.smallest_reaching(chance, goal, start=start, low=low, high=high, prefer=natural)
    return search.smallest_reaching(chance, goal, start=start, low=low, high=high)
