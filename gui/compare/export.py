"""The buttons that write a comparison to a file, with the progress and the outcome."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

import planner
from gui.compare.wrapping import wrapping_row
from gui.document.draft import Draft
from gui.widgets.basics import button
from gui.widgets.exporter import Exporter, usual_paper
from gui.widgets.layouts import column
from planner.comparison.results import Comparison

_CAPTIONS = {"pdf": "Export PDF…", "docx": "Export Word…", "xlsx": "Export spreadsheet…"}


class ExportBar(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._comparison: Comparison | None = None
        buttons = (button(caption, partial(self.export, kind), icon="export") for kind, caption in _CAPTIONS.items())
        self._buttons = wrapping_row(*buttons)
        self.exporter = Exporter("comparison")
        column(self._buttons, self.exporter, spacing=6, parent=self)
        self.hide()

    def offer(self, comparison: Comparison | None) -> None:
        if comparison is not self._comparison:
            self.exporter.forget()
        self._comparison = comparison
        self._buttons.setEnabled(comparison is not None)
        self.setVisible(comparison is not None or not self.exporter.isHidden())

    def export(self, kind: str) -> None:
        from planner.report.documents.comparison import FORMATS

        comparison = self._comparison
        if comparison is None:
            return
        folder = self._draft.path.parent if self._draft.path else Path()
        paper = usual_paper()
        self.exporter.export(
            folder / f"comparison.{kind}",
            {kind: FORMATS[kind]},
            lambda path, progress, _: planner.write_comparison(comparison, path, paper=paper, progress=progress),
        )
