"""A file's table, with each column held as a short list of values and one small code for each row."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import compress, islice
from pathlib import Path
from typing import Any

import numpy as np

from planner.common import limits
from planner.common.encoding import assumed_encoding
from planner.common.errors import Caution, InputError, suggestion
from planner.common.files import PathLike, read_bytes
from planner.common.text import counted, printable, quoted, some_of
from planner.data import vocabulary
from planner.data.formats.marks import unmerged, with_errors
from planner.data.formats.tab import Catalog, Marks, Tab, cell_text
from planner.data.formats.tabs import tabs_of, too_many_rows
from planner.data.header import find_header, first_rows
from planner.data.id_names import names_an_id
from planner.data.tab_choice import choose_tab
from planner.model.patterns import Array

Rows = Callable[[], Iterator[list[Any]]]

# A column with more distinct values than this holds no results, and is read again only if it is asked for.
_MOST_VALUES = 250
_BLOCK_CELLS = 4_000
_PREVIEW_ROWS = 6
CELL_BREAK = "\0"


@dataclass(frozen=True)
class Column:
    name: str
    position: int
    # Each distinct cell, and for each row its index among them. Where there are too many: the first, and None.
    values: tuple[str, ...]
    codes: Array | None = field(repr=False)
    # A statistics package's label for each code. The cells hold the labels.
    labels: dict[str, str] = field(default_factory=dict, compare=False)
    # The rule, such as "≥ 37", by which its results were made from scores.
    cutoff: str = ""
    # Scores that the user has named stay as they were. This says of each whether the cut-off would make it positive.
    named_scores: dict[str, bool] = field(default_factory=dict, compare=False)
    # Whether the file's form makes a comma in a number a decimal mark.
    decimal_commas: bool = False

    def tally(self) -> Counter[str]:
        """How many rows have each meaning, missing values aside."""
        found: Counter[str] = Counter()
        if self.codes is not None:
            for value, rows in zip(self.values, np.bincount(self.codes, minlength=len(self.values)), strict=True):
                found[vocabulary.meaning(value)] += int(rows)
        return Counter({key: rows for key, rows in found.items() if rows and key not in vocabulary.MISSING})


@dataclass(frozen=True)
class Sheet:
    columns: tuple[Column, ...]
    # Each data row's number, as a spreadsheet shows it.
    numbers: Array = field(repr=False)
    preview: tuple[tuple[str, ...], ...]
    cautions: tuple[Caution, ...]
    rows: Rows = field(repr=False)
    name: str = ""
    sheets: tuple[str, ...] = ()
    # By a column's position, the first row in which it has a formula with no stored value.
    uncalculated: dict[int, int] = field(default_factory=dict)
    # By position, the cells of each column that is named as an ID, so that the file is not read twice to seek repeats.
    # They are in blocks, joined by CELL_BREAK, from the file's first row on.
    id_cells: dict[int, list[str]] = field(default_factory=dict, repr=False)

    def check_calculated(self, columns: Iterable[Column] | None = None) -> None:
        """By default, of all the columns."""
        names = {
            column.position: f"Column {quoted(column.name)}"
            for column in (self.columns if columns is None else columns)
        }
        for position, row in self.uncalculated.items():
            if columns is None or position in names or position < 0:
                raise _uncalculated(f"{names[position]}, row {row}," if position in names else "The sheet")

    def column(self, name: str) -> Column:
        exact = [column for column in self.columns if column.name == name]
        found = exact or [c for c in self.columns if vocabulary.name_key(c.name) == vocabulary.name_key(name)]
        if len(found) > 1:
            places = some_of(str(column.position + 1) for column in found)
            raise InputError(
                f"{len(found)} columns are named {quoted(name)}: columns {places} share that heading. "
                "Give each its own name in the file."
            )
        if not found:
            names = [column.name for column in self.columns]
            known = f" The columns are {some_of(map(quoted, names), most=20)}."
            raise InputError(f"There is no column {quoted(name)}.{suggestion(name, names) or known}")
        return found[0]

    def check_headings(self, columns: Iterable[Column]) -> None:
        """Refuses a name that two columns share, since neither could be named in an answer."""
        for column in columns:
            self.column(column.name)

    def in_full(self, column: Column) -> Column:
        """The column with its codes, however many values it has."""
        if column.codes is not None:
            return column
        index = _Index()
        codes = np.fromiter(map(index.__getitem__, self.cells(column)), np.int32)
        return replace(column, values=tuple(map(cell_text, index)), codes=codes)

    def cells(self, column: Column) -> Iterator[Any]:
        """Read again from the file, one for each row of data."""
        at = column.position
        wanted = np.zeros(self.numbers[-1] + 1, dtype=bool)
        wanted[self.numbers] = True
        return (row[at] if at < len(row) else "" for row in compress(self.rows(), wanted[1:].tolist()))

    def cells_in(self, column: Column, rows: Array) -> list[str]:
        """For a few rows, by their places."""
        if column.codes is not None:
            return [column.values[code] for code in column.codes[rows]]
        wanted = set(rows.tolist())
        cells = enumerate(islice(self.cells(column), max(wanted, default=0) + 1))
        found = {row: cell_text(cell) for row, cell in cells if row in wanted}
        return [found[row] for row in rows]


class _Index(dict[Any, int]):
    def __missing__(self, key: Any) -> int:
        self[key] = len(self)
        return len(self) - 1


def read_sheet(path: PathLike, *, sheet: str | None = None, encoding: str | None = None) -> Sheet:
    content = read_bytes(path, limit=limits.DATA_BYTES, kind="a data file")
    return parse_sheet(content, sheet=sheet, encoding=encoding, catalog=_sas_catalog(Path(path)))


def _sas_catalog(data: Path) -> Catalog | None:
    """SAS keeps a data set's value labels in a file beside it."""
    if data.suffix.lower() == ".sas7bdat":
        for file in (data.with_suffix(".sas7bcat"), data.with_name("formats.sas7bcat")):
            if file.is_file():
                try:
                    return Catalog(file.name, read_bytes(file, limit=limits.DATA_BYTES, kind="a SAS catalog"))
                except InputError:
                    return Catalog(file.name, b"")
    return None


def parse_sheet(
    content: bytes, *, sheet: str | None = None, encoding: str | None = None, catalog: Catalog | None = None
) -> Sheet:
    tabs = tabs_of(content, encoding, catalog)
    name = "" if list(tabs) == [""] else choose_tab(tabs, sheet)
    try:
        return _read(tabs[name], name, tuple(filter(None, tabs)))
    except InputError:
        if tabs[name].marks().uncalculated:
            raise _uncalculated("The sheet") from None
        raise


def _uncalculated(where: str) -> InputError:
    return InputError(
        f"{where} has a formula with no stored value. Open the file in a spreadsheet program and save it first."
    )


def _read(tab: Tab, name: str, sheets: tuple[str, ...]) -> Sheet:
    marks = tab.marks()

    def rows() -> Iterator[list[Any]]:
        cells = with_errors(tab.rows(), marks) if marks.errors else tab.rows()
        return unmerged(cells, marks) if marks.merged else cells

    sample = first_rows(rows())
    if tab.header:
        start = 0
        header = list(tab.header)
    else:
        start, header = find_header(sample)
    if len(header) > limits.DATA_COLUMNS:
        raise InputError(f"The file has over {limits.DATA_COLUMNS:,} columns. Keep those that the analysis needs.")
    id_cells = {position: [""] * start for position, title in enumerate(header) if names_an_id(title)}
    indexes, codes, blank, short = _encode(islice(rows(), start, None), len(header), start, id_cells)
    numbers = np.flatnonzero(~blank) + start + 1
    if not len(numbers):
        raise InputError("The file has no rows of data.")
    if len(numbers) > limits.DATA_ROWS:
        raise too_many_rows()
    columns = []
    for position, (title, index, coded) in enumerate(zip(header, indexes, codes, strict=True)):
        label = printable(title)[: limits.TEXT_LENGTH] or f"column {position + 1}"
        labels = tab.labels[position] if tab.labels else {}
        kept = None if coded is None else coded[~blank]
        column = Column(label, position, tuple(map(cell_text, index)), kept, labels, decimal_commas=tab.decimal_commas)
        if title or coded is None or column.tally():
            columns.append(column)
    cautions = [*tab.cautions, *_hidden_rows(marks, numbers)]
    if tab.assumed and _prints_beyond_ascii(header, columns):
        cautions.append(assumed_encoding(tab.assumed, "If a name looks wrong, save it as UTF-8, or use --encoding."))
    if cut := [number for number in short if not blank[number - start - 1]]:
        message = (
            f"Some rows have fewer cells than the header, the first of them row {cut[0]}. "
            "The cells that they lack were taken as missing."
        )
        cautions.append(Caution("short_rows", message))
    shown = [row for number, row in sample if number > start][:_PREVIEW_ROWS]
    preview = tuple(
        tuple(printable(row[c.position]) if c.position < len(row) else "" for c in columns) for row in shown
    )
    below = {at: [row + 1 for row in found if row + 1 >= start] for at, found in marks.uncalculated.items()}
    uncalculated = {at: found[0] for at, found in below.items() if found}
    if uncalculated:
        message = (
            "Some formulas have no stored value, so their columns cannot be used. "
            "Open the file in a spreadsheet program and save it."
        )
        cautions.append(Caution("uncalculated", message))
    return Sheet(tuple(columns), numbers, preview, tuple(cautions), rows, name, sheets, uncalculated, id_cells)


def _prints_beyond_ascii(header: list[str], columns: list[Column]) -> bool:
    """The values of a column with few may be printed too, as the names of arms or categories."""
    categories = [value for column in columns if len(column.values) <= 30 for value in column.values]
    return not all(text.isascii() for text in (*header, *categories))


def _hidden_rows(marks: Marks, numbers: Array) -> list[Caution]:
    first, last = np.array(marks.hidden, float).reshape(-1, 2).T + 1
    starts = np.searchsorted(numbers, first)
    stops = np.searchsorted(numbers, last, "right")
    if not (count := int((stops - starts).sum())):
        return []
    message = (
        f"The sheet hides {counted(count, 'row')} of data, from row {numbers[starts[stops > starts].min()]} on. "
        "Hidden and filtered rows are counted like any other: delete those that should not be."
    )
    return [Caution("hidden_rows", message)]


def _encode(
    rows: Iterator[list[Any]], width: int, number: int, id_cells: dict[int, list[str]]
) -> tuple[list[_Index], list[Array | None], Array, list[int]]:
    """Each column's values and codes, which rows are blank, and the numbers of the rows that are too short."""
    indexes = [_Index() for _ in range(width)]
    codes: list[bytearray | None] = [bytearray() for _ in range(width)]
    filled: list[bytearray] = [bytearray() for _ in range(width)]
    short = []
    first = number
    while block := list(islice(rows, max(50, _BLOCK_CELLS // width))):
        if set(map(len, block)) != {width}:
            for offset, row in enumerate(block):
                if any(cell_text(cell).strip() for cell in row[width:]):
                    raise InputError(
                        f"Row {number + offset + 1} has {len(row)} cells, but the header has {width}. A value may hold "
                        "the separator without quotes around it, which would shift the columns."
                    )
                if 0 < len(row) < width:
                    short.append(number + offset + 1)
                block[offset] = row[:width] + [""] * (width - len(row))
        for position, cells in enumerate(zip(*block, strict=True)):
            if position in id_cells:
                id_cells[position].append(_joined(cells))
            index, coded = indexes[position], codes[position]
            if coded is not None:
                found = list(map(index.__getitem__, cells))
                if len(index) <= _MOST_VALUES:
                    coded.extend(found)
                    continue
                filled[position] = bytearray(_filled(index, coded).tobytes())
                codes[position] = None
            filled[position].extend(map("".__ne__, map(str, cells)) if "" in cells else b"\1" * len(cells))
        number += len(block)
    arrays = [None if coded is None else np.frombuffer(coded, np.uint8) for coded in codes]
    used = np.zeros(number - first, dtype=bool)
    for index, coded, marks in zip(indexes, codes, filled, strict=True):
        used |= np.frombuffer(marks, bool) if coded is None else _filled(index, coded)
    return indexes, arrays, ~used, short


def _joined(cells: tuple[Any, ...]) -> str:
    try:
        text = CELL_BREAK.join(cells)
    except TypeError:
        text = CELL_BREAK.join(map(cell_text, cells))
    if text.count(CELL_BREAK) >= len(cells):
        return CELL_BREAK.join(cell_text(cell).replace(CELL_BREAK, "") for cell in cells)
    return text


def _filled(index: _Index, codes: bytearray) -> Array:
    by_code = np.array([bool(vocabulary.tidy(cell_text(value))) for value in index], dtype=bool)
    return by_code[np.frombuffer(codes, np.uint8)]
