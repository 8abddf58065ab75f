"""Each cluster's own table of counts, held sparsely: eight tests have 768 cells, and a patient fills a few."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from planner.model.patterns import Array


@dataclass(frozen=True, eq=False)
class ClusterCounts:
    """Cells are in the order of `Counts.rows`, laid end to end. Clusters are numbered from 0, and none is empty."""

    column: str
    # False where the clusters were found, and not named by the user.
    declared: bool
    number: int
    cells: int
    # One entry for each cell that a cluster fills, sorted by cluster and then by cell.
    cluster: Array = field(repr=False)
    cell: Array = field(repr=False)
    units: Array = field(repr=False)
    # The cluster of each row of `Counts.subjects`. A row that counts no unit is given to the first.
    of_rows: Array = field(repr=False)

    @property
    def counts(self) -> Array:
        """[cluster, cell]. It is dense, so for a large file use `products`, `sizes` and `totals`."""
        table = np.zeros((self.number, self.cells))
        table[self.cluster, self.cell] = self.units
        return table

    @property
    def sizes(self) -> Array:
        return self.totals(np.ones(self.cells))

    def totals(self, by_cell: Array) -> Array:
        """`counts @ by_cell`: one sum for each cluster."""
        return np.bincount(self.cluster, self.units * by_cell[self.cell], self.number)

    @cached_property
    def products(self) -> Array:
        """[cell, cell]: the sum over clusters of y y', where y is a cluster's counts."""
        squares = np.bincount(self.cell, self.units**2, self.cells)
        upper = np.zeros(self.cells**2)
        # Each entry is paired with the next of its cluster, then with the next but one, until none is left.
        first = np.arange(len(self.cell))
        following = np.searchsorted(self.cluster, self.cluster, "right") - first - 1
        for step in range(1, int(following.max(initial=0)) + 1):
            first = first[following[first] >= step]
            second = first + step
            pairs = self.cell[first] * self.cells + self.cell[second]
            upper += np.bincount(pairs, self.units[first] * self.units[second], self.cells**2)
        triangle = upper.reshape(self.cells, self.cells)
        return triangle + triangle.T + np.diag(squares)


def cluster_counts(
    column: str, ids: Array, cells: Array, weights: Array, width: int, *, declared: bool
) -> ClusterCounts:
    """From each row's ID, as a code of 0 or more, its cell among `width`, and the units that it stands for."""
    filled = np.bincount(ids, weights) > 0
    of_rows = np.where(filled, np.cumsum(filled) - 1, 0)[ids]
    counted = weights > 0
    entries, places = np.unique(of_rows[counted] * width + cells[counted], return_inverse=True)
    cluster, cell = np.divmod(entries, width)
    units = np.bincount(places, weights[counted])
    return ClusterCounts(column, declared, int(filled.sum()), width, cluster, cell, units, of_rows)
