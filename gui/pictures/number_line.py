"""The null region, the margin and the assumed value on one line."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from gui.pictures.picture import Picture, pen, tinted
from gui.shell import theme
from planner.report.figures.diagrams import NumberLine

_AXIS = 31


class NumberLinePicture(Picture[NumberLine]):
    def __init__(self) -> None:
        super().__init__("The hypothesis on a number line")
        self.setFixedHeight(62)

    def paint(self, painter: QPainter, data: NumberLine) -> None:
        colours = theme.colours()
        width = self.width()
        assumed, assumed_label = data.assumed
        values = [assumed, *(value for value, _ in data.marks)]
        low, spread = min(values), max(values) - min(values)

        def place(value: float) -> float:
            return width * (0.3 + 0.4 * (value - low) / spread if spread else 0.5)

        edge = place(data.boundary)
        if data.null_side < 0:
            left, right = 0.0, edge
        elif data.null_side > 0:
            left, right = edge, width
        else:
            left, right = edge - 3, edge + 3
        painter.fillRect(QRectF(left, _AXIS - 9, right - left, 18), tinted(colours.error, 0.2))
        painter.setPen(pen(colours.soft))
        painter.drawLine(QPointF(0, _AXIS), QPointF(width, _AXIS))
        if data.null_side:
            self.label(painter, "to be ruled out", 0 if data.null_side < 0 else width, _AXIS - 19, colours.error)
        marks = sorted(data.marks)
        metrics = QFontMetricsF(painter.font())
        shifts = [0.0] * len(marks)
        if len(marks) == 2:
            # Two labels that would touch are moved apart.
            (lower, _), (upper, _) = marks
            needed = sum(metrics.horizontalAdvance(text) / 2 + 6 for _, text in marks)
            overlap = max(0, needed - (place(upper) - place(lower)))
            shifts = [-overlap / 2, overlap / 2]
        for (value, text), shift in zip(marks, shifts, strict=True):
            painter.setPen(pen(colours.ink, 1.5))
            painter.drawLine(QPointF(place(value), _AXIS - 9), QPointF(place(value), _AXIS + 11))
            self.label(painter, text, place(value) + shift, _AXIS + 21, colours.ink)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.accent))
        painter.drawEllipse(QPointF(place(assumed), _AXIS), 6, 6)
        painter.setFont(self.small_font(bold=True))
        self.label(painter, assumed_label, place(assumed), _AXIS - 19, colours.accent)
