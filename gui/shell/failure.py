"""What the user sees of an unexpected error."""

import traceback
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from gui.platform import log
from gui.widgets.basics import Fold, Label, button
from gui.widgets.layouts import column, row


class FailureDialog(QDialog):
    """It is not modal, and there is only one, so an error that repeats cannot lock the user out of Save."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setWindowTitle("Unexpected error")
        self.setMinimumWidth(520)
        self.details = QPlainTextEdit(readOnly=True)
        self.details.setAccessibleName("Details of the error")
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        message = Label("Something went wrong in pvplanner. Your design is unchanged, and you can still save it.")
        copy = button(
            "Copy details", lambda: QGuiApplication.clipboard().setText(self.details.toPlainText()), icon="copy"
        )
        buttons = row(copy, None, button("Close", self.close, "primary"))
        column(message, Fold("Details", self.details), buttons, parent=self).setContentsMargins(18, 16, 18, 14)

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """Fit to be `sys.excepthook`."""
        details = "".join(traceback.format_exception(kind, error, trace))
        log.write(details)
        self.details.setPlainText(f"{log.versions()}\n\n{details}")
        self.show()
