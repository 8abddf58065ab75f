"""The column that says whose each row is."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from planner.data import vocabulary
from planner.data.roles import other_columns
from planner.data.sheet import Column, Sheet
from planner.model.patterns import Array

NO_ID = -1

_NUMBER = "(?:id|identifier|no|nr|num|number|code|key|uid|#)"
_PERSON = "(?:patient|subject|subj|participant|person|individual|pat|pt)"
# From the surest down. The names are matched without their spaces and separators.
_ID_NAMES = (
    re.compile(
        f"(?:study|unique|anon|u)?{_PERSON}(?:study)?{_NUMBER}{{0,2}}|{_NUMBER}(?:of)?{_PERSON}"
        "|pid|mrn|medicalrecordnumber|(?:hospital|nhs)(?:no|number)"
    ),
    re.compile("(?:record|case|study)id|case(?:no|number)"),
    re.compile("id"),
)
_WHOLE_WITH_DECIMALS = re.compile(r"([0-9]+)[.,]0+")


@dataclass(frozen=True)
class Ids:
    column: Column
    # For each row of the sheet, a code that its ID's other rows share, or NO_ID.
    codes: Array

    @property
    def distinct(self) -> int:
        return int(np.count_nonzero(np.bincount(self.codes[self.codes != NO_ID])))

    @property
    def repeat(self) -> bool:
        return self.distinct < np.count_nonzero(self.codes != NO_ID)


def id_columns(sheet: Sheet, taken: Iterable[Column] = ()) -> list[Column]:
    """Those with the surest name for a patient's or a subject's ID. A lesion's, a sample's or a site's is not one."""
    possible = [column for column in other_columns(sheet, list(taken)) if _could_hold_ids(column)]
    for pattern in _ID_NAMES:
        if named := [column for column in possible if pattern.fullmatch(_squeezed(column.name))]:
            return named
    return []


def _squeezed(name: str) -> str:
    return re.sub(r"[ \-()]|['’]s\b", "", vocabulary.name_key(name))


def _could_hold_ids(column: Column) -> bool:
    """A column "patient" of yes and no, or of "case" and "control", does not."""
    if column.codes is None:
        return True
    meanings = set(column.tally())
    statuses = vocabulary.RESULTS | vocabulary.AFFECTED | vocabulary.UNAFFECTED
    return len(meanings) > 1 and not meanings <= statuses and not column.cutoff


def find_ids(sheet: Sheet, taken: Iterable[Column] = ()) -> Ids | None:
    """Of two such columns the one with more IDs, since the other may start again at each site."""
    found = [read_ids(sheet, column) for column in id_columns(sheet, taken)]
    return max(found, key=lambda ids: ids.distinct, default=None)


def read_ids(sheet: Sheet, column: Column) -> Ids:
    full = sheet.in_full(column)
    assert full.codes is not None
    places = dict.fromkeys(vocabulary.MISSING, NO_ID)
    by_code = np.array([places.setdefault(_key(value), code) for code, value in enumerate(full.values)])
    return Ids(column, by_code[full.codes])


def _key(value: str) -> str:
    """ "P01 " is "p01", and "1.0" is "1". An ID is no number, so "007" is not "7", nor "1.10" "1.1"."""
    if value.isalnum():
        return value.casefold()
    text = vocabulary.tidy(value).casefold()
    whole = _WHOLE_WITH_DECIMALS.fullmatch(text)
    return whole[1] if whole else text
