"""The plots of an analysis of scores or of readers."""

from planner.analysis.results import Analysis
from planner.common.text import sentences
from planner.design.endpoints import AUC
from planner.report.figures.chart import Axis, Chart, Panel, Series
from planner.report.figures.forest import own_axis
from planner.report.words import digits
from planner.sentences import reads_analysis as says

# A curve that runs along the frame stays in sight.
_WHOLE_RANGE = (-0.01, 1.01)
_GREY = 7
# The characters that fit under a plot of the page's width.
_ROOM_FOR_NAMES = 72


def roc_chart(analysis: Analysis) -> Chart | None:
    if not analysis.roc:
        return None
    aucs = {estimate.test: estimate.value for estimate in analysis.estimates[AUC]}
    decimals = digits.decimals_for(AUC, (auc for auc in aucs.values() if auc is not None))
    curves = [
        Series(
            says.CURVE.format(test=curve.test, auc=digits.fixed(AUC, aucs[curve.test], decimals)),
            x=tuple(1 - specificity for specificity in curve.specificity),
            y=curve.sensitivity,
            tone=tone,
        )
        for tone, curve in enumerate(analysis.roc)
    ]
    panel = Panel(
        Axis("1 − specificity", "percent", _WHOLE_RANGE),
        Axis("Sensitivity", "percent", _WHOLE_RANGE),
        (*curves, Series(says.CHANCE, (0.0, 1.0), (0.0, 1.0), style="thin", tone=_GREY)),
        square=True,
    )
    caption = sentences(says.ROC, says.ROC_OF_READERS if analysis.readers else "")
    return Chart("roc", "ROC curve" if len(curves) == 1 else "ROC curves", caption, (panel,))


def readers_chart(analysis: Analysis) -> Chart | None:
    if analysis.readers is None:
        return None
    endpoints = [e for e, estimates in analysis.estimates.items() if any(x.value is not None for x in estimates)]
    if not endpoints:
        return None
    count = len(analysis.readers)
    room = _ROOM_FOR_NAMES // min(2, len(endpoints))
    if count * (max(map(len, analysis.readers)) + 2) <= room:
        places = tuple(map(float, range(count)))
        across = Axis("Reader", limits=(-0.5, count - 0.5), categories=analysis.readers)
    else:
        places = tuple(map(float, range(1, count + 1)))
        across = Axis(says.READERS_NUMBERED, "count", (0.5, count + 0.5))
    panels = []
    for endpoint in endpoints:
        series = []
        for tone, estimate in enumerate(analysis.estimates[endpoint]):
            own = tuple((estimate.by_reader or {}).values())
            series.append(Series(estimate.test, places, own, style="points", tone=tone))
            series.append(Series(says.MEAN_OF.format(test=estimate.test), places, (estimate.value,) * count, tone=tone))
        panels.append(Panel(across, own_axis(analysis, endpoint), tuple(series)))
    return Chart("readers", "Each reader", says.READERS_PLOT, tuple(panels))
