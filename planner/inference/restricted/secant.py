"""The roots of many rising functions at once, by the secant method with bisection as its safeguard."""

from collections.abc import Callable

import numpy as np

from planner.model.patterns import Array

_MOST_STEPS = 80
# A secant can crawl along one side of a bend, so from this step on every other one bisects.
_FIRST_BISECTION = 6
# A bracket that is this share of the tolerance wide, with no value near zero, holds a jump.
_NARROWEST = 0.01


def find_roots(
    function: Callable[[Array, Array], Array],
    *,
    guess: Array,
    scale: Array,
    bracket: tuple[Array, Array],
    known: tuple[Array, Array],
    tolerance: float,
) -> Array:
    """Where each function passes zero; NaN where the guess is, or where the values on the way were.

    `function(chosen, x)` gives the chosen functions' values, which rise by about 1 in `scale`. `bracket` holds an x
    below each root and one above it, either of which may be infinite. `known` is one x and its value.
    """
    roots = np.full(len(guess), np.nan)
    active = np.flatnonzero(~np.isnan(guess))
    low, high = (end[active] for end in bracket)
    last_x, last_value = (part[active] for part in known)
    x, scale = guess[active], scale[active]
    # A value of NaN counts as above zero, but a bracket that ends at one proves no root.
    high_is_known = np.ones(len(active), dtype=bool)
    for step in range(_MOST_STEPS):
        if not len(active):
            break
        stride = scale * 2.0**step
        x = _safeguarded(x, low, high, stride, bisect=step >= _FIRST_BISECTION and step % 2 == 0)
        value = function(active, x)
        below = value <= 0
        low = np.where(below, x, low)
        high = np.where(below, high, x)
        high_is_known = np.where(below, high_is_known, ~np.isnan(value))

        slope = (value - last_value) / (x - last_x)
        slope = np.where((slope > 0) & np.isfinite(slope), slope, 1 / scale)
        next_x = x + np.clip(-value / slope, -2 * stride, 2 * stride)

        converged = np.abs(value) < tolerance
        roots[active[converged]] = np.clip(next_x, low, high)[converged]
        # The score statistic jumps where the fit passes from one maximum to another.
        closed = high - low < _NARROWEST * tolerance * scale
        at_jump = closed & high_is_known & ~converged
        roots[active[at_jump]] = ((low + high) / 2)[at_jump]

        going = ~(converged | closed)
        last_x, last_value = x[going], value[going]
        x = next_x[going]
        active, low, high, scale, high_is_known = (part[going] for part in (active, low, high, scale, high_is_known))
    return roots


def _safeguarded(x: Array, low: Array, high: Array, stride: Array, *, bisect: bool) -> Array:
    """`x` where it is inside the bracket; otherwise the midpoint, or a stride from the one end that is finite."""
    bounded = np.isfinite(high - low)
    usable = (low < x) & (x < high)
    if bisect:
        usable &= ~bounded
    from_finite_end = np.where(np.isfinite(low), low + stride, high - stride)
    fallback = np.where(bounded, (low + high) / 2, from_finite_end)
    return np.where(usable, x, fallback)
