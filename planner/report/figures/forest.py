"""An analysis's estimates and intervals as a forest plot."""

from planner.analysis.results import Analysis, Interval
from planner.common.text import capital, percent
from planner.design.endpoints import ENDPOINTS
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series

Row = tuple[str, float | None, Interval]


def _panel(axis: Axis, rows: list[Row], guides: list[Guide]) -> Panel | None:
    if all(value is None for _, value, _ in rows):
        return None
    places, ends = tuple(map(float, range(len(rows)))), tuple(interval or (None, None) for *_, interval in rows)
    series = Series("Estimate", places, tuple(value for _, value, _ in rows), style="interval", ends=ends)
    return Panel(Axis("", categories=tuple(name for name, *_ in rows)), axis, (series,), tuple(guides))


def forest_chart(analysis: Analysis) -> Chart | None:
    """One test's own values; or each test against the comparator."""
    procedure, panels = analysis.procedures.comparisons, []
    for endpoint, estimates in analysis.estimates.items():
        kind, label = ENDPOINTS[endpoint], procedure.terms[endpoint].label
        unit = "per thousand" if kind.per_thousand else "points" if kind.is_proportion else "number"
        suffix = {"per thousand": ", per 1,000", "points": ", percentage points", "number": ""}[unit]
        null = (
            procedure.null_value(endpoint) if endpoint in procedure.hypothesis.endpoints else procedure.method.equality
        )
        if procedure.hypothesis.single_test:
            axis = Axis(capital(label) + suffix * kind.per_thousand, "percent" if unit == "points" else unit)
            rows: list[Row] = [(e.test, e.value, e.interval) for e in estimates]
            guides = [Guide("y", null, "target")] * procedure.hypothesis.testable
        else:
            axis = (
                Axis(f"Ratio of {label}")
                if procedure.method.logarithmic
                else Axis(f"Difference in {label}{suffix}", unit)
            )
            own = [c for c in analysis.comparisons if c.endpoint == endpoint and c.tests[1] == analysis.tests[-1]]
            rows = [(" vs ".join(c.tests), c.estimate, c.interval) for c in own]
            guides = [Guide("y", procedure.method.equality, "" if null != procedure.method.equality else "equal")]
            guides += [Guide("y", null, "margin")] * (null != procedure.method.equality)
        panels.append(_panel(axis, rows, guides))
    caption = f"Each line is a {percent(analysis.interval_level)} confidence interval, not adjusted for multiplicity."
    drawn = tuple(filter(None, panels))
    return Chart("forest", "Estimates and intervals", caption, drawn) if drawn else None
