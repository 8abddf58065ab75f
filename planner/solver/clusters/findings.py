"""What the clusters cost: the design effect, what one more unit is worth, and what ignoring them would do."""

import contextlib
from dataclasses import dataclass, replace

from planner.common.errors import DesignError
from planner.common.records import FrozenMap
from planner.inference.decision import Decision
from planner.inference.imputation import Random
from planner.inference.procedure import Procedure
from planner.sampling.table import Table
from planner.solver.clusters.kind import Clustered, as_independent
from planner.solver.clusters.model import Clustering
from planner.solver.results import ClusterFindings
from planner.solver.setup import Setup
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.outcomes import row_replicates
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import closed_form


@dataclass(frozen=True)
class _Ignored(Clustered):
    """Drawn in clusters, and analysed as if every unit were a subject."""

    def decide(self, studies: Table, procedure: Procedure, rng: Random) -> Decision:
        return super().decide(replace(studies, products=None), procedure, rng)


def applies(setup: Setup) -> bool:
    return isinstance(setup.kind, Clustered)


def design_effects(setup: Setup) -> FrozenMap[float] | None:
    """By endpoint: the largest of its comparisons'."""
    if not isinstance(setup.kind, Clustered):
        return None
    effects = list(zip(setup.hypothesis.family, setup.kind.design_effects(setup).tolist(), strict=True))
    return FrozenMap({e: max(effect for c, effect in effects if c.endpoint == e) for e in setup.hypothesis.endpoints})


def findings(setup: Setup, n: int, runner: Runner) -> ClusterFindings:
    assert isinstance(setup.kind, Clustered)
    clustering = setup.kind.clustering
    independent = one_more = None
    with contextlib.suppress(DesignError):
        independent = None if setup.design.goal.n else closed_form(as_independent(setup))
    with contextlib.suppress(DesignError):
        one_more = closed_form(with_one_more_unit(setup))
    ignoring = type_i_error(
        replace(setup.as_fixed(), kind=_Ignored(clustering, setup.kind.size)), n, row_replicates(setup), runner
    )
    return ClusterFindings(
        mean=clustering.mean,
        sd=clustering.sd,
        pooled=setup.kind.pooled,
        independent=independent,
        one_more_unit=one_more,
        type_i_error_if_ignored=ignoring.highest,
    )


def with_one_more_unit(setup: Setup) -> Setup:
    """A stated SD stays as it is."""
    stated = setup.design.clusters
    assert stated is not None
    larger = Clustering.of(stated.model_copy(update={"mean": stated.mean + 1}))
    return replace(setup, kind=Clustered(larger), sampling=replace(setup.sampling, cluster_size=larger.mean))
