"""Simulated subjects, one by one: who has the disease, and standard normals for whatever is measured on each.

A subject has the same random numbers in a study of any size and in any chunk, so a larger study is a smaller one with
subjects added. They come straight from the raw bits of PCG64, as the tables' uniforms do.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtri

from planner.model.patterns import Array
from planner.sampling.base import Sampling
from planner.solver.simulation.points import bits_of
from planner.solver.simulation.studies import Chunk

_PURPOSE = 5
_OF_RESULTS, _OF_DISEASE, _OF_READERS = range(3)
# Subjects come in blocks, each with a stretch of the stream to itself. Each block doubles the study.
_FIRST_BLOCK = 32
_STRETCH = 2**80


@dataclass(frozen=True)
class Subjects:
    # [row, study, subject], independent, in single precision.
    normals: Array
    # [study, subject]. Where every study has the same cases, it has one row.
    diseased: Array

    def by_group(self, of_diseased: Array | float, of_others: Array | float) -> Array:
        """[..., study, subject]: the value for each subject's group."""
        return np.where(self.diseased, np.float32(of_diseased), np.float32(of_others))


def _digits(chunk: Chunk, stream: tuple[int, int], rows: int, count: int, kind: str) -> Array:
    """[row, study, subject]: random unsigned integers of this NumPy type."""
    digits = np.empty((rows, chunk.size, count), dtype=kind)
    bits = bits_of(chunk.settings.seed, _PURPOSE, *stream)
    first = 0
    while first < count:
        block = max(first, _FIRST_BLOCK)
        words = rows * block * digits.itemsize // 8
        bits.advance(chunk.start * words)
        drawn = bits.random_raw(chunk.size * words).astype("<u8", copy=False).view(kind)
        digits[..., first : first + block] = drawn.reshape(chunk.size, rows, block).swapaxes(0, 1)[..., : count - first]
        bits.advance(_STRETCH - (chunk.start + chunk.size) * words)
        first += block
    return digits


@cache
def _normal_quantiles() -> Array:
    """At the middles of 65,536 equal steps. They reach 4.3 SDs, and have a variance of 0.99998."""
    return np.asarray(ndtri((np.arange(2**16) + 0.5) / 2**16), dtype=np.float32)


def _normals(chunk: Chunk, stream: tuple[int, int], rows: int, count: int) -> Array:
    return _normal_quantiles().take(_digits(chunk, stream, rows, count, "<u2"))


def reader_normals(chunk: Chunk, rows: int, readers: int) -> Array:
    """[row, reader, study]."""
    return _normals(chunk, (_OF_READERS, 0), rows, readers).swapaxes(1, 2)


def draw_subjects(sampling: Sampling, prevalence: float, chunk: Chunk, n: int, rows: int) -> list[Subjects]:
    """One set for each arm, or else one for the study."""
    sizes = [int(size) for size in sampling.sizes(n)]
    normals = [_normals(chunk, (_OF_RESULTS, sample), rows, size) for sample, size in enumerate(sizes)]
    if sampling.external_prevalence:
        cases, _ = sizes
        return [Subjects(np.concatenate(normals, axis=-1), np.arange(n)[None] < cases)]
    arms = []
    for sample, size in enumerate(sizes):
        (uniform,) = _digits(chunk, (_OF_DISEASE, sample), 1, size, "<u4")
        arms.append(Subjects(normals[sample], uniform < prevalence * 2**32))
    return arms


def correlate(pair: Array, correlation: Array | float) -> None:
    """Give two tests' independent normals, [test, ...], this correlation. One test's stay as they are."""
    if len(pair) == 2:
        pair[1] *= np.sqrt(1 - np.square(correlation))
        pair[1] += correlation * pair[0]
