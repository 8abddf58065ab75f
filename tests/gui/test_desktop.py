"""What people expect of any desktop program."""

import os
import re
import subprocess
import sys
from itertools import pairwise, product

import docx
import numpy as np
import pytest
from matplotlib.backend_bases import MouseEvent
from PySide6.QtCore import QLocale, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QKeySequence, QTextDocumentFragment
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QLineEdit, QToolTip, QWidget

import planner
from gui.shell import dialogs, theme
from gui.shell.preferences import Preferences
from gui.shell.window import Window
from gui.widgets.basics import Fold
from gui.widgets.blocks import GridView
from gui.widgets.plot import PlotView
from planner.examples import examples
from planner.report.drawing import style
from tests import oracle
from tests.helpers import AWKWARD, CASS, by_accuracy, design, example_plan, subjects, write_csv


def press(user, keys):
    user.window.activateWindow()
    user.qtbot.waitUntil(user.window.isActiveWindow)
    user.qtbot.keySequence(user.window.focusWidget() or user.window, QKeySequence(keys))


def drop(user, path):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(str(path))])
    rest = (Qt.DropAction.CopyAction, content, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    for event in (QDragEnterEvent(QPointF(9, 9), *rest), QDropEvent(QPointF(9, 9), *rest)):
        QApplication.sendEvent(user.window, event)
        assert event.isAccepted()
    user.qtbot.wait(10)
    return user.wait()


def every_view(user):
    tabs = [panel.name for panel in user.window.results.panels if panel.applies]
    for page in user.window.pages:
        for name in tabs if page.name == "Results" else [None]:
            user.tab(name) if name else user.go(page.name)
            for fold in page.findChildren(Fold):
                fold.unfold()
            user.wait()
            # A new height passes outwards by one layout in each turn of the event loop.
            for _ in range(8):
                QApplication.processEvents()
            yield page


def test_undo_redo_and_the_mark_for_unsaved_changes(user):
    press(user, "Ctrl+2")
    user.type("Prevalence", "25%")
    user.type("PPV of test 1", "0.9")
    line = user.field("Prevalence").editor
    line.setFocus()
    assert user.window.isWindowModified()
    press(user, "Ctrl+Z")
    assert (line.text(), user.field("PPV of test 1").editor.text()) == ("25%", "84%")
    press(user, "Ctrl+Z")
    assert (line.text(), user.window.isWindowModified()) == ("30%", False)
    press(user, "Ctrl+Shift+Z")
    assert user.wait().design.study.prevalence == 0.25
    user.answer = dialogs.Button.Cancel
    assert not user.window.close()
    assert "unsaved changes" in user.told[-1]


def test_fields_take_any_decimal_mark_under_any_locale(user):
    user.go("Tests")
    line = user.field("Prevalence").editor
    try:
        for locale, typed in product(("de_DE", "en_US", "ar_EG"), ("0.25", ".25", "0,25", "25%")):
            QLocale.setDefault(QLocale(locale))
            user.type("Prevalence", typed)
            assert planner.parse_design(user.window.draft.document).study.prevalence == 0.25, locale
            QGuiApplication.clipboard().setText(f" {typed.replace('25', '35')}\r\n")
            line.selectAll()
            line.paste()
            assert planner.parse_design(user.window.draft.document).study.prevalence == 0.35, locale
    finally:
        QLocale.setDefault(QLocale.system())


def test_keys_for_scrolling_and_exporting_never_edit(user, styled, tmp_path):
    user.go("Hypothesis")
    user.click("More options")
    before, user.file = user.wait(), tmp_path / "r.pdf"
    user.field("PPV: to show that").editor.setFocus()
    press(user, "PgDown")
    assert user.window.stack.currentWidget().verticalScrollBar().value() > 0
    user.field("Power").editor.setFocus()
    press(user, "Ctrl+E")
    assert (user.wait(), user.file.exists()) == (before, True)


def test_a_range_of_dependence_follows_a_change_of_scale(user):
    user.hurry()
    user.window.draft.set("uncertainty.dependence", [0, 0.4])
    user.go("Dependence")
    user.choose("Stated as", "Odds ratio")
    ratios = [
        both * neither / (first * second) for both, first, second, neither in oracle.two_tests(correlations=(0.4, 0.4))
    ]
    assert user.wait().design.uncertainty.dependence == pytest.approx((1, max(ratios)), rel=1e-5)


def test_recent_files_and_the_size_are_remembered(user, styled, tmp_path):
    user.file = tmp_path / "R&D, 1.toml"
    user.window.draft.set("title", "Mine")
    press(user, "Ctrl+S")
    user.window.resize(790, 600)
    size = user.window.size()
    user.window.close()
    again = Window(Preferences(user.window.preferences.folder))
    user.qtbot.addWidget(again)
    assert again.size() == size
    menu = again.menuBar().actions()[0].menu()
    menu.aboutToShow.emit()
    (item,) = next(action.menu() for action in menu.actions() if action.menu()).actions()
    item.trigger()
    assert (again.draft.get("title"), again.draft.path) == ("Mine", user.file)


def test_dropped_designs_reports_and_data(user, tmp_path):
    planner.save_design(design(title="Dropped"), tmp_path / "d.toml")
    assert drop(user, tmp_path / "d.toml").design.title == "Dropped"
    planner.write_report(example_plan("two-phase"), tmp_path / "r.pdf")
    assert drop(user, tmp_path / "r.pdf") == example_plan("two-phase")
    assert user.window.draft.path is None, "Save must not write over the report"
    drop(user, write_csv(tmp_path / "pilot.csv", "a,b,disease", subjects(*CASS)))
    assert (user.window.page.name, list(user.window.data.counts.rows[0])) == ("Data", CASS[0])


CRASH = """
import os, sys
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from gui.document import recovery
from gui.shell.preferences import Preferences
from gui.shell.window import Window
app = QApplication([])
recovery._DELAY = 100
window = Window(Preferences(Path(sys.argv[1])))
window.draft.set("study.prevalence", "half typed")
watch = QTimer(interval=50, timeout=lambda: any(Path(sys.argv[1]).glob("unsaved/*.json")) and os._exit(9))
watch.start()
app.exec()
"""


def test_unsaved_work_is_offered_after_a_crash_but_not_while_its_window_lives(user):
    folder = user.window.preferences.folder
    assert (
        subprocess.run([sys.executable, "-c", CRASH, folder], env=os.environ, check=False, timeout=120).returncode == 9
    )
    user.answer = dialogs.Button.Yes
    user.window.recovery.offer()
    assert (user.window.draft.get("study.prevalence"), user.window.isWindowModified()) == ("half typed", True)
    second = Window(Preferences(folder))
    user.qtbot.addWidget(second)
    second.recovery.offer()
    assert len(user.told) == 1
    user.answer = dialogs.Button.Discard
    user.window.close()
    assert not any((folder / "unsaved").iterdir())


def test_an_unexpected_error_is_shown_and_the_design_kept(user, monkeypatch):
    user.wait()
    monkeypatch.setattr(sys, "excepthook", user.window.failure.report)
    monkeypatch.setattr(planner, "plan", lambda *a, **k: 1 / 0, raising=False)
    user.window.draft.set("title", "Kept")
    assert user.wait() is None
    user.click("Copy details")
    assert "ZeroDivisionError" in QGuiApplication.clipboard().text()
    assert user.window.draft.get("title") == "Kept"


def test_a_burst_of_edits_never_shows_a_stale_result(user):
    answers, draft, stale = user.window.answers, user.window.draft, []
    answers.updated.connect(
        lambda: stale.append(answers.plan and answers.plan.design != planner.parse_design(draft.document))
    )
    user.tab("Size")
    for step, pause in enumerate([0, 300, 5, 270, 0, 0, 600, 260, 1, 330]):
        draft.set("study.prevalence", 0.2 + step / 100)
        assert answers.plan is None
        user.qtbot.wait(pause)
    assert user.wait() == planner.plan(planner.parse_design(draft.document))
    assert not any(stale)


def test_closing_during_a_simulation_leaves_no_thread(user):
    """The fixture checks the threads."""
    user.window.draft.set("simulation.replicates", 10**8)
    with user.qtbot.waitSignal(user.window.answers.simulation.progressed, timeout=30_000):
        pass
    assert user.window.close()
    user.qtbot.wait(50)
    assert user.window.answers.plan is None


def test_word_and_each_form_of_the_paragraph(user, tmp_path):
    user.export(tmp_path / "r.docx")
    plan, page, clipboard = user.wait(), user.window.report, QGuiApplication.clipboard()
    assert plan.justification in "\n\n".join(p.text for p in docx.Document(tmp_path / "r.docx").paragraphs)
    page.length.setCurrentIndex(1)
    copied = {}
    for index in range(page.copied.count()):
        page.copied.setCurrentIndex(index)
        user.click("Copy")
        copied[page.copied.currentData()] = clipboard.mimeData().html() or clipboard.text()
    assert copied["plain"] == page.paragraph.text() == plan.short_justification
    assert (copied["html"][:6], "30\\%" in copied["latex"], copied["bibtex"][:8]) == ("<p><b>", True, "@article")


def test_the_page_and_the_clipboard_keep_the_paragraphs_apart(user):
    user.hurry()
    user.go("Report")
    plan, page, clipboard = user.wait(), user.window.report, QGuiApplication.clipboard()
    paragraphs = page.paragraph.text().split("\n\n")
    assert len(paragraphs) > 1
    assert " ".join(paragraphs).split() == plan.justification.split()
    user.click("Copy")
    assert clipboard.text().split("\n\n") == paragraphs
    page.copied.setCurrentIndex(page.copied.findData("html"))
    user.click("Copy")
    assert clipboard.mimeData().html().count("<p>") == len(paragraphs)


def test_a_plot_is_hovered_copied_saved_and_follows_the_theme(user, styled, tmp_path):
    panel, plan = user.tab("Size"), user.wait()
    (plot,) = [each for each in panel.findChildren(PlotView) if each.isVisible()]
    user.qtbot.wait(50)
    picture = plot.canvas.grab().toImage()
    assert style.LIGHT.tones[0] in {picture.pixelColor(picture.width() // 2, y).name() for y in range(picture.height())}
    # The pointer moves by whole pixels, so the point must stand clear of the formula's line.
    line = [each.n for each in plan.curve.formula], [each.value for each in plan.curve.formula]
    point = max(plan.curve.simulation, key=lambda each: abs(each.value - np.interp(each.n, *line)))
    place = plot.figure.axes[0].transData.transform((point.n, point.value))
    plot.canvas.callbacks.process("motion_notify_event", MouseEvent("motion_notify_event", plot.canvas, *place))
    reading = re.search(rf"results: {point.n}\nPower: ([\d.]+)%", QToolTip.text())
    assert float(reading[1]) == pytest.approx(100 * point.value, abs=0.0051)
    user.click("Copy the plot")
    assert QGuiApplication.clipboard().image().width() > 1000
    user.file = tmp_path / "plot.svg"
    user.click("Save the plot")
    assert b"<svg" in user.file.read_bytes()
    theme.apply(QApplication.instance(), theme.DARK)
    assert plot.figure.get_facecolor()[0] == pytest.approx(int(style.DARK.paper[1:3], 16) / 255)


@pytest.mark.parametrize("name", ["case-control", "two-phase", "three-tests", "one-test-target", "screening-arms"])
def test_every_control_has_a_name_help_and_a_place_in_the_tab_order(user, styled, name):
    user.window.files.open_path(examples()[name], as_copy=True)
    user.hurry()
    user.window.activateWindow()
    for page in every_view(user):
        kinds = (QLineEdit, QComboBox, QAbstractButton)
        shown = [
            w
            for w in page.findChildren(QWidget)
            if isinstance(w, kinds) and w.isVisible() and w.isEnabled() and not isinstance(w.parent(), QComboBox)
        ]
        assert all(w.accessibleName() for w in shown)
        inputs = (w for w in shown if not isinstance(w, QAbstractButton))
        assert not [w.accessibleName() for w in inputs if len(w.accessibleDescription()) < 15]
        user.window.steps.setFocus()
        visited = []
        while len(visited) < 200 and user.window.steps not in visited:
            user.qtbot.keyClick(user.window.focusWidget(), Qt.Key.Key_Tab)
            visited.append(user.window.focusWidget())
        assert set(shown) <= set(visited)
        tops = [w.mapTo(page, w.rect().center()).y() for w in visited if w in shown]
        assert all(later > earlier - 45 for earlier, later in pairwise(tops)), page.name


@pytest.mark.parametrize("interim", [{"reestimate": ["prevalence"]}, {"looks": [0.5], "futility": True}])
def test_the_choices_and_the_stages_fit_a_small_screen(user, styled, interim):
    user.window.files.open_path(examples()["unsure-prevalence"], as_copy=True)
    user.hurry()
    user.window.draft.set("interim", interim)
    user.window.resize(960, 540)
    for page in every_view(user):
        assert page.width() <= page.parentWidget().width(), page.name
        for label in (each for each in page.findChildren(QLabel) if each.isVisible() and each.wordWrap()):
            assert label.heightForWidth(label.width()) <= label.height(), label.text()


def test_eight_long_names_fit_a_small_screen(user, styled, previewing):
    """1280 x 720, and 1920 x 1080 at 200%."""
    tests = by_accuracy(*[(0.87 - i / 100, 0.92 - i / 100) for i in range(8)])
    named = [
        test | {"name": f"Chemiluminescent microparticle immunoassay, generation {i}"} for i, test in enumerate(tests)
    ]
    user.window.draft.set("tests", named)
    for key, value in (
        ("goal", {"n": 500}),
        ("simulation.replicates", 100),
        ("hypothesis.rule", "any"),
        ("hypothesis.sides", 1),
    ):
        user.window.draft.set(key, value)
    for size in ((1280, 720), (960, 540)):
        user.window.resize(*size)
        for page in every_view(user):
            assert user.window.size().toTuple() == size
            assert page.width() <= page.parentWidget().width(), (size, page.name)
            for label in (each for each in page.findChildren(QLabel) if each.isVisible() and each.wordWrap()):
                assert label.heightForWidth(label.width()) <= label.height(), (size, label.text())


def test_names_stay_text_in_the_window(user):
    user.hurry()
    user.window.draft.set("goal", {"n": 400, "power": 0.8})
    user.tab("Size")
    for name in AWKWARD[:3]:
        user.window.draft.set("tests.1.name", name)
        user.wait()
        for label in user.window.findChildren(QLabel):
            if name in label.text() and not isinstance(label, GridView):
                assert label.textFormat() == Qt.TextFormat.PlainText
        assert name in user.window.answer.detail.text()
        (table,) = [view for view in user.window.results.top.findChildren(GridView) if view.isVisible()]
        assert name in QTextDocumentFragment.fromHtml(table.text()).toPlainText()
