"""A published 2 x 2 table: a file whose columns are TP, FN, FP and TN, with one row for each test or study."""

from itertools import combinations, product

from planner.common.errors import InputError, suggestion
from planner.common.text import printable, quoted, some_of
from planner.data import vocabulary
from planner.data.header import first_rows
from planner.data.questions import Unsettled
from planner.data.sheet import Column, Sheet
from planner.data.two_by_two import MOST_ROWS, TypedTable, has_shape_of_table, typed_table

_CELLS = ("true positive", "false negative", "false positive", "true negative")
_MOST_OFFERED = 1000
_MOST_LABELS = 3


def cell_columns(sheet: Sheet) -> list[Column]:
    """The four in the order of a table of counts, or none."""
    found = [[column for column in sheet.columns if _names_cell(column.name, cell)] for cell in _CELLS]
    if any(len(columns) != 1 for columns in found) or any(map(_is_reference_by_subject, sheet.columns)):
        return []
    return [column for (column,) in found]


def _names_cell(name: str, cell: str) -> bool:
    """As "true positive", "True-Positives" or "TP" does."""
    first, second = cell.split()
    spellings = (first + second, f"{first}{second}s", first[0] + second[0])
    return vocabulary.name_key(name).replace(" ", "").replace("-", "") in spellings


def _is_reference_by_subject(column: Column) -> bool:
    meanings = set(column.tally())
    return bool(meanings) and meanings <= vocabulary.RESULTS and vocabulary.names_the_reference(column.name)


def _cell(column: Column, row: int) -> str:
    assert column.codes is not None
    return vocabulary.tidy(column.values[column.codes[row]])


def two_by_two_in(sheet: Sheet) -> TypedTable | None:
    return typed_table(first_rows(sheet.rows())) if len(sheet.numbers) <= MOST_ROWS else None


def check_not_unlabelled(sheet: Sheet) -> None:
    """Refuses what has the shape of a 2 x 2 table, with a blank corner, but not its labels."""
    if len(sheet.numbers) <= MOST_ROWS and has_shape_of_table(first_rows(sheet.rows())):
        raise InputError(
            "The file looks like a table of counts, but its labels do not show which row and column are positive. "
            'Give it two rows, "Test positive" and "Test negative", and two columns, "Disease present" and '
            '"Disease absent".'
        )


def holds_counts(sheet: Sheet) -> bool:
    """Whether the file is counted already, so that its columns have no roles to be given."""
    return bool(cell_columns(sheet) or two_by_two_in(sheet))


def row_names(sheet: Sheet) -> list[str]:
    """By the fewest columns that tell the rows apart, with some text among them; otherwise by their numbers."""
    cells = {column.position for column in cell_columns(sheet)}
    rows = range(min(len(sheet.numbers), _MOST_OFFERED))
    columns = map(sheet.in_full, [c for c in sheet.columns if c.position not in cells][:5])
    labels = [[printable(_cell(column, row)) for row in rows] for column in columns]
    in_words = [texts for texts in labels if any(map(_has_letters, texts))]
    for candidates, number in product((in_words, labels), range(1, _MOST_LABELS + 1)):
        for chosen in combinations(candidates, number):
            names = [" ".join(filter(None, parts))[:100] for parts in zip(*chosen, strict=True)]
            if len(set(names)) == len(names) and all(map(_has_letters, names)):
                return names
    return [f"row {sheet.numbers[row]}" for row in rows]


def _has_letters(name: str) -> bool:
    return any(map(str.isalpha, name))


def published_row(sheet: Sheet, wanted: str | None) -> tuple[str, list[str]]:
    """The test's name and its four cells. `wanted` is a row's name, or its number as a spreadsheet shows it."""
    names = row_names(sheet)
    numbers = sheet.numbers.tolist()
    if wanted is None and len(numbers) > 1:
        raise Unsettled(
            f"Each of the {len(numbers):,} rows is one test's table. Which is to be analysed? "
            f"They are {some_of(map(quoted, names), total=len(numbers))}.",
            "Give its name or its row number with --row. If each row is a patient's, name that column with --cluster.",
            rows=tuple(names),
        )
    key = vocabulary.name_key(names[0] if wanted is None else wanted)
    keys = [vocabulary.name_key(name) for name in names]
    if key in keys:
        row = names.index(wanted) if wanted in names else keys.index(key)
    elif key.isdecimal() and len(key) < 10 and int(key) in numbers:
        row = numbers.index(int(key))
    else:
        hint = suggestion(wanted or "", names) or f" The rows are {some_of(map(quoted, names), total=len(numbers))}."
        raise InputError(f"There is no row {quoted(wanted)} with a table.{hint}")
    cells = [_cell(sheet.in_full(column), row) for column in cell_columns(sheet)]
    if "" in cells:
        raise InputError(
            f"Row {numbers[row]} has no count of the {_CELLS[cells.index('')]}s. Write 0 if there are none."
        )
    has_name = row < len(names) and not names[row].startswith("row ")
    name = names[row] if has_name else ""
    return name, cells
