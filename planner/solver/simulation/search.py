"""The smallest whole number at which a simulated chance reaches a goal.

Rough simulations bracket it, a probit line in the square root through simulations near it locates it, and fresh
draws confirm it. The numbers of replicates are fixed here, so that the answer is equally exact for every design.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from planner.solver.simulation.outcomes import Purpose, Stream

ROUGH, NEAR = 3_000, 8_000
# About what one search draws in all.
TABLES = 4 * ROUGH + 4 * NEAR + 100_000

# The chance at a whole number, from so many replicates of a stream.
Chance = Callable[[int, int, Stream], float]


def confirming(goal: float) -> int:
    """Replicates that confirm a chance near `goal` with a standard error under 0.17 points."""
    return 10_000 * max(5, math.ceil(goal * (1 - goal) / 0.00165**2 / 10_000))


def _probit(chance: float, replicates: int) -> float:
    return float(ndtri((chance * replicates + 0.5) / (replicates + 1)))


def smallest_reaching(
    chance: Chance, goal: float, *, start: int, low: int, high: int, prefer: Callable[[int], int] = int
) -> int | None:
    """None where the goal is not reached at `high`. The number returned was last tried on confirming draws.

    `prefer` rounds up to a more natural number, which is taken where that makes no visible difference.
    """
    replicates = confirming(goal)
    error = math.sqrt(goal * (1 - goal) / replicates)
    # A confirmed chance may exceed the goal by this much without a smaller number being tried.
    band = 2.5 * error
    aim = _probit(goal + error / 2, replicates)

    def within(root: float) -> int:
        return min(high, max(low, math.ceil(min(max(root, 0), 1e9) ** 2)))

    root, slope = _locate(chance, goal, aim, within(math.sqrt(start)), within)
    x = within(root)
    if (math.sqrt(prefer(x)) - root) * slope < _probit(goal + band - error / 2, replicates) - aim:
        x = min(high, prefer(x))
    failed, passed, weight = low - 1, high + 1, 4 * NEAR
    for attempt in range(60):
        found = chance(x, replicates, (Purpose.CONFIRM, x))
        if goal <= found <= goal + band:
            return x
        failed, passed = (x, passed) if found < goal else (failed, x)
        if passed - failed == 1:
            break
        bracketed = failed >= low and passed <= high
        step = (aim - _probit(found, replicates)) / slope
        if attempt < 4:
            # A near miss is mostly noise, so it is averaged with all that has been seen.
            weight += replicates
            root += (math.sqrt(x) + step - root) * replicates / weight
        else:
            # The line misleads here, on a flat stretch or at a jump: stride out, then bisect.
            root = math.sqrt((failed + passed) // 2) if bracketed else math.sqrt(x) + step * 2 ** (attempt - 4)
        x = min(passed - 1, max(failed + 1, within(root)))
    return passed if passed <= high else None


def _locate(chance: Chance, goal: float, aim: float, start: int, within: Callable[[float], int]) -> tuple[float, float]:
    """The square root at which the probit reaches `aim`, and the probit's slope there."""
    seen: list[tuple[float, float, int]] = []

    def probe(x: int, replicates: int) -> float:
        found = _probit(chance(x, replicates, (Purpose.SEARCH, x, len(seen))), replicates)
        seen.append((math.sqrt(x), found, replicates))
        return found

    target = _probit(goal, ROUGH)
    ends, x, factor = {}, start, 1.06
    while True:
        found = probe(x, ROUGH)
        ends[found >= target] = (x, found)
        if len(ends) == 2:
            break
        further = within(math.sqrt(x) / factor - 0.5 if found >= target else math.sqrt(x) * factor)
        if further == x:
            # At a limit of the range. The slope is that of a z test with this power.
            return math.sqrt(x), 3 / math.sqrt(x)
        x, factor = further, factor**2
    while ends[True][1] - ends[False][1] > 0.7 and ends[True][0] - ends[False][0] > 1:
        x = (ends[True][0] + ends[False][0]) // 2
        found = probe(x, ROUGH)
        ends[found >= target] = (x, found)
    (below, under), (above, over) = ends[False], ends[True]
    slope = max(over - under, 0.1) / (math.sqrt(above) - math.sqrt(below))
    root = math.sqrt(below) + (target - under) / slope
    for offset in (-0.12, -0.04, 0.04, 0.12):
        probe(within(root + offset / slope), NEAR)
    roots, probits, weights = np.array(
        [point for point in seen if abs(point[0] - root) * slope < 0.75 or point[2] == NEAR]
    ).T
    centre, level = np.average(roots, weights=weights), np.average(probits, weights=weights)
    spread = np.average((roots - centre) ** 2, weights=weights)
    if spread > 1e-18:
        fitted = np.average((roots - centre) * (probits - level), weights=weights) / spread
        # The line must rise, and not at a rate that the bracket rules out.
        slope = float(np.clip(fitted, slope / 3, slope * 3))
    return float(centre + (aim - level) / slope), slope
