"""Every statistic that applies to a design, side by side on the same simulated studies."""

import contextlib
from dataclasses import replace

from planner.common.errors import DesignError
from planner.inference.alternatives import alternatives
from planner.inference.procedure import Procedure
from planner.solver.recommendation import find_size
from planner.solver.results import MethodRow, Recommended
from planner.solver.setup import Setup, check_positive_rates
from planner.solver.simulation.null import TypeIError, settled, type_i_errors
from planner.solver.simulation.outcomes import goal_rate, outcomes, row_replicates
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import simulate_widths


def applicable(setup: Setup) -> list[Procedure]:
    """Under partial verification: by maximum likelihood, and on the planned scale by imputation too."""
    planned, found = setup.procedure, []
    if not setup.sampling.partly_verified:
        candidates = alternatives(planned, setup.sampling)
    else:
        hypothesis = setup.design.hypothesis
        direct = planned.with_method(missing="ml", imputations=None, imputation_model=None)
        imputed = planned.with_method(
            missing="mi", imputations=hypothesis.imputations, imputation_model=hypothesis.imputation_model
        )
        candidates = alternatives(direct, setup.sampling)
        candidates += [p for p in alternatives(imputed, setup.sampling) if p.method.scale == planned.method.scale]
    for procedure in candidates:
        with contextlib.suppress(DesignError):
            check_positive_rates(replace(setup, procedure=procedure))
            found.append(procedure)
    return found


def applies(setup: Setup) -> bool:
    return setup.design.simulation.compare_methods


def compare_methods(setup: Setup, chosen: Recommended, runner: Runner) -> tuple[MethodRow, ...]:
    procedures = applicable(setup)
    replicates = row_replicates(setup)
    if not setup.hypothesis.testable:
        return tuple(_interval_row(setup, procedure, chosen, runner) for procedure in procedures)
    powers = outcomes(setup, procedures, chosen.n, replicates, runner)
    errors = _errors(setup, procedures, chosen.n, runner)
    return tuple(
        replace(
            _row(procedure, _size_needed(setup, procedure, chosen, runner)),
            power=outcome.rejected.value,
            power_se=outcome.rejected.se,
            least_power=goal_rate(setup, outcome).value if setup.powers_each else None,
            not_estimable=outcome.not_estimable,
            type_i_error=errors[procedure].moved,
            type_i_error_se=errors[procedure].moved_se,
            worst_type_i_error=errors[procedure].highest,
            worst_type_i_error_se=errors[procedure].highest_se,
        )
        for procedure, outcome in zip(procedures, powers, strict=True)
    )


def _row(procedure: Procedure, n: int | None) -> MethodRow:
    method = procedure.method
    return MethodRow(scale=method.scale, statistic=method.statistic, missing=method.missing, n=n, procedure=procedure)


def _interval_row(setup: Setup, procedure: Procedure, chosen: Recommended, runner: Runner) -> MethodRow:
    row = _row(procedure, _size_needed(setup, procedure, chosen, runner))
    widths = simulate_widths(replace(setup, procedure=procedure), chosen.n, runner)
    return replace(row, half_width=widths.value, coverage=widths.coverage.value if widths.coverage else None)


def _size_needed(setup: Setup, procedure: Procedure, chosen: Recommended, runner: Runner) -> int | None:
    """None where the size is given, no size will do, or the methods are tests and the goal is a width."""
    goal = setup.design.goal
    if goal.n or (goal.half_width and setup.hypothesis.testable):
        return None
    if procedure == setup.procedure:
        return chosen.n
    with contextlib.suppress(DesignError):
        return find_size(replace(setup, procedure=procedure), runner, chosen.n).n
    return None


def _errors(setup: Setup, procedures: list[Procedure], n: int, runner: Runner) -> dict[Procedure, TypeIError]:
    """The discordant-pairs test has nulls of its own. The others share theirs, and so their simulated studies."""
    discordant = [procedure for procedure in procedures if procedure.method.statistic == "discordant"]
    others = [procedure for procedure in procedures if procedure not in discordant]
    errors = {}
    for group in filter(None, (others, discordant)):
        found = type_i_errors(
            replace(setup, procedure=group[0]), group, n, row_replicates(setup), runner, over_range=True
        )
        for procedure, error in zip(group, found, strict=True):
            errors[procedure] = settled(error, replace(setup, procedure=procedure), n, runner)
    return errors
