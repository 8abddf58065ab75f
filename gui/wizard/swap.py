"""The offer to swap the tests, where the assumed values favour the comparator."""

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label, button
from gui.widgets.layouts import column
from planner.editing import list_of_tests
from planner.editing.preview import Preview


class SwapOffer(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.hint = Label(role="warning")
        column(self.hint, button("Swap them", self._swap), spacing=6, parent=self)
        self.hide()

    def _swap(self) -> None:
        self.hide()
        self._draft.edit(list_of_tests.swapped(self._draft.document, 0, len(self._draft.names) - 1))

    def show_preview(self, preview: Preview) -> None:
        self.hint.say(preview.swap_hint)
        self.setVisible(bool(preview.swap_hint))
