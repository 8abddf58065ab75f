"""Keeps a window wholly on its screen."""

from PySide6.QtCore import QMargins, QRect, QSize
from PySide6.QtWidgets import QWidget

# The system's frame is not known until a window is shown. These hold the title bars of Windows, macOS and GNOME.
_FRAME = QMargins(2, 40, 2, 2)


def fitted(wanted: QRect, available: QRect) -> QRect:
    """The nearest place for a window's inside that leaves its frame within the `available` part of a screen."""
    room = available.marginsRemoved(_FRAME)
    size = wanted.size().boundedTo(room.size())
    left = min(max(wanted.x(), room.x()), room.x() + room.width() - size.width())
    top = min(max(wanted.y(), room.y()), room.y() + room.height() - size.height())
    return QRect(left, top, size.width(), size.height())


def centre(window: QWidget, size: QSize) -> None:
    """At this size or as near as fits, over its parent or else on its screen."""
    parent = window.parentWidget()
    available = (parent or window).screen().availableGeometry()
    wanted = QRect(0, 0, size.width(), size.height())
    wanted.moveCenter(parent.geometry().center() if parent else available.center())
    window.setGeometry(fitted(wanted, available))


def keep_on_screen(window: QWidget) -> None:
    if not (window.isMaximized() or window.isFullScreen()):
        window.setGeometry(fitted(window.geometry(), window.screen().availableGeometry()))
