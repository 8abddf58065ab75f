"""Keeps a copy of unsaved work, and offers it after a crash.

Each window holds a lock beside its copy, so a copy whose lock can be taken was left by one that did not close.
"""

import contextlib
import json
import secrets
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.shell import dialogs
from gui.shell.dialogs import Button
from planner.common.errors import InputError
from planner.common.files import write_bytes
from planner.design.document import tidy
from planner.editing import opening
from planner.editing.projection import stated
from planner.examples import CAPTIONS

# The longest that a change waits to be copied, in milliseconds.
_DELAY = 1000


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    # However old it is, a lock holds for as long as its process lives.
    lock.setStaleLockTime(0)
    return lock


class Recovery(QObject):
    def __init__(self, draft: Draft, folder: Path, window: QWidget) -> None:
        super().__init__(window)
        self._draft = draft
        self._window = window
        self._copy = folder / f"{secrets.token_hex(8)}.json"
        self._lock = _lock_for(self._copy)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self.keep)
        draft.file_state_changed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._draft.modified:
            self.keep()
        elif not self._timer.isActive():
            self._timer.start()

    def keep(self) -> bool:
        """Whether the copy is up to date. A folder that cannot be written must not interrupt the work."""
        draft = self._draft
        with contextlib.suppress(OSError, InputError):
            if not draft.modified:
                self._copy.unlink(missing_ok=True)
                return True
            self._copy.parent.mkdir(parents=True, exist_ok=True)
            if self._lock.isLocked() or self._lock.tryLock(0):
                content = {"document": draft.document, "path": draft.path, "example": draft.example}
                write_bytes(self._copy, json.dumps(content, default=str).encode())
                return True
        return False

    def close(self) -> None:
        self._timer.stop()
        with contextlib.suppress(OSError):
            self._copy.unlink()
        self._lock.unlock()

    def offer(self) -> None:
        """Ask about each copy that was left behind, until one is restored."""
        for copy in self._copy.parent.glob("*.json"):
            lock = _lock_for(copy)
            if copy != self._copy and lock.tryLock(0):
                with contextlib.suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
                    self._ask_about(copy)
                lock.unlock()
                if self._draft.modified:
                    return

    def _ask_about(self, copy: Path) -> None:
        content = json.loads(copy.read_bytes())
        opening.editable(tidy(stated(content["document"])))  # Refuses a copy that no field could show.
        document = content["document"]
        example = content.get("example")
        if content["path"]:
            path = Path(content["path"])
            question = f"pvplanner stopped with unsaved changes to {path.name}. Restore them?"
        else:
            path = None
            question = "pvplanner stopped with unsaved changes to a new design. Restore them?"
        answer = dialogs.ask(self._window, question, Button.Yes | Button.Discard | Button.Cancel)
        if answer == Button.Yes:
            self._draft.reset(document, path, saved=False, example=example if example in CAPTIONS else "")
        if answer == Button.Discard or (answer == Button.Yes and self.keep()):
            copy.unlink()
