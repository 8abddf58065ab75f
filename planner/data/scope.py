"""Which columns an answer is about, when it names a value but no column.

`--positive 2 --negative 1` settles a test that is coded 1 and 2. It must not turn over a reference of 0 and 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from planner.common.errors import Caution
from planner.common.text import quoted
from planner.data import vocabulary
from planner.data.coding import IGNORED, MISSING, Coding, states_of
from planner.data.questions import Unsettled
from planner.data.sheet import Column
from planner.model.patterns import NEGATIVE, POSITIVE

_RESULTS = {POSITIVE: "positive", NEGATIVE: "negative"}
_OPTIONS = {POSITIVE: "--positive", NEGATIVE: "--negative", IGNORED: "--ignore", MISSING: "--unverified"}


@dataclass(frozen=True)
class _Reading:
    column: Column
    values: frozenset[str]
    # What is said of values by the answers that name no column,
    general: dict[str, int]
    # and the results as they would be read without those answers. It is empty if the column needs them.
    plain: dict[str, int]


def _reading(column: Column, coding: Coding) -> _Reading:
    values = frozenset(column.tally())
    own = coding.own(column).stated(column)
    general = {value: state for value, state in coding.stated(column).items() if value not in own}
    if column.cutoff:
        states = states_of(column, own)
    else:
        # Settling a stray "equivocal", or leaving out a 9, says nothing of the column's other values.
        strays = {
            value: state
            for value, state in general.items()
            if value in values - vocabulary.RESULTS and (state not in _RESULTS or not value.isdecimal())
        }
        states = states_of(column, strays | own)
        if not values <= states.keys():
            states = {}
    plain = {value: state for value, state in states.items() if value in values and state in _RESULTS}
    return _Reading(column, values, general, plain)


def _is_about_another(value: str, reading: _Reading, readings: list[_Reading]) -> bool:
    holders = [other for other in readings if value in other.values and not other.column.cutoff]
    if reading.column.cutoff:
        return bool(holders)
    # Beside a code that none of the columns holds, it is about one that is not in use.
    codes = {code for code, state in reading.general.items() if code.isdecimal() and state in _RESULTS}
    absent = codes.difference(vocabulary.RESULTS, *(other.values for other in readings))
    return bool(absent) or any(not other.plain for other in holders)


def scoped(coding: Coding, tests: Sequence[Column], reference: Column | None) -> tuple[Coding, list[Caution]]:
    """The coding, with entries added that keep each clear column as it is, and a note on each of those."""
    if coding == Coding():
        return coding, []
    readings = [_reading(column, replace(coding, unverified=())) for column in tests]
    if reference:
        readings.append(_reading(reference, coding))
    cautions = []
    for reading in readings:
        name = reading.column.name
        changed = [value for value, state in reading.plain.items() if reading.general.get(value, state) != state]
        kept = [value for value in changed if _is_about_another(value, reading, readings)]
        for value in kept:
            option = _OPTIONS[reading.general[value]]
            if _could_be_meant(value, reading):
                raise Unsettled(
                    f"It is not clear whether what was said of {quoted(value)} holds for column {quoted(name)} too.",
                    f'Name each column that it is for, as in {option} "{name}={value}".',
                )
            message = (
                f"In column {quoted(name)}, {quoted(value)} is still read as {_RESULTS[reading.plain[value]]}, since "
                f'that was clear already. To change it there too, use {option} "{name}={value}".'
            )
            cautions.append(Caution("answer_not_applied", message))
        if kept:
            coding = _pinned(
                coding, reading, [value for value in reading.plain if value in kept or value not in changed]
            )
    return coding, cautions


def _could_be_meant(value: str, reading: _Reading) -> bool:
    """A code for "missing" may be shared with a column of scores; and a column of 1s alone fits any coding."""
    if reading.column.cutoff:
        return reading.general[value] not in _RESULTS
    return len(reading.plain) == 1


def _pinned(coding: Coding, reading: _Reading, values: list[str]) -> Coding:
    def entries(state: int) -> list[str]:
        return [f"{reading.column.name}={value}" for value in values if reading.plain[value] == state]

    return replace(
        coding, positive=(*coding.positive, *entries(POSITIVE)), negative=(*coding.negative, *entries(NEGATIVE))
    )
