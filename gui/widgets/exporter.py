"""Writes a document in the background, and shows the progress and the outcome."""

import threading
from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QProgressBar, QWidget

from gui.document.worker import Progress, Worker
from gui.shell import dialogs
from gui.widgets.basics import Label
from gui.widgets.layouts import column
from planner.common.errors import Caution
from planner.report.words.on_screen import on_screen
from planner.sentences import exports as say

_PROGRESS_STEPS = 100

Writer = Callable[[Path, Progress, threading.Event], Iterable[Caution]]


def usual_paper() -> str:
    takes_letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    return "letter" if takes_letter else "a4"


class Exporter(QWidget):
    """It takes no room until it has something to say."""

    def __init__(self, document: str) -> None:
        """`document` is a noun, such as "report"."""
        super().__init__()
        self._document = document
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress of the export")
        self.status = Label(role="soft", selectable=True)
        column(self.progress, self.status, spacing=6, parent=self)
        self._worker = Worker(self)
        self._worker.progressed.connect(self._show_progress)
        self._worker.done.connect(self._ended)
        self._worker.refused.connect(self._failed)
        self._worker.crashed.connect(self._ended)
        self._ended()

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def export(self, suggested: Path, formats: dict[str, str], write: Writer) -> None:
        """Asks where to write. `write` runs on another thread."""
        if self.busy:
            dialogs.inform(self, say.STILL_WRITING.format(document=self._document))
            return
        path = dialogs.file_to_write(self, say.TITLE.format(document=self._document), suggested, formats)
        if path is None:
            return

        def job(progress: Progress, cancel: threading.Event) -> str:
            cautions = write(path, progress, cancel)
            return " ".join([say.WROTE.format(path=path), *(caution.message for caution in cautions)])

        self._show_progress(0, say.WRITING.format(document=self._document))
        self._worker.start(job)

    def say(self, text: str) -> None:
        self.status.say(text)
        self.setVisible(bool(text))

    def forget(self) -> None:
        """The last outcome was of something that has since changed."""
        if not self.busy:
            self.say("")

    def _show_progress(self, share: float, stage: str) -> None:
        # With no share done to show, a bar without a maximum keeps moving.
        self.progress.setMaximum(_PROGRESS_STEPS if share else 0)
        self.progress.setValue(round(_PROGRESS_STEPS * share))
        self.progress.show()
        self.say(f"{stage}…")

    def _ended(self, message: str = "") -> None:
        self.progress.hide()
        self.say(message)

    def _failed(self, error: Exception) -> None:
        self._ended()
        dialogs.complain(self, on_screen(str(error)))
