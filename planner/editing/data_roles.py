"""From the roles that the Data page shows to the table of counts, or to each subject's scores and reads."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from planner.analysis.interim.reading import count_reference
from planner.analysis.interim.results import Look, NewSize
from planner.analysis.of_reads.tables import reordered_reads
from planner.analysis.order import in_order
from planner.analysis.results import Analysis
from planner.common.text import sentences
from planner.data import guess, vocabulary
from planner.data.coding import Coding
from planner.data.counts import Counts, count_sheet
from planner.data.crossed import reads_in
from planner.data.identity import NONE
from planner.data.published import holds_counts
from planner.data.questions import Unsettled
from planner.data.reads import Reads
from planner.data.roles import NO_COUNTS, arm_columns
from planner.data.scores import Cutoff
from planner.data.sheet import Sheet
from planner.model.patterns import UNVERIFIED
from planner.report.words.on_screen import on_screen
from planner.sentences import data_page as words

_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-Z])")
_OPTION = re.compile(r"(?:^| )(--[a-z]+)")
# An AUC, or the readers' mean, is of one test or of a pair.
MOST_TESTS_OF_READS = 2
_WHICH_TESTS = "Which columns are the tests? Set their role to Test or Comparator."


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
    # Whether the tests' scores are judged as a whole, and the tests in which lower is then more suspicious.
    by_auc: bool = False
    lower: tuple[str, ...] = ()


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


def read_as_chosen(sheet: Sheet, choices: Choices, *, at_interim: bool = False, blind: bool = False) -> Counts | Reads:
    """While `blind`, the reference standard alone is enough."""
    with_readers = bool(_named(sheet, choices, guess.READER))
    if with_readers and at_interim:
        raise Unsettled(
            "The open design has stages, which a reader study cannot have. Analyse these data in full instead, or set "
            "the Reader to Not used."
        )
    data = _reads(sheet, choices) if with_readers or choices.by_auc else _count(sheet, choices, blind=blind)
    if not choices.moved or set(choices.moved) != set(data.names):
        return data
    if isinstance(data, Reads):
        return reordered_reads(data, [data.names.index(name) for name in choices.moved])
    return in_order(data, choices.moved)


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
        raise _unless_an_outcome(_which_reference(sheet), sheet, arm)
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
        raise _unless_an_outcome(_WHICH_TESTS, sheet, arm)
    if long:
        _check_one_column(tests)
        _check_ids(sheet, choices)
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


def _reads(sheet: Sheet, choices: Choices) -> Reads:
    reference = _one_named(sheet, choices, guess.REFERENCE)
    tests = _named(sheet, choices, guess.TEST, guess.COMPARATOR)
    reader = _one_named(sheet, choices, guess.READER)
    arm = _one_named(sheet, choices, guess.ARM)
    long = _one_named(sheet, choices, guess.LONG)
    if reference is None:
        raise Unsettled(_which_reference(sheet))
    if not tests:
        raise Unsettled(_WHICH_TESTS)
    if arm or long:
        _check_one_column(tests)
    if reader or long:
        _check_ids(sheet, choices)
    _check_one_pair(tests, with_readers=reader is not None)
    cluster = _ids(sheet, choices, guess.CLUSTER)
    subject = _ids(sheet, choices, guess.SUBJECT)
    if reader and cluster and not _named(sheet, choices, guess.SUBJECT):
        # The patients are then what was read.
        subject = cluster
    return reads_in(
        sheet,
        scores=tests if choices.by_auc else (),
        lower=choices.lower if choices.by_auc else (),
        reader=reader,
        tests=() if choices.by_auc else tests,
        reference=reference,
        count=_counts_of_scores(sheet, choices),
        arm=arm,
        arms=choices.order,
        coding=choices.coding,
        cutoffs=choices.cutoffs,
        cluster=cluster,
        subject=subject,
        long=long,
    )


def _counts_of_scores(sheet: Sheet, choices: Choices) -> str | None:
    """None has the user asked about ratings that seem to be counted. It must not bring back a column set aside."""
    if named := _one_named(sheet, choices, guess.COUNT):
        return named
    set_aside = any(vocabulary.name_key(column.name) in vocabulary.COUNT_NAMES for column in sheet.columns)
    return NO_COUNTS if choices.rows_are_subjects or set_aside else None


def _which_reference(sheet: Sheet) -> str:
    return f"{guess.reference_question(sheet)} Set its role to Reference."


def _check_one_column(tests: tuple[str, ...]) -> None:
    if len(tests) > 1:
        raise Unsettled("Each row is of one test. Which column holds its result? Leave only that one as Test.")


def _check_ids(sheet: Sheet, choices: Choices) -> None:
    if not _named(sheet, choices, guess.SUBJECT, guess.CLUSTER):
        raise Unsettled("Which column says whose each row is? Set its role to Patient ID.")


def _check_one_pair(tests: tuple[str, ...], *, with_readers: bool) -> None:
    if len(tests) <= MOST_TESTS_OF_READS:
        return
    if with_readers:
        raise Unsettled("A reader study is analysed for one test or two at a time. Set the others to Not used.")
    raise Unsettled("AUCs are compared two at a time. Set the other scores to Not used, or judge them at a cut-off.")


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
