"""The tables that only an analysis of scores or of readers has."""

from collections.abc import Mapping

from planner.analysis.results import Analysis, Components, ReaderAlone
from planner.common.text import capital, in_words, number, percent, sentences
from planner.design.endpoints import AUC, PREDICTIVE_VALUES
from planner.report.blocks import Block, Grid, Heading, Text
from planner.report.figures.reads import readers_chart, roc_chart
from planner.report.words import digits, method_names, table_digits
from planner.report.words.analysis_digits import EffectFormat
from planner.report.words.reads import sources_of
from planner.sentences import analysis_tables
from planner.sentences import reads_analysis as says

_COMPONENT_DIGITS = 3
_DECIMALS_OF_AUC = digits.Decimals(count=3, per=1)


def groups_grid(analysis: Analysis) -> Grid:
    names = analysis.tests if analysis.arms else ("Number",)
    rows = tuple(
        (name, f"{diseased:,}", f"{others:,}", f"{diseased + others:,}")
        for name, diseased, others in zip(names, *analysis.counts.values(), strict=True)
    )
    header = ("Arm" if analysis.arms else "", *map(capital, analysis.settings.wording.adjectives), "All")
    if analysis.nouns is None:
        return Grid(header, rows)
    note = analysis_tables.EACH_COUNT_IS_A_UNIT.format(unit=analysis.nouns.unit.one, cluster=analysis.nouns.of.one)
    return Grid(header, rows, note)


def plain_reads(analysis: Analysis) -> list[Block]:
    """The ROC curves, and each reader's values. An analysis of a table has neither."""
    blocks: list[Block | None] = [roc_chart(analysis)]
    if analysis.readers:
        blocks += [Heading("Each reader"), *(_by_reader(analysis, e) for e in analysis.estimates)]
        blocks.append(readers_chart(analysis))
    return [block for block in blocks if block]


def detail_of_reads(analysis: Analysis) -> list[Block]:
    blocks: list[Block] = []
    if analysis.each_reader:
        blocks += [Heading("Each reader tested alone"), _tested_alone(analysis, analysis.each_reader)]
    if analysis.components:
        blocks += [Heading("Components of variance"), _components(analysis, analysis.components)]
    if sources := sources_of(analysis):
        blocks += [Heading("References"), *(Text(str(source), "reference") for source in sources)]
    return blocks


def _by_reader(analysis: Analysis, endpoint: str) -> Grid:
    estimates = analysis.estimates[endpoint]
    label = capital(analysis.label(endpoint))
    decimals = _decimals(analysis, endpoint)
    header = ["Reader", *(f"{label} of {estimate.test}" for estimate in estimates)]
    columns = [
        [digits.fixed(endpoint, value, decimals) for value in (*(estimate.by_reader or {}).values(), estimate.value)]
        for estimate in estimates
    ]
    notes = []
    for compared in analysis.comparisons:
        if compared.endpoint == endpoint:
            shown = EffectFormat(decimals, decimals)
            differences = (*(compared.by_reader or {}).values(), compared.estimate)
            header.append("Difference" if endpoint == AUC else "Difference, points")
            columns.append(["–" if difference is None else shown.bare(difference) for difference in differences])
            notes.append(says.DIFFERENCE_IS.format(first=compared.tests[0], second=compared.tests[1]))
    is_pooled = endpoint in PREDICTIVE_VALUES
    if is_pooled:
        notes.append(says.POOLED_TABLE)
    names = [*(analysis.readers or ()), says.POOLED if is_pooled else says.MEAN]
    if analysis.each_reader:
        header.append("Succeeded")
        columns.append([*("yes" if alone.succeeded else "no" for alone in analysis.each_reader), ""])
        if len(analysis.estimates) > 1:
            notes.append(says.ON_EVERY_ENDPOINT)
    return Grid(tuple(header), tuple(zip(names, *columns, strict=True)), sentences(*notes), marked=len(names) - 1)


def _decimals(analysis: Analysis, endpoint: str) -> digits.Decimals:
    """A small gap between the tests' means earns a reader's own values no more digits."""
    means = [estimate.value for estimate in analysis.estimates[endpoint] if estimate.value is not None]
    decimals = digits.common(endpoint, [[], *([mean] for mean in means)])
    return max(decimals, _DECIMALS_OF_AUC) if endpoint == AUC else decimals


def _tested_alone(analysis: Analysis, each_reader: tuple[ReaderAlone, ...]) -> Grid:
    rows = []
    for alone in each_reader:
        for tested in alone.tested:
            figures = table_digits.with_interval(*alone.judged(tested.endpoint))
            label = capital(analysis.label(tested.endpoint))
            rows.append((alone.reader, label, *figures, table_digits.p(tested.p)))
    procedures = each_reader[0].procedures
    hypothesis = procedures.comparisons.hypothesis
    if AUC in hypothesis.endpoints:
        method = says.DELONG_OF_ONE if hypothesis.single_test else says.DELONG_OF_TWO
    else:
        method = method_names.name_of(procedures.comparisons, procedures.sampling)
    note = says.TESTED_ALONE.format(sides=in_words(hypothesis.sides), alpha=percent(hypothesis.alpha), method=method)
    effect = "Estimate" if hypothesis.single_test else "Difference"
    header = ("Reader", "Measure", effect, f"{percent(analysis.interval_level)} interval", "p")
    return Grid(header, tuple(rows), note, text_columns=2, key_columns=2)


def _components(analysis: Analysis, components: Mapping[str, Components]) -> Grid:
    def written(value: float | None) -> str:
        return "–" if value is None else number(round(value, 12), _COMPONENT_DIGITS, zeros=True).replace("-", "−")

    columns = [each.to_dict() for each in components.values()]
    rows = tuple(
        (name, *(written(column.get(key)) for column in columns))
        for key, name in says.COMPONENT_NAMES.items()
        if any(key in column for column in columns)
    )
    header = ("Component", *(capital(analysis.label(endpoint)) for endpoint in components))
    return Grid(header, rows, says.COMPONENTS_OF_ONE if len(analysis.tests) == 1 else says.COMPONENTS)
