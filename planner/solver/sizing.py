"""The three sizes of a plan: by formula, as checked by simulation, and as recommended."""

from dataclasses import dataclass, replace
from functools import cache

from planner.common import limits
from planner.common.errors import refuse
from planner.common.records import finite
from planner.solver import exact_sums, sawtooth
from planner.solver.estimates import check_result, estimate_power, power_result, recommended_result
from planner.solver.formula.allocation import at_size
from planner.solver.formula.approximation import approximate
from planner.solver.formula.precision import half_widths_at
from planner.solver.formula.size import check_effect, formula_size, no_variance
from planner.solver.results import Check, Formula, Reached, Recommended, size_of
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.outcomes import Outcome, search_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sizes import smallest_size
from planner.solver.simulation.width import estimate_width, size_by_width


@dataclass(frozen=True)
class Sizes:
    # With its allocation fixed, as it is at the recommended size.
    setup: Setup
    formula: Formula
    simulation: Check
    recommended: Recommended
    first_reached: Reached | None


def closed_form(setup: Setup) -> Formula:
    """The size for the goal, or the power for the given size."""
    goal = setup.design.goal
    for_precision = setup.design.for_precision
    if goal.n and not (goal.power or for_precision):
        check_effect(setup)
    n = goal.n or formula_size(setup)
    power = finite(approximate(setup, n).power(n))
    if power is None and not for_precision:
        raise no_variance()
    return Formula(
        **vars(size_of(setup, n)),
        power=power,
        enrol=setup.enrolment(n).total,
        half_width=finite(half_widths_at(setup, [n], n)[0]) if for_precision else None,
    )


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
    """Where the power rises in teeth, the smallest natural size that was seen to reach the goal."""
    goal = setup.design.goal.power or 1
    reached = (n for n in tried if tried[n].rejected.value >= goal and sawtooth.natural_size(setup, n) == n)
    if not setup.hypothesis.single_test or (first := min(reached, default=chosen)) >= chosen:
        return None
    return Reached(**vars(size_of(at_size(setup, first), first)), power=tried[first].rejected.value)


def find_sizes(setup: Setup, runner: Runner, *, until: float) -> Sizes:
    formula, goal, replicates = closed_form(setup), setup.design.goal, setup.design.simulation.replicates
    stage, searched = ("Checking", 0) if goal.n else ("Finding the size", search.STEPS * search_replicates(setup))
    runner.stage(f"{stage} by simulation", until, searched + 5 * replicates)
    chosen, tried, widths = formula.n, dict[int, Outcome](), None
    if goal.half_width:
        chosen, widths = size_by_width(setup, formula.n, runner)
    elif goal.n is None and goal.power:
        chosen, tried = size_by_simulation(setup, goal.power, formula.n, runner)
    fixed, first = replace(at_size(setup, chosen), optimum=None), _first_reached(setup, chosen, tried)
    if setup.optimum is not None:
        formula, tried = closed_form(fixed), {n: found for n, found in tried.items() if n == chosen}

    @cache
    def check(n: int) -> Check:
        # Both sizes are checked on the same studies, so that noise cannot make the larger look weaker.
        power = estimate_power(fixed, n, search_replicates(fixed) if tried else replicates, runner, tried.get(n))
        error = type_i_error(fixed, n, replicates, runner)
        width = widths if widths and n == chosen else estimate_width(fixed, n, runner)
        return check_result(power_result(fixed, n, power, width), error)

    recommended = recommended_result(fixed, check(chosen))
    return Sizes(fixed, formula, check(formula.n), recommended, first)
