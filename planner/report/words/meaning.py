"""What the hypothesis means: success as a confidence bound, the margin for patients, and what is taken on trust."""

import contextlib

from planner.common.text import capital, listed, percent
from planner.design.endpoints import ENDPOINTS, SENSITIVITY_SPECIFICITY
from planner.inference.hypothesis import Comparison
from planner.inference.procedure import Procedure
from planner.model.accuracy import Unattainable
from planner.report.words import digits, phrases
from planner.solver.setup import Setup


def _bound(procedure: Procedure, endpoint: str) -> str:
    label, null = procedure.terms[endpoint].label, procedure.null_value(endpoint)
    what = f"{label} {'ratio' if procedure.method.logarithmic else 'difference'}"
    value = phrases.contrast_value(procedure, endpoint, null, 6) if null else "0"
    if procedure.hypothesis.single_test:
        what, value = label, phrases.measure_value(endpoint, null, 6)
    if procedure.hypothesis.sides == 2:
        return f"the interval for the {what} excludes {value}"
    side = (
        "lower limit for the {} is above {}" if ENDPOINTS[endpoint].better > 0 else "upper limit for the {} is below {}"
    )
    return f"the {side.format(what, value)}"


def success(setup: Setup) -> str:
    """Only where an interval and the test are bound to agree."""
    procedure = setup.procedure
    if setup.design.for_precision:
        return ""
    if procedure.hypothesis.joint:
        return "A global rejection shows that the tests differ, not that either is better."
    if procedure.for_intervals() != procedure or not (
        procedure.hypothesis.single_comparison or procedure.hypothesis.co_primary
    ):
        return ""
    bounds = listed(_bound(procedure, endpoint) for endpoint in procedure.hypothesis.endpoints)
    level, each = (
        percent(1 - 2 * procedure.hypothesis.alpha / procedure.hypothesis.sides),
        ", in every comparison" * (procedure.hypothesis.tests > 2),
    )
    return f"The study succeeds if, at two-sided {level} confidence, {bounds}{each}."


def margin(setup: Setup, endpoint: str) -> str:
    """'The margin allows the NPV to fall from 99% to 94%, and so the sensitivity from 98% to 86%.'"""
    procedure, population, last = setup.procedure, setup.population, setup.hypothesis.tests - 1
    if procedure.handicap(endpoint) <= 0:
        return ""
    null, terms = setup.boundary(Comparison(endpoint, 0, last)), procedure.terms
    ends = [digits.shown(setup, endpoint, value) for value in (population.value(endpoint, last), null)]
    verb = "fall" if ENDPOINTS[endpoint].better > 0 else "rise"
    words = f"the margin allows the {terms[endpoint].label} to {verb} from {ends[0]} to {ends[1]}"
    # Too many false positives spoil a PPV, and too many false negatives an NPV.
    felt = SENSITIVITY_SPECIFICITY[endpoint in ("ppv", "lr_positive", "recall_rate")]
    if endpoint not in SENSITIVITY_SPECIFICITY and population.knows(felt):
        with contextlib.suppress(Unattainable):
            worse = population.tests[last].moved({endpoint: null}, population.prevalence)
            values = population.value(felt, last), worse.value(felt, population.prevalence)
            start, end = (digits.fixed(felt, value, digits.decimals_for(felt, values)) for value in values)
            words += f", and so the {terms[felt].label} to fall from {start} to {end}"
    return f"{capital(words)}."


def reference(setup: Setup) -> str:
    if setup.design.study.agreement:
        return "The comparator method is not taken to be right, so this measures agreement and not accuracy."
    return "The reference standard is taken to be right."
