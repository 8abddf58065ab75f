"""What simulation finds at one size, and the results that are put together from it."""

from dataclasses import dataclass

from planner.solver.expected import expected_numbers
from planner.solver.results import Check, ComparisonPower, NullCheck, Power, Recommended, size_of
from planner.solver.setup import Setup
from planner.solver.simulation.batches import Rate
from planner.solver.simulation.null import NullRate, TypeIError
from planner.solver.simulation.outcomes import MOST_REPLICATES, Outcome, goal_rate, search_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import WidthEstimate, simulate_widths, width_replicates


@dataclass(frozen=True)
class PowerEstimate:
    """One test with no target and no minimum has no power, so all but the replicates are then None."""

    replicates: int
    value: float | None = None
    se: float | None = None
    not_estimable: float | None = None
    comparisons: tuple[ComparisonPower, ...] = ()
    exact: bool = False
    # Where the studies are not all of one size.
    mean_n: float | None = None
    # That of the weakest comparison, where each must have the goal's power.
    least: Rate | None = None


@dataclass(frozen=True)
class GoalEstimate:
    """What the goal is about: the power, or else the half-width and the chance of meeting the goal's."""

    mean_n: float
    power: float | None = None
    half_width: float | None = None
    chance: float | None = None


def goal_replicates(setup: Setup) -> int:
    """After a search every size is checked on its studies, so that noise cannot make a larger size look weaker."""
    goal = setup.design.goal
    return search_replicates(setup) if goal.power and not goal.n else setup.replicates


def range_replicates(setup: Setup) -> int:
    """For the power across a stated range of prevalence."""
    return min(goal_replicates(setup), MOST_REPLICATES)


def estimate_goal(setup: Setup, n: int, runner: Runner) -> GoalEstimate:
    if not setup.design.for_precision:
        power = estimate_power(setup, n, range_replicates(setup), runner)
        return GoalEstimate(power.mean_n or n, power=power.least.value if power.least else power.value)
    width = simulate_widths(setup, n, runner)
    chance = width.narrow_enough.value if width.narrow_enough else None
    return GoalEstimate(width.endings.mean_n if width.endings else n, half_width=width.value, chance=chance)


def estimate_power(
    setup: Setup, n: int, replicates: int, runner: Runner, known: Outcome | None = None
) -> PowerEstimate:
    """`known` is the outcome at this size, where a search has already simulated it."""
    simulated = setup.kind.simulates(n)
    if not setup.hypothesis.can_succeed:
        return PowerEstimate(width_replicates(setup) if simulated else 0)
    outcome = known or simulate_power(setup, n, replicates, runner)
    names = setup.design.names
    comparisons = tuple(
        ComparisonPower(comparison.endpoint, tuple(names[test] for test in comparison.tests), rate.value, rate.se)
        for row, (comparison, rate) in enumerate(zip(setup.hypothesis.family, outcome.each, strict=False))
        if row in setup.hypothesis.judged
    )
    rejected = outcome.rejected
    mean_n = outcome.endings.mean_n if outcome.endings else None
    least = goal_rate(setup, outcome) if setup.powers_each else None
    return PowerEstimate(
        rejected.replicates,
        rejected.value,
        rejected.se if simulated else None,
        outcome.not_estimable if simulated else None,
        comparisons,
        outcome.exact,
        mean_n,
        least,
    )


def power_result(setup: Setup, n: int, power: PowerEstimate, width: WidthEstimate) -> Power:
    return Power(
        **vars(size_of(setup, n)),
        power=power.value,
        power_se=power.se,
        not_estimable=power.not_estimable,
        replicates=power.replicates,
        seed=setup.design.simulation.seed,
        comparisons=power.comparisons or None,
        least_power=power.least.value if power.least else None,
        least_power_se=power.least.se if power.least else None,
        exact=power.exact or None,
        unchecked=None if setup.kind.simulates(n) else True,
        half_width=width.value,
        half_width_se=width.se,
        half_widths=width.by_endpoint,
        chance=width.narrow_enough.value if width.narrow_enough else None,
        chance_se=width.narrow_enough.se if width.narrow_enough else None,
        coverage=width.coverage.value if width.coverage else None,
        coverage_se=width.coverage.se if width.coverage else None,
        nominal_alpha=setup.method.calibrated_alpha,
        mean_n=width.endings.mean_n if width.endings else power.mean_n,
    )


def check_result(setup: Setup, power: Power, error: TypeIError) -> Check:
    return Check(
        **vars(power),
        type_i_error=error.moved,
        type_i_error_se=error.moved_se,
        worst_type_i_error=error.highest,
        worst_type_i_error_se=error.highest_se,
        nulls=tuple(_null_result(setup, found) for found in error.nulls),
    )


def _null_result(setup: Setup, found: NullRate) -> NullCheck:
    names, own = setup.design.names, found.null.comparison
    return NullCheck(
        kind=found.null.kind,
        endpoints=(own.endpoint,) if own else setup.hypothesis.endpoints,
        tests=tuple(names[test] for test in own.tests) if own else names,
        type_i_error=found.rate.value,
        type_i_error_se=found.rate.se,
        replicates=None if found.exact else found.rate.replicates,
        exact=found.exact,
        prevalence=found.null.prevalence,
    )


def recommended_result(setup: Setup, check: Check) -> Recommended:
    enrolment = setup.enrolment(check.n)
    return Recommended(
        **vars(check),
        expected=expected_numbers(setup, check.n),
        enrol=enrolment.total,
        enrol_cases=enrolment.cases,
        enrol_controls=enrolment.controls,
        enrol_arms=enrolment.arms,
    )
