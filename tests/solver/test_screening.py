"""Rates per person screened, mixed endpoints, and values that are left out."""

import math

import numpy as np
import pytest
from scipy import stats

import planner
from planner.model.accuracy import Accuracy
from planner.solver.formula.allocation import set_up
from planner.solver.nulls import null_populations
from tests.helpers import by_accuracy, by_rates, design, example_plan, study, within_error

Z, Z_POWER = stats.norm.isf([0.025, 0.2])
READINGS = by_rates((0.006, 0.022), (0.005, 0.02))
DISCORDANCE = {"scale": "discordance", "diseased": 0.2, "non_diseased": 0.015}


def paired_screening(hypothesis, **more):
    return study("two-phase", READINGS, hypothesis, None, DISCORDANCE, prevalence=0.008, verification=[1, 1, 0], **more)


def connor(discordant, difference):
    return (Z * math.sqrt(discordant) + Z_POWER * math.sqrt(discordant - difference**2)) ** 2 / difference**2


@pytest.mark.parametrize(
    ("endpoint", "discordant", "difference"),
    [("detection_rate", 0.008 * 0.2, 0.001), ("recall_rate", 0.008 * 0.2 + 0.992 * 0.015, 0.002)],
)
def test_paired_rates_are_mcnemars_test_on_everyone(endpoint, discordant, difference):
    plan = planner.plan(paired_screening({"endpoints": [endpoint]}))
    assert plan.formula.n == math.ceil(connor(discordant, difference))
    assert "McNemar's test" in plan.justification
    pairs, first = np.meshgrid(np.arange(1, 800), np.arange(800))
    chances = stats.binom.pmf(pairs, plan.recommended.n, discordant) * stats.binom.pmf(
        first, pairs, (1 + difference / discordant) / 2
    )
    exact = chances[(2 * first - pairs) ** 2 > Z**2 * pairs].sum()
    assert within_error(plan.recommended.power, exact, plan.recommended.power_se)


def test_the_ratio_of_sensitivities_is_that_of_detection_rates(whole):
    whole("curve")
    hypothesis = {"scale": "log_ratio", "margin": 0.9, "sides": 1, "alpha": 0.025}
    by_sensitivity, by_detection = (
        planner.plan(paired_screening(hypothesis | {"endpoints": [e]})) for e in ("sensitivity", "detection_rate")
    )
    assert (by_sensitivity.formula, by_sensitivity.curve) == (by_detection.formula, by_detection.curve)
    errors = [plan.recommended.worst_type_i_error for plan in (by_sensitivity, by_detection)]
    assert errors[0] == pytest.approx(errors[1], abs=2e-3)
    with pytest.raises(planner.DesignError, match='scale = "log_ratio"'):
        planner.plan(paired_screening({"endpoints": ["sensitivity"]}))


def test_detection_not_worse_and_ppv_better_against_plain_simulation():
    plan = example_plan("screening-paired")
    diseased, others = [0.0047, 0.0013, 0.0003], np.array([0.016 + 0.015 - 0.01488, 0.01588, 0.01388]) / 2
    counts = np.random.default_rng(5).multinomial(plan.recommended.n, [*diseased, *others, 0], 100_000).T
    (both, first, second), (alarms, mine, theirs) = counts[:3], counts[3:6]
    hits, recalls = (
        np.array([both + first, both + second]),
        np.array([both + first + alarms + mine, both + second + alarms + theirs]),
    )
    # At this size Kosinski's test of the PPVs and the Wald test of the detection ratio are all but the score tests.
    pooled = hits.sum(axis=0) / recalls.sum(axis=0)
    spread = ((1 - pooled) ** 2 * (first + second) + pooled**2 * (mine + theirs)) / recalls.prod(axis=0)
    ppv_better = np.subtract(*hits / recalls) > Z * np.sqrt(spread)
    not_worse = np.log(hits[0] / hits[1] / 0.9) > Z * np.sqrt((first + second) / hits.prod(axis=0))
    assert plan.recommended.power == pytest.approx(np.mean(ppv_better & not_worse), abs=0.008)


@pytest.mark.parametrize(
    ("endpoint", "found", "recalled"),
    [("detection_rate", 0.005, 0.022), ("missed_rate", 0.005, 0.022), ("recall_rate", 0.006, 0.02)],
)
def test_a_rate_moves_to_the_null_with_the_other_rate_held(endpoint, found, recalled):
    (null,) = null_populations(set_up(study("unpaired", READINGS, {"endpoints": [endpoint]}, prevalence=0.008)))
    assert [null.value(e, 0) for e in ("detection_rate", "recall_rate")] == pytest.approx([found, recalled])


def test_any_two_values_fix_a_test():
    values = {"ppv": 0.27 / 0.41, "npv": 0.56 / 0.59, "sensitivity": 0.9, "specificity": 0.8, "lr_negative": 0.125}
    values |= {"recall_rate": 0.41}
    for first, second in [(a, b) for a in values for b in values if a != b and {a, b} != {"npv", "lr_negative"}]:
        moved = Accuracy(0.7, 0.7).moved({first: values[first], second: values[second]}, 0.3)
        assert (moved.sensitivity, moved.specificity) == pytest.approx((0.9, 0.8))


@pytest.mark.parametrize("kind", ["paired", "case-control"])
def test_a_specificity_that_cannot_matter_changes_nothing(kind, brief):
    whole = design(
        tests=by_accuracy((0.9, 0.7), (0.8, 0.95)), hypothesis__endpoints=["sensitivity"], study__design=kind
    )
    left_out = ["tests.1.specificity", "tests.2.specificity", "dependence.non_diseased"]
    left_out += ["study.prevalence"] * (kind == "case-control")
    stated, bare = planner.plan(whole), planner.plan(planner.vary(whole, dict.fromkeys(left_out)))
    assert (bare.formula.n, bare.recommended.n) == (stated.formula.n, stated.recommended.n)
    assert bare.recommended.power == pytest.approx(stated.recommended.power, abs=1e-4)
    assert (bare.tests[0].specificity, bare.tests[0].ppv, bare.cells.non_diseased) == (None, None, None)
    assert (bare.recommended.expected.positives, bare.recommended.expected.discordant) == ((None, None), None)
    assert "specificit" not in bare.justification


@pytest.mark.parametrize(
    ("kind", "tests", "endpoint", "settings", "needed"),
    [
        ("unpaired", [{"sensitivity": 0.9}, {"sensitivity": 0.8}], "sensitivity", {}, ["study.prevalence"]),
        ("unpaired", READINGS, "missed_rate", {}, ["study.prevalence"]),
        ("unpaired", READINGS, "npv", {}, ["study.prevalence"]),
        ("unpaired", [{"detection_rate": 0.1}, READINGS[1]], "ppv", {}, ["tests.1.recall_rate"]),
        (
            "unpaired",
            [{"detection_rate": 0.1}, READINGS[1]],
            "detection_rate",
            {"verification": [0.5, 0]},
            ["tests.1.recall_rate"],
        ),
        (
            "two-phase",
            [{"sensitivity": 0.9}],
            "sensitivity",
            {"prevalence": 0.2, "verification": [1, 0.5]},
            ["tests.1.specificity"],
        ),
        ("case-control", by_accuracy((0.9, 0.9)), "ppv", {}, ["study.prevalence"]),
        (
            "paired",
            READINGS,
            "detection_rate",
            {"dependence": {"non_diseased": 0}},
            ["study.prevalence", "dependence.diseased"],
        ),
    ],
)
def test_a_value_that_matters_is_asked_for(kind, tests, endpoint, settings, needed):
    with pytest.raises(planner.DesignError) as caught:
        study(kind, tests, {"endpoints": [endpoint]}, {"half_width": 0.1}, **settings)
    assert [problem.field for problem in caught.value.problems] == needed


def test_discordance_is_the_share_on_whom_the_tests_disagree():
    stated = design(
        tests=by_accuracy((0.9, 0.8), (0.8, 0.7)),
        dependence={"scale": "discordance", "diseased": "16%", "non_diseased": 0.1},
    )
    cells = planner.plan(stated).cells
    assert (*cells.diseased, *cells.non_diseased) == pytest.approx([0.77, 0.13, 0.03, 0.07, 0.2, 0, 0.1, 0.7])
    with pytest.raises(planner.DesignError, match=r"can run from 0.1 to 0.3\b"):
        planner.plan(planner.vary(stated, {"dependence.diseased": 0.05}))


@pytest.mark.parametrize("typed", ["6 per 1000", "6 per 1,000", "6/1000", "6‰", "0.6%", "600 per 100 000", "3 in 500"])
def test_a_rate_as_sources_give_it(typed):
    assert (
        study("unpaired", [{"detection_rate": typed}, READINGS[1]], {"endpoints": ["detection_rate"]})
        .tests[0]
        .detection_rate
        == 0.006
    )
