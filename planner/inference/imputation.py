"""Multiple imputation of the unverified subjects' disease status, on tables of counts."""

from typing import Protocol

import numpy as np
from scipy.special import expit

from planner.model.patterns import UNVERIFIED, Array
from planner.sampling.table import Table


class Random(Protocol):
    """What imputation needs of a source of random numbers."""

    def beta(self, a: Array, b: Array, size: tuple[int, ...]) -> Array: ...
    def binomial(self, n: Array, p: Array) -> Array: ...
    def standard_normal(self, size: tuple[int, ...]) -> Array: ...


def impute(table: Table, rng: Random, imputations: int, model: str) -> Table:
    """Completed tables, with the replicate axis running over imputations first and then the original tables.

    Where the main-effects model cannot be fitted, the completed table is NaN.
    """
    diseased, others, unverified = table.counts[:, :, None, :]
    shape = (len(diseased), imputations, diseased.shape[-1])
    if model == "saturated":
        rates = rng.beta(diseased + 0.5, others + 0.5, size=shape)
    else:
        rates = _main_effects_rates(table, rng, imputations)
    added = rng.binomial(unverified.astype(np.int64), np.nan_to_num(rates)) + 0 * rates
    completed = np.stack([diseased + added, others + unverified - added])
    return table.with_counts(completed.reshape(2, len(diseased), -1))


def _main_effects_rates(table: Table, rng: Random, imputations: int) -> Array:
    """Logistic regression of disease on the results, with coefficients drawn from their normal approximation."""
    positive, negative = table.layout.results(table.tests)
    # Separate arms each get an intercept of their own.
    terms = np.vstack([np.unique(positive | negative, axis=0), positive]).T.astype(float)
    diseased, verified = table.counts[0].T, table.counts[:UNVERIFIED].sum(axis=0).T
    coefficients = np.zeros((len(diseased), terms.shape[1]))
    ridge = 1e-9 * np.eye(terms.shape[1])
    for _ in range(25):
        rates = expit(np.einsum("rt,kt->rk", coefficients, terms))
        information = np.einsum("rk,kt,ku->rtu", verified * rates * (1 - rates), terms, terms) + ridge
        score = np.einsum("rk,kt->rt", diseased - verified * rates, terms)
        step = np.linalg.solve(information, score[..., None])[..., 0]
        coefficients += np.clip(step, -3, 3)
        if np.abs(step).max() < 1e-7:
            break
    # Under separation, or with a term that no verified subject informs, the information has no inverse.
    sizes, axes = np.linalg.eigh(information)
    fitted = (np.abs(step).max(axis=1) < 1e-5) & (sizes[:, 0] > 1e-5)
    noise = rng.standard_normal((imputations, *coefficients.shape)) / np.sqrt(np.abs(sizes))
    drawn = coefficients + np.einsum("rtu,mru->mrt", axes, noise)
    return np.where(fitted, expit(np.einsum("mrt,kt->kmr", drawn, terms)), np.nan)
