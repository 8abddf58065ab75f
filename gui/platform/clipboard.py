"""Rich text on the clipboard."""

import atexit

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication


def copy_rich(text: str, html: str) -> None:
    content = QMimeData()
    content.setText(text)
    content.setHtml(html)
    QGuiApplication.clipboard().setMimeData(content)


@atexit.register
def _release() -> None:
    """With no system clipboard, Qt frees this data after Python has gone, and crashes."""
    if QGuiApplication.instance() and QGuiApplication.platformName() in ("offscreen", "minimal"):
        QGuiApplication.clipboard().clear()
