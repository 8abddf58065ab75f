"""Columns of measurements, and the cut-offs that make results of them."""

import math
import operator
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.common.errors import InputError
from planner.common.text import quoted, some_of
from planner.data import vocabulary
from planner.data.formats.tab import as_typed
from planner.data.questions import Unsettled
from planner.data.sheet import Column, Sheet
from planner.model.patterns import Array

RELATIONS = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}
_SPELLINGS = {"≥": ">=", "≤": "<=", "=>": ">=", "=<": "<=", "−": "-"}
_CELL = re.compile(r"(?P<relation>[<>]=?)? ?(?P<digits>[+-]?[0-9.,]*[0-9][.,]?(?:e[+-]?[0-9]{1,3})?) ?%?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:([.,])[0-9]{3})(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_LIST = re.compile(r"(?:0|[1-9][0-9]?)(?:,(?:0|[1-9][0-9]?))+")
_NINES = frozenset((-9.0, *(sign * (10.0**digits - 1) for digits in range(2, 16) for sign in (1, -1))))
_FEWEST_VALUES = 5
_MOST_STEPS = 10
# A number in single precision takes more characters than this to write out.
_SHORT_NUMBER = 12
_RESULTS: dict[bool | None, str] = {True: "positive", False: "negative"}
FLATTERS = "A cut-off that was chosen on these same data flatters the test: plan for values a little worse."

# The least and the most that a cell may stand for.
Range = tuple[float, float]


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


def decimal_mark_of(cells: Iterable[str]) -> str:
    return _decimal_mark(found["digits"] for cell in cells if (found := _CELL.fullmatch(_plain(cell).lower())))


def is_grouped(cell: str) -> bool:
    """Whether it may have a separator of thousands."""
    return bool(_GROUPED.fullmatch(_plain(cell)))


def number_in(cell: str) -> float | None:
    """The least that it may be, if it is a number."""
    (found,) = _ranges([cell])
    return found[0] if found and math.isfinite(found[0]) and math.isfinite(found[1]) else None


def is_code(numbers: Array) -> Array:
    """Which are written with nines alone, as a code for a missing score is."""
    return np.isin(numbers, list(_NINES))


def _range_of(relation: str | None, digits: str, decimal_mark: str) -> Range | None:
    if not (numbers := _readings(digits, decimal_mark)):
        return None
    if len(digits) > _SHORT_NUMBER:
        numbers = [as_typed(number) for number in numbers]
    low, high = min(numbers), max(numbers)
    bounds = {
        None: (low, high),
        "<": (-math.inf, math.nextafter(high, -math.inf)),
        "<=": (-math.inf, high),
        ">": (math.nextafter(low, math.inf), math.inf),
        ">=": (low, math.inf),
    }
    return bounds[relation]


def _ranges(cells: Iterable[str]) -> list[Range | None]:
    found = [_CELL.fullmatch(_plain(cell).lower()) for cell in cells]
    decimal_mark = _decimal_mark(cell["digits"] for cell in found if cell)
    return [_range_of(cell["relation"], cell["digits"], decimal_mark) if cell else None for cell in found]


def _steps_of_scale(column: Column) -> dict[str, str]:
    """The code of each label that is a step of a rating scale. A label such as "not done" is none."""
    codes = {label: code for code, label in column.labels.items() if not vocabulary.says_no_result(label)}
    if not codes:
        return {}
    labels = set(column.labels.values())
    unlabelled = [found[0] for found in _ranges(value for value in column.values if value not in labels) if found]
    if not unlabelled:
        return codes
    # Often only the ends of a scale have labels. They lie close around the other scores, and start at 0, 1 or -top.
    steps = {label: found[0] for label, found in zip(codes, _ranges(codes.values()), strict=True) if found}
    bottom = max((step for step in steps.values() if step < min(unlabelled)), default=None)
    top = min((step for step in steps.values() if step > max(unlabelled)), default=None)
    if bottom is None or top is None or bottom not in (0, 1, -top):
        return {}
    if top - max(unlabelled) > max(1, (top - bottom) / 4) and top not in (5, 7, 10, 100):
        return {}
    return {label: codes[label] for label, step in steps.items() if bottom <= step <= top}


def _lists_of_scores(column: Column, ranges: list[Range | None]) -> dict[int, Range]:
    """By their places, the cells such as "2,4" that may be the scores of two lesions as well as one decimal."""
    with_commas = {place: value.strip() for place, value in enumerate(column.values) if "," in value}
    lists = {place: [*map(float, cell.split(","))] for place, cell in with_commas.items() if _LIST.fullmatch(cell)}
    if not lists:
        return {}
    if all(len(scores) == 2 for scores in lists.values()):
        plain = {place: found[0] for place, found in enumerate(ranges) if found and place not in with_commas}
        if column.decimal_commas or len(lists) < len(with_commas) or not plain or column.codes is None:
            return {}
        rows = np.bincount(column.codes, minlength=len(ranges))
        # Of measurements with one decimal, only about a tenth are whole.
        many_are_plain = 3 * rows[list(plain)].sum() >= rows[list(lists)].sum()
        listed = [score for scores in lists.values() for score in scores]
        on_one_scale = min(plain.values()) <= min(listed) and max(listed) <= max(plain.values()) < 9
        if not (many_are_plain or on_one_scale):
            return {}
    for place, scores in lists.items():
        scores.extend(ranges[place] or ())
    return {place: (min(scores), max(scores)) for place, scores in lists.items()}


def _missing_codes(ranges: list[Range | None]) -> set[float]:
    """Such as -99 where no score is negative, or 999 far above every score."""
    numbers = [found[0] for found in ranges if found and math.isfinite(found[0])]
    nines = _NINES.intersection(numbers)
    others = [number for number in numbers if number not in nines]
    if not nines or not others:
        return set()
    least, most = min(others), max(others)
    return {number for number in nines if number < 3 * min(least, 0) or number > 3 * abs(most)}


def ranges_of(column: Column) -> list[Range | None]:
    """For each distinct cell, the least and the most that it may stand for. None where it is no score."""
    steps = _steps_of_scale(column)
    ranges = _ranges(steps.get(value, value) for value in column.values)
    for place, found in _lists_of_scores(column, ranges).items():
        ranges[place] = found
    if codes := _missing_codes(ranges):
        return [None if found and found[0] in codes else found for found in ranges]
    return ranges


def is_score(column: Column) -> bool:
    """Whether it holds measurements, or the steps of a rating scale."""
    numbers = [found for found in ranges_of(column) if found]
    filled = sum(vocabulary.meaning(value) not in vocabulary.MISSING for value in column.values)
    fractions = any(low != high or low % 1 for low, high in numbers)
    return len(set(numbers)) >= (3 if fractions else _FEWEST_VALUES) and len(numbers) >= 0.6 * filled


def likely_scores(columns: Iterable[Column]) -> list[Column]:
    """Leaving aside such as ages and the numbers of the rows."""
    named = (column for column in columns if not vocabulary.names_no_test(column.name) and not column.cutoff)
    return [column for column in named if not _numbers_the_rows(column) and is_score(column)]


def _numbers_the_rows(column: Column) -> bool:
    """The steps of a rating scale may first come in their order too, but they are few and they repeat."""
    if list(column.values[:5]) != list("12345"):
        return False
    return column.codes is None or len(column.values) > _MOST_STEPS or len(column.values) == len(column.codes)


def needs_cutoff(columns: Sequence[Column]) -> Unsettled:
    names = some_of(quoted(column.name) for column in columns)
    if len(columns) == 1:
        fault = f"Column {names} holds scores, not positive and negative results."
    else:
        fault = f"Columns {names} hold scores, not positive and negative results."
    return Unsettled(
        f"{fault} At what cut-off is a score positive?",
        f'Give one for each test, such as --cutoff "{columns[0].name}>=37"; >, <= and < work too. For an AUC, '
        "use analyze with --scores.",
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


def with_cutoffs(
    sheet: Sheet, cutoffs: Sequence[Cutoff], named: Callable[[Column], Collection[str]] | None = None
) -> Sheet:
    """`named` gives the values of a column that the user has explained: it is `Coding.stated`."""
    cut: dict[int, Column] = {}
    for cutoff in cutoffs:
        column = sheet.in_full(sheet.column(cutoff.column))
        if column.position in cut:
            raise InputError(f"Column {quoted(column.name)} is given two cut-offs. Give it one.")
        cut[column.position] = _cut(column, cutoff, named(column) if named else ())
    return replace(sheet, columns=tuple(cut.get(column.position, column) for column in sheet.columns))


def _cut(column: Column, cutoff: Cutoff, named: Collection[str]) -> Column:
    """A cell that the user has named, or that the cut-off does not decide, is left for the coding to settle."""
    assert column.codes is not None
    if not any(ranges := ranges_of(column)):
        raise InputError(f"Column {quoted(column.name)} holds no numbers, so it can have no cut-off.")
    verdicts = [cutoff.decides(*found) if found else None for found in ranges]
    cells = [_RESULTS.get(verdict, value) for value, verdict in zip(column.values, verdicts, strict=True)]
    named_scores = {}
    for place, name in places_of(named, column, ranges).items():
        if (verdict := verdicts[place]) is not None:
            cells[place] = name
            named_scores[name] = verdict
    places = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
    codes = np.array([places[cell] for cell in cells], np.int32)[column.codes]
    return replace(column, values=tuple(places), codes=codes, cutoff=cutoff.rule, named_scores=named_scores)


def places_of(named: Collection[str], column: Column, ranges: list[Range | None]) -> dict[int, str]:
    """Which of the column's cells are named. A plain number is matched by its value, however it is written."""
    if not named:
        return {}
    by_number = {found: name for name, found in zip(named, _ranges(named), strict=True) if found}
    places = {}
    for place, (value, found) in enumerate(zip(column.values, ranges, strict=True)):
        if found is None:
            continue
        if found in by_number:
            places[place] = by_number[found]
        elif (column.labels or found[0] != found[1]) and vocabulary.meaning(value) in named:
            places[place] = vocabulary.meaning(value)
    return places
