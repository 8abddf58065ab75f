"""Edits to the verification rates of arms that each have their own."""

from collections.abc import Sequence
from typing import Any

from planner.design.document import Document, get_value, with_values
from planner.editing import shape
from planner.editing.unused_values import Slot, unused_value, with_unused

_RATES = "study.verification"
_COMMON = Slot(_RATES, "all arms")
# By the arm's place. The comparator's stays last as arms are added, so it has a name.
_OWN = Slot(_RATES, "each arm")
# That the arms had their own rates, while the study has no use for them.
_HAD_OWN = Slot("rates by arm")


def common_rate(rates: list[Any]) -> Any:
    """Blank where they differ."""
    return rates[0] if rates and all(rate == rates[0] for rate in rates) else ""


def has_own_rates(document: Document) -> bool:
    rates = get_value(document, _RATES)
    return isinstance(rates, list) and bool(rates) and all(isinstance(arm, list) for arm in rates)


def _places(arms: int) -> list[str]:
    return [*map(str, range(1, arms)), "comparator"]


def with_own_rates(document: Document, on: bool) -> Document:
    if on == has_own_rates(document):
        return document
    rates = get_value(document, _RATES)
    waiting = unused_value(document, _OWN, {})
    if on:
        start = ["", ""] if waiting else rates
        own = [list(waiting.get(place, start)) for place in _places(len(document["tests"]))]
        return with_unused(with_values(document, {_RATES: own}), {_COMMON: rates})
    common = unused_value(document, _COMMON) or [common_rate(list(after)) for after in zip(*rates, strict=False)]
    waiting = waiting | dict(zip(_places(len(rates)), rates, strict=True))
    return with_unused(with_values(document, {_RATES: common}), {_COMMON: None, _OWN: waiting})


def with_own_rates_waiting(document: Document) -> Document:
    """Before an edit that knows only one list of rates. `with_own_rates_back` follows it."""
    if not has_own_rates(document):
        return document
    return with_unused(with_own_rates(document, False), {_HAD_OWN: True})


def with_own_rates_back(document: Document) -> Document:
    in_use = shape.layout_in(document) == shape.ARMS and isinstance(get_value(document, _RATES), list)
    if not (in_use and unused_value(document, _HAD_OWN)):
        return document
    return with_own_rates(with_common_rates_kept(document), True)


def with_common_rates_kept(document: Document) -> Document:
    """The arms' own rates go on waiting until they are asked for."""
    return with_unused(document, {_HAD_OWN: None})


def with_waiting_rates_in_order(document: Document, order: Sequence[int]) -> Document:
    """After the arms have changed places. `order` lists their former places."""
    waiting = unused_value(document, _OWN, {})
    places = _places(len(order))
    moved = {new: waiting[places[old]] for new, old in zip(places, order, strict=True) if places[old] in waiting}
    of_other_arms = {place: rates for place, rates in waiting.items() if place not in places}
    return with_unused(document, {_OWN: (of_other_arms | moved) or None})
