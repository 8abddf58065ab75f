"""What is stated by the tests' places, and so must follow them when they change places.

An `order` lists the former places, from 0, of the tests as they now stand.
"""

import re
from collections.abc import Sequence
from typing import Any

from planner.common import limits
from planner.common.errors import InputError
from planner.design import values
from planner.design.document import Document, get_value, with_values
from planner.design.grid import split_values
from planner.editing import arms, shape, verification_slots
from planner.editing.unused_values import Slot, unused_value, with_unused
from planner.editing.verification_slots import RATES

_RATIO = "study.arm_ratio"


def matrix_in_order(matrix: Any, order: Sequence[int]) -> Any:
    """One number for all pairs stays as it is."""
    if not isinstance(matrix, list) or len(matrix) != len(order):
        return matrix
    return [[matrix[a][b] for b in order] for a in order]


def _former_patterns(order: Sequence[int]) -> list[int]:
    """A pattern's bits are its negative results, with the first test's the highest."""
    tests = len(order)
    former = []
    for pattern in range(2**tests):
        bits = f"{pattern:0{tests}b}"
        former.append(int("".join(bits[order.index(place)] for place in range(tests)), 2))
    return former


def _rates_in_order(rates: Any, order: Sequence[int]) -> Any:
    """Rates for each arm or each pattern follow their tests. Those by the number of positives need not."""
    if not isinstance(rates, list):
        return rates
    if len(rates) == len(order) and all(isinstance(arm, list) for arm in rates):
        return [rates[place] for place in order]
    if len(rates) == 2 ** len(order):
        return [rates[pattern] for pattern in _former_patterns(order)]
    return rates


def _waiting_rates(rates: Any, order: Sequence[int], tests: int) -> Any:
    """Those of a study of so many tests, which would have the first ones and the comparator."""
    *others, comparator = order
    if tests >= len(order):
        places = [place if place < len(others) else tests - 1 for place in order]
        return _rates_in_order(rates, [*places[:-1], *range(len(others), tests - 1), places[-1]])
    now = [*others[: tests - 1], comparator]
    before = [*range(tests - 1), len(others)]
    if sorted(now) == before:
        return _rates_in_order(rates, [before.index(place) for place in now])
    # That study would now have other tests, so rates that tell the tests apart are not theirs.
    is_alike = all(_rates_in_order(rates, [*range(k, tests), *range(k)]) == rates for k in range(tests))
    return rates if is_alike else None


def with_rates_in_order(document: Document, order: Sequence[int]) -> Document:
    result = arms.with_waiting_rates_in_order(document, order)
    result = with_values(result, {RATES: _rates_in_order(get_value(document, RATES), order)})
    waiting = {}
    for tests in range(2, limits.TESTS + 1):
        for slot in (
            verification_slots.of_other_study(tests),
            verification_slots.while_optimal(RATES, tests),
            verification_slots.while_by_count(tests),
        ):
            waiting[slot] = _waiting_rates(unused_value(document, slot), order, tests)
    return with_unused(result, waiting)


def _inverse(ratio: Any) -> Any:
    """As a fraction where a decimal would not be exact. What is no ratio stays as typed."""
    try:
        value = values.read_ratio(ratio, thousands=None)
    except ValueError:
        return ratio
    if value <= 0:
        return ratio
    inverse = round(1 / value, 6)
    return inverse if abs(inverse * value - 1) < 1e-12 else f"1/{value:.15g}"


def with_arm_ratio_in_order(document: Document, order: Sequence[int]) -> Document:
    """Two arms keep their shares. With more, one ratio can only set the comparator's arm apart, whichever that is."""
    if list(order) != [1, 0]:
        return document
    result = with_values(document, {_RATIO: _inverse(get_value(document, _RATIO))})
    return with_unused(result, {Slot(_RATIO): _inverse(unused_value(document, Slot(_RATIO)))})


def _key_in_order(key: str, document: Document, order: Sequence[int]) -> str:
    def follow(found: re.Match[str]) -> str:
        place = int(found[0]) - 1
        return str(order.index(place) + 1) if place in order else found[0]

    if key.startswith(("tests.", "dependence.")):
        return re.sub(r"(?<=\.)\d+(?=\.|$)", follow, key)
    rate = re.fullmatch(rf"{RATES}\.(\d+)(\.\d+)?", key)
    if rate is None:
        return key
    if rate[2] or arms.has_own_rates(document):
        return re.sub(r"\d+", follow, key, count=1)
    rates = get_value(document, RATES)
    patterns = _former_patterns(order)
    by_pattern = shape.layout_in(document) == shape.SAME_PEOPLE and len(rates or []) == len(patterns)
    if by_pattern and int(rate[1]) - 1 in patterns:
        return f"{RATES}.{patterns.index(int(rate[1]) - 1) + 1}"
    return key


def _list_in_order(key: str, listed: Any, order: Sequence[int]) -> Any:
    """The values to try at a key. Text stays as typed unless they change."""
    try:
        former = split_values(listed) if isinstance(listed, str) else list(listed)
    except InputError:
        return listed
    if key == RATES:
        now = [_rates_in_order(rates, order) for rates in former]
    elif key == _RATIO and list(order) == [1, 0]:
        now = list(map(_inverse, former))
    elif re.fullmatch(r"dependence\.\w*diseased", key):
        now = [matrix_in_order(matrix, order) for matrix in former]
    else:
        return listed
    return listed if now == former else now


def with_scenarios_in_order(document: Document, order: Sequence[int]) -> Document:
    if not document.get("scenarios"):
        return document
    lists = {
        _key_in_order(key, document, order): _list_in_order(key, listed, order)
        for key, listed in document["scenarios"].items()
    }
    return document | {"scenarios": lists}
