"""A sweep as a table to read and a plot."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from planner.common.text import capital, listed, number, percent, rate, sentences
from planner.design.document import get_value, to_document
from planner.design.grid import PREVALENCE_KEY, hold_matters
from planner.design.groups import GROUP_KEYS
from planner.design.schema import ACCURACY
from planner.report.blocks import Block, Grid
from planner.report.documents.sweep_table import as_read, figures_of
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series, Surface
from planner.report.figures.plan_charts import half_width_axis
from planner.report.words import phrases
from planner.report.words.inputs import held_measures, label_of, mirrored, unit_of
from planner.report.words.on_screen import on_screen
from planner.sentences import charts, tables
from planner.sentences import scenarios as say
from planner.sentences.plan import results_tabs
from planner.sentences.questions import minimum
from planner.solver.results import Scenario, Sweep

MOST_SHOWN = 200
_MOST_LINES = 8
# Beyond this many across or down, the numbers no longer fit their tiles.
_MOST_TILES = 13
_FEWEST_TILES = 3
# On a screen, so few numbers must not be pushed out of sight by their plot.
_SHORT_TABLE = 7
_POWER = "recommended.power"
_LEAST_POWER = "recommended.least_power"
_TYPE_I_ERROR = "recommended.worst_type_i_error"
_MEAN_SIZE = "recommended.mean_n"
_READS = "readers.enrol_reads"
_NOMINAL_LEVEL = "hypothesis.nominal_alpha"


@dataclass(frozen=True)
class _Answer:
    """The figure that answers the design's question, by its key in `figures_of`."""

    key: str
    axis: Axis
    # As it stands in a sentence.
    name: str

    def of(self, scenario: Scenario) -> float | None:
        return figures_of(scenario).get(self.key)


def _is_simulated(result: Sweep) -> bool:
    return any(scenario.recommended for scenario in result.scenarios)


def _has_given_sizes(result: Sweep) -> bool:
    goal = result.design.goal
    both_groups = all(getattr(goal, key) is not None or f"goal.{key}" in result.keys for key in GROUP_KEYS)
    return goal.n is not None or "goal.n" in result.keys or both_groups


def _powers_each(result: Sweep) -> bool:
    return any(each.formula and each.formula.least_power is not None for each in result.scenarios)


def _answer(result: Sweep) -> _Answer:
    design, goal = result.design, result.design.goal
    simulated = _is_simulated(result)
    if not _has_given_sizes(result):
        key, axis = "enrol", Axis(phrases.wording_of(design).fill(say.ENROL), "count")
    elif phrases.has_only_a_minimum(design):
        key, axis = "power", Axis(minimum.CHANCE_LABEL, "percent")
    elif design.for_precision:
        # No one unit serves widths on different scales.
        has_one_unit = not {"hypothesis.scale", "hypothesis.endpoints"} & set(result.keys)
        key, axis = "half_width", half_width_axis(design) if has_one_unit else Axis(say.HALF_WIDTH)
    elif simulated and goal.n and goal.power:
        name = design.hypothesis.endpoints[0]
        endpoint = design.terms[name]
        unit = "percent" if endpoint.in_percent else "number"
        axis = Axis(say.DETECTABLE.format(measure=endpoint.label), unit)
        return _Answer(f"detectable.{name}", axis, results_tabs.DETECTABLE.format(measure=endpoint.label))
    elif _powers_each(result):
        key, axis = "least_power", Axis(tables.WEAKEST_POWER, "percent")
    else:
        key, axis = "power", Axis(say.POWER, "percent")
    name = results_tabs.ANSWERS[key]
    if key == "power" and phrases.has_only_a_minimum(design):
        name = results_tabs.CHANCE_OF_PASSING
    if simulated:
        return _Answer(f"recommended.{key}", axis, name)
    return _Answer(f"formula.{key}", replace(axis, label=say.BY_FORMULA_LABEL.format(answer=axis.label)), name)


def _axis(result: Sweep, key: str) -> Axis:
    return Axis(label_of(key, result.design), unit_of(key, result.design))


def _place(result: Sweep, key: str, value: object) -> float | str:
    """Where an input's value lies on its axis: a number, or a name."""
    if isinstance(value, bool):
        return say.YES if value else say.NO
    if key in ("uncertainty.prevalence", "interim.looks") and isinstance(value, tuple | list):
        return _shares(key, value)
    cell = as_read(key, value)
    if isinstance(cell, int | float):
        return mirrored(key, result.design, cell)
    return cell or ""


def _shares(key: str, values: Sequence[object]) -> str:
    cells = [as_read(key, value) for value in values]
    shown = [percent(cell) if isinstance(cell, int | float) else str(cell) for cell in cells]
    if key == "uncertainty.prevalence" and len(shown) == 2:
        low, high = shown
        return say.RANGE.format(low=low, high=high)
    return listed(shown)


def _places(result: Sweep, scenario: Scenario) -> list[float | str]:
    return [_place(result, key, value) for key, value in scenario.values.items()]


def _assumed(result: Sweep, key: str) -> float | None:
    place = _place(result, key, get_value(to_document(result.design), key))
    return None if isinstance(place, str) else place


def _shown(result: Sweep, key: str, value: object) -> str:
    place = _place(result, key, value)
    if isinstance(place, str):
        return place
    axis = _axis(result, key)
    # A count that is refused for not being whole must not look whole.
    return number(place, 8) if axis.unit == "count" and place % 1 else axis.show(place, 8)


def _remark(scenario: Scenario) -> str:
    if scenario.reason:
        return capital(on_screen(scenario.reason))
    return capital(", ".join(say.REMARKS[each.code] for each in scenario.warnings if each.code in say.REMARKS))


def _keeps(result: Sweep) -> str:
    if result.hold is None:
        return ""
    return say.KEEPS.format(
        prevalence=phrases.prevalence_name(result.design), measures=held_measures(result.design, result.hold)
    )


def what_is_held(result: Sweep) -> str:
    """Empty unless the prevalence was varied."""
    design = result.design
    if result.hold is None:
        return ""
    name = phrases.prevalence_name(design)
    said = [_keeps(result)]
    if hold_matters(design) and result.hold != ACCURACY:
        said.append(say.DIFFERENT_TESTS.format(prevalence=name))
    elif hold_matters(design) and design.study.prevalence is not None:
        said.append(say.STATED_AT.format(prevalence=name, value=percent(design.study.prevalence)))
    if _leaves_the_range(result):
        said.append(say.RANGE_WIDENED.format(prevalence=name))
    return sentences(*said)


def _leaves_the_range(result: Sweep) -> bool:
    stated = result.design.uncertainty.prevalence
    if stated is None or "uncertainty.prevalence" in result.keys:
        return False
    low, high = stated
    return any(not low <= each.values[PREVALENCE_KEY] <= high for each in result.scenarios if each.formula)


def _kind_of_size(result: Sweep) -> str:
    design = result.design
    if _has_given_sizes(result):
        return ""
    said = []
    if design.goal.safe and "goal.safe" not in result.keys:
        said.append(say.SAFE_SIZES.format(prevalence=phrases.prevalence_name(design)))
    if design.interim is not None:
        said.append(say.REESTIMATED_SIZES if design.interim.reestimate else say.LARGEST_SIZES)
    return sentences(*said)


def _further_columns(scenarios: Sequence[Scenario]) -> dict[str, Axis]:
    """Those that only a reader study, one in stages, or a calibrated one has."""
    columns = {
        _READS: Axis(say.READS, "count"),
        _MEAN_SIZE: Axis(say.MEAN_SIZE, "count"),
        _NOMINAL_LEVEL: Axis(say.NOMINAL_LEVEL, "percent"),
    }
    figures = [figures_of(scenario) for scenario in scenarios]
    return {key: axis for key, axis in columns.items() if any(row.get(key) is not None for row in figures)}


def _figure(axis: Axis, value: float | None) -> str:
    return "–" if value is None else axis.show(value, 3)


def sweep_grid(result: Sweep, most: int = MOST_SHOWN) -> Grid:
    answer, shown = _answer(result), result.scenarios[:most]
    checks = {}
    if _is_simulated(result) and not result.design.for_precision:
        checks = {_POWER: tables.POWER, _TYPE_I_ERROR: tables.TYPE_I_ERROR}
        if _powers_each(result):
            checks = {_LEAST_POWER: tables.WEAKEST_POWER} | checks | {_POWER: tables.JOINT_POWER}
        checks.pop(answer.key, None)
    further = _further_columns(shown)
    has_remarks = any(map(_remark, shown))

    header = [*(label_of(key, result.design) for key in result.keys), answer.axis.label, *checks.values()]
    header += [axis.label for axis in further.values()]
    if has_remarks:
        header.append(say.REMARKS_HEADING)
    rows = []
    for scenario in shown:
        figures = figures_of(scenario)
        row = [_shown(result, key, value) for key, value in scenario.values.items()]
        row.append(_figure(answer.axis, figures.get(answer.key)))
        row += [rate(figures[key]) for key in checks]
        row += [_figure(axis, figures.get(key)) for key, axis in further.items()]
        if has_remarks:
            row.append(_remark(scenario))
        rows.append(tuple(row))

    count = len(result.scenarios)
    note = sentences(_keeps(result), _kind_of_size(result))
    if _TYPE_I_ERROR in checks:
        note = sentences(note, tables.TYPE_I_ERROR_MEANING)
    if count > most:
        note = sentences(note, say.FIRST_SCENARIOS.format(shown=most, count=count))
    assumed = [_assumed(result, key) for key in result.keys]
    planned = next((i for i, scenario in enumerate(shown) if _places(result, scenario) == assumed), None)
    return Grid(
        tuple(header), tuple(rows), note, text_columns=len(header), marked=planned, key_columns=len(result.keys)
    )


def _caption(result: Sweep) -> str:
    caption = [say.BY_SIMULATION if _is_simulated(result) else say.BY_FORMULA]
    if any(scenario.recommended and scenario.recommended.unchecked for scenario in result.scenarios):
        caption.append(say.SOME_UNCHECKED)
    caption += [what_is_held(result), say.OTHERS_STAY, _kind_of_size(result)]
    if any(scenario.reason for scenario in result.scenarios):
        caption.append(say.IMPOSSIBLE)
    return sentences(*caption)


def _heat_map(result: Sweep) -> Chart | None:
    """For two inputs that are numbers, with three values or more of each."""
    if len(result.keys) != 2:
        return None
    answer, found = _answer(result), {}
    for scenario in result.scenarios:
        x, y = _places(result, scenario)
        if isinstance(x, str) or isinstance(y, str):
            return None
        found[float(x), float(y)] = answer.of(scenario)
    across = tuple(sorted({x for x, _ in found}))
    down = tuple(sorted({y for _, y in found}))
    if min(len(across), len(down)) < _FEWEST_TILES or not any(found.values()):
        return None

    first, second = result.keys
    assumed = (_assumed(result, first), _assumed(result, second))
    tiled = max(len(across), len(down)) <= _MOST_TILES
    values = tuple(tuple(found[x, y] for x in across) for y in down)
    surface = Surface(answer.axis, across, down, values, tiled, assumed)
    panel = Panel(_axis(result, first), _axis(result, second), (), surface=surface)
    caption = _caption(result)
    if tiled and assumed in found:
        caption = sentences(caption, say.ASSUMED_IN_BOLD)
    return Chart("scenarios", answer.axis.label, caption, (panel,))


def _line_chart(result: Sweep) -> Chart | None:
    """The answer against the first input, with a line for each combination of the others."""
    answer = _answer(result)
    first, *others = result.keys
    places = [_place(result, first, scenario.values[first]) for scenario in result.scenarios]
    names: tuple[str, ...] = ()
    if any(isinstance(place, str) for place in places):
        names = tuple(dict.fromkeys(map(str, places)))

    lines: dict[str, dict[float, float | None]] = {}
    for scenario, place in zip(result.scenarios, places, strict=True):
        settings = (f"{label_of(key, result.design)} {_shown(result, key, scenario.values[key])}" for key in others)
        x = names.index(str(place)) if names else float(place)
        lines.setdefault(", ".join(settings) or answer.axis.label, {})[x] = answer.of(scenario)
    lines = {label: line for label, line in lines.items() if any(y is not None for y in line.values())}
    if not lines:
        return None

    series = []
    for tone, (label, line) in enumerate(list(lines.items())[:_MOST_LINES]):
        xs = tuple(sorted(line))
        series.append(Series(label, xs, tuple(line[x] for x in xs), style="points" if names else "joined", tone=tone))
    caption = _caption(result)
    if len(lines) > _MOST_LINES:
        caption = sentences(caption, say.FIRST_LINES.format(shown=_MOST_LINES, count=len(lines)))
    guides = []
    assumed = None if names else _assumed(result, first)
    if assumed is not None and min(series[0].x) <= assumed <= max(series[0].x):
        guides.append(Guide("x", assumed, charts.ASSUMED))
    panel = Panel(replace(_axis(result, first), categories=names), answer.axis, tuple(series), tuple(guides))
    return Chart("scenarios", answer.axis.label, caption, (panel,))


def _with_unit(axis: Axis, value: float) -> str:
    if axis.unit == "points":
        return f"±{phrases.percentage_points(value, 3)}"
    return f"±{_figure(axis, value)} per 1,000" if axis.unit == "per thousand" else _figure(axis, value)


def verdict(result: Sweep) -> str:
    answer = _answer(result)
    found = [value for scenario in result.scenarios if (value := answer.of(scenario)) is not None]
    if not found:
        return results_tabs.NO_SCENARIO
    low, high = (_with_unit(answer.axis, end(found)) for end in (min, max))
    if low == high:
        span = results_tabs.SCENARIOS_AGREE.format(answer=answer.name, value=low)
    else:
        span = results_tabs.SCENARIOS_SPAN.format(count=len(found), answer=answer.name, low=low, high=high)
    return sentences(span, "" if _is_simulated(result) else results_tabs.BY_FORMULA)


def sweep_chart(result: Sweep) -> Chart | None:
    return _heat_map(result) or _line_chart(result)


def blocks(result: Sweep, most: int = MOST_SHOWN) -> list[Block | None]:
    """For the screen; or for a report, which asks for fewer rows."""
    chart, count = sweep_chart(result), len(result.scenarios)
    in_report = most < MOST_SHOWN
    if not in_report and count <= _SHORT_TABLE:
        return [sweep_grid(result), chart if count > 1 else None]
    surface = chart.panels[0].surface if chart else None
    if in_report and surface and surface.tiled:
        # A heat map holds its own numbers.
        return [chart, None]
    return [chart, sweep_grid(result, most)]
