"""The tables that every plan has, as text."""

from collections.abc import Iterable
from dataclasses import replace

from planner.common.text import capital, error_with_se, number, percent, rate, rate_with_error, sentences
from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.design.schema import Design
from planner.report.blocks import Grid
from planner.report.figures.plan_charts import power_name, width_axis
from planner.report.words import digits, findings, method_names, phrases, safe, values
from planner.report.words.kinds import kind_words
from planner.report.words.schedules import schedule_words
from planner.sentences import tables as say
from planner.sentences.plan import at_safe_size, unchecked
from planner.sentences.plan.clusters import UNITS_EXPECTED
from planner.sentences.questions import minimum
from planner.sentences.studies import outcome
from planner.solver.kinds.stated import stated_setup
from planner.solver.level import MOST_LOST, is_liberal
from planner.solver.results import ByTest, Check, MethodRow, Plan, Power, PrevalenceRow
from planner.solver.safe_size import prevalence_moves_null
from planner.solver.setup import Setup


def _power_heading(result: Power) -> str:
    if result.unchecked:
        return say.FORMULA_POWER
    return say.EXACT_POWER if result.exact else say.SIMULATED_POWER


def _error_note(result: Power) -> str:
    if result.unchecked:
        return unchecked.BY_FORMULA
    return say.EXACT_SUMS if result.exact else say.MONTE_CARLO_ERROR


def _measure_of(design: Design, measure: str, test: str) -> str:
    return capital(phrases.measure_of(design, measure, test))


def _type_i_error(setup: Setup, row: Check | MethodRow | PrevalenceRow) -> str:
    return error_with_se(row.worst_type_i_error, row.worst_type_i_error_se, setup.hypothesis.alpha)


def _width(setup: Setup, value: float | None) -> str:
    return "–" if value is None else number(width_axis(setup).scale * value, 3, zeros=True)


def _width_note(setup: Setup, errors: Iterable[float | None]) -> str:
    largest = max(error or 0 for error in errors)
    if not largest:
        return ""
    return say.WIDTH_ERROR.format(error=number(width_axis(setup).scale * largest, 1))


def detectable(plan: Plan) -> Grid | None:
    if not plan.detectable_checks:
        return None
    design = plan.design
    rows = tuple(
        (
            _measure_of(design, found.endpoint, design.names[0]),
            values.detectable_with_effect(plan.setup, found),
            rate(found.power),
        )
        for found in plan.detectable_checks
    )
    note = say.OTHERS_STAY
    if design.goal.power and any(found.value is None and not found.met_without for found in plan.detectable_checks):
        unreached = say.NONE_DETECTABLE.format(goal=percent(design.goal.power), power=rate(plan.recommended.goal_power))
        note = sentences(note, unreached)
    return Grid((say.DETECTABLE, say.VALUE, _power_heading(plan.recommended)), rows, note, text_columns=2)


def _size_rows(size: Power, design: Design) -> dict[str, str]:
    wording = phrases.wording_of(design)
    counts: dict[str, int | None] = {wording.fill(say.SUBJECTS): size.n}
    if phrases.only_group(design) is None:
        counts |= {say.CASES: size.cases, say.CONTROLS: size.controls}
    for index, arm in enumerate(size.arms or ()):
        counts[say.IN_ARM.format(number=index + 1, test=design.names[index])] = arm
    counts[wording.fill(UNITS_EXPECTED)] = size.units
    counts[wording.fill(say.VERIFIED)] = size.verified
    counts[wording.fill(say.MEAN_SUBJECTS)] = round(size.mean_n) if size.mean_n else None
    return {label: f"{n:,}" for label, n in counts.items() if n is not None}


def _interval_rows(setup: Setup, result: Power) -> dict[str, str]:
    rows = {width_axis(setup).label: _width(setup, result.half_width)}
    if phrases.has_only_a_minimum(setup.design):
        rows[minimum.CHANCE_LABEL] = rate_with_error(result.power, result.power_se)
    if result.chance is not None:
        rows[say.CHANCE_OF_GOAL] = rate_with_error(result.chance, result.chance_se)
    if result.coverage is not None:
        rows[say.COVERAGE] = rate_with_error(result.coverage, result.coverage_se)
    return rows


def _interval_note(setup: Setup, *results: Power) -> str:
    note = _width_note(setup, (result.half_width_se for result in results))
    if any(result.chance_se or result.coverage_se for result in results):
        return sentences(note, say.MONTE_CARLO_ERROR)
    return note


def _power_rows(result: Power, heading: str) -> dict[str, str]:
    power = rate_with_error(result.power, result.power_se)
    if result.least_power is None:
        return {heading: power}
    return {say.WEAKEST_POWER: rate_with_error(result.least_power, result.least_power_se), say.JOINT_POWER: power}


def _check_rows(plan: Plan, check: Check) -> dict[str, str]:
    rows = _size_rows(check, plan.design)
    if plan.design.for_precision:
        return rows | _interval_rows(plan.setup, check)
    if plan.calibrated or check.nominal_alpha:
        rows[say.NOMINAL_LEVEL] = percent(check.nominal_alpha or plan.setup.hypothesis.alpha)
    rows |= _power_rows(check, _power_heading(plan.recommended))
    return rows | {
        say.TYPE_I_ERROR: _type_i_error(plan.setup, check),
        say.NOT_ANALYSED: rate(check.not_estimable),
    }


def _nulls_note(plan: Plan, checks: Iterable[Check]) -> str:
    over_the_range = {any(null.prevalence for null in check.nulls) for check in checks}
    if len(over_the_range) == 1:
        return ""
    return say.ONLY_RECOMMENDED_OVER_RANGE.format(prevalence=phrases.prevalence_name(plan.design))


def formula_against_simulation(plan: Plan) -> Grid:
    checks: dict[str, Check]
    if phrases.reestimates(plan.design):
        fixed = say.AT_FIXED_SIZE if plan.design.goal.n else say.FIXED_FORMULA_SIZE
        checks = {say.WITH_REESTIMATION: plan.recommended, fixed: plan.simulation}
    else:
        checks = {say.GIVEN_SIZE if plan.design.goal.n else say.RECOMMENDED: plan.recommended}
        if plan.formula.n != plan.recommended.n:
            checks[say.FORMULA_SIZE] = plan.simulation
    if plan.calibrated:
        checks[say.CALIBRATED] = plan.calibrated.recommended
    columns = [_check_rows(plan, check) for check in checks.values()]
    rows = tuple((label, *(column.get(label, "–") for column in columns)) for label in columns[0])
    if plan.design.for_precision:
        note = _interval_note(plan.setup, *checks.values())
    else:
        sentence = say.FORMULA_GIVES_THE_WEAKEST if plan.setup.powers_each else say.FORMULA_GIVES
        formula = sentence.format(
            power=rate(plan.formula.least_power or plan.formula.power),
            size=phrases.size_in(plan.design, plan.formula.n),
        )
        if phrases.reestimates(plan.design):
            formula = sentences(formula, say.FORMULA_IS_FIXED)
        note = sentences(formula, say.HIGHEST_NULL, _nulls_note(plan, checks.values()), _error_note(plan.recommended))
    note = sentences(safe.remark(plan, at_safe_size.POWER_AS_ASSUMED), note)
    if plan.calibrated:
        note = sentences(note, say.CALIBRATED_NOTE.format(alpha=percent(plan.setup.hypothesis.alpha)))
    return Grid(("", *checks), rows, note)


def _expected_results(plan: Plan) -> dict[str, float | None]:
    found, wording, names = plan.recommended.expected, plan.design.wording, plan.design.names
    if phrases.is_about_an_outcome(plan.design):
        return {outcome.EXPECTED_IN_ARM.format(test=name): n for name, n in zip(names, found.positives, strict=True)}
    diseased, _ = wording.adjectives
    counts: dict[str, float | None] = {}
    if phrases.only_group(plan.design) is None:
        counts |= zip(map(capital, wording.groups), (found.diseased, found.non_diseased), strict=True)
    kind = kind_words(plan.design)
    if not kind.tabulated:
        return counts | kind.expected(plan.recommended.n)
    for name, positives, true_positives in zip(names, found.positives, found.true_positives, strict=True):
        counts[say.POSITIVE.format(test=name)] = positives
        if plan.recommended.cases != 0:
            counts[say.TRUE_POSITIVE.format(test=name, status=diseased)] = true_positives
    negatives, missed = findings.negative_results(plan)
    for name, count in zip(names, negatives, strict=False):
        counts[say.NEGATIVE.format(test=name)] = count
    for name, count in zip(names, missed, strict=False):
        counts[say.FALSE_NEGATIVE.format(test=name, status=diseased)] = count
    return counts


def expected(plan: Plan) -> Grid | None:
    """None where no count follows from what was stated."""
    found, wording = plan.recommended.expected, plan.design.wording
    counts = _expected_results(plan)
    discordant = {}
    if plan.setup.kind.tabulated:
        counts[wording.fill(say.DISCORDANT)] = found.discordant
        discordant = _discordant_that_count(plan)
    for status, count in discordant.items():
        counts[wording.fill(say.DISCORDANT_IN_GROUP, status=status)] = count
    rows = tuple((label, phrases.about(count)) for label, count in counts.items() if count is not None)
    if not rows:
        return None

    among = say.EXPECTED_AFTER_LOSS if plan.design.study.loss else say.EXPECTED_AMONG
    note = ""
    if len(discordant) == 1 and len(plan.setup.hypothesis.endpoints) == 1:
        ((status, count),) = discordant.items()
        note = wording.fill(say.RESTS_ON, status=status, count=phrases.about(count))
    return Grid(
        (wording.fill(among, size=phrases.size_in(plan.design, plan.recommended.n)), say.NUMBER),
        rows,
        note,
    )


def _discordant_that_count(plan: Plan) -> dict[str, float]:
    """By disease status, for each endpoint that rests on one group alone, as the sensitivity does."""
    expected, found = plan.recommended.expected, {}
    counts = (expected.discordant_diseased, expected.discordant_non_diseased)
    groups_used = [ENDPOINTS[endpoint].groups for endpoint in plan.setup.hypothesis.endpoints]
    for group, (status, count) in enumerate(zip(plan.design.wording.adjectives, counts, strict=True)):
        if (group,) in groups_used and count is not None:
            found[status] = count
    return found


def expected_intervals(plan: Plan) -> Grid:
    setup, rows = plan.setup, []
    for measure, intervals in plan.expected_intervals.items():
        assumed = [setup.population.value(measure, test) for test in range(len(intervals))]
        ends = [[end for end in interval if end is not None] for interval in intervals]
        decimals = digits.in_plan(setup, measure, [[value, *own] for value, own in zip(assumed, ends, strict=True)])
        for name, value, (low, high) in zip(plan.design.names, assumed, intervals, strict=True):
            estimate = digits.fixed(measure, value, decimals)
            interval = digits.interval(measure, low, high, decimals)
            rows.append((_measure_of(plan.design, measure, name), estimate, interval))
    level = say.INTERVAL_AT_LEVEL.format(level=percent(1 - setup.procedure.interval_alpha))
    note = sentences(kind_words(plan.design).intervals_note(setup), schedule_words(plan.design).intervals)
    return Grid((say.AS_EXPECTED, say.ESTIMATE, level), tuple(rows), note)


def power_alone(result: Power, design: Design) -> Grid:
    rows = _size_rows(result, design)
    if result.power is None or phrases.has_only_a_minimum(design):
        setup = stated_setup(design)
        rows |= _interval_rows(setup, result)
        note = _interval_note(setup, result)
    else:
        rows |= _power_rows(result, say.POWER)
        if not result.unchecked:
            rows[say.NOT_ANALYSED] = rate(result.not_estimable)
        note = _error_note(result)
    if result.unchecked:
        note = unchecked.VERDICT
    elif not result.exact:
        rows[say.REPLICATES] = f"{result.replicates:,}"
        rows[say.SEED] = str(result.seed)
    return Grid((), tuple(rows.items()), note)


def _chances_of_passing(result: Power, setup: Setup, *, errors: bool) -> Grid | None:
    rows = tuple(
        (capital(rule), rate_with_error(each.power, each.power_se if errors else None))
        for each in result.comparisons or ()
        if (rule := values.minimum_of(setup, each.endpoint))
    )
    if len(rows) < 2:
        return None
    note = minimum.OWN_CHANCE.format(size=phrases.size_in(setup.design, result.n))
    return Grid((minimum.RULE, minimum.CHANCE_LABEL), rows, note)


def widths(plan: Plan) -> Grid | None:
    """Where each endpoint has a half-width of its own."""
    setup, design, reached = plan.setup, plan.design, plan.recommended.half_widths
    if not (plan.widths and reached and phrases.has_width_for_each(design)):
        return None
    rows = tuple(
        (
            capital(design.terms[endpoint].label),
            values.half_width_of(setup, endpoint, goal, values.AS_TYPED),
            values.half_width_of(setup, endpoint, reached[endpoint]),
            f"{plan.widths.needed[endpoint]:,}",
        )
        for endpoint, goal in setup.half_widths.items()
    )
    header = (say.ENDPOINT, say.WIDTH_GOAL, capital(phrases.width_name(design, plan.recommended)), say.SIZE_ALONE)
    note = say.WIDTHS_NOTE.format(size=phrases.size_in(design, plan.recommended.n))
    return Grid(header, rows, note, marked=list(setup.half_widths).index(plan.widths.set_by))


def comparisons(result: Power, setup: Setup, *, errors: bool = True) -> Grid | None:
    """With or without the simulation's `errors`."""
    if not result.comparisons:
        return None
    if not setup.hypothesis.testable:
        return _chances_of_passing(result, setup, errors=errors)
    rows = tuple(
        (phrases.comparison_label(setup, c.endpoint, c.tests), rate_with_error(c.power, c.power_se if errors else None))
        for c in result.comparisons
    )
    return Grid((say.COMPARISON, say.POWER), rows, say.OWN_POWER.format(size=phrases.size_in(setup.design, result.n)))


def methods(plan: Plan, *, errors: bool = True) -> Grid | None:
    """Without the simulation's `errors`, it is in plain words too."""
    if not plan.methods:
        return None
    planned = [row.procedure for row in plan.methods].index(plan.setup.procedure)
    opening = say.SAME_STUDIES.format(size=phrases.size_in(plan.design, plan.recommended.n))
    if plan.setup.hypothesis.testable:
        header = [say.METHOD, say.TYPE_I_ERROR if errors else say.FALSE_CLAIMS, power_name(plan.setup), say.NO_RESULT]
        rows = [_test_row(plan.setup, row, errors=errors) for row in plan.methods]
        note = sentences(
            opening, say.HIGHEST_NULL if errors else say.FALSE_CLAIMS_NOTE, *_test_notes(plan.setup, plan.methods)
        )
    else:
        header = [say.INTERVAL, width_axis(plan.setup).label, say.COVERAGE]
        rows = [_interval_row(plan.setup, row) for row in plan.methods]
        note = opening
    if any(row.n for row in plan.methods):
        header.append(say.SIZE_NEEDED)
        for cells, row in zip(rows, plan.methods, strict=True):
            cells.append(f"{row.n:,}" if row.n else "–")
    return Grid(tuple(header), tuple(map(tuple, rows)), note, marked=planned)


def _interval_row(setup: Setup, row: MethodRow) -> list[str]:
    name = method_names.interval_label(row.procedure, setup.sampling)
    return [name, _width(setup, row.half_width), rate(row.coverage)]


def _test_row(setup: Setup, row: MethodRow, *, errors: bool) -> list[str]:
    if not errors:
        row = replace(row, power_se=None, worst_type_i_error_se=None)
    error = _type_i_error(setup, row)
    if is_liberal(row.worst_type_i_error, setup.procedure):
        error = f"{error} †"
    name = method_names.method_label(row.procedure, setup.sampling)
    power = rate(row.least_power) if setup.powers_each else rate_with_error(row.power, row.power_se)
    return [name, error, power, rate(row.not_estimable)]


def _test_notes(setup: Setup, rows: tuple[MethodRow, ...]) -> list[str]:
    notes = []
    if any((row.not_estimable or 0) > MOST_LOST for row in rows):
        notes.append(say.OFTEN_NO_RESULT)
    if any(is_liberal(row.worst_type_i_error, setup.procedure) for row in rows):
        notes.append(say.LIBERAL)
    return notes


def _planned_row(plan: Plan) -> int:
    return [row.factor for row in plan.prevalence_sensitivity].index(1)


def _prevalence(row: PrevalenceRow) -> str:
    return percent(row.prevalence or row.factor)


def prevalence(plan: Plan) -> Grid | None:
    setup, tried = plan.setup, plan.prevalence_sensitivity
    if not tried:
        return None
    columns = {phrases.prevalence_heading(setup): [_prevalence(row) for row in tried]}
    if plan.design.for_precision:
        columns |= _width_columns(plan)
        note = _width_note(setup, (row.half_width_se for row in tried))
    else:
        columns |= _power_columns(plan)
        nulls = "" if plan.recommended.unchecked else say.HIGHEST_NULL
        note = sentences(_only_the_formula_moves(plan), nulls, _error_note(plan.recommended))
    if plan.interim:
        columns[say.MEAN_SIZE] = [f"{row.mean_n or 0:,.0f}" for row in tried]
    rows = tuple(zip(*columns.values(), strict=True))
    return Grid(tuple(columns), rows, sentences(phrases.what_is_held(setup), note), marked=_planned_row(plan))


def _only_the_formula_moves(plan: Plan) -> str:
    """With no margin, the score test of cases and controls is the same test whichever prevalence is put in."""
    setup = plan.setup
    same_test = setup.sampling.external_prevalence and setup.method.inverts and not prevalence_moves_null(setup)
    if not same_test or setup.powers_each or len({rate(row.formula_power) for row in plan.prevalence_sensitivity}) == 1:
        return ""
    return say.SAME_VERDICT.format(prevalence=phrases.prevalence_name(plan.design))


def _width_columns(plan: Plan) -> dict[str, list[str]]:
    setup, tried = plan.setup, plan.prevalence_sensitivity
    columns = {width_axis(setup).label: [_width(setup, row.half_width) for row in tried]}
    if phrases.reestimates(plan.design):
        columns[say.AT_FIXED_SIZE] = [_width(setup, row.fixed_half_width) for row in tried]
    if any(row.chance is not None for row in tried):
        columns[say.GOAL_MET] = [rate(row.chance, 0) for row in tried]
    return columns


def _power_columns(plan: Plan) -> dict[str, list[str]]:
    tried = plan.prevalence_sensitivity
    powers = [rate_with_error(row.power, row.power_se) for row in tried]
    if phrases.reestimates(plan.design):
        columns = {say.FIXED_POWER: [rate(row.fixed_power) for row in tried], say.REESTIMATED_POWER: powers}
    elif plan.setup.powers_each:
        columns = {say.WEAKEST_POWER: [rate(row.least_power) for row in tried], say.JOINT_POWER: powers}
    else:
        columns = {
            say.FORMULA_POWER: [rate(row.formula_power) for row in tried],
            _power_heading(plan.recommended): powers,
        }
    if plan.recommended.unchecked:
        return columns
    return columns | {say.TYPE_I_ERROR: [_type_i_error(plan.setup, row) for row in tried]}


def estimation(plan: Plan) -> Grid | None:
    """For each predictive value, the test that a wrong prevalence harms most."""
    tried = plan.prevalence_sensitivity
    if not any(row.bias for row in tried):
        return None
    header = [say.PREVALENCE_USED]
    rows = [[_prevalence(row)] for row in tried]
    errors = [0.0]
    for endpoint in PREDICTIVE_VALUES:
        header += [column.format(measure=ENDPOINTS[endpoint].label) for column in say.ESTIMATION_COLUMNS]
        decimals = digits.decimals(plan.setup, endpoint).count
        for cells, row in zip(rows, tried, strict=True):
            bias = max(_known(row.bias, endpoint), key=abs, default=None)
            cells.append("–" if bias is None else f"{100 * bias:+z.{decimals}f}".replace("-", "−"))
            cells.append(rate(max(_known(row.rrmse, endpoint), default=None), decimals))
            cells.append(rate(min(_known(row.coverage, endpoint), default=None)))
            for figure in (row.bias_se, row.rrmse_se, row.coverage_se):
                errors += _known(figure, endpoint)
    note = say.ESTIMATION.format(error=f"{100 * max(errors):.2f}")
    if not plan.setup.hypothesis.single_test:
        note = sentences(say.WORST_TEST, note)
    note = sentences(note, phrases.what_is_held(plan.setup))
    return Grid(tuple(header), tuple(map(tuple, rows)), note, marked=_planned_row(plan))


def _known(figure: ByTest | None, endpoint: str) -> list[float]:
    return [value for value in figure[endpoint] if value is not None] if figure else []
