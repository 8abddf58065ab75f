"""A sweep as a spreadsheet."""

import contextlib
from typing import Any

from planner.common.files import PathLike
from planner.common.text import sentences
from planner.design import values
from planner.design.document import get_value
from planner.design.schema import Design
from planner.report.documents.spreadsheet import Cell, write_table
from planner.report.words import phrases
from planner.report.words.inputs import held_measures, label_of, mirrored
from planner.report.words.on_screen import on_screen
from planner.sentences import exported_tables as say
from planner.sentences.scenarios import NO, YES
from planner.solver.results import Scenario, Sweep

_SIZE = ("n", "units", "cases", "controls", "verified", "arms", "enrol")
_COLUMNS = (
    *(f"formula.{key}" for key in (*_SIZE, "power", "half_width")),
    *(f"recommended.{key}" for key in (*_SIZE, "power", "power_se", "type_i_error", "type_i_error_se")),
    *(f"recommended.{key}" for key in ("not_estimable", "half_width", "worst_type_i_error", "worst_type_i_error_se")),
    *(f"recommended.{key}" for key in ("chance", "coverage", "mean_n")),
    "formula.least_power",
    "recommended.least_power",
)


def _cell(value: Any) -> Cell:
    if isinstance(value, tuple | list):
        return " ".join(str(_cell(item)) for item in value)
    return value if value is None or type(value) in (int, float) else str(value)


def as_read(key: str, value: Any) -> Cell:
    """An impossible scenario's values are still as typed."""
    if isinstance(value, str) and not key.endswith(("name", "title")):
        with contextlib.suppress(ValueError):
            return values.read_ratio(value, thousands=None)
    return _cell(value)


def figures_of(scenario: Scenario) -> dict[str, Any]:
    found = scenario.to_dict()
    return {key: get_value(found, key) for key in _COLUMNS} | dict(scenario.further or {})


def _filled_columns(figures: list[dict[str, Any]]) -> list[str]:
    filled = dict.fromkeys(key for row in figures for key, value in row.items() if value is not None)
    return [key for key in dict.fromkeys((*_COLUMNS, *filled)) if key in filled or key == "formula.n"]


def sweep_rows(result: Sweep) -> list[list[Cell]]:
    """A header, then a row for each scenario. Columns are named as in `plan --json`, and empty ones are left out."""
    figures = [figures_of(scenario) for scenario in result.scenarios]
    columns = _filled_columns(figures)
    held = {"held": held_measures(result.design, result.hold)} if result.hold else {}
    rows: list[list[Cell]] = [[*result.keys, *columns, *held, "warnings", "reason"]]
    for scenario, row in zip(result.scenarios, figures, strict=True):
        stated = [as_read(key, value) for key, value in scenario.values.items()]
        codes = " ".join(caution.code for caution in scenario.warnings)
        rows.append(
            [*stated, *(_cell(row.get(key)) for key in columns), *held.values(), codes or None, scenario.reason]
        )
    return rows


def _heading(key: str, design: Design) -> str:
    if key in say.FURTHER:
        return say.FURTHER[key]
    source, _, name = key.partition(".")
    if source == "detectable":
        return say.DETECTABLE.format(measure=design.terms[name].label)
    if name == "power" and phrases.has_only_a_minimum(design):
        figure = say.CHANCE_OF_PASSING
    else:
        figure = phrases.wording_of(design).fill(say.FIGURES[name])
    return say.BY_FORMULA.format(figure=figure) if source == "formula" else figure


def _as_on_screen(key: str, design: Design, value: Any) -> Cell:
    if isinstance(value, bool):
        return YES if value else NO
    cell = as_read(key, value)
    return mirrored(key, design, cell) if isinstance(cell, int | float) else cell


def sweep_rows_in_words(result: Sweep) -> list[list[Cell]]:
    """The same table for a reader. The plan's own figures come before the formula's."""
    design = result.design
    figures = [figures_of(scenario) for scenario in result.scenarios]
    inputs = [label_of(key, design) for key in result.keys]
    in_order = sorted(_filled_columns(figures), key=lambda key: key.startswith(("formula.", "readers.")))
    # A size that is varied needs no second column.
    headings = {key: heading for key in in_order if (heading := _heading(key, design)) not in inputs}
    held = {say.HELD: held_measures(design, result.hold)} if result.hold else {}
    rows: list[list[Cell]] = [[*inputs, *headings.values(), *held, say.WARNINGS, say.REASON]]
    for scenario, row in zip(result.scenarios, figures, strict=True):
        stated = [_as_on_screen(key, design, value) for key, value in scenario.values.items()]
        found = [_cell(row.get(key)) for key in headings]
        warnings = sentences(*(on_screen(caution.message) for caution in scenario.warnings))
        reason = on_screen(scenario.reason) if scenario.reason else None
        rows.append([*stated, *found, *held.values(), warnings or None, reason])
    return rows


def write_sweep(result: Sweep, path: PathLike, *, in_words: bool = False) -> None:
    """Write a sweep as a table, with a row for each scenario.

    Parameters
    ----------
    result : Sweep
        From `sweep`. The columns are the keys that were varied, then the figures under their JSON keys.
        Where the prevalence was varied, the column `held` names the measures that each test kept.
    path : str or path-like
        Its ending, .csv or .xlsx, chooses the format. A file that is already there is replaced.
    in_words : bool, optional
        Write it as the app does: with headings and warnings in words, and a margin as how much worse it allows.

    Raises
    ------
    InputError
        If the ending is unknown, or the file cannot be written. An earlier file is then left as it was.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> result = planner.sweep(design, {"study.prevalence": [0.2, 0.3]}, simulate=False)
    >>> planner.write_sweep(result, "sizes.csv")
    >>> from pathlib import Path
    >>> Path("sizes.csv").read_text(encoding="utf-8-sig").split(",")[:2]
    ['study.prevalence', 'formula.n']
    """
    write_table(sweep_rows_in_words(result) if in_words else sweep_rows(result), path)
