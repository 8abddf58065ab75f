"""Each subject's scores, or each reader's reads of each subject, out of a file."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.common import limits
from planner.common.errors import Caution, InputError
from planner.common.text import counted, quoted
from planner.data import doubts, left_out
from planner.data.arms import NO_ARM, OTHER_ARM, arms_in, check_layout, readers_in
from planner.data.clustering import clusters_in, in_two_arms, padding_cautions
from planner.data.coding import IGNORED, MISSING, Coding, decode_column, decode_reference
from planner.data.identity import Identity
from planner.data.ids import NO_ID, Ids, id_columns
from planner.data.joining import Units, check_joined, check_no_orphans, units_of_events, units_of_slots
from planner.data.measurements import Measured, scores_in
from planner.data.placing import Placed, names_of_rows
from planner.data.read_roles import Asked, check_number_of_tests, check_options, lower_of, roles_of
from planner.data.reading import ColumnReading, Reading, column_reading
from planner.data.reads import Clusters, Reads
from planner.data.roles import Roles
from planner.data.scores import Cutoff, with_cutoffs
from planner.data.sheet import Column, Sheet
from planner.data.weights import weights_in
from planner.model.patterns import DISEASED, NEGATIVE, NON_DISEASED, POSITIVE, Array
from planner.sentences import layouts
from planner.sentences import reads as says

# Where more of the subjects than this lack a read, the study is not taken to be fully crossed.
_MOST_INCOMPLETE = 0.2


@dataclass(frozen=True)
class _Rows:
    """The file's rows, decoded."""

    names: tuple[str, ...]
    lower: tuple[bool, ...]
    # One for each column of results.
    measured: tuple[Measured, ...]
    groups: Array
    # Each row's place among `names`, where a column gives it, and among the readers.
    arms: Array | None
    readers: tuple[str, ...] | None
    of_reader: Array
    columns: tuple[ColumnReading, ...]

    @property
    def has_result(self) -> Array:
        return np.asarray(np.any([each.filled for each in self.measured], axis=0))


@dataclass(frozen=True)
class _Subjects:
    placed: Placed
    groups: Array
    ignored: Array
    arms: Array | None
    owners: Ids | None
    # A sheet with a row for each, and its column of counts.
    sheet: Sheet
    count: Column | None
    cautions: tuple[Caution, ...]


def reads_in(
    sheet: Sheet,
    *,
    scores: tuple[str, ...] = (),
    lower: tuple[str, ...] = (),
    reader: str | None = None,
    tests: tuple[str, ...] = (),
    reference: str | None = None,
    count: str | None = None,
    arm: str | None = None,
    arms: tuple[str, ...] = (),
    coding: Coding | None = None,
    cutoffs: Sequence[Cutoff] = (),
    cluster: str | None = None,
    subject: str | None = None,
    long: str | None = None,
    everyone: int | None = None,
) -> Reads:
    """As `count_sheet`, for `scores`, a `reader`, or both. Without scores the reads are binary, in `tests`.

    Of a value among scores, "positive" says that it is the most suspicious, and "negative" the least.
    """
    asked = Asked(scores, lower, reader, tests, reference, count, arm, arms, cluster, subject, long, everyone)
    coding = coding or Coding()
    check_options(asked)
    check_layout(tests, arm, arms, long)
    if not (scores or tests) or (reference is None and everyone is None):
        # Any column might be the one that is wanted.
        sheet.check_calculated()
    sheet.check_calculated([sheet.column(cutoff.column) for cutoff in cutoffs])
    sheet = with_cutoffs(sheet, cutoffs, coding.stated)
    roles, identity, reader_column = roles_of(sheet, asked, coding)
    used = [*roles.of_results, *filter(None, (roles.count, roles.arm, reader_column))]
    ids = [found.column for found in (identity.subjects, identity.owners) if found]
    sheet.check_calculated([*used, *ids])

    rows = _decoded(sheet, asked, roles, reader_column)
    subjects = _subjects(sheet, asked, roles, identity, rows, reader_column)
    reads = _kept(sheet, asked, roles, rows, subjects)
    doubted = []
    if reader is None:
        doubted += doubts.of_readers(sheet, used)
    if not (asked.joins_rows or arm) and len(scores) == 1:
        doubted += doubts.of_tests(sheet, identity, used, ask=False)
    if not asked.joins_rows and count is None and roles.count is None:
        doubts.check_not_counted(sheet, reads, [*used, *ids])
    cautions = (
        *sheet.cautions,
        *roles.cautions,
        *(caution for each in rows.measured for caution in each.cautions),
        *subjects.cautions,
        *reads.cautions,
        *doubted,
        *doubts.of_two_values(reads),
        *padding_cautions(ids or id_columns(sheet, used)),
    )
    return replace(reads, cautions=cautions)


def _decoded(sheet: Sheet, asked: Asked, roles: Roles, reader: Column | None) -> _Rows:
    size = len(sheet.numbers)
    names = tuple(column.name for column in roles.tests)
    arms = None
    if roles.arm and asked.long:
        names, arms = arms_in(roles.arm, asked.arms, "test", fewest=1 if reader else 2)
    elif roles.arm:
        names, arms = arms_in(roles.arm, asked.arms)
    check_number_of_tests(names, "--arms")
    readers, of_reader = readers_in(reader) if reader else (None, np.zeros(size, np.int16))
    lower = lower_of(sheet, asked, roles.tests, names)

    measured = []
    columns = []
    for place, column in enumerate(roles.tests):
        if asked.scores:
            tests = np.full(size, place, np.int16) if arms is None else arms
            measured.append(scores_in(sheet, column, roles.coding, roles.reference, tests, lower))
        else:
            states = decode_column(sheet, column, roles.coding)
            values = np.select([states == POSITIVE, states == NEGATIVE], [1.0, 0.0], np.nan)
            measured.append(Measured(values, states == IGNORED))
            columns.append(column_reading(column, states))
    if roles.reference:
        groups = decode_reference(sheet, roles.reference, roles.coding)
        if (groups == MISSING).all():
            raise InputError(
                f"Column {quoted(roles.reference.name)} gives no one's reference standard. Fill it in, or choose "
                "another column with --reference."
            )
        columns.append(column_reading(roles.reference, groups))
    else:
        groups = np.full(size, roles.everyone, np.uint8)
    return _Rows(names, lower, tuple(measured), groups, arms, readers, of_reader, tuple(columns))


def _subjects(
    sheet: Sheet, asked: Asked, roles: Roles, identity: Identity, rows: _Rows, reader: Column | None
) -> _Subjects:
    units, cautions = _units(sheet, asked, roles, identity, rows, reader)
    of_other_tests = np.zeros(len(rows.groups), bool)
    arms = rows.arms
    if asked.long:
        of_other_tests = np.asarray(arms == OTHER_ARM)
        arms = None
    ignored = np.any([each.ignored for each in rows.measured], axis=0) & ~of_other_tests
    keys = units.keys if units else tuple(id_columns(sheet, roles.of_results)[:1])
    placed = _placed(sheet, asked, rows, units, keys)
    if units is None:
        return _Subjects(placed, rows.groups, ignored, arms, identity.owners, sheet, roles.count, ())

    placed.check_once_each()
    groups = _one_reference(units, roles.reference, rows.groups) if roles.reference else rows.groups[units.first]
    if roles.arm and arms is not None:
        arms = units.agreed(roles.arm, arms, NO_ARM)
    owners = identity.owners
    if owners:
        owners = replace(owners, codes=units.agreed(owners.column, owners.codes, NO_ID))
    count = units.column(roles.count) if roles.count else None
    joined = replace(sheet, numbers=sheet.numbers[units.first])
    return _Subjects(placed, groups, units.rows_among(ignored) > 0, arms, owners, joined, count, tuple(cautions))


def _units(
    sheet: Sheet, asked: Asked, roles: Roles, identity: Identity, rows: _Rows, reader: Column | None
) -> tuple[Units | None, list[Caution]]:
    """None where each row is a subject."""
    subjects = identity.subjects
    declared = asked.subject is not None
    if subjects is None:
        return None, []
    if not asked.joins_rows:
        filled = [each.filled for each in rows.measured]
        return units_of_events(sheet, roles.of_results, subjects, [*filled, rows.groups != MISSING], declared=declared)

    has_result = rows.has_result
    check_no_orphans(sheet, subjects.column, has_result & (subjects.codes == NO_ID))
    slots = rows.of_reader.astype(np.int64)
    if reader:
        check_no_orphans(sheet, reader, has_result & (rows.of_reader == NO_ARM))
    if roles.arm and rows.arms is not None:
        check_no_orphans(sheet, roles.arm, has_result & (rows.arms == NO_ARM))
        has_result = has_result & (rows.arms != OTHER_ARM)
        slots = slots * len(rows.names) + rows.arms
    units = units_of_slots(
        sheet, roles.of_results, subjects, identity.owners, np.where(has_result, slots, -1), declared=declared
    )
    size = {"rows": counted(len(sheet.numbers), "row"), "subjects": counted(len(units.first), "subject")}
    if reader is None or rows.readers is None:
        assert roles.arm is not None
        check_joined(units)
        message = layouts.TESTS_JOINED.format(column=quoted(roles.arm.name), ids=units.named, **size)
    elif len(units.first) == len(sheet.numbers):
        raise InputError(
            f"No two rows are one subject's, by {units.named}, but in a reader study every reader reads every "
            "subject. Name the column that joins them with --subject; or if each subject had one reader, leave out "
            "--reader."
        )
    else:
        readers = counted(len(rows.readers), "reader")
        message = says.READS_JOINED.format(column=quoted(reader.name), ids=units.named, readers=readers, **size)
    return units, [Caution("rows_joined", message)]


def _placed(sheet: Sheet, asked: Asked, rows: _Rows, units: Units | None, keys: tuple[Column, ...]) -> Placed:
    readers = len(rows.readers) if rows.readers else 1
    entries = []
    for place, each in enumerate(rows.measured):
        tests = rows.arms if asked.long and rows.arms is not None else np.full(len(each.values), place, np.int16)
        filled = np.flatnonzero(~np.isnan(each.values) & (tests != OTHER_ARM))
        entries.append((filled, tests[filled] * readers + rows.of_reader[filled], each.values[filled]))
    filled, slots, values = map(np.concatenate, zip(*entries, strict=True))
    return Placed(
        sheet=sheet,
        keys=keys,
        first_rows=units.first if units else np.arange(len(sheet.numbers)),
        tests=asked.scores if asked.arm else rows.names,
        readers=rows.readers,
        rows=filled,
        subjects=units.of_rows[filled] if units else filled,
        slots=slots,
        values=values,
    )


def _one_reference(units: Units, reference: Column, groups: Array) -> Array:
    if pair := units.differing_rows(groups, MISSING):
        earlier, later = units.sheet.numbers[list(pair)]
        (subject,) = names_of_rows(units.sheet, units.keys, np.array(pair[:1]))
        raise InputError(
            f"Rows {earlier} and {later} are both of {subject}, but differ in column {quoted(reference.name)}. A "
            "subject has one reference standard. Correct the file, or name the column that tells them apart with "
            "--subject."
        )
    return units.one_of(groups, groups != MISSING, MISSING)


def _kept(sheet: Sheet, asked: Asked, roles: Roles, rows: _Rows, subjects: _Subjects) -> Reads:
    placed, groups, arms = subjects.placed, subjects.groups, subjects.arms
    nobody = np.zeros(len(groups), bool)
    other_arm = nobody if arms is None else arms == OTHER_ARM
    no_arm = nobody if arms is None else arms == NO_ARM
    ignored = (subjects.ignored | (groups == IGNORED)) & ~other_arm
    wanted = ~(other_arm | ignored)
    unverified = wanted & (groups == MISSING)
    wanted &= ~unverified
    lacking = wanted & (no_arm | ~placed.complete)
    kept = wanted & ~lacking
    if rows.readers and lacking.sum() > max(1, _MOST_INCOMPLETE * wanted.sum()):
        raise placed.not_crossed(lacking, wanted)

    weights = weights_in(subjects.sheet, subjects.count, kept)
    if weights[kept].sum() > limits.DATA_ROWS:
        raise InputError(f"The counts add up to over {limits.DATA_ROWS:,} subjects, which is too many for an AUC.")
    cautions = []
    if rows.readers:
        no_result = says.NO_READ
    elif arms is None:
        no_result = says.NO_SCORE
    else:
        no_result = says.NO_ARM_OR_SCORE
    for code, sentence, chosen in (
        ("rows_left_out", no_result, lacking),
        ("rows_left_out", says.IGNORED, ignored),
        ("rows_left_out", says.OTHER_ARM, other_arm),
        ("unverified_left_out", says.UNVERIFIED, unverified),
    ):
        if any(left := left_out.by_status(groups, weights, chosen)):
            message = sentence.format(
                subjects=counted(sum(left), "subject"),
                statuses=left_out.statuses(left),
                named=placed.named(chosen & (weights > 0)),
                reads=placed.missing_reads(chosen) if sentence == says.NO_READ else "",
            )
            cautions.append(Caution(code, message))
    cautions += left_out.imbalance_warning(
        left_out.by_status(groups, weights, lacking | ignored), left_out.by_status(groups, weights, kept)
    )

    copies = weights[kept].astype(np.int64)
    diseased = np.repeat(groups[kept] == DISEASED, copies)
    of_arms = None if arms is None else np.repeat(arms[kept], copies).astype(np.int64)
    _check_groups(asked, rows.names, diseased, of_arms, cautions)
    clusters, about_ids = _clusters(asked, roles, subjects, kept, copies)
    return Reads(
        names=rows.names,
        results=np.repeat(placed.results(kept), copies, axis=-1),
        scored=bool(asked.scores),
        lower=rows.lower,
        diseased=diseased,
        readers=rows.readers,
        clusters=clusters,
        arms=of_arms,
        reference=roles.reference.name if roles.reference else None,
        left_out_by_status=left_out.by_status(groups, weights, ~kept),
        reading=Reading(
            len(sheet.numbers), clusters.number if clusters else len(diseased), len(diseased), rows.columns
        ),
        cautions=(*cautions, *about_ids),
    )


def _check_groups(
    asked: Asked, names: tuple[str, ...], diseased: Array, arms: Array | None, left: list[Caution]
) -> None:
    """`left` says who was left out, which is often why a group is empty."""

    def refusal(fault: str) -> InputError:
        return InputError(" ".join([fault, *(caution.message for caution in left)]))

    if not len(diseased):
        raise refusal("No subject has both a reference standard and every result, so there is nothing to analyse.")
    if not asked.scores:
        return
    for status, members in (("diseased", diseased), ("non-diseased", ~diseased)):
        if not members.any():
            raise refusal(f"An AUC compares the diseased with the non-diseased, but no one here is {status}.")
        if arms is not None and len(empty := np.setdiff1d(range(len(names)), arms[members])):
            raise refusal(
                f"An AUC compares the diseased with the non-diseased, but no one in arm {quoted(names[empty[0]])} is "
                f"{status}."
            )


def _clusters(
    asked: Asked, roles: Roles, subjects: _Subjects, kept: Array, copies: Array
) -> tuple[Clusters | None, list[Caution]]:
    if subjects.owners is None:
        return None, []
    owners = replace(subjects.owners, codes=subjects.owners.codes[kept])
    if roles.arm and subjects.arms is not None and (shared := in_two_arms(owners, roles.arm, subjects.arms[kept])):
        return None, shared
    declared = asked.cluster is not None
    groups = subjects.groups[kept]
    found, cautions = clusters_in(
        owners, subjects.sheet.numbers[kept], groups, copies, NON_DISEASED + 1, declared=declared
    )
    if found is None:
        return None, cautions
    if asked.reader is not None:
        raise InputError(
            f"By column {quoted(found.column)}, the {counted(copies.sum(), 'unit')} that were read lie in "
            f"{counted(found.number, 'cluster')}, and a reader study is analysed with independent subjects. Keep one "
            "result for each patient and reader, such as that of the most suspicious lesion. Or analyse one reader's "
            "rows at a time, without --reader. If the units are independent, use --cluster none."
        )
    headings = tuple(column.name for column in subjects.sheet.columns)
    return Clusters(found.column, declared, np.repeat(found.of_rows, copies), headings), cautions
