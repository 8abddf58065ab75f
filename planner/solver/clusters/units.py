"""Draws the units of many clusters of one sample. A small cluster comes from a Pólya urn, a unit at a time.

A large one is given its own beta and Dirichlet chances, and then its counts, at a cost that does not grow with its
size. The two give the same distribution.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array
from planner.sampling import binomial
from planner.solver.clusters.streams import child_keys, two_uniforms
from planner.solver.simulation.sampler import log_gamma

LARGEST_BY_URN = 32
# A correlation of exactly 0 or 1 has no beta.
_NEARLY_NONE, _NEARLY_FULL = 1e-12, 1 - 1e-9
# Where in a cluster's stream each draw is. The urn's units follow, two places each.
SIZE, _RATE, _PATTERNS, _COUNTS, _FIRST_UNIT = range(5)


@dataclass(frozen=True)
class Source:
    """One sample's chances. Their last axis is the study, or of length 1 where all the studies share them."""

    # [group, study], and [group, column, study].
    shares: Array
    patterns: Array
    # The intraclass correlations: of the disease, and of the results, [group, study].
    disease: float
    results: Array
    # [column]: the chance of being verified, unless everyone is.
    rates: Array | None

    @property
    def cells(self) -> int:
        groups = UNVERIFIED if self.rates is None else UNVERIFIED + 1
        return groups * int(self.patterns.shape[1])


def cluster_counts(source: Source, keys: Array, sizes: Array, studies: Array) -> Array:
    """[cluster, cell]. `studies` says which of the source's chances each cluster has."""
    large = np.flatnonzero(sizes > LARGEST_BY_URN)
    if not len(large):
        return _by_urn(source, keys, sizes, studies)
    counts = _by_urn(source, keys, np.where(sizes > LARGEST_BY_URN, 0, sizes), studies)
    counts[large] = by_dirichlet(source, keys[large], sizes[large], studies[large])
    return counts


def _by_urn(source: Source, keys: Array, sizes: Array, studies: Array) -> Array:
    """With correlation r, a unit that follows j others copies one of them with chance r j / (1 - r + r j).

    Otherwise it is drawn afresh. That is done first for its disease, and then for its results within its group.
    """
    columns, count = source.patterns.shape[1], len(sizes)
    # The largest come first, so that those with a unit still to draw are always the first so many.
    order = np.argsort(-sizes.astype(np.int8), kind="stable")
    with_a_unit = count - np.cumsum(np.bincount(sizes))[:-1]
    keys, studies = keys[order], studies[order]
    prevalence = source.shares[DISEASED, studies]
    disease, results = min(source.disease, _NEARLY_FULL), min(source.results.item(0), _NEARLY_FULL)
    # Row r of the chances, one for each study and group, is laid out from r to r + 1.
    by_row = source.patterns.transpose(2, 0, 1).reshape(-1, columns)
    thresholds = (np.minimum(np.cumsum(by_row, axis=1), 1) + np.arange(len(by_row))[:, None])[:, :-1].ravel()
    diseased = np.zeros(count, dtype=np.intp)
    # [place in its group, group, cluster]: the column of each earlier unit.
    earlier = np.zeros(len(with_a_unit) * 2 * count, dtype=np.int16)
    cluster, drawn = np.arange(count), [np.zeros(0, dtype=np.intp)]
    for unit, active in enumerate(with_a_unit.tolist()):
        for_disease, for_results = two_uniforms(keys[:active], _FIRST_UNIT + 2 * unit)
        so_far = diseased[:active]
        has_disease = (
            for_disease * (1 - disease + disease * unit) < (1 - disease) * prevalence[:active] + disease * so_far
        )
        group = np.where(has_disease, DISEASED, NON_DISEASED)
        in_group = np.where(has_disease, so_far, unit - so_far)
        so_far += has_disease

        # Below 1 it is a fresh uniform. Above, it points at one of the earlier units of the group.
        pick = for_results * (1 + in_group * (results / (1 - results)))
        row = 2 * studies[:active] + group
        column = np.searchsorted(thresholds, row + np.minimum(pick, _NEARLY_FULL)) - row * (columns - 1)
        own = group * count + cluster[:active]
        copies = np.flatnonzero(pick >= 1)
        if len(copies):
            copied = np.minimum((pick[copies] - 1) * ((1 - results) / results), in_group[copies] - 1).astype(np.intp)
            column[copies] = earlier[copied * (2 * count) + own[copies]]
        earlier[in_group * (2 * count) + own] = column

        if source.rates is not None:
            for_verification, _ = two_uniforms(keys[:active], _FIRST_UNIT + 2 * unit + 1)
            group = np.where(for_verification < source.rates[column], group, UNVERIFIED)
        drawn.append(order[:active] * source.cells + group * columns + column)
    return np.bincount(np.concatenate(drawn), minlength=count * source.cells).reshape(count, -1).astype(float)


def by_dirichlet(source: Source, keys: Array, sizes: Array, studies: Array) -> Array:
    """[cluster, cell]. A correlation r is that of a beta or a Dirichlet of total weight 1 / r - 1."""
    shares, patterns = source.shares[:, studies], source.patterns[:, :, studies]
    of_groups = _log_gammas(shares * _weight(source.disease), child_keys(keys, _RATE))
    rate = expit(of_groups[DISEASED] - of_groups[NON_DISEASED])
    of_patterns = _log_gammas(patterns * _weight(source.results[:, None, studies]), child_keys(keys, _PATTERNS))
    own_patterns = np.exp(of_patterns - of_patterns.max(axis=1, keepdims=True))
    chances = own_patterns / own_patterns.sum(axis=1, keepdims=True) * np.array([rate, 1 - rate])[:, None]
    if source.rates is not None:
        rates = source.rates[:, None]
        chances = np.concatenate([chances * rates, chances.sum(axis=0, keepdims=True) * (1 - rates)])
    return _multinomial(sizes, chances.reshape(source.cells, -1), child_keys(keys, _COUNTS)).T


def _weight(correlation: Array | float) -> Array:
    return np.asarray(1 / np.clip(correlation, _NEARLY_NONE, _NEARLY_FULL) - 1)


def _log_gammas(shapes: Array, keys: Array) -> Array:
    """For shapes [..., cluster], each from a stream of its own."""
    by_cell = shapes.reshape(-1, len(keys))
    own = child_keys(keys, np.arange(len(by_cell))[:, None]).ravel()
    return log_gamma(by_cell.ravel(), lambda draw, chosen: two_uniforms(own[chosen], draw)[0]).reshape(shapes.shape)


def _multinomial(sizes: Array, chances: Array, keys: Array) -> Array:
    """[cell, cluster]: each cell's count is binomial among those that the earlier cells have left."""
    from_here_on = np.cumsum(chances[::-1], axis=0)[::-1]
    counts, left = np.empty(chances.shape), sizes.astype(float)
    for cell, chance in enumerate(chances[:-1]):
        uniforms, _ = two_uniforms(keys, cell)
        counts[cell] = binomial.quantile(uniforms, left, chance / np.maximum(from_here_on[cell], 1e-300))
        left = left - counts[cell]
    counts[-1] = left
    return counts
