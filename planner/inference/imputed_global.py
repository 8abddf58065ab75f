"""The two pooled global tests that an analysis gives beside the combination of p values.

The notation is that of Roldán-Nofuentes, section 3.2, with k comparisons in place of his two.
"""

import numpy as np
from scipy.special import xlogy

from planner.inference import pooling
from planner.inference.contrasts import Contrasts, chi_square, quadratic_form
from planner.inference.procedure import Procedure
from planner.model.patterns import Array, positives
from planner.sampling.table import Table

# What is added to every count in turn, so that an empty cell can take a share.
_BARRIERS = 10.0 ** -np.arange(8)
_MOST_STEPS = 40
# The most that one step may take from a divisor, which must stay above zero.
_MOST_FALL = 0.7


def within_and_between(contrasts: Contrasts) -> tuple[Array, Array]:
    """For the completed copies of one table: the mean covariance, and (1 + 1/M) times that between the copies."""
    assert contrasts.covariance is not None
    m = contrasts.estimate.shape[-1]
    within = contrasts.covariance.mean(axis=-1)
    between = np.atleast_2d(np.cov(contrasts.estimate))
    return within, (1 + 1 / m) * between


def pooled_wald(contrasts: Contrasts, procedure: Procedure) -> pooling.FTest:
    """Li, Raghunathan & Rubin's test: Wald's statistic of the mean contrasts, with their mean covariance W.

    The relative increase in variance, r = (1 + 1/M) trace(B W^-1) / k, is taken on the contrasts.
    """
    k, m = contrasts.estimate.shape
    within, _ = within_and_between(contrasts)
    within = within[..., None]
    mean = contrasts.estimate.mean(axis=-1, keepdims=True)
    wald = chi_square(Contrasts(mean, np.einsum("iir->ir", within), within), procedure)
    # The trace of B W^-1 is the mean quadratic form of the copies' deviations.
    trace = quadratic_form(contrasts.estimate - mean, within).sum(keepdims=True) / (m - 1)
    r = (1 + 1 / m) * trace / k
    return pooling.moment_test(wald, r, k, m)


def pooled_likelihood_ratio(completed: Table) -> pooling.FTest:
    """Meng & Rubin's test that all tests have the same sensitivity and the same specificity: equation 17.

    That is the same hypothesis as equality in both measures of any pair. The copies' mean likelihood-ratio statistic
    is found at their own estimates and at the mean estimates, and r = (M + 1) / (k (M - 1)) times the difference.
    """
    counts = np.moveaxis(completed.counts, -1, 0)
    m = len(counts)
    k = 2 * (completed.tests - 1)
    n = counts[0].sum()
    unrestricted = counts / n
    restricted = _with_equal_rates(counts.reshape(2 * m, -1), completed.tests).reshape(counts.shape) / n

    def mean_statistic(alternative: Array, null: Array) -> Array:
        log_ratios = (xlogy(counts, alternative) - xlogy(counts, null)).sum(axis=(1, 2))
        return np.asarray(2 * log_ratios.mean(keepdims=True))

    at_own = mean_statistic(unrestricted, restricted)
    at_mean = mean_statistic(unrestricted.mean(axis=0), restricted.mean(axis=0))
    r = (m + 1) / (k * (m - 1)) * (at_own - at_mean)
    return pooling.moment_test(at_mean, r, k, m)


def _with_equal_rates(counts: Array, tests: int) -> Array:
    """[table, pattern]: the most likely expected counts in which every test is positive equally often.

    They are counts / (1 + multipliers . differences), with Lagrange's multipliers found by Newton's method.
    """
    results = positives(tests).astype(float)
    differences = (results[:-1] - results[-1]).T
    outer = (differences[:, :, None] * differences[:, None, :]).reshape(len(differences), -1)
    divisors = np.ones_like(counts)
    for barrier in _BARRIERS:
        padded = counts + barrier
        for _ in range(_MOST_STEPS):
            gradient = (padded / divisors) @ differences
            hessian = ((padded / divisors**2) @ outer).reshape(-1, tests - 1, tests - 1)
            change = np.linalg.solve(hessian, gradient[..., None])[..., 0] @ differences.T
            fall = (-change / divisors).max(axis=1, keepdims=True)
            divisors = divisors + change / np.maximum(1.0, fall / _MOST_FALL)
            if np.abs(change / divisors).max() < 1e-6:
                break
    return np.asarray(padded / divisors)
