"""Controls whose text takes another line on a narrow page, where Qt's own would be cut or would widen the page."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QStyle, QStyleOptionComboBox, QWidget

from gui.widgets.basics import Combo, Fold

# In pixels: what a control's frame, and its box, arrow or icon, leave unused by its text.
_BESIDE_TEXT = 44
_LEAST_WIDTH = 120


def wrapped(text: str, metrics: QFontMetrics, width: int) -> str:
    """With line breaks between words. A word that is itself too long is shortened."""
    if metrics.horizontalAdvance(text) <= width:
        return text
    lines: list[str] = []
    for word in text.split():
        if lines and metrics.horizontalAdvance(f"{lines[-1]} {word}") <= width:
            lines[-1] = f"{lines[-1]} {word}"
        else:
            lines.append(metrics.elidedText(word, Qt.TextElideMode.ElideRight, width))
    return "\n".join(lines)


def _room_in(widget: QWidget) -> int:
    return max(widget.width(), _LEAST_WIDTH) - _BESIDE_TEXT


class WrappingBox(QCheckBox):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._text = text
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.setText(wrapped(self._text, self.fontMetrics(), _room_in(self)))


class WrappingFold(Fold):
    """For a title that says what is set, and so may be long."""

    def __init__(self, title: str, *widgets: QWidget) -> None:
        super().__init__(title, *widgets)
        self._title = title
        self.toggle.setProperty("fold", True)

    def minimumSizeHint(self) -> QSize:
        return QSize(_LEAST_WIDTH, super().minimumSizeHint().height())

    def retitle(self, title: str) -> None:
        self._title = title
        super().retitle(wrapped(title, self.toggle.fontMetrics(), _room_in(self)))
        self.toggle.setAccessibleName(title)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.retitle(self._title)


class WrappingCombo(Combo):
    """Its list, when open, is as wide as its longest line."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.currentTextChanged.connect(self._fit)

    @property
    def shown_text(self) -> str:
        return wrapped(self.currentText(), self.fontMetrics(), _room_in(self))

    def _fit(self) -> None:
        further_lines = self.shown_text.count("\n")
        if further_lines:
            self.setMinimumHeight(self.sizeHint().height() + further_lines * self.fontMetrics().lineSpacing())
        else:
            self.setMinimumHeight(0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def showPopup(self) -> None:
        longest = max((self.fontMetrics().horizontalAdvance(self.itemText(i)) for i in range(self.count())), default=0)
        self.view().setMinimumWidth(min(longest + _BESIDE_TEXT, self.screen().availableSize().width()))
        super().showPopup()

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.shown_text
        if text == self.currentText():
            super().paintEvent(event)
            return
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        with QPainter(self) as painter:
            self.style().drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option, painter, self)
            painter.setPen(self.palette().color(QPalette.ColorRole.Text))
            painter.drawText(QRect(9, 0, self.width(), self.height()), Qt.AlignmentFlag.AlignVCenter, text)
