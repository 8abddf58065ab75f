"""A column of scores as numbers whose order is that of suspicion. An AUC needs nothing of them but that order."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from planner.common.errors import Caution, InputError
from planner.common.text import counted, quoted, some_of
from planner.data import vocabulary
from planner.data.coding import IGNORED, MISSING, Coding
from planner.data.formats.tab import cell_text
from planner.data.questions import ANSWERS_FOR_A_TEST, Unsettled
from planner.data.scores import Range, decimal_mark_of, is_code, is_grouped, number_in, places_of, ranges_of
from planner.data.sheet import Column, Sheet
from planner.model.patterns import NEGATIVE, POSITIVE, Array
from planner.sentences import reads as says

# A cell's state, beside those of `coding`. There POSITIVE is above every score, and NEGATIVE below.
_SCORE, _UNCLEAR = 5, 6
_BLOCK = 20_000
# The code of a cell that was read at once as a number.
_PLAIN = -1
# Such as "PI-RADS 4" or "4 - probably malignant".
_STEP = re.compile(r"(?P<scale>[^\W\d_][^\d<>=≤≥]*?)? ?(?P<step>[0-9]{1,2})(?: ?[-–=:.()] ?[^\W\d_]\D*)?")


@dataclass(frozen=True)
class Measured:
    """For each row of the sheet. A value is NaN where it is missing or ignored."""

    values: Array
    ignored: Array
    cautions: tuple[Caution, ...] = ()

    @property
    def filled(self) -> Array:
        return np.asarray(~np.isnan(self.values) | self.ignored)


def scores_in(sheet: Sheet, column: Column, coding: Coding, reference: Column | None, turned: Array) -> Measured:
    """`turned` marks the rows in which lower is more suspicious. Their scores change sign."""
    _check_not_binary(column)
    numbers, listed = _numbers_and_cells(sheet, column, coding)
    listed = _with_steps(listed)
    assert listed.codes is not None
    ranges = ranges_of(listed)
    if not any(ranges):
        raise InputError(
            f"Column {quoted(column.name)} holds no numbers, so it has no scores. Write a rating as its number on the "
            "scale, or choose another column with --scores."
        )
    states = _states(listed, ranges, _answers(listed, ranges, coding, reference))
    by_row = np.append(states, _SCORE)[listed.codes]
    if (unclear := by_row == _UNCLEAR).any():
        value = listed.values[listed.codes[unclear.argmax()]]
        raise _no_score(column, value, sheet.numbers[unclear.argmax()])

    ranges = [found if state == _SCORE else None for found, state in zip(ranges, states, strict=True)]
    scores, cautions = _ranked(sheet, listed, ranges, numbers)
    values = np.where(turned, -scores, scores)
    known = values[by_row == _SCORE]
    values[by_row == POSITIVE] = math.nextafter(known.max(initial=0), math.inf)
    values[by_row == NEGATIVE] = math.nextafter(known.min(initial=0), -math.inf)
    cautions += _named_extremes(listed, states) + _order_of_labels(listed, ranges)
    return Measured(values, by_row == IGNORED, tuple(cautions))


def _check_not_binary(column: Column) -> None:
    meanings = set(column.tally())
    results = meanings & vocabulary.RESULTS
    if len(results) > 1 and not any(number_in(value) is not None for value in meanings - results):
        raise InputError(
            f"Column {quoted(column.name)} holds positive and negative results, not scores, so it has no ROC curve. "
            "Name it with --tests instead of --scores, for its sensitivity, specificity and predictive values."
        )


def _numbers_and_cells(sheet: Sheet, column: Column, coding: Coding) -> tuple[Array, Column]:
    """Each row's plain number or NaN, and the column with codes for the other cells alone.

    A million different measurements are too many to hold and examine as text. So in a column of many values the plain
    numbers are read in blocks. Its first values, its extremes, and any number that may be a code stay among the cells,
    to be judged beside the odd ones.
    """
    numbers = np.full(len(sheet.numbers), np.nan)
    if column.codes is not None:
        return numbers, replace(column, codes=column.codes.astype(np.int32))
    if column.labels:
        return numbers, sheet.in_full(column)
    mark = decimal_mark_of(column.values) or "."
    is_plain = re.compile(f"-?[0-9]{{1,30}}(?:[{mark}][0-9]+)?(?:[eE][+-]?[0-9]{{1,2}})?").fullmatch
    named = [number for value in coding.stated(column) if (number := number_in(value)) is not None]
    places: dict[str, int] = {}
    codes = np.full(len(numbers), _PLAIN, np.int32)
    start = 0
    for cells in _blocks(sheet, column):
        block = np.array([float(cell.replace(",", ".")) if is_plain(cell) else math.nan for cell in cells])
        as_text = np.isnan(block) | np.isin(block, named) | is_code(block)
        ordinary = np.flatnonzero(~as_text)
        if len(ordinary):
            as_text[[ordinary[block[ordinary].argmin()], ordinary[block[ordinary].argmax()]]] = True
        if start == 0:
            as_text[: len(column.values)] = True
        for row in np.flatnonzero(as_text):
            codes[start + row] = places.setdefault(cells[row], len(places))
        numbers[start : start + len(cells)] = np.where(as_text, np.nan, block)
        start += len(cells)
    # A comma among so many different numbers is no list of ratings.
    return numbers, replace(column, values=tuple(places), codes=codes, decimal_commas=True)


def _blocks(sheet: Sheet, column: Column) -> Iterator[list[str]]:
    cells = sheet.cells(column)
    while block := [cell_text(cell).strip() for cell in islice(cells, _BLOCK)]:
        yield block


def _with_steps(column: Column) -> Column:
    """With a label for each step of a rating scale whose cells hold both its number and some words."""
    if column.labels:
        # A factor whose levels are numbers is ranked by them, and not by its codes.
        levels_are_numbers = all(number_in(label) is not None for label in column.labels.values())
        return replace(column, labels={}) if levels_are_numbers else column
    filled = [value for value in column.values if not vocabulary.says_no_result(value)]
    steps = [_STEP.fullmatch(vocabulary.tidy(value)) for value in filled]
    found = [step for step in steps if step]
    if len(found) < len(steps) or all(step[0].isdecimal() for step in found):
        return column
    if len({(step["scale"] or "").strip().casefold() for step in found}) > 1:
        return column
    bare = {value: step["step"] for value, step in zip(filled, found, strict=True)}
    return replace(column, values=tuple(bare.get(value, value) for value in column.values))


def _answers(column: Column, ranges: list[Range | None], coding: Coding, reference: Column | None) -> dict[int, int]:
    """By their places, the state that the user has given to cells. `--positive 2` may be about the reference alone."""
    coding = replace(coding, unverified=())
    stated = coding.stated(column)
    own = coding.own(column).stated(column)
    of_reference = set(reference.tally()) if reference else set()
    answers = {
        place: stated[vocabulary.meaning(value)]
        for place, value in enumerate(column.values)
        if ranges[place] is None and vocabulary.meaning(value) in stated
    }
    for place, value in places_of(stated, column, ranges).items():
        if value in own or value not in of_reference:
            answers[place] = stated[value]
        elif stated[value] == IGNORED:
            raise Unsettled(
                f"It is not clear whether what was said of {quoted(value)} holds for column {quoted(column.name)} too.",
                f'Name each column that it is for, as in --ignore "{column.name}={value}".',
            )
    return answers


def _states(column: Column, ranges: list[Range | None], answers: dict[int, int]) -> Array:
    def state(value: str, found: Range | None) -> int:
        if found is not None and any(map(math.isfinite, found)):
            return _SCORE
        return MISSING if vocabulary.meaning(value) in vocabulary.MISSING else _UNCLEAR

    states = np.array(list(map(state, column.values, ranges)), np.uint8)
    states[list(answers)] = list(answers.values())
    return states


def _no_score(column: Column, value: str, row: int) -> Unsettled:
    if number_in(value) is None:
        doubt = f"{quoted(vocabulary.tidy(value))} is not a score."
    else:
        doubt = f"{quoted(vocabulary.tidy(value))} lies far from the other scores, and may be a code for a missing one."
    return _question(column, value, row, doubt)


def _question(column: Column, value: str, row: int, doubt: str) -> Unsettled:
    return Unsettled(
        f"Column {quoted(column.name)}, row {row}: {doubt}",
        "Leave such rows out with --ignore VALUE, rank it as the least suspicious with --negative VALUE or as the most "
        "with --positive VALUE, or correct the file.",
        column=column.name,
        value=vocabulary.tidy(value),
        answers=ANSWERS_FOR_A_TEST,
    )


def _ranked(sheet: Sheet, column: Column, ranges: list[Range | None], numbers: Array) -> tuple[Array, list[Caution]]:
    """Each row's score. A cell that stands for a range has one only if that leaves its rank in no doubt."""
    assert column.codes is not None
    lows, highs = np.array([*(found or (np.nan, np.nan) for found in ranges), (np.nan, np.nan)]).T
    is_plain = column.codes == _PLAIN
    low = np.where(is_plain, numbers, lows[column.codes])
    high = np.where(is_plain, numbers, highs[column.codes])
    scores: Array = np.where(np.isfinite(low), low, high)
    wide = low < high
    if not wide.any():
        return scores, []

    censored = wide & ~(np.isfinite(low) & np.isfinite(high))
    # "1,200" is 1.2 or 1200. Where every number is written so, either reading gives the same order.
    if not censored.any() and all(is_grouped(column.values[code]) for code in np.unique(column.codes[wide])):
        known = ~np.isnan(low)
        _, by_least = np.unique(low[known], return_inverse=True)
        _, by_most = np.unique(high[known], return_inverse=True)
        if np.array_equal(by_least, by_most):
            return scores, []
    codes, first_rows = np.unique(column.codes[wide], return_index=True)
    for code, row in sorted(zip(codes, np.flatnonzero(wide)[first_rows], strict=True), key=lambda pair: pair[1]):
        is_alike = (low == lows[code]) & (high == highs[code])
        if (overlaps := (low <= highs[code]) & (high >= lows[code]) & ~is_alike).any():
            raise _in_doubt(sheet, column, row, other=int(overlaps.argmax()), censored=bool(censored[row]))
    if not censored.any():
        return scores, []
    limits = dict.fromkeys(quoted(vocabulary.tidy(column.values[code])) for code in np.unique(column.codes[censored]))
    message = says.CENSORED.format(
        column=quoted(column.name), values=some_of(limits, "or"), rows=counted(censored.sum(), "row")
    )
    return scores, [Caution("scores_read", message)]


def _in_doubt(sheet: Sheet, column: Column, row: int, other: int, *, censored: bool) -> InputError:
    assert column.codes is not None
    value = vocabulary.tidy(column.values[column.codes[row]])
    if is_grouped(value):
        return InputError(
            f"Column {quoted(column.name)}, row {sheet.numbers[row]}: {quoted(value)} may have decimals or thousands. "
            "Write the scores with no separator of thousands, or with a decimal point."
        )
    if censored:
        doubt = (
            f"it is not clear whether {quoted(value)} is above or below the score in row {sheet.numbers[other]}. "
            "The usual remedy is to write every score beyond that limit as the limit's own value, so that they tie."
        )
    else:
        doubt = f"{quoted(value)} may be a list of several scores, so its rank is not clear."
    return _question(column, value, sheet.numbers[row], doubt)


def _named_extremes(column: Column, states: Array) -> list[Caution]:
    cautions = []
    for state, sentence in ((NEGATIVE, says.LEAST_SUSPICIOUS), (POSITIVE, says.MOST_SUSPICIOUS)):
        if values := dict.fromkeys(vocabulary.tidy(column.values[place]) for place in np.flatnonzero(states == state)):
            message = sentence.format(column=quoted(column.name), values=some_of(map(quoted, values), "or"))
            cautions.append(Caution("scores_read", message))
    return cautions


def _order_of_labels(column: Column, ranges: list[Range | None]) -> list[Caution]:
    """A factor's codes may merely be alphabetical, so the order that they gave is shown."""
    labels = set(column.labels.values())
    steps = {value: found for value, found in zip(column.values, ranges, strict=True) if found and value in labels}
    if not steps:
        return []
    in_order = some_of(map(quoted, sorted(steps, key=steps.__getitem__)))
    return [Caution("scores_read", says.LABELS.format(column=quoted(column.name), labels=in_order))]
