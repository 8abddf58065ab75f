"""Edits to the list of tests. Tests that a smaller number leaves out wait unused, with the values of their pairs."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

from planner.design.document import Document, get_value, with_values
from planner.design.needs import GROUPS
from planner.design.schema import DEPENDENCE_SCALES
from planner.editing import reordering, shape
from planner.editing.measures import keys_in
from planner.editing.projection import dependence_scale
from planner.editing.unused_values import Slot, unused_value, with_unused

Matrix = list[list[Any]]

# Those of a blank design. They name the places, and so stay behind when the tests move.
_NAMES_OF_ROLES = ["New test", "Standard test"]
# While no one has two tests.
UNUSED_DEPENDENCE = Slot("dependence")
_UNUSED_TESTS = Slot("tests")
# That a value for each pair was chosen, while there are too few tests to show a matrix.
_PAIRWISE_CHOSEN = Slot("pairwise")


def _pairwise_slot_on(scale: str) -> Slot:
    return Slot("pairwise dependence", scale)


def _pairwise_slot(document: Document) -> Slot:
    return _pairwise_slot_on(dependence_scale(document))


def _common_slot(document: Document) -> Slot:
    return Slot("common dependence", dependence_scale(document))


def pairs_in(document: Document) -> list[tuple[int, int]]:
    return list(combinations(range(len(document["tests"])), 2))


def is_pairwise(document: Document) -> bool:
    return isinstance(get_value(document, "dependence.diseased"), list)


def uniform_matrix(value: Any, tests: int) -> Matrix:
    """The same dependence for every pair."""
    return [[1.0 if a == b else value for b in range(tests)] for a in range(tests)]


def _places_in_use(count: int, total: int) -> list[int]:
    """Which of all the tests are in a study of so many: the first ones and the comparator."""
    return [0] if count == 1 else [*range(count - 1), total - 1]


def _all_tests(document: Document) -> list[Document]:
    """Used and unused, with the comparator last."""
    tests = document["tests"]
    unused = unused_value(document, _UNUSED_TESTS, [])
    if len(tests) == 1:
        return [*tests, *unused]
    *others, comparator = tests
    return [*others, *unused, comparator]


def _all_pairs(document: Document) -> dict[str, Matrix]:
    """By group, over all the tests: the unused values, overlaid with those in view. Empty if neither has pairs."""
    unused = unused_value(document, _pairwise_slot(document), {})
    if not unused and not is_pairwise(document):
        return {}
    total = len(_all_tests(document))
    places = _places_in_use(len(document["tests"]), total)
    # The correlation of two scores is none of the binary tests' pairs.
    one_pair_in_view = len(places) == 2 and unused_value(document, _PAIRWISE_CHOSEN) and not shape.has_scores(document)
    matrices = {}
    for group in GROUPS:
        if len(unused.get(group, [])) == total:
            matrix = [list(row) for row in unused[group]]
        else:
            matrix = [[""] * total for _ in range(total)]
        shown = get_value(document, f"dependence.{group}")
        if one_pair_in_view and not isinstance(shown, list | None):
            shown = uniform_matrix(shown, 2)
        if isinstance(shown, list):
            for (i, a), (j, b) in combinations(enumerate(places), 2):
                matrix[a][b] = matrix[b][a] = shown[i][j]
        matrices[group] = matrix
    return matrices


def _submatrix(matrix: Matrix, order: Sequence[int | None]) -> Matrix:
    """The rows and columns in this order, where None is a new test, whose pairs are blank."""
    result = uniform_matrix("", len(order))
    for i, a in enumerate(order):
        for j, b in enumerate(order):
            if i != j and a is not None and b is not None:
                result[i][j] = matrix[a][b]
    return result


def _rearranged(document: Document, order: Sequence[int | None], count: int) -> Document:
    """All the tests in this order, where None is a new one, and `count` of them in the study."""
    pairwise = is_pairwise(document) or bool(unused_value(document, _PAIRWISE_CHOSEN))
    old = _all_tests(document)
    blank = dict.fromkeys(keys_in(document["tests"][0]), "")
    tests = [blank if place is None else old[place] for place in order]
    matrices = {group: _submatrix(matrix, order) for group, matrix in _all_pairs(document).items()}
    places = _places_in_use(count, len(order))

    changes: dict[str, Any] = {"tests": [tests[place] for place in places]}
    if pairwise and count > 1 and "dependence" in document and not shape.has_scores(document):
        for group, matrix in matrices.items():
            first_with_comparator = matrix[0][-1]
            changes[f"dependence.{group}"] = _submatrix(matrix, places) if count > 2 else first_with_comparator
    unused = {
        _UNUSED_TESTS: [test for place, test in enumerate(tests) if place not in places] or None,
        _pairwise_slot(document): matrices or None,
        _PAIRWISE_CHOSEN: True if pairwise and count <= 2 else None,
    }
    return with_unused(with_values(document, changes), unused)


def with_count(document: Document, count: int) -> Document:
    """Tests come and go just before the comparator. A new one is blank."""
    total = len(_all_tests(document))
    added: list[int | None] = [None] * max(0, count - total)
    order = [0, *added] if total == 1 else [*range(total - 1), *added, total - 1]
    return _rearranged(document, order, count)


def without_test(document: Document, index: int) -> Document:
    """For good. If it was the comparator, the last of the others becomes that."""
    total = len(_all_tests(document))
    count = len(document["tests"])
    places = _places_in_use(count, total)
    *others, comparator = (place for i, place in enumerate(places) if i != index)
    unused = [place for place in range(total) if place not in places]
    return _rearranged(document, [*others, *unused, comparator], count - 1)


def with_each_test(document: Document, edit: Callable[[Document], Document]) -> Document:
    """Those that wait unused are edited too."""
    unused = list(map(edit, unused_value(document, _UNUSED_TESTS, [])))
    return with_unused(document | {"tests": list(map(edit, document["tests"]))}, {_UNUSED_TESTS: unused or None})


def with_order(document: Document, order: Sequence[int]) -> Document:
    """The study's tests in this order of their present places, from 0, each with all that goes with it.

    The question stays with the places: it is asked of the tests that now come first, against the last.
    """
    result = reordering.with_scenarios_in_order(document, order)
    result = reordering.with_rates_in_order(result, order)
    result = reordering.with_arm_ratio_in_order(result, order)
    result = _with_dependence_in_order(result, order)
    tests = [document["tests"][place] for place in order]
    if [test.get("name") for test in document["tests"]] == _NAMES_OF_ROLES:
        tests = [test | {"name": name} for test, name in zip(tests, _NAMES_OF_ROLES, strict=True)]
    return with_values(result, {"tests": tests})


def swapped(document: Document, first: int, second: int) -> Document:
    order = list(range(len(document["tests"])))
    order[first], order[second] = second, first
    return with_order(document, order)


def _with_dependence_in_order(document: Document, order: Sequence[int]) -> Document:
    def in_order(table: Document | None, places: Sequence[int]) -> Document | None:
        return table and {key: reordering.matrix_in_order(value, places) for key, value in table.items()}

    # The waiting matrices are over all the tests, of which the unused ones stay where they are.
    order_of_all = list(range(len(_all_tests(document))))
    in_use = _places_in_use(len(order), len(order_of_all))
    for place, former in zip(in_use, order, strict=True):
        order_of_all[place] = in_use[former]
    waiting = {UNUSED_DEPENDENCE: in_order(unused_value(document, UNUSED_DEPENDENCE), order)}
    for scale in DEPENDENCE_SCALES:
        slot = _pairwise_slot_on(scale)
        waiting[slot] = in_order(unused_value(document, slot), order_of_all)
    return with_unused(with_values(document, {"dependence": in_order(document.get("dependence"), order)}), waiting)


def with_pairwise(document: Document, pairwise: bool) -> Document:
    """A value for each pair, or one for all. Each way keeps what was typed for it."""
    return _with_each_pair(document) if pairwise else _with_common_value(document)


def _with_common_value(document: Document) -> Document:
    common = unused_value(document, _common_slot(document), {})
    result = with_values(document, {f"dependence.{group}": common.get(group, "") for group in GROUPS})
    unused = {
        _pairwise_slot(document): _all_pairs(document) or None,
        _common_slot(document): None,
        _PAIRWISE_CHOSEN: None,
    }
    return with_unused(result, unused)


def _with_each_pair(document: Document) -> Document:
    count = len(document["tests"])
    matrices = _all_pairs(document)
    changes = {}
    common = {}
    for group in GROUPS:
        key = f"dependence.{group}"
        shown = get_value(document, key)
        if isinstance(shown, list):
            continue
        if shown is not None:
            common[group] = shown
        if unused_value(document, _pairwise_slot(document)):
            changes[key] = _submatrix(matrices[group], _places_in_use(count, len(matrices[group])))
        else:
            changes[key] = uniform_matrix(common.get(group, ""), count)
    return with_unused(with_values(document, changes), {_common_slot(document): common or None})
