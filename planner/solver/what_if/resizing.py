"""The closed-form size under other assumptions, on which the worst case and the tornado both rest.

The allocation stays as planned, since it is fixed before the truth is known.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from planner.common.errors import Caution
from planner.common.text import span
from planner.model.group import attainable_part
from planner.solver.formula.approximation import NO_EFFECT, approximate
from planner.solver.formula.precision import sizes_for_half_width
from planner.solver.formula.size import has_effect, unrounded_size
from planner.solver.results import Formula
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner

# From here on a size counts as one that no study could have.
UNATTAINABLE = 1e12


class SizeFor:
    """The closed-form size that does for another setup what the plan does for its own."""

    def __init__(self, setup: Setup, formula: Formula) -> None:
        goal = setup.design.goal
        self.setup, self.power = setup, None
        if goal.half_width is None:
            self.power = goal.power or min(max(formula.power or 0, 1.01 * setup.hypothesis.alpha), 0.999)
        self._effects = approximate(setup).effects

    def unrounded(self, other: Setup) -> float:
        """Infinite where no size will do, and NaN where the variance is zero."""
        procedure = other.procedure
        if self.power and (procedure.hypothesis.single_comparison or procedure.hypothesis.co_primary):
            kept = approximate(other).effects * np.sign(self._effects) > NO_EFFECT
            if not kept.all():
                return math.inf
        return unrounded_size(other, self.power)

    def each(self, others: Sequence[Setup | None], runner: Runner) -> list[float]:
        """As `unrounded`, and NaN for a setup that is None."""
        known, sizes = [other for other in others if other], []
        if (half_width := self.setup.design.goal.half_width) is not None:
            sizes = sizes_for_half_width(known, half_width, lambda: runner.advance(0))
        else:
            for other in known:
                runner.advance(0)
                sizes.append(self.unrounded(other))
        return [sizes.pop(0) if other else math.nan for other in others]

    def rounded(self, n: float) -> int | None:
        return self.setup.sampling.round_up(n) if n < UNATTAINABLE else None


def wants_tornado(setup: Setup) -> bool:
    stated = setup.design.uncertainty
    return bool(stated.evidence or stated.dependence) if stated.tornado is None else stated.tornado


def sizer_for(setup: Setup, formula: Formula) -> SizeFor | None:
    """None where neither answer is asked for, or the assumed values have no size."""
    if not (setup.design.uncertainty.dependence or wants_tornado(setup)):
        return None
    if setup.design.goal.half_width is None and not (setup.hypothesis.testable and has_effect(setup)):
        return None
    sizer = SizeFor(setup, formula)
    return sizer if sizer.unrounded(setup) < UNATTAINABLE else None


def what_if_cautions(setup: Setup, sizer: SizeFor | None) -> Iterator[Caution]:
    stated = setup.design.uncertainty.dependence
    if sizer is None and (
        stated or (wants_tornado(setup) if setup.hypothesis.testable else setup.design.uncertainty.tornado)
    ):
        yield Caution(
            "unused_setting",
            "No size can show the assumed effect, so there is no worst case and no tornado. Assume a larger one."
            if setup.hypothesis.testable
            else "A tornado shows what moves the size, and here the size is given. Ask for a half-width to get one.",
        )
    elif stated:
        reach = {group.key.replace("_", "-"): attainable_part(group, stated) for group in setup.population.stated_groups}
        if cut := [f"{span(*ends)} among the {key}" for key, ends in reach.items() if ends != stated]:
            yield Caution(
                "range_clipped",
                f"These tests cannot attain the whole range of dependence, so the worst case covers "
                f"{' and '.join(cut)}. Narrow the range to remove this warning.",
            )
