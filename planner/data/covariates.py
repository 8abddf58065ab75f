"""Columns of covariates as numbers."""

import re

import numpy as np

from planner.common.errors import InputError
from planner.common.text import quoted
from planner.data import vocabulary
from planner.data.sheet import Column, Sheet
from planner.model.patterns import Array

_MOST_LEVELS = 30
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


def _number(text: str) -> float:
    try:
        value = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        return np.nan
    return value if abs(value) < 1e100 and "_" not in text else np.nan


def covariate(sheet: Sheet, column: Column) -> dict[str, Array]:
    """One term for a number or a yes/no; for categories, one for each but the first. Missing values are NaN."""
    column = sheet.in_full(column)
    assert column.codes is not None
    codes, cells = column.codes, column.values
    numbers = np.array([_number(cell) for cell in cells])
    words = {int(code): vocabulary.meaning(cells[code]) for code in np.flatnonzero(np.isnan(numbers))}
    words = {code: word for code, word in words.items() if word not in vocabulary.MISSING}

    def locate(code: int) -> tuple[str, str]:
        """Where a cell first occurs, and the cell."""
        return f"Column {quoted(column.name)}, row {sheet.numbers[(codes == code).argmax()]}", quoted(cells[code])

    if not words:
        commas = [code for code, cell in enumerate(cells) if "," in cell]
        doubtful = [code for code in commas if _THOUSANDS.fullmatch(cells[code].strip())]
        if doubtful and len(doubtful) == len(commas):
            place, cell = locate(doubtful[0])
            raise InputError(
                f"{place}: {cell} may have decimals or thousands. Write it with a decimal point and no separator."
            )
        return {column.name: numbers[codes]}
    if not np.isnan(numbers).all():
        place, cell = locate(next(iter(words)))
        raise InputError(f"{place}: {cell} is not a number, although other values in this column are.")
    levels = sorted(set(words.values()))
    if len(levels) > _MOST_LEVELS:
        raise InputError(f"Column {quoted(column.name)} has {len(levels):,} categories; the most is {_MOST_LEVELS}.")

    def indicator(chosen: frozenset[str]) -> Array:
        by_code = np.array([words[code] in chosen if code in words else np.nan for code in range(len(cells))], float)
        return by_code[codes]

    if set(levels) <= vocabulary.RESULTS or len(levels) == 1:
        return {column.name: indicator(vocabulary.POSITIVE)}
    spelling = {word: vocabulary.tidy(cells[code]) for code, word in reversed(words.items())}
    return {f"{column.name}[{spelling[level]}]": indicator(frozenset([level])) for level in levels[1:]}
