"""The answer against the input that has the focus."""

from typing import NamedTuple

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
from planner.editing.trend import Trend, answer_field, departure, trend, value_at

# A size shoots up as the effect vanishes, so the curve is cut at this multiple of the present one.
_TALLEST = 3.5
_HEADROOM = 1.04


class Point(NamedTuple):
    input: float
    answer: float


class CurvePicture(Picture[Trend]):
    def __init__(self) -> None:
        super().__init__("The answer against the input that has the focus")
        self.setFixedHeight(128)
        self.now: Point | None = None
        # The checked answer, where it is far from the formula's.
        self.checked: float | None = None
        self.tallest = float("inf")

    def paint(self, painter: QPainter, data: Trend) -> None:
        colours = theme.colours()
        known = [(x, y) for x, y in data.points if y is not None]
        if len(known) < 2:
            return
        frame = QRectF(1, 18, self.width() - 8, self.height() - 38)
        inputs = [x for x, _ in data.points]
        first, last = inputs[0], inputs[-1]
        if self.now:
            first, last = min(first, self.now.input), max(last, self.now.input)
        highest = min(max(y for _, y in known), self.tallest)
        highest = max(highest, self.checked or 0)
        top = highest * _HEADROOM

        def place(x: float, y: float) -> QPointF:
            across = (x - first) / (last - first or 1)
            return QPointF(frame.left() + frame.width() * across, frame.bottom() - frame.height() * min(y / top, 50))

        painter.setPen(pen(colours.edge))
        painter.drawPolyline([frame.topLeft(), frame.bottomLeft(), frame.bottomRight()])
        self.label(painter, data.show_answer(highest), 0, 8, colours.soft)
        painter.setPen(pen(colours.rule))
        painter.drawLine(place(first, highest), place(last, highest))
        for x, at in ((first, 0), (last, self.width())):
            self.label(painter, data.x.show(x, 3), at, frame.bottom() + 11, colours.soft)
        path = QPainterPath()
        drawing = False
        for x, y in data.points:
            if y is not None and drawing:
                path.lineTo(place(x, y))
            elif y is not None:
                path.moveTo(place(x, y))
            drawing = y is not None
        painter.setClipRect(frame.adjusted(-6, 0, 6, 6))
        painter.strokePath(path, pen(colours.accent, 2))
        painter.setClipping(False)
        if self.now:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.ink))
            painter.drawEllipse(place(self.now.input, min(self.now.answer, top)), 4.5, 4.5)
        if self.now and self.checked is not None:
            painter.setPen(pen(colours.ink, 1.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(place(self.now.input, self.checked), 4.5, 4.5)


class LiveCurve(QWidget):
    """While its own input moves, only the point on the curve does."""

    def __init__(self, answers: Answers) -> None:
        super().__init__()
        self._answers = answers
        self._key = ""
        self._drawn_for = Document()
        self.caption = Label(role="note")
        self.picture = CurvePicture()
        self.remark = Label(role="note")
        self._worker = Worker(self)
        column(self.caption, self.picture, self.remark, spacing=2, parent=self).setContentsMargins(0, 12, 0, 4)
        self._worker.done.connect(self._show)
        answers.previewed.connect(self._follow)
        answers.updated.connect(self._mark_checked)
        answers.draft.replaced.connect(lambda: self.follow_key(""))

    def follow_key(self, key: str) -> None:
        """An empty key is the first test's main value."""
        preview = self._answers.preview
        if key and preview and preview.design and value_at(preview.design, key) is None:
            return
        if key != self._key:
            self._key = key
            self._drawn_for = {}
            if preview:
                self._follow(preview)

    def _follow(self, preview: Preview) -> None:
        draft = self._answers.draft
        key = self._key
        shown = self.picture.shown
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
        shown = self.picture.shown
        self.picture.now = None
        if shown and preview and preview.design and preview.formula:
            field = answer_field(preview.design)
            value = value_at(preview.design, shown.key)
            answer = getattr(preview.formula, field)
            if value is not None and answer is not None:
                self.picture.now = Point(value, answer)
        self.picture.update()

    def _mark_checked(self) -> None:
        plan = self._answers.plan
        shown = self.picture.shown
        preview = self._answers.preview
        apart = departure(shown, preview.formula, plan) if shown and plan and preview and preview.formula else None
        self.picture.checked = apart.checked if apart else None
        self.remark.say(apart.remark if apart else "")
        self.picture.update()

    def _show(self, found: Trend | None) -> None:
        words = found.caption if found else ""
        self.picture.show_data(found, words)
        self.caption.say(words)
        self._mark(self._answers.preview)
        self._mark_checked()
        now = self.picture.now
        self.picture.tallest = _TALLEST * now.answer if now and found and found.y.unit == "count" else float("inf")
