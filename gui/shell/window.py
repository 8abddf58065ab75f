"""The one window: it builds the pages, and leads from one to another."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from gui.document.engine import load_engine
from gui.document.worker import Worker
from gui.shell import placement
from gui.shell.failure import FailureDialog
from gui.shell.frame import Frame
from gui.shell.preferences import Preferences
from gui.shell.sidebar import FIRST_STEP_ROW, START_ROW, STEP_NAMES
from gui.start.page import StartPage
from gui.widgets.basics import button
from gui.widgets.focus import follow_layout
from gui.widgets.layouts import column
from planner.examples import CAPTIONS
from planner.sentences.start_page import EXAMPLE_TITLE

if TYPE_CHECKING:
    from gui.document.draft import Draft
    from gui.wizard.page import Page
    from planner.analysis.pilot import Pilot
    from planner.design.document import Document
    from planner.editing.starts import Start

STEPS = len(STEP_NAMES)
_USUAL_SIZE = QSize(1280, 800)


class Window(QMainWindow):
    """Until `complete` has run there is only the start page: no draft, and none of the other `pages`."""

    completed = Signal()

    def __init__(self, preferences: Preferences | None = None, *, whole: bool = True) -> None:
        """Unless `whole`, only the start page is built at once. The rest follows when the engine has loaded."""
        super().__init__()
        self.preferences = preferences or Preferences()
        self.failure = FailureDialog(self)
        self.pages: list[Page] = []
        self._last_step = 0
        self.back = button("Back", partial(self.step, -1))
        self.next = button("Next", partial(self.step, 1), "primary")
        self.frame = Frame(self.back, self.next)
        self.steps = self.frame.sidebar.steps
        self.stack = self.frame.stack
        self.setCentralWidget(self.frame)
        self._build_start_page()
        # It holds the menus' place.
        self.menuBar().addMenu("&File")
        self.steps.currentRowChanged.connect(self._show_row)
        self.steps.itemClicked.connect(lambda: self.page.focus_first())
        self.steps.itemActivated.connect(lambda: self.page.focus_first())
        placement.centre(self, _USUAL_SIZE)
        self.restoreGeometry(self.preferences.geometry)
        placement.keep_on_screen(self)
        self.setAcceptDrops(True)
        self.setWindowTitle("pvplanner")
        self.show_start()
        self._loader = Worker(self)
        self._loader.done.connect(self.complete)
        if whole:
            self.complete()
        else:
            QTimer.singleShot(50, self, self._load_engine)

    def _load_engine(self) -> None:
        self._loader.start(lambda progress, cancel: load_engine())

    def _build_start_page(self) -> None:
        self.start = StartPage(self.preferences)
        self.frame.add_page(self.start)
        self.start.chosen.connect(self._begin)
        self.start.example_chosen.connect(self.open_example)
        self.start.file_chosen.connect(self._open_design)
        self.start.file_wanted.connect(self._choose_design)
        self.start.pilot_wanted.connect(self._show_data)
        self.start.resumed.connect(lambda: self.go(self._last_step))

    def complete(self) -> None:
        """Build all but the start page, unless that is done."""
        if self.pages:
            return
        self._build_document()
        self._build_pages()
        self._build_surroundings()
        self.draft.changed.emit()
        self.completed.emit()

    def _build_document(self) -> None:
        from gui.document.answers import Answers
        from gui.document.draft import Draft
        from gui.document.files import Files
        from gui.document.recovery import Recovery
        from planner.editing import opening

        self.draft = Draft(opening.blank(), self)
        self.answers = Answers(self.draft, self)
        self.files = Files(self.draft, self.preferences, self)
        self.recovery = Recovery(self.draft, self.preferences.folder / "unsaved", self)
        self.files.started.connect(lambda: self.go(0))
        self.draft.replaced.connect(self._show_new_design)
        self.draft.file_state_changed.connect(self._show_title)

    def _build_pages(self) -> None:
        from gui.compare.page import ComparePage
        from gui.data.page import DataPage
        from gui.wizard.dependence import DependencePage
        from gui.wizard.design import DesignPage
        from gui.wizard.hypothesis import HypothesisPage
        from gui.wizard.report import ReportPage
        from gui.wizard.results import ResultsPage
        from gui.wizard.tests import TestsPage

        answers = self.answers
        self.results = ResultsPage(answers)
        self.report = ReportPage(answers)
        self._tests = TestsPage(answers)
        self.data = DataPage(answers)
        self.compare = ComparePage(answers, self.preferences.folder)
        self.pages += [DesignPage(answers), self._tests, DependencePage(answers), HypothesisPage(answers)]
        self.pages += [self.results, self.report, self.data, self.compare]
        for page in self.pages:
            self.frame.add_page(page)
        self.data.planned.connect(self._plan_from_pilot)
        self.compare.reopened.connect(self._reopen)

    def _build_surroundings(self) -> None:
        from gui.shell.bars import ExampleBar, PinBar
        from gui.shell.menus import build_menus
        from gui.shell.places import Places
        from gui.widgets.answer import AnswerPanel
        from gui.widgets.upgrade import UpgradeBar

        places = Places(self.pages[:STEPS], self._go_to, self)
        self.draft.retraced.connect(places.show_change)
        self.data.settings.draft.retraced.connect(Places([self.data], self._go_to, self).show_change)
        self.answer = AnswerPanel(self.answers, places.place_of, self._show_choices)
        self.pinning = PinBar(self.answers, self.compare.pin)
        self.compare.announced.connect(self.pinning.announce)
        self.example_bar = ExampleBar(self.draft, self.show_start)
        self.upgrade = UpgradeBar(self.answers)
        column(self.answer, self.pinning, spacing=0, parent=self.frame.answer_side)
        column(self.example_bar, self.upgrade, spacing=0, parent=self.frame.notices)
        self.menuBar().clear()
        build_menus(self.menuBar(), self)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        self.answers.updated.connect(self._mark_steps)
        self.draft.changed.connect(self._name_buttons)

    @property
    def _index(self) -> int:
        """Of the page on screen, in `pages`. The start page comes before them."""
        return self.stack.currentIndex() - FIRST_STEP_ROW

    @property
    def _on_a_step(self) -> bool:
        return 0 <= self._index < STEPS

    @property
    def page(self) -> "Page | StartPage":
        return self.start if self.stack.currentIndex() == START_ROW else self.pages[self._index]

    @property
    def edited(self) -> "Draft":
        """What Undo applies to."""
        return self.data.settings.draft if self.page is self.data else self.draft

    def show_start(self) -> None:
        """The open design stays until another is chosen."""
        self.steps.setCurrentRow(START_ROW)
        self.start.focus_first()

    def go(self, index: int) -> None:
        self.steps.setCurrentRow(FIRST_STEP_ROW + index)
        self.page.focus_first()

    def _go_to(self, page: "Page") -> None:
        self.go(self.pages.index(page))

    def step(self, by: int) -> None:
        self.complete()
        self.go(self._neighbour(self._index, by))

    def _neighbour(self, index: int, by: int) -> int:
        """The next step that has something to ask."""
        index = min(max(index + by, 0), STEPS - 1)
        return index if self.pages[index].applies else self._neighbour(index, by)

    def export(self, kind: str) -> None:
        self._go_to(self.report)
        self.report.export(kind)

    def open_data(self) -> None:
        self._show_data()
        self.data.choose_file()

    def open_example(self, name: str) -> None:
        self.complete()
        self.files.open_example(name)

    def open_path(self, path: Path) -> None:
        """A design or a report; anything else is taken for data."""
        if path.suffix.lower() in (".toml", ".pdf"):
            self._open_design(path)
            if self.page is self.data:
                self.go(0)
        else:
            self._show_data()
            self.data.open_path(path)

    def _begin(self, start: "Start") -> None:
        self.complete()
        self.files.new(start)

    def _open_design(self, path: Path) -> None:
        self.complete()
        self.files.open_path(path)

    def _choose_design(self) -> None:
        self.complete()
        self.files.open()

    def _show_data(self) -> None:
        self.complete()
        self._go_to(self.data)

    def _show_new_design(self) -> None:
        # The Data page stays for a design from a file, which says how an interim is analysed.
        stays_on_data = self.page is self.data and not self.draft.example
        if not (self._on_a_step or stays_on_data):
            self.go(0)

    def _reopen(self, document: "Document", example: str) -> None:
        if self.files.may_discard():
            self.draft.reset(document, None, example=example)
            self.go(0)

    def _plan_from_pilot(self, pilot: "Pilot") -> None:
        from planner.design.document import to_document
        from planner.editing import opening

        if self.files.may_discard():
            self.draft.reset(opening.editable(to_document(pilot.design)), None, saved=False)
            self._tests.give_notice("\n".join(caution.message for caution in pilot.warnings))
            self._go_to(self._tests)

    def _show_row(self, row: int) -> None:
        if row < 0:
            return
        if row != START_ROW:
            self.complete()
        self.frame.show_wizard_parts(FIRST_STEP_ROW <= row < FIRST_STEP_ROW + STEPS)
        self.stack.setCurrentIndex(row)
        if self._on_a_step:
            self._last_step = self._index
            self.start.resume.show()
            self._name_buttons()
        if self.pages:
            self.draft.place = self.page.name

    def _name_buttons(self) -> None:
        if not self._on_a_step:
            return
        is_last = self._index == STEPS - 1
        self.back.setEnabled(self._index > 0)
        self.next.setEnabled(not is_last)
        self.next.setText("Next" if is_last else f"Next: {self.pages[self._neighbour(self._index, 1)].name}")
        self.next.setAccessibleName(self.next.text())

    def _follow_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        from gui.widgets.fields import Entry

        field = new.parentWidget() if new else None
        if isinstance(field, Entry) and field.draft is self.draft:
            self.answer.curve.follow_key(field.key)

    def _mark_steps(self) -> None:
        for i, page in enumerate(self.pages[:STEPS]):
            faulty = any(page.owns(p) and self.answers.is_fault(p) for p in self.answers.problems)
            self.frame.sidebar.mark(i, faulty=faulty)

    def _show_choices(self) -> None:
        self._go_to(self.results)
        self.results.show_choices()

    def _show_title(self) -> None:
        if self.draft.path:
            name = self.draft.path.name.replace("[*]", "[*][*]")
        elif self.draft.example:
            name = EXAMPLE_TITLE.format(caption=CAPTIONS[self.draft.example])
        else:
            name = "Untitled"
        self.setWindowTitle(f"{name}[*] – pvplanner")
        self.setWindowModified(self.draft.modified)

    def focusNextPrevChild(self, forward: bool) -> bool:
        follow_layout(self.centralWidget())
        return super().focusNextPrevChild(forward)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        if len(urls) == 1 and urls[0].isLocalFile():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        # Never a move, after which the source would delete the file.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # Later, so that a question does not hold up the program that the file came from.
        QTimer.singleShot(0, self, partial(self.open_path, path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.pages and not self.files.may_discard():
            event.ignore()
            return
        self.preferences.geometry = self.saveGeometry()
        if self.pages:
            self.recovery.close()
        for worker in self.findChildren(Worker):
            worker.close()
        event.accept()
