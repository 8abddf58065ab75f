"""Turns a column's values into positive, negative, missing or ignored."""

import re
from dataclasses import dataclass, replace

import numpy as np

from planner.common.errors import InputError
from planner.common.text import quoted, some_of
from planner.data import vocabulary
from planner.data.formats.tabs import CATALOG_UNREAD
from planner.data.questions import ANSWERS_FOR_A_TEST, ANSWERS_FOR_THE_REFERENCE, Unsettled
from planner.data.scores import is_score, needs_cutoff
from planner.data.sheet import Column, Sheet
from planner.model.patterns import NEGATIVE, POSITIVE, Array

MISSING, IGNORED, _UNCLEAR = 2, 3, 4


@dataclass(frozen=True)
class Coding:
    """The user's word on unclear values. Each entry is a value, or COLUMN=VALUE for one column alone."""

    positive: tuple[str, ...] = ()
    negative: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    # Of the reference standard alone: it was not done.
    unverified: tuple[str, ...] = ()

    def stated(self, column: Column) -> dict[str, int]:
        """What the user has said about this column's values. A column's own entries win."""
        everywhere: dict[str, int] = {}
        here: dict[str, int] = {}
        # A labelled value may be named by its code, unless that is another's label.
        taken = set(map(vocabulary.meaning, column.labels.values()))
        labels = {code: label for code, label in column.labels.items() if code not in taken}
        by_state = {POSITIVE: self.positive, NEGATIVE: self.negative, IGNORED: self.ignore, MISSING: self.unverified}
        for state, entries in by_state.items():
            for entry in entries:
                own = _value_for(column, entry)
                scope = everywhere if own is None else here
                value = entry if own is None else own
                value = labels.get(vocabulary.meaning(value), value)
                if scope.setdefault(vocabulary.meaning(value), state) != state:
                    raise InputError(f"{quoted(entry)} is given two meanings. Give it one.")
        return everywhere | here

    def own(self, column: Column) -> "Coding":
        """Only the entries that name this column."""

        def naming_it(entries: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(entry for entry in entries if _value_for(column, entry) is not None)

        return Coding(*map(naming_it, (self.positive, self.negative, self.ignore, self.unverified)))


def _value_for(column: Column, entry: str) -> str | None:
    """The VALUE of an entry COLUMN=VALUE that names this column. Either may itself hold an equals sign."""
    for mark in re.finditer("=", entry):
        if vocabulary.name_key(entry[: mark.start()]) == vocabulary.name_key(column.name):
            return entry[mark.end() :]
    return None


def states_of(column: Column, stated: dict[str, int]) -> dict[str, int]:
    """The state of each value that is clear, given what the user has said."""
    present = {meaning for meaning in column.tally() if stated.get(meaning) not in (IGNORED, MISSING)}
    states = dict.fromkeys(vocabulary.MISSING, MISSING)
    states |= dict.fromkeys(vocabulary.POSITIVE, POSITIVE) | dict.fromkeys(vocabulary.NEGATIVE, NEGATIVE)
    # Beside 1 and 0, or yes and no, a dash is as likely to mean "not done".
    if "+" not in present and (present - {"-"}) & vocabulary.NEGATIVE:
        del states["-"]
    # F beside M is a sex; T and F are results only together.
    if not present <= {"t", "f", "true", "false"}:
        del states["t"], states["f"]
    if column.cutoff:
        # A number that the cut-off has left undecided, such as 1,000, is no result.
        del states["0"], states["1"]
        return (
            states | {score: POSITIVE if holds else NEGATIVE for score, holds in column.named_scores.items()} | stated
        )
    # Once another number is said to be positive, a 1 is no longer plainly so, except in a column of 1 and 0.
    positive_codes = {m for m, state in stated.items() if m.isdecimal() and m != "1" and state == POSITIVE}
    if positive_codes & present or (positive_codes and "0" not in present):
        del states["1"]
    zero, one = (vocabulary.meaning(column.labels.get(code, code)) for code in "01")
    labels_agree = one in vocabulary.AFFECTED or zero in vocabulary.UNAFFECTED
    known = present & stated.keys()
    if present <= {zero, one} and labels_agree and not known:
        states = {zero: NEGATIVE, one: POSITIVE} | states
    # Where the user has explained one of two values, the other is its opposite.
    others = present - known
    if len(known) == len(others) == 1:
        (explained,) = known
        (other,) = others
        two_numbers = explained.isdecimal() and other.isdecimal()
        neither = other in vocabulary.IN_BETWEEN or vocabulary.says_no_result(other)
        if not neither and (two_numbers or other not in states):
            states[other] = NEGATIVE if stated[explained] == POSITIVE else POSITIVE
    return states | stated


def decode_column(sheet: Sheet, column: Column, coding: Coding) -> Array:
    """A test's state in each row; raises Unsettled at the first value whose meaning is not certain."""
    return _decode(sheet, column, replace(coding, unverified=()), is_reference=False)


def decode_reference(sheet: Sheet, column: Column, coding: Coding) -> Array:
    """As `decode_column`, for the reference standard, where MISSING means unverified."""
    return _decode(sheet, column, coding, is_reference=True)


def _decode(sheet: Sheet, column: Column, coding: Coding, *, is_reference: bool) -> Array:
    if column.codes is None and is_score(column):
        raise needs_cutoff([column])
    if column.codes is None:
        raise InputError(
            f"Column {quoted(column.name)} has hundreds of different values, so it does not hold positive and negative "
            "results. Choose another column."
        )
    states = states_of(column, coding.stated(column))
    by_code = np.array([states.get(vocabulary.meaning(value), _UNCLEAR) for value in column.values], dtype=np.uint8)
    decoded: Array = by_code[column.codes]
    if (decoded == _UNCLEAR).any():
        raise _unclear(
            sheet, column, coding, states, row=int((decoded == _UNCLEAR).argmax()), is_reference=is_reference
        )
    return decoded


def _why_unclear(column: Column, value: str) -> str:
    if not column.cutoff:
        seen = some_of((quoted(meaning) for meaning, _ in column.tally().most_common()), most=6)
        return f"The column holds {seen}."
    if re.fullmatch(r"-?[0-9]+", vocabulary.meaning(value)) and "," not in value:
        return "It lies far from the other scores, and may be a code for a missing one."
    if re.fullmatch(r"[0-9]+(,[0-9]{1,2})+", value):
        return f"It may be a list of several scores, so the cut-off, {column.cutoff}, does not decide it."
    return f"The cut-off, {column.cutoff}, does not decide it."


def _unclear(
    sheet: Sheet, column: Column, coding: Coding, states: dict[str, int], row: int, *, is_reference: bool
) -> Unsettled:
    assert column.codes is not None
    value = vocabulary.tidy(column.values[column.codes[row]])
    tally = column.tally()
    mostly_results = sum(rows for meaning, rows in tally.items() if meaning in states) >= 0.9 * tally.total()
    explained = any(state in (POSITIVE, NEGATIVE) and m in tally for m, state in coding.stated(column).items())
    if not (column.cutoff or mostly_results or explained) and is_score(column):
        return needs_cutoff([column])
    doubt = (
        f"Column {quoted(column.name)}, row {sheet.numbers[row]}: it is not clear whether {quoted(value)} "
        f"is positive or negative. {_why_unclear(column, value)}"
    )
    doubt = " ".join([doubt, *(caution.message for caution in sheet.cautions if caution.code == CATALOG_UNREAD)])
    if is_reference:
        return Unsettled(
            f"{doubt} If it means that the reference standard was not done, call it unverified: leaving those rows "
            "out can bias the results.",
            "Do that with --unverified VALUE. Otherwise say which value is positive with --positive VALUE (or "
            "negative, with --negative), leave such rows out with --ignore VALUE, or choose another column with "
            "--reference.",
            column=column.name,
            value=value,
            answers=ANSWERS_FOR_THE_REFERENCE,
        )
    return Unsettled(
        doubt,
        "Say which value is positive with --positive VALUE (or negative, with --negative), leave such rows out "
        "with --ignore VALUE, or choose other columns with --tests.",
        column=column.name,
        value=value,
        answers=ANSWERS_FOR_A_TEST,
    )
