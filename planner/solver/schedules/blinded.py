"""What a study's first stage shows without showing which test is better.

Each estimate counts one more subject, at the assumed value, so that none is ever 0 or 1.
"""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from planner.design.endpoints import PREDICTIVE_VALUES
from planner.design.needs import PREVALENCE
from planner.model.patterns import DISEASED, NEGATIVE, POSITIVE, UNVERIFIED, Array
from planner.sampling.table import Table
from planner.solver.setup import Setup

# Two tests' patterns run 11, 10, 01, 00.
DISCORDANT = slice(1, 3)


class Counted(StrEnum):
    """The subjects whose share stands for the prevalence."""

    # Under partial verification, as maximum likelihood estimates them.
    DISEASED = "diseased"
    # The diseased who were found, where some results are never verified or only the rates of detection are known.
    FOUND = "found"
    # For one test's predictive value against a target, those on whom it rests.
    POSITIVES = "positives"
    NEGATIVES = "negatives"


@dataclass(frozen=True)
class BlindedEstimates:
    """Each is None where it is not re-estimated."""

    # [study]: of all the subjects, those who are Counted.
    share: Array | None
    # [group, study]: the share on whom the two tests disagree.
    discordance: Array | None


def what_is_counted(setup: Setup) -> Counted:
    hypothesis = setup.hypothesis
    if hypothesis.target is not None and set(hypothesis.endpoints) <= set(PREDICTIVE_VALUES):
        return Counted.NEGATIVES if hypothesis.endpoints == ("npv",) else Counted.POSITIVES
    by_rates = any(test.by_rates for test in setup.design.tests)
    return Counted.FOUND if by_rates or has_unverified_results(setup) else Counted.DISEASED


def has_unverified_results(setup: Setup) -> bool:
    """Whether some pattern of results is never verified."""
    rates = setup.sampling.verification(setup.cells.shape[1])
    return rates is not None and bool((rates == 0).any())


def completed_counts(setup: Setup, table: Table) -> Array:
    """[group, column, study]: the maximum-likelihood counts had everyone been verified.

    A column with no one verified yet has no estimate, and is shared out as assumed.
    """
    if not table.partly_verified:
        return table.counts
    verified, unverified = table.counts[:UNVERIFIED], table.counts[UNVERIFIED]
    weights = np.where(verified.sum(axis=0) > 0, verified, setup.cells[..., None] + 1e-300)
    return np.asarray(verified + unverified * weights / weights.sum(axis=0))


def count_of(setup: Setup, table: Table) -> Array:
    """[study]: how many are Counted, over all the arms."""
    counted = what_is_counted(setup)
    results = table.layout.results(table.tests)
    if counted is Counted.DISEASED:
        return np.asarray(completed_counts(setup, table)[DISEASED].sum(axis=0))
    if counted is Counted.FOUND:
        # With no prevalence stated, nothing is assumed of the disease among those who test negative.
        columns = slice(None) if setup.population.knows(PREVALENCE) else results[POSITIVE].any(axis=0)
        return np.asarray(table.counts[DISEASED, columns].sum(axis=0))
    columns = results[POSITIVE if counted is Counted.POSITIVES else NEGATIVE, 0]
    return np.asarray(table.counts[:, columns].sum(axis=(0, 1)))


def assumed_share(setup: Setup) -> float:
    return float(count_of(setup, setup.sampling.expected(setup.population)).item())


def share_from(count: Array, n: Array | int, assumed: float) -> Array:
    return np.asarray((count + assumed) / (n + 1))


def assumed_discordance(setup: Setup) -> Array:
    """[group, 1]."""
    return np.asarray(setup.population.cells[:, DISCORDANT].sum(axis=1, keepdims=True))


def discordance_from(setup: Setup, discordant: Array, in_group: Array) -> Array:
    """[group, study], clipped to what two tests of the assumed accuracy can attain. A group with none stated stays."""
    assumed = assumed_discordance(setup)
    estimate = (discordant + assumed) / (in_group + 1)
    for group, (a, b) in enumerate(group.rates for group in setup.population.groups):
        least, most = abs(a - b), min(a + b, 2 - a - b)
        stated = setup.population.groups[group].stated
        estimate[group] = np.clip(estimate[group], least, most) if stated else assumed[group]
    return np.asarray(estimate)


def blinded_estimates(setup: Setup, table: Table, *, prevalence: bool, dependence: bool) -> BlindedEstimates:
    share = discordance = None
    if prevalence:
        share = share_from(count_of(setup, table), table.counts.sum(axis=(0, 1)), assumed_share(setup))
    if dependence:
        counts = completed_counts(setup, table)
        discordance = discordance_from(setup, counts[:, DISCORDANT].sum(axis=1), counts.sum(axis=1))
    return BlindedEstimates(share, discordance)
