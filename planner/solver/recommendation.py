"""The recommended size: the smallest that meets the goal in simulation, with its power and type I error."""

from dataclasses import dataclass, replace

from planner.common import limits
from planner.common.errors import refuse
from planner.solver import exact_sums, sawtooth
from planner.solver.estimates import check_result, estimate_power, power_result, recommended_result
from planner.solver.formula.allocation import at_size
from planner.solver.formula.size import formula_size
from planner.solver.results import Check, Reached, Recommended, size_of
from planner.solver.setup import Setup
from planner.solver.simulation.null import settled, type_i_error
from planner.solver.simulation.outcomes import Outcome, search_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sizes import smallest_size
from planner.solver.simulation.width import WidthEstimate, estimate_width, size_by_width


@dataclass(frozen=True)
class Recommendation:
    # With its allocation and its nominal level fixed, as they are at this size.
    setup: Setup
    size: Recommended
    first_reached: Reached | None
    # What the search found at other sizes, where it was under this very setup.
    tried: dict[int, Outcome]


def recommend(setup: Setup, runner: Runner, start: int | None = None) -> Recommendation:
    """A search starts at the formula's size, which the caller may already have as `start`."""
    goal = setup.design.goal
    n = start or goal.n or formula_size(setup)
    tried: dict[int, Outcome] = {}
    width = None
    if goal.half_width:
        n, width = size_by_width(setup, n, runner)
    elif goal.n is None and goal.power:
        n, tried = size_by_simulation(setup, goal.power, n, runner)
    fixed = replace(at_size(setup, n), optimum=None)
    size = recommended_result(fixed, check_at(fixed, n, runner, tried.get(n), width))
    return Recommendation(fixed, size, _first_reached(setup, n, tried), tried if setup.optimum is None else {})


def check_at(
    setup: Setup, n: int, runner: Runner, outcome: Outcome | None = None, width: WidthEstimate | None = None
) -> Check:
    """`outcome` and `width` are what a search has already found at this size."""
    goal, replicates = setup.design.goal, setup.design.simulation.replicates
    # After a search every size is checked on its studies, so that noise cannot make a larger size look weaker.
    searched = goal.n is None and goal.power is not None
    power = estimate_power(setup, n, search_replicates(setup) if searched else replicates, runner, outcome)
    error = settled(type_i_error(setup, n, replicates, runner), setup, n, runner)
    return check_result(setup, power_result(setup, n, power, width or estimate_width(setup, n, runner)), error)


def size_by_simulation(setup: Setup, power: float, start: int, runner: Runner) -> tuple[int, dict[int, Outcome]]:
    """The smallest size from which the power stays at `power`, and the outcome at each size that was tried."""
    tried: dict[int, Outcome] = {}

    def chance(n: int) -> float:
        if n not in tried:
            tried[n] = simulate_power(at_size(setup, n), n, search_replicates(setup), runner)
        return tried[n].rejected.value

    n = smallest_size(setup, chance, power, start)
    if n is None:
        largest = tried[limits.SIZE]
        raise refuse(
            "goal.power",
            f"No size up to {limits.SIZE:,} reaches this power in simulation: at that size it is "
            f"{largest.rejected.value:.3f}, and {largest.not_estimable:.0%} of studies cannot be analysed. "
            "Ask for less power, assume a larger effect, or choose another statistic.",
        )
    # Verification rates that change with the size change the share of trials too, which the scan holds.
    if exact_sums.applies(setup, setup.procedure) and (setup.optimum is None or setup.sampling.external_prevalence):
        first, n = sawtooth.by_sums(setup, power, n)
        chance(first)
    elif sawtooth.has_fixed_trials(setup):
        n = sawtooth.by_simulation(chance, power, n, lambda size: sawtooth.natural_size(setup, size))
    return n, tried


def _first_reached(setup: Setup, chosen: int, tried: dict[int, Outcome]) -> Reached | None:
    """Where one test's power rises in a sawtooth, the smallest natural size that was seen to reach the goal."""
    goal = setup.design.goal.power
    if goal is None or not setup.hypothesis.single_test:
        return None
    reached = (n for n in tried if tried[n].rejected.value >= goal and sawtooth.natural_size(setup, n) == n)
    first = min(reached, default=chosen)
    if first >= chosen:
        return None
    return Reached(**vars(size_of(at_size(setup, first), first)), power=tried[first].rejected.value)
