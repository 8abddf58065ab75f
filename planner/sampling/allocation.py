"""How a design shares its subjects out, where it has a choice: between cases and controls, or for verification."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar, Self

import numpy as np

from planner.design.schema import Design
from planner.model.patterns import UNVERIFIED, Array, positives, tests_in
from planner.sampling.measures import results_used
from planner.sampling.table import PATTERNS, Layout, Table

# The cheapest allocation leaves no group, and no pattern's verified subjects, with fewer than this.
FEWEST = 30
DECIMALS = 3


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
        return cls(float(f"{np.clip(table.counts[1].sum() / table.counts[0].sum(), 0.001, 1000):.4g}"))

    def space(self, design: Design, endpoints: tuple[str, ...] = ()) -> Space:
        return Space(1, (0.02, 50.0), lambda free: ControlRatio(float(free[0])))

    def raised(self, cells: Array, n: int) -> "ControlRatio":
        """The nearest ratio that gives both groups `FEWEST` of `n`, or equal groups where none does."""
        if n <= 2 * FEWEST:
            return ControlRatio()
        most = -_rounded_up(1 - n / FEWEST)
        return ControlRatio(min(max(self.value, _rounded_up(FEWEST / (n - FEWEST))), most))


@dataclass(frozen=True)
class Verification:
    """It may depend on the results but not otherwise on the disease (missing at random)."""

    key: ClassVar[str] = "verification"

    # For each pattern, or for each number of positive tests from J down to 0.
    value: tuple[float, ...] = ()
    # Whether these only stand in, until the cheapest rates are found.
    provisional: bool = field(default=False, compare=False)

    @classmethod
    def observed(cls, table: Table) -> Self:
        """A pattern in which no one was verified gets the overall rate."""
        verified, total = table.counts[:UNVERIFIED, :, 0].sum(axis=0), table.counts[..., 0].sum(axis=0)
        rates = np.where(verified > 0, verified / np.maximum(total, 1), verified.sum() / total.sum())
        return cls(tuple(float(f"{rate:.4g}") for rate in rates))

    def by_pattern(self, tests: int) -> Array:
        rates = np.array(self.value)
        return rates if len(rates) == 2**tests else rates[tests - positives(tests).sum(axis=0)]

    def space(self, design: Design, endpoints: tuple[str, ...]) -> Space:
        """A rate for each pattern; with more than four tests, for each number of positive results."""
        tests = 1 if design.in_arms else len(design.tests)
        used = patterns_used(endpoints, tests)
        if tests > 4:
            used = np.array([used[0], *[True] * (tests - 1), used[-1]])

        def build(free: Array) -> Verification:
            rates = np.zeros(len(used))
            rates[used] = free
            return type(self)(tuple(rates.tolist()))

        return Space(int(used.sum()), (design.study.min_verification, 1.0), build)

    def raised(self, cells: Array, n: int) -> "Verification":
        """The rates that verify `FEWEST` of each pattern among `n` subjects, or all of it. A rate of 0 stays."""
        shares, tests = cells.sum(axis=0), tests_in(cells.shape[1])
        floors = np.array([min(1.0, _rounded_up(FEWEST / (n * share))) if share > 0 else 0.0 for share in shares])
        if len(self.value) < len(floors):
            floors = np.array([floors[positives(tests).sum(axis=0) == tests - k].max() for k in range(tests + 1)])
        return type(self)(
            tuple(max(rate, floor) if rate else 0.0 for rate, floor in zip(self.value, floors.tolist(), strict=True))
        )


@dataclass(frozen=True)
class ArmVerification(Verification):
    """The same two rates in every arm: after a positive result, and after a negative one."""

    @classmethod
    def observed(cls, table: Table) -> Self:
        return super().observed(table.with_counts(table.counts.reshape(3, -1, 2, 1).sum(axis=1)))

    def by_pattern(self, tests: int) -> Array:
        return np.tile(self.value, tests)

    def raised(self, cells: Array, n: int) -> Verification:
        return super().raised(cells.sum(axis=0).reshape(-1, 2).min(axis=0, keepdims=True), n)


Allocation = ControlRatio | Verification


def _rounded_up(value: float) -> float:
    unit = math.pow(10, DECIMALS)
    return math.ceil(value * unit - 1e-9) / unit


def patterns_used(endpoints: tuple[str, ...], tests: int, layout: Layout = PATTERNS) -> Array:
    """[column]: whether any test's endpoint needs it verified."""
    results = [result for endpoint in endpoints for result in results_used(endpoint)]
    return np.asarray(layout.results(tests)[results].any(axis=(0, 1)))
