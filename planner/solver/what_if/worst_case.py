"""The dependence, within a range, that needs most subjects by the closed form."""

import contextlib
import math
from dataclasses import dataclass, replace

from planner.common.records import finite
from planner.model.accuracy import Unattainable
from planner.model.group import Group, attainable_part
from planner.solver.results import SizeGrid, WorstCase
from planner.solver.setup import Setup
from planner.solver.simulation.outcomes import goal_rate, row_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.what_if.resizing import SizeFor

# How far along its range the dependence is, from 0 to 1: among the diseased, and among the others.
_Point = tuple[float, float]
# How often the grid's spacing is halved around its peak.
_REFINEMENTS = 5


@dataclass(frozen=True)
class _Axis:
    """One group's range of dependence. A group with none stated has a single point."""

    group: Group
    low: float = 0.0
    high: float = 0.0

    def shares(self, steps: int) -> list[float]:
        return [i / steps for i in range(steps + 1)] if self.group.stated else [0.0]

    def value(self, share: float) -> float:
        # The ends exactly, since rounding could take them past what is attainable.
        if share == 0:
            return self.low
        if share == 1:
            return self.high
        if self.group.scale == "odds_ratio" and self.low > 0:
            return self.low * math.pow(self.high / self.low, share)
        return self.low + (self.high - self.low) * share

    def group_at(self, share: float) -> Group:
        return self.group.with_common(self.value(share)) if self.group.stated else self.group


def _steps(sizer: SizeFor) -> int:
    """Across the grid: fewer where a size needs a restricted fit, and fewer still where it needs a root search."""
    hypothesis, method = sizer.setup.hypothesis, sizer.setup.method
    if method.inverts and not sizer.power:
        return 4
    if hypothesis.joint:
        return 16
    if not hypothesis.single_comparison:
        return 4
    return 8 if method.inverts else 16


def worst_case(sizer: SizeFor, n: int | None, runner: Runner) -> WorstCase | None:
    """The largest size on a grid over both groups' dependence, refined around its peak.

    With `n`, the power there is simulated too: the formula's could be higher than the plan's own.
    """
    setup = sizer.setup
    wanted = setup.design.uncertainty.dependence
    if wanted is None:
        return None
    diseased, others = (
        _Axis(group, *attainable_part(group, wanted)) if group.stated else _Axis(group)
        for group in setup.population.groups
    )

    def setup_at(x: float, y: float) -> Setup:
        groups = diseased.group_at(x), others.group_at(y)
        return replace(setup, population=replace(setup.population, groups=groups))

    def if_attainable(point: _Point) -> Setup | None:
        with contextlib.suppress(Unattainable):
            other = setup_at(*point)
            # A design may have no cells for a population that exists.
            other.sampling.cells(other.population)
            return other
        return None

    # Zero where there is none.
    sizes: dict[_Point, float] = {}

    def largest(points: list[_Point]) -> _Point:
        new = [point for point in points if point not in sizes]
        found = sizer.each([if_attainable(point) for point in new], runner)
        for point, size in zip(new, found, strict=True):
            sizes[point] = 0.0 if math.isnan(size) else size
        return max(points, key=lambda point: sizes[point])

    steps = _steps(sizer)
    across, down = diseased.shares(steps), others.shares(steps)
    peak = largest([(x, y) for x in across for y in down])
    for halving in range(1, _REFINEMENTS + 1):
        x, y = peak
        stride = 1 / steps / 2**halving
        near = ((x, y), (x - stride, y), (x + stride, y), (x, y - stride), (x, y + stride))
        peak = largest([point for point in near if min(point) >= 0 and max(point) <= 1])
    if sizes[peak] == 0:
        return None

    power = None
    if n and sizer.power:
        power = goal_rate(setup, simulate_power(setup_at(*peak), n, row_replicates(setup), runner))
    peak_x, peak_y = peak
    return WorstCase(
        diseased=diseased.value(peak_x) if diseased.group.stated else None,
        non_diseased=others.value(peak_y) if others.group.stated else None,
        n=sizer.rounded(sizes[peak]),
        power=power.value if power else None,
        power_se=power.se if power else None,
        grid=SizeGrid(
            tuple(diseased.value(x) for x in across),
            tuple(others.value(y) for y in down),
            tuple(tuple(finite(sizes[x, y] or math.nan) for x in across) for y in down),
        ),
    )
