"""What a study had to show besides each test's own significance: a minimum for an estimate, and a rule for several."""

from dataclasses import replace

import numpy as np

from planner.analysis.results import Analysis, Criterion, Minimum
from planner.inference.decision import reaches_minimum


def with_criteria(analysis: Analysis) -> Analysis:
    analysis = replace(analysis, minimums=_minimums(analysis))
    if not (analysis.settings.rule or analysis.minimums):
        return analysis
    # One test's endpoints are co-primary unless it is said otherwise.
    rule = analysis.settings.rule or "all"
    passes = _passes(analysis)
    met = all(passes) if rule == "all" else any(passes)
    return replace(analysis, criterion=Criterion(rule=rule, met=met, passed=sum(passes), of=len(passes)))


def _minimums(analysis: Analysis) -> tuple[Minimum, ...] | None:
    hypothesis = analysis.procedures.comparisons.hypothesis
    if hypothesis.minimum_observed is None:
        return None
    values = [analysis.estimates[endpoint][0].value for endpoint in hypothesis.endpoints]
    reached = reaches_minimum(np.array(values, dtype=float)[:, None], hypothesis)[:, 0]
    return tuple(
        Minimum(endpoint, minimum, None if value is None else bool(reaches))
        for endpoint, value, reaches in zip(hypothesis.endpoints, values, reached, strict=True)
        if (minimum := hypothesis.minimum(endpoint)) is not None
    )


def _passes(analysis: Analysis) -> list[bool]:
    """For each comparison; or for each endpoint of one test that has a target, a minimum or both."""
    if analysis.comparisons:
        return [analysis.is_significant(compared.p_adjusted) for compared in analysis.comparisons]
    beaten = {tested.endpoint: analysis.beats_target(tested) for tested in analysis.targets or ()}
    reached = {each.endpoint: bool(each.reached) for each in analysis.minimums or ()}
    return [beaten.get(endpoint, True) and reached.get(endpoint, True) for endpoint in beaten | reached]
