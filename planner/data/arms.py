"""The column that says which arm each subject is in, or in a long file which test each row is for."""

import numpy as np

from planner.common import limits
from planner.common.errors import InputError, suggestion
from planner.common.text import printable, quoted, some_of
from planner.data import vocabulary
from planner.data.sheet import Column
from planner.model.patterns import Array

NO_ARM, OTHER_ARM = -1, -2


def _key(value: str) -> str:
    """As lenient as for a result, but "A-1" and "A 1" could be two arms."""
    meaning = vocabulary.meaning(value)
    return meaning if meaning.isdecimal() or meaning in vocabulary.MISSING else vocabulary.tidy(value).casefold()


def arms_in(column: Column, order: tuple[str, ...] = (), noun: str = "arm") -> tuple[tuple[str, ...], Array]:
    """The arms' names, in `order` or as they first appear, and each row's place among them."""
    if column.codes is None:
        raise InputError(f"Column {quoted(column.name)} has hundreds of different values, so it does not hold {noun}s.")
    codes, first = np.unique(column.codes, return_index=True)
    seen: dict[str, str] = {}
    for value in (column.values[code] for code in codes[np.argsort(first)]):
        if _key(value) not in vocabulary.MISSING:
            seen.setdefault(_key(value), printable(vocabulary.tidy(value))[: limits.TEXT_LENGTH])
    known = some_of(map(quoted, seen.values())) or "nothing"
    for name in order:
        if _key(name) not in seen:
            hint = suggestion(name, seen.values()) or f" It holds {known}."
            raise InputError(f"Column {quoted(column.name)} has no {noun} {quoted(name)}.{hint}")
    keys = list(dict.fromkeys(map(_key, order))) or list(seen)
    if not 2 <= len(keys) <= limits.TESTS:
        raise InputError(
            f"The analysis needs 2 to {limits.TESTS} {noun}s; found {len(keys)}. Column {quoted(column.name)} holds "
            f"{known}. Choose among them with --arms."
        )
    places = dict.fromkeys(vocabulary.MISSING, NO_ARM) | {key: i for i, key in enumerate(keys)}
    by_code = np.array([places.get(_key(value), OTHER_ARM) for value in column.values], dtype=np.int16)
    return tuple(seen[key] for key in keys), by_code[column.codes]
