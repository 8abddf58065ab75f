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
from planner.solver.simulation.endings import Endings
from planner.solver.simulation.outcomes import MOST_REPLICATES, row_replicates, run_chunks, search_replicates
from planner.solver.simulation.points import BATCHES
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sizes import smallest_size
from planner.solver.simulation.studies import Chunk

# Enough for each batch to have a quantile of its own.
_FEWEST = 400


@dataclass(frozen=True)
class WidthEstimate:
    """All None where the question is not an interval's width."""

    # The half-width that a study meets with the goal's chance. Both are None where too many give no interval.
    value: float | None = None
    se: float | None = None
    # The share of studies whose interval meets the goal, where there is one.
    narrow_enough: Rate | None = None
    # For one test: how often an interval holds the truth, for the endpoint where that is rarest.
    coverage: Rate | None = None
    # Where the studies are not all of one size.
    endings: Endings | None = None


def width_replicates(setup: Setup) -> int:
    """A width varies far less between studies than a verdict does, so a fifth as many fix a size as exactly."""
    return min(search_replicates(setup) // 5, MOST_REPLICATES)


def side_table_width_replicates(setup: Setup) -> int:
    """No more studies than the design asks for, and half as many where each has several intervals."""
    replicates = min(width_replicates(setup), max(row_replicates(setup), _FEWEST))
    return replicates if setup.hypothesis.single_comparison else replicates // 2


def _rate(happened: Array) -> Rate:
    return Rate.of(by_batch(happened), by_batch(np.ones(len(happened))))


def estimate_width(setup: Setup, n: int, runner: Runner, replicates: int | None = None) -> WidthEstimate:
    """As `simulate_widths` where the question is an interval's width, and else empty."""
    return simulate_widths(setup, n, runner, replicates) if setup.design.for_precision else WidthEstimate()


def simulate_widths(setup: Setup, n: int, runner: Runner, replicates: int | None = None) -> WidthEstimate:
    """A study that gives no interval counts as one of endless width."""
    procedure = setup.procedure.for_intervals()
    cells = setup.drawn()
    goal = setup.design.goal

    def intervals(chunk: Chunk) -> tuple[Array, Array]:
        table, sizes = setup.schedule.final_tables(setup, chunk, cells, n)
        return simulated_limits(table, procedure, chunk.sampler()), sizes

    def quantile(values: Array) -> float:
        return float(np.quantile(values, goal.chance, method="inverted_cdf"))

    chunks = run_chunks(setup, intervals, replicates or width_replicates(setup), runner, most=2_000)
    ends, sizes = (np.concatenate(parts, axis=-1) for parts in zip(*chunks, strict=True))
    lower, upper = ends[:, 0], ends[:, 1]
    with np.errstate(invalid="ignore"):
        widest = np.nan_to_num((upper - lower) / 2, nan=np.inf, posinf=np.inf).max(axis=0)
        batch_quantiles = [quantile(widest[batch::BATCHES]) for batch in range(BATCHES)]
        error = np.std(batch_quantiles, ddof=1) / BATCHES**0.5
    return WidthEstimate(
        finite(quantile(widest)),
        finite(error),
        _rate(widest <= goal.half_width) if goal.half_width else None,
        _lowest_coverage(setup, lower, upper) if setup.hypothesis.single_test else None,
        None if setup.schedule.fixed else Endings.at_sizes(sizes),
    )


def _lowest_coverage(setup: Setup, lower: Array, upper: Array) -> Rate:
    """The limits are [endpoint, study]."""
    coverages = []
    for endpoint, low, high in zip(setup.hypothesis.endpoints, lower, upper, strict=True):
        value = setup.population.value(endpoint, 0)
        # An interval on the logit scale has already been turned back.
        truth = value if setup.method.scale == LOGIT else setup.procedure.linked(endpoint, value)
        coverages.append(_rate((low <= truth) & (truth <= high)))
    return min(coverages, key=lambda rate: rate.value)


def size_by_width(setup: Setup, start: int, runner: Runner) -> tuple[int, WidthEstimate]:
    """The smallest size whose half-width meets the goal with the goal's chance, and the widths there."""
    widths = cache(lambda n: simulate_widths(at_size(setup, n), n, runner))
    goal = setup.design.goal.chance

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
