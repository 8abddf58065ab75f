"""What an analysis found, in a sentence for each endpoint."""

from planner.analysis.results import Analysis, Compared, Estimate, Interval
from planner.common.text import capital, listed, number, percent, sentences
from planner.design.endpoints import ENDPOINTS
from planner.report.words import digits, phrases


def _p(value: float) -> str:
    return "p < 0.0001" if value < 0.0001 else f"p = {number(value, 2 if value < 0.01 or value > 0.06 else 3)}"


def _own(analysis: Analysis, endpoint: str, estimate: Estimate) -> str:
    ends = estimate.interval or (None, None)
    places = digits.decimals_for(endpoint, [end for end in (estimate.value, *ends) if end is not None])
    value, low, high = (digits.fixed(endpoint, x, places) for x in (estimate.value, *ends))
    return value + f" ({percent(analysis.interval_level)} interval {low.split()[0]} to {high})" * (None not in ends)


def _alone(analysis: Analysis) -> str:
    procedure, targets, found = analysis.procedures.comparisons, {t.endpoint: t for t in analysis.targets or ()}, []
    for endpoint, (estimate,) in analysis.estimates.items():
        label = procedure.terms[endpoint].label
        words = f"the {label} is {_own(analysis, endpoint, estimate)}"
        if (tested := targets.get(endpoint)) and tested.p is not None:
            claim = "differ from" if procedure.hypothesis.sides == 2 else "beat"
            verdict = f"{'is' if tested.p < procedure.hypothesis.alpha else 'is not'} shown to {claim}"
            words += (
                f", and {verdict} the target of {phrases.measure_value(endpoint, tested.target, 6)} ({_p(tested.p)})"
            )
        found.append(f"the {label} cannot be estimated" if estimate.value is None else words)
    return f"For {analysis.tests[0]}, {'; '.join(found)}."


def _range(analysis: Analysis, endpoint: str, interval: Interval) -> str:
    if interval is None or interval[0] is None or interval[1] is None:
        return ""
    low, high = (phrases.effect_value(analysis.procedures.comparisons, endpoint, end or 0) for end in interval)
    return f"{percent(analysis.interval_level)} interval {low.split()[0]} to {high.split()[0]}; "


def _verdict(analysis: Analysis, compared: Compared) -> str:
    procedure, (first, second) = analysis.procedures.comparisons, compared.tests
    label, handicap = procedure.terms[compared.endpoint].label, procedure.handicap(compared.endpoint)
    if compared.p_adjusted is None or compared.p_adjusted >= procedure.hypothesis.alpha:
        claim = f"differ from {second}" if procedure.hypothesis.sides == 2 else f"be better than {second}"
        return f"{first} is not shown to {f'be non-inferior to {second}' if handicap > 0 else claim} in {label}"
    if handicap > 0:
        return f"{first} is non-inferior to {second} in {label}"
    better = (compared.z or 0) * ENDPOINTS[compared.endpoint].better > 0
    return f"{first} has a {'better' if better else 'worse'} {label} than {second}"


def _compared(analysis: Analysis, compared: Compared) -> str:
    procedure, endpoint = analysis.procedures.comparisons, compared.endpoint
    if compared.p_adjusted is None or compared.p is None:
        return f"These data cannot compare the {procedure.terms[endpoint].label} of {listed(compared.tests)}."
    values = [estimate.value for estimate in analysis.estimates[endpoint] if estimate.test in compared.tests]
    places = digits.decimals_for(endpoint, [value for value in values if value is not None])
    own = "" if None in values else " against ".join(digits.fixed(endpoint, value, places) for value in values) + ", "
    kind = "ratio" if procedure.method.logarithmic else "difference"
    size = (
        "no finite size" if compared.estimate is None else phrases.effect_value(procedure, endpoint, compared.estimate)
    )
    adjusted = len(analysis.comparisons) > 1 and procedure.hypothesis.multiplicity != "none"
    p = f"{'adjusted ' * adjusted}{_p(compared.p_adjusted)}"
    # An interval is not adjusted, so it can exclude the null value although the adjusted test does not.
    alone = f"; {_p(compared.p)} by itself" * (compared.p < procedure.hypothesis.alpha <= compared.p_adjusted)
    evidence = f"{_range(analysis, endpoint, compared.interval)}{p}{alone}"
    return f"{_verdict(analysis, compared)}: {own}a {kind} of {size} ({evidence})."


def conclusion(analysis: Analysis) -> str:
    if len(analysis.tests) == 1:
        return _alone(analysis)
    if len(analysis.tests) == 2:
        return sentences(*(_compared(analysis, compared) for compared in analysis.comparisons))
    alpha = analysis.procedures.comparisons.hypothesis.alpha
    shown = [c for c in analysis.comparisons if c.p_adjusted is not None and c.p_adjusted < alpha]
    which = f": {'; '.join(_verdict(analysis, compared) for compared in shown)}" * (0 < len(shown) <= 6)
    count = f"{len(shown) or 'none'} of the {len(analysis.comparisons)} comparisons {'is' if len(shown) < 2 else 'are'}"
    return capital(f"{count} significant{which}.")
