"""The cure for a liberal test: run it at a lower nominal level, so that its true type I error is alpha."""

import math
from bisect import bisect_right
from dataclasses import replace

from planner.common.errors import refuse
from planner.common.text import percent
from planner.solver.kinds.protocol import Amendable
from planner.solver.recommendation import Recommendation, recommend
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner

# The nominal level is sought down to this share of alpha.
_LOWEST = 0.001
# The error is nearly proportional to the level. Where so many guesses by that rule have not settled it, halving does.
_GUESSES = 5
_TOO_LARGE = "This study is too large to simulate, so its test cannot be calibrated. Remove this."


def nominal_levels(alpha: float) -> list[float]:
    """Every level of two significant digits below alpha, in rising order, and then alpha itself."""
    powers = range(math.floor(math.log10(_LOWEST * alpha)) - 1, math.floor(math.log10(alpha)))
    levels = (float(f"{digits}e{power}") for power in powers for digits in range(10, 100))
    return [*(level for level in levels if _LOWEST * alpha <= level < alpha), alpha]


def calibrate(setup: Setup, runner: Runner) -> Recommendation:
    """The plan at the largest nominal level whose type I error is at most alpha, at the size that it then needs."""
    alpha = setup.hypothesis.alpha
    levels = nominal_levels(alpha)
    # The places in `levels` of the highest that is known to hold, and the lowest that is known not to.
    holds, fails = -1, len(levels)
    place = len(levels) - 1
    tried: dict[int, Recommendation] = {}
    # Why a level was too low for any size. A higher one may still hold, so the search goes on above it.
    too_low: Amendable | None = None
    while fails - holds > 1:
        try:
            found = recommend(_at_level(setup, levels[place]), runner)
            if found.size.unchecked:
                raise too_low or refuse("hypothesis.calibrate", _TOO_LARGE)
        except Amendable as nearest:
            too_low = nearest
            holds = place
            place = (holds + fails) // 2
            continue
        tried[place] = found
        error = found.size.worst_type_i_error or 0.0
        if error <= alpha:
            holds = place
        else:
            fails = place
        if len(tried) < _GUESSES and error > 0:
            guess = bisect_right(levels, levels[place] * alpha / error) - 1
        else:
            guess = (holds + fails) // 2
        place = min(max(guess, holds + 1), fails - 1)
    if too_low and holds not in tried:
        raise too_low
    if holds < 0:
        raise refuse(
            "hypothesis.calibrate",
            f"Even at a nominal level of {percent(levels[0])} this test rejects a true null hypothesis more often than "
            f"{percent(alpha)}, so it cannot be calibrated. Use the default statistic, or a larger study.",
        )
    return tried[holds]


def _at_level(setup: Setup, level: float) -> Setup:
    lowered = level if level < setup.hypothesis.alpha else None
    return replace(setup, procedure=setup.procedure.with_method(calibrated_alpha=lowered))
