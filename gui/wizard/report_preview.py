"""Pictures of the report's pages."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QLabel, QWidget

from gui.document.worker import Worker
from gui.widgets.layouts import clear, column
from planner.report.documents.export import preview_pages
from planner.scenarios.run import with_scenarios
from planner.solver.results import Plan

_LEAST_PPI = 40
_MOST_PPI = 80
_LETTER_INCHES = 8.5
_MARGIN_PIXELS = 76


class ReportPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sheets = column(parent=self)
        self._plan: Plan | None = None
        self._paper = ""
        self._worker = Worker(self)
        self._worker.done.connect(self._show_pages)

    def show_plan(self, plan: Plan | None, paper: str, *, page_width: int) -> None:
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
        # Letter is the wider paper.
        fitting_ppi = (page_width - _MARGIN_PIXELS) / _LETTER_INCHES
        ppi = min(max(fitting_ppi, _LEAST_PPI), _MOST_PPI) * self.devicePixelRatioF()
        self._worker.start(
            lambda progress, cancel: preview_pages(with_scenarios(plan, cancel=cancel), paper=paper, ppi=ppi)
        )

    def _show_pages(self, pages: list[bytes]) -> None:
        for number, page in enumerate(pages, 1):
            pixmap = QPixmap()
            pixmap.loadFromData(page)
            pixmap.setDevicePixelRatio(self.devicePixelRatioF())
            sheet = QLabel()
            sheet.setProperty("role", "sheet")
            sheet.setAccessibleName(f"Page {number} of the report")
            sheet.setPixmap(pixmap)
            sheet.setMinimumWidth(1)
            self.sheets.addWidget(sheet, 0, Qt.AlignmentFlag.AlignHCenter)
