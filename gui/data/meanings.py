"""What the user says that a file's values mean: in answer to a question, or unasked."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.widgets.basics import Combo, Fold, Label, button
from gui.widgets.fields import Line
from gui.widgets.layouts import clear, column, row
from planner.common.text import quoted, sentences
from planner.data.coding import Coding
from planner.data.questions import ANSWERS_FOR_A_TEST, ANSWERS_FOR_THE_REFERENCE, Unsettled

# Each is by a field of `Coding`.
_BUTTONS = {
    "unverified": "It means unverified",
    "positive": "It is positive",
    "negative": "It is negative",
    "ignore": "Leave those rows out",
}
_MEANINGS = {
    "unverified": "means unverified",
    "positive": "is positive",
    "negative": "is negative",
    "ignore": "leaves its row out",
}
_SAID = {
    "unverified": "In {column}, {value} means unverified.",
    "positive": "In {column}, {value} is positive.",
    "negative": "In {column}, {value} is negative.",
    "ignore": "Rows with {value} in {column} are left out.",
}
# Scores that are judged as a whole are only ranked, so none of them is positive.
_BUTTONS_IF_RANKED = _BUTTONS | {"positive": "It is the most suspicious", "negative": "It is the least suspicious"}
_MEANINGS_IF_RANKED = _MEANINGS | {"positive": "is the most suspicious", "negative": "is the least suspicious"}
_SAID_IF_RANKED = _SAID | {
    "positive": "In {column}, {value} is more suspicious than any score.",
    "negative": "In {column}, {value} is less suspicious than any score.",
}
_ACROSS = 3


class Meanings(QWidget):
    changed = Signal()
    # With the name of a column whose numbers are to be given a cut-off.
    called_a_score = Signal(str)
    forgotten = Signal()

    def __init__(self) -> None:
        super().__init__()
        # By column and value.
        self._said: dict[tuple[str, str], str] = {}
        self._reference = ""
        self._ranked: list[str] = []
        self._answers = column()
        self._summary = Label(role="note")
        self._forget = button("Forget these answers", self._start_again, "quiet")
        self.column = Combo("Column of the value")
        self.value = Line()
        self.meaning = Combo("Meaning of the value")
        self.value.setAccessibleName("Value")
        self.value.setPlaceholderText("A value, such as -99")
        self.column.activated.connect(self._offer_meanings)
        self.value.returnPressed.connect(self._apply)
        unasked = (row(self.column, self.value), row(self.meaning, button("Apply", self._apply)))
        self._unasked = Fold("Is a value misread, or a code for a missing one?", *unasked)
        column(self._summary, self._forget, self._unasked, spacing=6, parent=self).insertLayout(0, self._answers)
        self.reset()

    @property
    def coding(self) -> Coding:
        def entries(meaning: str) -> tuple[str, ...]:
            return tuple(f"{name}={value}" for (name, value), said in self._said.items() if said == meaning)

        return Coding(
            positive=entries("positive"),
            negative=entries("negative"),
            ignore=entries("ignore"),
            unverified=entries("unverified"),
        )

    def reset(self) -> None:
        self._said = {}
        self._summarise()

    def offer_columns(self, names: list[str], reference: str) -> None:
        self._reference = reference
        chosen = self.column.currentData()
        self.column.offer({name: name for name in names}, chosen if chosen in names else next(iter(names), None))
        self._offer_meanings()
        self._unasked.setVisible(bool(names))

    def take_as_ranked(self, names: list[str]) -> None:
        if names != self._ranked:
            self._ranked = names
            self._offer_meanings()
            self._summarise()

    def _offer_meanings(self) -> None:
        of_reference = self.column.currentData() == self._reference
        meanings = ANSWERS_FOR_THE_REFERENCE if of_reference else ANSWERS_FOR_A_TEST
        for_a_code = "unverified" if of_reference else "ignore"
        captions = _MEANINGS_IF_RANKED if self.column.currentData() in self._ranked else _MEANINGS
        self.meaning.offer({meaning: captions[meaning] for meaning in meanings}, for_a_code)

    def ask(self, unsettled: Unsettled | None, *, may_be_a_score: bool = False) -> None:
        clear(self._answers)
        if unsettled is None or not unsettled.value:
            return
        captions = _BUTTONS_IF_RANKED if unsettled.column in self._ranked else _BUTTONS
        buttons = [
            button(captions[meaning], partial(self._say, unsettled.column, unsettled.value, meaning))
            for meaning in unsettled.answers
        ]
        if may_be_a_score:
            buttons.append(button("It is a score", partial(self._call_a_score, unsettled.column)))
        for start in range(0, len(buttons), _ACROSS):
            self._answers.addWidget(row(*buttons[start : start + _ACROSS], None))

    def _call_a_score(self, name: str) -> None:
        self._forget.show()
        self.called_a_score.emit(name)

    def _apply(self) -> None:
        if value := self.value.text().strip():
            self.value.clear()
            self._say(self.column.currentData(), value, self.meaning.currentData())

    def _say(self, name: str, value: str, meaning: str) -> None:
        self._said[name, value] = meaning
        self._summarise()
        self.changed.emit()

    def _summarise(self) -> None:
        said = []
        for (name, value), meaning in self._said.items():
            templates = _SAID_IF_RANKED if name in self._ranked else _SAID
            said.append(templates[meaning].format(column=quoted(name), value=quoted(value)))
        self._summary.say(sentences(*said))
        self._forget.setVisible(bool(self._said))

    def _start_again(self) -> None:
        self.reset()
        self.forgotten.emit()
        self.changed.emit()
