"""New, Open and Save."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.shell import dialogs
from gui.shell.dialogs import Button
from gui.shell.preferences import Preferences
from planner.common.errors import Caution, InputError
from planner.common.files import write_bytes
from planner.design.attachment import is_report
from planner.design.file import dumps, read_document
from planner.editing import opening
from planner.editing.starts import Start
from planner.examples import examples


class Files(QObject):
    # A new, blank design has been begun.
    started = Signal()

    def __init__(self, draft: Draft, preferences: Preferences, window: QWidget) -> None:
        super().__init__(window)
        self._draft = draft
        self._preferences = preferences
        self._window = window

    def may_discard(self) -> bool:
        """Whether the present design can be replaced, asking first if it has unsaved changes."""
        if not self._draft.modified:
            return True
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = dialogs.ask(self._window, "This design has unsaved changes. Save them?", buttons)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def new(self, start: Start | None = None) -> None:
        if self.may_discard():
            self._draft.reset(opening.started(start) if start else opening.blank(), None)
            self.started.emit()

    def open(self) -> None:
        if path := dialogs.file_to_open(self._window, "Open a design", "Designs and reports (*.toml *.pdf)"):
            self.open_path(path)

    def open_example(self, name: str) -> None:
        self.open_path(examples()[name], as_copy=True)

    def open_path(self, path: Path | str, *, as_copy: bool = False) -> None:
        """An example or a report opens as a copy, so that Save never writes over it."""
        cautions: list[Caution] = []
        try:
            document = opening.editable(read_document(path, cautions.append))
        except InputError as error:
            dialogs.complain(self._window, f"{Path(path).name} could not be opened.\n\n{error}")
            return
        if self.may_discard():
            example = Path(path).stem if as_copy and Path(path) in examples().values() else ""
            self._draft.reset(document, None if as_copy or is_report(path) else Path(path).resolve(), example=example)
            if not as_copy:
                self._preferences.add_recent(Path(path).resolve())
            for caution in cautions:
                dialogs.inform(self._window, caution.message)

    def save(self) -> bool:
        return self._write(self._draft.path) if self._draft.path else self.save_as()

    def save_as(self) -> bool:
        suggested = self._draft.path or Path("design.toml")
        path = dialogs.file_to_write(self._window, "Save the design", suggested, {"toml": "Design"})
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        try:
            write_bytes(path, dumps(self._draft.for_saving()).encode(errors="replace"))
        except InputError as error:
            dialogs.complain(self._window, str(error))
            return False
        self._draft.mark_saved(path)
        self._preferences.add_recent(path.resolve())
        return True
