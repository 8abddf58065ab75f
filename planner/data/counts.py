"""The table of counts that an analysis starts from: out of a file, or as typed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from planner.common import limits
from planner.common.errors import Caution, InputError
from planner.common.text import counted, quoted
from planner.data import doubts, left_out, vocabulary
from planner.data.arms import check_layout
from planner.data.clustering import clusters_in, in_two_arms, padding_cautions
from planner.data.clusters import ClusterCounts
from planner.data.coding import Coding
from planner.data.identity import identify, is_none
from planner.data.ids import Ids, id_columns
from planner.data.joining import join_events, join_tests
from planner.data.patient_tables import patient_tables, patients_of_tables
from planner.data.published import cell_columns, check_not_unlabelled, published_row, two_by_two_in
from planner.data.questions import Unsettled
from planner.data.reading import Reading
from planner.data.records import Records, decode_rows
from planner.data.roles import NO_COUNTS, Roles, check_no_reference, choose_roles, other_columns
from planner.data.scores import Cutoff, with_cutoffs
from planner.data.sheet import Column, Sheet
from planner.data.two_by_two import TypedTable, check_totals
from planner.data.weights import check_separator, read_count, weights_in
from planner.design import values
from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array
from planner.sampling.table import ARMS, PATTERNS, Layout
from planner.sentences import layouts as says

ROW_NAMES = ("diseased", "non_diseased", "unverified")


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

    @property
    def only_group(self) -> int | None:
        """DISEASED or NON_DISEASED, if everyone is known to be in that one."""
        filled = [group for group, row in enumerate(self.rows) if any(row)]
        return filled[0] if filled in ([DISEASED], [NON_DISEASED]) else None

    def whatever_the_status(self) -> "Counts":
        """For an outcome that has no reference standard. Its rate is the same whichever group holds everyone."""
        width = len(self.rows[UNVERIFIED])
        rows = [(0,) * width] * len(ROW_NAMES)
        rows[NON_DISEASED] = tuple(map(sum, zip(*self.rows, strict=True)))
        clusters = self.clusters
        if clusters:
            places = np.array([clusters.cluster, NON_DISEASED * width + clusters.cell % width])
            (cluster, cell), entry = np.unique(places, axis=1, return_inverse=True)
            clusters = replace(clusters, cluster=cluster, cell=cell, units=np.bincount(entry.ravel(), clusters.units))
        return replace(self, rows=tuple(rows), clusters=clusters)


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
                table[-1].append(0 if isinstance(cell, str) and not cell.strip() else read_count(cell))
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
    subject: str | None = None,
    long: str | None = None,
    everyone: int | None = None,
) -> Counts:
    """`doubt_shape` asks whether a small file is a table of counts; by default, unless `count` has settled it.

    `everyone` is the group of all the rows of a file that has no reference standard.
    """
    coding = coding or Coding()
    check_layout(tests, arm, arms, long)
    if not cutoffs and long is None and everyone is None:
        if typed := two_by_two_in(sheet):
            return _two_by_two(sheet, typed, tests, reference or row)
        if reference is None and cell_columns(sheet):
            return _ready_counted(sheet, tests, row, cluster)
        if reference is None:
            check_not_unlabelled(sheet)
    if row is not None:
        raise InputError("--row chooses among published tables, but the file has no columns TP, FP, FN and TN.")
    if not tests or (reference is None and everyone is None):
        # Any column might be the one that is wanted.
        sheet.check_calculated()
    sheet.check_calculated([sheet.column(cutoff.column) for cutoff in cutoffs])
    sheet = with_cutoffs(sheet, cutoffs, coding.stated)
    named = [sheet.column(name) for name in (*tests, reference, arm, long) if name]
    if count is not None and count.casefold() != NO_COUNTS:
        named.append(sheet.column(count))
    identity = identify(sheet, named, cluster=cluster, subject=subject, long=long is not None)
    doubted = []
    if arm is None and long is None and len(tests) < 2:
        doubted = doubts.of_tests(sheet, identity, [*named, *besides], ask=not tests)
    others = [*besides, *identity.labels]
    check_no_reference(sheet, [*named, *others], everyone)
    roles = choose_roles(
        sheet,
        tests=tests,
        reference=reference,
        count=count,
        arm=arm or long,
        coding=coding,
        besides=others,
        everyone=everyone,
    )
    ids = [found.column for found in (identity.subjects, identity.owners) if found]
    sheet.check_calculated([*roles.of_results, *besides, *ids, *filter(None, (roles.count, roles.arm))])
    records = decode_rows(sheet, roles, roles.coding, arms, identity.owners, noun="arm" if long is None else "test")
    if identity.subjects:
        join = join_events if long is None else join_tests
        records = join(records, roles, identity.subjects, besides, declared=subject is not None)
    counts = _tabulate(records, roles, len(sheet.numbers), declared=cluster is not None)
    if doubt_shape is None:
        doubt_shape = count is None
    if doubt_shape and records.sheet is sheet:
        _check_shape(sheet, roles, counts, [*others, *filter(None, [roles.arm])])
    doubted += doubts.of_readers(sheet, [*named, *besides, *roles.of_results])
    return replace(counts, cautions=(*counts.cautions, *doubted, *padding_cautions(ids or id_columns(sheet, named))))


def group_of_everyone(*, only: str | None, reference: str | None, of_outcome: bool) -> int | None:
    """Where no column of the file is the reference standard: the cases, the controls, or for an outcome neither."""
    if of_outcome and (reference or only):
        option = "--reference" if reference else "--only"
        raise InputError(
            f"An outcome rate needs no reference standard, so leave out {option}. "
            "Name the outcome's column with --tests."
        )
    if of_outcome:
        return UNVERIFIED
    if only is None:
        return None
    if reference:
        raise InputError("--only is for a file with no reference standard. Use it or --reference, but not both.")
    groups = {"cases": DISEASED, "controls": NON_DISEASED}
    if values.keyword(only) not in groups:
        raise InputError(f'--only must be "cases" or "controls", not {quoted(only)}.')
    return groups[values.keyword(only)]


def count_without_tests(sheet: Sheet, roles: Roles, *, cluster: str | None, subject: str | None) -> Counts:
    """Of the reference standard alone, with rows joined and clustered as they would be beside a test."""
    taken = [column for column in (roles.reference, roles.count) if column]
    identity = identify(sheet, taken, cluster=cluster, subject=subject, long=False)
    records = decode_rows(sheet, roles, roles.coding, (), identity.owners, noun="arm")
    if identity.subjects:
        records = join_events(records, roles, identity.subjects, (), declared=subject is not None)
    return _tabulate(records, roles, len(sheet.numbers), declared=cluster is not None)


def _tabulate(records: Records, roles: Roles, rows_in_file: int, *, declared: bool) -> Counts:
    sheet = records.sheet
    kept = records.kept
    weights = weights_in(sheet, sheet.column(roles.count.name) if roles.count else None, kept)
    subjects = Subjects(sheet, kept, records.groups[kept], records.patterns[kept], weights[kept])
    cells = subjects.groups.astype(np.int16) * records.width + subjects.patterns
    size = len(ROW_NAMES) * records.width
    table = np.bincount(cells, subjects.weights, size).astype(np.int64).reshape(-1, records.width)
    clusters = None
    about_ids: list[Caution] = []
    if records.owners:
        owners = replace(records.owners, codes=records.owners.codes[kept])
        if roles.arm and records.arms is not None:
            about_ids = in_two_arms(owners, roles.arm, records.arms[kept])
        if not about_ids:
            numbers = sheet.numbers[kept]
            clusters, about_ids = clusters_in(owners, numbers, cells, subjects.weights, size, declared=declared)
    units = int(table.sum())
    return Counts(
        names=records.names,
        rows=tuple(map(tuple, table.tolist())),
        reference=roles.reference.name if roles.reference else None,
        left_out=int(weights[~kept].sum()),
        cautions=(*sheet.cautions, *roles.cautions, *records.cautions, *records.left_out_cautions(weights), *about_ids),
        subjects=subjects,
        in_arms=records.arms is not None,
        left_out_by_status=left_out.by_status(records.groups, weights, ~kept),
        clusters=clusters,
        reading=Reading(rows_in_file, clusters.number if clusters else units, units, records.columns),
    )


def _one_test(sheet: Sheet, cells: Sequence[object], names: Sequence[str], cautions: Sequence[Caution] = ()) -> Counts:
    tp, fn, fp, tn = cells
    counts = typed_counts([[tp, fn], [fp, tn], None], names)
    units = sum(map(sum, counts.rows))
    return replace(counts, cautions=(*sheet.cautions, *cautions), reading=Reading(len(sheet.numbers), units, units))


def _ready_counted(sheet: Sheet, tests: tuple[str, ...], row: str | None, cluster: str | None) -> Counts:
    """From the columns TP, FN, FP and TN."""
    sheet.check_calculated(cell_columns(sheet))
    if row is None and (patients := patients_of_tables(sheet, cluster)):
        return _by_patient(sheet, patients, tests, cluster)
    name, cells = published_row(sheet, row)
    for cell in cells:
        check_separator(cell)
    return _one_test(sheet, cells, tests or [name])


def _by_patient(sheet: Sheet, patients: Ids, tests: tuple[str, ...], cluster: str | None) -> Counts:
    tables, total_row = patient_tables(sheet, patients)
    column = quoted(patients.column.name)
    clusters = None
    cautions: list[Caution] = []
    if is_none(cluster):
        cautions.append(Caution("table_read", says.POOLED_TABLES.format(column=column)))
    else:
        rows, cells = np.nonzero(tables)
        owners = replace(patients, codes=patients.codes[rows])
        size = 2 * len(ROW_NAMES)
        clusters, cautions = clusters_in(owners, sheet.numbers[rows], cells, tables[rows, cells], size, declared=True)
    if clusters and cluster is None:
        clusters = replace(clusters, declared=False)
        message = says.PATIENT_TABLES.format(column=column, patients=counted(clusters.number, "patient"))
        cautions.append(Caution("repeated_subjects", message))
    if total_row:
        cautions.append(Caution("table_read", says.TOTAL_ROW.format(row=total_row)))
    counts = _one_test(sheet, tables.sum(axis=0).astype(np.int64).tolist(), tests, cautions)
    if clusters is None:
        return counts
    return replace(counts, clusters=clusters, reading=Reading(len(sheet.numbers), clusters.number, int(tables.sum())))


def _two_by_two(sheet: Sheet, table: TypedTable, tests: tuple[str, ...], answer: str | None) -> Counts:
    cells = [[_count_in_table(cell) for cell in line] for line in table.cells]
    check_totals(cells)
    (tp, across, *_), (down, tn, *_), *_ = cells
    if table.reference_in_columns(answer):
        test, reference = table.rows, table.columns
        fp, fn = across, down
    else:
        test, reference = table.columns, table.rows
        fp, fn = down, across
    message = says.TWO_BY_TWO.format(
        diseased=quoted(reference.positive), positive=quoted(test.positive), tp=tp, fp=fp, fn=fn, tn=tn
    )
    return _one_test(sheet, [tp, fn, fp, tn], tests, [Caution("table_read", message)])


def _count_in_table(cell: str) -> int | None:
    if not cell:
        return None
    check_separator(cell)
    try:
        return read_count(cell)
    except ValueError as error:
        raise InputError(f"A count of the 2 x 2 table: {error}") from None


def _check_shape(sheet: Sheet, roles: Roles, counts: Counts, besides: list[Column]) -> None:
    """A file in which no pattern comes twice may be a table of counts under another name."""
    if roles.count is not None or np.sum(counts.rows) < 4 or np.max(counts.rows) > 1:
        return
    for column in other_columns(sheet, [*roles.of_results, *besides]):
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
