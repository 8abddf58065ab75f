"""A published value beside our own, and whether they agree."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from planner.common.records import Record


@dataclass(frozen=True)
class Finding:
    quantity: str
    # As text, since its digits say how closely it is known.
    published: str
    ours: float | None
    # Any tolerance beyond the rounding of those digits.
    slack: float = 0


def findings(name: str, published: str, ours: Mapping[str, float | None]) -> Iterator[Finding]:
    """`published` has a word for each of our quantities, in their order."""
    for digits, (quantity, value) in zip(published.split(), ours.items(), strict=True):
        yield Finding(f"{name}: {quantity}", digits, value)


@dataclass(frozen=True)
class Checked(Record):
    source: str
    quantity: str
    published: float
    ours: float | None
    tolerance: float
    ok: bool


def judge(source: str, finding: Finding) -> Checked:
    _, _, decimals = finding.published.partition(".")
    tolerance = 0.5 * 10.0 ** -len(decimals) + finding.slack
    published = float(finding.published)
    ok = finding.ours is not None and abs(finding.ours - published) <= tolerance
    return Checked(source, finding.quantity, published, finding.ours, tolerance, ok)
