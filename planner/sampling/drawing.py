"""Draws the tables of any design from its samples, by inversion at given uniforms.

A sample is split in two again and again, with one binomial count and one uniform for each split. So a study of one
more subject is the same study with one subject added, and nearby assumptions give nearby tables.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array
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
    """How many uniforms one table takes: one for each cell but the last of each sample, and one for any survey."""
    table = sampling.mean_table(np.ones(cells.shape[:2]))
    splits = table.counts.size - len(sampling.sizes(None))
    return splits if table.survey is None else splits + 1


def draw(sampling: Sampling, uniforms: Array, cells: Array, n: int, normals: Array | None = None) -> Table:
    """A table of `n` subjects for each column of `uniforms`. `cells` is [group, column], or that for each table."""
    return draw_samples(sampling, uniforms, cells, sampling.sizes(n), normals)


def draw_samples(
    sampling: Sampling, uniforms: Array, cells: Array, sizes: Sequence[float | Array], normals: Array | None = None
) -> Table:
    """As `draw`, with each sample's size given: one number, or one for each table."""
    columns, stack = cells.shape[1], uniforms.shape[1]
    cells = _with_unverified(cells.reshape(len(cells), columns, -1), sampling.verification(columns))
    table = sampling.table(np.empty((len(cells), columns, stack)))
    # Both are [cell, table], and `counts` is a view of the table's own.
    chances, counts = (part.reshape(-1, part.shape[-1]) for part in (cells, table.counts))
    used = 0
    for sample, size in zip(sampling.samples(columns), sizes, strict=True):
        # A column's unverified belong to the same sample as its verified.
        members = np.vstack([sample, sample[DISEASED]]) if table.partly_verified else sample
        order, levels = _splits(table.layout, columns, tuple(np.flatnonzero(members).tolist()))
        # Until a part is split, its first cell holds its whole count.
        counts[order[0]] = size
        for level in levels:
            parts = np.add.reduceat(chances[order], level.starts)
            whole = parts[level.halves] + parts[level.halves + 1]
            share = parts[level.halves] / np.where(whole > 0, whole, 1)
            first = order[level.starts[level.halves]]
            second = order[level.starts[level.halves + 1]]
            rows = slice(used, used + len(first))
            trials = counts[first]
            taken = binomial.quantile(uniforms[rows], trials, share, None if normals is None else normals[rows])
            counts[first] = taken
            counts[second] = trials - taken
            used = rows.stop
    if table.survey is None or table.prevalence is None:
        return table
    surveyed_cases = binomial.quantile(uniforms[used], np.full(1, float(table.survey)), table.prevalence)
    return replace(table, prevalence=surveyed_cases / table.survey)


def _with_unverified(cells: Array, rates: Array | None) -> Array:
    """[group, column, table]: the chances, with a third group where the columns are verified at these rates."""
    if rates is None:
        return cells
    verified = cells * rates[:, None]
    unverified = cells.sum(axis=0, keepdims=True) * (1 - rates[:, None])
    return np.concatenate([verified, unverified])


@lru_cache(maxsize=32)
def _splits(layout: Layout, columns: int, cells: tuple[int, ...]) -> tuple[Array, list[_Level]]:
    """The cells in order, and their splits: by agreement with the last test, verification, disease, then result.

    A comparison turns on which way the disagreements fall, and this order leaves that to a few uniforms. It makes
    low-discrepancy points worth twice as much as the table's own order does.
    """
    group, column = np.divmod(cells, columns)
    _, negatives = layout.results(layout.tests(columns))
    negative = negatives[:, column]
    disagrees_with_last = negative[:-1] ^ negative[-1]
    keys = np.vstack([disagrees_with_last, group == UNVERIFIED, group == NON_DISEASED, negative[-1]])
    # lexsort takes its last key first.
    order = np.lexsort(keys[::-1])
    # [key, neighbours]: whether two neighbouring cells differ in this key or an earlier one.
    parted = np.logical_or.accumulate(keys[:, order[1:]] != keys[:, order[:-1]])
    starts = [np.zeros(1, dtype=int), *(np.flatnonzero([True, *row]) for row in parted)]
    levels = []
    for before, after in pairwise(starts):
        second_halves = np.flatnonzero(~np.isin(after, before))
        if len(second_halves):
            levels.append(_Level(starts=after, halves=second_halves - 1))
    return np.array(cells)[order], levels


def merged(sampling: Sampling, cells: Array, endpoints: tuple[str, ...]) -> Array:
    """`cells`, with those that the endpoints cannot tell apart drawn as one.

    An assumption that cannot affect the answer then does not move it by Monte Carlo noise either.
    """
    labels = _labels(sampling, cells.shape, endpoints)
    _, kinds = np.unique(np.reshape(labels, (len(labels), -1)), axis=1, return_inverse=True)
    kinds = kinds.ravel()
    # The last cell of each kind takes the chance of them all.
    last = np.zeros(kinds.max() + 1, dtype=int)
    last[kinds] = np.arange(len(kinds))
    return np.bincount(last[kinds], cells.ravel(), cells.size).reshape(cells.shape)


def _labels(sampling: Sampling, shape: tuple[int, ...], endpoints: tuple[str, ...]) -> list[Array]:
    """[group, column] for each thing that tells cells apart: a sample, their verification, or a measure's total."""
    columns, layout = shape[1], sampling.layout
    tests = layout.tests(columns)
    labels = [sample.astype(float) for sample in sampling.samples(columns)]
    if (rates := sampling.verification(columns)) is not None:
        needed = patterns_used(endpoints, tests, layout)
        # The columns that are not needed are one kind, and the fully verified another. Each of the rest is its own.
        verification = np.select([~needed, rates >= 1], [-1, -2], default=np.arange(columns))
        labels.append(np.tile(verification, (2, 1)))
    results = layout.results(tests)
    for endpoint in endpoints:
        for total, _ in measure_of(endpoint).powers:
            inside = np.zeros((tests, *shape))
            for group, result in total:
                inside[:, group] += results[result]
            labels.extend(inside)
    return labels
