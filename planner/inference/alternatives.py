"""The other methods that could test a procedure's hypothesis."""

from collections.abc import Sequence

from planner.common.errors import DesignError
from planner.design.schema import EXACT, LOGIT, RESTRICTED, SCALES, STATISTICS
from planner.inference.checks import check_method
from planner.inference.choices import depends_on_scale, natural_scale
from planner.inference.method import PAIRWISE_ONLY
from planner.inference.procedure import Procedure
from planner.sampling.base import Sampling


def alternatives(procedure: Procedure, sampling: Sampling, *, intervals: bool = False) -> list[Procedure]:
    """Every method that tests the same hypothesis under this sampling, `procedure` among them."""
    found = []
    for statistic in STATISTICS:
        for scale in _distinct_scales(procedure, statistic, intervals=intervals):
            other = procedure.with_method(scale=scale, statistic=statistic)
            if depends_on_scale(procedure.hypothesis) and other.method.logarithmic != procedure.method.logarithmic:
                continue
            try:
                check_method(other, sampling, intervals=intervals)
            except DesignError:
                continue
            found.append(other)
    return found


def _distinct_scales(procedure: Procedure, statistic: str, *, intervals: bool) -> Sequence[str]:
    """Those on which this statistic is a method of its own."""
    hypothesis, method = procedure.hypothesis, procedure.method
    natural = natural_scale(hypothesis.endpoints)
    if hypothesis.single_test:
        if statistic == method.statistic and (method.inverts or method.scale not in (natural, LOGIT)):
            return [method.scale]
        return [natural] if statistic in (RESTRICTED, EXACT) else [natural, LOGIT]
    if statistic in PAIRWISE_ONLY:
        return [method.scale]
    if statistic != RESTRICTED:
        return SCALES
    # The restricted test of equality is the same on every scale. Only its intervals and margins differ.
    if intervals:
        return ["difference", method.scale if method.logarithmic else "log_ratio"]
    return [method.scale] if method.restricted or depends_on_scale(hypothesis) else [natural]
