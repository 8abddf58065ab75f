"""The two pooled global tests that an analysis gives beside the combination of p values."""

import numpy as np
from scipy.special import xlogy

from planner.inference import pooling
from planner.inference.contrasts import Contrasts, chi_square, quadratic_form
from planner.inference.procedure import Procedure
from planner.model.patterns import Array, positives
from planner.sampling.table import Table


def within_and_between(contrasts: Contrasts) -> tuple[Array, Array]:
    """For the completed copies of one table: the mean covariance, and (1 + 1/M) times that between the copies."""
    assert contrasts.covariance is not None
    copies = contrasts.estimate.shape[-1]
    return contrasts.covariance.mean(axis=-1), (1 + 1 / copies) * np.atleast_2d(np.cov(contrasts.estimate))


def pooled_wald(contrasts: Contrasts, procedure: Procedure) -> pooling.FTest:
    """Li, Raghunathan & Rubin's test, with the increase in variance taken on the contrasts."""
    size, copies = contrasts.estimate.shape
    within = within_and_between(contrasts)[0][..., None]
    mean = contrasts.estimate.mean(axis=-1, keepdims=True)
    statistic = chi_square(Contrasts(mean, np.einsum("iir->ir", within), within), procedure)
    # The trace of B W^-1 is the mean quadratic form of the copies' deviations.
    trace = quadratic_form(contrasts.estimate - mean, within).sum(keepdims=True) / (copies - 1)
    return pooling.moment_test(statistic, (1 + 1 / copies) * trace / size, size, copies)


def pooled_likelihood_ratio(completed: Table) -> pooling.FTest:
    """Meng & Rubin's test that all tests have the same sensitivity and the same specificity.

    That is the same hypothesis as equality in both measures of any pair.
    """
    counts = np.moveaxis(completed.counts, -1, 0)
    copies, df = len(counts), 2 * (completed.tests - 1)
    free = counts / counts[0].sum()
    equal = _with_equal_rates(counts.reshape(2 * copies, -1), completed.tests).reshape(counts.shape) / counts[0].sum()

    def statistic(alternative: Array, null: Array) -> Array:
        return np.asarray(2 * (xlogy(counts, alternative) - xlogy(counts, null)).sum(axis=(1, 2)).mean(keepdims=True))

    at_own, at_mean = statistic(free, equal), statistic(free.mean(axis=0), equal.mean(axis=0))
    return pooling.moment_test(at_mean, (copies + 1) / (df * (copies - 1)) * (at_own - at_mean), df, copies)


def _with_equal_rates(counts: Array, tests: int) -> Array:
    """[table, pattern]: the most likely expected counts in which every test is positive equally often.

    They are counts / (1 + multipliers . differences), with Lagrange's multipliers found by Newton's method. An empty
    cell may have to take a share, so each starts with a small count that is then shrunk away.
    """
    results = positives(tests).astype(float)
    differences = (results[:-1] - results[-1]).T
    outer = (differences[:, :, None] * differences[:, None, :]).reshape(len(differences), -1)
    divisors = np.ones_like(counts)
    for extra in 10.0 ** -np.arange(8):
        padded = counts + extra
        for _ in range(40):
            gradient = (padded / divisors) @ differences
            hessian = ((padded / divisors**2) @ outer).reshape(-1, tests - 1, tests - 1)
            change = np.linalg.solve(hessian, gradient[..., None])[..., 0] @ differences.T
            shrink = (-change / divisors).max(axis=1, keepdims=True)
            divisors = divisors + change / np.maximum(1.0, shrink / 0.7)
            if np.abs(change / divisors).max() < 1e-6:
                break
    return np.asarray(padded / divisors)
