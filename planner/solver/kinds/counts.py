"""Independent subjects with binary tests. A study is its table of counts."""

from dataclasses import dataclass
from typing import ClassVar

from planner.design.schema import Simulation
from planner.inference import exact
from planner.inference.decision import Decision, decide, simulated_limits
from planner.inference.imputation import Random
from planner.inference.procedure import Procedure
from planner.inference.restricted.fit import Effort
from planner.inference.restricted.intervals import interval
from planner.inference.restricted.score import Contrast
from planner.model.patterns import Array
from planner.sampling.table import Table
from planner.solver.formula.approximation import Approximation, of_independent_subjects
from planner.solver.kinds.protocol import Equivalent, Interval
from planner.solver.nulls import Null, nulls_of
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.studies import Chunk, Enrolling, EnrollingSubjects

# An expected table has no empty cell to need several starts.
_EFFORT = Effort(1e-6, 1e-3)


@dataclass(frozen=True)
class Counts:
    tabulated: ClassVar[bool] = True

    @property
    def independent(self) -> bool:
        return True

    def check(self, setup: Setup) -> None:
        """Any population has its table."""

    def simulates(self, n: int) -> bool:
        return True

    def why_simulation_falls_short(self, setup: Setup, formula: int) -> None:
        return None

    def why_no_size(self, setup: Setup) -> None:
        return None

    def for_size(self, setup: Setup, n: int | None) -> "Counts":
        return self

    def replicates(self, settings: Simulation) -> int:
        return settings.replicates

    def fewest_in_a_search(self) -> int:
        return search.FEWEST

    def numbers_per_study(self, setup: Setup, n: int) -> int:
        return setup.cells.size * (setup.method.imputations or 1)

    def draw(self, setup: Setup, chunk: Chunk, cells: Array, stages: int) -> Enrolling:
        return EnrollingSubjects(chunk, cells, stages)

    def studies(self, setup: Setup, chunk: Chunk, cells: Array, n: int) -> Table:
        return chunk.as_analysed(self.draw(setup, chunk, cells, stages=1).up_to(setup.sampling.sizes(n)))

    def decide(self, studies: Table, procedure: Procedure, rng: Random) -> Decision:
        return decide(studies, procedure, rng)

    def limits(self, studies: Table, procedure: Procedure, rng: Random) -> Array:
        return simulated_limits(studies, procedure, rng)

    def expected(self, setup: Setup, n: int | None) -> Table:
        """The study that comes out just as assumed."""
        return setup.sampling.expected(setup.population, n)

    def expected_intervals(self, setup: Setup, n: int) -> dict[str, list[Interval]]:
        """Each test's own score interval, or its exact one."""
        table, alpha, found = self.expected(setup, n), setup.procedure.interval_alpha, {}
        for measure in setup.hypothesis.measures:
            if setup.method.exact:
                ends = [exact.interval(table, measure, alpha)]
            else:
                ends = [interval(table, Contrast(measure, test), alpha, _EFFORT) for test in range(table.tests)]
            found[measure] = [(low.item(), high.item()) for low, high in ends]
        return found

    def approximate(self, setup: Setup, n: int | None) -> Approximation:
        return of_independent_subjects(setup, n)

    def equivalents(self, setup: Setup) -> list[Equivalent]:
        return [Equivalent(setup, 1.0)]

    def nulls(self, setup: Setup) -> list[Null]:
        return nulls_of(setup)
