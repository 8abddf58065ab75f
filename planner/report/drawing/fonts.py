"""Finds installed fonts for the characters in users' text, since a missing one is silently drawn as a box."""

import contextlib
import sys
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib import font_manager, ft2font

from planner.common.errors import Caution

BASE = "DejaVu Sans"


class Fonts(NamedTuple):
    families: tuple[str, ...]
    # The characters that no installed font has.
    missing: str


def bundled_folder() -> Path:
    """Where matplotlib keeps the base font, which is therefore on every machine."""
    return Path(matplotlib.get_data_path()) / "fonts" / "ttf"


def fonts_for(text: str) -> Fonts:
    return _covering("".join(sorted({c for c in text if ord(c) > 126 and not _invisible(c)})))


def find_new_fonts(text: str) -> None:
    """Where the text needs them, take up fonts that were installed since matplotlib made its list, which it keeps."""
    if not fonts_for(text).missing:
        return
    folders = [*font_manager.X11FontDirectories, *font_manager.OSXFontDirectories, *font_manager.MSUserFontDirectories]
    if sys.platform == "win32":
        folders.append(font_manager.win32FontDirectory())
    known = {entry.fname for entry in font_manager.fontManager.ttflist}
    for path in sorted({*font_manager.findSystemFonts(), *font_manager.findSystemFonts(folders)} - known):
        with contextlib.suppress(OSError, RuntimeError, ValueError):
            font_manager.fontManager.addfont(path)
            _covering.cache_clear()


def _invisible(character: str) -> bool:
    selects_variant = 0xFE00 <= ord(character) <= 0xFE0F or 0xE0100 <= ord(character) <= 0xE01EF
    return selects_variant or unicodedata.category(character) in ("Cc", "Cf", "Zs", "Zl", "Zp")


def drawable(text: str) -> str:
    """For a plot: a mark for each character that no font has, and nothing that the base font cannot pass over."""
    marks = dict.fromkeys(fonts_for(text).missing, "\ufffd")
    unseen = "".join({c for c in text if c != "\n" and _invisible(c)})
    if unseen.strip(" "):
        marks |= {c: " " if c.isspace() else "" for c in _lacking(_base_file(), unseen)}
    return text.translate(str.maketrans(marks))


def _base_file() -> str:
    return str(bundled_folder() / "DejaVuSans.ttf")


@cache
def _covering(characters: str) -> Fonts:
    families = [BASE]
    entries = font_manager.fontManager.ttflist
    characters = _lacking(_base_file(), characters)
    # Matplotlib's "Last Resort" and macOS's ".LastResort" have a placeholder for every character.
    upright = (e for e in entries if e.style == "normal" and "lastresort" not in e.name.replace(" ", "").lower())
    for entry in sorted(upright, key=lambda e: (e.weight not in (400, "normal"), "Sans" not in e.name, e.name)):
        if not characters:
            break
        if entry.name not in families and (rest := _lacking(entry.fname, characters)) != characters:
            families.append(entry.name)
            characters = rest
    return Fonts(tuple(families), characters)


def _lacking(path: str, characters: str) -> str:
    try:
        font = ft2font.FT2Font(path)
    except (OSError, RuntimeError):  # Uninstalled since matplotlib listed it, or of a kind that it cannot draw.
        return characters
    return "".join(c for c in characters if not font.get_char_index(ord(c)))


def font_cautions(text: str) -> tuple[Caution, ...]:
    missing = fonts_for(text).missing
    if not missing:
        return ()
    return (
        Caution(
            "missing_glyphs",
            f"No font that could be found has the characters {' '.join(missing[:10])}, so the report may show boxes "
            "in their place. Install a font for that script, such as one of the Noto family, and export again.",
        ),
    )
