"""The unit and the digits that a measure needs. An NPV of 99.945% against 99.888% must not read 99.9% twice."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

from planner.design.endpoints import ENDPOINTS
from planner.solver.setup import Setup

_MOST_DECIMALS = 7
# A rate up to this is quoted per 1,000, as screening programmes quote it. A commoner one is a percentage.
_RARE = 0.03
# Two values count as one if they differ by under this share of their distance from the end of their range.
_SAME = 1e-3


@dataclass(frozen=True, order=True)
class Decimals:
    """How values that are read together are written: so many decimals of one unit."""

    count: int
    # 1 for a plain number, 100 for a percentage, or 1000.
    per: int

    @property
    def suffix(self) -> str:
        return {1: "", 100: "%", 1000: " per 1,000"}[self.per]


def in_thousands(endpoint: str, values: Iterable[float]) -> bool:
    """Whether these values of a measure, and any difference between them, are quoted per 1,000."""
    return ENDPOINTS[endpoint].per_thousand and all(abs(value) <= _RARE for value in values)


def decimals_for(endpoint: str, values: Iterable[float]) -> Decimals:
    """Enough for two digits of every gap between these values, and of their distance from the end of their range."""
    return common(endpoint, [values])


def in_plan(setup: Setup, endpoint: str, rows: Iterable[Iterable[float]]) -> Decimals:
    """As `common`, but in the unit that the plan gives this measure everywhere."""
    per = decimals(setup, endpoint).per
    return max(_in_unit(endpoint, [value for value in row if math.isfinite(value)], per) for row in rows)


def _unit(endpoint: str, values: list[float]) -> int:
    if in_thousands(endpoint, values):
        return 1000
    return 100 if ENDPOINTS[endpoint].in_percent else 1


def _in_unit(endpoint: str, values: list[float], per: int) -> Decimals:
    is_proportion = ENDPOINTS[endpoint].is_proportion
    distances = [abs(a - b) for a, b in combinations(values, 2) if not _same(a, b)]
    if values:
        distances.append(max(values))
    if values and is_proportion:
        distances.append(1 - min(values))
    needed = [_two_digits_of(per * distance) for distance in distances if distance > 1e-12]
    fewest = 1 if is_proportion else 2
    return Decimals(min(_MOST_DECIMALS, max([fewest, *needed])), per)


def common(endpoint: str, rows: Iterable[Iterable[float]]) -> Decimals:
    """For a table: one unit for all the rows, and the decimals of the row that needs most."""
    listed = [[value for value in row if math.isfinite(value)] for row in rows]
    per = _unit(endpoint, [value for row in listed for value in row])
    return max(_in_unit(endpoint, row, per) for row in listed)


def without_idle_zero(decimals: Decimals, values: list[float]) -> Decimals:
    """One decimal fewer, where the last would be a fifth digit and a zero in all of these: 3.996%, not 3.9960%."""
    scaled = [decimals.per * value for value in values]
    is_long = max(scaled) * 10**decimals.count >= 10**4 and max(values) < 0.9
    ends_in_zero = all(round(value, decimals.count) == round(value, decimals.count - 1) for value in scaled)
    return Decimals(decimals.count - 1, decimals.per) if is_long and ends_in_zero else decimals


def _same(a: float, b: float) -> bool:
    return abs(a - b) <= _SAME * min(a, b, abs(1 - a), abs(1 - b))


def _two_digits_of(size: float) -> int:
    """The decimals that show two significant digits."""
    return 1 - math.floor(math.log10(size) + 1e-9)


def fixed(endpoint: str, value: float | None, decimals: Decimals) -> str:
    """With its unit. Rounding never takes a value to the end of its range."""
    return "–" if value is None else _bare(endpoint, value, decimals) + decimals.suffix


def _bare(endpoint: str, value: float, decimals: Decimals) -> str:
    scaled = decimals.per * value
    step = 10.0**-decimals.count
    if 1e-9 < scaled < step / 2:
        return f"<{step:.{decimals.count}f}"
    if ENDPOINTS[endpoint].is_proportion and 1e-9 < decimals.per - scaled < step / 2:
        return f">{decimals.per - step:.{decimals.count}f}"
    return f"{scaled:z,.{decimals.count}f}"


def interval(endpoint: str, low: float | None, high: float | None, decimals: Decimals) -> str:
    """'22.4% to 39.0%', '0.57 to 1.41 per 1,000'."""
    start = fixed(endpoint, low, decimals)
    if low is not None and high is not None and decimals.per == 1000:
        start = _bare(endpoint, low, decimals)
    return f"{start} to {fixed(endpoint, high, decimals)}"


def decimals(setup: Setup, endpoint: str) -> Decimals:
    """The same for every value of this measure in a plan: it follows the effect, and any margin or target."""
    population, hypothesis = setup.population, setup.hypothesis
    values = [population.value(endpoint, i) for i, test in enumerate(population.tests) if endpoint in test.known]
    if len(values) > 2:
        # With many tests the smallest gap is an accident, so only that from the comparator to the first counts.
        values = [values[0], values[-1]]
    comparisons = [comparison for comparison in hypothesis.family if comparison.endpoint == endpoint]
    if comparisons and hypothesis.testable:
        values.append(setup.boundary(comparisons[0]))
    # Each also keeps two digits of its own, so that an LR− of 0.022 beside one of 0.17 is not 0.02.
    return common(endpoint, [values, *([value] for value in values)])


def shown(setup: Setup, endpoint: str, value: float | None) -> str:
    """A value that was worked out."""
    return fixed(endpoint, value, decimals(setup, endpoint))
