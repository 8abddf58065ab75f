"""The start page, and what the window does around its pages."""

import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, QRect, Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QApplication, QPushButton

from gui.shell import dialogs, placement
from gui.shell.manual import PAGES, ManualDialog
from gui.shell.preferences import Preferences
from gui.shell.validation import ValidationDialog
from gui.shell.window import Window
from gui.widgets.basics import Fold
from planner.editing import opening
from planner.editing.starts import STARTS
from planner.examples import examples, manual_folder


def settle(user):
    user.qtbot.wait(100)
    for _ in range(8):
        QApplication.processEvents()


def trigger(user, text):
    menus = [action.menu() for action in user.window.menuBar().actions()]
    (item,) = [item for menu in menus for item in menu.actions() if item.text().replace("&", "").startswith(text)]
    item.trigger()


def test_the_app_opens_on_the_start_page_with_no_answer_and_no_example(user, tmp_path):
    window = Window(Preferences(tmp_path))
    user.qtbot.addWidget(window)
    window.show()
    assert window.page is window.start
    assert not any(part.isVisible() for part in (window.answer, window.next, window.start.resume))
    assert window.draft.document == opening.blank()


@pytest.mark.parametrize("name", STARTS)
def test_a_choice_keeps_nothing_of_the_example(user, name):
    user.click("Start my own")
    user.click(STARTS[name].title)
    user.wait()
    window = user.window
    assert (window.page.name, window.draft.document) == ("Design", opening.started(STARTS[name]))
    assert not window.example_bar.isVisible()
    assert not window.isWindowModified()
    assert not [field.error.text() for page in window.pages for field in page.fields if field.error.text()]


def test_visiting_the_start_page_loses_nothing(user):
    user.go("Tests")
    user.type("Prevalence", "25%")
    trigger(user, "New")
    assert (user.window.page.name, user.told) == ("Start", [])
    user.answer = dialogs.Button.Cancel
    user.click("How accurate")
    assert "unsaved changes" in user.told[-1]
    user.click("Back to the open design")
    assert user.field("Prevalence").editor.text() == "25%"


def test_an_example_is_labelled_until_it_is_saved_and_then_is_a_recent_file(user, tmp_path):
    window = user.window
    window.draft.set("title", "Mine")
    assert window.example_bar.isVisible()
    assert "made up" in window.example_bar.notice.text()
    assert window.windowTitle().startswith("Example: Paired cohort")
    user.file = tmp_path / "R&D.toml"
    window.files.save()
    assert not window.example_bar.isVisible()
    window.show_start()
    user.click("Moskowitz")
    assert "made up" not in window.example_bar.notice.text()
    window.show_start()
    settle(user)
    user.click("R&D.toml")
    assert (window.page.name, window.draft.get("title"), window.draft.example) == ("Design", "Mine", "")


def test_a_recovered_example_opens_on_the_design_and_is_still_labelled(user):
    user.window.draft.set("title", "Mine")
    user.window.recovery.keep()
    user.window.recovery._lock.unlock()
    again = Window(Preferences(user.window.preferences.folder))
    user.qtbot.addWidget(again)
    user.answer = dialogs.Button.Yes
    again.recovery.offer()
    user.answer = dialogs.Button.Discard
    assert (again.page.name, again.draft.example) == ("Design", "paired")


def test_data_and_compare_show_no_answer(user):
    user.window.show_start()
    user.click("I have pilot data")
    assert (user.window.page.name, user.window.answer.isVisible()) == ("Data", False)
    for name, shown in (("Compare", False), ("Report", True)):
        user.go(name)
        assert user.window.answer.isVisible() == shown


def test_a_design_is_pinned_from_beside_its_answer_and_reopened(user):
    window = user.window
    user.hurry()
    user.wait()
    user.click("Pin to compare")
    assert window.pinning.outcome.isVisible()
    assert window.page.name == "Design"
    pinned = window.draft.document
    window.draft.set("study.prevalence", "")
    window.draft.set("tests.1.ppv", "")
    user.qtbot.waitUntil(lambda: not window.pinning.button.isEnabled(), timeout=30_000)
    user.go("Compare")
    user.answer = dialogs.Button.Cancel
    window.compare.reopened.emit(pinned, "")
    assert window.page.name == "Compare"
    user.answer = dialogs.Button.Discard
    window.compare.reopened.emit(pinned, "")
    assert (window.page.name, window.draft.document) == ("Design", pinned)


def test_enter_presses_buttons_cards_and_folds(user):
    window = user.window
    user.wait()
    assert not [each.text() for each in window.frame.findChildren(QPushButton) if not each.autoDefault()]
    fold = next(fold for fold in window.page.findChildren(Fold) if fold.isVisible())
    user.qtbot.keyClick(fold.toggle, Qt.Key.Key_Return)
    assert fold.toggle.isChecked()
    user.qtbot.keyClick(window.next, Qt.Key.Key_Enter)
    assert window.page.name == "Tests"
    user.qtbot.keyClick(user.field("Prevalence").editor, Qt.Key.Key_Return)
    assert window.page.name == "Tests"
    window.show_start()
    user.qtbot.keyClick(window.start.cards["goal"], Qt.Key.Key_Return)
    assert len(window.draft.names) == 1


def test_undo_and_redo_show_the_field_that_they_change(user, styled):
    window = user.window
    window.resize(800, 600)
    user.go("Tests")
    user.type("NPV of test 2", "0.87")
    for action, text in (("Undo", "88%"), ("Redo", "0.87")):
        window.stack.currentWidget().verticalScrollBar().setValue(0)
        user.go("Report")
        trigger(user, action)
        settle(user)
        line = user.field("NPV of test 2").editor
        assert (window.focusWidget(), line.text()) == (line, text)
        assert not line.visibleRegion().isEmpty()


@pytest.mark.parametrize(
    ("key", "value", "page"), [("simulation.seed", 7, "Hypothesis"), ("dependence.diseased", 0.2, "Dependence")]
)
def test_undo_finds_a_value_on_another_page_or_behind_a_fold(user, key, value, page):
    user.window.draft.set(key, value)
    user.window.draft.undo()
    focused = user.window.focusWidget()
    assert (user.window.page.name, focused.parent().key, focused.isVisible()) == (page, key, True)


def test_undoing_a_choice_that_moves_many_values_shows_where_it_was_made(user):
    user.click("One test")
    user.go("Hypothesis")
    user.window.draft.undo()
    assert user.window.page.name == "Design"


@pytest.mark.parametrize("scaling", [1, 1.25, 1.5])
@pytest.mark.parametrize("wanted", [QRect(0, 0, 1280, 800), QRect(2100, 500, 2200, 1300)])
def test_the_window_fits_a_laptop_with_its_title_bar_and_task_bar(user, styled, wanted, scaling):
    available = QRect(0, 0, int(1366 / scaling), int(768 / scaling) - 48)
    window = user.window
    place = placement.fitted(wanted, available)
    window.resize(place.size())
    settle(user)
    assert window.size() == place.size()
    assert available.contains(place.adjusted(-1, -31, 1, 1))
    assert window.rect().contains(QRect(window.next.mapTo(window, QPoint()), window.next.size()))
    assert window.steps.verticalScrollBar().maximum() == 0


def test_a_size_remembered_from_a_larger_screen_gives_way(user):
    user.window.setGeometry(300, 200, 2200, 1300)
    user.window.preferences.geometry = user.window.saveGeometry()
    again = Window(Preferences(user.window.preferences.folder), whole=False)
    assert again.screen().availableGeometry().contains(again.geometry().adjusted(-1, -31, 1, 1))
    assert again.close()
    again.deleteLater()


@pytest.mark.parametrize("width", [800, 690])
def test_a_narrow_window_gives_the_page_its_room_and_cuts_no_step(user, styled, width):
    window = user.window
    window.resize(width, 600)
    window.draft.set("study.prevalence", "7")
    user.wait()
    settle(user)
    assert window.stack.width() == width - 180
    steps = window.steps
    for index in range(steps.count()):
        assert steps.viewport().rect().contains(steps.visualItemRect(steps.item(index)))
    window.show_start()
    settle(user)
    assert window.stack.currentWidget().horizontalScrollBar().maximum() == 0


def test_dialogs_fit_the_screen(user):
    for dialog in (ManualDialog(user.window), ValidationDialog(user.window)):
        assert dialog.screen().availableGeometry().contains(dialog.geometry().adjusted(-1, -31, 1, 1))
        dialog.reject()


def formats_in(document):
    block = document.begin()
    while block.isValid():
        yield from (each.format for each in block.textFormats())
        block = block.next()


def test_every_picture_and_link_of_the_manual_resolves_in_the_viewer(user, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert set(PAGES) == {path.stem for path in manual_folder().glob("*.md")}
    manual = ManualDialog(user.window)
    pictures = 0
    links = set()
    for page in PAGES:
        manual.open_at(page)
        QApplication.processEvents()
        document = manual.text.document()
        for style in formats_in(document):
            if style.isImageFormat():
                name = QUrl(style.toImageFormat().name())
                picture = document.resource(QTextDocument.ResourceType.ImageResource.value, name)
                assert 300 < picture.deviceIndependentSize().width() <= manual.text.viewport().width(), name
                pictures += 1
            if style.anchorHref():
                links.add((page, style.anchorHref()))
    assert pictures and links
    for page, link in sorted(links):
        manual.open_at(page)
        manual.text.anchorClicked.emit(QUrl(link))
        file, _, anchor = link.partition("#")
        assert f"{list(PAGES)[manual.contents.currentRow()]}.md" == (file or f"{page}.md"), link
        if anchor:
            heading = manual.text.textCursor().block()
            assert heading.blockFormat().headingLevel() > 1, link
            assert anchor[:3] in heading.text().lower().replace(" ", "-"), link


FROM_THE_COMMAND_LINE = """
import os, sys
from PySide6.QtCore import QTimer
from gui.shell import app
start = app.start
def watched():
    application, window = start()
    def report():
        print(window.page.name, window.draft.path.name, flush=True)
        os._exit(0)
    window.completed.connect(lambda: QTimer.singleShot(0, report))
    return application, window
app.start = watched
app.run(sys.argv[1])
"""


def test_a_file_on_the_command_line_opens_on_its_design(tmp_path):
    command = [sys.executable, "-c", FROM_THE_COMMAND_LINE, examples()["three-tests"]]
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=100, check=True)
    assert done.stdout.split() == ["Design", "three-tests.toml"]
