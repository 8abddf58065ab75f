"""The layouts and the odd values of real files, as the Data page takes them."""

import openpyxl
import pytest
from PySide6.QtWidgets import QPushButton
from scipy import stats

from gui.widgets.fields import Field
from planner.examples import examples
from tests.gui.test_data import judge_at_a_cutoff, open_data, set_role
from tests.helpers import first_page, write_csv


@pytest.fixture
def opened(user, tmp_path):
    return lambda header, rows: open_data(user, write_csv(tmp_path / "pilot.csv", header, rows))


def pick(user, combo, words):
    combo.setCurrentIndex(combo.findText(words))
    assert combo.currentIndex() >= 0
    combo.activated.emit(combo.currentIndex())
    user.wait()


def answer(user, words):
    user.click(words)
    user.wait()


def cut_off(user, position, value):
    judge_at_a_cutoff(user)
    user.qtbot.keyClicks(user.window.data.file.scores.views[position].value, value)
    user.wait()


def said(page):
    text = " ".join(getattr(block, "text", "") for block in (*page.read_view.blocks, *page.result_view.blocks))
    assert "--" not in text
    return text


def p_for_sensitivity(user):
    if not any(field.isVisible() for field in user.window.data.settings.findChildren(Field)):
        user.click("Change the question")
    user.choose("Endpoint", "Sensitivity")
    user.choose("Second endpoint", "None")
    answer(user, "Analyse")
    return user.window.data.analysis.comparisons[0].p


def test_a_patients_id_is_found_and_can_be_turned_off(user, opened):
    """Three patients have four discordant lesions each: 12^2 / (3 * 4^2) = 3, where McNemar's statistic is 12."""
    results = [(1, 0, 1)] * 3 + [(1, 1, 1)] * 9 + [(0, 0, 0)] * 8
    rows = [[f"P{i}", lesion, *result] for i, result in enumerate(results) for lesion in range(1, 5)]
    page = opened("patient_id,lesion,MRI,CT,disease", rows)
    assert page.file.roles[0].currentText() == "Patient ID"
    assert "20 patients" in said(page)
    assert p_for_sensitivity(user) == pytest.approx(stats.chi2.sf(3, 1))
    user.click("More options")
    assert list(user.field("Statistic").options) == ["", "restricted", "wald"]

    set_role(user, 0, "Not used")
    assert "80 subjects" in said(page)
    assert p_for_sensitivity(user) == pytest.approx(stats.chi2.sf(12, 1))
    user.choose("Statistic", "djusted")
    set_role(user, 0, "Patient ID")
    assert p_for_sensitivity(user) == pytest.approx(stats.chi2.sf(3, 1))


def test_a_row_for_each_subject_and_test(user, opened):
    results = [(1, 0, 1)] * 7 + [(1, 1, 1)] * 20 + [(0, 0, 1)] * 3 + [(0, 0, 0)] * 10
    rows = [[f"P{i}", *row, d] for i, (mri, ct, d) in enumerate(results) for row in (("MRI", mri), ("CT", ct))]
    page = opened("patient_id,test,result,disease", rows)
    assert (page.counts.names, page.counts.rows[0]) == (("MRI", "CT"), (20, 7, 0, 3))
    assert p_for_sensitivity(user) == pytest.approx(stats.chi2.sf(7, 1))
    pick(user, page.file.comparator, "Comparator: MRI")
    assert page.counts.rows[0] == (20, 0, 7, 3)
    set_role(user, 1, "Arm")
    assert "more than one arm" in said(page)
    assert "Name of test" in said(page)

    page = opened("who,scan,result,disease", rows)
    set_role(user, 2, "Test")
    set_role(user, 1, "Name of test")
    assert "whose each row is" in page.file.question.text()
    set_role(user, 0, "Subject ID")
    assert page.counts.rows[0] == (20, 7, 0, 3)


def test_a_row_for_each_event(user, opened):
    results = [(1, 1)] * 18 + [(1, 0)] * 3 + [(0, 1)] * 2 + [(0, 0)] * 27
    rows = [row for i, (a, b) in enumerate(results) for row in ([i, "visit_arm_1", a, ""], [i, "lab_arm_1", "", b])]
    page = opened("record_id,redcap_event_name,rapid_result,pcr_result", rows)
    set_role(user, 3, "Reference")
    assert (page.counts.rows[:2], page.counts.clusters) == (((18, 2), (3, 27)), None)
    assert "50 subjects" in said(page)


def test_counts_for_each_patient(user, opened):
    rows = [[11, 2, 0, 1, 7], [12, 0, 1, 0, 9], [13, 3, 1, 2, 4]]
    page = opened("patient,TP,FN,FP,TN", rows)
    assert (page.counts.rows[:2], page.counts.clusters.number) == (((5, 2), (3, 20)), 3)
    assert "3 patients" in said(page)
    set_role(user, 0, "Not used")
    pick(user, page.file.rows, "row 4")
    assert page.counts.rows[:2] == ((3, 1), (2, 4))

    page = opened("who,TP,FN,FP,TN", rows)
    set_role(user, 0, "Patient ID")
    assert page.counts.clusters.number == 3


def test_a_typed_table(user, opened):
    page = opened(",Disease present,Disease absent", [["Test positive", 45, 10], ["Test negative", 5, 90]])
    assert page.counts.rows[:2] == ((45, 5), (10, 90))
    assert "150 subjects" in said(page)


def test_unverified_is_offered_first(user, opened):
    page = opened("screen,disease", [["pos", "yes"]] * 4 + [["neg", "no"]] * 5 + [["neg", "not done"]] * 6)
    first = next(button for button in page.file.meanings.findChildren(QPushButton) if button.text().startswith("It "))
    assert first.text() == "It means unverified"
    answer(user, first.text())
    assert page.counts.rows == ((4, 0), (0, 5), (0, 6))


def test_a_workbooks_error_cell_is_asked_about(user, tmp_path):
    book = openpyxl.Workbook()
    for row in (["screen", "disease"], [1, 1], [1, 1], [0, 0], [0, "#DIV/0!"]):
        book.active.append(row)
    book.save(tmp_path / "pilot.xlsx")
    page = open_data(user, tmp_path / "pilot.xlsx")
    assert "#DIV/0!" in page.file.question.text()
    answer(user, "It means unverified")
    assert page.counts.rows == ((2, 0), (0, 1), (0, 1))


def test_two_columns_that_could_be_the_reference(user, opened):
    page = opened("smear,Dx,Biopsy", [[1, 0, 1]] * 9 + [[0, 1, 1]] + [[0, 0, 0]] * 5)
    assert page.counts is None
    assert 'It could be "Dx" or "Biopsy"' in page.file.question.text()
    set_role(user, 2, "Reference")
    assert page.counts.rows[:2] == ((9, 1), (0, 5))


def test_an_answer_is_about_its_own_column(user, opened):
    page = opened("rapid,disease", [[2, 1]] * 9 + [[1, 1]] + [[1, 0]] * 5)
    answer(user, "It is positive")
    assert page.counts.rows[:2] == ((9, 1), (0, 5))
    assert '"2" in rapid' in said(page)


def test_two_numbers_can_be_scores_and_the_wrong_direction_is_said(user, opened):
    page = opened("ct,disease", [[20, 1]] * 18 + [[38, 1]] * 2 + [[20, 0]] * 3 + [[38, 0]] * 27)
    set_role(user, 0, "Test")
    answer(user, "It is a score")
    judge_at_a_cutoff(user)
    assert "At what cut-off" in page.file.question.text()
    pick(user, page.file.scores.views[0].relation, "at least")
    cut_off(user, 0, "35")
    assert page.counts.rows[:2] == ((2, 18), (27, 3))
    answer(user, "Analyse")
    assert "worse than chance" in said(page)


def test_a_score_can_be_named_as_a_code(user, opened):
    page = opened("marker,disease", [[score, int(score >= 30)] for score in range(10, 60, 5)] + [[0, 1]] * 5)
    cut_off(user, 0, "40")
    assert page.counts.rows[0] == (4, 7)
    user.click("Is a value misread")
    user.qtbot.keyClicks(page.file.meanings.value, "0")
    pick(user, page.file.meanings.meaning, "leaves its row out")
    answer(user, "Apply")
    assert (page.counts.rows[0], page.counts.left_out) == ((4, 2), 5)
    assert page.file.scores.views[0].measures.text().startswith("Sensitivity 66.7%")
    answer(user, "Forget these answers")
    assert page.counts.rows[0] == (4, 7)


def test_from_a_pilot_of_lesions_to_a_report(user, rough, tmp_path):
    page = open_data(user, examples()["lesions"].with_name("lesions-pilot.csv"))
    assert page.counts.names == ("New scan", "Standard scan")
    assert "60 patients" in said(page)
    answer(user, "Plan a study")
    user.type("Gain in PPV worth finding", "10%")
    user.click("Make the plan")
    while user.window.page is page:
        user.qtbot.wait(20)
        assert not page.plan_form.error.text()
    user.hurry()
    plan = user.wait()
    assert plan.design.clusters.mean == pytest.approx(page.counts.reading.rows / 60, abs=0.05)
    user.export(tmp_path / "plan.pdf")
    assert f"{plan.recommended.enrol:,} patients" in first_page(tmp_path / "plan.pdf")
