"""The column that says whose each row is."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count

import numpy as np

from planner.data import id_names, vocabulary
from planner.data.roles import other_columns
from planner.data.sheet import CELL_BREAK, Column, Sheet
from planner.model.patterns import Array

NO_ID = -1

_WHOLE_WITH_DECIMALS = re.compile(r"([0-9]+)[.,]0+")
_PLAIN = f"{CELL_BREAK}abcdefghijklmnopqrstuvwxyz0123456789_-/".encode()


@dataclass(frozen=True)
class Ids:
    column: Column
    # For each row of the sheet, a code that its ID's other rows share, or NO_ID.
    codes: Array

    @cached_property
    def distinct(self) -> int:
        return int(np.count_nonzero(np.bincount(self.codes[self.codes != NO_ID])))

    @property
    def repeat(self) -> bool:
        return self.distinct < int(np.count_nonzero(self.codes != NO_ID))


def columns_named(sheet: Sheet, pattern: re.Pattern[str], taken: Iterable[Column] = ()) -> list[Column]:
    """Those that hold labels. A column "patient" or "lesion" of yes and no, or of "case" and "control", does not."""
    statuses = vocabulary.RESULTS | vocabulary.AFFECTED | vocabulary.UNAFFECTED

    def holds_labels(column: Column) -> bool:
        meanings = set(column.tally())
        return column.codes is None or (len(meanings) > 1 and not meanings <= statuses and not column.cutoff)

    return [c for c in other_columns(sheet, list(taken)) if id_names.is_named(c.name, pattern) and holds_labels(c)]


def id_columns(sheet: Sheet, taken: Iterable[Column] = ()) -> list[Column]:
    """Those with the surest name for a patient's or a subject's ID. A lesion's, a sample's or a site's is not one."""
    taken = list(taken)
    for pattern in id_names.OWNERS:
        if named := columns_named(sheet, pattern, taken):
            return named
    return []


def find_ids(sheet: Sheet, taken: Iterable[Column] = ()) -> Ids | None:
    """Of two such columns the one with more IDs, since the other may start again at each site."""
    found = [read_ids(sheet, column) for column in id_columns(sheet, taken)]
    return max(found, key=lambda ids: ids.distinct, default=None)


def read_ids(sheet: Sheet, column: Column) -> Ids:
    if column.codes is None and (blocks := sheet.id_cells.get(column.position)):
        if _are_different_numbers(blocks, len(sheet.numbers)):
            return Ids(column, np.arange(len(sheet.numbers)))
        return Ids(column, _codes_of_blocks(blocks)[sheet.numbers - 1])
    full = sheet.in_full(column)
    assert full.codes is not None
    return Ids(column, _codes(map(_key, full.values))[full.codes])


def _codes(keys: Iterable[str]) -> Array:
    """Each key's code is the place at which it first comes."""
    places = dict.fromkeys(vocabulary.MISSING, NO_ID)
    return np.fromiter(map(places.setdefault, keys, count()), np.int64)


def _are_different_numbers(blocks: list[str], rows: int) -> bool:
    """The commonest column of IDs, which can be cleared without making a string of each."""
    text = CELL_BREAK.join(blocks).encode(errors="replace")
    if text.translate(None, f"{CELL_BREAK}0123456789".encode()):
        return False
    numbers = np.fromstring(text.replace(CELL_BREAK.encode(), b" "), np.int64, sep=" ")
    return len(numbers) == rows and bool(np.diff(np.sort(numbers, kind="stable")).all())


def _codes_of_blocks(blocks: list[str]) -> Array:
    def keys() -> Iterator[str]:
        return chain.from_iterable(map(_keys_of_block, blocks))

    # Most files repeat no ID. Sorted hashes show that without a table of every ID, in a fraction of its time and room.
    hashes = np.fromiter(map(hash, keys()), np.int64)
    known = ~np.isin(hashes, [hash(key) for key in vocabulary.MISSING])
    if np.diff(np.sort(hashes[known])).all():
        return np.where(known, np.arange(len(known)), NO_ID)
    return _codes(keys())


def _keys_of_block(block: str) -> Iterable[str]:
    lowered = block.lower()
    if lowered.isascii() and not lowered.encode().translate(None, _PLAIN):
        return lowered.split(CELL_BREAK)
    return map(_key, block.split(CELL_BREAK))


def _key(value: str) -> str:
    """One spelling for "P01 " and "p01", or "1.0" and "1". An ID is no number: "007" is not "7", nor "1.10" "1.1"."""
    text = value.strip().casefold()
    if not text.isprintable() or "'" in text or '"' in text:
        text = vocabulary.tidy(text)
    whole = _WHOLE_WITH_DECIMALS.fullmatch(text)
    return whole[1] if whole else text


def padded_twins(column: Column) -> tuple[str, str] | None:
    """Two IDs that differ only by leading zeros, among the values that the column holds ready."""
    seen: dict[str, str] = {}
    for key in map(_key, column.values):
        if key.isdecimal() and (twin := seen.setdefault(key.lstrip("0"), key)) != key:
            return twin, key
    return None
