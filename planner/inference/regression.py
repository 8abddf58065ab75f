"""Marginal regression of a binary outcome, with sandwich errors for subjects who give several records.

This is a generalised estimating equation with an independence working correlation (Moskowitz & Pepe, section 5).
It is written out because general GEE libraries loop over subjects in Python, which a million rows cannot afford.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, xlog1py, xlogy

from planner.model.patterns import Array

# Fisher scoring is quadratic on the logit link, so more steps there can only be a coefficient running off.
_MOST_STEPS = {"logit": 25, "log": 100}
_NOT_CONVERGED = {
    "logit": "the fit did not converge (a term may predict the outcome perfectly)",
    "log": "the fit did not converge (a fitted probability may reach 1, or a term may predict the outcome perfectly)",
}
# On the standardised terms: a step this short ends the fit.
_TOLERANCE = 1e-9
# A step that lowers the likelihood is halved, up to eleven times.
_STEP_LENGTHS = 0.5 ** np.arange(12)
# On the log link, a record's weight grows without bound as its probability nears 1.
_LARGEST_MEAN = 1 - 1e-7


class NoFit(ArithmeticError):
    """The model cannot be fitted. The message is a clause that says why."""


@dataclass(frozen=True)
class Records:
    terms: Array
    outcome: Array
    # The row of the file that each record belongs to, and how many subjects each such row stands for.
    rows: Array
    weights: Array
    # Each row's cluster, numbered from 0. With none, every subject is independent.
    clusters: Array | None = None


def fit_marginal(records: Records, link: str) -> tuple[Array, Array]:
    """Coefficients and their standard errors. The first term must be the intercept.

    The covariance is Liang & Zeger's sandwich, I^-1 (sum U U') I^-1, where U is the sum of one subject's scores,
    or of one cluster's. It has no small-sample factor.
    """
    y, weights = records.outcome, records.weights[records.rows]
    if not len(y):
        raise NoFit("there are no records to fit")
    if not 0 < weights @ y < weights.sum():
        raise NoFit("the outcome is the same in every record")
    x, to_own_units = _standardised(records.terms)
    if np.linalg.eigvalsh(x.T @ x / len(x)).min() < 1e-10:
        raise NoFit("one of its terms is constant, or is a combination of the others")

    coefficients, inverse_information, residuals = _fisher_scoring(x, y, weights, link)
    scores = np.array([np.bincount(records.rows, term * residuals, len(records.weights)) for term in x.T])
    if records.clusters is None:
        meat = (scores * records.weights) @ scores.T
    else:
        if len(np.unique(records.clusters[records.rows])) <= x.shape[1]:
            raise NoFit("it needs more clusters than it has terms")
        by_cluster = np.array([np.bincount(records.clusters, score * records.weights) for score in scores])
        meat = by_cluster @ by_cluster.T
    covariance = to_own_units @ inverse_information @ meat @ inverse_information @ to_own_units.T
    return to_own_units @ coefficients, np.sqrt(np.maximum(covariance.diagonal(), 0.0))


def _standardised(terms: Array) -> tuple[Array, Array]:
    """Terms that keep the equations well conditioned, and the matrix that takes their coefficients back."""
    centre = terms.mean(axis=0)
    centre[0] = 0.0
    deviation = terms.std(axis=0)
    deviation = np.where(deviation > 0, deviation, 1.0)
    to_own_units = np.diag(1 / deviation)
    to_own_units[0] -= centre / deviation
    return (terms - centre) / deviation, to_own_units


def _fisher_scoring(x: Array, y: Array, weights: Array, link: str) -> tuple[Array, Array, Array]:
    """The coefficients, the inverse of their information, and the residuals, whose products with x are the scores."""
    inverse_link = expit if link == "logit" else np.exp
    overall = weights @ y / weights.sum()
    coefficients = np.zeros(x.shape[1])
    coefficients[0] = np.log(overall / (1 - overall) if link == "logit" else overall)
    mean = inverse_link(x @ coefficients)
    likelihood = _log_likelihood(y, mean, weights)
    for _ in range(_MOST_STEPS[link]):
        if link == "logit":
            residuals = y - mean
            working_weights = mean * (1 - mean)
        elif mean.max() > _LARGEST_MEAN:
            break
        else:
            residuals = (y - mean) / (1 - mean)
            working_weights = mean / (1 - mean)
        try:
            inverse_information = np.linalg.inv((x * (weights * working_weights)[:, None]).T @ x)
        except np.linalg.LinAlgError:
            break
        step = inverse_information @ ((weights * residuals) @ x)
        if np.abs(step).max() < _TOLERANCE:
            return coefficients, inverse_information, residuals

        no_worse = likelihood - 1e-10 * abs(likelihood)
        for length in _STEP_LENGTHS:
            mean = inverse_link(x @ (coefficients + length * step))
            likelihood = _log_likelihood(y, mean, weights)
            if likelihood >= no_worse:
                break
        else:
            break
        coefficients = coefficients + length * step
    raise NoFit(_NOT_CONVERGED[link])


def _log_likelihood(y: Array, mean: Array, weights: Array) -> float:
    if mean.max() <= 1:
        return float(weights @ (xlogy(y, mean) + xlog1py(1 - y, -mean)))
    return -np.inf
