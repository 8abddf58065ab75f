"""Which columns are the tests, the reference standard and the counts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from planner.common import limits
from planner.common.errors import Caution, InputError
from planner.common.text import quoted, some_of
from planner.data import vocabulary
from planner.data.coding import Coding
from planner.data.questions import Unsettled
from planner.data.scope import scoped
from planner.data.scores import FLATTERS, likely_scores, needs_cutoff
from planner.data.sheet import Column, Sheet
from planner.data.vocabulary import ReferenceRank
from planner.model.patterns import DISEASED, NON_DISEASED

NO_COUNTS = "none"
_FEW_VALUES = 4


@dataclass(frozen=True)
class Roles:
    tests: tuple[Column, ...]
    # None where the file needs none, since `everyone` is the group of all its rows.
    reference: Column | None
    count: Column | None
    arm: Column | None
    cautions: tuple[Caution, ...]
    # The user's answers, each confined to the columns that it is about.
    coding: Coding
    everyone: int | None = None

    @property
    def of_results(self) -> tuple[Column, ...]:
        """The tests, and then any reference."""
        return (*self.tests, self.reference) if self.reference else self.tests


def _names(columns: list[Column], word: str = "and") -> str:
    return some_of((quoted(column.name) for column in columns), word)


def has_few_values(column: Column) -> bool:
    return 1 <= len(column.tally()) <= _FEW_VALUES


def _among(column: Column, columns: Iterable[Column]) -> bool:
    return any(column.position == other.position for other in columns)


def looks_like_results(column: Column, coding: Coding) -> bool:
    """Leniently: a test with a few odd values must be asked about, not passed over."""
    tally = column.tally()
    if column.cutoff or (column.labels and len(tally) == 2):
        return True
    known = {m for m in tally if m in vocabulary.RESULTS or m in coding.stated(column)}
    if not known or set(tally) in ({"m", "f"}, {"f"}):
        return False
    share = sum(tally[m] for m in known) / tally.total()
    odd = len(tally) - len(known)
    in_words = len(known) > 1 and not any(m.isdecimal() for m in known)
    return share >= 0.9 or (share >= 0.5 and odd <= 2) or (in_words and odd <= 4) or set(tally) == {"1", "2"}


def count_column(sheet: Sheet, name: str | None, taken: Sequence[Column] = ()) -> Column | None:
    if name is not None:
        return None if name.casefold() == NO_COUNTS else sheet.column(name)
    found = [c for c in other_columns(sheet, list(taken)) if vocabulary.name_key(c.name) in vocabulary.COUNT_NAMES]
    if len(found) > 1:
        raise Unsettled(f"Which of {_names(found)} holds the counts?", "Name it with --count.")
    return found[0] if found else None


def reference_columns(sheet: Sheet, taken: list[Column], *, tests_named: bool = False) -> list[Column]:
    """Those whose names say that they are the reference standard, and their rivals. A reference number is not one."""
    others = [column for column in other_columns(sheet, taken) if column.codes is not None]
    named = [c for c in others if vocabulary.names_the_reference(c.name)]
    named = [c for c in named if len(c.tally()) <= _FEW_VALUES or looks_like_results(c, Coding())]
    if len(named) != 1:
        return named
    rivals = [
        c for c in others if vocabulary.rivals_the_reference(c.name, named[0].name, may_be_a_test=not tests_named)
    ]
    return named + [c for c in rivals if has_few_values(c) or looks_like_results(c, Coding())]


def check_no_reference(sheet: Sheet, taken: list[Column], everyone: int | None) -> None:
    """Where everyone is said to be a case, or a control."""
    if everyone in (DISEASED, NON_DISEASED) and (found := reference_columns(sheet, taken)):
        raise InputError(
            f"Column {quoted(found[0].name)} seems to be a reference standard, and --only is for a file with none. "
            "Leave --only out; or if that column is a test, name it with --tests."
        )


def choose_reference(sheet: Sheet, taken: list[Column], *, tests_named: bool = False) -> tuple[Column, list[Caution]]:
    """The one column whose whole name says so, or the only candidate that is left."""
    named = reference_columns(sheet, taken, tests_named=tests_named)
    if len(named) == 1:
        return named[0], []
    others = other_columns(sheet, taken)
    possible = [c for c in others if has_few_values(c) or looks_like_results(c, Coding())]
    scores = likely_scores(c for c in others if _rank(c) <= ReferenceRank.METHOD)
    possible += [c for c in scores if not _among(c, possible)]
    likely = _likely_references(possible)
    if len(likely) == 1 and not named and len(others) + len(taken) > 1:
        message = (
            f"The reference standard was assumed to be {quoted(likely[0].name)}, the only likely column left. "
            "If that is wrong, name it with --reference."
        )
        return likely[0], [Caution("reference_assumed", message)]
    if candidates := sorted(named or possible or others, key=_rank):
        sheet.check_headings(candidates)
        question = f"Which column is the reference standard? It could be {_names(candidates, 'or')}."
    else:
        question = "Which column is the reference standard? No column is left for it."
    raise Unsettled(question, "Name it with --reference.")


def _rank(column: Column) -> ReferenceRank:
    return vocabulary.reference_rank(column.name)


def _likely_references(possible: list[Column]) -> list[Column]:
    varying = [c for c in possible if c.codes is None or len(c.tally()) > 1]
    likely = [c for c in varying if not vocabulary.names_no_test(c.name)]
    # A score with a cut-off is a test, unless its name suggests otherwise.
    likely = [c for c in likely if not c.cutoff or _rank(c) <= ReferenceRank.HINT]
    # "Outcome" or "status" is taken only where no other name has any claim.
    hinted = [c for c in likely if _rank(c) <= ReferenceRank.HINT]
    if len(hinted) == 1 and vocabulary.names_it_vaguely(hinted[0].name):
        return hinted
    return likely


def arm_columns(sheet: Sheet, taken: list[Column]) -> list[Column]:
    return [
        c
        for c in other_columns(sheet, taken)
        if vocabulary.names_the_arm(c.name) and 2 <= len(c.tally()) <= limits.TESTS
    ]


def other_columns(sheet: Sheet, taken: list[Column]) -> list[Column]:
    positions = {column.position for column in taken}
    return [column for column in sheet.columns if column.position not in positions]


def likely_tests(
    sheet: Sheet, taken: list[Column], coding: Coding, fewest: int = 2
) -> tuple[list[Column], list[Column]]:
    """The columns that seem to be tests, and others that are coded like tests but seem not to be."""
    others = other_columns(sheet, taken)
    coded = [column for column in others if looks_like_results(column, coding)]
    named = [column for column in coded if column.cutoff or not vocabulary.names_no_test(column.name)]
    tests = [column for column in named if column.cutoff or len(column.tally()) > 1]
    if len(tests) < fewest:
        # A test may never have been positive, or be in a coding that has to be asked about.
        few = [c for c in others if has_few_values(c) and not vocabulary.names_no_test(c.name)]
        tests = named if len(named) >= fewest else [c for c in others if _among(c, [*named, *few])]
    like_tests = [c for c in others if len(c.tally()) == 2 or _among(c, coded)]
    return tests, [c for c in like_tests if not _among(c, tests)]


def choose_roles(
    sheet: Sheet,
    *,
    tests: tuple[str, ...],
    reference: str | None,
    count: str | None,
    arm: str | None,
    coding: Coding,
    besides: list[Column],
    everyone: int | None = None,
) -> Roles:
    """`besides` are columns with another use, such as covariates."""
    counts = count_column(sheet, count)
    chosen = [sheet.column(name) for name in tests]
    arms = None if arm is None else sheet.column(arm)
    counts_and_arms = [column for column in (counts, arms) if column]
    taken = [*chosen, *besides, *counts_and_arms]
    cautions: list[Caution] = []
    standard = None
    if reference is not None:
        standard = sheet.column(reference)
    elif everyone is None:
        standard, cautions = choose_reference(sheet, taken, tests_named=bool(chosen))
    references = [standard] if standard else []
    if not chosen:
        chosen, assumed = _choose_tests(sheet, taken, references, coding, in_arms=arms is not None)
        cautions += assumed
    _check_number_of_tests(chosen, in_arms=arms is not None)
    used = [*chosen, *references, *counts_and_arms]
    for i, column in enumerate(used):
        if _among(column, used[:i]):
            raise InputError(f"Column {quoted(column.name)} is given two roles. Each column can have only one.")
    sheet.check_headings(used)
    cautions += _empty_column_cautions(sheet, chosen, [*references, *besides, *counts_and_arms], coding)
    cautions += cutoff_cautions(sheet, chosen, [*used, *besides])
    coding, unchanged = scoped(coding, chosen, standard)
    return Roles(tuple(chosen), standard, counts, arms, (*cautions, *unchanged), coding, everyone)


def _choose_tests(
    sheet: Sheet, taken: list[Column], references: list[Column], coding: Coding, *, in_arms: bool
) -> tuple[list[Column], list[Caution]]:
    usual = 1 if in_arms else 2
    tests, passed_over = likely_tests(sheet, [*taken, *references], coding, fewest=usual)
    messages = []
    if len(tests) > 2 or any(not vocabulary.names_no_test(column.name) for column in passed_over):
        if passed_over:
            assumed = f"The tests were taken to be {_names(tests)}, and not {_names(passed_over)}."
        else:
            assumed = f"The tests were taken to be {_names(tests)}."
        messages.append(f"{assumed} If that is wrong, name them with --tests.")
    if len(tests) < usual and (scores := likely_scores(other_columns(sheet, [*taken, *references, *tests]))):
        if not tests:
            sheet.check_headings(scores)
            raise needs_cutoff(scores)
        messages.append(
            f"The only test was taken to be {_names(tests)}. To use the scores in {_names(scores, 'or')} as well, "
            "give a cut-off with --cutoff."
        )
    if len(tests) == 1 and not in_arms and (unused := arm_columns(sheet, taken)):
        raise Unsettled(
            f"There is one column of results. Does column {quoted(unused[0].name)} name each subject's arm?",
            "If so, name it with --arm; if there is only one test, name that with --tests.",
        )
    return tests, [Caution("tests_assumed", message) for message in messages]


def _empty_column_cautions(sheet: Sheet, tests: list[Column], taken: list[Column], coding: Coding) -> list[Caution]:
    empty = [
        column
        for column in other_columns(sheet, [*tests, *taken])
        if all(vocabulary.meaning(value) in vocabulary.MISSING for value in column.values)
        and not (vocabulary.names_no_test(column.name) or vocabulary.names_remarks(column.name))
    ]
    if not empty:
        return []
    # Whoever has passed over a column of results has chosen the tests with care.
    likely, _ = likely_tests(sheet, taken, coding, fewest=0)
    if not all(_among(column, tests) for column in likely):
        return []
    if len(empty) == 1:
        message = f"Column {_names(empty)} is empty, so it was not taken as a test."
    else:
        message = f"Columns {_names(empty)} are empty, so they were not taken as tests."
    return [Caution("empty_column", message)]


def _check_number_of_tests(tests: list[Column], *, in_arms: bool) -> None:
    found = f"{len(tests)} ({_names(tests)})" if tests else "none"
    if in_arms and len(tests) != 1:
        raise Unsettled(
            f"The analysis needs one column of results for all the arms; found {found}.", "Name it with --tests."
        )
    if not 1 <= len(tests) <= limits.TESTS:
        raise Unsettled(
            f"The analysis needs 1 to {limits.TESTS} test columns; found {found}.", "Name them with --tests."
        )


def cutoff_cautions(sheet: Sheet, tests: list[Column], used: list[Column]) -> list[Caution]:
    cautions = []
    for column in sheet.columns:
        if not column.cutoff:
            continue
        if not _among(column, used):
            raise InputError(f"Column {quoted(column.name)} has a cut-off, but is neither a test nor the reference.")
        sentences = [f"{quoted(column.name)} is positive where it is {column.cutoff}."]
        if _among(column, tests):
            sentences.append(FLATTERS)
        cautions.append(Caution("cutoff", " ".join(sentences)))
    return cautions
