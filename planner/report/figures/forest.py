"""An analysis's estimates and intervals as a forest plot."""

from dataclasses import dataclass

from planner.analysis.results import Analysis, Interval
from planner.common.text import capital, percent
from planner.design.endpoints import ENDPOINTS
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series
from planner.report.words.digits import in_thousands
from planner.sentences import analysis_tables as says
from planner.sentences import reads_analysis

# More would not fit a page.
_MOST_READERS_LINES = 20


@dataclass(frozen=True)
class _Row:
    name: str
    value: float | None
    interval: Interval


def forest_chart(analysis: Analysis) -> Chart | None:
    """One test's own values; or each test against the comparator."""
    panel_of = _own_panel if len(analysis.tests) == 1 else _comparison_panel
    panels = tuple(panel for endpoint in analysis.estimates if (panel := panel_of(analysis, endpoint)))
    lines = sum(len(series.x) for panel in panels for series in panel.series)
    if analysis.each_reader and lines > _MOST_READERS_LINES:
        return None
    sentence = says.FOREST_OF_ONE if lines == 1 else says.FOREST
    caption = sentence.format(level=percent(analysis.interval_level))
    return Chart("forest", "Estimates and intervals", caption, panels) if panels else None


def _in_thousands(analysis: Analysis, endpoint: str) -> bool:
    return in_thousands(endpoint, (each.value for each in analysis.estimates[endpoint] if each.value is not None))


def own_axis(analysis: Analysis, endpoint: str) -> Axis:
    label = capital(analysis.label(endpoint))
    if _in_thousands(analysis, endpoint):
        return Axis(f"{label}, per 1,000", "per thousand")
    return Axis(label, "percent") if ENDPOINTS[endpoint].in_percent else Axis(label)


def _readers_alone(analysis: Analysis, endpoint: str) -> list[_Row]:
    """Where each must succeed, theirs are the intervals that count."""
    return [_Row(_reader_named(alone.reader), *alone.judged(endpoint)) for alone in analysis.each_reader or ()]


def _reader_named(name: str) -> str:
    """A bare number would look like a value on the axis."""
    return reads_analysis.READER.format(name=name) if name.isdecimal() else name


def _own_panel(analysis: Analysis, endpoint: str) -> Panel | None:
    axis = own_axis(analysis, endpoint)
    rows = _readers_alone(analysis, endpoint) or [
        _Row(estimate.test, estimate.value, estimate.interval) for estimate in analysis.estimates[endpoint]
    ]
    guides = [Guide("y", tested.target, "target") for tested in analysis.targets or () if tested.endpoint == endpoint]
    for required in analysis.minimums or ():
        if required.endpoint != endpoint:
            continue
        name = "minimum" if analysis.better(endpoint) > 0 else "maximum"
        if Guide("y", required.minimum, "target") in guides:
            guides = [Guide("y", required.minimum, f"target and {name}")]
        else:
            guides.append(Guide("y", required.minimum, name))
    return _panel(axis, rows, guides)


def effect_axis(analysis: Analysis, endpoint: str) -> Axis:
    label = analysis.label(endpoint)
    if analysis.procedures.comparisons.method.logarithmic:
        return Axis(f"Ratio of {label}")
    if _in_thousands(analysis, endpoint):
        return Axis(f"Difference in {label}, per 1,000", "per thousand")
    if ENDPOINTS[endpoint].in_percent:
        return Axis(f"Difference in {label}, percentage points", "points")
    return Axis(f"Difference in {label}")


def _comparison_panel(analysis: Analysis, endpoint: str) -> Panel | None:
    procedure = analysis.procedures.comparisons
    axis = effect_axis(analysis, endpoint)
    comparator = analysis.tests[-1]
    rows = _readers_alone(analysis, endpoint) or [
        _Row(" vs ".join(compared.tests), compared.estimate, compared.interval)
        for compared in analysis.comparisons
        if compared.endpoint == endpoint and comparator in compared.tests
    ]
    equality, margin = procedure.method.equality, procedure.null_value(endpoint)
    if margin == equality:
        return _panel(axis, rows, [Guide("y", equality, "equal")])
    return _panel(axis, rows, [Guide("y", equality), Guide("y", margin, "margin")])


def _panel(axis: Axis, rows: list[_Row], guides: list[Guide]) -> Panel | None:
    if all(row.value is None for row in rows):
        return None
    series = Series(
        "Estimate",
        x=tuple(float(place) for place in range(len(rows))),
        y=tuple(row.value for row in rows),
        style="interval",
        ends=tuple(row.interval or (None, None) for row in rows),
    )
    return Panel(Axis("", categories=tuple(row.name for row in rows)), axis, (series,), tuple(guides))
