"""Power, or the half-width, against size: the formula as a line, and simulations as points."""

import numpy as np

from planner.common.records import finite
from planner.solver import exact_sums
from planner.solver.formula.precision import half_widths_at
from planner.solver.formula.size import formula_powers
from planner.solver.results import Check, Curve, CurvePoint
from planner.solver.setup import Setup
from planner.solver.simulation.outcomes import goal_rate, side_table_replicates, simulate_power
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.width import side_table_width_replicates, simulate_widths
from planner.solver.sizing import Sizes

FACTORS = (0.25, 0.5, 0.75, 1.25, 1.5, 1.8)


def size_curve(sizes: Sizes, runner: Runner) -> Curve:
    """For a study that will be re-estimated, it is that of the fixed design."""
    setup = sizes.setup.for_sizing()
    chosen, by_width = sizes.recommended, setup.design.for_precision

    def known(check: Check) -> CurvePoint:
        if by_width:
            return CurvePoint(check.n, check.half_width, check.half_width_se)
        if setup.powers_each:
            return CurvePoint(check.n, check.least_power, check.least_power_se)
        return CurvePoint(check.n, check.power, check.power_se)

    def simulated(n: int) -> CurvePoint:
        if by_width:
            widths = simulate_widths(setup, n, runner, side_table_width_replicates(setup))
            return CurvePoint(n, widths.value, widths.se)
        power = goal_rate(setup, simulate_power(setup, n, side_table_replicates(setup), runner))
        return CurvePoint(n, power.value, power.se)

    points = {sizes.simulation.n: known(sizes.simulation)}
    if chosen.n not in points:
        points[chosen.n] = known(chosen) if setup == sizes.setup else simulated(chosen.n)
    further: list[int] = []
    held = setup.sampling.held
    for factor in FACTORS:
        n = setup.sampling.times(chosen.n, factor)
        if all(abs(n - other) > 0.06 * (chosen.n - held) for other in (*points, *further)):
            further.append(n)
    first = held + max(1, (min(*points, *further, chosen.n) - held) * 0.6)
    last = max(*points, *further, chosen.n) * 1.03
    further = [n for n in further if setup.kind.simulates(n)]
    points |= dict(zip(further, runner.each(simulated, further), strict=True))
    line = sorted(set(np.linspace(first, last, 40).round().astype(int).tolist()))
    formula = half_widths_at(setup, line).tolist() if by_width else formula_powers(setup, line)
    return Curve(
        "half_width" if by_width else "power",
        tuple(CurvePoint(n, finite(value)) for n, value in zip(line, formula, strict=True)),
        tuple(points[n] for n in sorted(points) if setup.kind.simulates(n)),
        _sawtooth(setup, line[0], line[-1]) if chosen.exact and sizes.first_reached else None,
    )


def _sawtooth(setup: Setup, low: int, high: int) -> tuple[CurvePoint, ...]:
    sizes = sorted({setup.sampling.round_up(n) for n in np.linspace(low, high, 400)})
    powers = exact_sums.sums(setup, setup.procedure, setup.cells, sizes).of_goal(setup)
    return tuple(map(CurvePoint, sizes, powers.tolist()))
