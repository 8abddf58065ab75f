"""The half-width of the widest confidence interval, by simulation."""

from dataclasses import dataclass

import numpy as np

from planner import limits
from planner.errors import refuse
from planner.inference.contrasts import half_widths
from planner.inference.decision import final_contrasts
from planner.model.patterns import Array
from planner.records import finite
from planner.sampling.table import Table
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.outcomes import MOST_REPLICATES, Stream, on_tables
from planner.solver.simulation.runner import Runner


@dataclass(frozen=True)
class Widths:
    # Both are None where half of the studies give no interval.
    median: float | None
    se: float | None
    # The share of studies whose interval meets the goal.
    narrow_enough: float


def simulate_widths(setup: Setup, n: int, replicates: int, stream: Stream, runner: Runner) -> Widths:
    """A study that gives no interval counts as one of endless width."""
    procedure = setup.procedure.for_intervals()

    def widest(table: Table, rng: np.random.Generator) -> Array:
        found = half_widths(final_contrasts(table, procedure, rng), procedure).max(axis=0)
        return np.where(np.isnan(found), np.inf, found)

    widths = np.concatenate(list(on_tables(setup, n, widest, min(replicates, MOST_REPLICATES), stream, runner)))
    # The rank of a median has a standard error of half the root of the number of values.
    step = 0.5 / len(widths) ** 0.5
    low, median, high = np.quantile(widths, [0.5 - step, 0.5, 0.5 + step], method="inverted_cdf").tolist()
    return Widths(
        finite(median), finite((high - low) / 2), float(np.mean(widths <= (setup.design.goal.half_width or 0)))
    )


def size_by_width(setup: Setup, start: int, runner: Runner) -> tuple[int, Widths]:
    """The smallest size whose median half-width meets the goal, and the draws that confirmed it."""
    latest: dict[int, Widths] = {}

    def chance(n: int, replicates: int, stream: Stream) -> float:
        latest[n] = simulate_widths(setup, n, replicates, stream, runner)
        return latest[n].narrow_enough

    n = search.smallest_reaching(chance, 0.5, start=start, low=setup.sampling.smallest(), high=limits.SIZE)
    if n is None:
        message = f"No size up to {limits.SIZE:,} gives so narrow an interval in simulation. Ask for a wider one."
        raise refuse("goal.half_width", message)
    return n, latest[n]
