"""What the kinds of study share that are simulated subject by subject, at a cost that grows with their size."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

from planner.common import limits
from planner.common.errors import DesignError
from planner.design.schema import Simulation
from planner.solver.formula.size import unrounded_size
from planner.solver.nulls import MOVED, Null, moved_nulls
from planner.solver.setup import Setup
from planner.solver.simulation import search

# The studies in each check, up to so many results in a study. A power of 80% then has a standard error of 0.35, 0.5 or
# 0.63 point.
_REPLICATES = {5_000: 12_800, 15_000: 6_400, limits.SIMULATED_READS: 4_000}
# A plan's searches and curves are simulated up to so many times its size, and twice the limit for a plan.
_HEADROOM = 10
_SMALL_STUDY = 100
# A result passes through about so many arrays, and a chunk is quickest where they all stay in the processor's cache.
_NUMBERS_PER_RESULT = 6


@dataclass(frozen=True)
class BySubject(ABC):
    tabulated: ClassVar[bool] = False
    independent: ClassVar[bool] = False

    # About the size of the plan, which settles how all its simulations are run.
    size: int = field(default=0, kw_only=True)

    @property
    @abstractmethod
    def results_per_subject(self) -> int:
        """Scores, or reads."""

    def check(self, setup: Setup) -> None:
        """Any assumed values will do, unless a kind says otherwise."""
        return

    def why_no_size(self, setup: Setup) -> DesignError | None:
        return None

    def why_simulation_falls_short(self, setup: Setup, formula: int) -> DesignError | None:
        return None

    def for_size(self, setup: Setup, n: int | None) -> Self:
        size = n or setup.design.goal.n or unrounded_size(setup)
        return replace(self, size=round(size) if size < limits.SIZE else limits.SIZE)

    def simulates(self, n: int) -> bool:
        most = limits.SIMULATED_READS // self.results_per_subject
        return self.size <= most and n <= min(2 * most, _HEADROOM * max(self.size, _SMALL_STUDY))

    @property
    def _usual_replicates(self) -> int:
        results = min(self.size * self.results_per_subject, limits.SIMULATED_READS)
        return next(replicates for most, replicates in _REPLICATES.items() if results <= most)

    def replicates(self, settings: Simulation) -> int:
        return settings.replicates if "replicates" in settings.model_fields_set else self._usual_replicates

    def fewest_in_a_search(self) -> int:
        return min(self._usual_replicates, search.FEWEST)

    def numbers_per_study(self, setup: Setup, n: int) -> int:
        return _NUMBERS_PER_RESULT * n * self.results_per_subject

    def nulls(self, setup: Setup) -> list[Null]:
        return [
            Null(MOVED, setup.sampling.cells(population), comparison, setup=replace(setup, population=population))
            for comparison, population in moved_nulls(setup)
        ]


def group_shares(setup: Setup, n: int | None) -> list[tuple[float, float]]:
    """For each test: the diseased who have it and the others who do, as shares of the whole study."""
    sizes = [size / (n or 1) for size in setup.sampling.sizes(n)]
    if setup.sampling.external_prevalence:
        cases, controls = sizes
        return [(cases, controls)] * setup.hypothesis.tests
    p = setup.population.prevalence
    by_test = sizes if setup.design.in_arms else sizes * setup.hypothesis.tests
    return [(p * size, (1 - p) * size) for size in by_test]
