"""The statistics against the papers, against R, and against a numerical delta method."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.design.endpoints import BINARY_ENDPOINTS
from planner.inference.contrasts import chi_square, half_widths, standardised
from planner.inference.decision import table_contrasts
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import Method
from planner.inference.procedure import Procedure
from planner.sampling import estimates
from tests import oracle
from tests.helpers import table
from tests.r_values import TABLES

BOTH = ("ppv", "npv")
# Weiner et al., as analysed by Martín Andrés & Femia Marzo.
CASS = table([473, 81, 29, 25], [22, 44, 46, 151])


def statistics(counts, scale, statistic, endpoints=BOTH):
    """Each comparison's z, then the global chi-square where there is one."""
    procedure = Procedure(Hypothesis(endpoints, counts.tests), Method(scale, statistic))
    joint = statistic in ("wald", "adjusted", "pooled")
    contrasts = table_contrasts(counts, procedure, joint=joint)
    return standardised(contrasts, procedure)[:, 0], chi_square(contrasts, procedure)[0] if joint else None


@pytest.mark.parametrize(
    ("scale", "statistic", "ppv", "npv", "joint"),
    [
        ("difference", "wald", 0.80203, 23.72539, 25.94449),
        ("log_ratio", "wald", 0.80014, 22.43735, 24.36602),
        ("ratio", "wald", 0.80016, 22.50627, 24.44511),
        ("difference", "adjusted", 0.80879, 23.43945, 25.67651),
        ("log_ratio", "adjusted", 0.80687, 22.19515, 24.14475),
        ("ratio", "adjusted", 0.80688, 22.26235, 24.22210),
        ("difference", "pooled", 0.80706, 22.50225, 24.78243),
        ("log_ratio", "pooled", 0.80758, 22.24987, 24.48633),
        ("ratio", "pooled", 0.80759, 22.31821, 24.56620),
    ],
)
def test_the_nine_methods(scale, statistic, ppv, npv, joint):
    z, chi2 = statistics(CASS, scale, statistic)
    assert [*z**2, chi2] == pytest.approx([ppv, npv, joint], abs=6e-6)


@pytest.mark.parametrize(
    ("scale", "statistic", "expected"),
    [
        ("difference", "wald", [-0.01527, 0.04096, 0.08189, 0.19215]),
        ("difference", "adjusted", [-0.01523, 0.04105, 0.08079, 0.19070]),
        ("log_ratio", "wald", [0.98290, 1.04730, 1.11904, 1.31160]),
        ("ratio", "adjusted", [0.98292, 1.04747, 1.11769, 1.30961]),
    ],
)
def test_published_intervals(scale, statistic, expected):
    procedure = Procedure(Hypothesis(BOTH), Method(scale, statistic))
    contrasts = table_contrasts(CASS, procedure)
    ends = (contrasts.estimate + half_widths(contrasts, procedure) * [-1, 1]).ravel()
    assert (ends if scale == "difference" else np.exp(ends)) == pytest.approx(expected, abs=6e-6)


def test_second_published_table():
    counts = table([152, 17, 7, 36], [25, 10, 11, 290])
    joint = [statistics(counts, scale, "wald")[1] for scale in ("difference", "ratio", "log_ratio")]
    npv = [statistics(counts, "difference", s)[0][1] ** 2 for s in ("wald", "pooled", "adjusted")]
    assert joint + npv == pytest.approx([4.25168, 4.20667, 4.20637, 4.24611, 4.20762, 4.07302], abs=6e-6)


@pytest.mark.parametrize(
    ("prevalence", "values", "chi2", "z"),
    [
        (0.1, [0.54019, 0.85849, 0.97802, 0.98226], 6.9536, [-2.60625, -0.88622]),
        (0.5, [0.91359, 0.98201, 0.83179, 0.86022], 5.0482, [-2.21002, -0.89158]),
    ],
)
def test_trypanosomiasis_case_control(prevalence, values, chi2, z):
    counts = table([57, 4, 6, 8], [1, 4, 0, 60], prevalence=prevalence)
    assert np.ravel(list(estimates.estimate(counts, BOTH).values.values())) == pytest.approx(values, abs=6e-6)
    found = statistics(counts, "difference", "wald")
    assert found[0] == pytest.approx(z, abs=6e-6)
    assert found[1] == pytest.approx(chi2, abs=6e-5)


@pytest.mark.parametrize(("cells", "score", "pooled", "log_ratio", "joint", "ratios"), TABLES)
def test_agrees_with_r(cells, score, pooled, log_ratio, joint, ratios):
    counts = table(cells[:4], cells[4:])
    assert statistics(counts, "difference", "score")[0] ** 2 == pytest.approx(score, rel=1e-8)
    assert statistics(counts, "difference", "pooled")[0] ** 2 == pytest.approx(pooled, rel=1e-8)
    assert statistics(counts, "log_ratio", "wald")[0] ** 2 == pytest.approx(log_ratio, rel=1e-8)
    assert statistics(counts, "difference", "wald")[1] == pytest.approx(joint, rel=1e-8)
    found = statistics(counts, "log_ratio", "wald", endpoints=("lr_positive", "lr_negative"))[1]
    assert found == pytest.approx(ratios, rel=1e-8)


@pytest.mark.parametrize("tests", [2, 3, 5])
@pytest.mark.parametrize(
    ("pair", "kind"),
    [
        (pair, kind)
        for pair in [
            *sorted({endpoint.pair for endpoint in BINARY_ENDPOINTS.values()}),
            ("sensitivity", "ppv"),
            ("accuracy", "ppv"),
        ]
        for kind in ["paired", "two-phase", "case-control", "survey"]
        if kind in ("paired", "two-phase") or {"recall_rate", "outcome_rate"}.isdisjoint(pair)
    ],
)
@pytest.mark.parametrize("scale", ["difference", "log_ratio"])
def test_covariance_matches_a_numerical_delta_method(tests, pair, kind, scale):
    rows = np.random.default_rng(tests).integers(1, 60, (3 if kind == "two-phase" else 2, 2**tests))
    prevalence = 0.2 if kind in ("case-control", "survey") else None
    survey = 150 if kind == "survey" else None
    procedure = Procedure(Hypothesis(pair, tests), Method(scale, "wald"))
    found = table_contrasts(table(*rows, prevalence=prevalence, survey=survey), procedure, joint=True)
    estimate, covariance = oracle.contrasts(rows, pair, log=scale != "difference", prevalence=prevalence, survey=survey)
    assert found.estimate[:, 0] == pytest.approx(estimate, rel=1e-9)
    assert found.covariance[..., 0] == pytest.approx(covariance, rel=1e-8, abs=1e-14)
    assert chi_square(found, procedure)[0] == pytest.approx(estimate @ np.linalg.solve(covariance, estimate), rel=1e-8)


@given(
    st.lists(st.integers(1, 200), min_size=8, max_size=8),
    st.sampled_from(["difference", "log_ratio", "ratio"]),
    st.sampled_from(["wald", "adjusted", "pooled", "score", "discordant", "bennett", "bennett_unrestricted", "wu"]),
)
def test_symmetry_in_tests_and_in_diagnoses(cells, scale, statistic):
    x = np.reshape(cells, (2, 4))
    with np.errstate(all="ignore"):
        z, swapped, mirrored = (
            statistics(table(*t), scale, statistic)[0] for t in (x, x[:, [0, 2, 1, 3]], x[::-1, ::-1])
        )
    assert swapped == pytest.approx(-z, abs=1e-8, nan_ok=True)
    assert mirrored == pytest.approx(z[::-1], abs=1e-8, nan_ok=True)
