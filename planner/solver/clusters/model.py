"""How many units a cluster has, and how alike they are.

Each cluster has its own disease rate, from a beta with intraclass correlation `disease`; and within each disease group
its own chances of the patterns of results, from a Dirichlet with intraclass correlation `results`.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammaln, xlogy

from planner.design.clusters import least_sd, usual_sd
from planner.design.schema import Clusters
from planner.model.patterns import DISEASED, NON_DISEASED, Array


@dataclass(frozen=True)
class Clustering:
    mean: float
    sd: float
    disease: float
    results: float

    @classmethod
    def of(cls, stated: Clusters) -> "Clustering":
        sd = usual_sd(stated.mean) if stated.sd is None else max(stated.sd, least_sd(stated.mean))
        # It is left out where each cluster lies in one group: a case or a control, or all alike for an outcome.
        disease = 1.0 if stated.disease is None else stated.disease
        return cls(stated.mean, sd, disease, stated.results)

    @property
    def companions(self) -> float:
        """How many other units a unit's cluster has, on average: mean + sd^2 / mean - 1."""
        return self.mean + self.sd**2 / self.mean - 1

    @cached_property
    def size_distribution(self) -> Array:
        """[size]: the chance of so many units or fewer.

        The units beyond the first are negative binomial, or Poisson where their variance equals their mean. For a
        smaller variance, some clusters are Poisson and the rest have the two whole numbers nearest to the mean.
        """
        mean, variance = self.mean - 1, self.sd**2
        beyond_first = np.arange(math.ceil(mean + 10 * max(self.sd, mean**0.5) + 25 * variance / max(mean, 1e-3) + 10))
        if variance > mean * (1 + 1e-6):
            chances = _negative_binomial(beyond_first, mean, variance)
        else:
            least = least_sd(self.mean) ** 2
            share_poisson = (variance - least) / (mean - least) if mean > least else 0.0
            poisson = np.exp(xlogy(beyond_first, mean) - mean - gammaln(beyond_first + 1))
            nearest_two = np.maximum(1 - np.abs(beyond_first - mean), 0)
            chances = share_poisson * poisson + (1 - share_poisson) * nearest_two
        return np.concatenate([[0.0], np.cumsum(chances) / chances.sum()])


def _negative_binomial(k: Array, mean: float, variance: float) -> Array:
    r, p = mean**2 / (variance - mean), mean / variance
    return np.asarray(np.exp(gammaln(k + r) - gammaln(r) - gammaln(k + 1) + r * math.log(p) + k * math.log1p(-p)))


def shares_and_patterns(cells: Array) -> tuple[Array, Array]:
    """From one sample's cells, [group, column, study]: each group's share, and the chances of the columns within it."""
    in_group = cells.sum(axis=1)
    patterns = np.where(in_group[:, None] > 0, cells / np.maximum(in_group[:, None], 1e-300), 1 / cells.shape[1])
    return in_group / in_group.sum(axis=0), patterns


def between_clusters(clustering: Clustering, cells: Array) -> Array:
    """[cell, cell, study]: the covariance of the clusters' own chances of the cells, in one sample.

    For a gradient with mean m and variance v in each group, it gives

        c = disease p q (m1 - m0)^2 + results [ (p^2 + disease p q) v1 + (q^2 + disease p q) v0 ]
    """
    shares, patterns = shares_and_patterns(cells)
    columns, studies = cells.shape[1:]
    variance_of_rate = clustering.disease * shares[DISEASED] * shares[NON_DISEASED]
    apart = np.concatenate([patterns[DISEASED], -patterns[NON_DISEASED]])
    covariance = variance_of_rate * apart[:, None] * apart
    for group in (DISEASED, NON_DISEASED):
        own, chances = slice(group * columns, (group + 1) * columns), patterns[group]
        multinomial = np.eye(columns)[..., None] * chances - chances[:, None] * chances
        covariance[own, own] += clustering.results * (shares[group] ** 2 + variance_of_rate) * multinomial
    return np.asarray(covariance.reshape(2 * columns, 2 * columns, studies))


def _seen(rates: Array) -> Array:
    """[cell that is seen, complete cell], where each column's units are verified independently at its rate."""
    verified, unverified = np.diag(rates), np.diag(1 - rates)
    nothing = np.zeros_like(verified)
    return np.block([[verified, nothing], [nothing, verified], [unverified, unverified]])


def seen_chances(chances: Array, rates: Array | None) -> Array:
    """[cell, study], from those of the complete cells."""
    return chances if rates is None else np.asarray(_seen(rates) @ chances)


def as_observed(covariance: Array, rates: Array | None) -> Array:
    """[cell, cell, study], from that of the complete cells."""
    if rates is None:
        return covariance
    return np.asarray(np.einsum("ac,cds,bd->abs", _seen(rates), covariance, _seen(rates), optimize=True))
