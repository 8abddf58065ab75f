"""Three answers to an unsure prevalence, side by side: as planned, the safe size, and re-estimation.

Each is worked out from the very design that taking it would give.
"""

from dataclasses import dataclass
from typing import Any

from planner.common.errors import DesignError
from planner.common.records import FrozenMap
from planner.design.document import vary
from planner.sentences import safe_size as words
from planner.solver.calibration import calibrate
from planner.solver.estimates import estimate_goal
from planner.solver.formula.allocation import cost_of, set_up
from planner.solver.prevalence_range import at_prevalence, stated_prevalences
from planner.solver.recommendation import Found, find_size
from planner.solver.schedules.reestimation import Reestimated
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.stage_results import PLANNED, REESTIMATED, SAFE, Choice, ChoicePoint, ReestimatedRange, Safe


@dataclass(frozen=True)
class Choices:
    each: tuple[Choice, ...]
    safe: Safe
    # Only where the design has no stages of its own.
    reestimated: ReestimatedRange | None


def applies(setup: Setup) -> bool:
    return setup.design.uncertainty.prevalence is not None


def choices(own: Found, runner: Runner) -> Choices:
    """`own` is what was found for the design as it stands."""
    design = own.setup.design
    reestimates = bool(design.interim and design.interim.reestimate)
    as_planned: dict[str, Any] = {"goal.safe": None, "interim": None} if reestimates else {"goal.safe": None}
    own_kind = REESTIMATED if reestimates else SAFE if own.safe and own.safe.n else PLANNED

    def found(kind: str, changes: dict[str, Any]) -> Found:
        if kind == own_kind or (kind == SAFE and own.safe):
            return own
        setup = set_up(vary(design, changes))
        return calibrate(setup, runner).found if design.hypothesis.calibrate else find_size(setup, runner)

    def choice(kind: str, changes: dict[str, Any], size: Found) -> Choice:
        return _choice(kind, changes, size, runner, chosen=kind == own_kind)

    planned = choice(PLANNED, as_planned, found(PLANNED, as_planned))

    to_safe = as_planned | {"goal.safe": True}
    at_safe = None if design.goal.n else found(SAFE, to_safe)
    safe = at_safe.safe if at_safe and at_safe.safe else Safe(reason=words.SIZE_IS_GIVEN)
    protected = choice(SAFE, to_safe, at_safe) if at_safe and safe.n else _not_offered(SAFE, safe.reason)

    to_reestimate = {} if reestimates else {"goal.safe": None, "interim": {"reestimate": ["prevalence"]}}
    if not reestimates and (obstacle := _obstacle_to_reestimation(own.setup)):
        reestimated = _not_offered(REESTIMATED, obstacle)
    else:
        try:
            reestimated = choice(REESTIMATED, to_reestimate, found(REESTIMATED, to_reestimate))
        except DesignError as error:
            reestimated = _not_offered(REESTIMATED, error.problems[0].message)
    summary = _over_the_range(reestimated) if reestimated.points and design.interim is None else None
    return Choices((planned, protected, reestimated), safe, summary)


def _obstacle_to_reestimation(setup: Setup) -> str | None:
    if not setup.kind.tabulated:
        return words.NO_REESTIMATION_OF_THIS_KIND
    if setup.sampling.external_prevalence:
        return words.NO_REESTIMATION_OF_CASES_AND_CONTROLS
    if setup.design.interim:
        return words.NO_REESTIMATION_WITH_LOOKS
    return words.NO_REESTIMATION_OF_A_GIVEN_SIZE if setup.design.goal.n else None


def _not_offered(kind: str, reason: str | None) -> Choice:
    return Choice(kind=kind, reason=reason, changes=FrozenMap({}))


def _choice(kind: str, changes: dict[str, Any], size: Found, runner: Runner, *, chosen: bool) -> Choice:
    setup, n = size.setup, size.n
    schedule = setup.schedule
    points = runner.each(lambda prevalence: _point(setup, prevalence, n, runner), stated_prevalences(setup.design))
    return Choice(
        kind=kind,
        chosen=chosen,
        n=n,
        enrol=setup.enrolment(n).total,
        most_enrol=setup.enrolment(schedule.largest(n)).total if isinstance(schedule, Reestimated) else None,
        points=tuple(points),
        changes=FrozenMap(changes),
    )


def _point(setup: Setup, prevalence: float, n: int, runner: Runner) -> ChoicePoint:
    other = at_prevalence(setup, prevalence)
    found = estimate_goal(other, n, runner)
    mean_enrol = found.mean_n * (setup.enrolment(n).total / n)
    return ChoicePoint(
        prevalence=prevalence,
        power=found.power,
        half_width=found.half_width,
        chance=found.chance,
        mean_n=found.mean_n,
        mean_enrol=mean_enrol,
        cost=None if setup.design.costs is None else cost_of(other, n) * mean_enrol / n,
    )


def _over_the_range(choice: Choice) -> ReestimatedRange:
    def ends(values: list[float | None]) -> tuple[float, float] | None:
        known = [value for value in values if value is not None]
        return (min(known), max(known)) if known else None

    means = [point.mean_n for point in choice.points]
    return ReestimatedRange(
        power=ends([point.power for point in choice.points]),
        chance=ends([point.chance for point in choice.points]),
        mean_n=(min(means), max(means)),
    )
