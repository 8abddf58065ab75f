"""A test as the design states it. What is left out, because it cannot matter, gets a placeholder."""

from dataclasses import replace

from planner.common.text import proportion
from planner.design.endpoints import PREDICTIVE_VALUES, SCREENING_RATES, SENSITIVITY_SPECIFICITY
from planner.design.needs import PREVALENCE, implied
from planner.design.schema import Design, DiagnosticTest
from planner.model.accuracy import Accuracy, Unattainable, from_pair

# For a sensitivity or a specificity.
_PLACEHOLDER = 0.9


def working_prevalence(design: Design) -> float:
    """The stated one; or else a placeholder, midway between the least and the most that every test's rates allow."""
    if design.study.prevalence is not None:
        return design.study.prevalence
    most_detected = max(test.detection_rate or 0 for test in design.tests)
    false_positives = [
        test.recall_rate - test.detection_rate for test in design.tests if test.recall_rate and test.detection_rate
    ]
    return (most_detected + 1 - max([0, *false_positives])) / 2


def accuracy_of(test: DiagnosticTest, prevalence: float, *, prevalence_stated: bool = True) -> Accuracy:
    """Raises Unattainable unless the test is better than chance, as far as that can be told."""
    given = set(test.given)
    if prevalence_stated:
        given.add(PREVALENCE)
    first, second = (getattr(test, key) for key in test.form)
    if test.form == PREDICTIVE_VALUES:
        return from_pair(PREDICTIVE_VALUES, first, second, prevalence)
    if test.form == SCREENING_RATES:
        accuracy = _from_rates(first, second, prevalence, prevalence_stated=prevalence_stated)
    else:
        accuracy = _from_sensitivity_and_specificity(first, second, prevalence)
    return replace(accuracy, known=implied(given))


def _from_sensitivity_and_specificity(se: float | None, sp: float | None, prevalence: float) -> Accuracy:
    if se and sp and se + sp <= 1 + 1e-12:
        raise Unattainable(
            "specificity",
            f"{proportion(sp, 6)} is out of range: the specificity of a test that is better than chance is "
            f"above 1 minus its sensitivity ({proportion(1 - se, 6)}) and below 1.",
        )
    return from_pair(SENSITIVITY_SPECIFICITY, se or _PLACEHOLDER, sp or _PLACEHOLDER, prevalence)


def _from_rates(
    detection: float | None, recall: float | None, prevalence: float, *, prevalence_stated: bool
) -> Accuracy:
    if detection is None:
        assert recall is not None
        # A test that ignores the disease has this recall rate at every prevalence.
        return Accuracy(sensitivity=recall, specificity=1 - recall)
    if recall is not None and recall <= detection * (1 + 1e-9):
        raise Unattainable(
            "recall_rate",
            f"{proportion(recall, 6)} is out of range: everyone who is detected was recalled, so the recall rate is "
            f"above the detection rate ({proportion(detection, 6)}).",
        )
    if detection >= prevalence * (1 - 1e-9):
        if prevalence_stated:
            raise Unattainable(
                "detection_rate",
                f"{proportion(detection, 6)} is out of range: no test finds more than there is, so it is below the "
                f"prevalence ({proportion(prevalence, 6)}).",
            )
        raise Unattainable(
            "detection_rate",
            f"{proportion(detection, 6)} is out of range: the arms share one prevalence, and none fits this rate "
            "beside another test's false alarms.",
        )
    sensitivity = detection / prevalence
    if recall is None:
        return Accuracy(sensitivity, specificity=_PLACEHOLDER)
    if prevalence_stated and recall >= sensitivity * (1 - 1e-12):
        raise Unattainable(
            "recall_rate",
            f"{proportion(recall, 6)} is out of range: a test that is better than chance recalls a smaller share of "
            f"everyone than of the diseased ({proportion(sensitivity, 6)}).",
        )
    return from_pair(SCREENING_RATES, detection, recall, prevalence)
