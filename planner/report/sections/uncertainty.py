"""Assurance, the worst case and the tornado, in words and as plots."""

import math

from planner.common import text
from planner.common.text import capital, number, percent, rate, rounded_inwards
from planner.design.endpoints import LIKELIHOOD_RATIOS, OUTCOME_RATE, PREVALENCE, RATES
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE
from planner.report.blocks import Block, Text
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series, Surface
from planner.report.figures.plan_charts import curve_series, size_axis, size_guide
from planner.report.words import digits, phrases, safe, tab_verdicts
from planner.sentences import charts
from planner.sentences import uncertainty as say
from planner.sentences.plan import at_safe_size, reestimation, results_tabs
from planner.solver.formula.size import formula_size
from planner.solver.results import Assurance, Plan, Swing, WorstCase
from planner.solver.what_if.tornado import SWING

_MOST_BARS = 10


def sentences(plan: Plan) -> list[str]:
    found = []
    if plan.assurance:
        found.append(_assurance_sentence(plan, plan.assurance))
    if plan.worst_case:
        found.append(_worst_sentences(plan, plan.worst_case))
    if plan.tornado:
        found.append(_tornado_sentence(plan, plan.tornado[0]))
    return found


def verdict(plan: Plan) -> str:
    most = results_tabs.MATTERS_MOST.format(assumption=_assumption_name(plan, plan.tornado[0])) if plan.tornado else ""
    found = text.sentences(tab_verdicts.assurance(plan), tab_verdicts.worst_case(plan), most)
    return found or results_tabs.TAKEN_AS_CERTAIN


def blocks(plan: Plan) -> list[Block | None]:
    found: list[Block | None] = []
    if assurance := plan.assurance:
        found += [Text(_assurance_sentence(plan, assurance), "lead"), _assurance_chart(plan, assurance)]
    if worst := plan.worst_case:
        found += [Text(_worst_sentences(plan, worst), "lead"), _dependence_chart(plan, worst)]
    if swings := plan.tornado:
        found += [Text(_tornado_sentence(plan, swings[0]), "lead"), _tornado_chart(plan, swings[:_MOST_BARS])]
    return found


def _assurance_sentence(plan: Plan, found: Assurance) -> str:
    # Rounded up, so that it stays a ceiling.
    ceiling = 100 if found.ceiling is None else math.ceil(100 * found.ceiling)
    sentence = say.ASSURANCE_WITH_CEILING if ceiling < 100 else say.ASSURANCE
    evidence = plan.design.wording.size(plan.design.uncertainty.evidence or 0)
    return sentence.format(evidence=evidence, assurance=rate(found.value, 0), ceiling=f"{ceiling}%")


def _assurance_chart(plan: Plan, found: Assurance) -> Chart:
    guides = []
    caption = [say.ASSURANCE_CAPTION.format(assurance=rate(found.value, 0))]
    if found.ceiling is not None:
        guides.append(Guide("y", found.ceiling, say.CEILING_LABEL.format(value=rate(found.ceiling))))
        caption.append(say.CEILING_CAPTION)
    series = curve_series(say.ASSURANCE_LABEL, found.curve, "joined", tone=0)
    panel = Panel(
        size_axis(plan), Axis(say.ASSURANCE_LABEL, "percent", (0, 1.08)), (series,), (*guides, size_guide(plan))
    )
    return Chart("assurance", say.ASSURANCE_TITLE, text.sentences(*caption, charts.BARS), (panel,))


def _formula_axis(plan: Plan) -> Axis:
    return Axis(phrases.wording_of(plan.design).fill(say.SIZE_AXIS), "count")


def _sized(plan: Plan, n: int | None) -> str:
    return say.NO_SIZE if n is None else phrases.size_in(plan.design, n)


def _which_sizes(plan: Plan) -> str:
    """Where the formula's sizes under other assumptions are not of the same kind as the recommended one."""
    if phrases.reestimates(plan.design):
        return reestimation.SIZES_ARE_FIXED
    return safe.remark(plan, at_safe_size.NOT_SAFE_SIZES)


def _worst_sentences(plan: Plan, found: WorstCase) -> str:
    sentence = say.WORST_CASE_AT_GIVEN_SIZE if plan.design.goal.n else say.WORST_CASE
    worst = sentence.format(
        dependence=phrases.dependence_name(plan.setup),
        range=_range_tried(plan, found),
        worst=_worst_values(plan, found),
        size=_sized(plan, found.n),
        planned=formula_size(plan.setup) if safe.is_taken(plan) else plan.formula.n,
    )
    power = "" if found.power is None else say.WORST_POWER.format(power=rate(found.power, 0))
    return text.sentences(worst, power, _which_sizes(plan))


def _by_group(phrase: str, plan: Plan, values: list[str]) -> str:
    first, second = values
    diseased, non_diseased = plan.design.wording.adjectives
    return plan.design.wording.fill(phrase, first=first, second=second, diseased=diseased, non_diseased=non_diseased)


def _range_tried(plan: Plan, found: WorstCase) -> str:
    ranges = []
    for group, values in zip(plan.setup.population.groups, (found.grid.diseased, found.grid.non_diseased), strict=True):
        if group.stated:
            low, high = (phrases.value_in_group(group, end, 12) for end in rounded_inwards(values[0], values[-1]))
            ranges.append(say.RANGE.format(low=low, high=high))
    return ranges[0] if len(set(ranges)) == 1 else _by_group(say.RANGE_BY_GROUP, plan, ranges)


def _worst_values(plan: Plan, found: WorstCase) -> str:
    worst = zip(plan.setup.population.groups, (found.diseased, found.non_diseased), strict=True)
    values = [phrases.value_in_group(group, value, 3) for group, value in worst if value is not None]
    if len(values) == 1:
        return values[0]
    if len(set(values)) == 1:
        return say.IN_BOTH_GROUPS.format(value=values[0])
    return _by_group(say.VALUE_BY_GROUP, plan, values)


def _dependence_chart(plan: Plan, found: WorstCase) -> Chart:
    """Contours over both groups' dependence, or a line where only one group's matters."""
    grid = found.grid
    name = say.SHORT_SCALE_NAMES.get(plan.design.dependence.scale) or capital(phrases.dependence_name(plan.setup))
    if found.diseased is None or found.non_diseased is None:
        values = grid.non_diseased if found.diseased is None else grid.diseased
        sizes = tuple(n for row in grid.n for n in row)
        line = Panel(Axis(name), _formula_axis(plan), (Series(charts.FORMULA, values, sizes),))
        return Chart("contour", say.DEPENDENCE_TITLE, say.LINE_CAPTION, (line,))

    marks = [Series(say.WORST_MARK, (found.diseased,), (found.non_diseased,), style="mark", tone=1)]
    assumed_x, assumed_y = (set(group.values) for group in plan.setup.population.groups)
    if _is_one_point_within(assumed_x, grid.diseased) and _is_one_point_within(assumed_y, grid.non_diseased):
        marks.append(Series(say.ASSUMED_MARK, tuple(assumed_x), tuple(assumed_y), style="mark"))
    x, y = (
        Axis(say.DEPENDENCE_AXIS.format(dependence=name, group=group), limits=(values[0], values[-1]))
        for group, values in zip(plan.design.wording.adjectives, (grid.diseased, grid.non_diseased), strict=True)
    )
    panel = Panel(x, y, tuple(marks), surface=Surface(_formula_axis(plan), grid.diseased, grid.non_diseased, grid.n))
    return Chart("contour", say.DEPENDENCE_TITLE, plan.design.wording.fill(say.CONTOUR_CAPTION), (panel,))


def _is_one_point_within(values: set[float], grid: tuple[float, ...]) -> bool:
    return len(values) == 1 and grid[0] <= min(values) <= grid[-1]


def _assumption_name(plan: Plan, swing: Swing) -> str:
    design = plan.design
    match swing.key.split("."):
        case ["dependence", group]:
            adjective = design.wording.adjectives[GROUPS.index(group)]
            if design.dependence.scale == DISCORDANT_RATE:
                return design.wording.fill(say.DISCORDANT_RATE_IN_GROUP, group=adjective)
            return design.wording.fill(
                say.DEPENDENCE_IN_GROUP, dependence=phrases.dependence_name(plan.setup), group=adjective
            )
        case ["tests", place, measure]:
            return phrases.measure_of(design, measure, design.names[int(place) - 1])
    return phrases.prevalence_name(design)


def _value_tried(plan: Plan, swing: Swing, value: float | None) -> str:
    if value is None:
        return "–"
    match swing.key.split("."):
        case ["dependence", group]:
            return phrases.value_in_group(plan.setup.population.groups[GROUPS.index(group)], value, 3)
        case ["tests", _, key]:
            measure = phrases.written_like(key)
            ends = [end for end in (swing.low, swing.high) if end is not None]
            return digits.fixed(measure, value, digits.in_plan(plan.setup, measure, [ends]))
    return percent(value, 3)


def _tornado_sentence(plan: Plan, swing: Swing) -> str:
    held = phrases.what_is_held(plan.setup) if swing.key == "study.prevalence" else ""
    return text.sentences(_widest_swing(plan, swing), held)


def _widest_swing(plan: Plan, swing: Swing) -> str:
    name = _assumption_name(plan, swing)
    low, high = (_value_tried(plan, swing, value) for value in (swing.low, swing.high))
    if swing.low is None:
        return plan.design.wording.fill(
            say.MOST_SENSITIVE_ONE_WAY, assumption=name, size=_sized(plan, swing.n_high), value=high
        )
    if swing.high is None:
        return plan.design.wording.fill(
            say.MOST_SENSITIVE_ONE_WAY, assumption=name, size=_sized(plan, swing.n_low), value=low
        )
    return plan.design.wording.fill(
        say.MOST_SENSITIVE,
        assumption=name,
        low=low,
        low_size=_sized(plan, swing.n_low),
        high=high,
        high_size=_sized(plan, swing.n_high),
    )


def _bar_length(value: float | None, n: int | None) -> float | None:
    """There is no bar for a value that no table has, and an endless one where no size would do."""
    if value is None:
        return None
    return math.inf if n is None else n


def _tornado_chart(plan: Plan, swings: tuple[Swing, ...]) -> Chart:
    labels = tuple(
        say.TORNADO_LABEL.format(
            assumption=capital(_assumption_name(plan, swing)),
            low=_value_tried(plan, swing, swing.low),
            high=_value_tried(plan, swing, swing.high),
        )
        for swing in swings
    )
    places = tuple(map(float, range(len(swings))))
    series = (
        Series(say.LOWER_VALUE, places, tuple(_bar_length(s.low, s.n_low) for s in swings), style="bar", tone=0),
        Series(say.HIGHER_VALUE, places, tuple(_bar_length(s.high, s.n_high) for s in swings), style="bar", tone=1),
    )
    as_assumed = swings[0].n
    panel = Panel(Axis(say.TORNADO_AXIS, categories=labels), _formula_axis(plan), series, (Guide("y", as_assumed),))
    return Chart("tornado", say.TORNADO_TITLE, _tornado_caption(plan, as_assumed), (panel,))


def _tornado_caption(plan: Plan, n: int) -> str:
    design, swing = plan.design, percent(SWING)
    given = {key for test in design.tests for key in test.given}
    caption = [plan.design.wording.fill(say.MOVED_ALONE, size=n), _which_sizes(plan)]
    rates = {*RATES, "positive_rate", "negative_rate", OUTCOME_RATE}
    if given - rates - set(LIKELIHOOD_RATIOS):
        caption.append(say.ACCURACY_MOVES.format(swing=swing))
    if given & rates:
        caption.append(say.RATE_MOVES.format(swing=swing))
    if "lr_positive" in given:
        caption.append(say.LR_POSITIVE_MOVES.format(swing=swing))
    if "lr_negative" in given:
        caption.append(say.LR_NEGATIVE_MOVES.format(swing=swing))
    if plan.setup.population.knows(PREVALENCE):
        moves = say.PREVALENCE_SPANS_RANGE if design.uncertainty.prevalence else say.PREVALENCE_MOVES
        caption.append(moves.format(prevalence=phrases.prevalence_name(design), swing=swing))
        caption.append(phrases.what_is_held(plan.setup))
    if design.has_dependence and design.uncertainty.dependence:
        caption.append(say.DEPENDENCE_SPANS_RANGE)
    elif design.has_dependence:
        caption.append(say.DEPENDENCE_MOVES.format(swing=number(SWING)))
    return text.sentences(*caption)
