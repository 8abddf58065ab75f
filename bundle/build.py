"""`python3 run.py bundle`: the app as a folder and an archive in dist/, for the system that it is built on."""

import platform
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from planner.version import VERSION

HERE = Path(__file__).parent
BUILD = HERE.parent / "build"
DIST = HERE.parent / "dist"


def _draw_icon(target: Path) -> None:
    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(HERE.parent / "icons" / "app.svg")).render(painter)
    image.save(str(target))


def _strip(folder: Path) -> None:
    """Drop the debugging symbols. A library whose search path was patched may not survive losing them."""
    for library in folder.rglob("*.so*"):
        if not library.is_symlink() and not re.search(
            r"numpy|scipy|PySide6|shiboken6|PIL|\.libs", str(library.relative_to(folder))
        ):
            subprocess.run(["strip", "--strip-unneeded", str(library)], check=False, capture_output=True)


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    _draw_icon(BUILD / "icon.png")
    options = ("--noconfirm", "--clean", "--log-level=WARN", f"--workpath={BUILD}", f"--distpath={DIST}")
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, str(HERE / "pvplanner.spec")], check=True)
    folder = DIST / "pvplanner"
    name = DIST / f"pvplanner-{VERSION}-{platform.system()}-{platform.machine()}".lower()
    if sys.platform == "darwin":
        # The app is signed as it was built, so the notices go beside it. Only ditto keeps its links in a ZIP file.
        shutil.rmtree(folder)
        folder.mkdir()
        shutil.move(DIST / "pvplanner.app", folder)
        shutil.copy(BUILD / "NOTICES.txt", folder)
        archive = f"{name}.zip"
        subprocess.run(["ditto", "-c", "-k", "--keepParent", str(folder), archive], check=True)
    else:
        launcher = HERE / ("add-to-start-menu.cmd" if sys.platform == "win32" else "add-to-menu.sh")
        for file in (BUILD / "NOTICES.txt", BUILD / "icon.png", launcher):
            shutil.copy(file, folder)
        if sys.platform == "win32":
            archive = shutil.make_archive(str(name), "zip", DIST, folder.name)
        else:
            _strip(folder)
            archive = f"{name}.tar.gz"
            with tarfile.open(archive, "w:gz", compresslevel=6) as packed:
                packed.add(folder, folder.name)
    size = sum(file.lstat().st_size for file in folder.rglob("*"))
    print(f"Built {folder} ({size / 1e6:.0f} MB) and {archive} ({Path(archive).stat().st_size / 1e6:.0f} MB).")


if __name__ == "__main__":
    main()
