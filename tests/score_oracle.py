"""The restricted score test by a general optimiser. Like `oracle`, it shares no code with `planner`."""

import numpy as np
from scipy import optimize, stats

from tests import oracle


def fit(counts, constraint, *, apart=False):
    """The likeliest table on which `constraint` is zero. With `apart`, each row is a sample of its own."""
    counts = np.asarray(counts, dtype=float)
    seen, total = counts > 0, counts.sum()

    def table(logs):
        cells = np.exp(logs).reshape(counts.shape)
        return cells * (
            counts.sum(axis=1, keepdims=True) / cells.sum(axis=1, keepdims=True) if apart else total / cells.sum()
        )

    best = optimize.minimize(
        lambda logs: -1000 * (counts[seen] * np.log(table(logs)[seen] / counts[seen])).sum() / total,
        np.log(counts / total + 1e-3).ravel(),
        method="SLSQP",
        constraints={"type": "eq", "fun": lambda logs: 100 * constraint(table(logs))},
        options={"ftol": 1e-13, "maxiter": 1000},
    )
    return table(best.x)


def nearest(counts, endpoint, margin=0.0, *, log=False, prevalence=None):
    def gap(cells):
        first, second = oracle.measures(cells, endpoint, prevalence)
        return (np.log(first / second) if log else first - second) - margin

    return fit(counts, gap, apart=prevalence is not None)


def chi_square(counts, endpoint, margin=0.0, **options):
    fitted = nearest(counts, endpoint, margin, **options)
    return ((counts - fitted) ** 2 / fitted).sum()


def size(counts, endpoint="ppv", *, alpha=0.025, power=0.8, margin=0.0, **options):
    """Unrounded, with the variance at the nearest null under the critical value; `counts` are one subject's."""
    effect, assumed = oracle.contrasts(counts, [endpoint], **options)
    null = nearest(counts, endpoint, margin, **options)
    if len(counts) == 3:
        # The verification rates stay as planned.
        rates = counts[:2].sum(axis=0) / counts.sum(axis=0)
        whole = null[:2] / null[:2].sum(axis=0) * null.sum(axis=0)
        null = np.vstack([whole * rates, whole.sum(axis=0) * (1 - rates)])
    spread = oracle.contrasts(null, [endpoint], **options)[1][0, 0] ** 0.5
    return ((stats.norm.isf(alpha) * spread + stats.norm.ppf(power) * assumed[0, 0] ** 0.5) / (effect[0] - margin)) ** 2


def tango(first_only, second_only, n, null=0.0):
    """z, by a search for the likeliest share of the second kind of disagreement."""

    def misfit(share):
        chances = np.array([share + null, share, 1 - 2 * share - null])
        return -stats.multinomial.logpmf([first_only, second_only, n - first_only - second_only], n, chances)

    bounds = (max(0, -null) + 1e-13, (1 - null) / 2 - 1e-13)
    share = optimize.minimize_scalar(misfit, bounds=bounds, method="bounded", options={"xatol": 1e-13}).x
    return (first_only - second_only - n * null) / np.sqrt(n * (2 * share + null * (1 - null)))
