"""Which values an edit has changed."""

from collections.abc import Iterator

from planner.design.document import Document
from planner.editing.unused_values import UNUSED


def changed_keys(before: Document, after: Document) -> list[str]:
    """Dotted keys of the values in use. A list that has changed its length counts as one value."""
    return [key for key in _differences(before, after, ()) if key.partition(".")[0] != UNUSED]


def _differences(before: object, after: object, path: tuple[str, ...]) -> Iterator[str]:
    if isinstance(before, dict | None) and isinstance(after, dict | None) and (before or after):
        old = before or {}
        new = after or {}
        for key in old | new:
            yield from _differences(old.get(key), new.get(key), (*path, key))
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        for place, (first, second) in enumerate(zip(before, after, strict=True), 1):
            yield from _differences(first, second, (*path, str(place)))
    elif before != after and not (before in (None, "") and after in (None, "")):
        yield ".".join(path)
