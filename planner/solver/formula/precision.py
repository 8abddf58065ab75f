"""The half-width of the widest interval of the expected table, and the size at which it meets a goal."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planner.design.schema import LOGIT
from planner.inference.contrasts import limits
from planner.inference.decision import inverted_limits, table_contrasts
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import ANALYSIS
from planner.model.patterns import Array
from planner.solver.formula.approximation import approximate
from planner.solver.setup import Setup

_LARGEST = 1e12


def half_widths_at(setup: Setup, sizes: Sequence[float] | Array, split_as: int | None = None) -> Array:
    """With `split_as`, subjects are shared out as in a study of exactly that size."""
    procedure = setup.procedure
    if _by_variance(procedure):
        approximation = approximate(setup, split_as)
        return np.array([approximation.half_width(n) for n in sizes])
    table = setup.sampling.expected(setup.population, split_as)
    stack = table.with_counts(table.counts / (split_as or 1) * np.asarray(sizes))
    if procedure.inverts:
        ends = inverted_limits(stack, procedure, replace(ANALYSIS, starts=1))
    else:
        ends = limits(table_contrasts(stack, replace(procedure, statistic="wald")), procedure)
    return np.asarray((ends[:, 1] - ends[:, 0]).max(axis=0) / 2)


def _by_variance(procedure: Procedure) -> bool:
    """Whether the half-width is a multiple of the standard error."""
    return not procedure.inverts and procedure.scale != LOGIT


def size_for_half_width(setup: Setup, goal: float) -> float:
    """Unrounded; infinite where no size will do, and NaN where the variance is zero."""
    plain = replace(setup.procedure, scale="difference") if setup.procedure.scale == LOGIT else setup.procedure
    n = approximate(replace(setup, procedure=plain)).size_for_half_width(goal)
    if _by_variance(setup.procedure) or not n < _LARGEST:
        return n
    # The Wald size is the first guess. Each round interpolates among sizes that lie closer around the last.
    # Far below the smallest study, sizes round up alike and their fits are slow to settle.
    least = setup.sampling.round_up(1) / 2
    for factors in (2.0 ** np.arange(-8, 13), 1.1 ** np.arange(-4, 5), 1.002 ** np.arange(-3, 4)):
        sizes = np.unique(np.clip(n * factors, least, _LARGEST))
        widths = half_widths_at(setup, sizes)
        known = widths > 0
        if not known.any():
            return math.inf
        n = math.exp(np.interp(-math.log(goal), -np.log(widths[known]), np.log(sizes[known])))
        if sizes[0] == least and known[0] and widths.max() <= goal:
            break
    return n
