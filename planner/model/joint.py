"""The probabilities of all 2^J patterns in one disease group, from each pair's 2 x 2 table."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from planner.model.patterns import Array, positives


def _pair_table(a: float, b: float, both: float) -> Array:
    """The chances of ++, +-, -+ and --."""
    return np.maximum([both, a - both, b - both, both - (a + b - 1)], 0.0)


@lru_cache(maxsize=512)
def joint_table(rates: tuple[float, ...], both: tuple[float, ...]) -> tuple[float, ...] | None:
    """The maximum-entropy table with these margins, or None if no table has them.

    `both` holds the chance that both tests are positive, for the pairs in the order of `combinations`.

    This is the table to which iterative proportional fitting converges. Newton's method on the log-linear
    coefficients reaches it in a few dozen steps even at the edge of what is possible, where that takes millions.
    """
    if len(rates) == 1:
        return rates[0], 1 - rates[0]
    if certain := [test for test, rate in enumerate(rates) if rate in (0, 1)]:
        return _with_certain_test(rates, both, certain[0])
    if len(rates) == 2:
        return tuple(_pair_table(rates[0], rates[1], both[0]).tolist())
    results = positives(len(rates))
    pairs = combinations(range(len(rates)), 2)
    # One row for each cell of each pair's table. The rows are redundant, but every small cell is then matched
    # in relative terms rather than as a difference between large numbers.
    rows, pair_tables = [], []
    for (i, j), both_positive in zip(pairs, both, strict=True):
        first, second = results[i], results[j]
        rows += [first & second, first & ~second, ~first & second, ~first & ~second]
        pair_tables.append(_pair_table(rates[i], rates[j], both_positive))
    features = np.array(rows)
    targets = np.concatenate(pair_tables)
    # An empty cell of a pair's table rules out every pattern in it.
    possible = ~features[targets == 0].any(axis=0)
    features = features[targets > 0][:, possible]
    targets = targets[targets > 0]
    if not features.any(axis=1).all():
        return None
    positive = np.array(rates)[:, None]
    log_independent = np.log(np.where(results, positive, 1 - positive)).sum(axis=0)[possible]
    fitted = _newton(features.astype(float), targets, log_independent)
    if fitted is None:
        return None
    table = np.zeros(len(possible))
    table[possible] = fitted / fitted.sum()
    return tuple(table.tolist())


def _with_certain_test(rates: tuple[float, ...], both: tuple[float, ...], certain: int) -> tuple[float, ...] | None:
    """One test always gives the same result, so half of the patterns hold the others' table and half are empty."""
    pairs = zip(combinations(range(len(rates)), 2), both, strict=True)
    others = joint_table(rates[:certain] + rates[certain + 1 :], tuple(p for pair, p in pairs if certain not in pair))
    if others is None:
        return None
    table = np.zeros(2 ** len(rates))
    table[positives(len(rates))[certain] == (rates[certain] == 1)] = others
    return tuple(table.tolist())


def _newton(features: Array, targets: Array, logs: Array) -> Array | None:
    """Minimise sum(exp(logs)) - coefficients . targets, whose gradient is the misfit of the margins."""
    for _ in range(150):
        table: Array = np.exp(logs)
        fitted = features @ table
        misfit = targets - fitted
        if (np.abs(misfit) <= 1e-9 * targets + 1e-14).all():
            return table
        # The coefficients diverge where no table has these margins.
        if (fitted < 1e-150).any() or logs.min() < -5000:
            return None
        scaled = features / np.sqrt(fitted)[:, None]
        hessian = np.einsum("ak,bk->ab", scaled * table, scaled) + 1e-12 * np.eye(len(targets))
        step = np.linalg.solve(hessian, misfit / np.sqrt(fitted)) / np.sqrt(fitted)
        change = step @ features
        gain = step @ misfit
        length = min(1.0, 5 / max(change.max(), 1e-9))
        # Armijo's rule: halve the step until it gives a tenth of the decrease that the slope promises.
        for _ in range(40):
            # The objective's change, written so that it keeps its precision near the minimum.
            curvature = table @ (np.expm1(length * change) - length * change)
            if curvature <= 0.9 * length * gain:
                break
            length /= 2
        else:
            return None
        logs = logs + length * change
    return None
