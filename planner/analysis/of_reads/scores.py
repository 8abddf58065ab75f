"""Each test's AUC and their difference, with DeLong's variance, or Obuchowski's (1997) form of it for clusters."""

import numpy as np

from planner.analysis.of_reads.measured import Measured
from planner.analysis.of_reads.tables import results_of, subjects_of
from planner.data.reads import Reads
from planner.inference.contrasts import CANCELLED, Contrasts
from planner.model.patterns import Array
from planner.solver.scores import delong
from planner.solver.scores.delong import Estimate


def measure_scores(reads: Reads, scale: str) -> Measured:
    aucs = _aucs(reads)
    contrast = aucs.contrast()
    if reads.clusters is None:
        own_variances, variance = aucs.variance, contrast.variance
        design_effect = np.nan
    else:
        own_variances, variance = _clustered_variances(aucs, reads, reads.clusters.of_subjects)
        design_effect = float(variance / contrast.variance)
    return Measured(
        own=Contrasts(aucs.value[:, None], own_variances[:, None]),
        contrast=delong.contrasts(np.atleast_1d(contrast.value), np.atleast_1d(variance), scale),
        design_effect=design_effect,
    )


def _aucs(reads: Reads) -> Estimate:
    """[test]. In arms, a subject has no influence on the other arm's AUC."""
    values = np.empty(len(reads.names))
    influence = np.zeros((len(reads.names), reads.n))
    for test in range(len(reads.names)):
        (scores,), diseased = results_of(reads, test)
        auc = delong.estimate_auc(scores, diseased)
        values[test] = auc.value
        influence[test, subjects_of(reads, test)] = auc.influence
    return Estimate(values, influence)


def _k(count: float) -> float:
    return count / (count - 1) if count > 1 else np.nan


def _clustered_variances(aucs: Estimate, reads: Reads, cluster: Array) -> tuple[Array, Array]:
    """Of each test's AUC, and of their contrast."""
    had = [subjects_of(reads, test) for test in range(len(reads.names))]
    totals = np.array([_totals(aucs.influence[test], reads.diseased, own, cluster) for test, own in enumerate(had)])
    own_variances = np.array([_variance(totals[test], reads.diseased, own, cluster) for test, own in enumerate(had)])
    if len(had) == 1:
        return own_variances, own_variances[0]
    first, second = totals
    if not reads.in_arms:
        return own_variances, np.asarray(_variance(first - second, reads.diseased, had[0], cluster))
    # Two arms are related only through clusters that are in both, as hospitals may be.
    covariance = _k(first.shape[-1]) * first.sum(axis=0) @ second.sum(axis=0)
    return own_variances, np.maximum(own_variances.sum() - 2 * covariance, 0)


def _totals(influence: Array, diseased: Array, counted: Array, cluster: Array) -> Array:
    """[group, cluster]: with M units in a group, each cluster's sum of (placement - AUC) / M over them."""
    groups = (counted & diseased, counted & ~diseased)
    # An influence holds the root of k(M), which gives way to the factor for the number of clusters.
    return np.array([np.bincount(cluster, influence * group) / np.sqrt(_k(group.sum())) for group in groups])


def _variance(totals: Array, diseased: Array, counted: Array, cluster: Array) -> float:
    """With x and y a cluster's totals over its diseased units and its others, and k(n) = n / (n - 1):

    k(clusters with a diseased unit) sum x^2 + k(clusters with another) sum y^2 + 2 k(all clusters) sum x y
    """

    def k_of(units: Array) -> float:
        return _k(int(np.count_nonzero(np.bincount(cluster, units))))

    x, y = totals
    within_groups = k_of(counted & diseased) * (x @ x) + k_of(counted & ~diseased) * (y @ y)
    variance = within_groups + 2 * k_of(counted) * (x @ y)
    return 0.0 if variance <= CANCELLED * within_groups else float(variance)
