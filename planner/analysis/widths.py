"""Whether a finished study's intervals are as narrow as its design asked."""

import math
from dataclasses import replace

from planner.analysis.results import Analysis, Interval, Width
from planner.solver.setup import Setup


def with_planned_widths(analysis: Analysis, setup: Setup) -> Analysis:
    """The analysis must have its tests in the design's order."""
    if not setup.half_widths:
        return analysis
    widths = []
    for comparison in setup.hypothesis.family:
        endpoint = comparison.endpoint
        if setup.hypothesis.single_test:
            tests = analysis.tests
            interval = analysis.estimates[endpoint][0].interval
        else:
            tests = tuple(analysis.tests[i] for i in comparison.tests)
            interval = next(c.interval for c in analysis.comparisons if (c.endpoint, c.tests) == (endpoint, tests))
        logarithmic = setup.procedure.link(endpoint) == "log"
        planned = setup.half_widths[endpoint]
        observed = _half_width(interval, logarithmic=logarithmic)
        reached = observed is not None and observed <= planned
        widths.append(Width(endpoint, tests, planned, observed, reached, logarithmic))
    return replace(analysis, widths=tuple(widths))


def _half_width(interval: Interval, *, logarithmic: bool) -> float | None:
    lower, upper = interval or (None, None)
    if lower is None or upper is None:
        return None
    if not logarithmic:
        return (upper - lower) / 2
    return math.log(upper / lower) / 2 if lower > 0 else None
