"""The uniforms behind every simulated study: scrambled Sobol points, in independent batches.

Study i is point i // BATCHES of batch i % BATCHES, whatever the size, the design or the number of replicates. The
only randomness is the raw output of PCG64, which NumPy promises never to change.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from planner.model.patterns import Array

BATCHES = 16
_BITS = 32
# The first 2^_LOW_BITS points of each batch are tabulated, and later ones are built from them.
_LOW_BITS = 10
# The studies that a plan draws again and again, at every size and under every assumption.
_KEPT = 20_000
# In uniforms, which is 10 MB.
_LARGEST_KEPT_CHUNK = 1_250_000
# So many studies' random numbers stay in the processor's cache while they are transposed.
_TRANSPOSED_AT_ONCE = 128
# The purposes of this module's two streams of bits.
_SCRAMBLE, _FURTHER_DIMENSIONS = 0, 1

# Joe and Kuo's primitive polynomials and initial direction numbers (SIAM J Sci Comput 2008;30:2635-2654), for the
# second dimension onwards. SciPy has them too, but importing scipy.stats takes longer than a whole plan.
_INITIAL = {
    3: (1,), 7: (1, 3), 11: (1, 3, 1), 13: (1, 1, 1), 19: (1, 1, 3, 3), 25: (1, 3, 5, 13), 37: (1, 1, 5, 5, 17),
    41: (1, 1, 5, 5, 5), 47: (1, 1, 7, 11, 19), 55: (1, 1, 5, 1, 1), 59: (1, 1, 1, 3, 11), 61: (1, 3, 5, 5, 31),
    67: (1, 3, 3, 9, 7, 49), 91: (1, 1, 1, 15, 21, 21), 97: (1, 3, 1, 13, 27, 49), 103: (1, 1, 1, 15, 7, 5),
    109: (1, 3, 1, 15, 13, 25), 115: (1, 1, 5, 5, 19, 61), 131: (1, 3, 7, 11, 23, 15, 103),
    137: (1, 3, 7, 13, 13, 15, 69), 143: (1, 1, 3, 13, 7, 35, 63), 145: (1, 3, 5, 9, 1, 25, 53),
    157: (1, 3, 1, 13, 9, 35, 107), 167: (1, 3, 1, 5, 27, 61, 31), 171: (1, 1, 5, 11, 19, 41, 61),
    185: (1, 3, 5, 3, 3, 13, 69), 191: (1, 1, 7, 13, 1, 19, 1), 193: (1, 3, 7, 5, 13, 19, 59),
    203: (1, 1, 3, 9, 25, 29, 41), 211: (1, 3, 5, 13, 23, 1, 55), 213: (1, 3, 7, 3, 13, 59, 17),
}  # fmt: skip
# Further dimensions, which only the finest splits of many tests need, are plain random numbers.
SOBOL_DIMENSIONS = 1 + len(_INITIAL)


def directions() -> Array:
    """[dimension, bit of the index]: what that bit adds to a point, as a binary fraction of `_BITS` digits."""
    rows = [[1] * _BITS]
    for polynomial, initial in _INITIAL.items():
        row = list(initial)
        degree = len(initial)
        # Sobol's recurrence: m_k = m_(k - degree) xor, for each lag, 2^lag a_lag m_(k - lag).
        while len(row) < _BITS:
            value = row[-degree]
            for lag in range(1, degree + 1):
                coefficient = (polynomial >> (degree - lag)) & 1
                value ^= (coefficient * row[-lag]) << lag
            row.append(value)
        rows.append(row)
    return np.array([[value << (_BITS - 1 - bit) for bit, value in enumerate(row)] for row in rows], dtype=np.uint32)


def bits_of(seed: int, *purpose: int) -> np.random.PCG64:
    """An independent stream of raw bits for each purpose."""
    return np.random.PCG64(np.random.SeedSequence(seed, spawn_key=purpose))


@lru_cache(maxsize=4)
def _scrambled(seed: int) -> tuple[Array, Array]:
    """Each batch's directions, [dimension, bit, batch], and its first points, [dimension, point, batch].

    Matoušek's scramble (J Complexity 1998;14:527-556): each digit is added to a random choice of the later ones, and
    then all are shifted.
    """
    raw = bits_of(seed, _SCRAMBLE).random_raw((_BITS + 1, SOBOL_DIMENSIONS, 1, BATCHES))
    noise = (raw >> 32).astype(np.uint32)
    plain = directions()[..., None]
    scrambled = np.zeros((SOBOL_DIMENSIONS, _BITS, BATCHES), dtype=np.uint32)
    for place in range(_BITS):
        digit = np.uint32(1 << place)
        digit_and_later_ones = digit | (noise[place] & (digit - 1))
        scrambled ^= ((plain >> place) & 1) * digit_and_later_ones
    # Point 0 is the random shift itself, and each bit of the index doubles the table.
    first = noise[_BITS]
    for bit in range(_LOW_BITS):
        first = np.concatenate([first, first ^ scrambled[:, bit, None]], axis=1)
    return scrambled, first


def uniforms(seed: int, dimensions: int, start: int, size: int) -> Array:
    """[dimension, study], strictly between 0 and 1, for the studies from `start`, a multiple of BATCHES."""
    scrambled, first = (part[:dimensions] for part in _scrambled(seed))
    index = np.arange(start // BATCHES, math.ceil((start + size) / BATCHES))
    digits = first[:, index % 2**_LOW_BITS]
    for bit in range(_LOW_BITS, int(index[-1]).bit_length()):
        has_bit = ((index >> bit) & 1) == 1
        digits[:, has_bit] ^= scrambled[:, bit, None]
    found = np.empty((dimensions, size))
    found[:SOBOL_DIMENSIONS] = digits.reshape(len(digits), -1)[:, :size]
    if dimensions > SOBOL_DIMENSIONS:
        _fill_at_random(found[SOBOL_DIMENSIONS:], seed, start)
    found += 0.5
    found *= 2.0**-_BITS
    return found


def _fill_at_random(digits: Array, seed: int, start: int) -> None:
    """[dimension, study]. The stream runs study by study."""
    dimensions, size = digits.shape
    bits = bits_of(seed, _FURTHER_DIMENSIONS).advance(start * dimensions)
    for first in range(0, size, _TRANSPOSED_AT_ONCE):
        block = digits[:, first : first + _TRANSPOSED_AT_ONCE]
        block[:] = (bits.random_raw(block.T.shape) >> 32).T


def with_normals(seed: int, dimensions: int, start: int, size: int) -> tuple[Array, Array | None]:
    """`uniforms`, and their normal scores where those are kept. Neither may be changed."""
    if start + size <= _KEPT and dimensions <= SOBOL_DIMENSIONS:
        kept, normals = _kept(seed, dimensions)
        return kept[:, start : start + size], normals[:, start : start + size]
    if start + size <= _KEPT and dimensions * size <= _LARGEST_KEPT_CHUNK:
        return _kept_chunk(seed, dimensions, start, size), None
    return uniforms(seed, dimensions, start, size), None


@lru_cache(maxsize=12)
def _kept_chunk(seed: int, dimensions: int, start: int, size: int) -> Array:
    """Many tests or many stages take too many uniforms to make all at once. Eight tests take 12 chunks."""
    kept = uniforms(seed, dimensions, start, size)
    kept.flags.writeable = False
    return kept


@lru_cache(maxsize=4)
def _kept(seed: int, dimensions: int) -> tuple[Array, Array]:
    kept = uniforms(seed, dimensions, 0, _KEPT)
    normals = ndtri(kept)
    kept.flags.writeable = normals.flags.writeable = False
    return kept, normals
