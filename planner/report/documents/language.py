"""The user's language, as the system gives it, and the English that suits it."""

import ctypes
import os
import plistlib
import re
import sys
from pathlib import Path

# The report's own spelling.
_BRITISH = "en-GB"
# Where Word has a dictionary of English.
_ENGLISH_REGIONS = ("AU", "BZ", "CA", "GB", "HK", "IE", "IN", "JM", "MY", "NZ", "PH", "SG", "TT", "US", "ZA", "ZW")
# "de_CH.UTF-8", "zh-Hant-TW" or "fr". "C" and "POSIX" name no language.
_LOCALE = re.compile(r"(?P<language>[a-z]{2,3})(?:[-_][A-Z][a-z]{3})?(?:[-_](?P<region>[A-Z]{2}))?(?![A-Za-z])")
_LONGEST_WINDOWS_NAME = 85


def _system_locale() -> str:
    """Python's `locale` has Windows's names in another form, and none for an app that the Finder starts."""
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if name := os.environ.get(variable):
            return name
    if sys.platform == "win32":
        buffer = ctypes.create_unicode_buffer(_LONGEST_WINDOWS_NAME)
        ctypes.windll.kernel32.GetUserDefaultLocaleName(buffer, len(buffer))
        return buffer.value
    return _mac_locale() if sys.platform == "darwin" else ""


def _mac_locale() -> str:
    try:
        preferences = plistlib.loads((Path.home() / "Library/Preferences/.GlobalPreferences.plist").read_bytes())
    except (OSError, ValueError):
        return ""
    return str(preferences.get("AppleLocale", ""))


def users_language() -> str:
    """Such as "de-CH". British English where the system names none."""
    found = _LOCALE.match(_system_locale())
    if found is None:
        return _BRITISH
    return "-".join(filter(None, found.group("language", "region")))


def english_for(language: str) -> str:
    """The report is in English, so under any other language a spelling check would mark every word of it."""
    name, _, region = language.partition("-")
    return language if name == "en" and region in _ENGLISH_REGIONS else _BRITISH
