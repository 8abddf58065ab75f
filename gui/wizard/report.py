"""Step 6: the paragraph and the report."""

import threading
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from gui.document.answers import Answers
from gui.document.worker import Progress, Worker
from gui.platform.clipboard import copy_rich
from gui.shell import dialogs
from gui.widgets.basics import Combo, Fold, Label, button
from gui.widgets.layouts import row
from gui.wizard.page import Page, why_no_plan
from gui.wizard.report_preview import ReportPreview
from planner.report.documents.export import FORMATS, write_report
from planner.report.words import markup
from planner.report.words.on_screen import on_screen
from planner.scenarios.run import with_scenarios

_COPIED = {
    "plain": "Paragraph, as plain text",
    "html": "Paragraph, as rich text",
    "latex": "Paragraph, as LaTeX",
    "references": "References, as text",
    "bibtex": "References, as BibTeX",
}

_ON_CLIPBOARD = {
    "plain": "On the clipboard: paragraph, as plain text.",
    "html": "On the clipboard: paragraph, as rich text.",
    "latex": "On the clipboard: paragraph, as LaTeX.",
    "references": "On the clipboard: references, as text.",
    "bibtex": "On the clipboard: references, as BibTeX.",
}

_PURPOSE = (
    "Copy the text below into your protocol or grant application. Or export the whole report, with its tables and "
    "figures, for a statistician or a reviewer."
)
_STILL_WRITING = "The last report is still being written. Export again when it is done."
_PROGRESS_STEPS = 100
_LABEL_WIDTH = 100


def _combo(name: str, help_text: str, options: dict[str, str], chosen: str, width: int) -> Combo:
    combo = Combo(name)
    combo.offer(options, chosen)
    combo.setAccessibleDescription(help_text)
    combo.setToolTip(help_text)
    combo.setMinimumContentsLength(width)
    return combo


def _labelled(combo: Combo) -> QWidget:
    label = Label(combo.accessibleName())
    label.setFixedWidth(_LABEL_WIDTH)
    label.setBuddy(combo)
    return row(label, combo, None)


class ReportPage(Page):
    name = "Report"
    title = "Your paragraph and report"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.paragraph = Label(role="box", selectable=True)
        self.status = Label(role="soft", selectable=True)
        self.paragraph.setAccessibleName("Justification paragraph")
        letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
        papers = {"a4": "A4", "letter": "Letter"}
        lengths = {"full": "Full text", "short": "Short paragraph"}
        self.paper = _combo("Paper size", "As your funder asks.", papers, "letter" if letter else "a4", 6)
        self.length = _combo("Length", "The short one is for a form with a word limit.", lengths, "full", 13)
        self.copied = _combo("What to copy", "Rich text is for Word and for web forms.", _COPIED, "plain", 20)
        for combo in (self.paper, self.length):
            combo.currentIndexChanged.connect(self.show_answers)
        pdf = button("Export PDF…", partial(self.export, "pdf"), "primary", "export")
        word = button("Export Word…", partial(self.export, "docx"), icon="export")
        copy = button("Copy", self._copy, icon="copy")
        self._buttons = (pdf, word, copy)
        self.preview = ReportPreview()
        self.exporter = Worker(self)
        self.progress = QProgressBar(maximum=_PROGRESS_STEPS, textVisible=False)
        self.progress.setAccessibleName("Progress of the export")
        self.progress.hide()
        self.exporter.progressed.connect(self._show_progress)
        self.exporter.done.connect(self._ended)
        self.exporter.refused.connect(self._failed)
        self.exporter.crashed.connect(self._ended)
        options = Fold("Paper size, references and LaTeX", _labelled(self.paper), _labelled(self.copied))
        self.add(Label(_PURPOSE, "note"), row(pdf, word, None), row(self.length, copy, None), options)
        self.add(self.progress, self.status, self.paragraph, Label("Preview of the report", "heading"), self.preview)

    def _copy(self) -> None:
        plan = self.answers.plan
        kind = self.copied.currentData()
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
        self.status.say(_ON_CLIPBOARD[kind])

    def export(self, kind: str) -> None:
        plan = self.answers.plan
        paper = self.paper.currentData()
        suggested = (self.draft.path or Path("sample-size")).with_suffix(f".{kind}")
        if plan is None:
            return
        if self.exporter.busy:
            dialogs.inform(self, _STILL_WRITING)
            return
        path = dialogs.file_to_write(self, "Export the report", suggested, {kind: FORMATS[kind]})
        if path is None:
            return

        def write(progress: Progress, cancel: threading.Event) -> str:
            whole = with_scenarios(plan, progress=lambda _, stage: progress(0, stage), cancel=cancel)
            cautions = write_report(whole, path, paper=paper, progress=progress)
            return " ".join([f"Wrote {path}.", *(caution.message for caution in cautions)])

        self._show_progress(0, "Writing the report")
        self.exporter.start(write)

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

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_answers()

    def show_answers(self) -> None:
        plan = self.answers.plan
        paper = self.paper.currentData()
        short = self.length.currentData() == "short"
        self.paragraph.say(markup.paragraph(plan, short=short, split=True) if plan else why_no_plan(self.answers))
        for control in self._buttons:
            control.setEnabled(plan is not None)
        if plan is None and not self.exporter.busy:
            self.status.say("")
        self.preview.show_plan(plan, paper)
