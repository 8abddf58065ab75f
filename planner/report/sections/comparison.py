"""Several designs side by side: the verdict, one table, their curves, and what they share."""

from planner.common.text import sentences
from planner.comparison.results import Comparison
from planner.report.blocks import Block, Grid, Heading, Text
from planner.report.figures.comparison import curve_charts
from planner.report.figures.comparison_rows import ABSENT, Row, result_rows, stated_rows
from planner.report.words.comparison import headings, quoted_names, short_names, verdict
from planner.report.words.on_screen import on_screen
from planner.sentences import comparison as say


def comparison_blocks(comparison: Comparison) -> list[Block]:
    stated = stated_rows(comparison)
    differing = [row for row in stated if row.differs]
    shared = tuple((row.label, row.entries[0].text) for row in stated if not row.differs)
    blocks: list[Block] = [
        Text(opening(comparison, differing), "conclusion"),
        _table(comparison, differing),
        *(Text(warning, "warning") for warning in warnings_of(comparison)),
        *curve_charts(comparison),
    ]
    if shared:
        blocks += [Heading(say.SHARED), Grid((), shared, text_columns=2)]
    return blocks


def opening(comparison: Comparison, differing: list[Row]) -> str:
    alike = not differing and len({plan.recommended.enrol for plan in comparison.plans}) == 1
    return sentences(verdict(comparison), say.NOTHING_DIFFERS if alike else "")


def table_note(comparison: Comparison, differing: list[Row], results: list[Row]) -> str:
    return sentences(
        say.NOTE_ON_DIFFERENCES if differing else "",
        say.NOTE_ON_COUNTS,
        say.NOTE_ON_STAGES if any(plan.interim for plan in comparison.plans) else "",
        say.NOTE_ON_DASH if any(ABSENT in row.entries for row in (*differing, *results)) else "",
    )


def _table(comparison: Comparison, differing: list[Row]) -> Grid:
    results = result_rows(comparison)
    note = table_note(comparison, differing, results)
    header = (say.CORNER, *headings(comparison))
    cells = tuple((row.label, *(entry.text for entry in row.entries)) for row in (*differing, *results))
    return Grid(header, cells, note, text_columns=len(header), marked=len(differing), even=True)


def warnings_of(comparison: Comparison) -> list[str]:
    """One that several designs have is given once."""
    owners: dict[str, list[str]] = {}
    for name, plan in zip(short_names(comparison), comparison.plans, strict=True):
        for caution in plan.warnings:
            owners.setdefault(on_screen(caution.message), []).append(name)
    return [say.WARNING_ON.format(names=quoted_names(names), message=message) for message, names in owners.items()]
