"""Which assumption moves the closed-form size most."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planner.design.endpoints import RATES
from planner.design.needs import PREVALENCE
from planner.model.accuracy import Unattainable
from planner.model.group import Group, attainable_part
from planner.model.population import Population
from planner.solver.results import Swing
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.what_if.resizing import UNATTAINABLE, SizeFor, wants_tornado

# The tornado moves the prevalence and each error rate by this share of itself, and a correlation by this much.
SWING = 0.1


def tornado(sizer: SizeFor, runner: Runner) -> tuple[Swing, ...] | None:
    """One assumption at a time, the widest swing first."""
    if not wants_tornado(sizer.setup):
        return None
    alternatives, swings = list(_alternatives(sizer.setup)), []
    base, *found = sizer.each([sizer.setup, *(other for _, ends in alternatives for _, other in ends)], runner)
    for key, ends in alternatives:
        sizes = [found.pop(0) for _ in ends]
        known = [base, *(n for n in sizes if not math.isnan(n))]
        if len(known) > 1:
            # An end that no table has is left out; one that no size can meet is kept, with no size.
            low, high = (None if math.isnan(n) else value for (value, _), n in zip(ends, sizes, strict=True))
            swing = Swing(
                key, low, high, sizer.rounded(sizes[0]), sizer.rounded(sizes[1]), sizer.setup.sampling.round_up(base)
            )
            swings.append((min(max(known), UNATTAINABLE) - min(known), swing))
    return tuple(swing for _, swing in sorted(swings, key=lambda entry: -entry[0]))


def _alternatives(setup: Setup) -> Iterator[tuple[str, list[tuple[float, Setup | None]]]]:
    """Each assumption's key, and its lower and higher value with the setup that has it."""
    population, design = setup.population, setup.design
    step = SWING * min(population.prevalence, 1 - population.prevalence)
    ends: list[tuple[float, Setup | None]] = []
    for value in (population.prevalence - step, population.prevalence + step) * population.knows(PREVALENCE):
        sampling, other = setup.sampling.with_wrong_prevalence(population, value)
        ends.append((value, replace(setup, sampling=sampling, population=other)))
    yield "study.prevalence", ends
    for i, test in enumerate(design.tests):
        for key in test.given:
            stated = population.value(key, i)
            step = SWING * (min(stated, 1 - stated) if key in RATES else 1 - stated)
            yield f"tests.{i + 1}.{key}", [(v, _with_value(setup, i, key, v)) for v in (stated - step, stated + step)]
    for group in population.stated_groups:
        if design.uncertainty.dependence:
            moved = [(value, group.with_common(value)) for value in attainable_part(group, design.uncertainty.dependence)]
        else:
            shifted = (group.with_correlations_moved(by) for by in (-SWING, SWING))
            moved = sorted(((float(np.mean(other.values)), other) for other in shifted), key=lambda end: end[0])
        yield f"dependence.{group.key}", [(v, replace(setup, population=_with_group(population, g))) for v, g in moved]


def _with_value(setup: Setup, test: int, key: str, value: float) -> Setup | None:
    for keep_stated in (True, False):
        with contextlib.suppress(Unattainable):
            return replace(setup, population=setup.population.moved({test: {key: value}}, keep_stated=keep_stated))
    return None


def _with_group(population: Population, group: Group) -> Population:
    diseased, others = (group if old.key == group.key else old for old in population.groups)
    return replace(population, groups=(diseased, others))
