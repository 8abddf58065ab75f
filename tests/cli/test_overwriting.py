"""Each check that is made before a file is replaced."""

import os
import shutil
import stat
from pathlib import Path

import pytest

import planner
from planner import api
from planner.cli import main
from planner.common import files
from planner.examples import examples
from tests.helpers import design

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, pipes and modes")

DESIGN = examples()["paired"]
PILOT = DESIGN.with_name("pilot.csv")
# What each command reads, an ending that it would write, and its arguments up to the output's name.
WRITING = {
    "report": (DESIGN, ".pdf", ["report", "-o"]),
    "sweep": (DESIGN, ".csv", ["sweep", "--vary", "study.loss=0", "--formula-only", "-o"]),
    "design from a pilot": (PILOT, ".csv", ["analyze", "--to-design"]),
    "report of a pilot": (PILOT, ".docx", ["analyze", "--report"]),
}
each_command = pytest.mark.parametrize(("original", "ending", "arguments"), WRITING.values(), ids=WRITING)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_work(monkeypatch):
    for name in ("load_design", "analyze"):
        monkeypatch.setattr(api, name, lambda *arguments, **options: pytest.fail("the work began before the check"))


@each_command
@pytest.mark.parametrize("alias", ["same name", "full path", "hard link", pytest.param("symbolic link", marks=posix)])
def test_the_file_being_read_is_never_the_output(original, ending, arguments, alias, capsys):
    source = Path(shutil.copy(original, f"mine{ending}"))
    output = {"same name": source, "full path": source.resolve()}.get(alias, Path(f"link{ending}"))
    if alias == "hard link":
        output.hardlink_to(source)
    elif alias == "symbolic link":
        output.symlink_to(source)
    assert main([*arguments, str(output), str(source)]) == 2
    assert (
        capsys.readouterr().err == f"pvplanner: {output} is the file being read. Choose another name for the output.\n"
    )
    assert source.read_bytes() == output.read_bytes() == original.read_bytes()


@each_command
def test_a_missing_folder_is_found_before_the_work(original, ending, arguments, no_work, capsys):
    assert main([*arguments, f"absent/out{ending}", str(original)]) == 2
    assert "its folder does not exist" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["report", "sweep", "report of a pilot"])
def test_a_file_of_another_kind_is_refused_before_the_work(command, no_work, capsys):
    original, _, arguments = WRITING[command]
    Path("notes.txt").write_text("mine")
    assert main([*arguments, "notes.txt", str(original)]) == 2
    assert "the name must end in" in capsys.readouterr().err
    assert Path("notes.txt").read_text() == "mine"


def test_one_output_does_not_replace_the_other(no_work, capsys):
    assert main(["analyze", str(PILOT), "--report", "out.pdf", "--to-design", "./out.pdf"]) == 2
    assert "both the report and the design" in capsys.readouterr().err


def test_an_earlier_output_is_replaced():
    Path("next.toml").write_text("earlier")
    assert main(["analyze", str(PILOT), "--statistic", "wald", "--to-design", "next.toml"]) == 0
    assert len(planner.load_design("next.toml").tests) == 2


def test_a_read_only_file_stays(monkeypatch):
    path = Path("final.toml")
    path.write_text("signed")
    path.chmod(stat.S_IREAD)
    # An administrator may write to anything, so the answer is taken from the file's mode.
    monkeypatch.setattr(os, "access", lambda name, mode: bool(Path(name).stat().st_mode & stat.S_IWRITE))
    with pytest.raises(planner.InputError, match=r"permission was denied .* The earlier file is unchanged"):
        planner.save_design(design(), path)
    assert path.read_text() == "signed"


def test_a_folder_stays():
    Path("study.toml").mkdir()
    with pytest.raises(planner.InputError, match="it is a folder"):
        planner.save_design(design(), "study.toml")
    assert [path.is_dir() for path in Path().iterdir()] == [True]


@posix
def test_what_is_not_a_plain_file_stays():
    os.mkfifo("pipe.toml")
    with pytest.raises(planner.InputError, match="Cannot write"):
        planner.save_design(design(), "pipe.toml")
    assert Path("pipe.toml").is_fifo()


@posix
def test_a_replaced_file_keeps_its_mode_and_the_link_to_it():
    private, link = Path("private.toml"), Path("link.toml")
    private.write_text("earlier")
    private.chmod(0o600)
    link.symlink_to(private)
    planner.save_design(design(), link)
    assert link.is_symlink()
    assert planner.load_design(private) == design()
    assert stat.S_IMODE(private.stat().st_mode) == 0o600


def test_another_runs_scratch_file_is_not_taken_over(monkeypatch):
    monkeypatch.setattr(files.secrets, "token_hex", lambda size: "0")
    other = Path(".pvplanner-0.tmp")
    other.write_text("half written by another run")
    with pytest.raises(planner.InputError, match="Cannot write"):
        planner.save_design(design(), "study.toml")
    assert not Path("study.toml").exists()
