"""Whether this machine can show a Qt window. On Linux, Qt aborts with a misleading message where it cannot."""

import ctypes
import os
import sys

# Each library that Qt's wheels leave to the system, and the Debian or Ubuntu package that has it.
_ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_X11 = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def _platform() -> str:
    """The Qt platform that will be used on Linux, or nothing where there is no screen."""
    chosen = os.environ.get("QT_QPA_PLATFORM", "")
    if chosen and not chosen.startswith(("xcb", "wayland")):
        return chosen
    if os.environ.get("WAYLAND_DISPLAY") and not chosen.startswith("xcb"):
        return "wayland"
    return "xcb" if os.environ.get("DISPLAY") else ""


def has_screen() -> bool:
    return not sys.platform.startswith("linux") or bool(_platform())


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_libraries() -> str:
    """What to install, or nothing where all is there."""
    if not sys.platform.startswith("linux"):
        return ""
    needed = _ALWAYS | (_X11 if _platform() == "xcb" else {})
    missing = {library: package for library, package in needed.items() if not _loads(library)}
    if not missing:
        return ""
    return (
        f"The app's window needs system libraries that are missing here: {', '.join(missing)}.\n"
        f"On Debian or Ubuntu, install them with:\n\n    sudo apt install {' '.join(missing.values())}\n\n"
        "On other systems, install the packages that provide those files. The pvplanner command works without them."
    )
