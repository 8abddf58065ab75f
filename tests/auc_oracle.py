"""AUCs by counting pairs, and studies of binormal scores drawn one at a time. Shares no code with `planner`."""

import numpy as np
from scipy import integrate, stats
from scipy.special import ndtri


def pair_scores(diseased, healthy):
    """[..., diseased, healthy]: 1 if the pair is in the right order, and a half if it is tied."""
    x, y = np.asarray(diseased)[..., :, None], np.asarray(healthy)[..., None, :]
    return (x > y) + 0.5 * (x == y)


def delong(diseased, healthy):
    """The AUCs of some scores of the same subjects, each [score, subject], and their covariance matrix."""
    pairs = pair_scores(diseased, healthy)
    _, m, n = pairs.shape
    covariance = np.cov(pairs.mean(axis=2)) / m + np.cov(pairs.mean(axis=1)) / n
    return pairs.mean(axis=(1, 2)), np.atleast_2d(covariance)


def logit(p):
    return np.log(p / (1 - p))


def z_against(auc, variance, target):
    if not 0 < auc < 1:
        return np.nan
    return (logit(auc) - logit(target)) * auc * (1 - auc) / np.sqrt(variance)


def logit_interval(auc, variance, level=0.95):
    reach = stats.norm.ppf(0.5 + level / 2) * np.sqrt(variance) / (auc * (1 - auc))
    return 1 / (1 + np.exp(reach - logit(auc))), 1 / (1 + np.exp(-reach - logit(auc)))


def difference(aucs, covariance):
    """The first less the second, and its standard error."""
    return aucs[0] - aucs[1], np.sqrt(covariance[0, 0] + covariance[1, 1] - 2 * covariance[0, 1])


def separation(auc, sd_ratio):
    """The mean of the diseased, whose SD is 1. The others have a mean of 0 and the SD `sd_ratio`."""
    return ndtri(auc) * np.sqrt(1 + np.square(sd_ratio))


def correlated(rng, correlation, tests, subjects):
    matrix = np.where(np.eye(tests), 1, correlation)
    return np.linalg.cholesky(matrix) @ rng.standard_normal((tests, subjects))


def draw(rng, aucs, m, n, sd_ratios=1.0, correlations=(0, 0)):
    """The scores of m diseased subjects and of n others, each [test, subject]."""
    ratios = np.broadcast_to(sd_ratios, len(aucs))
    diseased = correlated(rng, correlations[0], len(aucs), m) + separation(aucs, ratios)[:, None]
    return diseased, correlated(rng, correlations[1], len(aucs), n) * ratios[:, None]


def groups(rng, subjects, prevalence):
    m = rng.binomial(subjects, prevalence)
    return m, subjects - m


def two_arms(first, second):
    """Two independent studies of one score each, as one."""
    return np.r_[first[0], second[0]], np.diag([first[1].item(), second[1].item()])


def both_below(h, k, rho):
    """The bivariate normal distribution, by one integral."""
    if rho > 1 - 1e-12:
        return stats.norm.cdf(min(h, k))

    def density(x):
        return stats.norm.pdf(x) * stats.norm.cdf((k - rho * x) / np.sqrt(1 - rho**2))

    return integrate.fixed_quad(density, -9, h, n=200)[0]


def covariance_terms(aucs, sd_ratios, correlations):
    """The covariance of two tests' scores of pairs that share the diseased subject, the healthy one, or both."""
    h, k = stats.norm.ppf(aucs)
    scale = np.sqrt((1 + sd_ratios[0] ** 2) * (1 + sd_ratios[1] ** 2))
    diseased, healthy = correlations[0] / scale, correlations[1] * sd_ratios[0] * sd_ratios[1] / scale
    return [both_below(h, k, rho) - aucs[0] * aucs[1] for rho in (diseased, healthy, diseased + healthy)]


def exact_covariance(aucs, m, n, sd_ratios=(1, 1), correlations=(1, 1)):
    """Of two Mann-Whitney estimates. The same test twice, with correlations of 1, gives its variance."""
    diseased, healthy, both = covariance_terms(aucs, sd_ratios, correlations)
    return ((n - 1) * diseased + (m - 1) * healthy + both) / (m * n)


def large_sample_covariance(aucs, m, n, sd_ratios=(1, 1), correlations=(1, 1)):
    diseased, healthy, _ = covariance_terms(aucs, sd_ratios, correlations)
    return diseased / m + healthy / n
