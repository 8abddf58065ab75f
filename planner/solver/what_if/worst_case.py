"""The dependence, within a range, that needs most subjects by the closed form."""

import contextlib
import math
from dataclasses import replace

from planner.common.records import finite
from planner.model.accuracy import Unattainable
from planner.model.group import attainable_part
from planner.solver.results import SizeGrid, WorstCase
from planner.solver.setup import Setup
from planner.solver.simulation.outcomes import row_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.what_if.resizing import SizeFor

# How far along its range each group's dependence is.
_Shares = tuple[float, float]


def _steps(sizer: SizeFor) -> int:
    """Across the grid: fewer where a size needs a restricted fit, and fewer still where it needs a root search."""
    procedure = sizer.setup.procedure
    if not (procedure.hypothesis.single_comparison or procedure.hypothesis.joint) or (
        procedure.method.inverts and not sizer.power
    ):
        return 4
    return 8 if procedure.method.inverts and not procedure.hypothesis.joint else 16


def worst_case(sizer: SizeFor, n: int | None, runner: Runner) -> WorstCase | None:
    """The largest size on a grid over both groups' dependence, refined around its peak.

    With `n`, the power there is simulated too: the formula's could be higher than the plan's own.
    """
    setup, stated = sizer.setup, sizer.setup.design.uncertainty.dependence
    if stated is None:
        return None
    population = setup.population
    ranges = [attainable_part(group, stated) if group.stated else (0.0, 0.0) for group in population.groups]

    def value(group: int, share: float) -> float:
        low, high = ranges[group]
        if share in (0, 1):
            return high if share else low
        geometric = population.groups[group].scale == "odds_ratio" and low > 0
        return low * math.pow(high / low, share) if geometric else low + (high - low) * share

    def moved(shares: _Shares) -> Setup:
        diseased, others = (
            g.with_common(value(i, shares[i])) if g.stated else g for i, g in enumerate(population.groups)
        )
        return replace(setup, population=replace(population, groups=(diseased, others)))

    def attainable(shares: _Shares) -> Setup | None:
        with contextlib.suppress(Unattainable):
            (other := moved(shares)).sampling.cells(other.population)
            return other
        return None

    # Zero where there is none.
    sizes: dict[_Shares, float] = {}

    def largest(points: list[_Shares]) -> _Shares:
        new = [point for point in points if point not in sizes]
        found = sizer.each([attainable(point) for point in new], runner)
        sizes.update((point, 0.0 if math.isnan(n) else n) for point, n in zip(new, found, strict=True))
        return max(points, key=lambda point: sizes[point])

    steps = _steps(sizer)
    across, down = ([i / steps for i in range(steps + 1)] if group.stated else [0.0] for group in population.groups)
    peak = largest([(x, y) for x in across for y in down])
    for halving in range(1, 6):
        (x, y), stride = peak, 1 / steps / 2**halving
        near = ((x, y), (x - stride, y), (x + stride, y), (x, y - stride), (x, y + stride))
        peak = largest([point for point in near if min(point) >= 0 and max(point) <= 1])
    if sizes[peak] == 0:
        return None
    grid = SizeGrid(
        tuple(value(0, x) for x in across),
        tuple(value(1, y) for y in down),
        tuple(tuple(finite(sizes[x, y] or math.nan) for x in across) for y in down),
    )
    rate = None
    if n and sizer.power:
        rate = simulate_power(moved(peak), n, row_replicates(setup), runner).rejected
    power, error = (rate.value, rate.se) if rate else (None, None)
    diseased, others = (value(i, peak[i]) if group.stated else None for i, group in enumerate(population.groups))
    return WorstCase(diseased, others, sizer.rounded(sizes[peak]), power, error, grid)
