"""Drawing by inversion at fixed low-discrepancy points."""

import numpy as np
import pytest
from scipy import stats
from scipy.stats import qmc

import planner
from planner.sampling import binomial
from planner.sampling.drawing import dimensions, draw
from planner.solver.formula.allocation import set_up
from planner.solver.simulation import points
from planner.solver.simulation.sampler import Sampler
from tests.helpers import BOTH, CASE_CONTROL, THREE, TWO_PHASE, design

DESIGNS = [{}, CASE_CONTROL | BOTH, TWO_PHASE | BOTH]


def test_the_quantile_is_scipys():
    rng, size = np.random.default_rng(0), 60_000
    n = np.floor(np.exp(rng.uniform(0, 14, size))) - 1
    p = rng.choice([0, 1, 0.5, *rng.uniform(size=50), *np.exp(rng.uniform(-12, 0, 50))], size)
    u = np.concatenate([rng.uniform(size=size // 2), stats.norm.cdf(rng.uniform(-6.2, 6.2, size // 2))])
    assert np.array_equal(binomial.quantile(u, n, p), stats.binom.ppf(u, n, p))
    assert np.array_equal(binomial.quantile(u, n, p, stats.norm.ppf(u)), stats.binom.ppf(u, n, p))


@pytest.mark.parametrize("columns", [1, 500])
def test_the_quantile_is_scipys_where_most_splits_have_one_subject_or_none(columns):
    rng = np.random.default_rng(0)
    n = rng.choice([0.0, 1, 2, 5, 40], (60, 500), p=[0.5, 0.3, 0.1, 0.05, 0.05])
    p = rng.choice([0, 1, *rng.uniform(size=8)], (60, columns))
    u = rng.uniform(size=n.shape)
    assert np.array_equal(binomial.quantile(u, n, p), stats.binom.ppf(u, n, p))


def test_the_directions_are_those_of_scipys_sobol_sequence():
    plain = qmc.Sobol(points.SOBOL_DIMENSIONS, scramble=False).random_base2(14)
    # SciPy counts in Gray code, so its point 2^(b + 1) - 1 is direction b alone.
    assert np.array_equal(points.directions()[:, :14].T / 2**32, plain[2 ** np.arange(1, 15) - 1])


def test_each_batch_is_stratified_and_chunks_join_up():
    whole = points.uniforms(3, 40, 0, 16 * 4096)
    for batch in (0, 15):
        assert (np.sort(np.floor(whole[:32, batch::16] * 4096)) == np.arange(4096)).all()
    assert np.array_equal(points.uniforms(3, 40, 20_000, 1001), whole[:, 20_000:21_001])
    kept, normals = points.with_normals(3, 7, 1600, 1001)
    assert np.array_equal(kept, whole[:7, 1600:2601]) and np.allclose(stats.norm.cdf(normals), kept)
    assert stats.kstest(whole[32:].ravel(), "uniform").pvalue > 0.001


@pytest.mark.parametrize("changes", [*DESIGNS, TWO_PHASE | {"tests": THREE}])
def test_tables_have_their_means_and_one_more_subject_is_one_more_count(changes):
    setup = set_up(design(**changes))
    uniforms = points.uniforms(1, dimensions(setup.sampling, setup.cells), 0, 16_384)
    smaller, larger = (draw(setup.sampling, uniforms, setup.cells, n).counts for n in (300, 301))
    assert smaller.mean(axis=-1) == pytest.approx(
        setup.sampling.expected(setup.population, 300).counts[..., 0], abs=0.02
    )
    assert (np.abs(larger - smaller).sum(axis=(0, 1)) == 1).all()


@pytest.mark.parametrize("changes", DESIGNS)
def test_the_standard_error_is_small_and_truthful(changes):
    stated = design(**changes, simulation=None)
    n = planner.closed_form(stated).n
    runs = [planner.simulate(stated, n, seed=seed) for seed in range(40)]
    reported = np.sqrt(np.mean([run.power_se**2 for run in runs]))
    assert reported < 0.0014
    # With 40 seeds, a standard deviation is itself uncertain by 11%.
    assert np.std([run.power for run in runs], ddof=1) == pytest.approx(reported, rel=0.35)


def test_power_rises_steadily_and_the_plan_agrees_with_simulate(whole):
    whole("curve")
    stated = design(simulation=None)
    plan = planner.plan(stated)
    n = plan.recommended.n
    powers = [planner.simulate(stated, size).power for size in range(n - 10, n + 11)]
    assert np.diff(powers).min() > -0.001
    assert powers[10] == plan.recommended.power >= 0.8
    assert all(planner.simulate(stated, point.n).power == point.value for point in plan.curve.simulation)


def test_no_plan_touches_numpys_samplers(monkeypatch, brief, rough):
    for name in ("Generator", "default_rng", "RandomState"):
        monkeypatch.setattr(np.random, name, None)
    imputed = design(**TWO_PHASE, hypothesis__missing="mi", hypothesis__imputations=2, uncertainty__evidence=200)
    assert planner.plan(imputed).recommended.power >= 0.8


@pytest.mark.parametrize("shape", [0.02, 0.5, 1, 7.5, 1e6])
def test_gamma_variates_have_their_distribution(shape):
    logs = Sampler(1).log_gamma(np.array(shape), (40_000,))
    assert stats.kstest(logs, stats.loggamma(shape).cdf).pvalue > 0.001
