"""The data frames of an RDS or RData file. This runs in a process of its own.

The file is only parsed, and its vectors copied out. No function, promise or class in it is ever built or run.
"""

import contextlib
import sys
from collections.abc import Iterator
from importlib.util import find_spec, module_from_spec
from typing import Any

import numpy as np

from planner.common.encoding import legacy_encoding
from planner.common.errors import InputError
from planner.data.formats.frame import check_size, packed


def _defer_rdata() -> None:
    """Put off the package's `__init__`, which loads pandas and xarray, until something that it defines is asked for.

    That the parser works without it is not promised by rdata, so pyproject.toml has an upper bound on its version.
    """
    if "rdata" in sys.modules or not (spec := find_spec("rdata")):
        return
    package = module_from_spec(spec)

    def finish_import(name: str) -> Any:
        del vars(package)["__getattr__"]
        assert spec.loader is not None
        spec.loader.exec_module(package)
        return getattr(package, name)

    vars(package)["__getattr__"] = finish_import
    sys.modules["rdata"] = package


_defer_rdata()

from rdata.parser import CharFlags, RObject, RObjectType, parse_data  # noqa: E402

from planner.data.formats.r_workspace import parse_workspace  # noqa: E402

_NUMBERS = (RObjectType.LGL, RObjectType.INT, RObjectType.REAL)
# A fitted model keeps copies of its data, which are of use only if the table itself was not saved.
_FITS = frozenset(("lm", "glm"))


def _pairs(node: RObject | None) -> Iterator[tuple[str, RObject]]:
    while node is not None and node.info.type is RObjectType.LIST and node.tag is not None:
        symbol = node.tag.referenced_object or node.tag
        value, node = node.value
        yield symbol.value.value.decode(errors="replace"), value


class _Reader:
    def __init__(self, encoding: str | None) -> None:
        self.encoding = encoding
        self.assumed = ""
        self.look_in_fits = False

    def _text(self, char: RObject) -> str | None:
        raw: bytes | None = char.value
        if raw is None:
            return None
        if char.info.gp & CharFlags.LATIN1:
            return raw.decode("cp1252", errors="replace")
        try:
            return raw.decode()
        except UnicodeError:
            self.assumed = self.encoding or self.assumed or legacy_encoding(raw)
            return raw.decode(self.assumed, errors="replace")

    def vector(self, node: RObject | None) -> list[Any]:
        if node is not None and node.info.type is RObjectType.STR:
            return [self._text(char) for char in node.value]
        if node is None or node.info.type not in _NUMBERS:
            return []
        return list(np.ma.asarray(node.value).tolist())

    def column(self, name: str, node: RObject) -> list[Any]:
        cells = self.vector(node)
        about = dict(_pairs(node.attributes))
        if "levels" in about:
            levels = dict(enumerate(self.vector(about["levels"]), 1))
            return packed(name, map(levels.get, cells), {})
        # What the haven package keeps of an SPSS or Stata file.
        missing = self.vector(about.get("na_values"))
        low, high = self.vector(about.get("na_range")) or (None, None)
        cells = [None if x is None or x in missing or (low is not None and low <= x <= high) else x for x in cells]
        codes = about.get("labels")
        return packed(name, cells, dict(zip(self.vector(codes), self.names(codes), strict=False)))

    def names(self, node: RObject | None) -> list[str]:
        return [name or "" for name in self.vector(dict(_pairs(node and node.attributes)).get("names"))]

    def frames(self, name: str, node: RObject, depth: int = 0) -> Iterator[tuple[str, list[Any]]]:
        """The node if it is a data frame, or those in it if it is a list."""
        if node.info.type is not RObjectType.VEC or depth > 2:
            return
        members = list(zip(self.names(node) or map(str, range(1, len(node.value) + 1)), node.value, strict=True))
        classes = self.vector(dict(_pairs(node.attributes)).get("class"))
        if _FITS.intersection(classes) and not self.look_in_fits:
            return
        if "data.frame" not in classes:
            for own, member in members:
                yield from self.frames(f"{name}${own}".removeprefix("$"), member, depth + 1)
            return
        plain = [
            (own, member)
            for own, member in members
            if member.info.type in (*_NUMBERS, RObjectType.STR) and "dim" not in dict(_pairs(member.attributes))
        ]
        if len(lengths := {len(member.value) for _, member in plain}) > 1:
            raise ValueError("columns of unequal length")
        check_size(max(lengths, default=0), len(plain))
        yield name, [self.column(own, member) for own, member in plain]


def _parsed(content: bytes) -> RObject:
    # The ordinary parser is the quicker, and takes every form of the file.
    with contextlib.suppress(Exception):
        return parse_data(content).object
    try:
        return parse_workspace(content)
    except Exception as error:
        raise InputError(
            "This R file cannot be read: it holds more than plain data, or was not copied whole. "
            'In R, save the table alone with saveRDS(x, "data.rds").'
        ) from error


def read(content: bytes, *, encoding: str | None) -> dict[str, Any]:
    top = _parsed(content)
    objects = list(_pairs(top)) or [("", top)]
    reader = _Reader(encoding)
    found = [frame for name, node in objects for frame in reader.frames(name, node)]
    if not found:
        reader.look_in_fits = True
        found = [frame for name, node in objects for frame in reader.frames(name, node)]
    if not found:
        raise InputError("This R file holds no data frame. Save the table with saveRDS(as.data.frame(x), ...).")
    return {name: (columns, None if encoding else reader.assumed or None) for name, columns in found}
