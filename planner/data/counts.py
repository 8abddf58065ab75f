"""The table of counts that an analysis starts from: out of a file, or as typed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from planner.common import limits
from planner.common.errors import Caution, InputError
from planner.common.text import quoted
from planner.data import vocabulary
from planner.data.arms import NO_ARM, OTHER_ARM, arms_in
from planner.data.coding import IGNORED, MISSING, Coding, decode_column
from planner.data.left_out import by_status, leaning, left_out_note
from planner.data.published import cell_columns, published_row
from planner.data.questions import Unsettled
from planner.data.roles import Roles, choose_roles, free
from planner.data.scores import Cutoff, with_cutoffs
from planner.data.sheet import Column, Sheet
from planner.design import values
from planner.model.patterns import Array
from planner.sampling.table import ARMS, PATTERNS, Layout

ROW_NAMES = ("diseased", "non_diseased", "unverified")
_read_count = values.whole(0, 10**12)


@dataclass(frozen=True)
class Subjects:
    """The rows that were counted, for a regression."""

    sheet: Sheet
    kept: Array
    groups: Array
    patterns: Array
    weights: Array


@dataclass(frozen=True)
class Counts:
    names: tuple[str, ...]
    # The diseased, the non-diseased and the unverified, each by pattern.
    rows: tuple[tuple[int, ...], ...]
    reference: str | None = None
    left_out: int = 0
    cautions: tuple[Caution, ...] = ()
    subjects: Subjects | None = field(default=None, repr=False, compare=False)
    # Whether each name is an arm with one test. The rows then hold each arm's positives and its negatives.
    in_arms: bool = False
    # Of those left out: the diseased, the non-diseased and the others.
    left_out_by_status: tuple[int, ...] = (0, 0, 0)

    @property
    def layout(self) -> Layout:
        return ARMS if self.in_arms else PATTERNS


def typed_counts(
    rows: Sequence[Sequence[object] | None], names: Sequence[str] | None = None, *, in_arms: bool = False
) -> Counts:
    """From the diseased, the non-diseased and the unverified. A blank is zero."""
    layout, patterns = ARMS if in_arms else PATTERNS, len(rows[0] or ())
    tests = layout.tests(patterns)
    filled = [[0] * patterns if row is None else row for row in rows]
    if not 1 + in_arms <= tests <= limits.TESTS or any(len(row) != len(layout.labels(tests)) for row in filled):
        raise InputError(
            f"Each row needs two counts for each of 2 to {limits.TESTS} arms: its positives and its negatives."
            if in_arms
            else f"Each row needs one count for each pattern of results: 4 for two tests, up to {2**limits.TESTS}."
        )
    table: list[list[int]] = []
    for name, row in zip(ROW_NAMES, filled, strict=True):
        table.append([])
        for pattern, cell in zip(layout.labels(tests), row, strict=True):
            try:
                table[-1].append(0 if isinstance(cell, str) and not cell.strip() else _read_count(cell))
            except ValueError as error:
                raise InputError(f"The count of the {name.replace('_', '-')} with results {pattern}: {error}") from None
    given = [values.words(name).strip() or f"Test {i}" for i, name in enumerate(names or [""] * tests, 1)]
    if len(set(given)) != tests or len(given) != tests:
        raise InputError(f"These counts are for {tests} tests, which need {tests} different names.")
    return Counts(tuple(given), tuple(map(tuple, table)), in_arms=in_arms)


def count_sheet(
    sheet: Sheet,
    *,
    tests: tuple[str, ...] = (),
    reference: str | None = None,
    count: str | None = None,
    arm: str | None = None,
    arms: tuple[str, ...] = (),
    coding: Coding | None = None,
    besides: Sequence[Column] = (),
    doubt_shape: bool | None = None,
    cutoffs: Sequence[Cutoff] = (),
    row: str | None = None,
) -> Counts:
    """`doubt_shape` asks whether a small file is a table of counts; by default, unless `count` has settled it."""
    coding = coding or Coding()
    if arms and arm is None:
        raise InputError("--arms orders the values of a column: name that column with --arm.")
    if reference is None and not cutoffs and (four := cell_columns(sheet)):
        sheet.check_calculated(four)
        return _published(sheet, tests, row)
    if row is not None:
        raise InputError("--row chooses among published tables, but the file has no columns TP, FP, FN and TN.")
    if not tests or reference is None:
        # Any column might be the one that is wanted.
        sheet.check_calculated()
    sheet.check_calculated([sheet.column(cutoff.column) for cutoff in cutoffs])
    sheet = with_cutoffs(sheet, cutoffs)
    roles = choose_roles(
        sheet, tests=tests, reference=reference, count=count, arm=arm, coding=coding, besides=list(besides)
    )
    sheet.check_calculated([*roles.tests, roles.reference, *besides, *filter(None, (roles.count, roles.arm))])
    groups = decode_column(sheet, roles.reference, coding)
    patterns, missing, ignored = (
        np.zeros(len(groups), dtype=np.int16),
        np.zeros(len(groups), dtype=bool),
        groups == IGNORED,
    )
    for column in roles.tests:
        results = decode_column(sheet, column, coding)
        patterns = 2 * patterns + (results & 1)
        missing |= results == MISSING
        ignored |= results == IGNORED
    names, size = tuple(column.name for column in roles.tests), 2 ** len(roles.tests)
    if roles.arm is not None:
        names, places = arms_in(roles.arm, arms)
        patterns, size = patterns + 2 * places, 2 * len(names)
        missing, ignored = missing | (places == NO_ARM), ignored | (places == OTHER_ARM)
    kept = ~(missing | ignored)
    weights = weights_in(sheet, roles.count, kept)
    cells = groups[kept].astype(np.int16) * size + patterns[kept]
    if count is None if doubt_shape is None else doubt_shape:
        _check_shape(sheet, roles, cells, [*besides, *filter(None, [roles.arm])])
    cautions, dropped = [*sheet.cautions, *roles.cautions], by_status(groups, weights, ~kept)
    lacking, unwanted = (
        ("the arm or the result", "the arm is not among those named, or a result")
        if roles.arm
        else ("a test result", "a result")
    )
    for rows, why in ((missing & ~ignored, f"{lacking} is missing"), (ignored, f"{unwanted} is to be ignored")):
        if any(left := by_status(groups, weights, rows)):
            cautions.append(left_out_note(left, why, sheet.numbers[rows.argmax()]))
    # Another arm's subjects are not lacking a result.
    lacks = ~kept & (places != OTHER_ARM if roles.arm is not None else True)
    cautions += leaning(by_status(groups, weights, lacks), by_status(groups, weights, kept))
    table = np.bincount(cells, weights[kept], 3 * size).astype(np.int64).reshape(3, size)
    return Counts(
        names,
        tuple(map(tuple, table.tolist())),
        roles.reference.name,
        int(weights[~kept].sum()),
        tuple(cautions),
        Subjects(sheet, kept, groups[kept], patterns[kept], weights[kept]),
        roles.arm is not None,
        dropped,
    )


def _published(sheet: Sheet, tests: tuple[str, ...], row: str | None) -> Counts:
    name, cells = published_row(sheet, row)
    for cell in cells:
        _check_separator(cell)
    counts = typed_counts([cells[:2], cells[2:], None], tests or [name])
    return replace(counts, cautions=sheet.cautions)


def _check_separator(cell: str) -> None:
    if re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3}|,000)", cell):
        raise InputError(f"{quoted(cell)} may have decimals or thousands. Write counts with no separator.")


def weights_in(sheet: Sheet, column: Column | None, kept: Array) -> Array:
    """How many subjects each row stands for."""
    if column is None:
        return np.ones(len(kept))
    column = sheet.in_full(column)
    assert column.codes is not None
    numbers, reasons = np.full(len(column.values), np.nan), {}
    for code, cell in enumerate(map(vocabulary.tidy, column.values)):
        try:
            _check_separator(cell)
            numbers[code] = _read_count(cell)
        except (ValueError, InputError) as error:
            reasons[code] = error
    weights: Array = numbers[column.codes]
    if (bad := np.isnan(weights) & kept).any():
        row = int(bad.argmax())
        raise InputError(f"Column {quoted(column.name)}, row {sheet.numbers[row]}: {reasons[column.codes[row]]}")
    return np.nan_to_num(weights)


def _check_shape(sheet: Sheet, roles: Roles, cells: Array, besides: list[Column]) -> None:
    """A file in which no pattern comes twice may be a table of counts under another name."""
    if roles.count is not None or len(cells) < 4 or np.bincount(cells).max() > 1:
        return
    for column in free(sheet, [*roles.tests, roles.reference, *besides]):
        numbers = [vocabulary.meaning(column.values[code]) for code in ([] if column.codes is None else column.codes)]
        if numbers and all(map(str.isdecimal, numbers)):
            numbering = numbers == [str(i) for i in range(1, len(numbers) + 1)] or vocabulary.names_no_test(column.name)
            if not numbering or vocabulary.name_key(column.name) in vocabulary.COUNT_LIKE:
                raise Unsettled(
                    f"No pattern of results comes twice. Does column {quoted(column.name)} hold the number "
                    f"of subjects?",
                    "If so, name it with --count; if each row is one subject, use --count none.",
                    column=column.name,
                )
