"""Random numbers that belong to a cluster, so that it is the same in a study of any size and in any chunk.

Each cluster has a key, which seeds a SplitMix64 stream of its own (Steele, Lea and Flood, OOPSLA 2014). Any number of
a stream can be had directly, for all the clusters at once.
"""

import numpy as np

from planner.model.patterns import Array
from planner.solver.simulation.points import bits_of

_GOLDEN_GAMMA = 0x9E3779B97F4A7C15
_PURPOSE = 4


def _bits(keys: Array, position: Array | int) -> Array:
    """The streams' numbers at this position."""
    step = np.asarray(position, dtype=np.uint64).reshape(np.shape(position) or 1) + np.uint64(1)
    z = keys + step * np.uint64(_GOLDEN_GAMMA)
    z ^= z >> np.uint64(30)
    z *= np.uint64(0xBF58476D1CE4E5B9)
    z ^= z >> np.uint64(27)
    z *= np.uint64(0x94D049BB133111EB)
    z ^= z >> np.uint64(31)
    return np.asarray(z)


def study_keys(seed: int, start: int, size: int) -> Array:
    return _bits(bits_of(seed, _PURPOSE).random_raw(1), np.arange(start, start + size))


def child_keys(keys: Array, positions: Array | int) -> Array:
    """Keys of streams within these: of a study's samples, a sample's clusters, or a cluster's draws."""
    return _bits(~keys, positions)


def two_uniforms(keys: Array, position: Array | int) -> tuple[Array, Array]:
    """From the two halves of one number, strictly between 0 and 1."""
    bits = _bits(keys, position)
    high, low = (bits >> np.uint64(32)).astype(np.uint32), bits.astype(np.uint32)
    return (high + 0.5) * 2.0**-32, (low + 0.5) * 2.0**-32
