"""Edits to how the tests and their dependence are stated, and to how sure the user is of them."""

import contextlib
from collections.abc import Sequence
from itertools import combinations
from typing import Any

from planner.common.errors import DesignError
from planner.common.text import significant
from planner.design.document import Document, get_value, with_values
from planner.design.needs import GROUPS
from planner.design.schema import DISCORDANT_RATE
from planner.editing import sources
from planner.editing.dependence_scales import can_convert, share_of, within_group
from planner.editing.list_of_tests import is_pairwise, uniform_matrix, with_pairwise
from planner.editing.measures import known_in
from planner.editing.placeholders import population_in
from planner.editing.projection import FACT_KEYS, dependence_scale, number_at, stated
from planner.editing.unused_values import with_conversion
from planner.model import dependence
from planner.model.accuracy import Unattainable
from planner.model.group import Group, as_stated, attainable_part
from planner.model.population import Population


def restated(document: Document, index: int, measures: Sequence[str]) -> Document:
    """The same test by other measures. One that does not follow from its facts is blank."""
    _, known_of_each = known_in(stated(document))
    known = known_of_each[index]
    facts = {measure: significant(known[measure]) if measure in known else "" for measure in measures}
    others = {key: value for key, value in document["tests"][index].items() if key not in FACT_KEYS}
    part = f"tests.{index + 1}"
    result = with_values(document, {part: others | facts})
    # What follows from the pilot's values alone is the pilot's too.
    return sources.after_edit(document, result) if sources.is_cited_for_some(document, part) else result


def with_dependence_scale(document: Document, scale: str) -> Document:
    """The same dependence on another scale, as far as it can be worked out."""
    if dependence_scale(document) == scale:
        return document
    keys = {"scale": "dependence.scale", "range": "uncertainty.dependence"}
    keys |= {group: f"dependence.{group}" for group in GROUPS}
    old = {name: get_value(document, key) for name, key in keys.items()} | {"scale": dependence_scale(document)}
    new = old | {"scale": scale}
    low = number_at(document, "uncertainty.dependence.1")
    high = number_at(document, "uncertainty.dependence.2")
    if DISCORDANT_RATE in (old["scale"], scale):
        # A share of everyone is of another size altogether, and one range of it cannot serve both groups.
        new |= {group: _blank_like(old[group]) for group in GROUPS} | {"range": None}
    with contextlib.suppress(DesignError, Unattainable):
        population = population_in(stated(document))
        groups = [group for group in population.stated_groups if can_convert(population, group, scale)]
        for group in groups:
            new[group.key] = _group_on_scale(population, group, scale, as_matrix=isinstance(old[group.key], list))
        if groups and new["range"] and low is not None and high is not None:
            new["range"] = _range_on_scale(groups, (low, high), scale)
    context = [get_value(document, "study.prevalence"), document["tests"]]
    result, converted = with_conversion(document, "dependence", old, new, context)
    result = with_values(result, {keys[name]: value for name, value in converted.items()})
    if any(isinstance(converted[group], list) for group in GROUPS):
        return with_pairwise(result, True)
    return result


def _blank_like(value: object) -> object:
    return uniform_matrix("", len(value)) if isinstance(value, list) else ""


def _group_on_scale(population: Population, group: Group, scale: str, *, as_matrix: bool) -> Any:
    tests = len(group.rates)
    share = share_of(population, group) if scale == DISCORDANT_RATE else 1.0
    own = within_group(scale)
    values = []
    for value, rates in zip(group.on_scale(own), combinations(group.rates, 2), strict=True):
        if scale == DISCORDANT_RATE:
            # The product keeps enough digits to stay within the bounds that the rounding respected.
            values.append(float(f"{dependence.rounded(value, own, rates) * share:.12g}"))
        else:
            values.append(dependence.rounded(value, own, rates))
    converted = as_stated(values, tests)
    # A matrix stays one, even where its pairs agree.
    if as_matrix and not isinstance(converted, list):
        return uniform_matrix(converted, tests)
    return converted


def _range_on_scale(groups: Sequence[Group], ends: tuple[float, float], scale: str) -> list[float]:
    """A range converts differently for each group and pair, so it becomes the narrowest that covers them all."""
    converted: list[float] = []
    for group in groups:
        for end in attainable_part(group, ends):
            converted.extend(group.with_common(end).on_scale(scale))
    return [dependence.rounded(end, scale, groups[0].rates) for end in (min(converted), max(converted))]


def with_preset(document: Document, fraction: float) -> Document:
    """The same fraction of the maximum in both groups, for every pair."""
    converted = with_dependence_scale(document, "fraction_of_max")
    common = with_pairwise(converted, False) if is_pairwise(converted) else converted
    return sources.after_edit(converted, with_values(common, {f"dependence.{group}": fraction for group in GROUPS}))


def shows_tornado(document: Document) -> bool:
    chosen = get_value(document, "uncertainty.tornado")
    if chosen is None:
        return bool(document.get("uncertainty", {}).keys() & {"evidence", "dependence"})
    return bool(chosen)


def with_tornado(document: Document, on: bool) -> Document:
    unstated = with_values(document, {"uncertainty.tornado": None})
    return unstated if shows_tornado(unstated) == on else with_values(document, {"uncertainty.tornado": on})
