"""The column that says which arm each subject is in, or in a long file which test or reader each row is for."""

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


def check_layout(tests: tuple[str, ...], arm: str | None, arms: tuple[str, ...], long: str | None) -> None:
    if arm is not None and long is not None:
        raise InputError("Use --arm if each subject had one test, or --long if each had them all, but not both.")
    if arms and arm is None and long is None:
        raise InputError("--arms orders the values of a column: name that column with --arm or --long.")
    if long is not None and len(tests) > 1:
        raise InputError("With --long, --tests is the one column of results. Choose and order the tests with --arms.")


def _names_in(column: Column, noun: str) -> dict[str, str]:
    """By their keys, as they first appear."""
    if column.codes is None:
        raise InputError(f"Column {quoted(column.name)} has hundreds of different values, so it does not hold {noun}s.")
    codes, first = np.unique(column.codes, return_index=True)
    seen: dict[str, str] = {}
    for value in (column.values[code] for code in codes[np.argsort(first)]):
        if _key(value) not in vocabulary.MISSING:
            seen.setdefault(_key(value), printable(vocabulary.tidy(value))[: limits.TEXT_LENGTH])
    return seen


def _places(column: Column, keys: list[str]) -> Array:
    places = dict.fromkeys(vocabulary.MISSING, NO_ARM) | {key: i for i, key in enumerate(keys)}
    by_code = np.array([places.get(_key(value), OTHER_ARM) for value in column.values], dtype=np.int16)
    return by_code[column.codes]


def readers_in(column: Column) -> tuple[tuple[str, ...], Array]:
    """The readers' names as they first appear, and each row's place among them, or NO_ARM."""
    seen = _names_in(column, "reader")
    if not 2 <= len(seen) <= limits.READERS:
        raise InputError(
            f"A reader study has 2 to {limits.READERS} readers, and column {quoted(column.name)} names {len(seen)}. "
            "Choose another column; or for one reader, leave out --reader."
        )
    return tuple(seen.values()), _places(column, list(seen))


def arms_in(
    column: Column, order: tuple[str, ...] = (), noun: str = "arm", *, fewest: int = 2
) -> tuple[tuple[str, ...], Array]:
    """The arms' names, in `order` or as they first appear, and each row's place among them."""
    seen = _names_in(column, noun)
    known = some_of(map(quoted, seen.values())) or "nothing"
    for name in order:
        if _key(name) not in seen:
            hint = suggestion(name, seen.values()) or f" It holds {known}."
            raise InputError(f"Column {quoted(column.name)} has no {noun} {quoted(name)}.{hint}")
    keys = list(dict.fromkeys(map(_key, order))) or list(seen)
    if not fewest <= len(keys) <= limits.TESTS:
        raise InputError(
            f"The analysis needs {fewest} to {limits.TESTS} {noun}s; found {len(keys)}. Column {quoted(column.name)} "
            f"holds {known}. Choose among them with --arms."
        )
    return tuple(seen[key] for key in keys), _places(column, keys)
