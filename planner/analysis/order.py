"""The same counts, with the tests in another order."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planner.data.clusters import ClusterCounts
from planner.data.counts import Counts
from planner.model.patterns import Array


def old_columns(order: Sequence[int], *, in_arms: bool) -> Array:
    """For each column of the reordered table, its place in the old one. `order` says the same of each test."""
    tests = len(order)
    if in_arms:
        return np.arange(2 * tests).reshape(tests, 2)[list(order)].reshape(-1)
    # A pattern has an axis for each test.
    return np.arange(2**tests).reshape([2] * tests).transpose(order).reshape(-1)


def reordered(counts: Counts, order: Sequence[int]) -> Counts:
    old = old_columns(order, in_arms=counts.in_arms)
    new = np.argsort(old)
    subjects = counts.subjects
    return replace(
        counts,
        names=tuple(counts.names[j] for j in order),
        rows=tuple(tuple(row[j] for j in old) for row in counts.rows),
        clusters=_with_columns_moved(counts.clusters, new) if counts.clusters else None,
        subjects=replace(subjects, patterns=new[subjects.patterns]) if subjects else None,
    )


def in_order(counts: Counts, names: Sequence[str]) -> Counts:
    return reordered(counts, [counts.names.index(name) for name in names])


def _with_columns_moved(clusters: ClusterCounts, new_columns: Array) -> ClusterCounts:
    group, column = np.divmod(clusters.cell, len(new_columns))
    cell = group * len(new_columns) + new_columns[column]
    entries = np.lexsort((cell, clusters.cluster))
    return replace(clusters, cluster=clusters.cluster[entries], cell=cell[entries], units=clusters.units[entries])
