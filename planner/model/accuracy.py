"""One test's accuracy, and the conversions between the measures that can state it."""

from dataclasses import dataclass, replace

from planner.common.text import number, proportion
from planner.design.endpoints import ENDPOINTS, LIKELIHOOD_RATIOS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY, partner
from planner.design.needs import EVERYTHING, PREVALENCE


class Unattainable(ValueError):
    """No table of probabilities has these values. `key` names the value at fault."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


@dataclass(frozen=True)
class Accuracy:
    sensitivity: float
    specificity: float
    # The measures that follow from what was stated. The others rest on stand-ins, which never reach a result.
    known: frozenset[str] = EVERYTHING

    def value(self, endpoint: str, prevalence: float) -> float:
        se, sp, p = self.sensitivity, self.specificity, prevalence
        return {
            "sensitivity": se,
            "specificity": sp,
            "ppv": p * se / (p * se + (1 - p) * (1 - sp)),
            "npv": (1 - p) * sp / ((1 - p) * sp + p * (1 - se)),
            "lr_positive": se / (1 - sp),
            "lr_negative": (1 - se) / sp,
            "detection_rate": p * se,
            "recall_rate": p * se + (1 - p) * (1 - sp),
            "missed_rate": p * (1 - se),
        }[endpoint]

    def held_with(self, endpoint: str) -> str:
        """The measure that stays when `endpoint` moves: the other of its pair, unless that was left out."""
        instead = {"ppv": "detection_rate", "recall_rate": "lr_positive", "specificity": "sensitivity"}
        return partner(endpoint) if partner(endpoint) in self.known else instead.get(endpoint, "specificity")

    def useful_range(self, endpoint: str, prevalence: float) -> tuple[float, float]:
        """The open range in which `endpoint` beats chance while the other value stays, as far as that is known."""
        p, found, recalled = prevalence, *(self.value(e, prevalence) for e in ("detection_rate", "recall_rate"))
        if partner(endpoint) not in self.known:
            least = found / (1 - p + found) if endpoint == "ppv" else 0.0
            return least, p if ENDPOINTS[endpoint].per_thousand else 1.0
        by_chance = PREVALENCE in self.known
        return {
            "sensitivity": (1 - self.specificity, 1.0),
            "specificity": (1 - self.sensitivity, 1.0),
            "ppv": (p, 1.0),
            "npv": (1 - p, 1.0),
            "lr_positive": (1.0, float("inf")),
            "lr_negative": (0.0, 1.0),
            "detection_rate": (max(p * recalled * by_chance, recalled - (1 - p)), min(p, recalled)),
            "recall_rate": (found, min(found / p if by_chance else 1.0, 1 - p + found)),
            "missed_rate": (max(0.0, p - recalled), p * (1 - recalled)),
        }[endpoint]

    def moved(self, targets: dict[str, float], prevalence: float) -> "Accuracy":
        """The test with one or two of its values replaced."""
        first, *others = targets
        if others and abs(_determinant(*(_line(e, targets[e], prevalence) for e in targets))) < 1e-12:
            # Such as the sensitivity and the detection rate: moving one settles the other.
            found = self.moved({first: targets[first]}, prevalence)
            if abs(found.value(others[0], prevalence) / targets[others[0]] - 1) > 1e-9:
                raise Unattainable(first, "No test has both of these values.")
            return found
        names = tuple(targets) if others else (first, self.held_with(first))
        pair = ENDPOINTS[first].pair if set(names) == set(ENDPOINTS[first].pair) else (names[0], names[1])
        one, other = (targets.get(name, self.value(name, prevalence)) for name in pair)
        return replace(from_pair(pair, one, other, prevalence), known=self.known)


def _line(endpoint: str, value: float, prevalence: float) -> tuple[float, float, float]:
    """Any measure's value is a line, a Se + b (1 - Sp) = c. This is (a, b, c), with a and b at most 1 in size."""
    p, q, v = prevalence, 1 - prevalence, value
    a, b, c = {
        "sensitivity": (1, 0, v),
        "specificity": (0, 1, 1 - v),
        "ppv": (p * (1 - v), -q * v, 0),
        "npv": (p * v, -q * (1 - v), p * v - q * (1 - v)),
        "lr_positive": (1, -v, 0),
        "lr_negative": (1, -v, 1 - v),
        "detection_rate": (p, 0, v),
        "recall_rate": (p, q, v),
        "missed_rate": (p, 0, p - v),
    }[endpoint]
    size = max(abs(a), abs(b))
    return a / size, b / size, c / size


def _determinant(one: tuple[float, ...], other: tuple[float, ...]) -> float:
    return one[0] * other[1] - one[1] * other[0]


def from_pair(pair: tuple[str, str], first: float, second: float, prevalence: float) -> Accuracy:
    """The test that has these two values.

    From predictive values, with Y = PPV + NPV - 1: Se = PPV (NPV - q) / (p Y), Sp = NPV (PPV - p) / (q Y).
    Roldán-Nofuentes, equation 3.
    """
    if pair == PREDICTIVE_VALUES:
        p, q = prevalence, 1 - prevalence
        for key, value, bound, name in (("ppv", first, p, "the"), ("npv", second, q, "1 minus the")):
            if not bound + 1e-12 < value < 1:
                raise Unattainable(
                    key,
                    f"{proportion(value, 6)} is out of range: the {key.upper()} of a test that is better than "
                    f"chance is above {name} prevalence ({proportion(bound, 6)}) and below 1.",
                )
        youden = first + second - 1
        first, second = first * (second - q) / (p * youden), second * (first - p) / (q * youden)
    elif pair == LIKELIHOOD_RATIOS:
        if not 0 < second < 1 < first:
            raise Unattainable(pair[0], f"No test has LR+ {number(first)} with LR− {number(second)}.")
        first, second = first * (1 - second) / (first - second), (first - 1) / (first - second)
    elif pair != SENSITIVITY_SPECIFICITY:
        (a, b, c), (d, e, f) = _line(pair[0], first, prevalence), _line(pair[1], second, prevalence)
        determinant = _determinant((a, b), (d, e))
        first, second = (c * e - b * f) / determinant, 1 - (a * f - c * d) / determinant
    for key, value in zip(pair, (first, second), strict=True):
        if not 1e-12 < value < 1 - 1e-12:
            raise Unattainable(key, "This implies a sensitivity or a specificity that is not between 0 and 1.")
    return Accuracy(first, second)
