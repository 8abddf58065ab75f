"""An analysis's joint confidence regions as a plot."""

from planner.analysis.results import Analysis
from planner.common.text import percent
from planner.report.figures.chart import Chart, Guide, Panel, Series
from planner.report.figures.forest import effect_axis
from planner.sentences import analysis_tables as says


def region_chart(analysis: Analysis) -> Chart | None:
    if not analysis.regions:
        return None
    method = analysis.procedures.intervals.method
    first, second = analysis.settings.endpoints
    series = []
    for tone, region in enumerate(analysis.regions):
        label = " vs ".join(region.tests)
        series.append(Series(label, region.boundary[first], region.boundary[second], style="area", tone=tone))
        x, y = (compared.estimate for compared in analysis.comparisons if compared.tests == region.tests)
        if x is not None:
            series.append(Series(label, (x,), (y,), style="points", tone=tone))
    panel = Panel(
        effect_axis(analysis, first),
        effect_axis(analysis, second),
        tuple(series),
        (Guide("x", method.equality), Guide("y", method.equality)),
    )
    caption = says.REGION.format(level=percent(analysis.interval_level), comparator=analysis.tests[-1])
    return Chart("region", "Joint confidence region", caption, (panel,))
