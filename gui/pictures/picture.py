"""What the small live pictures share. They are painted directly, since a plotting library cannot follow a slider."""

from typing import Generic, TypeVar

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

T = TypeVar("T")

CENTRED = Qt.AlignmentFlag.AlignCenter


def pen(colour: str, width: float = 1, *, dashed: bool = False) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)


def tinted(colour: str, alpha: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(alpha)
    return result


class Picture(QWidget, Generic[T]):
    """Hidden while it has nothing to show. It takes the theme's colours each time it is painted."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.shown: T | None = None
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.hide()

    def show_data(self, data: T | None, description: str = "") -> None:
        self.shown = data
        self.setAccessibleDescription(description)
        self.setVisible(data is not None)
        self.update()

    def small_font(self, *, bold: bool = False) -> QFont:
        font = QFont(self.font())
        font.setPixelSize(12)
        font.setBold(bold)
        return font

    def label(self, painter: QPainter, text: str, x: float, y: float, colour: str, most: float = 1e4) -> QRectF:
        """Centred on a place, but kept within the picture."""
        metrics = QFontMetricsF(painter.font())
        text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, min(most, self.width()))
        width = metrics.horizontalAdvance(text) + 2
        place = QRectF(max(0, min(x - width / 2, self.width() - width)), y - 8, width, 16)
        painter.setPen(QColor(colour))
        painter.drawText(place, CENTRED, text)
        return place

    def paint(self, painter: QPainter, data: T) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.shown is not None:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setFont(self.small_font())
                self.paint(painter, self.shown)
