"""What ranks tell of the normal scores that lie behind measurements, ratings or binary reads.

Only the order of the results is used, so a marker and its logarithm give the same answers.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, least_squares
from scipy.special import kl_div, ndtr, ndtri

from planner.model.patterns import Array

# Finer scores are grouped, which loses next to nothing and bounds the work.
_MOST_CATEGORIES = 40
_MOST_ROC_CATEGORIES = 12
# What is left out of the series is below 1e-4, even for binary reads at a correlation of 0.99.
_TERMS = 400
_ORDERS = np.arange(1, _TERMS + 1)


def _categories(results: Array, most: int, weights: Array | None = None) -> Array:
    """[subject]: numbered from 0 in order, with none empty. Too many are merged into groups of about equal weight."""
    values, category = np.unique(results, return_inverse=True)
    if len(values) <= most:
        return category
    sizes = np.bincount(category, weights)
    middle = (np.cumsum(sizes) - sizes / 2) / sizes.sum()
    _, merged = np.unique(np.floor(most * middle), return_inverse=True)
    return np.asarray(merged[category])


def _density(z: Array) -> Array:
    return np.asarray(np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi))


def _hermite(thresholds: Array, jumps: Array) -> Array:
    """[..., k]: the coefficients of a step function of a standard normal, in the orthonormal Hermite polynomials h.

    c(k) = sum of jump phi(t) h(k - 1, t) / sqrt(k), over its thresholds t
    h(k, t) = (t h(k - 1, t) - sqrt(k - 1) h(k - 2, t)) / sqrt(k)
    """
    coefficients = np.empty((*thresholds.shape[:-1], _TERMS))
    earlier = np.zeros(thresholds.shape)
    term = jumps * _density(thresholds)
    for k in range(1, _TERMS + 1):
        coefficients[..., k - 1] = term.sum(axis=-1) / math.sqrt(k)
        earlier, term = term, (thresholds * term - math.sqrt(k - 1) * earlier) / math.sqrt(k)
    return coefficients


@dataclass(frozen=True)
class NormalScores:
    """One group's results, each replaced by the mean of a standard normal within its category.

    By Mehler's formula, two of them whose latent scores have the correlation r have the covariance
    sum of c1(k) c2(k) r^k. Solving that for r gives the tetrachoric correlation of binary reads, a polychoric one of
    ratings, and for measurements the correlation of their normal scores.
    """

    # [test, reader, subject], with a mean of 0.
    scores: Array
    # [test, reader, k]
    coefficients: Array

    @classmethod
    def of(cls, results: Array) -> "NormalScores":
        scores = np.empty(results.shape)
        thresholds = np.zeros((*results.shape[:-1], _MOST_CATEGORIES))
        jumps = np.zeros(thresholds.shape)
        for read in np.ndindex(results.shape[:-1]):
            category = _categories(results[read], _MOST_CATEGORIES)
            shares = np.bincount(category) / len(category)
            cuts = ndtri(np.cumsum(shares)[:-1])
            means = -np.diff(_density(cuts), prepend=0, append=0) / shares
            scores[read] = means[category]
            thresholds[read][: len(cuts)] = cuts
            jumps[read][: len(cuts)] = np.diff(means)
        return cls(scores, _hermite(thresholds, jumps))

    def between_tests(self, most: float) -> float:
        """One correlation for every reader's two tests."""
        covariance = (self.scores[0] * self.scores[1]).mean(axis=-1).sum()
        series = (self.coefficients[0] * self.coefficients[1]).sum(axis=0)
        return _solved(series, covariance, most)

    def between_readers(self, most: float) -> float:
        """One correlation for every two readers of the same test."""

        def over_pairs(x: Array) -> Array:
            """The square of a sum holds every pair, and each reader with itself."""
            return np.asarray((x.sum(axis=1) ** 2 - (x**2).sum(axis=1)).sum(axis=0))

        return _solved(over_pairs(self.coefficients), over_pairs(self.scores).mean(), most)


def _solved(series: Array, covariance: float, most: float) -> float:
    """Within ±`most`. It is NaN where no two of the reads both vary."""
    if series[0] < 1e-12:
        return math.nan

    def excess(r: float) -> float:
        return float(series @ r**_ORDERS - covariance)

    if excess(most) <= 0:
        return most
    return -most if excess(-most) >= 0 else float(brentq(excess, -most, most))


def correlation_of_results(latent: float, rates: tuple[float, ...]) -> float:
    """Of two binary results with these chances of a positive, whose latent scores have this correlation."""
    p = np.array(rates)
    first, second = _hermite(ndtri(1 - p)[:, None], np.ones((2, 1)))
    return float((first * second) @ latent**_ORDERS / np.sqrt(np.prod(p * (1 - p))))


def log_sd_ratio(scores: Array, diseased: Array) -> tuple[float, float]:
    """Its estimate and its information, by Dorfman and Alf's maximum-likelihood fit of the binormal ROC curve.

    A control is below the threshold t with the chance Phi(t), and a case with Phi(b t - a). Then b is the SD of the
    controls over that of the cases. The information is 0 where the scores cannot tell it.
    """
    equal_groups = np.where(diseased, 1 / diseased.sum(), 1 / (~diseased).sum())
    category = _categories(scores, _MOST_ROC_CATEGORIES, equal_groups)
    counts = np.array([np.bincount(category, group) for group in (~diseased, diseased)])
    sizes = counts.sum(axis=1, keepdims=True)
    below = np.cumsum(counts, axis=1)[:, :-1]
    inside_the_square = ((below > 0) & (below < sizes)).all(axis=0)
    if inside_the_square.sum() < 2:
        return 0.0, 0.0

    def deviance_residuals(parameters: Array) -> Array:
        a, log_b, lowest, *log_gaps = parameters
        t = lowest + np.cumsum([0, *np.exp(log_gaps)])
        chances = np.diff(ndtr(np.array([t, np.exp(log_b) * t - a])), prepend=0, append=1)
        expected = sizes * np.maximum(chances, 1e-12)
        return np.asarray((np.sign(counts - expected) * np.sqrt(2 * np.abs(kl_div(counts, expected)))).ravel())

    of_controls, of_cases = ndtri(np.cumsum(counts + 0.5, axis=1)[:, :-1] / (counts + 0.5).sum(axis=1, keepdims=True))
    start = [np.mean(of_controls - of_cases), 0.0, of_controls[0], *np.log(np.diff(of_controls))]
    fit = least_squares(deviance_residuals, start, jac="3-point", max_nfev=60)
    # The information on log b is what the other parameters leave unexplained of its column of the Jacobian.
    jacobian = np.asarray(fit.jac, dtype=float)
    of_b, of_others = jacobian[:, 1], np.delete(jacobian, 1, axis=1)
    unexplained = of_b - of_others @ np.linalg.lstsq(of_others, of_b, rcond=None)[0]
    _, log_b, *_ = np.asarray(fit.x, dtype=float)
    return float(log_b), float(unexplained @ unexplained)
