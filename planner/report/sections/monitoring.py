"""An interim analysis as blocks, few enough for one page."""

import math
from collections.abc import Iterator

from planner.analysis.interim import results
from planner.analysis.interim.earlier import written
from planner.analysis.interim.results import Look, LookComparison, NewSize, Share
from planner.common.text import capital, listed, number, percent, quoted, sentences
from planner.design.endpoints import OUTCOME_RATE
from planner.design.needs import GROUPS
from planner.design.schema import POCOCK
from planner.inference.boundaries import comparison_alpha
from planner.model.patterns import DISEASED
from planner.report.blocks import Block, Grid, Heading, Headline, Text
from planner.report.words import digits, method_names
from planner.report.words import monitoring as words
from planner.report.words.reading import outcome_column, reading_in_words
from planner.sampling.table import ARMS
from planner.sentences import monitoring as says

_HEADLINES = {
    results.SUCCESS: "Success",
    results.OPPOSITE: "Opposite",
    results.FUTILE: "Futile",
    results.CONTINUE: "Continue",
    results.FAILURE: "No success",
}
_NEARLY_COMPLETE = 0.9
_SMALLEST_LEVEL = 1e-6


def opening(result: NewSize | Look) -> list[Block]:
    """What was read, and then the answer."""
    read = reading_in_words(result.reading, result.nouns)
    return [Text(read), headline(result)] if read else [headline(result)]


def headline(result: NewSize | Look) -> Headline:
    if isinstance(result, Look):
        stage = "at the last look" if result.last else f"at look {len(result.looks)}"
        return Headline(_HEADLINES[result.decision], stage, words.verdict(result))
    if result.enrol > result.n > result.n_so_far:
        return Headline(f"{result.enrol:,}", "subjects to enrol in all", words.conclusion(result))
    return Headline(f"{result.n:,}", "subjects in all", words.conclusion(result))


def details(result: NewSize | Look, *, most_comparisons: int | None = None) -> list[Block]:
    """What follows the headline and the warnings."""
    own = _of_new_size(result) if isinstance(result, NewSize) else _of_look(result, most_comparisons)
    return [*own, Heading("Data"), Text(_data_read(result))]


def _data_read(result: NewSize | Look) -> str:
    design = result.setup.design
    taken = listed(says.TAKEN_FOR.format(column=quoted(column), test=test) for test, column in result.columns.items())
    if not result.columns:
        parts = [says.NO_TESTS_READ]
    elif len(result.columns) == 1:
        parts = [says.COLUMN.format(taken=taken)]
    else:
        sentence = says.ARMS if result.setup.sampling.layout is ARMS else says.COLUMNS
        parts = [sentence.format(taken=taken), says.COMPARATOR.format(test=design.names[-1])]
    if OUTCOME_RATE in design.hypothesis.endpoints and result.reading:
        parts.append(outcome_column(result.reading, design.terms[OUTCOME_RATE].label))
    elif result.reference:
        parts.append(says.REFERENCE.format(reference=design.wording.reference, column=quoted(result.reference)))
    return sentences(*parts)


def _of_new_size(result: NewSize) -> Iterator[Block]:
    rule = says.RULE_FOR_COUNT if result.counted in ("positives", "negatives") else says.RULE
    yield Heading("Estimates")
    yield _estimates(result)
    yield Heading("Size")
    yield _sizes(result)
    yield Text(sentences(rule.format(planned=result.planned_n, most=result.most), says.BLIND))


def _estimates(result: NewSize) -> Grid:
    wording = result.setup.design.wording
    rows, notes = [], [says.ONE_MORE]
    if result.share and result.counted:
        rows.append(_share_row(says.COUNTED[result.counted].format(group=wording.groups[DISEASED]), result.share))
    if result.prevalence is not None and result.counted != "diseased":
        assumed = result.setup.population.prevalence
        rows.append((capital(wording.prevalence), "", percent(assumed, 3), percent(result.prevalence, 3)))
    if result.discordant:
        notes.append(says.KEPT_ATTAINABLE)
        for name, group in zip(GROUPS, wording.groups, strict=True):
            if share := result.discordant[name]:
                rows.append(_share_row(says.DISAGREE.format(group=group), share))
    if result.setup.sampling.partly_verified and result.counted in (None, "diseased"):
        notes.append(says.ESTIMATED_COUNTS)
    return Grid(("", "So far", "Assumed", "Estimate"), tuple(rows), sentences(*notes))


def _share_row(label: str, share: Share) -> tuple[str, ...]:
    so_far = f"{_count(share.count)} of {_count(share.among)}"
    return label, so_far, percent(share.assumed, 3), percent(share.estimate, 3)


def _count(count: float) -> str:
    return f"{count:,.0f}" if math.isclose(count, round(count)) else f"{count:,.1f}"


def _sizes(result: NewSize) -> Grid:
    setup = result.setup
    columns: dict[str, list[int | None]] = {
        "So far": [result.n_so_far],
        "Planned": [result.planned_n],
        "New size": [result.n],
        "To enrol": [result.enrol],
    }
    labels = ["All subjects"]
    if result.arms and result.enrol_arms:
        labels += [f"Arm of {name}" for name in setup.design.names]
        columns["New size"] += result.arms
        columns["To enrol"] += result.enrol_arms
    elif result.cases is not None:
        labels += ["Cases", "Controls"]
        columns["New size"] += [result.cases, result.controls]
        columns["To enrol"] += [result.enrol_cases, result.enrol_controls]
    if len(labels) > 1:
        columns["So far"] += result.groups_so_far or [None] * (len(labels) - 1)
        columns["Planned"] += map(int, setup.sampling.sizes(result.planned_n))
    if not setup.design.study.loss:
        del columns["To enrol"]
    rows = (
        (label, *("–" if count is None else f"{count:,}" for count in counts))
        for label, *counts in zip(labels, *columns.values(), strict=True)
    )
    return Grid(("", *columns), tuple(rows))


def _of_look(look: Look, most_comparisons: int | None) -> Iterator[Block]:
    yield Heading("Result so far" if look.next_n else "Result")
    yield Text(words.conclusion(look))
    yield _comparisons(look, most_comparisons)
    yield Heading("Looks")
    yield _looks(look)
    if look.next_n:
        coming = says.LAST_LOOK if look.next_n == look.planned_n else says.NEXT_LOOK
        so_far = listed(written(stage.groups or [stage.n]) for stage in look.looks)
        subject = look.setup.design.wording.subject
        parts = [coming.format(subjects=subject.counted(look.next_n)), says.GIVE_EARLIER.format(sizes=so_far)]
        if look.information > _NEARLY_COMPLETE:
            parts.append(says.IF_IT_ENDS.format(subjects=subject.many))
        yield Text(sentences(*parts))


def _comparisons(look: Look, most: int | None) -> Grid:
    setup = look.setup
    method = method_names.name_of(setup.procedure, setup.sampling)
    notes = [says.REPEATED.format(method=method, level=_interval_level(look))]
    if setup.method.imputed:
        notes.append(says.NOT_IMPUTED)
    if look.decision != results.CONTINUE and not look.last:
        notes.append(says.ESTIMATE_FLATTERS)
    shown = list(look.comparisons)
    if most and len(shown) > most:
        shown = sorted(shown, key=lambda each: _distance_from_deciding(look, each))[:most]
        notes.append(says.SOME_COMPARISONS.format(shown=most, total=len(look.comparisons)))
    marked = shown.index(look.comparisons[look.deciding]) if len(shown) > 1 else None
    if setup.hypothesis.single_test:
        header: tuple[str, ...] = ("Measure", "Target", "Estimate", "Repeated interval", "z")
        rows = tuple(_target_row(look, each) for each in shown)
    else:
        header = ("Comparison", "Estimates", "Ratio" if setup.method.logarithmic else "Difference")
        header += ("Repeated interval", "z")
        rows = tuple(_comparison_row(look, each) for each in shown)
    return Grid(header, rows, sentences(*notes), marked=marked)


def _distance_from_deciding(look: Look, compared: LookComparison) -> float:
    if compared == look.comparisons[look.deciding]:
        return -1.0
    return math.inf if compared.z is None else abs(compared.z - (look.z or 0.0))


def _interval_level(look: Look) -> str:
    if 1 - look.interval_level < _SMALLEST_LEVEL:
        return f">{percent(1 - _SMALLEST_LEVEL)}"
    return percent(look.interval_level, 3)


def _target_row(look: Look, compared: LookComparison) -> tuple[str, ...]:
    endpoint, decimals = compared.endpoint, words.own_decimals(look, compared)
    return (
        capital(look.setup.design.terms[endpoint].label),
        digits.fixed(endpoint, look.setup.procedure.null_value(endpoint), decimals),
        digits.fixed(endpoint, compared.estimate, decimals),
        digits.interval(endpoint, *compared.interval, decimals) if compared.interval else "–",
        words.z_text(look, compared.z),
    )


def _comparison_row(look: Look, compared: LookComparison) -> tuple[str, ...]:
    setup, form = look.setup, words.effect_format(look, compared)
    # A ratio of sensitivities may be measured as that of the detection rates, which are then the values.
    measure = setup.hypothesis.measure(compared.endpoint)
    interval = "–"
    if compared.interval:
        lower, upper = compared.interval
        interval = f"{'−∞' if lower is None else form.bare(lower)} to {'∞' if upper is None else form.bare(upper)}"
    own = form.own if measure == compared.endpoint else digits.decimals_for(measure, filter(None, compared.values))
    return (
        f"{capital(setup.design.terms[measure].label)}, {' against '.join(compared.tests)}",
        ", ".join(digits.fixed(measure, value, own) for value in compared.values),
        "–" if compared.estimate is None else form.with_unit(compared.estimate),
        interval,
        words.z_text(look, compared.z),
    )


def _looks(look: Look) -> Grid:
    has_futility = any(stage.futility is not None for stage in look.looks)
    header = ["Look", capital(look.setup.design.wording.subject.many), "Information", "Bound for z", "Nominal level"]
    if has_futility:
        header.append("Futility bound")
    rows = []
    for place, stage in enumerate(look.looks, 1):
        bound = words.z_text(look, stage.bound)
        row = [
            f"{place} (this one)" if place == len(look.looks) else str(place),
            f"{' + '.join(f'{size:,}' for size in stage.groups or [stage.n])} of {look.planned_n:,}",
            words.share_reached(stage.information),
            f"±{bound}" if look.setup.hypothesis.sides == 2 else bound,
            f"<{number(_SMALLEST_LEVEL)}" if stage.nominal_alpha < _SMALLEST_LEVEL else number(stage.nominal_alpha, 3),
        ]
        if has_futility:
            row.append(words.z_text(look, stage.futility))
        rows.append(tuple(row))
    return Grid(tuple(header), tuple(rows), _spending(look), marked=len(rows) - 1 if len(rows) > 1 else None)


def _spending(look: Look) -> str:
    procedure, interim = look.setup.procedure, look.setup.design.interim
    assert interim is not None
    parts = [
        says.SPENDING.format(
            sides="two-sided" if procedure.hypothesis.sides == 2 else "one-sided",
            alpha=number(procedure.nominal_alpha),
            spending="Pocock" if interim.spending == POCOCK else "O'Brien-Fleming",
        )
    ]
    if look.setup.design.clusters:
        wording = look.setup.design.wording
        parts.append(says.IN_CLUSTERS.format(clusters=wording.subject.many, units=wording.unit.many))
    if look.groups_so_far:
        parts.append(says.SLOWEST_GROUP)
    if procedure.method.calibrated_alpha:
        parts.append(says.CALIBRATED.format(alpha=number(procedure.hypothesis.alpha)))
    if comparison_alpha(procedure) < procedure.nominal_alpha:
        parts.append(says.ALPHA_SPLIT.format(alpha=number(comparison_alpha(procedure), 3)))
    if look.last:
        parts.append(says.LAST_SPENDS_ALL)
    return sentences(*parts)
