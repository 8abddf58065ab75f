"""The same tests at another prevalence: their sensitivity and specificity stay, and their other measures move."""

from planner.common.errors import refuse
from planner.design.document import vary
from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.design.schema import Design
from planner.model.accuracy import Unattainable
from planner.model.stated import accuracy_of


def with_accuracy_held(design: Design, stated_at: float | None) -> Design:
    """The design whose tests have their stated values at the prevalence `stated_at`, restated at its own prevalence.

    Each test keeps the measures in which it was stated. The dependence is within each disease group, so it stays too.
    """
    prevalence = design.study.prevalence
    if prevalence is None or prevalence == stated_at:
        return design
    restated = {}
    for place, test in enumerate(design.tests, 1):
        if test.form == SENSITIVITY_SPECIFICITY:
            continue
        if stated_at is None:
            raise refuse(
                "study.prevalence",
                "The sensitivity and specificity cannot be held, because they follow from the stated values only at "
                "a prevalence. Give the design one, or hold the values as they were stated.",
            )
        if test.given == ("recall_rate",):
            raise refuse(
                f"tests.{place}.detection_rate",
                "The sensitivity and specificity cannot be held, because they do not follow from a recall rate alone. "
                "Give the detection rate too, or hold the values as they were stated.",
            )
        try:
            accuracy = accuracy_of(test, stated_at)
        except Unattainable as error:
            raise refuse(f"tests.{place}.{error.key}", str(error)) from None
        for measure in test.given:
            restated[f"tests.{place}.{measure}"] = accuracy.value(measure, prevalence)
    return vary(design, restated)
