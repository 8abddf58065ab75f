"""Clustered studies from their definitions. Like `oracle`, it shares no code with `planner`.

Clusters are an array [cluster, row, column] of counts, and a measure is a function of one table [row, column].
`samples` numbers the independent sample that each cell belongs to.
"""

import numpy as np
from scipy import optimize


def sizes(rng, count, mean, sd=None):
    """One unit, and a Poisson or negative binomial number more. An SD of 0 needs a whole mean."""
    extra = mean - 1
    if sd is None:
        return 1 + rng.poisson(extra, count)
    if sd == 0:
        return np.full(count, mean)
    return 1 + rng.negative_binomial(extra**2 / (sd**2 - extra), extra / sd**2, count)


def _own_chances(rng, count, chances, correlation):
    chances = np.asarray(chances, dtype=float)
    if correlation == 0:
        return np.tile(chances, (count, 1))
    if correlation == 1:
        return rng.multinomial(1, chances, count).astype(float)
    return rng.dirichlet(chances * (1 / correlation - 1), count)


def draw(rng, count, cells, prevalence, *, mean, sd=None, disease, results, verification=None):
    """`cells` are [group, pattern] given disease status. With verification, a third row has the unverified."""
    units = sizes(rng, count, mean, sd)
    if prevalence in (0, 1):
        diseased = units * prevalence
    else:
        diseased = rng.binomial(units, _own_chances(rng, count, [prevalence, 1 - prevalence], disease)[:, 0])
    groups = zip((diseased, units - diseased), cells, strict=True)
    found = np.stack([rng.multinomial(n, _own_chances(rng, count, own, results)) for n, own in groups], axis=1)
    if verification is None:
        return found
    verified = rng.binomial(found, verification)
    return np.concatenate([verified, (found - verified).sum(axis=1, keepdims=True)], axis=1)


def gradient(measure, table, samples=0):
    """[comparison, cell] by complex steps, centred so that g . table = 0 within each sample."""
    flat, samples = table.ravel(), np.broadcast_to(samples, table.shape).ravel()
    steps = np.eye(table.size).reshape(-1, *table.shape) * 1e-20j
    g = np.array([np.atleast_1d(measure(table + step)).imag / 1e-20 for step in steps]).T
    for sample in set(samples):
        own = samples == sample
        g[:, own] -= (g[:, own] @ flat[own] / flat[own].sum())[:, None]
    return g


def restricted_fit(x, constraint, samples=0):
    """The likeliest table on which `constraint` is zero, for a table with no empty cell."""
    samples = np.broadcast_to(samples, x.shape)

    def table(logs):
        cells = np.exp(logs).reshape(x.shape)
        for sample in set(samples.ravel()):
            own = samples == sample
            cells[own] *= x[own].sum() / cells[own].sum()
        return cells

    best = optimize.minimize(
        lambda logs: -1000 * (x * np.log(table(logs) / x)).sum() / x.sum(),
        np.log(x).ravel(),
        method="SLSQP",
        constraints={"type": "eq", "fun": lambda logs: 100 * constraint(table(logs))},
        options={"ftol": 1e-13, "maxiter": 1000},
    )
    return table(best.x)


def chi_square(clusters, constraint, samples=0):
    """X2 times s' B^-1 s / s' A^-1 s, which for one constraint is X2 over the design effect."""
    x = clusters.sum(axis=0).astype(float)
    fitted = restricted_fit(x, constraint, samples)
    g = gradient(constraint, fitted, samples)
    s = g @ x.ravel()
    scores = clusters.reshape(len(clusters), -1) @ g.T
    b = scores.T @ scores
    a = g * x.ravel() @ g.T
    pearson = ((x - fitted) ** 2 / fitted).sum()
    return pearson * (s @ np.linalg.solve(b, s)) / (s @ np.linalg.solve(a, s))


def sandwich(clusters, measure, samples=0):
    """The covariance of the estimates, with no small-sample factor."""
    scores = clusters.reshape(len(clusters), -1) @ gradient(measure, clusters.sum(axis=0), samples).T
    return scores.T @ scores


def design_effect(cells, p, measure, *, mean, sd, disease, results, verification=None, case_control=False):
    """Also the variance of g, which is that of the estimate from one unit. In case-control, p is the share of cases."""
    q = 1 - p
    joint = cells * [[p], [q]]
    g = gradient(measure, joint, [[0], [1]] if case_control else 0).reshape(joint.shape)
    m1, m0 = (g * cells).sum(axis=1)
    v1, v0 = (g**2 * cells).sum(axis=1) - [m1**2, m0**2]
    between_groups = disease * p * q * (m1 - m0) ** 2
    within_groups = results * ((p**2 + disease * p * q) * v1 + (q**2 + disease * p * q) * v0)
    if verification is not None:
        joint = np.vstack([joint * verification, joint.sum(axis=0) * (1 - np.array(verification))])
        g = gradient(measure, joint).reshape(joint.shape)
    variance = (g**2 * joint).sum()
    return 1 + (mean + sd**2 / mean - 1) * (between_groups + within_groups) / variance, variance


def paired_z(studies):
    """For the sensitivities of two tests, in [study, cluster, row, column]: Obuchowski's without (K - 1) / K."""
    d = studies[..., 0, 1] - studies[..., 0, 2]
    with np.errstate(invalid="ignore"):
        return d.sum(axis=-1) / np.sqrt((d**2).sum(axis=-1))


def proportion_z(hits, misses, target):
    """Wilson's z over the root of the design effect, for counts [study, cluster]."""
    scores = hits * (1 - target) - misses * target
    all_hits, all_misses = hits.sum(axis=-1), misses.sum(axis=-1)
    effect = (scores**2).sum(axis=-1) / (all_hits * (1 - target) ** 2 + all_misses * target**2)
    return scores.sum(axis=-1) / np.sqrt((all_hits + all_misses) * target * (1 - target) * effect)
