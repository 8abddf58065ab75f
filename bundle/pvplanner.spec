# PyInstaller's recipe. bundle/build.py runs it, after it has drawn the icon.
import re
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_submodules

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))

from bundle import notices
from planner.version import VERSION

ICON = None if sys.platform == "linux" else str(ROOT / "build" / "icon.png")
DATA = {
    "examples/*.*": "planner/example_files",
    "docs/*.md": "planner/manual",
    "docs/images/*.png": "planner/manual/images",
    "planner/report/documents/*.typ": "planner/report/documents",
    "gui/shell/*.qss": "gui/shell",
    "icons/*.svg": "icons",
    # python-docx finds its templates by way of this folder, which must therefore exist.
    "bundle/__init__.py": "docx/parts",
}
# What the libraries import only for features that pvplanner does not use.
UNUSED = """
    tkinter IPython pytest _pytest hypothesis mypy setuptools pkg_resources dask distributed tornado jinja2 yaml psutil
    fsspec openpyxl odf xlwt sqlite3 curses readline pygments cloudpickle toolz PyInstaller PIL._avif PIL._webp
    PIL._imagingcms PIL._imagingtk PySide6.QtNetwork PySide6.QtOpenGL PySide6.QtTest scipy.io pandas xarray
""".split()
UNUSED_FILES = re.compile(
    r"""Qt[\\/]translations | PySide6[\\/]translations | sample_data | opengl32sw
    | plugins[\\/](egldev|generic|tls|network|platformthemes[\\/]libqgtk|xcbglint|wayland-graphics|platforminputcontexts[\\/].*virtual)
    | platforms[\\/]libq(eglfs|linuxfb|minimalegl|vkkhr|vnc) | imageformats[\\/](lib)?q(?!svg|ico)""",
    re.VERBOSE,
)


def unreachable_libraries(binaries):
    """The names of the shared libraries to which no module or plug-in that is kept leads."""
    sources = {Path(name).name: source for name, source, _ in binaries}
    libraries = {name for name in sources if re.fullmatch(r"lib.*\.so\.\d.*", name)}
    waiting = [source for name, source, _ in binaries if Path(name).name not in libraries]
    reached = {name for name in libraries if name.startswith("libpython")}
    while waiting:
        imported = {Path(name).name for name, _ in get_imports(waiting.pop())}
        new = (imported & libraries) - reached
        reached |= new
        waiting += [sources[name] for name in new]
    return libraries - reached


found = Analysis(
    [str(ROOT / "bundle" / "entry.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / source), target) for source, target in DATA.items()],
    hiddenimports=[*collect_submodules("planner"), *collect_submodules("pyreadstat")],
    excludes=UNUSED,
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG", "PDF", "QtAgg"]}},
)
data = [entry for entry in found.datas if not UNUSED_FILES.search(entry[0]) and not UNUSED_FILES.search(entry[1])]
binaries = [entry for entry in found.binaries if not UNUSED_FILES.search(entry[0])]
if sys.platform == "linux":
    unwanted = unreachable_libraries(binaries)
    binaries = [entry for entry in binaries if Path(entry[0]).name not in unwanted]
    data = [entry for entry in data if Path(entry[0]).name not in unwanted]

notices.write(ROOT / "build" / "NOTICES.txt", [source for _, source, _ in (*found.pure, *binaries) if source])
archive = PYZ(found.pure)
programs = [
    EXE(archive, found.scripts, [], exclude_binaries=True, name=name, console=console, icon=ICON)
    for name, console in (("pvplanner-gui", False), ("pvplanner", True))
]
folder = COLLECT(*programs, binaries, data, name="pvplanner")
if sys.platform == "darwin":
    opens = {"CFBundleTypeName": "Design", "CFBundleTypeExtensions": ["toml"], "CFBundleTypeRole": "Editor"}
    BUNDLE(
        folder,
        name="pvplanner.app",
        icon=ICON,
        version=VERSION,
        bundle_identifier="org.pvplanner.app",
        info_plist={
            "CFBundleExecutable": "pvplanner-gui",
            "CFBundleDocumentTypes": [opens | {"LSHandlerRank": "Alternate"}],
            "LSBackgroundOnly": False,
        },
    )
