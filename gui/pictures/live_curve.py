"""The answer against the input that has the focus."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath
from PySide6.QtWidgets import QWidget

from gui.document.answers import Answers
from gui.document.worker import Worker
from gui.pictures.picture import Picture, pen
from gui.shell import theme
from gui.widgets.basics import Label
from gui.widgets.layouts import column
from planner.design.document import Document
from planner.editing.preview import Preview
from planner.editing.trend import Trend, answer_of, trend, value_at

# A size shoots up as the effect vanishes, so the curve is cut at this multiple of the present one.
_TALLEST = 3.5


class CurvePicture(Picture[Trend]):
    def __init__(self) -> None:
        super().__init__("The answer against the input that has the focus")
        self.setFixedHeight(128)
        self.now: tuple[float, float] | None = None
        self.tallest = float("inf")

    def paint(self, painter: QPainter, data: Trend) -> None:
        colours, known = theme.colours(), [(x, y) for x, y in data.points if y is not None]
        if len(known) < 2:
            return
        frame, first, last = QRectF(1, 18, self.width() - 8, self.height() - 38), data.points[0][0], data.points[-1][0]
        top = min(max(y for _, y in known), self.tallest) * 1.04
        first, last = (min(first, self.now[0]), max(last, self.now[0])) if self.now else (first, last)

        def place(x: float, y: float) -> QPointF:
            across = (x - first) / (last - first or 1)
            return QPointF(frame.left() + frame.width() * across, frame.bottom() - frame.height() * min(y / top, 50))

        painter.setPen(pen(colours.edge))
        painter.drawPolyline([frame.topLeft(), frame.bottomLeft(), frame.bottomRight()])
        self.label(painter, f"up to {data.y.show(top / 1.04, 2)}", 0, 8, colours.soft)
        for x, at in ((first, 0), (last, self.width())):
            self.label(painter, data.x.show(x, 3), at, frame.bottom() + 11, colours.soft)
        path, drawing = QPainterPath(), False
        for x, y in data.points:
            if y is not None:
                (path.lineTo if drawing else path.moveTo)(place(x, y))
            drawing = y is not None
        painter.setClipRect(frame.adjusted(-6, 0, 6, 6))
        painter.strokePath(path, pen(colours.accent, 2))
        painter.setClipping(False)
        if self.now:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.ink))
            painter.drawEllipse(place(self.now[0], min(self.now[1], top)), 4.5, 4.5)


class LiveCurve(QWidget):
    """While its own input moves, only the point on the curve does."""

    def __init__(self, answers: Answers) -> None:
        super().__init__()
        self._answers, self._key, self._drawn_for = answers, "", Document()
        self.caption, self.picture, self._worker = Label(role="note"), CurvePicture(), Worker(self)
        column(self.caption, self.picture, spacing=2, parent=self).setContentsMargins(0, 12, 0, 4)
        self._worker.done.connect(self._show)
        answers.previewed.connect(self._follow)
        answers.draft.replaced.connect(lambda: self.follow_key(""))

    def follow_key(self, key: str) -> None:
        """An empty key is the first test's main value."""
        preview = self._answers.preview
        if key != self._key and not (key and preview and preview.design and value_at(preview.design, key) is None):
            self._key, self._drawn_for = key, {}
            if preview:
                self._follow(preview)

    def _follow(self, preview: Preview) -> None:
        draft, key, shown = self._answers.draft, self._key, self.picture.shown
        if draft.sliding and shown and shown.key == key:
            self._mark(preview)
        elif preview.formula is None:
            self._worker.cancel()
            self._drawn_for = {}
            self._show(None)
        elif (document := draft.document) != self._drawn_for:
            self._drawn_for = document
            self._worker.start(lambda progress, cancel: trend(document, key, cancel) or trend(document, "", cancel))

    def _mark(self, preview: Preview | None) -> None:
        shown, self.picture.now = self.picture.shown, None
        if shown and preview and preview.design and preview.formula:
            x, y = value_at(preview.design, shown.key), getattr(preview.formula, answer_of(preview.design)[0])
            self.picture.now = None if x is None or y is None else (x, y)
        self.picture.update()

    def _show(self, found: Trend | None) -> None:
        words = f"{found.y.label}, by formula, as this changes: {found.x.label}" if found else ""
        self.picture.show_data(found, words)
        self.caption.say(words)
        self._mark(self._answers.preview)
        now = self.picture.now
        self.picture.tallest = _TALLEST * now[1] if now and found and found.y.unit == "count" else float("inf")
