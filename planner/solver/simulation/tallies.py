"""What a plan's simulations have counted so far.

Study i is the same in every simulation of the same thing. So one that is asked for again is already done, and one that
is asked for with more studies goes on from where it stopped.
"""

from collections.abc import Hashable
from dataclasses import dataclass

from planner.model.patterns import Array
from planner.solver.simulation.points import BATCHES


@dataclass(frozen=True)
class Tally:
    """Of the first so many studies."""

    studies: int
    # For each procedure, [what is counted, batch].
    totals: tuple[Array, ...]


class Tallies:
    """Threads may share it. Two that simulate the same thing at once only repeat each other."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, list[Tally]] = {}

    def keep(self, simulated: Hashable, tally: Tally) -> None:
        self._kept.setdefault(simulated, []).append(tally)

    def furthest(self, simulated: Hashable, studies: int) -> Tally | None:
        """The longest that a simulation of so many studies can use. To go on, it must end with the last batch."""
        usable = [
            tally
            for tally in self._kept.get(simulated, ())
            if tally.studies == studies or (tally.studies < studies and tally.studies % BATCHES == 0)
        ]
        return max(usable, key=lambda tally: tally.studies, default=None)
