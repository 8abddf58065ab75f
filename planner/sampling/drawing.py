"""Draws the tables of any design from its samples, by inversion at given uniforms.

A sample is split in two again and again, with one binomial count and one uniform for each split. So a study of one
more subject is the same study with one subject added, and nearby assumptions give nearby tables.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from planner.model.patterns import UNVERIFIED, Array
from planner.sampling import binomial
from planner.sampling.allocation import patterns_used
from planner.sampling.base import Sampling
from planner.sampling.measures import measure_of
from planner.sampling.table import Layout, Table


@dataclass(frozen=True)
class _Level:
    """Splits that can be made together. A part is a run of the ordered cells, known by its first."""

    # Where every part starts once these splits are made.
    starts: Array
    # For each split, the place in `starts` of its first half. The second half follows it.
    halves: Array


def dimensions(sampling: Sampling, cells: Array) -> int:
    """How many uniforms one table takes."""
    empty = sampling.mean_table(np.ones(cells.shape[:2]))
    return empty.counts.size - len(sampling.sizes(None)) + (empty.survey is not None)


def draw(sampling: Sampling, uniforms: Array, cells: Array, n: int, normals: Array | None = None) -> Table:
    """A table of `n` subjects for each column of `uniforms`. `cells` is [group, column], or that for each table."""
    cells, columns = cells.reshape(*cells.shape[:2], -1), cells.shape[1]
    if (rates := sampling.verification(columns)) is not None:
        cells = np.concatenate([cells * rates[:, None], cells.sum(axis=0, keepdims=True) * (1 - rates[:, None])])
    table = sampling.table(np.empty((len(cells), columns, uniforms.shape[1])))
    chances, counts = (part.reshape(-1, part.shape[-1]) for part in (cells, table.counts))
    used = slice(0, 0)
    for sample, size in zip(sampling.samples(columns), sampling.sizes(n), strict=True):
        own = np.vstack([sample, sample[0]])[: len(cells)]
        order, levels = _splits(table.layout, columns, tuple(np.flatnonzero(own).tolist()))
        counts[order[0]] = size
        for level in levels:
            parts = np.add.reduceat(chances[order], level.starts)
            whole = parts[level.halves] + parts[level.halves + 1]
            first, second = order[level.starts[level.halves]], order[level.starts[level.halves + 1]]
            trials, share = counts[first], parts[level.halves] / np.where(whole > 0, whole, 1)
            used = slice(used.stop, used.stop + len(first))
            taken = binomial.quantile(uniforms[used], trials, share, None if normals is None else normals[used])
            counts[first], counts[second] = taken, trials - taken
    if table.survey is None or table.prevalence is None:
        return table
    found = binomial.quantile(uniforms[used.stop], np.full(1, float(table.survey)), table.prevalence)
    return replace(table, prevalence=found / table.survey)


@lru_cache(maxsize=32)
def _splits(layout: Layout, columns: int, cells: tuple[int, ...]) -> tuple[Array, list[_Level]]:
    """The cells in order, and their splits: by agreement with the last test, verification, disease, then result.

    A comparison turns on which way the disagreements fall, and this order leaves that to a few uniforms. It makes
    low-discrepancy points worth twice as much as the table's own order does.
    """
    group, column = np.divmod(cells, columns)
    negative = layout.results(layout.tests(columns))[1][:, column]
    keys = np.vstack([negative[:-1] ^ negative[-1], group == UNVERIFIED, group == 1, negative[-1]])
    order = np.lexsort(keys[::-1])
    changed = np.logical_or.accumulate(keys[:, order[1:]] != keys[:, order[:-1]])
    starts = [np.zeros(1, dtype=int), *(np.flatnonzero([True, *row]) for row in changed)]
    levels = [_Level(after, np.flatnonzero(~np.isin(after, before)) - 1) for before, after in pairwise(starts)]
    return np.array(cells)[order], [level for level in levels if len(level.halves)]


def merged(sampling: Sampling, cells: Array, endpoints: tuple[str, ...]) -> Array:
    """`cells`, with those that the endpoints cannot tell apart drawn as one.

    An assumption that cannot affect the answer then does not move it by Monte Carlo noise either.
    """
    columns, layout = cells.shape[1], sampling.layout
    results, rates = layout.results(layout.tests(columns)), sampling.verification(columns)
    marks = [sample.astype(float) for sample in sampling.samples(columns)]
    if rates is not None:
        needed = patterns_used(endpoints, layout.tests(columns), layout)
        marks.append(np.tile(np.where(needed & (rates < 1), np.arange(columns), -1.0 - needed), (2, 1)))
    for endpoint in endpoints:
        for total, _ in measure_of(endpoint).powers:
            inside = np.zeros((len(results[0]), *cells.shape))
            for group, result in total:
                inside[:, group] += results[result]
            marks += list(inside)
    kinds = np.unique(np.reshape(marks, (len(marks), -1)), axis=1, return_inverse=True)[1].ravel()
    last = np.zeros(kinds.max() + 1, dtype=int)
    last[kinds] = np.arange(len(kinds))
    return np.bincount(last[kinds], cells.ravel(), cells.size).reshape(cells.shape)
