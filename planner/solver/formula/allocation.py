"""The cheapest ratio of controls to cases, or the cheapest verification rates, by the closed form."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import ndtri

from planner.common import limits
from planner.common.errors import refuse
from planner.common.text import listed
from planner.design.schema import OPTIMAL, Costs, Design
from planner.model.patterns import Array
from planner.sampling.allocation import DECIMALS, FEWEST, ControlRatio
from planner.solver.formula.approximation import Approximation, approximate
from planner.solver.formula.size import no_variance, unrounded_size
from planner.solver.setup import Setup, check_size, stated_setup

# The power at which costs are compared where the design gives only a size.
_USUAL_POWER = 0.8


def set_up(design: Design) -> Setup:
    """Everything needed to draw and analyse a study, with "optimal" worked out; or a DesignError."""
    setup = stated_setup(design)
    if wants_cheapest(setup):
        setup = _cheapest(setup)
        setup = replace(setup, optimum=setup.sampling.allocation)
        setup = at_size(setup, design.goal.n or _size_with_floors(setup))
    if design.goal.n is not None:
        check_size(setup.sampling, design.goal.n, "goal.n")
    return setup


def wants_cheapest(setup: Setup) -> bool:
    key = setup.sampling.allocation_key
    return bool(key) and getattr(setup.design.study, key) == OPTIMAL


def at_size(setup: Setup, n: int) -> Setup:
    """The cheapest allocation, raised where `n` subjects would leave a count too thin. Any other stays as it is."""
    if setup.optimum is None:
        return setup
    allocation = setup.optimum.raised(setup.sampling.mean_cells(setup.cells), n)
    return replace(setup, sampling=replace(setup.sampling, allocation=allocation))


def fewest(setup: Setup) -> int:
    """The smallest size that a search may give."""
    if wants_cheapest(setup) and isinstance(setup.sampling.allocation, ControlRatio):
        return 2 * FEWEST
    return setup.sampling.smallest()


def _size_with_floors(setup: Setup) -> int:
    """The closed-form size, where the allocation itself depends on the size."""
    n = unrounded_size(setup)
    if not n < limits.SIZE:
        return limits.SIZE
    if at_size(setup, math.ceil(n)) == setup:
        return math.ceil(n)
    low, high = fewest(setup) - 1, limits.SIZE
    while high - low > 1 + 0.001 * low:
        middle = max(low + 1, int(math.sqrt(low * high)))
        low, high = (low, middle) if unrounded_size(at_size(setup, middle)) <= middle else (middle, high)
    return high


def cost_of(setup: Setup, n: int | None = None) -> float:
    """Of `n` subjects with usable results, or of one on average."""
    return setup.sampling.cost(setup.population, setup.design.costs or Costs(), n)


def _cheapest(plain: Setup) -> Setup:
    """Minimise size times unit cost, subject to the goal, in the logarithms of the size and of the free numbers.

    Variances are taken under the alternative, whatever the statistic. So for one comparison the minimum is Neyman's
    allocation, whatever the effect and the power.
    """
    from scipy.optimize import minimize

    design, keys = plain.design, plain.sampling.cost_keys
    if cost_of(plain) == 0:
        message = f'The costs {listed(keys)} are both 0, so nothing is cheapest. Make one above 0, or drop "optimal".'
        raise refuse(f"costs.{keys[0]}", message)
    assert plain.sampling.allocation is not None
    space, start = (
        plain.sampling.allocation.space(design, plain.hypothesis.measures),
        replace(approximate(plain), under_null=None),
    )
    power = design.goal.power or _USUAL_POWER
    if plain.hypothesis.testable and math.isnan(start.power(1.0)):
        raise no_variance()
    size = math.inf if plain.hypothesis.single_comparison or design.for_precision else start.size_for_power(power)
    if not space.free:
        return replace(plain, sampling=replace(plain.sampling, allocation=space.build(np.zeros(0))))
    variance = start.per_subject.diagonal().max()

    def allocated(free: Array) -> Setup:
        return replace(plain, sampling=replace(plain.sampling, allocation=space.build(free)))

    @lru_cache(maxsize=2)
    def approximation(logs: tuple[float, ...]) -> Approximation:
        return replace(approximate(allocated(np.clip(np.exp(logs), *space.bounds))), under_null=None)

    def surplus(x: Array) -> Array:
        """x[0] is the log of the size, relative to the plain allocation's."""
        found = approximation(tuple(x[1:]))
        if not 1 < size < math.inf:
            # With no power to hold, the widest interval is held instead.
            return np.asarray(x[0] - np.log(np.maximum(found.per_subject.diagonal() / variance, 1e-12)))
        reached = np.nan_to_num(found.power(size * math.exp(x[0])))
        return np.array([ndtri(np.clip(reached, 1e-12, 1 - 1e-12)) - ndtri(power)])

    def log_cost(x: Array) -> float:
        return float(x[0]) + math.log(cost_of(allocated(np.exp(x[1:]))) / cost_of(plain))

    low, high = np.log(space.bounds)
    goal_is_met: Any = {"type": "ineq", "fun": surplus}
    best = minimize(
        log_cost,
        np.zeros(1 + space.free),
        method="SLSQP",
        bounds=[(-12.0, 12.0), *[(low, high)] * space.free],
        constraints=goal_is_met,
        options={"ftol": 1e-11, "maxiter": 200},
    )
    return allocated(np.clip(np.exp(best.x[1:]).round(DECIMALS), *space.bounds))
