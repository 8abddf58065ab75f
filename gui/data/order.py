"""The order of the tests in the data. The last is the comparator."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from gui.widgets.basics import Label, button
from gui.widgets.layouts import clear, column
from planner.sentences import data_page as says


def _line(text: str, control: QWidget) -> QWidget:
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(Label(text), 1)
    layout.addWidget(control)
    return holder


class OrderView(QWidget):
    # With the names in their new order.
    reordered = Signal(tuple)

    def __init__(self) -> None:
        super().__init__()
        self._names: tuple[str, ...] = ()
        self._column = column(spacing=0, parent=self)
        self.hide()

    def show_tests(self, names: tuple[str, ...]) -> None:
        self.setVisible(len(names) > 1)
        if len(names) < 2 or names == self._names:
            return
        self._names = names
        clear(self._column)
        if len(names) == 2:
            first, comparator = names
            swap = button("Swap the tests", partial(self._move_up, 1), "quiet")
            self._column.addWidget(_line(says.ORDER_OF_TWO.format(first=first, comparator=comparator), swap))
            return
        self._column.addWidget(Label(says.ORDER_OF_SEVERAL, "note"))
        for place, name in enumerate(names):
            up = button("Move up", partial(self._move_up, place), "quiet")
            up.setAccessibleName(f"Move up {name}")
            up.setEnabled(place > 0)
            self._column.addWidget(_line(f"{place + 1}. {name}", up))

    def _move_up(self, place: int) -> None:
        names = list(self._names)
        names.insert(place - 1, names.pop(place))
        self.reordered.emit(tuple(names))
