"""What was read from a file, to be said before any result."""

from dataclasses import dataclass

import numpy as np

from planner.common.text import printable
from planner.data import vocabulary
from planner.data.sheet import Column
from planner.model.patterns import NEGATIVE, POSITIVE, Array


@dataclass(frozen=True)
class ColumnReading:
    name: str
    # The values that occur, as the file first spells each. With a cut-off, only those that the user settled.
    positive: tuple[str, ...]
    negative: tuple[str, ...]
    # The rule, such as "≥ 37", by which a score is positive.
    cutoff: str = ""


@dataclass(frozen=True)
class Reading:
    # The file's rows of data, with those that were left out.
    rows: int
    # Among those counted: the different IDs, which without clusters are as many as the units.
    people: int
    units: int
    # The tests, and then the reference. A file of ready-made counts has none.
    columns: tuple[ColumnReading, ...] = ()


def column_reading(column: Column, states: Array) -> ColumnReading:
    """`states` are the column's rows, decoded."""
    assert column.codes is not None
    by_code = np.full(len(column.values), -1)
    by_code[column.codes] = states

    def spellings(state: int) -> tuple[str, ...]:
        found: dict[str, str] = {}
        for code in np.flatnonzero(by_code == state):
            value = column.values[code]
            if not (column.cutoff and value in ("positive", "negative")):
                found.setdefault(vocabulary.meaning(value), printable(vocabulary.tidy(value)))
        return tuple(found.values())

    return ColumnReading(column.name, spellings(POSITIVE), spellings(NEGATIVE), column.cutoff)
