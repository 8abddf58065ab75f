"""A range of prevalence, and the three choices that answer it."""

import pytest

import planner
from planner.solver import prevalence_range
from tests.helpers import by_accuracy, study

DEPENDENCE = {"scale": "fraction_of_max", "diseased": 0.5, "non_diseased": 0.5}
ONE_SIDED = {"alpha": 0.025, "sides": 1}
TESTS = by_accuracy((0.9, 0.9), (0.75, 0.8))
REESTIMATED = {"interim.reestimate": ["prevalence"]}
LOOKS = {"interim.looks": [0.5]}
SAFE = {"goal.safe": True}


@pytest.fixture(autouse=True)
def ends_alone(monkeypatch, rough):
    monkeypatch.setattr(prevalence_range, "STEPS", 1)


def unsure(changes):
    settings = {"prevalence": 0.2, "loss": 0.1, "uncertainty__prevalence": [0.1, 0.4], "simulation__replicates": 1000}
    design = study("paired", TESTS, {"endpoints": ["sensitivity"], **ONE_SIDED}, dependence=DEPENDENCE, **settings)
    return planner.vary(design, changes)


def test_four_percent_that_could_be_two_to_eight():
    """The values are from a simulation that was made apart from pvplanner."""
    tests = by_accuracy((0.85, 0.92), (0.85, 0.87))
    settings = {"prevalence": 0.04, "uncertainty__prevalence": [0.02, 0.08]}
    plan = planner.plan(study("paired", tests, {"endpoints": ["ppv"], **ONE_SIDED}, dependence=DEPENDENCE, **settings))
    planned, safe, reestimated = plan.choices
    assert planned.n == pytest.approx(600, rel=0.015)
    assert [point.power for point in planned.points] == pytest.approx([0.58, 0.8, 0.88], abs=0.012)
    assert safe.n == plan.safe.n == pytest.approx(922, rel=0.015)
    assert [point.power for point in reestimated.points] == pytest.approx([0.85, 0.84, 0.88], abs=0.012)
    assert [point.mean_n for point in reestimated.points] == pytest.approx([1098, 666, 600], rel=0.02)


CHEAPEST = {"study.design": "two-phase", "study.verification": "optimal", "costs.verification": 30}
WALD = {"hypothesis.statistic": "wald"}
CALIBRATED = WALD | {"hypothesis.calibrate": True}
KINDS = {
    "planned": {"costs.verification": 5},
    "safe": SAFE,
    "reestimated": {"interim.reestimate": ["prevalence", "dependence"]},
    "looks": LOOKS,
    "half-width": WALD | {"goal": {"half_width": 0.1}},
    "calibrated": CALIBRATED,
    "cheapest": CHEAPEST | WALD,
    "case-control": WALD | {"study.design": "case-control", "hypothesis.endpoints": ["ppv"]},
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_choice_is_the_plan_that_taking_it_gives(kind):
    design = unsure(KINDS[kind])
    plan = planner.plan(design)
    offered = [choice for choice in plan.choices if choice.points]
    assert len(offered) >= 2
    assert sum(choice.chosen for choice in offered) == 1
    for choice in offered:
        taken = plan if choice.chosen else planner.plan(planner.vary(design, choice.changes))
        assert not choice.chosen or planner.vary(design, choice.changes) == design
        assert (choice.n, choice.enrol) == (taken.recommended.n, taken.recommended.enrol)
        assert [own.kind for own in taken.choices if own.chosen] == [choice.kind]
        for point, row in zip(choice.points, taken.prevalence_sensitivity, strict=True):
            assert point.prevalence == row.prevalence
            reached = "chance" if design.for_precision else "power"
            assert getattr(point, reached) == pytest.approx(getattr(row, reached))
            assert point.mean_n == pytest.approx(row.mean_n or choice.n)


def test_a_range_alone_changes_no_size():
    ranged, plain = planner.plan(unsure({})), planner.plan(unsure({"uncertainty": None}))
    assert (ranged.formula, ranged.simulation) == (plain.formula, plain.simulation)
    assert (ranged.recommended.n, ranged.recommended.power) == (plain.recommended.n, plain.recommended.power)
    assert ranged.recommended.worst_type_i_error == max(row.worst_type_i_error for row in ranged.prevalence_sensitivity)


@pytest.mark.parametrize("changes", [REESTIMATED, LOOKS | SAFE], ids=["reestimated", "looks"])
def test_the_number_of_threads_changes_nothing(changes):
    design = unsure(changes | {"simulation.replicates": 6000})
    assert planner.plan(design, threads=3).to_dict() == planner.plan(design, threads=1).to_dict()
