"""What the study costs, and what the cheapest allocation saves at the sizes that simulation confirms."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from planner.common.errors import Caution, DesignError
from planner.common.text import money, number
from planner.sampling import sampling_of
from planner.sampling.allocation import FEWEST, RATIO_BOUNDS, ControlRatio, Verification
from planner.sentences import what_if_warnings as words
from planner.solver.formula.allocation import cost_of
from planner.solver.recommendation import find_size
from planner.solver.results import Cheapest, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.size_search import size_by_simulation

# Two searches differ by about this much through Monte Carlo error alone.
NOISE = 0.01
_NO_SAVING = {ControlRatio.key: words.NO_SAVING_ON_EQUAL_GROUPS, Verification.key: words.NO_SAVING_ON_FULL_VERIFICATION}


def budget(setup: Setup, chosen: Recommended) -> float | None:
    """For all who are enrolled, if a subject who is lost costs as much as any other."""
    costs = setup.design.costs
    if costs is None:
        return None
    if chosen.enrol_cases is not None and chosen.enrol_controls is not None:
        return costs.case * chosen.enrol_cases + costs.control * chosen.enrol_controls
    return cost_of(setup, chosen.n) * chosen.enrol / chosen.n


def cheapest(setup: Setup, chosen: Recommended, runner: Runner) -> Cheapest:
    """For a design that `wants_cheapest`."""
    allocation = setup.sampling.allocation
    plain = replace(setup, sampling=sampling_of(setup.design))
    plain_n = chosen.n if plain == setup else _equivalent_size(plain, chosen, runner)
    plain_cost = None if plain_n is None else cost_of(plain, plain_n)
    cost = cost_of(setup, chosen.n)
    return Cheapest(
        controls_per_case=allocation.value if isinstance(allocation, ControlRatio) else None,
        verification=allocation.value if isinstance(allocation, Verification) else None,
        cost=cost,
        plain_n=plain_n,
        plain_cost=plain_cost,
        saving=1 - cost / plain_cost if plain_cost else None,
    )


def _equivalent_size(plain: Setup, chosen: Recommended, runner: Runner) -> int | None:
    """The size at which the plain allocation does as well as the chosen one."""
    with contextlib.suppress(DesignError):
        if plain.design.goal.n is None:
            return find_size(plain, runner, chosen.n).n
        # A power close to alpha, or to 1, is had over too wide a range of sizes to fix one.
        power = chosen.goal_power
        if power and 2 * plain.hypothesis.alpha < power <= 0.999 and plain == plain.for_sizing():
            n, _ = size_by_simulation(plain, power, chosen.n, runner)
            return n
    return None


def cost_cautions(setup: Setup, found: Cheapest | None, chosen: Recommended) -> Iterator[Caution]:
    if found is None:
        return
    if chosen.cases and chosen.controls and min(chosen.cases, chosen.controls) < FEWEST:
        message = words.TOO_FEW_FOR_CHEAPEST_RATIO.format(
            fewest=FEWEST, size=setup.design.wording.size(chosen.n), fewest_in_all=2 * FEWEST
        )
        yield Caution("extreme_allocation", message)
    elif found.controls_per_case is not None and found.controls_per_case in RATIO_BOUNDS:
        yield Caution("extreme_allocation", words.RATIO_AT_LIMIT.format(ratio=number(found.controls_per_case)))
    if found.plain_cost and found.saving is not None and found.saving < -NOISE:
        sentence = _NO_SAVING[setup.sampling.allocation_key]
        yield Caution("no_saving", sentence.format(cost=money(found.cost), plain_cost=money(found.plain_cost)))
