"""The half-width of the widest confidence interval, by simulation."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from planner import limits
from planner.errors import refuse
from planner.inference.decision import widest_half_width
from planner.model.patterns import Array
from planner.records import finite
from planner.solver.formula.allocation import at_size, fewest
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.outcomes import MOST_REPLICATES, Chunk, run_chunks, search_replicates
from planner.solver.simulation.points import BATCHES
from planner.solver.simulation.runner import Runner


@dataclass(frozen=True)
class Widths:
    # Both are None where half of the studies give no interval.
    median: float | None
    se: float | None
    # The share of studies whose interval meets the goal.
    narrow_enough: float


def width_replicates(setup: Setup) -> int:
    """A width varies far less between studies than a verdict does, so a fifth as many fix a size as exactly."""
    return min(search_replicates(setup) // 5, MOST_REPLICATES)


def simulate_widths(setup: Setup, n: int, runner: Runner) -> Widths:
    """A study that gives no interval counts as one of endless width."""
    procedure, cells = setup.procedure.for_intervals(), setup.cells

    def widest(chunk: Chunk) -> Array:
        return widest_half_width(chunk.tables(cells, n), procedure, chunk.sampler())

    def median(values: Array) -> float:
        return float(np.quantile(values, 0.5, method="inverted_cdf"))

    widths = np.concatenate(list(run_chunks(setup, widest, width_replicates(setup), runner, most=2_000)))
    with np.errstate(invalid="ignore"):
        error = np.std([median(widths[batch::BATCHES]) for batch in range(BATCHES)], ddof=1) / BATCHES**0.5
    narrow_enough = float(np.mean(widths <= (setup.design.goal.half_width or 0)))
    return Widths(finite(median(widths)), finite(error), narrow_enough)


def size_by_width(setup: Setup, start: int, runner: Runner) -> tuple[int, Widths]:
    """The smallest size whose median half-width meets the goal, and the widths there."""
    widths = cache(lambda n: simulate_widths(at_size(setup, n), n, runner))
    n = search.smallest_reaching(
        lambda n: widths(n).narrow_enough, 0.5, start=start, low=fewest(setup), high=limits.SIZE
    )
    if n is None:
        message = f"No size up to {limits.SIZE:,} gives so narrow an interval in simulation. Ask for a wider one."
        raise refuse("goal.half_width", message)
    return n, widths(n)
