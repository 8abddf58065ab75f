"""What the study costs, and what the cheapest allocation saves at the sizes that simulation confirms."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from planner.common.errors import Caution, DesignError
from planner.common.text import counted, money, number
from planner.sampling import sampling_of
from planner.sampling.allocation import FEWEST, ControlRatio, Verification
from planner.solver.formula.allocation import cost_of, wants_cheapest
from planner.solver.recommendation import size_by_simulation
from planner.solver.results import Cheapest, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.outcomes import search_replicates
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import size_by_width

# Two searches differ by about this much through Monte Carlo error alone.
NOISE = 0.01
# The allocation against which a saving is stated.
PLAIN = {ControlRatio.key: "equal groups", Verification.key: "full verification"}


def budget(setup: Setup, chosen: Recommended) -> float | None:
    """For all who are enrolled, if a subject who is lost costs as much as any other."""
    costs = setup.design.costs
    if costs is None:
        return None
    if chosen.enrol_cases is not None and chosen.enrol_controls is not None:
        return costs.case * chosen.enrol_cases + costs.control * chosen.enrol_controls
    return cost_of(setup, chosen.n) * chosen.enrol / chosen.n


def cheapest(setup: Setup, chosen: Recommended, runner: Runner, *, until: float) -> Cheapest | None:
    allocation = setup.sampling.allocation
    if allocation is None or not wants_cheapest(setup):
        return None
    runner.stage("Confirming the saving", until, search.STEPS * search_replicates(setup))
    plain, goal = replace(setup, sampling=sampling_of(setup.design)), setup.design.goal
    cost, n = cost_of(setup, chosen.n), None
    power = chosen.power if goal.n else goal.power
    with contextlib.suppress(DesignError):
        if plain == setup:
            n = chosen.n
        elif goal.half_width:
            n = size_by_width(plain, chosen.n, runner)[0]
        elif power and (goal.n is None or 2 * setup.hypothesis.alpha < power <= 0.999):
            n = size_by_simulation(plain, power, chosen.n, runner)[0]
    stated: dict[str, Any] = {allocation.key: allocation.value}
    plain_cost = None if n is None else cost_of(plain, n)
    return Cheapest(
        **stated, cost=cost, plain_n=n, plain_cost=plain_cost, saving=1 - cost / plain_cost if plain_cost else None
    )


def cost_cautions(setup: Setup, found: Cheapest | None, chosen: Recommended) -> Iterator[Caution]:
    if found and chosen.cases and chosen.controls and min(chosen.cases, chosen.controls) < FEWEST:
        yield Caution(
            "extreme_allocation",
            f"The cheapest ratio keeps {FEWEST} or more in each group, which {counted(chosen.n, 'subject')} cannot "
            f"give, so the groups are equal. Plan for {2 * FEWEST} or more, or choose the ratio yourself.",
        )
    elif found and found.controls_per_case in ControlRatio().space(setup.design).bounds:
        yield Caution(
            "extreme_allocation",
            f"The cheapest ratio is at the limit of the search, {number(found.controls_per_case or 0)} "
            f"controls per case: "
            "the smaller group adds too little to this test to be worth its cost. The predictive values "
            "would be poorly estimated, so choose the ratio yourself.",
        )
    if found and found.plain_cost and found.saving is not None and found.saving < -NOISE:
        plain = PLAIN[setup.sampling.allocation_key]
        floor = "Raise the lowest verification rate, or plan" if setup.sampling.partly_verified else "Plan"
        yield Caution(
            "no_saving",
            f"The allocation that is cheapest by formula saves nothing in simulation: it costs {money(found.cost)}, "
            f"against {money(found.plain_cost)} with {plain}, because its tables are too sparse. {floor} for {plain}.",
        )
