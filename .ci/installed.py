"""Run by an installed copy of pvplanner: opens a real window and waits for each example's plan."""

import sys
from pathlib import Path

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

import gui
from gui.shell import theme
from gui.shell.manual import ManualDialog
from gui.shell.window import Window
from planner.examples import examples

assert Path(gui.__file__).is_relative_to(sys.prefix), "this is the checkout, not the installed copy"
app = QApplication([])
theme.follow_system(app)
assert theme.icon("app").pixmap(32, 32).toImage().pixelColor(16, 16).alpha() > 0
window = Window()
window.show()
window.go(window.pages.index(window.results))
for name in examples():
    window.open_example(name)
    while not (window.answers.plan or window.answers.problems):
        app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    assert window.answers.plan, window.answers.problems
    print(f"{name}: {window.answer.number.text()} in a window on {app.platformName()}")
assert not ManualDialog(window).missing_pictures()
window.close()
