"""The three sizes of a plan: by formula, as checked by simulation, and as recommended."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace

from planner.common.records import FrozenMap, finite
from planner.solver.calibration import calibrate
from planner.solver.formula.approximation import approximate
from planner.solver.formula.obstacles import check_edges
from planner.solver.formula.precision import half_widths_at
from planner.solver.formula.size import check_effect, formula_size, no_variance
from planner.solver.out_of_reach import OutOfReach
from planner.solver.recommendation import Found, check_at, checked, find_size
from planner.solver.results import Check, EarlySize, Formula, Reached, Recommended, size_of
from planner.solver.safe_size import formula_safe_size
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.outcomes import search_replicates
from planner.solver.simulation.runner import Runner

OnSize = Callable[[EarlySize], object]

# About how many plain searches a calibration costs. It paces the progress bar.
_CALIBRATION_EFFORT = 10


@dataclass(frozen=True)
class Sizes:
    found: Found
    formula: Formula
    # At the formula's size. For a study that will be re-estimated it is of the fixed design, as the formula is.
    simulation: Check
    recommended: Recommended

    @property
    def setup(self) -> Setup:
        """With its allocation and its nominal level fixed, as they are at the recommended size."""
        return self.found.setup

    @property
    def first_reached(self) -> Reached | None:
        return self.found.first_reached


def closed_form(setup: Setup) -> Formula:
    """The size for the goal, or the power for the given size."""
    check_edges(setup)
    goal = setup.design.goal
    for_precision = setup.design.for_precision
    if goal.n and not (goal.power or for_precision):
        check_effect(setup)
    n = goal.n or formula_size(setup)
    if goal.safe:
        n = formula_safe_size(setup) or n
    return _formula_at(setup, n)


def _formula_at(setup: Setup, n: int) -> Formula:
    for_precision, endpoints = setup.design.for_precision, setup.hypothesis.endpoints
    power = finite(approximate(setup, n).power(n))
    if power is None and not for_precision:
        raise no_variance()
    half_widths = None
    if for_precision and len(endpoints) > 1:
        half_widths = FrozenMap({e: finite(half_widths_at(setup.only(e), [n], n)[0]) for e in endpoints})
    return Formula(
        **vars(size_of(setup, n)),
        power=power,
        least_power=finite(approximate(setup, n).goal_power(n)) if setup.powers_each else None,
        enrol=setup.enrolment(n).total,
        half_width=finite(half_widths_at(setup, [n], n)[0]) if for_precision else None,
        half_widths=half_widths,
    )


def _within_reach(setup: Setup) -> Formula | None:
    """With one group fixed, simulation has the last word on whether the goal can be met."""
    try:
        return closed_form(setup)
    except OutOfReach:
        return None


def find_sizes(setup: Setup, runner: Runner, *, until: float, on_size: OnSize | None = None) -> Sizes:
    """`on_size` is told a size that was solved for, before it is checked."""
    formula = _within_reach(setup)
    goal = setup.design.goal
    checks = 5 * setup.replicates
    searches = search.STEPS * search_replicates(setup)
    calibrated = None
    if setup.design.hypothesis.calibrate:
        runner.stage("Calibrating the significance level", until, _CALIBRATION_EFFORT * (searches + checks))
        calibrated = calibrate(setup, runner)
    elif goal.n:
        runner.stage("Checking by simulation", until, checks)
    else:
        runner.stage("Finding the size by simulation", until, searches + checks)
    found = (
        calibrated.found if calibrated else find_size(setup, runner, formula.n if formula and not goal.safe else None)
    )
    if on_size and not goal.n:
        enrol = found.setup.enrolment(found.n).total
        on_size(EarlySize(**vars(size_of(found.setup, found.n)), enrol=enrol, setup=found.setup))
    recommended = (calibrated or checked(found, runner)).size
    if found.setup != setup:
        formula = _within_reach(found.setup)
    formula = formula or replace(_formula_at(found.setup, found.n), short_of_goal=True)
    return Sizes(found, formula, _check_of_formula(found, recommended, formula.n, runner), recommended)


def _check_of_formula(found: Found, recommended: Recommended, n: int, runner: Runner) -> Check:
    setup = found.setup.for_sizing()
    if n == recommended.n and setup == found.setup:
        return Check(**{field.name: getattr(recommended, field.name) for field in fields(Check)})
    return check_at(setup, n, runner, found.search)
