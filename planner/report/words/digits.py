"""How many digits a measure needs. An NPV of 99.945% against 99.888% must not read 99.9% twice."""

import math
from collections.abc import Iterable
from itertools import combinations

from planner.design.endpoints import ENDPOINTS
from planner.solver.setup import Setup

_MOST = 7


def decimals_for(endpoint: str, values: Iterable[float]) -> int:
    """In the unit in which it is shown: enough for two digits of every gap between these, and of each from its end."""
    unit, values = _unit(endpoint), list(values)
    gaps = [abs(a - b) for a, b in combinations(values, 2) if abs(a - b) > 1e-5 * min(a, b, abs(1 - a), abs(1 - b))]
    gaps += [*values, *(1 - value for value in values if ENDPOINTS[endpoint].is_proportion)]
    least = 1 if ENDPOINTS[endpoint].is_proportion else 2
    return min(_MOST, max([least, *(1 - math.floor(math.log10(unit * gap) + 1e-9) for gap in gaps if gap > 1e-12)]))


def _unit(endpoint: str) -> int:
    return 1000 if ENDPOINTS[endpoint].per_thousand else 100 if ENDPOINTS[endpoint].is_proportion else 1


def fixed(endpoint: str, value: float | None, decimals: int) -> str:
    suffix = {1000: " per 1,000", 100: "%", 1: ""}[_unit(endpoint)]
    return "–" if value is None else f"{_unit(endpoint) * value:,.{decimals}f}{suffix}"


def decimals(setup: Setup, endpoint: str) -> int:
    """The same for every value of this measure in a plan: it follows the effect, and any margin or target."""
    population, procedure = setup.population, setup.procedure
    values = [population.value(endpoint, i) for i, test in enumerate(population.tests) if endpoint in test.known]
    # With many tests the smallest gap is an accident, so only that from the comparator to the first counts.
    values = values[:1] + values[1:][-1:]
    nulls = [
        setup.boundary(c)
        for c in procedure.hypothesis.family[:: max(1, len(procedure.hypothesis.pairs))]
        if c.endpoint == endpoint
    ]
    return decimals_for(endpoint, values + nulls * procedure.hypothesis.testable)


def shown(setup: Setup, endpoint: str, value: float | None) -> str:
    """A value that was worked out."""
    return fixed(endpoint, value, decimals(setup, endpoint))
