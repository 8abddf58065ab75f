"""The three sizes of a plan: by formula, as checked by simulation, and as recommended."""

from dataclasses import dataclass, fields

from planner.common.records import finite
from planner.solver.calibration import calibrate
from planner.solver.formula.approximation import approximate
from planner.solver.formula.precision import half_widths_at
from planner.solver.formula.size import check_effect, formula_size, no_variance
from planner.solver.recommendation import check_at, recommend
from planner.solver.results import Check, Formula, Reached, Recommended, size_of
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.outcomes import search_replicates
from planner.solver.simulation.runner import Runner

# About how many plain searches a calibration costs. It paces the progress bar.
_CALIBRATION_EFFORT = 10


@dataclass(frozen=True)
class Sizes:
    # With its allocation and its nominal level fixed, as they are at the recommended size.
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


def find_sizes(setup: Setup, runner: Runner, *, until: float) -> Sizes:
    formula = closed_form(setup)
    checks = 5 * setup.design.simulation.replicates
    searches = search.STEPS * search_replicates(setup)
    if setup.design.hypothesis.calibrate:
        runner.stage("Calibrating the significance level", until, _CALIBRATION_EFFORT * (searches + checks))
        found = calibrate(setup, runner)
    else:
        if setup.design.goal.n:
            runner.stage("Checking by simulation", until, checks)
        else:
            runner.stage("Finding the size by simulation", until, searches + checks)
        found = recommend(setup, runner, formula.n)
    if found.setup != setup:
        formula = closed_form(found.setup)
    if formula.n == found.size.n:
        at_formula = Check(**{field.name: getattr(found.size, field.name) for field in fields(Check)})
    else:
        at_formula = check_at(found.setup, formula.n, runner, found.tried.get(formula.n))
    return Sizes(found.setup, formula, at_formula, found.size, found.first_reached)
