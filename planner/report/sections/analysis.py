"""An Analysis as tables and a plot."""

import math

from planner.analysis.results import Analysis, ChiSquare, Imputed, Interval
from planner.common.text import capital, counted, in_words, listed, number, percent
from planner.data.counts import Counts
from planner.design.endpoints import ENDPOINTS
from planner.design.wording import wording
from planner.inference.procedure import Procedure
from planner.model.patterns import labels
from planner.report.blocks import Block, Grid, Heading, Text
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series
from planner.report.figures.forest import forest_chart
from planner.report.words import method_names, phrases
from planner.report.words.conclusion import conclusion
from planner.report.words.designs import design_label

_MISSING = {"ml": "maximum likelihood", "em": "EM, with SEM standard errors", "mi": "multiple imputation"}


def _fixed(value: float | None, decimals: int = 3) -> str:
    return "–" if value is None else f"{value:z,.{decimals}f}".replace("-", "−")


def _decimals(*values: float | None, interval: Interval) -> int:
    """Three, or as many as show the interval's width, and the side of zero on which each end lies."""
    ends = [end for end in interval or () if end is not None]
    sizes = [ends[1] - ends[0]] if len(ends) == 2 else []
    sizes += [10 * abs(value) for value in (*values, *ends) if value and abs(value) > 1e-7]
    return min(8, max([3, *(1 - math.floor(math.log10(size)) for size in sizes)]))


def _with_interval(value: float | None, interval: Interval, *others: float | None) -> tuple[str, ...]:
    """The estimate, any `others`, then the interval, all to the same decimals. An open end is infinite."""
    decimals = _decimals(value, interval=interval)
    shown = [_fixed(each, decimals) for each in (value, *others)]
    if interval is None:
        return *shown, "–"
    low, high = (
        sign if end is None else _fixed(end, decimals) for end, sign in zip(interval, ("−∞", "∞"), strict=True)
    )
    if value is None and None in interval:
        shown[0] = high if interval[1] is None else low
    return *shown, f"{low} to {high}"


def _p(value: float | None) -> str:
    return "<0.0001" if value is not None and value < 0.0001 else _fixed(value, 4)


def counts_grid(counts: Counts, *, agreement: bool = False) -> Grid:
    rows, names = counts.rows if any(counts.rows[2]) else counts.rows[:2], counts.names
    kinds, note = [" ".join(label) for label in labels(len(names))], ""
    if counts.in_arms or len(names) == 1:
        kinds = [f"{name}, {result}" for name in names for result in ("positive", "negative")]
    else:
        note = f"Results are those of {listed(names)}, in that order, with + for positive."
    lines = [
        (kind, *(f"{count:,}" for count in cells))
        for kind, *cells in zip(kinds, *rows, strict=True)
        if any(cells) or len(kinds) <= 8
    ]
    lines.append(("All", *(f"{sum(row):,}" for row in rows)))
    header = ("Results", *map(capital, wording(agreement=agreement).adjectives), "Unverified")[: len(rows) + 1]
    return Grid(header, tuple(lines), note)


def overview(analysis: Analysis) -> str:
    settings = analysis.settings
    text = f"{capital(design_label(analysis.design, len(analysis.tests)))} data on {counted(analysis.n, 'subject')}"
    if analysis.verified < analysis.n:
        text += f", {analysis.verified:,} of them verified, analysed by {_MISSING[settings.missing]}"
    if settings.prevalence is not None:
        text += f", at a prevalence of {percent(settings.prevalence)}"
    text += (
        f". {capital(wording(agreement=settings.agreement).reference)} is {analysis.reference}."
        if analysis.reference
        else "."
    )
    return text + (f" Left out: {analysis.rows_left_out:,}." if analysis.rows_left_out else "")


def _agreeing(procedure: Procedure, null: str) -> str:
    return procedure.method.inverts * (
        f" Each interval inverts this test, so it "
        f"{'excludes' if procedure.hypothesis.sides == 2 else 'lies wholly on the better side of'} the {null} exactly when "
        f"the{' unadjusted' * (not procedure.hypothesis.single_test)} p is below {number(procedure.hypothesis.alpha)}."
    )


def _estimates(analysis: Analysis, level: str) -> Grid:
    method = analysis.procedures.intervals
    rows = tuple(
        (f"{capital(method.terms[endpoint].label)} of {e.test}", *_with_interval(e.value, e.interval, e.se))
        for endpoint, row in analysis.estimates.items()
        for e in row
    )
    note = f"Intervals are {method_names.STATISTIC_NAMES[method.method.statistic]} intervals."
    note += (
        " For a plain proportion that is Wilson's." * method.method.restricted
        + " They are Clopper and Pearson's." * method.method.exact
    )
    return Grid(("", "Estimate", "Standard error", level), rows, note)


def _comparisons(analysis: Analysis, level: str) -> list[Block]:
    each = analysis.procedures.comparisons
    note = f"{method_names.method_label(each, analysis.procedures.sampling)}, {in_words(each.hypothesis.sides)}-sided"
    if analysis.targets:
        tested = tuple((phrases.comparison_label(each, t.endpoint, ()), _fixed(t.z), _p(t.p)) for t in analysis.targets)
        return [Heading("Against the target"), Grid(("", "z", "p"), tested, f"{note}.{_agreeing(each, 'target')}")]
    rows = tuple(
        (
            phrases.comparison_label(each, c.endpoint, c.tests),
            *_with_interval(c.estimate, c.interval),
            _fixed(c.chi2),
            _p(c.p),
            _p(c.p_adjusted),
        )
        for c in analysis.comparisons
    )
    if each.hypothesis.margin is not None:
        margins = dict.fromkeys(phrases.signed(each.null_value(e)) for e in each.hypothesis.endpoints)
        note += f", against a margin of {listed(margins)}"
    note += f"; {phrases.MULTIPLICITY_NAMES[each.hypothesis.multiplicity]} adjustment" * (
        not each.hypothesis.single_comparison
    )
    note += f".{_agreeing(each, 'null value')}"
    note += " The ratio of sensitivities is that of the detection rates." * each.hypothesis.by_detection
    header = ("", "Ratio" if each.method.logarithmic else "Difference", level, "z²", "p", "Adjusted p")
    return [Heading("Comparisons"), Grid(header, rows, note)] if rows else []


def analysis_blocks(analysis: Analysis) -> list[Block]:
    """Everything but the table of counts and the warnings."""
    level = f"{percent(analysis.interval_level)} interval"
    blocks: list[Block | None] = [Heading("Estimates"), _estimates(analysis, level), *_comparisons(analysis, level)]
    if analysis.global_:
        blocks += [Heading("Global test"), _global(analysis, analysis.global_)]
    blocks.append(region_chart(analysis))
    rows: tuple[tuple[str, ...], ...]
    if analysis.discordant:
        rows = tuple(
            (f"{d.tests[1]} only, over {d.tests[0]} only", *_with_interval(d.ratio, d.interval))
            for d in analysis.discordant
        )
        note = "The ratio of the chances of disease, among subjects who are positive on one test only."
        blocks += [Heading("Discordant pairs"), Grid(("Positive on", "Ratio", level), rows, note)]
    for endpoint, terms in (analysis.regression or {}).items():
        rows = tuple(
            (t.term, *("–" if x is None else phrases.signed(x) for x in (t.coefficient, t.se)), _p(t.p)) for t in terms
        )
        note = (
            f"With the {analysis.settings.link} link and sandwich standard errors."
        ) + f" The comparator is {analysis.tests[-1]}." * (len(analysis.tests) > 1)
        blocks += [
            Heading(f"Regression for the {ENDPOINTS[endpoint].label}"),
            Grid(("Term", "Coefficient", "Standard error", "p"), rows, note),
        ]
    return [block for block in blocks if block is not None]


def _global(analysis: Analysis, test: ChiSquare | Imputed) -> Grid:
    method = method_names.method_label(analysis.procedures.joint, analysis.procedures.sampling)
    if not isinstance(test, Imputed):
        return Grid(("Method", "χ²", "df", "p"), ((method, _fixed(test.chi2), str(test.df), _p(test.p)),))
    pooled = {
        "Combined p values": test.combined_p,
        "Pooled Wald": test.wald,
        "Pooled likelihood ratio": test.likelihood_ratio,
    }
    rows = tuple(
        (name, _fixed(t.f), "–" if t.df2 is None else f"{t.df}; {'∞' if t.df2 > 1e6 else number(t.df2, 3)}", _p(t.p))
        for name, t in pooled.items()
    )
    return Grid(("Method", "F", "df", "p"), rows, f"{method}.", marked=0)


def region_chart(analysis: Analysis) -> Chart | None:
    if not analysis.regions:
        return None
    procedure = analysis.procedures.intervals
    first, second = procedure.hypothesis.endpoints
    series = []
    for tone, region in enumerate(analysis.regions):
        x, y = (c.estimate for c in analysis.comparisons if c.tests == region.tests)
        label = f"{region.tests[0]} vs {region.tests[1]}"
        series.append(Series(label, region.boundary[first], region.boundary[second], style="area", tone=tone))
        if x is not None:
            series.append(Series(label, (x,), (y,), style="points", tone=tone))
    kind = "Ratio of" if procedure.method.logarithmic else "Difference in"
    axes = (Axis(f"{kind} {procedure.terms[e].label}") for e in (first, second))
    guides = (Guide("x", procedure.method.equality), Guide("y", procedure.method.equality))
    caption = (
        f"Each outline is the {percent(analysis.interval_level)} joint confidence region of a test against "
        f"{analysis.tests[-1]}, around its estimate. The dashed lines cross where the tests are equal."
    )
    return Chart("region", "Joint confidence region", caption, (Panel(next(axes), next(axes), tuple(series), guides),))


def opening_blocks(analysis: Analysis) -> list[Block]:
    return [Text(conclusion(analysis), "conclusion"), *filter(None, [forest_chart(analysis)])]


def full_blocks(analysis: Analysis) -> list[Block]:
    counts = counts_grid(analysis.data, agreement=analysis.settings.agreement)
    return [*opening_blocks(analysis), Heading("Data"), Text(overview(analysis)), counts, *analysis_blocks(analysis)]
