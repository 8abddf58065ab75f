"""The figures of an analysis's tables, which are on the plain scale."""

import math

from planner.analysis.results import Interval

_SMALLEST_P = 0.0001
_MOST_DECIMALS = 8


def with_interval(value: float | None, interval: Interval) -> tuple[str, str]:
    """The estimate and its interval, to the same decimals. An open end is infinite, and so then is no estimate."""
    decimals = decimals_of(value, interval)
    if interval is None:
        return fixed(value, decimals), "–"
    lower, upper = interval
    start = "−∞" if lower is None else fixed(lower, decimals)
    end = "∞" if upper is None else fixed(upper, decimals)
    if value is None and upper is None:
        estimate = end
    elif value is None and lower is None:
        estimate = start
    else:
        estimate = fixed(value, decimals)
    return estimate, f"{start} to {end}"


def decimals_of(value: float | None, interval: Interval) -> int:
    """Three; or as many as show two digits of the interval's width, and one of each figure that is not zero."""
    lower, upper = interval or (None, None)
    needed = [-math.floor(math.log10(abs(x))) for x in (value, lower, upper) if x is not None and abs(x) > 1e-7]
    if lower is not None and upper is not None:
        needed.append(1 - math.floor(math.log10(upper - lower)))
    return min(_MOST_DECIMALS, max([3, *needed]))


def fixed(value: float | None, decimals: int = 3) -> str:
    return "–" if value is None else f"{value:z,.{decimals}f}".replace("-", "−")


def p(value: float | None) -> str:
    return f"<{_SMALLEST_P}" if value is not None and value < _SMALLEST_P else fixed(value, 4)
