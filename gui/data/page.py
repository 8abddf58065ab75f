"""The Data page. Counts are shown first, and analysed only when the user has seen them."""

import threading
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Signal

from gui.data.file_view import FileView
from gui.data.grid import CountGrid
from gui.data.interim import InterimView
from gui.data.settings import SettingsView
from gui.document.answers import Answers
from gui.document.engine import load_plotting
from gui.document.worker import Progress, Worker
from gui.shell import dialogs
from gui.widgets.basics import Label, button
from gui.widgets.blocks import BlockView
from gui.widgets.layouts import row
from gui.wizard.page import Page
from planner.analysis.compute import analyse
from planner.analysis.pilot import design_from
from planner.analysis.results import Analysis
from planner.common.errors import DesignError
from planner.common.text import counted
from planner.data.counts import Counts
from planner.data.formats.tabs import ENDINGS
from planner.data.guess import propose_roles
from planner.data.questions import Unsettled
from planner.data.sheet import Sheet, read_sheet
from planner.editing.data_roles import in_app_terms
from planner.report.blocks import Heading, Text
from planner.report.documents.export import FORMATS, write_report
from planner.report.sections.analysis import analysis_blocks, counts_grid, opening_blocks, overview
from planner.report.words.reading import what_was_read


class DataPage(Page):
    name = "Data"
    title = "Analyse a pilot or a finished study"
    planned = Signal(object)

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.counts: Counts | None = None
        self.analysis: Analysis | None = None
        self._path: Path | None = None
        # Once Analyse has been pressed, the results follow the settings until the data change.
        self._analysing = False
        self.file = FileView()
        self.grid = CountGrid()
        self.settings = SettingsView()
        self.interim = InterimView(self.draft)
        # Whether the user has asked for the ordinary analysis, although the design has stages.
        self._in_full = False
        self._shown_for = (False, False)
        self._to_full = button("Analyse these data in full instead", lambda: self._switch(in_full=True), "quiet")
        self._to_interim = button("Back to the interim", lambda: self._switch(in_full=False), "quiet")
        self._unblinds = Label(
            "That is for a pilot or a finished study. It shows each test's accuracy, and so ends the blinding.", "note"
        )
        self.status = Label(role="soft")
        self.error = Label(role="error")
        self.count_view = BlockView()
        self.result_view = BlockView()
        self._export = button("Export…", self._write_report, icon="export")
        self._actions = row(
            button("Analyse", self._analyse, "primary"),
            button("Plan a study from these data", self._plan),
            None,
            self._export,
        )
        self._reader = Worker(self)
        self._counter = Worker(self)
        self._analyst = Worker(self)
        self._planner = Worker(self)
        self._exporter = Worker(self)
        self._reader.done.connect(self._show_sheet)
        self._counter.done.connect(self._show_counts)
        self._analyst.done.connect(self._show_analysis)
        self._planner.done.connect(self.planned)
        self._exporter.done.connect(lambda message: dialogs.inform(self, message))
        for worker in (self._reader, self._counter, self._analyst, self._planner, self._exporter):
            worker.refused.connect(self._refused)
        for source in (self.file, self.grid):
            source.changed.connect(self._count)
        self.file.sheet_chosen.connect(lambda name: self.open_path(self._path, name))
        self.settings.draft.changed.connect(self._settings_changed)
        self.interim.refused.connect(self._refused)
        self.interim.cleared.connect(self._clear_problems)
        self.interim.answered.connect(lambda: self.scroll_to(self.interim))
        self.draft.replaced.connect(lambda: self._switch(in_full=False))
        self.draft.changed.connect(self._follow_design)
        intro = Label(
            "Open or drop a CSV file, a workbook, or a file of SPSS, Stata, SAS or R, with a row for each subject or "
            "lesion. A blank reference standard means that it was not done. A pilot is the best source for "
            "the dependence between tests.",
            "soft",
        )
        sources = row(
            button("Open a data file…", self.choose_file, icon="open"), button("Type counts", self._type_counts), None
        )
        self.add(
            intro,
            sources,
            self.status,
            self._to_interim,
            self.file,
            self.grid,
            self.count_view,
            self.interim,
            self.settings,
            self._actions,
            self.error,
            self._to_full,
            self._unblinds,
            self.result_view,
        )
        self.grid.hide()
        self._count()

    def choose_file(self) -> None:
        if path := dialogs.file_to_open(self, "Open data", f"Data (*.{' *.'.join(ENDINGS)})"):
            self.open_path(path)

    def open_path(self, path: Path | None, sheet: str | None = None) -> None:
        assert path is not None
        self._path = path
        self._in_full = False
        self.grid.hide()
        self.file.show_sheet(None, [])
        self._count()
        self.status.say(f"Reading {path.name}…")

        def read(progress: Progress, cancel: threading.Event) -> tuple[Sheet, list[str]]:
            found = read_sheet(path, sheet=sheet)
            return found, propose_roles(found)

        self._reader.start(read)

    def _show_sheet(self, read: tuple[Sheet, list[str]]) -> None:
        assert self._path is not None
        sheet, roles = read
        self.file.show_sheet(sheet, roles)
        advice = "It holds counts." if self.file.published else "Check each column's role."
        self.status.say(f"{self._path.name}: {counted(len(sheet.numbers), 'row')}. {advice}")
        self._count()

    def _type_counts(self) -> None:
        self._reader.cancel()
        self.status.say("")
        self.file.show_sheet(None, [])
        self.grid.show()
        self.grid.table.setCurrentCell(0, 0)
        self.grid.table.setFocus()
        self._count()

    @property
    def _at_interim(self) -> bool:
        return self.interim.offered and not self._in_full

    @property
    def _blind(self) -> bool:
        return self._at_interim and self.interim.reestimates

    def _switch(self, *, in_full: bool) -> None:
        self._in_full = in_full
        self._follow_design()

    def _follow_design(self) -> None:
        if (self._at_interim, self._blind) != self._shown_for:
            self._count()
        self._to_interim.setVisible(self.interim.offered and self._in_full)

    def _count(self) -> None:
        self._shown_for = (self._at_interim, self._blind)
        self.file.keep_blind(self._blind)
        self._to_interim.setVisible(self.interim.offered and self._in_full)
        self._counter.cancel()
        self._analysing = False
        self.file.ask(None)
        self._show_counts(None)
        if count := self._count_function():
            self._counter.start(lambda progress, cancel: count())

    def _count_function(self) -> Callable[[], Counts] | None:
        if self.file.sheet:
            return self.file.counter()
        return None if self.grid.isHidden() else self.grid.counter()

    def _show_counts(self, counts: Counts | None) -> None:
        self.counts = counts
        self.settings.for_data(
            len(counts.names) if counts else 2,
            clustered=bool(counts and counts.clusters),
            of_outcome=self.file.of_outcome,
        )
        if counts and self.grid.isHidden() and not self._at_interim:
            notes = [Text(in_app_terms(caution.message), "warning") for caution in counts.cautions]
            read = Text(what_was_read(counts), "box")
            self.count_view.show_blocks(
                [Heading("What was read"), read, *notes, counts_grid(counts, of_outcome=self.file.of_outcome)]
            )
        else:
            self.count_view.show_blocks([])
        has_data = counts is not None or not self.grid.isHidden()
        for widget in (self.settings, self._actions):
            widget.setVisible(has_data and not self._at_interim)
        self.interim.take(counts)
        self.interim.setVisible(self._at_interim)
        self._to_full.setVisible(has_data and self._at_interim)
        self._unblinds.setVisible(has_data and self._blind)
        self._actions.setEnabled(counts is not None)
        self._settings_changed()

    def _settings_changed(self) -> None:
        self._analyst.cancel()
        self._show_analysis(None)
        self._clear_problems()
        self.load()
        if self._analysing:
            self._analyse()

    def _clear_problems(self) -> None:
        self.error.say("")
        self.show_problems(())

    def _job(self) -> Callable[[], Analysis]:
        counts = self.counts
        chosen = self.settings.chosen()
        assert counts is not None
        return lambda: analyse(counts, chosen())

    def _analyse(self) -> None:
        self._analysing = True
        analysis = self._job()

        def job(progress: Progress, cancel: threading.Event) -> Analysis:
            load_plotting()
            return analysis()

        self._analyst.start(job)

    def _show_analysis(self, analysis: Analysis | None) -> None:
        self.analysis = analysis
        self._export.setEnabled(analysis is not None)
        if analysis is None:
            self.result_view.show_blocks([])
            return
        notes = [Text(in_app_terms(c.message), "warning") for c in analysis.warnings if c not in analysis.data.cautions]
        self.result_view.show_blocks(
            [*opening_blocks(analysis), *notes, Text(overview(analysis)), *analysis_blocks(analysis)]
        )
        self.scroll_to(self._actions)

    def _plan(self) -> None:
        job = self._job()
        self._planner.start(lambda progress, cancel: design_from(job()))

    def _write_report(self) -> None:
        analysis = self.analysis
        if analysis and (path := dialogs.file_to_write(self, "Export the analysis", Path("analysis.pdf"), FORMATS)):

            def write(progress: Progress, cancel: threading.Event) -> str:
                return " ".join([f"Wrote {path}.", *(caution.message for caution in write_report(analysis, path))])

            self._exporter.start(write)

    def _refused(self, error: Exception) -> None:
        if self.file.sheet is None and self._path and self.grid.isHidden():
            self.status.say(self._path.name)
        if isinstance(error, Unsettled):
            self.file.ask(error)
        elif isinstance(error, DesignError) and all(map(self.field_of, error.problems)):
            self.show_problems(error.problems)
        else:
            self.error.say(in_app_terms(str(error)))

    def show_answers(self) -> None:
        """The design's problems are not this page's."""
