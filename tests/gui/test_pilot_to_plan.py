"""The Data page, as someone with no manual meets it."""

from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QComboBox, QScrollArea

from tests.gui.test_data import judge_at_a_cutoff, open_data
from tests.gui.test_interim import open_design
from tests.helpers import CASS, first_page, pdf_text, subjects, write_csv

EXAMPLES = Path(__file__).parents[2] / "examples"


def press(user, name):
    user.click(name)
    return user.wait()


def area_of(page):
    area = page.parentWidget().parentWidget()
    assert isinstance(area, QScrollArea)
    return area


def test_a_pilot_to_a_plan(user, tmp_path):
    page = open_data(user, EXAMPLES / "pilot.csv")
    press(user, "Analyse")
    verdict, advice, *_ = page.result_view.blocks
    assert verdict.text == "These data do not show a difference between Rapid and Standard in PPV or NPV."
    assert "Plan a study from these data" in advice.text
    assert not page.detail_view.isVisible()
    press(user, "Detail for the statistician")
    assert "adjusted p" in page.detail_view.blocks[0].text

    press(user, "Plan a study")
    assert not page.plan_form.doubt.text()
    user.choose("Which test is the new one?", "Standard")
    # 57 of 70, and 50 of 69.
    assert "favours Rapid in PPV: 81.4%, against 72.5%" in page.plan_form.doubt.text()
    user.choose("Which test is the new one?", "Rapid")
    for typed, refusal in (("", "number is needed"), ("40%", "no room"), ("0", "gain of zero")):
        user.type("Gain in PPV worth finding", typed)
        press(user, "Make the plan")
        assert refusal in user.field("Gain in PPV worth finding").error.text()
    user.type("Gain in PPV worth finding", "10%")
    plan = press(user, "Make the plan")
    assert [(test.name, test.ppv) for test in plan.design.tests] == [("Rapid", 0.825), ("Standard", 0.725)]
    assert "better by 10 percentage points in PPV. The NPV is taken to be the same" in user.window.page.notice.text()

    user.export(tmp_path / "plan.pdf")
    text = first_page(tmp_path / "plan.pdf")
    assert "For Standard: A pilot of 240 subjects" in text
    assert "For Rapid: A pilot" not in text


def test_one_test_is_planned_for_precision_or_a_goal(user, tmp_path):
    open_data(user, write_csv(tmp_path / "one.csv", "rapid,disease", subjects([46, 4], [7, 143])))
    press(user, "Plan a study")
    user.choose("Judged by", "Sensitivity and specificity")
    user.type("Half-width for sensitivity", "5%")
    user.type("Half-width for specificity", "3%")
    widths = press(user, "Make the plan").design.goal.half_width
    assert (widths.sensitivity, widths.specificity) == (0.05, 0.03)
    user.go("Data")
    user.choose("The study should show", "beats a goal")
    user.choose("Judged by", "Sensitivity")
    user.type("Goal for sensitivity", "80%")
    assert press(user, "Make the plan").design.hypothesis.target.sensitivity == 0.8


def test_the_tests_of_a_file_are_swapped_with_their_roles_and_their_result(user):
    page = open_data(user, EXAMPLES / "lesions-pilot.csv")
    press(user, "Analyse")
    before = page.analysis.comparisons[0]
    press(user, "Swap the tests")
    after = page.analysis.comparisons[0]
    assert after.tests == ("Standard scan", "New scan")
    assert (after.estimate, after.p) == pytest.approx((-before.estimate, before.p))
    assert [page.file.roles[i].currentText() for i in (2, 3)] == ["Comparator", "Test"]


@pytest.mark.parametrize(("shape", "moved"), [("2", [0, 2, 1, 3]), ("2 arms", [2, 3, 0, 1])])
def test_typed_counts_move_with_their_tests(user, shape, moved):
    user.go("Data")
    user.click("Type counts")
    grid = user.window.data.grid
    grid.tests.setCurrentIndex(grid.tests.findData(shape))
    QGuiApplication.clipboard().setText("\n".join(f"{a}\t{b}" for a, b in zip(*CASS, strict=True)))
    grid.table.paste()
    user.wait()
    press(user, "Swap the tests")
    counts = user.window.data.counts
    assert counts.names == ("Test 2", "Test 1")
    assert counts.rows[:2] == tuple(tuple(row[i] for i in moved) for row in CASS)


def test_one_of_three_arms_moves_up(user, tmp_path):
    tables = {"A": ([30, 25], [8, 80]), "B": ([40, 10], [12, 90]), "C": ([20, 15], [5, 70])}
    rows = [[arm, *row] for arm, table in tables.items() for row in subjects(*table)]
    page = open_data(user, write_csv(tmp_path / "trial.csv", "arm,result,disease", rows))
    press(user, "Move up C")
    press(user, "Move up C")
    assert (page.counts.names, page.counts.rows[0]) == (("C", "A", "B"), (20, 15, 30, 25, 40, 10))
    assert page.file.comparator.currentData() == "B"


def test_an_exported_report_names_no_option_of_the_command(user, tmp_path):
    page = open_data(user, EXAMPLES / "lesions-pilot.csv")
    press(user, "Analyse")
    assert any("--" in caution.message for caution in page.analysis.warnings)
    user.file = tmp_path / "analysis.pdf"
    press(user, "Export…")
    text = " ".join(pdf_text(user.file))
    assert "Patient ID" in text
    assert "--" not in text


def check_fits(user, page):
    user.qtbot.wait(30)
    area = area_of(page)
    assert area.horizontalScrollBar().maximum() == 0
    assert page.width() <= area.viewport().width()
    for combo in page.findChildren(QComboBox):
        if combo.isVisible():
            assert combo.fontMetrics().horizontalAdvance(combo.currentText()) + 30 <= combo.width(), combo.currentText()


def test_the_page_fits_a_small_window(user, styled, tmp_path):
    user.window.resize(800, 600)
    page = open_data(user, EXAMPLES / "pilot.csv")
    for name in ("Is a value misread", "Change the question", "More options", "Were cases", "Analyse", "Detail for"):
        press(user, name)
        check_fits(user, page)
    press(user, "Plan a study")
    check_fits(user, page)
    rows = [[i, "maybe" if i == 7 else int(i >= 50)] for i in range(100)]
    open_data(user, write_csv(tmp_path / "scores.csv", "marker,disease", rows))
    judge_at_a_cutoff(user)
    user.qtbot.keyClicks(page.file.scores.views[0].value, "40")
    user.wait()
    assert page.file.question.text()
    check_fits(user, page)
    user.click("Type counts")
    page.grid.tests.setCurrentIndex(page.grid.tests.findData("6"))
    check_fits(user, page)


def test_the_answer_is_one_press_away_and_in_view(user, styled):
    def in_view(widget):
        viewport = area_of(page).viewport()
        return 0 <= widget.mapTo(viewport, QPoint()).y() <= viewport.height() - 40

    page = open_data(user, EXAMPLES / "pilot.csv")
    user.qtbot.waitUntil(lambda: in_view(page._actions))
    press(user, "Analyse")
    user.qtbot.waitUntil(lambda: in_view(page.result_view))


def test_an_interim_says_what_to_do_and_fits_a_small_window(user, styled, tmp_path):
    user.window.resize(800, 600)
    open_design(user, tmp_path, {"looks": [0.5]})
    page = open_data(
        user, write_csv(tmp_path / "so-far.csv", "New,Old,disease", subjects([20, 6, 5, 9], [5, 4, 4, 147]))
    )
    press(user, "Decide at this look")
    assert page.interim.result_view.blocks[0].text == (
        "The study continues. These data do not show a difference between New and Old in NPV. "
        "Go on to 400 subjects, and analyse all the data so far again then."
    )
    press(user, "Detail for the statistician")
    check_fits(user, page)
