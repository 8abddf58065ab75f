"""The point of a range of prevalence, and of dependence, at which the closed form asks for most subjects."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from planner.model.accuracy import Unattainable
from planner.model.group import Group, attainable_part
from planner.solver.formula.approximation import NO_EFFECT, approximate
from planner.solver.formula.precision import sizes_for_half_width
from planner.solver.formula.size import has_effect, unrounded_size
from planner.solver.prevalence_range import at_prevalence, spaced
from planner.solver.setup import Setup

_PREVALENCE_STEPS = 8
# The worst point need not be an end, so the steps either side of the highest are halved this often.
_REFINEMENTS = 3
_HALVINGS = 20

AtPrevalence = Callable[[Setup, float], Setup]


@dataclass(frozen=True)
class Point:
    prevalence: float
    setup: Setup
    # Unrounded. Infinite where no size will do.
    n: float


def false_from(setup: Setup, at: AtPrevalence = at_prevalence) -> float | None:
    """The prevalence in the range, nearest to the assumed one, from which the hypothesis is false, if any is."""
    if setup.design.for_precision:
        return None
    assumed, planned = setup.population.prevalence, np.sign(approximate(setup).effects)

    def holds(prevalence: float) -> bool:
        other = at(setup, prevalence)
        if other.hypothesis.single_comparison or other.needs_every_comparison:
            return bool((approximate(other).effects * planned > NO_EFFECT).all())
        return has_effect(other)

    failing = [prevalence for prevalence in spaced(*_range(setup), 4 * _PREVALENCE_STEPS) if not holds(prevalence)]
    if not failing:
        return None
    true, false = assumed, min(failing, key=lambda prevalence: abs(math.log(prevalence / assumed)))
    for _ in range(_HALVINGS):
        middle = (true + false) / 2
        true, false = (middle, false) if holds(middle) else (true, middle)
    return false


def least_favourable(setup: Setup, at: AtPrevalence = at_prevalence) -> Point:
    low, *between, high = spaced(*_range(setup), _PREVALENCE_STEPS)
    grid = sorted({low, setup.population.prevalence, high, *(p for p in map(_rounded, between) if low < p < high)})
    points = worst_dependences(setup, grid, at)
    for _ in range(_REFINEMENTS):
        peak = _highest(points)
        if peak in (0, len(points) - 1):
            break
        left, middle, right = (point.prevalence for point in points[peak - 1 : peak + 2])
        points += worst_dependences(
            setup, [_rounded(spaced(*ends, 2)[1]) for ends in ((left, middle), (middle, right))], at
        )
        points.sort(key=lambda point: point.prevalence)
    # Where the prevalence makes no difference, it is the assumed one that sets the size.
    assumed = next(point for point in points if point.prevalence == setup.population.prevalence)
    worst = points[_highest(points)]
    return worst if worst.n > assumed.n * (1 + 1e-9) else assumed


def _rounded(prevalence: float) -> float:
    """So that the point which is reported can be typed in again."""
    return float(f"{prevalence:.3g}") if prevalence < 0.99 else prevalence


def _highest(points: list[Point]) -> int:
    return max(range(len(points)), key=lambda i: points[i].n)


def _range(setup: Setup) -> tuple[float, float]:
    assert setup.design.uncertainty.prevalence is not None
    return setup.design.uncertainty.prevalence


def worst_dependences(setup: Setup, prevalences: list[float], at: AtPrevalence = at_prevalence) -> list[Point]:
    """At each prevalence, with the dependence that needs most subjects there."""
    dependences = _dependences(setup)
    candidates = [(prevalence, at(each, prevalence)) for prevalence in prevalences for each in dependences]
    sizes = _sizes([other for _, other in candidates])
    points = [Point(prevalence, other, n) for (prevalence, other), n in zip(candidates, sizes, strict=True)]
    by_prevalence = (points[start : start + len(dependences)] for start in range(0, len(points), len(dependences)))
    return [own[_highest(own)] for own in by_prevalence]


def _sizes(setups: list[Setup]) -> list[float]:
    """A variance of zero needs no subjects."""
    goals = setups[0].half_widths
    sizes = sizes_for_half_width(setups, goals) if goals else list(map(unrounded_size, setups))
    return [0.0 if math.isnan(n) else n for n in sizes]


def _dependences(setup: Setup) -> list[Setup]:
    """As assumed; and with a range of dependence, each group at the ends and the middle of what it can attain."""
    wanted = setup.design.uncertainty.dependence
    if wanted is None:
        return [setup]
    diseased, others = (_across(group, wanted) for group in setup.population.groups)
    return [
        setup,
        *(replace(setup, population=replace(setup.population, groups=pair)) for pair in product(diseased, others)),
    ]


def _across(group: Group, wanted: tuple[float, float]) -> list[Group]:
    if not group.stated:
        return [group]
    low, high = attainable_part(group, wanted)
    found = []
    for value in (low, (low + high) / 2, high):
        with contextlib.suppress(Unattainable):
            found.append(group.with_common(value))
    return found
