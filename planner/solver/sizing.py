"""The three sizes of a plan: by formula, as checked by simulation, and as recommended."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from planner.common import limits
from planner.common.errors import refuse
from planner.common.records import finite
from planner.sampling.loss import allow_for_loss
from planner.solver import exact_sums, sawtooth
from planner.solver.expected import expected_numbers
from planner.solver.formula.allocation import at_size
from planner.solver.formula.approximation import approximate
from planner.solver.formula.precision import half_widths_at
from planner.solver.formula.size import check_effect, formula_size, no_variance
from planner.solver.results import Check, ComparisonPower, Formula, Reached, Recommended
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.null import type_i_error
from planner.solver.simulation.outcomes import Outcome, search_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sizes import smallest_size
from planner.solver.simulation.width import Widths, simulate_widths, size_by_width, width_replicates


@dataclass(frozen=True)
class Sizes:
    # With its allocation fixed, as it is at the recommended size.
    setup: Setup
    formula: Formula
    simulation: Check
    recommended: Recommended
    first_reached: Reached | None


def enrolment(setup: Setup, n: int) -> dict[str, Any]:
    """How many to enrol, by JSON key. The smaller of cases and controls is rounded up, as each counts for more."""
    enrol = allow_for_loss(n, setup.design.study.loss)
    groups = setup.sampling.groups(setup.population, n)
    if "arms" in groups:
        arms = tuple(allow_for_loss(arm, setup.design.study.loss) for arm in groups["arms"])
        return {"enrol": sum(arms), "enrol_arms": arms}
    cases = groups.get("cases")
    if cases is None:
        return {"enrol": enrol}
    smaller = allow_for_loss(min(cases, n - cases), setup.design.study.loss)
    more = smaller if 2 * cases <= n else enrol - smaller
    return {"enrol": enrol, "enrol_cases": more, "enrol_controls": enrol - more}


def closed_form(setup: Setup) -> Formula:
    """The size for the goal, or the power for the given size."""
    goal, by_width = setup.design.goal, setup.design.for_precision
    if goal.n and not (goal.power or by_width):
        check_effect(setup)
    n = goal.n or formula_size(setup)
    approximation = approximate(setup, n)
    power = finite(approximation.power(n))
    if power is None and not by_width:
        raise no_variance()
    return Formula(
        n=n,
        **setup.sampling.groups(setup.population, n),
        power=power,
        enrol=enrolment(setup, n)["enrol"],
        half_width=finite(half_widths_at(setup, [n], n)[0]) if by_width else None,
    )


def power_fields(setup: Setup, n: int, replicates: int, runner: Runner, known: Outcome | None = None) -> dict[str, Any]:
    """The fields of a `Power`, but for those of the interval."""
    fields = setup.sampling.groups(setup.population, n) | {"n": n, "seed": setup.design.simulation.seed}
    if not setup.hypothesis.testable:
        return fields | dict.fromkeys(("power", "power_se", "not_estimable")) | {"replicates": width_replicates(setup)}
    names, outcome = setup.design.names, known or simulate_power(setup, n, replicates, runner)
    each = [
        ComparisonPower(c.endpoint, tuple(names[test] for test in c.tests), rate.value, rate.se)
        for c, rate in zip(setup.hypothesis.family, outcome.each, strict=False)
    ]
    return fields | {
        "power": outcome.rejected.value,
        "power_se": outcome.rejected.se,
        "not_estimable": outcome.not_estimable,
        "replicates": outcome.rejected.replicates,
        "comparisons": tuple(each) or None,
        "exact": outcome.exact or None,
    }


def width_fields(setup: Setup, n: int, runner: Runner, found: Widths | None = None) -> dict[str, Any]:
    """The figures of the interval and their Monte Carlo errors, where that is the question."""
    if not setup.design.for_precision:
        return {}
    found = found or simulate_widths(setup, n, runner)
    fields = {"half_width": found.value, "half_width_se": found.se}
    for key, rate in (("chance", found.narrow_enough), ("coverage", found.coverage)):
        fields |= {key: rate.value, f"{key}_se": rate.se} if rate else {}
    return fields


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
    groups = at_size(setup, first).sampling.groups(setup.population, first)
    return Reached(n=first, **groups, power=tried[first].rejected.value)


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
    def check(n: int) -> dict[str, Any]:
        # Both sizes are checked on the same studies, so that noise cannot make the larger look weaker.
        fields = power_fields(fixed, n, search_replicates(fixed) if tried else replicates, runner, tried.get(n))
        fields |= type_i_error(fixed, n, replicates, runner).fields()
        return fields | width_fields(fixed, n, runner, widths if n == chosen else None)

    recommended = Recommended(**check(chosen), **enrolment(fixed, chosen), expected=expected_numbers(fixed, chosen))
    return Sizes(fixed, formula, Check(**check(formula.n)), recommended, first)
