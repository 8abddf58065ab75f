"""A 2 x 2 table typed as it would be printed, with or without its totals."""

import re
from dataclasses import dataclass

from planner.common.errors import InputError
from planner.common.text import quoted
from planner.data import vocabulary
from planner.data.questions import Unsettled

# With its titles and any note below.
MOST_ROWS = 8
IN_COLUMNS = "The columns are the reference standard"
IN_ROWS = "The rows are the reference standard"

_COUNT = re.compile(r"([0-9][0-9.,]*)(?: *\([0-9.,]+ *%?\))?")
_TOTALS = frozenset(("", "total", "totals", "sum", "all", "overall"))
_NEGATIVE_WORDS = (vocabulary.NEGATIVE | vocabulary.UNAFFECTED | {"not", "non", "without", "free"}) - {"n", "f"}
_POSITIVE_WORDS = (vocabulary.POSITIVE | vocabulary.AFFECTED) - {"y", "t"}
_REFERENCE_WORDS = frozenset(
    {"disease", "diseased", "reference", "ref", "gold", "truth", "actual", "condition", "diagnosis", "d"}
    | {"case", "cases", "control", "controls", "healthy", "biopsy", "histology", "histopathology", "pathology"}
)
_TEST_WORDS = frozenset(("test", "index", "predicted", "prediction", "screen", "screening", "t"))
_SURE_WORDS = frozenset(("reference", "gold", "index", "predicted", "actual"))


@dataclass(frozen=True)
class _Side:
    """The rows or the columns."""

    positive: str
    negative: str
    titles: tuple[str, ...]

    @property
    def claim(self) -> int:
        """How strongly its words say that it is the reference; below zero, that it is the test."""
        words = set(re.findall(r"[^\W\d_]+", " ".join((self.positive, self.negative, *self.titles)).casefold()))
        found = [word for word in words if word in _SURE_WORDS] or list(words)
        is_reference = any(word in _REFERENCE_WORDS for word in found)
        is_test = any(word in _TEST_WORDS for word in found)
        strength = 2 if words & _SURE_WORDS else 1
        return strength * (int(is_reference) - int(is_test))


@dataclass(frozen=True)
class TypedTable:
    # The number of the row that labels the columns.
    header: int
    rows: _Side
    columns: _Side
    # [row][column], the positive first. Any totals come third.
    cells: tuple[tuple[str, ...], ...]

    def reference_in_columns(self, answer: str | None) -> bool:
        if answer in (IN_COLUMNS, IN_ROWS):
            return answer == IN_COLUMNS
        if answer is not None and answer.casefold() in ("columns", "rows"):
            return answer.casefold() == "columns"
        if answer is None and self.columns.claim != self.rows.claim:
            claims = (self.columns.claim, self.rows.claim)
            if min(claims) <= 0 <= max(claims):
                return self.columns.claim > self.rows.claim
        raise Unsettled(
            f"The file is a 2 x 2 table. Is the reference standard in its columns, {quoted(self.columns.positive)} and "
            f"{quoted(self.columns.negative)}, or in its rows, {quoted(self.rows.positive)} and "
            f"{quoted(self.rows.negative)}?",
            "Say which with --reference columns or --reference rows.",
            rows=(IN_COLUMNS, IN_ROWS),
        )


def typed_table(sample: list[tuple[int, list[str]]]) -> TypedTable | None:
    """From a file's first rows that are not blank, with their numbers. None if they are anything else."""
    if len(sample) > MOST_ROWS:
        return None
    width = max((len(row) for _, row in sample), default=0)
    grid = [row + [""] * (width - len(row)) for _, row in sample]
    # A note below the table has a single cell.
    while grid and sum(map(bool, grid[-1])) == 1:
        grid.pop()
    for top in range(len(grid) - 2):
        for left in range(min(width - 2, MOST_ROWS)):
            if table := _table_at(grid, top, left, sample[top][0]):
                return table
    return None


def has_shape_of_table(sample: list[tuple[int, list[str]]]) -> bool:
    """A blank corner, two or three labels each way, and counts too large to be results."""
    rows = [row for _, row in sample]
    if len(rows) not in (3, 4) or any(len(row) not in (3, 4) for row in rows):
        return False
    (corner, *_), *body = rows
    cells = {cell for _, *counts in body for cell in counts}
    labelled = not any(label.isdecimal() for label, *_ in body)
    return not corner and labelled and all(map(str.isdecimal, cells)) and not cells <= {"0", "1", "2"}


def _table_at(grid: list[list[str]], top: int, left: int, number: int) -> TypedTable | None:
    """With its corner, where the row and the column of labels meet, at `top` and `left`."""
    body = grid[top + 1 :]
    right = max(place for row in body for place, cell in enumerate(row) if cell) + 1
    # A subject's 1 and 0 are no labels: that row has a result in the corner, or is below a full header.
    if vocabulary.meaning(grid[top][left]) in vocabulary.RESULTS:
        return None
    if any(all(row[left:right]) for row in grid[:top]) and all(map(str.isdecimal, grid[top][left + 1 : left + 3])):
        return None
    row_labels = [row[left] or " ".join(row[:left]).strip() for row in body]
    column_labels = grid[top][left + 1 : right]
    row_order = _order(row_labels)
    column_order = _order(column_labels)
    if row_order is None or column_order is None:
        return None
    counts = [[_COUNT.fullmatch(body[i][left + 1 + j]) for j in column_order] for i in row_order]
    if not all(counts[i][j] for i in range(2) for j in range(2)):
        return None
    # A corner such as "Test \ Disease" names the rows and then the columns. One word there could name either.
    of_rows, slash, of_columns = grid[top][left].replace("/", "\\").partition("\\")
    row_titles = [cell for row in body for cell in row[:left]]
    column_titles = [cell for row in grid[:top][-1:] for cell in row[left + 1 :]]
    if slash:
        row_titles.append(of_rows)
        column_titles.append(of_columns)
    return TypedTable(
        header=number,
        rows=_Side(row_labels[row_order[0]], row_labels[row_order[1]], tuple(row_titles)),
        columns=_Side(column_labels[column_order[0]], column_labels[column_order[1]], tuple(column_titles)),
        cells=tuple(tuple(found[1] if found else "" for found in row) for row in counts),
    )


def _order(labels: list[str]) -> list[int] | None:
    """The places of the positive label, the negative one and any total."""
    if len(labels) not in (2, 3) or not all(labels[:2]):
        return None
    total = list(range(2, len(labels)))
    if any(not set(re.findall(r"\w+", labels[place].casefold())[-1:]) <= _TOTALS for place in total):
        return None
    negative = [_is_negative(label) for label in labels[:2]]
    if negative == [False, True] and _opposes(labels[0], labels[1]):
        return [0, 1, *total]
    if negative == [True, False] and _opposes(labels[1], labels[0]):
        return [1, 0, *total]
    return None


def _words(label: str) -> set[str]:
    """With a sign at the end as a word, as in "Test+" and "D (-)"; the hyphen of "COVID-19" is none."""
    text = vocabulary.meaning(label)
    signs = re.findall(r"([+-])(?:ve)?\)?$", text)
    return {text, *signs, *re.findall(r"[^\W_]+", text)}


def _is_negative(label: str) -> bool:
    return bool(_words(label) & _NEGATIVE_WORDS)


def _opposes(positive: str, negative: str) -> bool:
    """It says that it is positive, or it is what the other denies, as "Sepsis" beside "No sepsis"."""
    return bool(_words(positive) & _POSITIVE_WORDS or _words(positive) & _words(negative))


def check_totals(cells: list[list[int | None]]) -> None:
    """[row][column] as `TypedTable.cells`, with None for a blank."""
    for line in (*cells, *zip(*cells, strict=True)):
        first, second, *total = line
        if first is not None and second is not None and total not in ([], [None], [first + second]):
            raise InputError(
                f"The 2 x 2 table gives {total[0]:,} as the total of {first:,} and {second:,}. Correct the count that "
                "is wrong, or delete the totals."
            )
