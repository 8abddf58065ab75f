"""The three sizes of a plan: by formula, as checked by simulation, and as recommended."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from planner import limits
from planner.errors import refuse
from planner.records import finite
from planner.solver.formula.allocation import at_size, fewest
from planner.solver.formula.approximation import approximate
from planner.solver.formula.precision import half_widths_at
from planner.solver.formula.size import check_effect, formula_size, no_variance
from planner.solver.results import Check, ComparisonPower, Expected, Formula, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.outcomes import Outcome, search_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import Widths, simulate_widths, size_by_width


@dataclass(frozen=True)
class Sizes:
    # With its allocation fixed, as it is at the recommended size.
    setup: Setup
    formula: Formula
    simulation: Check
    recommended: Recommended


def allow_for_loss(n: int, loss: float) -> int:
    """The smallest whole number that leaves `n` after the loss."""
    return math.ceil(n / (1 - loss) * (1 - 1e-13))


def enrolment(setup: Setup, n: int) -> dict[str, Any]:
    """How many to enrol, by JSON key. The smaller of cases and controls is rounded up, as each counts for more."""
    enrol = allow_for_loss(n, setup.design.study.loss)
    cases = setup.sampling.groups(setup.population, n).get("cases")
    if cases is None:
        return {"enrol": enrol}
    smaller = allow_for_loss(min(cases, n - cases), setup.design.study.loss)
    more = smaller if 2 * cases <= n else enrol - smaller
    return {"enrol": enrol, "enrol_cases": more, "enrol_controls": enrol - more}


def closed_form(setup: Setup) -> Formula:
    """The size for the goal, or the power for the given size."""
    goal = setup.design.goal
    if goal.n and not goal.power:
        check_effect(setup)
    n = goal.n or formula_size(setup)
    approximation = approximate(setup, n)
    power = finite(approximation.power(n))
    if power is None and not goal.half_width:
        raise no_variance()
    return Formula(
        n=n,
        **setup.sampling.groups(setup.population, n),
        power=power,
        enrol=enrolment(setup, n)["enrol"],
        half_width=finite(half_widths_at(setup, [n], n)[0]) if goal.half_width else None,
    )


def power_fields(setup: Setup, n: int, outcome: Outcome) -> dict[str, Any]:
    """The fields of a `Power`."""
    names = setup.design.names
    each = [
        ComparisonPower(c.endpoint, (names[c.a], names[c.b]), rate.value, rate.se)
        for c, rate in zip(setup.procedure.family, outcome.each, strict=False)
    ]
    return setup.sampling.groups(setup.population, n) | {
        "n": n,
        "power": outcome.rejected.value,
        "power_se": outcome.rejected.se,
        "not_estimable": outcome.not_estimable,
        "replicates": outcome.rejected.replicates,
        "seed": setup.design.simulation.seed,
        "comparisons": tuple(each) or None,
    }


def expected_numbers(setup: Setup, n: int) -> Expected:
    cells = setup.sampling.mean_cells(setup.cells, n)
    columns, layout = cells.sum(axis=0), setup.sampling.table(cells).layout
    positive, negative = layout.results(setup.procedure.tests)
    mixed = positive.any(axis=0) & negative.any(axis=0)
    diseased, others = cells.sum(axis=1).tolist()
    return Expected(
        diseased, others, tuple((positive @ columns).tolist()), float(columns[mixed].sum()) if mixed.any() else None
    )


def width_fields(setup: Setup, n: int, runner: Runner, found: Widths | None = None) -> dict[str, Any]:
    """The median half-width and its Monte Carlo error, where that is the goal."""
    if setup.design.goal.half_width is None:
        return {}
    found = found or simulate_widths(setup, n, runner)
    return {"half_width": found.median, "half_width_se": found.se}


def size_by_simulation(setup: Setup, power: float, start: int, runner: Runner) -> tuple[int, dict[int, Outcome]]:
    """The smallest size whose simulated power reaches `power`, and the outcome at each size that was tried."""
    tried: dict[int, Outcome] = {}

    def chance(n: int) -> float:
        if n not in tried:
            tried[n] = simulate_power(at_size(setup, n), n, search_replicates(setup), runner)
        return tried[n].rejected.value

    def natural(n: int) -> int:
        return at_size(setup, n).sampling.round_up(n)

    n = search.smallest_reaching(chance, power, start=start, low=fewest(setup), high=limits.SIZE, prefer=natural)
    if n is None:
        largest = tried[limits.SIZE]
        raise refuse(
            "goal.power",
            f"No size up to {limits.SIZE:,} reaches this power in simulation: at that size it is "
            f"{largest.rejected.value:.3f}, and {largest.not_estimable:.0%} of studies cannot be analysed. "
            "Ask for less power, assume a larger effect, or choose another statistic.",
        )
    return n, tried


def find_sizes(setup: Setup, runner: Runner, *, until: float) -> Sizes:
    formula, goal, replicates = closed_form(setup), setup.design.goal, setup.design.simulation.replicates
    stage, searched = ("Checking", 0) if goal.n else ("Finding the size", search.STEPS * search_replicates(setup))
    runner.stage(f"{stage} by simulation", until, searched + 5 * replicates)
    chosen, tried, widths = formula.n, dict[int, Outcome](), None
    if goal.half_width:
        chosen, widths = size_by_width(setup, formula.n, runner)
    elif goal.n is None and goal.power:
        chosen, tried = size_by_simulation(setup, goal.power, formula.n, runner)
    fixed = replace(at_size(setup, chosen), optimum=None)
    if setup.optimum is not None:
        formula, tried = closed_form(fixed), {n: found for n, found in tried.items() if n == chosen}

    @cache
    def check(n: int) -> dict[str, Any]:
        # Both sizes are checked on the same studies, so that noise cannot make the larger look weaker.
        outcome = tried.get(n) or simulate_power(fixed, n, search_replicates(fixed) if tried else replicates, runner)
        fields = power_fields(fixed, n, outcome) | type_i_error(fixed, n, replicates, runner).fields()
        return fields | width_fields(fixed, n, runner, widths if n == chosen else None)

    recommended = Recommended(**check(chosen), **enrolment(fixed, chosen), expected=expected_numbers(fixed, chosen))
    return Sizes(fixed, formula, Check(**check(formula.n)), recommended)
