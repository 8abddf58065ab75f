"""What the solver asks of a kind of study. Searches, schedules and side tables use nothing else of it."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

from planner.common.errors import Caution, DesignError, Problem
from planner.design.schema import Simulation
from planner.inference.decision import Decision
from planner.inference.imputation import Random
from planner.inference.procedure import Procedure
from planner.model.patterns import Array
from planner.sampling.table import Table
from planner.solver.simulation.studies import Chunk, Enrolling

if TYPE_CHECKING:
    from planner.solver.formula.approximation import Approximation
    from planner.solver.nulls import Null
    from planner.solver.setup import Setup

# A stack of simulated studies, in whatever form their analysis needs.
Studies = TypeVar("Studies")
Interval = tuple[float, float]


class Equivalent(NamedTuple):
    """A study of independent subjects that is as precise as this one, with `worth` of them for each of ours."""

    setup: "Setup"
    worth: float


class Amendable(DesignError):
    """No size meets the goal, but one does after some `changes`. A plan makes them, and gives the `caution`."""

    def __init__(self, problem: Problem, changes: dict[str, object], caution: Caution) -> None:
        super().__init__(problem)
        self.changes = changes
        self.caution = caution

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (*self.problems, self.changes, self.caution)


class StudyKind(Hashable, Protocol[Studies]):
    @property
    def tabulated(self) -> bool:
        """Whether a study is a table of counts, so that this is a `TableKind`."""

    @property
    def independent(self) -> bool:
        """Whether its table is multinomial, which exact sums and the textbooks' formulas need."""

    def check(self, setup: "Setup") -> None:
        """Raises DesignError where its model cannot hold the assumed values."""

    def for_size(self, setup: "Setup", n: int | None) -> "StudyKind[Studies]":
        """Made ready to simulate about `n` subjects, or about as many as the design will need."""

    def simulates(self, n: int) -> bool:
        """Whether so many subjects can be simulated in reasonable time. If not, the formula stands in."""

    def replicates(self, settings: Simulation) -> int:
        """The studies in each check."""

    def fewest_in_a_search(self) -> int:
        """The studies at each step of a search, however few the design asks for."""

    def numbers_per_study(self, setup: "Setup", n: int) -> int:
        """About how many a drawn study holds, which sets the size of a chunk."""

    def studies(self, setup: "Setup", chunk: Chunk, cells: Array, n: int) -> Studies:
        """A chunk's studies of `n` subjects. Tables come from the `cells`, and anything else from the population."""

    def decide(self, studies: Studies, procedure: Procedure, rng: Random) -> Decision: ...

    def limits(self, studies: Studies, procedure: Procedure, rng: Random) -> Array:
        """[comparison, lower and upper, study]."""

    def approximate(self, setup: "Setup", n: int | None) -> "Approximation":
        """The terms of the closed form, for a fixed design."""

    def expected_intervals(self, setup: "Setup", n: int) -> dict[str, list[Interval]]:
        """By measure and test: its own interval, if the study came out just as assumed."""

    def why_no_size(self, setup: "Setup") -> DesignError | None:
        """Where the formula finds no size, any reason that is this kind's own."""

    def why_simulation_falls_short(self, setup: "Setup", formula: int) -> DesignError | None:
        """The same where the `formula` finds a size, but simulation finds none."""

    def nulls(self, setup: "Setup") -> list["Null"]: ...


class TableKind(StudyKind[Table], Protocol):
    """Only these can have stages, a prior, or a choice of statistics."""

    def draw(self, setup: "Setup", chunk: Chunk, cells: Array, stages: int) -> Enrolling:
        """A chunk's studies as they grow, where `cells` are true."""

    def equivalents(self, setup: "Setup") -> list[Equivalent]:
        """For the closed form of a half-width, which is the widest of theirs."""
