"""Help > Validate: the published values, recomputed on this machine."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QWidget

from gui.document.worker import Worker
from gui.shell import placement
from gui.widgets.basics import Label, button, named
from gui.widgets.blocks import BlockView
from gui.widgets.layouts import column, row, scrolling
from planner.validation.run import Validation, validate


class ValidationDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Validation")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        placement.centre(self, QSize(860, 620))
        self.verdict = Label("Recomputing…", "heading")
        self.view = BlockView()
        body = named(QWidget(), "page")
        column(self.view, parent=body).setContentsMargins(16, 8, 16, 8)
        area = scrolling(body)
        area.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        area.setAccessibleName("Published values")
        column(self.verdict, area, row(None, button("Close", self.close)), parent=self).setContentsMargins(
            14, 8, 14, 12
        )
        self._worker = Worker(self)
        self._worker.progressed.connect(lambda share, stage: self.verdict.say(f"Recomputing: {stage}…"))
        self._worker.done.connect(self._show)
        self.finished.connect(self._worker.close)
        self._worker.start(lambda progress, cancel: validate(progress=progress, cancel=cancel))

    def _show(self, result: Validation) -> None:
        self.verdict.say(result.verdict)
        self.view.show_blocks(result.blocks())
