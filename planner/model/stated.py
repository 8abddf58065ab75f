"""A test as the design states it. What is left out, because it cannot matter, gets a stand-in."""

from dataclasses import replace

from planner.common.text import proportion
from planner.design.endpoints import PREDICTIVE_VALUES, SCREENING_RATES, SENSITIVITY_SPECIFICITY
from planner.design.needs import PREVALENCE, implied
from planner.design.schema import Design, DiagnosticTest
from planner.model.accuracy import Accuracy, Unattainable, from_pair

_STAND_IN = 0.9


def working_prevalence(design: Design) -> float:
    """The stated one; or else one that leaves every test's rates as much room as it can."""
    if design.study.prevalence is not None:
        return design.study.prevalence
    found = max(test.detection_rate or 0 for test in design.tests)
    alarms = max(
        test.recall_rate - test.detection_rate if test.recall_rate and test.detection_rate else 0
        for test in design.tests
    )
    return (found + 1 - max(alarms, 0)) / 2


def accuracy_of(test: DiagnosticTest, prevalence: float, *, stand_in: bool = False) -> Accuracy:
    """Raises Unattainable unless the test is better than chance, as far as that can be told."""
    known = implied({*test.given, *[PREVALENCE] * (not stand_in)})
    first, second = (getattr(test, key) for key in test.form)
    if test.form == SCREENING_RATES:
        return replace(_from_rates(first, second, prevalence, stand_in=stand_in), known=known)
    if test.form == PREDICTIVE_VALUES:
        return from_pair(test.form, first, second, prevalence)
    if first and second and first + second <= 1 + 1e-12:
        raise Unattainable(
            "specificity",
            f"{proportion(second, 6)} is out of range: the specificity of a test that is better than chance is "
            f"above 1 minus its sensitivity ({proportion(1 - first, 6)}) and below 1.",
        )
    return replace(from_pair(SENSITIVITY_SPECIFICITY, first or _STAND_IN, second or _STAND_IN, prevalence), known=known)


def _from_rates(found: float | None, recalled: float | None, prevalence: float, *, stand_in: bool) -> Accuracy:
    if found is None:
        assert recalled is not None
        return Accuracy(recalled, 1 - recalled)
    if recalled is not None and recalled <= found * (1 + 1e-9):
        raise Unattainable(
            "recall_rate",
            f"{proportion(recalled, 6)} is out of range: everyone who is detected was recalled, so the recall rate is "
            f"above the detection rate ({proportion(found, 6)}).",
        )
    if found >= prevalence * (1 - 1e-9):
        reason = "the arms share one prevalence, and none fits this rate beside another test's false alarms"
        if not stand_in:
            reason = f"no test finds more than there is, so it is below the prevalence ({proportion(prevalence, 6)})"
        raise Unattainable("detection_rate", f"{proportion(found, 6)} is out of range: {reason}.")
    if recalled is None:
        return Accuracy(found / prevalence, _STAND_IN)
    if not stand_in and recalled >= found / prevalence * (1 - 1e-12):
        raise Unattainable(
            "recall_rate",
            f"{proportion(recalled, 6)} is out of range: a test that is better than chance recalls a smaller share of "
            f"everyone than of the diseased ({proportion(found / prevalence, 6)}).",
        )
    return from_pair(SCREENING_RATES, found, recalled, prevalence)
