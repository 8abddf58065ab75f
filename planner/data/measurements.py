"""A column of scores as numbers whose order is that of suspicion. An AUC needs nothing of them but that order."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from planner.common.errors import Caution, InputError
from planner.common.text import counted, quoted, some_of
from planner.data import vocabulary
from planner.data.arms import OTHER_ARM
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
_BI_RADS = re.compile(r"bi[\W_]?rads", re.IGNORECASE)


@dataclass(frozen=True)
class Measured:
    """For each row of the sheet. A value is NaN where it is missing or ignored."""

    values: Array
    ignored: Array
    cautions: tuple[Caution, ...] = ()

    @property
    def filled(self) -> Array:
        return np.asarray(~np.isnan(self.values) | self.ignored)


def scores_in(
    sheet: Sheet, column: Column, coding: Coding, reference: Column | None, tests: Array, lower: Sequence[bool]
) -> Measured:
    """`tests` has each row's place in `lower`. Where lower is more suspicious, the scores change sign."""
    _check_not_binary(column)
    numbers, listed = _numbers_and_cells(sheet, column, coding)
    listed, ranges = _with_ranges(listed)
    assert listed.codes is not None
    if not any(ranges):
        raise InputError(
            f"Column {quoted(column.name)} holds no numbers, so it has no scores. Write a rating as its number on the "
            "scale, or choose another column with --scores."
        )
    states = _states(listed, ranges, _answers(listed, ranges, coding, reference))
    by_row = np.where(listed.codes == _PLAIN, _SCORE, states[listed.codes])
    by_row[tests == OTHER_ARM] = MISSING
    if (unclear := by_row == _UNCLEAR).any():
        code = listed.codes[unclear.argmax()]
        raise _no_score(column, listed.values[code], ranges[code], sheet.numbers[unclear.argmax()])

    lows, highs = np.array([found or (np.nan, np.nan) for found in ranges]).T
    low = np.where(listed.codes == _PLAIN, numbers, lows[listed.codes])
    high = np.where(listed.codes == _PLAIN, numbers, highs[listed.codes])
    is_score = by_row == _SCORE
    # Two tests that share a column have scales of their own.
    for test in range(len(lower)):
        _check_ranks(sheet, listed, low, high, among=is_score & (tests == test))
    is_censored = is_score & (np.isinf(low) | np.isinf(high))
    values = np.where(np.isinf(low), high, low)
    values[np.isin(tests, np.flatnonzero(lower))] *= -1
    values[~is_score] = np.nan
    values[by_row == POSITIVE] = math.nextafter(values[is_score].max(initial=0), math.inf)
    values[by_row == NEGATIVE] = math.nextafter(values[is_score].min(initial=0), -math.inf)

    cautions = (
        *_ranked_as(listed, is_censored, says.CENSORED),
        *_ranked_as(listed, by_row == NEGATIVE, says.LEAST_SUSPICIOUS),
        *_ranked_as(listed, by_row == POSITIVE, says.MOST_SUSPICIOUS),
        *_order_of_labels(listed, ranges, states),
    )
    return Measured(values, by_row == IGNORED, cautions)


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
    is_plain = re.compile(f"-?(?:[0-9]{{0,30}}[{mark}][0-9]+|[0-9]{{1,30}})(?:[eE][+-]?[0-9]{{1,2}})?").fullmatch
    named = [number for value in coding.stated(column) if (number := number_in(value)) is not None]
    places = {value: place for place, value in enumerate(dict.fromkeys(map(str.strip, column.values)))}
    codes = np.full(len(numbers), _PLAIN, np.int32)
    start = 0
    for cells in _blocks(sheet, column):
        block = np.array([float(cell.replace(",", ".")) if is_plain(cell) else math.nan for cell in cells])
        as_text = np.isnan(block) | np.isin(block, named) | is_code(block)
        ordinary = np.flatnonzero(~as_text)
        if len(ordinary):
            as_text[[ordinary[block[ordinary].argmin()], ordinary[block[ordinary].argmax()]]] = True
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


def _with_ranges(column: Column) -> tuple[Column, list[Range | None]]:
    """The steps of a scale that are written with words become its labels."""
    if all(number_in(label) is not None for label in column.labels.values()):
        # A factor whose levels are numbers is ranked by them, and not by its codes.
        column = replace(column, labels={})
    if column.labels or not (steps := _steps_in_words(column)):
        return column, ranges_of(column)
    bare = replace(column, values=tuple(steps.get(value, value) for value in column.values))
    return replace(column, labels={step: value for value, step in steps.items()}), ranges_of(bare)


def _steps_in_words(column: Column) -> dict[str, str]:
    """Each cell's number, if all are steps of one scale and some have words too."""
    filled = [value for value in column.values if not vocabulary.says_no_result(value)]
    steps = {value: step for value in filled if (step := _STEP.fullmatch(vocabulary.tidy(value)))}
    scales = {vocabulary.name_key(step["scale"] or "") for step in steps.values()}
    if len(steps) < len(filled) or len(scales) > 1 or all(step[0].isdecimal() for step in steps.values()):
        return {}
    return {value: step["step"] for value, step in steps.items()}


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
        if _is_incomplete(column, value, found):
            return _UNCLEAR
        if found is not None and any(map(math.isfinite, found)):
            return _SCORE
        return MISSING if vocabulary.meaning(value) in vocabulary.MISSING else _UNCLEAR

    states = np.array(list(map(state, column.values, ranges)), np.uint8)
    states[list(answers)] = list(answers.values())
    return states


def _is_incomplete(column: Column, value: str, found: Range | None) -> bool:
    return found == (0, 0) and bool(_BI_RADS.search(f"{column.name} {value}"))


def _no_score(column: Column, value: str, found: Range | None, row: int) -> Unsettled:
    cell = quoted(vocabulary.tidy(value))
    if _is_incomplete(column, value, found):
        doubt = f"{cell} is no step of the BI-RADS scale, where 0 means that the assessment is incomplete."
    elif number_in(value) is None:
        doubt = f"{cell} is not a score."
    else:
        doubt = f"{cell} lies far from the other scores, and may be a code for a missing one."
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


def _check_ranks(sheet: Sheet, column: Column, low: Array, high: Array, among: Array) -> None:
    """A cell that stands for a range, from `low` to `high`, must leave its rank `among` these rows in no doubt."""
    assert column.codes is not None
    wide = np.flatnonzero(among & (low < high))
    codes, first = np.unique(column.codes[wide], return_index=True)
    if not len(codes):
        return
    if all(is_grouped(column.values[code]) for code in codes):
        # "1,200" is 1.2 or 1200. Where every number is written so, either reading gives the same order.
        _, by_least = np.unique(low[among], return_inverse=True)
        _, by_most = np.unique(high[among], return_inverse=True)
        if np.array_equal(by_least, by_most):
            return
    for row in np.sort(wide[first]):
        is_alike = (low == low[row]) & (high == high[row])
        if (overlaps := among & (low <= high[row]) & (high >= low[row]) & ~is_alike).any():
            is_censored = math.isinf(low[row]) or math.isinf(high[row])
            raise _in_doubt(sheet, column, row, other=int(overlaps.argmax()), censored=is_censored)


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
            "The usual remedy is to write every score beyond the laxest limit alike, so that they tie."
        )
    else:
        doubt = f"{quoted(value)} may be a list of several scores, so its rank is not clear."
    return _question(column, value, sheet.numbers[row], doubt)


def _ranked_as(column: Column, rows: Array, sentence: str) -> list[Caution]:
    assert column.codes is not None
    if not rows.any():
        return []
    values = dict.fromkeys(quoted(vocabulary.tidy(column.values[code])) for code in np.unique(column.codes[rows]))
    message = sentence.format(column=quoted(column.name), values=some_of(values, "or"), rows=counted(rows.sum(), "row"))
    return [Caution("scores_read", message)]


def _order_of_labels(column: Column, ranges: list[Range | None], states: Array) -> list[Caution]:
    """A factor's codes may merely be alphabetical, so the order that they gave is shown."""
    labels = set(column.labels.values())
    cells = zip(column.values, ranges, states, strict=True)
    steps = {value: found for value, found, state in cells if found and state == _SCORE and value in labels}
    if not steps:
        return []
    in_order = some_of(map(quoted, sorted(steps, key=steps.__getitem__)))
    return [Caution("scores_read", says.LABELS.format(column=quoted(column.name), labels=in_order))]
