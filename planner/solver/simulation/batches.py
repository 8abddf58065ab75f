"""Totals by batch, whose spread gives a simulated figure its standard error."""

import math
from dataclasses import dataclass

import numpy as np

from planner.model.patterns import Array
from planner.solver.simulation.points import BATCHES


def by_batch(values: Array) -> Array:
    """[..., study] summed to [..., batch]."""
    whole = values.shape[-1] // BATCHES * BATCHES
    totals: Array = values[..., :whole].reshape(*values.shape[:-1], whole // BATCHES, BATCHES).sum(axis=-2, dtype=float)
    totals[..., : values.shape[-1] - whole] += values[..., whole:]
    return totals


@np.errstate(all="ignore")
def mean_and_error(totals: Array, counts: Array) -> tuple[Array, Array]:
    """From the totals and the numbers of studies, each [..., batch]."""
    studies, used = counts.sum(axis=-1), np.count_nonzero(counts, axis=-1)
    mean = totals.sum(axis=-1) / studies
    spread = ((totals - mean[..., None] * counts) ** 2).sum(axis=-1)
    return mean, np.sqrt(spread * used / np.maximum(used - 1, 1)) / studies


@dataclass(frozen=True)
class Rate:
    """A simulated proportion."""

    value: float
    se: float
    replicates: int

    @classmethod
    def of(cls, hits: Array, counts: Array) -> "Rate":
        value, error = map(float, mean_and_error(hits, counts))
        return cls(0.0, 0.0, 0) if math.isnan(value) else cls(value, error, int(counts.sum()))
