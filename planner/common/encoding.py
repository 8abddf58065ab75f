"""Bytes to text, for design files and data files alike."""

import codecs
import re
from itertools import islice
from typing import NamedTuple

from planner.common.errors import Caution, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "Windows-1252"
_OTHER_SCRIPTS = {
    **{f"cp125{i}": f"Windows-125{i}" for i in (1, 3, 5, 6)},
    **{"cp932": "Shift_JIS", "gb18030": "GB18030", "cp949": "CP949", "cp950": "CP950"},
}


class Decoded(NamedTuple):
    text: str
    # The code page that was assumed because the file does not say which it uses.
    assumed: str | None


def decode(content: bytes, encoding: str | None = None) -> Decoded:
    """Text with line feeds as its only line ending.

    A file that is not Unicode is read in its likeliest code page. They all agree on digits and
    plain letters, so a wrong guess can garble a name but never a number.
    """
    known = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    known = known or encoding or _unmarked_utf16(content)
    assumed = None
    try:
        text = content.decode(known or "utf-8")
    except (LookupError, TypeError):
        raise unknown_encoding(encoding) from None
    except UnicodeError:
        if known:
            raise InputError(f"The file is not valid {known} text: it may be damaged or cut short.") from None
        text = content.decode(assumed := legacy_encoding(content), errors="replace")
    if "\0" in text:
        raise InputError("This is not a text file: it holds binary data.")
    # Old DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return Decoded(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), assumed)


def legacy_encoding(content: bytes) -> str:
    """Western, unless whole words are beyond ASCII. A few accents cannot tell one Latin page from another."""
    cells = (found[0] for found in re.finditer(rb"[^\n\r\t,;\"]+", content[:1_000_000]))
    sample = b" ".join(islice(dict.fromkeys(cell for cell in cells if not cell.isascii()), 500))
    if b"\0" in sample or not re.search(rb"(?:[\x80-\xff][\x40-\xff]){2}[\x80-\xff]|[\x80-\xff]{4}", sample):
        return _WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS)).best()
    return _OTHER_SCRIPTS.get(best.encoding, _WESTERN) if best else _WESTERN


def unknown_encoding(name: str | None) -> InputError:
    return InputError(f'"{name}" is not a known encoding. Try cp1252, cp1251 or shift_jis.')


def assumed_encoding(name: str, advice: str) -> Caution:
    message = f"The file does not say how its letters are encoded, so it was read as {name}."
    return Caution("encoding_assumed", f"{message} {advice}")


def _unmarked_utf16(content: bytes) -> str | None:
    """Mostly Latin UTF-16 text has a zero in every other byte."""
    head = content[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
