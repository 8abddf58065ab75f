"""A stack of tables of counts, and the map from its cells to each test's 2 x 2 table."""

from dataclasses import dataclass, replace

import numpy as np

from planner.model import patterns
from planner.model.patterns import DISEASED, NON_DISEASED, UNVERIFIED, Array

# An analysis that fills in empty cells may do so for a pattern with up to this many subjects and none verified.
MOST_UNSEEN = 5
# A float holds every whole number up to this.
_LARGEST_KEY = 2**52


@dataclass(frozen=True)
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

    def padding(self, tests: int) -> float:
        """What adds one subject to each cell of every test's 2 x 2 table."""
        return 2.0 ** (1 - tests)


class Arms(Layout):
    """Every subject has one test, so the columns are each arm's positives and then its negatives."""

    def tests(self, columns: int) -> int:
        return columns // 2

    def results(self, tests: int) -> Array:
        return np.eye(2 * tests, dtype=bool).reshape(tests, 2, -1).swapaxes(0, 1)

    def labels(self, tests: int) -> list[str]:
        return [f"{sign} in arm {arm}" for arm in range(1, tests + 1) for sign in "+−"]

    def by_test(self, weights: Array) -> Array:
        return weights.reshape(-1, 2, weights.shape[-1]).swapaxes(0, 1)

    def by_pair(self, weights: Array) -> Array:
        own = self.by_test(weights)
        result = np.zeros((2, 2, own.shape[1], *own.shape[1:]))
        for outcome, arm in np.ndindex(own.shape[:2]):
            result[outcome, outcome, arm, arm] = own[outcome, arm]
        return result

    def padding(self, tests: int) -> float:
        return 1.0


PATTERNS, ARMS = Layout(), Arms()


@dataclass(frozen=True)
class Table:
    """Counts, [group, column, replicate]: expected, drawn or observed. A third group holds any unverified."""

    counts: Array
    # Where the groups were sampled apart, the prevalence that the analysis takes from outside the study.
    prevalence: float | Array | None = None
    # The size of the survey that the prevalence comes from, which is one more sample. None treats it as exact.
    survey: int | None = None
    layout: Layout = PATTERNS
    # Where the counts are of units in clusters: the sum over clusters of y y', with y a cluster's own counts in the
    # order of the table's cells. [cell, cell, replicate]. It is all that any analysis needs to know of them.
    products: Array | None = None

    def over_clusters(self, first: Array, second: Array) -> Array:
        """[a, b, replicate]: the sum over clusters of (g . y)(h . y), for gradients [a or b, cell, replicate]."""
        assert self.products is not None
        return np.asarray(np.einsum("akr,bkr->abr", first, np.einsum("klr,blr->bkr", self.products, second)))

    @property
    def tests(self) -> int:
        return self.layout.tests(self.counts.shape[1])

    @property
    def partly_verified(self) -> bool:
        return len(self.counts) > UNVERIFIED

    def with_counts(self, counts: Array) -> "Table":
        return replace(self, counts=counts)

    def plus(self, more: "Table") -> "Table":
        """With more subjects. A surveyed prevalence stays as it is."""
        products = None if self.products is None else self.products + more.products
        return replace(self, counts=self.counts + more.counts, products=products)

    def scaled(self, factors: Array) -> "Table":
        """One expected table, as a stack of so many times its subjects."""
        products = None if self.products is None else self.products * factors
        return replace(self, counts=self.counts * factors, products=products)

    def of_tables(self, chosen: Array) -> "Table":
        """Some of the stack, in this order."""
        own = self.prevalence[chosen] if isinstance(self.prevalence, np.ndarray) else self.prevalence
        products = None if self.products is None else self.products.take(chosen, axis=-1)
        return replace(self, counts=self.counts.take(chosen, axis=-1), prevalence=own, products=products)

    def distinct(self) -> tuple["Table", Array]:
        """The different tables of a stack of whole counts, and each table's place among them."""
        counts = self.counts.reshape(-1, self.counts.shape[-1])
        lowest = counts.min(axis=1, keepdims=True)
        spans = np.ptp(counts, axis=1) + 1
        more_than_counts = isinstance(self.prevalence, np.ndarray) or self.products is not None
        if more_than_counts or spans.prod() > _LARGEST_KEY or (counts % 1).any():
            return self, np.arange(counts.shape[1])
        # A table's cells are the digits of one number, each in the base of its own span.
        keys = np.einsum("c,cr->r", np.cumprod(spans) / spans, counts - lowest)
        _, first, places = np.unique(keys, return_index=True, return_inverse=True)
        return self.of_tables(first), places

    def adjusted(self) -> "Table":
        """With the layout's padding in every verified cell: 0.5 for two paired tests."""
        counts = self.counts.copy()
        counts[:UNVERIFIED] += self.layout.padding(self.tests)
        return self.with_counts(counts)

    def unseen(self, *, filled: bool) -> Array:
        """[column, replicate]: those that have subjects, none of them verified."""
        verified = self.counts[DISEASED] + self.counts[NON_DISEASED]
        unverified = self.counts[UNVERIFIED:].sum(axis=0)
        allowed = MOST_UNSEEN if filled else 0
        result: Array = (verified == 0) & (unverified > allowed)
        return result
