"""Re-estimation when the interim comes: it follows the protocol's table, stays blind, and refuses what does not fit."""

import json
import math
import pickle

import pytest

import planner
from planner.cli import main
from tests.helpers import (
    CASE_CONTROL,
    THREE,
    TWO_PHASE,
    by_accuracy,
    by_rates,
    codes,
    design,
    pdf_text,
    study,
    subjects,
    table,
    write_csv,
)

pytestmark = pytest.mark.usefixtures("remembered", "rough")

PREVALENCE = {"interim": {"reestimate": ["prevalence"]}}
DEPENDENCE = {"interim": {"reestimate": ["dependence"]}}
BOTH = {"interim": {"reestimate": ["prevalence", "dependence"]}}
SENSITIVITY = {"tests": by_accuracy((0.85, 0.9), (0.7, 0.9)), "hypothesis__endpoints": ["sensitivity"]}
ROWS = [27, 6, 3, 4], [5, 4, 13, 108]


@pytest.fixture
def paired(tmp_path):
    return lambda *rows, header="New,Old,disease": write_csv(tmp_path / "data.csv", header, subjects(*rows))


@pytest.fixture
def counted(tmp_path):
    return lambda header, *rows: write_csv(tmp_path / "counts.csv", f"{header},count", rows)


def test_it_gives_each_row_of_the_protocols_table_from_the_reference_alone(counted):
    staged = design(**PREVALENCE, study__loss=0.1)
    plan = planner.plan(staged)
    table = plan.interim.table
    rows = table.rows[::4]
    assert len({row.n for row in rows}) > 2
    for row in rows:
        result = planner.interim(staged, counted("disease", (1, row.high), (0, table.among - row.high)))
        assert (result.planned_n, result.n, result.enrol) == (plan.recommended.n, row.n, row.enrol)
        assert result.prevalence == pytest.approx((row.high + 0.3) / (table.among + 1))
        assert (result.discordance, dict(result.columns)) == (None, {})


def test_the_new_size_is_the_planned_one_times_the_ratio_of_the_formulas(paired):
    staged = design(**PREVALENCE, **SENSITIVITY)
    result = planner.interim(staged, paired([18, 5, 2, 5], [5, 4, 13, 148]))
    # A comparison of sensitivities needs a fixed number of the diseased.
    assert result.n == math.ceil(result.planned_n * 0.3 / (30.3 / 201))


def test_it_gives_the_size_that_the_simulation_gives_the_same_first_stage(paired):
    staged = design(**BOTH, **TWO_PHASE, **SENSITIVITY)
    rows = [17, 4, 2, 1], [5, 4, 8, 48], [2, 3, 7, 119]
    result = planner.interim(staged, paired(*rows))
    setup = planner.plan(staged).setup
    rule = setup.schedule.rule(setup, result.planned_n)
    assert result.n == rule.sizes(rule.estimates(table(*rows)), interpolate=True).item() > result.planned_n
    diseased = 24 * 17 / 22 + 11 * 4 / 8 + 17 * 2 / 10 + 168 / 49
    assert result.prevalence == pytest.approx((diseased + 0.3) / 221)
    assert result.discordant["diseased"].count == pytest.approx(11 * 4 / 8 + 17 * 2 / 10)


def test_a_calibrated_design_keeps_its_plans_size(paired):
    staged = design(**PREVALENCE, hypothesis__calibrate=True, hypothesis__statistic="wald", simulation__replicates=1000)
    assert planner.interim(staged, paired(*ROWS)).planned_n == planner.plan(staged).recommended.n


@pytest.mark.parametrize(
    ("changes", "rows"),
    [(BOTH, ROWS), (BOTH | TWO_PHASE, (*ROWS, [0, 0, 1, 30])), (DEPENDENCE | CASE_CONTROL, ROWS)],
    ids=["cohort", "partly verified", "case-control"],
)
def test_swapping_the_tests_changes_nothing(changes, rows, paired, tmp_path, capsys):
    planner.save_design(design(**changes), tmp_path / "design.toml")
    seen = []
    for header in ("New,Old,disease", "Old,New,disease"):
        data = paired(*rows, header=header)
        for option in ("--json", f"--report={tmp_path / 'interim.pdf'}"):
            assert main(["interim", str(tmp_path / "design.toml"), str(data), option]) == 0
        result = planner.interim(design(**changes), data)
        seen.append((capsys.readouterr(), pdf_text(tmp_path / "interim.pdf"), result.to_dict()))
    assert seen[0] == seen[1]
    assert len(seen[0][1]) == 1
    # Nor do the counts travel with the result.
    assert b"planner.data.counts" not in pickle.dumps(result)
    assert b"sampling.table" not in pickle.dumps(result)


def test_cases_and_controls_are_never_fewer_than_so_far(paired):
    staged = design(**DEPENDENCE, **CASE_CONTROL, study__loss=0.2)
    result = planner.interim(staged, paired([27, 6, 3, 4], [50, 40, 130, 1080]))
    assert (result.prevalence, result.share) == (None, None)
    assert result.discordant["non_diseased"].count == 170
    assert (result.cases, result.controls) == (round(result.rule_n / 2), 1300)
    assert (result.n, result.enrol_controls) == (result.cases + 1300, 1625)
    assert result.enrol == math.ceil(result.cases / 0.8) + 1625


def test_arms_are_pooled(counted):
    staged = study("unpaired", by_accuracy((0.9, 0.9), (0.7, 0.9)), {"endpoints": ["sensitivity"]}, prevalence=0.3)
    staged = planner.vary(staged, PREVALENCE)
    rows = [(arm, *cell) for arm in "AB" for cell in ((1, 1, 15), (0, 1, 5), (1, 0, 8), (0, 0, 72))]
    result = planner.interim(staged, counted("arm,result,disease", *rows))
    assert result.prevalence == pytest.approx(40.3 / 201)
    assert result.n == sum(result.arms) == math.ceil(result.planned_n * 0.3 / (40.3 / 201))


def test_where_only_those_found_are_counted_there_is_no_prevalence(counted):
    tests = by_rates((0.08, 0.15), (0.04, 0.15))
    staged = study("unpaired", tests, {"endpoints": ["detection_rate"]}, verification=[1, 0])
    staged = planner.vary(staged, PREVALENCE)
    rows = [(arm, *cell) for arm in "AB" for cell in ((1, 1, 10), (1, 0, 30), (0, "", 240))]
    result = planner.interim(staged, counted("arm,result,disease", *rows))
    assert (result.counted, result.prevalence, result.share.count) == ("found", None, 20)
    assert result.share.estimate == pytest.approx(20.06 / 561)
    assert result.n > result.planned_n


def test_one_tests_ppv_keeps_its_count_of_positives(counted):
    staged = study("paired", by_accuracy((0.9, 0.9)), {"endpoints": ["ppv"], "target": 0.65}, prevalence=0.3)
    staged = planner.vary(staged, PREVALENCE)
    result = planner.interim(staged, counted("test,disease", (1, 1, 20), (1, 0, 5), (0, 1, 2), (0, 0, 93)))
    assert (result.counted, result.prevalence) == ("positives", None)
    assert result.n == math.ceil(result.planned_n * 0.34 / (25.34 / 121))


@pytest.mark.parametrize(
    ("diseased", "others", "warned", "conclusion"),
    [
        (
            80,
            120,
            [],
            "The size stays as planned, at 400 subjects with usable results. With 200 so far, the study needs 200 "
            "more.",
        ),
        (
            8,
            12,
            ["interim_early"],
            "The size stays as planned, at 400 subjects with usable results. With 20 so far, the study needs 380 more.",
        ),
        (
            200,
            300,
            ["interim_late"],
            "The rule gives 400 subjects with usable results. The study has already passed that, so its size is the "
            "500 that it has. No more are needed.",
        ),
        (
            800,
            1200,
            ["beyond_largest"],
            "The rule gives 400 subjects with usable results. The study has already passed that, so its size is the "
            "2,000 that it has. No more are needed.",
        ),
        (
            0,
            200,
            ["prevalence_far", "size_capped"],
            "The size rises from the planned 400 to 1,200 subjects with usable results. With 200 so far, the study "
            "needs 1,000 more.",
        ),
    ],
)
def test_too_few_and_too_many(diseased, others, warned, conclusion, counted):
    staged = design(**PREVALENCE, **SENSITIVITY, goal={"n": 400})
    result = planner.interim(staged, counted("disease", (1, diseased), (0, others)))
    assert (codes(result), result.conclusion) == (warned, conclusion)
    json.dumps(result.to_dict(), allow_nan=False)


def test_a_few_unverified_are_left_out(paired):
    result = planner.interim(design(**PREVALENCE, goal={"n": 340}), paired(*ROWS, [0, 1, 0, 4]))
    assert (result.n_so_far, result.rows_left_out, codes(result)) == (170, 5, ["rows_left_out", "loss_exceeded"])


def test_verification_far_from_the_plan(paired):
    result = planner.interim(design(**PREVALENCE, **TWO_PHASE), paired(*ROWS, [3, 4, 10, 0]))
    (message,) = [caution.message for caution in result.warnings if caution.code == "verification_differs"]
    assert message.startswith("Of the subjects with no positive result, 100% were verified, where the design has 30%.")


@pytest.mark.parametrize(
    ("changes", "rows", "options", "message"),
    [
        ({}, ROWS, {}, "The design has no stages"),
        (PREVALENCE, ROWS, {"last": True}, "last: This is for looks"),
        (PREVALENCE, ROWS, {"earlier": [50]}, "earlier: This is for looks"),
        (PREVALENCE | {"tests": THREE, "hypothesis__rule": "any"}, ROWS, {}, "The design has 3 tests .* data have 2"),
        (PREVALENCE | {"study__design": "unpaired", "dependence": None}, ROWS, {}, "do not say which arm"),
        (PREVALENCE, ROWS, {"arm": "Old", "tests": "New"}, "The data are in separate arms"),
        (PREVALENCE, (*ROWS, [0, 0, 0, 200]), {}, "200 of the 370 subjects lack it"),
        (PREVALENCE, ([0] * 4, [0] * 4, [5] * 4), {}, "No subject has a result of the reference standard"),
        (DEPENDENCE | CASE_CONTROL, ([0] * 4, ROWS[1]), {}, "The data have no cases"),
    ],
)
def test_what_does_not_fit_is_refused(changes, rows, options, message, paired):
    with pytest.raises(planner.InputError, match=message):
        planner.interim(design(**changes), paired(*rows), **options)


def test_the_dependence_needs_the_tests(counted):
    with pytest.raises(planner.InputError, match="test columns; found none"):
        planner.interim(design(**BOTH), counted("disease", (1, 40), (0, 130)))


@pytest.mark.parametrize("option", ["ignore", "unverified"])
def test_a_named_code_in_a_scored_reference_is_not_cut(counted, option):
    path = counted("disease", (80, 30), (10, 70), (999, 7))
    found = planner.interim(design(**PREVALENCE), path, cutoff="disease>=70", **{option: "999"})
    assert found.prevalence == pytest.approx(30 / 100)
