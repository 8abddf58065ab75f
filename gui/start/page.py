"""Asks what the user wants to show. It is on screen before the schema is loaded, so it knows no draft."""

import html
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from gui.shell.preferences import Preferences
from gui.start.tiles import Tiles
from gui.widgets.basics import Card, Label, button, named
from gui.widgets.layouts import clear, column, row, stack
from planner.editing.starts import STARTS
from planner.examples import CAPTIONS
from planner.sentences import start_page as say

_MOST_RECENT = 5
_FILE_NAME_WIDTH = 240


def _card(title: str, text: str, icon: str) -> Card:
    card = Card(title, text, icon)
    card.setCheckable(False)
    return card


class StartPage(QWidget):
    name = "Start"

    # With a Start.
    chosen = Signal(object)
    example_chosen = Signal(str)
    # With a Path.
    file_chosen = Signal(object)
    file_wanted = Signal()
    pilot_wanted = Signal()
    resumed = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        named(self, "page")
        self._preferences = preferences
        self.resume = button(say.RESUME, self.resumed.emit, "primary")
        self.resume.hide()
        self.cards = {key: _card(start.title, start.text, start.icon) for key, start in STARTS.items()}
        for key, card in self.cards.items():
            card.clicked.connect(partial(self._choose, key))
        self._recent = column(spacing=0)
        title = Label(say.QUESTION, "title")
        title.setWordWrap(False)
        aims = Tiles(list(self.cards.values()), least_width=290, most_columns=3, spacing=10)
        others = Tiles([self._own_work(), self._examples()], least_width=340, most_columns=2, spacing=18)
        layout = column(row(title, None, self.resume), Label(say.ABOUT, "soft"), aims, others, spacing=12, parent=self)
        layout.setContentsMargins(26, 18, 26, 20)
        layout.addStretch(1)

    def _choose(self, key: str) -> None:
        self.chosen.emit(STARTS[key])

    def _own_work(self) -> QWidget:
        pilot = _card(say.PILOT, say.ABOUT_PILOT, "data")
        pilot.clicked.connect(self.pilot_wanted)
        recent = QWidget()
        recent.setLayout(self._recent)
        return stack(
            Label(say.OWN_WORK, "heading"), pilot, button(say.OPEN, self.file_wanted.emit, "quiet", "open"), recent
        )

    def _examples(self) -> QWidget:
        links = [button(text, partial(self.example_chosen.emit, name), "quiet") for name, text in CAPTIONS.items()]
        return stack(Label(say.EXAMPLES, "heading"), *links, spacing=0)

    def _link_to(self, path: Path) -> QPushButton:
        shown = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, _FILE_NAME_WIDTH)
        link = button(shown.replace("&", "&&"), partial(self.file_chosen.emit, path), "quiet")
        link.setAccessibleName(path.name)
        link.setToolTip(f"<p>{html.escape(str(path))}</p>")
        return link

    def showEvent(self, event: QShowEvent) -> None:
        clear(self._recent)
        if recent := self._preferences.recent[:_MOST_RECENT]:
            self._recent.addWidget(Label(say.RECENT, "soft"))
            for path in recent:
                self._recent.addWidget(self._link_to(path))

    def focus_first(self) -> None:
        first = next(iter(self.cards.values())) if self.resume.isHidden() else self.resume
        first.setFocus()
