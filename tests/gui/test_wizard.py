import math
import re

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPushButton

import planner
from gui.shell.dialogs import Button
from planner.examples import examples
from tests import oracle, score_oracle
from tests.helpers import example_plan, first_format, first_page


def test_it_opens_on_a_worked_example(user):
    assert user.wait().recommended == example_plan("paired").recommended
    assert user.window.answer.number.text() == str(example_plan("paired").recommended.enrol)


@pytest.mark.parametrize(("card", "count"), [("Cohort", 2), ("Case-control", 2), ("Cohort", 3)])
def test_from_a_new_design_to_a_pdf(user, previewing, tmp_path, card, count):
    user.window.files.new()
    user.hurry()
    user.click(card)
    user.choose("Number of tests", str(count))
    user.type("Study title", "My study")
    if card == "Case-control":
        user.type("Controls per case", "2")
    user.click("Next")
    user.type("Prevalence", "0.3")
    for i, (ppv, npv) in enumerate([("0.84", "0.9"), *[("0.8", "0.89")] * (count - 2), ("0.72", "0.88")], 1):
        user.type(f"PPV of test {i}", ppv)
        user.type(f"NPV of test {i}", npv)
    user.click("Next")
    user.type("Among the diseased", "0.4")
    user.type("Among the others", "0.3")
    user.click("Next")
    user.type("Power", "0.9")
    user.click("Next")
    plan = user.wait()
    if (card, count) == ("Cohort", 2):
        assert plan.formula.n == math.ceil(score_oracle.size(oracle.cohort(oracle.two_tests()), power=0.9))
    if card == "Case-control":
        assert plan.formula.cases == math.ceil(
            score_oracle.size(oracle.two_tests() * [[1], [2]], power=0.9, prevalence=0.3)
        )
    assert len(plan.tests) == count
    assert user.tab("Wrong prevalence").view.blocks
    user.click("Next")
    user.export(tmp_path / "study.pdf")
    front = first_page(tmp_path / "study.pdf")
    assert re.search(rf"My study \d+ \w+ \d{{4}} {plan.recommended.enrol:,} subjects to enrol", front)
    assert user.window.report.preview.sheets.count() >= 3
    user.click("Copy")
    assert QGuiApplication.clipboard().text() == plan.justification


def test_an_impossible_value_is_explained_beside_its_field(user, styled):
    user.go("Tests")
    user.type("PPV of test 1", "0.2")
    assert user.wait() is None
    field = user.field("PPV of test 1")
    assert "lies between 0.3 and 1" in field.error.text()
    assert (field.line.text(), user.window.answer.number.text(), user.told) == ("0.2", "–", [])
    assert not any(button.isEnabled() for button in user.window.report.findChildren(QPushButton))


def test_how_much_worse_becomes_a_literal_margin(user):
    user.hurry()
    user.go("Hypothesis")
    user.choose("PPV: to show that", "non-inferiority")
    user.type("PPV: at most how much worse?", "3%")
    assert user.wait().hypothesis.margin == -0.03
    user.choose("Compare as a", "Ratio")
    assert user.wait().hypothesis.margin == 0.97
    user.type("PPV: at most how much worse?", "5")
    assert user.wait() is None
    assert "did you mean 5%, 0.05?" in user.field("PPV: at most how much worse?").error.text()


def test_changing_how_values_are_stated_keeps_the_answer(user):
    user.hurry()
    before = user.wait().formula.n
    user.go("Tests")
    user.type("Sensitivity of test 1", f"{oracle.from_predictive(0.84, 0.9, 0.3)[0]:.6f}")
    user.type("NPV of test 1", "")
    user.go("Dependence")
    user.choose("Stated as", "Odds ratio")
    assert user.wait().formula.n == before


def test_a_preset_gives_the_size_that_it_showed(user):
    user.hurry()
    user.go("Dependence")
    user.wait()
    shown = user.window.page.presets["Low"].text_label.text().splitlines()[0]
    user.click("Low")
    assert shown == f"about {round(user.wait().formula.enrol, -1)} to enrol"


def test_pair_by_pair_dependence_follows_its_tests(user):
    user.window.files.open_path(examples()["three-tests"], as_copy=True)
    user.hurry()
    user.go("Dependence")
    user.tick("Give a value for each pair of tests")
    user.type("Tests 2 and 3, among the diseased", "0.1")
    assert user.wait().design.dependence.diseased[2][1] == 0.1
    user.go("Tests")
    user.click("Remove test 1")
    assert user.wait().design.dependence.diseased == 0.1


def test_save_and_open(user, tmp_path):
    user.go("Tests")
    user.type("Prevalence", "25%")
    user.file = tmp_path / "mine.toml"
    assert user.window.files.save()
    assert planner.load_design(user.file).study.prevalence == 0.25
    user.type("Prevalence", "about a third")
    user.window.files.save()
    user.window.files.new()
    user.window.files.open()
    user.go("Tests")
    assert user.field("Prevalence").line.text() == "about a third"


def test_a_bad_file_leaves_the_design(user, tmp_path):
    (tmp_path / "bad.toml").write_text("format = 9")
    before, user.answer = user.window.draft.document, Button.Ok
    user.window.files.open_path(tmp_path / "bad.toml")
    assert "newer pvplanner" in user.told[0]
    assert user.window.draft.document == before


def test_every_example_opens_whole_over_the_last(user):
    for name, path in examples().items():
        user.window.files.open_path(path, as_copy=True)
        assert user.wait().design == planner.load_design(path), name
        assert not user.window.draft.modified, name


def test_a_first_format_design_keeps_its_method_until_the_new_one_is_taken(user, tmp_path):
    planner.save_design(first_format(), tmp_path / "old.toml")
    user.window.files.open_path(tmp_path / "old.toml")
    assert user.wait().hypothesis.statistic == "pooled"
    assert "keeps its method: the pooled-variance test" in user.window.upgrade.notice.text()
    user.window.files.save()
    assert planner.load_design(tmp_path / "old.toml").format == 1
    user.click("Use the new method")
    assert (user.wait().hypothesis.statistic, user.window.upgrade.isVisible()) == ("restricted", False)
    user.window.draft.undo()
    assert user.wait().design.format == 1
