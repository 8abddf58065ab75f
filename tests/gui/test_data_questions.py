"""The Data page with an outcome, and with many endpoints."""

import pytest

import planner
from tests.analysis.test_questions import ONE, pooled_z, trial
from tests.gui.test_data import open_data, set_role
from tests.helpers import subjects, write_csv


def outcome_file(tmp_path):
    events = {"Screened": 20, "Usual": 50}
    rows = [(arm, int(i < count)) for arm, count in events.items() for i in range(200)]
    return write_csv(tmp_path / "trial.csv", "arm,late", rows)


def test_an_outcome_with_a_margin_in_its_own_direction(user, tmp_path):
    page = open_data(user, outcome_file(tmp_path))
    assert "the role Outcome" in page.file.question.text()
    set_role(user, 1, "Outcome")
    assert page.count_view.blocks[-1].rows == (("Screened", "20", "180", "200"), ("Usual", "50", "150", "200"))
    user.click("Analyse")
    user.wait()
    assert page.analysis.comparisons[0].z == pytest.approx(pooled_z(20, 200, 50, 200))
    user.type("Outcome", "late-stage cancer")
    user.type("At most how much worse?", "0.05")
    user.wait()
    assert "which rate is better" in user.field("Which rate is better?").error.text()
    for better, margin in (("Higher", -0.05), ("Lower", 0.05)):
        user.choose("Which rate is better?", better)
        user.wait()
        assert page.analysis.settings.margin.outcome_rate == margin
    user.click("Plan a study")
    user.wait()
    user.click("Make the plan")
    design = user.wait().design
    assert [test.outcome_rate for test in design.tests] == [0.25, 0.25]
    assert design.hypothesis.margin.outcome_rate == 0.05
    assert (design.study.outcome, design.study.outcome_better) == ("late-stage cancer", "lower")


def test_an_outcome_at_a_look(user, tmp_path):
    planner.save_design(trial(looks=[0.5]), tmp_path / "design.toml")
    user.window.open_path(tmp_path / "design.toml")
    user.wait()
    page = open_data(user, outcome_file(tmp_path))
    set_role(user, 1, "Outcome")
    user.click("Decide at this look")
    user.wait()
    look = page.interim.result
    assert (look.decision, look.z) == ("success", pytest.approx(-pooled_z(20, 200, 50, 200)))
    set_role(user, 0, "Not used")
    assert "Set its role to Arm" in page.file.question.text()


def test_four_endpoints_with_a_minimum_and_a_rule(user, tmp_path):
    page = open_data(user, write_csv(tmp_path / "one.csv", "rapid,disease", subjects(*ONE)))
    user.click("Change the question")
    user.choose("Third endpoint", "Sensitivity")
    user.choose("Fourth endpoint", "Sensitivity")
    user.click("Analyse")
    user.wait()
    assert "chosen twice" in user.field("Fourth endpoint").error.text()
    user.choose("Fourth endpoint", "ccuracy")
    for name in ("Target", "Second target", "Third target", "Fourth target"):
        user.type(name, "0.7")
    user.click("More options")
    user.choose("Rule for the study", "All must pass")
    # The sensitivity is 46 of 50.
    for minimum, met in (("0.9", True), ("0.95", False)):
        user.type("Third minimum estimate", minimum)
        user.wait()
        assert page.analysis.criterion.met is met
    assert page.analysis.settings.endpoints == ("ppv", "npv", "sensitivity", "accuracy")
