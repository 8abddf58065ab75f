"""What was typed for a choice that is not the present one. It waits in the draft, and comes back with that choice."""

import copy
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from planner.design.document import Document, get_value, with_values

# The draft's table of unused values. It is written to the recovery file, and never to a design file.
UNUSED = "set_aside"


@dataclass(frozen=True)
class Slot:
    """Where one unused value waits."""

    # A dotted key of the design, or the name of something else that the draft remembers.
    field: str
    # Tells apart the values of a field that has one for each kind of study, such as "one test".
    scope: str = ""

    @property
    def name(self) -> str:
        return f"{self.field} for {self.scope}" if self.scope else self.field


# A recovery file left by release 1.0 has other names for some slots.
_FORMER_NAMES = {
    r"(sides|rule) of True": r"hypothesis.\1 for one test",
    r"(sides|rule) of False": r"hypothesis.\1 for several tests",
    r"chance": r"goal.chance",
    r"verification of (\d+)": r"study.verification for \1 tests",
    r"(\S+) of (\d+), fixed": r"fixed \1 for \2 tests",
    r"rates of (\d+) by pattern": r"rates by pattern for \1 tests",
    r"pairs as (.+)": r"pairwise dependence for \1",
    r"one for all pairs as (.+)": r"common dependence for \1",
}
_IMPOSED = Slot("imposed")
_CONVERSIONS = Slot("conversions")
_MOST_CONVERSIONS = 20


@lru_cache(maxsize=256)
def _present_name(name: str) -> str:
    for former, present in _FORMER_NAMES.items():
        if found := re.fullmatch(former, name):
            return found.expand(present)
    return name


def _unused_values(document: Document) -> dict[str, Any]:
    return {_present_name(name): value for name, value in document.get(UNUSED, {}).items()}


def unused_value(document: Document, slot: Slot, default: Any = None) -> Any:
    return _unused_values(document).get(slot.name, default)


def with_unused(document: Document, entries: Mapping[Slot, Any]) -> Document:
    """With these values waiting in their slots. None empties a slot."""
    unused = _unused_values(document) | {slot.name: value for slot, value in entries.items()}
    unused = {name: value for name, value in unused.items() if value is not None}
    result = {key: value for key, value in document.items() if key != UNUSED}
    if unused:
        result[UNUSED] = unused
    return result


def with_fields_in_use(document: Document, before: Sequence[Slot], after: Sequence[Slot]) -> Document:
    """The values of the fields that go out of use wait in their slots, and those that come into use leave theirs."""
    going = [slot for slot in before if slot not in after]
    coming = [slot for slot in after if slot not in before]
    result = with_unused(document, {slot: get_value(document, slot.field) for slot in going})
    result = with_values(result, {slot.field: None for slot in going})
    returning = {slot.field: value for slot in coming if (value := unused_value(result, slot)) is not None}
    return with_unused(with_values(result, returning), dict.fromkeys(coming))


def with_imposed(document: Document, key: str, value: Any) -> Document:
    """With a value that another choice calls for. `without_imposed` undoes it."""
    own = get_value(document, key)
    if own == value:
        return document
    imposed = unused_value(document, _IMPOSED, {}) | {key: [own, value]}
    return with_unused(with_values(document, {key: value}), {_IMPOSED: imposed})


def without_imposed(document: Document) -> Document:
    """With the user's own values back in place of those that were imposed, unless the user has changed them since."""
    restored = {}
    for key, (own, imposed) in unused_value(document, _IMPOSED, {}).items():
        if get_value(document, key) == imposed:
            restored[key] = own
    return with_unused(with_values(document, restored), {_IMPOSED: None})


def with_conversion(
    document: Document, place: str, old: Document, new: Document, context: Any
) -> tuple[Document, Document]:
    """The document that remembers a change of form from `old` to `new`, and the values to use for it.

    Going back to the form in which values were typed gives them as typed, not as converted twice. That holds only
    while the `context`, the other values on which the conversion rested, stays the same.
    """

    def led_here(conversion: Document) -> bool:
        return conversion["place"] == place and conversion["to"] == old and conversion["context"] in (context, None)

    conversions = unused_value(document, _CONVERSIONS, [])
    earlier = next(filter(led_here, conversions), None)
    others = [conversion for conversion in conversions if conversion is not earlier][-_MOST_CONVERSIONS:]
    typed = earlier["from"] if earlier else old
    if earlier and typed.keys() == new.keys() and typed.get("scale") == new.get("scale"):
        return with_unused(document, {_CONVERSIONS: others or None}), typed
    blank = all(value == "" or isinstance(value, dict) for value in new.values())
    latest = {"place": place, "from": typed, "to": new, "context": None if blank else context}
    # A copy, since what it shared with the draft would follow the draft's later edits.
    return with_unused(document, {_CONVERSIONS: [*others, copy.deepcopy(latest)]}), new
