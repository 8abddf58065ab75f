"""A second derivation of the statistics that shares no code with `planner`.

It works from definitions: a measure is a function of the observed counts, its gradient is taken numerically, and
the counts are multinomial. It is plain on purpose.
"""

from functools import cache
from itertools import product

import numpy as np
from scipy import stats


def from_predictive(ppv, npv, p):
    """Sensitivity and specificity, through the share t who test positive: p = t PPV + (1 - t) (1 - NPV)."""
    t = (p - (1 - npv)) / (ppv - (1 - npv))
    return t * ppv / p, (1 - t) * npv / (1 - p)


def pair_cells(a, b, correlation):
    both = a * b + correlation * np.sqrt(a * (1 - a) * b * (1 - b))
    return np.array([both, a - both, b - both, 1 - a - b + both])


def two_tests(p=0.3, first=(0.84, 0.9), second=(0.72, 0.88), correlations=(0.4, 0.3)):
    """[group, pattern] given disease status, for tests stated as PPV and NPV."""
    (se1, sp1), (se2, sp2) = from_predictive(*first, p), from_predictive(*second, p)
    return np.array([pair_cells(se1, se2, correlations[0]), pair_cells(1 - sp1, 1 - sp2, correlations[1])])


def measures(counts, endpoint, prevalence=None):
    """Each test's value, in a table or a stack. A third row is the unverified; a prevalence makes it case-control."""
    cells = counts[..., :2, :]
    if counts.shape[-2] == 3:
        verified = cells.sum(axis=-2, keepdims=True)
        cells = cells / np.where(verified == 0, 1, verified) * counts.sum(axis=-2, keepdims=True)
    if prevalence is not None:
        cells = cells / cells.sum(axis=-1, keepdims=True) * [[prevalence], [1 - prevalence]]
    results, diseased, others = _results(counts.shape[-1]), cells[..., 0, :], cells[..., 1, :]
    tp, fp, fn, tn = diseased @ results, others @ results, diseased @ (1 - results), others @ (1 - results)
    with np.errstate(all="ignore"):
        return _DEFINITIONS[endpoint](tp, fp, fn, tn)


@cache
def _results(patterns):
    return np.array(list(product([1, 0], repeat=int(np.log2(patterns)))))


_DEFINITIONS = {
    "ppv": lambda tp, fp, fn, tn: tp / (tp + fp),
    "npv": lambda tp, fp, fn, tn: tn / (tn + fn),
    "sensitivity": lambda tp, fp, fn, tn: tp / (tp + fn),
    "specificity": lambda tp, fp, fn, tn: tn / (tn + fp),
    "lr_positive": lambda tp, fp, fn, tn: tp / (tp + fn) / (1 - tn / (tn + fp)),
    "lr_negative": lambda tp, fp, fn, tn: (1 - tp / (tp + fn)) / (tn / (tn + fp)),
    "detection_rate": lambda tp, fp, fn, tn: tp / (tp + fp + fn + tn),
    "recall_rate": lambda tp, fp, fn, tn: (tp + fp) / (tp + fp + fn + tn),
    "missed_rate": lambda tp, fp, fn, tn: fn / (tp + fp + fn + tn),
    "accuracy": lambda tp, fp, fn, tn: (tp + tn) / (tp + fp + fn + tn),
    "outcome_rate": lambda tp, fp, fn, tn: (tp + fp) / (tp + fp + fn + tn),
}


def contrasts(counts, endpoints, *, log=False, prevalence=None, survey=None):
    """Each test against the last, and their covariance, by complex-step derivatives."""
    counts = np.asarray(counts, dtype=float)

    def value(x, p):
        found = [np.log(measures(x, e, p)) if log else measures(x, e, p) for e in endpoints]
        return np.concatenate([v[..., :-1] - v[..., -1:] for v in found], axis=-1)

    steps = np.eye(counts.size).reshape(-1, *counts.shape) * 1e-20j
    gradient = value(counts + steps, prevalence).imag / 1e-20
    flat = counts.ravel()
    spread = np.diag(flat)
    for part in np.split(np.arange(flat.size), 1 if prevalence is None else 2):
        spread[np.ix_(part, part)] -= np.outer(flat[part], flat[part]) / flat[part].sum()
    covariance = gradient.T @ spread @ gradient
    if survey:
        slope = value(counts + 0j, prevalence + 1e-20j).imag / 1e-20
        covariance += np.outer(slope, slope) * prevalence * (1 - prevalence) / survey
    return value(counts, prevalence), covariance


def size(counts, endpoint="ppv", *, alpha=0.025, power=0.8, margin=0.0, **options):
    """Unrounded, for one comparison at one-sided `alpha`; `counts` are one subject's."""
    effect, variance = contrasts(counts, [endpoint], **options)
    return (stats.norm.isf(alpha) + stats.norm.ppf(power)) ** 2 * variance[0, 0] / (effect[0] - margin) ** 2


def cohort(cells, p=0.3, verification=None):
    joint = cells * [[p], [1 - p]]
    if verification is None:
        return joint
    return np.vstack([joint * verification, joint.sum(axis=0) * (1 - np.array(verification))])


def paired_difference(x, endpoint="ppv", statistic="wald"):
    """Estimates and variances for rows of eight cells: Martín Andrés & Femia Marzo, equations 1 and 14."""
    x = np.asarray(x, dtype=float)[..., :: 1 if endpoint == "ppv" else -1].T
    lacking = (x[[0, 1, 4, 5]].sum(axis=0) == 0) | (x[[0, 2, 4, 6]].sum(axis=0) == 0)
    x = x + 0.5 * (statistic == "adjusted")
    na, nb = x[0] + x[1] + x[4] + x[5], x[0] + x[2] + x[4] + x[6]
    with np.errstate(all="ignore"):
        a, b = (x[0] + x[1]) / na, (x[0] + x[2]) / nb
        difference = a - b
        if statistic == "pooled":
            a = b = (na * a + nb * b) / (na + nb)
        variance = a * (1 - a) / na + b * (1 - b) / nb - 2 * ((1 - a) * (1 - b) * x[0] + a * b * x[4]) / (na * nb)
    return difference, np.where(lacking | (variance < 1e-14), np.nan, variance)


def paired_z(x, endpoint="ppv", statistic="wald", margin=0.0):
    difference, variance = paired_difference(x, endpoint, statistic)
    return (difference - margin) / np.sqrt(variance)


def paired_power(joint, n, statistic="pooled"):
    """Of the two-sided test of the PPVs at 5%, with a standard error of about 0.0002.

    Each cell in turn takes a binomial share of the subjects left, drawn by inversion at SciPy's Sobol points.
    """
    order, chances = [5, 6, 1, 2, 4, 0], joint.ravel()
    points = stats.qmc.Sobol(len(order), seed=99).random_base2(18)
    tables, left, rest = np.zeros((len(points), 8)), np.full(len(points), n), chances.sum()
    for cell, uniforms in zip(order, points.T, strict=True):
        trials, share = np.arange(left.min(), left.max() + 1), chances[cell] / rest
        low, high = stats.binom.ppf([1e-9, 1 - 1e-9], trials[[0, -1]], share).astype(int)
        # One row for each number of trials, lifted by its index so that all rows can be searched at once.
        below = stats.binom.cdf(np.arange(low, high + 1), trials[:, None], share) + np.arange(len(trials))[:, None]
        row = left - trials[0]
        taken = low + np.searchsorted(below.ravel(), row + uniforms) - row * below.shape[1]
        tables[:, cell], left, rest = taken, left - taken, rest - chances[cell]
    # Those whom both tests call negative have no bearing on the PPVs.
    return np.mean(np.abs(paired_z(tables, "ppv", statistic)) > 1.959964)


@cache
def all_tables(n, cells):
    """Every way to put n subjects into so many cells."""
    if cells == 1:
        return np.array([[n]])
    parts = [all_tables(n - first, cells - 1) for first in range(n + 1)]
    return np.vstack([np.column_stack([np.full(len(part), first), part]) for first, part in enumerate(parts)])
