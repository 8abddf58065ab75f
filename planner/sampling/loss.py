"""Subjects who give no usable result."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Enrolment:
    """How many to enrol: in all, and in each group that has a planned size."""

    total: int
    cases: int | None = None
    controls: int | None = None
    arms: tuple[int, ...] | None = None


def allow_for_loss(n: int, loss: float) -> int:
    """The smallest whole number that leaves `n` after the loss."""
    return math.ceil(n / (1 - loss) * (1 - 1e-13))
