"""The plots that every plan has."""

from collections.abc import Sequence

from planner.common.errors import DesignError
from planner.common.text import capital, percent, sentences
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, PREVALENCE
from planner.design.schema import Design
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series
from planner.report.words import digits, phrases, safe
from planner.report.words.schedules import schedule_words
from planner.report.words.verdict import usable
from planner.sentences import charts as say
from planner.sentences import scenarios, tables
from planner.sentences.plan import at_safe_size, unchecked
from planner.solver.kinds.stated import stated_setup
from planner.solver.results import ByTest, CurvePoint, Plan
from planner.solver.setup import Setup


def size_axis(plan: Plan) -> Axis:
    return Axis(phrases.wording_of(plan.design).fill(say.SUBJECTS), "count")


def curve_series(label: str, points: tuple[CurvePoint, ...], style: str, tone: int) -> Series:
    errors = tuple(point.se for point in points) if any(point.se for point in points) else None
    return Series(label, tuple(p.n for p in points), tuple(p.value for p in points), errors, style, tone)


def size_guide(plan: Plan) -> Guide:
    chosen = plan.recommended
    label = say.AT_SIZE if chosen.enrol == chosen.n else say.AT_SIZE_AFTER_LOSS
    return Guide("x", chosen.n, label.format(n=chosen.n, enrol=chosen.enrol))


def width_axis(setup: Setup, name: str = "") -> Axis:
    """Half-widths in the unit of their measure, for a plot or a table."""
    name = name or capital(phrases.width_name(setup.design))
    endpoints = setup.hypothesis.endpoints
    if setup.leading_endpoint:
        endpoints = (setup.leading_endpoint,)
        name = tables.WIDTH_OF.format(width=name, measure=setup.design.terms[setup.leading_endpoint].label)
    if setup.procedure.link(endpoints[0]) == "log":
        return Axis(tables.WIDTH_ON_LOG_SCALE.format(width=name))
    if not ENDPOINTS[endpoints[0]].in_percent:
        return Axis(name)
    if all(digits.decimals(setup, endpoint).per == 1000 for endpoint in endpoints):
        return Axis(tables.WIDTH_PER_THOUSAND.format(width=name), "per thousand")
    return Axis(tables.WIDTH_IN_POINTS.format(width=name), "points")


def plan_width_axis(plan: Plan) -> Axis:
    return width_axis(plan.setup, capital(phrases.width_name(plan.design, plan.recommended)))


def half_width_axis(design: Design) -> Axis:
    """For designs that vary about this one, by formula or by simulation."""
    try:
        return width_axis(stated_setup(design), scenarios.HALF_WIDTH)
    except DesignError:
        # A sweep may start from a design that is itself impossible.
        return Axis(scenarios.HALF_WIDTH)


def power_name(setup: Setup) -> str:
    """Of the power that is held to the goal."""
    return tables.WEAKEST_POWER if setup.powers_each else tables.POWER


def goal_guides(plan: Plan) -> tuple[Guide, ...]:
    goal = plan.design.goal
    if half_width := plan.setup.half_width:
        return (Guide("y", half_width, say.GOAL.format(value=width_axis(plan.setup).show(half_width))),)
    if goal.power:
        return (Guide("y", goal.power, say.GOAL.format(value=percent(goal.power))),)
    return ()


def _is_exact(plan: Plan) -> bool:
    return bool(plan.recommended.exact) and not plan.design.for_precision


def size_chart(plan: Plan) -> Chart:
    curve = plan.curve
    # The curve of a study that will be re-estimated is of the fixed design, which may have been summed exactly.
    summed = plan.simulation if phrases.reestimates(plan.design) else plan.recommended
    exact = summed.exact and not plan.design.for_precision
    source = say.EXACT if exact else say.SIMULATION
    if curve.exact:
        checked = curve_series(source, curve.exact, "thin", tone=1)
        caption = say.LINE_AND_SAWTOOTH
    else:
        checked = curve_series(source, curve.simulation, "points", tone=1)
        caption = say.LINE_AND_SUMS if exact else say.LINE_AND_SIMULATIONS
    series = [curve_series(say.FORMULA, curve.formula, "line", tone=0)]
    if plan.recommended.unchecked:
        caption = unchecked.CURVE
    else:
        series.append(checked)
    caption = sentences(caption, safe.remark(plan, at_safe_size.CURVE), schedule_words(plan.design).curve)
    if not (curve.exact or exact or plan.recommended.unchecked):
        caption = sentences(caption, say.BARS)
    if curve.measure == "half_width":
        title, axis = say.WIDTH_AGAINST_SIZE, plan_width_axis(plan)
    else:
        title, axis = say.POWER_AGAINST_SIZE, Axis(power_name(plan.setup), "percent", (0, 1.02))
    panel = Panel(size_axis(plan), axis, tuple(series), (*goal_guides(plan), size_guide(plan)))
    return Chart(curve.measure, title, caption, (panel,))


def _prevalences(plan: Plan) -> tuple[float, ...]:
    """Where no prevalence was stated, the multiples of the one that is assumed."""
    return tuple(row.prevalence or row.factor for row in plan.prevalence_sensitivity)


def against_prevalence(plan: Plan, axis: Axis, series: Sequence[Series], *guides: Guide) -> Panel:
    label = say.TRUE if plan.setup.sampling.external_prevalence else say.ASSUMED
    population = plan.setup.population
    planned = Guide("x", population.prevalence if population.knows(PREVALENCE) else 1, label)
    return Panel(Axis(phrases.prevalence_heading(plan.setup), "percent"), axis, tuple(series), (planned, *guides))


def prevalence_chart(plan: Plan, *, with_level: bool = True) -> Chart | None:
    if not plan.prevalence_sensitivity:
        return None
    name = phrases.prevalence_name(plan.design)
    caption = say.WRONG_IN_ANALYSIS if plan.setup.sampling.external_prevalence else say.NOT_AS_ASSUMED
    caption = caption.format(size=usable(plan.setup, plan.recommended), prevalence=name)
    caption = sentences(caption, schedule_words(plan.design).flow, phrases.what_is_held(plan.setup))
    if plan.recommended.unchecked:
        caption = sentences(caption, unchecked.BY_FORMULA)
    elif not _is_exact(plan):
        caption = sentences(caption, say.BARS)
    if plan.design.for_precision:
        return Chart("prevalence", say.WIDTH_AGAINST_PREVALENCE.format(prevalence=name), caption, (_width_panel(plan),))

    source = _source(plan)
    panels = [_power_panel(plan, source)]
    if with_level and any(row.worst_type_i_error is not None for row in plan.prevalence_sensitivity):
        panels.append(_level_panel(plan, source))
    return Chart("prevalence", say.POWER_AGAINST_PREVALENCE.format(prevalence=name), caption, tuple(panels))


def _source(plan: Plan) -> str:
    if plan.recommended.unchecked:
        return say.FORMULA
    if phrases.reestimates(plan.design):
        return say.REESTIMATED_SIMULATION
    return say.EXACT if _is_exact(plan) else say.SIMULATION


def _width_panel(plan: Plan) -> Panel:
    widths = tuple(row.half_width for row in plan.prevalence_sensitivity)
    errors = tuple(row.half_width_se for row in plan.prevalence_sensitivity)
    if phrases.reestimates(plan.design):
        fixed = tuple(row.fixed_half_width for row in plan.prevalence_sensitivity)
        series = [
            Series(say.FIXED_SIMULATION, _prevalences(plan), fixed, style="joined"),
            Series(say.REESTIMATED_SIMULATION, _prevalences(plan), widths, errors, "joined", tone=1),
        ]
    else:
        series = [Series(_source(plan), _prevalences(plan), widths, errors, "joined", tone=1)]
    return against_prevalence(plan, plan_width_axis(plan), series, *goal_guides(plan))


def _power_panel(plan: Plan, source: str) -> Panel:
    rows, x = plan.prevalence_sensitivity, _prevalences(plan)
    label = say.FIXED_FORMULA if phrases.reestimates(plan.design) else say.FORMULA
    formula = Series(label, x, tuple(row.formula_power for row in rows))
    checked = Series(source, x, tuple(r.power for r in rows), tuple(r.power_se for r in rows), "points", tone=1)
    series = [formula] if plan.recommended.unchecked else [formula, checked]
    if plan.setup.powers_each:
        # The rows have only the joint power by formula.
        series = [Series(source, x, tuple(row.least_power for row in rows), style="joined", tone=1)]
    heights = [height for each in series for height in each.y]
    powers = [power for power in (*heights, plan.design.goal.power) if power is not None]
    limits = (max(0.0, min(powers) - 0.08), min(1.01, max(powers) + 0.08))
    return against_prevalence(plan, Axis(power_name(plan.setup), "percent", limits), series, *goal_guides(plan))


def _level_panel(plan: Plan, source: str) -> Panel:
    alpha = plan.setup.hypothesis.alpha
    rates = tuple(row.worst_type_i_error for row in plan.prevalence_sensitivity)
    errors = tuple(row.worst_type_i_error_se for row in plan.prevalence_sensitivity)
    series = Series(source, _prevalences(plan), rates, errors, "points", tone=1)
    top = max(2 * alpha, 1.2 * max(rate or 0 for rate in rates))
    level = Guide("y", alpha, say.ALPHA.format(value=percent(alpha)))
    return against_prevalence(plan, Axis(tables.TYPE_I_ERROR, "percent", (0, top)), [series], level)


def bias_chart(plan: Plan) -> Chart | None:
    """Only where the prevalence comes from outside the study."""
    rows = plan.prevalence_sensitivity
    if not any(row.bias for row in rows):
        return None
    level = 1 - plan.setup.procedure.interval_alpha
    biases, coverages = [], []
    for endpoint in PREDICTIVE_VALUES:
        label = ENDPOINTS[endpoint].label
        series = _series_by_test(plan, endpoint, [row.bias for row in rows], [row.bias_se for row in rows])
        biases.append(against_prevalence(plan, Axis(say.BIAS.format(measure=label), "points"), series, Guide("y", 0)))
        series = _series_by_test(plan, endpoint, [row.coverage for row in rows], [row.coverage_se for row in rows])
        axis = Axis(say.COVERAGE.format(measure=label), "percent", (0, 1.04))
        coverages.append(against_prevalence(plan, axis, series, Guide("y", level)))
    caption = say.BIAS_CAPTION.format(level=percent(level))
    caption = sentences(caption, schedule_words(plan.design).intervals, phrases.what_is_held(plan.setup))
    return Chart("bias", say.BIAS_AND_COVERAGE, caption, (*biases, *coverages))


def _series_by_test(
    plan: Plan, endpoint: str, values: Sequence[ByTest | None], errors: Sequence[ByTest | None]
) -> list[Series]:
    def column(rows: Sequence[ByTest | None], test: int) -> tuple[float | None, ...]:
        return tuple(row[endpoint][test] if row else None for row in rows)

    return [
        Series(name, _prevalences(plan), column(values, test), column(errors, test), "joined", tone=test)
        for test, name in enumerate(plan.design.names)
    ]
