"""What a design settles about its data file: which columns are its tests, and whether it needs them at all."""

from collections.abc import Sequence
from dataclasses import replace

from planner.analysis.interim.matching import same_name
from planner.common.errors import InputError
from planner.common.text import quoted
from planner.data import roles, vocabulary
from planner.data.coding import Coding
from planner.data.counts import Counts, count_sheet, count_without_tests
from planner.data.published import holds_counts
from planner.data.reading import Reading
from planner.data.scope import scoped
from planner.data.scores import Cutoff, with_cutoffs
from planner.data.sheet import Column, Sheet
from planner.sampling.table import ARMS
from planner.solver.schedules.blinded import Counted, what_is_counted
from planner.solver.schedules.reestimation import Reestimated
from planner.solver.setup import Setup


def needs_only_the_reference(setup: Setup) -> bool:
    schedule = setup.schedule
    if not isinstance(schedule, Reestimated) or schedule.dependence or setup.sampling.partly_verified:
        return False
    return what_is_counted(setup) is Counted.DISEASED


def kept_blind(reading: Reading) -> Reading:
    """Which values occur could show that one test is never positive, or never negative, so that is not kept."""
    columns = [replace(column, negative=()) for column in reading.columns]
    if not all(column.positive or column.cutoff for column in columns):
        columns = columns[-1:]
    return replace(reading, columns=tuple(columns))


def count_for(
    setup: Setup,
    sheet: Sheet,
    *,
    tests: tuple[str, ...],
    reference: str | None,
    count: str | None,
    arm: str | None,
    arms: tuple[str, ...],
    coding: Coding,
    cutoffs: Sequence[Cutoff],
    row: str | None,
    cluster: str | None = None,
    subject: str | None = None,
    long: str | None = None,
    everyone: int | None = None,
) -> Counts:
    """As `count_sheet`, but what is not named is first sought by the design's own names."""
    in_arms = setup.sampling.layout is ARMS
    if not in_arms and long is None:
        tests = tests or named_as(sheet, setup.design.names)
    elif in_arms and not (arm or long) and len(candidates := roles.arm_columns(sheet, [])) == 1:
        arm = candidates[0].name
    if everyone is None and not (tests or long or holds_counts(sheet)) and needs_only_the_reference(setup):
        cut = with_cutoffs(sheet, cutoffs, coding.stated)
        taken = [cut.column(name) for name in (arm, reference) if name]
        if _has_only_the_reference(cut, taken, count, coding, reference_named=reference is not None):
            return count_reference(
                sheet,
                reference=reference,
                count=count,
                coding=coding,
                cutoffs=cutoffs,
                cluster=cluster,
                subject=subject,
            )
    return count_sheet(
        sheet,
        tests=tests,
        reference=reference,
        count=count,
        arm=arm,
        arms=arms,
        coding=coding,
        cutoffs=cutoffs,
        row=row,
        cluster=cluster,
        subject=subject,
        long=long,
        everyone=everyone,
    )


def named_as(sheet: Sheet, tests: Sequence[str]) -> tuple[str, ...]:
    """A column for every test, or none at all."""
    found = [[column.name for column in sheet.columns if same_name(test, column.name)] for test in tests]
    return tuple(names[0] for names in found) if all(len(names) == 1 for names in found) else ()


def _has_only_the_reference(
    sheet: Sheet, taken: list[Column], count: str | None, coding: Coding, *, reference_named: bool
) -> bool:
    counts = roles.count_column(sheet, count)
    taken = [*taken, counts] if counts else taken
    if not reference_named:
        reference, _ = roles.choose_reference(sheet, taken)
        taken = [*taken, reference]
    others = (column for column in roles.other_columns(sheet, taken) if not vocabulary.names_no_test(column.name))
    return not any(roles.looks_like_results(column, coding) for column in others)


def count_reference(
    sheet: Sheet,
    *,
    reference: str | None,
    count: str | None,
    coding: Coding,
    cutoffs: Sequence[Cutoff],
    cluster: str | None = None,
    subject: str | None = None,
) -> Counts:
    """Counts of no test, and so of one pattern: the diseased, the non-diseased and the unverified."""
    sheet.check_calculated()
    sheet = with_cutoffs(sheet, cutoffs, coding.stated)
    counts = roles.count_column(sheet, count)
    if reference is None:
        standard, cautions = roles.choose_reference(sheet, [counts] if counts else [])
    else:
        standard, cautions = sheet.column(reference), []
    if counts and counts.position == standard.position:
        raise InputError(f"Column {quoted(standard.name)} is given two roles. Each column can have only one.")
    coding, unchanged = scoped(coding, [], standard)
    only_reference = roles.Roles((), standard, counts, arm=None, cautions=(*cautions, *unchanged), coding=coding)
    return count_without_tests(sheet, only_reference, cluster=cluster, subject=subject)
