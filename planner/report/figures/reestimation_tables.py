"""Re-estimation as tables: from the count at the interim to the final size, and what to expect of that size."""

from planner.common.text import error_with_se, rate, rate_with_error, sentences
from planner.report.blocks import Grid
from planner.report.words import phrases, reestimation
from planner.report.words.choices import span_of, whole_number
from planner.sentences import tables
from planner.sentences.plan import reestimation as say
from planner.solver.results import Plan
from planner.solver.stage_results import InterimPlan


def size_table(plan: Plan, interim: InterimPlan) -> Grid:
    table = interim.table
    assert table
    columns = {
        reestimation.count_heading(plan, interim): [span_of((row.low, row.high), whole_number) for row in table.rows],
        say.FINAL_SIZE: [f"{row.n:,}" for row in table.rows],
    }
    if plan.design.study.loss:
        columns[say.TO_ENROL] = [f"{row.enrol:,}" for row in table.rows]
    note = [say.EXPECTED_COUNT.format(count=phrases.about(table.among * table.assumed_share))]
    if not table.complete:
        note.append(say.SELECTION)
    elif (table.rows[0].low, table.rows[-1].high) != (0, table.among):
        note.append(say.OTHER_COUNTS)
    if interim.reestimate == ("dependence",):
        note.append(say.OTHER_GROUP_AS_ASSUMED)
    elif reestimation.of_dependence(interim):
        note.append(say.DEPENDENCE_AS_ASSUMED)
    return Grid(tuple(columns), tuple(zip(*columns.values(), strict=True)), sentences(*note))


def outlook(plan: Plan, interim: InterimPlan) -> Grid:
    spread, chosen, filled = interim.spread, plan.recommended, reestimation.blanks(plan, interim)
    assert spread
    rows = {
        say.MEAN: whole_number(interim.mean_n),
        say.MEDIAN: whole_number(spread.median),
        say.MIDDLE_HALF: span_of(spread.middle_half, whole_number),
        say.NINE_IN_TEN: span_of(spread.nine_in_ten, whole_number),
        say.UNCHANGED.format(**filled): rate(spread.unchanged, 0),
        say.AT_MOST.format(**filled): rate(spread.at_most, 0),
    }
    note = [say.SIMULATED_WHOLE]
    if interim.fixed_chance is not None:
        rows[say.CHANCE] = rate_with_error(chosen.chance, chosen.chance_se)
        rows[say.FIXED_CHANCE.format(**filled)] = rate(interim.fixed_chance)
        note.append(tables.MONTE_CARLO_ERROR)
    elif interim.fixed_power is not None:
        alpha = plan.setup.hypothesis.alpha
        rows[say.POWER] = rate_with_error(chosen.power, chosen.power_se)
        rows[say.FIXED_POWER.format(**filled)] = rate(interim.fixed_power)
        rows[say.TYPE_I_ERROR] = error_with_se(chosen.worst_type_i_error, chosen.worst_type_i_error_se, alpha)
        note += [tables.HIGHEST_NULL, tables.MONTE_CARLO_ERROR]
    return Grid((say.IF_RIGHT, say.VALUE), tuple(rows.items()), sentences(*note))
