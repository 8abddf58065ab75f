"""A statistics package's table on its way from its reader's process."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from planner.common import limits
from planner.common.errors import InputError
from planner.data.formats.tab import Tab, cell_text, coded


def check_size(rows: int, columns: int) -> None:
    if rows > limits.DATA_ROWS or columns > limits.DATA_COLUMNS or rows * columns > limits.SHEET_CELLS:
        raise InputError(
            f"The table has {rows:,} rows and {columns:,} columns. The most is {limits.DATA_ROWS:,} rows, "
            f"{limits.DATA_COLUMNS:,} columns and {limits.SHEET_CELLS:,} cells. Keep those that the analysis needs."
        )


def _text(cell: object) -> str:
    return "" if cell is None or (isinstance(cell, float) and math.isnan(cell)) else cell_text(cell)


def packed(name: str, cells: Iterable[object], labels: Mapping[Any, str]) -> list[Any]:
    """One column. A cell that has a label reads as that label."""
    by_code = {_text(code): label for code, label in labels.items() if _text(code)}
    values, codes = coded(map(_text, cells))
    return [name, [by_code.get(value) or value for value in values], codes, by_code]


def unpacked(columns: list[list[Any]], assumed: str | None) -> Tab:
    if not columns:
        raise InputError("The file has no rows of data.")
    names, values, codes, labels = zip(*columns, strict=True)

    def rows() -> Iterator[list[Any]]:
        cells_by_column = [map(own.__getitem__, places) for own, places in zip(values, codes, strict=True)]
        return map(list, zip(*cells_by_column, strict=False))

    return Tab(rows, header=names, labels=labels, assumed=assumed)
