"""A sweep as a spreadsheet, a table to read and a plot."""

import contextlib
from typing import Any

from planner.design import values
from planner.design.document import get_value, to_document
from planner.design.endpoints import ENDPOINTS
from planner.design.schema import Design
from planner.files import PathLike
from planner.report.blocks import Grid
from planner.report.documents.spreadsheet import Cell, write_table
from planner.report.figures.chart import Axis, Chart, Panel, Series
from planner.report.words import phrases
from planner.sampling import SAMPLINGS
from planner.scenarios.run import Scenario, Sweep
from planner.text import capital, rate

_SIZE = ("n", "cases", "controls", "verified", "arms", "enrol")
_COLUMNS = (
    *(f"formula.{key}" for key in (*_SIZE, "power", "half_width")),
    *(f"recommended.{key}" for key in (*_SIZE, "power", "power_se", "type_i_error", "type_i_error_se")),
    *(f"recommended.{key}" for key in ("not_estimable", "half_width", "worst_type_i_error", "worst_type_i_error_se")),
    *(f"recommended.{key}" for key in ("chance", "coverage")),
)
_LABELS = {
    "study.prevalence": "Prevalence",
    "dependence.diseased": "Dependence among the diseased",
    "dependence.non_diseased": "Dependence among the others",
    "goal.power": "Power",
    "goal.n": "Subjects",
    "goal.half_width": "Half-width",
    "goal.chance": "Chance of that width",
    "hypothesis.target": "Target",
    "study.arm_ratio": "Arm ratio",
    "hypothesis.alpha": "Significance level",
    "hypothesis.margin": "Margin",
    "study.loss": "Loss",
    "study.controls_per_case": "Controls per case",
    "uncertainty.evidence": "Evidence",
    "uncertainty.prevalence_sample": "Size of the survey",
}
MOST_SHOWN, _MOST_LINES = 200, 8


def label_of(key: str, design: Design) -> str:
    section, *rest = key.split(".")
    if section == "tests" and rest[-1] in ENDPOINTS:
        return capital(f"{design.terms[rest[-1]].label} of {design.names[int(rest[0]) - 1]}")
    if key.startswith("study.verification."):
        return f"Verification rate {rest[-1]}"
    if key.startswith(("hypothesis.margin.", "hypothesis.target.")) and rest[-1] in ENDPOINTS:
        return f"{capital(rest[0])} for {design.terms[rest[-1]].label}"
    return _LABELS.get(key, key)


def usual_inputs(design: Design) -> dict[str, str]:
    """The keys that are worth varying in this design, with their labels."""
    document = to_document(design)
    keys = ["study.prevalence"] * (design.study.prevalence is not None)
    keys += [f"tests.{i}.{key}" for i, test in enumerate(document["tests"], 1) for key in test if key != "name"]
    always = ["hypothesis.alpha", "study.loss", *["study.arm_ratio"] * design.in_arms]
    always += [f"dependence.{group}" for group in document.get("dependence", {}) if group != "scale"]
    for key in (*_LABELS, "study.verification"):
        stated = get_value(document, key)
        if isinstance(stated, dict) or (isinstance(stated, list) and key not in always):
            keys += [f"{key}.{part}" for part in (stated if isinstance(stated, dict) else range(1, len(stated) + 1))]
        elif key in always or (stated is not None and key in _LABELS):
            keys.append(key)
    if SAMPLINGS[design.study.design].allocation_key == "controls_per_case":
        keys.append("study.controls_per_case")
    return {key: label_of(key, design) for key in keys}


def _cell(value: Any) -> Cell:
    if isinstance(value, tuple | list):
        return " ".join(str(_cell(item)) for item in value)
    return value if value is None or type(value) in (int, float) else str(value)


def _stated(key: str, value: Any) -> Cell:
    """An impossible scenario's values are still as typed."""
    if isinstance(value, str) and not key.endswith(("name", "title")):
        with contextlib.suppress(ValueError):
            return values.read_ratio(value, thousands=None)
    return _cell(value)


def _figures(scenario: Scenario) -> dict[str, Any]:
    found = scenario.to_dict()
    return {key: get_value(found, key) for key in _COLUMNS} | dict(scenario.further or {})


def sweep_rows(result: Sweep) -> list[list[Cell]]:
    """A header, then a row for each scenario. Columns are named as in `plan --json`, and empty ones are left out."""
    figures = [_figures(scenario) for scenario in result.scenarios]
    filled = dict.fromkeys(key for row in figures for key, value in row.items() if value is not None)
    columns = [key for key in dict.fromkeys((*_COLUMNS, *filled)) if key in filled or key == "formula.n"]
    rows: list[list[Cell]] = [[*result.keys, *columns, "warnings", "reason"]]
    for scenario, row in zip(result.scenarios, figures, strict=True):
        stated = [_stated(key, value) for key, value in scenario.values.items()]
        codes = " ".join(caution.code for caution in scenario.warnings)
        rows.append([*stated, *(_cell(row.get(key)) for key in columns), codes or None, scenario.reason])
    return rows


def write_sweep(result: Sweep, path: PathLike) -> None:
    """Write the table as .csv or .xlsx. A failure leaves an earlier file as it was."""
    write_table(sweep_rows(result), path)


def _shown(key: str, value: Any) -> str:
    cell = _stated(key, value)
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
        figures = _figures(scenario)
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
    stated = [_stated(first, scenario.values[first]) for scenario in result.scenarios]
    numeric = all(isinstance(value, int | float) for value in stated)
    names = () if numeric else tuple(dict.fromkeys(map(str, stated)))
    lines: dict[str, dict[float, float | None]] = {}
    for scenario, value in zip(result.scenarios, stated, strict=True):
        label = ", ".join(f"{label_of(key, result.design)} {_shown(key, scenario.values[key])}" for key in others)
        x = float(value or 0) if numeric else names.index(str(value))
        lines.setdefault(label or axis.label, {})[x] = _figures(scenario).get(column)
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
