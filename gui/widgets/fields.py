"""Inputs bound to the draft. Each shows its own error beside it, and keeps whatever was typed."""

from collections.abc import Callable, Iterable
from typing import Any, Literal

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QPushButton, QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label, button, key_pressed, restyle
from gui.widgets.slider import Slider
from gui.widgets.wrapping import WrappingBox, WrappingCombo
from planner.common.text import sentences
from planner.design.document import Document, with_values
from planner.editing import sources, units
from planner.editing.projection import number_at
from planner.report.words.on_screen import on_screen
from planner.sentences import planning_pages

LABEL_WIDTH = 170
NARROW_LABEL = 104
NUMBER_WIDTH = 110
# With less room than this beside its label, a field puts its help, or its list, on a line of its own.
_LEAST_ROOM = 340

# Where the help goes. "row": beside a short editor. "wide": below it. "bare": in a tooltip. "stacked": in a tooltip,
# with the label above the editor.
FieldLayout = Literal["row", "wide", "bare", "stacked"]


def as_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value)


def _is_the_windows(shortcut: QKeyEvent) -> bool:
    if shortcut.matches(QKeySequence.StandardKey.Undo) or shortcut.matches(QKeySequence.StandardKey.Redo):
        return True
    # On X11 a text field would also take Ctrl+E and Ctrl+D, which export and open data.
    with_control = shortcut.modifiers() == Qt.KeyboardModifier.ControlModifier
    return with_control and shortcut.key() in (Qt.Key.Key_E, Qt.Key.Key_D)


class Line(QLineEdit):
    """A text input that leaves undo and redo to the window, which has them for the whole design."""

    def __init__(self) -> None:
        super().__init__()
        # A dropped file is for the window too.
        self.setAcceptDrops(False)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and _is_the_windows(event):
            return False
        return super().event(event)


class Field(QWidget):
    """A label, an editor, a sentence of help, and the error if there is one."""

    def __init__(self, key: str, label: str, editor: QWidget, help_text: str, layout: FieldLayout) -> None:
        super().__init__()
        self.key = key
        self.editor = editor
        # Keys of other problems that are this field's to show.
        self.other_keys: tuple[str, ...] = ()
        # For a label that means nothing away from its page.
        self.name_elsewhere = ""
        self.label = Label(label)
        self.help = Label(help_text, "note")
        self.error = Label(role="error")
        self._layout = layout
        self._cramped = False
        self._help_beside = layout == "row"
        editor.setAccessibleName(label)
        editor.setAccessibleDescription(help_text)
        grid = self.grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(3)
        if layout == "stacked":
            editor.setToolTip(help_text)
            self.help.setText("")
            self.help.hide()
            for i, widget in enumerate((self.label, editor, self.help, self.error)):
                grid.addWidget(widget, i, 0)
            grid.setRowStretch(5, 1)
            return
        self.label.setFixedWidth(LABEL_WIDTH)
        grid.addWidget(self.label, 0, 0)
        grid.setColumnStretch(2, 1)
        if layout == "row":
            editor.setFixedWidth(NUMBER_WIDTH)
            grid.addWidget(editor, 0, 1)
            grid.addWidget(self.help, 0, 2)
        else:
            grid.addWidget(editor, 0, 1, 1, 2)
            grid.addWidget(self.help, 2, 1, 1, 2)
        if layout == "bare":
            editor.setToolTip(help_text)
            self.help.say("")
        grid.addWidget(self.error, 3, 1, 1, 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        cramped = self._layout != "stacked" and event.size().width() < LABEL_WIDTH + _LEAST_ROOM
        if cramped != self._cramped:
            self._cramped = cramped
            self._place()

    def _move(self, widget: QWidget, row: int, column: int, columns: int) -> None:
        self.grid.removeWidget(widget)
        self.grid.addWidget(widget, row, column, 1, columns)

    def _place(self) -> None:
        first_column, columns = (0, 3) if self._cramped else (1, 2)
        if isinstance(self.editor, QComboBox) and self._layout != "row":
            self._move(self.editor, 1 if self._cramped else 0, first_column, columns)
        if self._help_beside and not self._cramped:
            self._move(self.help, 0, 2, 1)
        else:
            self._move(self.help, 2, first_column, columns)
        self._move(self.error, 3, first_column, columns)

    @property
    def full_name(self) -> str:
        return self.name_elsewhere or self.editor.accessibleName()

    def load(self) -> None:
        """Show the draft's value."""

    def relabel(self, label: str) -> None:
        self.label.setText(label)
        self.editor.setAccessibleName(label)

    def explain(self, help_text: str) -> None:
        self.help.say(help_text)
        self.editor.setAccessibleDescription(help_text)

    def show_problem(self, message: str) -> None:
        # A field that is still empty is a thing to do, not a mistake.
        empty = isinstance(self.editor, QLineEdit) and not self.editor.text()
        message = on_screen(message)
        self.error.say(f"{self.label.text().rstrip('?')}: {message}" if empty and message else message)
        if message:
            restyle(self.error, "role", "note" if empty else "error")
        restyle(self.editor, "invalid", bool(message) and not empty)


class Entry(Field):
    """Typed text, which goes into the draft as typed. The design's own readers turn it into a number."""

    def __init__(
        self,
        draft: Draft,
        key: str,
        label: str,
        help_text: str,
        *,
        empty: str | None = None,
        layout: FieldLayout = "row",
    ) -> None:
        """With `empty`, the field may be left blank, and that text says what a blank means."""
        self.line = Line()
        super().__init__(key, label, self.line, help_text, layout)
        self.draft = draft
        self._optional = empty is not None
        self.line.setPlaceholderText(empty or "")
        self.line.textEdited.connect(self._typed)
        self._meant = ""
        self._use_meant: QPushButton | None = None

    def as_shown(self, value: Any, unit: str = units.PERCENT) -> str:
        """Typed text stays as it is."""
        if isinstance(value, int | float) and units.is_share(self.draft.document, self.key):
            return units.in_full(value, unit)
        return as_text(value)

    def stored(self) -> str:
        return self.as_shown(self.draft.get(self.key))

    def offer_instead(self, meant: str) -> None:
        """Beside a refusal: the percentage that would be accepted, to be taken in one click. Empty withdraws it."""
        self._meant = meant
        if self._use_meant is None:
            if not meant:
                return
            self._use_meant = button("", self._take_meant)
            self.grid.addWidget(self._use_meant, 4, 0, 1, 3, Qt.AlignmentFlag.AlignRight)
        self._use_meant.setText(planning_pages.USE_INSTEAD.format(meant=meant))
        self._use_meant.setAccessibleName(self._use_meant.text())
        self._use_meant.setVisible(bool(meant))
        typed = units.plain_number(self.line.text())
        if meant and typed is not None and "did you mean" not in self.error.text():
            question = planning_pages.READ_AS_A_PROPORTION.format(
                typed=self.line.text().strip(), read=units.in_full(typed), meant=meant
            )
            self.error.say(sentences(self.error.text(), question))

    def _take_meant(self) -> None:
        meant = self._meant
        self.line.setText(meant)
        self.line.setFocus()
        self.draft.edit(self._edited(meant))

    def show_problem(self, message: str) -> None:
        super().show_problem(message)
        self.offer_instead("")

    def written(self, text: str) -> Document:
        return with_values(self.draft.document, {self.key: None if self._optional and not text.strip() else text})

    def _edited(self, text: str) -> Document:
        if self.key.startswith(sources.ASSUMPTIONS):
            return sources.after_edit(self.draft.document, self.written(text))
        return self.written(text)

    def _typed(self, text: str) -> None:
        self.draft.edit(self._edited(text), typing_in=f"{self.key}:{self.line.accessibleName()}")

    def load(self) -> None:
        # What was typed stays as typed for as long as it means what the draft holds.
        if self.line.text() != self.stored() and self.written(self.line.text()) != self.draft.document:
            self.line.setText(self.stored())
            self.line.setCursorPosition(0)


class Share(Entry):
    """A proportion, with a slider beside it. The up and down keys move it by one stop."""

    def __init__(
        self, draft: Draft, key: str, label: str, help_text: str, *, empty: str | None = None, narrow: bool = False
    ) -> None:
        """A `narrow` one has a short label, and its help as a tooltip."""
        super().__init__(draft, key, label, help_text, empty=empty)
        self.slider = Slider(draft, self.line, self._show_stop, lambda: self._typed(self.line.text()))
        self.slider.setAccessibleName(f"{label}, as a slider")
        self._help_beside = False
        self._place()
        self.grid.addWidget(self.slider, 0, 2)
        if narrow:
            self.label.setFixedWidth(NARROW_LABEL)
            self.line.setToolTip(help_text)
            self.help.say("")
        self.line.installEventFilter(self)

    def _show_stop(self, value: float) -> None:
        self.line.setText(self.as_shown(value, units.unit_of(self.line.text())))

    def relabel(self, label: str) -> None:
        super().relabel(label)
        self.slider.setAccessibleName(f"{label}, as a slider")

    def offer(self, stops: tuple[float, ...]) -> None:
        self.slider.offer(stops, number_at(self.draft.document, self.key))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = key_pressed(event)
        if pressed not in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            return False
        self.slider.nudge(number_at(self.draft.document, self.key), upwards=pressed == Qt.Key.Key_Up)
        return True


class Derivable(Share):
    """A value that may follow from the others. It is then shown behind the empty field, and typing states it."""

    def __init__(self, draft: Draft, key: str, label: str, help_text: str, *, narrow: bool = False) -> None:
        super().__init__(draft, key, label, help_text, narrow=narrow)
        self._derived = ""
        self._otherwise = ""
        self.mark = Label(role="note")
        self.grid.addWidget(self.mark, 0, 2)
        self.line.textChanged.connect(self._mark)

    def show_derived(self, value: str, otherwise: str = "") -> None:
        """`otherwise` stands in the empty field where no value follows."""
        self._derived = value
        self._otherwise = otherwise
        self._mark()

    def _mark(self) -> None:
        is_derived = bool(self._derived) and not self.line.text()
        self.line.setPlaceholderText(self._derived or self._otherwise)
        self.mark.say("Worked out. Type to set it." if is_derived else "")
        self.slider.setVisible(not is_derived)
        restyle(self.line, "derived", is_derived)

    def show_problem(self, message: str) -> None:
        super().show_problem(message)
        if message and not self.line.text():
            self.show_derived("")


class Source(Entry):
    """Where the numbers of one part of the design come from, for the report."""

    def __init__(self, draft: Draft, part: str, label: str) -> None:
        about = "The report prints it beside the values."
        super().__init__(draft, f"{part}.source", label, about, empty="A paper, a pilot or a registry", layout="bare")
        self.part = part

    def written(self, text: str) -> Document:
        return sources.with_source(self.draft.document, self.part, text)


class Choice(Field):
    """One of a list. By default it reads and writes its key; `read` and `write` make it stand for more."""

    def __init__(
        self,
        draft: Draft,
        key: str,
        label: str,
        help_text: str,
        options: dict[str, str],
        *,
        read: Callable[[], str] | None = None,
        write: Callable[[str], Document] | None = None,
        layout: FieldLayout = "wide",
    ) -> None:
        self.combo = WrappingCombo(label)
        self.options = options
        super().__init__(key, label, self.combo, help_text, layout)
        self._read = read or (lambda: str(draft.get(key, next(iter(self.options)))))
        writer = write or (lambda value: with_values(draft.document, {key: value}))

        def chosen() -> None:
            if self.combo.currentData() != self._read():
                draft.edit(writer(self.combo.currentData()))
                self.load()

        self.combo.activated.connect(chosen)

    def load(self) -> None:
        self.combo.offer(self.options, self._read())


class Switch(Field):
    """A check box that stands for an edit."""

    def __init__(
        self, draft: Draft, text: str, help_text: str, read: Callable[[], bool], write: Callable[[bool], Document]
    ) -> None:
        self.box = WrappingBox(text)
        super().__init__("", text, self.box, help_text, "stacked")
        self.label.hide()
        self.help.setContentsMargins(28, 0, 0, 0)
        self.help.say(help_text)
        self._read = read
        self.box.clicked.connect(lambda: draft.edit(write(self.box.isChecked())))

    def load(self) -> None:
        self.box.setChecked(self._read())


def flag(draft: Draft, key: str, text: str, help_text: str) -> Switch:
    """A check box for a key that is true or absent."""

    def written(on: bool) -> Document:
        return with_values(draft.document, {key: True if on else None})

    switch = Switch(draft, text, help_text, lambda: bool(draft.get(key)), written)
    switch.key = key
    return switch


class FieldGrid(QWidget):
    """Stacked fields in columns, rebuilt only when their shape changes, so that typing is never interrupted."""

    def __init__(self, columns: int) -> None:
        super().__init__()
        self.fields: list[Field] = []
        self._below: list[QWidget] = []
        self._columns = columns
        self._shape = object()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(12)
        for i in range(columns):
            self._grid.setColumnStretch(i, 1)

    def under(self, widget: QWidget) -> None:
        """Put a widget across all the columns, below the fields."""
        self._grid.addWidget(widget, max(2, self._grid.rowCount()), 0, 1, self._columns)
        self._below.append(widget)

    def shape(self, shape: object, build: Callable[[], list[Field]]) -> None:
        if shape != self._shape:
            discard([*self.fields, *self._below])
            self._below = []
            self._shape = shape
            self.fields = build()
            for i, field in enumerate(self.fields):
                self._grid.addWidget(field, *divmod(i, self._columns), Qt.AlignmentFlag.AlignBottom)
                field.show()


def discard(widgets: Iterable[QWidget]) -> None:
    """Take widgets off a page. Until Qt deletes them, they are marked so that the page passes over them."""
    for widget in widgets:
        for each in (widget, *widget.findChildren(Field)):
            each.setProperty("discarded", True)
        widget.hide()
        widget.deleteLater()
