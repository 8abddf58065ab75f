"""Assumptions under which no size would answer the question as it is asked."""

import math
from collections.abc import Mapping

from planner.common.errors import refuse
from planner.common.text import proportion
from planner.inference.nulls import minimum_key
from planner.solver.formula.approximation import NO_EFFECT, approximate, is_certain
from planner.solver.setup import Setup


def check_edges(setup: Setup) -> None:
    """A value of exactly 0 or 1 can leave a measure undefined, or a test with no variance to go by."""
    hypothesis = setup.hypothesis
    for comparison, contrast in zip(hypothesis.family, approximate(setup).contrasts.tolist(), strict=True):
        label = setup.design.terms[comparison.endpoint].label
        certain = is_certain(setup, comparison)
        if certain and hypothesis.joint and not setup.design.for_precision:
            raise refuse(
                "hypothesis.rule",
                f"The {label} of two tests is exactly 0 or 1, so a global test has nothing to compare there. Leave "
                'that endpoint out, or use rule = "any".',
            )
        if certain and not setup.method.inverts:
            raise refuse(
                "hypothesis.statistic",
                f'The {label} is exactly 0 or 1 and does not vary, so "{setup.method.statistic}" has no standard '
                'error to go by. Use the score test (statistic = "restricted").',
            )
        if math.isnan(contrast):
            raise refuse(
                "hypothesis.endpoints",
                f"With these assumptions the {label} is undefined, or is 0 or infinite where a ratio is wanted, since "
                "some kind of result never occurs. Choose another endpoint or scale, or move the values off 0 and 1.",
            )


def check_minimum(setup: Setup) -> None:
    """An estimate falls on either side of the truth, so the truth must be clear of the minimum."""
    hypothesis = setup.hypothesis
    unclear = [endpoint for endpoint in hypothesis.endpoints if not _clears_minimum(setup, endpoint)]
    one_will_do = not setup.needs_every_comparison and len(unclear) < len(hypothesis.endpoints)
    if not unclear or one_will_do:
        return
    endpoint = unclear[0]
    raise refuse(
        minimum_key(endpoint, by_endpoint=isinstance(hypothesis.minimum_observed, Mapping)),
        f"The assumed {setup.design.terms[endpoint].label}, {proportion(setup.population.value(endpoint, 0))}, is no "
        f"better than the {proportion(hypothesis.minimum(endpoint) or 0)} that its estimate must reach, so even a "
        "very large study would fail at least half the time. Assume a better test, or give a size to see its chance "
        "of passing.",
    )


def _clears_minimum(setup: Setup, endpoint: str) -> bool:
    minimum = setup.hypothesis.minimum(endpoint)
    if minimum is None:
        return True
    value, better = setup.population.value(endpoint, 0), setup.hypothesis.better(endpoint)
    perfect = setup.design.terms[endpoint].is_proportion and value == (1 if better > 0 else 0)
    return perfect or better * (value - minimum) > NO_EFFECT
