"""Unpacks the bundle into a folder with a space and an accent, and uses it with no Python on the path."""

import gzip
import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.data.test_packages import FILES, write_spss  # noqa: E402
from tests.data.workbooks import WRITERS  # noqa: E402
from tests.helpers import ALZHEIMER, pdf_text, subjects  # noqa: E402

INHERITED = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT", "WINDIR", "TEMP")
DESIGN = "étude 1.toml"


class Bundle:
    """The newest archive, unpacked in the home folder of a user who has nothing else."""

    def __init__(self, home):
        self.home = home
        self.folder = home / "pvplanner"
        archive = max((ROOT / "dist").glob("pvplanner-*"), key=lambda path: path.stat().st_mtime)
        if sys.platform == "darwin":
            subprocess.run(["ditto", "-x", "-k", archive, home], check=True)
        else:
            shutil.unpack_archive(archive, home)

    def run(self, program, *arguments, status=0, **variables):
        programs = self.folder / "pvplanner.app/Contents/MacOS" if sys.platform == "darwin" else self.folder
        inherited = {name: os.environ[name] for name in INHERITED if name in os.environ}
        places = dict.fromkeys(("PATH", "HOME", "USERPROFILE", "LOCALAPPDATA"), str(self.home))
        done = subprocess.run(
            [programs / program, *arguments],
            env=inherited | places | variables,
            cwd=self.home,
            stdout=subprocess.PIPE,
            timeout=300,
            check=False,
        )
        assert done.returncode == status, (program, arguments, done.returncode)
        return done.stdout.decode()


def check_plans_and_reports(bundle):
    enrol = json.loads(bundle.run("pvplanner", "plan", DESIGN, "--json"))["recommended"]["enrol"]
    print(bundle.run("pvplanner-gui", DESIGN, "--check", "reports"))
    assert f"{enrol} subjects to enrol" in pdf_text(bundle.home / "reports/report.pdf")[0]
    with zipfile.ZipFile(bundle.home / "reports/report.docx") as word:
        assert f"enrol {enrol} subjects" in word.read("word/document.xml").decode()
    assert "subjects to enrol" in bundle.run("pvplanner", "plan", "reports/report.pdf")
    bundle.run("pvplanner", "validate")
    bundle.run("pvplanner", "sweep", DESIGN, "--vary", "study.loss=0,0.1", "--formula-only", "-o", "sizes.xlsx")


def check_font_cache(bundle):
    """The app has listed the fonts. The command uses that list, even from another place."""
    (font_list,) = bundle.home.rglob("fontlist-*.json")
    written = font_list.stat().st_mtime_ns
    bundle.folder = bundle.folder.rename(bundle.home / "moved")
    bundle.run("pvplanner", "report", DESIGN, "-o", "moved.pdf")
    assert list(bundle.home.rglob("fontlist-*.json")) == [font_list]
    assert font_list.stat().st_mtime_ns == written, "the fonts were listed again"
    fonts = [font["fname"] for font in json.loads(font_list.read_bytes())["ttflist"]]
    assert not [font for font in fonts if Path(font).is_relative_to(bundle.home)]


def check_data_files(bundle):
    table = [["A", "B", "disease"], *subjects(*ALZHEIMER)]
    contents = {kind: write({"Data": table}) for kind, write in WRITERS.items()}
    for kind in ("sas7bdat", "sas7bcat"):
        contents[kind] = gzip.decompress(next(FILES.glob(f"*{kind}.gz")).read_bytes())
    in_russian = [["Экспресс тест", "Стандартный анализ", "disease"], *table[1:]]
    contents["csv"] = "\n".join(map(",".join, in_russian)).encode("cp1251")
    for kind, content in contents.items():
        (bundle.home / f"pilot.{kind}").write_bytes(content)
    paths = [bundle.home / f"pilot.{kind}" for kind in contents if kind != "sas7bcat"]
    for path in (*paths, write_spss(bundle.home / "p.sav"), FILES / "haven.rds"):
        counts = json.loads(bundle.run("pvplanner", "analyze", path, "--json"))["counts"]
        assert tuple(counts.values()) == ALZHEIMER, path


def check_notices(bundle):
    terms = (bundle.folder / "NOTICES.txt").read_text(encoding="utf-8")
    assert all(name in terms for name in ("GNU LESSER GENERAL PUBLIC LICENSE", "numpy", "typst", "pyreadstat"))


def check_menu_entry(bundle):
    environment = os.environ | {"XDG_DATA_HOME": str(bundle.home)}
    subprocess.run([bundle.folder / "add-to-menu.sh"], env=environment, check=True)
    entry = (bundle.home / "applications/pvplanner.desktop").read_text("utf-8")
    assert f'Exec="{bundle.folder}/pvplanner-gui" %f' in entry


def check_system_programs(bundle):
    """The one that lists fonts and the one that shows a failure get the user's library path, and none of Qt's."""
    for name in ("fc-list", "zenity"):
        program = bundle.home / name
        program.write_text('#!/bin/sh\necho "$LD_LIBRARY_PATH|$QT_PLUGIN_PATH|$QML2_IMPORT_PATH" >"$0.saw"\n')
        program.chmod(0o755)
    bundle.run("pvplanner", "report", DESIGN, "-o", "fonts.pdf", XDG_CACHE_HOME=str(bundle.home / "empty"))
    assert (bundle.home / "fc-list.saw").read_text() == "||\n"
    # Without its style sheet the window cannot open.
    next(bundle.folder.rglob("style.qss")).unlink()
    own_libraries = str(bundle.home / "lib")
    bundle.run("pvplanner-gui", status=1, LD_LIBRARY_PATH=own_libraries)
    assert (bundle.home / "zenity.saw").read_text("utf-8") == f"{own_libraries}||\n"


def main():
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch, "José María")
        home.mkdir()
        shutil.copy(ROOT / "examples/two-phase.toml", home / DESIGN)
        bundle = Bundle(home)
        check_plans_and_reports(bundle)
        check_font_cache(bundle)
        check_data_files(bundle)
        check_notices(bundle)
        if sys.platform == "linux":
            check_menu_entry(bundle)
            check_system_programs(bundle)
    print("The bundle works.")


if __name__ == "__main__":
    main()
