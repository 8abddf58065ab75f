"""Draws the tables of any design from its samples."""

from dataclasses import replace

import numpy as np

from planner.model.patterns import Array
from planner.sampling.base import Sampling
from planner.sampling.table import Table


def draw(sampling: Sampling, rng: np.random.Generator, cells: Array, n: int, replicates: int) -> Table:
    """Tables of `n` subjects from `cells`: [group, column], or [replicate, group, column]."""
    samples, rates = sampling.samples(cells.shape[-1]), sampling.verification(cells.shape[-1])
    if rates is not None:
        cells = np.concatenate([cells * rates, cells.sum(axis=-2, keepdims=True) * (1 - rates)], axis=-2)
        samples = [np.vstack([sample, sample[0]]) for sample in samples]
    counts = np.empty((*cells.shape[-2:], replicates))
    for sample, size in zip(samples, sampling.sizes(n), strict=True):
        counts[sample] = _multinomial(rng, int(size), cells[..., sample], replicates)
    table = sampling.table(counts)
    if table.survey is None or table.prevalence is None:
        return table
    return replace(table, prevalence=rng.binomial(table.survey, table.prevalence, replicates) / table.survey)


def _multinomial(rng: np.random.Generator, n: int, chances: Array, replicates: int) -> Array:
    """[cell, replicate] counts from `chances`: [cell], or [replicate, cell]."""
    chances = chances / chances.sum(axis=-1, keepdims=True)
    if chances.ndim > 1:
        return np.ascontiguousarray(rng.multinomial(n, chances).T, dtype=float)
    # The last cell drawn takes what is left, so it must be one that can occur. Making it the largest also
    # keeps the other cells' conditional chances small, where binomials are quickest to draw.
    order = np.argsort(chances, kind="stable")[np.count_nonzero(chances == 0) :]
    counts = np.zeros((len(chances), replicates))
    counts[order] = rng.multinomial(n, chances[order], size=replicates).T
    return counts
