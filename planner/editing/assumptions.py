"""Edits to the tests, their dependence, and how sure the user is of them."""

import contextlib
from typing import Any

from planner.design import values
from planner.design.document import Document, get_value, parse_design, with_values
from planner.design.endpoints import PREDICTIVE_VALUES, SENSITIVITY_SPECIFICITY
from planner.design.needs import GROUPS
from planner.design.schema import DiagnosticTest
from planner.editing.opening import blank
from planner.editing.question import number_at, rephrased
from planner.editing.study import usual_verification
from planner.errors import DesignError
from planner.model import dependence
from planner.model.accuracy import Unattainable
from planner.model.group import as_stated, reachable
from planner.model.population import Population, population_of
from planner.model.stated import accuracy_of
from planner.text import significant


def population_in(document: Document, *, independent: bool = False) -> Population:
    """The population alone, whatever is wrong with the rest of the design."""
    part = blank() | {"tests": document["tests"], "dependence": document.get("dependence", {})}
    part["study"]["prevalence"] = get_value(document, "study.prevalence")
    if independent:
        part["dependence"] = dict.fromkeys(GROUPS, 0.0)
    return population_of(parse_design(part))


def with_tests(document: Document, order: list[int | Document]) -> Document:
    """These tests, each a position in the present list or a new one. Values given pair by pair follow their tests."""
    old = document["tests"]
    changes: dict[str, Any] = {"tests": [old[item] if isinstance(item, int) else item for item in order]}
    for group in GROUPS:
        matrix = get_value(document, f"dependence.{group}")
        if isinstance(matrix, list):
            rows = [[matrix[a][b] if isinstance(a, int) and isinstance(b, int) else "" for b in order] for a in order]
            changes[f"dependence.{group}"] = rows[0][1] if len(order) == 2 else rows
    rates = get_value(document, "study.verification")
    if isinstance(rates, list) and len(order) != len(old):
        changes["study.verification"] = [*usual_verification(len(order))[:-1], rates[-1] if rates else 0.2]
    return rephrased(document, changes)


def new_test(document: Document, taken: list[Document]) -> Document:
    """A test to add, which starts as a copy of the first."""
    names = {test.get("name") for test in taken}
    name = next(name for i in range(len(taken), 99) if (name := f"New test {i}") not in names)
    return {**document["tests"][0], "name": name}


def pair_in(test: Document) -> tuple[str, str]:
    return SENSITIVITY_SPECIFICITY if test.keys() & set(SENSITIVITY_SPECIFICITY) else PREDICTIVE_VALUES


def with_pair(document: Document, index: int, pair: tuple[str, str]) -> Document:
    """The same test in the other pair of measures. Values that make no test yet are moved as they are."""
    test = document["tests"][index]
    stated = {new: test.get(old, "") for old, new in zip(pair_in(test), pair, strict=True)}
    with contextlib.suppress(ValueError, TypeError):
        prevalence = values.share()(get_value(document, "study.prevalence"))
        accuracy = accuracy_of(DiagnosticTest(**test), prevalence)
        stated = {key: significant(accuracy.value(key, prevalence)) for key in pair}
    return with_values(document, {f"tests.{index + 1}": {"name": test.get("name", "")} | stated})


def with_dependence_scale(document: Document, scale: str) -> Document:
    """The same dependence on another scale, as far as it can be worked out.

    A range converts differently for each group and pair, so it becomes the narrowest that covers them all.
    """
    changes: dict[str, Any] = {"dependence.scale": scale}
    low, high = (number_at(document, f"uncertainty.dependence.{end}") for end in (1, 2))
    with contextlib.suppress(DesignError, Unattainable):
        groups = population_in(document).groups
        for group in groups:
            safe = [dependence.rounded(value, scale) for value in group.on_scale(scale)]
            changes[f"dependence.{group.key}"] = as_stated(safe, len(group.rates))
        if low is not None and high is not None and scale != groups[0].scale:
            ends = [v for g in groups for end in reachable(g, (low, high)) for v in g.with_common(end).on_scale(scale)]
            changes["uncertainty.dependence"] = [dependence.rounded(end(ends), scale) for end in (min, max)]
    return with_values(document, changes)


def shows_tornado(document: Document) -> bool:
    stated = get_value(document, "uncertainty.tornado")
    return bool(document.get("uncertainty", {}).keys() & {"evidence", "dependence"} if stated is None else stated)


def with_tornado(document: Document, on: bool) -> Document:
    unstated = with_values(document, {"uncertainty.tornado": None})
    return unstated if shows_tornado(unstated) == on else with_values(document, {"uncertainty.tornado": on})
