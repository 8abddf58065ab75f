"""The half-width of the widest confidence interval, by simulation."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from planner.common import limits
from planner.common.errors import refuse
from planner.common.records import finite
from planner.design.schema import LOGIT
from planner.inference.decision import simulated_limits
from planner.model.patterns import Array
from planner.solver import sawtooth
from planner.solver.formula.allocation import at_size
from planner.solver.setup import Setup
from planner.solver.simulation.batches import Rate, by_batch
from planner.solver.simulation.outcomes import MOST_REPLICATES, Chunk, row_replicates, run_chunks, search_replicates
from planner.solver.simulation.points import BATCHES
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sizes import smallest_size

# Enough for each batch to have a quantile of its own.
_FEWEST = 400


@dataclass(frozen=True)
class Widths:
    # The half-width that a study meets with the goal's chance. Both are None where too many give no interval.
    value: float | None
    se: float | None
    # The share of studies whose interval meets the goal, where there is one.
    narrow_enough: Rate | None
    # For one test: how often an interval holds the truth, for the endpoint where that is rarest.
    coverage: Rate | None


def width_replicates(setup: Setup) -> int:
    """A width varies far less between studies than a verdict does, so a fifth as many fix a size as exactly."""
    return min(search_replicates(setup) // 5, MOST_REPLICATES)


def _rate(happened: Array) -> Rate:
    return Rate.of(by_batch(happened), by_batch(np.ones(len(happened))))


def simulate_widths(setup: Setup, n: int, runner: Runner, *, sketch: bool = False) -> Widths:
    """A study that gives no interval counts as one of endless width.

    A `sketch`, for the curve or a side table, takes no more studies than the design asks for, and half as many where
    each has several intervals.
    """
    replicates = width_replicates(setup)
    if sketch:
        replicates = min(replicates, max(row_replicates(setup), _FEWEST)) // (
            1 + (not setup.hypothesis.single_comparison)
        )
    procedure, cells, goal = setup.procedure.for_intervals(), setup.drawn(), setup.design.goal

    def intervals(chunk: Chunk) -> Array:
        return simulated_limits(chunk.tables(cells, n), procedure, chunk.sampler())

    def quantile(values: Array) -> float:
        return float(np.quantile(values, goal.chance, method="inverted_cdf"))

    ends = np.concatenate(list(run_chunks(setup, intervals, replicates, runner, most=2_000)), axis=-1)
    with np.errstate(invalid="ignore"):
        widths = np.nan_to_num((ends[:, 1] - ends[:, 0]) / 2, nan=np.inf, posinf=np.inf).max(axis=0)
        error = np.std([quantile(widths[batch::BATCHES]) for batch in range(BATCHES)], ddof=1) / BATCHES**0.5
    coverages = []
    for endpoint, (low, high) in zip(
        procedure.hypothesis.endpoints if procedure.hypothesis.single_test else (), ends, strict=False
    ):
        value = setup.population.value(endpoint, 0)
        truth = value if procedure.method.scale == LOGIT else procedure.linked(endpoint, value)
        coverages.append(_rate((low <= truth) & (truth <= high)))
    return Widths(
        finite(quantile(widths)),
        finite(error),
        _rate(widths <= goal.half_width) if goal.half_width else None,
        min(coverages, key=lambda rate: rate.value, default=None),
    )


def size_by_width(setup: Setup, start: int, runner: Runner) -> tuple[int, Widths]:
    """The smallest size whose half-width meets the goal with the goal's chance, and the widths there."""
    widths, goal = cache(lambda n: simulate_widths(at_size(setup, n), n, runner)), setup.design.goal.chance

    def chance(n: int) -> float:
        met: Rate | None = widths(n).narrow_enough
        return met.value if met else 0.0

    n = smallest_size(setup, chance, goal, start, whole_sets=False)
    if n is None:
        message = f"No size up to {limits.SIZE:,} gives so narrow an interval in simulation. Ask for a wider one."
        raise refuse("goal.half_width", message)
    if sawtooth.has_fixed_trials(setup):
        n = sawtooth.by_simulation(chance, goal, n, lambda size: at_size(setup, size).sampling.round_up(size))
    return n, widths(n)
