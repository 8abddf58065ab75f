"""What a plan's goal would come to if the prevalence were wrong."""

import math

from planner.common.text import listed, number, percent, rate
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.report.words import phrases, safe, values
from planner.sentences.plan.wrong_prevalence import IN_THE_ANALYSIS, LEFT_OUT, OF_THE_COHORT, WrongPrevalence
from planner.sentences.studies import case_control
from planner.solver.formula.size import has_effect
from planner.solver.results import Plan
from planner.solver.setup import Setup

# Rates above this are powers, for which whole percentages are enough.
_COARSE = 0.3
# In percentage points.
_SLIGHT_BIAS = 0.01


def _range(rates: list[float]) -> str:
    decimals = 0 if max(rates) > _COARSE else 1
    low, high = rate(min(rates), decimals), rate(max(rates), decimals)
    return f"about {low}" if low == high else f"between {low} and {high}"


def _consequence(plan: Plan, words: WrongPrevalence, low: str, high: str) -> str:
    setup, rows = plan.setup, plan.prevalence_sensitivity
    blanks = {"name": phrases.prevalence_name(plan.design), "held": phrases.held(setup), "low": low, "high": high}
    if plan.design.for_precision:
        widest = max(row.half_width or math.inf for row in rows)
        if math.isinf(widest):
            return words.no_interval.format(**blanks)
        width_name = phrases.width_name(plan.design, plan.recommended)
        return words.width.format(**blanks, width_name=width_name, width=values.half_width(setup, widest))
    if has_effect(setup):
        sentence = words.power_as_assumed if plan.detectable else words.power
        rates = [power for row in rows if (power := row.least_power if setup.powers_each else row.power) is not None]
    else:
        sentence = words.error
        rates = [row.worst_type_i_error for row in rows if row.worst_type_i_error is not None]
    return sentence.format(**blanks, range=_range(rates)) if rates else ""


def _over_the_rows(plan: Plan, words: WrongPrevalence) -> str:
    """Nothing at the safe size, whose own sentence covers the range."""
    if safe.is_taken(plan):
        return ""
    first, last = plan.prevalence_sensitivity[0], plan.prevalence_sensitivity[-1]
    if first.prevalence is None or last.prevalence is None:
        return _consequence(plan, LEFT_OUT, percent(first.factor), percent(last.factor))
    digits = values.AS_TYPED if plan.design.uncertainty.prevalence else 3
    return _consequence(plan, words, percent(first.prevalence, digits), percent(last.prevalence, digits))


def of_cohort(plan: Plan) -> str:
    return _over_the_rows(plan, OF_THE_COHORT) if plan.prevalence_sensitivity else ""


def _predictive_values(plan: Plan) -> list[str]:
    return [endpoint for endpoint in plan.setup.hypothesis.endpoints if endpoint in PREDICTIVE_VALUES]


def enters_the_analysis(setup: Setup) -> bool:
    """Whether an endpoint needs it, where cases and controls are sampled apart."""
    return not {*PREDICTIVE_VALUES, "accuracy"}.isdisjoint(setup.hypothesis.endpoints)


def in_analysis(plan: Plan) -> str:
    """Where the prevalence enters the analysis, and not the sample."""
    if not plan.prevalence_sensitivity:
        return ""
    if enters_the_analysis(plan.setup):
        return _over_the_rows(plan, IN_THE_ANALYSIS)
    name = phrases.prevalence_name(plan.design)
    if plan.design.study.agreement or plan.design.has_scores:
        return case_control.PREVALENCE_UNUSED_AT_ALL.format(name=name)
    return case_control.PREVALENCE_UNUSED.format(name=name)


def bias(plan: Plan) -> str:
    endpoints = _predictive_values(plan)
    biases: list[float] = []
    coverages: list[float] = []
    for row in plan.prevalence_sensitivity:
        if row.bias and row.coverage:
            biases += [abs(each) for endpoint in endpoints for each in row.bias[endpoint] if each is not None]
            coverages += [each for endpoint in endpoints for each in row.coverage[endpoint] if each is not None]
    if not (biases and coverages):
        return ""
    points = 100 * max(biases)
    sentence = case_control.SLIGHT_BIAS if points < _SLIGHT_BIAS else case_control.BIAS
    return sentence.format(
        measures=listed(plan.design.terms[endpoint].label for endpoint in endpoints),
        bias=number(points, 2),
        confidence=percent(1 - plan.setup.procedure.interval_alpha),
        coverage=rate(min(coverages), 0),
    )
