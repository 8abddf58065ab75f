"""The design as it stands in the fields, valid or not, with its history and its file."""

import contextlib
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from planner.common.errors import DesignError
from planner.design.document import Document, get_value, to_document, with_values
from planner.editing.changes import changed_keys
from planner.editing.projection import design_of, stated
from planner.editing.shape import names_in

_MOST_STEPS = 500


class _Step(NamedTuple):
    document: Document
    # Where the edit that leads to or from it was made.
    place: str


class Draft(QObject):
    changed = Signal()
    # The file, or whether the document differs from it.
    file_state_changed = Signal()
    # Another design has taken this one's place.
    replaced = Signal()
    # The closed form has caught up with the last edit.
    settled = Signal()
    # After Undo or Redo, with the keys that it changed and the place where the edit was made.
    retraced = Signal(list, str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.path: Path | None = None
        # The name of the example that it began as, until it is saved as the user's own.
        self.example = ""
        # The name of the page on which edits are being made.
        self.place = ""
        self._saved: Document | None = document
        self._past: list[_Step] = []
        self._future: list[_Step] = []
        self._typing_in = ""
        # Whether a slider is held, and whether the last edit is still being answered.
        self.sliding = self.answering = False

    def get(self, key: str, default: Any = None) -> Any:
        value = get_value(self.document, key)
        return default if value is None else value

    def set(self, key: str, value: Any) -> None:
        self.edit(with_values(self.document, {key: value}))

    def edit(self, document: Document, typing_in: str = "") -> None:
        """Keystrokes in one field, named by `typing_in`, are undone as one step."""
        if document == self.document:
            return
        if not typing_in or typing_in != self._typing_in:
            self._past = [*self._past[-_MOST_STEPS:], _Step(self.document, self.place)]
        self._future = []
        self._show(document, typing_in)

    def reset(self, document: Document, path: Path | None, *, saved: bool = True, example: str = "") -> None:
        self.path = path
        self.example = example
        self._saved = document if saved else None
        self._past = []
        self._future = []
        self._show(document)
        self.replaced.emit()

    def undo(self) -> None:
        self._retrace(self._past, self._future)

    def redo(self) -> None:
        self._retrace(self._future, self._past)

    def _retrace(self, source: list[_Step], target: list[_Step]) -> None:
        if not source:
            return
        step = source.pop()
        target.append(_Step(self.document, step.place))
        keys = changed_keys(self.document, step.document)
        self._show(step.document)
        self.retraced.emit(keys, step.place)

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @property
    def modified(self) -> bool:
        return self._saved is None or stated(self.document) != stated(self._saved)

    @property
    def touched(self) -> bool:
        """Whether it holds anything of the user's."""
        return self.can_undo or any(
            str(value).strip() for key, value in self.document["tests"][0].items() if key != "name"
        )

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.example = ""
        self._saved = self.document
        self._typing_in = ""
        self.file_state_changed.emit()

    def for_saving(self) -> Document:
        """With typed text turned into numbers. A design that is not valid yet is saved as typed."""
        with contextlib.suppress(DesignError):
            return to_document(design_of(self.document))
        return stated(self.document)

    @property
    def names(self) -> list[str]:
        return names_in(self.document)

    def _show(self, document: Document, typing_in: str = "") -> None:
        self.document = document
        self._typing_in = typing_in
        self.changed.emit()
        self.file_state_changed.emit()
