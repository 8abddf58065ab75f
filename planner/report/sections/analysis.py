"""An Analysis as tables and a plot."""

from planner.analysis.results import Analysis, Imputed, Interval
from planner.data.counts import Counts
from planner.design.endpoints import ENDPOINTS
from planner.model.patterns import labels
from planner.report.blocks import Block, Grid, Heading, Text
from planner.report.figures.chart import Axis, Chart, Guide, Panel, Series
from planner.report.words import phrases
from planner.report.words.designs import DESIGN_WORDS
from planner.text import capital, counted, listed, number, percent

_MISSING = {"ml": "maximum likelihood", "em": "EM, with SEM standard errors", "mi": "multiple imputation"}


def _fixed(value: float | None, decimals: int = 3) -> str:
    return "–" if value is None else f"{value:,.{decimals}f}".replace("-", "−")


def _range(interval: Interval) -> str:
    return "–" if interval is None else f"{_fixed(interval[0])} to {_fixed(interval[1])}"


def _p(value: float | None) -> str:
    return "<0.0001" if value is not None and value < 0.0001 else _fixed(value, 4)


def counts_grid(counts: Counts) -> Grid:
    rows = counts.rows if any(counts.rows[2]) else counts.rows[:2]
    lines = [
        (" ".join(label), *(f"{count:,}" for count in cells))
        for label, *cells in zip(labels(len(counts.names)), *rows, strict=True)
        if any(cells) or len(counts.names) <= 3
    ]
    lines.append(("All", *(f"{sum(row):,}" for row in rows)))
    header = ("Results", "Diseased", "Non-diseased", "Unverified")[: len(rows) + 1]
    return Grid(
        header, tuple(lines), f"Results are those of {listed(counts.names)}, in that order, with + for positive."
    )


def overview(analysis: Analysis) -> str:
    settings = analysis.settings
    text = f"{capital(DESIGN_WORDS[analysis.design].label)} data on {counted(analysis.n, 'subject')}"
    if analysis.verified < analysis.n:
        text += f", {analysis.verified:,} of them verified, analysed by {_MISSING[settings.missing]}"
    if settings.prevalence is not None:
        text += f", at a prevalence of {percent(settings.prevalence)}"
    text += f". The reference standard is {analysis.reference}." if analysis.reference else "."
    return text + (f" Left out: {analysis.rows_left_out:,}." if analysis.rows_left_out else "")


def analysis_blocks(analysis: Analysis) -> list[Block]:
    """Everything but the table of counts and the warnings."""
    methods = analysis.procedures
    each, level = methods.comparisons, f"{percent(1 - methods.comparisons.alpha)} interval"
    estimates = tuple(
        (f"{capital(ENDPOINTS[endpoint].label)} of {e.test}", _fixed(e.value), _fixed(e.se), _range(e.interval))
        for endpoint, row in analysis.estimates.items()
        for e in row
    )
    compared = tuple(
        (
            phrases.comparison_label(c.endpoint, c.tests),
            _fixed(c.estimate),
            _range(c.interval),
            _fixed(c.chi2),
            _p(c.p),
            _p(c.p_adjusted),
        )
        for c in analysis.comparisons
    )
    note = f"{phrases.method_label(each)}, {phrases.in_words(each.sides)}-sided"
    if each.margin is not None:
        note += (
            f", against a margin of {listed(dict.fromkeys(phrases.signed(each.null_value(e)) for e in each.endpoints))}"
        )
    note += f"; {phrases.MULTIPLICITY_NAMES[each.multiplicity]} adjustment."
    intervals = f"Intervals are {phrases.STATISTIC_NAMES[methods.intervals.statistic]} intervals."
    blocks: list[Block | None] = [
        Heading("Estimates"),
        Grid(("", "Estimate", "Standard error", level), estimates, intervals),
        Heading("Comparisons"),
        Grid(("", "Ratio" if each.logarithmic else "Difference", level, "z²", "p", "Adjusted p"), compared, note),
        Heading("Global test"),
        _global(analysis),
        region_chart(analysis),
    ]
    rows: tuple[tuple[str, ...], ...]
    if analysis.discordant:
        rows = tuple(
            (f"{d.tests[1]} only, over {d.tests[0]} only", _fixed(d.ratio), _range(d.interval))
            for d in analysis.discordant
        )
        note = "The ratio of the chances of disease, among subjects who are positive on one test only."
        blocks += [Heading("Discordant pairs"), Grid(("Positive on", "Ratio", level), rows, note)]
    for endpoint, terms in (analysis.regression or {}).items():
        rows = tuple(
            (t.term, *("–" if x is None else phrases.signed(x) for x in (t.coefficient, t.se)), _p(t.p)) for t in terms
        )
        note = (
            f"With the {analysis.settings.link} link and sandwich standard errors. The comparator is "
            f"{analysis.tests[-1]}."
        )
        blocks += [
            Heading(f"Regression for the {ENDPOINTS[endpoint].label}"),
            Grid(("Term", "Coefficient", "Standard error", "p"), rows, note),
        ]
    return [block for block in blocks if block is not None]


def _global(analysis: Analysis) -> Grid:
    test, method = analysis.global_, phrases.method_label(analysis.procedures.joint)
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
    first, second = procedure.endpoints
    series = []
    for tone, region in enumerate(analysis.regions):
        x, y = (c.estimate for c in analysis.comparisons if c.tests == region.tests)
        label = f"{region.tests[0]} vs {region.tests[1]}"
        series.append(Series(label, region.boundary[first], region.boundary[second], style="area", tone=tone))
        if x is not None:
            series.append(Series(label, (x,), (y,), style="points", tone=tone))
    kind = "Ratio of" if procedure.logarithmic else "Difference in"
    axes = (Axis(f"{kind} {ENDPOINTS[e].label}") for e in (first, second))
    guides = (Guide("x", procedure.equality), Guide("y", procedure.equality))
    caption = (
        f"Each outline is the {percent(1 - procedure.alpha)} joint confidence region of a test against "
        f"{analysis.tests[-1]}, around its estimate. The dashed lines cross where the tests are equal."
    )
    return Chart("region", "Joint confidence region", caption, (Panel(next(axes), next(axes), tuple(series), guides),))


def full_blocks(analysis: Analysis) -> list[Block]:
    return [Text(overview(analysis)), counts_grid(analysis.data), *analysis_blocks(analysis)]
