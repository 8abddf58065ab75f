"""Which columns of a file of scores, or of readers, are which."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.common.errors import Caution, InputError
from planner.common.text import quoted, some_of
from planner.data import id_names, roles, vocabulary
from planner.data.coding import Coding
from planner.data.identity import Identity, identify, is_none
from planner.data.ids import columns_named, id_columns
from planner.data.questions import Unsettled
from planner.data.scope import scoped
from planner.data.sheet import Column, Sheet
from planner.model.patterns import UNVERIFIED


@dataclass(frozen=True)
class Asked:
    """The user's word on the columns, by the names of the command's options."""

    scores: tuple[str, ...]
    lower: tuple[str, ...]
    reader: str | None
    tests: tuple[str, ...]
    reference: str | None
    count: str | None
    arm: str | None
    arms: tuple[str, ...]
    cluster: str | None
    subject: str | None
    long: str | None
    everyone: int | None

    @property
    def joins_rows(self) -> bool:
        return self.reader is not None or self.long is not None


def check_options(asked: Asked) -> None:
    if asked.lower and not asked.scores:
        raise InputError("--lower says which of the columns of --scores run the other way. Give --scores too.")
    if not asked.scores and asked.reader is None:
        raise InputError("Name the columns of scores with --scores, or the column of readers with --reader.")
    if asked.scores and asked.tests:
        raise InputError(
            "Use --scores for the AUC of scores, or --tests for positive and negative results, but not both."
        )
    if asked.everyone == UNVERIFIED:
        raise InputError("An outcome rate has neither scores nor readers. Leave out --scores and --reader.")
    if asked.scores and asked.everyone is not None:
        raise InputError("An AUC compares the diseased with the non-diseased, so it needs both. Leave out --only.")
    check_number_of_tests(asked.scores or asked.tests, "--scores" if asked.scores else "--tests")
    if len(asked.scores) > 1 and (asked.arm or asked.long):
        raise InputError(
            "With --arm or --long, --scores is the one column of scores. Choose and order the tests with --arms."
        )
    if asked.reader is None:
        return
    if asked.arm is not None:
        raise InputError(
            "In a reader study every subject has each test, so it has no arms. If that column names each row's test, "
            "use --long instead of --arm."
        )
    if asked.count is not None and not is_none(asked.count):
        raise InputError("A reader study needs a row for each subject and reader, not counts. Leave out --count.")


def check_number_of_tests(names: Sequence[str], option: str) -> None:
    if len(names) > 2:
        raise Unsettled(
            f"Scores and readers are analysed for one test or two; found {len(names)} ({some_of(map(quoted, names))}).",
            f"Name one pair at a time with {option}.",
        )


def roles_of(sheet: Sheet, asked: Asked, coding: Coding) -> tuple[roles.Roles, Identity, Column | None]:
    """With the column of readers last. `Roles.tests` are the columns of scores, if there are any."""
    reader = None if asked.reader is None else sheet.column(asked.reader)
    count = None if asked.count is None or is_none(asked.count) else asked.count
    names = (*asked.scores, *asked.tests, asked.reference, asked.arm, asked.long, asked.reader, count)
    named = [sheet.column(name) for name in names if name]
    for i, column in enumerate(named):
        if any(column.position == other.position for other in named[:i]):
            raise InputError(f"Column {quoted(column.name)} is given two roles. Each column can have only one.")
    subject = asked.subject
    if reader and subject is None:
        subject = _what_was_read(sheet, named)
    if reader and is_none(subject):
        raise Unsettled(
            "Which column says whose each row is, so that a subject's reads can be joined?", "Name it with --subject."
        )
    identity = identify(sheet, named, cluster=asked.cluster, subject=subject, long=asked.joins_rows)
    besides = [*identity.labels, *filter(None, [reader])]
    if asked.scores:
        return _roles_of_scores(sheet, asked, coding, named, besides), identity, reader
    roles.check_no_reference(sheet, [*named, *besides], asked.everyone)
    chosen = roles.choose_roles(
        sheet,
        tests=asked.tests,
        reference=asked.reference,
        count=roles.NO_COUNTS,
        arm=asked.long,
        coding=coding,
        besides=besides,
        everyone=asked.everyone,
    )
    check_number_of_tests([column.name for column in chosen.tests], "--tests")
    return chosen, identity, reader


def _what_was_read(sheet: Sheet, taken: list[Column]) -> str | None:
    """None leaves it to the usual rules for IDs. Failing those, a reader study often numbers its cases or images."""
    if id_columns(sheet, taken) or columns_named(sheet, id_names.UNIT, taken):
        return None
    cases = columns_named(sheet, id_names.CASE, taken)
    return cases[0].name if len(cases) == 1 else "none"


def _roles_of_scores(
    sheet: Sheet, asked: Asked, coding: Coding, named: list[Column], besides: list[Column]
) -> roles.Roles:
    scores = [sheet.column(name) for name in asked.scores]
    for column in scores:
        if column.cutoff:
            raise InputError(
                f"Column {quoted(column.name)} has a cut-off, which makes it a binary test. Name it with --tests "
                "instead of --scores; or for its AUC, leave out the cut-off."
            )
    count = None
    if asked.reader is None:
        count = roles.count_column(sheet, asked.count, taken=named)
    taken = [*named, *besides, *filter(None, [count])]
    cautions: list[Caution] = []
    if asked.reference is None:
        reference, cautions = roles.choose_reference(sheet, taken, tests_named=True)
    else:
        reference = sheet.column(asked.reference)
    sheet.check_headings([reference])
    cautions += roles.cutoff_cautions(sheet, [], [reference])
    coding, unchanged = scoped(coding, [], reference)
    by_test = asked.arm or asked.long
    arm = sheet.column(by_test) if by_test else None
    return roles.Roles(tuple(scores), reference, count, arm, (*cautions, *unchanged), coding)


def lower_of(sheet: Sheet, asked: Asked, columns: Sequence[Column], names: Sequence[str]) -> tuple[bool, ...]:
    """For each of `names`. Where they share one column, --lower may name that, or one of them."""
    lower: set[str] = set()
    for given in asked.lower:
        tests = [name for name in names if name == given]
        tests = tests or [name for name in names if vocabulary.name_key(name) == vocabulary.name_key(given)]
        if not tests and sheet.column(given).position not in [column.position for column in columns]:
            raise InputError(f"Column {quoted(given)} is given to --lower, but is not among those of --scores.")
        lower.update(tests or names)
    return tuple(name in lower for name in names)
