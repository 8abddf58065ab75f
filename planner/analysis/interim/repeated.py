"""The estimates at a look, and their repeated intervals: those whose critical value is that look's bound."""

import numpy as np
from scipy.special import ndtr

from planner.analysis import by_score
from planner.design.endpoints import ENDPOINTS
from planner.inference import contrasts, decision
from planner.inference.restricted.fit import ANALYSIS
from planner.model.patterns import Array
from planner.sampling.table import Table
from planner.solver.setup import Setup
from planner.solver.simulation.sampler import Sampler


def own_values(setup: Setup, table: Table) -> dict[str, Array]:
    """By endpoint, [test]: the plain estimates, which under partial verification are those of maximum likelihood."""
    hypothesis = setup.hypothesis
    estimates = decision.estimates_by(table, setup.procedure.with_method(missing="ml"), adjusted=False)
    return {endpoint: estimates.values[hypothesis.measure(endpoint)][:, 0] for endpoint in hypothesis.endpoints}


def repeated_limits(setup: Setup, table: Table, bound: float) -> Array:
    """[comparison, lower and upper]: of the difference, the ratio, or one test's value."""
    # With two sides, the nominal level is the interval's own whatever the statistic.
    two_sided = setup.procedure.for_intervals().with_hypothesis(sides=2)
    procedure = two_sided.with_method(calibrated_alpha=float(2 * ndtr(-bound)))
    if procedure.method.restricted:
        limits = by_score.compared(table, procedure).limits
    elif procedure.method.exact:
        limits = decision.inverted_limits(table, procedure, ANALYSIS)[..., 0]
    else:
        found = decision.final_contrasts(table, procedure, Sampler(setup.design.simulation.seed))
        limits = contrasts.limits(found, procedure)[..., 0]
    for row, comparison in zip(limits, procedure.hypothesis.family, strict=True):
        if procedure.link(comparison.endpoint) == "log":
            row[:] = np.exp(row)
        if comparison.b is None and ENDPOINTS[comparison.endpoint].is_proportion:
            row[:] = np.clip(row, 0, 1)
    return limits
