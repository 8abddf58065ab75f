"""An Analysis as tables and a plot."""

import math
from collections.abc import Sequence
from dataclasses import replace

from planner.analysis.nouns import nouns_of
from planner.analysis.results import Analysis, ChiSquare, Discordant, Imputed, Interval, Pooled, Targeted, Term
from planner.common.text import capital, counted, in_words, listed, number, percent, sentences
from planner.data.counts import Counts
from planner.design.endpoints import OUTCOME_RATE, SENSITIVITY_SPECIFICITY
from planner.design.wording import wording
from planner.model.patterns import NON_DISEASED, UNVERIFIED, labels
from planner.report.blocks import Block, Grid, Heading, Text
from planner.report.figures.forest import forest_chart
from planner.report.figures.region import region_chart
from planner.report.words import digits, method_names, phrases
from planner.report.words.analysis_digits import effect_format
from planner.report.words.conclusion import conclusion
from planner.report.words.designs import design_label
from planner.report.words.headline import headline, what_next
from planner.report.words.reading import outcome_column, what_was_read
from planner.sentences import analysis_tables as says
from planner.sentences import headlines

_SMALLEST_P = 0.0001
_MOST_DECIMALS = 8
# With more patterns than this, the table of counts leaves out the empty ones.
_MOST_PATTERNS = 8
# More degrees of freedom than this are shown as infinite.
_MOST_DEGREES = 1e6


def full_blocks(analysis: Analysis) -> list[Block]:
    assert isinstance(analysis.data, Counts)
    counts = counts_grid(analysis.data, agreement=analysis.settings.agreement, of_outcome=analysis.settings.of_outcome)
    blocks = [*opening_blocks(analysis), Heading("Data"), Text(overview(analysis)), counts, *analysis_blocks(analysis)]
    read = what_was_read(analysis.data)
    return [Text(read), *blocks] if read else blocks


def opening_blocks(analysis: Analysis) -> list[Block]:
    answer = sentences(headline(analysis), what_next(analysis))
    blocks: list[Block] = [Text(answer, "conclusion"), Text(conclusion(analysis))]
    if chart := forest_chart(analysis):
        blocks.append(chart)
    return blocks


def plain_estimates(analysis: Analysis) -> Grid:
    """A row for each test and measure, in the measure's own unit."""
    rows = []
    for endpoint, estimates in analysis.estimates.items():
        decimals = digits.decimals_for(endpoint, (each.value for each in estimates if each.value is not None))
        for estimate in estimates:
            interval = digits.interval(endpoint, *estimate.interval, decimals) if estimate.interval else "–"
            value = digits.fixed(endpoint, estimate.value, decimals)
            rows.append((capital(analysis.label(endpoint)), estimate.test, value, interval))
    header = ("Measure", "Arm" if analysis.arms else "Test", "Estimate", _interval_heading(analysis))
    meanings = [headlines.MEANINGS.get(endpoint, "") for endpoint in analysis.estimates]
    return Grid(header, tuple(rows), sentences(*meanings, headlines.PLAIN_ESTIMATES), text_columns=2)


def analysis_blocks(analysis: Analysis) -> list[Block]:
    """Everything but the table of counts and the warnings."""
    blocks: list[Block] = [Heading("Estimates"), _estimates(analysis)]
    if analysis.targets:
        blocks += [Heading("Against the target"), _targets(analysis, analysis.targets)]
    if analysis.comparisons:
        blocks += [Heading("Comparisons"), _comparisons(analysis)]
    if analysis.global_:
        blocks += [Heading("Global test"), _global(analysis, analysis.global_)]
    if chart := region_chart(analysis):
        blocks.append(chart)
    if analysis.discordant:
        blocks += [Heading("Discordant pairs"), _discordant(analysis, analysis.discordant)]
    for endpoint, terms in (analysis.regression or {}).items():
        blocks += [Heading(f"Regression for the {analysis.label(endpoint)}"), _regression(analysis, terms)]
    return blocks


def overview(analysis: Analysis) -> str:
    settings = analysis.settings
    design = capital(design_label(analysis.design, len(analysis.tests)))
    subjects = counted(analysis.n, "subject")
    if analysis.nouns and analysis.clusters:
        subjects = analysis.nouns.units_in_clusters(analysis.n, analysis.clusters)
    if settings.of_outcome:
        data = says.DATA_OF_OUTCOME.format(subjects=subjects)
    elif analysis.verified < analysis.n:
        method = says.MISSING_METHODS[analysis.procedures.comparisons.method.missing or "ml"]
        data = says.DATA_PARTLY_VERIFIED.format(
            design=design, subjects=subjects, verified=analysis.verified, method=method
        )
    elif settings.prevalence is not None:
        data = says.DATA_AT_PREVALENCE.format(design=design, subjects=subjects, prevalence=percent(settings.prevalence))
    else:
        data = says.DATA.format(design=design, subjects=subjects)
    said = [data]
    if settings.prevalence is not None and "accuracy" in settings.endpoints:
        said.append(says.ACCURACY_WEIGHTED)
    if analysis.nouns:
        sentence = says.CLUSTERS_ALLOWED_FOR if analysis.clustered else says.CLUSTERS_IGNORED
        said.append(sentence.format(unit=analysis.nouns.unit.one, cluster=analysis.nouns.of.one))
    if settings.of_outcome and analysis.data.reading:
        said.append(outcome_column(analysis.data.reading, analysis.label(OUTCOME_RATE)))
    elif analysis.reference:
        said.append(says.REFERENCE.format(reference=capital(settings.wording.reference), column=analysis.reference))
    if analysis.rows_left_out:
        said.append(says.LEFT_OUT.format(count=analysis.rows_left_out))
    return sentences(*said)


def _outcome_grid(counts: Counts) -> Grid:
    everyone = counts.whatever_the_status().rows[NON_DISEASED]
    rows = tuple(
        (name, f"{yes:,}", f"{no:,}", f"{yes + no:,}")
        for name, yes, no in zip(counts.names, everyone[::2], everyone[1::2], strict=True)
    )
    return Grid(("Arm", "With the outcome", "Without it", "All"), rows, _what_is_counted(counts))


def _what_is_counted(counts: Counts) -> str:
    if not counts.clusters:
        return ""
    nouns = nouns_of(counts)
    return says.EACH_COUNT_IS_A_UNIT.format(unit=nouns.unit.one, cluster=nouns.of.one)


def counts_grid(counts: Counts, *, agreement: bool = False, of_outcome: bool = False) -> Grid:
    if of_outcome:
        return _outcome_grid(counts)
    header = ["Results", *map(capital, wording(agreement=agreement).adjectives)]
    groups = list(counts.rows[:UNVERIFIED])
    if any(counts.rows[UNVERIFIED]):
        header.append("Unverified")
        groups.append(counts.rows[UNVERIFIED])
    if counts.in_arms or len(counts.names) == 1:
        patterns = [f"{name}, {result}" for name in counts.names for result in ("positive", "negative")]
        note = ""
    else:
        patterns = [" ".join(label) for label in labels(len(counts.names))]
        note = says.ORDER_OF_RESULTS.format(tests=listed(counts.names))
    rows = [
        (pattern, *(f"{count:,}" for count in cells))
        for pattern, *cells in zip(patterns, *groups, strict=True)
        if any(cells) or len(patterns) <= _MOST_PATTERNS
    ]
    rows.append(("All", *(f"{sum(group):,}" for group in groups)))
    return Grid(tuple(header), tuple(rows), sentences(_what_is_counted(counts), note))


def _estimates(analysis: Analysis) -> Grid:
    rows = []
    for endpoint, estimates in analysis.estimates.items():
        for estimate in estimates:
            label = capital(analysis.label(endpoint))
            name = f"{label}: {estimate.test}" if endpoint == OUTCOME_RATE else f"{label} of {estimate.test}"
            value, interval = _with_interval(estimate.value, estimate.interval)
            se = _fixed(estimate.se, _decimals(estimate.value, estimate.interval))
            rows.append((name, value, se, interval))
    method = analysis.procedures.intervals.method
    notes = [says.INTERVALS.format(statistic=method_names.STATISTIC_NAMES[method.statistic])]
    if analysis.nouns and analysis.clustered:
        notes.append(says.SANDWICH.format(cluster=analysis.nouns.of.one))
    elif method.restricted:
        notes.append(says.WILSON)
    if method.exact:
        notes.append(says.CLOPPER_PEARSON)
    return Grid(("", "Estimate", "Standard error", _interval_heading(analysis)), tuple(rows), sentences(*notes))


def _targets(analysis: Analysis, targets: tuple[Targeted, ...]) -> Grid:
    rows = []
    for tested in targets:
        target = phrases.measure_value(tested.endpoint, tested.target, 6)
        rows.append((f"{capital(analysis.label(tested.endpoint))}: against {target}", _fixed(tested.z), _p(tested.p)))
    procedure = analysis.procedures.comparisons
    hypothesis = procedure.hypothesis
    method = method_names.method_label(procedure, analysis.procedures.sampling)
    notes = [says.TEST.format(method=method, sides=in_words(hypothesis.sides))]
    if procedure.method.inverts:
        notes.append(says.INVERTS_TARGET_TEST[hypothesis.sides].format(alpha=number(hypothesis.alpha)))
    grid = Grid(("", "z", "p"), tuple(rows), sentences(*notes))
    if any(tested.p_adjusted is not None for tested in targets):
        adjusted = tuple((*row, _p(tested.p_adjusted)) for row, tested in zip(rows, targets, strict=True))
        grid = replace(grid, header=(*grid.header, "Adjusted p"), rows=adjusted)
    return _with_design_effects(grid, [tested.design_effect for tested in targets]) if analysis.clustered else grid


def _with_design_effects(grid: Grid, effects: Sequence[float | None]) -> Grid:
    return replace(
        grid,
        header=(*grid.header, "Design effect"),
        rows=tuple((*row, _fixed(effect, 2)) for row, effect in zip(grid.rows, effects, strict=True)),
        note=sentences(grid.note, says.DESIGN_EFFECT),
    )


def _comparisons(analysis: Analysis) -> Grid:
    effect = "Ratio" if analysis.procedures.comparisons.method.logarithmic else "Difference"
    rows = tuple(
        (
            f"{capital(analysis.label(compared.endpoint))}: {' vs '.join(compared.tests)}",
            *_with_interval(compared.estimate, compared.interval),
            _fixed(compared.chi2),
            _p(compared.p),
            _p(compared.p_adjusted),
        )
        for compared in analysis.comparisons
    )
    grid = Grid(("", effect, _interval_heading(analysis), "z²", "p", "Adjusted p"), rows, _comparisons_note(analysis))
    if analysis.clustered:
        return _with_design_effects(grid, [compared.design_effect for compared in analysis.comparisons])
    return grid


def _comparisons_note(analysis: Analysis) -> str:
    procedure = analysis.procedures.comparisons
    hypothesis = procedure.hypothesis
    co_primary = analysis.settings.rule == "all" and not hypothesis.single_comparison
    unadjusted = hypothesis.single_comparison or co_primary
    if hypothesis.margin is None:
        test = says.TEST if unadjusted else says.TEST_ADJUSTED
    else:
        test = says.TEST_WITH_MARGIN if unadjusted else says.TEST_WITH_MARGIN_ADJUSTED
    distinct_margins = dict.fromkeys(
        effect_format(analysis, compared).stated(procedure.null_value(compared.endpoint))
        for compared in analysis.comparisons
    )
    notes = [
        test.format(
            method=method_names.method_label(procedure, analysis.procedures.sampling),
            sides=in_words(hypothesis.sides),
            margins=listed(distinct_margins),
            adjustment=phrases.MULTIPLICITY_NAMES[hypothesis.multiplicity],
        )
    ]
    if co_primary:
        notes.append(says.NOT_ADJUSTED)
    if hers := _by_obuchowskis_test(analysis):
        notes.append(says.OBUCHOWSKI.format(measures=listed(map(analysis.label, hers))))
    if procedure.method.inverts:
        notes.append(says.INVERTS_COMPARISON[hypothesis.sides].format(alpha=number(hypothesis.alpha)))
    if hypothesis.by_detection:
        notes.append(says.BY_DETECTION)
    return sentences(*notes)


def _by_obuchowskis_test(analysis: Analysis) -> list[str]:
    """Hers is the clustered test that two paired, fully verified proportions of the same units are equal."""
    procedure = analysis.procedures.comparisons
    complete_pairs = analysis.arms is None and analysis.verified == analysis.n
    if not (analysis.clustered and procedure.method.restricted and complete_pairs):
        return []
    endpoints = procedure.hypothesis.endpoints
    return [e for e in endpoints if e in SENSITIVITY_SPECIFICITY and procedure.handicap(e) == 0]


def _global(analysis: Analysis, test: ChiSquare | Imputed) -> Grid:
    method = method_names.method_label(analysis.procedures.joint, analysis.procedures.sampling)
    if isinstance(test, ChiSquare):
        return Grid(("Method", "χ²", "df", "p"), ((method, _fixed(test.chi2), str(test.df), _p(test.p)),))
    pooled_tests = {
        "Combined p values": test.combined_p,
        "Pooled Wald": test.wald,
        "Pooled likelihood ratio": test.likelihood_ratio,
    }
    rows = tuple((name, _fixed(pooled.f), _degrees(pooled), _p(pooled.p)) for name, pooled in pooled_tests.items())
    return Grid(("Method", "F", "df", "p"), rows, f"{method}.", marked=0)


def _discordant(analysis: Analysis, pairs: tuple[Discordant, ...]) -> Grid:
    rows = []
    for pair in pairs:
        first, second = pair.tests
        rows.append((f"{second} only, over {first} only", *_with_interval(pair.ratio, pair.interval)))
    return Grid(("Positive on", "Ratio", _interval_heading(analysis)), tuple(rows), says.DISCORDANT_RATIO)


def _regression(analysis: Analysis, terms: tuple[Term, ...]) -> Grid:
    rows = tuple((term.term, _signed(term.coefficient), _signed(term.se), _p(term.p)) for term in terms)
    if analysis.nouns and analysis.clustered:
        notes = [says.REGRESSION_BY_CLUSTER.format(link=analysis.settings.link, cluster=analysis.nouns.of.one)]
    else:
        notes = [says.REGRESSION.format(link=analysis.settings.link)]
    if len(analysis.tests) > 1:
        notes.append(says.COMPARATOR.format(comparator=analysis.tests[-1]))
    return Grid(("Term", "Coefficient", "Standard error", "p"), rows, sentences(*notes))


def _interval_heading(analysis: Analysis) -> str:
    return f"{percent(analysis.interval_level)} interval"


def _with_interval(value: float | None, interval: Interval) -> tuple[str, str]:
    """The estimate and its interval, to the same decimals. An open end is infinite, and so then is no estimate."""
    decimals = _decimals(value, interval)
    if interval is None:
        return _fixed(value, decimals), "–"
    lower, upper = interval
    start = "−∞" if lower is None else _fixed(lower, decimals)
    end = "∞" if upper is None else _fixed(upper, decimals)
    if value is None and upper is None:
        estimate = end
    elif value is None and lower is None:
        estimate = start
    else:
        estimate = _fixed(value, decimals)
    return estimate, f"{start} to {end}"


def _decimals(value: float | None, interval: Interval) -> int:
    """Three; or as many as show two digits of the interval's width, and one of each figure that is not zero."""
    lower, upper = interval or (None, None)
    needed = [-math.floor(math.log10(abs(x))) for x in (value, lower, upper) if x is not None and abs(x) > 1e-7]
    if lower is not None and upper is not None:
        needed.append(1 - math.floor(math.log10(upper - lower)))
    return min(_MOST_DECIMALS, max([3, *needed]))


def _fixed(value: float | None, decimals: int = 3) -> str:
    return "–" if value is None else f"{value:z,.{decimals}f}".replace("-", "−")


def _signed(value: float | None) -> str:
    return "–" if value is None else phrases.signed(value)


def _p(value: float | None) -> str:
    return f"<{_SMALLEST_P}" if value is not None and value < _SMALLEST_P else _fixed(value, 4)


def _degrees(test: Pooled) -> str:
    if test.df2 is None:
        return "–"
    denominator = "∞" if test.df2 > _MOST_DEGREES else number(test.df2, 3)
    return f"{test.df}; {denominator}"
