"""Stating a test by whatever is known of it."""

import pytest

import planner
from tests.gui.test_new_designs import start, type_readings
from tests.helpers import first_page

RULE_OUT = {
    "format": 2,
    "study": {"design": "cohort"},
    "tests": [{"npv": 0.997, "negative_rate": 0.5}],
    "hypothesis": {"endpoints": ["npv"], "target": 0.99, "alpha": 0.025},
    "goal": {"power": 0.8},
}
ALL_BIOPSIED = {
    "format": 2,
    "study": {"design": "unpaired", "verification": [1, 0]},
    "tests": [{"detection_rate": 0.2, "recall_rate": 0.5}, {"detection_rate": 0.2, "recall_rate": 1}],
    "hypothesis": {"endpoints": ["detection_rate"], "alpha": 0.025, "sides": 1, "margin": -0.1},
    "goal": {"power": 0.8},
}


def derived(user, name):
    field = user.field(name)
    return field.line.placeholderText() if field.mark.isVisible() else None


def in_view(user, index=0):
    return [measure for measure, field in user.window.page.cards[index].facts.items() if field.isVisible()]


def report_of(user, tmp_path, design):
    plan = user.wait()
    assert plan.formula.n == planner.closed_form(planner.parse_design(design)).n
    assert plan.design.study.prevalence is None
    user.go("Tests")
    assert user.field("Prevalence").line.placeholderText() in ("Not needed", "20%")
    user.export(tmp_path / "report.pdf")
    assert planner.load_design(tmp_path / "report.pdf") == plan.design
    return first_page(tmp_path / "report.pdf")


def test_a_rule_out_study_from_its_npv_and_the_share_ruled_out(user, tmp_path):
    start(user, "One test", "Next")
    user.type("NPV of test 1", "99.7%")
    user.click("More measures of test 1")
    user.type("Negative rate of test 1", "50%")
    user.click("Next: Hypothesis")
    user.choose("Endpoint", "NPV")
    user.type("NPV: target", "99%")
    assert "99.7%" in report_of(user, tmp_path, RULE_OUT)
    user.go("Tests")
    assert derived(user, "Missed rate of test 1") == "0.15%"
    assert derived(user, "Sensitivity of test 1") is derived(user, "Prevalence") is None
    assert user.window.answers.preview.tables[0].rows == (("Positive", "?", "?"), ("Negative", "150", "49,850"))


def test_an_arm_in_which_everyone_is_biopsied(user, tmp_path):
    start(user, "One test in each arm", "Partly verified")
    user.hurry()
    user.tick("Verify only those with a positive result")
    user.click("Next")
    for test, recalled in enumerate(["50%", "1"], 1):
        user.click(f"More measures of test {test}")
        user.type(f"Detection rate of test {test}", "20%")
        user.type(f"Recall rate of test {test}", recalled)
    user.click("Next: Hypothesis")
    user.choose("Endpoint", "Detection rate")
    user.choose("Detection rate: to show that", "worse")
    user.choose("Compare as a", "Difference")
    user.type("Detection rate: at most how much worse?", "10%")
    assert "20%" in report_of(user, tmp_path, ALL_BIOPSIED)
    user.go("Tests")
    # Where everyone is biopsied, all the disease is found.
    assert (derived(user, "Prevalence"), derived(user, "Sensitivity of test 2")) == ("20%", "100%")
    slider = user.field("Recall rate of test 2").slider
    assert slider.stops[slider.value()] == 1


def test_measures_fill_in_and_a_spare_one_is_checked(user):
    start(user, "One test", "Next")
    user.hurry()
    assert in_view(user) == ["sensitivity", "specificity", "ppv", "npv"]
    user.type("Prevalence", "20%")
    user.type("Sensitivity of test 1", "0.9")
    user.wait()
    assert "would do instead" in user.field("Specificity of test 1").error.text()
    user.type("Specificity of test 1", "0.8")
    user.wait()
    # 0.18 / (0.18 + 0.16), and 0.64 / (0.64 + 0.02).
    assert (derived(user, "PPV of test 1"), derived(user, "NPV of test 1")) == ("0.529", "0.97")
    user.type("PPV of test 1", "0.7")
    user.wait()
    assert derived(user, "PPV of test 1") is None
    assert "the PPV is 0.5294" in user.field("PPV of test 1").error.text()
    user.type("Specificity of test 1", "")
    user.wait()
    # The false positives are 0.18 x 3 / 7 of everyone.
    assert derived(user, "Specificity of test 1") == "0.904"


def test_counts_take_the_place_of_the_measures_and_give_it_back(user):
    user.hurry()
    before = user.wait().design
    user.go("Tests")
    user.click("More measures of test 1")
    user.tick("Use a study's four counts for test 1")
    for cell, count in [("True positives", 45), ("False negatives", 5), ("False positives", 4), ("True negatives", 96)]:
        user.type(f"{cell} of test 1", str(count))
    assert user.wait().design.tests[0].facts == {"sensitivity": 0.9, "specificity": 0.96}
    assert "sensitivity 90%" in user.window.page.cards[0].implied.text()
    user.tick("Use a study's four counts for test 1")
    assert user.wait().design == before
    user.tick("Use a study's four counts for test 1")
    assert user.field("True positives of test 1").line.text() == "45"


def test_a_study_of_an_outcome_shows_only_each_arms_rate(user):
    user.hurry()
    user.click("One test in each arm")
    user.window.draft.set("hypothesis.endpoints", ["outcome_rate"])
    user.go("Tests")
    assert user.wait() is None
    user.type("Outcome rate of test 1", "30%")
    user.type("Outcome rate of test 2", "50%")
    design = user.wait().design
    assert [test.facts for test in design.tests] == [{"outcome_rate": 0.3}, {"outcome_rate": 0.5}]
    assert (in_view(user), design.study.prevalence) == (["outcome_rate"], None)
    with pytest.raises(ValueError, match="not enough values"):
        user.field("Prevalence")


def test_paired_screening_needs_no_prevalence(user):
    start(user, "Partly verified")
    user.hurry()
    user.type("Both negative", "0")
    user.go("Hypothesis")
    user.choose("Endpoint", "Detection rate")
    user.go("Tests")
    type_readings(user)
    user.go("Dependence")
    user.choose("Stated as", "everyone")
    user.type("Disagree, and diseased", "2 per 1000")
    assert user.wait().design.study.prevalence is None
    # From the difference of the detection rates to their sum.
    assert "1 per 1000 to 11 per 1000" in user.field("Disagree, and diseased").help.text()
    page = user.window.page
    assert "In 100,000 tested, both find 450" in page.overlaps["diseased"][1].text()
    assert not page.presets["Low"].isVisible()
