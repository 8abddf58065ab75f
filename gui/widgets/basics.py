"""Labels, lists and buttons with the app's habits built in."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QSize, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QWidget,
)

from gui.shell import theme
from gui.widgets.layouts import column

W = TypeVar("W", bound=QWidget)

_PAGE_KEYS = (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


def key_pressed(event: QEvent) -> int | None:
    if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
        return event.key()
    return None


class Label(QLabel):
    """Plain text that wraps, and takes no room while it is empty. Users' text is never read as HTML."""

    def __init__(self, text: str = "", role: str = "", *, selectable: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setProperty("role", role)
        # One very long word must not push the page wider than the window.
        self.setMinimumWidth(40)
        self.setIndent(0)
        if selectable:
            self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setText(text)
        if not text:
            self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


class Combo(QComboBox):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(10)
        self.setMaxVisibleItems(16)
        self._offered: dict[str, str] = {}

    def offer(self, options: dict[str, str], chosen: str | None = None) -> None:
        """Options as value and caption."""
        if list(options.items()) != list(self._offered.items()):
            self._offered = dict(options)
            self.clear()
            for value, caption in options.items():
                self.addItem(caption, value)
        if chosen is not None:
            self.setCurrentIndex(self.findData(chosen))

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the page must never change an assumption.
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in _PAGE_KEYS:
            super().keyPressEvent(event)
            return
        area = self.parentWidget()
        while area is not None and not isinstance(area, QScrollArea):
            area = area.parentWidget()
        if area is not None:
            area.event(event)


def named(widget: W, name: str) -> W:
    """A widget that the style sheet knows by name."""
    widget.setObjectName(name)
    widget.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
    return widget


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet reads. One that was never set counts as false."""
    if (widget.property(name) or False) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        # A label takes up a new padding only when it is told.
        QCoreApplication.sendEvent(widget, QEvent(QEvent.Type.StyleChange))


def button(text: str, action: Callable[[], object], role: str = "", icon: str = "") -> QPushButton:
    result = QPushButton(text)
    result.setProperty("role", role)
    # Outside a dialog, Enter presses only such a button.
    result.setAutoDefault(True)
    result.setAccessibleName(text.replace("&", ""))
    result.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    if icon:
        result.setIcon(theme.icon(icon, "#ffffff") if role == "primary" else theme.icon(icon))
    result.clicked.connect(lambda: action())
    return result


class PageKeys(QObject):
    """Lets Page Up and Page Down scroll the current page from a control that stands outside it."""

    def __init__(self, stack: QStackedWidget) -> None:
        super().__init__(stack)
        self._stack = stack

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if key_pressed(event) in _PAGE_KEYS:
            if area := self._stack.currentWidget():
                area.event(event)
            return True
        return False


class Fold(QWidget):
    """A section that stays folded away until it is asked for."""

    def __init__(self, title: str, *widgets: QWidget) -> None:
        super().__init__()
        self.toggle = button(title, lambda: self.unfold(self.toggle.isChecked()), "quiet", "chevron-right")
        self.toggle.setCheckable(True)
        self._body = QWidget()
        column(*widgets, parent=self._body)
        column(self.toggle, self._body, spacing=6, parent=self)
        self._body.hide()

    def retitle(self, title: str) -> None:
        # A user's own "&" is no shortcut.
        self.toggle.setText(title.replace("&", "&&"))
        self.toggle.setAccessibleName(title)

    def unfold(self, shown: bool = True) -> None:
        self.toggle.setChecked(shown)
        self.toggle.setIcon(theme.icon("chevron-down" if shown else "chevron-right"))
        self._body.setVisible(shown)


class Card(QPushButton):
    """A large choice with a title, a sentence and perhaps an icon."""

    def __init__(self, title: str, text: str, icon: str = "") -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setCheckable(True)
        self.setAutoDefault(True)
        self.setAccessibleName(title)
        self.setAccessibleDescription(text)
        self._title = Label(title, "strong")
        self.text_label = Label(text, "note" if icon else "soft")
        self._inside = QHBoxLayout(self)
        self._inside.setContentsMargins(12, 7, 10, 7)
        self._inside.setSpacing(10)
        if icon:
            picture = QLabel()
            picture.setPixmap(theme.icon(icon, "#2a86bf").pixmap(32, 32))
            self._inside.addWidget(picture, 0, Qt.AlignmentFlag.AlignTop)
        words = column(self._title, self.text_label, spacing=1)
        words.addStretch(1)
        self._inside.addLayout(words, 1)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def retitle(self, title: str) -> None:
        self._title.setText(title)
        self.setAccessibleName(title)

    def sizeHint(self) -> QSize:
        return self._inside.minimumSize()

    def minimumSizeHint(self) -> QSize:
        return self._inside.minimumSize()
