"""The clusters of an observed table, and the design effects that they give its comparisons."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.analysis.nouns import Nouns, nouns_of
from planner.common.nouns import Noun
from planner.data.clusters import ClusterCounts
from planner.data.counts import Counts
from planner.design.endpoints import RATES
from planner.inference.decision import table_contrasts
from planner.inference.procedure import Procedure
from planner.inference.restricted.clustered import clustered_chi_square
from planner.inference.restricted.fit import ANALYSIS
from planner.inference.restricted.score import contrast_of
from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array
from planner.sampling.measures import OUTSIDE, Total, measure_of
from planner.sampling.table import ARMS, Table

# The code of the warning that IDs were found to repeat.
REPEATED = "repeated_subjects"


@dataclass(frozen=True)
class Clustering:
    source: ClusterCounts
    nouns: Nouns
    # [group, column]: which cells of the counts are in the table, which may leave out the unverified.
    analysed: Array

    def _units_in(self, cells: Array) -> Array:
        """[cluster]: its units among those cells, which are a mask of [group, column] or of either."""
        return self.source.totals((cells & self.analysed).reshape(-1))

    def _clusters_in(self, cells: Array) -> int:
        return int(np.count_nonzero(self._units_in(cells)))

    @cached_property
    def sizes(self) -> Array:
        """Of the clusters that have a unit in the table."""
        sizes = self._units_in(self.analysed)
        return np.asarray(sizes[sizes > 0])

    @property
    def number(self) -> int:
        return len(self.sizes)

    @property
    def description(self) -> str:
        return self.nouns.units_in_clusters(int(self.sizes.sum()), self.number)

    def added_to(self, table: Table) -> Table:
        cells = table.counts.size
        return replace(table, products=self.source.products[:cells, :cells, None])

    def verified_counts(self) -> Array:
        """[cluster, group, column]."""
        return self.source.counts.reshape(-1, *self.analysed.shape)[:, :UNVERIFIED]

    def by_arm(self, arms: int) -> tuple[int, ...]:
        positive, negative = ARMS.results(arms)
        return tuple(self._clusters_in(columns) for columns in positive | negative)

    def cases_and_controls(self) -> tuple[int, int]:
        """A cluster with any diseased unit is a case."""
        diseased = np.zeros_like(self.analysed)
        diseased[DISEASED] = True
        cases = self._clusters_in(diseased)
        return cases, self.number - cases

    def behind(self, table: Table, endpoint: str) -> Array:
        """[test]: how many clusters have a unit in the measure's denominator, or in the rarer of its two."""
        results = table.layout.results(table.tests)
        numbers = []
        for total in _denominators(endpoint, outside=table.prevalence is not None):
            cells = np.zeros((table.tests, *self.analysed.shape), dtype=bool)
            for group, result in total:
                cells[:, group] |= results[result]
            if endpoint in RATES:
                cells[:, UNVERIFIED] = results.any(axis=0)
            numbers.append([self._clusters_in(own) for own in cells])
        return np.asarray(np.min(numbers, axis=0))


def _denominators(endpoint: str, *, outside: bool) -> list[Total]:
    measure = measure_of(endpoint, outside=outside)
    counts = {count for total, _ in measure.powers for count in total}
    if measure.is_plain_proportion:
        return [tuple(counts)]
    return [tuple((g, r) for g, r in counts if g == group and r != OUTSIDE) for group in (DISEASED, NON_DISEASED)]


def clustering_of(counts: Counts, *, with_unverified: bool) -> Clustering | None:
    """None where no cluster has several units, so that the units are independent."""
    if counts.clusters is None:
        return None
    analysed = np.ones(np.shape(counts.rows), dtype=bool)
    analysed[UNVERIFIED] = with_unverified
    clustering = Clustering(counts.clusters, nouns_of(counts), analysed)
    return clustering if (clustering.sizes > 1).any() else None


def unit_of(clustering: Clustering | None) -> Noun:
    """What a table counts."""
    return clustering.nouns.unit if clustering else Noun("subject")


def design_effects(table: Table, procedure: Procedure) -> Array:
    """[comparison]: the factor by which the clusters divide each z². It is NaN where no unit bears on it."""
    if not procedure.method.restricted:
        independent = replace(table, products=None)
        ratio = table_contrasts(table, procedure).variance / table_contrasts(independent, procedure).variance
        return np.asarray(ratio[:, 0])
    effects = []
    for comparison in procedure.hypothesis.family:
        contrast, null = contrast_of(procedure, comparison)
        _, effect = clustered_chi_square(table, [contrast.constraint(null)], ANALYSIS)
        effects.append(effect.item())
    return np.array(effects)
