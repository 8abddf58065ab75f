"""The licences of all that is in the bundle, found from the files that go into it."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_LICENCE = re.compile(r"(licen[cs]e|copying|notice|copyright)", re.IGNORECASE)
_QT = """Qt, PySide6 and Shiboken6 are copyright The Qt Company Ltd and other contributors. They are used unchanged,
under the GNU Lesser General Public License, version 3, whose text follows. They are separate shared libraries in this
app's folder, and you may replace them with other builds. Their source, with the notices of the components that Qt
includes (ICU among them), is at https://download.qt.io/official_releases/, under the version above.
"""


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _packages(files: set[Path]) -> Iterator[tuple[str, str]]:
    for package in sorted(metadata.distributions(), key=lambda package: package.name.lower()):
        own = [Path(str(package.locate_file(file))) for file in package.files or ()]
        # PyInstaller's own code is the start of each program.
        if package.name == "pvplanner" or (files.isdisjoint(own) and package.name.lower() != "pyinstaller"):
            continue
        texts = [_text(f) for f in own if _LICENCE.match(f.name) and f.suffix not in (".py", ".pyc") and f.is_file()]
        if package.name.lower().startswith("pyside6"):
            texts += [_QT, *map(_text, sorted(Path(__file__).with_name("licences").iterdir(), reverse=True))]
        stated = package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or []
        yield f"{package.name} {package.version}", "\n\n".join(texts or stated)


def _system_libraries(files: set[Path]) -> Iterator[tuple[str, str]]:
    """Only a Linux bundle takes libraries from the system, and Debian's packages say what their terms are."""
    names = sorted(file.name for file in files if file.parts[1:2] in (("lib",), ("usr",)) and ".so." in file.name)
    if names and shutil.which("dpkg-query"):
        query = ["dpkg-query", "--search", *(f"*/{name}" for name in names)]
        owners = subprocess.run(query, capture_output=True, text=True, check=False).stdout.splitlines()
        for package in sorted({line.partition(":")[0] for line in owners}):
            if (terms := Path("/usr/share/doc", package, "copyright")).is_file():
                yield f"{package}, whose source is that of the Debian package of this name", _text(terms)
        yield from (
            (path.name, _text(path))
            for path in sorted(Path("/usr/share/common-licenses").iterdir())
            if not path.is_symlink()
        )


def write(target: Path, sources: Iterable[str]) -> None:
    files = set(map(Path, sources))
    places = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt"))
    python = next((_text(place) for place in places if place.is_file()), "Python Software Foundation License 2.0")
    parts = [(f"Python {sys.version.split()[0]}", python), *_packages(files), *_system_libraries(files)]
    opening = "pvplanner includes the software below, each under its own terms.\n"
    target.write_text("\n".join([opening, *(f"{'#' * 79}\n{name}\n\n{terms}\n" for name, terms in parts)]), "utf-8")
