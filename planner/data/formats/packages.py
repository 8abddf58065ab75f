"""A file of SPSS, Stata or SAS. This runs in a process of its own."""

import io
import math
import re
import struct
from typing import Any

import pyreadstat

from planner.common import limits
from planner.data.formats.frame import check_size, packed

# The reader converts text with iconv, whose names differ from Python's.
_ICONV_NAMES = {"mac-roman": "MACINTOSH", "shift_jis": "CP932", "utf-8-sig": "UTF-8"}
# SPSS states its encoding by a Windows code page. The reader does not know these, or not by iconv's name.
_CODE_PAGES = {10000: "MACINTOSH", 20932: "EUC-JP", 51932: "EUC-JP", 51949: "EUC-KR"}
# Every byte is a letter in this one, so nothing fails to convert.
_LAST_RESORT = "ISO-8859-1"
_DOUBLE_BYTES = 8


def read(content: bytes, catalog: bytes = b"", *, ending: str, encoding: str | None) -> dict[str, Any]:
    """Declared missing values come out as missing. SAS keeps its value labels in a catalog."""
    known: str | None
    if encoding:
        known = _ICONV_NAMES.get(encoding, encoding.replace("_", "-").replace("iso8859", "iso-8859"))
    else:
        known = _spss_encoding(content) if ending == "sav" else None
    assumed = None if encoding or _states_encoding(content, ending) else "Windows-1252"
    try:
        return {"": (_columns(content, catalog, ending, known), assumed)}
    except (pyreadstat.ReadstatError, UnicodeError):
        # If the letters alone were at fault, the counts can still be had.
        return {"": (_columns(content, catalog, ending, _LAST_RESORT), _LAST_RESORT)}


def _columns(content: bytes, catalog: bytes, ending: str, encoding: str | None) -> list[list[Any]]:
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
    if ending in ("sas7bdat", "xport"):
        for name, length in about.variable_storage_width.items():
            if length < _DOUBLE_BYTES:
                columns[name] = [untruncated(x, length) if isinstance(x, float) else x for x in columns[name]]
    return [packed(name, cells, labels.get(name, {})) for name, cells in columns.items()]


def untruncated(number: float, length: int) -> float:
    """SAS stores a short number by dropping its last bytes. This is the briefest decimal that it could have been."""
    if number.is_integer() or not math.isfinite(number):
        return number
    # The sign and the exponent take 12 bits.
    lost = abs(number) * 2.0 ** (12 - 8 * length)
    decimals = (float(f"{number:.{digits}g}") for digits in range(1, 16))
    return next((decimal for decimal in decimals if 0 <= abs(decimal) - abs(number) < lost), number)


def _spss_encoding(content: bytes) -> str | None:
    """The code page is the last of the eight integers in the record of type 7 and subtype 3."""
    for order in "<>":
        if record := re.search(re.escape(struct.pack(f"{order}4i", 7, 3, 4, 8)) + rb".{28}(.{4})", content, re.DOTALL):
            (code_page,) = struct.unpack(f"{order}i", record[1])
            return _CODE_PAGES.get(code_page)
    return None


def _format_name(name: str) -> str:
    """A SAS format without its width."""
    return name.rstrip("0123456789.").upper()


def _states_encoding(content: bytes, ending: str) -> bool:
    if ending == "dta":
        # Stata took up UTF-8 with release 118 of its format. The tagged layout began one release earlier.
        return content.startswith(b"<stata_dta><header><release>11") and b"<release>117" not in content[:40]
    return ending != "xport"
