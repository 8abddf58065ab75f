"""The same tests at another prevalence: their sensitivity and specificity stay, and their other measures move."""

from planner.common.errors import refuse
from planner.design.document import vary
from planner.design.endpoints import LIKELIHOOD_RATIOS, OUTCOME_RATE, SENSITIVITY_SPECIFICITY
from planner.design.facts import Unattainable
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE, Design, Matrix
from planner.design.stated import fit_at
from planner.model.stated import accuracy_of

_FREE_OF_PREVALENCE = {*SENSITIVITY_SPECIFICITY, *LIKELIHOOD_RATIOS, OUTCOME_RATE}


def with_accuracy_held(design: Design, stated_at: float | None) -> Design:
    """The design whose tests have their stated values at the prevalence `stated_at`, restated at its own prevalence.

    Each test keeps the measures in which it was stated. The dependence within each disease group stays too.
    """
    prevalence = design.study.prevalence
    if prevalence is None or prevalence == stated_at:
        return design
    restated: dict[str, object] = {}
    for place, test in enumerate(design.tests, 1):
        moving = [measure for measure in test.facts if measure not in _FREE_OF_PREVALENCE]
        if not moving:
            continue
        try:
            fit = fit_at(test, stated_at)
        except Unattainable as error:
            raise refuse(f"tests.{place}.{test.key_of(error.key)}", str(error)) from None
        if "prevalence" not in fit.known:
            raise refuse(
                "study.prevalence",
                "The sensitivity and specificity cannot be held, because they follow from the stated values only at "
                "a prevalence. Give the design one, or hold the values as they were stated.",
            )
        of_the_diseased = set(moving) <= {"detection_rate", "missed_rate"}
        if not (of_the_diseased or fit.known.keys() >= set(SENSITIVITY_SPECIFICITY)):
            raise refuse(
                f"tests.{place}.{'detection_rate' if test.by_rates else 'sensitivity'}",
                "The sensitivity and specificity cannot be held, because they do not follow from what is stated of "
                "this test. Give this value too, or hold the values as they were stated.",
            )
        accuracy = accuracy_of(fit, fit.known["prevalence"])
        restated |= {f"tests.{place}.{test.key_of(key)}": accuracy.value(key, prevalence) for key in moving}
    if design.dependence.scale == DISCORDANT_RATE and stated_at is not None:
        for group, growth in zip(GROUPS, (prevalence / stated_at, (1 - prevalence) / (1 - stated_at)), strict=True):
            restated[f"dependence.{group}"] = _scaled(getattr(design.dependence, group), growth)
    return vary(design, restated)


def _scaled(stated: float | Matrix | None, factor: float) -> float | list[list[float]] | None:
    if isinstance(stated, tuple):
        return [[value * factor for value in row] for row in stated]
    return None if stated is None else stated * factor
