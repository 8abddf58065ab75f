"""One test's chance of success rises in teeth, since its counts are whole. The size from which it stays at the goal."""

import math
from collections.abc import Callable

import numpy as np

from planner.common import limits
from planner.design.endpoints import RATES
from planner.solver import exact_sums
from planner.solver.formula.allocation import fewest
from planner.solver.setup import Setup

# By simulation, a size must hold at so many others, spread over this share of itself.
CHECKS, SPREAD = 16, 0.2
_MOST_SIZES, _MOST_TERMS = 10_000, 1_000_000


def natural_size(setup: Setup, n: int) -> int:
    """The next size that splits into whole groups. Any does, where the allocation is chosen for the size."""
    return n if setup.optimum is not None else setup.sampling.round_up(n)


def by_sums(setup: Setup, goal: float, found: int) -> tuple[int, int]:
    """The first size that reaches the goal, and the one from which every size does. `found` is one that reaches it."""
    procedure, cells, sampling = setup.procedure, setup.cells, setup.sampling
    proportions = exact_sums.proportions(setup, procedure, cells)
    share = 1.0 if sampling.external_prevalence else proportions[0].share
    # A random number of trials smooths the teeth away, once it varies by more than the length of one.
    if all(found * share * (1 - share) * min(p.target, 1 - p.target) ** 2 > 1 for p in proportions):
        return found, found
    # One more hit is worth 2 / effect trials, and the teeth can straddle the goal for no longer than that.
    window = math.ceil(min(2 * found, max(4 / (abs(p.value - p.target) * p.share + 1e-12) for p in proportions))) + 10
    stride = math.ceil(2 * window / min(_MOST_SIZES, _MOST_TERMS / (2 * exact_sums.reach(found, share) + 1)))

    def scan(low: int, high: int, step: int) -> tuple[list[int], list[int]]:
        """The natural sizes that reach the goal, and all the sizes that fail."""
        tried = [*range(low, high, step), high]
        natural = {natural_size(setup, n) for n in tried}
        sizes = np.array(sorted({*tried, *natural}))
        reached = exact_sums.sums(setup, procedure, cells, sizes.tolist()).rejected >= goal
        return [n for n in sizes[reached].tolist() if n in natural], sizes[~reached].tolist()

    low = fewest(setup)
    passed, failed = scan(max(low, found - window), min(limits.SIZE, found + window), stride)
    while failed and failed[-1] + window / 2 > (top := max(passed + failed)) and top < limits.SIZE:
        passed, failed = (
            old + new for old, new in zip((passed, failed), scan(top + 1, top + window, stride), strict=True)
        )
    if stride > 1 and passed and failed:
        for start in (max(low, passed[0] - stride), failed[-1]):
            more = scan(start, start + stride, 1)
            passed, failed = sorted(passed + more[0]), sorted(failed + more[1])
    last = failed[-1] if failed else 0
    return min(passed, default=found), min(limits.SIZE, min((n for n in passed if n > last), default=found))


def has_fixed_trials(setup: Setup) -> bool:
    procedure = setup.procedure
    return procedure.hypothesis.single_test and (
        setup.sampling.external_prevalence or set(procedure.hypothesis.endpoints) <= set(RATES)
    )


def by_simulation(chance: Callable[[int], float], goal: float, found: int, natural: Callable[[int], int]) -> int:
    """The first size from `found` on that holds at each of the next `CHECKS` sizes that are tried."""
    step, held, size = max(1, round(found * SPREAD / CHECKS)), list[int](), natural(found)
    while len(held) <= CHECKS and size <= limits.SIZE and (not held or size <= (1 + SPREAD) * held[0] + CHECKS):
        held = [*held, size] if chance(size) >= goal else []
        size = natural(size + step)
    return held[0] if held else found
