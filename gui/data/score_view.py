"""Choosing a score's cut-off on a plot of its values."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QWidget

from gui.pictures.picture import Picture, pen, tinted
from gui.shell import theme
from gui.widgets.basics import Combo, Label
from gui.widgets.fields import Line
from gui.widgets.layouts import column, row
from planner.common.errors import InputError
from planner.data.scores import Cutoff, read_value
from planner.data.spread import Spread

_RELATIONS = {">=": "at least", ">": "above", "<=": "at most", "<": "below"}
_LEFT = 100
_RIGHT = 10
_ROW = 52


def _has_both_groups(spread: Spread) -> bool:
    _, non_diseased = spread.bins
    return any(non_diseased)


class ScorePicture(Picture[Spread]):
    picked = Signal(float)
    released = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(f"{name}, by disease status")
        self.cutoff: Cutoff | None = None
        self.setFixedHeight(2 * _ROW + 44)
        self.setCursor(Qt.CursorShape.SplitHCursor)

    def paint(self, painter: QPainter, data: Spread) -> None:
        colours = theme.colours()
        width = self.width() - _LEFT - _RIGHT
        names = ("Diseased", "Non-diseased") if _has_both_groups(data) else ("Everyone",)
        for i, (name, bins, colour) in enumerate(
            zip(names, data.bins, (colours.accent, colours.warning), strict=False)
        ):
            floor = 18 + _ROW * (i + 1)
            step = width / len(bins)
            self.label(painter, name, _LEFT / 2 - 6, floor - _ROW / 2, colours.ink)
            for place, share in enumerate(bins):
                height = (_ROW - 8) * share / (max(bins) or 1)
                painter.fillRect(QRectF(_LEFT + step * place, floor - height, step - 1, height), tinted(colour, 0.8))
            painter.setPen(pen(colours.edge))
            painter.drawLine(QPointF(_LEFT, floor), QPointF(_LEFT + width, floor))
        for value in {data.value(place / 4) for place in range(5)}:
            self.label(painter, f"{value:.6g}", _LEFT + width * data.place(value), 2 * _ROW + 30, colours.soft)
        if self.cutoff:
            x = _LEFT + width * data.place(self.cutoff.value)
            upwards = ">" in self.cutoff.relation
            left, right = (x, _LEFT + width) if upwards else (_LEFT, x)
            painter.fillRect(QRectF(left, 18, right - left, 2 * _ROW), tinted(colours.ink, 0.07))
            painter.setPen(pen(colours.ink, 2))
            painter.drawLine(QPointF(x, 18), QPointF(x, 18 + 2 * _ROW))
            self.label(painter, f"positive {self.cutoff.rule}", x, 8, colours.ink)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.shown:
            self.picked.emit(self.shown.value((event.position().x() - _LEFT) / (self.width() - _LEFT - _RIGHT)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.released.emit()


class ScoreView(QWidget):
    """The measures follow the hand; the file is counted again when it lets go."""

    changed = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        self._direction_chosen = False
        self.relation = Combo(f"Direction of {name}")
        self.value = Line()
        self.picture = ScorePicture(name)
        self.relation.offer(_RELATIONS, ">=")
        self.value.setAccessibleName(f"Cut-off of {name}")
        self.value.setPlaceholderText("Type, or click the plot")
        self.value.setFixedWidth(180)
        self.measures = Label()
        self.error = Label(role="error")
        title = Label(f"{name} is positive when it is", "strong")
        column(
            title, row(self.relation, self.value, None), self.picture, self.measures, self.error, spacing=4, parent=self
        )
        self.relation.activated.connect(self._turned)
        self.value.textChanged.connect(self._follow)
        self.value.textEdited.connect(self._typed)
        self.picture.picked.connect(lambda value: self.value.setText(f"{value:.12g}"))
        self.picture.released.connect(self.changed)

    @property
    def cutoff(self) -> Cutoff | None:
        return self.picture.cutoff

    def show_spread(self, spread: Spread | None) -> None:
        if spread and not (self._direction_chosen or self.value.text()):
            self.relation.offer(_RELATIONS, ">=" if spread.rising else "<=")
        self.picture.show_data(spread)
        self._follow()

    def _turned(self) -> None:
        self._direction_chosen = True
        self._typed()

    def _typed(self) -> None:
        self._follow()
        self.changed.emit()

    def _follow(self) -> None:
        text = self.value.text().strip()
        spread = self.picture.shown
        self.picture.cutoff = None
        self.error.say("")
        try:
            self.picture.cutoff = Cutoff(self._name, self.relation.currentData(), read_value(text)) if text else None
        except InputError as error:
            self.error.say(str(error))
        self.measures.say(spread.measures(self.cutoff) if spread and self.cutoff and _has_both_groups(spread) else "")
        self.picture.update()
