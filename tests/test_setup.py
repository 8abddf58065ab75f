"""Installing and starting, on machines that are not like this one."""

import os
import shutil
import subprocess
import sys

import pytest

import run as setup


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=False)


def test_only_the_pins_that_cannot_be_met_are_given_up(tmp_path, monkeypatch):
    (tmp_path / "pyproject.toml").write_text("")
    (tmp_path / "constraints.txt").write_text("# Tested.\nnumpy==2.4.6\nodfpy==1.4.1\nscipy==1.17.1\n")
    used = []

    def pip(*command, quiet=False):
        pins = command[command.index("-c") + 1].read_text().split() if "-c" in command else command
        works = "scipy==1.17.1" not in pins and ("odfpy==1.4.1" not in pins or "--no-binary=odfpy" in command)
        if works and "-e" in command:
            used.append(pins)
        return works

    for name, value in (("ROOT", tmp_path), ("VENV", tmp_path), ("succeeds", pip)):
        monkeypatch.setattr(setup, name, value)
    setup.install("[test]")
    assert used == [["numpy==2.4.6", "odfpy==1.4.1"]]


def test_the_link_to_the_source_needs_no_code_page(tmp_path, monkeypatch):
    packages = (root := tmp_path / "José Á") / ".venv/Lib/site-packages"
    packages.mkdir(parents=True)
    (link := packages / "_editable_impl_pvplanner.pth").write_text(str(root), encoding="utf-8")
    (root / "marker.py").touch()
    monkeypatch.setattr(setup, "ROOT", root)
    monkeypatch.setattr(setup, "VENV", root / ".venv")
    setup.link_in_ascii()
    assert link.read_bytes().isascii()
    assert python(f"import site; site.addsitedir({str(packages)!a}); import marker").returncode == 0


def test_a_failure_with_no_window_and_no_stderr_is_shown_and_logged(tmp_path):
    code = """
import os, sys
from gui.platform import log
from gui import launch
sys.stdout = sys.stderr = sys.modules["gui.shell.app"] = None
log._message_box = lambda message: os.write(1, message.encode())
launch.system.missing_libraries = str
sys.exit(launch.main([]))
"""
    done = python(code, **dict.fromkeys(("XDG_CONFIG_HOME", "LOCALAPPDATA", "HOME"), str(tmp_path)))
    (log,) = tmp_path.rglob("pvplanner.log")
    assert (done.returncode, "could not start" in done.stdout, str(log) in done.stdout) == (1, True, True)
    assert "Traceback" in log.read_text()


def test_a_backend_that_exists_is_kept():
    kept = python("import planner.report.drawing, matplotlib; print(matplotlib.get_backend())", MPLBACKEND="svg")
    assert kept.stdout.strip() == "svg"


@pytest.mark.parametrize("by_a_plot", [False, True])
def test_a_font_that_was_just_installed_is_found_and_a_last_resort_is_not(by_a_plot, tmp_path, monkeypatch):
    from matplotlib import font_manager
    from matplotlib.figure import Figure

    from planner.report.drawing import fonts, rendering
    from planner.report.figures.chart import Axis, Chart, Panel

    # Mathematical bold Fraktur, which the base font lacks and STIX has.
    letter, stix = "\U0001d56c", fonts.bundled_folder() / "STIXGeneralBol.ttf"
    placeholder = font_manager.FontEntry(fname=str(stix), name=".LastResort")
    monkeypatch.setattr(font_manager.fontManager, "ttflist", [placeholder])
    monkeypatch.setattr(font_manager, "X11FontDirectories", [str(tmp_path)])
    fonts._covering.cache_clear()
    try:
        assert fonts.fonts_for(letter).missing == letter
        shutil.copy(stix, tmp_path)
        if by_a_plot:
            rendering.draw(Chart("", "", "", (Panel(Axis(letter), Axis(""), ()),)), figure := Figure())
            assert figure.axes[0].get_xlabel() == letter
        else:
            fonts.find_new_fonts(letter)
        assert fonts.font_cautions(letter) == ()
    finally:
        fonts._covering.cache_clear()
