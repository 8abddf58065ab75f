"""Each aim on the start page begins a design that is set up for it, and assumes nothing."""

import pytest

import planner
from planner.design.document import with_values
from planner.editing import opening, question, shape, study
from planner.editing.changes import changed_keys
from planner.editing.projection import design_of, stated
from planner.editing.starts import STARTS
from planner.examples import CAPTIONS, examples

ONE = {"study.prevalence": 0.2, "tests.1.sensitivity": 0.9, "tests.1.specificity": 0.9}
DEPENDENCE = {"dependence.diseased": 0.3, "dependence.non_diseased": 0.3}
TYPED = {
    "accuracy": ONE | {"goal.half_width": 0.05},
    "goal": ONE | {"hypothesis.target": {"sensitivity": 0.8, "specificity": 0.8}},
    "better": DEPENDENCE
    | {"study.prevalence": 0.3, "tests.1.ppv": 0.84, "tests.1.npv": 0.9, "tests.2.ppv": 0.72, "tests.2.npv": 0.88},
    "no-worse": ONE
    | DEPENDENCE
    | {"tests.2.sensitivity": 0.9, "tests.2.specificity": 0.9}
    | {"hypothesis.margin": {"sensitivity": -0.1, "specificity": -0.1}},
    "screening": {
        "tests.1.detection_rate": 0.006,
        "tests.1.recall_rate": 0.022,
        "tests.2.detection_rate": 0.005,
        "tests.2.recall_rate": 0.02,
    },
    "score": {"study.prevalence": 0.2, "tests.1.auc": 0.8, "goal.half_width": 0.05},
    "two-scores": DEPENDENCE | {"study.prevalence": 0.2, "tests.1.auc": 0.85, "tests.2.auc": 0.77},
    "readers": DEPENDENCE
    | {"tests.1.auc": 0.87, "tests.2.auc": 0.82, "readers": {"count": 8, "correlation": 0.5, "spread": 0.03}},
}


@pytest.mark.parametrize("name", STARTS)
def test_a_start_makes_its_choices_and_assumes_nothing(name):
    start = STARTS[name]
    document = opening.started(start)
    assert shape.layout_in(document) == start.layout
    assert tuple(document["hypothesis"]["endpoints"]) == start.endpoints
    assert {question.aim_of(document, endpoint) for endpoint in start.endpoints} == {start.aim}
    numbers = {key for key in changed_keys({}, stated(document)) if not key.startswith("tests")}
    conventions = {"format", "study.design", "study.verification", "dependence.scale", "goal.power"}
    assert numbers <= conventions | {f"hypothesis.{key}" for key in ("endpoints", "sides", "alpha", "rule")}
    assert {value for test in document["tests"] for key, value in test.items() if key != "name"} == {""}


@pytest.mark.parametrize("name", STARTS)
def test_a_start_needs_only_its_blanks_filled(name):
    design = design_of(with_values(opening.started(STARTS[name]), TYPED[name]))
    assert design.study.loss == 0
    assert planner.closed_form(design).n > 50


def test_a_screening_trial_works_up_only_those_recalled():
    assert opening.started(STARTS["screening"])["study"]["verification"] == [1, 0]


def test_a_start_with_one_test_can_still_become_a_comparison():
    document = study.with_layout(opening.started(STARTS["goal"]), shape.SAME_PEOPLE)
    assert [test["name"] for test in document["tests"]] == ["New test", "Standard test"]


def test_every_example_has_a_caption():
    assert CAPTIONS.keys() == examples().keys()


def test_changed_keys_name_values_and_pass_over_blanks():
    before = {"tests": [{"ppv": ""}, {"ppv": 0.7}], "goal": {"power": 0.8}}
    after = {"tests": [{"npv": "0.9"}, {"ppv": 0.7}], "goal": {"power": 0.8}, "clusters": {"mean": 3}}
    assert changed_keys(before, after) == ["tests.1.npv", "clusters.mean"]
    assert changed_keys(before, before | {"tests": [{}]}) == ["tests"]
