"""The binomial quantile function for whole arrays, quick enough to draw every count by inversion."""

import numpy as np

from planner.model.patterns import Array

# Below this mean the distribution function is added up from zero.
_SMALL_MEAN = 6.0


def quantile(uniforms: Array, trials: Array, chance: Array | float, normals: Array | None = None) -> Array:
    """The smallest k whose P(X <= k) reaches each uniform. `trials` and `chance` are broadcast to their shape.

    At a fixed uniform, one more trial adds at most one success, and a larger chance takes none away.
    `normals` are the uniforms' normal scores, which save time where they are at hand.
    """
    shape, chance = uniforms.shape, np.asarray(chance)
    if trials.shape == shape and len(some := np.flatnonzero(trials > 0)) < 0.6 * trials.size:
        # The finest splits of many tests mostly have no one to split.
        own = (
            chance[some // shape[-1], 0] if chance.shape == (shape[0], 1) else np.broadcast_to(chance, shape).flat[some]
        )
        sparse = np.zeros(trials.size)
        sparse[some] = quantile(uniforms.take(some), trials.take(some), own) if len(some) else 0
        return sparse.reshape(shape)
    flipped = chance > 0.5
    if flipped.any():
        uniforms, chance = np.abs(flipped - uniforms), np.where(flipped, 1 - chance, chance)
        normals = None if normals is None else normals * (1 - 2.0 * flipped)
    u, n, p = (np.broadcast_to(part, shape).ravel() for part in (uniforms, trials, chance))
    small, z = n * p < _SMALL_MEAN, None if normals is None else normals.ravel()
    if not small.any():
        found = _by_expansion(u, n, p, z)
    else:
        found = np.zeros(len(u))
        none = np.exp(trials * np.log1p(-chance) + np.zeros(shape)).ravel()
        some, large = np.flatnonzero(small & (u > none)), np.flatnonzero(~small)
        found[some] = _by_summing(u[some], n[some], p[some], none[some])
        found[large] = _by_expansion(u[large], n[large], p[large], None if z is None else z[large])
    found = found.reshape(shape)
    return np.abs(flipped * trials - found) if flipped.any() else found


def _by_summing(u: Array, n: Array, p: Array, term: Array) -> Array:
    """For counts known to be above zero, where `term` is the chance of zero."""
    found, live = np.ones(len(u)), np.arange(len(u))
    left, odds, k = u - term, p / (1 - p), 0
    top = (n + 1) * odds
    while len(live):
        passed = np.zeros(len(live), dtype=np.int8)
        # A few terms at a time, since dropping the finished counts costs as much as that.
        for _ in range(2 if k == 0 else 4):
            k += 1
            term = term * (top * (1 / k) - odds)
            left -= term
            more = left > 0
            passed += more
        found[live] += passed
        kept = np.flatnonzero(more & (term > 0))
        live, term, left, top, odds = live[kept], term[kept], left[kept], top[kept], odds[kept]
    return np.minimum(found, n)


def _by_expansion(u: Array, n: Array, p: Array, normals: Array | None) -> Array:
    """A Cornish-Fisher expansion, checked against the distribution function wherever its error could matter."""
    # Imported late, since the window's first page needs this module but not SciPy.
    from scipy.special import betainc, ndtri

    z, spread = ndtri(u) if normals is None else normals, p * (1 - p)
    square, variance = z * z, n * spread
    deviation = np.sqrt(variance)
    guess = (n + 1 / 3) * p + 1 / 3 + (1 / 6 - p / 3) * square
    guess += z * (deviation + ((14 * spread - 2) - (1 + 2 * spread) * square) / (72 * deviation))
    found = np.floor(guess)
    error = (0.04 + square * (0.02 + 0.015 * square)) / variance
    doubtful = np.flatnonzero(np.abs(guess - found - 0.5) + error > 0.5)
    found = np.clip(found, 0, n)
    while len(doubtful):
        k, trials, miss = found[doubtful], n[doubtful], 1 - p[doubtful]
        too_low = (k < trials) & (betainc(trials - k, k + 1, miss) < u[doubtful])
        too_high = (k > 0) & (betainc(trials - k + 1, k, miss) >= u[doubtful])
        found[doubtful] += 1.0 * too_low - too_high
        doubtful = doubtful[(too_low != too_high) & (error[doubtful] > 0.25)]
    return np.asarray(found)
