"""The three sizes of a plan: by formula, as checked by simulation, and as recommended."""

import math
from dataclasses import dataclass
from typing import Any

from planner import limits
from planner.errors import refuse
from planner.model.accuracy import Unattainable
from planner.records import finite
from planner.solver.formula.approximation import approximate, check_effect, formula_size, no_variance
from planner.solver.results import Check, ComparisonPower, Formula, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.outcomes import Outcome, Purpose, Rate, Stream, simulate_power, type_i_errors
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import Widths, simulate_widths, size_by_width


@dataclass(frozen=True)
class Sizes:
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
        half_width=approximation.half_width(n) if goal.half_width else None,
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


def error_fields(setup: Setup, n: int, replicates: int, stream: Stream, runner: Runner) -> dict[str, Any]:
    """The type I error and its Monte Carlo error, both None where there is no null table."""
    rate: Rate | None
    try:
        rate = type_i_errors(setup, [setup.procedure], n, replicates, stream, runner)[0]
    except Unattainable:
        rate = None
    return {"type_i_error": rate and rate.value, "type_i_error_se": rate and rate.se}


def width_fields(setup: Setup, n: int, stream: Stream, runner: Runner, found: Widths | None = None) -> dict[str, Any]:
    """The median half-width and its Monte Carlo error, where that is the goal."""
    if setup.design.goal.half_width is None:
        return {}
    found = found or simulate_widths(setup, n, setup.design.simulation.replicates, stream, runner)
    return {"half_width": found.median, "half_width_se": found.se}


def size_by_simulation(setup: Setup, power: float, start: int, runner: Runner) -> tuple[int, Outcome]:
    """The smallest size whose simulated power reaches `power`, and the draws that confirmed it."""
    latest: dict[int, Outcome] = {}

    def chance(n: int, replicates: int, stream: Stream) -> float:
        latest[n] = simulate_power(setup, n, replicates, stream, runner)
        return latest[n].rejected.value

    sampling = setup.sampling
    n = search.smallest_reaching(
        chance, power, start=start, low=sampling.smallest(), high=limits.SIZE, prefer=sampling.round_up
    )
    if n is None:
        lost = latest[limits.SIZE].not_estimable
        raise refuse(
            "goal.power",
            f"No size up to {limits.SIZE:,} reaches this power in simulation: at that size it is "
            f"{latest[limits.SIZE].rejected.value:.3f}, and {lost:.0%} of studies cannot be analysed. "
            "Ask for less power, assume a larger effect, or choose another statistic.",
        )
    return n, latest[n]


def find_sizes(setup: Setup, runner: Runner, *, until: float) -> Sizes:
    formula, goal, replicates = closed_form(setup), setup.design.goal, setup.design.simulation.replicates

    def check(n: int, outcome: Outcome | None = None, widths: Widths | None = None) -> dict[str, Any]:
        outcome = outcome or simulate_power(setup, n, replicates, (Purpose.POWER, n), runner)
        fields = power_fields(setup, n, outcome) | error_fields(setup, n, replicates, (Purpose.NULL, n), runner)
        return fields | width_fields(setup, n, (Purpose.WIDTH, n), runner, widths)

    runner.stage("Checking the formula by simulation", until * 0.3, 2 * replicates)
    at_formula = chosen = check(formula.n)
    if goal.n is None:
        runner.stage("Finding the size by simulation", until, search.TABLES + replicates)
        if goal.power is None:
            n, widths = size_by_width(setup, formula.n, runner)
            chosen = check(n, widths=widths)
        else:
            chosen = check(*size_by_simulation(setup, goal.power, formula.n, runner))
    return Sizes(formula, Check(**at_formula), Recommended(**chosen, **enrolment(setup, chosen["n"])))
