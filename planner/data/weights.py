"""Counts as a file holds them."""

import re

import numpy as np

from planner.common.errors import InputError
from planner.common.text import quoted
from planner.data import vocabulary
from planner.data.sheet import Column, Sheet
from planner.design import values
from planner.model.patterns import Array

read_count = values.whole(0, 10**12)


def check_separator(cell: str) -> None:
    if re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3}|,000)", cell):
        raise InputError(f"{quoted(cell)} may have decimals or thousands. Write counts with no separator.")


def weights_in(sheet: Sheet, column: Column | None, kept: Array) -> Array:
    """How many subjects each row stands for."""
    if column is None:
        return np.ones(len(kept))
    column = sheet.in_full(column)
    assert column.codes is not None
    numbers = np.full(len(column.values), np.nan)
    reasons = {}
    for code, cell in enumerate(map(vocabulary.tidy, column.values)):
        try:
            check_separator(cell)
            numbers[code] = read_count(cell)
        except (ValueError, InputError) as error:
            reasons[code] = error
    weights: Array = numbers[column.codes]
    if (bad := np.isnan(weights) & kept).any():
        row = int(bad.argmax())
        raise InputError(f"Column {quoted(column.name)}, row {sheet.numbers[row]}: {reasons[column.codes[row]]}")
    return np.nan_to_num(weights)
