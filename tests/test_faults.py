"""Whatever goes wrong while writing, the earlier file stays whole and nothing is left lying about."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import planner
from tests.helpers import design, example_plan, run

pytestmark = pytest.mark.usefixtures("remembered")

WRITERS = {
    "design.toml": lambda path: planner.save_design(design(), path),
    "report.pdf": lambda path: planner.write_report(example_plan("paired"), path),
    "report.docx": lambda path: planner.write_report(example_plan("paired"), path),
    "table.csv": lambda path: planner.write_sweep(planner.sweep(design(), {"study.loss": [0]}, simulate=False), path),
    "table.xlsx": lambda path: planner.write_sweep(planner.sweep(design(), {"study.loss": [0]}, simulate=False), path),
}
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize(
    ("owner", "step", "fault", "words"),
    [
        (os, "fsync", OSError(errno.ENOSPC, ""), "the disk is full. The earlier file is unchanged"),
        (Path, "replace", OSError(errno.EROFS, ""), "the folder is read-only"),
        (os, "fsync", KeyboardInterrupt(), None),
    ],
    ids=["full", "read-only", "interrupted"],
)
def test_a_failed_write_changes_nothing(tmp_path, monkeypatch, name, owner, step, fault, words):
    def fail(*arguments):
        raise fault

    (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(owner, step, fail)
    with pytest.raises(planner.InputError if words else KeyboardInterrupt, match=words):
        WRITERS[name](tmp_path / name)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "earlier")]


@posix
def test_a_write_that_the_system_cuts_off_half_way(tmp_path):
    import resource

    planner.save_design(design(), tmp_path / "d.toml")
    (tmp_path / "out.xlsx").write_text("earlier")
    command = ("sweep", tmp_path / "d.toml", "--vary", "study.loss=0", "--formula-only", "-o", tmp_path / "out.xlsx")
    done = run(
        *command,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert (done.returncode, "The earlier file is unchanged" in done.stderr) == (2, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["d.toml", "out.xlsx"]
    assert (tmp_path / "out.xlsx").read_text() == "earlier"


@posix
@pytest.mark.parametrize(
    "command", [["plan"], ["simulate", "--n", "500"], ["sweep", "--vary", "study.loss=0,0.1", "-o", "out.csv"]]
)
def test_ctrl_c_stops_without_a_traceback(tmp_path, command):
    planner.save_design(design(simulation__replicates=10**8), tmp_path / "d.toml")
    script = "import sys, planner.cli.commands; print(flush=True); sys.exit(planner.cli.main())"
    with subprocess.Popen(
        [sys.executable, "-c", script, command[0], "d.toml", *command[1:]],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        assert process.communicate() == ("", "pvplanner: stopped.\n")
    assert (process.returncode, [path.name for path in tmp_path.iterdir()]) == (130, ["d.toml"])
