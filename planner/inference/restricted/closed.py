"""The restricted score statistic where it needs no iteration. The tests hold each against the general fit."""

import numpy as np

from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array


def one_proportion(hits: Array, misses: Array, null: Array | float) -> Array:
    """z of the score test, whose interval is Wilson's."""
    n = hits + misses
    return np.asarray((hits - n * null) / np.sqrt(n * null * (1 - null)))


def paired_difference(cells: Array, null: Array | float) -> Array:
    """z of Tango's test, or with no margin McNemar's. `cells` counts hits by both, the first, the second, neither."""
    first, second, n = cells[1], cells[2], cells.sum(axis=0)
    linear = first + second - (2 * n - first + second) * null
    only_second = (linear + np.sqrt(np.maximum(linear**2 + 8 * n * second * null * (1 - null), 0))) / (4 * n)
    return np.asarray((first - second - n * null) / np.sqrt(n * (2 * only_second + null * (1 - null))))


def paired_ratio(cells: Array, null: Array | float) -> Array:
    """z of Nam and Blackwelder's test, from the same cells."""
    both, first, second, _ = cells
    a, b = both + first, both + second
    root = np.sqrt((a - null**2 * b) ** 2 + 4 * null**2 * first * second)
    only_first = (null**2 * (b + 2 * first) - a + root) / (2 * null * (null + 1))
    only_second = null * only_first - (null - 1) * (both + first + second)
    return np.asarray((a - null * b) / np.sqrt(null * (only_first + only_second)))


def equal_tests(counts: Array) -> Array:
    """X² for two tests having the same sensitivity and specificity: with full verification, two McNemar statistics.

    The fit gives the two discordant patterns the same size and the same disease rate.
    """
    discordant = counts[:, 1:3]
    verified, whole = discordant[:UNVERIFIED].sum(axis=0), discordant.sum(axis=0)
    size, diseased, others = whole.mean(axis=0), discordant[DISEASED].sum(axis=0), discordant[NON_DISEASED].sum(axis=0)
    rate = diseased / (diseased + others)
    within = (discordant[DISEASED] - verified * rate) ** 2 * whole / (verified * rate * (1 - rate))
    return np.asarray(np.nansum([(whole - size) ** 2 / size, within / size], axis=(0, 1)))
