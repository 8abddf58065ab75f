"""Obuchowski and Rockette's analysis from whole covariance matrices, and reader studies drawn one at a time.

Shares no code with `planner`. Reads are [test, reader, subject], and the diseased are apart from the healthy.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy import optimize, stats
from scipy.special import ndtr, ndtri

from tests import auc_oracle


def _flat(reads):
    return np.reshape(reads, (-1, reads.shape[-1])).astype(float)


def _jackknife(right):
    m = right.shape[1]
    left_out = (right.sum(axis=1, keepdims=True) - right) / (m - 1)
    centred = left_out - left_out.mean(axis=1, keepdims=True)
    return right.mean(axis=1), (m - 1) / m * centred @ centred.T


def _predictive(right, wrong, tests, share):
    """`right` and `wrong` are the calls of one sign, in the group where they are true and where they are false.

    `share` is the first group's share of the population, or None in a cohort.
    """
    m, n = right.shape[1], wrong.shape[1]
    weights = (1 / (m + n), 1 / (m + n)) if share is None else (share / m, (1 - share) / n)
    true, false = weights[0] * right.sum(axis=1), weights[1] * wrong.sum(axis=1)

    def pooled(each):
        return np.repeat(each.reshape(tests, -1).mean(axis=1), len(each) // tests)

    a, b = pooled(true), pooled(false)
    by_true, by_false = b / (a + b) ** 2, -a / (a + b) ** 2
    own = a / (a + b) + by_true * (true - a) + by_false * (false - b)
    first, second = (weights[0] * by_true)[:, None] * right, (weights[1] * by_false)[:, None] * wrong
    if share is None:
        return own, (m + n) * np.cov(np.hstack([first, second]))
    return own, m * np.cov(first) + n * np.cov(second)


def estimates(endpoint, diseased, healthy, prevalence=None):
    """Each reader's value, [test, reader], and the covariance matrix of them all, test by test.

    A `prevalence` says that the groups were sampled apart.
    """
    tests, x, y = len(diseased), _flat(diseased), _flat(healthy)
    if endpoint == "auc":
        values, covariance = auc_oracle.delong(x, y)
    elif endpoint == "sensitivity":
        values, covariance = _jackknife(x)
    elif endpoint == "specificity":
        values, covariance = _jackknife(1 - y)
    elif endpoint == "ppv":
        values, covariance = _predictive(x, y, tests, prevalence)
    else:
        values, covariance = _predictive(1 - y, 1 - x, tests, prevalence and 1 - prevalence)
    return values.reshape(tests, -1), covariance


def components(covariance, tests):
    """Var, Cov1, Cov2 and Cov3. One test has no Cov1 or Cov3."""
    test, reader = np.divmod(np.arange(len(covariance)), len(covariance) // tests)
    same_test, same_reader = test[:, None] == test, reader[:, None] == reader
    masks = same_test & same_reader, ~same_test & same_reader, same_test & ~same_reader, ~same_test & ~same_reader
    return [covariance[mask].mean() if mask.any() else 0.0 for mask in masks]


def analyse(values, covariance):
    """The readers' mean, or its difference between two tests; its standard error; and Hillis's degrees of freedom."""
    tests, r = values.shape
    _, _, cov2, cov3 = components(covariance, tests)
    if tests == 1:
        estimate, mean_square = values.mean(), values.var(ddof=1)
    else:
        differences = values[0] - values[1]
        estimate, mean_square = differences.mean(), differences.var(ddof=1) / 2
    denominator = mean_square + r * max(cov2 - cov3, 0)
    df = (r - 1) * denominator**2 / mean_square**2 if mean_square > 0 else np.inf
    return estimate, np.sqrt(tests * denominator / r), df


def hillis_power(effect, r, var_test_reader, var, cov1, cov2, cov3, alpha=0.05):
    """Two tests, two-sided."""
    gap = max(cov2 - cov3, 0)
    d, m = var_test_reader + var - cov1 + (r - 1) * gap, var_test_reader + var - cov1 - gap
    df = (r - 1) * d**2 / m**2
    return stats.ncf.sf(stats.f.isf(alpha, 1, df), 1, df, r * effect**2 / (2 * d))


@cache
def probit_normal(mean, sd):
    """The mean and SD of the normal whose Phi has this mean and SD."""
    if sd == 0:
        return ndtri(mean), 0.0
    h = ndtri(mean)
    rho = optimize.brentq(lambda rho: auc_oracle.both_below(h, h, rho) - mean**2 - sd**2, 1e-9, 0.99)
    return h / np.sqrt(1 - rho), np.sqrt(rho / (1 - rho))


def tetrachoric(first, second, correlation):
    """The latent correlation of two results that are positive this often, and have this correlation."""
    both = first * second + correlation * np.sqrt(first * (1 - first) * second * (1 - second))
    return optimize.brentq(lambda rho: auc_oracle.both_below(ndtri(first), ndtri(second), rho) - both, -0.99, 0.99)


@dataclass(frozen=True)
class Study:
    readers: int
    correlation: float
    spread: float = 0.0
    consistency: float = 0.8
    # For each test: an AUC, or else a sensitivity and a specificity. With no spread, each may be a value a reader.
    aucs: tuple = ()
    sd_ratios: tuple = (1.0, 1.0)
    sensitivities: tuple = ()
    specificities: tuple = ()
    # The correlation of one reader's two scores or results, in the diseased and in the healthy.
    dependence: tuple = (0.0, 0.0)

    @property
    def tests(self):
        return len(self.aucs or self.sensitivities)

    def truth(self, endpoint, p):
        """[test]"""
        se, sp = np.array(self.sensitivities), np.array(self.specificities)
        ppv = p * se / (p * se + (1 - p) * (1 - sp))
        npv = (1 - p) * sp / ((1 - p) * sp + p * (1 - se))
        return {"auc": self.aucs, "sensitivity": se, "specificity": sp, "ppv": ppv, "npv": npv}[endpoint]

    @cached_property
    def roots(self):
        """Of the correlation matrix of a subject's reads, in each group."""
        latent = self.dependence
        if self.tests == 2 and not self.aucs:
            accuracies = zip((self.sensitivities, self.specificities), self.dependence, strict=True)
            latent = [tetrachoric(*map(np.mean, pair), stated) for pair, stated in accuracies]
        between_readers = np.where(np.eye(self.readers), 1, self.correlation)
        return [np.linalg.cholesky(np.kron(np.where(np.eye(self.tests), 1, a), between_readers)) for a in latent]

    def abilities(self, rng, means):
        """[test, reader]"""
        if self.spread == 0:
            return np.array([np.broadcast_to(mean, self.readers) for mean in means])
        normals = rng.standard_normal((self.tests, self.readers))
        if self.tests == 2:
            normals[1] = self.consistency * normals[0] + np.sqrt(1 - self.consistency**2) * normals[1]
        centre, sd = np.array([probit_normal(mean, self.spread) for mean in means]).T
        return ndtr(centre[:, None] + sd[:, None] * normals)

    def draw(self, rng, m, n):
        x, y = (
            (root @ rng.standard_normal((len(root), size))).reshape(self.tests, self.readers, size)
            for root, size in zip(self.roots, (m, n), strict=True)
        )
        if self.aucs:
            ratios = np.array(self.sd_ratios[: self.tests])[:, None, None]
            return x + ndtri(self.abilities(rng, self.aucs))[..., None] * np.sqrt(1 + ratios**2), y * ratios
        sensitivity, specificity = self.abilities(rng, self.sensitivities), self.abilities(rng, self.specificities)
        return x < ndtri(sensitivity)[..., None], y > ndtri(specificity)[..., None]


def mcnemar_z(first_right, second_right):
    """One reader's two tests, with the subjects last."""
    only_first, only_second = (first_right & ~second_right).sum(-1), (~first_right & second_right).sum(-1)
    return (only_first - only_second) / np.sqrt(np.maximum(only_first + only_second, 1))
