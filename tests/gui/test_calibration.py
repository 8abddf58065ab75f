"""A test that rejects too often is calibrated in one click."""

import pytest

import planner
from planner.design.document import get_value

UNEQUAL_ARMS = """
format = 2
study = { design = "unpaired", arm_ratio = 4, prevalence = 0.3, loss = 0.1 }
tests = [{ sensitivity = 0.98, specificity = 0.9 }, { sensitivity = 0.85, specificity = 0.9 }]
hypothesis = { endpoints = ["sensitivity"], alpha = 0.025, sides = 1 }
goal = { power = 0.8 }
"""
SETTING = "Calibrate the test, so that it keeps its significance level"


@pytest.fixture
def liberal(user, tmp_path):
    (tmp_path / "arms.toml").write_text(UNEQUAL_ARMS)
    user.window.files.open_path(tmp_path / "arms.toml")
    user.go("Results")
    return user.window.results.calibration


def codes(plan):
    return [caution.code for caution in plan.warnings]


def test_one_click_gives_the_size_that_was_offered_and_is_saved_and_undone(user, liberal):
    before = user.wait()
    offer = liberal.notice.text()
    assert "liberal_test" in codes(before)
    assert "rejects a true null hypothesis" in user.window.results.top.blocks[-1].text

    user.click("Calibrate the test")
    plan = user.wait()
    assert plan.recommended.n == pytest.approx(600, rel=0.04)
    assert plan.hypothesis.nominal_alpha == pytest.approx(0.014, abs=0.002)
    nominal = f"{100 * plan.hypothesis.nominal_alpha:.2g}%"
    assert offer == (
        f"Calibrating the test runs it at a stricter significance level, {nominal}. The study then needs "
        f"{user.window.answer.number.text()} subjects to enrol."
    )
    assert "liberal_test" not in codes(plan)
    assert f"level, {nominal}, to keep the risk of a false claim within 2.5%" in liberal.notice.text()
    assert not liberal.take.isVisible()
    assert "before calibration" in user.window.answer.curve.caption.text()

    user.window.files.save()
    assert planner.load_design(user.window.draft.path).hypothesis.calibrate
    user.window.draft.undo()
    assert user.wait() == before
    assert liberal.take.isVisible()
    user.window.files.open_path(user.window.draft.path)
    assert user.wait() == plan


def test_at_a_given_size_the_offer_is_of_a_power(user, liberal):
    user.window.draft.set("goal", {"n": 515})
    user.wait()
    offer = liberal.notice.text()
    user.click("Calibrate the test")
    user.wait()
    assert f"The same study then has a power of {user.window.answer.number.text()} as assumed" in offer


def test_a_plain_study_meets_nothing_of_it(user):
    user.go("Results")
    user.wait()
    assert not user.window.results.calibration.isVisible()
    user.go("Hypothesis")
    assert SETTING not in [field.editor.accessibleName() for field in user.window.page.fields if field.isVisible()]


def test_the_setting_serves_a_half_width_too_and_can_be_turned_off(user):
    user.hurry()
    draft = user.window.draft
    user.go("Hypothesis")
    user.click("More options")
    user.tick(SETTING)
    setting = user.field(SETTING)
    user.choose("Find", "confidence interval")
    user.type("Half-width", "8%")
    assert user.wait().design.hypothesis.calibrate
    user.choose("Find", "for a given power")
    assert setting.editor.isChecked()
    assert get_value(draft.for_saving(), "hypothesis.calibrate") is True
    user.tick(SETTING)
    assert not get_value(draft.for_saving(), "hypothesis.calibrate")
