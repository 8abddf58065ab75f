"""Accuracy, outcomes, many endpoints, minimums and a power for each, against sums over scipy.stats's distributions."""

import math
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from scipy import stats

import planner
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import Method
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import ANALYSIS
from planner.inference.restricted.score import family_estimates, family_scores
from planner.solver.formula.allocation import set_up
from planner.solver.formula.size import unrounded_size
from planner.solver.nulls import nulls_of
from planner.solver.schedules.blinded import BlindedEstimates, share_from
from tests import oracle, score_oracle
from tests.helpers import by_accuracy, study, table, within_error

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

Z = stats.norm.isf(0.025)
BOTH = ["sensitivity", "specificity"]
THREE = [*BOTH, "ppv"]
INDEPENDENT = {"diseased": 0, "non_diseased": 0}


def passing_hits(trials, target=None, minimum=None):
    """For each number of hits, whether it passes the one-sided exact test at 2.5%, and reaches the minimum."""
    hits = np.arange(trials + 1)
    passes = np.full(trials + 1, trials > 0)
    if target is not None:
        passes &= stats.binom.sf(hits - 1, trials, target) < 0.025
    if minimum is not None:
        passes &= [hit >= Fraction(str(minimum)) * trials for hit in range(trials + 1)]
    return passes


@cache
def passes(trials, value, target=None, minimum=None):
    return stats.binom.pmf(np.arange(trials + 1), trials, value) @ passing_hits(trials, target, minimum)


def over_a_cohort(n, share, given):
    return stats.binom.pmf(np.arange(n + 1), n, share) @ [given(trials) for trials in range(n + 1)]


def one_test(kind, accuracy, hypothesis, goal=None, **settings):
    return study(kind, by_accuracy(accuracy), {"alpha": 0.025} | hypothesis, goal, **{"prevalence": 0.3} | settings)


def in_arms(rates, better, hypothesis, goal=None, **settings):
    tests = [{"outcome_rate": rate} for rate in rates]
    hypothesis = {"endpoints": ["outcome_rate"], "alpha": 0.025, "sides": 1} | hypothesis
    return study("unpaired", tests, hypothesis, goal, outcome="relapse", outcome_better=better, **settings)


def refused(make):
    with pytest.raises(planner.DesignError) as error:
        planner.plan(make())
    return {problem.field for problem in error.value.problems}


def pearson_power(per_arm, higher, lower):
    x, y = np.meshgrid(np.arange(per_arm + 1), np.arange(per_arm + 1), indexing="ij")
    pooled = (x + y) / (2 * per_arm)
    significant = x - y > Z * np.sqrt(2 * per_arm * pooled * (1 - pooled))
    return (stats.binom.pmf(x, per_arm, higher) * stats.binom.pmf(y, per_arm, lower))[significant].sum()


@pytest.mark.parametrize(("rates", "better"), [((0.4, 0.25), "higher"), ((0.25, 0.4), "lower"), ((0, 0.06), "lower")])
def test_an_outcome_has_the_power_of_pearsons_test_in_its_own_direction(rates, better):
    found = planner.plan(in_arms(rates, better, {}, {"n": 300})).recommended
    assert within_error(found.power, pearson_power(150, max(rates), min(rates)), found.power_se, 0.001)


def test_an_outcome_has_fleisss_size():
    per_arm = (Z * math.sqrt(2 * 0.325 * 0.675) + stats.norm.ppf(0.8) * math.sqrt(0.4 * 0.6 + 0.25 * 0.75)) ** 2
    assert unrounded_size(set_up(in_arms((0.25, 0.4), "lower", {}))) == pytest.approx(2 * per_arm / 0.15**2, rel=1e-5)


@pytest.mark.parametrize("settings", [{}, {"interim__looks": [0.5]}, {"hypothesis__statistic": "wald"}])
def test_less_of_an_outcome_is_more_of_its_opposite(settings):
    less = planner.simulate(in_arms((0.2, 0.22), "lower", {"margin": 0.08}, **settings), 500)
    more = planner.simulate(in_arms((0.8, 0.78), "higher", {"margin": -0.08}, **settings), 500)
    assert 0.5 < less.power < 0.95
    assert within_error(less.power, more.power, math.hypot(less.power_se, more.power_se))


def test_accuracy_in_a_cohort_is_one_binomial():
    design = one_test("cohort", (0.9, 0.8), {"endpoints": ["accuracy"], "target": 0.75}, {"n": 200})
    found = planner.plan(design).recommended
    assert found.power == pytest.approx(passes(200, 0.83, 0.75), abs=1e-9)
    assert found.worst_type_i_error == pytest.approx(passes(200, 0.75, 0.75), abs=1e-5)


def test_paired_accuracy_is_mcnemars_test_of_right_and_wrong():
    hypothesis = {"endpoints": ["accuracy"], "alpha": 0.025, "sides": 1}
    design = study("paired", by_accuracy((0.7, 0.9), (0.8, 0.7)), hypothesis, None, INDEPENDENT, prevalence=0.3)
    only_first = 0.3 * 0.7 * 0.2 + 0.7 * 0.9 * 0.3
    only_second = 0.3 * 0.3 * 0.8 + 0.7 * 0.1 * 0.7

    def given(discordant):
        wins = np.arange(discordant + 1)
        significant = wins[2 * wins - discordant > Z * math.sqrt(discordant)]
        return stats.binom.pmf(significant, discordant, only_first / (only_first + only_second)).sum()

    found = planner.simulate(design, 200)
    assert within_error(found.power, over_a_cohort(200, only_first + only_second, given), found.power_se, 0.001)


def restricted_z(counts, hypothesis, prevalence=None):
    procedure, stack = Procedure(hypothesis, Method("difference", "restricted")), table(*counts, prevalence=prevalence)
    return family_scores(stack, procedure, family_estimates(stack, procedure), ANALYSIS).item()


@pytest.mark.parametrize("margin", [None, -0.07])
@pytest.mark.parametrize("prevalence", [None, 0.15])
def test_the_score_of_two_accuracies_is_that_of_a_general_optimiser(margin, prevalence):
    counts = np.array([[40, 12, 5, 7], [9, 6, 17, 80]], dtype=float)
    z = restricted_z(counts, Hypothesis(("accuracy",), sides=1, margin=margin), prevalence)
    expected = score_oracle.chi_square(counts, "accuracy", margin or 0, prevalence=prevalence)
    assert z == pytest.approx(math.sqrt(expected), rel=1e-3)


def test_the_score_of_one_weighted_accuracy_is_that_of_a_general_optimiser():
    counts = np.array([[45, 15], [8, 72]], dtype=float)
    fitted = score_oracle.fit(counts, lambda cells: oracle.measures(cells, "accuracy", 0.15)[0] - 0.8, apart=True)
    z = restricted_z(counts, Hypothesis(("accuracy",), 1, sides=1, target=0.8), 0.15)
    assert z**2 == pytest.approx(((counts - fitted) ** 2 / fitted).sum(), rel=1e-3)


def test_weighted_accuracy_has_the_power_of_its_two_binomials():
    hypothesis = {"endpoints": ["accuracy"], "target": 0.72, "statistic": "wald"}
    found = planner.plan(one_test("case-control", (0.9, 0.8), hypothesis, {"n": 120})).recommended
    x, y = np.meshgrid(np.arange(61), np.arange(61))
    se, sp = x / 60, y / 60
    error = np.sqrt((0.09 * se * (1 - se) + 0.49 * sp * (1 - sp)) / 60)
    significant = (0.3 * se + 0.7 * sp - 0.72 > Z * error) & (error > 0)
    power = (stats.binom.pmf(x, 60, 0.9) * stats.binom.pmf(y, 60, 0.8))[significant].sum()
    assert within_error(found.power, power, found.power_se, 0.001)


def test_three_endpoints_have_the_power_of_the_multinomial_sum():
    targets = {"sensitivity": 0.7, "specificity": 0.65, "ppv": 0.6}
    design = one_test("cohort", (0.92, 0.85), {"endpoints": THREE, "target": targets}, {"n": 90}, prevalence=0.4)
    of_ppv = np.zeros((91, 91), dtype=bool)
    for positives in range(91):
        of_ppv[positives, : positives + 1] = passing_hits(positives, 0.6)

    def given(cases):
        controls = 90 - cases
        tp, tn = np.arange(cases + 1), np.arange(controls + 1)
        of_cases = stats.binom.pmf(tp, cases, 0.92) * passing_hits(cases, 0.7)
        of_controls = stats.binom.pmf(tn, controls, 0.85) * passing_hits(controls, 0.65)
        return of_cases @ of_ppv[tp[:, None] + controls - tn, tp[:, None]] @ of_controls

    found = planner.plan(design).recommended
    assert within_error(found.power, over_a_cohort(90, 0.4, given), found.power_se, 0.001)
    assert {null.endpoints for null in found.nulls} == {(endpoint,) for endpoint in THREE}


def test_the_formula_for_measures_that_fix_each_other_is_that_of_a_singular_normal():
    endpoints = [*THREE, "npv"]
    hypothesis = {"endpoints": endpoints, "rule": "all", "statistic": "wald", "alpha": 0.025, "sides": 1}
    design = study("paired", by_accuracy((0.9, 0.9), (0.8, 0.82)), hypothesis, None, INDEPENDENT, prevalence=0.3)
    n = unrounded_size(set_up(design))
    cells = np.array([0.3 * oracle.pair_cells(0.9, 0.8, 0), 0.7 * oracle.pair_cells(0.1, 0.18, 0)])
    mean, covariance = oracle.contrasts(n * cells, endpoints)
    draws = np.random.default_rng(1).multivariate_normal(mean, covariance, 400_000)
    assert (draws > Z * np.sqrt(covariance.diagonal())).all(axis=1).mean() == pytest.approx(0.8, abs=0.003)


@pytest.mark.parametrize("kind", ["paired", "case-control"])
@pytest.mark.parametrize("question", [{}, {"sides": 1, "margin": -0.03}])
def test_every_null_of_three_endpoints_under_any_is_true(kind, question):
    hypothesis = {"endpoints": THREE, "rule": "any"} | question
    design = study(kind, by_accuracy((0.9, 0.9), (0.8, 0.82)), hypothesis, None, INDEPENDENT, prevalence=0.3)
    nulls = nulls_of(set_up(design))
    assert {null.kind for null in nulls} == {"moved", "nearest"}
    for null in nulls:
        values = np.array([oracle.measures(null.cells, e, None if kind == "paired" else 0.3) for e in THREE])
        beyond = values[:, 0] - values[:, 1] - question.get("margin", 0)
        assert beyond.max() == pytest.approx(0, abs=1e-5)
        assert question or beyond.min() == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize("target", [None, 0.85])
def test_a_minimum_has_the_exact_chance_in_a_cohort(target):
    hypothesis = {"endpoints": ["sensitivity"], "target": target, "minimum_observed": 0.95}
    found = planner.plan(one_test("cohort", (0.97, 0.8), hypothesis, {"n": 200})).recommended
    assert found.power == pytest.approx(over_a_cohort(200, 0.3, lambda m: passes(m, 0.97, target, 0.95)), abs=1e-8)
    if target:
        error = over_a_cohort(200, 0.3, lambda m: passes(m, 0.85, 0.85, 0.95))
        assert found.type_i_error == pytest.approx(error, abs=1e-8)
    else:
        assert (found.type_i_error, found.worst_type_i_error, found.nulls) == (None, None, ())


@pytest.mark.parametrize("targets", [None, {"sensitivity": 0.85, "specificity": 0.7}])
@pytest.mark.parametrize("sparse_tables", ["keep", "discard"], ids=["summed", "simulated"])
def test_a_minimum_may_be_for_one_endpoint_of_two(targets, sparse_tables):
    hypothesis = {"endpoints": BOTH, "target": targets, "minimum_observed": {"sensitivity": 0.95}}
    design = one_test("case-control", (0.96, 0.85), hypothesis, {"n": 160}, simulation__sparse_tables=sparse_tables)
    found = planner.simulate(design, 160)
    power = passes(80, 0.96, 0.85, 0.95) * passes(80, 0.85, 0.7) if targets else passes(80, 0.96, None, 0.95)
    assert within_error(found.power, power, found.power_se, 0.001)
    assert len(found.comparisons) == (2 if targets else 1)


@pytest.mark.parametrize("sparse_tables", ["keep", "discard"], ids=["summed", "simulated"])
def test_where_less_is_better_the_minimum_is_a_maximum(sparse_tables):
    hypothesis = {"endpoints": ["missed_rate"], "target": 0.1, "minimum_observed": 0.035}
    found = planner.simulate(one_test("cohort", (0.9, 0.8), hypothesis, simulation__sparse_tables=sparse_tables), 200)
    assert within_error(found.power, stats.binom.cdf(7, 200, 0.03), found.power_se, 0.001)


def test_the_size_with_a_minimum_is_past_the_last_tooth_that_fails():
    design = one_test(
        "case-control", (0.97, 0.8), {"endpoints": ["sensitivity"], "target": 0.85, "minimum_observed": 0.95}
    )
    last_failure = max(cases for cases in range(1, 400) if passes(cases, 0.97, 0.85, 0.95) < 0.8)
    assert planner.plan(design).recommended.cases == last_failure + 1


@pytest.mark.parametrize("minimum", [0.9, 0.96])
def test_the_formula_with_a_minimum_takes_the_larger_of_two_sizes(minimum):
    hypothesis = {"endpoints": ["sensitivity"], "target": 0.85, "minimum_observed": minimum}
    spread = stats.norm.ppf(0.8) * math.sqrt(0.97 * 0.03)
    cases = max((Z * math.sqrt(0.85 * 0.15) + spread) / 0.12, spread / (0.97 - minimum)) ** 2
    assert unrounded_size(set_up(one_test("cohort", (0.97, 0.8), hypothesis))) == pytest.approx(cases / 0.3, rel=1e-5)


def test_a_minimum_beside_a_half_width_leaves_the_size_and_gives_the_chance():
    plain, found = (
        planner.plan(one_test("case-control", (0.96, 0.8), {"endpoints": ["sensitivity"]} | rule, {"half_width": 0.05}))
        for rule in ({}, {"minimum_observed": 0.95})
    )
    assert found.recommended.n == plain.recommended.n
    assert found.recommended.power == pytest.approx(passes(found.recommended.cases, 0.96, None, 0.95), abs=1e-9)


def test_each_endpoint_has_the_power_from_the_recommended_size_on():
    hypothesis = {"endpoints": BOTH, "target": {"sensitivity": 0.75, "specificity": 0.7}}
    plan = planner.plan(one_test("case-control", (0.9, 0.86), hypothesis, {"power": 0.9, "power_of": "each"}))

    def powers(cases):
        return [passes(cases, 0.9, 0.75), passes(cases, 0.86, 0.7)]

    found = plan.recommended
    assert found.cases == found.controls == 1 + max(m for m in range(1, 200) if min(powers(m)) < 0.9)
    assert [each.power for each in found.comparisons] == pytest.approx(powers(found.cases))
    assert found.least_power == pytest.approx(min(powers(found.cases)))
    assert found.power == pytest.approx(math.prod(powers(found.cases)))
    assert next(point for point in plan.curve.simulation if point.n == found.n).value == found.least_power


def paired_pair(hypothesis, goal, **settings):
    hypothesis = {"endpoints": BOTH, "rule": "all"} | hypothesis
    tests = by_accuracy((0.9, 0.9), (0.78, 0.83))
    return study("paired", tests, hypothesis, goal, INDEPENDENT, prevalence=0.3, **settings)


@pytest.mark.parametrize(("rule", "alpha"), [("all", 0.05), ("any", 0.025)])
def test_the_formula_for_each_is_the_largest_of_the_sizes_alone(rule, alpha):
    alone = [unrounded_size(set_up(paired_pair({"endpoints": [e], "alpha": alpha}, {"power": 0.8}))) for e in BOTH]
    each = set_up(paired_pair({"rule": rule}, {"power": 0.8, "power_of": "each"}))
    assert unrounded_size(each) == pytest.approx(max(alone), rel=1e-6)


def test_the_search_the_safe_size_and_the_detectable_value_go_by_the_weakest():
    each = {"power": 0.8, "power_of": "each"}
    found = planner.plan(paired_pair({}, each)).recommended
    assert found.power < 0.75 < 0.8 <= found.least_power < 0.81

    safe = planner.plan(paired_pair({}, each | {"safe": True}, uncertainty__prevalence=[0.2, 0.4]))
    assert 0.8 <= min(row.least_power for row in safe.prevalence_sensitivity) < 0.81

    together = planner.plan(paired_pair({}, each | {"n": 700})).detectable["sensitivity"]
    alone = planner.plan(paired_pair({"endpoints": ["sensitivity"]}, {"power": 0.8, "n": 700})).detectable
    assert together == pytest.approx(alone["sensitivity"], abs=0.002)


def test_a_perfect_specificity_needs_just_enough_controls_for_a_perfect_result():
    plan = planner.plan(one_test("case-control", (0.8, 1), {"endpoints": ["specificity"], "target": 0.95}))
    assert plan.recommended.controls == math.ceil(math.log(0.025) / math.log(0.95))
    assert plan.formula.controls == math.ceil(Z**2 * 0.95 / 0.05)
    assert plan.recommended.power == 1


def test_a_perfect_specificity_has_wilsons_half_width():
    plan = planner.plan(
        one_test("case-control", (0.8, 1), {"endpoints": ["specificity"], "alpha": 0.05}, {"half_width": 0.02})
    )
    # With no misses in m, Wilson's interval runs from m / (m + z²) to 1.
    assert plan.formula.controls == plan.recommended.controls == math.ceil(Z**2 * 0.96 / 0.04)


def test_a_perfect_specificity_beside_a_sensitivity():
    hypothesis = {"endpoints": BOTH, "target": {"sensitivity": 0.7, "specificity": 0.95}}
    found = planner.plan(one_test("cohort", (0.9, 1), hypothesis, {"n": 110})).recommended
    power = over_a_cohort(110, 0.3, lambda m: passes(m, 0.9, 0.7) * passes(110 - m, 1, 0.95))
    assert found.power == pytest.approx(power, abs=1e-8)


def test_a_pair_in_which_one_is_perfect_wins_every_disagreement():
    hypothesis = {"endpoints": ["specificity"], "alpha": 0.025, "sides": 1}
    design = study("paired", by_accuracy((0.8, 1), (0.8, 0.95)), hypothesis, {"n": 150}, INDEPENDENT, prevalence=0.3)
    found = planner.plan(design).recommended
    # McNemar's z is the root of the number who disagree, and passes 1.96 from four on.
    assert within_error(found.power, stats.binom.sf(3, 150, 0.7 * 0.05), found.power_se, 0.001)


def test_an_arm_in_which_everyone_is_biopsied():
    tests = [{"detection_rate": 0.2, "recall_rate": recalled} for recalled in (0.5, 1)]
    hypothesis = {"endpoints": ["detection_rate"], "alpha": 0.025, "sides": 1, "margin": -0.1}
    found = planner.plan(study("unpaired", tests, hypothesis, verification=[1, 0])).recommended
    as_outcome = planner.plan(in_arms((0.2, 0.2), "higher", {"margin": -0.1})).recommended
    assert found.n == pytest.approx(506, abs=6)
    assert found.n == pytest.approx(as_outcome.n, abs=6)


SENSITIVITY = {"endpoints": ["sensitivity"], "target": 0.8}


@pytest.mark.parametrize(
    ("make", "field"),
    [
        (lambda: paired_pair({"endpoints": THREE, "rule": "global"}, None), "hypothesis.rule"),
        (lambda: paired_pair({"rule": "global"}, {"power": 0.8, "power_of": "each"}), "goal.power_of"),
        (lambda: paired_pair({}, {"power": 0.8, "power_of": "each"}, interim__looks=[0.5]), "goal.power_of"),
        (lambda: paired_pair({"minimum_observed": 0.8}, None), "hypothesis.minimum_observed"),
        (
            lambda: paired_pair({"endpoints": ["accuracy"], "scale": "ratio"}, None, design="case-control"),
            "hypothesis.scale",
        ),
        (
            lambda: paired_pair({"endpoints": ["accuracy", "lr_positive"]}, None, design="case-control"),
            "hypothesis.scale",
        ),
        (lambda: in_arms((0.2, 0.3), "lower", {}, verification=[1, 0]), "study.verification"),
        (lambda: in_arms((0.2, 0.3), "higher", {}), "tests.1.outcome_rate"),
        (
            lambda: one_test("cohort", (0.9, 0.8), SENSITIVITY | {"minimum_observed": 0.9}),
            "hypothesis.minimum_observed",
        ),
        (lambda: one_test("cohort", (0.9, 0.8), SENSITIVITY | {"minimum_observed": 85}), "hypothesis.minimum_observed"),
        (lambda: one_test("cohort", (0.9, 0.8), {"endpoints": BOTH, "minimum_observed": 0.7}), "goal.power"),
        (
            lambda: one_test("cohort", (0.9, 0.8), SENSITIVITY | {"minimum_observed": 0.85}, interim__looks=[0.5]),
            "hypothesis.minimum_observed",
        ),
        (
            lambda: one_test("case-control", (1, 0.8), SENSITIVITY, controls_per_case="optimal"),
            "study.controls_per_case",
        ),
        (lambda: one_test("cohort", (1, 0.8), SENSITIVITY | {"statistic": "wald"}), "hypothesis.statistic"),
        (lambda: one_test("cohort", (0.8, 1), {"endpoints": ["lr_positive"], "target": 5}), "tests.1.specificity"),
    ],
)
def test_what_cannot_be_answered_is_refused_at_its_key(make, field):
    assert field in refused(make)


def test_a_minimum_holds_through_a_reestimated_size():
    hypothesis = {"endpoints": ["sensitivity"], "target": 0.8, "minimum_observed": 0.92}
    fixed = one_test("cohort", (0.95, 0.85), hypothesis)
    plan = planner.plan(
        planner.vary(fixed, {"interim": {"reestimate": ["prevalence"]}, "simulation.replicates": 20_000})
    )
    setup, n = plan.setup, plan.recommended.n
    first = plan.interim.sizes[0]
    found = np.arange(first + 1)
    shares = share_from(found, first, 0.3)
    finals = setup.schedule.rule(setup, n).sizes(BlindedEstimates(shares, None))
    # Only the diseased count, so the size goes inversely as their share.
    assert finals == pytest.approx(np.clip(n * 0.3 / shares, n, 3 * n), rel=0.01)
    diseased = np.arange(3 * n + 1)
    needed = np.maximum(stats.binom.isf(0.025, diseased, 0.8) + 1, np.ceil(0.92 * diseased - 1e-9))
    passes = stats.binom.sf(needed - 1, diseased, 0.95)
    given_first = [
        stats.binom.pmf(diseased - k, final - first, 0.3) @ passes for k, final in zip(found, finals, strict=True)
    ]
    assert plan.recommended.power == pytest.approx(stats.binom.pmf(found, first, 0.3) @ given_first, abs=0.008)


def test_a_reestimated_size_keeps_the_power_of_each():
    hypothesis = {"endpoints": BOTH, "target": {"sensitivity": 0.85, "specificity": 0.7}}
    fixed = one_test("cohort", (0.95, 0.85), hypothesis, {"power": 0.8, "power_of": "each"})
    setup = set_up(planner.vary(fixed, {"interim": {"reestimate": ["prevalence"]}}))
    # The sensitivity is the weaker, and at half the prevalence it needs twice the subjects.
    sizes = setup.schedule.rule(setup, 300).sizes(BlindedEstimates(np.array([0.3, 0.15]), None))
    assert sizes == pytest.approx([300, 600], rel=0.01)
