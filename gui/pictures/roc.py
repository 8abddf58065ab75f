"""The assumed ROC curves, with a cut-off that the mouse or the arrow keys move along them."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter

from gui.pictures.picture import Picture, pen
from gui.shell import theme
from planner.editing.cut_offs import SPECIFICITIES, USUAL_SPECIFICITY, Curves

_HEIGHT = 220
_LEFT, _TOP, _RIGHT, _BOTTOM = 56, 10, 18, 40
_TICKS = (0, 0.5, 1)
# Towards the right of the picture the specificity falls.
_STEPS = {
    Qt.Key.Key_Left: 1,
    Qt.Key.Key_Down: 1,
    Qt.Key.Key_Right: -1,
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_Home: len(SPECIFICITIES),
    Qt.Key.Key_End: -len(SPECIFICITIES),
}


class RocPicture(Picture[Curves]):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__("The assumed ROC curve")
        self.setFixedHeight(_HEIGHT)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.specificity = USUAL_SPECIFICITY

    @property
    def _frame(self) -> QRectF:
        height = _HEIGHT - _TOP - _BOTTOM
        return QRectF(_LEFT, _TOP, min(self.width() - _LEFT - _RIGHT, 1.5 * height), height)

    def place(self, false_positive_rate: float, sensitivity: float) -> QPointF:
        frame = self._frame
        return QPointF(
            frame.left() + false_positive_rate * frame.width(), frame.bottom() - sensitivity * frame.height()
        )

    def _points_at(self, specificity: float) -> list[QPointF]:
        curves = self.shown.curves if self.shown else ()
        return [self.place(1 - specificity, curve.at(specificity).sensitivity) for curve in curves]

    def _move_to(self, specificity: float) -> None:
        self.specificity = specificity
        self.update()
        self.moved.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _STEPS.get(Qt.Key(event.key()))
        if step is None or event.modifiers() & Qt.KeyboardModifier.AltModifier:
            super().keyPressEvent(event)
            return
        index = SPECIFICITIES.index(self.specificity) + step
        self._move_to(SPECIFICITIES[min(max(index, 0), len(SPECIFICITIES) - 1)])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Only with a button held, so that the point stays while the mouse goes on to plan the study there."""
        if not (self.shown and self.shown.curves):
            return
        mouse = event.position()

        def distance(specificity: float) -> float:
            return min(math.hypot(each.x() - mouse.x(), each.y() - mouse.y()) for each in self._points_at(specificity))

        self._move_to(min(SPECIFICITIES, key=distance))

    def _paint_axes(self, painter: QPainter) -> None:
        colours = theme.colours()
        frame = self._frame
        painter.setPen(pen(colours.accent, 2) if self.hasFocus() else pen(colours.edge))
        painter.drawRect(frame)
        painter.setPen(pen(colours.edge, dashed=True))
        painter.drawLine(frame.bottomLeft(), frame.topRight())
        for tick in _TICKS:
            place = self.place(tick, tick)
            self.label(painter, f"{1 - tick:.0%}", place.x(), frame.bottom() + 11, colours.soft)
            self.label(painter, f"{tick:.0%}", frame.left() - 20, place.y(), colours.soft)
        self.label(painter, "Specificity", frame.center().x(), frame.bottom() + 28, colours.ink)
        painter.save()
        painter.translate(0, frame.bottom())
        painter.rotate(-90)
        self.label(painter, "Sensitivity", frame.height() / 2, 8, colours.ink)
        painter.restore()

    def paint(self, painter: QPainter, data: Curves) -> None:
        colours = theme.colours()
        frame = self._frame
        self._paint_axes(painter)
        points = self._points_at(self.specificity)
        if not points:
            return
        painter.setPen(pen(colours.soft))
        painter.drawLine(QPointF(points[0].x(), frame.bottom()), min(points, key=QPointF.y))
        for index, (curve, point) in enumerate(zip(data.curves, points, strict=True)):
            colour = colours.warning if index else colours.accent
            # The dashes tell the curves apart without their colours.
            line = pen(colour, 2, dashed=index > 0)
            painter.setPen(line)
            painter.drawPolyline([self.place(*each) for each in curve.outline])
            y = frame.bottom() - 18 * (len(points) - index) + 4
            painter.setPen(QColor(colours.ink))
            room = QRectF(frame.left() + 0.25 * frame.width(), y - 8, 0.75 * frame.width() - 32, 16)
            caption = painter.fontMetrics().elidedText(curve.caption, Qt.TextElideMode.ElideMiddle, int(room.width()))
            painter.drawText(room, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, caption)
            painter.setPen(line)
            painter.drawLine(QPointF(frame.right() - 26, y), QPointF(frame.right() - 6, y))
            painter.setPen(pen(colours.paper, 1.5))
            painter.setBrush(QColor(colour))
            painter.drawEllipse(point, 5.5, 5.5)
