"""A study of scores and a reader study, from the start page to the report."""

import pytest
from PySide6.QtCore import Qt

import planner
from gui.widgets.basics import Fold
from planner.editing.projection import design_of
from tests.gui.test_input_pages import PAGES, previewed


def begin(user, aim):
    user.window.show_start()
    user.click(aim)
    user.hurry()


def keys_in_view(user):
    keys = set()
    for name in PAGES:
        user.go(name)
        page = user.window.page
        for fold in page.findChildren(Fold):
            fold.unfold()
        keys |= {field.key for field in page.fields if field.isVisible()}
    return keys


def test_two_scores_from_the_start_page_to_a_report(user, tmp_path):
    begin(user, "How well a score")
    user.click("Tests on the same people")
    user.click("Case-control")
    user.type("Controls per case", "2")
    user.click("Next")
    user.type("AUC of test 1", "0.85")
    user.type("AUC of test 2", "0.77")
    user.click("Next")
    user.click("Moderate: a correlation of 0.5")
    user.click("Next")
    user.choose("Find", "for a given power")
    design = user.wait().design
    assert [test.auc for test in design.tests] == [0.85, 0.77]
    assert (design.dependence.diseased, design.study.controls_per_case, design.goal.power) == (0.5, 2, 0.8)
    user.export(tmp_path / "scores.pdf")
    assert planner.load_design(tmp_path / "scores.pdf") == design


def test_a_reader_study_from_the_start_page_to_a_report(user, tmp_path):
    begin(user, "That readers do better")
    user.type("Number of readers", "2")
    user.wait()
    user.click("Moderate: 0.03")
    user.click("Moderate: 0.5")
    previewed(user)
    panel = user.window.page.readers
    assert "about 0.09 apart" in panel.spread.echo.text()
    assert "67% of the time" in panel.agreement.echo.text()
    user.click("Next")
    user.type("AUC of test 1", "0.88")
    user.type("AUC of test 2", "0.80")
    user.click("Next")
    user.click("High")
    user.go("Design")
    assert user.wait() is None
    fewest = user.window.answers.preview.fewest_readers
    user.qtbot.mouseClick(panel.use_fewest, Qt.MouseButton.LeftButton)
    assert panel.fold.toggle.accessibleName() == f"{fewest} readers, judged by their average"
    previewed(user)
    assert user.window.answers.preview.formula is not None
    user.type("Number of readers", "6")
    design = user.wait().design
    assert (design.readers.count, design.readers.spread, design.readers.correlation) == (6, 0.03, 0.5)
    user.export(tmp_path / "readers.pdf")
    assert planner.load_design(tmp_path / "readers.pdf") == design


def test_a_point_of_the_curve_is_planned_and_undone(user):
    begin(user, "How well a score")
    user.go("Tests")
    user.type("Prevalence", "20%")
    user.type("AUC of test 1", "0.85")
    previewed(user)
    before = user.window.draft.document
    roc = user.window.page.roc
    user.qtbot.keyClick(roc.picture, Qt.Key.Key_Right)
    assert roc.heading.text() == "At a specificity of 89%"
    # Phi(sqrt(2) z(0.85) - z(0.6)) is 0.887.
    user.qtbot.mouseClick(roc.picture, Qt.MouseButton.LeftButton, pos=roc.picture.place(0.4, 0.887).toPoint())
    assert " ".join(roc.reading.text().split()) == "New test: sensitivity 88.7%, PPV 35.7% and NPV 95.5%."
    user.click("Plan the study at this cut-off")
    typed = [user.field(f"{measure} of test 1").line.text() for measure in ("Sensitivity", "Specificity")]
    assert typed == ["88.7%", "60%"]
    assert user.window.page.notice.isVisible()
    user.window.draft.undo()
    previewed(user)
    assert user.window.draft.document == before
    assert roc.isVisible() and not user.window.page.notice.isVisible()


@pytest.mark.parametrize("example", ["two-scores", "readers"])
def test_what_is_not_supported_is_hidden(user, example):
    user.window.open_example(example)
    previewed(user)
    hidden = {"tests", "clusters", "interim", "hypothesis.statistic", "dependence.scale", "tests.1.sensitivity"}
    assert not keys_in_view(user) & hidden
    assert not user.window.pages[0].samplings["two-phase"].isEnabled()


def test_the_rule_of_so_many_readers_hides_the_spread(user):
    user.window.open_example("readers")
    before = design_of(user.window.draft.document)
    user.go("Design")
    user.tick("A number of readers must each succeed")
    user.type("Readers who must succeed", "3")
    assert not user.window.page.readers.spread.isVisible()
    assert design_of(user.window.draft.document).readers.succeed == 3
    user.tick("A number of readers must each succeed")
    assert design_of(user.window.draft.document) == before


def test_choosing_the_auc_as_the_endpoint_makes_the_tests_scores(user):
    before = design_of(user.window.draft.document)
    user.go("Hypothesis")
    user.choose("Endpoint", "AUC")
    user.choose("AUC: to show that", "non-inferiority")
    user.type("AUC: at most how much worse?", "0.05")
    assert "tests.1.auc" in keys_in_view(user)
    user.choose("AUC: to show that", "differ")
    user.choose("Endpoint", "PPV")
    assert design_of(user.window.draft.document) == before


def test_two_markers_have_a_start_of_their_own(user):
    begin(user, "That one score beats")
    user.click("Next")
    user.type("Prevalence", "20%")
    user.type("AUC of test 1", "0.9")
    user.type("AUC of test 2", "0.75")
    user.click("Next")
    user.click("Moderate")
    design = user.wait().design
    assert (design.hypothesis.endpoints, design.goal.power) == (("auc",), 0.8)
