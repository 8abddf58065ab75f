"""Readers against subjects: what each number of readers needs, and the reads that it takes.

Each function has nothing to say of a plan without readers. Where they must each succeed there is no trade.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from planner.common.text import capital, error_rate, number, percent, rate, sentences
from planner.report.blocks import Block, Grid, Text
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series
from planner.report.figures.plan_charts import goal_guides, power_name, width_axis
from planner.report.words import caveats, phrases, safe
from planner.report.words.kinds import kind_words
from planner.report.words.kinds.readers import reads_in_all
from planner.sentences import charts
from planner.sentences.plan import at_safe_size
from planner.sentences.plan import readers as say
from planner.solver.formula.size import has_effect
from planner.solver.reader_results import ReaderTrade
from planner.solver.results import Plan

HEADING = say.HEADING
# A size of more than so many times the plan's own would flatten the rest of the curve.
_TALLEST = 5
_HEADROOM = 1.08
_FEWEST_READERS = 2
# From here a limit on the power is too high to matter.
_NO_LIMIT = 0.99


def verdict(plan: Plan) -> str:
    if plan.readers is None:
        return ""
    setup, chosen = plan.setup, plan.recommended
    if plan.readers.succeed:
        return sentences(kind_words(plan.design).verdict(setup, chosen.n), _error_of_the_rule(plan, plain=True))
    size = phrases.size_in(plan.design, chosen.enrol)
    needs = say.NEEDS.format(count=plan.readers.count, size=size, reads=reads_in_all(setup, chosen.n))
    if amended := caveats.amended(plan):
        return sentences(amended, needs, _one_more(plan))
    return sentences(needs, _one_more(plan), _fewest(plan))


def blocks(plan: Plan) -> list[Block]:
    """For the report, without their heading."""
    if plan.readers is None:
        return []
    return [Text(verdict(plan), "lead" if plan.readers.trade else "body"), *plain_blocks(plan), *_terms(plan)]


def plain_blocks(plan: Plan) -> list[Block]:
    """What follows the verdict on a screen."""
    return [block for block in (trade_chart(plan), trade_table(plan)) if block]


def detail_blocks(plan: Plan) -> list[Block]:
    """For the statistician."""
    if error := _error_of_the_rule(plan):
        return [Text(error)]
    return _terms(plan)


def _error_of_the_rule(plan: Plan, *, plain: bool = False) -> str:
    error, alpha = plan.recommended.worst_type_i_error, plan.setup.hypothesis.alpha
    if error is None:
        return ""
    return kind_words(plan.design).type_i_error(error_rate(error, alpha), percent(alpha), plain=plain)


def _trade(plan: Plan) -> dict[int, ReaderTrade]:
    return {each.count: each for each in plan.readers.trade} if plan.readers else {}


def _one_more(plan: Plan) -> str:
    assert plan.readers
    trade, count = _trade(plan), plan.readers.count
    if count not in trade or count + 1 not in trade or safe.is_taken(plan):
        return ""
    own, more = trade[count], trade[count + 1]
    if not plan.design.goal.n:
        change = own.enrol - more.enrol
        sentence = say.ONE_MORE_SIZE.format(spared=phrases.size_in(plan.design, change))
    elif plan.design.for_precision and own.half_width and more.half_width:
        change = round(100 * (1 - more.half_width / own.half_width))
        sentence = say.ONE_MORE_WIDTH.format(share=percent(change / 100))
    elif own.power is not None and more.power is not None and has_effect(plan.setup):
        change = round(100 * (more.power - own.power))
        sentence = say.ONE_MORE_POWER.format(gain=change)
    else:
        return ""
    if change < 0:
        return ""
    return sentence if change > 1 else say.ONE_MORE_NO_CHANGE


def _fewest(plan: Plan) -> str:
    fewest = min(_trade(plan), default=_FEWEST_READERS)
    return say.FEWEST.format(fewest=fewest) if fewest > _FEWEST_READERS else ""


def _answer(plan: Plan) -> tuple[str, Axis, Callable[[ReaderTrade], float | None]]:
    """What the number of readers changes: the plot's title, the axis, and the value."""
    if not plan.design.goal.n:
        return (
            say.SIZE_TITLE,
            Axis(phrases.wording_of(plan.design).fill(say.SUBJECTS_AXIS), "count"),
            lambda each: each.n,
        )
    if plan.design.for_precision:
        return say.WIDTH_TITLE, width_axis(plan.setup, say.HALF_WIDTH), lambda each: each.half_width
    return say.POWER_TITLE, Axis(power_name(plan.setup), "percent", (0, 1.02)), lambda each: each.power


def _about_the_figures(plan: Plan) -> str:
    assert plan.readers
    chosen, own = plan.recommended, _trade(plan).get(plan.readers.count)
    if plan.design.goal.n:
        return sentences(say.AT_GIVEN_SIZE.format(size=phrases.size_in(plan.design, chosen.n)), say.A_READ)
    parts = [say.BY_FORMULA, safe.remark(plan, at_safe_size.NOT_SAFE_SIZES)]
    if own is None or own.n != chosen.n:
        parts.append(say.OWN_SIZE_DIFFERS.format(count=plan.readers.count, n=f"{chosen.n:,}"))
    return sentences(*parts, say.A_READ)


def _from_zero(axis: Axis, series: Series) -> Axis:
    """A cut axis would make a small saving look large."""
    highest = max(value or 0 for value in series.y)
    return axis if axis.limits or not highest else replace(axis, limits=(0, _HEADROOM * highest))


def trade_chart(plan: Plan) -> Chart | None:
    trade = _trade(plan)
    shown = [each for each in trade.values() if each.n <= _TALLEST * plan.recommended.n]
    if plan.readers is None or len(shown) < 2:
        return None
    title, axis, answer = _answer(plan)
    counts = tuple(each.count for each in shown)
    across = Axis(say.READERS_AXIS, "count")
    planned = Guide("x", plan.readers.count, say.PLANNED)
    goals = goal_guides(plan) if plan.design.goal.n else ()
    of_answer = Series(charts.FORMULA, counts, tuple(map(answer, shown)), style="joined")
    of_reads = Series(charts.FORMULA, counts, tuple(each.reads for each in shown), style="joined")
    panels = (
        Panel(across, _from_zero(axis, of_answer), (of_answer,), (planned, *goals)),
        Panel(across, _from_zero(Axis(say.READS_AXIS, "count"), of_reads), (of_reads,), (planned,)),
    )
    caption = sentences(_about_the_figures(plan), say.OFF_THE_PLOT if len(shown) < len(trade) else "")
    return Chart("readers", title, caption, panels)


def trade_table(plan: Plan) -> Grid | None:
    trade = _trade(plan)
    if plan.readers is None or not trade:
        return None
    _, axis, answer = _answer(plan)
    columns = {
        say.READERS_AXIS: [str(count) for count in trade],
        axis.label: [_cell(axis, answer(each)) for each in trade.values()],
        say.READS_AXIS: [f"{each.reads:,}" for each in trade.values()],
    }
    if plan.design.study.loss and not plan.design.goal.n:
        columns[say.TO_ENROL_COLUMN] = [f"{each.enrol:,}" for each in trade.values()]
    marked = list(trade).index(plan.readers.count) if plan.readers.count in trade else None
    # The chart, where there is one, stands just above with the same note.
    note = "" if trade_chart(plan) else _about_the_figures(plan)
    return Grid(tuple(columns), tuple(zip(*columns.values(), strict=True)), note, marked=marked)


def _cell(axis: Axis, value: float | None) -> str:
    if value is None or axis.unit == "percent":
        return rate(value)
    return axis.show(value) if axis.unit == "count" else number(axis.scale * value, 3, zeros=True)


def _terms(plan: Plan) -> list[Block]:
    if plan.readers is None or plan.readers.terms is None:
        return []
    by_endpoint = plan.readers.terms
    rows = []
    for key, label in say.TERMS.items():
        components = [getattr(terms, key) for terms in by_endpoint.values()]
        if None not in components:
            rows.append((label, *(phrases.signed(component) for component in components)))
    rows.append((say.DEGREES, *(f"{terms.df:,.1f}" if terms.df else "–" for terms in by_endpoint.values())))
    corner = say.TERMS_CORNER.format(size=phrases.size_in(plan.design, plan.recommended.n))
    header = (corner, *(capital(plan.design.terms[endpoint].label) for endpoint in by_endpoint))
    return [Grid(header, tuple(rows), sentences(say.TERMS_NOTE, _limit_on_the_power(plan)))]


def _limit_on_the_power(plan: Plan) -> str:
    assert plan.readers
    most = plan.readers.most_power
    if most is None or most >= _NO_LIMIT or not has_effect(plan.setup):
        return ""
    return say.MOST_POWER.format(count=plan.readers.count, most=percent(math.floor(100 * most) / 100))
