"""The three choices across a range of prevalence, as a plot and as a table."""

from planner.common.text import percent, sentences
from planner.report.blocks import Grid
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series
from planner.report.figures.plan_charts import against_prevalence, power_name, width_axis
from planner.report.words import choices, phrases
from planner.sentences import charts, tables
from planner.sentences.plan import choices as say
from planner.solver.results import Plan
from planner.solver.stage_results import Choice


def _offered(plan: Plan) -> list[Choice]:
    return [choice for choice in plan.choices or () if choice.points]


def _label(choice: Choice) -> str:
    if choice.most_enrol:
        return say.LINE_REESTIMATED.format(enrol=f"{choice.enrol:,}", most=f"{choice.most_enrol:,}")
    return say.LINE.format(title=say.TITLES[choice.kind], enrol=f"{choice.enrol:,}")


def _line(choice: Choice, heights: list[float | None]) -> Series:
    """A choice keeps its colour, marker and dashes whichever others are offered."""
    prevalences = tuple(point.prevalence for point in choice.points)
    return Series(_label(choice), prevalences, tuple(heights), style="joined", tone=list(say.TITLES).index(choice.kind))


def _has_only_widths(plan: Plan) -> bool:
    return plan.design.for_precision and not plan.design.goal.half_width


def _goal_panel(plan: Plan) -> Panel:
    lines = [_line(choice, [choices.achieved(plan, point) for point in choice.points]) for choice in _offered(plan)]
    if plan.design.for_precision:
        label, goal = tables.CHANCE_OF_GOAL, plan.design.goal.chance
    else:
        label, goal = power_name(plan.setup), plan.design.goal.power or 0
    shares = [share for line in lines for share in line.y if share is not None]
    guides = []
    if goal:
        shares.append(goal)
        guides.append(Guide("y", goal, charts.GOAL.format(value=percent(goal))))
    limits = (max(0.0, min(shares, default=0) - 0.08), min(1.02, max(shares, default=1) + 0.08))
    return against_prevalence(plan, Axis(label, "percent", limits), lines, *guides)


def choices_chart(plan: Plan) -> Chart | None:
    """A line for each choice that is offered. None with no range."""
    if not plan.choices:
        return None
    if _has_only_widths(plan):
        lines = [_line(choice, [point.half_width for point in choice.points]) for choice in _offered(plan)]
        title, panel = say.WIDTH_TITLE, against_prevalence(plan, width_axis(plan.setup), lines)
    else:
        title, panel = say.CHANCE_TITLE if plan.design.for_precision else say.POWER_TITLE, _goal_panel(plan)
    return Chart("choices", title, sentences(phrases.what_is_held(plan.setup), say.IN_BRACKETS), (panel,))


def _cells(plan: Plan, choice: Choice) -> dict[str, str]:
    """By the column's heading."""
    enrol = choices.span_of((choice.enrol or 0, choice.most_enrol or choice.enrol or 0), choices.whole_number)
    cells = {say.CHOICE: say.TITLES[choice.kind]}
    cells[say.MOST_TO_ENROL if phrases.has_looks(plan.design) else say.TO_ENROL] = enrol
    if shares := choices.achieved_over_range(plan, choice):
        heading = tables.CHANCE_OF_GOAL if plan.design.for_precision else power_name(plan.setup)
        cells[heading] = choices.span_of(shares, choices.whole_percent)
    if plan.interim or any(other.most_enrol for other in _offered(plan)):
        cells[say.MEAN_ENROLLED] = choices.span_of((point.mean_enrol for point in choice.points), choices.whole_number)
    if price := choices.money_over_range(choice):
        cells[say.COST] = price
    return cells


def choices_table(plan: Plan) -> Grid | None:
    """None where there is nothing to choose between."""
    if not choices.has_alternatives(plan):
        return None
    offered = _offered(plan)
    rows = [_cells(plan, choice) for choice in offered]
    note = sentences(say.OVER_THE_RANGE.format(**phrases.range_blanks(plan.design)), phrases.what_is_held(plan.setup))
    *_, reestimated = plan.choices or ()
    note = sentences(note, choices.safe_over_dependence(plan), reestimated.reason or "")
    header = tuple(rows[0])
    cells = tuple(tuple(row.get(heading, "–") for heading in header) for row in rows)
    return Grid(header, cells, note, marked=[choice.chosen for choice in offered].index(True))
