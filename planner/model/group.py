"""The tests' results within one disease group, and the dependence that such a group can have."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from planner.common.errors import refuse
from planner.common.text import number, span
from planner.design.schema import Matrix
from planner.design.values import as_decimal
from planner.model import dependence
from planner.model.accuracy import Unattainable
from planner.model.joint import joint_table

_NO_COMMON = (
    "These tests differ too much for every pair to disagree equally often. State a discordance for each pair that "
    "they can have together, or use the correlation."
)


@dataclass(frozen=True)
class Group:
    """The tests' results among the diseased, or among the others."""

    key: str
    rates: tuple[float, ...]
    scale: str
    # One value for each pair of tests, in the order of `combinations`.
    values: tuple[float, ...]
    cells: tuple[float, ...]
    # False where no dependence was given, because it cannot matter. Independence then stands in.
    stated: bool = True

    def on_scale(self, scale: str) -> tuple[float, ...]:
        """Each pair's dependence on another scale."""
        pairs = zip(self.values, combinations(self.rates, 2), strict=True)
        return tuple(dependence.convert(value, self.scale, scale, a, b) for value, (a, b) in pairs)

    def with_rates(self, rates: tuple[float, ...], *, keep_stated: bool) -> "Group":
        if not self.stated:
            return independent(self.key, rates)
        scale = self.scale if keep_stated or self.scale == "odds_ratio" else "fraction_of_max"
        values = self.values if scale == self.scale else tuple(np.clip(self.on_scale(scale), -1, 1).tolist())
        return build_group(self.key, rates, scale, values)

    def with_common(self, value: float) -> "Group":
        """The same dependence for every pair."""
        return build_group(self.key, self.rates, self.scale, (value,) * len(self.values))

    def with_correlations_moved(self, by: float) -> "Group":
        """Every pair's correlation moved by this much, or by as much of it as a table allows."""
        pairs = list(zip(self.on_scale("correlation"), combinations(self.rates, 2), strict=True))
        for halving in range(6):
            moved = (dependence.convert(r + by / 2**halving, "correlation", self.scale, a, b) for r, (a, b) in pairs)
            with contextlib.suppress(Unattainable):
                return build_group(self.key, self.rates, self.scale, tuple(min(value, 1e9) for value in moved))
        return self


def pair_values(stated: float | Matrix, tests: int, field: str) -> tuple[float, ...]:
    """One number or a symmetric matrix, as one value for each pair."""
    pairs = list(combinations(range(tests), 2))
    if not isinstance(stated, tuple):
        return (stated,) * len(pairs)
    if len(stated) != tests or any(len(row) != tests for row in stated):
        raise refuse(field, f"With {tests} tests this must be one number or a {tests} x {tests} matrix.")
    for i, j in pairs:
        if not math.isclose(stated[i][j], stated[j][i], rel_tol=1e-9, abs_tol=1e-12):
            raise refuse(
                field,
                f"The matrix must be symmetric: row {i + 1}, column {j + 1} is {number(stated[i][j], 10)}, "
                f"but row {j + 1}, column {i + 1} is {number(stated[j][i], 10)}.",
            )
    return tuple(stated[i][j] for i, j in pairs)


def as_stated(values: Sequence[float], tests: int) -> float | list[list[float]]:
    """The inverse of `pair_values`: one number where all pairs agree, else a matrix."""
    if len(set(values)) == 1:
        return values[0]
    matrix = [[1.0] * tests for _ in range(tests)]
    for (i, j), value in zip(combinations(range(tests), 2), values, strict=True):
        matrix[i][j] = matrix[j][i] = value
    return matrix


def _within(value: float, low: float, high: float) -> bool:
    slack = 1e-9 * (high - low) if math.isfinite(high) else 0
    return low - slack <= value <= high + slack


def _table(rates: tuple[float, ...], scale: str, values: tuple[float, ...]) -> tuple[float, ...] | None:
    pairs = list(zip(values, combinations(rates, 2), strict=True))
    if not all(_within(value, *dependence.attainable(scale, a, b)) for value, (a, b) in pairs):
        return None
    return joint_table(rates, tuple(dependence.to_joint(scale, value, a, b) for value, (a, b) in pairs))


def build_group(key: str, rates: tuple[float, ...], scale: str, values: tuple[float, ...]) -> Group:
    cells = _table(rates, scale, values)
    if cells is None:
        raise Unattainable(key, f"No table of results has this dependence among the {key.replace('_', '-')}.")
    return Group(key, rates, scale, values, cells)


def independent(key: str, rates: tuple[float, ...]) -> Group:
    return replace(build_group(key, rates, "correlation", (0.0,) * math.comb(len(rates), 2)), stated=False)


def _some_common(rates: tuple[float, ...], scale: str) -> float | None:
    """A value that all pairs can have at once. Only a discordance can lack one."""
    if scale != "discordance":
        return dependence.independence(scale)
    tried = [dependence.independence(scale, rates), *np.linspace(*pairwise_range(rates, scale), 17).tolist()]
    return next((value for value in tried if _table(rates, scale, (value,) * math.comb(len(rates), 2))), None)


def pairwise_range(rates: tuple[float, ...], scale: str) -> tuple[float, float]:
    """The values that every pair can attain. With three or more tests, not all of them can hold at once."""
    lows, highs = zip(*(dependence.attainable(scale, a, b) for a, b in combinations(rates, 2)), strict=True)
    return max(lows), min(highs)


def furthest_common(rates: tuple[float, ...], scale: str, wanted: float) -> float:
    """The value nearest to `wanted` that all pairs can have at once."""
    low, high = pairwise_range(rates, scale)
    good, bad = _some_common(rates, scale), min(max(wanted, low), high, 1e6)
    pairs = math.comb(len(rates), 2)
    if good is None or _table(rates, scale, (bad,) * pairs):
        return bad
    for _ in range(9):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if _table(rates, scale, (middle,) * pairs) else (good, middle)
    return good


def attainable_part(group: Group, wanted: tuple[float, float]) -> tuple[float, float]:
    """The part of a range of dependence that all pairs can have at once; a DesignError if there is none."""
    if _some_common(group.rates, group.scale) is None:
        raise refuse("uncertainty.dependence", _NO_COMMON)
    low, high = (furthest_common(group.rates, group.scale, end) for end in wanted)
    low, high = max(low, wanted[0]), min(high, wanted[1])
    if low >= high:
        ends = pairwise_range(group.rates, group.scale)
        reach = (furthest_common(group.rates, group.scale, end) if math.isfinite(end) else end for end in ends)
        raise refuse(
            "uncertainty.dependence",
            f"{number(wanted[0], 6)} to {number(wanted[1], 6)} is out of reach: among the "
            f"{group.key.replace('_', '-')} the {dependence.SCALE_NAMES[group.scale]} can run from "
            f"{describe_range(*reach)}.",
        )
    return low, high


def describe_range(low: float, high: float) -> str:
    return span(low, high) if math.isfinite(high) else f"{number(low)} upwards"


def explain(rates: tuple[float, ...], scale: str, values: tuple[float, ...]) -> str:
    name, common = dependence.SCALE_NAMES[scale], len(set(values)) == 1
    none = _some_common(rates, scale)
    if common and none is not None:
        (low, high), value = pairwise_range(rates, scale), values[0]
        if not _within(value, low, high):
            reach = (furthest_common(rates, scale, end) if math.isfinite(end) else end for end in (low, high))
            hint = f" (did you mean {as_decimal(value / 100)}?)" if 2 <= value <= 100 * high <= 100 else ""
            return (
                f"{number(value, 6)} is out of reach: for these tests the {name} can run from "
                f"{describe_range(*reach)}{hint}."
            )
    for (i, j), value in zip(combinations(range(len(rates)), 2), values, strict=True):
        low, high = dependence.attainable(scale, rates[i], rates[j])
        if not _within(value, low, high):
            return (
                f"{number(value, 6)} is out of reach for tests {i + 1} and {j + 1}: their {name} can run from "
                f"{describe_range(low, high)}."
            )
    if none is None:
        return _NO_COMMON
    works = furthest_common(rates, scale, float(np.mean(values)))
    return (
        f"{f'A {name} of {number(values[0], 6)}' if common else 'Each of these values'} is possible for each "
        f"pair alone, but no table of {len(rates)} tests has them all at once. A common value from "
        f"{span(min(none, works), max(none, works))} works."
    )
