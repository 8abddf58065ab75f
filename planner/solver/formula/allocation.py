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
from planner.sampling.allocation import DECIMALS, FEWEST, Allocation, ControlRatio
from planner.solver.formula.approximation import Approximation, approximate, is_certain
from planner.solver.formula.held_group import case_control
from planner.solver.formula.size import no_variance, unrounded_size
from planner.solver.kinds.stated import stated_setup
from planner.solver.schedules.choice import schedule_of
from planner.solver.setup import Setup, check_size

# The power at which costs are compared where the design gives only a size.
_USUAL_POWER = 0.8
# For the log of the size, relative to that of the plain allocation.
_LOG_SIZE_BOUNDS = (-12.0, 12.0)


def set_up(design: Design) -> Setup:
    """Everything needed to draw and analyse a study, with "optimal" worked out; or a DesignError."""
    setup = stated_setup(design)
    if wants_cheapest(setup):
        setup = _cheapest(setup)
        setup = replace(setup, optimum=setup.sampling.allocation)
        setup = at_size(setup, design.goal.n or _size_with_floors(setup))
    if design.goal.n is not None:
        check_size(setup.sampling, design.goal.n, _field_of_size(design))
    if setup.sampling.held:
        setup = _with_planned_ratio(setup)
    if len(set(setup.half_widths.values())) > 1:
        setup = replace(setup, leading_endpoint=max(setup.half_widths, key=lambda e: unrounded_size(setup.only(e))))
    return replace(setup, schedule=schedule_of(setup), kind=setup.kind.for_size(setup, None))


def _field_of_size(design: Design) -> str:
    if "n" in design.goal.model_fields_set:
        return "goal.n"
    return "goal.cases" if design.goal.cases else "goal.controls"


def _with_planned_ratio(setup: Setup) -> Setup:
    """For a study in which one group is held. Where the formula has no size, the groups stay equal."""
    n = setup.design.goal.n or unrounded_size(setup)
    return _with_allocation(setup, case_control(setup).ratio_at(n)) if math.isfinite(n) else setup


def wants_cheapest(setup: Setup) -> bool:
    key = setup.sampling.allocation_key
    return bool(key) and getattr(setup.design.study, key) == OPTIMAL


def at_size(setup: Setup, n: int) -> Setup:
    """The cheapest allocation, raised where `n` subjects would leave a count too thin. Any other stays as it is."""
    if setup.optimum is None:
        return setup
    return _with_allocation(setup, setup.optimum.with_floors(setup.sampling.mean_cells(setup.cells), n))


def _with_allocation(setup: Setup, allocation: Allocation) -> Setup:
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
        if unrounded_size(at_size(setup, middle)) <= middle:
            high = middle
        else:
            low = middle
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

    design = plain.design
    plain_cost = cost_of(plain)
    if plain_cost == 0:
        keys = plain.sampling.cost_keys
        message = f'The costs {listed(keys)} are both 0, so nothing is cheapest. Make one above 0, or drop "optimal".'
        raise refuse(f"costs.{keys[0]}", message)
    assert plain.sampling.allocation is not None
    space = plain.sampling.allocation.space(design, plain.hypothesis.measures)
    start = _under_alternative(plain)
    if space.free and any(is_certain(plain, comparison) for comparison in plain.hypothesis.family):
        raise refuse(
            f"study.{plain.sampling.allocation_key}",
            "The cheapest allocation is found from the variances, and a value of exactly 0 or 1 has none. Give "
            'numbers in place of "optimal".',
        )
    if plain.hypothesis.testable and math.isnan(start.power(1.0)):
        raise no_variance()
    if not space.free:
        return _with_allocation(plain, space.build(np.zeros(0)))

    power = design.goal.power or _USUAL_POWER
    variance_decides = plain.hypothesis.single_comparison or design.for_precision
    plain_size = math.inf if variance_decides else start.size_for_power(power)
    # Each variance counts in inverse proportion to the square of its goal for the half-width.
    goals = np.array([plain.half_widths.get(comparison.endpoint, 1.0) for comparison in plain.hypothesis.family])
    weights = (goals.min() / goals) ** 2
    plain_variance = (weights * start.per_subject.diagonal()).max()

    def allocated(free: Array) -> Setup:
        return _with_allocation(plain, space.build(free))

    @lru_cache(maxsize=2)
    def approximation(log_free: tuple[float, ...]) -> Approximation:
        return _under_alternative(allocated(np.clip(np.exp(log_free), *space.bounds)))

    # In all three, x is the log of the size relative to the plain allocation's, and then the free numbers' logs.
    def log_cost(x: Array) -> float:
        log_size, log_free = x[0], x[1:]
        return float(log_size) + math.log(cost_of(allocated(np.exp(log_free))) / plain_cost)

    def power_to_spare(x: Array) -> Array:
        log_size, log_free = x[0], x[1:]
        attained = np.nan_to_num(approximation(tuple(log_free)).goal_power(plain_size * math.exp(log_size)))
        return np.array([ndtri(np.clip(attained, 1e-12, 1 - 1e-12)) - ndtri(power)])

    def precision_to_spare(x: Array) -> Array:
        log_size, log_free = x[0], x[1:]
        variances = weights * approximation(tuple(log_free)).per_subject.diagonal()
        return np.asarray(log_size - np.log(np.maximum(variances / plain_variance, 1e-12)))

    # With no power to hold, the widest interval is held instead.
    goal_is_met: Any = {"type": "ineq", "fun": power_to_spare if 1 < plain_size < math.inf else precision_to_spare}
    low, high = np.log(space.bounds)
    best = minimize(
        log_cost,
        np.zeros(1 + space.free),
        method="SLSQP",
        bounds=[_LOG_SIZE_BOUNDS, *[(low, high)] * space.free],
        constraints=goal_is_met,
        options={"ftol": 1e-11, "maxiter": 200},
    )
    return allocated(np.clip(np.exp(best.x[1:]).round(DECIMALS), *space.bounds))


def _under_alternative(setup: Setup) -> Approximation:
    return replace(approximate(setup), under_null=None)
