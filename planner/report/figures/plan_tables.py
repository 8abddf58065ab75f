"""The tables that every plan has, as text."""

from itertools import combinations

from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.design.schema import Section
from planner.model.patterns import labels
from planner.model.population import Population, stated_pair
from planner.report.blocks import Grid, Headline
from planner.report.words import caveats, phrases
from planner.report.words.designs import allocation_rows, words_for
from planner.solver.level import MOST_LOST, is_liberal, newer_default
from planner.solver.planning import profiles
from planner.solver.results import Check, MethodRow, Plan, Power, PrevalenceRow
from planner.solver.setup import Setup
from planner.text import capital, counted, number, percent, rate, rate_with_error, sentences

PLUS_MINUS = "± is one Monte Carlo standard error, in percentage points."


def headline(plan: Plan) -> Headline:
    chosen, loss = plan.recommended, plan.design.study.loss
    power = f"a simulated power of {rate(chosen.power)}"
    if plan.design.goal.half_width:
        power = f"a median half-width of {phrases.half_width(plan.hypothesis, chosen.half_width)}"
    elif plan.detectable_checks:
        power += " at the assumed values"
    if loss:
        detail = f"After a loss of {percent(loss)} this leaves {phrases.size_phrase(chosen)}, for {power}."
    else:
        groups = phrases.size_detail(chosen)
        detail = capital(f"{groups}, for {power}." if groups else f"For {power}, with no allowance for loss.")
    return Headline(
        f"{chosen.enrol:,}",
        "subjects to enrol",
        sentences(detail, caveats.expected_diseased(plan), caveats.liberal(plan)),
    )


def detectable(plan: Plan) -> Grid | None:
    if not plan.detectable_checks:
        return None
    rows = tuple(
        (
            capital(f"{ENDPOINTS[found.endpoint].label} of {plan.design.names[0]}"),
            phrases.detected(plan.hypothesis, found),
            rate_with_error(found.power, found.power_se),
        )
        for found in plan.detectable_checks
    )
    note = "The test's other value and the other tests stay as assumed."
    return Grid(("Smallest detectable effect", "Value", "Simulated power"), rows, note, text_columns=2)


def _default(section: Section, *keys: str) -> str:
    return "" if set(keys) & section.model_fields_set else " (default)"


def _default_method(setup: Setup) -> str:
    default = _default(setup.design.hypothesis, "statistic", "scale")
    return " (the default when this design was saved)" if default and newer_default(setup) else default


def assumptions(setup: Setup) -> Grid:
    design, procedure = setup.design, setup.procedure
    null, alternative = phrases.hypotheses(procedure, design.names)
    level = percent(procedure.alpha) + _default(design.hypothesis, "alpha")
    level += ", global test" if procedure.joint else f", {phrases.in_words(procedure.sides)}-sided"
    if procedure.rule == "any" and not procedure.single:
        level += f", with {phrases.MULTIPLICITY_NAMES[procedure.multiplicity]} adjustment"
    survey = design.uncertainty.prevalence_sample if setup.sampling.external_prevalence else None
    rows = [
        ("Design", capital(words_for(setup.sampling).label)),
        ("Prevalence", percent(design.study.prevalence, 6) + (f", from a survey of {survey:,}" if survey else "")),
        ("Dependence", capital(f"{phrases.dependence_name(setup)}: {phrases.dependence_phrase(setup)}")),
        *allocation_rows(setup.sampling, procedure.tests),
        ("Null hypothesis", null),
        ("Alternative", alternative),
        ("Method", phrases.method_label(procedure) + _default_method(setup)),
        ("Significance level", level),
    ]
    if design.goal.half_width:
        rows[-4:] = [
            ("Interval", phrases.interval_label(procedure)),
            ("Confidence level", percent(1 - procedure.interval_alpha)),
            ("Half-width", phrases.half_width(procedure, design.goal.half_width, 6)),
        ]
    return Grid((), tuple(rows), text_columns=2)


def accuracy(setup: Setup) -> Grid:
    rows = []
    for profile, test in zip(profiles(setup.design, setup.population), setup.design.tests, strict=True):
        values = {e: getattr(profile, e) for e in ENDPOINTS}
        cells = [
            percent(value, 6) + "*"
            if e in stated_pair(test)
            else rate(value)
            if ENDPOINTS[e].is_proportion
            else number(value, 3)
            for e, value in values.items()
        ]
        rows.append((profile.name, *cells))
    header = ("Test", *(capital(endpoint.label) for endpoint in ENDPOINTS.values()))
    return Grid(header, tuple(rows), "* As entered; the other values follow from these and the prevalence.")


def cells(population: Population, most: int = 16) -> Grid:
    """The chance of each pattern of results. With many tests, the commonest patterns."""
    names = labels(len(population.tests))
    overall = population.joint.sum(axis=0)
    shown = sorted(sorted(range(len(names)), key=lambda k: -overall[k])[:most])
    rows = tuple(
        (" ".join(names[k]), *(rate(group.cells[k], 2) for group in population.groups), rate(overall[k], 2))
        for k in shown
    )
    note = "Results are in the order of the tests, with + for positive."
    note += f" These are the {most} commonest of {len(names)} patterns." if len(names) > most else ""
    return Grid(("Results", "Diseased", "Non-diseased", "Population"), rows, note)


def pairwise_dependence(setup: Setup) -> Grid | None:
    """Only where the pairs differ."""
    groups = setup.population.groups
    if all(len(set(group.values)) == 1 for group in groups):
        return None
    rows = tuple(
        (f"{a} with {b}", *(phrases.signed(group.values[k], 6) for group in groups))
        for k, (a, b) in enumerate(combinations(setup.design.names, 2))
    )
    return Grid((capital(phrases.dependence_name(setup)), "Diseased", "Non-diseased"), rows)


def _size_rows(size: Power) -> dict[str, str]:
    counts = {"Subjects": size.n, "Cases": size.cases, "Controls": size.controls, "Verified, expected": size.verified}
    return {label: f"{count:,}" for label, count in counts.items() if count is not None}


def _width(value: float | None, error: float | None) -> str:
    return "–" if value is None else number(value) + (f" ± {number(error, 1)}" if error else "")


def _worst(row: Check | MethodRow | PrevalenceRow) -> str:
    return rate_with_error(row.worst_type_i_error, row.worst_type_i_error_se)


def _check_rows(check: Check, *, by_width: bool) -> dict[str, str]:
    if by_width:
        return _size_rows(check) | {"Median half-width": _width(check.half_width, check.half_width_se)}
    return _size_rows(check) | {
        "Simulated power": rate_with_error(check.power, check.power_se),
        "Type I error, at worst": _worst(check),
        "Studies that cannot be analysed": rate(check.not_estimable, 2),
    }


def formula_against_simulation(plan: Plan) -> Grid:
    given, by_width = plan.design.goal.n is not None, plan.design.goal.half_width is not None
    chosen = _check_rows(plan.recommended, by_width=by_width)
    columns = {"At the given size" if given else "Recommended": chosen}
    if plan.formula.n != plan.recommended.n:
        columns["Formula's size"] = _check_rows(plan.simulation, by_width=by_width)
    rows = tuple((label, *(column[label] for column in columns.values())) for label in chosen)
    if by_width:
        scale = "Half-widths are on the log scale. " * plan.hypothesis.logarithmic
        return Grid(("", *columns), rows, f"{scale}± is one Monte Carlo standard error.")
    promise = f"The formula promises a power of {rate(plan.formula.power)} with {counted(plan.formula.n, 'subject')}."
    return Grid(("", *columns), rows, f"{promise} {PLUS_MINUS}")


def expected(plan: Plan) -> Grid:
    found = plan.recommended.expected
    counts = {"With the disease": found.diseased, "Without it": found.non_diseased}
    counts |= {f"Positive on {name}": count for name, count in zip(plan.design.names, found.positives, strict=True)}
    if found.discordant is not None:
        counts["On whom the tests disagree"] = found.discordant
    rows = tuple((label, phrases.about(count)) for label, count in counts.items())
    return Grid((f"Expected among {counted(plan.recommended.n, 'subject')}", "Number"), rows)


def power_alone(result: Power) -> Grid:
    rows = _size_rows(result) | {
        "Power": rate_with_error(result.power, result.power_se),
        "Studies that cannot be analysed": rate(result.not_estimable, 2),
        "Replicates": f"{result.replicates:,}",
        "Seed": str(result.seed),
    }
    return Grid((), tuple(rows.items()), PLUS_MINUS)


def comparisons(result: Power) -> Grid | None:
    if not result.comparisons:
        return None
    rows = tuple(
        (phrases.comparison_label(c.endpoint, c.tests), rate_with_error(c.power, c.power_se))
        for c in result.comparisons
    )
    return Grid(("Comparison", "Power"), rows, f"Each comparison's own power with {result.n:,} subjects.")


def methods(plan: Plan) -> Grid | None:
    if not plan.methods:
        return None
    sized = any(row.n for row in plan.methods)
    rows = tuple(
        (
            phrases.method_label(row.procedure),
            _worst(row) + " †" * is_liberal(row.worst_type_i_error, plan.hypothesis),
            rate_with_error(row.power, row.power_se),
            rate(row.not_estimable),
            *([f"{row.n:,}" if row.n else "–"] if sized else []),
        )
        for row in plan.methods
    )
    header = ("Method", "Type I error", "Power", "No result", *(["Size needed"] if sized else []))
    note = (
        f"All methods analysed the same simulated studies of {plan.recommended.n:,} subjects. The planned "
        f"one is marked."
    )
    note += " The type I error is the worst over the nulls simulated."
    if any(row.not_estimable > MOST_LOST for row in plan.methods):
        note += " A method that often gives no result has a low error for that reason alone."
    if any("†" in row[1] for row in rows):
        note += " † Rejects a true null hypothesis too often, so its power is not a fair gain."
    return Grid(header, rows, note, marked=[row.procedure for row in plan.methods].index(plan.hypothesis))


def _planned_row(plan: Plan) -> int:
    return [row.prevalence for row in plan.prevalence_sensitivity].index(plan.design.study.prevalence)


def prevalence(plan: Plan) -> Grid:
    first = "Prevalence used" if plan.setup.sampling.external_prevalence else "True prevalence"
    if plan.design.goal.half_width:
        widths = tuple(
            (percent(r.prevalence), _width(r.half_width, r.half_width_se)) for r in plan.prevalence_sensitivity
        )
        return Grid((first, "Median half-width"), widths, marked=_planned_row(plan))
    rows = tuple(
        (
            percent(row.prevalence),
            rate(row.formula_power),
            rate_with_error(row.power, row.power_se),
            _worst(row),
        )
        for row in plan.prevalence_sensitivity
    )
    return Grid(
        (first, "Formula power", "Simulated power", "Type I error, at worst"),
        rows,
        PLUS_MINUS,
        marked=_planned_row(plan),
    )


def estimation(plan: Plan) -> Grid | None:
    """For each predictive value, the test that a wrong prevalence harms most."""
    if not plan.setup.sampling.external_prevalence:
        return None
    rows, errors = [], [0.0]
    for row in plan.prevalence_sensitivity:
        assert row.bias and row.rrmse and row.coverage and row.bias_se and row.rrmse_se and row.coverage_se
        line = [percent(row.prevalence)]
        for e in PREDICTIVE_VALUES:
            bias, rrmse, coverage = (
                [v for v in part[e] if v is not None] for part in (row.bias, row.rrmse, row.coverage)
            )
            line.append(f"{100 * max(bias, key=abs):+z.2f}".replace("-", "−") if bias else "–")
            line += [rate(max(rrmse, default=None)), rate(min(coverage, default=None))]
            errors += [se or 0 for part in (row.bias_se, row.rrmse_se, row.coverage_se) for se in part[e]]
        rows.append(tuple(line))
    header = (
        "Prevalence used",
        *(f"{e.upper()} {what}" for e in PREDICTIVE_VALUES for what in ("bias", "error", "coverage")),
    )
    note = (
        "The worst value among the tests. Bias is in percentage points, and error is the root mean squared error "
        f"relative to the true value. No Monte Carlo standard error exceeds {100 * max(errors):.2f} points."
    )
    return Grid(header, tuple(rows), note, marked=_planned_row(plan))
