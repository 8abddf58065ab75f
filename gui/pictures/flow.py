"""The flow of participants."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QResizeEvent

from gui.pictures.picture import Picture, pen
from gui.shell import theme
from planner.report.figures.flow import Box, Flow

_ARROW = 26
_PADDING = 6
_WRAPPED = Qt.AlignmentFlag.AlignHCenter.value | Qt.TextFlag.TextWordWrap.value


class FlowPicture(Picture[Flow]):
    def __init__(self) -> None:
        super().__init__("Flow of participants")

    def show_flow(self, flow: Flow | None) -> None:
        self.show_data(flow, flow.text if flow else "")
        self._fit()

    def _parts(self, box: Box) -> list[tuple[str, bool, float]]:
        """Each text, whether it is bold, and its height."""
        room = QRectF(0, 0, (box.right - box.left) * self.width() - 4, 1000)
        texts = ((box.title, True), ("\n".join(line[:60] for line in box.lines), False))
        return [
            (text, bold, QFontMetricsF(self.small_font(bold=bold)).boundingRect(room, _WRAPPED, text).height())
            for text, bold in texts
            if text
        ]

    def _heights(self, flow: Flow) -> list[float]:
        return [2 * _PADDING + max(sum(height for *_, height in self._parts(box)) for box in row) for row in flow.rows]

    def _fit(self) -> None:
        if self.shown:
            self.setFixedHeight(round(sum(height + _ARROW for height in self._heights(self.shown))) - _ARROW + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paint(self, painter: QPainter, data: Flow) -> None:
        colours = theme.colours()
        heights = self._heights(data)
        width = self.width()
        for box in data.boxes:
            top = 1.5 + sum(heights[: box.row]) + _ARROW * box.row
            frame = QRectF(box.left * width, top, (box.right - box.left) * width, heights[box.row])
            painter.setPen(pen(colours.edge))
            painter.setBrush(QColor(colours.window if box.row else colours.tint))
            painter.drawRoundedRect(frame, 5, 5)
            if box.parent is not None:
                start = data.boxes[box.parent].centre * width
                x = frame.center().x()
                bend = top - 0.6 * _ARROW
                painter.setPen(pen(colours.soft))
                painter.setBrush(QColor(colours.soft))
                painter.drawPolyline(
                    [QPointF(start, top - _ARROW), QPointF(start, bend), QPointF(x, bend), QPointF(x, top)]
                )
                painter.drawPolygon([QPointF(x - 3, top - 6), QPointF(x + 3, top - 6), QPointF(x, top)])
            frame.adjust(2, _PADDING, -2, 0)
            for text, bold, height in self._parts(box):
                painter.setFont(self.small_font(bold=bold))
                painter.setPen(QColor(colours.ink if bold else colours.soft))
                painter.drawText(frame, _WRAPPED, text)
                frame.adjust(0, height, 0, 0)
