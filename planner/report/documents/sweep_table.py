"""A sweep as a spreadsheet."""

import contextlib
from typing import Any

from planner.common.files import PathLike
from planner.design import values
from planner.design.document import get_value
from planner.report.documents.spreadsheet import Cell, write_table
from planner.report.words.inputs import held_measures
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


def sweep_rows(result: Sweep) -> list[list[Cell]]:
    """A header, then a row for each scenario. Columns are named as in `plan --json`, and empty ones are left out."""
    figures = [figures_of(scenario) for scenario in result.scenarios]
    filled = dict.fromkeys(key for row in figures for key, value in row.items() if value is not None)
    columns = [key for key in dict.fromkeys((*_COLUMNS, *filled)) if key in filled or key == "formula.n"]
    held = {"held": held_measures(result.design, result.hold)} if result.hold else {}
    rows: list[list[Cell]] = [[*result.keys, *columns, *held, "warnings", "reason"]]
    for scenario, row in zip(result.scenarios, figures, strict=True):
        stated = [as_read(key, value) for key, value in scenario.values.items()]
        codes = " ".join(caution.code for caution in scenario.warnings)
        rows.append(
            [*stated, *(_cell(row.get(key)) for key in columns), *held.values(), codes or None, scenario.reason]
        )
    return rows


def write_sweep(result: Sweep, path: PathLike) -> None:
    """Write a sweep as a table, with a row for each scenario.

    Parameters
    ----------
    result : Sweep
        From `sweep`. The columns are the keys that were varied, then the figures under their JSON keys.
        Where the prevalence was varied, the column `held` names the measures that each test kept.
    path : str or path-like
        Its ending, .csv or .xlsx, chooses the format. A file that is already there is replaced.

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
    write_table(sweep_rows(result), path)
