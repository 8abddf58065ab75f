"""Finds the row that names the columns, below any title and blank rows."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, zip_longest
from typing import Any

from planner.common import limits
from planner.common.errors import InputError
from planner.common.text import counted
from planner.data import vocabulary
from planner.data.formats.tab import cell_text


def first_rows(rows: Iterator[list[Any]]) -> list[tuple[int, list[str]]]:
    """The first rows that are not blank, with their numbers."""
    filled = ((number, row) for number, row in enumerate(rows, 1) if row.count("") < len(row))
    tidied = (
        (number, ["" if cell == "" else vocabulary.tidy(cell_text(cell)) for cell in row[: limits.DATA_COLUMNS + 1]])
        for number, row in filled
    )
    return list(islice(((number, row) for number, row in tidied if any(row)), limits.HEADER_ROWS))


def result_columns(rows: list[list[str]]) -> list[int]:
    found = []
    for position, cells in enumerate(zip_longest(*rows, fillvalue="")):
        meanings = [m for cell in cells if (m := vocabulary.meaning(cell)) not in vocabulary.MISSING]
        if meanings and 2 * sum(m in vocabulary.RESULTS for m in meanings) >= len(meanings):
            found.append(position)
    return found


def find_header(sample: list[tuple[int, list[str]]]) -> tuple[int, list[str]]:
    """The first row that names the most columns of results. A title above it names few or none."""
    rows = [row for _, row in sample]
    widest = max((sum(map(bool, row)) for row in rows), default=0)
    if len(rows) < 2:
        raise InputError("The file has no rows of data.")
    if widest < 2:
        raise InputError(f"Found {counted(widest, 'column')}, but a test and a reference standard need two.")
    usual, results = Counter(map(len, rows[1:])).most_common(1)[0][0], result_columns(rows)

    def aligned(index: int) -> list[str]:
        # R's write.table leaves the column of row names out of the header.
        below = [row for row in rows[index + 1 :] if len(row) == usual]
        named_rows = len({row[0] for row in below}) == len(below) and any(row[-1] for row in below)
        return ["", *rows[index]] if len(rows[index]) == usual - 1 and named_rows and 0 not in results else rows[index]

    def is_name(cell: str) -> bool:
        text = vocabulary.meaning(cell)
        return text not in vocabulary.RESULTS and text not in vocabulary.MISSING and not text.isdecimal()

    def score(index: int) -> tuple[bool, int, bool]:
        row = aligned(index)
        filled = sum(map(bool, row))
        return (
            filled >= min(3, widest),
            sum(is_name(row[i]) for i in results if i < len(row)),
            bool(results) or filled >= widest - 1,
        )

    # The header is above the first row of results, whatever text turns up further down.
    is_data = [sum(vocabulary.meaning(cell) in vocabulary.RESULTS for cell in row) >= 2 for row in rows]
    first = is_data.index(True) if any(is_data) else len(rows) - 1
    best = max(range(first + 1), key=score)
    if not any(map(is_name, rows[best])) or (results and not score(best)[1]):
        raise InputError(f"Row {sample[best][0]} holds results, but no row above it names the columns. Add a header.")
    return sample[best][0], aligned(best)
