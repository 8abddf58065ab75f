"""The nulls at which a type I error is sought. A null hypothesis is many tables, and two kinds of them are tried."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from planner.common.errors import DesignError
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.inference.hypothesis import Comparison
from planner.inference.procedure import Procedure
from planner.model.accuracy import Unattainable
from planner.model.patterns import Array
from planner.model.population import Population
from planner.sampling.table import Table
from planner.solver.formula.approximation import nearest_null, of_table
from planner.solver.prevalence_range import at_prevalence, stated_prevalences
from planner.solver.setup import Setup

MOVED, NEAREST = "moved", "nearest"
_ON_THE_EDGE = 1e-6
# At a given prevalence, so many measures fix all the others.
_FREE_VALUES = 2


@dataclass(frozen=True, eq=False)
class Null:
    kind: str
    # [group, column].
    cells: Array
    # Among co-primary comparisons, the one that this null makes true. Otherwise None, and all are true together.
    comparison: Comparison | None
    # Where it is at another prevalence of the stated range than the assumed one.
    prevalence: float | None = None
    # For a kind of study that is not drawn from cells: the study in which it is true.
    setup: Setup | None = None

    def in_force(self, planned: Setup) -> Setup:
        return self.setup or planned

    def tested(self, procedure: Procedure) -> Procedure:
        """What must not reject here more often than alpha.

        For co-primary comparisons it is the true one alone. The chance that all of them reject is that rate times the
        others' power, which would flatter it.
        """
        if self.comparison is None:
            return procedure
        return replace(procedure, hypothesis=procedure.hypothesis.only(self.comparison))


def nulls_of(setup: Setup) -> list[Null]:
    """The moved nulls, unless one of them does not exist, and then the nearest."""
    nulls = [Null(MOVED, setup.sampling.cells(population), own) for own, population in moved_nulls(setup)]
    return nulls + [Null(NEAREST, cells, own) for own, true in _cases(setup) for cells in _nearest(setup, true)]


def moved_nulls(setup: Setup) -> list[tuple[Comparison | None, Population]]:
    """Each with its `comparison`; or none, if one of them does not exist."""
    try:
        return [(own, _moved(setup, true)) for own, true in _cases(setup)]
    except Unattainable:
        return []


def nulls_over_range(setup: Setup) -> list[Null]:
    """At the other points of a cohort's range of prevalence. A case-control study's truth does not vary."""
    others = [p for p in stated_prevalences(setup.design) if p != setup.population.prevalence]
    if setup.sampling.external_prevalence:
        return []
    return [replace(null, prevalence=p) for p in others for null in setup.kind.nulls(at_prevalence(setup, p))]


def null_populations(setup: Setup) -> list[Population]:
    """Those of the moved nulls; raises Unattainable where no table exists."""
    return [_moved(setup, true) for _, true in _cases(setup)]


def _cases(setup: Setup) -> list[tuple[Comparison | None, list[Comparison]]]:
    """For each null, its `comparison` and all those that it makes true.

    Co-primary ones are taken one at a time, since one true null is enough to make a success false.
    """
    hypothesis = setup.hypothesis
    if not hypothesis.testable:
        return []
    if hypothesis.co_primary:
        return [(comparison, _with_implied(setup, [comparison])) for comparison in hypothesis.family]
    return [(None, _with_implied(setup, replace(hypothesis, comparisons="against_last").family))]


def _with_implied(setup: Setup, true: Sequence[Comparison]) -> list[Comparison]:
    """The discordant-pairs test assumes equal positive rates, so one equal predictive value makes the other equal."""
    if setup.method.statistic != "discordant":
        return list(true)
    return list(dict.fromkeys(Comparison(e, c.a, c.b) for e in PREDICTIVE_VALUES for c in true))


def _moved(setup: Setup, true: Sequence[Comparison]) -> Population:
    """Every test but the comparator, moved onto the null boundary.

    A test has only two free values. Of more endpoints, one or two are put on their boundaries, if that leaves every
    other null hypothesis true as well.
    """
    if len(_endpoints_of(true)) <= _FREE_VALUES:
        return _on_boundaries(setup, true)
    for some in _fewer_endpoints(true):
        with contextlib.suppress(Unattainable):
            null = _on_boundaries(setup, some)
            if _all_nulls_hold(setup, setup.sampling.expected(null)):
                return null
    raise Unattainable("hypothesis.endpoints", "No test was found that makes all these null hypotheses true at once.")


def _endpoints_of(comparisons: Sequence[Comparison]) -> list[str]:
    return list(dict.fromkeys(comparison.endpoint for comparison in comparisons))


def _fewer_endpoints(true: Sequence[Comparison]) -> Iterator[list[Comparison]]:
    """The comparisons of each two of the endpoints, unless those are all, and then of each one."""
    endpoints = _endpoints_of(true)
    for count in range(min(_FREE_VALUES, len(endpoints) - 1), 0, -1):
        for chosen in combinations(endpoints, count):
            yield [comparison for comparison in true if comparison.endpoint in chosen]


def _all_nulls_hold(setup: Setup, table: Table) -> bool:
    if table.prevalence is not None:
        table = replace(table, prevalence=setup.population.prevalence)
    effects = of_table(table, setup.procedure).effects
    if setup.hypothesis.sides == 2:
        effects = np.abs(effects)
    return bool((effects < _ON_THE_EDGE).all())


def _on_boundaries(setup: Setup, true: Sequence[Comparison]) -> Population:
    targets: dict[int, dict[str, float]] = {}
    for comparison in true:
        targets.setdefault(comparison.a, {})[comparison.endpoint] = setup.boundary(comparison)
    null = setup.population.moved(targets)
    groups = sorted({group for comparison in true for group in ENDPOINTS[comparison.endpoint].groups})
    discordant = null.cells[groups, 1:-1]
    if setup.design.has_dependence and discordant.sum() < 1e-12:
        raise Unattainable("dependence", "The tests would then never disagree.")
    return null


def _nearest(setup: Setup, true: Sequence[Comparison]) -> list[Array]:
    """The cells of the null population that is hardest to tell from the assumed one."""
    table = setup.sampling.expected(setup.population)
    if table.prevalence is not None:
        # The null hypothesis is about the truth, even where the analysis uses a wrong prevalence.
        table = replace(table, prevalence=setup.population.prevalence)
    endpoints = len(_endpoints_of(true))
    if endpoints <= _FREE_VALUES:
        with contextlib.suppress(DesignError):
            return [nearest_null(table, setup.procedure, true)]
        if setup.hypothesis.sides == 2:
            return []
    return _by_fewer_endpoints(setup, table, true)


def _by_fewer_endpoints(setup: Setup, table: Table, true: Sequence[Comparison]) -> list[Array]:
    """Endpoints that fix each other, as the PPV and LR+ do, or any three, cannot all be at their margins.

    The null's edge is then where some are at their margins, and the others short of their own.
    """
    found: list[Array] = []
    for some in _fewer_endpoints(true):
        with contextlib.suppress(DesignError):
            cells = nearest_null(table, setup.procedure, some)
            null = setup.sampling.mean_table(cells)
            repeated = any(np.allclose(null.counts, setup.sampling.mean_table(c).counts, atol=1e-7) for c in found)
            if not repeated and _all_nulls_hold(setup, null):
                found.append(cells)
    return found
