"""What the window itself adds to every step: the label on an example, and the button that pins the design."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.document.answers import Answers
from gui.document.draft import Draft
from gui.widgets.basics import Label, button, named
from gui.widgets.layouts import column, row
from planner.examples import FROM_A_PAPER
from planner.sentences import start_page as say

# How long the outcome of pinning stays in view, in milliseconds.
_SHOWN_FOR = 8000


class ExampleBar(QWidget):
    """It stays while the example is edited, since the values that were not touched are still not the user's."""

    def __init__(self, draft: Draft, start_own: Callable[[], None]) -> None:
        super().__init__()
        named(self, "example")
        self._draft = draft
        self.notice = Label()
        bar = row(self.notice, button(say.START_OWN, start_own, "quiet"))
        column(bar, parent=self).setContentsMargins(26, 2, 20, 2)
        self.hide()
        draft.file_state_changed.connect(self._show)

    def _show(self) -> None:
        self.notice.say(say.FROM_A_PAPER if self._draft.example in FROM_A_PAPER else say.MADE_UP)
        self.setVisible(bool(self._draft.example))


class PinBar(QWidget):
    def __init__(self, answers: Answers, pin: Callable[[], None]) -> None:
        super().__init__()
        named(self, "pinning")
        self._answers = answers
        self.outcome = Label(role="note")
        self.button = button("Pin to compare", pin, icon="pin")
        self.button.setToolTip("Keep this design, to see it beside others on the Compare page.")
        self.button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.button.setEnabled(False)
        column(self.outcome, self.button, spacing=6, parent=self).setContentsMargins(12, 6, 12, 10)
        self._fading = QTimer(self, singleShot=True, interval=_SHOWN_FOR)
        self._fading.timeout.connect(self.outcome.hide)
        answers.draft.changed.connect(self.outcome.hide)
        answers.updated.connect(self._enable)

    def announce(self, outcome: str) -> None:
        self.outcome.say(outcome)
        self._fading.start()

    def _enable(self) -> None:
        # It stays as it is for the moment that an edit takes to be answered, so that it does not flicker.
        if preview := self._answers.preview:
            self.button.setEnabled(not preview.problems)
