"""Multiple imputation of the unverified subjects' disease status, on tables of counts."""

from typing import Protocol

import numpy as np
from scipy.special import expit

from planner.model.patterns import DISEASED, UNVERIFIED, Array
from planner.sampling.table import Table

# Jeffreys's prior for a rate is Beta(1/2, 1/2).
_JEFFREYS = 0.5
# Newton's method is quadratic here, so more steps can only be a coefficient running off.
_MOST_STEPS = 25
# On the logit scale. A longer step can overshoot.
_LONGEST_STEP = 3
# Keeps the information invertible for the tables that have no fit, so that the rest of the stack gets its own.
_RIDGE = 1e-9


class Random(Protocol):
    """What imputation needs of a source of random numbers."""

    def beta(self, a: Array, b: Array, size: tuple[int, ...]) -> Array: ...
    def binomial(self, n: Array, p: Array) -> Array: ...
    def standard_normal(self, size: tuple[int, ...]) -> Array: ...


def impute(table: Table, rng: Random, imputations: int, model: str) -> Table:
    """Completed tables, with the replicate axis running over imputations first and then the original tables.

    As Rubin's proper imputation requires, each draws the columns' disease rates from their posterior, and then the
    unverified subjects' status at those rates. Where the main-effects model cannot be fitted, the table is NaN.
    """
    diseased, others, unverified = table.counts[:, :, None, :]
    columns, stack = table.counts.shape[1:]
    if model == "saturated":
        rates = rng.beta(diseased + _JEFFREYS, others + _JEFFREYS, size=(columns, imputations, stack))
    else:
        rates = _main_effects_rates(table, rng, imputations)
    drawn = rng.binomial(unverified.astype(np.int64), np.nan_to_num(rates))
    imputed_diseased = np.where(np.isnan(rates), np.nan, drawn)
    completed = np.stack([diseased + imputed_diseased, others + unverified - imputed_diseased])
    return table.with_counts(completed.reshape(2, columns, -1))


def _main_effects_rates(table: Table, rng: Random, imputations: int) -> Array:
    """[column, imputation, table]: by logistic regression of disease on the results (Roldán-Nofuentes, section 3.1).

    The coefficients are drawn from their normal approximation, whose covariance is the inverse of the information.
    """
    positive, negative = table.layout.results(table.tests)
    # Separate arms each get an intercept of their own.
    intercepts = np.unique(positive | negative, axis=0)
    terms = np.vstack([intercepts, positive]).T.astype(float)
    verified = table.counts[:UNVERIFIED].sum(axis=0)
    coefficients, information, converged = _logistic_fit(terms, table.counts[DISEASED].T, verified.T)

    eigenvalues, eigenvectors = np.linalg.eigh(information)
    # Under separation, or with a term that no verified subject informs, the information has no inverse.
    invertible = eigenvalues.min(axis=1) > 1e-5
    noise = rng.standard_normal((imputations, *coefficients.shape)) / np.sqrt(np.abs(eigenvalues))
    drawn = coefficients + np.einsum("rtu,mru->mrt", eigenvectors, noise)
    return np.where(converged & invertible, expit(np.einsum("mrt,kt->kmr", drawn, terms)), np.nan)


def _logistic_fit(terms: Array, diseased: Array, verified: Array) -> tuple[Array, Array, Array]:
    """Each table's coefficients and information by Newton's method, and whether it converged.

    `terms` is [column, term], and the counts are [table, column].
    """
    coefficients = np.zeros((len(diseased), terms.shape[1]))
    ridge = _RIDGE * np.eye(terms.shape[1])
    for _ in range(_MOST_STEPS):
        rates = expit(np.einsum("rt,kt->rk", coefficients, terms))
        information = np.einsum("rk,kt,ku->rtu", verified * rates * (1 - rates), terms, terms) + ridge
        score = np.einsum("rk,kt->rt", diseased - verified * rates, terms)
        step = np.linalg.solve(information, score[..., None])[..., 0]
        coefficients += np.clip(step, -_LONGEST_STEP, _LONGEST_STEP)
        if np.abs(step).max() < 1e-7:
            break
    return coefficients, information, np.abs(step).max(axis=1) < 1e-5
