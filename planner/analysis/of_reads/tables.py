"""Parts of the reads: one test's subjects, one reader's results, the tests in another order, and counts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planner.data.counts import Counts
from planner.data.reads import Reads
from planner.model.patterns import Array


def subjects_of(reads: Reads, test: int) -> Array:
    """[subject]: who had this test."""
    if reads.arms is None:
        return np.ones(reads.n, dtype=bool)
    return np.asarray(reads.arms == test)


def results_of(reads: Reads, test: int) -> tuple[Array, Array]:
    """One test's results as [reader, subject], and which of its subjects are diseased."""
    if reads.arms is None:
        return reads.results[test], reads.diseased
    own = subjects_of(reads, test)
    return reads.results[0][:, own], reads.diseased[own]


def group_sizes(reads: Reads, test: int) -> tuple[int, int]:
    """The diseased and the others, of those who had this test."""
    diseased = reads.diseased[subjects_of(reads, test)]
    return int(diseased.sum()), int((~diseased).sum())


def of_one_reader(reads: Reads, reader: int) -> Reads:
    return replace(reads, results=reads.results[:, [reader]], readers=None, cautions=())


def reordered_reads(reads: Reads, order: Sequence[int]) -> Reads:
    """`order` gives each test's place in the old order."""
    named = replace(reads, names=tuple(reads.names[j] for j in order), lower=tuple(reads.lower[j] for j in order))
    if reads.arms is None:
        return replace(named, results=reads.results[list(order)])
    return replace(named, arms=np.argsort(order)[reads.arms])


def counts_of(reads: Reads) -> Counts:
    """The table of binary reads, pooled over the readers."""
    tests = len(reads.names)
    # Patterns count in binary, with the first test as the highest digit and 1 for negative.
    patterns = np.ravel_multi_index(tuple((reads.results == 0).astype(int)), [2] * tests)
    diseased, others = (
        tuple(np.bincount(patterns[:, group].ravel(), minlength=2**tests).tolist())
        for group in (reads.diseased, ~reads.diseased)
    )
    return Counts(reads.names, (diseased, others, (0,) * 2**tests), reads.reference)
