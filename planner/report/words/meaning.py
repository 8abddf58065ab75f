"""What a non-inferiority margin means for patients."""

from planner.inference.hypothesis import Comparison
from planner.model.accuracy import Unattainable
from planner.report.words import digits, values
from planner.sentences.questions import non_inferiority
from planner.solver.setup import Setup

# Too many false positives spoil a PPV, and too many false negatives an NPV.
_FELT_IN = {
    "ppv": "specificity",
    "lr_positive": "specificity",
    "recall_rate": "specificity",
    "npv": "sensitivity",
    "lr_negative": "sensitivity",
    "detection_rate": "sensitivity",
    "missed_rate": "sensitivity",
}


def _felt(setup: Setup, endpoint: str, boundary: float) -> dict[str, str]:
    """The blanks for the comparator's sensitivity or specificity, before and at the margin, if they are known."""
    population, felt = setup.population, _FELT_IN.get(endpoint)
    if felt is None or not population.knows(felt):
        return {}
    comparator = population.tests[-1]
    try:
        worse = comparator.moved({endpoint: boundary}, population.prevalence)
    except Unattainable:
        return {}
    start = comparator.value(felt, population.prevalence)
    end = worse.value(felt, population.prevalence)
    if end >= start:
        return {}
    decimals = digits.without_idle_zero(digits.decimals_for(felt, (start, end)), [start, end])
    return {
        "felt": setup.design.terms[felt].label,
        "felt_start": digits.fixed(felt, start, decimals),
        "felt_end": digits.fixed(felt, end, decimals),
    }


def margin(setup: Setup, endpoint: str) -> str:
    """'The margin allows the NPV to fall from 99% to 94%, and so the sensitivity to fall from 98% to 86%.'"""
    if setup.procedure.handicap(endpoint) <= 0:
        return ""
    comparator = setup.hypothesis.tests - 1
    boundary = setup.boundary(Comparison(endpoint, 0, comparator))
    start = values.derived(setup, endpoint, setup.population.value(endpoint, comparator))
    end = values.derived(setup, endpoint, boundary)
    if start == end:
        return ""
    felt = _felt(setup, endpoint, boundary)
    if setup.hypothesis.better(endpoint) > 0:
        sentence = non_inferiority.MAY_FALL_AND_SO if felt else non_inferiority.MAY_FALL
    else:
        sentence = non_inferiority.MAY_RISE_AND_SO if felt else non_inferiority.MAY_RISE
    return sentence.format(measure=setup.design.terms[endpoint].label, start=start, end=end, **felt)
