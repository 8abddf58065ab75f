"""A slider over given values, which never runs ahead of the answers."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QSlider, QWidget

from gui.document.draft import Draft

_ROUNDING = 1e-12


class Slider(QSlider):
    """The handle and the field's text follow the hand. The draft takes the latest value when it is ready."""

    def __init__(self, draft: Draft, field: QWidget, show: Callable[[float], None], commit: Callable[[], None]) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._draft = draft
        self._field = field
        self._show = show
        self._commit = commit
        self.stops: tuple[float, ...] = ()
        self._waiting = False
        # The field beside it takes the keyboard, and its arrow keys move this.
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setEnabled(False)
        self.valueChanged.connect(self._moved)
        self.sliderReleased.connect(self._released)
        draft.settled.connect(self._pass_on)

    def offer(self, stops: tuple[float, ...], value: float | None) -> None:
        if self.isSliderDown() or self._waiting:
            return
        self.stops = stops
        self.blockSignals(True)
        self.setRange(0, max(0, len(stops) - 1))
        if value is None:
            self.setValue(0)
        else:
            self.setValue(min(range(len(stops)), key=lambda i: abs(stops[i] - value), default=0))
        self.blockSignals(False)
        self.setEnabled(len(stops) > 1)

    def nudge(self, value: float | None, *, upwards: bool) -> None:
        """To the next stop up or down from a value."""
        if upwards:
            beyond = [stop for stop in self.stops if value is None or stop > value + _ROUNDING]
        else:
            beyond = [stop for stop in reversed(self.stops) if value is None or stop < value - _ROUNDING]
        if beyond:
            self._show(beyond[0])
            self._commit()

    def _moved(self, index: int) -> None:
        self._show(self.stops[index])
        self._waiting = True
        self._draft.sliding = self.isSliderDown()
        self._pass_on()

    def _pass_on(self) -> None:
        if self._waiting and not self._draft.answering:
            self._waiting = False
            self._commit()

    def _released(self) -> None:
        self._waiting = False
        self._draft.sliding = False
        before = self._draft.document
        self._commit()
        if self._draft.document == before:
            self._draft.changed.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._field.setFocus()
        super().mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the page must never change an assumption.
        event.ignore()
