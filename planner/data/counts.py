"""The table of counts that an analysis starts from: out of a file, or as typed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from planner.common import limits
from planner.common.errors import Caution, InputError
from planner.common.text import quoted
from planner.data import left_out, vocabulary
from planner.data.arms import NO_ARM, OTHER_ARM, arms_in
from planner.data.clustering import NO_CLUSTERS, clusters_in, in_two_arms
from planner.data.clusters import ClusterCounts
from planner.data.coding import IGNORED, MISSING, Coding, decode_column, decode_reference
from planner.data.ids import Ids, find_ids, read_ids
from planner.data.published import cell_columns, published_row
from planner.data.questions import Unsettled
from planner.data.reading import ColumnReading, Reading, column_reading
from planner.data.roles import Roles, choose_roles, other_columns
from planner.data.scores import Cutoff, with_cutoffs
from planner.data.sheet import Column, Sheet
from planner.design import values
from planner.model.patterns import NEGATIVE, Array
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
    # None where the units are independent.
    clusters: ClusterCounts | None = field(default=None, repr=False, compare=False)
    # None where the counts were typed.
    reading: Reading | None = field(default=None, compare=False)

    @property
    def layout(self) -> Layout:
        return ARMS if self.in_arms else PATTERNS


def typed_counts(
    rows: Sequence[Sequence[object] | None], names: Sequence[str] | None = None, *, in_arms: bool = False
) -> Counts:
    """From the diseased, the non-diseased and the unverified. A blank is zero."""
    layout = ARMS if in_arms else PATTERNS
    patterns = len(rows[0] or ())
    tests = layout.tests(patterns)
    filled = [[0] * patterns if row is None else row for row in rows]
    fewest = 2 if in_arms else 1
    if not fewest <= tests <= limits.TESTS or any(len(row) != len(layout.labels(tests)) for row in filled):
        if in_arms:
            raise InputError(
                f"Each row needs two counts for each of 2 to {limits.TESTS} arms: its positives and its negatives."
            )
        raise InputError(
            f"Each row needs one count for each pattern of results: 4 for two tests, up to {2**limits.TESTS}."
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
    cluster: str | None = None,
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
    named = [sheet.column(name) for name in (*tests, reference, arm) if name]
    ids = _cluster_ids(sheet, cluster, named)
    if ids:
        besides = [*besides, ids.column]
    roles = choose_roles(
        sheet, tests=tests, reference=reference, count=count, arm=arm, coding=coding, besides=list(besides)
    )
    sheet.check_calculated([*roles.tests, roles.reference, *besides, *filter(None, (roles.count, roles.arm))])
    rows = _classify(sheet, roles, coding, arms)
    kept = rows.kept
    weights = weights_in(sheet, roles.count, kept)
    subjects = Subjects(sheet, kept, rows.groups[kept], rows.patterns[kept], weights[kept])
    width = 2 * len(rows.names) if roles.arm else 2 ** len(rows.names)
    cells = subjects.groups.astype(np.int16) * width + subjects.patterns
    if doubt_shape is None:
        doubt_shape = count is None
    if doubt_shape:
        _check_shape(sheet, roles, cells, [*besides, *filter(None, [roles.arm])])
    table = np.bincount(cells, subjects.weights, len(ROW_NAMES) * width).astype(np.int64).reshape(-1, width)
    clusters, about_ids = _clusters(ids, roles, subjects, width, declared=cluster is not None)
    units = int(table.sum())
    return Counts(
        names=rows.names,
        rows=tuple(map(tuple, table.tolist())),
        reference=roles.reference.name,
        left_out=int(weights[~kept].sum()),
        cautions=(*sheet.cautions, *roles.cautions, *_left_out_cautions(sheet, roles, rows, weights), *about_ids),
        subjects=subjects,
        in_arms=roles.arm is not None,
        left_out_by_status=left_out.by_status(rows.groups, weights, ~kept),
        clusters=clusters,
        reading=Reading(len(sheet.numbers), clusters.number if clusters else units, units, rows.columns),
    )


def _cluster_ids(sheet: Sheet, cluster: str | None, taken: list[Column]) -> Ids | None:
    if cluster is None:
        found = find_ids(sheet, taken)
        return found if found and found.repeat else None
    if cluster.casefold() == NO_CLUSTERS:
        return None
    column = sheet.column(cluster)
    if any(column.position == other.position for other in taken):
        raise InputError(f"Column {quoted(column.name)} is given two roles. Each column can have only one.")
    return read_ids(sheet, column)


def _clusters(
    ids: Ids | None, roles: Roles, subjects: Subjects, width: int, *, declared: bool
) -> tuple[ClusterCounts | None, list[Caution]]:
    if ids is None:
        return None, []
    ids = replace(ids, codes=ids.codes[subjects.kept])
    if roles.arm and (crossed := in_two_arms(ids, roles.arm, subjects.patterns // 2)):
        return None, [crossed]
    numbers = subjects.sheet.numbers[subjects.kept]
    cells = subjects.groups.astype(np.int16) * width + subjects.patterns
    return clusters_in(ids, numbers, cells, subjects.weights, len(ROW_NAMES) * width, declared=declared)


@dataclass(frozen=True)
class _ClassifiedRows:
    # Of the tests, or of the arms.
    names: tuple[str, ...]
    # For each row of the sheet: where it falls in the table of counts,
    groups: Array
    patterns: Array
    # and the reasons for which it may be left out.
    missing: Array
    ignored: Array
    in_other_arm: Array
    columns: tuple[ColumnReading, ...]

    @property
    def kept(self) -> Array:
        return ~(self.missing | self.ignored | self.in_other_arm)


def _classify(sheet: Sheet, roles: Roles, coding: Coding, arms: tuple[str, ...]) -> _ClassifiedRows:
    names = tuple(column.name for column in roles.tests)
    groups = decode_reference(sheet, roles.reference, coding)
    patterns: Array = np.zeros(len(groups), dtype=np.int16)
    missing = np.zeros(len(groups), dtype=bool)
    ignored = groups == IGNORED
    in_other_arm = np.zeros(len(groups), dtype=bool)
    columns = []
    for column in roles.tests:
        results = decode_column(sheet, column, coding)
        columns.append(column_reading(column, results))
        # A pattern has one bit for each test, which is set for a negative result.
        patterns = 2 * patterns + (results == NEGATIVE)
        missing |= results == MISSING
        ignored |= results == IGNORED
    if roles.arm is not None:
        names, places = arms_in(roles.arm, arms)
        patterns = patterns + 2 * places
        missing |= places == NO_ARM
        in_other_arm = places == OTHER_ARM
    columns.append(column_reading(roles.reference, groups))
    return _ClassifiedRows(names, groups, patterns, missing, ignored, in_other_arm, tuple(columns))


def _left_out_cautions(sheet: Sheet, roles: Roles, rows: _ClassifiedRows, weights: Array) -> list[Caution]:
    def by_status(chosen: Array) -> tuple[int, ...]:
        return left_out.by_status(rows.groups, weights, chosen)

    unwanted = rows.ignored | rows.in_other_arm
    lacking = rows.missing & ~unwanted
    if roles.arm:
        reasons = {left_out.NO_ARM_OR_RESULT: lacking, left_out.IGNORED_ARM_OR_RESULT: unwanted}
    else:
        reasons = {left_out.NO_RESULT: lacking, left_out.IGNORED_RESULT: unwanted}
    cautions = []
    for sentence, chosen in reasons.items():
        if any(left := by_status(chosen)):
            cautions.append(left_out.left_out_note(sentence, left, first_row=sheet.numbers[chosen.argmax()]))
    # Another arm's subjects are not lacking a result.
    kept = rows.kept
    return cautions + left_out.imbalance_warning(by_status(~kept & ~rows.in_other_arm), by_status(kept))


def _published(sheet: Sheet, tests: tuple[str, ...], row: str | None) -> Counts:
    name, cells = published_row(sheet, row)
    for cell in cells:
        _check_separator(cell)
    tp, fn, fp, tn = cells
    counts = typed_counts([[tp, fn], [fp, tn], None], tests or [name])
    units = sum(map(sum, counts.rows))
    return replace(counts, cautions=sheet.cautions, reading=Reading(len(sheet.numbers), units, units))


def _check_separator(cell: str) -> None:
    if re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3}|,000)", cell):
        raise InputError(f"{quoted(cell)} may have decimals or thousands. Write counts with no separator.")


def weights_in(sheet: Sheet, column: Column | None, kept: Array) -> Array:
    """How many subjects each row stands for."""
    if column is None:
        return np.ones(len(kept))
    column = sheet.in_full(column)
    assert column.codes is not None
    numbers = np.full(len(column.values), np.nan)
    reasons = {}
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
    for column in other_columns(sheet, [*roles.tests, roles.reference, *besides]):
        if column.codes is None:
            continue
        numbers = [vocabulary.meaning(column.values[code]) for code in column.codes]
        if not all(map(str.isdecimal, numbers)):
            continue
        numbering = numbers == [str(i) for i in range(1, len(numbers) + 1)] or vocabulary.names_no_test(column.name)
        if not numbering or vocabulary.name_key(column.name) in vocabulary.COUNT_LIKE:
            raise Unsettled(
                f"No pattern of results comes twice. Does column {quoted(column.name)} hold the number of subjects?",
                "If so, name it with --count; if each row is one subject, use --count none.",
                column=column.name,
            )
