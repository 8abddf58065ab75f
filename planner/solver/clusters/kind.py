"""A clustered study, as the solver sees it. Its size counts clusters, and its table counts units.

The formula is the independent one times the design effect, over the mean number of units:

    design effect = 1 + (mean + sd^2 / mean - 1) c / variance of g

where g is a contrast's gradient at the assumed cells, and c is that of `model.between_clusters`.
"""

from dataclasses import dataclass, replace

import numpy as np

from planner.common import limits
from planner.design.schema import Simulation
from planner.model.patterns import Array
from planner.sampling.table import Table
from planner.solver.clusters import model
from planner.solver.clusters.drawing import EnrollingClusters
from planner.solver.clusters.model import Clustering
from planner.solver.clusters.units import LARGEST_BY_URN
from planner.solver.formula.approximation import Approximation, NullVariances, of_independent_subjects, of_table
from planner.solver.formula.size import unrounded_size
from planner.solver.kinds.counts import Counts
from planner.solver.kinds.protocol import Equivalent
from planner.solver.setup import Setup
from planner.solver.simulation.studies import Chunk, Enrolling

# Unless the design says otherwise. Clusters are drawn at random, so these give a power a standard error of 0.35 point.
USUAL_REPLICATES = 12_800
# A simulation draws about so many units at most. A larger study has half the replicates, or a quarter.
_MOST_UNITS = 30_000_000
_FEWEST_REPLICATES = USUAL_REPLICATES // 4
# Where a plan draws its clusters singly, so do its searches and curves, up to this many times its size.
_HEADROOM = 6


@dataclass(frozen=True)
class Clustered(Counts):
    """The test and the nulls are those of counts: a table that has its clusters' products is tested with them."""

    clustering: Clustering
    # About the size of the plan, which settles how all its simulations are drawn.
    size: int = 0

    @property
    def independent(self) -> bool:
        return False

    @property
    def _most_singly(self) -> int:
        """A large cluster costs about as much as the largest that comes from the urn."""
        return round(_MOST_UNITS / _FEWEST_REPLICATES / min(self.clustering.mean, LARGEST_BY_URN))

    @property
    def pooled(self) -> bool:
        """Whether the clusters are so many that their design effect is taken as known."""
        return self.size > self._most_singly

    @property
    def _usual_replicates(self) -> int:
        if self.pooled or 4 * self.size <= self._most_singly:
            return USUAL_REPLICATES
        return USUAL_REPLICATES // 2 if 2 * self.size <= self._most_singly else _FEWEST_REPLICATES

    def for_size(self, setup: Setup, n: int | None) -> "Clustered":
        size = n or setup.design.goal.n or unrounded_size(setup)
        return replace(self, size=round(size) if size < limits.SIZE else limits.SIZE)

    def replicates(self, settings: Simulation) -> int:
        return settings.replicates if "replicates" in settings.model_fields_set else self._usual_replicates

    def fewest_in_a_search(self) -> int:
        return min(self._usual_replicates, super().fewest_in_a_search())

    def numbers_per_study(self, setup: Setup, n: int) -> int:
        return int(setup.sampling.expected(setup.population).counts.size ** 2 * 2)

    def draw(self, setup: Setup, chunk: Chunk, cells: Array, stages: int) -> Enrolling:
        return EnrollingClusters(self.clustering, chunk, cells, 0 if self.pooled else _HEADROOM * self._most_singly)

    def expected(self, setup: Setup, n: int | None) -> Table:
        """With the products that it expects: each unit with itself, and with each of its companions."""
        sampling, table = setup.sampling, super().expected(setup, n)
        units = sampling.mean_cells(setup.cells, n)
        products = np.diag(table.counts.ravel())[..., None]
        for sample in sampling.samples(units.shape[1]):
            own = np.where(sample, units, 0.0)[..., None]
            if not own.any():
                continue
            between = model.between_clusters(self.clustering, own)
            seen = model.as_observed(between, sampling.verification(units.shape[1]))
            products = products + own.sum() * self.clustering.companions * seen
        return replace(table, products=products)

    def approximate(self, setup: Setup, n: int | None) -> Approximation:
        independent, clustered = self._for_one_unit(setup, n)
        per_cluster = replace(clustered, per_subject=clustered.per_subject / self.clustering.mean)
        if (under_null := independent.under_null) is None:
            return per_cluster
        factors = _design_effects(independent, clustered) / self.clustering.mean
        return replace(
            per_cluster, under_null=lambda: NullVariances(under_null().per_subject * factors, under_null().fixed)
        )

    def equivalents(self, setup: Setup) -> list[Equivalent]:
        """One for each comparison, since each has a design effect of its own."""
        independent = as_independent(setup)
        return [
            Equivalent(
                replace(independent, procedure=replace(setup.procedure, hypothesis=setup.hypothesis.only(comparison))),
                self.clustering.mean / design_effect,
            )
            for comparison, design_effect in zip(
                setup.hypothesis.family, self.design_effects(setup).tolist(), strict=True
            )
        ]

    def design_effects(self, setup: Setup) -> Array:
        """[comparison]."""
        return _design_effects(*self._for_one_unit(setup, None))

    def _for_one_unit(self, setup: Setup, n: int | None) -> tuple[Approximation, Approximation]:
        """Were the units independent, and as they are."""
        independent = of_independent_subjects(setup, n)
        return independent, of_table(self.expected(setup, n), independent.procedure)


def _design_effects(independent: Approximation, clustered: Approximation) -> Array:
    alone, together = independent.per_subject.diagonal(), clustered.per_subject.diagonal()
    return np.asarray(np.divide(together, alone, out=np.ones(len(alone)), where=alone > 0))


def as_independent(setup: Setup) -> Setup:
    """The same study with one unit a subject."""
    return replace(setup, sampling=replace(setup.sampling, cluster_size=None), kind=Counts())
