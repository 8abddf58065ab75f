"""A stack of tables of counts, and the map from its cells to each test's 2 x 2 table."""

from dataclasses import dataclass, replace

import numpy as np

from planner.model import patterns
from planner.model.patterns import UNVERIFIED, Array

# An analysis that fills in empty cells may do so for a pattern with up to this many subjects and none verified.
MOST_UNSEEN = 5


class Layout:
    """What a table's columns stand for. Here every subject has every test, so they are the patterns of results."""

    def tests(self, columns: int) -> int:
        return patterns.tests_in(columns)

    def results(self, tests: int) -> Array:
        """[result, test, column]: whether the column's subjects have that result of that test."""
        return np.stack([patterns.positives(tests), ~patterns.positives(tests)])

    def labels(self, tests: int) -> list[str]:
        return patterns.labels(tests)

    def by_test(self, weights: Array) -> Array:
        """[column, replicate] summed to [result, test, replicate]."""
        return patterns.by_test(weights)

    def by_pair(self, weights: Array) -> Array:
        """[column, replicate] summed to [result of a, result of b, a, b, replicate]."""
        return patterns.by_pair(weights)


PATTERNS = Layout()


@dataclass(frozen=True)
class Table:
    """Counts, [group, column, replicate]: expected, drawn or observed. A third group holds any unverified."""

    counts: Array
    # Where the groups were sampled apart, the prevalence that the analysis takes from outside the study.
    prevalence: float | Array | None = None
    # The size of the survey that the prevalence comes from, which is one more sample. None treats it as exact.
    survey: int | None = None
    layout: Layout = PATTERNS

    @property
    def tests(self) -> int:
        return self.layout.tests(self.counts.shape[1])

    @property
    def partly_verified(self) -> bool:
        return len(self.counts) > UNVERIFIED

    def with_counts(self, counts: Array) -> "Table":
        return replace(self, counts=counts)

    def of_tables(self, chosen: Array) -> "Table":
        """Some of the stack, in this order."""
        own = self.prevalence[chosen] if isinstance(self.prevalence, np.ndarray) else self.prevalence
        return replace(self, counts=self.counts.take(chosen, axis=-1), prevalence=own)

    def adjusted(self) -> "Table":
        """With 2^(1-J) added to every verified cell: four subjects in all, and 0.5 a cell for two tests."""
        counts = self.counts.copy()
        counts[:UNVERIFIED] += 2.0 ** (1 - self.tests)
        return self.with_counts(counts)

    def unseen(self, *, filled: bool) -> Array:
        """[column, replicate]: those that have subjects, none of them verified."""
        none_verified = self.counts[0] + self.counts[1] == 0
        result: Array = none_verified & (self.counts[UNVERIFIED:].sum(axis=0) > (MOST_UNSEEN if filled else 0))
        return result
