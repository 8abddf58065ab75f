"""Every statistic that applies to a design, side by side on the same simulated studies."""

import contextlib
from dataclasses import replace

from planner.common.errors import DesignError
from planner.inference.alternatives import alternatives
from planner.inference.procedure import Procedure
from planner.solver.recommendation import size_by_simulation
from planner.solver.results import MethodRow, Recommended
from planner.solver.setup import Setup, check_positive_rates
from planner.solver.simulation import search
from planner.solver.simulation.null import TypeIError, settled, type_i_errors
from planner.solver.simulation.outcomes import outcomes, row_replicates, search_replicates
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import simulate_widths, size_by_width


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


def _interval_row(setup: Setup, procedure: Procedure, chosen: Recommended, runner: Runner) -> MethodRow:
    other, needed = replace(setup, procedure=procedure), None
    with contextlib.suppress(DesignError):
        if setup.design.goal.half_width:
            needed = chosen.n if other == setup else size_by_width(other, chosen.n, runner)[0]
    widths = simulate_widths(other, chosen.n, runner)
    return MethodRow(
        scale=procedure.method.scale,
        statistic=procedure.method.statistic,
        missing=procedure.method.missing,
        n=needed,
        power=None,
        power_se=None,
        type_i_error=None,
        type_i_error_se=None,
        worst_type_i_error=None,
        worst_type_i_error_se=None,
        not_estimable=None,
        half_width=widths.value,
        coverage=widths.coverage.value if widths.coverage else None,
        procedure=procedure,
    )


def compare_methods(setup: Setup, chosen: Recommended, runner: Runner, *, until: float) -> tuple[MethodRow, ...] | None:
    if not setup.design.simulation.compare_methods:
        return None
    procedures, replicates, goal = applicable(setup), row_replicates(setup), setup.design.goal
    runner.stage(
        "Comparing methods",
        until,
        3 * replicates + len(procedures) * search.STEPS * search_replicates(setup) * (goal.n is None),
    )
    if not setup.hypothesis.testable:
        return tuple(_interval_row(setup, procedure, chosen, runner) for procedure in procedures)
    powers = outcomes(setup, procedures, chosen.n, replicates, runner)
    errors: dict[Procedure, TypeIError] = {}
    # The discordant-pairs test has a null of its own.
    for group in (
        [p for p in procedures if p.method.statistic != "discordant"],
        [p for p in procedures if p.method.statistic == "discordant"],
    ):
        if group:
            rates = type_i_errors(replace(setup, procedure=group[0]), group, chosen.n, replicates, runner)
            for procedure, error in zip(group, rates, strict=True):
                errors[procedure] = settled(error, replace(setup, procedure=procedure), chosen.n, runner)
    rows = []
    for procedure, outcome in zip(procedures, powers, strict=True):
        needed = None
        if goal.n is None and goal.power is not None:
            with contextlib.suppress(DesignError):
                other = replace(setup, procedure=procedure)
                needed = chosen.n if other == setup else size_by_simulation(other, goal.power, chosen.n, runner)[0]
        rows.append(
            MethodRow(
                scale=procedure.method.scale,
                statistic=procedure.method.statistic,
                missing=procedure.method.missing,
                n=needed,
                power=outcome.rejected.value,
                power_se=outcome.rejected.se,
                type_i_error=errors[procedure].moved,
                type_i_error_se=errors[procedure].moved_se,
                worst_type_i_error=errors[procedure].highest,
                worst_type_i_error_se=errors[procedure].highest_se,
                not_estimable=outcome.not_estimable,
                procedure=procedure,
            )
        )
    return tuple(rows)
