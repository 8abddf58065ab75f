"""Immutable results, and their form as strict JSON."""

import dataclasses
import math
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

V = TypeVar("V")

# Field metadata: left out of the JSON when None; never in the JSON.
OPTIONAL = {"json": "optional"}
HIDDEN = {"json": "hidden"}


class FrozenMap(Mapping[str, V]):
    """A read-only mapping that, unlike `MappingProxyType`, can be hashed and pickled."""

    def __init__(self, items: Mapping[str, V]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> V:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


class Record:
    """Base of the frozen dataclasses whose attributes are the JSON keys."""

    def to_dict(self) -> dict[str, Any]:
        """Plain dicts, lists and numbers, with None where a number is not finite."""
        result: dict[str, Any] = plain(self)
        return result


def finite(value: float) -> float | None:
    """`value` as a Python float, or None if it is NaN or infinite."""
    return float(value) if math.isfinite(value) else None


def plain(value: Any) -> Any:
    """`value` as dicts, lists and finite numbers."""
    if dataclasses.is_dataclass(value):
        result = {}
        for field in dataclasses.fields(value):
            item, kind = getattr(value, field.name), field.metadata.get("json")
            if kind != "hidden" and not (kind == "optional" and item is None):
                # A trailing underscore only keeps a name such as `global` clear of Python's keywords.
                result[field.name.removesuffix("_")] = plain(item)
        return result
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return finite(value) if isinstance(value, float) else value
