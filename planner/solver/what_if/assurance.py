"""Assurance: the power averaged over what the earlier evidence leaves uncertain."""

import numpy as np

from planner import limits
from planner.inference.decision import decide
from planner.sampling.drawing import draw
from planner.solver.formula.approximation import NO_EFFECT, approximate
from planner.solver.results import Assurance, CurvePoint
from planner.solver.setup import Setup
from planner.solver.simulation.outcomes import Purpose, Rate, row_replicates, run_chunks
from planner.solver.simulation.runner import Runner
from planner.solver.what_if import curve

FACTORS = (0.25, 0.5, 1.5, 2, 3, 4, 6)
# A study so large that only the prior's uncertainty is left.
_ENDLESS = 10**12


def assurance_at(setup: Setup, n: int, replicates: int, runner: Runner) -> Rate:
    """Each simulated study has its own true cells, drawn from the Dirichlet prior.

    All sizes use one stream, and so the same true cells, which makes the curve smooth.
    """
    procedure, sampling, evidence = setup.procedure, setup.sampling, setup.design.uncertainty.evidence
    assert evidence is not None
    weights, planned = evidence * sampling.prior_weights(setup.population), approximate(setup)
    direction = np.where(planned.effects < -NO_EFFECT, -1.0, 1.0)
    # The combination of the contrasts that best shows the planned alternative: a global test's direction.
    axis = np.linalg.pinv(planned.per_subject, hermitian=True) @ planned.contrasts

    def successes(rng: np.random.Generator, size: int) -> int:
        # Group by group, so that a rare group's cells do not all underflow to zero.
        diseased = rng.beta(weights[0].sum(), weights[1].sum(), size).clip(1e-15, 1 - 1e-15)[:, None]
        joint = np.stack([diseased * rng.dirichlet(weights[0], size), (1 - diseased) * rng.dirichlet(weights[1], size)])
        decision = decide(draw(sampling, rng, joint.swapaxes(0, 1), n, size), procedure, rng)
        estimates = decision.contrasts.estimate
        if decision.each is None:
            return int(np.count_nonzero(decision.rejected & (np.einsum("c,cr->r", axis, estimates) >= 0)))
        right = decision.each & (procedure.beyond_margin(estimates) * direction[:, None] > 0)
        return int(np.count_nonzero(right.all(axis=0) if procedure.co_primary else right.any(axis=0)))

    return Rate(sum(run_chunks(setup, successes, replicates, (Purpose.ASSURANCE,), runner)), replicates)


def wants_assurance(setup: Setup) -> bool:
    return setup.design.uncertainty.evidence is not None and setup.design.goal.half_width is None


def assurance(setup: Setup, n: int, runner: Runner, *, until: float) -> Assurance | None:
    if not wants_assurance(setup):
        return None
    replicates, each = setup.design.simulation.replicates, 2 * curve.REPLICATES
    runner.stage("Averaging over the evidence", until, replicates + row_replicates(setup) + each * len(FACTORS))
    found = assurance_at(setup, n, replicates, runner)
    ceiling = assurance_at(setup, _ENDLESS, row_replicates(setup), runner)
    sizes = {min(limits.SIZE, setup.sampling.round_up(factor * n)) for factor in FACTORS}
    rates = {size: found if size == n else assurance_at(setup, size, each, runner) for size in sorted({n, *sizes})}
    points = tuple(CurvePoint(size, rate.value, rate.se) for size, rate in rates.items())
    return Assurance(found.value, found.se, ceiling.value, ceiling.se, points)
