"""Random numbers beyond the tables themselves: for imputation, and for a prior.

NumPy's own samplers change between its releases, so these rest on raw bits alone.
"""

from collections.abc import Callable
from itertools import count

import numpy as np
from scipy.special import expit, ndtri

from planner.model.patterns import Array
from planner.sampling import binomial
from planner.solver.simulation.points import bits_of

Shape = tuple[int, ...]


class Sampler:
    """Each call has a stream of its own, so that one call's retries do not shift the next call's numbers."""

    def __init__(self, seed: int, *purpose: int) -> None:
        self._streams = (bits_of(seed, *purpose, call) for call in count())

    def standard_normal(self, size: Shape) -> Array:
        return np.asarray(ndtri(_uniform(next(self._streams), size)))

    def binomial(self, n: Array, p: Array) -> Array:
        return binomial.quantile(_uniform(next(self._streams), p.shape), n.astype(float), p)

    def beta(self, a: Array, b: Array, size: Shape) -> Array:
        return np.asarray(expit(self.log_gamma(a, size) - self.log_gamma(b, size)))

    def log_gamma(self, shape: Array, size: Shape) -> Array:
        bits = next(self._streams)
        shapes = np.broadcast_to(shape, size).ravel()
        return log_gamma(shapes, lambda draw, chosen: _uniform(bits, chosen.shape)).reshape(size)


@np.errstate(invalid="ignore", divide="ignore")
def log_gamma(shapes: Array, uniforms: Callable[[int, Array], Array]) -> Array:
    """Logs of gamma variables, by Marsaglia & Tsang's method (ACM Trans Math Softw 2000;26:363-372).

    Logarithms keep a tiny shape from underflowing; a shape of 0 gives -inf. `uniforms(draw, chosen)` gives one for each
    of the chosen variables, where `draw` counts the calls.
    """
    pending, draws = np.arange(len(shapes)), count()
    # The method needs a shape of 1 or more, and gamma(a) = gamma(a + 1) U^(1 / a).
    small = shapes < 1
    logs = np.where(small, np.log(uniforms(next(draws), pending)) / shapes, 0.0)
    d = np.where(small, shapes + 1, shapes) - 1 / 3
    while len(pending):
        z = ndtri(uniforms(next(draws), pending))
        u = uniforms(next(draws), pending)
        # v = (1 + z / sqrt(9 d))^3, and d v is accepted if log u < z^2 / 2 + d - d v + d log v.
        log_v = 3 * np.log1p(z / np.sqrt(9 * d))
        accepted = np.log(u) < z * z / 2 + d * (log_v - np.expm1(log_v))
        logs[pending] += np.where(accepted, np.log(d) + log_v, 0.0)
        d, pending = d[~accepted], pending[~accepted]
    return logs


def _uniform(bits: np.random.PCG64, size: Shape) -> Array:
    return np.asarray(((bits.random_raw(size) >> 32).astype(np.uint32) + 0.5) * 2.0**-32)
