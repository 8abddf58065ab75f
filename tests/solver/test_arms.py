"""Separate arms, against the textbook formulas for two proportions and against exact sums."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import planner
from planner.sampling import Unpaired
from tests.helpers import by_accuracy, by_rates, design, example_plan, study, within_error

Z, Z_POWER = stats.norm.isf([0.025, 0.2])
DETECTION = {"endpoints": ["detection_rate"]}


def two_proportions(first, second, ratio=1, null=lambda p: p, weight=1):
    """Farrington and Manning's size for the comparator's arm. `null` gives the first proportion from the second."""

    def deviance(p):
        pairs = ((ratio, first, null(p)), (1, second, p))
        return -sum(n * (x * math.log(q) + (1 - x) * math.log(1 - q)) for n, x, q in pairs)

    def spread(a, b):
        return math.sqrt(a * (1 - a) / ratio + weight**2 * b * (1 - b) / 1)

    p = optimize.minimize_scalar(deviance, bounds=(second / 1.3, second * 1.15), options={"xatol": 1e-13}).x
    return ((Z * spread(null(p), p) + Z_POWER * spread(first, second)) / (first - null(second))) ** 2


def test_a_screening_trial_needs_no_prevalence_and_no_negatives_verified(brief):
    plan, each = example_plan("screening-arms"), math.ceil(two_proportions(0.006, 0.005))
    assert plan.formula.arms == (each, each)
    assert plan.recommended.expected.positives == pytest.approx(np.multiply(plan.recommended.arms, [0.022, 0.02]))
    assert (plan.recommended.expected.diseased, plan.tests[0].sensitivity, plan.cells.diseased) == (None, None, None)
    assert plan.tests[0].ppv == pytest.approx(6 / 22)

    def power(n, first, second):
        a, b = np.meshgrid(np.arange(200, 800), np.arange(200, 800))
        significant = (a - b) ** 2 / ((a + b) * (1 - (a + b) / (2 * n))) > Z**2
        return (stats.binom.pmf(a, n, first) * stats.binom.pmf(b, n, second))[significant].sum()

    chosen, (rarer, *_) = plan.recommended, plan.prevalence_sensitivity
    assert within_error(chosen.power, power(chosen.arms[0], 0.006, 0.005), chosen.power_se)
    assert within_error(chosen.type_i_error, power(chosen.arms[0], 0.005, 0.005), chosen.type_i_error_se)
    assert (rarer.prevalence, rarer.factor) == (None, 0.8)
    assert within_error(rarer.power, power(chosen.arms[0], 0.0048, 0.004), rarer.power_se)


@pytest.mark.parametrize("ratio", [2, 0.5, 1.5, 10])
def test_each_arm_is_rounded_up(ratio):
    tests = [{"sensitivity": 0.8}, {"sensitivity": 0.75}]
    hypothesis = {"endpoints": ["sensitivity"], "margin": -0.05, "sides": 1, "alpha": 0.025}
    found = planner.closed_form(study("unpaired", tests, hypothesis, prevalence=0.4, arm_ratio=ratio, loss=0.1))
    comparator = two_proportions(0.8, 0.75, ratio, lambda p: p - 0.05) / 0.4
    assert found.arms == (math.ceil(ratio * comparator), math.ceil(comparator))
    assert (found.n, found.enrol) == (sum(found.arms), sum(math.ceil(arm / 0.9 - 1e-9) for arm in found.arms))


@pytest.mark.parametrize(("arms", "ratio"), [(2, 1), (3, 2), (8, 0.3), (5, 1)])
def test_one_more_subject_joins_one_arm_and_leaves_the_others(arms, ratio):
    sizes = np.array([Unpaired(None, arms, ratio).sizes(n) for n in range(16, 300)])
    assert (sizes.sum(axis=1) == np.arange(16, 300)).all()
    assert (np.diff(sizes, axis=0) >= 0).all()


def test_partly_verified_arms_by_begg_and_greeness_variance():
    hypothesis = {"endpoints": ["sensitivity"], "statistic": "wald"}
    stated = study(
        "unpaired", by_accuracy((0.9, 0.8), (0.8, 0.85)), hypothesis, prevalence=0.3, verification=[0.8, 0.25]
    )

    def variance(se, sp):
        positive = 0.3 * se + 0.7 * (1 - sp)
        ppv, missed = 0.3 * se / positive, 0.3 * (1 - se) / (1 - positive)
        logit = 1 / (positive * (1 - positive)) + (1 - ppv) / (ppv * positive * 0.8)
        return (se * (1 - se)) ** 2 * (logit + (1 - missed) / (missed * (1 - positive) * 0.25))

    each = (Z + Z_POWER) ** 2 * (variance(0.9, 0.8) + variance(0.8, 0.85)) / 0.1**2
    assert planner.closed_form(stated).arms == (math.ceil(each),) * 2


def test_three_arms_by_holms_method_against_plain_simulation():
    hypothesis = DETECTION | {"rule": "any"}
    stated = study("unpaired", [{"detection_rate": rate} for rate in (0.05, 0.04, 0.03)], hypothesis, {"n": 4500})
    counts = np.random.default_rng(3).binomial(1500, [0.05, 0.04, 0.03], (200_000, 3))
    both = counts[:, :2] + counts[:, 2:]
    chi2 = (counts[:, :2] - counts[:, 2:]) ** 2 / (both * (1 - both / 3000))
    found = planner.plan(stated).recommended
    assert within_error(found.power, np.mean(chi2.max(axis=1) > stats.chi2.isf(0.025, 1)), found.power_se + 0.001)
    assert 0.04 < found.worst_type_i_error < 0.055


def test_each_design_shows_the_size_of_the_other():
    paired = design(hypothesis__endpoints=["sensitivity"], tests=by_accuracy((0.85, 0.9), (0.75, 0.9)))
    in_arms = planner.vary(paired, {"study.design": "unpaired", "dependence": None})
    (other,) = planner.plan(paired).other_designs
    assert other.formula.arms == (math.ceil(two_proportions(0.85, 0.75) / 0.3),) * 2
    independent, *_ = planner.plan(in_arms).other_designs
    discordant = 0.85 * 0.25 + 0.15 * 0.75
    connor = (Z * math.sqrt(discordant) + Z_POWER * math.sqrt(discordant - 0.01)) ** 2 / 0.01
    assert (independent.dependence, independent.formula.n) == (0, math.ceil(connor / 0.3))


def test_the_cheapest_verification_leaves_out_the_negatives_of_a_detection_rate():
    stated = study(
        "unpaired", by_rates((0.06, 0.2), (0.04, 0.2)), DETECTION, verification="optimal", costs__verification=50
    )
    positives, negatives = planner.plan(stated).allocation.verification
    assert (0.05 < positives <= 1, negatives) == (True, 0)
