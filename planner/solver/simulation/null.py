"""The populations under which the type I error is simulated."""

from collections.abc import Sequence

from planner.inference.procedure import Comparison, Procedure
from planner.model.population import Population
from planner.solver.setup import Setup
from planner.solver.simulation.batches import Rate
from planner.solver.simulation.outcomes import outcomes
from planner.solver.simulation.runner import Runner


def null_populations(setup: Setup) -> list[Population]:
    """Every test but the comparator moved onto the null boundary; raises Unattainable where no table exists.

    Co-primary comparisons are moved one at a time, since one true null is enough to make a success false.
    """
    procedure, last = setup.procedure, setup.procedure.tests - 1
    if procedure.co_primary:
        moves = [[comparison] for comparison in procedure.family]
    else:
        moves = [[Comparison(endpoint, a, last) for endpoint in procedure.endpoints for a in range(last)]]
    populations = []
    for move in moves:
        targets: dict[int, dict[str, float]] = {}
        for c in move:
            # Equal positive rates and one equal predictive value make the other equal too.
            for endpoint in ("ppv", "npv") if procedure.statistic == "discordant" else (c.endpoint,):
                targets.setdefault(c.a, {})[endpoint] = setup.boundary(Comparison(endpoint, c.a, c.b))
        populations.append(setup.population.moved(targets))
    return list(dict.fromkeys(populations))


def type_i_errors(setup: Setup, procedures: Sequence[Procedure], n: int, replicates: int, runner: Runner) -> list[Rate]:
    """Each procedure's worst rejection rate under the setup's nulls; raises Unattainable if there is no null."""
    by_null = [
        outcomes(setup, procedures, n, replicates, runner, setup.sampling.cells(null))
        for null in null_populations(setup)
    ]
    return [max((o.rejected for o in found), key=lambda rate: rate.value) for found in zip(*by_null, strict=True)]
