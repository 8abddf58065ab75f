import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from scipy import stats

from gui.shell.validation import ValidationDialog
from planner.report.figures.chart import Chart
from planner.validation import run
from tests.data import test_sheets
from tests.data.test_packages import FILES, write_spss
from tests.helpers import ALZHEIMER, CASS, first_page, pdf_text, subjects, write_csv


def set_role(user, position, role):
    combo = user.window.data.file.roles[position]
    combo.setCurrentIndex(combo.findText(role))
    combo.activated.emit(combo.currentIndex())
    user.wait()


def judge_at_a_cutoff(user):
    combo = user.window.data.file.judging.way
    combo.setCurrentText("At a cut-off")
    combo.activated.emit(combo.currentIndex())
    user.wait()


def open_data(user, path):
    user.go("Data")
    user.file = path
    user.click("Open a data file")
    user.wait()
    return user.window.data


def plan_as_observed(user):
    user.click("Plan a study")
    user.wait()
    user.choose("The study should show", "that the pilot saw")
    user.click("Make the plan")
    return user.wait()


def test_from_data_to_a_design_to_a_pdf(user, tmp_path):
    rows = [[second, first, status] for first, second, status in subjects(*CASS)]
    page = open_data(user, write_csv(tmp_path / "pilot.csv", "exercise,cp,angio", rows))
    assert "Which column is the reference" in page.file.question.text()
    set_role(user, 2, "Reference")
    set_role(user, 0, "Comparator")
    assert [list(row) for row in page.counts.rows[:2]] == list(CASS)
    assert page.analysis is None
    user.click("Analyse")
    user.wait()
    assert page.analysis.global_.chi2 == pytest.approx(24.6263, abs=5e-5)
    assert any(isinstance(block, Chart) for block in page.result_view.blocks)
    plan = plan_as_observed(user)
    assert "noisy" in user.window.page.notice.text()
    assert (plan.design.study.prevalence, plan.design.tests[0].ppv) == (round(608 / 871, 2), round(554 / 620, 3))
    user.export(tmp_path / "plan.pdf")
    assert "pilot of 871" in first_page(tmp_path / "plan.pdf")


def test_counts_pasted_into_the_grid(user, tmp_path):
    user.go("Data")
    user.click("Type counts")
    QGuiApplication.clipboard().setText("\n".join("\t".join(map(str, row)) for row in zip(*ALZHEIMER, strict=True)))
    user.qtbot.keySequence(user.window.data.grid.table, QKeySequence.StandardKey.Paste)
    user.wait()
    user.click("Analyse")
    user.click("Change the question")
    user.click("More options")
    user.choose("Statistic", "Wald")
    user.wait()
    assert user.window.data.analysis.global_.chi2 == pytest.approx(30.0916, abs=1e-4)
    user.file = tmp_path / "analysis.pdf"
    user.click("Export…")
    user.wait()
    assert "30.092" in " ".join(pdf_text(user.file))
    user.type("Significance level", "5")
    user.wait()
    assert user.window.data.analysis is None
    assert "did you mean 0.05" in user.field("Significance level").error.text()


def test_the_app_asks_about_unclear_values(user, tmp_path):
    rows = [[a, {"1": "2", "0": "1"}[b], d] for a, b, d in subjects(*CASS)] + [["equivocal", "1", "1"]]
    page = open_data(user, write_csv(tmp_path / "pilot.csv", "a,b,disease", rows))
    assert 'Column "a", row 873' in page.file.question.text()
    user.click("Leave those rows out")
    user.wait()
    assert page.counts is None
    user.click("It is positive")
    user.wait()
    assert ([list(row) for row in page.counts.rows[:2]], page.counts.left_out) == (list(CASS), 1)


def test_a_three_test_two_phase_study_in_the_wizard(user, tmp_path):
    user.hurry()
    user.choose("Number of tests", "3")
    user.click("Partly verified")
    user.type("1 of 3 positive", "50%")
    user.type("0 of 3 positive", "20%")
    user.go("Tests")
    user.type("PPV of test 2", "0.8")
    user.type("NPV of test 2", "0.89")
    user.go("Hypothesis")
    user.choose("Endpoint", "LR+")
    user.choose("Second endpoint", "LR−")
    user.choose("The study succeeds if", "At least one")
    user.choose("Multiplicity", "Hochberg")
    plan = user.wait()
    assert plan.design.study.verification == (1, 1, 0.5, 0.2)
    assert len(plan.recommended.comparisons) == 4
    user.export(tmp_path / "plan.pdf")
    assert f"about {plan.recommended.verified:,} verified" in first_page(tmp_path / "plan.pdf")


def test_compare_methods_is_computed_when_asked(user):
    user.hurry()
    panel = user.tab("Methods")
    user.wait()
    assert not panel.view.blocks
    user.tick("Compare methods")
    user.wait()
    assert len(panel.view.blocks[0].rows) == 11


def test_validation_under_help(user, monkeypatch):
    """With two of the sources. The command's test runs them all."""
    monkeypatch.setattr(run, "SOURCES", dict(list(run.SOURCES.items())[:2]))
    menu = user.window.menuBar().actions()[-1].menu()
    next(action for action in menu.actions() if "Validate" in action.text()).trigger()
    dialog = user.window.findChild(ValidationDialog)
    user.wait()
    assert "published values are reproduced" in dialog.verdict.text()
    user.qtbot.keyClick(dialog, Qt.Key.Key_Escape)


def test_a_trial_with_a_column_of_arms(user, tmp_path):
    tables = {"Usual": ([30, 25], [8, 80]), "New": ([40, 10], [12, 90])}
    rows = [[arm, *row] for arm, table in tables.items() for row in subjects(*table)]
    page = open_data(user, write_csv(tmp_path / "trial.csv", "arm,result,disease", rows))
    assert (page.counts.names, page.counts.in_arms) == (("Usual", "New"), True)
    page.file.comparator.setCurrentIndex(0)
    page.file.comparator.activated.emit(0)
    user.wait()
    user.click("Change the question")
    user.choose("Endpoint", "Sensitivity")
    user.choose("Second endpoint", "None")
    user.click("Analyse")
    user.wait()
    assert page.analysis.comparisons[0].estimate == pytest.approx(40 / 50 - 30 / 55)
    assert plan_as_observed(user).design.study.design == "unpaired"


def test_one_test_against_a_target(user, tmp_path):
    page = open_data(user, write_csv(tmp_path / "one.csv", "rapid,disease", subjects([46, 4], [7, 143])))
    user.click("Change the question")
    user.choose("Endpoint", "Sensitivity")
    user.choose("Second endpoint", "None")
    user.type("Target", "80%")
    user.click("Analyse")
    user.wait()
    assert page.analysis.targets[0].p == pytest.approx(stats.binom.sf(45, 50, 0.8))


def test_a_cutoff_is_chosen_on_a_plot_of_the_scores(user, styled, tmp_path):
    rows = [[i, int(i >= 50)] for i in range(100, -1, -1)]
    page = open_data(user, write_csv(tmp_path / "scores.csv", "marker,disease", rows))
    judge_at_a_cutoff(user)
    view = page.file.scores.views[0]
    assert (page.counts, "holds scores" in page.file.question.text()) == (None, True)
    user.qtbot.keyClicks(view.value, "40")
    user.wait()
    assert page.counts.rows[:2] == ((51, 0), (10, 40))
    assert view.measures.text().startswith("Sensitivity 100.0%, specificity 80.0%, PPV 83.6%, NPV 100.0%")
    user.qtbot.mouseClick(view.picture, Qt.MouseButton.LeftButton, pos=view.picture.rect().topRight())
    user.wait()
    assert (view.value.text(), page.counts.rows[0]) == ("100", (1, 50))


def test_a_published_table_asks_for_its_row(user, tmp_path):
    page = open_data(
        user, write_csv(tmp_path / "t.csv", "Study,TP,FP,FN,TN", [["Lee", 9, 1, 0, 7], ["Roy", 1, 2, 3, 4]])
    )
    assert "Which is to be analysed?" in page.file.question.text()
    page.file.rows.setCurrentIndex(1)
    page.file.rows.activated.emit(1)
    user.wait()
    assert (page.counts.names, page.counts.rows[:2]) == (("Roy",), ((1, 3), (2, 4)))


def test_packages_and_workbooks_open_on_the_page(user, tmp_path):
    for path in (write_spss(tmp_path / "pilot.sav"), FILES / "haven.rds"):
        assert open_data(user, path).counts.rows == tuple(map(tuple, ALZHEIMER))
    for mark in ("merged", "hidden", "formula"):
        (tmp_path / f"{mark}.xlsx").write_bytes(test_sheets.xlsx(mark))
    assert open_data(user, tmp_path / "merged.xlsx").counts.rows == test_sheets.EXPECTED
    assert "hides 4 rows" in str(open_data(user, tmp_path / "hidden.xlsx").read_view.blocks)
    page = open_data(user, tmp_path / "formula.xlsx")
    assert (page.counts, "no stored value" in page.error.text()) == (None, True)
