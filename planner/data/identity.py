"""Which column joins a unit's rows, and which says whose the unit is."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.common.errors import InputError
from planner.common.text import quoted
from planner.data import id_names
from planner.data.ids import Ids, columns_named, find_ids, read_ids
from planner.data.questions import Unsettled
from planner.data.sheet import Column, Sheet

NONE = "none"


@dataclass(frozen=True)
class Identity:
    subjects: Ids | None
    owners: Ids | None
    # The columns that say which row is which, and so are neither tests nor the reference.
    labels: tuple[Column, ...]


def is_none(option: str | None) -> bool:
    return option is not None and option.casefold() == NONE


def identify(
    sheet: Sheet, taken: Sequence[Column], *, cluster: str | None, subject: str | None, long: bool
) -> Identity:
    """`taken` are the columns that the user has given other roles."""
    found = find_ids(sheet, taken) if cluster is None or subject is None else None
    repeated = found if found and found.repeat else None

    def chosen(option: str | None) -> Ids | None:
        if option is None:
            return repeated
        if is_none(option):
            return None
        column = sheet.column(option)
        if any(column.position == other.position for other in taken):
            raise InputError(f"Column {quoted(column.name)} is given two roles. Each column can have only one.")
        return found if found and found.column.position == column.position else read_ids(sheet, column)

    subjects = chosen(subject)
    owners = chosen(cluster)
    parts = columns_named(sheet, id_names.UNIT, taken)
    if long and subjects is None and subject is None:
        subjects = read_ids(sheet, parts[0]) if parts else found or owners
    if long and subjects is None:
        raise Unsettled(
            "Which column says whose each row is, so that a subject's tests can be joined?", "Name it with --subject."
        )
    labels = [ids.column for ids in (subjects, owners) if ids]
    if labels:
        labels += [*parts, *(column for column in sheet.columns if id_names.is_named(column.name, id_names.EVENT))]
    return Identity(subjects, owners, tuple(labels))
