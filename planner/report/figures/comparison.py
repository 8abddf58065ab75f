"""The curves of several designs in one plot. Those with different measures on the upright axis get a panel each."""

from collections.abc import Callable
from itertools import pairwise

from planner.common.text import capital, listed, sentences
from planner.comparison.results import Comparison
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series
from planner.report.figures.plan_charts import width_axis
from planner.report.words import phrases
from planner.report.words.comparison import quoted_names, short_names
from planner.sentences import charts
from planner.sentences import comparison as say
from planner.sentences.plan import unchecked
from planner.solver.results import CurvePoint, Plan

_POWER = Axis(say.POWER, "percent", (0, 1.02))
_PANELS_IN_A_CHART = 2
# Past this ratio of sizes, the smallest design's curve would be squeezed against the axis.
_WIDEST_EVEN_SCALE = 6
# Goals that are nearer than this share of the larger would have their labels printed over each other.
_ROOM_FOR_A_LABEL = 0.05

# By position among all the designs, which gives a design the same marker and dashes in every plot.
Members = dict[int, Plan]


def curve_charts(comparison: Comparison) -> list[Chart]:
    by_axis: dict[Axis, Members] = {}
    for position, plan in enumerate(comparison.plans):
        axis = width_axis(plan.setup) if plan.design.for_precision else _POWER
        by_axis.setdefault(axis, {})[position] = plan
    groups = list(by_axis.items())
    return [
        _chart(comparison, dict(groups[start : start + _PANELS_IN_A_CHART]), mixed=len(groups) > 1)
        for start in range(0, len(groups), _PANELS_IN_A_CHART)
    ]


def _chart(comparison: Comparison, groups: dict[Axis, Members], *, mixed: bool) -> Chart:
    if _POWER not in groups:
        title = charts.WIDTH_AGAINST_SIZE
    elif len(groups) == 1:
        title = charts.POWER_AGAINST_SIZE
    else:
        title = say.BOTH_AGAINST_SIZE
    names = short_names(comparison)
    shown = {names[position]: plan for members in groups.values() for position, plan in members.items()}
    panels = tuple(_panel(names, axis, members) for axis, members in groups.items())
    caption = sentences(
        say.CURVES_OF_ANY_KIND if any(plan.recommended.unchecked for plan in shown.values()) else say.CURVES,
        say.LOGARITHMIC if any(panel.x.logarithmic for panel in panels) else "",
        say.MIXED_CURVES if mixed else "",
        *curve_remarks(shown),
    )
    return Chart("comparison", title, caption, panels)


def _shows_the_widest(plan: Plan) -> bool:
    setup = plan.setup
    return plan.design.for_precision and not (setup.leading_endpoint or setup.hypothesis.single_comparison)


def curve_remarks(plans: dict[str, Plan]) -> list[str]:
    applies: dict[str, Callable[[Plan], bool]] = {
        say.WEAKEST_CURVE: lambda plan: plan.setup.powers_each,
        say.WIDEST_CURVE: _shows_the_widest,
        say.FIXED_CURVE: lambda plan: phrases.reestimates(plan.design),
        unchecked.COMPARED_CURVE: lambda plan: bool(plan.recommended.unchecked),
        say.LARGEST_CURVE: lambda plan: phrases.has_looks(plan.design),
    }
    return [
        sentence.format(names=quoted_names(names))
        for sentence, holds in applies.items()
        if (names := [name for name, plan in plans.items() if holds(plan)])
    ]


def curve_of(plan: Plan) -> tuple[CurvePoint, ...]:
    return plan.curve.formula if plan.recommended.unchecked else plan.curve.simulation


def _panel(names: tuple[str, ...], axis: Axis, members: Members) -> Panel:
    curves, planned = [], []
    for position, plan in members.items():
        points = curve_of(plan)
        sizes = tuple(point.n for point in points)
        values = tuple(point.value for point in points)
        curves.append(Series(names[position], sizes, values, style="joined", tone=position))
        planned += _own_point(plan)
    marks = Series(say.PLANNED_SIZE, tuple(p.n for p in planned), tuple(p.value for p in planned), style="mark")
    nouns = dict.fromkeys(plan.design.wording.subject.many for plan in members.values())
    own_sizes = [plan.recommended.n for plan in members.values()]
    size_axis = Axis(
        capital(say.USABLE_AXIS.format(subjects=listed(nouns, "or"))),
        "count",
        logarithmic=max(own_sizes) > _WIDEST_EVEN_SCALE * min(own_sizes),
    )
    return Panel(size_axis, axis, (*curves, marks), _goal_guides(axis, members))


def _own_point(plan: Plan) -> list[CurvePoint]:
    chosen = plan.recommended
    if chosen.unchecked:
        return [CurvePoint(chosen.n, chosen.half_width if plan.design.for_precision else chosen.goal_power)]
    return [point for point in plan.curve.simulation if point.n == chosen.n]


def _goal_guides(axis: Axis, members: Members) -> tuple[Guide, ...]:
    if axis == _POWER:
        goals = {plan.design.goal.power for plan in members.values()}
    else:
        goals = {plan.setup.half_width for plan in members.values()}
    values = sorted(goal for goal in goals if goal)
    if len(values) == 1:
        return tuple(Guide("y", value, charts.GOAL.format(value=axis.show(value))) for value in values)
    crowded = any(higher - lower < _ROOM_FOR_A_LABEL * higher for lower, higher in pairwise(values))
    return tuple(Guide("y", value, "" if crowded else axis.show(value)) for value in values)
