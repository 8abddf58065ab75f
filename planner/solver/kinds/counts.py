"""Independent subjects with binary tests. A study is its table of counts."""

from dataclasses import dataclass

from planner.design.schema import Simulation
from planner.inference.decision import Decision, decide
from planner.inference.imputation import Random
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.table import Table
from planner.solver.formula.approximation import Approximation, of_independent_subjects
from planner.solver.kinds.protocol import Equivalent
from planner.solver.nulls import Null, nulls_of
from planner.solver.setup import Setup
from planner.solver.simulation import search
from planner.solver.simulation.studies import Chunk, Enrolling, EnrollingSubjects


@dataclass(frozen=True)
class Counts:
    @property
    def independent(self) -> bool:
        return True

    def for_size(self, setup: Setup, n: int | None) -> "Counts":
        return self

    def replicates(self, settings: Simulation) -> int:
        return settings.replicates

    def fewest_in_a_search(self) -> int:
        return search.FEWEST

    def numbers_per_study(self, setup: Setup) -> int:
        return setup.cells.size * (setup.method.imputations or 1)

    def draw(self, setup: Setup, chunk: Chunk, cells: Array, stages: int) -> Enrolling:
        return EnrollingSubjects(chunk, cells, stages)

    def decide(self, table: Table, procedure: Procedure, rng: Random) -> Decision:
        return decide(table, procedure, rng)

    def expected(self, setup: Setup, n: int | None) -> Table:
        return setup.sampling.expected(setup.population, n)

    def approximate(self, setup: Setup, n: int | None) -> Approximation:
        return of_independent_subjects(setup, n)

    def equivalents(self, setup: Setup) -> list[Equivalent]:
        return [Equivalent(setup, 1.0)]

    def nulls(self, setup: Setup) -> list[Null]:
        return nulls_of(setup)
