"""The pages that show the study, and lead to the right choice."""

import os
import re
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QLineEdit

from gui.shell.manual import PAGES, ManualDialog
from gui.widgets.basics import Card
from planner.examples import examples


def test_a_new_design_keeps_nothing_of_the_last_and_shows_no_error(user):
    user.window.files.open_path(examples()["three-tests"])
    user.go("Design")
    user.choose("Number of tests", "2")
    user.go("Hypothesis")
    user.window.files.new()
    user.wait()
    assert user.window.page.name == "Design"
    assert not [f.error.text() for page in user.window.pages for f in page.fields if f.error.text()]
    user.choose("Number of tests", "3")
    tests = user.window.draft.for_saving()["tests"]
    assert [value for test in tests for key, value in test.items() if key != "name"] == [""] * 6


def test_a_slider_moves_the_formula_and_the_simulation_waits_for_it_to_rest(user):
    user.hurry()
    before = user.wait()
    user.go("Tests")
    slider = user.field("Prevalence").slider
    slider.setSliderDown(True)
    slider.setValue(slider.value() - 3)
    answers = user.window.answers
    user.qtbot.waitUntil(lambda: answers.preview is not None and answers.preview.formula.n != before.formula.n)
    assert (answers.plan, answers.simulation.busy) == (None, False)
    slider.setSliderDown(False)
    assert user.wait().design.study.prevalence == slider.stops[slider.value()] < 0.3
    user.window.draft.undo()
    assert user.wait().recommended == before.recommended


def test_focus_lands_on_each_page_and_the_keyboard_reaches_every_field(user, styled):
    user.wait()
    user.window.activateWindow()
    user.qtbot.waitUntil(user.window.isActiveWindow)
    for name in ("Tests", "Dependence", "Hypothesis", "Design"):
        user.go(name)
        QApplication.processEvents()
        page, reached = user.window.page, []
        assert page.isAncestorOf(first := QApplication.focusWidget())
        assert (
            first.isChecked()
            if isinstance(first, Card)
            else first
            is min((f for f in page.fields if f.isVisible()), key=lambda f: f.mapTo(page, f.pos() * 0).y()).editor
        )
        for _ in range(60):
            reached.append(QApplication.focusWidget())
            user.qtbot.keyClick(reached[-1], Qt.Key.Key_Tab)
        assert not [f.key for f in page.fields if f.isVisible() and f.editor.isEnabled() and f.editor not in reached]


@pytest.mark.parametrize("name", ["two-phase", "case-control"])
def test_no_screen_shows_a_file_key_or_a_papers_code(user, name):
    user.window.files.open_path(examples()[name])
    user.wait()
    for panel in user.window.results.panels:
        user.tab(panel.name)
    texts = [widget.text() for kind in (QLabel, QAbstractButton) for widget in user.window.findChildren(kind)]
    texts += [line.placeholderText() for line in user.window.findChildren(QLineEdit)]
    texts += [box.itemText(i) for box in user.window.findChildren(QComboBox) for i in range(box.count())]
    jargon = r"\b(study|tests|hypothesis|goal|dependence)\.\w|[a-z]_[a-z]|\b(d|R|LR)\([a-z]+\)|Dirichlet"
    assert not [text for text in texts if re.search(jargon, text)]


def test_help_opens_the_manual_and_the_glossary_inside_the_app(user):
    manual = ManualDialog(user.window)
    for page in PAGES:
        manual.open_at(page)
        assert len(manual.text.toPlainText()) > 500
    manual.open_at("tutorial")
    manual.search.setText("discordant")
    user.qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.text.textCursor().selectedText().lower() == "discordant"


STARTING = """
import sys, time
from PySide6.QtTest import QTest
from gui.shell.app import start
from gui.platform.clipboard import copy_rich
sys.argv.append("not UTF-8: caf\\udce9.toml")
app, window = start()
assert app.arguments()[1] == "study 1.toml", "without it, macOS opens the file a second time"
assert not {"scipy", "matplotlib", "pandas", "pyreadstat", "rdata", "planner.solver"} & sys.modules.keys()
assert not {"numpy", "pydantic"} & sys.modules.keys()
window.start.example_chosen.emit("paired")
title = next(field for field in window.page.fields if field.key == "author")
QTest.keyClicks(title.editor, "Typed early")
while not window.answers.plan:
    time.sleep(0.005)
    app.processEvents()
print(window.answers.plan.design.author)
window.draft.undo()
copy_rich("plain", "<b>rich</b>")
window.close()
"""


def test_the_start_page_takes_a_choice_before_the_engine_loads_and_quitting_is_clean(tmp_path):
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", STARTING, "study 1.toml"], env=environment, capture_output=True, text=True, timeout=100
    )
    assert (done.returncode, done.stdout.strip()) == (0, "Typed early"), done.stderr
