"""The type I error as it truly is, and its cure. Expected values are sums over binomials, written out here."""

import numpy as np
import pytest
from scipy import stats

import planner
from planner.solver.calibration import nominal_levels
from planner.solver.enumeration import enumerated_rate
from planner.solver.formula.allocation import set_up
from planner.solver.simulation.runner import Runner
from tests.helpers import THREE, by_accuracy, by_rates, codes, design, first_format, study, within_error

pytestmark = pytest.mark.usefixtures("remembered")

ONE_SIDED = {"alpha": 0.025, "sides": 1}


def unequal_arms(goal=None, **hypothesis):
    tests = by_accuracy((0.98, 0.9), (0.85, 0.9))
    hypothesis = ONE_SIDED | {"endpoints": ["sensitivity"]} | hypothesis
    return study("unpaired", tests, hypothesis, goal, arm_ratio=4, prevalence=0.3)


def pearson_rejects(m, n, p, q, level):
    """The chance that the one-sided pooled z test of two binomials rejects."""
    x, y = (
        np.arange(max(0, stats.binom.ppf(1e-10, k, r)), stats.binom.isf(1e-10, k, r) + 1) for k, r in ((m, p), (n, q))
    )
    x, y = x[:, None], y[None, :]
    pooled = (x + y) / (m + n)
    with np.errstate(all="ignore"):
        z = (x / m - y / n) / np.sqrt(pooled * (1 - pooled) * (1 / m + 1 / n))
    return (stats.binom.pmf(x, m, p) * stats.binom.pmf(y, n, q))[z > stats.norm.isf(level)].sum()


def in_cohort_arms(arms, share, p, q, level):
    """The same where each arm's number of trials is itself binomial, at 14 x 14 quantiles of those numbers."""
    first, second = (stats.binom.ppf((np.arange(14) + 0.5) / 14, arm, share) for arm in arms)
    return np.mean([pearson_rejects(m, n, p, q, level) for m in first for n in second])


def test_each_co_primary_endpoint_is_held_to_its_own_level():
    hypothesis = ONE_SIDED | {"endpoints": ["sensitivity", "specificity"], "rule": "all"}
    tests = by_accuracy((0.95, 0.95), (0.8, 0.8))
    plan = planner.plan(study("unpaired", tests, hypothesis, arm_ratio=3, prevalence=0.5))
    chosen = plan.recommended
    assert [(null.kind, *null.endpoints) for null in chosen.nulls] == [
        ("moved", "sensitivity"),
        ("moved", "specificity"),
        ("nearest", "sensitivity"),
        ("nearest", "specificity"),
    ]
    pooled = np.average([0.95, 0.8], weights=chosen.arms)
    for null, rate in zip(chosen.nulls, (0.8, 0.8, pooled, pooled), strict=True):
        own = in_cohort_arms(chosen.arms, 0.5, rate, rate, 0.025)
        assert within_error(null.type_i_error, own, null.type_i_error_se, 0.0005)
    assert round(chosen.worst_type_i_error, 3) == 0.031
    assert "liberal_test" in codes(plan)


def test_of_three_tests_each_comparison_has_a_null_of_its_own():
    plan = planner.plan(design(tests=THREE, hypothesis__rule="all", goal={"n": 3000}, simulation=None))
    assert [null.tests for null in plan.recommended.nulls] == [("Test 1", "Test 3"), ("Test 2", "Test 3")] * 2
    assert all(within_error(null.type_i_error, 0.05, null.type_i_error_se) for null in plan.recommended.nulls)


@pytest.mark.parametrize(("seed", "replicates"), [(1, 20_000), (2, 20_000), (3, 500)])
def test_noise_gives_no_warning(seed, replicates):
    tests, hypothesis = by_rates((0.004, 0.03), (0.002, 0.03)), ONE_SIDED | {"endpoints": ["detection_rate"]}
    settings = {"simulation__seed": seed, "simulation__replicates": replicates}
    plan = planner.plan(
        study("unpaired", tests, hypothesis, {"n": 24_618}, arm_ratio=0.5, verification=[1, 0], **settings)
    )
    exact = pearson_rejects(*plan.recommended.arms, 0.002, 0.002, 0.025)
    assert round(exact, 4) == 0.029
    assert plan.recommended.type_i_error == pytest.approx(exact, abs=1e-6)
    assert plan.recommended.nulls[0].exact
    assert "liberal_test" not in codes(plan)


def test_the_sum_over_paired_tables_is_mcnemars():
    tests, dependence = by_accuracy((0.8, 0.9), (0.7, 0.9)), {"scale": "covariance", "diseased": 0.04}
    setup = set_up(study("case-control", tests, {"endpoints": ["sensitivity"]}, dependence=dependence))
    # Of 40 cases, 20% are found by the first test alone and 10% by the second.
    first, second = np.mgrid[:41, :41]
    chance = stats.binom.pmf(first + second, 40, 0.3) * stats.binom.pmf(first, first + second, 2 / 3)
    exact = chance[(first - second) ** 2 > 3.841459 * (first + second)].sum()
    with Runner() as runner:
        assert enumerated_rate(setup, setup.cells, 80, runner, most_tables=10**5) == pytest.approx(exact, abs=1e-6)
        assert enumerated_rate(setup, setup.cells, 80, runner, most_tables=100) is None


def test_a_liberal_default_comes_with_its_calibrated_size():
    plan, cured = planner.plan(unequal_arms()), planner.plan(unequal_arms(calibrate=True))
    assert (plan.recommended.n, plan.hypothesis.nominal_alpha, plan.calibrated.nominal_alpha) == (515, 0.025, 0.014)
    assert plan.calibrated.recommended.n == pytest.approx(600, rel=0.02)
    assert f"at a nominal level of 1.4%, it needs {cured.recommended.n} subjects" in plan.warnings[0].message
    assert cured.recommended == plan.calibrated.recommended
    assert (cured.hypothesis.alpha, cured.hypothesis.nominal_alpha, cured.calibrated) == (0.025, 0.014, None)
    assert "liberal_test" not in codes(cured)
    chosen, pooled = cured.recommended, np.average([0.98, 0.85], weights=cured.recommended.arms)
    assert in_cohort_arms(chosen.arms, 0.3, pooled, pooled, 0.014) <= 0.025
    assert in_cohort_arms(chosen.arms, 0.3, pooled, pooled, 0.016) > 0.025
    assert within_error(chosen.power, in_cohort_arms(chosen.arms, 0.3, 0.98, 0.85, 0.014), chosen.power_se, 0.002)


def test_a_calibrated_plan_is_the_plan_at_its_nominal_level():
    cured, plain = planner.plan(unequal_arms(calibrate=True)), planner.plan(unequal_arms(alpha=0.014))
    assert (cured.formula, cured.expected_intervals) == (plain.formula, plain.expected_intervals)
    assert (cured.recommended.n, cured.recommended.power) == (plain.recommended.n, plain.recommended.power)


def test_a_given_size_is_calibrated_at_that_size():
    stated = unequal_arms({"n": 515}, calibrate=True)
    plan = planner.plan(stated)
    assert plan.recommended.n == 515
    assert plan.recommended.worst_type_i_error <= 0.025
    assert plan.recommended.power < 0.78
    simulated = planner.simulate(stated, 515)
    assert (simulated.power, simulated.nominal_alpha) == (plan.recommended.power, plan.hypothesis.nominal_alpha)


def test_the_level_is_never_raised():
    hypothesis = {"endpoints": ["sensitivity"], "target": 0.85, "alpha": 0.025}
    plain, cured = (
        planner.plan(study("case-control", by_accuracy((0.95, 0.9)), hypothesis | {"calibrate": wanted}))
        for wanted in (False, True)
    )
    assert cured.recommended.worst_type_i_error < 0.024
    assert (cured.hypothesis.nominal_alpha, cured.recommended) == (0.025, plain.recommended)


def test_calibration_is_not_offered_where_the_default_test_is_the_cure():
    rare = {"study__prevalence": 0.005, "tests": by_accuracy((0.9, 0.95), (0.9, 0.85))}
    plan = planner.plan(first_format(**rare, dependence={"diseased": 0.3, "non_diseased": 0.2}))
    assert plan.default_test is not None
    assert plan.calibrated is None


def test_levels_have_two_significant_digits():
    assert nominal_levels(0.0125)[-6:] == [0.0098, 0.0099, 0.01, 0.011, 0.012, 0.0125]
    assert nominal_levels(0.1)[-2:] == [0.099, 0.1]


def test_an_interval_alone_cannot_be_calibrated():
    with pytest.raises(planner.DesignError, match=r"hypothesis\.calibrate: One test with no target"):
        study("case-control", by_accuracy((0.9, 0.9)), {"endpoints": ["sensitivity"], "calibrate": True}, {"n": 50})
