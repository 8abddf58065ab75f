"""A file's table, with each column held as a short list of values and one small code for each row."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from planner import limits
from planner.data import vocabulary
from planner.data.formats.delimited import delimited_rows
from planner.data.formats.workbook import Workbook, is_workbook
from planner.data.header import cell_text, find_header, first_rows, result_columns
from planner.data.questions import Unsettled
from planner.encoding import assumed_encoding, decode
from planner.errors import Caution, InputError, suggestion
from planner.files import PathLike, read_bytes
from planner.model.patterns import Array
from planner.text import listed, printable, quoted

Rows = Callable[[], Iterator[list[Any]]]

# A column with more distinct values than this holds no results, and is read again only if it is asked for.
_MOST_VALUES = 250
_BLOCK_CELLS = 4_000
_PREVIEW_ROWS = 6


@dataclass(frozen=True)
class Column:
    name: str
    position: int
    # Each distinct cell, and for each row its index among them. None where there are too many.
    values: tuple[str, ...]
    codes: Array | None = field(repr=False)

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

    def column(self, name: str) -> Column:
        exact = [column for column in self.columns if column.name == name]
        found = exact or [c for c in self.columns if vocabulary.name_key(c.name) == vocabulary.name_key(name)]
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are named {quoted(name)}. Give each its own name in the file.")
        if not found:
            names = [column.name for column in self.columns]
            known = f" The columns are {listed(map(quoted, names[:20]))}{', among others' if names[20:] else ''}."
            raise InputError(f"There is no column {quoted(name)}.{suggestion(name, names) or known}")
        return found[0]

    def in_full(self, column: Column) -> Column:
        """The column with its codes, however many values it has."""
        if column.codes is not None:
            return column
        index, at = _Index(), column.position
        wanted = np.zeros(self.numbers[-1] + 1, dtype=bool)
        wanted[self.numbers] = True
        rows = zip(wanted[1:].tolist(), self.rows(), strict=False)
        codes = np.fromiter((index[row[at] if at < len(row) else ""] for keep, row in rows if keep), np.int32)
        return Column(column.name, at, tuple(map(cell_text, index)), codes)


class _Index(dict[Any, int]):
    def __missing__(self, key: Any) -> int:
        self[key] = len(self)
        return len(self) - 1


def read_sheet(path: PathLike, *, sheet: str | None = None, encoding: str | None = None) -> Sheet:
    return parse_sheet(read_bytes(path, limit=limits.DATA_BYTES, kind="a data file"), sheet=sheet, encoding=encoding)


def parse_sheet(content: bytes, *, sheet: str | None = None, encoding: str | None = None) -> Sheet:
    if is_workbook(content):
        book = Workbook(content)
        name = _choose_sheet(book, sheet)
        return _read(lambda: book.rows(name), name=name, sheets=book.names)
    text, assumed = decode(content, encoding)
    if text.count("\n") > limits.DATA_ROWS + limits.HEADER_ROWS:
        raise _too_many_rows()
    return _read(lambda: delimited_rows(text), assumed=assumed)


def _too_many_rows() -> InputError:
    return InputError(
        f"The file has over {limits.DATA_ROWS:,} rows. Give one row for each pattern, with a count column."
    )


def _choose_sheet(book: Workbook, wanted: str | None) -> str:
    if wanted is not None:
        named = [n for n in book.names if n == wanted] or [
            n for n in book.names if vocabulary.name_key(n) == vocabulary.name_key(wanted)
        ]
        if not named:
            raise InputError(f"There is no sheet {quoted(wanted)}. The sheets are {listed(map(quoted, book.names))}.")
        return named[0]
    samples = {name: [cells for _, cells in first_rows(book.rows(name))] for name in book.visible}
    widths = {name: max(sum(map(bool, row)) for row in rows) for name, rows in samples.items() if len(rows) > 1}
    tables = [name for name, width in widths.items() if width >= 3]
    # Two columns are a table only if both hold results, and nothing wider does.
    narrow = [name for name, width in widths.items() if width == len(result_columns(samples[name])) == 2]
    tables = [name for name in tables if result_columns(samples[name])] or narrow or tables
    if len(tables) > 1:
        raise Unsettled(
            f"The sheets {listed(map(quoted, tables))} each hold a table. Which has the data?",
            "Name it with --sheet.",
            sheets=tuple(tables),
        )
    if not tables:
        raise InputError("No sheet holds a table with a test and a reference standard.")
    return tables[0]


def _read(rows: Rows, *, assumed: str | None = None, name: str = "", sheets: tuple[str, ...] = ()) -> Sheet:
    sample = first_rows(rows())
    start, header = find_header(sample)
    if len(header) > limits.DATA_COLUMNS:
        raise InputError(f"The file has over {limits.DATA_COLUMNS:,} columns. Keep those that the analysis needs.")
    indexes, codes, blank, short = _encode(islice(rows(), start, None), len(header), start)
    numbers = np.flatnonzero(~blank) + start + 1
    if not len(numbers):
        raise InputError("The file has no rows of data.")
    if len(numbers) > limits.DATA_ROWS:
        raise _too_many_rows()
    columns = []
    for position, (title, index, coded) in enumerate(zip(header, indexes, codes, strict=True)):
        label = printable(title)[: limits.TEXT_LENGTH] or f"column {position + 1}"
        column = Column(label, position, tuple(map(cell_text, index)), None if coded is None else coded[~blank])
        if title or coded is None or column.tally():
            columns.append(column)
    cautions = []
    if assumed and not "".join(header).isascii():
        cautions.append(assumed_encoding(assumed, "save it as UTF-8, or use --encoding"))
    if cut := [number for number in short if not blank[number - start - 1]]:
        message = f"Some rows have fewer cells than the header, the first of them row {cut[0]}."
        cautions.append(Caution("short_rows", f"{message} The cells that they lack were taken as missing."))
    shown = [row for number, row in sample if number > start][:_PREVIEW_ROWS]
    preview = tuple(
        tuple(printable(row[c.position]) if c.position < len(row) else "" for c in columns) for row in shown
    )
    return Sheet(tuple(columns), numbers, preview, tuple(cautions), rows, name, sheets)


def _encode(
    rows: Iterator[list[Any]], width: int, number: int
) -> tuple[list[_Index], list[Array | None], Array, list[int]]:
    """Each column's values and codes, which rows are blank, and the numbers of the rows that are too short."""
    indexes = [_Index() for _ in range(width)]
    codes: list[bytearray | None] = [bytearray() for _ in range(width)]
    filled: list[bytearray] = [bytearray() for _ in range(width)]
    short, first = [], number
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
            index, coded = indexes[position], codes[position]
            if coded is not None:
                found = list(map(index.__getitem__, cells))
                if len(index) <= _MOST_VALUES:
                    coded.extend(found)
                    continue
                filled[position] = bytearray(_filled(index, coded).tobytes())
                codes[position] = None
                index.clear()
            filled[position].extend(map("".__ne__, map(str, cells)))
        number += len(block)
    arrays = [None if coded is None else np.frombuffer(coded, np.uint8) for coded in codes]
    used = np.zeros(number - first, dtype=bool)
    for index, coded, marks in zip(indexes, codes, filled, strict=True):
        used |= np.frombuffer(marks, bool) if coded is None else _filled(index, coded)
    return indexes, arrays, ~used, short


def _filled(index: _Index, codes: bytearray) -> Array:
    return np.array([bool(vocabulary.tidy(cell_text(value))) for value in index], dtype=bool)[
        np.frombuffer(codes, np.uint8)
    ]
