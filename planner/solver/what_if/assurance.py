"""Assurance: the power averaged over what the earlier evidence leaves uncertain.

O'Hagan, Stevens & Campbell (Pharm Stat 2005;4:187-201).
"""

from collections.abc import Callable

import numpy as np

from planner.inference.contrasts import contrasts_of
from planner.model.patterns import Array
from planner.sampling.estimates import estimate
from planner.solver.formula.approximation import NO_EFFECT, approximate
from planner.solver.formula.size import has_effect
from planner.solver.results import Assurance, CurvePoint
from planner.solver.setup import Setup
from planner.solver.simulation.batches import Rate, by_batch
from planner.solver.simulation.outcomes import row_replicates, run_chunks
from planner.solver.simulation.runner import Runner
from planner.solver.simulation.studies import Chunk

FACTORS = (0.25, 0.5, 1.5, 2, 3, 4, 6)
# The log of the smallest weight that a group keeps, relative to the other.
_RAREST_GROUP = -35


def _true_cells(setup: Setup, chunk: Chunk) -> Array:
    """[group, column, study], from the Dirichlet prior. They are the same at every size."""
    # A subject of the earlier study is worth as many independent ones as a subject of this one.
    worth = min(equivalent.worth for equivalent in setup.table_kind.equivalents(setup))
    shares = setup.sampling.prior_weights(setup.population) / (setup.sampling.cluster_size or 1)
    weights = (setup.design.uncertainty.evidence or 0) * worth * shares
    # A group that the study does not have is never drawn from, so any weights will do for it.
    weights[weights.sum(axis=1) == 0] = 1.0
    logs = chunk.sampler(prior=True).log_gamma(weights[..., None], (*weights.shape, chunk.size))
    # Group by group, so that a rare group's cells do not all underflow to zero.
    peaks = logs.max(axis=1, keepdims=True)
    group_weights = np.maximum(peaks - peaks.max(axis=0), _RAREST_GROUP)
    return np.asarray(np.exp(logs - peaks + group_weights))


def _as_planned(setup: Setup) -> Callable[[Array, Array | bool], Array]:
    """Whether contrasts, [comparison, study], of which those marked are significant, point the planned way."""
    hypothesis = setup.hypothesis
    planned = approximate(setup)
    direction = np.ones((len(hypothesis.family), 1))
    if hypothesis.sides == 2:
        direction[planned.effects < -NO_EFFECT] = -1.0
    # The combination of the contrasts that best shows the planned alternative: a global test's direction.
    axis = np.linalg.pinv(planned.per_subject, hermitian=True) @ planned.contrasts

    def succeeds(contrasts: Array, significant: Array | bool) -> Array:
        if hypothesis.joint:
            return np.asarray(significant & (np.einsum("c,cr->r", axis, contrasts) >= 0))
        right = significant & (setup.procedure.beyond_margin(contrasts) * direction > 0)
        return np.asarray(right.all(axis=0) if hypothesis.co_primary else right.any(axis=0))

    return succeeds


def _share(setup: Setup, successes: Callable[[Chunk], Array], replicates: int, runner: Runner) -> Rate:
    def count(chunk: Chunk) -> Array:
        return by_batch(np.array([successes(chunk), np.ones(chunk.size)]))

    hits, studies = sum(run_chunks(setup, count, replicates, runner), np.zeros((2, 1)))
    return Rate.of(hits, studies)


def assurance_at(setup: Setup, n: int, runner: Runner) -> Rate:
    """Each simulated study has its own true cells."""
    succeeds = _as_planned(setup)

    def successes(chunk: Chunk) -> Array:
        (run,) = setup.schedule.run(setup, chunk, _true_cells(setup, chunk), n, [setup.procedure], under_null=False)
        decision = run.decision
        significant = decision.rejected if decision.each is None else decision.each
        return succeeds(decision.estimate, significant)

    return _share(setup, successes, row_replicates(setup), runner)


def _ceiling(setup: Setup, runner: Runner) -> Rate:
    """The prior's chance that the truth itself lies the planned way, which is all that a study can come to show."""
    succeeds = _as_planned(setup)

    def successes(chunk: Chunk) -> Array:
        truth = estimate(setup.sampling.table(_true_cells(setup, chunk)), setup.hypothesis.measures)
        return succeeds(contrasts_of(truth, setup.procedure, joint=False).estimate, True)

    return _share(setup, successes, row_replicates(setup), runner)


def wants_assurance(setup: Setup) -> bool:
    return setup.design.uncertainty.evidence is not None and not setup.design.for_precision


def assurance(setup: Setup, n: int, runner: Runner) -> Assurance:
    sizes = {setup.sampling.times(n, factor) for factor in FACTORS}
    rates = {size: assurance_at(setup, size, runner) for size in sorted({n, *sizes})}
    points = tuple(CurvePoint(size, rate.value, rate.se) for size, rate in rates.items())
    # False positives can lift the assurance above it, where the prior gives the planned direction little weight.
    ceiling = _ceiling(setup, runner)
    if not has_effect(setup) or any(rate.value > ceiling.value for rate in rates.values()):
        return Assurance(rates[n].value, rates[n].se, None, None, points)
    return Assurance(rates[n].value, rates[n].se, ceiling.value, ceiling.se, points)
