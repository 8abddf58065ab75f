"""The bundle's start, under the variables that PyInstaller leaves. `.ci/bundled.py` tries the real bundle."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from bundle import entry, environment
from planner import cli


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts the command, and gives the environment that it would hand to another program."""
    home = dict.fromkeys(("HOME", "USERPROFILE", "LOCALAPPDATA", "XDG_CACHE_HOME"), str(tmp_path))
    pyinstallers = {
        "LD_LIBRARY_PATH": "/bundle",
        "QT_PLUGIN_PATH": "/bundle/plugins",
        "QML2_IMPORT_PATH": "/bundle/qml",
        "MPLCONFIGDIR": "temporary",
    }
    outside = dict(os.environ)

    def started(**variables):
        with monkeypatch.context() as patch:
            patch.setattr(os, "environ", outside | home | pyinstallers | variables)
            patch.setattr(cli, "main", lambda: os.environ)
            return entry.main()

    return started


@pytest.mark.skipif(sys.platform != "linux", reason="Only there does the bundle set a library path.")
def test_other_programs_get_the_users_library_path_and_none_of_qts(start):
    assert not {"LD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH"} & start().keys()
    restored = start(LD_LIBRARY_PATH="/bundle:/mine", LD_LIBRARY_PATH_ORIG="/mine")
    assert restored["LD_LIBRARY_PATH"] == "/mine"


def test_the_bundles_own_reader_is_told_to_set_itself_up(start):
    assert start()["PYINSTALLER_RESET_ENVIRONMENT"] == "1"


def test_each_release_keeps_its_font_cache(start, tmp_path, monkeypatch):
    folder = start()["MPLCONFIGDIR"]
    assert Path(folder).is_relative_to(tmp_path)
    assert start()["MPLCONFIGDIR"] == folder
    monkeypatch.setattr(environment, "VERSION", "99.0.0")
    assert start()["MPLCONFIGDIR"] != folder


def test_a_font_cache_that_cannot_be_kept_stays_temporary(start, tmp_path):
    (tmp_path / "a file").touch()
    nowhere = dict.fromkeys(("HOME", "LOCALAPPDATA", "XDG_CACHE_HOME"), str(tmp_path / "a file"))
    assert start(**nowhere)["MPLCONFIGDIR"] == "temporary"


def test_the_font_cache_does_not_name_the_bundles_place(start):
    variables = start(MPL_IGNORE_SYSTEM_FONTS="1")
    subprocess.run([sys.executable, "-c", "import matplotlib.font_manager"], env=variables, check=True)
    (font_list,) = Path(variables["MPLCONFIGDIR"]).glob("fontlist-*.json")
    paths = [Path(font["fname"]) for font in json.loads(font_list.read_bytes())["ttflist"]]
    assert Path("fonts/ttf/DejaVuSans.ttf") in paths
