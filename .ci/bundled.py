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

with tempfile.TemporaryDirectory() as scratch:
    home = Path(scratch, "José María")
    home.mkdir()
    archive = max((ROOT / "dist").glob("pvplanner-*"), key=lambda path: path.stat().st_mtime)
    if sys.platform == "darwin":
        subprocess.run(["ditto", "-x", "-k", archive, home], check=True)
    else:
        shutil.unpack_archive(archive, home)
    folder = home / "pvplanner"
    programs = folder / "pvplanner.app/Contents/MacOS" if sys.platform == "darwin" else folder
    kept = {
        key: os.environ[key] for key in ("DISPLAY", "XAUTHORITY", "SYSTEMROOT", "WINDIR", "TEMP") if key in os.environ
    }
    places = dict.fromkeys(("PATH", "HOME", "USERPROFILE", "LOCALAPPDATA"), str(home))

    def run(program, *arguments):
        done = subprocess.run(
            [programs / program, *arguments],
            env=kept | places,
            cwd=home,
            stdout=subprocess.PIPE,
            timeout=300,
            check=True,
        )
        return done.stdout.decode()

    design = shutil.copy(ROOT / "examples/two-phase.toml", home / "étude 1.toml")
    enrol = json.loads(run("pvplanner", "plan", design, "--json"))["recommended"]["enrol"]
    print(run("pvplanner-gui", design, "--check", "reports"))
    assert f"{enrol} subjects to enrol" in pdf_text(home / "reports/report.pdf")[0]
    with zipfile.ZipFile(home / "reports/report.docx") as word:
        assert f"enrol {enrol} subjects" in word.read("word/document.xml").decode()
    assert "subjects to enrol" in run("pvplanner", "plan", "reports/report.pdf")
    run("pvplanner", "validate")
    run("pvplanner", "sweep", design, "--vary", "study.loss=0,0.1", "--formula-only", "-o", "sizes.xlsx")

    table = [["A", "B", "disease"], *subjects(*ALZHEIMER)]
    files = {kind: write({"Data": table}) for kind, write in WRITERS.items()}
    files["sas7bdat"], files["sas7bcat"] = (
        gzip.decompress(next(FILES.glob(f"*{end}.gz")).read_bytes()) for end in ("dat", "cat")
    )
    files["csv"] = "\n".join(map(",".join, [["Экспресс тест", "Стандартный анализ", "disease"], *table[1:]])).encode(
        "cp1251"
    )
    for kind, content in files.items():
        (home / f"pilot.{kind}").write_bytes(content)
    for path in (
        *(home / f"pilot.{kind}" for kind in files if kind != "sas7bcat"),
        write_spss(home / "p.sav"),
        FILES / "haven.rds",
    ):
        assert tuple(json.loads(run("pvplanner", "analyze", path, "--json"))["counts"].values()) == ALZHEIMER, path

    terms = (folder / "NOTICES.txt").read_text(encoding="utf-8")
    assert all(name in terms for name in ("GNU LESSER GENERAL PUBLIC LICENSE", "numpy", "typst", "pyreadstat"))
    if sys.platform == "linux":
        subprocess.run([folder / "add-to-menu.sh"], env=os.environ | {"XDG_DATA_HOME": scratch}, check=True)
        assert f'Exec="{folder}/pvplanner-gui" %f' in Path(scratch, "applications/pvplanner.desktop").read_text("utf-8")
print("The bundle works.")
