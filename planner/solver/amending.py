"""Where no size meets the goal of a design as it is stated, the nearest design that has one."""

from collections.abc import Callable
from typing import TypeVar

from planner.design.document import vary
from planner.design.schema import Design
from planner.solver.kinds.protocol import Amendable

T = TypeVar("T")


def with_amendments(design: Design, attempt: Callable[[Design], T]) -> tuple[T, Amendable | None]:
    """What `attempt` gives, and the last amendment that it needed.

    It can need several: readers who are enough by formula may be too few in simulation, or at a calibrated level.
    """
    last = None
    while True:
        try:
            return attempt(design), last
        except Amendable as nearest:
            design = vary(design, nearest.changes)
            last = nearest
