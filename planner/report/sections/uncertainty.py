"""Assurance, the worst case and the tornado, in words and as plots."""

import math

from planner.common.text import capital, counted, listed, number, percent, rate, span
from planner.design.endpoints import RATES
from planner.design.needs import GROUPS
from planner.report.blocks import Block, Text
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series, Surface
from planner.report.figures.plan_charts import BARS, SUBJECTS, curve_series
from planner.report.words import digits, phrases
from planner.solver.results import Assurance, Plan, Swing, WorstCase
from planner.solver.what_if.tornado import SWING

_MOST_BARS = 10


def sentences(plan: Plan) -> list[str]:
    return [
        _assurance_sentence(plan, plan.assurance) if plan.assurance else "",
        _worst_sentence(plan, plan.worst_case) if plan.worst_case else "",
        _tornado_sentence(plan, plan.tornado[0]) if plan.tornado else "",
    ]


def blocks(plan: Plan) -> list[Block | None]:
    charts = [
        _assurance_chart(plan, plan.assurance) if plan.assurance else None,
        _contour_chart(plan, plan.worst_case) if plan.worst_case else None,
        _tornado_chart(plan, plan.tornado[:_MOST_BARS]) if plan.tornado else None,
    ]
    return [
        block
        for words, chart in zip(sentences(plan), charts, strict=True)
        if chart
        for block in (Text(words, "lead"), chart)
    ]


def _assurance_sentence(plan: Plan, found: Assurance) -> str:
    evidence = counted(plan.design.uncertainty.evidence or 0, "subject")
    # Rounded up, so that it stays a ceiling.
    ceiling = math.ceil(100 * (1 if found.ceiling is None else found.ceiling))
    limit = f"; no size could raise it above {ceiling}%" if ceiling < 100 else ""
    return (
        f"If the assumptions are as uncertain as estimates from {evidence}, the assurance (the power averaged over "
        f"the values that such a study leaves plausible) is {rate(found.value, 0)}{limit}."
    )


def _assurance_chart(plan: Plan, found: Assurance) -> Chart:
    n = plan.recommended.n
    guides, ceiling = [Guide("x", n, f"n = {n:,}")], ""
    if found.ceiling is not None:
        guides.insert(0, Guide("y", found.ceiling, f"ceiling {rate(found.ceiling)}"))
        ceiling = "The ceiling is the chance, on this evidence, that the truth lies in that direction. "
    series = (curve_series("Assurance", found.curve, "joined", 0),)
    caption = (
        f"At the planned size it is {rate(found.value)} (Monte Carlo standard error {100 * found.se:.2f} points). Only "
        "a result in the planned direction counts. "
        f"{ceiling}{BARS}"
    )
    panel = Panel(SUBJECTS, Axis("Assurance", "percent", (0, 1.08)), series, tuple(guides))
    return Chart("assurance", "Assurance against size", caption, (panel,))


def _sized(n: int | None) -> str:
    return "no attainable size" if n is None else counted(n, "subject")


def _worst_sentence(plan: Plan, found: WorstCase) -> str:
    setup, (first, second) = plan.setup, plan.design.wording.adjectives
    stated = [i for i, group in enumerate(setup.population.groups) if group.stated]
    grids, scale = [(found.grid.diseased, found.grid.non_diseased)[i] for i in stated], plan.design.dependence.scale
    spans = [
        "from "
        + " to ".join(
            phrases.dependence_value(scale, float(end), 12) for end in span(v[0], v[-1]).replace(",", "").split(" to ")
        )
        for v in grids
    ]
    at = [
        phrases.dependence_value(scale, value, 3) for value in (found.diseased, found.non_diseased) if value is not None
    ]
    reach, where = spans[0], at[0] + " in both groups" * (len(at) == 2)
    if len(set(spans)) > 1:
        reach = f"{spans[0]} among {first} and {spans[1]} among {second} subjects"
    if len(set(at)) > 1:
        where = f"{at[0]} among {first} and {at[1]} among {second}"
    power = "" if found.power is None else f"; the simulated power at the planned size would be {rate(found.power, 0)}"
    against = "" if plan.design.goal.n else f" rather than {plan.formula.n:,}"
    return (
        f"If the {phrases.dependence_name(plan.setup)} were anywhere {reach}, the worst case would be {where}, for "
        f"which the formula gives {_sized(found.n)}{against}{power}."
    )


def _contour_chart(plan: Plan, found: WorstCase) -> Chart:
    grid, name = found.grid, capital(phrases.dependence_name(plan.setup))
    name = (
        "Fraction of the maximum"
        if name.startswith("Fraction")
        else name.replace("Share of discordant results", "Discordance")
    )
    if found.diseased is None or found.non_diseased is None:
        values, sizes = max(grid.diseased, grid.non_diseased, key=len), tuple(n for row in grid.n for n in row)
        line = Panel(Axis(name), Axis("Subjects, by formula", "count"), (Series("Formula", values, sizes),))
        return Chart("contour", "Size against the dependence", "By formula, and before rounding up.", (line,))
    marks = [Series("Worst case", (found.diseased,), (found.non_diseased,), style="mark", tone=1)]
    x, y = (set(group.values) for group in plan.setup.population.groups)
    inside = grid.diseased[0] <= min(x) <= grid.diseased[-1] and grid.non_diseased[0] <= min(y) <= grid.non_diseased[-1]
    if len(x) == len(y) == 1 and inside:
        marks.append(Series("Assumed", tuple(x), tuple(y), style="mark"))
    panel = Panel(
        Axis(f"{name}, {plan.design.wording.adjectives[0]}", limits=(grid.diseased[0], grid.diseased[-1])),
        Axis(f"{name}, {plan.design.wording.adjectives[1]}", limits=(grid.non_diseased[0], grid.non_diseased[-1])),
        tuple(marks),
        surface=Surface(Axis("Subjects, by formula", "count"), grid.diseased, grid.non_diseased, grid.n),
    )
    caption = (
        "Each line joins the values that need the same number of subjects with usable results, by formula and "
        "before rounding up."
    )
    return Chart("contour", "Size against the dependence", caption, (panel,))


def _named(plan: Plan, swing: Swing) -> tuple[str, list[str]]:
    """The assumption's name, and its lower and higher value."""
    section, *place, key = swing.key.split(".")
    values = (swing.low, swing.high)
    if section == "dependence":
        name = (
            f"{phrases.dependence_name(plan.setup)} among {plan.design.wording.adjectives[GROUPS.index(key)]} subjects"
        )
        return name, [
            "–" if value is None else phrases.dependence_value(plan.design.dependence.scale, value, 3)
            for value in values
        ]
    if section == "study":
        return phrases.prevalence_name(plan.design), ["–" if value is None else percent(value) for value in values]
    places = digits.decimals_for(key, [value for value in values if value is not None])
    name = f"{plan.design.terms[key].label} of {plan.design.names[int(place[0]) - 1]}"
    return name, ["–" if value is None else digits.fixed(key, value, places) for value in values]


def _tornado_sentence(plan: Plan, swing: Swing) -> str:
    name, shown = _named(plan, swing)
    ends = [
        f"{_sized(n)} at {value}" for n, value in zip((swing.n_low, swing.n_high), shown, strict=True) if value != "–"
    ]
    return f"The size is most sensitive to the {name}: the formula gives {' and '.join(ends)}."


def _tornado_chart(plan: Plan, swings: tuple[Swing, ...]) -> Chart:
    base = swings[0].n
    labels = tuple(f"{capital(name)}\n{low} to {high}" for name, (low, high) in (_named(plan, s) for s in swings))
    places = tuple(float(i) for i in range(len(swings)))

    def bars(label: str, ends: list[tuple[float | None, int | None]], tone: int) -> Series:
        sizes = tuple(None if value is None else n or float("inf") for value, n in ends)
        return Series(label, places, sizes, style="bar", tone=tone)

    series = (
        bars("Lower value", [(s.low, s.n_low) for s in swings], 0),
        bars("Higher value", [(s.high, s.n_high) for s in swings], 1),
    )
    dependence = "over the stated range" if plan.design.uncertainty.dependence else f"by {number(SWING)} in correlation"
    given = {key for test in plan.design.tests for key in test.given}
    moves = [f"a test's value by {percent(SWING)} of its distance from 100%"] * bool(given - set(RATES))
    shares = ["a rate"] * bool(given & set(RATES))
    shares += [f"the {phrases.prevalence_name(plan.design)}"] * (plan.design.study.prevalence is not None)
    moves += [f"{listed(shares, 'or')} by {percent(SWING)} of its distance from the nearer of 0 and 100%"] * bool(
        shares
    )
    moves += [f"the dependence {dependence}"] * plan.design.has_dependence
    caption = f"Each assumption is moved alone, from a size of {base:,} by formula: {'; '.join(moves)}."
    panel = Panel(
        Axis("Assumption", categories=labels), Axis("Subjects, by formula", "count"), series, (Guide("y", base),)
    )
    return Chart("tornado", "Which assumption moves the size most", caption, (panel,))
