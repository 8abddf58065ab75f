"""A plot as plain data, from which it is drawn, read out under the pointer and exported as numbers."""

import math
from dataclasses import dataclass

from planner.common.text import number
from planner.sentences import exported_tables as say

_SCALES = {"percent": 100, "points": 100, "per thousand": 1000}


@dataclass(frozen=True)
class Axis:
    label: str
    # "count", "percent", "points" (percentage points), "per thousand" or "number".
    unit: str = "number"
    limits: tuple[float, float] | None = None
    # Where the values 0, 1, 2 and so on stand for names.
    categories: tuple[str, ...] = ()
    # Only across the page.
    logarithmic: bool = False

    @property
    def scale(self) -> int:
        """What a value is multiplied by to be shown."""
        return _SCALES.get(self.unit, 1)

    def exported(self, value: float | None) -> float | None:
        """In the unit that the label names. One in percent names none, and stays a proportion."""
        if value is None or not math.isfinite(value):
            return None
        return value if self.unit == "percent" else self.scale * value

    def show(self, value: float, digits: int = 4) -> str:
        if self.categories:
            return self.categories[round(value)]
        if math.isinf(value):
            return "no size"
        if self.unit == "count":
            return f"{value:,.0f}"
        if 1e-9 < abs(1 - value) < 0.01:
            # Near 1, it is the distance from 1 that needs the digits.
            digits = max(digits, 2 + math.floor(-math.log10(abs(1 - value))))
        shown = number(round(self.scale * value, 10), digits).replace("-", "−")
        return f"{shown}%" if self.unit == "percent" else shown


@dataclass(frozen=True)
class Series:
    label: str
    x: tuple[float, ...]
    y: tuple[float | None, ...]
    # Monte Carlo standard errors; the bars drawn are 95% intervals.
    se: tuple[float | None, ...] | None = None
    # "line", "thin", "points", "joined" (points on a line), "mark" (one prominent point), "area" (an outline), "bar"
    # or "interval".
    style: str = "line"
    # Chooses the colour, and with it the marker and the dashes that tell series apart in greyscale.
    tone: int = 0
    # Of each interval. An open end is None.
    ends: tuple[tuple[float | None, float | None], ...] | None = None


@dataclass(frozen=True)
class Guide:
    """A labelled reference line at a value of "x" or of "y"."""

    axis: str
    value: float
    label: str = ""


@dataclass(frozen=True)
class Surface:
    """Values on a grid, drawn as contours: a row for each y."""

    axis: Axis
    x: tuple[float, ...]
    y: tuple[float, ...]
    values: tuple[tuple[float | None, ...], ...]
    # Drawn as a heat map instead, with the tile at this x and y in bold.
    tiled: bool = False
    marked: tuple[float | None, float | None] | None = None


@dataclass(frozen=True)
class Point:
    """One plotted value. `height` is a surface's value there."""

    series: str
    x: float
    y: float
    se: float | None = None
    height: float | None = None


@dataclass(frozen=True)
class Panel:
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    guides: tuple[Guide, ...] = ()
    surface: Surface | None = None
    # Whether its frame is as high as it is wide, as that of an ROC curve is.
    square: bool = False

    @property
    def sideways(self) -> bool:
        """Bars lie on their sides, so that x runs down the page. They start at the first guide."""
        return self.forest or any(series.style == "bar" for series in self.series)

    @property
    def forest(self) -> bool:
        return any(series.style == "interval" for series in self.series)

    def points(self) -> list[Point]:
        found = [
            Point(series.label, x, y, se)
            for series in self.series
            for x, y, se in zip(series.x, series.y, series.se or [None] * len(series.x), strict=True)
            if y is not None
        ]
        if surface := self.surface:
            for y, row in zip(surface.y, surface.values, strict=True):
                found += [Point(surface.axis.label, x, y, height=z) for x, z in zip(surface.x, row, strict=True)]
        return found

    def reading(self, point: Point) -> str:
        """What the pointer shows."""
        title = point.series
        if self.surface and point.height is not None:
            title += f": {self.surface.axis.show(point.height)}"
        error = f" ± {self.y.show(point.se, 2)}" if point.se else ""
        return f"{title}\n{self.x.label}: {self.x.show(point.x)}\n{self.y.label}: {self.y.show(point.y)}{error}"


@dataclass(frozen=True)
class Chart:
    key: str
    title: str
    caption: str
    panels: tuple[Panel, ...]

    @property
    def height(self) -> float:
        """In inches, at a width of 6.5."""
        first = self.panels[0]
        if first.forest:
            return sum(0.8 + 0.3 * len(panel.x.categories) for panel in self.panels)
        if first.sideways:
            long_names = max(map(len, first.x.categories)) > 55
            return 1.0 + (0.54 if long_names else 0.44) * len(first.x.categories)
        # A long legend takes room of its own, not the plot's.
        legend_lines = sum(len(series.label) + 8 for series in first.series) // 60
        legend = min(2.0, 0.16 * legend_lines)
        if first.surface or first.square:
            return legend + 3.8
        return legend + (3.0 if len(self.panels) <= 2 else 4.4)

    def numbers(self) -> list[list[str | float | None]]:
        """Every plotted value, under headings in words."""
        first = self.panels[0]
        same_axes = all((panel.x.label, panel.y.label) == (first.x.label, first.y.label) for panel in self.panels)
        has_errors = any(series.se for panel in self.panels for series in panel.series)
        surface = next((panel.surface for panel in self.panels if panel.surface), None)

        header: list[str | float | None] = [say.SERIES]
        header += [first.x.label or say.ITEM, first.y.label] if same_axes else say.OWN_AXES
        if surface:
            header.append(surface.axis.label)
        if has_errors:
            header.append(say.STANDARD_ERROR)
        rows = [header]
        for panel in self.panels:
            for point in panel.points():
                x = panel.x.show(point.x).replace("\n", ": ") if panel.x.categories else panel.x.exported(point.x)
                y = panel.y.exported(point.y)
                row: list[str | float | None] = [point.series]
                row += [x, y] if same_axes else [panel.x.label, x, panel.y.label, y]
                if surface:
                    row.append(surface.axis.exported(point.height))
                if has_errors:
                    row.append(panel.y.exported(point.se))
                rows.append(row)
        return rows
