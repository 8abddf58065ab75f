"""The tables that every plan has, as text."""

from planner.common.text import capital, counted, number, percent, rate, rate_with_error
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.design.schema import Design
from planner.inference.procedure import Procedure
from planner.report.blocks import Grid
from planner.report.words import digits, method_names, phrases
from planner.solver.level import MOST_LOST, is_liberal
from planner.solver.results import Check, MethodRow, Plan, Power, PrevalenceRow

PLUS_MINUS = "± is one Monte Carlo standard error, in percentage points."


def detectable(plan: Plan) -> Grid | None:
    if not plan.detectable_checks:
        return None
    rows = tuple(
        (
            capital(f"{plan.design.terms[found.endpoint].label} of {plan.design.names[0]}"),
            phrases.detected(plan.setup, found),
            rate_with_error(found.power, found.power_se),
        )
        for found in plan.detectable_checks
    )
    note = "Every other assumption stays."
    return Grid(
        ("Smallest detectable effect", "Value", f"{capital(phrases.power_kind(plan.recommended))} power"),
        rows,
        note,
        text_columns=2,
    )


def _size_rows(size: Power, names: tuple[str, ...] = ()) -> dict[str, str]:
    counts = {"Subjects": size.n, "Cases": size.cases, "Controls": size.controls}
    counts |= {f"In arm {i + 1}{f', {names[i]}' if names else ''}": arm for i, arm in enumerate(size.arms or ())}
    return {label: f"{n:,}" for label, n in (counts | {"Verified, expected": size.verified}).items() if n is not None}


def _width(value: float | None, error: float | None) -> str:
    return "–" if value is None else number(value, zeros=True) + (f" ± {number(error, 1)}" if error else "")


def _worst(row: Check | MethodRow | PrevalenceRow) -> str:
    return rate_with_error(row.worst_type_i_error, row.worst_type_i_error_se)


def _interval_rows(result: Power, name: str) -> dict[str, str]:
    shares = {
        "Chance of meeting the goal": (result.chance, result.chance_se),
        "Holds the true value in": (result.coverage, result.coverage_se),
    }
    rows = {label: rate_with_error(*share) for label, share in shares.items() if share[0] is not None}
    return {capital(name): _width(result.half_width, result.half_width_se)} | rows


def _check_rows(plan: Plan, check: Check) -> dict[str, str]:
    if plan.design.for_precision:
        return _size_rows(check, plan.design.names) | _interval_rows(check, phrases.width_name(plan.design))
    return _size_rows(check, plan.design.names) | {
        f"{capital(phrases.power_kind(check))} power": rate_with_error(check.power, check.power_se),
        "Type I error, at worst": _worst(check),
        "Studies that cannot be analysed": rate(check.not_estimable, 2),
    }


def _errors(result: Power) -> str:
    return "These are exact sums, with no Monte Carlo error." if result.exact else PLUS_MINUS


def formula_against_simulation(plan: Plan) -> Grid:
    chosen = _check_rows(plan, plan.recommended)
    columns = {"At the given size" if plan.design.goal.n else "Recommended": chosen}
    if plan.formula.n != plan.recommended.n:
        columns["Formula's size"] = _check_rows(plan, plan.simulation)
    rows = tuple((label, *(column[label] for column in columns.values())) for label in chosen)
    if plan.design.for_precision:
        scale = "Half-widths are on the log scale. " * (
            plan.setup.procedure.link(plan.setup.hypothesis.endpoints[0]) == "log"
        )
        return Grid(("", *columns), rows, f"{scale}± is one Monte Carlo standard error.")
    promise = f"The formula promises a power of {rate(plan.formula.power)} with {counted(plan.formula.n, 'subject')}."
    return Grid(("", *columns), rows, f"{promise} {_errors(plan.recommended)}")


def expected(plan: Plan) -> Grid:
    found, design = plan.recommended.expected, plan.design
    counts = dict(zip(map(capital, design.wording.groups), (found.diseased, found.non_diseased), strict=True))
    for name, positives, hits in zip(design.names, found.positives, found.true_positives, strict=True):
        counts |= {f"Positive on {name}": positives, f"Positive on {name}, and {design.wording.adjectives[0]}": hits}
    counts["On whom the tests disagree"] = found.discordant
    rows = tuple((label, phrases.about(count)) for label, count in counts.items() if count is not None)
    return Grid((f"Expected among {counted(plan.recommended.n, 'subject')}", "Number"), rows)


def expected_intervals(plan: Plan) -> Grid:
    setup, procedure, rows = plan.setup, plan.setup.procedure, []
    for measure, intervals in plan.expected_intervals.items():
        for test, (name, (low, high)) in enumerate(zip(plan.design.names, intervals, strict=True)):
            value = setup.population.value(measure, test)
            places = digits.decimals_for(measure, [x for x in (value, low, high) if x is not None])
            shown = digits.fixed(measure, value, places)
            rows.append(
                (
                    capital(f"{procedure.terms[measure].label} of {name}"),
                    shown,
                    digits.interval(measure, low, high, places),
                )
            )
    header = ("If the study comes out as expected", "Estimate", f"{percent(1 - procedure.interval_alpha)} interval")
    return Grid(header, tuple(rows), f"These are {'exact' if procedure.method.exact else 'score'} intervals.")


def power_alone(result: Power, design: Design) -> Grid:
    rows = _interval_rows(result, phrases.width_name(design))
    if result.power is not None:
        rows = {"Power": rate_with_error(result.power, result.power_se)}
        rows["Studies that cannot be analysed"] = rate(result.not_estimable, 2)
    if not result.exact:
        rows |= {"Replicates": f"{result.replicates:,}", "Seed": str(result.seed)}
    return Grid((), tuple((_size_rows(result) | rows).items()), _errors(result))


def comparisons(result: Power, procedure: Procedure) -> Grid | None:
    if not result.comparisons:
        return None
    rows = tuple(
        (phrases.comparison_label(procedure, c.endpoint, c.tests), rate_with_error(c.power, c.power_se))
        for c in result.comparisons
    )
    return Grid(("Comparison", "Power"), rows, f"Each comparison's own power with {result.n:,} subjects.")


def methods(plan: Plan) -> Grid | None:
    if not plan.methods:
        return None
    sized, marked = (
        any(row.n for row in plan.methods),
        [row.procedure for row in plan.methods].index(plan.setup.procedure),
    )
    if not plan.setup.hypothesis.testable:
        intervals = tuple(
            (
                method_names.interval_label(row.procedure, plan.setup.sampling),
                _width(row.half_width, None),
                rate(row.coverage),
                f"{row.n:,}" if row.n else "–",
            )
            for row in plan.methods
        )
        titles = ("Interval", capital(phrases.width_name(plan.design)), "Holds the true value in", "Size needed")
        return Grid(
            titles, intervals, f"With {plan.recommended.n:,} subjects. The planned one is marked.", marked=marked
        )
    rows = tuple(
        (
            method_names.method_label(row.procedure, plan.setup.sampling),
            _worst(row) + " †" * is_liberal(row.worst_type_i_error, plan.setup.procedure),
            rate_with_error(row.power, row.power_se),
            rate(row.not_estimable),
            *([f"{row.n:,}" if row.n else "–"] if sized else []),
        )
        for row in plan.methods
    )
    header = ("Method", "Type I error", "Power", "No result", *(["Size needed"] if sized else []))
    note = (
        f"All methods were applied to the same studies of {plan.recommended.n:,} subjects. The planned one is marked."
    )
    note += " The type I error is the worst over the nulls simulated."
    if any((row.not_estimable or 0) > MOST_LOST for row in plan.methods):
        note += " A method that often gives no result has a low error for that reason alone."
    if any("†" in row[1] for row in rows):
        note += " † Rejects a true null hypothesis too often, so its power is not a fair gain."
    return Grid(header, rows, note, marked=marked)


def _planned_row(plan: Plan) -> int:
    return [row.factor for row in plan.prevalence_sensitivity].index(1)


def _prevalence(row: PrevalenceRow) -> str:
    return percent(row.prevalence or row.factor)


def prevalence(plan: Plan) -> Grid | None:
    rows, first = plan.prevalence_sensitivity, phrases.prevalence_heading(plan.setup)
    if not rows:
        return None
    if plan.design.for_precision:
        widths = tuple((_prevalence(row), _width(row.half_width, row.half_width_se)) for row in rows)
        return Grid((first, capital(phrases.width_name(plan.design))), widths, marked=_planned_row(plan))
    lines = tuple(
        (_prevalence(r), rate(r.formula_power), rate_with_error(r.power, r.power_se), _worst(r)) for r in rows
    )
    header = (
        first,
        "Formula power",
        f"{capital(phrases.power_kind(plan.recommended))} power",
        "Type I error, at worst",
    )
    return Grid(header, lines, _errors(plan.recommended), marked=_planned_row(plan))


def estimation(plan: Plan) -> Grid | None:
    """For each predictive value, the test that a wrong prevalence harms most."""
    if not any(row.bias for row in plan.prevalence_sensitivity):
        return None
    rows, errors = [], [0.0]
    for row in plan.prevalence_sensitivity:
        assert row.bias and row.rrmse and row.coverage and row.bias_se and row.rrmse_se and row.coverage_se
        line = [_prevalence(row)]
        for e in PREDICTIVE_VALUES:
            bias, rrmse, coverage = (
                [v for v in part[e] if v is not None] for part in (row.bias, row.rrmse, row.coverage)
            )
            line.append(
                f"{100 * max(bias, key=abs):+z.{digits.decimals(plan.setup, e).count + 1}f}".replace("-", "−")
                if bias
                else "–"
            )
            line += [
                rate(max(rrmse, default=None), digits.decimals(plan.setup, e).count),
                rate(min(coverage, default=None)),
            ]
            errors += [se or 0 for part in (row.bias_se, row.rrmse_se, row.coverage_se) for se in part[e]]
        rows.append(tuple(line))
    header = (
        "Prevalence used",
        *(f"{e.upper()} {what}" for e in PREDICTIVE_VALUES for what in ("bias", "error", "coverage")),
    )
    note = (
        f"{'The worst value among the tests. ' * (not plan.setup.hypothesis.single_test)}Bias is in percentage points, "
        "and error is the root mean squared error "
        f"relative to the true value. No Monte Carlo standard error exceeds {100 * max(errors):.2f} points."
    )
    return Grid(header, tuple(rows), note, marked=_planned_row(plan))
