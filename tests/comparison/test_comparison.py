"""Designs side by side: what differs, what each comes to, and what the verdict may say."""

import json
import pickle
import re
import threading
from functools import cache

import pytest

import planner
from planner import api
from planner.comparison.differences import differing_keys
from planner.report.blocks import Grid, Text
from planner.report.figures.chart import Chart
from planner.report.sections.comparison import comparison_blocks
from planner.solver.kinds.stated import stated_setup
from tests.helpers import BOTH, CASE_CONTROL, THREE, TWO_PHASE, by_accuracy, design

pytestmark = pytest.mark.usefixtures("rough")

ARMS = {"study__design": "unpaired", "dependence": None}
ONE_TEST = {
    "tests": by_accuracy((0.9, 0.8)),
    "dependence": None,
    "hypothesis__endpoints": ["sensitivity", "specificity"],
}
WIDTH = {"goal": {"half_width": 0.07}}
RARE = {"study__prevalence": 0.05}
GIVEN = {"goal": {"n": 200}}
CLUSTERS = {"clusters": {"mean": 3, "disease": 0.3, "results": 0.3}}
OUTCOME = ARMS | {
    "tests": [{"outcome_rate": 0.4}, {"outcome_rate": 0.25}],
    "study__prevalence": None,
    "hypothesis__endpoints": ["outcome_rate"],
}


@cache
def planned(stated):
    return planner.plan(stated)


def compared(*changes):
    return planner.compare([planned(design(**each)) for each in changes], names=list("ABCDEF"[: len(changes)]))


def verdict(*changes):
    return comparison_blocks(compared(*changes))[0].text


def table(comparison):
    """What differs, and the results, each by label."""
    grid = comparison_blocks(comparison)[1]
    rows = [(label, cells) for label, *cells in grid.rows]
    return dict(rows[: grid.marked]), dict(rows[grid.marked :])


def differences(*changes):
    return differing_keys([stated_setup(design(**each)) for each in changes])


@pytest.mark.parametrize(
    ("first", "second", "keys"),
    [
        ({}, {"goal__power": 0.9}, ("goal.power",)),
        ({}, {"tests__2__ppv": 0.7, "study__loss": 0.1}, ("study.loss", "tests.2.ppv")),
        ({}, CASE_CONTROL, ("study.design",)),
        ({}, CASE_CONTROL | {"study__controls_per_case": 2}, ("study.design", "study.controls_per_case")),
        ({}, {"interim__looks": [0.5]}, ("interim.looks",)),
        ({}, WIDTH, ("goal.power", "goal.half_width")),
        ({}, {"format": 1}, ("format",)),
        (BOTH | WIDTH, BOTH | {"goal": {"half_width": {"ppv": 0.07, "npv": 0.03}}}, ("goal.half_width",)),
        (ARMS | {"tests": THREE[:2]}, ARMS | {"tests": THREE}, ("tests.3.ppv", "tests.3.npv")),
    ],
)
def test_the_keys_that_differ(first, second, keys):
    assert differences(first, second) == keys


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({}, {"title": "Other", "author": "Me", "study__source": "A survey", "tests__1__source": "A pilot"}),
        ({}, {"hypothesis__alpha": "5%", "hypothesis__sides": 2, "study__loss": 0, "simulation__seed": 1}),
        ({}, {"hypothesis__statistic": "restricted", "hypothesis__scale": "difference"}),
        ({"hypothesis__statistic": "wald"}, {"hypothesis__statistic": "wald", "format": 1}),
        (CASE_CONTROL, CASE_CONTROL | {"study__controls_per_case": 1}),
        (CLUSTERS | GIVEN | {"clusters__mean": 2}, CLUSTERS | GIVEN | {"clusters__mean": 2, "clusters__sd": 1}),
        (ARMS, ARMS | {"study__arm_ratio": 1}),
        (ONE_TEST | WIDTH, ONE_TEST | {"goal": {"half_width": {"sensitivity": 0.07, "specificity": 0.07}}}),
    ],
)
def test_the_same_thing_written_otherwise_is_no_difference(first, second):
    comparison = compared(first, second)
    assert comparison.differences == ()
    differing, _ = table(comparison)
    assert differing == {}
    assert "Nothing that bears on the size differs" in verdict(first, second)


@pytest.mark.parametrize(
    ("base", "change", "label", "cells"),
    [
        ({}, {"goal__power": 0.9}, "Power wanted", ["80%", "90%"]),
        (GIVEN, {"goal": {"n": 300}}, "Size given", ["200", "300"]),
        (GIVEN, {"study__loss": 0.1}, "Allowance for loss", ["0%", "10%"]),
        (GIVEN, {"study__prevalence": 0.25}, "Prevalence", ["30%", "25%"]),
        (GIVEN, {"tests__1__ppv": 0.86}, "PPV of New", ["84%", "86%"]),
        (GIVEN, {"hypothesis__alpha": 0.01}, "Significance level", ["5%, two-sided", "1%, two-sided"]),
        (GIVEN, {"simulation__seed": 2}, "Simulation", ["2,000 studies, with seed 1", "2,000 studies, with seed 2"]),
        (GIVEN | CASE_CONTROL, {"study__controls_per_case": 3}, "Controls per case", ["1", "3"]),
    ],
)
def test_one_change_is_one_row(base, change, label, cells):
    differing, _ = table(compared(base, base | change))
    assert differing == {label: cells}


def test_a_value_that_is_typed_in_one_design_and_worked_out_in_another_is_shared():
    # At a prevalence of one half, a sensitivity and specificity of 80% give predictive values of 80%.
    even = ONE_TEST | WIDTH | {"study__prevalence": 0.5}
    differing, _ = table(
        compared(even | {"tests": by_accuracy((0.8, 0.8))}, even | {"tests": [{"ppv": 0.8, "npv": 0.8}]})
    )
    assert differing == {}


def test_tests_and_reference_standards_are_counted_for_all_who_are_enrolled():
    lossy = {"goal": {"n": 180}, "study__loss": 0.1}
    half_verified = {"study__design": "two-phase", "study__verification": [0.5, 0.5, 0.5, 0.5]}
    comparison = compared(*(kind | lossy for kind in ({}, CASE_CONTROL, ARMS, half_verified, CLUSTERS, OUTCOME)))
    assert [each.tests for each in comparison.workloads] == [400, 400, 200, 400, 1200, 200]
    assert [each.reference_standards for each in comparison.workloads] == [200, 200, 200, 100, 600, 0]
    _, results = table(comparison)
    assert results["To enrol"] == ["200 subjects"] * 4 + ["200 patients", "200 subjects"]
    assert results["Cases to enrol"] == ["–", "100", "–", "–", "–", "–"]
    assert results["Tests done"] == ["400", "400", "200", "400", "1,200", "200"]


def test_a_smaller_study_that_has_less_power_is_said_to():
    said = verdict({"goal__power": 0.9}, {})
    assert said.startswith("“B” needs the fewest")
    assert "not held to the same power" in said
    assert re.search(r"“B” has less power: 8\d\.\d%, against 9\d\.\d% for “A”", said)


def test_like_is_compared_with_like_without_a_caveat():
    paired, arms = (planned(design(**each)).recommended.enrol for each in ({}, ARMS))
    assert verdict({}, ARMS) == f"“A” needs the fewest: {paired} subjects to enrol, against {arms:,} subjects for “B”."


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        ({}, WIDTH, "but not for the same question"),
        ({}, BOTH, "but not for the same question"),
        ({}, {"hypothesis__margin": -0.05, "hypothesis__sides": 1}, "but not for the same question"),
        ({}, {"hypothesis__alpha": 0.01}, "levels differ"),
        ({}, {"tests__1__ppv": 0.86}, "They assume different values"),
        ({}, {"dependence__diseased": 0.1}, "They assume different values"),
        ({}, GIVEN, "The size of “B” was given, not found."),
        (ONE_TEST | WIDTH, ONE_TEST | {"goal": {"half_width": 0.05}}, "“A” gives a wider interval"),
        ({}, {"interim__looks": [0.5]}, "“B” may stop early"),
        ({}, {"interim__reestimate": ["prevalence"]}, "“B” may grow to"),
        (
            ONE_TEST | WIDTH | RARE,
            ONE_TEST | WIDTH | RARE | CASE_CONTROL,
            "leaves out those who are screened to find them",
        ),
        (GIVEN, ARMS | {"goal": {"n": 300}}, "“A” takes more tests: 400, against 300 for “B”."),
        (GIVEN | {"costs__subject": 9}, {"goal": {"n": 300}, "costs__subject": 4}, "costs more: 2,000, against 1,500"),
    ],
)
def test_the_verdict_gives_the_price(first, second, words):
    assert words in verdict(first, second)


def test_patients_with_several_lesions_are_not_called_fewer_than_subjects():
    said = verdict({}, CLUSTERS)
    assert "count different things" in said
    assert "fewest" not in said


def test_a_size_in_stages_says_which_end_it_is():
    _, results = table(compared({}, {"interim__looks": [0.5]}, {"interim__reestimate": ["prevalence"]}))
    assert [re.sub(r"\d+", "n", cell) for cell in results["To enrol"]] == ["n", "At most n", "At least n"]


def test_power_and_widths_are_plotted_apart_and_each_design_keeps_its_look():
    comparison = compared({}, WIDTH, {"goal__power": 0.9})
    (chart,) = (block for block in comparison_blocks(comparison) if isinstance(block, Chart))
    curves = [[(s.label, s.tone) for s in panel.series if s.style == "joined"] for panel in chart.panels]
    assert curves == [[("A", 0), ("C", 2)], [("B", 1)]]
    assert [guide.value for guide in chart.panels[0].guides] == [0.8, 0.9]
    assert chart.panels[0].series[-1].x == tuple(comparison.plans[i].recommended.n for i in (0, 2))


def test_every_warning_is_given_and_no_key_of_the_file():
    few = {"goal": {"n": 30}, "hypothesis__statistic": "wald"}
    three = GIVEN | {"tests": THREE, "dependence__diseased": 0.2, "dependence__non_diseased": 0.1}
    comparison = compared(few, three, TWO_PHASE | GIVEN, OUTCOME, CLUSTERS, ONE_TEST | WIDTH)
    blocks = comparison_blocks(comparison)
    warnings = [block.text for block in blocks if isinstance(block, Text) and block.style == "warning"]
    assert sum("“A”" in warning for warning in warnings) == len(comparison.plans[0].warnings) > 0
    cells = [cell for block in blocks if isinstance(block, Grid) for row in block.rows for cell in row]
    assert not [
        text for text in (*cells, *warnings, blocks[0].text) if re.search(r"[a-z][_.][a-z]|default\)|[{}]", text)
    ]


def test_a_plan_is_not_planned_again():
    ready, shares = planned(design()), []
    comparison = planner.compare([ready, design(**GIVEN)], progress=lambda share, stage: shares.append(share))
    assert comparison.plans[0] is ready
    assert shares == sorted(shares)
    assert 0.5 < shares[-1] <= 1
    as_json = json.loads(json.dumps(comparison.to_dict(), allow_nan=False))
    assert as_json["plans"][1] == planned(design(**GIVEN)).to_dict()
    assert as_json["differences"] == ["goal.power", "goal.n"]


def test_it_can_be_cancelled():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(planner.Cancelled):
        planner.compare([design(), design(**GIVEN)], cancel=cancel)


def test_names_are_told_apart():
    plan = planned(design(**GIVEN))
    assert planner.compare([plan, plan]).names == ("Design 1", "Design 2")
    assert planner.compare([plan] * 3, names=["x", "x", "x (1)"]).names == ("x (1) (1)", "x (2)", "x (1) (3)")
    with pytest.raises(planner.InputError, match="2 names, one for each"):
        planner.compare([plan, plan], names=["x"])


@pytest.mark.parametrize("count", [0, 1, 7])
def test_too_few_or_too_many_are_refused(count):
    with pytest.raises(planner.InputError, match=f"takes 2 to 6 designs, not {count}"):
        planner.compare([design()] * count)


def test_an_impossible_design_is_named_before_any_is_simulated(monkeypatch):
    monkeypatch.setattr(api, "plan", lambda *arguments, **options: pytest.fail("the work began before the check"))
    with pytest.raises(planner.DesignError, match=r"^Tight: dependence\.diseased") as caught:
        planner.compare([design(), design(title="Tight", dependence__diseased=-0.99)])
    assert pickle.loads(pickle.dumps(caught.value)).design == 1
