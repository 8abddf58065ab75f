"""Creates the application and its one window."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from gui.shell import theme
from gui.shell.window import Window
from planner.examples import FIRST


class _Application(QApplication):
    # macOS hands over a file as an event, not as an argument.
    opened = Signal(object)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.opened.emit(Path(event.file()))
        return super().event(event)


def start() -> tuple[_Application, Window]:
    """The window with its start page. The rest is loaded behind it."""
    # macOS also sends an event for each file on the command line. Qt drops it only if it has seen that argument.
    # PySide crashes on a name that is not valid Unicode.
    app = _Application([argument.encode(errors="replace").decode() for argument in sys.argv])
    app.setApplicationName("pvplanner")
    app.setOrganizationName("pvplanner")
    app.setDesktopFileName("pvplanner")
    app.setWindowIcon(theme.icon("app"))
    theme.follow_system(app)
    window = Window(whole=False)
    app.opened.connect(window.open_path)
    window.show()
    return app, window


def run(design: str | None, check_folder: Path | None = None) -> int:
    # Qt's event loop never returns to Python, which would otherwise sit on a Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    app, window = start()
    if check_folder:
        from gui.platform.check import check

        try:
            window.complete()
            if design:
                window.open_path(Path(design))
            else:
                window.open_example(FIRST)
            return check(window, check_folder)
        finally:
            window.close()
    sys.excepthook = window.failure.report
    if design:
        QTimer.singleShot(0, lambda: window.open_path(Path(design)))
    # Later, so that a file that is being opened comes first.
    window.completed.connect(lambda: QTimer.singleShot(0, window.recovery.offer))
    return app.exec()
