"""How a design shares its subjects out, where it has a choice: between cases and controls, or for verification."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np

from planner.design.schema import Design
from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array, positives, tests_in
from planner.sampling.measures import results_used
from planner.sampling.table import PATTERNS, Layout, Table

# The cheapest allocation leaves no group, and no pattern's verified subjects, with fewer than this.
FEWEST = 30
# Of a cheapest ratio or rate.
DECIMALS = 3
# The controls per case among which the cheapest is sought.
RATIO_BOUNDS = (0.02, 50.0)
# With more tests than this, the cheapest rates are for each number of positive results, not for each pattern.
_MOST_TESTS_BY_PATTERN = 4


@dataclass(frozen=True)
class Space:
    """The allocations among which the cheapest is sought: free numbers, each within the same bounds."""

    free: int
    bounds: tuple[float, float]
    build: Callable[[Array], "Allocation"]


@dataclass(frozen=True)
class ControlRatio:
    # Under [study].
    key: ClassVar[str] = "controls_per_case"

    value: float = 1.0

    @classmethod
    def observed(cls, table: Table) -> Self:
        ratio = table.counts[NON_DISEASED].sum() / table.counts[DISEASED].sum()
        return cls(_four_digits(np.clip(ratio, 0.001, 1000)))

    def space(self, design: Design, endpoints: tuple[str, ...] = ()) -> Space:
        return Space(1, RATIO_BOUNDS, lambda free: ControlRatio(free.item()))

    def with_floors(self, cells: Array, n: int) -> "ControlRatio":
        """The nearest ratio that gives both groups `FEWEST` of `n`, or equal groups where none does."""
        if n <= 2 * FEWEST:
            return ControlRatio()
        least = _rounded_up(FEWEST / (n - FEWEST))
        most = _rounded_down((n - FEWEST) / FEWEST)
        return ControlRatio(min(max(self.value, least), most))


@dataclass(frozen=True)
class Verification:
    """It may depend on the results but not otherwise on the disease (missing at random)."""

    key: ClassVar[str] = "verification"

    # For each pattern, or for each number of positive tests from J down to 0.
    value: tuple[float, ...] = ()
    # Whether these are placeholders, until the cheapest rates are found.
    provisional: bool = field(default=False, compare=False)

    @classmethod
    def observed(cls, table: Table) -> Self:
        """A pattern in which no one was verified gets the overall rate."""
        counts = table.counts[..., 0]
        verified = counts[:UNVERIFIED].sum(axis=0)
        total = counts.sum(axis=0)
        rates = np.where(verified > 0, verified / np.maximum(total, 1), verified.sum() / total.sum())
        return cls(tuple(_four_digits(rate) for rate in rates))

    def by_pattern(self, tests: int) -> Array:
        rates = np.array(self.value)
        return rates if len(rates) == 2**tests else rates[_negative_results(tests)]

    def space(self, design: Design, endpoints: tuple[str, ...]) -> Space:
        """A rate for each pattern; with more than four tests, for each number of positive results."""
        tests = 1 if design.in_arms else len(design.tests)
        used = patterns_used(endpoints, tests)
        if tests > _MOST_TESTS_BY_PATTERN:
            all_positive, *_, all_negative = used
            mixed = np.ones(tests - 1, dtype=bool)
            used = np.array([all_positive, *mixed, all_negative])

        def build(free: Array) -> Verification:
            rates = np.zeros(len(used))
            rates[used] = free
            return type(self)(tuple(rates.tolist()))

        return Space(int(used.sum()), (design.study.min_verification, 1.0), build)

    def with_floors(self, cells: Array, n: int) -> "Verification":
        """The rates that verify `FEWEST` of each pattern among `n` subjects, or all of it. A rate of 0 stays."""
        shares = cells.sum(axis=0)
        floors = np.array([min(1.0, _rounded_up(FEWEST / (n * share))) if share > 0 else 0.0 for share in shares])
        if len(self.value) < len(floors):
            tests = tests_in(len(shares))
            floors = np.array([floors[_negative_results(tests) == count].max() for count in range(tests + 1)])
        rates = np.array(self.value)
        return type(self)(tuple(np.where(rates > 0, np.maximum(rates, floors), 0.0).tolist()))


@dataclass(frozen=True)
class ArmVerification(Verification):
    """The rates after a positive result and after a negative one: two for all the arms, or two for each in turn."""

    @property
    def differs_by_arm(self) -> bool:
        return len(self.value) > 2

    @classmethod
    def observed(cls, table: Table) -> Self:
        by_arm = table.counts.reshape(3, -1, 2, 1)  # [group, arm, result, replicate]
        return super().observed(table.with_counts(by_arm.sum(axis=1)))

    def by_pattern(self, tests: int) -> Array:
        return np.array(self.value) if self.differs_by_arm else np.tile(self.value, tests)

    def with_floors(self, cells: Array, n: int) -> Verification:
        """Each rate's floor is set by the arm in which that result is rarest."""
        shares = cells.sum(axis=0).reshape(-1, 2)  # [arm, result]
        return super().with_floors(shares.min(axis=0, keepdims=True), n)


Allocation = ControlRatio | Verification


def _rounded_up(value: float) -> float:
    unit = math.pow(10, DECIMALS)
    return math.ceil(value * unit - 1e-9) / unit


def _rounded_down(value: float) -> float:
    return -_rounded_up(-value)


def _four_digits(value: float) -> float:
    return float(f"{value:.4g}")


def _negative_results(tests: int) -> Array:
    """[pattern]: how many tests are negative in it."""
    return np.asarray(tests - positives(tests).sum(axis=0))


def patterns_used(endpoints: tuple[str, ...], tests: int, layout: Layout = PATTERNS) -> Array:
    """[column]: whether any test's endpoint needs it verified."""
    results = [result for endpoint in endpoints for result in results_used(endpoint)]
    return np.asarray(layout.results(tests)[results].any(axis=(0, 1)))
