"""What a design's facts say of each of its tests, which share one prevalence."""

from planner.common.errors import DesignError, Problem
from planner.design.endpoints import PREVALENCE
from planner.design.facts import Fit, Unattainable, tables_that_fit
from planner.design.schema import Design, DiagnosticTest

_IMPLIED = (
    "That prevalence follows from another test's values. If the tests do not share one reference standard, leave out a "
    "value that the endpoint does not need, or compare an outcome rate."
)


def fits(design: Design) -> tuple[Fit, ...]:
    """For each test, or a DesignError that names each value that no test can have."""
    found = fit_of_each(design)
    if problems := [each for each in found if isinstance(each, Problem)]:
        raise DesignError(*problems)
    return tuple(each for each in found if isinstance(each, Fit))


def fit_of_each(design: Design) -> list[Fit | Problem]:
    """For each test, the tables that fit it, or why there are none."""
    prevalence = known_prevalence(design)
    found: list[Fit | Problem] = []
    for place, test in enumerate(design.tests, 1):
        try:
            found.append(fit_at(test, prevalence) if design.study.prevalence else _fit_at_implied(test, prevalence))
        except Unattainable as error:
            message = str(error)
            if design.study.prevalence is None and _fits_alone(test):
                message = f"{message} {_IMPLIED}"
            found.append(Problem(f"tests.{place}.{test.key_of(error.key)}", message))
    return found


def _fits_alone(test: DiagnosticTest) -> bool:
    try:
        fit_at(test, None)
    except Unattainable:
        return False
    return True


def fit_at(test: DiagnosticTest, prevalence: float | None) -> Fit:
    """Raises Unattainable where there is no such test."""
    return tables_that_fit(test.facts if prevalence is None else test.facts | {PREVALENCE: prevalence})


def known_prevalence(design: Design) -> float | None:
    """As it was stated, or as the facts about the first test to fix it imply."""
    if design.study.prevalence is not None:
        return design.study.prevalence
    for test in design.tests:
        try:
            if implied := fit_at(test, None).known.get(PREVALENCE):
                return implied
        except Unattainable:
            continue
    return None


def _fit_at_implied(test: DiagnosticTest, prevalence: float | None) -> Fit:
    """A prevalence that follows from rounded facts is itself good to two digits, and so is checked no closer."""
    own = fit_at(test, None)
    if prevalence is None or own.known.get(PREVALENCE) == prevalence:
        return own
    if PREVALENCE not in own.known:
        return fit_at(test, prevalence)
    rounded = fit_at(test, float(f"{prevalence:.2g}"))
    return tables_that_fit(dict(rounded.used) | {PREVALENCE: prevalence})
