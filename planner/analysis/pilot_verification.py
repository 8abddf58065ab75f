"""The rates of verification that a pilot in arms suggests."""

import numpy as np
from scipy.special import chdtrc

from planner.model.patterns import UNVERIFIED, Array
from planner.sampling.allocation import ArmVerification
from planner.sampling.table import Table

# Arms whose rates differ with a p value below this were meant to differ.
_BEYOND_CHANCE = 0.001


def rates_in_arms(table: Table) -> list[float] | list[list[float]]:
    """After a positive result and after a negative: one pair, or one for each arm where they differ by design."""
    counts = table.counts.reshape(3, table.tests, 2)  # [group, arm, result]
    verified = counts[:UNVERIFIED].sum(axis=0)
    total = counts.sum(axis=0)
    rates = np.tile(ArmVerification.observed(table).value, (table.tests, 1))
    for result in range(2):
        seen = total[:, result] > 0
        its_verified = verified[seen, result]
        its_total = total[seen, result]
        if not its_verified.all() or _differ(its_verified, its_total):
            rates[seen, result] = [float(f"{rate:.4g}") for rate in its_verified / its_total]
    pairs: list[list[float]] = rates.tolist()
    return pairs[0] if all(pair == pairs[0] for pair in pairs) else pairs


def _differ(verified: Array, total: Array) -> bool:
    """By Pearson's test of homogeneity."""
    if len(total) < 2 or (verified == total).all():
        return False
    pooled = verified.sum() / total.sum()
    chi2 = np.sum((verified - total * pooled) ** 2 / (total * pooled * (1 - pooled)))
    return bool(chdtrc(len(total) - 1, chi2) < _BEYOND_CHANCE)
