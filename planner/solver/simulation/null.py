"""The type I error. A null hypothesis is many tables, so it is simulated at a moved null and at the nearest."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from planner.common.errors import DesignError
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.inference.hypothesis import Comparison
from planner.inference.procedure import Procedure
from planner.model.accuracy import Unattainable
from planner.model.patterns import Array
from planner.model.population import Population
from planner.sampling.table import Table
from planner.solver.formula.approximation import nearest_null, of_table
from planner.solver.setup import Setup
from planner.solver.simulation.batches import Rate
from planner.solver.simulation.outcomes import Outcome, outcomes
from planner.solver.simulation.runner import Runner

_ON_THE_EDGE = 1e-6


@dataclass(frozen=True)
class TypeIError:
    """At the moved null, and the highest of all the nulls tried. Each is None where its tables do not exist."""

    moved: float | None = None
    moved_se: float | None = None
    highest: float | None = None
    highest_se: float | None = None

    @classmethod
    def of(cls, moved: Rate | None, highest: Rate | None) -> "TypeIError":
        return cls(
            moved.value if moved else None,
            moved.se if moved else None,
            highest.value if highest else None,
            highest.se if highest else None,
        )


def _true_together(procedure: Procedure) -> list[list[Comparison]]:
    """The comparisons that each null makes true.

    Co-primary ones are taken one at a time, since one true null is enough to make a success false.
    """
    if not procedure.hypothesis.testable:
        return []
    groups = [list(procedure.with_hypothesis(comparisons="against_last").hypothesis.family)]
    if procedure.hypothesis.co_primary:
        groups = [[comparison] for comparison in procedure.hypothesis.family]
    if procedure.method.statistic != "discordant":
        return groups
    # Equal positive rates and one equal predictive value make the other equal too.
    return [list(dict.fromkeys(Comparison(e, c.a, c.b) for e in PREDICTIVE_VALUES for c in group)) for group in groups]


def null_populations(setup: Setup) -> list[Population]:
    """Every test but the comparator moved onto the null boundary; raises Unattainable where no table exists."""
    populations = []
    for group in _true_together(setup.procedure):
        targets: dict[int, dict[str, float]] = {}
        for comparison in group:
            targets.setdefault(comparison.a, {})[comparison.endpoint] = setup.boundary(comparison)
        populations.append(null := setup.population.moved(targets))
        used = sorted({g for comparison in group for g in ENDPOINTS[comparison.endpoint].groups})
        if setup.design.has_dependence and null.cells[used, 1:-1].sum() < 1e-12:
            raise Unattainable("dependence", "The tests would then never disagree.")
    return list(dict.fromkeys(populations))


def nearest_nulls(setup: Setup) -> list[Array]:
    """The cells of the null populations that are hardest to tell from the assumed one."""
    table, found = setup.sampling.expected(setup.population), []
    if table.prevalence is not None:
        # The null hypothesis is about the truth, even where the analysis uses a wrong prevalence.
        table = replace(table, prevalence=setup.population.prevalence)
    for group in _true_together(setup.procedure):
        try:
            found.append(nearest_null(table, setup.procedure, group))
        except DesignError:
            found += _by_one_endpoint(setup, table, group)
    return found


def _by_one_endpoint(setup: Setup, table: Table, group: Sequence[Comparison]) -> Iterator[Array]:
    """Endpoints that fix each other, as the PPV and LR+ do, cannot both be at their margins.

    The null's edge is then where one is at its margin, and the other short of its own.
    """
    procedure, endpoints = setup.procedure, dict.fromkeys(comparison.endpoint for comparison in group)
    for endpoint in endpoints if len(endpoints) > 1 and procedure.hypothesis.sides == 1 else ():
        with contextlib.suppress(DesignError):
            cells = nearest_null(table, procedure, [c for c in group if c.endpoint == endpoint])
            effects = of_table(table.with_counts(setup.sampling.mean_table(cells).counts), procedure).effects
            if (effects < _ON_THE_EDGE).all():
                yield cells


def type_i_errors(
    setup: Setup, procedures: Sequence[Procedure], n: int, replicates: int, runner: Runner
) -> list[TypeIError]:
    """Each procedure's rejection rates under the setup's nulls."""
    moved: list[Array] = []
    with contextlib.suppress(Unattainable):
        moved = [setup.sampling.cells(null) for null in null_populations(setup)]
    found = runner.each(partial(outcomes, setup, procedures, n, replicates, runner), moved + nearest_nulls(setup))

    def highest(nulls: list[list[Outcome]], index: int) -> Rate | None:
        return max((each[index].rejected for each in nulls), key=lambda rate: rate.value, default=None)

    return [TypeIError.of(highest(found[: len(moved)], i), highest(found, i)) for i in range(len(procedures))]


def type_i_error(setup: Setup, n: int, replicates: int, runner: Runner) -> TypeIError:
    return type_i_errors(setup, [setup.procedure], n, replicates, runner)[0]
