"""The clustered test, its intervals and the sandwich errors, against their definitions."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from planner.inference.decision import table_contrasts
from planner.inference.hypothesis import Hypothesis
from planner.inference.restricted.fit import ANALYSIS
from planner.inference.restricted.intervals import interval
from planner.inference.restricted.score import Contrast, global_chi_square, plain_values, score
from planner.sampling.estimates import estimate
from planner.sampling.table import ARMS, Table
from planner.solver.kinds.stated import stated_setup
from tests import cluster_oracle as plain
from tests import oracle
from tests.helpers import design

MODEL = {"mean": 3, "sd": 2, "disease": 0.3, "results": 0.3}
SINGLE = {"mean": 1, "sd": 0, "disease": 0, "results": 0}
ONE = np.array([[0.8, 0.2], [0.25, 0.75]])
OTHER = np.array([[0.7, 0.3], [0.3, 0.7]])
TWO = np.array([[0.55, 0.2, 0.1, 0.15], [0.12, 0.1, 0.2, 0.58]])
THREE = np.array([[8, 3, 2, 2, 2, 1, 1, 1], [1, 1, 1, 2, 2, 2, 3, 8]]) / 20
PREVALENCE, SURVEYED, SURVEY = 0.1, 20, 200
SAMPLINGS = ["cohort", "case-control", "surveyed", "verified", "arms", "verified arms"]
ENDPOINTS = ["ppv", "npv", "sensitivity", "specificity", "lr_positive", "lr_negative"]


class Study:
    """The same clusters as the planner's table, and as the oracle's array with a survey's people in a third row."""

    def __init__(self, sampling, cells=TWO, model=MODEL):
        rng, columns = np.random.default_rng(5), cells.shape[1]
        self.sampling, self.samples, options = sampling, 0, {}
        if "arms" in sampling:
            rates = [0.8, 0.5] if "verified" in sampling else None
            first, second = (plain.draw(rng, 150, own, 0.4, **model, verification=rates) for own in (ONE, OTHER))
            self.clusters = np.block([[[first, 0 * first]], [[0 * second, second]]])
            self.samples, options = [0, 0, 1, 1], {"layout": ARMS}
        elif sampling in ("case-control", "surveyed"):
            self.clusters = np.concatenate([plain.draw(rng, 120, cells, p, **model) for p in (1, 0)])
            self.samples, options = [[0], [1]], {"prevalence": PREVALENCE}
        else:
            rates = np.linspace(0.85, 0.5, columns) if sampling == "verified" else None
            self.clusters = plain.draw(rng, 250, cells, 0.4, **model, verification=rates)
        y = self.clusters.reshape(len(self.clusters), -1).astype(float)
        self.table = Table(self.clusters.sum(axis=0)[..., None] * 1.0, products=(y.T @ y)[..., None], **options)
        if sampling == "surveyed":
            self._add_survey(columns)

    def _add_survey(self, columns):
        """Each of its two groups is spread evenly over half a row, so that no cell is empty."""
        people = np.zeros((SURVEY, 3, columns))
        people[:SURVEYED, 2, : columns // 2] = people[SURVEYED:, 2, columns // 2 :] = 2 / columns
        self.clusters = np.concatenate([np.pad(self.clusters, [(0, 0), (0, 1), (0, 0)]), people])
        self.samples, self.table = [[0], [1], [2]], replace(self.table, survey=SURVEY)

    def values(self, x, endpoint):
        if "arms" in self.sampling:
            return np.concatenate([oracle.measures(arm, endpoint) for arm in np.hsplit(x, 2)])
        if self.sampling == "surveyed":
            return oracle.measures(x[:2], endpoint, np.split(x[2], 2)[0].sum() / x[2].sum())
        return oracle.measures(x, endpoint, self.table.prevalence)

    def contrast(self, endpoint, *, log=False):
        def of(x):
            values = np.log(self.values(x, endpoint)) if log else self.values(x, endpoint)
            return values[:-1] - values[-1]

        return of

    def chi_square(self, constraint):
        return plain.chi_square(self.clusters, constraint, self.samples)


def z_of(table, contrast, null):
    gap = contrast.of(plain_values(table, [contrast.endpoint])[contrast.endpoint]) - null
    return score(table, contrast, gap, null, ANALYSIS).item()


def joint_procedure(endpoints, tests):
    return replace(stated_setup(design()).procedure, hypothesis=Hypothesis(endpoints, tests))


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize(
    ("endpoint", "log", "null"),
    [
        ("ppv", False, 0.0),
        ("npv", False, -0.02),
        ("sensitivity", False, -0.05),
        ("specificity", True, -0.1),
        ("ppv", True, -0.1),
        ("lr_positive", True, 0.0),
        ("lr_negative", True, 0.1),
    ],
)
def test_two_tests(sampling, endpoint, log, null):
    study = Study(sampling)
    expected = study.chi_square(lambda x: study.contrast(endpoint, log=log)(x) - null)
    assert z_of(study.table, Contrast(endpoint, 0, 1, log), null) ** 2 == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("sampling", ["cohort", "verified", "arms", "verified arms"])
@pytest.mark.parametrize("endpoint", ["detection_rate", "recall_rate", "missed_rate"])
def test_rates(sampling, endpoint):
    study = Study(sampling)
    expected = study.chi_square(lambda x: study.contrast(endpoint)(x) + 0.02)
    assert z_of(study.table, Contrast(endpoint, 0, 1), -0.02) ** 2 == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("sampling", SAMPLINGS[:4])
@pytest.mark.parametrize("cells", [ONE, TWO], ids=["alone", "one of two"])
@pytest.mark.parametrize("endpoint", ["ppv", "npv", "sensitivity", "lr_positive"])
def test_one_test_against_a_target(sampling, cells, endpoint):
    study = Study(sampling, cells)
    target = 0.93 * study.values(study.clusters.sum(axis=0), endpoint)[0]
    expected = study.chi_square(lambda x: study.values(x, endpoint)[:1] - target)
    assert z_of(study.table, Contrast(endpoint, 0), target) == pytest.approx(expected**0.5, rel=1e-3)


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("endpoints", [("sensitivity", "specificity"), ("ppv", "npv")])
def test_the_global_test_of_two_endpoints(sampling, endpoints):
    study = Study(sampling)
    # On the same units, equal predictive values are equal sensitivities and specificities.
    equal = endpoints if "arms" in sampling else ("sensitivity", "specificity")
    expected = study.chi_square(lambda x: np.concatenate([study.contrast(e)(x) for e in equal]))
    assert global_chi_square(study.table, joint_procedure(endpoints, 2), ANALYSIS) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("sampling", SAMPLINGS[:4])
def test_the_global_test_of_three_tests(sampling):
    study = Study(sampling, THREE)
    expected = study.chi_square(study.contrast("ppv"))
    assert global_chi_square(study.table, joint_procedure(("ppv",), 3), ANALYSIS) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_paired_sensitivities_in_few_clusters_with_empty_cells(seed):
    clusters = plain.draw(np.random.default_rng(seed), 10, TWO, 0.5, **MODEL)
    y = clusters.reshape(10, -1).astype(float)
    table = Table(clusters.sum(axis=0)[..., None] * 1.0, products=(y.T @ y)[..., None])
    expected = np.nan_to_num(plain.paired_z(clusters))
    assert z_of(table, Contrast("sensitivity", 0, 1), 0.0) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("endpoint", ENDPOINTS)
def test_one_unit_a_cluster_is_the_test_of_independent_subjects(sampling, endpoint):
    table = Study(sampling, model=SINGLE).table
    independent, contrast = replace(table, products=None), Contrast(endpoint, 0, 1, logarithmic=True)
    assert z_of(table, contrast, -0.05) == pytest.approx(z_of(independent, contrast, -0.05), rel=1e-5)
    found, expected = (estimate(t, (endpoint,)).covariance(endpoint, endpoint) for t in (table, independent))
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-15)


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("contrast", [Contrast("ppv", 0, 1), Contrast("npv", 0, 1, True), Contrast("sensitivity", 0)])
def test_an_interval_ends_where_the_test_just_rejects(sampling, contrast):
    study = Study(sampling)

    def measure(x):
        if contrast.b is None:
            return study.values(x, contrast.endpoint)[:1]
        return study.contrast(contrast.endpoint, log=contrast.logarithmic)(x)

    low, high = interval(study.table, contrast, 0.05, ANALYSIS)[:, 0]
    assert low < measure(study.clusters.sum(axis=0)) < high
    for end in (low, high):
        assert study.chi_square(lambda x, at=end: measure(x) - at) == pytest.approx(stats.chi2.isf(0.05, 1), abs=0.01)


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("endpoint", ENDPOINTS)
def test_the_sandwich_covariance(sampling, endpoint):
    study = Study(sampling)
    expected = plain.sandwich(study.clusters, lambda x: study.values(x, endpoint), study.samples)
    found = estimate(study.table, (endpoint,)).covariance(endpoint, endpoint)
    assert found[..., 0] == pytest.approx(expected, rel=1e-8, abs=1e-14)


def test_walds_variance_is_the_sandwich():
    study, procedure = Study("cohort"), stated_setup(design(hypothesis__statistic="wald")).procedure
    expected = plain.sandwich(study.clusters, study.contrast("ppv"))
    assert table_contrasts(study.table, procedure).variance == pytest.approx(expected)
