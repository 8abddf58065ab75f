"""The bar that says a design keeps an earlier release's method, and offers today's."""

from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.widgets.basics import Label, button
from gui.widgets.layouts import column, row
from planner.editing.preview import Preview


class UpgradeBar(QWidget):
    def __init__(self, answers: Answers) -> None:
        super().__init__()
        self._answers = answers
        self.notice = Label(role="box")
        self.take = button("Use the new method", self._take, "primary")
        self.keep = button("Keep it", self._keep)
        self.keep.setToolTip("Keep the saved method if your protocol already names it.")
        bar = row(self.notice, self.take, self.keep)
        column(bar, parent=self).setContentsMargins(26, 12, 26, 0)
        self._kept = False
        self.hide()
        answers.previewed.connect(self._show)
        answers.draft.replaced.connect(self._ask_again)

    def _show(self, preview: Preview) -> None:
        # It stays while a field is half typed, so that the page does not jump.
        if preview.setup:
            notice, _ = preview.upgrade or ("", None)
            self.notice.say(notice)
            self.setVisible(preview.upgrade is not None and not self._kept)
        self.take.setEnabled(preview.upgrade is not None)

    def _take(self) -> None:
        if self._answers.preview and self._answers.preview.upgrade:
            _, upgraded = self._answers.preview.upgrade
            self._answers.draft.edit(upgraded)

    def _keep(self) -> None:
        self._kept = True
        self.hide()

    def _ask_again(self) -> None:
        self._kept = False
        self.hide()
