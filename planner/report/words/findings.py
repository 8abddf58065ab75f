"""The sentences that state a plan's results: the size, the allowance for loss, and a wrong prevalence."""

import math

from planner.common.text import capital, counted, error_rate, listed, number, percent, rate, sentences
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.report.words import caveats, other_sizes, phrases
from planner.solver.cautions import prevalence_moves_null
from planner.solver.formula.size import has_effect
from planner.solver.level import is_liberal
from planner.solver.results import Plan, Size


def error_clause(plan: Plan) -> str:
    """The worst simulated type I error. Where it is too high, the paragraph has a sentence for it instead."""
    error, procedure = plan.recommended.worst_type_i_error, plan.setup.procedure
    if error is None or is_liberal(error, procedure):
        return ""
    kind = (
        "family-wise type I error"
        if procedure.hypothesis.rule == "any" and not procedure.hypothesis.single_comparison
        else "type I error"
    )
    tense, how = ("is", "examined") if plan.recommended.exact else ("was", "simulated")
    return f"the {kind} {tense} {error_rate(error, procedure.hypothesis.alpha)} at the least favourable null {how}"


def _power_found(plan: Plan) -> str:
    chosen, error = plan.recommended, error_clause(plan)
    if chosen.exact:
        found = f"is {rate(chosen.power)}, summed exactly over all possible results"
    else:
        noise = f"Monte Carlo standard error {100 * (chosen.power_se or 0):.2f} percentage points"
        found = f"was {rate(chosen.power)} ({noise}) in {chosen.replicates:,} quasi-randomly simulated studies"
    return f"the power {found}{f', and {error}' if error else ''}"


def _expected(plan: Plan) -> str:
    return sentences(caveats.expected_diseased(plan), caveats.expected_results(plan))


def size(plan: Plan) -> str:
    chosen, goal, formula = plan.recommended, plan.design.goal, plan.formula
    if plan.design.for_precision:
        return _precision(plan)
    error, found, diseased = error_clause(plan), _power_found(plan), _expected(plan)
    if plan.detectable_checks and not has_effect(plan.setup):
        return sentences(detectable(plan), diseased, error and f"{capital(error)}.")
    if plan.detectable_checks:
        return sentences(detectable(plan), diseased, f"At the assumed values, {found}.")
    if goal.power is None:
        by_formula = f"the large-sample formula gives a power of {rate(formula.power)}"
        return sentences(f"With {phrases.size_phrase(chosen)}, {found}; {by_formula}.", diseased)
    return sentences(
        f"A power of {percent(goal.power)} requires {phrases.size_phrase(chosen)}.",
        diseased,
        f"At this size {found}." if chosen.exact else f"This size was found by simulation: {found}.",
        other_sizes.first_reached(plan),
        _by_formula(plan),
    )


def _by_formula(plan: Plan) -> str:
    same = plan.formula.n == plan.recommended.n
    which = ", which takes no account of that chance," * (plan.design.goal.chance != 0.5)
    return f"The large-sample formula{which} gives {'the same size' if same else counted(plan.formula.n, 'subject')}."


def _precision(plan: Plan) -> str:
    chosen, procedure, goal = plan.recommended, plan.setup.procedure, plan.design.goal
    widest = "" if procedure.hypothesis.single_comparison else " for the widest interval"
    share = "half" if goal.chance == 0.5 else percent(goal.chance)
    if goal.half_width is None:
        width = f"a half-width of at most {phrases.half_width(procedure, chosen.half_width)}{widest}"
        found = (
            f"{share} of simulated studies gave {width}" if chosen.half_width else "too few studies give an interval"
        )
        return sentences(f"With {phrases.size_phrase(chosen)}, {found}.", caveats.expected_diseased(plan))
    return sentences(
        f"A half-width of {phrases.half_width(procedure, goal.half_width, 6)}{widest} requires "
        f"{phrases.size_phrase(chosen)}: the smallest size from which {share} of simulated studies met that goal.",
        _expected(plan),
        _by_formula(plan),
    )


def detectable(plan: Plan, *, detail: bool = True) -> str:
    procedure, name, clauses = plan.setup.procedure, plan.design.names[0], []
    for found in plan.detectable_checks or ():
        endpoint, test = procedure.terms[found.endpoint], plan.setup.population.tests[0]
        if found.value is not None:
            other = test.held_with(found.endpoint)
            held = f", with its {procedure.terms[other].label} as assumed" * (detail and other in test.known)
            clauses.append(f"the {endpoint.label} of {name} is {phrases.detected(plan.setup, found)}{held}")
    opening, power = f"With {phrases.size_phrase(plan.recommended)}", percent(plan.design.goal.power or 0)
    if not clauses:
        if any(found.met_without for found in plan.detectable_checks or ()):
            return f"{opening}, the assumed differences already give a power above {power}."
        return f"{opening}, no change in one value of {name} gives a power of {power}."
    cases = ", or if ".join(clauses)
    smallest = (
        f"; this is the smallest detectable effect{', found by simulation' * (not plan.recommended.exact)}" * detail
    )
    return f"{opening}, the power is {power} if {cases}{smallest}."


def allowance(plan: Plan) -> str:
    chosen, loss = plan.recommended, plan.design.study.loss
    if not loss:
        return "No allowance is made for loss."
    enrolled = Size(n=chosen.enrol, cases=chosen.enrol_cases, controls=chosen.enrol_controls, arms=chosen.enrol_arms)
    return f"Allowing for {percent(loss)} without usable results, we will enrol {phrases.size_phrase(enrolled)}."


def _between(values: list[float | None]) -> str:
    known = [value for value in values if value is not None]
    low, high = (rate(value, 0 if max(known) > 0.3 else 1) for value in (min(known), max(known)))
    return f"stay at {low}" if low == high else f"be between {low} and {high}"


def _consequence(plan: Plan) -> str:
    """What the plan's goal would come to across the prevalences; nothing where that is not known."""
    rows, errors = plan.prevalence_sensitivity, [row.worst_type_i_error for row in plan.prevalence_sensitivity]
    error = f"the type I error would {_between(errors)}" if any(each is not None for each in errors) else ""
    if plan.design.for_precision:
        widest = max(row.half_width or math.inf for row in rows)
        if math.isinf(widest):
            return "most studies could fail to give an interval"
        return (
            f"the {phrases.width_name(plan.design)} would be at most {phrases.half_width(plan.setup.procedure, widest)}"
        )
    if not has_effect(plan.setup):
        return error
    power = f"the power{' at the assumed values' * bool(plan.detectable)} would {_between([row.power for row in rows])}"
    if error and prevalence_moves_null(plan.setup):
        return f"{power} and, because of the {'target' if plan.setup.hypothesis.single_test else 'margin'}, {error}"
    return power


def wrong_prevalence(plan: Plan) -> str:
    rows, procedure = plan.prevalence_sensitivity, plan.setup.procedure
    if not rows or not (power := _consequence(plan)):
        return ""
    held, (low, high) = phrases.held(plan.setup), (row.prevalence for row in (rows[0], rows[-1]))
    if low is None or high is None:
        reach = f"{percent(rows[0].factor)} to {percent(rows[-1].factor)} as common as these rates imply"
        return f"If the disease were {reach}, with {held} unchanged, {power}."
    reach = f"anywhere from {percent(low, 3)} to {percent(high, 3)}"
    if not plan.setup.sampling.external_prevalence:
        return f"If the true {phrases.prevalence_name(plan.design)} were {reach}, with {held} unchanged, {power}."
    if set(procedure.hypothesis.endpoints).isdisjoint(PREDICTIVE_VALUES):
        others = ", though any predictive values reported would" * (not procedure.agreement)
        return f"This size does not depend on the {phrases.prevalence_name(plan.design)}{others}."
    own = [endpoint for endpoint in procedure.hypothesis.endpoints if endpoint in PREDICTIVE_VALUES]
    bias = max((abs(b) for row in rows if row.bias for e in own for b in row.bias[e] if b is not None), default=0)
    coverage = min(c for row in rows if row.coverage for e in own for c in row.coverage[e] if c is not None)
    return (
        f"If the prevalence used in the analysis were {reach}, {power}; the estimated "
        f"{listed(procedure.terms[e].label for e in own)} would be biased by up to {number(100 * bias, 2)} percentage "
        f"points, and the coverage of a {percent(1 - procedure.interval_alpha)} confidence interval could fall to "
        f"{rate(coverage, 0)}."
    )
