"""One test's accuracy, and the conversions between the measures that can state it.

Throughout, se is the sensitivity, sp the specificity, p the prevalence, and q = 1 - p.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from planner.common.text import number, proportion
from planner.design.endpoints import (
    ENDPOINTS,
    LIKELIHOOD_RATIOS,
    OUTCOME_RATE,
    PREDICTIVE_VALUES,
    PREVALENCE,
    SENSITIVITY_SPECIFICITY,
    partner,
)
from planner.design.facts import MEASURES
from planner.design.facts import Unattainable as Unattainable
from planner.design.tables import Shares

# Values closer than this differ only by rounding.
_ROUNDING = 1e-12
# What stays when a measure moves and the other of its pair is not known. For any other, the specificity does.
_HELD_INSTEAD = {
    "ppv": "detection_rate",
    "npv": "recall_rate",
    "recall_rate": "lr_positive",
    OUTCOME_RATE: "lr_positive",
    "specificity": "sensitivity",
}


@dataclass(frozen=True)
class Accuracy:
    sensitivity: float
    specificity: float
    # The measures that follow from what was stated. The others rest on placeholders, which never reach a result.
    known: frozenset[str] = frozenset(MEASURES)

    def value(self, endpoint: str, prevalence: float) -> float:
        if endpoint == "sensitivity":
            return self.sensitivity
        if endpoint == "specificity":
            return self.specificity
        return Shares.of(prevalence, self.sensitivity, self.specificity).value(endpoint)

    def held_with(self, endpoint: str) -> str:
        """The measure that stays when `endpoint` moves: the other of its pair, unless that was left out."""
        if partner(endpoint) in self.known:
            return partner(endpoint)
        return _HELD_INSTEAD.get(endpoint, "specificity")

    def useful_range(self, endpoint: str, prevalence: float) -> tuple[float, float]:
        """The open range in which `endpoint` beats chance while the other value stays, as far as that is known."""
        p, q = prevalence, 1 - prevalence
        detection = self.value("detection_rate", p)
        recall = self.value("recall_rate", p)
        if endpoint == "accuracy":
            return 0.0, 1.0
        if endpoint == OUTCOME_RATE or partner(endpoint) not in self.known:
            # The PPV is lowest where everyone without the disease is positive.
            lowest = detection / (q + detection) if endpoint == "ppv" else 0.0
            if endpoint == "npv" and recall < 1:
                # The same number are negative, and they cannot hold more of the diseased than there are.
                lowest = max(0.0, 1 - p / (1 - recall))
            highest = p if ENDPOINTS[endpoint].per_thousand else 1.0
            return lowest, highest
        if PREVALENCE in self.known:
            # A test that is no better than chance recalls the same share of the diseased as of everyone.
            detection_by_chance = p * recall
            recall_by_chance = detection / p
        else:
            detection_by_chance = 0.0
            recall_by_chance = 1.0
        return {
            "sensitivity": (1 - self.specificity, 1.0),
            "specificity": (1 - self.sensitivity, 1.0),
            "ppv": (p, 1.0),
            "npv": (q, 1.0),
            "lr_positive": (1.0, math.inf),
            "lr_negative": (0.0, 1.0),
            "detection_rate": (max(detection_by_chance, recall - q), min(p, recall)),
            "recall_rate": (detection, min(recall_by_chance, q + detection)),
            "missed_rate": (max(0.0, p - recall), p * (1 - recall)),
        }[endpoint]

    def moved(self, targets: dict[str, float], prevalence: float) -> "Accuracy":
        """The test with some of its values replaced. Two fix it, so any more must agree with those."""
        if "negative_rate" in targets:
            targets = dict(targets)
            targets["recall_rate"] = 1 - targets.pop("negative_rate")
        first, *others = targets
        if len(others) > 1:
            return self._with_all(targets, prevalence)
        if first == "accuracy" and not others:
            return self._with_accuracy(targets[first], prevalence)
        if first in ("recall_rate", OUTCOME_RATE) and not others and self._ignores_disease:
            rate = targets[first]
            return replace(from_pair(SENSITIVITY_SPECIFICITY, rate, 1 - rate, prevalence), known=self.known)
        second = others[0] if others else self.held_with(first)
        if others and _parallel(_line(first, targets[first], prevalence), _line(second, targets[second], prevalence)):
            # Such as the sensitivity and the detection rate: moving one settles the other.
            test = self.moved({first: targets[first]}, prevalence)
            if not math.isclose(test.value(second, prevalence), targets[second], rel_tol=1e-9):
                raise Unattainable(first, "No test has both of these values.")
            return test
        pair = ENDPOINTS[first].pair if second == partner(first) else (first, second)
        one, other = (targets.get(name, self.value(name, prevalence)) for name in pair)
        return replace(from_pair(pair, one, other, prevalence), known=self.known)

    @property
    def _ignores_disease(self) -> bool:
        """As the placeholder does for a test of which only the positive rate is known."""
        return abs(self.sensitivity + self.specificity - 1) < _ROUNDING

    def _with_accuracy(self, accuracy: float, prevalence: float) -> "Accuracy":
        """Both kinds of error grow or shrink in one proportion; or, where that cannot be, by one amount."""
        errors = 1 - self.value("accuracy", prevalence)
        misses, false_alarms = 1 - self.sensitivity, 1 - self.specificity
        if errors > _ROUNDING and max(misses, false_alarms) * (1 - accuracy) < errors:
            factor = (1 - accuracy) / errors
            se, sp = 1 - factor * misses, 1 - factor * false_alarms
        else:
            more = 1 - accuracy - errors
            se, sp = self.sensitivity - more, self.specificity - more
        return replace(from_pair(SENSITIVITY_SPECIFICITY, se, sp, prevalence), known=self.known)

    def _with_all(self, targets: dict[str, float], prevalence: float) -> "Accuracy":
        first, *others = targets
        line = _line(first, targets[first], prevalence)
        second = next((key for key in others if not _parallel(line, _line(key, targets[key], prevalence))), others[0])
        test = self.moved({key: targets[key] for key in (first, second)}, prevalence)
        if not all(math.isclose(test.value(key, prevalence), value, rel_tol=1e-9) for key, value in targets.items()):
            raise Unattainable(first, "No test has all of these values.")
        return test


def from_pair(pair: tuple[str, str], first: float, second: float, prevalence: float) -> Accuracy:
    """The test that has these two values of these two measures."""
    if pair == SENSITIVITY_SPECIFICITY:
        se, sp = first, second
    elif pair == PREDICTIVE_VALUES:
        se, sp = _from_predictive_values(first, second, prevalence)
    elif pair == LIKELIHOOD_RATIOS:
        se, sp = _from_likelihood_ratios(first, second)
    else:
        se, sp = _intersection(_line(pair[0], first, prevalence), _line(pair[1], second, prevalence))
    for key, value in zip(pair, (se, sp), strict=True):
        if not -_ROUNDING < value < 1 + _ROUNDING:
            raise Unattainable(key, "This implies a sensitivity or a specificity that is not between 0 and 1.")
    return Accuracy(_without_rounding(se), _without_rounding(sp))


def _without_rounding(share: float) -> float:
    """A share that should be 0 or 1 is exactly that, so that its cell is empty."""
    return float(round(share)) if abs(share - round(share)) < _ROUNDING else share


def _from_predictive_values(ppv: float, npv: float, prevalence: float) -> tuple[float, float]:
    """Bayes' theorem inverted: equation 3 of Roldán-Nofuentes's paper on predictive values with missing data."""
    p, q = prevalence, 1 - prevalence
    if not p + _ROUNDING < ppv <= 1:
        raise Unattainable(
            "ppv",
            f"{proportion(ppv, 6)} is out of range: the PPV of a test that is better than chance is above the "
            f"prevalence ({proportion(p, 6)}) and at most 1.",
        )
    if not q + _ROUNDING < npv <= 1:
        raise Unattainable(
            "npv",
            f"{proportion(npv, 6)} is out of range: the NPV of a test that is better than chance is above 1 minus the "
            f"prevalence ({proportion(q, 6)}) and at most 1.",
        )
    y = ppv + npv - 1
    se = ppv * (npv - q) / (p * y)
    sp = npv * (ppv - p) / (q * y)
    return se, sp


def _from_likelihood_ratios(lr_positive: float, lr_negative: float) -> tuple[float, float]:
    """LR+ = se / (1 - sp) and LR- = (1 - se) / sp, solved for se and sp."""
    if not 0 <= lr_negative < 1 < lr_positive:
        raise Unattainable("lr_positive", f"No test has LR+ {number(lr_positive)} with LR− {number(lr_negative)}.")
    se = lr_positive * (1 - lr_negative) / (lr_positive - lr_negative)
    sp = (lr_positive - 1) / (lr_positive - lr_negative)
    return se, sp


class _Line(NamedTuple):
    """a se + b (1 - sp) = c. In ROC space, the tests that share a value of any one measure lie on such a line."""

    a: float
    b: float
    c: float


def _line(endpoint: str, value: float, prevalence: float) -> _Line:
    """Each measure's formula, multiplied out, and scaled so that a and b are at most 1 in size."""
    p, q = prevalence, 1 - prevalence
    a, b, c = {
        "sensitivity": (1, 0, value),
        "specificity": (0, 1, 1 - value),
        "ppv": (p * (1 - value), -q * value, 0),
        "npv": (p * value, -q * (1 - value), p * value - q * (1 - value)),
        "lr_positive": (1, -value, 0),
        "lr_negative": (1, -value, 1 - value),
        "detection_rate": (p, 0, value),
        "recall_rate": (p, q, value),
        OUTCOME_RATE: (p, q, value),
        "missed_rate": (p, 0, p - value),
        "accuracy": (p, -q, value - q),
    }[endpoint]
    scale = max(abs(a), abs(b))
    return _Line(a / scale, b / scale, c / scale)


def _determinant(one: _Line, other: _Line) -> float:
    return one.a * other.b - one.b * other.a


def _parallel(one: _Line, other: _Line) -> bool:
    return abs(_determinant(one, other)) < _ROUNDING


def _intersection(one: _Line, other: _Line) -> tuple[float, float]:
    """The sensitivity and specificity, by Cramer's rule."""
    determinant = _determinant(one, other)
    if not abs(determinant) > 0:
        return math.nan, math.nan
    se = (one.c * other.b - one.b * other.c) / determinant
    false_positive_rate = (one.a * other.c - one.c * other.a) / determinant
    return se, 1 - false_positive_rate
