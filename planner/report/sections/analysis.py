"""An Analysis as tables and a plot."""

from collections.abc import Sequence
from dataclasses import replace

from planner.analysis.nouns import nouns_of
from planner.analysis.results import Analysis, ChiSquare, Discordant, Imputed, Pooled, Targeted, Term
from planner.common.text import capital, in_words, listed, number, percent, sentences
from planner.data.counts import Counts
from planner.design.endpoints import OUTCOME_RATE, SENSITIVITY_SPECIFICITY
from planner.design.wording import wording
from planner.model.patterns import NON_DISEASED, UNVERIFIED, labels
from planner.report.blocks import Block, Grid, Heading, Text
from planner.report.figures.forest import forest_chart
from planner.report.figures.region import region_chart
from planner.report.sections.reads import detail_of_reads, groups_grid, plain_reads
from planner.report.words import digits, method_names, phrases, reads, table_digits
from planner.report.words.analysis_digits import effect_format
from planner.report.words.conclusion import conclusion
from planner.report.words.designs import design_label
from planner.report.words.headline import headline, what_next
from planner.report.words.reading import outcome_column, what_was_read
from planner.sentences import analysis_tables as says
from planner.sentences import headlines

# With more patterns than this, the table of counts leaves out the empty ones.
_MOST_PATTERNS = 8
# More degrees of freedom than this are shown as infinite.
_MOST_DEGREES = 1e6


def full_blocks(analysis: Analysis) -> list[Block]:
    blocks = [
        *opening_blocks(analysis),
        *plain_reads(analysis),
        Heading("Data"),
        Text(overview(analysis)),
        _data_grid(analysis),
        *analysis_blocks(analysis),
    ]
    read = what_was_read(analysis.data)
    return [Text(read), *blocks] if read else blocks


def opening_blocks(analysis: Analysis) -> list[Block]:
    answer = sentences(headline(analysis), what_next(analysis))
    blocks: list[Block] = [Text(answer, "conclusion"), Text(conclusion(analysis))]
    if chart := forest_chart(analysis):
        blocks.append(chart)
    return blocks


def _data_grid(analysis: Analysis) -> Grid:
    if not isinstance(analysis.data, Counts):
        return groups_grid(analysis)
    return counts_grid(analysis.data, agreement=analysis.settings.agreement, of_outcome=analysis.settings.of_outcome)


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
    return blocks if analysis.of_table else [*blocks, *detail_of_reads(analysis)]


def overview(analysis: Analysis) -> str:
    settings = analysis.settings
    design = capital(design_label(analysis.design, len(analysis.tests)))
    subjects = analysis.size
    if not analysis.of_table:
        data = reads.kind_of_data(analysis)
    elif settings.of_outcome:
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
            value, interval = table_digits.with_interval(estimate.value, estimate.interval)
            se = table_digits.fixed(estimate.se, table_digits.decimals_of(estimate.value, estimate.interval))
            rows.append((name, value, se, interval))
    grid = Grid(("", "Estimate", "Standard error", _interval_heading(analysis)), tuple(rows), _estimates_note(analysis))
    if analysis.readers:
        degrees = [
            _readers_degrees(each.df, each.se) for estimates in analysis.estimates.values() for each in estimates
        ]
        return _with_column(grid, "df", degrees)
    return grid


def _estimates_note(analysis: Analysis) -> str:
    if not analysis.of_table:
        return reads.how_estimated(analysis)
    method = analysis.procedures.intervals.method
    notes = [says.INTERVALS.format(statistic=method_names.STATISTIC_NAMES[method.statistic])]
    if analysis.nouns and analysis.clustered:
        notes.append(says.SANDWICH.format(cluster=analysis.nouns.of.one))
    elif method.restricted:
        notes.append(says.WILSON)
    if method.exact:
        notes.append(says.CLOPPER_PEARSON)
    return sentences(*notes)


def _with_column(grid: Grid, heading: str, cells: Sequence[str]) -> Grid:
    rows = tuple((*row, cell) for row, cell in zip(grid.rows, cells, strict=True))
    return replace(grid, header=(*grid.header, heading), rows=rows)


def _readers_degrees(df: float | None, figure: float | None) -> str:
    """Of the t behind this figure. Where all the readers have the same value they are infinite."""
    if figure is None:
        return "–"
    return "∞" if df is None or df > _MOST_DEGREES else number(df, 3)


def _method_label(analysis: Analysis) -> str:
    if not analysis.of_table:
        return reads.name_of_test(analysis)
    return method_names.method_label(analysis.procedures.comparisons, analysis.procedures.sampling)


def _targets(analysis: Analysis, targets: tuple[Targeted, ...]) -> Grid:
    rows = []
    for tested in targets:
        target = phrases.measure_value(tested.endpoint, tested.target, 6)
        rows.append(
            (
                f"{capital(analysis.label(tested.endpoint))}: against {target}",
                table_digits.fixed(tested.z),
                table_digits.p(tested.p),
            )
        )
    procedure = analysis.procedures.comparisons
    hypothesis = procedure.hypothesis
    notes = [says.TEST.format(method=_method_label(analysis), sides=in_words(hypothesis.sides))]
    if procedure.method.inverts or procedure.method.by_influence:
        notes.append(says.INVERTS_TARGET_TEST[hypothesis.sides].format(alpha=number(hypothesis.alpha)))
    grid = Grid(("", "t" if analysis.readers else "z", "p"), tuple(rows), sentences(*notes))
    if any(tested.p_adjusted is not None for tested in targets):
        grid = _with_column(grid, "Adjusted p", [table_digits.p(tested.p_adjusted) for tested in targets])
    if analysis.readers:
        grid = _with_column(grid, "df", [_readers_degrees(tested.df, tested.z) for tested in targets])
    return _with_design_effects(grid, [tested.design_effect for tested in targets]) if analysis.clustered else grid


def _with_design_effects(grid: Grid, effects: Sequence[float | None]) -> Grid:
    grid = _with_column(grid, "Design effect", [table_digits.fixed(effect, 2) for effect in effects])
    return replace(grid, note=sentences(grid.note, says.DESIGN_EFFECT))


def _comparisons(analysis: Analysis) -> Grid:
    effect = "Ratio" if analysis.procedures.comparisons.method.logarithmic else "Difference"
    rows = tuple(
        (
            f"{capital(analysis.label(compared.endpoint))}: {' vs '.join(compared.tests)}",
            *table_digits.with_interval(compared.estimate, compared.interval),
            table_digits.fixed(compared.chi2 if analysis.of_table else compared.z),
            table_digits.p(compared.p),
            table_digits.p(compared.p_adjusted),
        )
        for compared in analysis.comparisons
    )
    statistic = "t" if analysis.readers else "z"
    header = ("", effect, _interval_heading(analysis), "z²" if analysis.of_table else statistic, "p", "Adjusted p")
    grid = Grid(header, rows, _comparisons_note(analysis))
    if analysis.readers:
        return _with_column(grid, "df", [_readers_degrees(each.df, each.z) for each in analysis.comparisons])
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
            method=_method_label(analysis),
            sides=in_words(hypothesis.sides),
            margins=listed(distinct_margins),
            adjustment=phrases.MULTIPLICITY_NAMES[hypothesis.multiplicity],
        )
    ]
    if co_primary:
        notes.append(says.NOT_ADJUSTED)
    if hers := _by_obuchowskis_test(analysis):
        notes.append(says.OBUCHOWSKI.format(measures=listed(map(analysis.label, hers))))
    if procedure.method.inverts or procedure.method.by_influence:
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
        return Grid(
            ("Method", "χ²", "df", "p"),
            ((method, table_digits.fixed(test.chi2), str(test.df), table_digits.p(test.p)),),
        )
    pooled_tests = {
        "Combined p values": test.combined_p,
        "Pooled Wald": test.wald,
        "Pooled likelihood ratio": test.likelihood_ratio,
    }
    rows = tuple(
        (name, table_digits.fixed(pooled.f), _degrees(pooled), table_digits.p(pooled.p))
        for name, pooled in pooled_tests.items()
    )
    return Grid(("Method", "F", "df", "p"), rows, f"{method}.", marked=0)


def _discordant(analysis: Analysis, pairs: tuple[Discordant, ...]) -> Grid:
    rows = []
    for pair in pairs:
        first, second = pair.tests
        rows.append((f"{second} only, over {first} only", *table_digits.with_interval(pair.ratio, pair.interval)))
    return Grid(("Positive on", "Ratio", _interval_heading(analysis)), tuple(rows), says.DISCORDANT_RATIO)


def _regression(analysis: Analysis, terms: tuple[Term, ...]) -> Grid:
    rows = tuple((term.term, _signed(term.coefficient), _signed(term.se), table_digits.p(term.p)) for term in terms)
    if analysis.nouns and analysis.clustered:
        notes = [says.REGRESSION_BY_CLUSTER.format(link=analysis.settings.link, cluster=analysis.nouns.of.one)]
    else:
        notes = [says.REGRESSION.format(link=analysis.settings.link)]
    if len(analysis.tests) > 1:
        notes.append(says.COMPARATOR.format(comparator=analysis.tests[-1]))
    return Grid(("Term", "Coefficient", "Standard error", "p"), rows, sentences(*notes))


def _interval_heading(analysis: Analysis) -> str:
    return f"{percent(analysis.interval_level)} interval"


def _signed(value: float | None) -> str:
    return "–" if value is None else phrases.signed(value)


def _degrees(test: Pooled) -> str:
    if test.df2 is None:
        return "–"
    denominator = "∞" if test.df2 > _MOST_DEGREES else number(test.df2, 3)
    return f"{test.df}; {denominator}"
