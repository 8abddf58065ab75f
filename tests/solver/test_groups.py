"""Given numbers of cases and controls, and rates of verification for each arm, against binomial sums and formulas."""

import json
import math

import numpy as np
import pytest
from scipy import stats

import planner
from planner.design.document import to_document
from tests.helpers import by_accuracy, codes, study, within_error

Z, Z_POWER = stats.norm.isf([0.025, 0.2])
SENSITIVITY = {"endpoints": ["sensitivity"], "target": 0.85, "alpha": 0.05}
BOTH = {
    "endpoints": ["sensitivity", "specificity"],
    "target": {"sensitivity": 0.75, "specificity": 0.8},
    "rule": "all",
    "alpha": 0.05,
}
TWO_TESTS = by_accuracy((0.9, 0.9), (0.78, 0.82))
DEPENDENCE = {"diseased": 0.3, "non_diseased": 0.3}


def exact_power(trials, value, target):
    """Of the one-sided exact binomial test at 5%, summed over the number of hits."""
    hits = np.arange(trials + 1)
    p_values = stats.binom.sf(hits - 1, trials, target)
    return stats.binom.pmf(hits, trials, value)[p_values < 0.05].sum()


def joint_power(cases, controls):
    return exact_power(cases, 0.9, 0.75) * exact_power(controls, 0.9, 0.8)


def steady_from(power, goal):
    return 1 + max(count for count in range(2, 500) if power(count) < goal)


def both_targets(goal, hypothesis=BOTH, **settings):
    return study("case-control", by_accuracy((0.9, 0.9)), hypothesis, goal, **settings)


def refusal(make):
    with pytest.raises(planner.DesignError) as caught:
        make()
    return {problem.field: problem.message for problem in caught.value.problems}


@pytest.mark.parametrize(
    ("endpoint", "none", "some"), [("sensitivity", "controls", "cases"), ("specificity", "cases", "controls")]
)
def test_one_group_is_a_study_of_its_own(endpoint, none, some):
    hypothesis = SENSITIVITY | {"endpoints": [endpoint]}
    plan = planner.plan(study("case-control", [{endpoint: 0.95}], hypothesis, {"power": 0.95, none: 0}, loss=0.1))
    chosen = plan.recommended

    assert chosen.n == getattr(chosen, some) == steady_from(lambda n: exact_power(n, 0.95, 0.85), 0.95) == 102
    assert chosen.power == pytest.approx(exact_power(102, 0.95, 0.85))
    assert chosen.type_i_error == pytest.approx(exact_power(102, 0.85, 0.85))
    assert (getattr(chosen, none), getattr(chosen, f"enrol_{none}"), chosen.enrol) == (0, 0, 114)
    assert codes(plan) == []
    assert plan.prevalence_sensitivity == ()
    assert all(point.value is not None for point in plan.curve.formula + plan.curve.simulation)
    json.dumps(plan.to_dict(), allow_nan=False)


@pytest.mark.parametrize("extra", [{}, {"interim__looks": [0.5]}, {"clusters": {"mean": 2, "results": 0.3}}])
def test_cases_alone_have_the_power_that_they_have_beside_controls(extra):
    def made(goal):
        paired = study("case-control", TWO_TESTS, {"endpoints": ["sensitivity"]}, goal, DEPENDENCE)
        changes = {key.replace("__", "."): value for key, value in extra.items()}
        return planner.vary(paired, changes | {"simulation.replicates": 4000})

    alone, beside = made({"power": 0.8, "controls": 0}), made({"power": 0.8})
    assert planner.closed_form(alone).n == planner.closed_form(beside).cases
    first, second = planner.simulate(alone, 60), planner.simulate(beside, 120)
    assert within_error(first.power, second.power, math.hypot(first.power_se, second.power_se))


def test_the_controls_are_found_for_the_cases_at_hand():
    plan = planner.plan(both_targets({"power": 0.8, "cases": 80}, loss=0.1, costs__case=5))
    chosen = plan.recommended
    controls = steady_from(lambda count: joint_power(80, count), 0.8)

    assert (chosen.cases, chosen.controls, chosen.n) == (80, controls, 80 + controls)
    assert chosen.power == pytest.approx(joint_power(80, controls))
    assert (chosen.enrol_cases, chosen.enrol_controls) == (89, math.ceil(controls / 0.9))
    assert plan.budget == 5 * 89 + chosen.enrol_controls
    for point in plan.curve.simulation + plan.curve.exact[::40]:
        assert point.value == pytest.approx(joint_power(80, point.n - 80))

    def normal_power(trials, target):
        return stats.norm.cdf((math.sqrt(trials) * (0.9 - target) - 1.644854 * math.sqrt(target * (1 - target))) / 0.3)

    def by_formula(count):
        return normal_power(80, 0.75) * normal_power(count, 0.8)

    assert plan.formula.controls == steady_from(by_formula, 0.8)
    for point in plan.curve.formula:
        assert point.value == pytest.approx(by_formula(point.n - 80), abs=1e-4)


def test_the_cases_are_found_for_the_controls_at_hand():
    chosen = planner.plan(both_targets({"power": 0.8, "controls": 120})).recommended
    assert (chosen.cases, chosen.controls) == (steady_from(lambda count: joint_power(count, 120), 0.8), 120)


def test_a_size_that_is_simulated_keeps_the_fixed_group():
    design = both_targets({"power": 0.8, "cases": 80})
    found = planner.simulate(design, 130)
    assert (found.cases, found.controls, found.power) == (80, 50, pytest.approx(joint_power(80, 50)))
    assert "82 or more" in refusal(lambda: planner.simulate(design, 80))["n"]


def test_a_power_out_of_reach_is_refused_with_the_most_and_the_fewest():
    message = refusal(lambda: planner.plan(both_targets({"power": 0.8, "cases": 30})))["goal.cases"]
    fewest = next(count for count in range(31, 200) if exact_power(count, 0.9, 0.75) >= 0.8)
    assert f"stops at about {math.floor(1000 * exact_power(30, 0.9, 0.75)) / 10}%" in message
    assert f"with enough controls, is about {fewest}." in message


def test_the_exact_sum_decides_what_is_in_reach_where_the_formula_falls_short():
    design = both_targets({"power": 0.55, "cases": 23})
    assert "by formula" in refusal(lambda: planner.closed_form(design))["goal.cases"]
    plan = planner.plan(design)
    assert plan.recommended.controls == steady_from(lambda count: joint_power(23, count), 0.55)
    assert plan.formula.short_of_goal and plan.formula.power < 0.55
    assert "formula_off" in codes(plan)


def test_a_likelihood_ratios_interval_with_fixed_cases_is_simels():
    """var(log LR+) = (1 - Se) / (Se cases) + Sp / ((1 - Sp) controls)."""
    hypothesis = {"endpoints": ["lr_positive"], "statistic": "wald", "scale": "log_ratio"}
    left_for_controls = (0.3 / Z) ** 2 - 0.1 / (0.9 * 80)
    found = planner.closed_form(both_targets({"half_width": 0.3, "cases": 80}, hypothesis))
    assert (found.cases, found.controls) == (80, math.ceil(9 / left_for_controls))

    message = refusal(lambda: planner.closed_form(both_targets({"half_width": 0.05, "cases": 80}, hypothesis)))
    of_most_controls = 9 / 10**7
    assert f"stops at about {Z * math.sqrt(0.1 / 0.9 / 80 + of_most_controls):.3g}." in message["goal.cases"]
    assert f"is about {math.ceil(0.1 / 0.9 / ((0.05 / Z) ** 2 - of_most_controls))}." in message["goal.cases"]


def test_both_groups_are_a_given_size_that_is_not_written_as_n():
    design = both_targets({"cases": 80, "controls": 33})
    chosen = planner.plan(design).recommended
    assert (design.given_size, chosen.cases, chosen.controls) == (113, 80, 33)
    assert chosen.power == pytest.approx(joint_power(80, 33))
    assert to_document(design)["goal"] == {"cases": 80, "controls": 33}
    assert planner.vary(design, {"goal.controls": 40}).given_size == 120


@pytest.mark.parametrize(
    ("goal", "settings", "field"),
    [
        ({"power": 0.8, "controls": 0}, {}, "goal.controls"),
        ({"power": 0.8, "cases": 1}, {}, "goal.cases"),
        ({"power": 0.8, "cases": 0, "controls": 0}, {}, "goal.cases"),
        ({"n": 100, "cases": 50, "controls": 50}, {}, "goal.n"),
        ({"power": 0.8, "cases": 80}, {"controls_per_case": 2}, "study.controls_per_case"),
        ({"power": 0.8, "cases": 80}, {"interim__looks": [0.5]}, "interim"),
        ({"power": 0.8, "cases": 80}, {"design": "cohort", "prevalence": 0.2}, "goal.cases"),
        ({"power": 0.8, "cases": 80}, {"hypothesis": SENSITIVITY}, "goal.controls"),
        ({"power": 0.8, "cases": 10**7}, {}, "goal.cases"),
    ],
)
def test_groups_that_make_no_sense_are_refused(goal, settings, field):
    assert field in refusal(lambda: both_targets(goal, **settings))


def in_arms(rates, endpoint="ppv"):
    hypothesis = {"endpoints": [endpoint], "statistic": "wald", "scale": "difference"}
    return study("unpaired", TWO_TESTS, hypothesis, prevalence=0.3, verification=rates)


def test_each_arm_has_its_own_verification():
    """An arm's PPV is a proportion of its verified positives."""
    positive = np.array([0.3 * 0.9 + 0.7 * 0.1, 0.3 * 0.78 + 0.7 * 0.18])
    ppv = np.array([0.3 * 0.9, 0.3 * 0.78]) / positive
    variance = (ppv * (1 - ppv) / (positive * [0.5, 1])).sum()
    each = math.ceil((Z + Z_POWER) ** 2 * variance / (ppv[0] - ppv[1]) ** 2)

    design = in_arms([[0.5, 0], [1, 1]])
    found = planner.closed_form(design)
    assert found.arms == (each, each)
    assert found.verified == round(each * (0.5 * positive[0] + 1))
    assert planner.simulate(design, found.n).power == pytest.approx(0.8, abs=0.02)


def test_equal_pairs_are_one_pair():
    assert planner.simulate(in_arms([[0.5, 0.1]] * 2), 500) == planner.simulate(in_arms([0.5, 0.1]), 500)


def test_an_arms_verification_is_refused_by_name_or_by_shape():
    never = refusal(lambda: planner.closed_form(in_arms([[1, 1], [1, 0]], "npv")))
    assert "a negative result of Test 2" in never["study.verification"]
    for rates in ([[1, 0]], [[1, 0], [1]], [[1, 0]] * 3):
        assert "a pair for each of the 2" in refusal(lambda rates=rates: in_arms(rates))["study.verification"]
