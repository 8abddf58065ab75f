"""What was typed for a choice that is not the present one. It waits in the draft, and comes back with that choice."""

from collections.abc import Mapping
from typing import Any

from planner.design.document import Document, get_value, with_values

ASIDE = "set_aside"


def kept(document: Document, name: str, default: Any = None) -> Any:
    return document.get(ASIDE, {}).get(name, default)


def keeping(document: Document, entries: Mapping[str, Any]) -> Document:
    """With these values set aside. None forgets one."""
    aside = {name: value for name, value in (document.get(ASIDE, {}) | dict(entries)).items() if value is not None}
    return {key: value for key, value in document.items() if key != ASIDE} | ({ASIDE: aside} if aside else {})


def swapped(document: Document, before: Mapping[str, str], after: Mapping[str, str]) -> Document:
    """Each maps the names of the values that apply to their keys. Those that no longer do are set aside."""
    gone, come = (
        {name: key for name, key in one.items() if name not in other}
        for one, other in ((before, after), (after, before))
    )
    result = keeping(document, {name: get_value(document, key) for name, key in gone.items()})
    result = with_values(result, dict.fromkeys(gone.values()))
    back = {key: value for name, key in come.items() if (value := kept(result, name)) is not None}
    return keeping(with_values(result, back), dict.fromkeys(come))


def imposing(document: Document, key: str, value: Any) -> Document:
    """With a value that another choice calls for. `released` undoes it."""
    if get_value(document, key) == value:
        return document
    imposed = kept(document, "imposed", {}) | {key: [get_value(document, key), value]}
    return keeping(with_values(document, {key: value}), {"imposed": imposed})


def released(document: Document) -> Document:
    """With the user's own values back in place of those that were imposed, unless the user has changed them since."""
    own = {
        key: own for key, (own, imposed) in kept(document, "imposed", {}).items() if get_value(document, key) == imposed
    }
    return keeping(with_values(document, own), {"imposed": None})


def restated(document: Document, place: str, old: Document, new: Document, context: Any) -> tuple[Document, Document]:
    """The document that remembers a change of form, and the values to use for it.

    Going back to the form in which values were typed gives them as typed, not as converted twice.
    """
    memos = kept(document, "conversions", [])
    memo = next((m for m in memos if m["place"] == place and m["to"] == old and m["context"] in (context, None)), None)
    typed = memo["from"] if memo else old
    others = [m for m in memos if m is not memo][-20:]
    if memo and (typed.keys(), typed.get("scale")) == (new.keys(), new.get("scale")):
        return keeping(document, {"conversions": others or None}), typed
    blank = all(value == "" or isinstance(value, dict) for value in new.values())
    memo = {"place": place, "from": typed, "to": new, "context": None if blank else context}
    return keeping(document, {"conversions": [*others, memo]}), new
