"""The 2^J patterns of results, from all positive to all negative with test 1 first: 11, 10, 01, 00.

Arrays here have a pattern axis and then a replicate axis. The replicates come last so that each cell is one
contiguous vector, which is what makes a stack of tables quick to analyse.
"""

from functools import cache
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

POSITIVE, NEGATIVE = 0, 1
DISEASED, NON_DISEASED, UNVERIFIED = 0, 1, 2


def tests_in(patterns: int) -> int:
    """J, given 2^J."""
    return patterns.bit_length() - 1


@cache
def positives(tests: int) -> Array:
    """[test, pattern]: whether that test is positive in that pattern."""
    result = np.array(list(product((True, False), repeat=tests))).T.copy()
    result.flags.writeable = False
    return result


def labels(tests: int) -> list[str]:
    """'++', '+−', '−+', '−−'."""
    return ["".join("+" if result else "−" for result in pattern) for pattern in positives(tests).T]


def by_test(weights: Array) -> Array:
    """[pattern, replicate] summed to [result, test, replicate]."""
    tests = tests_in(len(weights))
    replicates = weights.shape[-1]
    result = np.empty((2, tests, replicates))
    for test in range(tests):
        halves = weights.reshape(2, -1, replicates)
        halves.sum(axis=1, out=result[:, test])
        weights = halves[POSITIVE] + halves[NEGATIVE]
    return result


def by_pair(weights: Array) -> Array:
    """[pattern, replicate] summed to [result of a, result of b, a, b, replicate], for all tests a and b."""
    tests = tests_in(len(weights))
    replicates = weights.shape[-1]
    result = np.zeros((2, 2, tests, tests, replicates))
    for a in range(tests):
        halves = weights.reshape(2, -1, replicates)
        for outcome in (POSITIVE, NEGATIVE):
            halves[outcome].sum(axis=0, out=result[outcome, outcome, a, a])
            if a + 1 < tests:
                later = by_test(halves[outcome])
                result[outcome, :, a, a + 1 :] = later
                result[:, outcome, a + 1 :, a] = later
        weights = halves[POSITIVE] + halves[NEGATIVE]
    return result


def of_pair(counts: Array, a: int, b: int) -> Array:
    """[group, pattern, replicate] for all the tests, collapsed to the same for only the tests a < b."""
    groups, patterns, replicates = counts.shape
    if patterns == 4:
        return counts
    # The pattern axis becomes: the tests before a, a, those between, b, and those after.
    split = counts.reshape(groups, 2**a, 2, 2 ** (b - a - 1), 2, -1, replicates)
    result: Array = split.sum(axis=(1, 3, 5)).reshape(groups, 4, replicates)
    return result
