"""The closed form where one group's number is fixed, so that the ratio of controls to cases changes with the size."""

import math
from collections.abc import Callable
from dataclasses import replace

from planner.common import limits
from planner.sampling import CaseControl
from planner.solver.setup import Setup


def case_control(setup: Setup) -> CaseControl:
    assert isinstance(setup.sampling, CaseControl)
    return setup.sampling


def in_ratio_at(setup: Setup, n: float) -> Setup:
    """The study with nothing fixed that has the same cases and controls at this size."""
    sampling = case_control(setup)
    free = replace(sampling, allocation=sampling.ratio_at(n), fixed_cases=None, fixed_controls=None)
    return replace(setup, sampling=free)


def holding(setup: Setup, count: int) -> Setup:
    return replace(setup, sampling=case_control(setup).holding(count))


def size_by_root(setup: Setup, to_spare: Callable[[Setup, float], float]) -> float:
    """The n at which `to_spare(study, n)` is 0. It is infinite where no size will do, and NaN where that is.

    A variance is a / held + b / (n - held), so the root is sought in 1 / (n - held), in which it is a line.
    """
    from scipy.optimize import brentq

    held = setup.sampling.held

    def spare_at(reciprocal: float) -> float:
        n = held + 1 / reciprocal
        return to_spare(in_ratio_at(setup, n), n)

    of_most = 1 / (limits.SIZE - held)
    at_most = spare_at(of_most)
    if not at_most >= 0:
        return math.nan if math.isnan(at_most) else math.inf
    # A handful of subjects is slow to fit, so the bracket is sought from equal groups downwards.
    fewest = setup.sampling.smallest() - held
    enough, others = of_most, held
    while spare_at(1 / others) >= 0:
        if others <= fewest:
            return float(held + fewest)
        enough, others = 1 / others, max(fewest, others // 4)
    return held + 1 / float(brentq(spare_at, enough, 1 / others, xtol=1e-14, rtol=1e-6))
