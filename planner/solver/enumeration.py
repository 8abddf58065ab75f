"""A rate of rejection, summed over every table that a small study is at all likely to give."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import gammaln

from planner.inference.decision import decide
from planner.model.patterns import Array
from planner.sampling.allocation import patterns_used
from planner.sampling.drawing import merged
from planner.solver.setup import Setup
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.sampler import Sampler

# A count is followed this many standard deviations and counts from its mean, which leaves out under 1e-7 of its chance.
_DEVIATIONS, _COUNTS = 5.5, 4
# A table this unlikely is not analysed. All such together cannot reach the fifth decimal.
_NEGLIGIBLE = 1e-11
_CHUNK = 20_000


def enumerated_rate(setup: Setup, cells: Array, n: int, runner: Runner, *, most_tables: int) -> float | None:
    """The chance of rejecting where `cells` are true. None where there are more tables, or more than counts matter."""
    if not (setup.schedule.fixed and setup.kind.independent and _depends_on_counts_alone(setup)):
        return None
    # Everyone who matters is verified, so the tables can be those of full verification.
    sampling = replace(setup.sampling, allocation=None) if setup.sampling.partly_verified else setup.sampling
    chances = merged(sampling, cells, setup.hypothesis.measures).ravel()
    samples = [np.flatnonzero(sample.ravel() & (chances > 0)) for sample in sampling.samples(cells.shape[1])]
    # The likeliest cell of each sample comes last, and takes whoever is left.
    samples = [places[np.argsort(chances[places], kind="stable")] for places in samples]
    sizes = [int(size) for size in sampling.sizes(n)]
    shares = [chances[places] / chances[places].sum() for places in samples]
    ranges = [[_likely_counts(size, share) for share in own[:-1]] for size, own in zip(sizes, shares, strict=True)]
    if math.prod(len(counts) for own in ranges for counts in own) > most_tables:
        return None

    tables, weights = np.zeros((cells.size, 1)), np.ones(1)
    for places, size, own_shares, own_ranges in zip(samples, sizes, shares, ranges, strict=True):
        counts, own_weights = _multinomial(size, own_shares, own_ranges)
        so_far, added = np.nonzero(np.outer(weights, own_weights) > _NEGLIGIBLE)
        tables, weights = tables[:, so_far], weights[so_far] * own_weights[added]
        tables[places] = counts[:, added]

    def rejected(start: int, size: int) -> float:
        chunk = slice(start, start + size)
        table = sampling.table(np.ascontiguousarray(tables[:, chunk]).reshape(*cells.shape, -1))
        return float(weights[chunk] @ decide(table, setup.procedure, Sampler(0)).rejected)

    return sum(runner.chunks(rejected, replicates=len(weights), chunk=_CHUNK))


def _depends_on_counts_alone(setup: Setup) -> bool:
    """Not on imputation, a survey, a rule for sparse tables, or who happens to be verified."""
    design, sampling = setup.design, setup.sampling
    if setup.method.imputed or design.uncertainty.prevalence_sample or design.simulation.sparse_tables != "keep":
        return False
    rates = sampling.verification(setup.cells.shape[1])
    if rates is None:
        return True
    needed = patterns_used(setup.hypothesis.measures, setup.hypothesis.tests, sampling.layout)
    return setup.method.inverts and bool((rates[needed] == 1).all())


def _likely_counts(size: int, share: float) -> range:
    mean = size * share
    spread = _DEVIATIONS * math.sqrt(mean * (1 - share)) + _COUNTS
    return range(max(0, math.ceil(mean - spread)), min(size, math.floor(mean + spread)) + 1)


def _multinomial(size: int, shares: Array, ranges: list[range]) -> tuple[Array, Array]:
    """The counts, [cell, outcome], with every cell but the last in its range; and the chance of each outcome."""
    grids = np.meshgrid(*(np.array(counts, dtype=float) for counts in ranges), indexing="ij")
    first = np.array([grid.ravel() for grid in grids]) if ranges else np.zeros((0, 1))
    counts = np.vstack([first, size - first.sum(axis=0)])
    counts = counts[:, counts[-1] >= 0]
    log_chances = gammaln(size + 1) + (counts * np.log(shares)[:, None] - gammaln(counts + 1)).sum(axis=0)
    return counts, np.exp(log_chances)
