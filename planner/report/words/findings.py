"""The sentences that state a plan's results: the size, the allowance for loss, and a wrong prevalence."""

import math

from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES
from planner.report.words import caveats, phrases
from planner.solver.formula.size import has_effect
from planner.solver.level import is_liberal
from planner.solver.results import Plan, Size
from planner.text import capital, counted, error_rate, percent, rate, sentences


def error_clause(plan: Plan) -> str:
    """The worst simulated type I error. Where it is too high, the paragraph has a sentence for it instead."""
    error, procedure = plan.recommended.worst_type_i_error, plan.hypothesis
    if error is None or is_liberal(error, procedure):
        return ""
    kind = "family-wise type I error" if procedure.rule == "any" and not procedure.single else "type I error"
    return f"the {kind} was {error_rate(error, procedure.alpha)} at the least favourable null simulated"


def size(plan: Plan) -> str:
    chosen, goal, formula = plan.recommended, plan.design.goal, plan.formula
    if goal.half_width:
        return _precision(plan)
    error = error_clause(plan)
    simulated = (
        f"{rate(chosen.power)} (Monte Carlo standard error {100 * chosen.power_se:.2f} percentage points) in "
        f"{chosen.replicates:,} simulated studies{f', and {error}' if error else ''}"
    )
    diseased = caveats.expected_diseased(plan)
    if plan.detectable_checks and not has_effect(plan.setup):
        return sentences(detectable(plan), diseased, error and f"{capital(error)}.")
    if plan.detectable_checks:
        return sentences(detectable(plan), diseased, f"At the assumed values, the power was {simulated}.")
    if goal.power is None:
        return (
            f"With {phrases.size_phrase(chosen)}, the power was {simulated}; the large-sample formula gives a power "
            f"of {rate(formula.power)}. {diseased}"
        ).strip()
    return sentences(
        f"A power of {percent(goal.power)} requires {phrases.size_phrase(chosen)}.",
        diseased,
        f"This size was found by simulation: the power was {simulated}.",
        _by_formula(plan),
    )


def _by_formula(plan: Plan) -> str:
    same = plan.formula.n == plan.recommended.n
    return f"The large-sample formula gives {'the same size' if same else counted(plan.formula.n, 'subject')}."


def _precision(plan: Plan) -> str:
    chosen, procedure = plan.recommended, plan.hypothesis
    widest = "" if procedure.single else " for the widest interval"
    return sentences(
        f"A half-width of {phrases.half_width(procedure, plan.design.goal.half_width, 6)}{widest} requires "
        f"{phrases.size_phrase(chosen)}: the smallest size at which the median half-width in simulated studies met "
        "that goal.",
        caveats.expected_diseased(plan),
        _by_formula(plan),
    )


def detectable(plan: Plan, *, detail: bool = True) -> str:
    procedure, name, clauses = plan.hypothesis, plan.design.names[0], []
    for found in plan.detectable_checks or ():
        endpoint = ENDPOINTS[found.endpoint]
        other = ENDPOINTS[next(key for key in endpoint.pair if key != found.endpoint)].label
        if found.value is not None:
            held = f", with its {other} as assumed" if detail else ""
            clauses.append(f"the {endpoint.label} of {name} is {phrases.detected(procedure, found)}{held}")
    opening, power = f"With {phrases.size_phrase(plan.recommended)}", percent(plan.design.goal.power or 0)
    if not clauses:
        if any(found.met_without for found in plan.detectable_checks or ()):
            return f"{opening}, the assumed differences already give a power above {power}."
        return f"{opening}, no change in one value of {name} gives a power of {power}."
    cases = ", or if ".join(clauses)
    smallest = "; this is the smallest detectable effect, found by simulation" if detail else ""
    return f"{opening}, the power is {power} if {cases}{smallest}."


def allowance(plan: Plan) -> str:
    chosen, loss = plan.recommended, plan.design.study.loss
    if not loss:
        return "No allowance is made for loss."
    enrolled = Size(n=chosen.enrol, cases=chosen.enrol_cases, controls=chosen.enrol_controls)
    return f"Allowing for {percent(loss)} without usable results, we will enrol {phrases.size_phrase(enrolled)}."


def _between(values: list[float | None]) -> str:
    known = [value for value in values if value is not None]
    low, high = (rate(value, 0 if max(known) > 0.3 else 1) for value in (min(known), max(known)))
    return f"stay at {low}" if low == high else f"be between {low} and {high}"


def _consequence(plan: Plan) -> str:
    """What the plan's goal would come to across the prevalences; nothing where that is not known."""
    rows, errors = plan.prevalence_sensitivity, [row.worst_type_i_error for row in plan.prevalence_sensitivity]
    error = f"the type I error would {_between(errors)}" if any(each is not None for each in errors) else ""
    if plan.design.goal.half_width:
        widest = max(row.half_width or math.inf for row in rows)
        if math.isinf(widest):
            return "most studies could fail to give an interval"
        return f"the median half-width would be at most {phrases.half_width(plan.hypothesis, widest)}"
    if not has_effect(plan.setup):
        return error
    power = f"the power{' at the assumed values' * bool(plan.detectable)} would {_between([row.power for row in rows])}"
    if error and plan.hypothesis.margin is not None and plan.setup.sampling.external_prevalence:
        return f"{power} and, because of the margin, {error}"
    return power


def wrong_prevalence(plan: Plan) -> str:
    rows, procedure, power = plan.prevalence_sensitivity, plan.hypothesis, _consequence(plan)
    reach = f"anywhere from {percent(rows[0].prevalence, 3)} to {percent(rows[-1].prevalence, 3)}"
    if not power:
        return ""
    if not plan.setup.sampling.external_prevalence:
        return f"If the true prevalence were {reach}, with sensitivity and specificity unchanged, {power}."
    if procedure.endpoints[0] not in PREDICTIVE_VALUES:
        return "This comparison does not depend on the prevalence, though any predictive values reported would."
    biases = [abs(b) for row in rows for values in (row.bias or {}).values() for b in values if b is not None]
    coverage = min(c for row in rows for values in (row.coverage or {}).values() for c in values if c is not None)
    return capital(
        f"if the prevalence used in the analysis were {reach}, {power}; the estimated predictive values would be "
        f"biased by up to {100 * max(biases, default=0):.1f} percentage points, and the coverage of their "
        f"{percent(1 - procedure.interval_alpha)} confidence intervals could fall to {rate(coverage, 0)}."
    )
