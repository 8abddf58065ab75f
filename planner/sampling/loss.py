"""Subjects who give no usable result."""

import math


def allow_for_loss(n: int, loss: float) -> int:
    """The smallest whole number that leaves `n` after the loss."""
    return math.ceil(n / (1 - loss) * (1 - 1e-13))
