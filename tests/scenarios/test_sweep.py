import csv
import math
import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import openpyxl
import pytest

import planner
from planner.cli import main
from planner.design.grid import split_values
from planner.report.sections.scenarios import sweep_chart
from tests import oracle, score_oracle
from tests.helpers import design

VARY = {"study.prevalence": [0.25, 0.3, 0.8], "tests.1.ppv": [0.84, 0.88]}


@pytest.fixture(scope="module")
def here():
    return planner.sweep(design(), VARY)


@pytest.fixture
def path(tmp_path):
    planner.save_design(design(), tmp_path / "design.toml")
    return tmp_path / "design.toml"


def test_each_row_is_its_own_plan_or_its_reason(here):
    for scenario in here.scenarios[:4]:
        p, ppv = scenario.values.values()
        assert scenario.formula.n == math.ceil(score_oracle.size(oracle.cohort(oracle.two_tests(p, (ppv, 0.9)), p)))
    assert here.scenarios[2].recommended == planner.plan(design()).recommended
    assert [s.formula for s in here.scenarios[4:]] == [None, None]
    assert "tests.2.ppv: 0.72 is out of range" in here.scenarios[4].reason
    assert sweep_chart(here).panels[0].series[1].y == (*(s.recommended.enrol for s in here.scenarios[1:4:2]), None)


def test_threads_and_processes_give_the_same(here):
    for executor in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))):
        with executor:
            assert planner.sweep(design(), VARY, executor=executor) == here


def test_a_dask_cluster_gives_the_same(here):
    """Over TCP, so that all must be serialised. The manual's example runs on Dask's processes."""
    from dask.distributed import Client, LocalCluster

    with (
        LocalCluster(n_workers=2, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        assert planner.sweep(design(), VARY, executor=client.get_executor()) == here


@pytest.mark.parametrize("pooled", [False, True])
def test_progress_and_cancelling(pooled):
    cancel, seen = threading.Event(), []

    def progress(share, stage):
        seen.append(share)
        if len(seen) == 2:
            cancel.set()

    with ThreadPoolExecutor(1) as pool, pytest.raises(planner.Cancelled):
        planner.sweep(
            design(),
            {"simulation.seed": range(1000)},
            executor=pool if pooled else None,
            progress=progress,
            cancel=cancel,
        )
    assert seen == [0.001, 0.002]


def test_the_command_writes_csv_and_xlsx(here, path, capsys, remembered):
    lists = ["--vary", "study.prevalence=25%,0.3,0.8", "--vary", "Tests.1.PPV=0,84;0,88"]
    for name in ("out.csv", "out.xlsx"):
        status = main(["sweep", str(path), *lists, "-o", str(path.with_name(name))])
        assert (status, "2 of 6 scenarios" in capsys.readouterr().err) == (0, True)
    header, *rows = csv.reader(path.with_name("out.csv").read_text().splitlines())
    first, *cells = openpyxl.load_workbook(path.with_name("out.xlsx")).active.values
    assert list(first) == header
    column = header.index("recommended.n")
    assert [row[column] for row in cells] == [s.recommended and s.recommended.n for s in here.scenarios]
    assert [row[:2] for row in rows] == [[str(v) for v in s.values.values()] for s in here.scenarios]
    assert rows[5][-1] == cells[5][-1] == here.scenarios[5].reason


@pytest.mark.parametrize(
    ("lists", "words"),
    [
        (["study.prevalance=0.2"], 'Did you mean "prevalence"'),
        (["tests.3.ppv=0.8"], "position from 1 to 2"),
        (["tests.0.ppv=0.8"], "position from 1 to 2"),
        (["study=1"], "This is a table"),
        (["study.prevalence"], "KEY=A,B,C"),
        (["study.prevalence="], "at least one value"),
        (["study.loss=0", "study.loss=0.1"], "twice"),
        ([f"{key}={','.join(map(str, range(101)))}" for key in ("goal.n", "simulation.seed")], "10,201 scenarios"),
    ],
)
def test_a_bad_list_is_refused_before_any_work(path, capsys, lists, words):
    assert main(["sweep", str(path), *(f"--vary={each}" for each in lists), "-o", str(path.with_name("o.csv"))]) == 2
    assert words in capsys.readouterr().err
    assert not path.with_name("o.csv").exists()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0.2,0.3", ["0.2", "0.3"]),
        ("0.2, 0.3,0.4", ["0.2", "0.3", "0.4"]),
        ("100, 200,300", ["100", "200", "300"]),
        ("0,2 0,3", ["0,2", "0,3"]),
        ("0,2; 0,3", ["0,2", "0,3"]),
        ("New test,Old test", ["New test", "Old test"]),
        ("[ppv],[ppv,npv]", [["ppv"], ["ppv", "npv"]]),
    ],
)
def test_lists_as_people_type_them(text, values):
    assert split_values(text) == values
