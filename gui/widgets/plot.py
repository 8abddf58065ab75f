"""A Chart on screen, to hover over, copy and save. Importing this module loads matplotlib, so it is imported late."""

from html import escape
from pathlib import Path

from matplotlib.backend_bases import Event, MouseEvent
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCursor, QGuiApplication, QImage, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from gui.shell import dialogs, theme
from gui.widgets.basics import Label, button
from gui.widgets.layouts import column, row
from planner.common.errors import InputError
from planner.report.documents.export import CHART_FORMATS, write_chart
from planner.report.drawing import rendering, style
from planner.report.figures.chart import Chart

_PIXELS_PER_INCH = 100
# How near the pointer must be to a value, in pixels.
_HOVER_DISTANCE = 40


class _Canvas(FigureCanvasQTAgg):
    """Drawn when it comes into view, not at each size that it takes while the page is laid out."""

    _outdated = True

    def draw_idle(self, *_: object, **__: object) -> None:
        self._outdated = True
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._outdated:
            self._outdated = False
            self.draw()  # type: ignore[no-untyped-call]
        super().paintEvent(event)  # type: ignore[no-untyped-call]

    def wheelEvent(self, event: QWheelEvent) -> None:
        # The wheel scrolls the page.
        event.ignore()


class PlotView(QWidget):
    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self.chart = chart
        self.figure = Figure(figsize=(style.WIDTH, chart.height), dpi=_PIXELS_PER_INCH)
        self.canvas = _Canvas(self.figure)  # type: ignore[no-untyped-call]
        self.canvas.setFixedHeight(round(chart.height * _PIXELS_PER_INCH))
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.setAccessibleName(chart.title)
        self.canvas.setAccessibleDescription(chart.caption)
        self.canvas.mpl_connect("motion_notify_event", self._hover)
        self._colours = theme.colours()
        self.status = Label(role="soft")
        copy = button("Copy", self.copy, "quiet", "copy")
        save = button("Save…", self.save, "quiet", "save")
        copy.setAccessibleName(f"Copy the plot: {chart.title}")
        save.setAccessibleName(f"Save the plot: {chart.title}")
        save.setToolTip("As PNG, SVG or PDF, or its numbers as CSV")
        top = row(Label(chart.title, "heading"), copy, save, spacing=2)
        column(top, self.canvas, Label(chart.caption, "note"), self.status, spacing=2, parent=self)
        self._draw()

    def _draw(self) -> None:
        rendering.draw(self.chart, self.figure, style.DARK if self._colours == theme.DARK else style.LIGHT)

    def _hover(self, event: Event) -> None:
        assert isinstance(event, MouseEvent)
        words = ""
        for axes, panel in zip(self.figure.axes, self.chart.panels, strict=False):
            if axes is event.inaxes:
                distance, point = rendering.nearest(axes, panel, event.x, event.y)
                if point and (
                    panel.surface or panel.sideways or distance <= _HOVER_DISTANCE * self.devicePixelRatioF()
                ):
                    words = panel.reading(point)
        # A tooltip would read users' text as HTML, so it is given HTML.
        tip = f'<p style="white-space: pre">{escape(words)}</p>' if words else ""
        QToolTip.showText(QCursor.pos(), tip, self.canvas)

    def copy(self) -> None:
        QGuiApplication.clipboard().setImage(QImage.fromData(rendering.render(self.chart, "png")))
        self.status.say("The plot is on the clipboard.")

    def save(self) -> None:
        # The plot may be replaced while the dialog is open.
        chart = self.chart
        window = self.window()
        if path := dialogs.file_to_write(window, "Save the plot", Path(f"{chart.key}.png"), CHART_FORMATS):
            try:
                write_chart(chart, path)
            except InputError as error:
                dialogs.complain(window, str(error))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self._colours != theme.colours():
            self._colours = theme.colours()
            self._draw()
            self.canvas.draw_idle()
