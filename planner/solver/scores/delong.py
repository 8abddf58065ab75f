"""Mann and Whitney's estimate of the AUC, with the variance of DeLong, DeLong and Clarke-Pearson (1988).

A case and a control score 1 if the case is the higher, 1/2 if they tie, and else 0. A subject's placement is the mean
of its pairs, and the AUC is the mean placement in either group. With m cases and n controls:

    variance = var(cases' placements) / m + var(controls' placements) / n

Subjects are on the last axis. The axes before it may hold any stack of studies, tests and readers.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from planner.design.schema import LOGIT
from planner.inference.contrasts import Contrasts, link_slope
from planner.model.patterns import Array


@dataclass(frozen=True)
class Estimate:
    """The covariance of two estimates is the sum, over subjects, of the products of their influences."""

    value: Array
    # [..., subject]. It includes the root of the factor m / (m - 1), for the m subjects in that subject's group.
    influence: Array

    @property
    def variance(self) -> Array:
        return np.asarray(np.einsum("...s,...s->...", self.influence, self.influence), dtype=float)

    def of_test(self, test: int) -> "Estimate":
        """Tests are on the first axis."""
        return Estimate(self.value[test], self.influence[test])

    def contrast(self) -> "Estimate":
        """Of one test, its own value. Of two, the first's less the second's."""
        if len(self.value) == 1:
            return self.of_test(0)
        return Estimate(self.value[0] - self.value[1], self.influence[0] - self.influence[1])


def pairs_won(scores: Array, diseased: Array) -> Array:
    """[..., subject]: each subject's total over its pairs with the other group."""
    order = np.argsort(scores, axis=-1)
    ranked = np.take_along_axis(scores, order, axis=-1)
    is_case = np.take_along_axis(np.broadcast_to(diseased, scores.shape), order, axis=-1)
    # The places at which each subject's run of equal scores starts and ends.
    places = np.arange(scores.shape[-1])
    starts_a_run = np.ones(scores.shape, dtype=bool)
    starts_a_run[..., 1:] = ranked[..., 1:] != ranked[..., :-1]
    ends_a_run = np.roll(starts_a_run, -1, axis=-1)
    first = np.maximum.accumulate(np.where(starts_a_run, places, 0), axis=-1)
    last = np.minimum.accumulate(np.where(ends_a_run, places, len(places))[..., ::-1], axis=-1)[..., ::-1]

    def below(group: Array) -> Array:
        """Those of the group with a lower score, and half of those with the same."""
        through = np.cumsum(group, axis=-1)
        before = through - group
        return np.asarray((np.take_along_axis(before, first, -1) + np.take_along_axis(through, last, -1)) / 2)

    cases = is_case.sum(axis=-1, keepdims=True)
    won = np.empty(scores.shape)
    np.put_along_axis(won, order, np.where(is_case, below(~is_case), cases - below(is_case)), axis=-1)
    return won


def pairs_won_without_ties(scores: Array, diseased: Array) -> Array:
    """As `pairs_won`, several times faster, for a simulation's continuous scores in single precision.

    In double precision such a score has 29 low bits to spare. They carry its subject's place and group through a
    plain sort, which is much quicker than sorting the places.
    """
    subjects = scores.shape[-1]
    places = np.arange(subjects)
    keys = scores.astype(np.float64, order="C")
    bits = keys.view(np.int64)
    bits |= 2 * places + diseased
    keys.sort(axis=-1)
    is_case = (bits & 1).astype(np.int32)
    cases_so_far = np.cumsum(is_case, axis=-1, dtype=np.int32)
    controls_below = (places + 1).astype(np.int32) - cases_so_far
    cases_above = cases_so_far[..., -1:] - cases_so_far
    ranked = cases_above + is_case * (controls_below - cases_above)
    # From here `bits` holds each subject's place in the whole stack.
    bits &= 2**29 - 1
    bits >>= 1
    bits += np.arange(0, scores.size, subjects).reshape(*scores.shape[:-1], 1)
    won = np.empty(scores.shape, dtype=np.float32)
    won.reshape(-1)[bits.reshape(-1)] = ranked.reshape(-1)
    return won


@np.errstate(all="ignore")
def auc_of(won: Array, diseased: Array) -> Estimate:
    """From the `pairs_won`. With fewer than two in either group, the influences are NaN."""
    cases = diseased.sum(axis=-1, keepdims=True)
    controls = diseased.shape[-1] - cases
    own_group = np.where(diseased, cases, controls)
    other_group = np.where(diseased, controls, cases).astype(won.dtype)
    # Each pair is counted once by its case and once by its control.
    auc = won.sum(axis=-1, keepdims=True, dtype=float) / (2.0 * cases * controls)
    placements = won / other_group
    weights = 1 / np.sqrt(own_group * (own_group - 1.0))
    weights = np.where((cases > 1) & (controls > 1), weights, np.nan).astype(won.dtype)
    return Estimate(auc[..., 0], (placements - auc.astype(won.dtype)) * weights)


def estimate_auc(scores: Array, diseased: Array) -> Estimate:
    """A higher score is more suspicious."""
    return auc_of(pairs_won(scores, diseased), diseased)


@np.errstate(all="ignore")
def contrasts(value: Array, variance: Array, scale: str) -> Contrasts:
    """From [study]: one AUC, which goes on the logit scale, or the difference of two."""
    if scale == LOGIT:
        variance = variance * link_slope(LOGIT, value) ** 2
        value = logit(value)
    return Contrasts(np.where(np.isfinite(value), value, np.nan)[None], variance[None])
