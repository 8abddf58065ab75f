"""Edits to the list of tests. Tests that a smaller number leaves out wait aside, with the values of their pairs."""

from itertools import combinations
from typing import Any

from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import FORMS, PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.editing.projection import COUNTS
from planner.editing.unused_values import keeping, kept

Matrix = list[list[Any]]


def form_in(test: Document) -> tuple[str, str]:
    if COUNTS in test:
        return SENSITIVITY_SPECIFICITY
    return next((form for form in FORMS if test.keys() & set(form)), PREDICTIVE_VALUES)


def pairs_in(document: Document) -> list[tuple[int, int]]:
    return list(combinations(range(len(document["tests"])), 2))


def is_pairwise(document: Document) -> bool:
    return isinstance(get_value(document, "dependence.diseased"), list)


def _places(count: int, everyone: int) -> list[int]:
    """Which of all the tests are in a study of so many: the first ones and the comparator."""
    return [0] if count == 1 else [*range(count - 1), everyone - 1]


def _everyone(document: Document) -> list[Document]:
    tests, waiting = document["tests"], kept(document, "tests", [])
    return [*tests, *waiting] if len(tests) == 1 else [*tests[:-1], *waiting, tests[-1]]


def _pairs_name(document: Document) -> str:
    return f"pairs as {get_value(document, 'dependence.scale') or 'correlation'}"


def _all_pairs(document: Document) -> dict[str, Matrix]:
    """By group, over everyone: what waits aside, overlaid with what is in view. Empty if neither has pairs."""
    size, matrices = len(_everyone(document)), kept(document, _pairs_name(document), {})
    places, found = _places(len(document["tests"]), size), {}
    for group in GROUPS if matrices or is_pairwise(document) else ():
        waiting, shown = matrices.get(group, []), get_value(document, f"dependence.{group}")
        matrix = [list(row) for row in waiting] if len(waiting) == size else [[""] * size for _ in range(size)]
        if isinstance(shown, list) or (kept(document, "pairwise") and len(places) == 2 and shown is not None):
            for (i, a), (j, b) in combinations(enumerate(places), 2):
                matrix[a][b] = matrix[b][a] = shown[i][j] if isinstance(shown, list) else shown
        found[group] = matrix
    return found


def _part(matrix: Matrix, order: list[int | None]) -> Matrix:
    return [
        [1.0 if i == j else "" if a is None or b is None else matrix[a][b] for j, b in enumerate(order)]
        for i, a in enumerate(order)
    ]


def _rearranged(document: Document, order: list[int | None], count: int, *, pairwise: bool) -> Document:
    """Everyone in this order, where None is a new test, and `count` of them in the study."""
    old, blank = _everyone(document), dict.fromkeys(form_in(document["tests"][0]), "")
    everyone = [blank if place is None else old[place] for place in order]
    places, matrices = _places(count, len(order)), {g: _part(m, order) for g, m in _all_pairs(document).items()}
    changes: dict[str, Any] = {"tests": [everyone[place] for place in places]}
    if pairwise and count > 1 and "dependence" in document:
        for group, matrix in matrices.items():
            changes[f"dependence.{group}"] = _part(matrix, [*places]) if count > 2 else matrix[0][-1]
    waiting = [test for place, test in enumerate(everyone) if place not in places]
    aside = {
        "tests": waiting or None,
        _pairs_name(document): matrices or None,
        "pairwise": (pairwise and count < 3) or None,
    }
    return keeping(with_values(document, changes), aside)


def _wants_pairs(document: Document) -> bool:
    return is_pairwise(document) or bool(kept(document, "pairwise"))


def counted(document: Document, count: int) -> Document:
    """Tests come and go just before the comparator. A new one is blank."""
    size = len(_everyone(document))
    added: list[int | None] = [None] * max(0, count - size)
    order = [0, *added] if size == 1 else [*range(size - 1), *added, size - 1]
    return _rearranged(document, order, count, pairwise=_wants_pairs(document))


def removed(document: Document, index: int) -> Document:
    """For good. If it was the comparator, the last of the others becomes that."""
    size, count = len(_everyone(document)), len(document["tests"])
    places = _places(count, size)
    left = [place for i, place in enumerate(places) if i != index]
    order: list[int | None] = [*left[:-1], *(place for place in range(size) if place not in places), left[-1]]
    return _rearranged(document, order, count - 1, pairwise=_wants_pairs(document))


def with_pairwise(document: Document, pairwise: bool) -> Document:
    """A value for each pair, or one for all. Each way keeps what was typed for it."""
    keys = {group: f"dependence.{group}" for group in GROUPS}
    shown = {group: get_value(document, key) for group, key in keys.items()}
    name, common = _pairs_name(document), f"one for all {_pairs_name(document)}"
    if not pairwise:
        values = kept(document, common, {})
        result = with_values(document, {key: values.get(group, "") for group, key in keys.items()})
        return keeping(result, {name: _all_pairs(document) or None, common: None, "pairwise": None})
    count, waiting, changes = len(document["tests"]), _all_pairs(document), {}
    for group, key in keys.items():
        if isinstance(shown[group], list):
            continue
        if kept(document, name):
            changes[key] = _part(waiting[group], [*_places(count, len(waiting[group]))])
        else:
            value = "" if shown[group] is None else shown[group]
            changes[key] = [[1.0 if a == b else value for b in range(count)] for a in range(count)]
    single = {group: value for group, value in shown.items() if not isinstance(value, list | None)}
    return keeping(with_values(document, changes), {common: single or None})
