"""The "I don't know" cards. Each shows what it leads to, which is worked out only while they are in view."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.document.worker import Worker
from gui.widgets.basics import Card, Label
from gui.widgets.layouts import column, row
from planner.design.document import Document


class UnknownCards(QWidget):
    def __init__(
        self,
        draft: Draft,
        names: Iterable[str],
        edit: Callable[[Document, str], Document],
        usually_safest: str,
        *,
        tried: Callable[[Document, str], Document] | None = None,
        heading_role: str = "heading",
    ) -> None:
        """`tried` gives the draft whose answer a card shows, where that is not just what the card makes of it."""
        super().__init__()
        self._draft = draft
        self._edit = edit
        self._tried = tried or edit
        self._usually_safest = usually_safest
        self._chosen: str | None = None
        self.cards = {name: Card(name, "…") for name in names}
        for name, card in self.cards.items():
            card.clicked.connect(partial(self._choose, name))
        self.advice = Label(role="note")
        self._answers = Worker(self)
        self._answers.done.connect(self._show_answers)
        column(Label("I don't know", heading_role), row(*self.cards.values(), spacing=12), self.advice, parent=self)

    def _choose(self, name: str) -> None:
        self._draft.edit(self._edit(self._draft.document, name))
        # A click on the chosen card is no edit, and must not clear its mark.
        self._mark_chosen()

    def _mark_chosen(self) -> None:
        for name, card in self.cards.items():
            card.setChecked(name == self._chosen)

    def arrange(self, chosen: str | None) -> None:
        self._chosen = chosen
        self._mark_chosen()
        if not self._draft.sliding:
            self._answer()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._answer()

    def _answer(self) -> None:
        self._answers.cancel()
        self._show_answers(dict.fromkeys(self.cards, "…\n"))
        if self.isVisible():
            document = self._draft.document
            self._answers.start(lambda progress, cancel: self._texts(document))

    def _texts(self, document: Document) -> dict[str, str]:
        # The Design page is shown before the engine has loaded.
        from planner.editing.card_answers import card_texts

        return card_texts({name: self._tried(document, name) for name in self.cards}, self._usually_safest)

    def _show_answers(self, answers: dict[str, str]) -> None:
        for name, card in self.cards.items():
            card.text_label.say(answers[name])
            card.setAccessibleDescription(answers[name])
