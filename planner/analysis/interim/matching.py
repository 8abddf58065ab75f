"""Which column, or arm, of the data is which test of the design."""

import re
from collections.abc import Callable, Sequence

from planner.analysis.order import reordered
from planner.common.errors import Caution
from planner.common.text import listed, quoted
from planner.data.counts import Counts
from planner.data.vocabulary import name_key
from planner.sentences import monitoring_warnings as says

# For a test's place in the design, its place in the data.
Matches = dict[int, int]


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d]+|\d+", name_key(name))


def same_name(test: str, column: str) -> bool:
    """Case and spaces aside: "Test 1" is "test1", but "CT+" is not "CT-"."""
    return name_key(test).replace(" ", "") == name_key(column).replace(" ", "")


def _one_holds_the_other(test: str, column: str) -> bool:
    """As "Rapid test" holds "rapid"."""
    ours, theirs = set(_words(test)), set(_words(column))
    return bool(ours and theirs) and (ours <= theirs or theirs <= ours)


def _matched(
    tests: Sequence[str], columns: Sequence[str], agree: Callable[[str, str], bool], known: Matches
) -> Matches:
    """With those of the rest that agree with one another and with no other."""
    pairs = [
        (i, j)
        for i, test in enumerate(tests)
        for j, column in enumerate(columns)
        if i not in known and j not in known.values() and agree(test, column)
    ]
    return known | {i: j for i, j in pairs if sum(i == a or j == b for a, b in pairs) == 1}


def _completed(matches: Matches, count: int) -> list[int]:
    rest = (j for j in range(count) if j not in matches.values())
    return [matches[i] if i in matches else next(rest) for i in range(count)]


def in_design_order(counts: Counts, tests: Sequence[str], *, order_given: bool) -> tuple[Counts, list[Caution]]:
    order, cautions = design_order(counts.names, tests, in_arms=counts.in_arms, order_given=order_given)
    return reordered(counts, order), cautions


def design_order(
    columns: Sequence[str], tests: Sequence[str], *, in_arms: bool, order_given: bool
) -> tuple[list[int], list[Caution]]:
    """By name where the names agree, and otherwise in order. An order that was given yields only to the very names."""
    exact = _matched(tests, columns, same_name, {})
    alike = _matched(tests, columns, _one_holds_the_other, exact)
    order = _completed(exact if order_given else alike, len(tests))
    taken = listed(
        says.TAKEN_FOR.format(column=quoted(columns[j]), test=test) for test, j in zip(tests, order, strict=True)
    )
    cautions = []
    if order != _completed(alike, len(tests)):
        cautions.append(Caution("tests_matched", says.ORDER_AGAINST_NAMES.format(taken=taken)))
    elif len(tests) - len(alike) > 1 and not order_given:
        sentence = says.ARMS_IN_ORDER if in_arms else says.COLUMNS_IN_ORDER
        cautions.append(Caution("tests_matched", sentence.format(taken=taken)))
    elif order != sorted(order):
        cautions.append(Caution("tests_matched", says.MATCHED_BY_NAME.format(taken=taken, comparator=tests[-1])))
    return order, cautions
