"""The plots that every plan has."""

from planner.common.text import capital, number, percent, sentences
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series
from planner.report.words import phrases
from planner.solver.results import CurvePoint, Plan

SUBJECTS = Axis("Subjects with usable results", "count")
BARS = "Bars are 95% Monte Carlo intervals, and may be smaller than the points."


def curve_series(label: str, points: tuple[CurvePoint, ...], style: str, tone: int) -> Series:
    errors = tuple(point.se for point in points) if any(point.se for point in points) else None
    return Series(label, tuple(p.n for p in points), tuple(p.value for p in points), errors, style, tone)


def _goal_guides(plan: Plan) -> tuple[Guide, ...]:
    goal = plan.design.goal
    if goal.half_width:
        return (Guide("y", goal.half_width, f"goal {number(goal.half_width)}"),)
    return (Guide("y", goal.power, f"goal {percent(goal.power)}"),) if goal.power else ()


def _width_axis(plan: Plan) -> Axis:
    return Axis(
        capital(phrases.width_name(plan.design))
        + ", log scale" * (plan.setup.procedure.link(plan.setup.hypothesis.endpoints[0]) == "log")
    )


def _source(plan: Plan) -> tuple[str, str]:
    """What the points are, and what to say of their error."""
    return ("Exact", "") if plan.recommended.exact and not plan.design.for_precision else ("Simulation", BARS)


def size_chart(plan: Plan) -> Chart:
    chosen, (source, bars) = plan.recommended, _source(plan)
    series = (
        curve_series("Formula", plan.curve.formula, "line", 0),
        curve_series(source, plan.curve.exact or plan.curve.simulation, "thin" if plan.curve.exact else "points", 1),
    )
    guides = (*_goal_guides(plan), Guide("x", chosen.n, f"n = {chosen.n:,}"))
    by_width = plan.curve.measure == "half_width"
    return Chart(
        plan.curve.measure,
        f"{'Half-width' if by_width else 'Power'} against size",
        "The smooth line is the large-sample formula, and the jagged one the exact power."
        if plan.curve.exact
        else sentences(
            f"The line is the large-sample formula and the points are {'simulations' if bars else 'exact sums'}.", bars
        ),
        (Panel(SUBJECTS, _width_axis(plan) if by_width else Axis("Power", "percent", (0, 1.02)), series, guides),),
    )


def _prevalence_axis(plan: Plan) -> tuple[Axis, Guide, tuple[float, ...]]:
    external = plan.setup.sampling.external_prevalence
    return (
        Axis(phrases.prevalence_heading(plan.setup), "percent"),
        Guide("x", plan.design.study.prevalence or 1, "true" if external else "assumed"),
        tuple(row.prevalence or row.factor for row in plan.prevalence_sensitivity),
    )


def prevalence_chart(plan: Plan) -> Chart | None:
    rows, alpha, (source, bars) = plan.prevalence_sensitivity, plan.setup.hypothesis.alpha, _source(plan)
    if not rows:
        return None
    (axis, planned, x), name = _prevalence_axis(plan), phrases.prevalence_name(plan.design)
    what = f"the analysis uses a wrong {name}" if planned.label == "true" else f"the {name} is not as assumed"
    caption = sentences(
        f"With {plan.recommended.n:,} subjects, when {what}, with {phrases.held(plan.setup)} unchanged.", bars
    )
    if plan.design.for_precision:
        widths = Series(
            "Simulation", x, tuple(r.half_width for r in rows), tuple(r.half_width_se for r in rows), "joined", 1
        )
        panel = Panel(axis, _width_axis(plan), (widths,), (planned, *_goal_guides(plan)))
        return Chart("prevalence", f"Half-width against the {name}", caption, (panel,))
    formula = Series("Formula", x, tuple(row.formula_power for row in rows))
    power = Series(source, x, tuple(r.power for r in rows), tuple(r.power_se for r in rows), "points", 1)
    known = [value for value in (*formula.y, *power.y, plan.design.goal.power) if value is not None]
    limits = (max(0.0, min(known) - 0.08), min(1.01, max(known) + 0.08))
    panels = [Panel(axis, Axis("Power", "percent", limits), (formula, power), (planned, *_goal_guides(plan)))]
    errors = tuple(row.worst_type_i_error for row in rows)
    if any(error is not None for error in errors):
        series = Series(source, x, errors, tuple(row.worst_type_i_error_se for row in rows), "points", 1)
        top = max(2 * alpha, 1.2 * max(error or 0 for error in errors))
        guides = (planned, Guide("y", alpha, f"alpha {percent(alpha)}"))
        panels.append(Panel(axis, Axis("Type I error, at worst", "percent", (0, top)), (series,), guides))
    return Chart("prevalence", f"Power against the {name}", caption, tuple(panels))


def bias_chart(plan: Plan) -> Chart | None:
    """Only where the prevalence comes from outside the study."""
    if not any(row.bias for row in plan.prevalence_sensitivity):
        return None
    (axis, planned, x), level = _prevalence_axis(plan), 1 - plan.setup.procedure.interval_alpha

    def series(measure: str, endpoint: str) -> tuple[Series, ...]:
        def column(key: str, test: int) -> tuple[float | None, ...]:
            return tuple(getattr(row, key)[endpoint][test] for row in plan.prevalence_sensitivity)

        return tuple(
            Series(name, x, column(measure, t), column(f"{measure}_se", t), "joined", t)
            for t, name in enumerate(plan.design.names)
        )

    labels = {e: ENDPOINTS[e].label for e in PREDICTIVE_VALUES}
    panels = [
        Panel(axis, Axis(f"Bias of {label} (points)", "points"), series("bias", e), (planned, Guide("y", 0)))
        for e, label in labels.items()
    ] + [
        Panel(
            axis,
            Axis(f"Coverage of {label}", "percent", (0, 1.04)),
            series("coverage", e),
            (planned, Guide("y", level)),
        )
        for e, label in labels.items()
    ]
    caption = (
        "Bias is the mean estimate less the true value, in percentage points. Coverage is how often the "
        f"{percent(level)} confidence interval holds the true value."
    )
    return Chart("bias", "Bias and coverage", caption, tuple(panels))
