"""What the solver asks of a kind of study. Searches, schedules and side tables use nothing else of it."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple, Protocol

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


class Equivalent(NamedTuple):
    """A study of independent subjects that is as precise as this one, with `worth` of them for each of ours."""

    setup: "Setup"
    worth: float


class StudyKind(Hashable, Protocol):
    @property
    def independent(self) -> bool:
        """Whether its table is multinomial, which exact sums and the textbooks' formulas need."""

    def for_size(self, setup: "Setup", n: int | None) -> "StudyKind":
        """Made ready to simulate about `n` subjects, or about as many as the design will need."""

    def replicates(self, settings: Simulation) -> int:
        """The studies in each check."""

    def fewest_in_a_search(self) -> int:
        """The studies at each step of a search, however few the design asks for."""

    def numbers_per_study(self, setup: "Setup") -> int:
        """About how many a drawn study holds, which sets the size of a chunk."""

    def draw(self, setup: "Setup", chunk: Chunk, cells: Array, stages: int) -> Enrolling:
        """A chunk's studies, where `cells` are true."""

    def decide(self, table: Table, procedure: Procedure, rng: Random) -> Decision: ...

    def expected(self, setup: "Setup", n: int | None) -> Table:
        """The study that comes out just as assumed."""

    def approximate(self, setup: "Setup", n: int | None) -> "Approximation":
        """The terms of the closed form, for a fixed design."""

    def equivalents(self, setup: "Setup") -> list[Equivalent]:
        """For the closed form of a half-width, which is the widest of theirs."""

    def nulls(self, setup: "Setup") -> list["Null"]: ...
