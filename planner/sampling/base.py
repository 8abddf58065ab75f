"""What every sampling design provides: its samples, their sizes and their cells."""

import math
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from planner.common import limits
from planner.design.schema import Costs, Design
from planner.model.patterns import UNVERIFIED, Array
from planner.model.population import Population
from planner.sampling.allocation import Allocation, Verification, patterns_used
from planner.sampling.loss import Enrolment, allow_for_loss
from planner.sampling.measures import measure_of, within_one_result
from planner.sampling.table import PATTERNS, Layout, Table


@dataclass(frozen=True)
class GroupSizes:
    """The counts that stand beside a total. Each is None in a design that has no such group."""

    cases: int | None = None
    controls: int | None = None
    verified: int | None = None
    arms: tuple[int, ...] | None = None


@dataclass(frozen=True)
class Sampling:
    """A way to sample subjects. As it stands, one fully verified cohort."""

    name: ClassVar[str]
    # The key under [study] that says how subjects are shared out, if there is one.
    allocation_key: ClassVar[str] = ""
    external_prevalence: ClassVar[bool] = False
    partly_verified: ClassVar[bool] = False
    cost_keys: ClassVar[tuple[str, ...]] = ("subject", "verification")
    layout: ClassVar[Layout] = PATTERNS

    allocation: Allocation | None = None
    # Where subjects are clusters, their mean number of units. Sizes then count clusters, and tables count units.
    cluster_size: float | None = field(default=None, kw_only=True)
    # Where the design gives their number. 0 is none.
    fixed_cases: int | None = field(default=None, kw_only=True)
    fixed_controls: int | None = field(default=None, kw_only=True)

    @classmethod
    def from_design(cls, design: Design) -> "Sampling":
        return cls()

    @property
    def held(self) -> int:
        """The subjects in a group that is the same size whatever the study's. The rest of `n` is what grows."""
        return 0

    @property
    def outside_prevalence(self) -> float | None:
        """The one that the analysis takes from outside the study, if it does."""
        return None

    def cells(self, population: Population) -> Array:
        """[group, column]: the chances from which the samples are drawn, each up to a factor."""
        return population.joint

    def samples(self, columns: int) -> list[Array]:
        """[group, column] for each multinomial sample: which cells are its own."""
        return [np.ones((2, columns), dtype=bool)]

    def sizes(self, n: int | None) -> tuple[float, ...]:
        """Of the samples, in a study of `n` subjects; or their shares of one too large for rounding to matter."""
        return (n or 1,)

    def verification(self, columns: int) -> Array | None:
        """[column]: the chance of getting the reference standard, unless everyone does."""
        rates = self.allocation
        return rates.by_pattern(self.layout.tests(columns)) if isinstance(rates, Verification) else None

    def is_binomial(self, endpoint: str, tests: int) -> bool:
        """Whether each test's measure is a plain proportion of subjects."""
        if self.cluster_size or len(measure_of(endpoint, outside=self.external_prevalence).powers) > 2:
            return False
        if not isinstance(self.allocation, Verification) or within_one_result(endpoint):
            return True
        partial = (self.allocation.by_pattern(tests) < 1) | self.allocation.provisional
        return not (partial & patterns_used((endpoint,), tests, self.layout)).any()

    def table(self, counts: Array) -> Table:
        """These counts as the analysis sees them."""
        return Table(counts, layout=self.layout)

    def expected(self, population: Population, n: int | None = None) -> Table:
        """The mean table of `n` subjects, or of one."""
        return self.mean_table(self.cells(population), n)

    def mean_cells(self, cells: Array, n: int | None = None) -> Array:
        """The mean counts, verified or not, from cells that are [group, column] or a stack of those."""
        counts = np.zeros(cells.shape)
        for sample, size in zip(self.samples(cells.shape[1]), self.sizes(n), strict=True):
            if size:
                counts[sample] = cells[sample] * (size * (self.cluster_size or 1) / cells[sample].sum(axis=0))
        return counts

    def mean_table(self, cells: Array, n: int | None = None) -> Table:
        return self.mean_tables(cells[..., None], n)

    def mean_tables(self, cells: Array, n: int | None = None) -> Table:
        """From a stack of cells, [group, column, table]."""
        counts = self.mean_cells(cells, n)
        if (rates := self.verification(cells.shape[1])) is not None:
            unverified = counts.sum(axis=0, keepdims=True) * (1 - rates[:, None])
            counts = np.concatenate([counts * rates[:, None], unverified])
        return self.table(counts)

    def round_up(self, n: float) -> int:
        """The smallest natural size of at least `n`."""
        return max(limits.SMALLEST_SIZE, math.ceil(n - 1e-9))

    def times(self, n: int, factor: float) -> int:
        """The natural size with `factor` times as many in the groups that can grow."""
        return min(limits.SIZE, self.round_up(self.held + factor * (n - self.held)))

    def smallest(self) -> int:
        return limits.SMALLEST_SIZE

    def groups(self, population: Population, n: int) -> GroupSizes:
        return GroupSizes(verified=self._expected_verified(population, n))

    def _expected_verified(self, population: Population, n: int) -> int | None:
        """None where everyone is verified, or the number rests on a value that was left out."""
        rates = self.verification(self.cells(population).shape[1])
        if rates is None:
            return None
        one_test_each = self.layout is not PATTERNS or len(population.tests) == 1
        knows_dependence = one_test_each or len(population.stated_groups) == 2
        depends_on_results = len(set(rates)) > 1
        if depends_on_results and not (knows_dependence and population.knows("recall_rate")):
            return None
        return round(float(self.expected(population, n).counts[:UNVERIFIED].sum()))

    def enrolment(self, n: int, loss: float) -> Enrolment:
        """How many to enrol, so that `n` are left after the loss."""
        return Enrolment(allow_for_loss(n, loss))

    def with_wrong_prevalence(self, population: Population, value: float) -> tuple["Sampling", Population]:
        """The study in which the planned prevalence turns out wrong."""
        return self, population.at_prevalence(value)

    def prior_weights(self, population: Population) -> Array:
        """[group, column]: how earlier evidence from a study like this one is spread over the cells."""
        return self.mean_cells(self.cells(population))

    def cost(self, population: Population, costs: Costs, n: int | None = None) -> float:
        """The cost of `n` subjects with usable results, or of one on average."""
        table = self.expected(population, n).counts
        return float(
            costs.subject * (table.sum() / (self.cluster_size or 1)) + costs.verification * table[:UNVERIFIED].sum()
        )
