"""The log, and a way to show a failure while there is no window. Qt is not imported, since it may be what failed."""

import contextlib
import ctypes
import faulthandler
import os
import platform
import shutil
import subprocess
import sys
import time
from pathlib import Path

from planner.version import VERSION

_MOST_BYTES = 500_000
_MB_ICONERROR = 0x10


def path() -> Path:
    """Beside the preferences."""
    if sys.platform == "win32":
        folder = Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local")
    elif sys.platform == "darwin":
        folder = Path.home() / "Library/Preferences"
    else:
        folder = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config")
    return folder / "pvplanner" / "pvplanner.log"


def versions() -> str:
    return f"pvplanner {VERSION}, Python {platform.python_version()}, {platform.platform()}"


def write(text: str) -> bool:
    """Whether it was written. A log that cannot be must not stop the app."""
    try:
        log = path()
        log.parent.mkdir(parents=True, exist_ok=True)
        is_full = log.exists() and log.stat().st_size > _MOST_BYTES
        with log.open("w" if is_full else "a", encoding="utf-8", errors="replace") as stream:
            stream.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {versions()}\n{text}\n")
    except (OSError, RuntimeError):
        return False
    return True


def stand_in_for_streams() -> bool:
    """A windowed program on Windows has no standard streams, so the log takes their place. Whether it had none."""
    if sys.stderr is not None:
        return False
    target = path() if write("Started.") else Path(os.devnull)
    sys.stderr = target.open("a", encoding="utf-8", errors="replace", buffering=1)
    sys.stdout = sys.stdout or sys.stderr
    faulthandler.enable(sys.stderr)
    return True


def show_failure(message: str, details: str = "", *, unseen: bool) -> None:
    """Log it and print it. Where that would go `unseen`, the system's own message box shows it too."""
    if write(details or message) and details:
        message += f"\n\nThe details are in {path()}"
    print(message, file=sys.stderr)
    if unseen:
        with contextlib.suppress(OSError):
            _message_box(message)


def _message_box(message: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, message, "pvplanner", _MB_ICONERROR)
    else:
        alert = ("-e", "on run argv", "-e", 'display alert "pvplanner" message (item 1 of argv)', "-e", "end run")
        programs = {
            "osascript": alert,
            "zenity": ("--error", "--no-markup", "--text"),
            "kdialog": ("--error",),
            "xmessage": (),
        }
        for program, options in programs.items():
            if shutil.which(program):
                subprocess.run([program, *options, message], check=False)
                return
