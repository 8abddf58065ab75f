"""The half-width of the widest interval of the expected table, and the size at which it meets a goal."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import replace

import numpy as np

from planner.design.schema import LOGIT
from planner.inference.contrasts import limits
from planner.inference.decision import inverted_limits, table_contrasts
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import ANALYSIS, SIMULATION, Effort
from planner.model.patterns import Array
from planner.sampling.table import Table
from planner.solver.formula.approximation import approximate
from planner.solver.setup import Setup

_LARGEST = 1e12
# The ratios between neighbouring sizes in a round of the search.
_FAR, _NEAR, _CLOSE = 4.0, 1.1, 1.002
_MOST_ROUNDS = 20
_EXACT = replace(ANALYSIS, starts=1)


def half_widths_at(
    setup: Setup, sizes: Sequence[float] | Array, split_as: int | None = None, effort: Effort = _EXACT
) -> Array:
    """With `split_as`, subjects are shared out as in a study of exactly that size."""
    procedure = setup.procedure
    if _by_variance(procedure):
        approximation = approximate(setup, split_as)
        return np.array([approximation.half_width(n) for n in sizes])
    return _widest(_expected_at(setup, sizes, split_as), procedure, effort)


def _expected_at(setup: Setup, sizes: Sequence[float] | Array, split_as: int | None = None) -> Table:
    table = setup.sampling.expected(setup.population, split_as)
    return table.with_counts(table.counts / (split_as or 1) * np.asarray(sizes))


def _widest(stack: Table, procedure: Procedure, effort: Effort) -> Array:
    if procedure.method.inverts:
        ends = inverted_limits(stack, procedure, effort)
    else:
        ends = limits(table_contrasts(stack, procedure.with_method(statistic="wald")), procedure)
    return np.asarray((ends[:, 1] - ends[:, 0]).max(axis=0) / 2)


def _by_variance(procedure: Procedure) -> bool:
    """Whether the half-width is a multiple of the standard error."""
    return not procedure.method.inverts and procedure.method.scale != LOGIT


def sizes_for_half_width(setups: Sequence[Setup], goal: float, pause: Callable[[], None] = lambda: None) -> list[float]:
    """Unrounded; infinite where no size will do, and NaN where the variance is zero. `pause` is called between fits.

    The searches go side by side, since one stack of many tables is fitted in little more time than a single table.
    """
    found = [_wald_size(setup, goal) for setup in setups]
    searches = {
        i: _search(setup, goal, found[i])
        for i, setup in enumerate(setups)
        if not _by_variance(setup.procedure) and found[i] < _LARGEST
    }
    asked = {i: next(search) for i, search in searches.items()}
    while asked:
        pause()
        tables = {i: _expected_at(setups[i], sizes) for i, (sizes, _) in asked.items()}
        kinds = {i: (setups[i].procedure, asked[i][1], t.prevalence, t.survey) for i, t in tables.items()}
        # The rough rounds come first, so that all the exact ones are made together.
        first = min(asked, key=lambda i: asked[i][1] is _EXACT)
        alike = [i for i in asked if kinds[i] == kinds[first]]
        stack = tables[first].with_counts(np.concatenate([tables[i].counts for i in alike], axis=-1))
        ends = np.cumsum([tables[i].counts.shape[-1] for i in alike])
        for i, widths in zip(alike, np.split(_widest(stack, *kinds[first][:2]), ends[:-1]), strict=True):
            try:
                asked[i] = searches[i].send(widths)
            except StopIteration as ended:
                found[i] = ended.value
                del asked[i]
    return found


def _wald_size(setup: Setup, goal: float) -> float:
    plain = setup.procedure.with_method(scale="difference") if setup.method.scale == LOGIT else setup.procedure
    return approximate(replace(setup, procedure=plain)).size_for_half_width(goal)


def _search(setup: Setup, goal: float, guess: float) -> Generator[tuple[Array, Effort], Array, float]:
    """Each round tries sizes around the guess: further apart until the goal lies between two, and then closer.

    It yields the sizes and is sent their half-widths. The Wald size is the first guess, and for a sparse table it can
    be thousands of times too small.
    """
    # Far below the smallest study, sizes round up alike and their fits are slow to settle.
    least, step, effort = setup.sampling.round_up(1) / 2, _NEAR, SIMULATION
    for _ in range(_MOST_ROUNDS):
        tried = np.unique(np.clip(guess * step ** np.arange(-4, 5), least, _LARGEST))
        widths = yield tried, effort
        sizes, widths = tried[widths > 0], widths[widths > 0]
        wide = np.flatnonzero(widths > goal)
        if not len(sizes) or (len(wide) and sizes[wide[-1]] == _LARGEST):
            return math.inf
        if not len(wide) and (sizes[0] == least or sizes[0] > tried[0]):
            return float(sizes[0])
        if not len(wide) or widths[-1] > goal:
            guess, step = float(tried[-1 if len(wide) else 0]), min(step**4, _FAR)
            continue
        ends = slice(wide[-1], wide[-1] + 2)
        guess = math.exp(np.interp(-math.log(goal), -np.log(widths[ends]), np.log(sizes[ends])))
        if step == _CLOSE:
            break
        step, effort = (_CLOSE, _EXACT) if step <= _NEAR else (_NEAR, effort)
    return guess
