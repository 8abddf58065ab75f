"""Whether the dependence is one value, or one for each pair of tests."""

from itertools import combinations

from planner.design.document import Document, get_value, with_values
from planner.design.needs import GROUPS


def with_pairwise(document: Document, pairwise: bool) -> Document:
    """A matrix of dependence values, or one value for all pairs: the first pair's."""
    tests, changes = len(document["tests"]), {}
    for group in GROUPS:
        stated = get_value(document, f"dependence.{group}")
        if pairwise and not isinstance(stated, list):
            changes[f"dependence.{group}"] = [[1.0 if a == b else stated for b in range(tests)] for a in range(tests)]
        elif not pairwise and isinstance(stated, list):
            changes[f"dependence.{group}"] = stated[0][1]
    return with_values(document, changes)


def pairs_in(document: Document) -> list[tuple[int, int]]:
    return list(combinations(range(len(document["tests"])), 2))
