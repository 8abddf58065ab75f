"""`pvplanner-gui --check`: shows that an installation can plan in its window and write its reports."""

import sys
from pathlib import Path

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

import planner
from gui.shell.manual import ManualDialog
from gui.shell.window import Window


def check(window: Window, folder: Path) -> int:
    window.go(window.pages.index(window.results))
    while not (window.answers.plan or window.answers.problems):
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    if not (plan := window.answers.plan):
        print(*(problem.message for problem in window.answers.problems), file=sys.stderr)
        return 1
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("report.pdf", "report.docx"):
        planner.write_report(plan, folder / name)
    QApplication.processEvents()
    window.grab().save(str(folder / "window.png"))
    if missing := ManualDialog(window).missing_pictures():
        print("The manual lacks these pictures:", *missing, file=sys.stderr)
        return 1
    print(
        f"{window.answer.caption.text()}: {window.answer.number.text()}, in a window on {QApplication.platformName()}"
    )
    return 1 if window.failure.isVisible() else 0
