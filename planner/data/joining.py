"""Makes one record of a unit's several rows: a row for each test, or a row for each event of a study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.common import limits
from planner.common.errors import Caution, InputError
from planner.common.text import counted, quoted, some_of
from planner.data import id_names, vocabulary
from planner.data.arms import NO_ARM
from planner.data.coding import MISSING
from planner.data.ids import NO_ID, Ids, columns_named, find_ids, read_ids
from planner.data.records import Records
from planner.data.roles import Roles, other_columns
from planner.data.sheet import Column, Sheet
from planner.model.patterns import Array
from planner.sentences import layouts as says

_BLANK = -1


@dataclass(frozen=True)
class Units:
    sheet: Sheet
    # Those that together tell the units apart.
    keys: tuple[Column, ...]
    # Units are numbered as they first come: each row's unit, and each unit's first row.
    of_rows: Array
    first: Array

    @property
    def named(self) -> str:
        return some_of(quoted(column.name) for column in self.keys)

    def rows_among(self, chosen: Array) -> Array:
        """How many of the chosen rows each unit has."""
        return np.bincount(self.of_rows[chosen], minlength=len(self.first))

    def one_of(self, values: Array, chosen: Array, otherwise: int) -> Array:
        """Each unit's value in one of its chosen rows."""
        found = np.full(len(self.first), otherwise, values.dtype)
        found[self.of_rows[chosen]] = values[chosen]
        return found

    def differing_rows(self, values: Array, blank: int) -> tuple[int, int] | None:
        """Two of one unit's rows that have different values, the earlier first."""
        filled = values != blank
        differs = filled & (values != self.one_of(values, filled, blank)[self.of_rows])
        if not differs.any():
            return None
        row = int(differs.argmax())
        other = int((filled & (self.of_rows == self.of_rows[row]) & (values != values[row])).argmax())
        return min(row, other), max(row, other)

    def agreed(self, column: Column, values: Array, blank: int) -> Array:
        """Each unit's value, which all its rows that have one must share."""
        if pair := self.differing_rows(values, blank):
            earlier, later = self.sheet.numbers[list(pair)]
            raise InputError(
                f"Rows {earlier} and {later} are one subject's, by {self.named}, but differ in column "
                f"{quoted(column.name)}. Correct the file, or name the column that tells them apart with --subject."
            )
        return self.one_of(values, values != blank, blank)

    def column(self, column: Column) -> Column:
        """With a row for each unit."""
        full = self.sheet.in_full(column)
        assert full.codes is not None
        places = dict.fromkeys(vocabulary.MISSING, _BLANK)
        by_code = np.array([places.setdefault(vocabulary.meaning(v), code) for code, v in enumerate(full.values)])
        codes = self.agreed(column, by_code[full.codes], _BLANK)
        return replace(full, codes=np.where(codes == _BLANK, full.codes[self.first], codes))


def _units_by(sheet: Sheet, subjects: Ids, others: Sequence[Ids] = (), alone: Array | None = None) -> Units:
    """Rows that agree in every ID are one unit. A row with no subject, or that is to stay `alone`, is its own."""
    key = subjects.codes
    for ids in others:
        _, key = np.unique(key * (ids.codes.max() - NO_ID + 1) + (ids.codes - NO_ID), return_inverse=True)
    apart = subjects.codes == NO_ID
    if alone is not None:
        apart = apart | alone
    key = np.where(apart, key.max() + np.cumsum(apart), key)
    _, first, places = np.unique(key, return_index=True, return_inverse=True)
    in_order = np.sort(first)
    keys = tuple(ids.column for ids in (subjects, *others))
    return Units(sheet, keys, np.searchsorted(in_order, first)[places], in_order)


def _other_keys(sheet: Sheet, results: Sequence[Column], subjects: Ids, *, declared: bool) -> list[Ids]:
    """The columns that take several values within one subject, and so are needed to tell the units apart.

    Beside a patient's ID that is a lesion's number. Beside a lesion's number, which often starts afresh in each
    patient, it is the patient's ID.
    """
    taken = [*results, subjects.column]
    if not declared:
        possible = [read_ids(sheet, column) for column in columns_named(sheet, id_names.UNIT, taken)]
    elif id_names.is_named(subjects.column.name, id_names.PERSON):
        possible = []
    else:
        patients = find_ids(sheet, taken)
        possible = [patients] if patients and patients.repeat else []
    if not possible:
        return []
    units = _units_by(sheet, subjects)

    def varies(ids: Ids) -> bool:
        filled = ids.codes != NO_ID
        return bool((filled & (ids.codes != units.one_of(ids.codes, filled, NO_ID)[units.of_rows])).any())

    return list(filter(varies, possible))


def _joined(records: Records, units: Units, roles: Roles, shared: Sequence[Column]) -> Records:
    """With each unit's reference, owner and `shared` columns. Its results are for the caller to join."""
    groups = units.agreed(roles.reference, records.groups, MISSING) if roles.reference else records.groups[units.first]
    owners = records.owners
    if owners:
        owners = replace(owners, codes=units.agreed(owners.column, owners.codes, NO_ID))
    by_position = {column.position: column for column in (*shared, roles.count) if column}
    columns = tuple(map(units.column, by_position.values()))
    sheet = replace(records.sheet, columns=columns, numbers=records.sheet.numbers[units.first])
    return replace(records, sheet=sheet, groups=groups, owners=owners)


def join_tests(records: Records, roles: Roles, subjects: Ids, shared: Sequence[Column], *, declared: bool) -> Records:
    """From a row for each subject and test, in which the tests stand where arms would."""
    assert roles.arm is not None and records.arms is not None
    sheet = records.sheet
    (states,) = records.results
    has_result = states != MISSING
    check_no_orphans(sheet, roles.arm, has_result & (records.arms == NO_ARM))
    check_no_orphans(sheet, subjects.column, has_result & (subjects.codes == NO_ID))
    by_test = [has_result & (records.arms == place) for place in range(len(records.names))]
    slots = np.where(has_result, records.arms, _BLANK)
    units = units_of_slots(sheet, roles.of_results, subjects, records.owners, slots, declared=declared)
    for name, chosen in zip(records.names, by_test, strict=True):
        if (again := chosen & (units.rows_among(chosen) > 1)[units.of_rows]).any():
            earlier, later, *_ = sheet.numbers[chosen & (units.of_rows == units.of_rows[again.argmax()])]
            raise InputError(
                f"Rows {earlier} and {later} are one subject's, by {units.named}, and both have a result of "
                f"{quoted(name)}. Keep one of them; or if they are two lesions or samples, name the column that tells "
                "them apart with --subject."
            )
    check_joined(units)
    message = says.TESTS_JOINED.format(
        rows=counted(len(sheet.numbers), "row"),
        subjects=counted(len(units.first), "subject"),
        ids=units.named,
        column=quoted(roles.arm.name),
    )
    return replace(
        _joined(records, units, roles, shared),
        results=tuple(units.one_of(states, chosen, MISSING) for chosen in by_test),
        arms=None,
        cautions=(Caution("rows_joined", message),),
    )


def check_no_orphans(sheet: Sheet, column: Column, orphans: Array) -> None:
    if orphans.any():
        raise InputError(
            f"Row {sheet.numbers[orphans.argmax()]} has a result, but nothing in column {quoted(column.name)}. "
            "Fill that in, or delete the row."
        )


def check_joined(units: Units) -> None:
    if len(units.first) == len(units.sheet.numbers):
        raise InputError(
            f"No two rows are one subject's, by {units.named}. Name the column that joins them with --subject; or if "
            "each subject had one test, use --arm instead of --long."
        )


def units_of_slots(
    sheet: Sheet, results: Sequence[Column], subjects: Ids, owners: Ids | None, slots: Array, *, declared: bool
) -> Units:
    """`slots` says which of a unit's results each row has: which test's, or which reader's. It is negative for none."""
    others = _other_keys(sheet, results, subjects, declared=declared)
    if not declared:
        # A sample's number that is new in every row belongs to the test, and not to the unit.
        others = [ids for ids in others if len(_units_by(sheet, subjects, [ids]).first) < len(sheet.numbers)]
    units = _units_by(sheet, subjects, others)
    places = (units.of_rows * (int(slots.max()) + 1) + slots)[slots >= 0]
    slots_repeat = not np.diff(np.sort(places)).all()
    if slots_repeat and owners and all(owners.column.position != key.position for key in units.keys):
        # The subjects may be numbered afresh in each cluster.
        return _units_by(sheet, subjects, [*others, owners])
    return units


def units_of_events(
    sheet: Sheet, results: Sequence[Column], subjects: Ids, filled: Sequence[Array], *, declared: bool
) -> tuple[Units | None, list[Caution]]:
    """`filled` marks the rows that have a value, for each of the `results`. None where no rows are to be joined."""
    if np.all(filled):
        return None, []
    others = _other_keys(sheet, results, subjects, declared=declared)
    units = _units_by(sheet, subjects, others)
    overlapping = np.any([units.rows_among(chosen) > 1 for chosen in filled], axis=0)
    joinable = (np.bincount(units.of_rows) > 1) & ~overlapping
    by_event = declared or any(id_names.is_named(column.name, id_names.EVENT) for column in sheet.columns)
    # Where most subjects' rows overlap, each row is a unit, and the rest only happen to have gaps that fit.
    if not joinable.any() or (not by_event and joinable.sum() <= overlapping.sum()):
        return None, []
    message = says.EVENTS_JOINED.format(
        rows=f"{np.count_nonzero(joinable[units.of_rows]):,}",
        subjects=counted(joinable.sum(), "subject"),
        ids=units.named,
    )
    cautions = [Caution("rows_joined", message)]
    if overlapping.any():
        first = sheet.numbers[units.first[overlapping.argmax()]]
        message = says.NOT_JOINED.format(subjects=counted(overlapping.sum(), "subject"), row=first)
        cautions.append(Caution("rows_not_joined", message))
        units = _units_by(sheet, subjects, others, alone=overlapping[units.of_rows])
    return units, cautions


def join_events(records: Records, roles: Roles, subjects: Ids, shared: Sequence[Column], *, declared: bool) -> Records:
    """Joins a subject's rows if no two of them fill the same column of results, or both the reference's."""
    filled = [_filled(column) for column in roles.of_results]
    units, cautions = units_of_events(records.sheet, roles.of_results, subjects, filled, declared=declared)
    if units is None:
        return records
    arms = records.arms
    if roles.arm and arms is not None:
        arms = units.agreed(roles.arm, arms, NO_ARM)
    return replace(
        _joined(records, units, roles, shared),
        results=tuple(units.one_of(states, states != MISSING, MISSING) for states in records.results),
        arms=arms,
        cautions=tuple(cautions),
    )


def _filled(column: Column) -> Array:
    assert column.codes is not None
    by_code = np.array([vocabulary.meaning(value) not in vocabulary.MISSING for value in column.values])
    return by_code[column.codes]


def long_column(sheet: Sheet, taken: Sequence[Column] = ()) -> Column | None:
    """One that seems to name each row's test: by its own name, and by holding a few words that are no results."""
    for column in other_columns(sheet, list(taken)):
        if id_names.is_named(column.name, id_names.TEST):
            meanings = set(column.tally())
            in_words = not meanings & vocabulary.RESULTS and not any(map(str.isdecimal, meanings))
            if 2 <= len(meanings) <= limits.TESTS and in_words:
                return column
    return None


def has_several_tests(sheet: Sheet, subjects: Ids, column: Column) -> bool:
    """Whether some subject's rows differ in the column that names the test."""
    return len(_units_by(sheet, subjects, [read_ids(sheet, column)]).first) > len(_units_by(sheet, subjects).first)
