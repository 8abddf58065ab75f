"""The words for a study that is a table of counts. The other kinds override what differs."""

from dataclasses import dataclass

from planner.design.schema import Design
from planner.sentences import simulation, tables
from planner.sentences.plan import check
from planner.solver.results import Plan
from planner.solver.setup import Setup

Row = tuple[str, str]


@dataclass(frozen=True)
class OfCounts:
    """Where it has nothing to say, the sentence of the study's sampling or of its question stands."""

    design: Design

    # Whether there are patterns of results to count, and statistics to choose from.
    tabulated = True
    # Whether the first paragraph has room for the effect, beside the assumptions that imply it.
    effect_leads = True
    size_simulated = check.SIZE_SIMULATED
    power_simulated = check.POWER_SIMULATED
    random_numbers = simulation.COMMON_POINTS
    # A note under the table of the tests' accuracy.
    accuracy_note = ""

    def label(self, sampling: str) -> str:
        return sampling

    def to_enrol(self, caption: str) -> str:
        """What the number to enrol is called."""
        return caption

    def conduct(self) -> str:
        return ""

    def pairs(self) -> str:
        """A noun phrase for what the dependence is between."""
        return "the two tests" if len(self.design.tests) == 2 else "each pair of tests"

    def assumed(self) -> str:
        """For the paragraph: what a reviewer needs, beyond the tests and their dependence, to recompute the size."""
        return ""

    def rule(self, setup: Setup, method: str) -> str:
        """The test and what makes a success, where that is not the usual rule."""
        return ""

    def meaning(self) -> str:
        """What a result will be about."""
        return ""

    def work(self, setup: Setup, n: int) -> str:
        """What else `n` usable subjects ask to be done."""
        return ""

    def verdict(self, setup: Setup, n: int) -> str:
        """It follows the answer."""
        return ""

    def instead_of_more_subjects(self, plan: Plan, power: float) -> str:
        """What it takes, where no size would give this power."""
        return ""

    def rows(self) -> list[Row]:
        """For the table of assumptions."""
        return []

    def inputs(self) -> list[str]:
        """The keys of its own that are worth varying."""
        return []

    def input_names(self) -> dict[str, str]:
        """By key."""
        return {}

    def sources(self) -> list[Row]:
        """What else the user may have given a source for, with that source."""
        return []

    def references(self) -> list[str]:
        """The keys of the papers behind its formula."""
        return []

    def expected(self, n: int) -> dict[str, float]:
        """More rows for the table of expected numbers."""
        return {}

    def intervals_note(self, setup: Setup) -> str:
        return tables.EXACT_INTERVALS if setup.method.exact else self.design.wording.fill(tables.SCORE_INTERVALS)

    def flow_tested(self) -> str:
        return ""

    def flow_results(self, subjects: float | None) -> tuple[str, tuple[str, ...]]:
        """Where there are no patterns to count: the title and the lines of the box under so many subjects."""
        return "", ()

    def drawn(self) -> str:
        """A noun phrase for what a simulated study is."""
        return ""

    def at_the_null(self) -> str:
        """What else holds where a test's value is moved onto the null."""
        if not self.design.has_dependence:
            return ""
        return (
            simulation.KEEPS_ODDS_RATIO if self.design.dependence.scale == "odds_ratio" else simulation.KEEPS_FRACTION
        )

    def type_i_error(self, error: str, alpha: str, *, plain: bool = False) -> str:
        """Where it is not one that is held to alpha."""
        return ""

    def formula_name(self) -> str:
        return ""
