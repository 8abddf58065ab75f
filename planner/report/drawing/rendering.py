"""Draws a Chart with matplotlib."""

import io
import math
import threading
from dataclasses import replace
from functools import partial
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import get_registered_canvas_class
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator

from planner.report.drawing.flow_drawing import figure_of
from planner.report.drawing.fonts import drawable, find_new_fonts
from planner.report.drawing.style import LIGHT, WIDTH, Theme, keep_as_text, wrap
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Point, Series, Surface
from planner.report.figures.flow import Flow

# As a multiple of the value that bars start from.
_LONGEST_BAR = 4
_MARKERS = ("s", "o", "^", "D", "v", "P", "X", "*")
# A marker and a pattern for each tone, so that no two series differ in colour alone.
_DASHES: tuple[Any, ...] = ("-", "--", "-.", ":", (0, (8, 2)), (0, (5, 1, 1, 1, 1, 1)), (0, (2, 3)), (0, (8, 2, 3, 2)))
# Matplotlib's settings are global, so only one figure at a time is saved with ours.
_SAVING = threading.Lock()


def _tick(axis: Axis, value: float, position: int) -> str:
    return axis.show(value, digits=8)


def draw(chart: Chart, figure: Figure, theme: Theme = LIGHT, size: float = 8.5) -> None:
    """Replace the figure's contents with the chart. Its first axes are the panels, in order."""
    find_new_fonts(repr(chart))
    figure.clear()
    figure.set_facecolor(theme.paper)
    figure.set_layout_engine("constrained", w_pad=0.08, h_pad=0.06)
    columns = 1 if chart.panels[0].forest else min(2, len(chart.panels))
    grid = figure.subplots(math.ceil(len(chart.panels) / columns), columns, squeeze=False)
    entries: dict[tuple[str, int], Any] = {}
    for axes, panel in zip(grid.flat, chart.panels, strict=False):
        _frame(axes, panel, theme, size, wide=columns == 1)
        if panel.surface and panel.surface.tiled:
            _heat_map(axes, panel.surface, theme, size)
        elif panel.surface:
            _contours(axes, panel.surface, theme, size)
        for series in panel.series:
            if panel.forest:
                drawn = _forest(axes, panel, series, theme)
            elif panel.sideways:
                drawn = _bars(axes, panel, series, theme, size)
            else:
                drawn = _series(axes, series, theme)
            entries.setdefault((series.label, series.tone), drawn)
        for guide in panel.guides:
            _guide(axes, replace(guide, axis="x") if panel.sideways else guide, theme, size)
    if len(entries) > 1:
        _legend(figure, [label for label, _ in entries], list(entries.values()), theme, size)
    keep_as_text(figure)


def _legend(figure: Figure, labels: list[str], handles: list[Any], theme: Theme, size: float) -> None:
    labels = [wrap(label, 34) for label in labels]
    longest = max(len(line) for label in labels for line in label.split("\n"))
    legend = figure.legend(
        handles,
        ["x"] * len(labels),
        loc="outside lower center",
        ncols=min(len(labels), max(1, 84 // (longest + 8))),
        frameon=False,
        fontsize=size,
        labelcolor=theme.ink,
    )
    # Set afterwards, since a legend drops labels that start with an underscore.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)


def _frame(axes: Axes, panel: Panel, theme: Theme, size: float, *, wide: bool) -> None:
    axes.set_facecolor(theme.paper)
    axes.set_axisbelow(True)
    if not panel.surface:
        axes.grid(axis="x" if panel.sideways else "y", color=theme.rule, linewidth=0.8)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(theme.soft)
    axes.tick_params(colors=theme.soft, labelcolor=theme.ink, labelsize=size, length=3)
    across, upward = (panel.y, panel.x) if panel.sideways else (panel.x, panel.y)
    for drawn, axis in ((axes.xaxis, across), (axes.yaxis, upward)):
        if axis.categories:
            width = 44 if panel.sideways else 80 // len(axis.categories) + 6
            drawn.set_ticks(range(len(axis.categories)), [_tick_name(name, width) for name in axis.categories])
            drawn.set_label_text("" if panel.sideways else axis.label, color=theme.ink, fontsize=size)
            continue
        drawn.set_label_text(wrap(axis.label, 70 if wide and axis is across else 32), color=theme.ink, fontsize=size)
        drawn.set_major_locator(MaxNLocator(6 if wide else 4, steps=[1, 2, 2.5, 5, 10], integer=axis.unit == "count"))
        drawn.set_major_formatter(FuncFormatter(partial(_tick, axis)))
    if panel.x.logarithmic:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3) if wide else (1,)))
        axes.xaxis.set_major_formatter(FuncFormatter(partial(_tick, panel.x)))
        axes.minorticks_off()
    if panel.square:
        axes.set_box_aspect(1)
    if panel.x.limits:
        axes.set_xlim(*panel.x.limits)
    if panel.y.limits:
        axes.set_ylim(*panel.y.limits)


def _tick_name(name: str, width: int) -> str:
    """The last line, which holds a tornado's values, is never cut."""
    first, _, last = drawable(name).rpartition("\n")
    return f"{wrap(first, width, 2)}\n{last}" if first else wrap(last, width)


def _contours(axes: Axes, surface: Surface, theme: Theme, size: float) -> None:
    values = np.ma.masked_invalid(np.array(surface.values, dtype=float))
    if not values.count() or values.min() == values.max():
        return
    levels = MaxNLocator(9, integer=True).tick_values(values.min(), values.max())
    shades = [to_rgba(theme.tones[0], 0.05 + 0.45 * i / len(levels)) for i in range(len(levels))]
    axes.contourf(surface.x, surface.y, values, levels=levels, colors=shades)
    lines = axes.contour(surface.x, surface.y, values, levels=levels, colors=theme.soft, linewidths=0.8)
    axes.clabel(lines, fmt=surface.axis.show, fontsize=size, colors=theme.ink)


def _heat_map(axes: Axes, surface: Surface, theme: Theme, size: float) -> None:
    """Each tile carries its number, so the shade is only a help."""
    values = np.ma.masked_invalid(np.array(surface.values, dtype=float))
    shades = LinearSegmentedColormap.from_list("", [to_rgba(theme.tones[0], alpha) for alpha in (0.04, 0.55)])
    if values.count():
        ranks = np.ma.array(np.unique(values.filled(0), return_inverse=True)[1].reshape(values.shape), mask=values.mask)
        axes.pcolormesh(
            surface.x, surface.y, ranks, cmap=shades, shading="nearest", edgecolors=theme.paper, linewidth=1
        )
    for y, row in zip(surface.y, surface.values, strict=True):
        for x, value in zip(surface.x, row, strict=True):
            weight = "bold" if (x, y) == surface.marked else "normal"
            text = "–" if value is None else surface.axis.show(value, 3)
            axes.text(
                x, y, text, ha="center", va="center", color=theme.ink, size=min(size, 76 / len(row)), weight=weight
            )
    axes.set(xticks=surface.x, yticks=surface.y)
    axes.tick_params(axis="x", labelsize=min(size, 76 / len(surface.x)))


def _forest(axes: Axes, panel: Panel, series: Series, theme: Theme) -> Any:
    """An open end runs to the edge."""
    ends = [end for pair in series.ends or () for end in pair if end is not None]
    values = [*ends, *(y for y in series.y if y is not None), *(guide.value for guide in panel.guides)]
    room = 0.08 * (max(values) - min(values) or 1)
    left, right = min(values) - room, max(values) + room
    colour = theme.tones[series.tone]
    for x, (low, high) in zip(series.x, series.ends or (), strict=False):
        if (low, high) != (None, None):
            axes.plot(
                [left if low is None else low, right if high is None else high], [x, x], color=colour, linewidth=1.6
            )
    axes.set(xlim=(left, right), ylim=(len(series.x) - 0.4, -0.6))
    return axes.plot([math.nan if y is None else y for y in series.y], series.x, "s", color=colour, markersize=6)[0]


def _bars(axes: Axes, panel: Panel, series: Series, theme: Theme, size: float) -> Any:
    """From the base to each value, which is written at the bar's end. A very long bar is cut."""
    base = panel.guides[0].value
    values = [base, *(min(point.y, _LONGEST_BAR * base) for point in panel.points())]
    room = 0.16 * max(max(values) - min(values), 1)
    # The second series lies under the first, and is hatched so that it reads in greyscale.
    offset, hatch = (0.19, "////") if series.tone else (-0.19, "")
    places = [x + offset for x in series.x]
    lengths = [0.0 if y is None else min(y, _LONGEST_BAR * base) - base for y in series.y]
    bars = axes.barh(places, lengths, 0.36, left=base, color=theme.tones[series.tone], hatch=hatch)
    for bar in bars:
        bar.set(edgecolor=theme.paper, linewidth=0)
    labels = ["" if y is None else panel.y.show(y) for y in series.y]
    axes.bar_label(bars, labels, padding=3, color=theme.ink, fontsize=size - 1)
    axes.set(xlim=(min(values) - room, max(values) + room), ylim=(len(places) - 0.5, -0.5))
    axes.set_xticks([tick for tick in axes.get_xticks() if max(0, min(values) - room) <= tick <= max(values) + room])
    return bars


def _series(axes: Axes, series: Series, theme: Theme) -> Any:
    colour = theme.tones[series.tone % len(theme.tones)]
    y = [math.nan if v is None else v for v in series.y]
    dashes = _DASHES[series.tone % len(_DASHES)]
    if series.style == "area":
        return axes.fill(series.x, y, facecolor=f"{colour}30", edgecolor=colour, linewidth=1.4, linestyle=dashes)[0]
    if series.style == "mark":
        marker = ("*", "X", "P")[series.tone % 3]
        return axes.plot(series.x, y, marker, ms=11, color=theme.ink, mec=theme.paper, zorder=5, clip_on=False)[0]
    if series.style == "thin":
        return axes.plot(series.x, y, color=colour, linewidth=0.8, zorder=4)[0]
    if series.se:
        bars = [1.96 * (se or 0) for se in series.se]
        axes.errorbar(series.x, y, yerr=bars, fmt="none", ecolor=colour, elinewidth=1, capsize=2.5)
    return axes.plot(
        series.x,
        y,
        color=colour,
        linestyle="none" if series.style == "points" else dashes,
        linewidth=1.6,
        marker="" if series.style == "line" else _MARKERS[series.tone % len(_MARKERS)],
        markersize=4.5,
        zorder=3 if series.style == "line" else 4,
    )[0]


def _guide(axes: Axes, guide: Guide, theme: Theme, size: float) -> None:
    """Its label is outside the frame, where no data can print over it."""
    dashes = (0, (4, 3))
    annotate = partial(axes.annotate, textcoords="offset points", color=theme.soft, fontsize=size - 0.5)
    if guide.axis == "x":
        axes.axvline(guide.value, color=theme.soft, linewidth=0.9, linestyle=dashes)
        annotate(guide.label, (guide.value, 1), (0, 2), ("data", "axes fraction"), ha="center", va="bottom")
    else:
        axes.axhline(guide.value, color=theme.soft, linewidth=0.9, linestyle=dashes)
        label = guide.label.replace(" ", "\n", 1)
        annotate(label, (1, guide.value), (3, 0), ("axes fraction", "data"), ha="left", va="center")


def nearest(axes: Axes, panel: Panel, x: float, y: float) -> tuple[float, Point | None]:
    """The drawn value nearest to a place in the figure's pixels, and how far away it is."""

    def place(point: Point) -> tuple[float, float]:
        if not panel.sideways:
            return point.x, point.y
        if panel.forest:
            return point.y, point.x
        return min(point.y, _LONGEST_BAR * panel.guides[0].value), point.x

    points = panel.points()
    if not points:
        return math.inf, None
    offsets = axes.transData.transform(np.array([place(point) for point in points])) - (x, y)
    # Along a bar the pointer may be anywhere, so its row matters most.
    distances = np.hypot(offsets[:, 0] / (1000 if panel.sideways else 1), offsets[:, 1])
    return float(distances.min()), points[int(distances.argmin())]


def render(chart: Chart | Flow, kind: str, *, live_text: bool = False, dpi: int = 200) -> bytes:
    """The chart as "png" or "svg", in the light theme. An SVG's text is outlines unless `live_text`."""
    stream = io.BytesIO()
    if isinstance(chart, Flow):
        figure = figure_of(chart)
    else:
        figure = Figure(figsize=(WIDTH, chart.height))
        draw(chart, figure)
    figure.set_dpi(dpi)
    settings: Any = {"svg.fonttype": "none" if live_text else "path", "svg.hashsalt": "pvplanner"}
    with _SAVING, matplotlib.rc_context(settings):
        # Not `savefig`, which draws everything twice.
        getattr(get_registered_canvas_class(kind)(figure), f"print_{kind}")(stream)
    return stream.getvalue()
