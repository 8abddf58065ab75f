"""Overall accuracy, rules, minimums, outcomes and studies of one group, against SciPy and sums done by hand."""

import json
import math

import pytest
from scipy import optimize, stats

import planner
from planner.cli import main
from planner.report.words.conclusion import conclusion
from tests.helpers import codes, subjects, write_csv

pytestmark = pytest.mark.usefixtures("remembered", "rough")

ONE = [46, 4], [7, 143]
PAIRED = [40, 12, 4, 4], [6, 5, 14, 115]


def wilson(hits, n):
    return pytest.approx(stats.binomtest(hits, n).proportion_ci(method="wilson"))


def pooled_z(a, m, b, n):
    p = (a + b) / (m + n)
    return (a / m - b / n) / math.sqrt(p * (1 - p) * (1 / m + 1 / n))


def test_accuracy_in_a_cohort_is_a_plain_proportion():
    assert planner.analyze_counts(*ONE, endpoints="accuracy").estimates["accuracy"][0].interval == wilson(189, 200)
    # McNemar's test: only the first is right on 12 + 14, and only the second on 4 + 5.
    (paired,) = planner.analyze_counts(*PAIRED, endpoints="accuracy").comparisons
    assert (paired.estimate, paired.chi2) == pytest.approx((17 / 200, 17**2 / 35))
    (arms,) = planner.analyze_counts(*PAIRED, in_arms=True, endpoints="accuracy").comparisons
    assert arms.z == pytest.approx(pooled_z(45, 63, 119, 137))


def test_accuracy_from_cases_and_controls_is_weighted_by_the_prevalence():
    found = planner.analyze_counts(*ONE, endpoints="accuracy", prevalence=0.1, target=0.9)
    (estimate,) = found.estimates["accuracy"]
    se, sp = 46 / 50, 143 / 150
    assert estimate.value == pytest.approx(0.1 * se + 0.9 * sp)
    assert estimate.se == pytest.approx(math.sqrt(0.01 * se * (1 - se) / 50 + 0.81 * sp * (1 - sp) / 150))

    def specificity(sensitivity):
        return (0.9 - 0.1 * sensitivity) / 0.9

    def deviance(s):
        return -stats.binom.logpmf(46, 50, s) - stats.binom.logpmf(143, 150, specificity(s))

    s = optimize.minimize_scalar(deviance, bounds=(0.5, 0.999), options={"xatol": 1e-10}).x
    c = specificity(s)
    pearson = 50 * (se - s) ** 2 / (s * (1 - s)) + 150 * (sp - c) ** 2 / (c * (1 - c))
    assert found.targets[0].z ** 2 == pytest.approx(pearson, rel=1e-5)
    with pytest.raises(planner.InputError, match="taken as exact"):
        planner.analyze_counts(*ONE, endpoints="accuracy", prevalence=0.1, prevalence_sample=500)


@pytest.mark.parametrize("missing", ["ml", "em"])
def test_accuracy_under_partial_verification_weights_each_result(missing):
    found = planner.analyze_counts([40, 2], [10, 48], [0, 100], endpoints="accuracy", missing=missing)
    assert found.estimates["accuracy"][0].value == pytest.approx((40 + 150 * 48 / 50) / 200)


def test_accuracy_with_clusters_has_the_sandwich_error(tmp_path):
    right = [3, 2, 3, 1, 0, 3, 2, 3] * 3
    rows = [(i, int(j < hits) == j % 2, j % 2 == 1) for i, hits in enumerate(right) for j in range(3)]
    path = write_csv(tmp_path / "lesions.csv", "patient_id,test,disease", rows)
    (estimate,) = planner.analyze(path, endpoints="accuracy").estimates["accuracy"]
    p = sum(right) / 72
    assert (estimate.value, estimate.se) == pytest.approx((p, math.hypot(*(x - 3 * p for x in right)) / 72))


def test_all_of_three_endpoints_are_unadjusted_and_any_is_adjusted():
    endpoints = "sensitivity,specificity,accuracy"
    p = stats.chi2.sf([8**2 / 16, 9**2 / 19, 17**2 / 35], 1)
    every = planner.analyze_counts(*PAIRED, endpoints=endpoints, rule="all")
    assert [each.p_adjusted for each in every.comparisons] == pytest.approx(p)
    assert every.to_dict()["criterion"] == {"rule": "all", "met": True, "passed": 3, "of": 3}
    one = planner.analyze_counts(*PAIRED, endpoints=endpoints, rule="any", multiplicity="bonferroni")
    assert [each.p_adjusted for each in one.comparisons] == pytest.approx(3 * p)
    assert (one.criterion.met, one.criterion.passed) == (True, 1)
    assert "criterion" not in planner.analyze_counts(*PAIRED, endpoints=endpoints).to_dict()


def test_any_of_one_tests_targets_is_adjusted():
    p = stats.binom.sf(45, 50, 0.8)
    assert 0.0125 < p < 0.025
    found = planner.analyze_counts(*ONE, target="sensitivity=0.8,specificity=0.95", rule="any")
    assert found.targets[0].p_adjusted == pytest.approx(2 * p)
    assert not found.criterion.met
    assert "follows the adjusted p value" in conclusion(found)


@pytest.mark.parametrize(
    ("target", "minimum", "words", "met"),
    [
        (0.8, 0.92, "meets both requirements", True),
        (0.8, 0.95, "meets the target, but not the requirement on the estimate", False),
        (0.9, 0.9, "meets the requirement on the estimate, but not the target", False),
        (0.9, 0.95, "meets neither requirement", False),
        (None, 0.92, "reaches the required minimum of 92%", True),
    ],
)
def test_the_verdict_says_which_requirement_was_met(target, minimum, words, met):
    found = planner.analyze_counts(*ONE, endpoints="sensitivity", target=target, minimum_observed=minimum)
    assert words in conclusion(found)
    assert found.criterion.met is met


def test_an_estimate_is_not_rounded_up_to_its_minimum_and_a_smaller_one_can_be_better():
    just_short = planner.analyze_counts([2374, 126], [1, 9], minimum_observed="sensitivity=0.95")
    assert "is 94.96%" in conclusion(just_short)
    assert "below the required minimum of 95%" in conclusion(just_short)
    missed = planner.analyze_counts(*ONE, minimum_observed={"missed_rate": 0.01})
    assert "above the allowed maximum" in conclusion(missed)
    with pytest.raises(planner.InputError, match="one test alone"):
        planner.analyze_counts(*PAIRED, minimum_observed=0.9)


def trial(**interim):
    return planner.parse_design(
        {
            "study": {"design": "unpaired", "outcome": "late-stage cancer", "outcome_better": "lower"},
            "tests": [{"name": "Screened", "outcome_rate": 0.1}, {"name": "Usual", "outcome_rate": 0.2}],
            "hypothesis": {"endpoints": ["outcome_rate"], "sides": 1, "alpha": 0.025},
            "goal": {"n": 800},
            "simulation": {"replicates": 200},
            "interim": interim or None,
        }
    )


@pytest.fixture
def outcomes(tmp_path):
    rows = [("Usual", "yes", 50), ("Usual", "no", 150), ("Screened", "yes", 20), ("Screened", "no", 180)]
    return write_csv(tmp_path / "trial.csv", "arm,outcome,count", rows)


def test_an_outcome_needs_no_reference_and_has_the_designs_words_and_direction(outcomes, tmp_path, capsys):
    z = pooled_z(20, 200, 50, 200)
    planner.save_design(trial(), tmp_path / "trial.toml")
    assert main(["analyze", str(outcomes), "--design", str(tmp_path / "trial.toml"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["verified"], found["criterion"]["met"]) == (0, True)
    assert (found["comparisons"][0]["z"], found["comparisons"][0]["p"]) == pytest.approx((z, stats.norm.cdf(z)))
    words = conclusion(planner.analyze(outcomes, design=trial()))
    assert words.startswith("Screened has a better rate of late-stage cancer than Usual.")

    undirected = planner.analyze(outcomes, arm="arm", outcome="cure")
    assert conclusion(undirected).startswith("Usual has a better rate of cure")
    assert "direction_assumed" in codes(undirected)


def test_an_outcome_at_a_look(outcomes):
    look = planner.interim(trial(looks=[0.5]), outcomes)
    assert (look.decision, look.z) == ("success", pytest.approx(-pooled_z(20, 200, 50, 200)))
    assert "Screened has a better rate of late-stage cancer" in look.conclusion
    assert set(codes(look)) == {"tests_matched"}


def test_an_outcome_with_clusters_has_the_sandwich_error(tmp_path):
    events = [0, 1, 3, 0, 2, 1, 0, 0] * 4
    rows = [(i, "AB"[i // 16], int(j < count)) for i, count in enumerate(events) for j in range(3)]
    path = write_csv(tmp_path / "visits.csv", "patient_id,arm,event", rows)
    found = planner.analyze(path, arm="arm", outcome="event", outcome_better="lower")
    first, _ = found.estimates["outcome_rate"]
    assert (first.value, first.se) == pytest.approx((14 / 48, math.hypot(*(x - 14 / 16 for x in events[:16])) / 48))
    assert planner.design_from(found).design.clusters.mean == 3


def test_a_pilot_of_an_outcome_plans_for_it(outcomes):
    found = planner.analyze(outcomes, arm="arm", arms="Screened,Usual", outcome="late cancer", outcome_better="lower")
    design = planner.design_from(found).design
    assert [test.facts for test in design.tests] == [{"outcome_rate": 0.1}, {"outcome_rate": 0.25}]
    assert (design.study.outcome_better, design.study.prevalence) == ("lower", None)


def cases_only(**more):
    return planner.parse_design(
        {
            "study": {"design": "case-control"},
            "tests": [{"name": "rapid", "sensitivity": 0.92}],
            "hypothesis": {"endpoints": ["sensitivity"], "target": 0.8},
            "goal": {"cases": 100, "controls": 0},
            "simulation": {"replicates": 200},
        }
        | more
    )


def test_one_group_is_analysed_for_its_one_measure(tmp_path):
    cases = planner.analyze_counts([46, 4], [0, 0])
    assert list(cases.estimates) == ["sensitivity"]
    assert cases.estimates["sensitivity"][0].interval == wilson(46, 50)
    (controls,) = planner.analyze_counts([0] * 4, PAIRED[1]).comparisons
    assert (controls.endpoint, controls.chi2) == ("specificity", pytest.approx(81 / 19))
    assert "one_group" in codes(planner.analyze_counts([46, 4], [0, 0], endpoints="ppv"))

    path = write_csv(tmp_path / "cases.csv", "id,rapid", enumerate([1] * 46 + [0] * 4, 1))
    planned = planner.analyze(path, only="cases", design=cases_only())
    assert planned.targets[0].p == pytest.approx(stats.binom.sf(45, 50, 0.8))


def test_cases_only_at_a_look(tmp_path):
    design = cases_only(interim={"looks": [0.5]})
    path = write_csv(tmp_path / "cases.csv", "rapid,disease", subjects([46, 4], [0, 0]))
    look = planner.interim(design, path)
    assert (look.information, look.estimate, look.groups_so_far, look.warnings) == (0.5, 0.92, None, ())
    with pytest.raises(planner.InputError, match="no controls, but the data have 150"):
        planner.interim(design, write_csv(tmp_path / "both.csv", "rapid,disease", subjects(*ONE)))


def test_a_pilot_of_cases_plans_no_controls():
    design = planner.design_from(planner.analyze_counts(PAIRED[0], [0] * 4), rounded=False).design
    assert (design.goal.controls, design.study.prevalence, design.dependence.non_diseased) == (0, None, None)
    assert [test.facts for test in design.tests] == [pytest.approx({"sensitivity": x / 60}) for x in (52, 44)]
    # Connor's formula.
    z, z_power = stats.norm.isf([0.025, 0.2])
    gap, discordant = 8 / 60, 16 / 60
    connor = (z * math.sqrt(discordant) + z_power * math.sqrt(discordant - gap**2)) ** 2 / gap**2
    assert planner.closed_form(design).n == math.ceil(connor)


def test_a_perfect_pilot_is_still_shrunk():
    (test,) = planner.design_from(planner.analyze_counts([0, 0], [0, 30])).design.tests
    assert 0.9 < test.specificity < 1


def test_a_design_of_any_facts_with_a_width_for_each_endpoint(tmp_path):
    design = planner.parse_design(
        {
            "study": {"design": "case-control", "prevalence": 0.1},
            "tests": [{"name": "rapid", "lr_positive": 9, "specificity": 0.9}],
            "hypothesis": {"endpoints": ["sensitivity", "accuracy"], "minimum_observed": {"sensitivity": 0.9}},
            "goal": {"half_width": {"sensitivity": 0.1, "accuracy": 0.05}},
        }
    )
    path = write_csv(tmp_path / "data.csv", "rapid,disease", subjects(*ONE))
    found = planner.analyze(path, design=design)
    assert found.estimates["accuracy"][0].value == pytest.approx(0.1 * 0.92 + 0.9 * 143 / 150)
    assert found.criterion.met
    with pytest.raises(planner.InputError, match="design settles"):
        planner.analyze(path, design=design, endpoints="ppv")


def test_each_arm_is_held_against_its_own_verification(tmp_path):
    test = {"sensitivity": 0.9, "specificity": 0.6}
    design = planner.parse_design(
        {
            "study": {"design": "unpaired", "prevalence": 0.3, "verification": [[1, 0], [1, 1]]},
            "tests": [{"name": "MRI"} | test, {"name": "Biopsy"} | test | {"sensitivity": 0.7}],
            "hypothesis": {"endpoints": ["detection_rate"]},
            "goal": {"n": 800},
            "simulation": {"replicates": 200},
            "interim": {"looks": [0.5]},
        }
    )
    rows = [("MRI", 1, 1, 54), ("MRI", 1, 0, 56), ("MRI", 0, "", 90), ("Biopsy", 1, 1, 42), ("Biopsy", 1, 0, 58)]
    header = "arm,result,disease,count"
    as_planned = planner.interim(design, write_csv(tmp_path / "a.csv", header, [*rows, ("Biopsy", 0, 0, 100)]))
    assert as_planned.z == pytest.approx(pooled_z(54, 200, 42, 200))
    assert "verification_differs" not in codes(as_planned)
    skipped = planner.interim(design, write_csv(tmp_path / "b.csv", header, [*rows, ("Biopsy", 0, "", 100)]))
    assert any("in the arm of Biopsy, 0%" in caution.message for caution in skipped.warnings)
