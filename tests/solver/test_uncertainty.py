"""Assurance, the worst case, the tornado and an estimated prevalence, each against a brute-force calculation."""

import math

import numpy as np
import pytest
from scipy import stats

import planner
from tests import oracle
from tests.helpers import BOTH, CASE_CONTROL, THREE, TWO_PHASE, codes, example_plan, first_format, within_error

MANY = {"simulation__replicates": 40_000}


def test_nothing_is_computed_unless_asked_for():
    asked = {"assurance", "worst_case", "tornado", "allocation", "budget", "detectable"}
    assert not asked & example_plan("paired").to_dict().keys()


@pytest.mark.parametrize("evidence", [15, 150])
def test_assurance_and_its_ceiling(evidence, whole):
    whole("assurance")
    plan, rng = planner.plan(first_format(uncertainty__evidence=evidence, **MANY)), np.random.default_rng(3)
    truths = rng.dirichlet(evidence * oracle.cohort(oracle.two_tests()).ravel(), 400_000)
    found = plan.assurance
    for point in found.curve[::3]:
        z = oracle.paired_z(rng.multinomial(point.n, truths), "ppv", "pooled")
        assert within_error(point.value, np.mean(z > 1.959964), 1.05 * point.se)
    z = oracle.paired_z(rng.multinomial(plan.recommended.n, truths), "ppv", "pooled")
    assert within_error(found.value, np.mean(z > 1.959964), 1.05 * found.se)
    assert np.mean(np.abs(z) > 1.959964) > found.value + 0.02 or evidence > 100, "wrong-way rejections do not count"
    better = oracle.paired_difference(truths)[0] > 1e-9
    assert within_error(found.ceiling, better.mean(), 1.05 * found.ceiling_se)


def case_control_z(cases, controls, p, survey=None, margin=0.0):
    """The Wald z of the difference in PPV, by the delta method written out on the two groups' cells."""
    groups, positive = (
        [g / g.sum(axis=1, keepdims=True) for g in (cases, controls)],
        np.array([[1, 1, 0, 0], [1, 0, 1, 0]]),
    )
    se, fp, p = groups[0] @ positive.T, groups[1] @ positive.T, np.reshape(p, (-1, 1))
    total = p * se + (1 - p) * fp
    variance = 0.0
    for shares, counts, slope in zip(groups, (cases, controls), (fp, -se), strict=True):
        gradient = (p * (1 - p) * slope / total**2 * [1, -1]) @ positive
        variance += ((shares * gradient**2).sum(axis=1) - (shares * gradient).sum(axis=1) ** 2) / counts.sum(axis=1)
    if survey:
        variance += ((se * fp / total**2) @ [1, -1]) ** 2 * (p * (1 - p))[:, 0] / survey
    return ((p * se / total) @ [1, -1] - margin) / np.sqrt(variance)


@np.errstate(all="ignore")
def test_case_control_evidence_is_split_as_the_design_is():
    plan = planner.plan(first_format(uncertainty__evidence=120, study__controls_per_case=3, **CASE_CONTROL, **MANY))
    rng, chosen = np.random.default_rng(3), plan.recommended
    groups = zip((chosen.cases, chosen.controls), (30, 90), oracle.two_tests(), strict=True)
    z = case_control_z(
        *(rng.multinomial(n, rng.dirichlet(weight * cells, 300_000)) for n, weight, cells in groups), 0.3
    )
    assert within_error(plan.assurance.value, np.mean(z > 1.959964), 1.1 * plan.assurance.se)


@pytest.mark.parametrize(
    "changes",
    [TWO_PHASE, BOTH, {"tests": THREE, "hypothesis__rule": "any"}, {"hypothesis__endpoints": ["lr_negative"]}],
)
def test_with_overwhelming_evidence_assurance_is_power(changes):
    plan = planner.plan(first_format(uncertainty={"evidence": 1e8, "tornado": False}, **changes, **MANY))
    assert within_error(plan.assurance.value, plan.recommended.power, 1.3 * plan.assurance.se)
    assert plan.assurance.ceiling == 1
    assert plan.tornado is None


def test_an_estimated_prevalence_is_drawn_anew_and_adds_its_variance():
    stated = first_format(uncertainty__prevalence_sample=40, hypothesis__statistic="wald", **CASE_CONTROL, **MANY)
    cells, rng = oracle.two_tests(), np.random.default_rng(4)
    plan = planner.plan(stated)

    def formula(n):
        effect, variance = oracle.contrasts(cells * n / 2, ["ppv"], prevalence=0.3, survey=40)
        return stats.norm.cdf(effect[0] / math.sqrt(variance[0, 0]) - 1.959964)

    assert formula(plan.formula.n - 2) < 0.8 <= formula(plan.formula.n)
    assert plan.formula.n > planner.closed_form(first_format(**CASE_CONTROL)).n
    groups = (
        rng.multinomial(n, g, 300_000)
        for n, g in zip((plan.recommended.cases, plan.recommended.controls), cells, strict=True)
    )
    with np.errstate(all="ignore"):
        z = case_control_z(*groups, rng.binomial(40, 0.3, 300_000) / 40, survey=40)
    assert np.mean(np.abs(z) > 1.959964) == pytest.approx(0.8, abs=0.01)


def global_size(correlations):
    effect, covariance = oracle.contrasts(
        oracle.cohort(oracle.two_tests(correlations=correlations)), ["ppv", "npv"], log=True
    )
    # The noncentrality for 80% power on two degrees of freedom.
    return 9.634689 / (effect @ np.linalg.solve(covariance, effect))


@pytest.mark.parametrize(
    ("changes", "size"),
    [({}, lambda r: oracle.size(oracle.cohort(oracle.two_tests(correlations=r)))), (BOTH, global_size)],
)
def test_the_worst_case_is_the_largest_size_on_a_fine_grid(changes, size):
    found = planner.plan(first_format(uncertainty__dependence=[-0.05, 0.6], **changes)).worst_case
    steps = np.linspace(-0.05, 0.6, 14)
    assert found.n == math.ceil(max(size((a, b)) for a in steps for b in steps))
    assert found.n == math.ceil(size((found.diseased, found.non_diseased)))
    assert found.grid.n[2][9] == pytest.approx(size((found.grid.diseased[9], found.grid.non_diseased[2])))


def test_the_worst_cases_power_is_simulated():
    plan = planner.plan(
        first_format(uncertainty__dependence=[0.1, 0.6], hypothesis__statistic="wald", goal={"n": 80}, **MANY)
    )
    found = plan.worst_case
    joint = oracle.cohort(oracle.two_tests(correlations=(found.diseased, found.non_diseased)))
    assert within_error(found.power, oracle.paired_power(joint, 80, "wald"), 1.1 * found.power_se)
    assert found.power < plan.recommended.power


def test_a_range_beyond_reach_is_cut_or_refused():
    plan = planner.plan(first_format(uncertainty__dependence=[0.1, 0.99]))
    assert "range_clipped" in codes(plan)
    a, b = (1 - oracle.from_predictive(*test, 0.3)[1] for test in ((0.84, 0.9), (0.72, 0.88)))
    assert plan.worst_case.grid.non_diseased[-1] == pytest.approx(math.sqrt(a * (1 - b) / (b * (1 - a))))
    with pytest.raises(planner.DesignError, match=r"uncertainty.dependence: 10 to 60 is out of reach.*can run from"):
        planner.plan(first_format(uncertainty__dependence=[10, 60]))


def test_each_bar_of_the_tornado():
    def size(p=0.3, **changes):
        return math.ceil(oracle.size(oracle.cohort(oracle.two_tests(**changes), p)))

    expected = {
        "study.prevalence": (size(0.27), size(0.33)),
        "tests.1.ppv": (size(first=(0.824, 0.9)), size(first=(0.856, 0.9))),
        "tests.1.npv": (size(first=(0.84, 0.89)), size(first=(0.84, 0.91))),
        "tests.2.ppv": (size(second=(0.692, 0.88)), size(second=(0.748, 0.88))),
        "tests.2.npv": (size(second=(0.72, 0.868)), size(second=(0.72, 0.892))),
        "dependence.diseased": (size(correlations=(0.3, 0.3)), size(correlations=(0.5, 0.3))),
        "dependence.non_diseased": (size(correlations=(0.4, 0.2)), size(correlations=(0.4, 0.4))),
    }
    swings = planner.plan(first_format(uncertainty__tornado=True)).tornado
    assert {swing.key: (swing.n_low, swing.n_high) for swing in swings} == expected
    assert [swing.key for swing in swings] == sorted(
        expected, key=lambda key: -abs(expected[key][0] - expected[key][1])
    )


def test_a_swing_that_reverses_the_effect_has_no_size():
    plan = planner.plan(first_format(uncertainty__tornado=True, tests__1__ppv=0.735))
    assert next(swing for swing in plan.tornado if swing.key == "tests.1.ppv").n_low is None
    assert "no attainable size" in plan.justification
