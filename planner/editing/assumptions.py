"""Edits to how the tests and their dependence are stated, and to how sure the user is of them."""

import contextlib
from itertools import combinations
from typing import Any

from planner.common.errors import DesignError
from planner.common.text import significant
from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import ENDPOINTS
from planner.design.needs import GROUPS
from planner.editing.list_of_tests import is_pairwise, with_pairwise
from planner.editing.placeholders import population_in
from planner.editing.projection import CELLS, COUNTS, number_at, stated
from planner.editing.unused_values import restated
from planner.model import dependence
from planner.model.accuracy import Unattainable
from planner.model.group import as_stated, attainable_part


def with_form(document: Document, index: int, form: tuple[str, ...]) -> Document:
    """The same test in another pair of measures, or as `(COUNTS,)`. What does not follow from its values is blank."""
    test = document["tests"][index]
    old = {key: value for key, value in test.items() if key in (*ENDPOINTS, COUNTS)}
    new: dict[str, Any] = {COUNTS: dict.fromkeys(CELLS, "")} if form == (COUNTS,) else dict.fromkeys(form, "")
    with contextlib.suppress(DesignError):
        alone = population_in(stated(document | {"tests": [old]}), independent=True)
        new |= {key: significant(alone.value(key, 0)) for key in form if alone.knows(key)}
    result, values = restated(document, "test", old, new, [get_value(document, "study.prevalence")])
    return with_values(result, {f"tests.{index + 1}": {k: v for k, v in test.items() if k not in old} | values})


def with_dependence_scale(document: Document, scale: str) -> Document:
    """The same dependence on another scale, as far as it can be worked out.

    A range converts differently for each group and pair, so it becomes the narrowest that covers them all.
    """
    keys = {"scale": "dependence.scale", "range": "uncertainty.dependence"} | {g: f"dependence.{g}" for g in GROUPS}
    old = {name: get_value(document, key) for name, key in keys.items()}
    old["scale"], new = old["scale"] or "correlation", old | {"scale": scale}
    low, high = (number_at(document, f"uncertainty.dependence.{end}") for end in (1, 2))
    if old["scale"] == scale:
        return document
    with contextlib.suppress(DesignError, Unattainable):
        groups = population_in(stated(document)).stated_groups
        for group in groups:
            pairs = zip(group.on_scale(scale), combinations(group.rates, 2), strict=True)
            safe = as_stated([dependence.rounded(value, scale, rates) for value, rates in pairs], len(group.rates))
            # A matrix stays one, even where its pairs agree.
            if isinstance(old[group.key], list) and not isinstance(safe, list):
                safe = [[1.0 if a == b else safe for b in range(len(group.rates))] for a in range(len(group.rates))]
            new[group.key] = safe
        if groups and low is not None and high is not None:
            ends = [v for g in groups for end in attainable_part(g, (low, high)) for v in g.with_common(end).on_scale(scale)]
            new["range"] = [dependence.rounded(end(ends), scale, groups[0].rates) for end in (min, max)]
    context = [get_value(document, "study.prevalence"), document["tests"]]
    result, values = restated(document, "dependence", old, new, context)
    result = with_values(result, {keys[name]: value for name, value in values.items()})
    return with_pairwise(result, True) if any(isinstance(values[group], list) for group in GROUPS) else result


def with_preset(document: Document, fraction: float) -> Document:
    """The same fraction of the maximum in both groups, for every pair."""
    document = with_dependence_scale(document, "fraction_of_max")
    document = with_pairwise(document, False) if is_pairwise(document) else document
    return with_values(document, {f"dependence.{group}": fraction for group in GROUPS})


def shows_tornado(document: Document) -> bool:
    chosen = get_value(document, "uncertainty.tornado")
    return bool(document.get("uncertainty", {}).keys() & {"evidence", "dependence"} if chosen is None else chosen)


def with_tornado(document: Document, on: bool) -> Document:
    unstated = with_values(document, {"uncertainty.tornado": None})
    return unstated if shows_tornado(unstated) == on else with_values(document, {"uncertainty.tornado": on})
