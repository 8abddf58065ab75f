"""A button for each usual rival of the design on screen."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.compare.wrapping import WrappingLayout
from gui.document.worker import Worker
from gui.widgets.basics import Label, button
from gui.widgets.layouts import clear, column
from planner.design.document import Document
from planner.editing.rivals import Rivals, rivals_of
from planner.sentences import compare_page as say


class RivalOffers(QWidget):
    # With the rival's Design.
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._draft: Document | None = None
        self._lead = Label(role="soft")
        self._hints = Label(role="note")
        self._row = QWidget()
        self._buttons = WrappingLayout(self._row)
        column(self._lead, self._row, self._hints, spacing=6, parent=self)
        self._worker = Worker(self)
        self._worker.done.connect(self._show)
        self.hide()

    def follow(self, draft: Document | None) -> None:
        """With None, nothing is offered."""
        if draft == self._draft:
            return
        self._draft = draft
        self._worker.cancel()
        self._show(Rivals())
        if draft is not None:
            self._worker.start(lambda progress, cancel: rivals_of(draft))

    def _show(self, rivals: Rivals) -> None:
        clear(self._buttons)
        for rival in rivals.offered:
            offer = button(rival.caption, partial(self.chosen.emit, rival.design))
            offer.setToolTip(say.RIVAL_HELP)
            offer.setAccessibleDescription(say.RIVAL_HELP)
            self._buttons.addWidget(offer)
        self._lead.say(say.TRY_A_RIVAL if rivals.offered else "")
        self._row.setVisible(bool(rivals.offered))
        self._hints.say(" ".join(rivals.hints))
        self.setVisible(bool(rivals.offered or rivals.hints))
