"""What a study in stages will do: its bounds and its chances of stopping, or its rule and the spread of its size."""

import contextlib
from dataclasses import replace

from scipy.special import ndtr

from planner.common.errors import DesignError
from planner.design.document import vary
from planner.model.accuracy import Unattainable
from planner.solver.calibration import calibrate
from planner.solver.estimates import range_replicates
from planner.solver.formula.allocation import set_up
from planner.solver.nulls import null_populations
from planner.solver.recommendation import find_size
from planner.solver.schedules.base import Verdict
from planner.solver.schedules.looks import Looks
from planner.solver.schedules.reestimation import Reestimated
from planner.solver.schedules.size_table import size_table
from planner.solver.setup import Setup
from planner.solver.simulation.endings import Endings
from planner.solver.simulation.outcomes import simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import simulate_widths
from planner.solver.size_search import chance_of_goal
from planner.solver.stage_results import InterimPlan, Spread, Stopping


def applies(setup: Setup) -> bool:
    return not setup.schedule.fixed


def interim_plan(setup: Setup, n: int, runner: Runner) -> InterimPlan:
    schedule = setup.schedule
    if isinstance(schedule, Looks):
        return _with_looks(setup, schedule, n, runner)
    assert isinstance(schedule, Reestimated)
    return _reestimated(setup, schedule, n, runner)


def _endings(setup: Setup, n: int, runner: Runner) -> Endings:
    if setup.design.for_precision:
        endings = simulate_widths(setup, n, runner).endings
    else:
        endings = simulate_power(setup, n, range_replicates(setup), runner).endings
    assert endings is not None
    return endings


def _enrol(setup: Setup, sizes: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(setup.enrolment(size).total for size in sizes)


def _reestimated(setup: Setup, schedule: Reestimated, n: int, runner: Runner) -> InterimPlan:
    design, endings = setup.design, _endings(setup, n, runner)
    assert design.interim is not None
    sizes, most = (schedule.first_stage(n), n), schedule.largest(n)
    has_goal = design.goal.half_width or not design.for_precision
    without = chance_of_goal(setup.as_fixed(), n, runner) if has_goal else None
    return InterimPlan(
        sizes=sizes,
        enrol=_enrol(setup, sizes),
        mean_n=endings.mean_n,
        reestimate=design.interim.reestimate,
        most=most,
        most_enrol=setup.enrolment(most).total,
        fixed_power=None if design.for_precision else without,
        fixed_chance=without if design.for_precision else None,
        spread=Spread(
            median=endings.quantile(0.5),
            middle_half=(endings.quantile(0.25), endings.quantile(0.75)),
            nine_in_ten=(endings.quantile(0.05), endings.quantile(0.95)),
            unchanged=endings.share(n),
            at_most=endings.share(most),
        ),
        table=size_table(schedule.rule(setup, n)),
    )


def _with_looks(setup: Setup, schedule: Looks, n: int, runner: Runner) -> InterimPlan:
    bounds, sizes = schedule.boundaries(setup.procedure), schedule.sizes(n)
    stopping = _stopping(setup, sizes, runner)
    under_null = fixed_n = None
    with contextlib.suppress(Unattainable):
        under_null = _stopping(replace(setup, population=null_populations(setup)[0]), sizes, runner)
    if not setup.design.goal.n:
        with contextlib.suppress(DesignError):
            fixed_n = _size_with_no_looks(setup, runner)
    return InterimPlan(
        sizes=sizes,
        enrol=_enrol(setup, sizes),
        mean_n=stopping.mean_n,
        information=bounds.information,
        spending=schedule.spending,
        bounds=bounds.efficacy,
        nominal_alpha=tuple(float(setup.hypothesis.sides * ndtr(-bound)) for bound in bounds.efficacy),
        futility=bounds.futility,
        inflation=bounds.inflation,
        fixed_n=fixed_n,
        stopping=stopping,
        stopping_under_null=under_null,
    )


def _size_with_no_looks(setup: Setup, runner: Runner) -> int:
    """One analysis has a calibrated level of its own, and its own cheapest allocation."""
    fixed = set_up(vary(setup.design, {"interim": None}))
    return calibrate(fixed, runner).found.n if setup.design.hypothesis.calibrate else find_size(fixed, runner).n


def _stopping(setup: Setup, sizes: tuple[int, ...], runner: Runner) -> Stopping:
    endings = _endings(setup, sizes[-1], runner)

    def by_stage(verdict: Verdict | None) -> tuple[float, ...]:
        """In a tiny study two stages can be of one size. The first of them is given their endings."""
        return tuple(0.0 if size in sizes[:i] else endings.share(size, verdict) for i, size in enumerate(sizes))

    return Stopping(
        success=by_stage(Verdict.SUCCESS),
        futile=by_stage(Verdict.FUTILE),
        opposite=by_stage(Verdict.OPPOSITE),
        any=by_stage(None),
        mean_n=endings.mean_n,
    )
