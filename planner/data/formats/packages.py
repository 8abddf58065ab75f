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
        formats = pyreadstat.read_sas7bcat(io.BytesIO(catalog), encoding, "dict")[1].value_labels
        formats = {name.rstrip("0123456789.").upper(): each for name, each in formats.items()}
        labels = {
            name: formats.get(used.rstrip("0123456789.").upper(), {}) for name, used in about.variable_to_label.items()
        }
    # Stata states its encoding only since it took up UTF-8, with the tagged layout.
    unstated = ending == "xport" or (ending == "dta" and not content.startswith(b"<stata_dta><header><release>11"))
    unstated = unstated or b"<release>117" in content[:40]
    assumed = "Windows-1252" if unstated and not encoding else None
    return {"": ([packed(name, cells, labels.get(name, {})) for name, cells in columns.items()], assumed)}
