"""The Data page. Counts are shown first, and analysed only when the user has seen them."""

import threading
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer, Signal

from gui.data.file_view import FileView
from gui.data.grid import CountGrid
from gui.data.interim import InterimView
from gui.data.order import OrderView
from gui.data.plan_form import PlanForm
from gui.data.settings import SettingsView
from gui.document.answers import Answers
from gui.document.engine import load_plotting
from gui.document.worker import Progress, Worker
from gui.shell import dialogs
from gui.widgets.basics import Fold, Label, button
from gui.widgets.blocks import BlockView
from gui.widgets.exporter import Exporter, usual_paper
from gui.widgets.layouts import row
from gui.wizard.page import Page
from planner.analysis.pilot_aim import analyse_data
from planner.analysis.results import Analysis
from planner.common.errors import DesignError
from planner.common.text import counted, sentences
from planner.data.counts import Counts
from planner.data.formats.tabs import ENDINGS
from planner.data.guess import propose_roles
from planner.data.questions import Unsettled
from planner.data.reads import Reads
from planner.data.sheet import Sheet, read_sheet
from planner.editing.analysis import shape_of
from planner.editing.data_roles import in_app_terms, with_app_warnings
from planner.editing.pilot_plan import planned, ready_to_plan
from planner.report.blocks import Block, Heading, Text
from planner.report.documents.export import FORMATS, write_report
from planner.report.figures.forest import forest_chart
from planner.report.sections.analysis import analysis_blocks, counts_grid, overview, plain_estimates
from planner.report.sections.reads import plain_reads
from planner.report.words.conclusion import conclusion
from planner.report.words.headline import headline, is_unsettled, what_next, why_an_interval_differs
from planner.report.words.reading import what_was_read
from planner.sentences.data_page import GROUPS
from planner.sentences.headlines import PLAN_IT

# In milliseconds. A small file is counted sooner than this, and so never shows that it is being worked on.
_PATIENCE = 500


def _without_keys(error: Exception) -> str:
    if isinstance(error, DesignError):
        return sentences(*(problem.message for problem in error.problems))
    return str(error)


def _as_read(data: Counts | Reads) -> list[Block]:
    read = what_was_read(data)
    if isinstance(data, Reads):
        diseased = int(data.diseased.sum())
        read = sentences(read, GROUPS.format(diseased=diseased, others=data.n - diseased))
    return [Text(read, "box"), *(Text(in_app_terms(caution.message), "warning") for caution in data.cautions)]


class DataPage(Page):
    name = "Data"
    title = "Analyse a pilot or a finished study"
    planned = Signal(object)

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.counts: Counts | Reads | None = None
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
        self._working = Label(role="soft")
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE)
        self._patience.timeout.connect(self._say_if_counting)
        self.error = Label(role="error")
        self.order = OrderView()
        self.plan_form = PlanForm()
        self.read_view = BlockView()
        self.count_view = BlockView()
        self.result_view = BlockView()
        self.detail_view = BlockView()
        self._detail = Fold("Detail for the statistician", self.detail_view)
        self._detail.toggle.toggled.connect(self._show_detail)
        self._export = button("Export…", self._write_report, icon="export")
        self._actions = row(
            button("Analyse", self._analyse, "primary"),
            button("Plan a study from these data", self._ask_for_plan),
            None,
            self._export,
        )
        self._reader = Worker(self)
        self._counter = Worker(self)
        self._analyst = Worker(self)
        self._asker = Worker(self)
        self._planner = Worker(self)
        self.exporter = Exporter("analysis")
        self._reader.done.connect(self._show_sheet)
        self._counter.done.connect(self._show_counts)
        self._analyst.done.connect(self._show_analysis)
        self._asker.done.connect(self._show_plan_form)
        self._planner.done.connect(self.planned)
        self.plan_form.accepted.connect(self._plan)
        self.plan_form.changed.connect(self._plan_form_changed)
        self.order.reordered.connect(self._reorder)
        for worker in (self._reader, self._counter, self._analyst, self._asker, self._planner):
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
        self._intro = Label(
            "Open or drop a CSV file, a workbook, or a file of SPSS, Stata, SAS or R, with a row for each subject or "
            "lesion. A blank reference standard means that it was not done. You can then analyse the data, or plan "
            "a study from them.",
            "soft",
        )
        sources = row(
            button("Open a data file…", self.choose_file, icon="open"), button("Type counts", self._type_counts), None
        )
        self.add(
            self._intro,
            sources,
            self.status,
            self._to_interim,
            self.file,
            self.grid,
            self._working,
            self.read_view,
            self.order,
            self.interim,
            self.settings,
            self._actions,
            self.exporter,
            self.error,
            self._to_full,
            self._unblinds,
            self.plan_form,
            self.result_view,
            self._detail,
            self.count_view,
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
        self.file.follow_stage(at_interim=self._at_interim, blind=self._blind)
        self._to_interim.setVisible(self.interim.offered and self._in_full)
        self._counter.cancel()
        self._analysing = False
        self.file.ask(None)
        self._show_counts(None)
        if count := self._count_function():
            self._counter.start(lambda progress, cancel: count())
            self._patience.start()

    def _say_if_counting(self) -> None:
        self._working.say("Going through the rows…" if self._counter.busy else "")

    def _count_function(self) -> Callable[[], Counts | Reads] | None:
        if self.file.sheet:
            return self.file.counter()
        return None if self.grid.isHidden() else self.grid.counter()

    def _show_counts(self, counts: Counts | Reads | None) -> None:
        self.counts = counts
        self._say_if_counting()
        self.settings.for_data(shape_of(counts, of_outcome=self.file.of_outcome))
        table = counts if isinstance(counts, Counts) else None
        is_shown = self.grid.isHidden() and not self._at_interim
        self.read_view.show_blocks(_as_read(counts) if counts and is_shown else [])
        if table and is_shown:
            self.count_view.show_blocks([Heading("The counts"), counts_grid(table, of_outcome=self.file.of_outcome)])
        else:
            self.count_view.show_blocks([])
        has_data = counts is not None or not self.grid.isHidden()
        self._intro.setVisible(not has_data and self.file.sheet is None)
        self.order.show_tests(counts.names if counts else ())
        for widget in (self.settings, self._actions):
            widget.setVisible(has_data and not self._at_interim)
        self.interim.take(table)
        self.interim.setVisible(self._at_interim)
        # Scores and readers can be analysed only in full, so the way there shows before there are counts.
        has_source = has_data or self.file.sheet is not None
        self._to_full.setVisible(has_source and self._at_interim)
        self._unblinds.setVisible(has_source and self._blind)
        self._actions.setEnabled(counts is not None)
        self._settings_changed()

    def _reorder(self, names: tuple[str, ...]) -> None:
        assert self.counts is not None
        analysing = self._analysing
        if self.file.sheet:
            self.file.reorder(names)
        else:
            self.grid.reorder([self.counts.names.index(name) for name in names])
        # They are the same data, so a result on screen follows.
        self._analysing = analysing

    def _settings_changed(self) -> None:
        self._analyst.cancel()
        self._asker.cancel()
        self.plan_form.dismiss()
        self._show_analysis(None)
        self._clear_problems()
        self.load()
        if self._analysing and self.counts:
            self._analyse()

    def _clear_problems(self) -> None:
        self.error.say("")
        self.plan_form.error.say("")
        self.show_problems(())

    def _job(self) -> Callable[[], Analysis]:
        counts = self.counts
        chosen = self.settings.chosen()
        assert counts is not None
        return lambda: analyse_data(counts, chosen())

    def _analyse(self) -> None:
        self._analysing = True
        self.plan_form.dismiss()
        analysis = self._job()

        def job(progress: Progress, cancel: threading.Event) -> Analysis:
            load_plotting()
            return analysis()

        self._analyst.start(job)

    def _show_analysis(self, analysis: Analysis | None) -> None:
        self.analysis = analysis
        self.exporter.forget()
        self._export.setEnabled(analysis is not None)
        self._detail.setVisible(analysis is not None)
        self._show_detail(self._detail.toggle.isChecked())
        if analysis is None:
            self.result_view.show_blocks([])
            return
        advice = sentences(what_next(analysis), PLAN_IT if is_unsettled(analysis) else "")
        notes = [Text(in_app_terms(c.message), "warning") for c in analysis.warnings if c not in analysis.data.cautions]
        self.result_view.show_blocks(
            [
                Text(headline(analysis), "conclusion"),
                Text(advice) if advice else None,
                *notes,
                plain_estimates(analysis),
                forest_chart(analysis),
                Text(why, "note") if (why := why_an_interval_differs(analysis)) else None,
                *plain_reads(analysis),
            ]
        )
        self.scroll_to(self._actions)

    def _show_detail(self, unfolded: bool) -> None:
        """Its plot is drawn only once it is asked for."""
        if unfolded and (analysis := self.analysis):
            self.detail_view.show_blocks(
                [Text(conclusion(analysis)), Text(overview(analysis)), *analysis_blocks(analysis)]
            )
        else:
            self.detail_view.show_blocks([])

    def _ask_for_plan(self) -> None:
        job = self._job()
        self._asker.start(lambda progress, cancel: ready_to_plan(job()))

    def _show_plan_form(self, analysis: Analysis) -> None:
        self.plan_form.ask(analysis)
        self.plan_form.focus_first()
        self.scroll_to(self.plan_form)

    def _plan_form_changed(self) -> None:
        self._planner.cancel()
        self._clear_problems()

    def _plan(self) -> None:
        analysis, question = self.plan_form.analysis, self.plan_form.question
        assert analysis is not None
        self._planner.start(lambda progress, cancel: planned(analysis, question))

    def _write_report(self) -> None:
        analysis = self.analysis
        if analysis is None:
            return
        paper = usual_paper()
        self.exporter.export(
            Path("analysis.pdf"),
            FORMATS,
            lambda path, progress, _: write_report(with_app_warnings(analysis), path, paper=paper, progress=progress),
        )

    def _refused(self, error: Exception) -> None:
        self._say_if_counting()
        if self.file.sheet is None and self._path and self.grid.isHidden():
            self.status.say(self._path.name)
        if isinstance(error, Unsettled):
            self.file.ask(error)
        elif isinstance(error, DesignError) and all(map(self.field_of, error.problems)):
            self.show_problems(error.problems)
        else:
            place = self.error if self.plan_form.isHidden() else self.plan_form.error
            place.say(in_app_terms(_without_keys(error)))

    def show_answers(self) -> None:
        """The design's problems are not this page's."""
