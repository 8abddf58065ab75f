"""The restricted score statistic where it needs no iteration. The tests hold each against the general fit."""

import numpy as np

from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array


def one_proportion(hits: Array, misses: Array, null: Array | float) -> Array:
    """z of the score test, whose interval is Wilson's."""
    n = hits + misses
    return np.asarray((hits - n * null) / np.sqrt(n * null * (1 - null)))


def wilson(hits: Array, misses: Array, critical: float) -> Array:
    """[lower and upper, table]: the null values at which `one_proportion` is at its critical value."""
    n, square = hits + misses, critical**2
    reach = critical * np.sqrt(hits * misses / n + square / 4)
    low, high = ((hits + square / 2 + side * reach) / (n + square) for side in (-1, 1))
    return np.array([np.where(hits == 0, 0 * low, low), np.where(misses == 0, 1 + 0 * high, high)])


def two_proportions(hits: Array, misses: Array, null: Array | float, *, ratio: bool) -> Array:
    """z of Farrington and Manning's test for two arms, [arm, table]; with no margin, the root of Pearson's X².

    Its interval is Mee's for the difference and Koopman's for the ratio.
    """
    (x, y), (m, n) = hits, hits + misses
    if ratio:
        linear = null * (m + y) + x + n
        second = 2 * (x + y) / (linear + np.sqrt(np.maximum(linear**2 - 4 * null * (m + n) * (x + y), 0)))
        first, weight = null * second, null
    else:
        second = _under_difference(x, y, m, n, null) if np.any(null) else (x + y) / (m + n)
        first, weight = second + null, 1.0
    variance = first * (1 - first) / m + weight**2 * second * (1 - second) / n
    return np.asarray((x / m - weight * y / n - (0 if ratio else null)) / np.sqrt(variance))


def _under_difference(x: Array, y: Array, m: Array, n: Array, null: Array | float) -> Array:
    """The second arm's likeliest proportion: the middle root of the cubic that setting the score to zero gives."""
    total = m + n
    b = ((m + 2 * n) * null - total - x - y) / total
    c = ((n * null - total - 2 * y) * null + x + y) / total
    d = y * null * (1 - null) / total
    radius = np.sqrt(np.maximum(b * b - 3 * c, 1e-300)) / 3
    angle = np.arccos(np.clip((b * c / 6 - b**3 / 27 - d / 2) / radius**3, -1, 1))
    # The largest root is found accurately even for rare events. Dividing it out leaves a quadratic for the others.
    largest = 2 * radius * np.cos(angle / 3) - b / 3
    product = -d / largest
    both = (c - product) / largest
    middle = (both + np.sqrt(np.maximum(both**2 - 4 * product, 0))) / 2
    return np.asarray(np.clip(middle, np.maximum(0, -null), np.minimum(1, 1 - null)))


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
