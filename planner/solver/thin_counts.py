"""The smallest of the expected counts on which an analysis rests."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.design.endpoints import ENDPOINTS
from planner.model.patterns import POSITIVE, UNVERIFIED, Array
from planner.sampling.measures import Total, totals_used
from planner.solver.setup import Setup


@dataclass(frozen=True)
class Count:
    mean: float
    # Whether it is smaller than it would be with everyone verified.
    partly_verified: bool


@dataclass(frozen=True)
class CellCount(Count):
    """Of a part of one test's 2 x 2 table, such as its false negatives."""

    total: Total
    test: int


@dataclass(frozen=True)
class DiscordantCount(Count):
    """Of the subjects on whom two tests disagree, in the disease groups that the endpoint uses."""

    tests: tuple[int, int]
    groups: tuple[int, ...]
    # In both groups, verified or not.
    in_all: float


def thinnest(setup: Setup, n: int) -> CellCount | DiscordantCount:
    return min(_counts(setup, n), key=lambda count: count.mean)


def _counts(setup: Setup, n: int) -> Iterator[CellCount | DiscordantCount]:
    everyone = setup.sampling.mean_cells(setup.cells, n)
    verified = setup.sampling.expected(setup.population, n).counts[:UNVERIFIED, :, 0]
    for measure in setup.hypothesis.measures:
        seen = verified if ENDPOINTS[measure].verifies else everyone
        yield from _cell_counts(setup, measure, seen, everyone)
        if setup.design.has_dependence:
            yield from _discordant_counts(setup, measure, seen, everyone)


def _cell_counts(setup: Setup, measure: str, seen: Array, everyone: Array) -> Iterator[CellCount]:
    results = setup.sampling.layout.results(setup.hypothesis.tests)
    for total in totals_used(measure):
        for test in range(setup.hypothesis.tests):
            cells = np.zeros(everyone.shape, dtype=bool)
            for group, result in total:
                cells[group] |= results[result, test]
            yield CellCount(float(seen[cells].sum()), _is_less(seen[cells], everyone[cells]), total, test)


def _discordant_counts(setup: Setup, measure: str, seen: Array, everyone: Array) -> Iterator[DiscordantCount]:
    positive = setup.sampling.layout.results(setup.hypothesis.tests)[POSITIVE]
    groups = ENDPOINTS[measure].groups
    for a, b in setup.hypothesis.pairs:
        disagree = positive[a] != positive[b]
        cells = np.ix_(groups, disagree)
        in_all = float(everyone[:, disagree].sum())
        yield DiscordantCount(float(seen[cells].sum()), _is_less(seen[cells], everyone[cells]), (a, b), groups, in_all)


def _is_less(seen: Array, everyone: Array) -> bool:
    return bool(seen.sum() < everyone.sum() * (1 - 1e-9))
