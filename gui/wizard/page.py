"""What all pages share: a title, a column of widgets, and fields that follow the draft."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from PySide6.QtCore import QPoint, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLineEdit, QScrollArea, QWidget

from gui.document.answers import Answers
from gui.document.worker import Worker
from gui.widgets.basics import Card, Fold, Label, named
from gui.widgets.fields import Entry, Field, Share
from gui.widgets.focus import controls
from gui.widgets.layouts import column
from planner.common.errors import Problem
from planner.design.document import Document
from planner.editing import units
from planner.report.words.on_screen import on_screen

if TYPE_CHECKING:
    from planner.editing.preview import Preview


class _Correction(NamedTuple):
    field: Entry
    meant: str
    document: Document
    # Those of the problems that the field shows.
    keys: tuple[str, ...]

    def is_accepted(self) -> bool:
        # The first page is shown before the engine has loaded.
        from planner.editing.preview import preview

        problems = preview(self.document, sliding=True).problems
        return not any(problem.field in self.keys for problem in problems)


class Page(QWidget):
    name: ClassVar[str]
    title: ClassVar[str]
    # The starts of the keys whose problems are put right here.
    keys: ClassVar[tuple[str, ...]] = ()

    def __init__(self, answers: Answers) -> None:
        super().__init__()
        named(self, "page")
        self.answers = answers
        self.draft = answers.draft
        # For a problem on this page that no single field stands for.
        self.general = Label(role="error")
        self._column = column(Label(self.title, "title"), self.general, spacing=12, parent=self)
        self._column.setContentsMargins(26, 18, 26, 20)
        self._column.addStretch(1)
        # Whether the user has been here and moved on, or has been sent here for a value.
        self._passed = False
        self._corrections = Worker(self)
        self._corrections.done.connect(self._offer_corrections)
        self.draft.changed.connect(self._take_edit)
        self.draft.replaced.connect(self._start_afresh)
        answers.previewed.connect(self._take_preview)
        answers.updated.connect(self._take_answers)

    @property
    def _follows(self) -> bool:
        """A page that is out of sight waits for a slider to rest."""
        return self.isVisible() or not self.draft.sliding

    def _start_afresh(self) -> None:
        # A file that lacks values says so at once.
        self._passed = self.draft.path is not None

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if not event.spontaneous() and self.draft.touched and not self._passed:
            self._passed = True
            if any(map(self.shows, self.answers.problems)):
                self.show_answers()

    def _take_edit(self) -> None:
        if self._follows:
            self.load()

    def _take_answers(self) -> None:
        if self._follows:
            self.show_answers()

    def _take_preview(self, preview: "Preview") -> None:
        if self._follows:
            self.show_preview(preview)
        if preview.stops is None:
            return
        for field in self.fields:
            if isinstance(field, Share):
                field.offer(preview.stops.get(field.key, ()))

    def focus_first(self) -> None:
        """Of a row of cards, the one that is chosen."""
        for widget in controls(self):
            is_other_card = isinstance(widget, Card) and not widget.isChecked()
            if widget.isEnabled() and not is_other_card:
                widget.setFocus()
                return

    def add(self, *widgets: QWidget) -> None:
        for widget in widgets:
            self._column.insertWidget(self._column.count() - 1, widget)

    @property
    def fields(self) -> list[Field]:
        return [field for field in self.findChildren(Field) if not field.property("discarded")]

    @property
    def applies(self) -> bool:
        """Whether Next and Back stop here."""
        return True

    def arrange(self) -> None:
        """Show, hide and build the fields that the draft calls for."""

    def load(self) -> None:
        self.arrange()
        for field in self.fields:
            field.load()

    def show_preview(self, preview: "Preview") -> None:
        """Show what follows from the draft."""

    def show_answers(self) -> None:
        self.show_problems(filter(self._is_due, filter(self.shows, self.answers.problems)))

    def _is_due(self, problem: Problem) -> bool:
        """An empty field is no fault before the user has reached it."""
        return self._passed or not self.answers.is_blank(problem) or self.is_begun(problem)

    def is_begun(self, problem: Problem) -> bool:
        """Whether the user has begun on the values of which this one is still missing."""
        # These are optional, so one is missing only where another has been typed.
        return problem.field.startswith(("uncertainty.", "interim.", "costs.", "scenarios"))

    def show_problems(self, problems: Iterable[Problem]) -> None:
        messages: dict[Field | None, list[str]] = {}
        for problem in problems:
            field = self.field_of(problem)
            messages.setdefault(field, []).append(problem.message)
            parent = field.parentWidget() if field else None
            while parent is not None:
                if isinstance(parent, Fold):
                    parent.unfold()
                parent = parent.parentWidget()
        for field in self.fields:
            field.show_problem(" ".join(messages.get(field, [])))
        self.general.say("\n".join(map(on_screen, messages.get(None, []))))
        self._seek_corrections([field for field in messages if isinstance(field, Entry)])

    def _seek_corrections(self, refused: list[Entry]) -> None:
        """A number that would be accepted as a percentage is offered as one."""
        self._corrections.cancel()
        if self.answers.preview is None:
            return
        candidates = []
        for field in refused:
            if meant := units.meant_as_percentage(self.draft.document, field.key, field.line.text()):
                candidates.append(_Correction(field, meant, field.written(meant), (field.key, *field.other_keys)))
        if candidates:
            self._corrections.start(lambda progress, cancel: [each for each in candidates if each.is_accepted()])

    def _offer_corrections(self, corrections: list[_Correction]) -> None:
        for correction in corrections:
            correction.field.offer_instead(correction.meant)

    @property
    def _area(self) -> QScrollArea | None:
        viewport = self.parentWidget()
        area = viewport.parentWidget() if viewport else None
        return area if isinstance(area, QScrollArea) else None

    def scroll_to(self, widget: QWidget) -> None:
        """Bring a widget to the top, once the layout has caught up, unless the user is typing."""

        def scroll() -> None:
            if (area := self._area) and not isinstance(self.focusWidget(), QLineEdit):
                area.verticalScrollBar().setValue(widget.mapTo(self, QPoint()).y() - 12)

        QTimer.singleShot(60, self, scroll)

    def bring_into_view(self, widget: QWidget) -> None:
        """For the questions that a choice has just raised, which a small screen has no room for."""

        def scroll() -> None:
            if (area := self._area) and widget.isVisible():
                area.ensureWidgetVisible(widget, 0, 12)

        QTimer.singleShot(60, self, scroll)

    def reveal(self, problem: Problem) -> None:
        """Put the cursor in the field at fault."""
        self._passed = True
        self.show_answers()
        if field := self.field_of(problem):
            field.editor.setFocus()

    def owns(self, problem: Problem) -> bool:
        return problem.field.startswith(self.keys)

    def shows(self, problem: Problem) -> bool:
        """A page may repeat a field that another owns."""
        return self.owns(problem)

    def field_of(self, problem: Problem) -> Field | None:
        shown = [field for field in self.fields if not field.isHidden()]
        own = (field for field in shown if problem.field == field.key)
        return next(own, None) or next((field for field in shown if problem.field in field.other_keys), None)


def why_no_plan(answers: Answers) -> str:
    if answers.problems:
        return (
            "There is no result until the design is complete and possible. The panel at the right says what to change."
        )
    return "Simulating…"
