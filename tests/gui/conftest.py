import threading
import time

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QPushButton

from gui.document.worker import Worker
from gui.pictures import live_curve
from gui.platform import log
from gui.shell import dialogs, theme
from gui.shell.preferences import Preferences
from gui.shell.window import Window
from gui.wizard import report_preview
from planner.editing import trend
from tests.remembered import once

_TREND = once(trend.trend, lambda draft, key, cancel: repr((draft, key)))


class User:
    """Drives the window with the mouse and the keyboard, finding each control by its accessible name."""

    def __init__(self, qtbot, window, request):
        self.qtbot, self.window, self._request = qtbot, window, request
        # What the app's dialogs said, and what the user will answer to them.
        self.told, self.file, self.answer = [], None, dialogs.Button.Discard

    def field(self, name):
        (found,) = [f for f in self.window.page.fields if f.editor.accessibleName() == name and f.isVisible()]
        return found

    def type(self, name, text):
        line = self.field(name).editor
        line.selectAll()
        self.qtbot.keyClick(line, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(line, text)

    def choose(self, name, words):
        combo = self.field(name).editor
        index = combo.findText(words, Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchCaseSensitive)
        assert index >= 0
        combo.setCurrentIndex(index)
        combo.activated.emit(index)

    def click(self, name):
        buttons = self.window.findChildren(QPushButton)
        found = next(b for b in buttons if b.accessibleName().startswith(name) and b.isVisible())
        self.qtbot.mouseClick(found, Qt.MouseButton.LeftButton)

    def tick(self, name):
        self.field(name).editor.click()

    def go(self, name):
        self.window.go([page.name for page in self.window.pages].index(name))

    def tab(self, name):
        self.go("Results")
        index = [panel.name for panel in self.window.results.panels].index(name)
        self.window.results.tabs.setCurrentIndex(index)
        return self.window.results.panels[index]

    def hurry(self):
        """For a test that reads no simulated figure closely."""
        self._request.getfixturevalue("rough")
        self.window.draft.set("simulation.replicates", 200)

    def wait(self):
        """Until all work has ended. Returns the plan, if there is one."""
        answers, workers = self.window.answers, self.window.findChildren(Worker)
        deadline = time.monotonic() + 120
        # Qt's own wait holds Python's lock, which starves the workers.
        while not (answers.plan or answers.problems) or any(worker.busy for worker in workers):
            assert time.monotonic() < deadline
            # The typing has stopped, which the window would wait a while to be sure of.
            if answers._pause.isActive():
                answers._pause.stop()
                answers._pause.timeout.emit()
            time.sleep(0.005)
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        # New widgets are shown on the next turn of the event loop.
        QApplication.processEvents()
        return answers.plan

    def export(self, path):
        self.go("Report")
        self.wait()
        self.file = path
        self.click("Export PDF" if path.suffix == ".pdf" else "Export Word")
        self.wait()
        assert path.exists()


def unstyle(app):
    theme.apply(app, theme.LIGHT)
    app.setStyleSheet("")


@pytest.fixture(scope="session")
def themed(qapp):
    theme.follow_system(qapp)
    unstyle(qapp)
    return qapp


@pytest.fixture
def styled():
    """For a test of looks or layout. The others go without the style sheet, and are painted only as they end."""


@pytest.fixture
def previewing():
    """For a test that looks at the pictures of the report's pages, which are otherwise not made."""


@pytest.fixture
def user(qtbot, themed, remembered, request, monkeypatch, tmp_path_factory):
    # The live curve is drawn again at every edit. Its shape is tested with the editing layer.
    monkeypatch.setattr(trend, "_POINTS", 3)
    monkeypatch.setattr(live_curve, "trend", _TREND)
    if "previewing" not in request.fixturenames:
        monkeypatch.setattr(report_preview, "preview_pages", lambda *_, **__: [])
    monkeypatch.setattr(log, "path", lambda: tmp_path_factory.getbasetemp() / "pvplanner.log")
    if "styled" in request.fixturenames:
        theme.apply(themed, theme.LIGHT)
    threads = set(threading.enumerate())
    window = Window(Preferences(tmp_path_factory.mktemp("preferences")))
    window.open_example("paired")
    window.resize(1280, 720)
    window.setUpdatesEnabled("styled" in request.fixturenames)
    window.show()
    driver = User(qtbot, window, request)
    monkeypatch.setattr(dialogs, "file_to_open", lambda *_: driver.file)
    monkeypatch.setattr(dialogs, "file_to_write", lambda *_: driver.file)
    monkeypatch.setattr(dialogs, "_box", lambda parent, icon, text, buttons: driver.told.append(text) or driver.answer)
    yield driver
    if not window.updatesEnabled():
        window.setUpdatesEnabled(True)
        QApplication.processEvents()
    driver.answer = dialogs.Button.Discard
    assert window.close()
    window.deleteLater()
    themed.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    if "styled" in request.fixturenames:
        unstyle(themed)
    assert set(threading.enumerate()) <= threads, "a thread was left running"
