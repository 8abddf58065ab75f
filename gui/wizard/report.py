"""Step 6: the paragraph and the report."""

import threading
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.document.worker import Progress
from gui.platform.clipboard import copy_rich
from gui.widgets.basics import Combo, Fold, Label, button
from gui.widgets.exporter import Exporter, usual_paper
from gui.widgets.layouts import row
from gui.wizard.page import Page, why_no_plan
from gui.wizard.report_preview import ReportPreview
from planner.common.errors import Caution
from planner.report.documents.export import FORMATS, write_report
from planner.report.words import markup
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
        self.paragraph.setAccessibleName("Justification paragraph")
        papers = {"a4": "A4", "letter": "Letter"}
        lengths = {"full": "Full text", "short": "Short paragraph"}
        self.paper = _combo("Paper size", "As your funder asks.", papers, usual_paper(), 6)
        self.length = _combo("Length", "The short one is for a form with a word limit.", lengths, "full", 13)
        self.copied = _combo("What to copy", "Rich text is for Word and for web forms.", _COPIED, "plain", 20)
        for combo in (self.paper, self.length):
            combo.currentIndexChanged.connect(self.show_answers)
        pdf = button("Export PDF…", partial(self.export, "pdf"), "primary", "export")
        word = button("Export Word…", partial(self.export, "docx"), icon="export")
        copy = button("Copy", self._copy, icon="copy")
        options = Fold("Paper size, references and LaTeX", _labelled(self.paper), _labelled(self.copied))
        self._controls = (pdf, word, copy, options)
        self.preview = ReportPreview()
        self.exporter = Exporter("report")
        self.add(Label(_PURPOSE, "note"), row(pdf, word, None), row(self.length, copy, None), options)
        self.add(self.exporter, self.paragraph, Label("Preview of the report", "heading"), self.preview)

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
        self.exporter.say(_ON_CLIPBOARD[kind])

    def export(self, kind: str) -> None:
        plan = self.answers.plan
        paper = self.paper.currentData()
        suggested = (self.draft.path or Path("sample-size")).with_suffix(f".{kind}")
        if plan is None:
            return

        def write(path: Path, progress: Progress, cancel: threading.Event) -> tuple[Caution, ...]:
            whole = with_scenarios(plan, progress=lambda _, stage: progress(0, stage), cancel=cancel)
            return write_report(whole, path, paper=paper, progress=progress)

        self.exporter.export(suggested, {kind: FORMATS[kind]}, write)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.show_answers()

    def show_answers(self) -> None:
        plan = self.answers.plan
        paper = self.paper.currentData()
        short = self.length.currentData() == "short"
        self.paragraph.say(markup.paragraph(plan, short=short, split=True) if plan else why_no_plan(self.answers))
        for control in self._controls:
            control.setEnabled(plan is not None)
        if plan is None:
            self.exporter.forget()
        self.preview.show_plan(plan, paper)
