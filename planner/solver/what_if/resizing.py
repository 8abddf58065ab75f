"""The closed-form size under other assumptions, on which the worst case and the tornado both rest.

The allocation stays as planned, since it is fixed before the truth is known.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from planner.common.errors import Caution
from planner.common.text import span
from planner.model.group import attainable_part
from planner.sentences import what_if_warnings as words
from planner.solver.formula.approximation import LARGEST_SIZE, NO_EFFECT, approximate
from planner.solver.formula.precision import sizes_for_half_width
from planner.solver.formula.size import has_effect, unrounded_size
from planner.solver.results import Formula
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner

# From here on a size counts as one that no study could have.
UNATTAINABLE = LARGEST_SIZE


class SizeFor:
    """The closed-form size that does for another setup what the plan does for its own."""

    def __init__(self, setup: Setup, formula: Formula) -> None:
        self.setup = setup
        self.power = _power_to_keep(setup, formula)
        self._effects = approximate(setup).effects

    def unrounded(self, other: Setup) -> float:
        """Infinite where no size will do, and NaN where the variance is zero."""
        hypothesis = other.hypothesis
        if self.power and (hypothesis.single_comparison or other.needs_every_comparison):
            as_planned = approximate(other).effects * np.sign(self._effects) > NO_EFFECT
            if not as_planned.all():
                return math.inf
        return unrounded_size(other, self.power)

    def each(self, others: Sequence[Setup | None], runner: Runner) -> list[float]:
        """As `unrounded`, and NaN for a setup that is None."""
        known = [other for other in others if other]
        if goals := self.setup.half_widths:
            sizes = sizes_for_half_width(known, goals, lambda: runner.advance(0))
        else:
            sizes = []
            for other in known:
                runner.advance(0)
                sizes.append(self.unrounded(other))
        return [sizes.pop(0) if other else math.nan for other in others]

    def rounded(self, n: float) -> int | None:
        return self.setup.sampling.round_up(n) if n < UNATTAINABLE else None


def _power_to_keep(setup: Setup, formula: Formula) -> float | None:
    """The goal's; or with a given size the formula's, kept within the powers that have a size."""
    goal = setup.design.goal
    if goal.half_width is not None:
        return None
    if goal.power:
        return goal.power
    return min(max(formula.least_power or formula.power or 0, 1.01 * setup.hypothesis.alpha), 0.999)


def wants_tornado(setup: Setup) -> bool:
    stated = setup.design.uncertainty
    return bool(stated.evidence or stated.dependence) if stated.tornado is None else stated.tornado


def applies(setup: Setup) -> bool:
    return bool(setup.design.uncertainty.dependence or wants_tornado(setup))


def sizer_for(setup: Setup, formula: Formula) -> SizeFor | None:
    """None where neither answer is asked for, or the assumed values have no size."""
    if not applies(setup):
        return None
    if setup.design.goal.half_width is None and not (setup.hypothesis.testable and has_effect(setup)):
        return None
    sizer = SizeFor(setup, formula)
    return sizer if sizer.unrounded(setup) < UNATTAINABLE else None


def what_if_cautions(setup: Setup, sizer: SizeFor | None) -> Iterator[Caution]:
    uncertainty = setup.design.uncertainty
    if sizer is not None:
        if uncertainty.dependence:
            yield from _clipped_range(setup, uncertainty.dependence)
    elif setup.hypothesis.testable:
        if uncertainty.dependence or wants_tornado(setup):
            yield Caution("unused_setting", words.NO_SIZE_TO_VARY)
    elif uncertainty.dependence or uncertainty.tornado:
        yield Caution("unused_setting", words.TORNADO_OF_GIVEN_SIZE)


def _clipped_range(setup: Setup, wanted: tuple[float, float]) -> Iterator[Caution]:
    ranges = {group.label: attainable_part(group, wanted) for group in setup.population.stated_groups}
    clipped = {label: span(*ends) for label, ends in ranges.items() if ends != wanted}
    if len(clipped) == 2:
        diseased, non_diseased = clipped.values()
        message = words.RANGE_CLIPPED_IN_BOTH_GROUPS.format(diseased=diseased, non_diseased=non_diseased)
        yield Caution("range_clipped", message)
    elif clipped:
        label, covered = clipped.popitem()
        yield Caution("range_clipped", words.RANGE_CLIPPED_IN_ONE_GROUP.format(range=covered, group=label))
