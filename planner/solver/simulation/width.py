"""The half-width of the confidence intervals, by simulation."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from planner.common import limits
from planner.common.errors import DesignError, refuse
from planner.common.records import FrozenMap, finite
from planner.design.schema import LOGIT
from planner.model.patterns import Array
from planner.solver import sawtooth
from planner.solver.formula.allocation import at_size
from planner.solver.formula.held_group import holding
from planner.solver.formula.precision import half_widths_at
from planner.solver.out_of_reach import fewest_that_could, width_out_of_reach
from planner.solver.setup import Setup
from planner.solver.simulation.batches import Rate, by_batch
from planner.solver.simulation.endings import Endings
from planner.solver.simulation.outcomes import MOST_REPLICATES, row_replicates, run_chunks, search_replicates
from planner.solver.simulation.points import BATCHES
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sizes import smallest_size, steady_size
from planner.solver.simulation.studies import Chunk

# Enough for each batch to have a quantile of its own.
_FEWEST = 400


@dataclass(frozen=True)
class WidthEstimate:
    """All None where the question is not an interval's width."""

    # The half-width that a study meets with the goal's chance. Both are None where too many give no interval.
    value: float | None = None
    se: float | None = None
    # The share of studies in which every interval meets its goal, where there is one.
    narrow_enough: Rate | None = None
    # For one test: how often an interval holds the truth, for the endpoint where that is rarest.
    coverage: Rate | None = None
    # Where the studies are not all of one size.
    endings: Endings | None = None
    # Where there are several endpoints: `value` and `narrow_enough` for each by itself.
    by_endpoint: FrozenMap[float | None] | None = None
    narrow_by_endpoint: dict[str, float] = field(default_factory=dict)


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
    if not setup.kind.simulates(n):
        return _by_formula(setup, n)
    procedure = setup.procedure.for_intervals()
    cells = setup.drawn()
    goal, endpoints = setup.design.goal, setup.hypothesis.endpoints

    def intervals(chunk: Chunk) -> tuple[Array, Array]:
        studies, sizes = setup.schedule.final_tables(setup, chunk, cells, n)
        return setup.kind.limits(studies, procedure, chunk.sampler()), sizes

    def quantile(values: Array) -> float:
        return float(np.quantile(values, goal.chance, method="inverted_cdf"))

    chunks = run_chunks(setup, intervals, replicates or width_replicates(setup), runner, n=n, most=2_000)
    ends, sizes = (np.concatenate(parts, axis=-1) for parts in zip(*chunks, strict=True))
    lower, upper = ends[:, 0], ends[:, 1]
    with np.errstate(invalid="ignore"):
        by_comparison = np.nan_to_num((upper - lower) / 2, nan=np.inf, posinf=np.inf)
        # [endpoint, study]: the widest of each endpoint's comparisons.
        widths = by_comparison.reshape(len(endpoints), -1, len(sizes)).max(axis=1)
        widest = widths[endpoints.index(setup.leading_endpoint)] if setup.leading_endpoint else widths.max(axis=0)
        batch_quantiles = [quantile(widest[batch::BATCHES]) for batch in range(BATCHES)]
        error = np.std(batch_quantiles, ddof=1) / BATCHES**0.5
    by_endpoint = dict(zip(endpoints, widths, strict=True))
    narrow = {e: by_endpoint[e] <= half_width for e, half_width in setup.half_widths.items()}
    return WidthEstimate(
        finite(quantile(widest)),
        finite(error),
        _rate(np.all(list(narrow.values()), axis=0)) if narrow else None,
        _lowest_coverage(setup, lower, upper) if setup.hypothesis.single_test else None,
        None if setup.schedule.fixed else Endings.at_sizes(sizes),
        FrozenMap({e: finite(quantile(own)) for e, own in by_endpoint.items()}) if len(endpoints) > 1 else None,
        {e: float(met.mean()) for e, met in narrow.items()},
    )


def _by_formula(setup: Setup, n: int) -> WidthEstimate:
    endpoints = setup.hypothesis.endpoints
    by_endpoint = {e: finite(half_widths_at(setup.only(e), [n], n).item()) for e in endpoints}
    widest = finite(half_widths_at(setup, [n], n).item())
    return WidthEstimate(widest, by_endpoint=FrozenMap(by_endpoint) if len(endpoints) > 1 else None)


def meets_goal(setup: Setup, n: int, widths: WidthEstimate) -> float:
    """The chance that every interval is narrow enough. The formula alone says only yes or no."""
    if setup.kind.simulates(n):
        return widths.narrow_enough.value if widths.narrow_enough else 0.0
    found = widths.by_endpoint or dict.fromkeys(setup.half_widths, widths.value)
    return float(all((found[endpoint] or np.inf) <= goal for endpoint, goal in setup.half_widths.items()))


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
        return meets_goal(setup, n, widths(n))

    n = smallest_size(setup, chance, goal, start, whole_sets=False)
    if n is None and setup.sampling.held:
        raise _out_of_reach(setup, widths(limits.SIZE), runner)
    if n is None:
        message = f"No size up to {limits.SIZE:,} gives so narrow an interval in simulation. Ask for a wider one."
        raise refuse("goal.half_width", message)
    if sawtooth.has_fixed_trials(setup):
        n = steady_size(setup, chance, goal, n, lambda size: at_size(setup, size).sampling.round_up(size))
    return n, widths(n)


def _out_of_reach(setup: Setup, at_most: WidthEstimate, runner: Runner) -> DesignError:
    def could(count: int) -> bool:
        more = holding(setup, count)
        return meets_goal(more, limits.SIZE, simulate_widths(more, limits.SIZE, runner)) >= setup.design.goal.chance

    widths = at_most.by_endpoint or dict.fromkeys(setup.hypothesis.endpoints, at_most.value)
    narrowest = {endpoint: width or np.inf for endpoint, width in widths.items()}
    fewest = fewest_that_could(setup, could, sawtooth=sawtooth.CHECKS if sawtooth.has_fixed_trials(setup) else 0)
    return width_out_of_reach(setup, narrowest, fewest, by_formula=False)
