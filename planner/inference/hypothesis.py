"""What a study sets out to show: its comparisons, their null values, the level, and the rule for success."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from planner.common.records import FrozenMap
from planner.design.endpoints import ENDPOINTS, OUTCOME_RATE


@dataclass(frozen=True)
class Comparison:
    """Test `a` against test `b`, counting from 0; or with no `b`, against a target."""

    endpoint: str
    a: int
    b: int | None

    @property
    def tests(self) -> tuple[int, ...]:
        return (self.a,) if self.b is None else (self.a, self.b)


@dataclass(frozen=True)
class Hypothesis:
    endpoints: tuple[str, ...]
    tests: int = 2
    alpha: float = 0.05
    sides: int = 2
    # One value for every endpoint, or a value for each. A margin is on the scale of the method's contrasts.
    margin: float | FrozenMap[float] | None = None
    target: float | FrozenMap[float] | None = None
    rule: str = "global"
    multiplicity: str = "holm"
    comparisons: str = "against_last"
    # What is computed for the sensitivity. The ratio of two sensitivities is also that of the detection rates.
    sensitivity_measure: str = "sensitivity"
    # +1 where more of the outcome that `outcome_rate` counts is better, -1 where less is.
    outcome_better: int = 1
    # What one test's estimate must itself reach. A table may leave endpoints out.
    minimum_observed: float | FrozenMap[float] | None = None
    # Whether it is about the mean of the readers from whom the study's own were drawn.
    random_readers: bool = False
    # Where each reader is tested alone: how many of them must succeed.
    readers_to_succeed: int | None = None
    # Set by `only`, in place of the pairs that `comparisons` names.
    only_pair: tuple[int, int] | None = None

    def only(self, comparison: Comparison) -> "Hypothesis":
        """One of its comparisons, tested alone at the full alpha."""
        pair = None if comparison.b is None else (comparison.a, comparison.b)
        minimum = self.minimum(comparison.endpoint)
        return replace(self, endpoints=(comparison.endpoint,), only_pair=pair, minimum_observed=minimum)

    @property
    def single_test(self) -> bool:
        return self.tests == 1

    @property
    def testable(self) -> bool:
        """False for one test with no target, which has only an interval."""
        return not self.single_test or self.target is not None

    @property
    def can_succeed(self) -> bool:
        """Whether the study has a criterion of success, and so a power: a test, a minimum for its estimate, or both."""
        return self.testable or self.minimum_observed is not None

    def better(self, endpoint: str) -> int:
        """+1 where a larger value is better, -1 where a smaller one is."""
        return self.outcome_better if endpoint == OUTCOME_RATE else ENDPOINTS[endpoint].better

    def minimum(self, endpoint: str) -> float | None:
        """The worst estimate that passes. Where a smaller value is better, it is a maximum."""
        stated = self.minimum_observed
        return stated.get(endpoint) if isinstance(stated, FrozenMap) else stated

    @property
    def judged(self) -> list[int]:
        """The rows of `family` on which success turns. With no test, they are those that have a minimum."""
        rows = enumerate(self.family)
        return [row for row, comparison in rows if self.testable or self.minimum(comparison.endpoint) is not None]

    @property
    def comparator(self) -> int | None:
        return None if self.single_test else self.tests - 1

    def measure(self, endpoint: str) -> str:
        """What is computed from the counts for this endpoint."""
        return self.sensitivity_measure if endpoint == "sensitivity" else endpoint

    @property
    def measures(self) -> tuple[str, ...]:
        return tuple(map(self.measure, self.endpoints))

    @property
    def by_detection(self) -> bool:
        """Whether a ratio of sensitivities is measured as that of the detection rates."""
        return self.measures != self.endpoints

    @cached_property
    def pairs(self) -> tuple[tuple[int, int], ...]:
        if self.only_pair:
            return (self.only_pair,)
        if self.comparisons == "all_pairs":
            return tuple(combinations(range(self.tests), 2))
        return tuple((a, self.tests - 1) for a in range(self.tests - 1))

    @cached_property
    def family(self) -> tuple[Comparison, ...]:
        """Every comparison, in the order of the rows of all arrays of contrasts."""
        pairs = self.pairs or ((0, None),)
        return tuple(Comparison(endpoint, a, b) for endpoint in self.endpoints for a, b in pairs)

    @property
    def single_comparison(self) -> bool:
        return len(self.family) == 1

    @property
    def joint(self) -> bool:
        """Whether the decision is one chi-square test of several comparisons."""
        return self.rule == "global" and not self.single_comparison

    @property
    def co_primary(self) -> bool:
        return self.rule == "all" and not self.single_comparison
