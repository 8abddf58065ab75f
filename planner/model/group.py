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

_BISECTIONS = 9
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
    # False where no dependence was given, because it cannot matter. Independence is then the placeholder.
    stated: bool = True
    # The group's share of everyone, where the discordance was stated as a share of everyone too.
    share: float | None = None

    @property
    def as_stated(self) -> tuple[float, ...]:
        """Each pair's dependence on the design's own scale."""
        return self.values if self.share is None else tuple(value * self.share for value in self.values)

    @property
    def label(self) -> str:
        return _label(self.key)

    def on_scale(self, scale: str) -> tuple[float, ...]:
        """Each pair's dependence on another scale."""
        pairs = zip(self.values, combinations(self.rates, 2), strict=True)
        return tuple(dependence.convert(value, self.scale, scale, a, b) for value, (a, b) in pairs)

    def with_rates(self, rates: tuple[float, ...], *, keep_stated: bool) -> "Group":
        """The dependence keeps its value, or else its fraction of the maximum. Any rates can keep an odds ratio."""
        if not self.stated:
            return independent(self.key, rates)
        if keep_stated or self.scale in ("odds_ratio", "fraction_of_max"):
            return replace(build_group(self.key, rates, self.scale, self.values), share=self.share)
        fractions = np.clip(self.on_scale("fraction_of_max"), -1, 1)
        return build_group(self.key, rates, "fraction_of_max", tuple(fractions.tolist()))

    def with_common(self, value: float) -> "Group":
        """The same dependence for every pair."""
        return replace(build_group(self.key, self.rates, self.scale, (value,) * len(self.values)), share=self.share)

    def with_correlations_moved(self, by: float) -> "Group":
        """Every pair's correlation moved by this much, or by as much of it as a table allows."""
        pairs = list(zip(self.on_scale("correlation"), combinations(self.rates, 2), strict=True))
        for halving in range(6):
            moved = (dependence.convert(r + by / 2**halving, "correlation", self.scale, a, b) for r, (a, b) in pairs)
            with contextlib.suppress(Unattainable):
                values = tuple(min(value, dependence.LARGEST) for value in moved)
                return replace(build_group(self.key, self.rates, self.scale, values), share=self.share)
        return self


def _label(key: str) -> str:
    return key.replace("_", "-")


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
    slack = max(1e-9 * (high - low), 1e-15) if math.isfinite(high) else 0
    return low - slack <= value <= high + slack


def _table(rates: tuple[float, ...], scale: str, values: tuple[float, ...]) -> tuple[float, ...] | None:
    pairs = list(zip(values, combinations(rates, 2), strict=True))
    if not all(_within(value, *dependence.attainable(scale, a, b)) for value, (a, b) in pairs):
        return None
    return joint_table(rates, tuple(dependence.to_joint(scale, value, a, b) for value, (a, b) in pairs))


def _all_pairs_can_have(rates: tuple[float, ...], scale: str, value: float) -> bool:
    return _table(rates, scale, (value,) * math.comb(len(rates), 2)) is not None


def build_group(key: str, rates: tuple[float, ...], scale: str, values: tuple[float, ...]) -> Group:
    cells = _table(rates, scale, values)
    if cells is None:
        raise Unattainable(key, f"No table of results has this dependence among the {_label(key)}.")
    return Group(key, rates, scale, values, cells)


def independent(key: str, rates: tuple[float, ...]) -> Group:
    return replace(build_group(key, rates, "correlation", (0.0,) * math.comb(len(rates), 2)), stated=False)


def _some_common(rates: tuple[float, ...], scale: str) -> float | None:
    """A value that all pairs can have at once. Only a discordance can lack one."""
    if scale != "discordance":
        return dependence.independence(scale)
    tried = [dependence.independence(scale, rates), *np.linspace(*pairwise_range(rates, scale), 17).tolist()]
    return next((value for value in tried if _all_pairs_can_have(rates, scale, value)), None)


def pairwise_range(rates: tuple[float, ...], scale: str) -> tuple[float, float]:
    """The values that every pair can attain. With three or more tests, not all of them can hold at once."""
    lows, highs = zip(*(dependence.attainable(scale, a, b) for a, b in combinations(rates, 2)), strict=True)
    return max(lows), min(highs)


def furthest_common(rates: tuple[float, ...], scale: str, wanted: float) -> float:
    """The value nearest to `wanted` that all pairs can have at once."""
    low, high = pairwise_range(rates, scale)
    possible = _some_common(rates, scale)
    beyond = min(max(wanted, low), high, 1e6)
    if possible is None or _all_pairs_can_have(rates, scale, beyond):
        return beyond
    for _ in range(_BISECTIONS):
        middle = (possible + beyond) / 2
        if _all_pairs_can_have(rates, scale, middle):
            possible = middle
        else:
            beyond = middle
    return possible


def _common_range(rates: tuple[float, ...], scale: str) -> tuple[float, float]:
    """The values that all pairs can have at once."""
    ends = pairwise_range(rates, scale)
    low, high = (furthest_common(rates, scale, end) if math.isfinite(end) else end for end in ends)
    return low, high


def attainable_part(group: Group, wanted: tuple[float, float]) -> tuple[float, float]:
    """The part of a range of dependence that all pairs can have at once; a DesignError if there is none."""
    if _some_common(group.rates, group.scale) is None:
        raise refuse("uncertainty.dependence", _NO_COMMON)
    wanted_low, wanted_high = wanted
    low = max(furthest_common(group.rates, group.scale, wanted_low), wanted_low)
    high = min(furthest_common(group.rates, group.scale, wanted_high), wanted_high)
    if low >= high:
        raise refuse(
            "uncertainty.dependence",
            f"{number(wanted_low, 6)} to {number(wanted_high, 6)} is out of reach: among the {group.label} the "
            f"{dependence.SCALE_NAMES[group.scale]} can run from "
            f"{describe_range(*_common_range(group.rates, group.scale))}.",
        )
    return low, high


def describe_range(low: float, high: float) -> str:
    return span(low, high) if math.isfinite(high) else f"{number(low)} upwards"


def why_unattainable(rates: tuple[float, ...], scale: str, values: tuple[float, ...]) -> str:
    """The message for a dependence that `build_group` refuses, with the values that would work."""
    name = dependence.SCALE_NAMES[scale]
    one_value = len(set(values)) == 1
    possible = _some_common(rates, scale)
    if one_value and possible is not None and not _within(values[0], *pairwise_range(rates, scale)):
        return _outside_common_range(rates, scale, values[0])
    for (i, j), value in zip(combinations(range(len(rates)), 2), values, strict=True):
        low, high = dependence.attainable(scale, rates[i], rates[j])
        if not _within(value, low, high):
            return (
                f"{number(value, 6)} is out of reach for tests {i + 1} and {j + 1}: their {name} can run from "
                f"{describe_range(low, high)}."
            )
    if possible is None:
        return _NO_COMMON
    furthest = furthest_common(rates, scale, float(np.mean(values)))
    working_range = span(min(possible, furthest), max(possible, furthest))
    if one_value:
        return (
            f"This {name}, {number(values[0], 6)}, is possible for each pair alone, but no table of {len(rates)} tests "
            f"has them all at once. A common value from {working_range} works."
        )
    return (
        f"Each of these values is possible for each pair alone, but no table of {len(rates)} tests has them all at "
        f"once. A common value from {working_range} works."
    )


def why_rate_unattainable(
    rates: tuple[float, ...], values: tuple[float, ...], share: float, *, knows_share: bool
) -> str:
    """The same for discordances that are shares of everyone. Unless the group's `share` is known, it is no limit."""
    for (i, j), value in zip(combinations(range(len(rates)), 2), values, strict=True):
        low, high = dependence.attainable("discordance", rates[i], rates[j])
        if not _within(value / share, low, high):
            most = high if knows_share else rates[i] + rates[j]
            return (
                f"{number(value, 6)} is out of reach: the share of everyone who are in this group and on whom tests "
                f"{i + 1} and {j + 1} disagree can run from {span(low * share, most * share)}."
            )
    return f"Each of these values is possible for each pair alone, but no table of {len(rates)} tests has them all."


def _outside_common_range(rates: tuple[float, ...], scale: str, value: float) -> str:
    name = dependence.SCALE_NAMES[scale]
    attainable_range = describe_range(*_common_range(rates, scale))
    _, highest = pairwise_range(rates, scale)
    looks_like_percentage = highest <= 1 and 2 <= value <= 100 * highest
    if looks_like_percentage:
        return (
            f"{number(value, 6)} is out of reach: for these tests the {name} can run from {attainable_range} "
            f"(did you mean {as_decimal(value / 100)}?)."
        )
    return f"{number(value, 6)} is out of reach: for these tests the {name} can run from {attainable_range}."
