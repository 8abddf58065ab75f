"""From File > New to a report, for one test, separate arms and screening."""

import planner
from tests.helpers import example_plan, first_page


def start(user, *cards):
    user.window.files.new()
    for card in cards:
        user.click(card)


def finish(user, tmp_path, example):
    """The plan must be the example's, whose figures the solver's tests check."""
    plan = user.wait()
    assert plan.recommended.n == example_plan(example).recommended.n
    user.export(tmp_path / "report.pdf")
    assert planner.load_design(tmp_path / "report.pdf") == plan.design
    return first_page(tmp_path / "report.pdf")


def type_readings(user):
    for test, (found, recalled) in enumerate([("6 per 1,000", "2.2%"), ("5 per 1000", "2%")], 1):
        user.click(f"More measures of test {test}")
        user.type(f"Detection rate of test {test}", found)
        user.type(f"Recall rate of test {test}", recalled)


def test_a_sensitivity_to_within_five_points(user, tmp_path):
    start(user, "One test", "Next")
    user.type("Prevalence", "15%")
    user.type("Sensitivity of test 1", "90%")
    user.click("Next: Hypothesis")
    user.choose("Endpoint", "Sensitivity")
    user.choose("Sensitivity: to show that", "estimate")
    user.type("Half-width", "5%")
    assert "Wilson's score interval" in finish(user, tmp_path, "one-test-precision")


def test_an_assay_against_two_goals(user, tmp_path):
    start(user, "One test", "Case-control")
    user.type("Controls per case", "3")
    user.click("Next")
    user.type("Sensitivity of test 1", "0.9")
    user.type("Specificity of test 1", "0.98")
    user.click("Next")
    user.choose("Endpoint", "Sensitivity")
    user.choose("Second endpoint", "Specificity")
    user.type("Sensitivity: target", "80%")
    user.type("Specificity: target", "95%")
    assert "exact binomial test" in finish(user, tmp_path, "one-test-target")


def test_a_randomised_mammography_trial(user, tmp_path):
    start(user, "One test in each arm", "Partly verified")
    user.tick("Verify only those with a positive result")
    user.click("Next")
    type_readings(user)
    user.click("Next: Hypothesis")
    user.choose("Endpoint", "Detection rate")
    assert "6 per 1,000" in finish(user, tmp_path, "screening-arms")


def test_two_readings_of_the_same_women(user, tmp_path):
    start(user, "Partly verified")
    user.type("Both negative", "0")
    user.click("Next")
    user.type("Prevalence", "8 per 1000")
    type_readings(user)
    user.click("Next: Dependence")
    user.choose("Stated as", "each group")
    user.type("Among the diseased", "20%")
    user.type("Among the others", "1.5%")
    user.click("Next")
    user.choose("Endpoint", "Detection rate")
    user.choose("Second endpoint", "PPV")
    user.choose("Detection rate: to show that", "worse")
    user.choose("Compare as a", "Ratio")
    user.type("Detection rate: at most how much worse?", "0.1")
    assert "New test has a detection rate above 0.9 times the comparator's (the non-inferiority margin)" in finish(
        user, tmp_path, "screening-paired"
    )


def test_another_kind_of_study_and_back_gives_the_same_plan(user):
    before = user.wait()
    for card in ("One test", "One test in each arm", "Case-control", "Partly verified"):
        for name in (card, "Tests on the same people", "Cohort"):
            user.click(name)
        assert (user.wait(), user.window.draft.modified) == (before, False), card
