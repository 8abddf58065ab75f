"""A cohort in which everyone has the tests, and only some then have the reference standard."""

from dataclasses import dataclass, field
from typing import Self

from planner.common.errors import refuse
from planner.design.schema import Design, Matrix
from planner.sampling.allocation import Verification
from planner.sampling.base import Sampling


@dataclass(frozen=True)
class TwoPhase(Sampling):
    name = "two-phase"
    allocation_key = Verification.key
    partly_verified = True

    allocation: Verification = field(default_factory=Verification)

    @classmethod
    def from_design(cls, design: Design) -> Self:
        rates, tests = design.study.verification, len(design.tests)
        if isinstance(rates, str):
            return cls(Verification((1.0,) * (tests + 1), provisional=True))
        if tests == 1:
            return cls(Verification(rates_by_result(rates)))
        if rates is None or len(rates) not in (2**tests, tests + 1):
            raise refuse(
                "study.verification",
                f"Found {len(rates or ())} rates. With {tests} tests give {2**tests}, one for each pattern of "
                f'results, or {tests + 1}, one for each number of positive tests from {tests} down to 0, or "optimal".',
            )
        return cls(Verification(_plain_list(rates)))


def _plain_list(rates: tuple[float, ...] | Matrix) -> tuple[float, ...]:
    """A design that is not in arms has been checked to hold no lists within its list."""
    return tuple(rate for rate in rates if not isinstance(rate, tuple))


def rates_by_result(rates: tuple[float, ...] | Matrix | None) -> tuple[float, ...]:
    """For subjects who have one test."""
    if rates is None or len(rates) != 2:
        raise refuse(
            "study.verification",
            f'Found {len(rates or ())} rates. Give 2, after a positive result and after a negative, or "optimal".',
        )
    return _plain_list(rates)
