"""Step 6: the paragraph and the report."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication, QPixmap, QShowEvent
from PySide6.QtWidgets import QLabel, QWidget

from gui.document.answers import Answers
from gui.document.worker import Worker
from gui.platform.clipboard import copy_rich
from gui.shell import dialogs
from gui.widgets.basics import Combo, Label, button
from gui.widgets.layouts import clear, column, row
from gui.wizard.page import Page, waiting
from planner.common.errors import Caution
from planner.report.documents.export import FORMATS, preview_pages, write_report
from planner.report.words import markup
from planner.report.words.on_screen import on_screen
from planner.scenarios.run import with_scenarios
from planner.solver.results import Plan

_PREVIEW_PPI = 80
_COPIED = {
    "plain": "Paragraph, as plain text",
    "html": "Paragraph, as rich text",
    "latex": "Paragraph, as LaTeX",
    "references": "References, as text",
    "bibtex": "References, as BibTeX",
}


def _combo(name: str, help_text: str, options: dict[str, str], chosen: str, width: int) -> Combo:
    combo = Combo(name)
    combo.offer(options, chosen)
    combo.setAccessibleDescription(help_text)
    combo.setToolTip(help_text)
    combo.setMinimumContentsLength(width)
    return combo


class ReportPage(Page):
    name, title = "Report", "Your paragraph and report"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.paragraph, self.status = Label(role="box", selectable=True), Label(role="soft", selectable=True)
        self.paragraph.setAccessibleName("Justification paragraph")
        letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
        papers, lengths = {"a4": "A4", "letter": "Letter"}, {"full": "In full", "short": "Short paragraph"}
        self.paper = _combo("Paper size", "As your funder asks.", papers, "letter" if letter else "a4", 6)
        self.length = _combo("Length", "The short one is for a form with a word limit.", lengths, "full", 13)
        self.copied = _combo("What to copy", "Rich text is for Word and for web forms.", _COPIED, "plain", 20)
        for combo in (self.paper, self.length):
            combo.currentIndexChanged.connect(self.show_answers)
        self._buttons = [
            button("Export PDF…", partial(self.export, "pdf"), "primary", "export"),
            button("Export Word…", partial(self.export, "docx"), icon="export"),
            button("Copy", self._copy, icon="copy"),
        ]
        sheets = QWidget()
        self.sheets = column(parent=sheets)
        self._previewed: tuple[Plan | None, str] = (None, "")
        self._preview, self.exporter = Worker(self), Worker(self)
        self._preview.done.connect(self._show_pages)
        self.exporter.done.connect(self._exported)
        self.exporter.refused.connect(self._failed)
        self.exporter.crashed.connect(lambda: self.status.say(""))
        self.add(row(*self._buttons[:2], self.paper, None), row(self.length, None, self.copied, self._buttons[2]))
        self.add(self.status, self.paragraph, Label("Preview", "heading"), sheets)

    def _copy(self) -> None:
        plan, kind = self.answers.plan, self.copied.currentData()
        assert plan is not None
        paragraph = partial(markup.paragraph, plan, short=self.length.currentData() == "short", split=True)
        if kind in ("references", "bibtex"):
            text = markup.references(plan, bibtex=kind == "bibtex")
        else:
            text = paragraph(markup="latex" if kind == "latex" else "plain")
        if kind == "html":
            copy_rich(text, paragraph(markup="html"))
        else:
            QGuiApplication.clipboard().setText(text)
        self.status.say(f"On the clipboard: {_COPIED[kind][0].lower()}{_COPIED[kind][1:]}.")

    def export(self, kind: str) -> None:
        plan, paper = self.answers.plan, self.paper.currentData()
        suggested = (self.draft.path or Path("sample-size")).with_suffix(f".{kind}")
        if plan and (path := dialogs.file_to_write(self, "Export the report", suggested, {kind: FORMATS[kind]})):
            self.status.say("Writing the report…")
            self.exporter.start(
                lambda progress, cancel: (path, write_report(with_scenarios(plan, cancel=cancel), path, paper=paper))
            )

    def _exported(self, result: tuple[Path, tuple[Caution, ...]]) -> None:
        self.status.say(" ".join([f"Wrote {result[0]}.", *(caution.message for caution in result[1])]))

    def _failed(self, error: Exception) -> None:
        self.status.say("")
        dialogs.complain(self, on_screen(str(error)))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_answers()

    def show_answers(self) -> None:
        plan, paper, short = self.answers.plan, self.paper.currentData(), self.length.currentData() == "short"
        self.paragraph.say(markup.paragraph(plan, short=short, split=True) if plan else waiting(self.answers))
        for control in self._buttons:
            control.setEnabled(plan is not None)
        if plan is None:
            self.status.say("")
        wanted = (plan if self.isVisible() or plan is self._previewed[0] else None, paper)
        if wanted[0] is not self._previewed[0] or paper != self._previewed[1]:
            self._previewed = wanted
            self._preview.cancel()
            clear(self.sheets)
            if plan is not None and wanted[0] is not None:
                # Letter, the wider paper, is 8.5 inches across.
                ppi = min(_PREVIEW_PPI, (self.width() - 76) / 8.5)
                ppi = max(ppi, _PREVIEW_PPI / 2) * self.devicePixelRatioF()
                self._preview.start(
                    lambda progress, cancel: preview_pages(with_scenarios(plan, cancel=cancel), paper=paper, ppi=ppi)
                )

    def _show_pages(self, pages: list[bytes]) -> None:
        for number, page in enumerate(pages, 1):
            pixmap, sheet = QPixmap(), QLabel()
            pixmap.loadFromData(page)
            pixmap.setDevicePixelRatio(self.devicePixelRatioF())
            sheet.setProperty("role", "sheet")
            sheet.setAccessibleName(f"Page {number} of the report")
            sheet.setPixmap(pixmap)
            sheet.setMinimumWidth(1)
            self.sheets.addWidget(sheet, 0, Qt.AlignmentFlag.AlignHCenter)
