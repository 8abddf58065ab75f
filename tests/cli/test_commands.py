import json
import os
import subprocess
import sys

import pytest

from planner.cli import main
from planner.examples import examples
from tests.helpers import first_page

pytestmark = pytest.mark.usefixtures("remembered")

PAIRED = str(examples()["paired"])


def output(capsys, *arguments):
    assert main([*arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)


def test_plan_json_has_the_documented_keys(capsys):
    result = output(capsys, "plan", str(examples()["case-control"]))
    assert (result["format"], result["hypothesis"]["statistic"]) == (2, "restricted")
    assert {"version", "warnings", "justification"} <= result.keys()
    assert result["tests"][0].keys() == {
        "name",
        "ppv",
        "npv",
        "sensitivity",
        "specificity",
        "lr_positive",
        "lr_negative",
        "detection_rate",
        "recall_rate",
        "missed_rate",
        "accuracy",
    }
    assert [sum(result["cells"][group]) for group in ("diseased", "non_diseased")] == pytest.approx([1, 1])
    sized = {"n", "cases", "controls", "power"}
    assert sized <= result["formula"].keys()
    assert sized | {"power_se", "type_i_error", "enrol"} <= result["recommended"].keys()
    assert (
        sized | {"power_se", "type_i_error", "type_i_error_se", "not_estimable", "replicates", "seed"}
        <= result["simulation"].keys()
    )
    row = result["prevalence_sensitivity"][0]
    assert {"prevalence", "formula_power", "power", "type_i_error", "bias", "rrmse", "coverage"} <= row.keys()
    assert len(row["bias"]["ppv"]) == len(row["coverage"]["npv"]) == 2


def test_simulate_repeats_the_plans_check(capsys):
    check = output(capsys, "plan", PAIRED)["simulation"]
    result = output(capsys, "simulate", PAIRED, "--n", str(check["n"]))
    assert result == {key: check[key] for key in ("n", "power", "power_se", "not_estimable", "replicates", "seed")}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["plan", "absent.toml"], "no such file"),
        (["simulate", PAIRED, "--n", "0"], 'n: "0" is out of range'),
        (["simulate", PAIRED, "--n", "100", "--seed", "-1"], "seed: "),
        (["simulate", PAIRED], "--n"),
        (["report", PAIRED, "-o", "report.txt"], ".pdf"),
        (["report", PAIRED, "-o", "absent/report.pdf"], "folder does not exist"),
    ],
)
def test_bad_input_exits_2_with_one_message(arguments, words, capsys):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert words in printed.err
    assert (printed.out, printed.err.count("\n")) == ("", 1)


def test_the_command_never_imports_qt_or_scipy_stats_nor_minds_jupyters_backend(tmp_path):
    script = (
        f"import sys; from planner.cli import main; status = main(['report', {PAIRED!r}, '-o', 'out.pdf']); "
        "print(status, [m for m in ('PySide6', 'scipy.stats', 'matplotlib.pyplot') if m in sys.modules])"
    )
    inherited = os.environ | {"MPLBACKEND": "module_that_is_not_here"}
    printed = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=inherited, capture_output=True, text=True, check=True
    )
    assert printed.stdout.endswith("0 []\n")
    assert "subjects to enrol" in first_page(tmp_path / "out.pdf")


def test_warnings_go_to_standard_error(capsys):
    assert main(["plan", str(examples()["moskowitz-pepe"])]) == 0
    printed = capsys.readouterr()
    assert "192" in printed.out
    assert "formula_off" in printed.err
    assert "formula_off" not in printed.out


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
def test_with_no_screen_the_app_plans_the_example(tmp_path):
    blind = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    (tmp_path / "pvplanner-example.pdf").write_text("mine")
    result = subprocess.run(
        [sys.executable, "-m", "gui"], cwd=tmp_path, env=blind, capture_output=True, text=True, check=True
    )
    assert "no screen" in result.stderr
    assert "subjects to enrol" in result.stdout
    assert "subjects to enrol" in first_page(tmp_path / "pvplanner-example-2.pdf")
    assert (tmp_path / "pvplanner-example.pdf").read_text() == "mine"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux leaves Qt's libraries to the system")
def test_a_missing_library_names_its_package(monkeypatch, capsys):
    from gui import launch
    from gui.platform import system

    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(system, "_loads", lambda library: "icccm" not in library)
    assert launch.main([]) == 1
    assert "sudo apt install libxcb-icccm4\n" in capsys.readouterr().err
