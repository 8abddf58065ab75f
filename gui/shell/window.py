"""The one window: steps at the left, the page in the middle, the answer at the right."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QWidget

from gui.document.answers import Answers
from gui.document.draft import Draft
from gui.document.engine import load_engine
from gui.document.files import Files
from gui.document.recovery import Recovery
from gui.document.worker import Worker
from gui.shell.failure import FailureDialog
from gui.shell.preferences import Preferences
from gui.shell.sidebar import STEP_NAMES, Sidebar
from gui.widgets.basics import PageKeys, button, named
from gui.widgets.fields import Entry
from gui.widgets.focus import follow_layout
from gui.widgets.layouts import column, row, scrolling
from gui.wizard.design import DesignPage
from gui.wizard.page import Page
from planner.common.errors import Problem
from planner.design.document import to_document
from planner.design.file import read_document
from planner.editing import opening
from planner.examples import FIRST, examples

if TYPE_CHECKING:
    from planner.analysis.pilot import Pilot

STEPS = len(STEP_NAMES)
# In characters: what fits a button in the answer's panel.
_LONGEST_PLACE_NAME = 31


class Window(QMainWindow):
    def __init__(self, preferences: Preferences | None = None, *, whole: bool = True) -> None:
        """Unless `whole`, only the first page is built at once. The rest follows when the engine has loaded."""
        super().__init__()
        self.preferences = preferences or Preferences()
        self.draft = Draft(opening.editable(read_document(examples()[FIRST])), self)
        self.answers = Answers(self.draft, self)
        self.files = Files(self.draft, self.preferences, self)
        self.recovery = Recovery(self.draft, self.preferences.folder / "unsaved", self)
        self.failure = FailureDialog(self)
        self.pages: list[Page] = [DesignPage(self.answers)]
        self._sidebar = Sidebar()
        self.steps = self._sidebar.steps
        self.stack = QStackedWidget()
        self.back = button("Back", partial(self.step, -1))
        self.next = button("Next: Tests", partial(self.step, 1), "primary")
        self._notice = column()
        self._answer_side = named(QWidget(), "aside")
        self.setCentralWidget(row(self._sidebar, self._middle(), self._answer_side, spacing=0))
        # It holds the menus' place.
        self.menuBar().addMenu("&File")
        self.steps.setCurrentRow(0)
        self.back.setEnabled(False)
        self.steps.currentRowChanged.connect(self._show_page)
        self.steps.itemClicked.connect(lambda: self.page.focus_first())
        self.steps.itemActivated.connect(lambda: self.page.focus_first())
        self.files.started.connect(lambda: self.go(0))
        self.draft.file_state_changed.connect(self._show_title)
        self.resize(self.screen().availableSize().boundedTo(QSize(1280, 800)))
        self.restoreGeometry(self.preferences.geometry)
        self.setAcceptDrops(True)
        self._show_title()
        self.page.load()
        self.page.focus_first()
        self._loader = Worker(self)
        self._loader.done.connect(self.complete)
        if whole:
            self.complete()
        else:
            QTimer.singleShot(50, self, self._load_engine)

    def _load_engine(self) -> None:
        self._loader.start(lambda progress, cancel: load_engine())

    def complete(self) -> None:
        """Build all but the first page, unless that is done."""
        if len(self.pages) > 1:
            return
        from gui.data.page import DataPage
        from gui.shell.menus import build_menus
        from gui.widgets.answer import AnswerPanel
        from gui.widgets.upgrade import UpgradeBar
        from gui.wizard.dependence import DependencePage
        from gui.wizard.hypothesis import HypothesisPage
        from gui.wizard.report import ReportPage
        from gui.wizard.results import ResultsPage
        from gui.wizard.tests import TestsPage

        self.results = ResultsPage(self.answers)
        self.report = ReportPage(self.answers)
        self._tests = TestsPage(self.answers)
        self.data = DataPage(self.answers)
        self.data.planned.connect(self._plan_from_pilot)
        self.pages += [self._tests, DependencePage(self.answers), HypothesisPage(self.answers)]
        self.pages += [self.results, self.report, self.data]
        for page in self.pages[1:]:
            self._add_page(page)
        self.answer = AnswerPanel(self.answers, self._place_of, self._show_choices)
        self.upgrade = UpgradeBar(self.answers)
        column(self.answer, parent=self._answer_side)
        self._notice.addWidget(self.upgrade)
        self.menuBar().clear()
        build_menus(self.menuBar(), self)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        self.answers.updated.connect(self._mark_steps)
        self.draft.changed.connect(lambda: self._name_buttons(self.stack.currentIndex()))
        self.draft.changed.emit()

    def _add_page(self, page: Page) -> None:
        # From the outside in, since each new parent makes Qt style the whole page again.
        self.stack.addWidget(area := scrolling(QWidget()))
        area.setWidget(page)

    def _middle(self) -> QWidget:
        self._add_page(self.pages[0])
        self.steps.installEventFilter(PageKeys(self.stack))
        middle = QWidget()
        self._footer = named(row(self.back, None, self.next), "footer")
        self._footer.setContentsMargins(26, 10, 26, 10)
        column(self.stack, self._footer, spacing=0, parent=middle).insertLayout(0, self._notice)
        return middle

    @property
    def page(self) -> Page:
        return self.pages[self.stack.currentIndex()]

    @property
    def edited(self) -> Draft:
        """What Undo applies to."""
        return self.data.settings.draft if self.page is self.data else self.draft

    def go(self, index: int) -> None:
        self.steps.setCurrentRow(index)
        self.page.focus_first()

    def step(self, by: int) -> None:
        self.complete()
        self.go(self._neighbour(self.stack.currentIndex(), by))

    def _neighbour(self, index: int, by: int) -> int:
        """The next step that has something to ask."""
        index = min(max(index + by, 0), STEPS - 1)
        return index if self.pages[index].applies else self._neighbour(index, by)

    def export(self, kind: str) -> None:
        self.go(self.pages.index(self.report))
        self.report.export(kind)

    def open_data(self) -> None:
        self.go(self.pages.index(self.data))
        self.data.choose_file()

    def open_path(self, path: Path) -> None:
        """A design or a report; anything else is taken for data."""
        self.complete()
        if path.suffix.lower() in (".toml", ".pdf"):
            self.files.open_path(path)
            if self.page is self.data:
                self.go(0)
        else:
            self.go(self.pages.index(self.data))
            self.data.open_path(path)

    def _plan_from_pilot(self, pilot: "Pilot") -> None:
        if self.files.may_discard():
            self.draft.reset(opening.editable(to_document(pilot.design)), None, saved=False)
            self._tests.notice.say(" ".join(caution.message for caution in pilot.warnings))
            self.go(self.pages.index(self._tests))

    def _show_page(self, index: int) -> None:
        if index < 0:
            return
        self.complete()
        self.stack.setCurrentIndex(index)
        self._name_buttons(index)

    def _name_buttons(self, index: int) -> None:
        self._footer.setVisible(index < STEPS)
        self.back.setEnabled(index > 0)
        self.next.setEnabled(index < STEPS - 1)
        self.next.setText(f"Next: {self.pages[self._neighbour(index, 1)].name}" if index < STEPS - 1 else "Next")
        self.next.setAccessibleName(self.next.text())

    def _follow_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        field = new.parentWidget() if new else None
        if isinstance(field, Entry) and field.draft is self.draft:
            self.answer.curve.follow_key(field.key)

    def _mark_steps(self) -> None:
        for i, page in enumerate(self.pages[:STEPS]):
            faulty = any(page.owns(p) and not self.answers.is_blank(p) for p in self.answers.problems)
            self._sidebar.mark(i, faulty=faulty)

    def _place_of(self, problem: Problem) -> tuple[str, Callable[[], None]]:
        page = next((page for page in self.pages if page.owns(problem)), self.results)
        field = page.field_of(problem)

        def go() -> None:
            self.go(self.pages.index(page))
            page.reveal(problem)

        if field and len(field.full_name) <= _LONGEST_PLACE_NAME:
            return field.full_name, go
        return page.name, go

    def _show_choices(self) -> None:
        self.go(self.pages.index(self.results))
        self.results.show_choices()

    def _show_title(self) -> None:
        name = self.draft.path.name.replace("[*]", "[*][*]") if self.draft.path else "Untitled"
        self.setWindowTitle(f"{name}[*] – pvplanner")
        self.setWindowModified(self.draft.modified)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small or highly scaled screen the sides give way to the page."""
        roomy = event.size().width() >= 1150
        self._sidebar.setFixedWidth(184 if roomy else 160)
        self._answer_side.setFixedWidth(264 if roomy else 180)
        super().resizeEvent(event)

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
        if not self.files.may_discard():
            event.ignore()
            return
        self.preferences.geometry = self.saveGeometry()
        self.recovery.close()
        for worker in self.findChildren(Worker):
            worker.close()
        event.accept()
