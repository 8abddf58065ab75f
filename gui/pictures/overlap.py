"""Two tests' positives in one group, as two bars that overlap."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from gui.pictures.picture import Picture, pen, tinted
from gui.shell import theme
from planner.report.figures.diagrams import Overlap

_BAR = 20


class OverlapPicture(Picture[Overlap]):
    def __init__(self) -> None:
        super().__init__("Overlap of the positives")
        self.setFixedHeight(2 * _BAR + 24)

    def paint(self, painter: QPainter, data: Overlap) -> None:
        colours = theme.colours()
        scale = (self.width() - 2) / (sum(data.shares) or 1)
        first, both, second = (share * scale for share in data.shares)
        bars = (QRectF(1, 1, first + both, _BAR), QRectF(1 + first, _BAR + 3, both + second, _BAR))
        for bar, name, colour in zip(bars, data.names, (colours.accent, colours.warning), strict=True):
            painter.setPen(pen(colour))
            painter.setBrush(tinted(colour, 0.22))
            painter.drawRoundedRect(bar, 3, 3)
            self.label(painter, name, bar.center().x(), bar.center().y(), colours.ink, max(bar.width(), 90))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(colours.soft, dashed=True))
        for x in (1 + first, 1 + first + both):
            painter.drawLine(QPointF(x, 0), QPointF(x, 2 * _BAR + 8))
        middle = min(max(first + both / 2, 70), self.width() - 70)
        places = (min(first / 2, middle - 60), middle, max(first + both + second / 2, middle + 60))
        only_first, in_both, only_second = data.counts
        for x, text in zip(places, (only_first, f"{in_both} both", only_second), strict=True):
            self.label(painter, text, x, 2 * _BAR + 15, colours.ink)
