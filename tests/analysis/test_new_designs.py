"""One test, separate arms and screening data, against SciPy and direct maximisation of the likelihood."""

import json
import math

import numpy as np
import pytest
from scipy import optimize, stats

import planner
from planner.cli import main
from tests.helpers import first_page, subjects, write_csv

ONE = [46, 4], [7, 143]
# AI's recalled and others, then the double reading's.
TRIAL = [244, 0, 203, 0], [617, 0, 614, 0], [0, 39135, 0, 39207]
READINGS = [235, 65, 15, 0], [400, 397, 347, 0], [0, 0, 0, 48541]


def test_one_test_gets_wilsons_intervals_for_all_four_proportions():
    found = planner.analyze_counts(*ONE)
    for endpoint, counts in {
        "sensitivity": (46, 50),
        "specificity": (143, 150),
        "ppv": (46, 53),
        "npv": (143, 147),
    }.items():
        assert found.estimates[endpoint][0].interval == pytest.approx(
            stats.binomtest(*counts).proportion_ci(method="wilson")
        )
    assert (found.comparisons, found.global_, found.targets, found.warnings) == ((), None, None, ())


@pytest.mark.parametrize("hits", [0, 38, 40, 46, 50])
def test_the_exact_test_is_the_default_against_a_target(hits):
    found = planner.analyze_counts([hits, 50 - hits], ONE[1], target="sensitivity=0.8")
    assert found.targets[0].p == pytest.approx(stats.binomtest(hits, 50, 0.8, "greater").pvalue)
    assert found.estimates["sensitivity"][0].interval == pytest.approx(stats.binomtest(hits, 50).proportion_ci())
    assert (found.targets[0].p < 0.025) == (found.estimates["sensitivity"][0].interval[0] > 0.8)
    assert found.interval_level == 0.95


def test_a_smaller_recall_rate_is_better_and_counts_the_unverified():
    found = planner.analyze_counts([5, 0], [15, 0], [0, 980], endpoints="recall_rate", target="3%")
    assert found.targets[0].p == pytest.approx(stats.binom.cdf(20, 1000, 0.03))


def test_the_logit_interval_from_cases_and_controls():
    found = planner.analyze_counts(*ONE, prevalence=0.1, endpoints="ppv", scale="logit")
    logit, error = math.log(0.92 / (7 / 150) / 9), math.sqrt(1 / 46 - 1 / 50 + 1 / 7 - 1 / 150)
    ends = [1 / (1 + math.exp(-logit - z * error)) for z in stats.norm.ppf([0.025, 0.975])]
    assert found.estimates["ppv"][0].interval == pytest.approx(ends)


def two_arm_score(hits, trials, null):
    """X² at the likeliest proportions with the first at `null` of the second."""
    hits, trials = np.array(hits), np.array(trials)

    def fitted(second):
        return np.array([null(second), second])

    low, high = (optimize.brentq(lambda p, end=end: null(p) - end, -9, 99) for end in (0, 1))
    best = optimize.minimize_scalar(
        lambda p: -stats.binom.logpmf(hits, trials, fitted(p)).sum(),
        bounds=(max(low, 0) + 1e-13, min(high, 1) - 1e-13),
        options={"xatol": 1e-14},
    )
    p = fitted(best.x)
    return ((hits - trials * p) ** 2 / (trials * p * (1 - p))).sum()


@pytest.mark.parametrize("scale", ["difference", "log_ratio"])
@pytest.mark.parametrize(
    ("hits", "trials"),
    [((244, 203), (39996, 40024)), ((9, 3), (10, 10)), ((10, 1), (10, 20)), ((3, 5), (10**6, 10**6))],
)
def test_two_arms_give_pearsons_test_and_mees_or_koopmans_interval(hits, trials, scale):
    diseased = [hits[0], trials[0] - hits[0], hits[1], trials[1] - hits[1]]
    (found,) = planner.analyze_counts(diseased, [5] * 4, in_arms=True, endpoints="sensitivity", scale=scale).comparisons
    assert found.chi2 == pytest.approx(stats.chi2_contingency(np.reshape(diseased, (2, 2)), correction=False).statistic)
    for end in found.interval:
        null = (lambda p, end=end: p + end) if scale == "difference" else (lambda p, end=end: p * end)
        assert two_arm_score(hits, trials, null) == pytest.approx(stats.chi2.isf(0.05, 1), abs=2e-3)


@pytest.mark.parametrize("missing", ["ml", "em"])
def test_a_screening_trial_with_only_the_recalled_verified(missing):
    found = planner.analyze_counts(*TRIAL, in_arms=True, endpoints="detection_rate,ppv", missing=missing)
    detection, ppv = found.comparisons
    rate = 244 / 39996
    assert (found.estimates["detection_rate"][0].value, found.estimates["detection_rate"][0].se) == pytest.approx(
        (rate, math.sqrt(rate * (1 - rate) / 39996))
    )
    assert detection.p == pytest.approx(stats.chi2_contingency([[244, 39752], [203, 39821]], correction=False).pvalue)
    assert ppv.p == pytest.approx(stats.chi2_contingency([[244, 617], [203, 614]], correction=False).pvalue)
    assert (found.design, found.arms, found.global_, len(found.regions), found.warnings) == (
        "unpaired",
        (39996, 40024),
        None,
        1,
        (),
    )


def test_the_global_test_of_two_arms_adds_two_chi_squares():
    found = planner.analyze_counts([40, 10, 30, 25], [12, 90, 8, 80], in_arms=True)
    tables = [[40, 12], [30, 8]], [[10, 90], [25, 80]]
    assert found.global_.chi2 == pytest.approx(
        sum(stats.chi2_contingency(t, correction=False).statistic for t in tables)
    )


def test_only_the_ratio_of_sensitivities_can_be_had_from_screen_positives():
    ratio = planner.analyze_counts(*READINGS, endpoints="sensitivity", scale="log_ratio")
    assert (ratio.comparisons[0].estimate, ratio.comparisons[0].chi2) == pytest.approx((1.2, 50**2 / 80))
    assert ratio.estimates["sensitivity"][0].value is None
    wald = planner.analyze_counts(*READINGS, endpoints="sensitivity", scale="log_ratio", statistic="wald")
    assert wald.comparisons[0].z == pytest.approx(math.log(1.2) / math.sqrt(80 / (300 * 250)))
    difference = planner.analyze_counts(*READINGS, endpoints="sensitivity")
    assert difference.comparisons[0].p is None
    assert any("use the log ratio" in caution.message for caution in difference.warnings)


@pytest.fixture
def trial(tmp_path):
    rows = [
        [arm, *row]
        for arm, table in (("Usual", ([30, 25], [8, 80])), ("New", ([40, 10], [12, 90])))
        for row in subjects(*table)
    ]
    return write_csv(tmp_path / "trial.csv", "arm,result,disease", [*rows, ["", 1, 1], [" new", 1, 1]])


def test_arms_come_as_they_first_appear_or_as_ordered(trial, tmp_path, capsys):
    assert planner.analyze(trial, arm="arm").tests == ("Usual", "New")
    outputs = ["--to-design", str(tmp_path / "next.toml"), "--report", str(tmp_path / "trial.pdf")]
    assert (
        main(["analyze", str(trial), "--arm", "arm", "--arms", "new,Usual", "--tests", "result", "--json", *outputs])
        == 0
    )
    found = json.loads(capsys.readouterr().out)
    assert (found["tests"], found["counts"]["diseased"], found["rows_left_out"]) == (
        ["New", "Usual"],
        [41, 10, 30, 25],
        1,
    )
    planned = planner.load_design(tmp_path / "next.toml")
    assert (planned.study.design, planned.tests[0].ppv) == ("unpaired", pytest.approx(41 / 53, abs=5e-3))
    assert "New, positive 41 12" in first_page(tmp_path / "trial.pdf")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "name each subject's arm"),
        ({"arm": "arm", "arms": "New,Usal"}, 'Did you mean "Usual"'),
        ({"arms": "New,Usual"}, "--arm"),
        ({"arm": "arm", "prevalence": 0.1}, "cohorts"),
        ({"arm": "arm", "target": 0.8}, "one test alone"),
        ({"arm": "arm", "statistic": "pooled"}, "same subjects"),
        ({"tests": "result", "margin": -0.1}, "only one test"),
    ],
)
def test_options_that_make_no_sense_are_refused(trial, options, words):
    with pytest.raises(planner.InputError, match=words):
        planner.analyze(trial, **options)


def test_a_pilot_of_one_test_plans_its_target_or_else_its_precision():
    against = planner.design_from(planner.analyze_counts(*ONE, target="sensitivity=0.8,specificity=0.9")).design
    assert (against.tests[0].sensitivity, against.hypothesis.target.specificity, against.hypothesis.alpha) == (
        0.92,
        0.9,
        0.025,
    )
    assert planner.design_from(planner.analyze_counts(*ONE, endpoints="sensitivity")).design.goal.half_width == 0.05


def test_a_screening_pilot_plans_without_knowing_the_prevalence():
    trial = planner.design_from(planner.analyze_counts(*TRIAL, in_arms=True, endpoints="detection_rate")).design
    assert (trial.study.prevalence, trial.study.verification) == (None, (1, 0))
    assert trial.tests[0].recall_rate == pytest.approx(861 / 39996, rel=5e-3)
    pilot = planner.design_from(planner.analyze_counts(*READINGS, endpoints="detection_rate"), rounded=False)
    z, z_power = stats.norm.isf([0.025, 0.2])
    connor = (z * math.sqrt(0.0016) + z_power * math.sqrt(0.0016 - 1e-6)) ** 2 / 1e-6
    assert planner.closed_form(pilot.design).n == pytest.approx(connor, rel=0.01)
    dependence = pilot.design.dependence
    assert (pilot.design.study.prevalence, dependence.scale) == (None, "discordant_rate")
    assert (dependence.diseased, dependence.non_diseased) == pytest.approx((80 / 50_000, 744 / 50_000))


def test_a_pilot_in_arms_keeps_its_own_endpoint_at_the_pooled_prevalence():
    found = planner.analyze_counts([60, 20, 30, 25], [160, 9760, 200, 9745], in_arms=True, endpoints="missed_rate")
    tests = planner.plan(planner.vary(planner.design_from(found).design, {"uncertainty": None})).tests
    assert tests[0].missed_rate - tests[1].missed_rate == pytest.approx(-0.0005, abs=2e-5)


def test_a_screening_pilot_with_the_default_endpoints_plans_for_the_ppv():
    assert planner.design_from(planner.analyze_counts(*READINGS)).design.hypothesis.endpoints == ("ppv",)
