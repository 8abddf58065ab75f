"""The recommended size, and its power and type I error."""

from dataclasses import dataclass, replace

from planner.solver import sawtooth
from planner.solver.estimates import check_result, estimate_power, goal_replicates, power_result, recommended_result
from planner.solver.formula.allocation import at_size
from planner.solver.results import Check, Reached, Recommended, size_of
from planner.solver.safe_size import safe_size
from planner.solver.setup import Setup
from planner.solver.simulation.null import settled, type_i_error
from planner.solver.simulation.outcomes import Outcome, goal_rate
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import estimate_width
from planner.solver.size_search import Search, search_size
from planner.solver.stage_results import Safe


@dataclass(frozen=True)
class Found:
    # With its allocation and its nominal level fixed, as they are at this size.
    setup: Setup
    n: int
    # At the assumed values, under `setup.for_sizing()`. It holds only what is true of this allocation.
    search: Search
    first_reached: Reached | None = None
    # Where the design asks for the safe size.
    safe: Safe | None = None


@dataclass(frozen=True)
class Recommendation:
    found: Found
    size: Recommended


def find_size(setup: Setup, runner: Runner, start: int | None = None) -> Found:
    search = search_size(setup, runner, start)
    n = search.n
    fixed = replace(at_size(setup, n), optimum=None)
    first_reached = _first_reached(setup, n, search.tried)
    if setup.optimum is not None:
        search = replace(search, tried={size: outcome for size, outcome in search.tried.items() if size == n})
    if not setup.design.goal.safe:
        return Found(fixed, n, search, first_reached)
    safe = safe_size(fixed, n, runner)
    return Found(fixed, safe.n, search, None, safe) if safe.n else Found(fixed, n, search, first_reached, safe)


def recommend(setup: Setup, runner: Runner) -> Recommendation:
    return checked(find_size(setup, runner), runner)


def checked(found: Found, runner: Runner) -> Recommendation:
    """The power is that of the whole procedure. The type I error is sought all over any range of prevalence."""
    setup = found.setup
    search = found.search if setup == setup.for_sizing() else None
    return Recommendation(found, recommended_result(setup, check_at(setup, found.n, runner, search, over_range=True)))


def check_at(setup: Setup, n: int, runner: Runner, search: Search | None, *, over_range: bool = False) -> Check:
    """What a `search` under this setup has already found at this size is not simulated again."""
    power = estimate_power(setup, n, goal_replicates(setup), runner, search.tried.get(n) if search else None)
    error = type_i_error(setup, n, setup.replicates, runner, over_range=over_range)
    width = search.width if search and search.width and search.n == n else estimate_width(setup, n, runner)
    return check_result(setup, power_result(setup, n, power, width), settled(error, setup, n, runner))


def _first_reached(setup: Setup, chosen: int, tried: dict[int, Outcome]) -> Reached | None:
    """Where one test's power rises in a sawtooth, the smallest natural size that was seen to reach the goal."""
    goal = setup.design.goal.power
    if goal is None or not setup.hypothesis.single_test:
        return None
    powers = {n: goal_rate(setup, outcome).value for n, outcome in tried.items()}
    reached = (n for n in tried if powers[n] >= goal and sawtooth.natural_size(setup, n) == n)
    first = min(reached, default=chosen)
    if first >= chosen:
        return None
    return Reached(**vars(size_of(at_size(setup, first), first)), power=powers[first])
