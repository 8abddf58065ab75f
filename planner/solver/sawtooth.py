"""The size from which one test's chance of success stays at the goal.

Its counts are whole, so that chance is a sawtooth in the size: Chernick & Liu (Am Stat 2002;56:149-155).
"""

import math
from collections.abc import Callable

import numpy as np

from planner.common import limits
from planner.sampling.measures import out_of_everyone
from planner.solver import exact_sums
from planner.solver.formula.allocation import fewest
from planner.solver.setup import Setup

# By simulation, a size must hold at so many others, spread over this share of itself.
CHECKS = 16
SPREAD = 0.2
# The most work that one scan by exact sums may take.
_MOST_SIZES = 10_000
_MOST_TERMS = 1_000_000


def natural_size(setup: Setup, n: int) -> int:
    """The next size that splits into whole groups. Any does, where the allocation is chosen for the size."""
    return n if setup.optimum is not None else setup.sampling.round_up(n)


def by_sums(setup: Setup, goal: float, found: int) -> tuple[int, int]:
    """The first size that reaches the goal, and the one from which every size does. `found` is one that reaches it."""
    cells = setup.cells
    proportions = exact_sums.proportions(setup, setup.procedure, cells)
    # The number of trials is binomial with this chance. A design that recruits by disease status fixes it.
    share = 1.0 if setup.sampling.external_prevalence else proportions[0].share
    variance_of_trials = found * share * (1 - share)
    # A random number of trials smooths the sawtooth away, once it varies by more than one period.
    hurdles = [(p, hurdle) for p in proportions for hurdle in (p.target, p.minimum) if hurdle and hurdle < 1]
    periods = [1 / min(hurdle, 1 - hurdle) for _, hurdle in hurdles]
    if variance_of_trials > max(periods) ** 2:
        return found, found
    # One more hit is worth 2 / effect trials, and the sawtooth can straddle the goal for no longer than that.
    straddle = max(4 / (abs(p.value - hurdle) * p.share + 1e-12) for p, hurdle in hurdles)
    window = math.ceil(min(2 * found, straddle)) + 10
    terms_per_size = 2 * exact_sums.half_range(found, share) + 1
    stride = math.ceil(2 * window / min(_MOST_SIZES, _MOST_TERMS / terms_per_size))
    # The natural sizes that reach the goal, and all the sizes that fail.
    passed: set[int] = set()
    failed: set[int] = set()

    def scan(low: int, high: int, step: int) -> None:
        tried = [*range(low, high, step), high]
        natural = {natural_size(setup, n) for n in tried}
        sizes = np.array(sorted({*tried, *natural}))
        reached = exact_sums.sums(setup, setup.procedure, cells, sizes.tolist()).of_goal(setup) >= goal
        passed.update(natural.intersection(sizes[reached].tolist()))
        failed.update(sizes[~reached].tolist())

    smallest = fewest(setup)
    scan(max(smallest, found - window), min(limits.SIZE, found + window), stride)
    # Go on until half a window has passed without a failure.
    while failed:
        largest = max(passed | failed)
        if largest >= min(max(failed) + window / 2, limits.SIZE):
            break
        scan(largest + 1, largest + window, stride)
    if stride > 1 and passed and failed:
        # Fill in the sizes that were skipped before the first success, and after the last failure.
        for start in (max(smallest, min(passed) - stride), max(failed)):
            scan(start, start + stride, 1)
    last_failure = max(failed, default=0)
    first = min(passed, default=found)
    stable = min((n for n in passed if n > last_failure), default=found)
    return first, min(limits.SIZE, stable)


def has_fixed_trials(setup: Setup) -> bool:
    """Whether the size fixes the denominator of one test's proportion, so that nothing smooths the sawtooth."""
    if setup.sampling.cluster_size or setup.method.by_influence:
        return False
    hypothesis = setup.hypothesis
    of_everyone = "accuracy" in hypothesis.endpoints or all(map(out_of_everyone, hypothesis.endpoints))
    return hypothesis.single_test and (setup.sampling.external_prevalence or of_everyone)


def by_simulation(chance: Callable[[int], float], goal: float, found: int, natural: Callable[[int], int]) -> int:
    """The first size from `found` on that holds at each of the next `CHECKS` sizes that are tried."""
    step = max(1, round(found * SPREAD / CHECKS))
    # The sizes that have reached the goal since the last one that failed.
    run: list[int] = []
    size = natural(found)
    while len(run) <= CHECKS and size <= limits.SIZE:
        if run and size > (1 + SPREAD) * run[0] + CHECKS:
            break
        if chance(size) >= goal:
            run.append(size)
        else:
            run.clear()
        size = natural(size + step)
    return run[0] if run else found
