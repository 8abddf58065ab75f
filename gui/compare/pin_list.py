"""A line for each pin, to name it, reopen it or remove it."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from gui.compare.columns import Column
from gui.compare.store import LONGEST_NAME, Pin, tidy_name
from gui.compare.wrapping import WrappingLayout
from gui.widgets.basics import button
from gui.widgets.layouts import clear
from planner.sentences import compare_page as say

# Two fit side by side in a window of the usual size.
_LINE_WIDTH = 490


class PinLine(QWidget):
    def __init__(self, pin: Pin, owner: "PinList") -> None:
        super().__init__()
        self.pin = pin
        self._owner = owner
        self._shown_name = ""
        self.name = QLineEdit(maxLength=LONGEST_NAME)
        self.name.setAccessibleDescription(say.NAME_HELP)
        self.name.setToolTip(say.NAME_HELP)
        self.name.editingFinished.connect(self._rename)
        self.reopen = button("Reopen", lambda: owner.reopened.emit(self.pin), "quiet")
        self.reopen.setToolTip(say.REOPEN_HELP)
        self.remove = button("Remove", lambda: owner.removed.emit(self.pin), "quiet")
        line = QHBoxLayout(self)
        line.setContentsMargins(0, 0, 0, 0)
        line.setSpacing(2)
        for widget in (self.name, self.reopen, self.remove):
            line.addWidget(widget)

    def sizeHint(self) -> QSize:
        return QSize(_LINE_WIDTH, super().sizeHint().height())

    def show_pin(self, pin: Pin, name: str, position: int) -> None:
        self.pin = pin
        self._shown_name = name
        if not self.name.isModified() and self.name.text() != name:
            self.name.setText(name)
            self.name.setCursorPosition(0)
        self.name.setAccessibleName(f"Name of pin {position}")
        self.reopen.setAccessibleName(f"Reopen {name}")
        self.remove.setAccessibleName(f"Remove {name}")

    def _rename(self) -> None:
        if not self.name.isModified():
            return
        self.name.setModified(False)
        typed = tidy_name(self.name.text())
        if typed != self._shown_name:
            self._owner.renamed.emit(self.pin, typed)


class PinList(QWidget):
    # Each with the Pin; the first also with its new name, which is empty for the default.
    renamed = Signal(object, str)
    reopened = Signal(object)
    removed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._layout = WrappingLayout(self, across=24, down=4)
        self._lines: dict[Path, PinLine] = {}

    @property
    def lines(self) -> list[PinLine]:
        return list(self._lines.values())

    def show_columns(self, columns: Sequence[Column]) -> None:
        """The lines stay while the pins do, so that the cursor keeps its place."""
        pinned = [(column.pin, column.name) for column in columns if column.pin]
        if [pin.path for pin, _ in pinned] != list(self._lines):
            for line in self.lines:
                # Losing the cursor would count as the end of typing a name.
                line.name.blockSignals(True)
            clear(self._layout)
            self._lines = {pin.path: PinLine(pin, self) for pin, _ in pinned}
            for line in self.lines:
                self._layout.addWidget(line)
                line.show()
        for position, (pin, name) in enumerate(pinned, 1):
            self._lines[pin.path].show_pin(pin, name, position)
        self.setVisible(bool(pinned))
