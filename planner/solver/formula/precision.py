"""The half-widths of the expected table's intervals, and the size at which each meets its goal."""

import math
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.design.schema import LOGIT
from planner.inference.contrasts import limits
from planner.inference.decision import inverted_limits, table_contrasts
from planner.inference.method import Method
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import ANALYSIS, SIMULATION, Effort
from planner.model.patterns import Array
from planner.sampling.table import Table
from planner.solver.formula.approximation import LARGEST_SIZE, approximate
from planner.solver.formula.held_group import in_ratio_at, size_by_root
from planner.solver.setup import Setup

# The ratios between neighbouring sizes in a round of the search.
_FAR, _NEAR, _CLOSE = 4.0, 1.1, 1.002
_MOST_ROUNDS = 20
_FAR_TOO_WIDE = 1e3
_EXACT = replace(ANALYSIS, starts=1)


class _Round(NamedTuple):
    """The sizes whose half-widths a search wants next, and how exactly."""

    sizes: Array
    effort: Effort


def half_widths_at(
    setup: Setup, sizes: Sequence[float] | Array, split_as: int | None = None, effort: Effort = _EXACT
) -> Array:
    """The leading endpoint's, or else the widest. With `split_as`, subjects are shared out as at exactly that size."""
    if setup.leading_endpoint:
        setup = setup.only(setup.leading_endpoint)
    if setup.sampling.held:
        return np.concatenate([half_widths_at(in_ratio_at(setup, n), [n], None, effort) for n in sizes])
    if not setup.kind.tabulated:
        return np.array(list(map(approximate(setup, split_as).half_width, sizes)))
    widths = [
        _of_independent_subjects(each, np.multiply(sizes, worth), split_as, effort)
        for each, worth in setup.table_kind.equivalents(setup)
    ]
    return np.asarray(np.max(widths, axis=0))


def _of_independent_subjects(setup: Setup, sizes: Array, split_as: int | None, effort: Effort) -> Array:
    if _by_variance(setup.method):
        approximation = approximate(setup, split_as)
        return np.array([approximation.half_width(n) for n in sizes])
    return widest_half_widths(_expected_at(setup, sizes, split_as), setup.procedure, effort)


def _expected_at(setup: Setup, sizes: Sequence[float] | Array, split_as: int | None = None) -> Table:
    table = setup.sampling.expected(setup.population, split_as)
    return table.with_counts(table.counts / (split_as or 1) * np.asarray(sizes))


def widest_half_widths(stack: Table, procedure: Procedure, effort: Effort) -> Array:
    """[table]: over all the comparisons."""
    return np.asarray(comparison_half_widths(stack, procedure, effort).max(axis=0))


def comparison_half_widths(stack: Table, procedure: Procedure, effort: Effort) -> Array:
    """[comparison, table]."""
    if procedure.method.inverts:
        ends = inverted_limits(stack, procedure, effort)
    else:
        ends = limits(table_contrasts(stack, procedure.with_method(statistic="wald")), procedure)
    lower, upper = ends[:, 0], ends[:, 1]
    return np.asarray((upper - lower) / 2)


def _by_variance(method: Method) -> bool:
    """Whether the half-width is a multiple of the standard error."""
    return not method.inverts and method.scale != LOGIT


def sizes_for_half_width(
    setups: Sequence[Setup], goals: Mapping[str, float], pause: Callable[[], None] = lambda: None
) -> list[float]:
    """The size at which every endpoint meets its goal. `pause` is called between fits.

    It is unrounded; infinite where no size will do, and NaN where the variance is zero.
    """
    if len(set(goals.values())) == 1:
        return _sizes_for_one_goal(setups, max(goals.values()), pause)
    by_endpoint = [_sizes_for_one_goal([each.only(e) for each in setups], goal, pause) for e, goal in goals.items()]
    return [float(size) for size in np.max(by_endpoint, axis=0)]


def _sizes_for_one_goal(setups: Sequence[Setup], goal: float, pause: Callable[[], None]) -> list[float]:
    def precision_to_spare(study: Setup, n: float) -> float:
        pause()
        half_width = half_widths_at(replace(study, leading_endpoint=None), [n]).item()
        # An interval with no end is as wide as any.
        excess = min(half_width / goal, _FAR_TOO_WIDE) if half_width > 0 else _FAR_TOO_WIDE
        return float(1 - excess**2)

    if any(setup.sampling.held for setup in setups):
        return [size_by_root(setup, precision_to_spare) for setup in setups]
    if not all(setup.kind.tabulated for setup in setups):
        return [approximate(setup).size_for_half_width(goal) for setup in setups]
    equivalents = [setup.table_kind.equivalents(setup) for setup in setups]
    sizes = iter(_side_by_side([each.setup for own in equivalents for each in own], goal, pause))
    return [float(np.max([next(sizes) / each.worth for each in own])) for own in equivalents]


def _side_by_side(setups: Sequence[Setup], goal: float, pause: Callable[[], None]) -> list[float]:
    """For independent subjects. One stack of many tables is fitted in little more time than a single table."""
    sizes = [_wald_size(setup, goal) for setup in setups]
    searches = {
        i: _search(setup, goal, sizes[i])
        for i, setup in enumerate(setups)
        if not _by_variance(setup.method) and sizes[i] < LARGEST_SIZE
    }
    waiting = {i: next(search) for i, search in searches.items()}
    while waiting:
        pause()
        for i, widths in _fit_one_stack(setups, waiting).items():
            try:
                waiting[i] = searches[i].send(widths)
            except StopIteration as ended:
                sizes[i] = ended.value
                del waiting[i]
    return sizes


def _fit_one_stack(setups: Sequence[Setup], waiting: dict[int, _Round]) -> dict[int, Array]:
    """The half-widths for one of the waiting rounds, and for all the others that can share its fit."""
    tables = {i: _expected_at(setups[i], wanted.sizes) for i, wanted in waiting.items()}
    settings = {i: (setups[i].procedure, waiting[i].effort, t.prevalence, t.survey) for i, t in tables.items()}
    # The rough rounds come first, so that all the exact ones are made together.
    rough = [i for i in waiting if waiting[i].effort is not _EXACT]
    first = (rough or list(waiting))[0]
    alike = [i for i in waiting if settings[i] == settings[first]]
    stack = tables[first].with_counts(np.concatenate([tables[i].counts for i in alike], axis=-1))
    widths = widest_half_widths(stack, setups[first].procedure, waiting[first].effort)
    ends = np.cumsum([len(waiting[i].sizes) for i in alike])
    return dict(zip(alike, np.split(widths, ends[:-1]), strict=True))


def _wald_size(setup: Setup, goal: float) -> float:
    plain = setup.procedure.with_method(scale="difference") if setup.method.scale == LOGIT else setup.procedure
    return approximate(replace(setup, procedure=plain)).size_for_half_width(goal)


def _search(setup: Setup, goal: float, guess: float) -> Generator[_Round, Array, float]:
    """Each round tries sizes around the guess: further apart until the goal lies between two, and then closer.

    It yields the sizes and is sent their half-widths. The Wald size is the first guess, and for a sparse table it can
    be thousands of times too small.
    """
    # Far below the smallest study, sizes round up alike and their fits are slow to settle.
    least = setup.sampling.round_up(1) / 2
    step, effort = _NEAR, SIMULATION
    for _ in range(_MOST_ROUNDS):
        tried = np.unique(np.clip(guess * step ** np.arange(-4, 5), least, LARGEST_SIZE))
        widths = yield _Round(tried, effort)
        has_interval = widths > 0
        sizes, widths = tried[has_interval], widths[has_interval]
        if not len(sizes):
            return math.inf
        too_wide = widths > goal
        if too_wide[-1]:
            if sizes[-1] == LARGEST_SIZE:
                return math.inf
            guess = float(tried[-1])
            step = min(step**4, _FAR)
        elif not too_wide.any():
            nothing_smaller = sizes[0] == least or sizes[0] > tried[0]
            if nothing_smaller:
                return float(sizes[0])
            guess = float(tried[0])
            step = min(step**4, _FAR)
        else:
            last_too_wide = np.flatnonzero(too_wide)[-1]
            bracket = slice(last_too_wide, last_too_wide + 2)
            # The log of the size is close to a line in the log of the half-width.
            guess = math.exp(np.interp(-math.log(goal), -np.log(widths[bracket]), np.log(sizes[bracket])))
            if step == _CLOSE:
                break
            if step <= _NEAR:
                step, effort = _CLOSE, _EXACT
            else:
                step = _NEAR
    return guess
