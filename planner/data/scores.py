"""Columns of measurements, and the cut-offs that make results of them."""

import math
import operator
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.common.errors import InputError
from planner.common.text import quoted, some_of
from planner.data import vocabulary
from planner.data.questions import Unsettled
from planner.data.sheet import Column, Sheet

RELATIONS = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}
_SPELLINGS = {"≥": ">=", "≤": "<=", "=>": ">=", "=<": "<=", "−": "-"}
_CELL = re.compile(r"(?P<relation>[<>]=?)? ?(?P<digits>[+-]?[0-9.,]*[0-9][.,]?(?:e[+-]?[0-9]{1,3})?) ?%?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:([.,])[0-9]{3})(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_FEWEST_VALUES = 5
_RESULTS: dict[bool | None, str] = {True: "positive", False: "negative"}
FLATTERS = "A cut-off that was chosen on these same data flatters the test: plan for values a little worse."


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", vocabulary.tidy(text))
    for old, new in _SPELLINGS.items():
        text = text.replace(old, new)
    return text


def _readings(digits: str, decimal_mark: str = "") -> list[float]:
    """What a number may mean. Only one such as 1,200 has two, unless the decimal mark is known."""
    as_decimal = [float(digits.replace(",", "."))] if digits.count(".") + digits.count(",") <= 1 else []
    grouped = _GROUPED.fullmatch(digits)
    if not grouped:
        return as_decimal
    separator = grouped[1]
    as_thousands = [float(digits.replace(separator, "").replace(",", "."))]
    if not as_decimal:
        return as_thousands
    if decimal_mark:
        return as_decimal if separator == decimal_mark else as_thousands
    # A point is a decimal point, unless the column has decimal commas.
    return as_decimal if separator == "." else as_thousands + as_decimal


def _decimal_mark(numbers: Iterable[str]) -> str:
    """That of the numbers which can be read in one way only, if they agree."""
    marks = {mark for digits in numbers if not _GROUPED.fullmatch(digits) for mark in ".," if mark in digits}
    return marks.pop() if len(marks) == 1 else ""


def _range_of(relation: str | None, digits: str, decimal_mark: str) -> tuple[float, float] | None:
    if not (numbers := _readings(digits, decimal_mark)):
        return None
    low, high = min(numbers), max(numbers)
    bounds = {
        None: (low, high),
        "<": (-math.inf, math.nextafter(high, -math.inf)),
        "<=": (-math.inf, high),
        ">": (math.nextafter(low, math.inf), math.inf),
        ">=": (low, math.inf),
    }
    return bounds[relation]


def ranges_of(column: Column) -> list[tuple[float, float] | None]:
    """For each distinct cell, the least and the most that it may stand for. None where it is no number."""
    codes = {label: code for code, label in column.labels.items()}
    # The codes of a scale are its scores; a label among measurements, such as "not done", is no score.
    scale = all(value in codes or vocabulary.meaning(value) in vocabulary.MISSING for value in column.values)
    cells = [_CELL.fullmatch(_plain(codes.get(value, value) if scale else value).lower()) for value in column.values]
    decimal_mark = _decimal_mark(cell["digits"] for cell in cells if cell)
    return [_range_of(cell["relation"], cell["digits"], decimal_mark) if cell else None for cell in cells]


def is_score(column: Column) -> bool:
    """Whether it holds measurements, or the steps of a rating scale."""
    numbers = [found for found in ranges_of(column) if found]
    filled = sum(vocabulary.meaning(value) not in vocabulary.MISSING for value in column.values)
    fractions = any(low != high or low % 1 for low, high in numbers)
    return len(set(numbers)) >= (3 if fractions else _FEWEST_VALUES) and len(numbers) >= 0.6 * filled


def likely_scores(columns: Iterable[Column]) -> list[Column]:
    """Leaving aside such as ages and the numbers of the rows."""
    named = (column for column in columns if not vocabulary.names_no_test(column.name) and not column.cutoff)
    return [c for c in named if list(c.values[:5]) != list("12345") and is_score(c)]


def needs_cutoff(columns: Sequence[Column]) -> Unsettled:
    names = some_of(quoted(column.name) for column in columns)
    if len(columns) == 1:
        fault = f"Column {names} holds scores, not positive and negative results."
    else:
        fault = f"Columns {names} hold scores, not positive and negative results."
    return Unsettled(
        f"{fault} At what cut-off is a score positive?",
        f'Give one for each test, such as --cutoff "{columns[0].name}>=37"; >, <= and < work too.',
    )


@dataclass(frozen=True)
class Cutoff:
    """A result is positive where `score relation value` holds."""

    column: str
    relation: str
    value: float

    def decides(self, low: float, high: float) -> bool | None:
        ends = {RELATIONS[self.relation](end, self.value) for end in (low, high)}
        return ends.pop() if len(ends) == 1 else None

    @property
    def rule(self) -> str:
        return f"{self.relation.replace('>=', '≥').replace('<=', '≤')} {self.value:.12g}"


def read_value(text: str) -> float:
    cell = _CELL.fullmatch(_plain(text).lower())
    numbers = _readings(cell["digits"]) if cell and not cell["relation"] else []
    if len(numbers) == 2:
        raise InputError(f"The cut-off {quoted(text)} may have decimals or thousands. Write it with no separator.")
    if not numbers or not math.isfinite(numbers[0]):
        raise InputError(f"The cut-off {quoted(text)} is not a number.")
    return numbers[0]


def read_cutoff(text: str) -> Cutoff:
    found = re.fullmatch(r"(.+?)\s*(>=|<=|=>|=<|[<>≥≤])\s*([^<>=≥≤]+)", text.strip(), re.DOTALL)
    if not found:
        raise InputError(f'{quoted(text)} is not a cut-off. Write it in quotes as "COLUMN>=37", or with >, <= or <.')
    column, relation, value = found.groups()
    return Cutoff(column, _plain(relation), read_value(value))


def with_cutoffs(sheet: Sheet, cutoffs: Sequence[Cutoff]) -> Sheet:
    """A cell that its cut-off does not decide stays as it was, to be asked about like any unclear value."""
    cut: dict[int, Column] = {}
    for cutoff in cutoffs:
        column = sheet.in_full(sheet.column(cutoff.column))
        assert column.codes is not None
        if column.position in cut:
            raise InputError(f"Column {quoted(column.name)} is given two cut-offs. Give it one.")
        if not any(ranges := ranges_of(column)):
            raise InputError(f"Column {quoted(column.name)} holds no numbers, so it can have no cut-off.")
        verdicts = (cutoff.decides(*found) if found else None for found in ranges)
        cells = [_RESULTS.get(verdict, value) for value, verdict in zip(column.values, verdicts, strict=True)]
        places = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
        codes = np.array([places[cell] for cell in cells], np.int32)[column.codes]
        cut[column.position] = Column(column.name, column.position, tuple(places), codes, cutoff=cutoff.rule)
    return replace(sheet, columns=tuple(cut.get(column.position, column) for column in sheet.columns))
