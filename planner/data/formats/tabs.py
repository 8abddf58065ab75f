"""Tells a file's format by its first bytes, since files are often given the wrong ending, and gives its tables."""

import bz2
import codecs
import contextlib
import lzma
import re
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from planner.common import limits
from planner.common.encoding import decode, unknown_encoding
from planner.common.errors import Caution, InputError
from planner.common.text import quoted
from planner.data.formats.delimited import delimited_rows, delimiter_of
from planner.data.formats.frame import unpacked
from planner.data.formats.reader_process import read_apart
from planner.data.formats.tab import Catalog, Marks, Tab, reading
from planner.data.formats.workbook import zipped_tabs

ENDINGS = ("csv", "tsv", "txt", "xlsx", "xls", "ods", "sav", "zsav", "dta", "sas7bdat", "xpt", "rds", "rda", "RData")

CATALOG_UNREAD = "catalog_unread"

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PACKAGES = (
    (rb"\$FL[23]@\(#\)", "sav", "an SPSS file"),
    (rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01", "dta", "a Stata file"),
    (rb"\0{12}\xc2\xea\x81\x60", "sas7bdat", "a SAS file"),
    (rb"HEADER RECORD\*{7}LIB", "xport", "a SAS transport file"),
)
_R = re.compile(rb"RD[XAB][23]\r?\n|[XB]\n[\0\2\3]\0\0|A\r?\n[23]\r?\n\d{6}\r?\n")


def tabs_of(content: bytes, encoding: str | None = None, catalog: Catalog | None = None) -> dict[str, Tab]:
    """By name, which is empty where the format holds one table."""
    if content.startswith(_ZIP):
        return zipped_tabs(content)
    if content.startswith(_OLE):
        return {
            name: Tab(partial(iter, rows), visible, partial(_marks, marks))
            for name, visible, rows, marks in read_apart("xls", "a workbook", content)
        }
    if b"ENCRYPTEDSAV" in content[:40]:
        raise InputError("The file is protected by a password. Open it in SPSS, and save a copy without one.")
    for mark, ending, kind in _PACKAGES:
        if re.match(mark, content):
            read = partial(read_apart, "packages", kind, content, ending=ending, encoding=_codec(encoding))
            return _labelled_frames(read, catalog) if catalog else _frames(read())
    plain = _decompressed(content)
    if _R.match(plain):
        return _frames(read_apart("r_data", "an R file", plain, encoding=_codec(encoding)))
    text, assumed = decode(plain, encoding)
    if text.count("\n") > limits.DATA_ROWS + limits.HEADER_ROWS:
        raise too_many_rows()
    delimiter = delimiter_of(text)
    return {"": Tab(partial(delimited_rows, text, delimiter), assumed=assumed, decimal_commas=delimiter != ",")}


def _frames(sent: dict[str, Any]) -> dict[str, Tab]:
    return {name: unpacked(columns, assumed) for name, (columns, assumed) in sent.items()}


def _labelled_frames(read: Callable[..., dict[str, Any]], catalog: Catalog) -> dict[str, Tab]:
    """A bad catalog can crash the reader, so only a second reading without it shows which file is at fault."""
    if catalog.content:
        with contextlib.suppress(InputError):
            return _frames(read(catalog.content))
    message = (
        f"The SAS catalog {quoted(catalog.name)} beside the file cannot be read, so the data were read without their "
        "value labels. Check what each code means."
    )
    cautions = (Caution(CATALOG_UNREAD, message),)
    return {name: replace(tab, cautions=cautions) for name, tab in _frames(read()).items()}


def _codec(encoding: str | None) -> str | None:
    """Python's own name for it."""
    try:
        return encoding and codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise unknown_encoding(encoding) from None


def too_many_rows() -> InputError:
    return InputError(
        f"The file has over {limits.DATA_ROWS:,} rows. Give one row for each pattern, with a count column."
    )


def _marks(sent: dict[str, Any]) -> Marks:
    marks = Marks(**sent)
    marks.uncalculated = {int(column): rows for column, rows in marks.uncalculated.items()}
    return marks


def _decompressed(content: bytes) -> bytes:
    """R compresses its files in any of three ways."""
    make: Callable[[], Any]
    if content.startswith(b"\x1f\x8b"):
        make = partial(zlib.decompressobj, zlib.MAX_WBITS + 16)
    elif re.match(rb"BZh[1-9]1AY&SY", content):
        make = bz2.BZ2Decompressor
    elif content.startswith(b"\xfd7zXZ\0"):
        make = partial(lzma.LZMADecompressor, memlimit=2**30)
    else:
        return content
    parts = []
    room = limits.DATA_BYTES + 1
    with reading("an R file"):
        while content:
            stream = make()
            parts.append(stream.decompress(content, room))
            if (room := room - len(parts[-1])) <= 0:
                raise InputError(
                    f"The file is too large: unpacked, it may hold at most {limits.DATA_BYTES // 10**6} MB."
                )
            if not stream.eof or len(parts) > 10_000:
                raise EOFError
            content = stream.unused_data
    return b"".join(parts)
