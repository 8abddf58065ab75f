"""The restricted score statistic where it needs no iteration. The tests hold each against the general fit.

A name that begins with p is a probability's maximum-likelihood estimate under the null hypothesis.
"""

import numpy as np

from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array

# The patterns +− and −+ of two tests.
_DISCORDANT = slice(1, 3)


def one_proportion(hits: Array, misses: Array, null: Array | float) -> Array:
    """The score test of one proportion: z = (x - n p0) / sqrt(n p0 (1 - p0))."""
    n = hits + misses
    return np.asarray((hits - n * null) / np.sqrt(n * null * (1 - null)))


def wilson(hits: Array, misses: Array, z: float) -> Array:
    """[lower and upper, table]: Wilson's interval, the null values at which `one_proportion` is ±z.

    (x + z²/2 ± z sqrt(x (n - x) / n + z²/4)) / (n + z²)
    """
    n = hits + misses
    centre = hits + z**2 / 2
    half_width = z * np.sqrt(hits * misses / n + z**2 / 4)
    lower = (centre - half_width) / (n + z**2)
    upper = (centre + half_width) / (n + z**2)
    # Rounding must not move an end off 0 or 1.
    lower = np.where((hits == 0) & (n > 0), 0.0, lower)
    upper = np.where((misses == 0) & (n > 0), 1.0, upper)
    return np.array([lower, upper])


def unpaired_difference(hits: Array, misses: Array, delta: Array | float) -> Array:
    """Farrington and Manning's test of p1 - p2 = delta in two arms, [arm, table]. Its interval is Mee's.

    z = (x1/n1 - x2/n2 - delta) / sqrt(p1 (1 - p1) / n1 + p2 (1 - p2) / n2)

    With no margin it is the root of Pearson's X².
    """
    x1, x2 = hits
    n1, n2 = hits + misses
    p2 = _restricted_p2(x1, x2, n1, n2, delta) if np.any(delta) else (x1 + x2) / (n1 + n2)
    p1 = p2 + delta
    variance = p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2
    return np.asarray((x1 / n1 - x2 / n2 - delta) / np.sqrt(variance))


def _restricted_p2(x1: Array, x2: Array, n1: Array, n2: Array, delta: Array | float) -> Array:
    """The middle root of Miettinen and Nurminen's likelihood equation, p³ + b p² + c p + d = 0."""
    n = n1 + n2
    b = ((n1 + 2 * n2) * delta - n - x1 - x2) / n
    c = ((n2 * delta - n - 2 * x2) * delta + x1 + x2) / n
    d = x2 * delta * (1 - delta) / n
    # Viète's trigonometric solution finds the largest root accurately, even for rare events.
    radius = np.sqrt(np.maximum(b * b - 3 * c, 1e-300)) / 3
    angle = np.arccos(np.clip((b * c / 6 - b**3 / 27 - d / 2) / radius**3, -1, 1))
    largest = 2 * radius * np.cos(angle / 3) - b / 3
    # Dividing it out leaves a quadratic for the other two.
    product_of_roots = -d / largest
    sum_of_roots = (c - product_of_roots) / largest
    middle = (sum_of_roots + np.sqrt(np.maximum(sum_of_roots**2 - 4 * product_of_roots, 0))) / 2
    return np.asarray(np.clip(middle, np.maximum(0, -delta), np.minimum(1, 1 - delta)))


def unpaired_ratio(hits: Array, misses: Array, ratio: Array | float) -> Array:
    """Farrington and Manning's test of p1 / p2 = R in two arms, [arm, table]. Its interval is Koopman's.

    z = (x1/n1 - R x2/n2) / sqrt(p1 (1 - p1) / n1 + R² p2 (1 - p2) / n2)

    p2 is the smaller root of R (n1 + n2) p² - b p + c = 0, in the form that loses no digits when events are rare.
    """
    x1, x2 = hits
    n1, n2 = hits + misses
    b = ratio * (n1 + x2) + x1 + n2
    c = x1 + x2
    p2 = 2 * c / (b + np.sqrt(np.maximum(b**2 - 4 * ratio * (n1 + n2) * c, 0)))
    p1 = ratio * p2
    variance = p1 * (1 - p1) / n1 + ratio**2 * p2 * (1 - p2) / n2
    return np.asarray((x1 / n1 - ratio * x2 / n2) / np.sqrt(variance))


def paired_difference(cells: Array, delta: Array | float) -> Array:
    """Tango's test of p10 - p01 = delta. `cells` counts hits by both tests, the first, the second, and neither.

    z = (x10 - x01 - n delta) / sqrt(n (2 p01 + delta (1 - delta)))

    p01 is the larger root of 2n p² - b p - x01 delta (1 - delta) = 0. With no margin the test is McNemar's,
    z = (x10 - x01) / sqrt(x10 + x01).
    """
    _, x10, x01, _ = cells
    n = cells.sum(axis=0)
    b = x10 + x01 - (2 * n - x10 + x01) * delta
    p01 = (b + np.sqrt(np.maximum(b**2 + 8 * n * x01 * delta * (1 - delta), 0))) / (4 * n)
    variance = n * (2 * p01 + delta * (1 - delta))
    return np.asarray((x10 - x01 - n * delta) / np.sqrt(variance))


def paired_ratio(cells: Array, ratio: Array | float) -> Array:
    """Nam and Blackwelder's test of (p11 + p10) / (p11 + p01) = R, from the same cells.

    z = (x1 - R x2) / sqrt(R n (p10 + p01)), where x1 and x2 are each test's hits.
    """
    x11, x10, x01, _ = cells
    x1 = x11 + x10
    x2 = x11 + x01
    root = np.sqrt((x1 - ratio**2 * x2) ** 2 + 4 * ratio**2 * x10 * x01)
    n_p10 = (ratio**2 * (x2 + 2 * x10) - x1 + root) / (2 * ratio * (ratio + 1))
    n_p01 = ratio * n_p10 - (ratio - 1) * (x11 + x10 + x01)
    return np.asarray((x1 - ratio * x2) / np.sqrt(ratio * (n_p10 + n_p01)))


def equal_tests(counts: Array) -> Array:
    """X² for two tests having the same sensitivity and specificity: with full verification, two McNemar statistics.

    The fit gives the two discordant patterns the same size and the same disease rate, and X² has a term for each.
    """
    discordant = counts[:, _DISCORDANT]
    subjects = discordant.sum(axis=0)
    verified = discordant[:UNVERIFIED].sum(axis=0)
    diseased = discordant[DISEASED].sum(axis=0)
    non_diseased = discordant[NON_DISEASED].sum(axis=0)

    size = subjects.mean(axis=0)
    rate = diseased / (diseased + non_diseased)
    of_sizes = (subjects - size) ** 2 / size
    of_rates = (discordant[DISEASED] - verified * rate) ** 2 * subjects / (verified * rate * (1 - rate)) / size
    return np.asarray(np.nansum([of_sizes, of_rates], axis=(0, 1)))
