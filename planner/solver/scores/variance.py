"""The large-sample covariance of Mann and Whitney's estimates, where the scores are binormal.

A case's placement is the chance that it outscores a control. So the covariance of two tests' placements is that of two
such events which share the case, and each have a control of their own. With z = z(AUC), and SDs whose squares sum to 1:

    cov among the diseased = Phi2(z1, z2; correlation x SD1 x SD2 of the diseased) - AUC1 AUC2
    cov of two estimates   = cov among the diseased / cases + cov among the others / controls

A variance is the same with both tests alike, and a correlation of 1.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from planner.model.binormal import Binormal
from planner.model.patterns import Array
from planner.model.population import Population
from planner.solver.formula.normal import covariance_of_events


def scores_in(population: Population) -> list[Binormal]:
    return [test for test in population.tests if isinstance(test, Binormal)]


def correlation_matrix(tests: int, correlation: float) -> Array:
    return np.where(np.eye(tests, dtype=bool), 1.0, correlation)


def placement_covariance(tests: Sequence[Binormal], group: int, correlation: float) -> Array:
    """[test, test], for one subject of the group."""
    z = ndtri([test.auc for test in tests])
    sds = np.array([test.sds[group] for test in tests])
    return covariance_of_events(z[:, None], z, correlation_matrix(len(tests), correlation) * np.outer(sds, sds))


def auc_covariance(
    tests: Sequence[Binormal], correlations: Sequence[float], shares: Sequence[tuple[float, float]]
) -> Array:
    """[test, test], for a study of one subject. `shares` are each test's cases and controls in it."""
    covariance = np.zeros((len(tests), len(tests)))
    for group, correlation in enumerate(correlations):
        roots = np.sqrt([share[group] for share in shares])
        covariance += placement_covariance(tests, group, correlation) / np.outer(roots, roots)
    return covariance
