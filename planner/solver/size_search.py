"""The smallest size that meets the goal in simulation, in one population."""

from dataclasses import dataclass, field

from planner.common import limits
from planner.common.errors import DesignError, refuse
from planner.solver import exact_sums, sawtooth
from planner.solver.formula.allocation import at_size
from planner.solver.formula.held_group import holding
from planner.solver.formula.size import formula_size
from planner.solver.out_of_reach import OutOfReach, fewest_that_could, power_out_of_reach
from planner.solver.setup import Setup
from planner.solver.simulation.outcomes import Outcome, goal_rate, search_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sizes import smallest_size, steady_size
from planner.solver.simulation.width import WidthEstimate, meets_goal, simulate_widths, size_by_width

# Where the formula finds no number for the other group, the search starts with so many for each who is held.
_FIRST_RATIO = 10
# Exact sums are quick, so the fewest that could reach a power are sought this far below one that does.
_EXACT_SAWTOOTH = 200


@dataclass(frozen=True)
class Search:
    n: int
    # For a power, the outcome at each size that was tried. For a half-width, the widths at `n`.
    tried: dict[int, Outcome] = field(default_factory=dict)
    width: WidthEstimate | None = None


def search_size(setup: Setup, runner: Runner, start: int | None = None) -> Search:
    """From `start`, or else from the formula's size. A given size is its own answer."""
    goal = setup.design.goal
    if goal.n:
        return Search(goal.n)
    start = start or _starting_size(setup)
    if not setup.kind.simulates(start):
        return Search(formula_size(setup))
    if goal.power:
        search = Search(*size_by_simulation(setup, goal.power, start, runner))
    else:
        n, width = size_by_width(setup.for_sizing(), start, runner)
        search = Search(n, width=width)
    # Beyond what can be simulated the formula stands in, but not where simulation has shown it to be far out.
    if not setup.kind.simulates(search.n) and setup.kind.simulates(2 * start):
        raise setup.kind.why_simulation_falls_short(setup, start) or refuse(
            "goal.power" if goal.power else "goal.half_width",
            f"The formula asks for about {start:,} {setup.design.wording.subject.many}, but in simulation several "
            "times as many fall short of the goal. The design is at the edge of what it can show: ease the goal, or "
            "add to whatever is fixed, such as the readers or the cases.",
        )
    return search


def _starting_size(setup: Setup) -> int:
    try:
        return formula_size(setup)
    except OutOfReach:
        return (1 + _FIRST_RATIO) * setup.sampling.held


def goal_chance(setup: Setup) -> float:
    """The goal's power, or its chance of meeting the half-width."""
    goal = setup.design.goal
    return goal.power or goal.chance


def chance_of_goal(setup: Setup, n: int, runner: Runner) -> float:
    """The same with `n` subjects, on the very studies that a search uses."""
    if setup.design.goal.half_width is None:
        return goal_rate(setup, simulate_power(setup, n, search_replicates(setup), runner)).value
    return meets_goal(setup, n, simulate_widths(setup, n, runner))


def size_by_simulation(setup: Setup, power: float, start: int, runner: Runner) -> tuple[int, dict[int, Outcome]]:
    """The smallest size from which the power stays at `power`, and the outcome at each size that was tried."""
    setup = setup.for_sizing()
    tried: dict[int, Outcome] = {}

    def chance(n: int) -> float:
        if n not in tried:
            tried[n] = simulate_power(at_size(setup, n), n, search_replicates(setup), runner)
        return goal_rate(setup, tried[n]).value

    n = smallest_size(setup, chance, power, start)
    if n is None and setup.sampling.held:
        raise _out_of_reach(setup, power, chance(limits.SIZE), runner)
    if n is None:
        largest = tried[limits.SIZE]
        raise refuse(
            "goal.power",
            f"No size up to {limits.SIZE:,} reaches this power in simulation: at that size it is "
            f"{goal_rate(setup, largest).value:.3f}, and {largest.not_estimable:.0%} of studies cannot be analysed. "
            "Ask for less power, assume a larger effect, or choose another statistic.",
        )
    # Verification rates that change with the size change the share of trials too, which the scan holds.
    if exact_sums.applies(setup, setup.procedure) and (setup.optimum is None or setup.sampling.external_prevalence):
        first, n = sawtooth.by_sums(setup, power, n)
        chance(first)
    elif sawtooth.has_fixed_trials(setup):
        n = steady_size(setup, chance, power, n, lambda size: sawtooth.natural_size(setup, size))
    return n, tried


def _out_of_reach(setup: Setup, power: float, most: float, runner: Runner) -> DesignError:
    def could(count: int) -> bool:
        outcome = simulate_power(holding(setup, count), limits.SIZE, search_replicates(setup), runner)
        return goal_rate(setup, outcome).value >= power

    if exact_sums.applies(setup, setup.procedure):
        teeth = _EXACT_SAWTOOTH
    else:
        teeth = sawtooth.CHECKS if sawtooth.has_fixed_trials(setup) else 0
    return power_out_of_reach(setup, power, most, fewest_that_could(setup, could, sawtooth=teeth), by_formula=False)
