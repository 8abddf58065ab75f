"""A score's values by disease status, to choose a cut-off on."""

import math
from dataclasses import dataclass

import numpy as np

from planner.common.text import counted, rate
from planner.data.coding import Coding, decode_reference
from planner.data.scores import RELATIONS, Cutoff, places_of, ranges_of
from planner.data.sheet import Column, Sheet
from planner.data.weights import weights_in
from planner.model.patterns import DISEASED, NON_DISEASED, Array

_BINS = 48


@dataclass(frozen=True)
class Spread:
    # For each distinct score the least and the most that it may stand for, and [group, score] how many have it.
    lows: Array
    highs: Array
    subjects: Array
    # The axis, and [group][bin] the share of the group. A value such as "<0.01" stands at its limit.
    ends: tuple[float, float]
    logarithmic: bool
    bins: tuple[tuple[float, ...], ...]
    # Whether the diseased tend to score higher.
    rising: bool

    def place(self, value: float) -> float:
        """From 0 to 1 along the axis."""
        low, high, x = (math.log(max(v, 1e-300)) if self.logarithmic else v for v in (*self.ends, value))
        return min(1.0, max(0.0, (x - low) / (high - low)))

    def value(self, place: float) -> float:
        """Rounded to what a step along the axis can show."""
        low, high = self.ends
        place = min(1.0, max(0.0, place))
        if self.logarithmic:
            return float(f"{low * (high / low) ** place:.2g}")
        decimals = 2 - math.floor(math.log10(high - low) + 0.5)
        # Adding zero turns -0.0 into 0.0.
        return round(low + (high - low) * place, decimals) + 0.0

    def measures(self, cutoff: Cutoff) -> str:
        """The four plain proportions, among those whom the cut-off decides."""
        is_positive = RELATIONS[cutoff.relation]
        at_low_end = is_positive(self.lows, cutoff.value)
        at_high_end = is_positive(self.highs, cutoff.value)
        tp, fp = self.subjects @ (at_low_end & at_high_end)
        fn, tn = self.subjects @ ~(at_low_end | at_high_end)
        return (
            f"Sensitivity {_share(tp, fn)}, specificity {_share(tn, fp)}, PPV {_share(tp, fp)}, NPV {_share(tn, fn)}, "
            f"among the {counted(tp + fp + fn + tn, 'verified subject')} with this score."
        )


def _share(hits: float, misses: float) -> str:
    return rate(hits / (hits + misses)) if hits + misses else "unknown"


def spread_of(
    sheet: Sheet, column: Column, reference: Column | None, count: Column | None, coding: Coding
) -> Spread | None:
    """With no reference everyone is in the first group. None where there are not two scores to tell apart."""
    column = sheet.in_full(column)
    assert column.codes is not None
    groups = np.zeros(len(sheet.numbers)) if reference is None else decode_reference(sheet, reference, coding)
    ranges = ranges_of(column)
    # A value that the user has named is no longer a score.
    for place in places_of(coding.stated(column), column, ranges):
        ranges[place] = None
    weights = weights_in(sheet, count, groups <= NON_DISEASED)
    subjects = np.array(
        [np.bincount(column.codes, weights * (groups == g), len(ranges)) for g in (DISEASED, NON_DISEASED)]
    )
    lows, highs = np.array([found or (np.nan, np.nan) for found in ranges]).T
    places: Array = np.array([low if low > -math.inf else high for low, high in zip(lows, highs, strict=True)])
    used = (np.abs(places) < 1e100) & subjects.any(axis=0)
    places, subjects = places[used], subjects[:, used]
    if len(places) < 2 or np.ptp(places) <= 1e-9 * np.abs(places).max() + 1e-100:
        return None
    least, most = float(places.min()), float(places.max())
    logarithmic = least > 0 and most > 50 * least and bool(np.median(places) < most / 5)
    shares = subjects / np.maximum(subjects.sum(axis=1, keepdims=True), 1)
    bins = [np.histogram(np.log(places) if logarithmic else places, _BINS, weights=share)[0] for share in shares]
    mean_ranks = shares @ np.argsort(np.argsort(places))
    return Spread(
        lows=lows[used],
        highs=highs[used],
        subjects=subjects,
        ends=(least, most),
        logarithmic=logarithmic,
        bins=tuple(tuple(heights.tolist()) for heights in bins),
        rising=bool(mean_ranks[DISEASED] >= mean_ranks[NON_DISEASED]),
    )
