"""A sweep as a spreadsheet."""

import contextlib
from typing import Any

from planner.common.files import PathLike
from planner.design import values
from planner.design.document import get_value
from planner.report.documents.spreadsheet import Cell, write_table
from planner.solver.results import Scenario, Sweep

_SIZE = ("n", "cases", "controls", "verified", "arms", "enrol")
_COLUMNS = (
    *(f"formula.{key}" for key in (*_SIZE, "power", "half_width")),
    *(f"recommended.{key}" for key in (*_SIZE, "power", "power_se", "type_i_error", "type_i_error_se")),
    *(f"recommended.{key}" for key in ("not_estimable", "half_width", "worst_type_i_error", "worst_type_i_error_se")),
    *(f"recommended.{key}" for key in ("chance", "coverage")),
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
    rows: list[list[Cell]] = [[*result.keys, *columns, "warnings", "reason"]]
    for scenario, row in zip(result.scenarios, figures, strict=True):
        stated = [as_read(key, value) for key, value in scenario.values.items()]
        codes = " ".join(caution.code for caution in scenario.warnings)
        rows.append([*stated, *(_cell(row.get(key)) for key in columns), codes or None, scenario.reason])
    return rows


def write_sweep(result: Sweep, path: PathLike) -> None:
    """Write the table as .csv or .xlsx. A failure leaves an earlier file as it was."""
    write_table(sweep_rows(result), path)
