"""Finds the row that names the columns, below any title and blank rows."""

from collections.abc import Iterator
from itertools import islice, zip_longest
from statistics import mode
from typing import Any

from planner.common import limits
from planner.common.errors import InputError
from planner.common.text import counted
from planner.data import vocabulary
from planner.data.formats.tab import cell_text
from planner.data.two_by_two import typed_table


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
    if table := typed_table(sample):
        labels = dict(sample)[table.header]
        return table.header, labels + [""] * (max(map(len, rows)) - len(labels))
    usual_length = mode(map(len, rows[1:]))
    results = result_columns(rows)

    def aligned(index: int) -> list[str]:
        # R's write.table leaves the column of row names out of the header.
        below = [row for row in rows[index + 1 :] if len(row) == usual_length]
        named_rows = len({row[0] for row in below}) == len(below) and any(row[-1] for row in below)
        if len(rows[index]) == usual_length - 1 and named_rows and 0 not in results:
            return ["", *rows[index]]
        return rows[index]

    def is_name(cell: str) -> bool:
        text = vocabulary.meaning(cell)
        return text not in vocabulary.RESULTS and text not in vocabulary.MISSING and not text.isdecimal()

    def results_named(index: int) -> int:
        row = aligned(index)
        return sum(is_name(row[i]) for i in results if i < len(row))

    def score(index: int) -> tuple[bool, int, bool]:
        filled = sum(map(bool, rows[index]))
        wider_than_a_title = filled >= min(3, widest)
        nearly_full = filled >= widest - 1
        return wider_than_a_title, results_named(index), bool(results) or nearly_full

    # The header is above the first row of results, whatever text turns up further down.
    is_data = [sum(vocabulary.meaning(cell) in vocabulary.RESULTS for cell in row) >= 2 for row in rows]
    first = is_data.index(True) if any(is_data) else len(rows) - 1
    best = max(range(first + 1), key=score)
    number, _ = sample[best]
    if not any(map(is_name, rows[best])) or (results and not results_named(best)):
        raise InputError(f"Row {number} holds results, but no row above it names the columns. Add a header.")
    return number, aligned(best)
