"""One test's power against a target, summed over every possible study where its measures are plain proportions.

In a cohort the number of trials behind a proportion is itself binomial, and the sum runs over that too.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, ndtri

from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.inference.exact import at_least
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling import binomial
from planner.sampling.estimates import binomial_counts
from planner.solver.formula.allocation import at_size
from planner.solver.setup import Setup


@dataclass(frozen=True)
class Proportion:
    """Turned so that more hits are better."""

    value: float
    target: float
    # Of all subjects, those who are its trials.
    share: float


@dataclass(frozen=True)
class Sums:
    """By size."""

    rejected: Array
    not_estimable: Array
    # [endpoint, size].
    each: Array


def applies(setup: Setup, procedure: Procedure) -> bool:
    """For one endpoint; or for two co-primary ones that share the subjects out between them."""
    if not (procedure.hypothesis.single_test and procedure.hypothesis.testable and procedure.method.inverts):
        return False
    rates = setup.sampling.verification(2)
    shared_out = procedure.hypothesis.endpoints in (SENSITIVITY_SPECIFICITY, PREDICTIVE_VALUES) and (
        rates is None or rates.min() == 1
    )
    as_they_fall = setup.design.simulation.sparse_tables == "keep"
    return (
        procedure.binomial
        and as_they_fall
        and (procedure.hypothesis.single_comparison or (procedure.hypothesis.co_primary and bool(shared_out)))
    )


def proportions(setup: Setup, procedure: Procedure, cells: Array) -> list[Proportion]:
    table, found = setup.sampling.mean_table(cells), []
    for endpoint in procedure.hypothesis.endpoints:
        counts, better, target = (
            binomial_counts(table, endpoint),
            ENDPOINTS[endpoint].better,
            procedure.null_value(endpoint),
        )
        assert counts is not None
        hits, misses = (count.item() for count in counts[::better])
        found.append(Proportion(hits / (hits + misses), target if better > 0 else 1 - target, min(1.0, hits + misses)))
    return found


def power_of_trials(proportion: Proportion, procedure: Procedure, trials: Array) -> Array:
    """With these numbers of trials fixed."""
    alpha, total = procedure.nominal_alpha / procedure.hypothesis.sides, np.zeros(trials.shape)
    tails = [(proportion.value, proportion.target), (1 - proportion.value, 1 - proportion.target)]
    for value, target in tails[: procedure.hypothesis.sides]:
        if procedure.method.exact:
            most = binomial.quantile(np.full(trials.shape, 1 - alpha), trials, target)
        else:
            most = np.floor(trials * target - ndtri(alpha) * np.sqrt(trials * target * (1 - target)))
        total += at_least(most + 1, trials - most - 1, value)
    return total


def reach(n: int, share: float) -> int:
    """So many values either side of its mean hold all of a binomial count's chance but 1e-10."""
    variance = n * share * (1 - share)
    return 0 if variance < 1e-7 else math.ceil(6.5 * math.sqrt(variance) + 8)


def _trials(setup: Setup, first: Proportion, procedure: Procedure, sizes: Array) -> tuple[Array, Array]:
    """The first endpoint's likely numbers of trials and their chances, each [size, number]."""
    if setup.sampling.external_prevalence:
        (group,) = ENDPOINTS[procedure.hypothesis.endpoints[0]].groups
        return np.array([[at_size(setup, int(n)).sampling.sizes(int(n))[group]] for n in sizes], dtype=float), np.ones(
            (len(sizes), 1)
        )
    n, most = sizes[:, None], reach(int(sizes.max()), first.share)
    wanted = np.round(n * first.share) + np.arange(-most, most + 1)
    if not most:
        return wanted, np.ones(wanted.shape)
    trials = np.clip(wanted, 0, n)
    logs = trials * math.log(first.share / (1 - first.share)) - gammaln(trials + 1) - gammaln(n - trials + 1)
    chances = np.exp(logs - logs.max(axis=1, keepdims=True)) * (trials == wanted)
    return trials, chances / chances.sum(axis=1, keepdims=True)


def sums(setup: Setup, procedure: Procedure, cells: Array, sizes: Sequence[int]) -> Sums:
    found, totals = proportions(setup, procedure, cells), np.array(sizes, dtype=float)
    first, chances = _trials(setup, found[0], procedure, totals)
    trials, given = [first, totals[:, None] - first][: len(found)], []
    for proportion, numbers in zip(found, trials, strict=True):
        distinct, places = np.unique(numbers.ravel(), return_inverse=True)
        given.append(power_of_trials(proportion, procedure, distinct)[places].reshape(numbers.shape))
    return Sums(
        np.minimum(1.0, (np.prod(given, axis=0) * chances).sum(axis=1)),
        ((np.min(trials, axis=0) == 0) * chances).sum(axis=1),
        np.minimum(1.0, (np.array(given) * chances).sum(axis=2)),
    )
