"""A sweep as a table to read and a plot."""

from dataclasses import replace
from typing import Any

from planner.common.text import capital, rate, sentences
from planner.design.document import get_value, to_document
from planner.report.blocks import Block, Grid
from planner.report.documents.sweep_table import as_read, figures_of
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series, Surface
from planner.report.words.inputs import label_of, mirrored, unit_of
from planner.report.words.on_screen import on_screen
from planner.solver.results import Sweep

MOST_SHOWN, _MOST_LINES = 200, 8
# Beyond this many across or down, the numbers no longer fit their tiles.
_MOST_TILES = 13
_REMARKS = {
    "liberal_test": "rejects too often",
    "sparse_cells": "thin counts",
    "few_diseased": "very few diseased",
    "few_non_diseased": "very few without disease",
    "low_coverage": "interval misses too often",
    "not_detectable": "nothing detectable",
}


def _axis(result: Sweep, key: str) -> Axis:
    return Axis(label_of(key, result.design), unit_of(key, result.design))


def _place(result: Sweep, key: str, value: Any) -> float | str:
    cell = as_read(key, value)
    return mirrored(key, result.design, cell) if isinstance(cell, int | float) else cell or ""


def _assumed(result: Sweep, key: str) -> float | None:
    place = _place(result, key, get_value(to_document(result.design), key))
    return None if isinstance(place, str) else place


def _shown(result: Sweep, key: str, value: Any) -> str:
    place = _place(result, key, value)
    return place if isinstance(place, str) else _axis(result, key).show(place, 8)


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


def sweep_grid(result: Sweep, most: int = MOST_SHOWN) -> Grid:
    (column, axis), rows = _outcome(result), []
    simulated = not (column.startswith("formula") or result.design.for_precision)
    for scenario in result.scenarios[:most]:
        figures = figures_of(scenario)
        answer = "–" if figures.get(column) is None else axis.show(figures[column])
        remark = on_screen(scenario.reason or "") or ", ".join(
            _REMARKS[c.code] for c in scenario.warnings if c.code in _REMARKS
        )
        checks = [rate(figures["recommended.power"]), rate(figures["recommended.worst_type_i_error"])]
        stated = (_shown(result, key, value) for key, value in scenario.values.items())
        rows.append((*stated, answer, *checks[column.endswith("power") :] * simulated, capital(remark)))
    checked = ("Power", "Type I error")[column.endswith("power") :] * simulated
    header = (*(label_of(key, result.design) for key in result.keys), axis.label, *checked, "Remarks")
    count, width = len(result.scenarios), len(header) - (not any(row[-1] for row in rows))
    note = f"The first {most} of {count:,} scenarios. The exported table has them all." * (count > most)
    assumed = [_assumed(result, key) for key in result.keys]
    planned = (
        i
        for i, s in enumerate(result.scenarios[:most])
        if [_place(result, *item) for item in s.values.items()] == assumed
    )
    return Grid(
        header[:width], tuple(row[:width] for row in rows), note, text_columns=width, marked=next(planned, None)
    )


def _caption(result: Sweep) -> str:
    simulated = any(scenario.recommended for scenario in result.scenarios)
    how = (
        "By simulation, like the plan itself."
        if simulated
        else "By formula, so it can differ from the simulated answer."
    )
    impossible = "An impossible scenario has no value." * any(scenario.reason for scenario in result.scenarios)
    return sentences(how, "Every other input stays as it was stated.", impossible)


def _heat_map(result: Sweep) -> Chart | None:
    """For two inputs that are numbers, with three values or more of each."""
    places = [[_place(result, *item) for item in scenario.values.items()] for scenario in result.scenarios]
    if len(result.keys) != 2 or any(isinstance(value, str) for place in places for value in place):
        return None
    (column, axis), (across, down) = _outcome(result), (tuple(sorted({float(p[i]) for p in places})) for i in (0, 1))
    found = {
        (float(x), float(y)): figures_of(s).get(column) for (x, y), s in zip(places, result.scenarios, strict=True)
    }
    if min(len(across), len(down)) < 3 or not any(found.values()):
        return None
    values, (first, second) = tuple(tuple(found[x, y] for x in across) for y in down), result.keys
    tiled, assumed = max(len(across), len(down)) <= _MOST_TILES, (_assumed(result, first), _assumed(result, second))
    panel = Panel(
        _axis(result, first), _axis(result, second), (), surface=Surface(axis, across, down, values, tiled, assumed)
    )
    bold = " The assumed values are in bold." * (tiled and assumed in found)
    return Chart("scenarios", axis.label, _caption(result) + bold, (panel,))


def sweep_chart(result: Sweep) -> Chart | None:
    """A heat map; or the answer against the first input, with a line for each combination of the others."""
    if heat_map := _heat_map(result):
        return heat_map
    (column, axis), (first, *others) = _outcome(result), result.keys
    stated = [_place(result, first, scenario.values[first]) for scenario in result.scenarios]
    names = tuple(dict.fromkeys(map(str, stated))) if any(isinstance(value, str) for value in stated) else ()
    lines: dict[str, dict[float, float | None]] = {}
    for scenario, value in zip(result.scenarios, stated, strict=True):
        label = ", ".join(
            f"{label_of(key, result.design)} {_shown(result, key, scenario.values[key])}" for key in others
        )
        x = names.index(str(value)) if names else float(value)
        lines.setdefault(label or axis.label, {})[x] = figures_of(scenario).get(column)
    drawn = [
        (label, sorted(line.items())) for label, line in lines.items() if any(y is not None for y in line.values())
    ]
    series = tuple(
        Series(label, tuple(x for x, _ in line), tuple(y for _, y in line), None, "points" if names else "joined", tone)
        for tone, (label, line) in enumerate(drawn[:_MOST_LINES])
    )
    if not series:
        return None
    caption = _caption(result) + f" The first {_MOST_LINES} of {len(drawn):,} lines are drawn." * (
        len(drawn) > _MOST_LINES
    )
    assumed, across = None if names else _assumed(result, first), replace(_axis(result, first), categories=names)
    guides = (
        (Guide("x", assumed, "assumed"),)
        if assumed is not None and series[0].x[0] <= assumed <= series[0].x[-1]
        else ()
    )
    return Chart("scenarios", axis.label, caption, (Panel(across, axis, series, guides),))


def blocks(result: Sweep, most: int = MOST_SHOWN) -> list[Block | None]:
    """A heat map holds its own numbers, so in a report it needs no table."""
    chart = sweep_chart(result)
    if most >= MOST_SHOWN and len(result.scenarios) <= 7:
        # On a screen, a few numbers must not be pushed out of sight by their plot.
        return [sweep_grid(result), chart if len(result.scenarios) > 1 else None]
    tiled = chart and (surface := chart.panels[0].surface) and surface.tiled
    return [chart, None if tiled and most < MOST_SHOWN else sweep_grid(result, most)]
