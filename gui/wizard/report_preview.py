"""Pictures of the report's pages."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import QLabel, QWidget

from gui.document.worker import Worker
from gui.widgets.layouts import clear, column
from planner.report.documents.export import preview_pages
from planner.scenarios.run import with_scenarios
from planner.solver.results import Plan

_PPI = 80


class _Sheet(QLabel):
    """A page, which shrinks whole where the window is too narrow for it."""

    def __init__(self, picture: QPixmap) -> None:
        super().__init__()
        self.setProperty("role", "sheet")
        self.setPixmap(picture)
        self.setScaledContents(True)
        self.setMinimumWidth(1)
        size = picture.deviceIndependentSize()
        self._shape = size.height() / size.width()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.setFixedHeight(round(self._shape * self.width()))


class ReportPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sheets = column(parent=self)
        self._plan: Plan | None = None
        self._paper = ""
        self._worker = Worker(self)
        self._worker.done.connect(self._show_pages)

    def show_plan(self, plan: Plan | None, paper: str) -> None:
        """A new plan's pages are made only once they are looked at."""
        if plan is not self._plan and not self.isVisible():
            plan = None
        if plan is self._plan and paper == self._paper:
            return
        self._plan = plan
        self._paper = paper
        self._worker.cancel()
        clear(self.sheets)
        if plan is None:
            return
        ppi = _PPI * self.devicePixelRatioF()
        self._worker.start(
            lambda progress, cancel: preview_pages(with_scenarios(plan, cancel=cancel), paper=paper, ppi=ppi)
        )

    def _show_pages(self, pages: list[bytes]) -> None:
        for number, page in enumerate(pages, 1):
            pixmap = QPixmap()
            pixmap.loadFromData(page)
            pixmap.setDevicePixelRatio(self.devicePixelRatioF())
            sheet = _Sheet(pixmap)
            sheet.setAccessibleName(f"Page {number} of the report")
            self.sheets.addWidget(sheet, 0, Qt.AlignmentFlag.AlignHCenter)
