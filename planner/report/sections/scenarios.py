"""A sweep as a table to read and a plot."""

from typing import Any

from planner.report.blocks import Grid
from planner.report.documents.sweep_table import as_read, figures_of
from planner.report.figures.chart import Axis, Chart, Panel, Series
from planner.report.words import phrases
from planner.report.words.inputs import label_of
from planner.solver.results import Sweep
from planner.text import rate

MOST_SHOWN, _MOST_LINES = 200, 8


def _shown(key: str, value: Any) -> str:
    cell = as_read(key, value)
    return phrases.signed(cell, 8) if isinstance(cell, int | float) else cell or ""


def _outcome(result: Sweep) -> tuple[str, Axis]:
    """The column that answers the design's question."""
    simulated = any(scenario.recommended for scenario in result.scenarios)
    part, how = ("recommended", "") if simulated else ("formula", ", by formula")
    if result.design.goal.n is None and "goal.n" not in result.keys:
        return f"{part}.enrol", Axis(f"Subjects to enrol{how}", "count")
    if result.design.for_precision:
        return f"{part}.half_width", Axis(f"Half-width{how}")
    endpoint = result.design.terms[name := result.design.hypothesis.endpoints[0]]
    if simulated and result.design.goal.n and result.design.goal.power:
        return f"detectable.{name}", Axis(
            f"Detectable {endpoint.label}", "percent" if endpoint.is_proportion else "number"
        )
    return f"{part}.power", Axis(f"Power{how}", "percent")


def sweep_grid(result: Sweep) -> Grid:
    (column, axis), rows = _outcome(result), []
    simulated = not (column.startswith("formula") or result.design.for_precision)
    for scenario in result.scenarios[:MOST_SHOWN]:
        figures = figures_of(scenario)
        answer = "–" if figures.get(column) is None else axis.show(figures[column])
        remark = scenario.reason or ", ".join(caution.code.replace("_", " ") for caution in scenario.warnings)
        checks = [rate(figures["recommended.power"]), rate(figures["recommended.worst_type_i_error"])][
            column.endswith("power") :
        ]
        stated = (_shown(key, value) for key, value in scenario.values.items())
        rows.append((*stated, answer, *(checks if simulated else ()), remark))
    checked = ("Power", "Type I error")[column.endswith("power") :] if simulated else ()
    header = (*(label_of(key, result.design) for key in result.keys), axis.label, *checked, "Remarks")
    count = len(result.scenarios)
    note = f"The first {MOST_SHOWN} of {count:,} scenarios. The exported table has them all." * (count > MOST_SHOWN)
    return Grid(header, tuple(rows), note, text_columns=len(header))


def sweep_chart(result: Sweep) -> Chart | None:
    """The answer against the first input, with a line for each combination of the others."""
    (column, axis), (first, *others) = _outcome(result), result.keys
    stated = [as_read(first, scenario.values[first]) for scenario in result.scenarios]
    numeric = all(isinstance(value, int | float) for value in stated)
    names = () if numeric else tuple(dict.fromkeys(map(str, stated)))
    lines: dict[str, dict[float, float | None]] = {}
    for scenario, value in zip(result.scenarios, stated, strict=True):
        label = ", ".join(f"{label_of(key, result.design)} {_shown(key, scenario.values[key])}" for key in others)
        x = float(value or 0) if numeric else names.index(str(value))
        lines.setdefault(label or axis.label, {})[x] = figures_of(scenario).get(column)
    drawn = [
        (label, sorted(line.items())) for label, line in lines.items() if any(y is not None for y in line.values())
    ]
    series = tuple(
        Series(
            label, tuple(x for x, _ in line), tuple(y for _, y in line), None, "joined" if numeric else "points", tone
        )
        for tone, (label, line) in enumerate(drawn[:_MOST_LINES])
    )
    if not series:
        return None
    caption = "An impossible scenario has no point."
    caption += f" The first {_MOST_LINES} of {len(drawn):,} lines are drawn." * (len(drawn) > _MOST_LINES)
    x_axis = Axis(label_of(first, result.design), categories=names)
    return Chart("scenarios", "Scenarios", caption, (Panel(x_axis, axis, series),))
