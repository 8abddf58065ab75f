"""Which assumption moves the closed-form size most."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.design.endpoints import OUTCOME_RATE, RATES
from planner.design.needs import PREVALENCE
from planner.design.stated import fits
from planner.model.accuracy import Unattainable
from planner.model.group import Group, attainable_part
from planner.solver.prevalence_range import at_prevalence
from planner.solver.results import Swing
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.what_if.resizing import UNATTAINABLE, SizeFor, wants_tornado

# The tornado moves the prevalence and each error rate by this share of itself, and a correlation by this much.
SWING = 0.1


class _End(NamedTuple):
    """An assumption's other value, and the setup that has it, if any table does."""

    value: float
    setup: Setup | None


class _Bar(NamedTuple):
    key: str
    low: _End
    high: _End


def tornado(sizer: SizeFor, runner: Runner) -> tuple[Swing, ...] | None:
    """One assumption at a time, the widest swing first."""
    setup = sizer.setup
    if not wants_tornado(setup):
        return None
    bars = [*_prevalence_bars(setup), *_accuracy_bars(setup), *_dependence_bars(setup)]
    lows_and_highs = [end.setup for bar in bars for end in (bar.low, bar.high)]
    assumed, *sizes = sizer.each([setup, *lows_and_highs], runner)
    widths: dict[Swing, float] = {}
    for bar, n_low, n_high in zip(bars, sizes[::2], sizes[1::2], strict=True):
        # An end that no table has is left out; one that no size can meet is kept, with no size.
        known = [n for n in (n_low, n_high) if not math.isnan(n)]
        if not known:
            continue
        swing = Swing(
            key=bar.key,
            low=None if math.isnan(n_low) else bar.low.value,
            high=None if math.isnan(n_high) else bar.high.value,
            n_low=sizer.rounded(n_low),
            n_high=sizer.rounded(n_high),
            n=setup.sampling.round_up(assumed),
        )
        widths[swing] = min(max(assumed, *known), UNATTAINABLE) - min(assumed, *known)
    return tuple(sorted(widths, key=lambda swing: -widths[swing]))


def _prevalence_bars(setup: Setup) -> Iterator[_Bar]:
    population = setup.population
    if not population.knows(PREVALENCE):
        return

    def end(prevalence: float) -> _End:
        return _End(prevalence, at_prevalence(setup, prevalence))

    step = SWING * min(population.prevalence, 1 - population.prevalence)
    low, high = setup.design.uncertainty.prevalence or (population.prevalence - step, population.prevalence + step)
    yield _Bar("study.prevalence", end(low), end(high))


def _accuracy_bars(setup: Setup) -> Iterator[_Bar]:
    """Two facts fix a test at a prevalence. Each moves while the other stays."""
    for i, (test, fit) in enumerate(zip(setup.design.tests, fits(setup.design), strict=True)):
        facts = dict([(key, value) for key, value in fit.used if key != PREVALENCE][:2])
        for key, stated in facts.items():
            if step := SWING * _room(key, stated):
                others = {other: value for other, value in facts.items() if other != key}
                ends = (stated - step, stated + step)
                low, high = (_End(value, _with_values(setup, i, {key: value} | others)) for value in ends)
                yield _Bar(f"tests.{i + 1}.{test.key_of(key)}", low, high)


def _room(measure: str, value: float) -> float:
    """How far a value is from the end of its range that limits what is plausible."""
    if measure == "lr_positive":
        return value - 1
    if measure in (*RATES, "negative_rate", OUTCOME_RATE, "lr_negative"):
        return min(value, 1 - value)
    return 1 - value


def _dependence_bars(setup: Setup) -> Iterator[_Bar]:
    """Over the user's own range, where there is one."""
    wanted = setup.design.uncertainty.dependence
    for group in setup.population.stated_groups:
        if wanted:
            ends = [
                _End(value, _with_group(setup, group.with_common(value))) for value in attainable_part(group, wanted)
            ]
        else:
            moved = [group.with_correlations_moved(by) for by in (-SWING, SWING)]
            ends = [_End(float(np.mean(other.as_stated)), _with_group(setup, other)) for other in moved]
        # The discordance falls as the correlation rises.
        low, high = sorted(ends, key=lambda end: end.value)
        yield _Bar(f"dependence.{group.key}", low, high)


def _with_values(setup: Setup, test: int, values: dict[str, float]) -> Setup | None:
    for keep_stated in (True, False):
        with contextlib.suppress(Unattainable):
            return replace(setup, population=setup.population.moved({test: values}, keep_stated=keep_stated))
    return None


def _with_group(setup: Setup, group: Group) -> Setup:
    diseased, others = (group if old.key == group.key else old for old in setup.population.groups)
    return replace(setup, population=replace(setup.population, groups=(diseased, others)))
