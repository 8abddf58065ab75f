"""Columns, rows and scrolling areas, with no margins of their own."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QScrollArea, QSizePolicy, QVBoxLayout, QWidget


def column(*widgets: QWidget, spacing: int = 10, parent: QWidget | None = None) -> QVBoxLayout:
    layout = QVBoxLayout(parent) if parent else QVBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def row(*widgets: QWidget | None, spacing: int = 8) -> QWidget:
    """Widgets side by side. None is a gap that takes the spare width."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for widget in widgets:
        if widget is None:
            layout.addStretch(1)
        else:
            layout.addWidget(widget)
    return holder


class Beside(QWidget):
    """Two widgets side by side, or one over the other where the page is narrower than `least_width`."""

    def __init__(self, first: QWidget, second: QWidget, *, least_width: int, shares: tuple[int, int] = (1, 1)) -> None:
        super().__init__()
        self._least_width = least_width
        self._shares = shares
        self._box = QBoxLayout(QBoxLayout.Direction.TopToBottom, self)
        self._box.setContentsMargins(0, 0, 0, 0)
        self._box.setSpacing(18)
        for widget in (first, second):
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, widget.sizePolicy().verticalPolicy())
            self._box.addWidget(widget)

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = event.size().width() >= self._least_width
        self._box.setDirection(QBoxLayout.Direction.LeftToRight if wide else QBoxLayout.Direction.TopToBottom)
        for i, share in enumerate(self._shares):
            self._box.setStretch(i, share if wide else 0)


def stack(*widgets: QWidget, spacing: int = 8) -> QWidget:
    """Widgets one under the other, at the top of their space."""
    holder = QWidget()
    column(*widgets, spacing=spacing, parent=holder).addStretch(1)
    return holder


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area
