"""The bounds of a study with interim looks, and its chances of stopping."""

import math
from dataclasses import replace

from planner.common.text import in_words, number, rate, sentences
from planner.report.blocks import Grid
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series
from planner.report.figures.plan_charts import size_axis
from planner.report.words import phrases
from planner.report.words.looks import z_value
from planner.sentences.plan import looks as say
from planner.solver.results import Plan
from planner.solver.stage_results import InterimPlan, Stopping

# A level under this is shown as being under it.
_SMALLEST_LEVEL = 1e-6


def _stage_names(interim: InterimPlan) -> list[str]:
    return [*(say.LOOK.format(number=look) for look in range(1, len(interim.sizes))), say.FINAL]


def _level(level: float) -> str:
    if level < _SMALLEST_LEVEL:
        return f"<{number(100 * _SMALLEST_LEVEL)}%"
    return f"{number(100 * level, 3, zeros=True)}%"


def _confidence(two_sided_level: float) -> str:
    """With two digits of its distance from 100%."""
    decimals = -1 - math.floor(math.log10(max(two_sided_level, _SMALLEST_LEVEL)))
    return rate(1 - max(two_sided_level, _SMALLEST_LEVEL / 100), max(1, decimals))


def bounds_table(plan: Plan, interim: InterimPlan) -> Grid:
    assert interim.bounds and interim.nominal_alpha
    sides = plan.setup.hypothesis.sides
    subjects = phrases.wording_of(plan.design).fill(say.SUBJECTS)
    columns = {say.ANALYSIS: _stage_names(interim), subjects: [f"{n:,}" for n in interim.sizes]}
    if interim.enrol != interim.sizes:
        columns[say.TO_ENROL] = [f"{n:,}" for n in interim.enrol]
    columns[say.SUCCESS_BOUND] = [z_value(bound) for bound in interim.bounds]
    if interim.futility:
        columns[say.FUTILITY_BOUND] = [*map(z_value, interim.futility), "–"]
    columns[say.NOMINAL_LEVEL] = [_level(level) for level in interim.nominal_alpha]
    columns[say.CONFIDENCE] = [_confidence(2 * level / sides) for level in interim.nominal_alpha]
    rows = tuple(zip(*columns.values(), strict=True))
    return Grid(tuple(columns), rows, say.NOMINAL_NOTE.format(sides=in_words(sides)))


def schedule_table(plan: Plan, interim: InterimPlan) -> Grid:
    """When each analysis falls, and how likely the study is to end there."""
    assert interim.stopping
    columns = {say.ANALYSIS: _stage_names(interim), size_axis(plan).label: [f"{n:,}" for n in interim.sizes]}
    if interim.enrol != interim.sizes:
        columns[say.TO_ENROL] = [f"{n:,}" for n in interim.enrol]
    columns[say.ENDS_HERE] = [rate(chance, 0) for chance in interim.stopping.any]
    columns[say.SUCCEEDS_HERE] = [rate(chance, 0) for chance in interim.stopping.success]
    return Grid(tuple(columns), tuple(zip(*columns.values(), strict=True)), say.SCHEDULE_NOTE)


def _stopping_rows(interim: InterimPlan, stopping: Stopping, labels: dict[str, str]) -> list[tuple[str, ...]]:
    chances = {labels["success"]: stopping.success}
    if interim.futility:
        chances[labels["futile"]] = stopping.futile
    chances[labels["any"]] = stopping.any
    return [(label, *map(rate, by_stage), rate(round(sum(by_stage), 9))) for label, by_stage in chances.items()]


def stopping_table(plan: Plan, interim: InterimPlan) -> Grid:
    assert interim.stopping
    rows = _stopping_rows(interim, interim.stopping, say.AS_ASSUMED)
    note = [say.MEAN_AS_ASSUMED.format(mean=phrases.size_in(plan.design, interim.mean_n))]
    if under_null := interim.stopping_under_null:
        rows += _stopping_rows(interim, under_null, say.UNDER_NULL)
        note.append(say.MEAN_UNDER_NULL.format(mean=f"{under_null.mean_n:,.0f}"))
    if interim.futility:
        note.append(say.FUTILITY_OBEYED)
    if plan.setup.hypothesis.sides == 2:
        note.append(say.OPPOSITE_INCLUDED)
    return Grid((say.STOPS_AT, *_stage_names(interim), say.IN_ALL), tuple(rows), sentences(*note, say.OWN_SIMULATION))


def bounds_chart(plan: Plan, interim: InterimPlan) -> Chart:
    assert interim.bounds
    sizes, bounds = interim.sizes, interim.bounds
    series = [Series(say.SUCCESS_LINE, sizes, bounds, style="joined", tone=0)]
    if interim.futility:
        # At the final analysis the two bounds meet.
        series.append(Series(say.FUTILITY_LINE, sizes, (*interim.futility, bounds[-1]), style="joined", tone=1))
    if plan.setup.hypothesis.sides == 2:
        series.append(Series(say.OPPOSITE_LINE, sizes, tuple(-bound for bound in bounds), style="joined", tone=1))
    across = replace(size_axis(plan), limits=(0, 1.05 * sizes[-1]))
    heights = [0, *(z for line in series for z in line.y if z is not None and math.isfinite(z))]
    upward = Axis(say.PLOT_AXIS, limits=(min(heights) - 0.5, max(heights) + 0.5))
    panel = Panel(across, upward, tuple(series), (Guide("y", 0),))
    return Chart("bounds", say.PLOT_TITLE, say.PLOT_CAPTION, (panel,))
