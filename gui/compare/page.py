"""Pinned designs as columns."""

from pathlib import Path

from PySide6.QtCore import Signal

from gui.document.answers import Answers
from gui.widgets.basics import Label, button
from gui.wizard.page import Page
from planner.design.document import Document


class ComparePage(Page):
    name = "Compare"
    title = "Compare designs"

    # With a pin's design, as a document to edit.
    reopened = Signal(object)
    # With a sentence that says what came of `pin`, for a window that shows another page.
    announced = Signal(str)

    def __init__(self, answers: Answers, folder: Path) -> None:
        super().__init__(answers)
        self._folder = folder
        self._pinned: list[Document] = []
        self.status = Label(role="soft")
        self.add(button("Pin this design", self.pin, "primary"), self.status)

    def pin(self) -> None:
        """Pin the design on screen."""
        self._pinned.append(self.draft.for_saving())
        self.status.say(f"Designs pinned: {len(self._pinned)}.")
        self.announced.emit(self.status.text())
