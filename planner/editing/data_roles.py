"""From the roles that the Data page shows to the table of counts."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from planner.analysis.interim.reading import count_reference
from planner.analysis.interim.results import Look, NewSize
from planner.analysis.order import in_order
from planner.analysis.results import Analysis
from planner.common.text import sentences
from planner.data import guess
from planner.data.coding import Coding
from planner.data.counts import Counts, count_sheet
from planner.data.identity import NONE
from planner.data.published import holds_counts
from planner.data.questions import Unsettled
from planner.data.roles import NO_COUNTS, arm_columns
from planner.data.scores import Cutoff
from planner.data.sheet import Sheet
from planner.model.patterns import UNVERIFIED
from planner.report.words.on_screen import on_screen
from planner.sentences import data_page as words

_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-Z])")
_OPTION = re.compile(r"(?:^| )(--[a-z]+)")


@dataclass(frozen=True)
class Choices:
    """All that the user has said about a sheet."""

    # By the columns' places.
    roles: Mapping[int, str]
    # The place of the column that was found to hold patients' IDs.
    found_ids: int | None
    coding: Coding
    cutoffs: Sequence[Cutoff]
    # The arms or the tests that a column names, with the comparator last.
    order: tuple[str, ...]
    # Of a file that is counted already.
    row: str | None
    rows_are_subjects: bool
    # The tests' names in the order into which the user has moved them, if any.
    moved: tuple[str, ...] = ()


def _named(sheet: Sheet, choices: Choices, *roles: str) -> tuple[str, ...]:
    return tuple(sheet.columns[i].name for role in roles for i, its in choices.roles.items() if its == role)


def _one_named(sheet: Sheet, choices: Choices, role: str) -> str | None:
    return next(iter(_named(sheet, choices, role)), None)


def _ids(sheet: Sheet, choices: Choices, role: str) -> str | None:
    """As the command's option. IDs that were found stay so until their role is changed, and the report says so."""
    found_are_kept = choices.found_ids is None or choices.roles.get(choices.found_ids) == guess.CLUSTER
    if role == guess.CLUSTER and choices.found_ids is not None and found_are_kept:
        return None
    return _one_named(sheet, choices, role) or (None if found_are_kept else NONE)


def count_as_chosen(sheet: Sheet, choices: Choices, *, blind: bool = False) -> Counts:
    """While `blind`, the reference standard alone is enough."""
    counts = _count(sheet, choices, blind=blind)
    return in_order(counts, choices.moved) if set(choices.moved) == set(counts.names) and choices.moved else counts


def _count(sheet: Sheet, choices: Choices, *, blind: bool) -> Counts:
    cluster = _ids(sheet, choices, guess.CLUSTER)
    if holds_counts(sheet):
        return count_sheet(sheet, row=choices.row, cluster=cluster)
    reference = _one_named(sheet, choices, guess.REFERENCE)
    outcome = _named(sheet, choices, guess.OUTCOME)
    arm = _one_named(sheet, choices, guess.ARM)
    if outcome and arm is None:
        raise Unsettled("An outcome is compared between arms. Which column names them? Set its role to Arm.")
    if reference is None and not outcome:
        raise _unless_an_outcome(f"{guess.reference_question(sheet)} Set its role to Reference.", sheet, arm)
    tests = outcome or _named(sheet, choices, guess.TEST, guess.COMPARATOR)
    count = _one_named(sheet, choices, guess.COUNT) or NO_COUNTS
    long = _one_named(sheet, choices, guess.LONG)
    subject = _ids(sheet, choices, guess.SUBJECT)
    if blind and not tests:
        return count_reference(
            sheet,
            reference=reference,
            count=count,
            coding=choices.coding,
            cutoffs=choices.cutoffs,
            cluster=cluster,
            subject=subject,
        )
    if not tests:
        raise _unless_an_outcome("Which columns are the tests? Set their role to Test or Comparator.", sheet, arm)
    if long and len(tests) > 1:
        raise Unsettled("Each row is of one test. Which column holds its result? Leave only that one as Test.")
    if long and not _named(sheet, choices, guess.SUBJECT, guess.CLUSTER):
        raise Unsettled("Which column says whose each row is? Set its role to Patient ID.")
    return count_sheet(
        sheet,
        tests=tests,
        reference=reference,
        count=count,
        arm=arm,
        arms=choices.order,
        coding=choices.coding,
        doubt_shape=not choices.rows_are_subjects,
        cutoffs=choices.cutoffs,
        cluster=cluster,
        subject=subject,
        long=long,
        everyone=UNVERIFIED if outcome else None,
    )


def _unless_an_outcome(question: str, sheet: Sheet, arm: str | None) -> Unsettled:
    if arm or arm_columns(sheet, []):
        return Unsettled(sentences(question, words.OR_AN_OUTCOME))
    return Unsettled(question)


def in_app_terms(message: str) -> str:
    """The sentences that name the command's options give way to the page's own."""
    plain = [sentence for sentence in _SENTENCE_END.split(on_screen(message)) if not _OPTION.search(sentence)]
    ways_out = (words.WAYS_OUT.get(option, "") for option in _OPTION.findall(message))
    return sentences(*plain, *dict.fromkeys(ways_out)) or message


def with_app_warnings(result: Analysis | NewSize | Look) -> Analysis | NewSize | Look:
    """For a report that the app writes."""
    warnings = tuple(replace(caution, message=in_app_terms(caution.message)) for caution in result.warnings)
    return replace(result, warnings=warnings)
