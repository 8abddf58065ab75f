"""`analyze` on files of scores and of readers, in the command and the library."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import planner
from planner.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples"
SCORES = EXAMPLES / "scores-pilot.csv"
READERS = EXAMPLES / "readers-pilot.csv"


def auc_by_pairs(path, column, reader=None):
    with path.open() as file:
        rows = [row for row in csv.DictReader(file) if row.get("reader") == reader]
    cases, controls = ([float(row[column]) for row in rows if row["disease"] == status] for status in "10")
    return np.mean([(case > control) + (case == control) / 2 for case in cases for control in controls])


def analyzed(capsys, *arguments):
    assert main(["analyze", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def design_of(*names, **tables):
    return planner.parse_design(
        {
            "format": 2,
            "study": {"design": "paired", "prevalence": 0.4},
            "tests": [{"name": name, "auc": auc} for name, auc in zip(names, (0.88, 0.8), strict=True)],
            "dependence": {"diseased": 0.5, "non_diseased": 0.5},
            "hypothesis": {"endpoints": ["auc"]},
            "goal": {"power": 0.8},
        }
        | tables
    )


def test_scores_with_one_turned_over(capsys):
    found = analyzed(capsys, SCORES, "--scores", "New marker,Standard marker", "--lower", "Standard marker")
    wanted = [auc_by_pairs(SCORES, "New marker"), 1 - auc_by_pairs(SCORES, "Standard marker")]
    assert [estimate["value"] for estimate in found["estimates"]["auc"]] == pytest.approx(wanted)
    assert [warning["code"] for warning in found["warnings"]] == ["worse_than_chance"]


def test_readers_of_whom_some_must_succeed(capsys):
    found = analyzed(capsys, READERS, "--scores", "With AI", "--reader", "reader", "--target", 0.7, "--succeed", 3)
    (estimate,) = found["estimates"]["auc"]
    assert estimate["by_reader"] == pytest.approx({name: auc_by_pairs(READERS, "With AI", name) for name in "ABCDE"})
    assert (found["n"], found["criterion"]["needed"], found["criterion"]["of"]) == (80, 3, 5)
    assert "clusters" not in found


def test_a_design_finds_its_columns_and_orders_them():
    scores = planner.analyze(SCORES, design=design_of("Standard marker", "New marker"))
    assert scores.tests == ("Standard marker", "New marker")
    assert scores.estimates["auc"][0].value == pytest.approx(auc_by_pairs(SCORES, "Standard marker"))
    design = design_of("With AI", "Unaided", readers={"count": 5, "correlation": 0.5, "spread": 0.02})
    readers = planner.analyze(READERS, design=design, scores=["Unaided", "With AI"])
    assert (readers.tests, readers.readers) == (("With AI", "Unaided"), tuple("ABCDE"))


def test_a_design_with_no_readers_refuses_them():
    with pytest.raises(planner.InputError, match="the design has none"):
        planner.analyze(READERS, design=design_of("With AI", "Unaided"), reader="reader")


def test_a_value_beyond_a_limit_does_not_tie_with_the_limit(tmp_path):
    path = tmp_path / "scores.csv"
    rows = ["none,0", "<0.1,0", "<0.1,1", "0.1,0", "0.1,1", "40,0", ">40,1"]
    path.write_text("\n".join(["s,disease", *rows]))
    # The three cases outrank 1.5, 2.5 and 4 of the four controls.
    assert planner.analyze(path, scores="s", negative="none").estimates["auc"][0].value == pytest.approx(8 / 12)
