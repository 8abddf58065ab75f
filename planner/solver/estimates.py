"""What simulation finds at one size, and the results that are put together from it."""

from dataclasses import dataclass

from planner.solver.expected import expected_numbers
from planner.solver.results import Check, ComparisonPower, NullCheck, Power, Recommended, size_of
from planner.solver.setup import Setup
from planner.solver.simulation.null import NullRate, TypeIError
from planner.solver.simulation.outcomes import Outcome, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import WidthEstimate, width_replicates


@dataclass(frozen=True)
class PowerEstimate:
    """One test with no target has no power, so all but the replicates are then None."""

    replicates: int
    value: float | None = None
    se: float | None = None
    not_estimable: float | None = None
    comparisons: tuple[ComparisonPower, ...] = ()
    exact: bool = False


def estimate_power(
    setup: Setup, n: int, replicates: int, runner: Runner, known: Outcome | None = None
) -> PowerEstimate:
    """`known` is the outcome at this size, where a search has already simulated it."""
    if not setup.hypothesis.testable:
        return PowerEstimate(width_replicates(setup))
    outcome = known or simulate_power(setup, n, replicates, runner)
    names = setup.design.names
    comparisons = tuple(
        ComparisonPower(comparison.endpoint, tuple(names[test] for test in comparison.tests), rate.value, rate.se)
        for comparison, rate in zip(setup.hypothesis.family, outcome.each, strict=False)
    )
    rejected = outcome.rejected
    return PowerEstimate(
        rejected.replicates, rejected.value, rejected.se, outcome.not_estimable, comparisons, outcome.exact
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
        exact=power.exact or None,
        half_width=width.value,
        half_width_se=width.se,
        chance=width.narrow_enough.value if width.narrow_enough else None,
        chance_se=width.narrow_enough.se if width.narrow_enough else None,
        coverage=width.coverage.value if width.coverage else None,
        coverage_se=width.coverage.se if width.coverage else None,
        nominal_alpha=setup.method.calibrated_alpha,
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
