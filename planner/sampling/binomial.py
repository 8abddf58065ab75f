"""The binomial quantile function for whole arrays, quick enough to draw every count by inversion."""

import numpy as np

from planner.model.patterns import Array

# Below this mean the distribution function is added up from zero.
_SMALL_MEAN = 6.0
# Where fewer than this share of the counts have several trials, it is quicker to pick those out first.
_SPARSE = 0.6


def quantile(uniforms: Array, trials: Array, chance: Array | float, normals: Array | None = None) -> Array:
    """The smallest k whose P(X <= k) reaches each uniform. `trials` and `chance` are broadcast to their shape.

    At a fixed uniform, one more trial adds at most one success, and a larger chance takes none away.
    `normals` are the uniforms' normal scores, which save time where they are at hand.
    """
    chance = np.asarray(chance)
    if trials.shape == uniforms.shape and np.count_nonzero(several := trials > 1) < _SPARSE * trials.size:
        # The finest splits of many tests mostly have one subject or none.
        counts = trials * (uniforms > 1 - chance)
        places = np.flatnonzero(several)
        chances = _at(places, chance, uniforms.shape)
        counts.put(places, _of_any_trials(uniforms.take(places), trials.take(places), chances, None))
        return np.asarray(counts, dtype=float)
    return _of_any_trials(uniforms, trials, chance, normals)


def _at(places: Array, chance: Array, shape: tuple[int, ...]) -> Array:
    """The chances at these flat places of an array of this shape."""
    if chance.shape == (shape[0], 1):
        return chance.take(places // shape[-1])
    return np.broadcast_to(chance, shape).flat[places]


def _of_any_trials(uniforms: Array, trials: Array, chance: Array, normals: Array | None) -> Array:
    mirrored = chance > 0.5
    if not mirrored.any():
        return _up_to_half(uniforms, trials, chance, normals)
    # There, count the failures instead, from the other tail.
    uniforms = np.where(mirrored, 1 - uniforms, uniforms)
    chance = np.where(mirrored, 1 - chance, chance)
    if normals is not None:
        normals = normals * np.where(mirrored, -1.0, 1.0)
    counts = _up_to_half(uniforms, trials, chance, normals)
    return np.where(mirrored, trials - counts, counts)


def _up_to_half(uniforms: Array, trials: Array, chance: Array, normals: Array | None) -> Array:
    """The quantiles for chances of at most 1/2."""
    shape = uniforms.shape
    u, n, p = (np.broadcast_to(part, shape).ravel() for part in (uniforms, trials, chance))
    z = None if normals is None else normals.ravel()
    small = n * p < _SMALL_MEAN
    if not small.any():
        return _by_expansion(u, n, p, z).reshape(shape)
    counts = np.zeros(len(u))
    chance_of_zero = np.broadcast_to(np.exp(trials * np.log1p(-chance)), shape).ravel()
    few = np.flatnonzero(small & (u > chance_of_zero))
    many = np.flatnonzero(~small)
    counts[few] = _by_summing(u[few], n[few], p[few], chance_of_zero[few])
    counts[many] = _by_expansion(u[many], n[many], p[many], None if z is None else z[many])
    return counts.reshape(shape)


def _by_summing(u: Array, n: Array, p: Array, chance_of_zero: Array) -> Array:
    """For counts known to be above zero, by P(k) = P(k - 1) ((n + 1) / k - 1) p / (1 - p)."""
    counts = np.ones(len(u))
    active = np.arange(len(u))
    odds = p / (1 - p)
    scaled_odds = (n + 1) * odds
    k = 0
    term = chance_of_zero
    remainder = u - term
    while len(active):
        passed = np.zeros(len(active), dtype=np.int8)
        # A few terms at a time, since dropping the finished counts costs as much as that.
        for _ in range(2 if k == 0 else 4):
            k += 1
            term = term * (scaled_odds * (1 / k) - odds)
            remainder -= term
            more = remainder > 0
            passed += more
        counts[active] += passed
        kept = np.flatnonzero(more & (term > 0))
        active, term, remainder = active[kept], term[kept], remainder[kept]
        odds, scaled_odds = odds[kept], scaled_odds[kept]
    return np.minimum(counts, n)


def _by_expansion(u: Array, n: Array, p: Array, normals: Array | None) -> Array:
    """A Cornish-Fisher expansion, checked against the distribution function wherever its error could matter."""
    # Imported late, since the window's first page needs this module but not SciPy.
    from scipy.special import betainc, ndtri

    z = ndtri(u) if normals is None else normals
    z2 = z * z
    pq = p * (1 - p)
    variance = n * pq
    sd = np.sqrt(variance)
    guess = (n + 1 / 3) * p + 1 / 3 + (1 / 6 - p / 3) * z2
    guess += z * (sd + ((14 * pq - 2) - (1 + 2 * pq) * z2) / (72 * sd))
    counts = np.floor(guess)
    # A bound on the terms that the expansion leaves out. It matters only where it could cross a whole number.
    error = (0.04 + z2 * (0.02 + 0.015 * z2)) / variance
    doubtful = np.flatnonzero(np.abs(guess - counts - 0.5) + error > 0.5)
    counts = np.clip(counts, 0, n)
    while len(doubtful):
        k, trials, q = counts[doubtful], n[doubtful], 1 - p[doubtful]
        # P(X <= k) is the incomplete beta function I_q(n - k, k + 1).
        too_low = (k < trials) & (betainc(trials - k, k + 1, q) < u[doubtful])
        too_high = (k > 0) & (betainc(trials - k + 1, k, q) >= u[doubtful])
        counts[doubtful[too_low]] += 1
        counts[doubtful[too_high]] -= 1
        # A guess with a small error is at most one off, and needs no second look.
        doubtful = doubtful[(too_low != too_high) & (error[doubtful] > 0.25)]
    return np.asarray(counts)
