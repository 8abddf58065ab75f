"""Empirical ROC curves. Tied scores make a diagonal step, so that the area under a curve is its AUC."""

from dataclasses import dataclass

import numpy as np

from planner.analysis.of_reads.tables import results_of
from planner.analysis.results import Curve
from planner.data.reads import Reads
from planner.model.patterns import Array

# A longer curve is thinned to about so many of its own points, which moves it by less than a line's width.
_MOST_POINTS = 500


@dataclass(frozen=True)
class _Points:
    """From (0, 0) to (1, 1)."""

    false_positive_rate: Array
    sensitivity: Array

    @property
    def along(self) -> Array:
        """How far along the curve each point is. Unlike either rate it always rises, from 0 to 2."""
        return np.asarray(self.false_positive_rate + self.sensitivity)


def roc_curves(reads: Reads) -> tuple[Curve, ...]:
    curves = []
    for test, name in enumerate(reads.names):
        by_reader, diseased = results_of(reads, test)
        if diseased.all() or not diseased.any():
            continue
        each = [_thinned(_empirical(scores, diseased)) for scores in by_reader]
        points = _thinned(_mean(each)) if reads.readers else each[0]
        curves.append(Curve(name, tuple(points.sensitivity.tolist()), tuple((1 - points.false_positive_rate).tolist())))
    return tuple(curves)


def _empirical(scores: Array, diseased: Array) -> _Points:
    cut_offs = np.unique(scores)[::-1]

    def share_reaching(group: Array) -> Array:
        below = np.searchsorted(np.sort(group), cut_offs)
        return np.concatenate([[0.0], 1 - below / len(group)])

    return _Points(share_reaching(scores[~diseased]), share_reaching(scores[diseased]))


def _thinned(points: _Points) -> _Points:
    """The points on each side of evenly spaced places are kept, so that a long step keeps both its ends."""
    along = points.along
    if len(along) <= _MOST_POINTS:
        return points
    places = np.linspace(0, 2, _MOST_POINTS // 2)
    after = np.searchsorted(along, places).clip(1, len(along) - 1)
    kept = np.union1d(after - 1, after)
    return _Points(points.false_positive_rate[kept], points.sensitivity[kept])


def _mean(curves: list[_Points]) -> _Points:
    """Averaged at right angles to the diagonal, which treats both rates alike and keeps the mean of the areas."""
    along = np.unique(np.concatenate([curve.along for curve in curves]).round(12))
    return _Points(
        np.mean([np.interp(along, curve.along, curve.false_positive_rate) for curve in curves], axis=0),
        np.mean([np.interp(along, curve.along, curve.sensitivity) for curve in curves], axis=0),
    )
