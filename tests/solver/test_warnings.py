"""Warnings say what is so, and advise only what would help."""

import numpy as np
import pytest
from scipy import stats

import planner
from tests.helpers import by_accuracy, by_rates, codes, study

pytestmark = pytest.mark.usefixtures("remembered")


def warning(plan, code):
    (found,) = (caution.message for caution in plan.warnings if caution.code == code)
    return found


def against_95(n, kind="case-control", **settings):
    hypothesis = {"endpoints": ["sensitivity", "specificity"], "target": 0.95, "alpha": 0.025}
    return planner.plan(study(kind, by_accuracy((0.98, 0.98)), hypothesis, {"n": n}, **settings))


def test_a_study_that_cannot_succeed_says_what_could():
    assert 0.95**72 < 0.025 < 0.95**71
    plan = against_95(60, agreement=True)
    adequate = plan.hopeless.adequate
    assert warning(plan, "cannot_succeed") == (
        "With 60 subjects this study cannot succeed: even 30 of 30 would not show that the PPA is above 95%. That "
        "takes at least 72 of 72. The smallest study that could succeed has 144 subjects, and it would need a perfect "
        f"result. A power of 80% needs {adequate.n} subjects."
    )
    cases = adequate.cases + np.arange(-1, 200)
    most_errors = stats.binom.ppf(0.025, cases, 0.05) - 1
    one_fewer, *from_there_on = stats.binom.cdf(most_errors, cases, 0.02) ** 2
    assert one_fewer < 0.8 <= min(from_there_on)


def test_the_smallest_study_that_could_succeed_has_no_such_warning():
    assert "cannot_succeed" in codes(against_95(142))
    assert "cannot_succeed" not in codes(against_95(144))


def test_a_cohort_with_too_few_diseased_cannot_succeed():
    plan = against_95(200, "cohort", prevalence=0.1)
    assert (plan.hopeless.endpoint, plan.hopeless.trials, plan.hopeless.smallest.n) == ("sensitivity", 20, 720)


def test_where_lower_is_better_the_perfect_result_is_none_at_all():
    assert 0.98**183 < 0.025 < 0.98**182
    hypothesis = {"endpoints": ["recall_rate"], "target": 0.02, "alpha": 0.025}
    plan = planner.plan(study("cohort", [{"recall_rate": 0.01}], hypothesis, {"n": 100}))
    assert "even 0 of 100 would not show that the recall rate is below 2%. That takes 0 of at least 183." in warning(
        plan, "cannot_succeed"
    )


def test_two_tests_on_three_cases_cannot_succeed():
    # McNemar's statistic is at most the number of cases, and must pass 3.84.
    tests, dependence = by_accuracy((0.9, 0.9), (0.6, 0.9)), {"diseased": 0.1}
    plan = planner.plan(study("case-control", tests, {"endpoints": ["sensitivity"]}, {"n": 6}, dependence))
    assert "even a perfect result for the sensitivity would not be significant" in warning(plan, "cannot_succeed")
    assert plan.hopeless.smallest.cases == 4


def test_a_group_that_no_endpoint_uses_is_pointed_out():
    def planned(endpoints, **settings):
        hypothesis = {"endpoints": endpoints, "target": 0.85, "alpha": 0.05}
        return planner.plan(study("case-control", by_accuracy((0.95, 0.95)), hypothesis, {"power": 0.95}, **settings))

    token = warning(planned(["sensitivity"], controls_per_case=0.001), "needless_group")
    assert token.startswith("No endpoint uses the controls") and token.endswith("needs only 102 cases.")
    assert warning(planned(["specificity"]), "needless_group") == (
        "No endpoint uses the cases: the answer rests on the controls alone. Leave them out (cases = 0), unless you "
        "want them for another purpose."
    )
    assert "needless_group" not in codes(planned(["sensitivity", "specificity"]))


def screening(verification):
    hypothesis = {"endpoints": ["detection_rate"], "alpha": 0.025, "sides": 1, "scale": "ratio", "margin": 0.95}
    dependence = {"scale": "discordance", "diseased": 0.01, "non_diseased": 0.02}
    tests = by_rates((0.0049, 0.03), (0.0049, 0.03))
    return planner.plan(
        study("two-phase", tests, hypothesis, {"n": 22_027}, dependence, prevalence=0.005, verification=verification)
    )


def test_the_thin_count_is_of_the_diseased_and_verifying_more_is_advised_only_where_it_helps():
    plan = screening([1, 1, 1, 0])
    expected = plan.recommended.expected
    assert expected.discordant_diseased == pytest.approx(22_027 * 0.005 * 0.01)
    assert expected.discordant_non_diseased == pytest.approx(22_027 * 0.995 * 0.02)
    assert warning(plan, "sparse_cells") == (
        "With 22,027 subjects Test 1 and Test 2 are expected to disagree on 439. All of those are verified, but the "
        "comparison rests on only the 1.1 with the disease. Enrol more if you can; and do not rely on the formula."
    )
    half = warning(screening([1, 0.5, 0.5, 0]), "sparse_cells")
    assert "or verify more" in half and "All of those are verified" not in half
