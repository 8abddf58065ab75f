"""The smallest size that meets the goal all over the range of prevalence, and of dependence if there is one."""

import math
from dataclasses import replace

from planner.common import limits
from planner.common.errors import DesignError
from planner.common.text import percent, sentences
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.sentences import safe_size as words
from planner.solver.formula.least_favourable import AtPrevalence, Point, false_from, least_favourable, worst_dependences
from planner.solver.prevalence_range import at_prevalence, stated_prevalences
from planner.solver.results import size_of
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.size_search import chance_of_goal, goal_chance, search_size
from planner.solver.stage_results import FixedPrevalence, Safe

# A prevalence is quoted to so many digits.
_DIGITS = 3


def prevalence_moves_null(setup: Setup) -> bool:
    """In a case-control study, with a target or a margin on a predictive value, or any test of overall accuracy."""
    hypothesis = setup.hypothesis
    if setup.sampling.external_prevalence and "accuracy" in hypothesis.endpoints and hypothesis.testable:
        return True
    predictive = [endpoint for endpoint in hypothesis.endpoints if endpoint in PREDICTIVE_VALUES]
    if not (setup.sampling.external_prevalence and predictive):
        return False
    margins = (setup.procedure.null_value(endpoint) != setup.method.equality for endpoint in predictive)
    return hypothesis.target is not None or (hypothesis.margin is not None and any(margins))


def formula_safe_size(setup: Setup) -> int | None:
    """By the closed form alone. None where there is none."""
    if _no_size_keeps_the_level(setup) or false_from(setup) is not None:
        return None
    n = least_favourable(setup, _varied(setup)).n
    return setup.sampling.round_up(n) if n < limits.SIZE else None


def _varied(setup: Setup) -> AtPrevalence:
    """With no margin, the score test of cases and controls is the same test whichever prevalence is put in.

    Its formula is not quite, being on the scale of the predictive values, and would show a false difference.
    """
    if setup.sampling.external_prevalence and setup.method.inverts and not setup.design.for_precision:
        return lambda same, _: same
    return at_prevalence


def _no_size_keeps_the_level(setup: Setup) -> bool:
    return prevalence_moves_null(setup) and not setup.design.for_precision


def safe_size(setup: Setup, planned: int, runner: Runner) -> Safe:
    """`planned` is the size at the assumed values, and `setup` has the allocation that goes with it."""
    if setup.design.goal.n:
        return Safe(reason=words.SIZE_IS_GIVEN)
    if _no_size_keeps_the_level(setup):
        return _with_the_prevalence_fixed(setup, runner)
    if (false := false_from(setup)) is not None:
        sentence = words.FALSE_BELOW if false < setup.population.prevalence else words.FALSE_ABOVE
        return Safe(reason=sentence.format(prevalence=percent(false, _DIGITS)), false_from=false)
    worst = least_favourable(setup, _varied(setup))
    try:
        n, worst = _meeting_the_goal(setup, worst, planned, runner)
    except DesignError:
        return Safe(reason=_too_large(worst))
    size = size_of(setup, n)
    return Safe(
        n=n,
        cases=size.cases,
        controls=size.controls,
        arms=size.arms,
        enrol=setup.enrolment(n).total,
        prevalence=worst.prevalence,
        formula_n=setup.sampling.round_up(worst.n) if math.isfinite(worst.n) else None,
        setup=worst.setup,
    )


def _too_large(worst: Point) -> str:
    return words.TOO_LARGE.format(limit=f"{limits.SIZE:,}", prevalence=percent(worst.prevalence, _DIGITS))


def _meeting_the_goal(setup: Setup, worst: Point, planned: int, runner: Runner) -> tuple[int, Point]:
    """The formula says where to look first. Simulation then has the last word, at every point that is shown."""
    points = [worst, *worst_dependences(setup, stated_prevalences(setup.design), _varied(setup))]
    at_assumed = worst.setup == setup
    n = planned if at_assumed else max(planned, search_size(worst.setup, runner).n)
    while True:
        chances = _chances(points, n, runner)
        if min(chances) >= goal_chance(setup):
            return n, worst
        if n >= limits.SIZE:
            raise DesignError
        worst = points[chances.index(min(chances))]
        n = max(setup.sampling.round_up(n + 1), search_size(worst.setup, runner, start=n).n)


def _chances(points: list[Point], n: int, runner: Runner) -> list[float]:
    return runner.each(lambda point: chance_of_goal(point.setup, n, runner), points)


def _fixed_in_protocol(setup: Setup, prevalence: float) -> Setup:
    """The case-control study of the same tests, in which this prevalence is both the truth and the one used."""
    return replace(at_prevalence(setup, prevalence), population=setup.population.at_prevalence(prevalence))


def _with_the_prevalence_fixed(setup: Setup, runner: Runner) -> Safe:
    if (false := false_from(setup, _fixed_in_protocol)) is not None:
        advice = words.LEAST_FAVOURABLE_IS_FALSE.format(prevalence=percent(false, _DIGITS))
        return Safe(reason=sentences(words.NO_SIZE_KEEPS_THE_LEVEL, advice), false_from=false)
    worst = least_favourable(setup, _fixed_in_protocol)
    try:
        n = search_size(worst.setup, runner).n
    except DesignError:
        return Safe(reason=sentences(words.NO_SIZE_KEEPS_THE_LEVEL, _too_large(worst)))
    size, enrol = size_of(setup, n), setup.enrolment(n).total
    fixed = FixedPrevalence(prevalence=worst.prevalence, n=n, enrol=enrol, cases=size.cases, controls=size.controls)
    advice = setup.design.wording.fill(
        words.FIX_THE_LEAST_FAVOURABLE, prevalence=percent(worst.prevalence, _DIGITS), n=f"{n:,}"
    )
    return Safe(reason=sentences(words.NO_SIZE_KEEPS_THE_LEVEL, advice), least_favourable=fixed)
