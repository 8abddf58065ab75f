"""A file of SPSS, Stata or SAS. This runs in a process of its own."""

import io
from typing import Any

import pyreadstat

from planner.common import limits
from planner.data.formats.frame import check_size, packed


def read(content: bytes, catalog: bytes = b"", *, ending: str, encoding: str | None) -> dict[str, Any]:
    """Declared missing values come out as missing. SAS keeps its value labels in a catalog."""
    reader = getattr(pyreadstat, f"read_{ending}")
    options = {"output_format": "dict", "encoding": encoding, "disable_datetime_conversion": True}
    _, about = reader(io.BytesIO(content), metadataonly=True, **options)
    width = len(about.column_names)
    check_size(about.number_rows or 0, width)
    # Some files do not say how long they are.
    most = 0 if about.number_rows else min(limits.DATA_ROWS, limits.SHEET_CELLS // max(1, width)) + 1
    columns, about = reader(io.BytesIO(content), row_limit=most, **options)
    check_size(max(map(len, columns.values()), default=0), width)
    labels = about.variable_value_labels
    if catalog:
        _, in_catalog = pyreadstat.read_sas7bcat(io.BytesIO(catalog), encoding, "dict")
        formats = {_format_name(name): each for name, each in in_catalog.value_labels.items()}
        labels = {name: formats.get(_format_name(used), {}) for name, used in about.variable_to_label.items()}
    assumed = None if encoding or _states_encoding(content, ending) else "Windows-1252"
    return {"": ([packed(name, cells, labels.get(name, {})) for name, cells in columns.items()], assumed)}


def _format_name(name: str) -> str:
    """A SAS format without its width."""
    return name.rstrip("0123456789.").upper()


def _states_encoding(content: bytes, ending: str) -> bool:
    if ending == "dta":
        # Stata took up UTF-8 with release 118 of its format. The tagged layout began one release earlier.
        return content.startswith(b"<stata_dta><header><release>11") and b"<release>117" not in content[:40]
    return ending != "xport"
