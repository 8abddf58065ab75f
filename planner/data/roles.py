"""Which columns are the tests, the reference standard and the counts."""

from dataclasses import dataclass

from planner.common import limits
from planner.common.errors import Caution, InputError
from planner.common.text import quoted, some_of
from planner.data import vocabulary
from planner.data.coding import Coding
from planner.data.questions import Unsettled
from planner.data.scores import FLATTERS, likely_scores, needs_cutoff
from planner.data.sheet import Column, Sheet

NO_COUNTS = "none"


@dataclass(frozen=True)
class Roles:
    tests: tuple[Column, ...]
    reference: Column
    count: Column | None
    arm: Column | None
    cautions: tuple[Caution, ...]


def _names(columns: list[Column], word: str = "and") -> str:
    return some_of((quoted(column.name) for column in columns), word)


def looks_like_results(column: Column, coding: Coding) -> bool:
    """Leniently: a test with a few odd values must be asked about, not passed over."""
    tally = column.tally()
    if column.cutoff or (column.labels and len(tally) == 2):
        return True
    known = {m for m in tally if m in vocabulary.RESULTS or m in coding.stated(column)}
    if not known or set(tally) in ({"m", "f"}, {"f"}):
        return False
    share, odd = sum(tally[m] for m in known) / tally.total(), len(tally) - len(known)
    in_words = len(known) > 1 and not any(m.isdecimal() for m in known)
    return share >= 0.9 or (share >= 0.5 and odd <= 2) or (in_words and odd <= 4) or set(tally) == {"1", "2"}


def count_column(sheet: Sheet, name: str | None) -> Column | None:
    if name is not None:
        return None if name.casefold() == NO_COUNTS else sheet.column(name)
    found = [column for column in sheet.columns if vocabulary.name_key(column.name) in vocabulary.COUNT_NAMES]
    if len(found) > 1:
        raise Unsettled(f"Which of {_names(found)} holds the counts?", "Name it with --count.")
    return found[0] if found else None


def reference_columns(sheet: Sheet, taken: list[Column]) -> list[Column]:
    """Those whose names say that they are the reference standard. A reference number is not one."""
    named = [c for c in free(sheet, taken) if vocabulary.names_the_reference(c.name) and c.codes is not None]
    return [c for c in named if len(c.tally()) <= 4 or looks_like_results(c, Coding())]


def choose_reference(sheet: Sheet, taken: list[Column]) -> tuple[Column, list[Caution]]:
    """The one column whose whole name says so, or the only candidate that is left."""
    named, others = reference_columns(sheet, taken), free(sheet, taken)
    if len(named) == 1:
        return named[0], []
    few = [c for c in others if 1 <= len(c.tally()) <= 4 or looks_like_results(c, Coding())]
    hinted = [
        c
        for c in likely_scores(c for c in others if vocabulary.reference_rank(c.name) <= 1)
        if not any(c is d for d in few)
    ]
    candidates = sorted(named or [*few, *hinted] or others, key=lambda c: vocabulary.reference_rank(c.name))
    left = [
        c for c in (*few, *hinted) if not vocabulary.names_no_test(c.name) and (c.codes is None or len(c.tally()) > 1)
    ]
    # A score with a cut-off is a test, unless its name suggests otherwise.
    left = [c for c in left if not c.cutoff or vocabulary.reference_rank(c.name) <= 2]
    likely = [c for c in left if vocabulary.reference_rank(c.name) <= 2]
    # "Outcome" or "status" is taken only where no other name has any claim.
    left = likely if len(likely) == 1 and vocabulary.names_it_vaguely(likely[0].name) else left
    if len(left) == 1 and not named and len(others) + len(taken) > 1:
        message = f"The reference standard was assumed to be {quoted(left[0].name)}, the only likely column left."
        return left[0], [Caution("reference_assumed", f"{message} If that is wrong, name it with --reference.")]
    could_be = f" It could be {_names(candidates, 'or')}." if candidates else " No column is left for it."
    raise Unsettled(f"Which column is the reference standard?{could_be}", "Name it with --reference.")


def arm_columns(sheet: Sheet, taken: list[Column]) -> list[Column]:
    return [c for c in free(sheet, taken) if vocabulary.names_the_arm(c.name) and 2 <= len(c.tally()) <= limits.TESTS]


def free(sheet: Sheet, taken: list[Column]) -> list[Column]:
    positions = {column.position for column in taken}
    return [column for column in sheet.columns if column.position not in positions]


def likely_tests(
    sheet: Sheet, taken: list[Column], coding: Coding, fewest: int = 2
) -> tuple[list[Column], list[Column]]:
    """The columns that seem to be tests, and others that are coded like tests but seem not to be."""
    others = free(sheet, taken)
    coded = [column for column in others if looks_like_results(column, coding)]
    named = [column for column in coded if column.cutoff or not vocabulary.names_no_test(column.name)]
    tests = [column for column in named if column.cutoff or len(column.tally()) > 1]
    if len(tests) < fewest:
        # A test may never have been positive, or be in a coding that has to be asked about.
        few = [c for c in others if 1 <= len(c.tally()) <= 4 and not vocabulary.names_no_test(c.name)]
        tests = named if len(named) >= fewest else [c for c in others if any(c is d for d in (*named, *few))]
    return tests, [
        c for c in others if (len(c.tally()) == 2 or any(c is d for d in coded)) and not any(c is t for t in tests)
    ]


def choose_roles(
    sheet: Sheet,
    *,
    tests: tuple[str, ...],
    reference: str | None,
    count: str | None,
    arm: str | None,
    coding: Coding,
    besides: list[Column],
) -> Roles:
    """`besides` are columns with another use, such as covariates."""
    counts, chosen = count_column(sheet, count), [sheet.column(name) for name in tests]
    arms = None if arm is None else sheet.column(arm)
    taken = [*chosen, *besides, *filter(None, (counts, arms))]
    gold, cautions = (sheet.column(reference), []) if reference is not None else choose_reference(sheet, taken)
    standard = [gold]
    if not chosen:
        chosen, passed = likely_tests(sheet, [*taken, *standard], coding, 1 if arms else 2)
        if len(chosen) > 2 or any(not vocabulary.names_no_test(column.name) for column in passed):
            left = f", and not {_names(passed)}" if passed else ""
            message = f"The tests were taken to be {_names(chosen)}{left}. If that is wrong, name them with --tests."
            cautions.append(Caution("tests_assumed", message))
        if len(chosen) < 2 - bool(arms) and (scores := likely_scores(free(sheet, [*taken, *standard, *chosen]))):
            if not chosen:
                raise needs_cutoff(scores)
            message = f"The only test was taken to be {_names(chosen)}. To use the scores in {_names(scores, 'or')}"
            cautions.append(Caution("tests_assumed", f"{message} as well, give a cut-off with --cutoff."))
        if len(chosen) == 1 and not arms and (unused := arm_columns(sheet, taken)):
            raise Unsettled(
                f"There is one column of results. Does column {quoted(unused[0].name)} name each subject's arm?",
                "If so, name it with --arm; if there is only one test, name that with --tests.",
            )
    if not 1 <= len(chosen) <= (1 if arms else limits.TESTS):
        found = f"{len(chosen)} ({_names(chosen)})" if chosen else "none"
        wanted = "one column of results for all the arms" if arms else f"1 to {limits.TESTS} test columns"
        raise Unsettled(
            f"The analysis needs {wanted}; found {found}.", f"Name {'it' if arms else 'them'} with --tests."
        )
    used = [*chosen, *standard, *filter(None, (counts, arms))]
    for i, column in enumerate(used):
        if any(column.position == other.position for other in used[:i]):
            raise InputError(f"Column {quoted(column.name)} is given two roles. Each column can have only one.")
        sheet.column(column.name)  # Refuses a name that two columns share.
    for column in sheet.columns:
        if column.cutoff and not any(column.position == other.position for other in (*used, *besides)):
            raise InputError(f"Column {quoted(column.name)} has a cut-off, but is neither a test nor the reference.")
        if column.cutoff:
            flatters = f" {FLATTERS}" * any(column.position == test.position for test in chosen)
            cautions.append(
                Caution("cutoff", f"{quoted(column.name)} is positive where it is {column.cutoff}.{flatters}")
            )
    return Roles(tuple(chosen), standard[0], counts, arms, tuple(cautions))
