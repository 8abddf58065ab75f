"""Sets of 2 x 2 tables, and the measures of one table.

A table is the four shares of everyone: true positives, false negatives, false positives and true negatives. Every
measure but a likelihood ratio is one sum of cells over another, so the tables that share a value of it lie in a plane.
Those that fit several such facts form a convex set, which is kept as a few tables whose mixtures give all the others.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

# Relative differences below this are rounding.
ROUNDING = 1e-11


class Shares(NamedTuple):
    tp: float
    fn: float
    fp: float
    tn: float

    @classmethod
    def of(cls, prevalence: float, sensitivity: float, specificity: float) -> "Shares":
        p, q = prevalence, 1 - prevalence
        return cls(p * sensitivity, p * (1 - sensitivity), q * (1 - specificity), q * specificity)

    def hits_and_misses(self, measure: str) -> tuple[float, float]:
        """A proportion is hits / (hits + misses)."""
        tp, fn, fp, tn = self
        match measure:
            case "prevalence":
                return tp + fn, fp + tn
            case "sensitivity":
                return tp, fn
            case "specificity":
                return tn, fp
            case "ppv":
                return tp, fp
            case "npv":
                return tn, fn
            case "detection_rate":
                return tp, fn + fp + tn
            case "recall_rate" | "outcome_rate":
                return tp + fp, fn + tn
            case "negative_rate":
                return fn + tn, tp + fp
            case "missed_rate":
                return fn, tp + fp + tn
            case "accuracy":
                return tp + tn, fn + fp
        raise KeyError(measure)

    def value(self, measure: str) -> float:
        tp, fn, fp, tn = self
        if measure == "lr_positive":
            return quotient(tp * (fp + tn), fp * (tp + fn))
        if measure == "lr_negative":
            return quotient(fn * (fp + tn), tn * (tp + fn))
        hits, misses = self.hits_and_misses(measure)
        return quotient(hits, hits + misses)

    def towards(self, other: "Shares", step: float) -> "Shares":
        return _mixture(1 - step, self, step, other)


def quotient(above: float, below: float) -> float:
    """Of two numbers that are not negative. It is infinite or undefined where the second is zero."""
    if below:
        return above / below
    return math.inf if above else math.nan


def _mixture(weight: float, one: Shares, other_weight: float, other: Shares) -> Shares:
    total = weight + other_weight
    return Shares(*[(weight * x + other_weight * y) / total for x, y in zip(one, other, strict=True)])


@dataclass(frozen=True)
class Tables:
    """All the mixtures of `corners`."""

    corners: tuple[Shares, ...]

    def where(self, measure: str, value: float) -> "Tables | None":
        """Those in which a proportion has this value, or None if no population of sick and well people does."""
        on, above, below = [], [], []
        for corner in self.corners:
            hits, misses = corner.hits_and_misses(measure)
            excess = (1 - value) * hits - value * misses
            if abs(excess) <= ROUNDING * (1 - value) * hits:
                on.append(corner)
            elif excess > 0:
                above.append((excess, corner))
            else:
                below.append((-excess, corner))
        crossings = [_mixture(short, high, over, low) for (over, high), (short, low) in product(above, below)]
        if not on and not crossings:
            return None
        found = Tables(tuple(on + crossings))
        centre = found.centre
        return (
            found if min(centre.hits_and_misses("prevalence")) > 0 and not math.isnan(centre.value(measure)) else None
        )

    @cached_property
    def centre(self) -> Shares:
        return Shares(*(sum(cell) / len(self.corners) for cell in zip(*self.corners, strict=True)))

    def inside(self) -> list[Shares]:
        """Tables that are spread widely enough for a measure that they all share to be shared by the whole set."""
        centre = self.centre
        if len(self.corners) == 1:
            return [centre]
        return [centre, *(centre.towards(corner, 0.6) for corner in self.corners)]

    def span(self, measure: str) -> tuple[float, float]:
        """The least and the greatest value of a proportion, which are reached at corners. It may have neither."""
        found = [value for corner in self.corners if not math.isnan(value := corner.value(measure))]
        return min(found, default=math.nan), max(found, default=math.nan)

    def ends(self) -> tuple[Shares, Shares] | None:
        """Of a set that is a line on which the prevalence varies. None for a wider set."""
        first, *others = sorted(self.corners, key=lambda corner: corner.value("prevalence"))
        last = others[-1]
        low, high = first.value("prevalence"), last.value("prevalence")
        for corner in others:
            on_line = first.towards(last, (corner.value("prevalence") - low) / (high - low))
            if math.dist(corner, on_line) > ROUNDING:
                return None
        return first, last


EVERY_TABLE = Tables((Shares(1, 0, 0, 0), Shares(0, 1, 0, 0), Shares(0, 0, 1, 0), Shares(0, 0, 0, 1)))
