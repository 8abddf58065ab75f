"""Draws a Flow with matplotlib, for the documents."""

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from planner.report.drawing.style import LIGHT, WIDTH, keep_as_text, wrap
from planner.report.figures.flow import Box, Flow

# In inches.
_LINE, _PADDING, _ARROW = 0.155, 0.07, 0.26
_CHARACTERS = 92


def _lines(box: Box) -> tuple[list[str], list[str]]:
    width = int(_CHARACTERS * (box.right - box.left))
    return wrap(box.title, width).split("\n"), [part for line in box.lines for part in wrap(line, width).split("\n")]


def _heights(flow: Flow) -> list[float]:
    return [2 * _PADDING + _LINE * max(sum(map(len, _lines(box))) for box in row) for row in flow.rows]


def figure_of(flow: Flow) -> Figure:
    heights = _heights(flow)
    tops = [0.02 + sum(heights[:row]) + _ARROW * row for row in range(len(heights))]
    figure = Figure(figsize=(WIDTH, tops[-1] + heights[-1] + 0.02))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(figure.get_figheight(), 0))
    axes.set_axis_off()
    for box in flow.boxes:
        x, top = box.centre * WIDTH, tops[box.row]
        title, rest = _lines(box)
        size = (box.right - box.left) * WIDTH, heights[box.row]
        style = "round,pad=0,rounding_size=0.05"
        axes.add_patch(FancyBboxPatch((box.left * WIDTH, top), *size, style, fc="#f3f5f8", ec=LIGHT.soft, lw=0.7))
        for i, line in enumerate(title + rest):
            weight = "bold" if i < len(title) else "normal"
            axes.text(
                x,
                top + _PADDING + _LINE * (i + 0.55),
                line,
                ha="center",
                va="center",
                size=8,
                weight=weight,
                color=LIGHT.ink,
            )
        if box.parent is not None:
            start = flow.boxes[box.parent].centre * WIDTH
            bend = top - 0.6 * _ARROW
            axes.plot([start, start, x, x], [top - _ARROW, bend, bend, top - 0.05], color=LIGHT.soft, lw=0.8)
            axes.fill([x - 0.035, x + 0.035, x], [top - 0.07, top - 0.07, top], color=LIGHT.soft, lw=0)
    keep_as_text(figure)
    return figure
