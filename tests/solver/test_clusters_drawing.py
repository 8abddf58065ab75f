"""The clusters that a simulation draws, against those of NumPy's beta, Dirichlet and negative binomial."""

import numpy as np
import pytest
from scipy import stats

from planner.design.schema import Simulation
from planner.solver.clusters.drawing import EnrollingClusters
from planner.solver.clusters.model import Clustering
from planner.solver.formula.allocation import set_up
from planner.solver.simulation.studies import Chunk
from tests import cluster_oracle as plain
from tests import oracle
from tests.helpers import CASE_CONTROL, TWO_PHASE, design

CLUSTERS = 20_000
MODEL = {"mean": 3, "sd": 2, "disease": 0.4, "results": 0.25}
RATES = TWO_PHASE["study__verification"]


def enrolling(model, studies, *, start=0, pooled=False, **changes):
    setup = set_up(design(clusters=model, **changes))
    chunk = Chunk(setup.sampling, Simulation(), start, studies)
    return EnrollingClusters(Clustering.of(setup.design.clusters), chunk, setup.cells, 0 if pooled else 10**9)


def by_study(table):
    return table.counts.reshape(-1, table.counts.shape[-1]).T


def products(y):
    return (y[:, :, None] * y[:, None]).reshape(len(y), -1)


def assert_same_means(found, expected):
    se = np.sqrt(found.var(axis=0) / len(found) + expected.var(axis=0) / len(expected))
    assert (np.abs(found.mean(axis=0) - expected.mean(axis=0)) <= 4.5 * se + 1e-9).all()


@pytest.mark.parametrize(
    ("mean", "sd", "extra"),
    [(3, None, stats.poisson(2)), (3, 2, stats.nbinom(2, 0.5)), (50, 60, stats.nbinom(49**2 / 3551, 49 / 3600))],
)
def test_the_units_beyond_the_first(mean, sd, extra):
    found = Clustering.of(design(clusters=MODEL | {"mean": mean, "sd": sd}).clusters).size_distribution
    assert found == pytest.approx(extra.cdf(np.arange(len(found)) - 1), abs=1e-9)


@pytest.mark.parametrize(
    ("mean", "sd"), [(1, 0), (2, 0), (2.5, 0.5), (2.5, 0.9), (3, 1), (1.01, 0.5), (3, 10), (1000, 3), (1000, 4900)]
)
def test_sizes_have_the_stated_mean_and_sd(mean, sd):
    chances = np.diff(Clustering(mean, sd, 0, 0).size_distribution, prepend=0)
    sizes = np.arange(len(chances))
    assert chances[0] == 0 and chances.min() >= 0
    assert chances @ sizes == pytest.approx(mean, rel=1e-6)
    assert chances @ (sizes - mean) ** 2 == pytest.approx(sd**2, rel=1e-4, abs=1e-9)


@pytest.mark.parametrize("verified", [{}, TWO_PHASE], ids=["all", "some"])
@pytest.mark.parametrize(("mean", "sd"), [(4, 3), (40, 0), (30, 20)], ids=["urn", "dirichlet", "both"])
@pytest.mark.parametrize(("disease", "results"), [(0.4, 0.25), (0, 0), (1, 1), (0, 1), (1, 0)])
def test_a_clusters_moments(verified, mean, sd, disease, results):
    model = {"mean": mean, "sd": sd, "disease": disease, "results": results}
    table = enrolling(model, CLUSTERS, **verified).up_to([1])
    rates = RATES if verified else None
    expected = plain.draw(np.random.default_rng(3), CLUSTERS, oracle.two_tests(), 0.3, **model, verification=rates)
    found, expected = by_study(table), expected.reshape(CLUSTERS, -1)
    assert_same_means(found, expected)
    assert_same_means(found == 0, expected == 0)
    assert_same_means(products(found), products(expected))
    assert np.array_equal(table.products.reshape(-1, CLUSTERS).T, products(found))


@pytest.mark.parametrize("verified", [{}, TWO_PHASE], ids=["all", "some"])
def test_many_clusters_drawn_together_have_the_spread_and_the_products_of_single_ones(verified):
    table = enrolling(MODEL, 4000, pooled=True, **verified).up_to([5000])
    rates = RATES if verified else None
    y = plain.draw(np.random.default_rng(3), 200_000, oracle.two_tests(), 0.3, **MODEL, verification=rates)
    y = y.reshape(len(y), -1)
    # No measure depends on the number of units, so the spread that matters is that of the shares.
    departures = y - y.sum(axis=1, keepdims=True) * y.sum(axis=0) / y.sum()
    shares = by_study(table) / by_study(table).sum(axis=1, keepdims=True)
    assert shares.std(axis=0) == pytest.approx(departures.std(axis=0) / 3 / 5000**0.5, rel=0.06)
    assert table.products.mean(axis=-1) / 5000 == pytest.approx(y.T @ y / len(y), rel=0.06, abs=0.002)


@pytest.mark.parametrize("model", [MODEL, MODEL | {"mean": 30, "sd": 20}])
def test_a_larger_study_has_a_smaller_ones_clusters(model):
    growing = enrolling(model, 50, **CASE_CONTROL)
    smaller, larger = growing.up_to([10, 20]), growing.up_to([11, 25])
    at_once = enrolling(model, 50, **CASE_CONTROL).up_to([11, 25])
    assert np.array_equal(larger.counts, at_once.counts) and np.array_equal(larger.products, at_once.products)
    assert (at_once.counts >= smaller.counts).all()


@pytest.mark.parametrize("pooled", [False, True])
def test_a_study_is_the_same_in_any_chunk(pooled):
    model = MODEL | {"mean": 30, "sd": 20}
    whole = enrolling(model, 40, pooled=pooled).up_to([200])
    part = enrolling(model, 10, start=30, pooled=pooled).up_to([200])
    assert np.array_equal(whole.counts[..., 30:], part.counts)
    assert whole.products[..., 30:] == pytest.approx(part.products, rel=1e-12)
