"""Obuchowski and Rockette's analysis for random readers and subjects, with Hillis's degrees of freedom.

Each of r readers has a value d: a measure of one test, or its difference between two. With cov the mean covariance,
over subjects, of two different readers' values:

    variance of mean(d) = var(d) / r + max(cov, 0)
    degrees of freedom  = (r - 1) (var(d) + r max(cov, 0))^2 / var(d)^2

For two tests, var(d) = 2 MS(TR) and cov = 2 (Cov2 - Cov3) in the papers' terms. For one, cov is Cov2.
"""

from collections.abc import Sequence

import numpy as np

from planner.inference.contrasts import Contrasts
from planner.model.patterns import Array
from planner.solver.scores.delong import Estimate

# Readers whose values differ by less than this differ only by rounding.
_NO_VARIANCE = 1e-24


def covariance_between_readers(by_reader: Estimate) -> Array:
    """[study]: the mean over pairs of readers. The square of a sum holds every pair, and each reader with itself."""
    r = len(by_reader.value)
    summed = Estimate(by_reader.value.sum(axis=0), by_reader.influence.sum(axis=0))
    return np.asarray((summed.variance - by_reader.variance.sum(axis=0)) / (r * (r - 1)))


@np.errstate(all="ignore")
def mean_of_readers(by_reader: Estimate) -> tuple[Array, Array, Array]:
    """From [reader, study]: the readers' mean, its variance, and the degrees of freedom of its t."""
    r = len(by_reader.value)
    var_d = by_reader.value.var(axis=0, ddof=1)
    var_d = np.where(var_d < _NO_VARIANCE, 0.0, var_d)
    cov = np.maximum(covariance_between_readers(by_reader), 0)
    variance = var_d / r + cov
    degrees = (r - 1) * (var_d + r * cov) ** 2 / var_d**2
    return by_reader.value.mean(axis=0), variance, degrees


def contrasts(by_endpoint: Sequence[Estimate]) -> Contrasts:
    """Each estimate is [test, reader, study]."""
    means, variances, degrees = zip(*(mean_of_readers(each.contrast()) for each in by_endpoint), strict=True)
    return Contrasts(np.array(means), np.array(variances), degrees=np.array(degrees))
