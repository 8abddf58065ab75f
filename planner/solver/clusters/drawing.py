"""Draws clustered studies: each one's table, and the sum over its clusters of their counts' products."""

from dataclasses import replace

import numpy as np

from planner.model.patterns import DISEASED, NON_DISEASED, Array
from planner.sampling import binomial
from planner.sampling.table import Table
from planner.solver.clusters import model, units
from planner.solver.clusters.model import Clustering
from planner.solver.clusters.streams import child_keys, study_keys, two_uniforms
from planner.solver.clusters.units import Source
from planner.solver.simulation.studies import Chunk, Enrolling, Sizes

# A sample of fewer clusters is always drawn singly.
_FEWEST_POOLED = 150
# So many numbers are drawn together, which keeps them in the processor's cache.
_BLOCK = 250_000
# The place in a sample's stream of the clusters that are drawn as one, and in a study's of its survey.
_POOLED, _SURVEY = 2**40, 2**20


class EnrollingClusters(Enrolling):
    """A study of more clusters is the same study with clusters added, while they are drawn singly."""

    def __init__(self, clustering: Clustering, chunk: Chunk, cells: Array, most_singly: int) -> None:
        """With more clusters than `most_singly`, each sample is drawn as one, at a cost that does not grow."""
        super().__init__(chunk)
        self._most_singly = most_singly
        self._clustering, self._sampling = clustering, chunk.sampling
        self._cells = cells.reshape(*cells.shape[:2], -1)
        self._keys = study_keys(chunk.settings.seed, chunk.start, chunk.size)

    def _added(self, stage: int, before: Sizes, after: Sizes) -> Table:
        sampling, columns = self._sampling, self._cells.shape[1]
        rates = sampling.verification(columns)
        groups = 2 if rates is None else 3
        counts = np.zeros((groups * columns, len(self._keys)))
        products = np.zeros((len(counts), *counts.shape))
        for i, sample in enumerate(sampling.samples(columns)):
            if after[i] == before[i]:
                continue
            own = np.flatnonzero(sample.any(axis=0))
            places = (np.arange(groups)[:, None] * columns + own).ravel()
            cells = (self._cells * sample[..., None])[:, own]
            source = self._source(cells, None if rates is None else rates[own])
            keys, clusters = child_keys(self._keys, i), range(int(before[i]), int(after[i]))
            if sum(map(int, after)) > self._most_singly and len(clusters) >= _FEWEST_POOLED:
                own_counts, own_products = self._pooled(source, cells, child_keys(keys, _POOLED + stage), len(clusters))
            else:
                own_counts, own_products = self._singly(source, keys, clusters)
            counts[places] += own_counts
            products[np.ix_(places, places)] += own_products
        return self._surveyed(replace(sampling.table(counts.reshape(groups, columns, -1)), products=products))

    def _source(self, cells: Array, rates: Array | None) -> Source:
        shares, patterns = model.shares_and_patterns(cells)
        return Source(
            shares, patterns, self._clustering.disease, np.full(shares.shape, self._clustering.results), rates
        )

    def _study_of(self, studies: Array) -> Array:
        """Which chances each of these studies has."""
        return studies if self._cells.shape[-1] > 1 else np.zeros_like(studies)

    def _singly(self, source: Source, keys: Array, clusters: range) -> tuple[Array, Array]:
        counts, products = np.zeros((len(keys), source.cells)), np.zeros((len(keys), source.cells, source.cells))
        together = max(1, _BLOCK // (max(1, len(clusters)) * source.cells))
        for start in range(0, len(keys) if clusters else 0, together):
            studies = np.arange(start, min(start + together, len(keys)))
            own = child_keys(keys[studies, None], np.array(clusters)).ravel()
            sizes = np.searchsorted(self._clustering.size_distribution, two_uniforms(own, units.SIZE)[0])
            y = units.cluster_counts(source, own, sizes, np.repeat(self._study_of(studies), len(clusters)))
            y = y.reshape(len(studies), len(clusters), -1)
            counts[studies] = np.ones(len(clusters)) @ y
            products[studies] = y.swapaxes(1, 2) @ y
        return counts.T, np.moveaxis(products, 0, -1)

    def _pooled(self, source: Source, cells: Array, keys: Array, clusters: int) -> tuple[Array, Array]:
        """Very many clusters, as one large cluster whose weaker correlations give the counts the same covariance.

        Their design effect is then as good as known: the products are what such counts lead one to expect.
        """
        clustering, size = self._clustering, round(clusters * self._clustering.mean)
        # Of all pairs of units, the share that are in one cluster.
        together = clustering.companions / (size - 1)
        variance_of_rate = clustering.disease * source.shares[DISEASED] * source.shares[NON_DISEASED]
        squares = np.maximum(source.shares**2, 1e-300)
        results = together * clustering.results * (squares + variance_of_rate) / (squares + together * variance_of_rate)
        weaker = replace(source, disease=together * clustering.disease, results=results)
        x = units.by_dirichlet(weaker, keys, np.full(len(keys), size), self._study_of(np.arange(len(keys)))).T

        between = model.as_observed(model.between_clusters(clustering, cells), source.rates)
        chances = (source.shares[:, None] * source.patterns).reshape(-1, cells.shape[-1])
        expected = size * model.seen_chances(chances, source.rates)
        scale = np.sqrt(x / np.maximum(expected, 1e-300))
        own_units = np.eye(len(x))[..., None] * x
        other_units = clustering.companions * (size * between * scale[:, None] * scale + x[:, None] * x / size)
        return x, own_units + other_units

    def _surveyed(self, table: Table) -> Table:
        if table.survey is None or table.prevalence is None:
            return table
        uniforms, _ = two_uniforms(self._keys, _SURVEY)
        cases = binomial.quantile(uniforms, np.full(1, float(table.survey)), table.prevalence)
        return replace(table, prevalence=cases / table.survey)
