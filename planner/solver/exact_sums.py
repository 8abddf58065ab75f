"""One test's power against a target, summed over every possible study where its measures are plain proportions.

In a cohort the number of trials behind a proportion is itself binomial, and the sum runs over that too.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, ndtri

from planner.design.endpoints import ENDPOINTS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.inference.choices import is_binomial
from planner.inference.decision import ROUNDING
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
    # NaN where there is none.
    target: float
    # Of all subjects, those who are its trials.
    share: float
    # What the estimate itself must reach.
    minimum: float | None = None


@dataclass(frozen=True)
class Sums:
    """By size."""

    rejected: Array
    not_estimable: Array
    # [endpoint, size].
    each: Array

    def of_goal(self, setup: Setup) -> Array:
        """The power that the goal is about."""
        return np.asarray(self.each.min(axis=0)) if setup.powers_each else self.rejected


def applies(setup: Setup, procedure: Procedure) -> bool:
    """For one endpoint; or for two co-primary ones that share the subjects out between them."""
    hypothesis = procedure.hypothesis
    if not (setup.kind.tabulated and hypothesis.single_test and hypothesis.can_succeed):
        return False
    if hypothesis.testable and not procedure.method.inverts:
        return False
    as_they_fall = setup.design.simulation.sparse_tables == "keep"
    if not (setup.schedule.fixed and as_they_fall and is_binomial(hypothesis, setup.sampling)):
        return False
    if hypothesis.single_comparison:
        return True
    rates = setup.sampling.verification(2)
    all_verified = rates is None or bool(rates.min() == 1)
    return (
        hypothesis.co_primary and all_verified and hypothesis.endpoints in (SENSITIVITY_SPECIFICITY, PREDICTIVE_VALUES)
    )


def proportions(setup: Setup, procedure: Procedure, cells: Array) -> list[Proportion]:
    one_subject = setup.sampling.mean_table(cells)
    found = []
    for endpoint in procedure.hypothesis.endpoints:
        counts = binomial_counts(one_subject, endpoint)
        assert counts is not None
        hits, misses = (count.item() for count in counts)
        target = procedure.null_value(endpoint)
        minimum = procedure.hypothesis.minimum(endpoint)
        if procedure.hypothesis.better(endpoint) < 0:
            hits, misses = misses, hits
            target = 1 - target
            minimum = None if minimum is None else 1 - minimum
        found.append(Proportion(hits / (hits + misses), target, share=min(1.0, hits + misses), minimum=minimum))
    return found


def power_of_trials(proportion: Proportion, procedure: Procedure, trials: Array) -> Array:
    """With these numbers of trials fixed."""
    hypothesis = procedure.hypothesis
    needed = np.zeros(trials.shape)
    if hypothesis.testable:
        needed = _fewest_significant(proportion.target, procedure, trials)
    if proportion.minimum is not None:
        # With no trials there is no estimate, so at least one hit is needed.
        to_reach_minimum = np.maximum(np.ceil(trials * (proportion.minimum - ROUNDING)), 1)
        needed = np.maximum(needed, to_reach_minimum)
    power = at_least(needed, trials - needed, proportion.value)
    if hypothesis.testable and hypothesis.sides == 2 and proportion.minimum is None:
        misses = _fewest_significant(1 - proportion.target, procedure, trials)
        power = power + at_least(misses, trials - misses, 1 - proportion.value)
    return power


def _fewest_significant(target: float, procedure: Procedure, trials: Array) -> Array:
    """The fewest hits that show a proportion to be above the target."""
    alpha = procedure.nominal_alpha / procedure.hypothesis.sides
    if procedure.method.exact:
        critical = binomial.quantile(np.full(trials.shape, 1 - alpha), trials, target)
    else:
        z_alpha = -ndtri(alpha)
        critical = np.floor(trials * target + z_alpha * np.sqrt(trials * target * (1 - target)))
    return np.asarray(critical + 1)


def half_range(n: int, share: float) -> int:
    """So many values either side of its mean hold all of a binomial count's chance but 1e-10."""
    variance = n * share * (1 - share)
    return 0 if variance < 1e-7 else math.ceil(6.5 * math.sqrt(variance) + 8)


def _trials(setup: Setup, first: Proportion, procedure: Procedure, sizes: Array) -> tuple[Array, Array]:
    """The first endpoint's likely numbers of trials and their chances, each [size, number]."""
    if setup.sampling.external_prevalence:
        (group,) = ENDPOINTS[procedure.hypothesis.endpoints[0]].groups
        fixed = np.array([[at_size(setup, int(n)).sampling.sizes(int(n))[group]] for n in sizes], dtype=float)
        return fixed, np.ones(fixed.shape)
    n = sizes[:, None]
    spread = half_range(int(sizes.max()), first.share)
    around_the_mean = np.round(n * first.share) + np.arange(-spread, spread + 1)
    if spread == 0:
        return around_the_mean, np.ones(around_the_mean.shape)
    trials = np.clip(around_the_mean, 0, n)
    # The binomial's log density, less what does not depend on the number of trials.
    logs = trials * math.log(first.share / (1 - first.share)) - gammaln(trials + 1) - gammaln(n - trials + 1)
    chances = np.where(trials == around_the_mean, np.exp(logs - logs.max(axis=1, keepdims=True)), 0.0)
    return trials, chances / chances.sum(axis=1, keepdims=True)


def sums(setup: Setup, procedure: Procedure, cells: Array, sizes: Sequence[int]) -> Sums:
    """The sum over k of P(k trials) x the power with k trials. A second endpoint has the other subjects."""
    endpoints = proportions(setup, procedure, cells)
    totals = np.array(sizes, dtype=float)
    first_trials, chances = _trials(setup, endpoints[0], procedure, totals)
    trials = [first_trials] if len(endpoints) == 1 else [first_trials, totals[:, None] - first_trials]
    powers = []
    for proportion, numbers in zip(endpoints, trials, strict=True):
        distinct, places = np.unique(numbers.ravel(), return_inverse=True)
        powers.append(power_of_trials(proportion, procedure, distinct)[places].reshape(numbers.shape))
    no_trials = np.min([trials[row] for row in procedure.hypothesis.judged], axis=0) == 0
    return Sums(
        rejected=np.minimum(1.0, (np.prod(powers, axis=0) * chances).sum(axis=1)),
        not_estimable=np.where(no_trials, chances, 0.0).sum(axis=1),
        each=np.minimum(1.0, (np.array(powers) * chances).sum(axis=2)),
    )
