"""The smallest whole number at which a simulated chance reaches a goal.

Every simulation uses the same uniforms, so the chance is a fixed and nearly smooth function of the number. Its probit
is close to a line in the square root, which a few guesses are enough to follow.
"""

import math
from collections.abc import Callable

from scipy.special import ndtri

# However few replicates a design asks for, a search takes this many, so that every size is equally exact.
FEWEST = 20_000
# About how many simulations one search takes.
STEPS = 5
# A bracket this narrow, as a share of the number, spans less than the simulation's own error.
_NARROW = 0.002
# A more natural number is taken where its chance is no further above the goal than this.
_INVISIBLE = 0.004
# Two probits closer than this say little about the slope between them.
_LEAST_RISE = 0.02
# After so many guesses, every other one is a bisection, which cannot stall.
_FREE_GUESSES = 5


def smallest_reaching(
    chance: Callable[[int], float], goal: float, *, start: int, low: int, high: int, prefer: Callable[[int], int] = int
) -> int | None:
    """None where the goal is not reached at `high`. `prefer` rounds up to a more natural number.

    The answer is above `start` only if that fails, and below it only if it has a smaller chance.
    """
    seen: dict[int, float] = {}
    # The bracket. Each end starts just outside the range, until a number has failed or passed.
    failed, passed = low - 1, high + 1
    start = min(high, max(low, start))
    x = start
    while True:
        seen[x] = chance(x)
        if seen[x] >= goal:
            passed = x
        else:
            failed = x
        bracketed = low <= failed and passed <= high
        step = max(1, int(_NARROW * x))
        if passed - failed <= (step if bracketed else 1):
            break
        guess = _interpolate(seen, goal, failed, passed) if bracketed else _extrapolate(seen, goal)
        # Far enough from the last number to close the bracket, if the guess is right.
        guess = min(guess, x - step) if x == passed else max(guess, x + step)
        x = min(passed - 1, max(failed + 1, guess))
    if passed > high:
        return None
    # A slightly smaller number with no smaller a chance owes that to noise.
    if passed < start <= 1.02 * passed + 1 and seen[start] <= seen[passed]:
        return start
    natural = min(high, prefer(passed))
    if natural != passed and goal <= chance(natural) <= goal + _INVISIBLE:
        return natural
    return passed


def _probit(chance: float) -> float:
    return float(ndtri(min(max(chance, 1e-5), 1 - 1e-5)))


def _secant_step(seen: dict[int, float], goal: float) -> tuple[float, float]:
    """The square root of the last number that was seen, and how far from that the goal is probably crossed."""
    *earlier, last = seen
    root = math.sqrt(last)
    # That of a z test with about this power, until two numbers are far enough apart to show their own.
    slope = 3 / root
    for other in reversed(earlier):
        rise = _probit(seen[other]) - _probit(seen[last])
        if abs(rise) > _LEAST_RISE:
            slope = max(rise / (math.sqrt(other) - root), slope / 30)
            break
    return root, (_probit(goal) - _probit(seen[last])) / slope


def _extrapolate(seen: dict[int, float], goal: float) -> int:
    root, step = _secant_step(seen, goal)
    # On a flat stretch the line misleads, so after three guesses the steps double.
    step *= 2 ** max(0, len(seen) - 3)
    return math.ceil(min(max(root + step, root / 10), root * 10) ** 2)


def _interpolate(seen: dict[int, float], goal: float, failed: int, passed: int) -> int:
    root, step = _secant_step(seen, goal)
    guess = math.ceil(max(root + step, 0) ** 2)
    bisection_is_due = len(seen) > _FREE_GUESSES and len(seen) % 2 == 1
    if bisection_is_due or not failed <= guess <= passed + 1:
        return round(math.sqrt(failed * passed))
    return guess
