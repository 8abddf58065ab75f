"""What a study calls its reference and its two groups. An agreement study does not claim to know the truth."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Wording:
    reference: str
    # Each pair is for those who are positive on the reference, and for the others. They follow a noun,
    groups: tuple[str, str]
    # stand before one,
    adjectives: tuple[str, str]
    # or follow "are expected to".
    predicate: str
    prevalence: str


_DISEASE = Wording(
    "the reference standard",
    ("with the disease", "without the disease"),
    ("diseased", "non-diseased"),
    "have the disease",
    "disease prevalence",
)
_AGREEMENT = Wording(
    "the comparator method",
    ("positive by the comparator method", "negative by the comparator method"),
    ("comparator-positive", "comparator-negative"),
    "be positive by the comparator method",
    "comparator-positive share",
)


def wording(*, agreement: bool) -> Wording:
    return _AGREEMENT if agreement else _DISEASE
