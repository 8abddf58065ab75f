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


def smallest_reaching(
    chance: Callable[[int], float], goal: float, *, start: int, low: int, high: int, prefer: Callable[[int], int] = int
) -> int | None:
    """None where the goal is not reached at `high`. `prefer` rounds up to a more natural number.

    The answer is above `start` only if that fails, and below it only if it has a smaller chance.
    """
    seen: dict[int, float] = {}
    failed, passed = low - 1, high + 1
    x = start = min(high, max(low, start))
    while True:
        seen[x] = chance(x)
        failed, passed = (failed, x) if seen[x] >= goal else (x, passed)
        step = max(1, int(_NARROW * x))
        if passed - failed <= (step if low <= failed and passed <= high else 1):
            break
        guess = _guess(seen, goal, failed if failed >= low else None, passed if passed <= high else None)
        # Far enough from the last number to close the bracket, if the guess is right.
        guess = min(guess, x - step) if x == passed else max(guess, x + step)
        x = min(passed - 1, max(failed + 1, guess))
    if passed > high:
        return None
    if passed < start <= 1.02 * passed + 1 and seen[start] <= seen[passed]:
        return start
    natural = min(high, prefer(passed))
    return natural if natural != passed and goal <= chance(natural) <= goal + _INVISIBLE else passed


def _probit(chance: float) -> float:
    return float(ndtri(min(max(chance, 1e-5), 1 - 1e-5)))


def _guess(seen: dict[int, float], goal: float, failed: int | None, passed: int | None) -> int:
    """Where the goal is probably crossed, given the chances in the order in which they were seen."""
    *earlier, last = seen
    root, gap = math.sqrt(last), _probit(goal) - _probit(seen[last])
    # That of a z test with about this power, until two numbers are far enough apart to show their own.
    slope = 3 / root
    for other in reversed(earlier):
        if abs(rise := _probit(seen[other]) - _probit(seen[last])) > 0.02:
            slope = max(rise / (math.sqrt(other) - root), slope / 30)
            break
    if failed is None or passed is None:
        # On a flat stretch the line misleads, so the strides grow.
        stride = gap / slope * 2 ** max(0, len(earlier) - 2)
        return math.ceil(min(max(root + stride, root / 10), root * 10) ** 2)
    guess = math.ceil(max(root + gap / slope, 0) ** 2)
    if not failed <= guess <= passed + 1 or (len(seen) > 5 and len(seen) % 2):
        return round(math.sqrt(failed * passed))
    return guess
