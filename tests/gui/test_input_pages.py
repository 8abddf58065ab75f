"""The four input pages, as someone with no manual meets them."""

import pytest
from PySide6.QtWidgets import QAbstractButton, QApplication, QPushButton

import planner
from gui.widgets.basics import Fold
from gui.widgets.blocks import GridView
from gui.widgets.wrapping import WrappingCombo
from planner.design.document import to_document
from planner.editing import opening
from planner.examples import examples

PAGES = ("Design", "Tests", "Dependence", "Hypothesis")


def previewed(user):
    """These tests read no simulated figure."""
    user.qtbot.waitUntil(lambda: user.window.answers.preview is not None, timeout=60_000)
    user.window.answers._pause.stop()
    for _ in range(4):
        QApplication.processEvents()


def begin(user, *cards):
    user.window.draft.reset(opening.blank(), None)
    user.hurry()
    for card in cards:
        user.click(card)


def said(user):
    return [field.error.text() for field in user.window.page.fields if field.error.isVisible()]


# Release 1.0 has 20, 24 and 29.
@pytest.mark.parametrize(("example", "count"), [("one-test-precision", 14), ("one-test-target", 21), ("paired", 23)])
def test_a_plain_study_passes_few_fields(user, example, count):
    user.window.files.open_path(examples()[example])
    previewed(user)
    passed = []
    for name in PAGES:
        user.go(name)
        passed += [field.key for field in user.window.page.fields if field.isVisible()]
    assert len(passed) == count, passed


def faults_of_layout(page):
    viewport = page.parentWidget()
    if page.width() > viewport.width():
        yield "scrolls sideways"
    for combo in filter(WrappingCombo.isVisible, page.findChildren(WrappingCombo)):
        metrics = combo.fontMetrics()
        text = metrics.size(0, combo.shown_text)
        if "…" in combo.shown_text or text.width() > combo.width() - 36 or text.height() > combo.height() - 6:
            yield combo.currentText()
        combo.showPopup()
        if combo.view().viewport().width() < combo.view().sizeHintForColumn(0):
            yield f"the list of {combo.accessibleName()}"
        combo.hidePopup()
    for button in filter(QAbstractButton.isVisible, page.findChildren(QAbstractButton)):
        if button.text() and button.width() < button.sizeHint().width():
            yield button.text()
    for table in filter(GridView.isVisible, page.findChildren(GridView)):
        if table.minimumSizeHint().width() > table.width():
            yield f"the table of {table.grid.header}"


def test_nothing_is_cut_on_a_small_screen(user, styled):
    user.window.resize(800, 600)
    faults = []
    for example, path in examples().items():
        user.window.files.open_path(path, as_copy=True)
        previewed(user)
        for name in PAGES:
            user.go(name)
            for fold in user.window.page.findChildren(Fold):
                fold.unfold()
            previewed(user)
            faults += [(example, name, fault) for fault in faults_of_layout(user.window.page)]
    assert user.window.width() == 800
    assert not faults


def test_a_fold_says_what_is_set_in_it(user):
    user.click("More options")
    user.tick("This is an agreement study")
    assert user.window.page.more.toggle.text() == "More options, in use: an agreement study"


@pytest.mark.parametrize(
    ("page", "name", "typed"),
    [
        ("Hypothesis", "PPV: at most how much worse?", "0.5"),
        ("Hypothesis", "PPV: at most how much worse?", "5"),
        ("Hypothesis", "Power", "90"),
        ("Hypothesis", "Significance level", "2.5"),
        ("Tests", "PPV of test 1", "85"),
    ],
)
def test_a_number_that_would_do_as_a_percentage_is_offered_as_one(user, page, name, typed):
    user.hurry()
    user.go("Hypothesis")
    user.choose("PPV: to show that", "non-inferiority")
    user.type("PPV: at most how much worse?", "3%")
    user.go(page)
    user.type(name, typed)
    assert user.wait() is None
    assert "id you mean" in user.field(name).error.text()
    user.click(f"Use {typed}%")
    assert user.wait() is not None
    assert (user.field(name).line.text(), said(user)) == (f"{typed}%", [])


def test_a_percentage_that_would_be_refused_too_is_not_offered(user):
    user.go("Tests")
    user.type("PPV of test 1", "20")
    user.wait()
    assert not [each for each in user.field("PPV of test 1").findChildren(QPushButton) if each.isVisible()]
    user.type("PPV of test 1", "20%")
    user.wait()
    assert "between 30% and 100%" in user.field("PPV of test 1").error.text()


def test_derived_values_and_sliders_keep_the_typed_unit(user):
    user.hurry()
    user.go("Tests")
    ppv = user.field("PPV of test 1")
    sensitivity = user.field("Sensitivity of test 1").line
    previewed(user)
    # 0.84 x (0.3 - 0.1) / (0.84 - 0.1) / 0.3.
    assert (ppv.line.text(), sensitivity.placeholderText()) == ("84%", "75.7%")
    user.type("PPV of test 1", "0.84")
    previewed(user)
    assert sensitivity.placeholderText() == "0.757"
    ppv.slider.nudge(0.84, upwards=True)
    assert ppv.line.text() == "0.85"


def test_the_safest_card_is_the_one_with_the_largest_size(user):
    user.hurry()
    user.go("Dependence")
    cards = user.window.page.presets
    sizes = {}
    for name in cards:
        user.click(name)
        sizes[name] = user.wait().formula.n
    assert [name for name, card in cards.items() if "safest" in card.text_label.text()] == [max(sizes, key=sizes.get)]


def test_tests_are_moved_and_the_swap_back_is_offered(user):
    user.hurry()
    before = user.wait().design
    user.go("Tests")
    user.click("Move test 1 down")
    assert user.wait().design.names == ("Standard assay", "Rapid test")
    assert user.field("PPV of test 1").line.text() == "72%"
    user.click("Swap them")
    assert user.wait().design == before
    assert not user.window.page.swap.isVisible()


def test_a_slider_ends_the_citing_of_a_pilot_and_undo_restores_it(user):
    pilot = planner.design_from(planner.analyze_counts([473, 81, 29, 25], [22, 44, 46, 151])).design
    user.window.draft.reset(opening.editable(to_document(pilot)), None)
    user.go("Tests")
    previewed(user)
    slider = user.field("Prevalence").slider
    slider.setValue(slider.value() + 1)
    assert user.window.draft.get("study.source") is None
    user.window.draft.undo()
    assert user.window.draft.get("study.source") == "A pilot of 871 subjects"


def test_a_blank_design_asks_only_for_what_has_been_passed_over(user):
    begin(user)
    user.click("Next")
    user.type("Prevalence", "30%")
    user.wait()
    assert not said(user)
    user.click("Next")
    assert not said(user)
    user.go("Tests")
    assert said(user)


def test_a_half_width_may_be_typed_in_points(user):
    begin(user, "One test", "Next")
    user.type("Prevalence", "20%")
    user.type("Sensitivity of test 1", "90%")
    user.type("Specificity of test 1", "80%")
    user.click("Next")
    user.choose("PPV: to show that", "estimate")
    user.type("Half-width", "±5 points")
    assert user.wait().design.goal.half_width == 0.05


def test_two_half_widths_typed_without_a_unit_give_no_size_until_they_have_one(user):
    user.window.files.open_path(examples()["one-test-precision"], as_copy=True)
    user.hurry()
    user.go("Tests")
    user.type("Specificity of test 1", "80%")
    user.go("Hypothesis")
    user.choose("Second endpoint", "Specificity")
    user.type("Half-width for sensitivity", "7")
    user.type("Half-width for specificity", "4")
    for meant in ("7%", "4%"):
        assert user.wait() is None
        user.click(f"Use {meant}")
    assert user.wait().setup.half_widths == {"sensitivity": 0.07, "specificity": 0.04}


def test_a_refusal_for_the_wrong_direction_has_the_swap_beside_it(user):
    user.hurry()
    user.go("Hypothesis")
    user.choose("PPV: to show that", "is better")
    user.go("Tests")
    user.click("Move test 2 up")
    assert user.wait() is None
    page = user.window.page
    assert page.cards[0].y() < page.swap.y() < page.cards[1].y()
    user.click("Swap them")
    assert user.wait().design.names[0] == "Rapid test"


def test_the_question_about_cases_comes_into_view_on_a_small_screen(user, styled):
    user.window.resize(800, 600)
    begin(user)
    user.wait()
    user.click("Case-control")
    choice = user.field("Cases and controls").editor
    user.qtbot.waitUntil(lambda: choice.visibleRegion().boundingRect() == choice.rect(), timeout=20_000)
