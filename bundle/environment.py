"""Undoes what PyInstaller does to the environment before pvplanner's own code runs."""

import os
import sys
from pathlib import Path

from planner.version import VERSION


def _cache_folder() -> Path:
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local", "pvplanner", "cache")
    if sys.platform == "darwin":
        return Path.home() / "Library/Caches/pvplanner"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "pvplanner")


def keep_font_cache() -> None:
    """PyInstaller gives matplotlib a new, empty folder at every start, so that it reads every font again.

    The list names matplotlib's own fonts by relative paths, so it stays right when the bundle is moved. Another
    release may bring other fonts, and so has a list of its own. Where none can be kept, PyInstaller's folder serves.
    """
    try:
        folder = _cache_folder() / f"fonts-{VERSION}"
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return
    if os.access(folder, os.W_OK):
        os.environ["MPLCONFIGDIR"] = str(folder)


def show_qt_its_plugins() -> None:
    """Qt would learn of them from a variable that `restore_for_other_programs` removes."""
    from PySide6.QtCore import QCoreApplication

    QCoreApplication.addLibraryPath(os.environ["QT_PLUGIN_PATH"])


def restore_for_other_programs() -> None:
    """A program of the system's, such as zenity or fc-list, can crash on the bundle's libraries and plug-ins.

    This process loses nothing, since the loader read its search path when it started.
    """
    if sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
        if users_own := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = users_own
    for name in ("QT_PLUGIN_PATH", "QML2_IMPORT_PATH"):
        os.environ.pop(name, None)
    # The bundle's own reader of data files must now set its search path for itself, and not count on inheriting it.
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
