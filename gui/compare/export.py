"""The buttons that write a comparison to a file, with the progress and the outcome."""

import threading
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QProgressBar, QWidget

import planner
from gui.compare.wrapping import wrapping_row
from gui.document.draft import Draft
from gui.document.worker import Progress, Worker
from gui.shell import dialogs
from gui.widgets.basics import Label, button
from gui.widgets.layouts import column
from planner.comparison.results import Comparison
from planner.report.words.on_screen import on_screen
from planner.sentences import compare_page as say

_PROGRESS_STEPS = 100
_CAPTIONS = {"pdf": "Export PDF…", "docx": "Export Word…", "xlsx": "Export spreadsheet…"}


class ExportBar(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._comparison: Comparison | None = None
        buttons = (button(caption, partial(self.export, kind), icon="export") for kind, caption in _CAPTIONS.items())
        self._buttons = wrapping_row(*buttons)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress of the export")
        self.status = Label(role="soft", selectable=True)
        column(self._buttons, self.progress, self.status, spacing=6, parent=self)
        self.progress.hide()
        self.hide()
        self._worker = Worker(self)
        self._worker.progressed.connect(self._show_progress)
        self._worker.done.connect(self._ended)
        self._worker.refused.connect(self._failed)
        self._worker.crashed.connect(self._ended)

    def offer(self, comparison: Comparison | None) -> None:
        if comparison is not self._comparison and not self._worker.busy:
            self.status.say("")
        self._comparison = comparison
        self._buttons.setEnabled(comparison is not None)
        self.setVisible(comparison is not None or self._worker.busy or bool(self.status.text()))

    def export(self, kind: str) -> None:
        from planner.report.documents.comparison import FORMATS

        comparison = self._comparison
        if comparison is None:
            return
        if self._worker.busy:
            dialogs.inform(self, say.STILL_WRITING)
            return
        folder = self._draft.path.parent if self._draft.path else Path()
        path = dialogs.file_to_write(
            self, "Export the comparison", folder / f"comparison.{kind}", {kind: FORMATS[kind]}
        )
        if path is None:
            return
        letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)

        def write(progress: Progress, cancel: threading.Event) -> str:
            cautions = planner.write_comparison(comparison, path, paper="letter" if letter else "a4", progress=progress)
            return " ".join([say.WROTE.format(path=path), *(caution.message for caution in cautions)])

        self._show_progress(0, say.WRITING)
        self._worker.start(write)

    def _show_progress(self, share: float, stage: str) -> None:
        # With no share done to show, a bar without a maximum keeps moving.
        self.progress.setMaximum(_PROGRESS_STEPS if share else 0)
        self.progress.setValue(round(_PROGRESS_STEPS * share))
        self.progress.show()
        self.status.say(f"{stage}…")

    def _ended(self, message: str = "") -> None:
        self.progress.hide()
        self.status.say(message)

    def _failed(self, error: Exception) -> None:
        self._ended()
        dialogs.complain(self, on_screen(str(error)))
