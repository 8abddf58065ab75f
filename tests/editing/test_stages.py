"""A range of prevalence and stages, as they are typed, set aside and reopened."""

import pytest

from planner.common.errors import DesignError
from planner.design.document import get_value, with_values
from planner.editing import assumptions, prevalence_range, question, shape, stages, study
from planner.editing.opening import editable
from planner.editing.placeholders import population_in
from planner.editing.prevalence_range import HIGHEST, LOWEST, RANGE
from planner.editing.preview import preview
from planner.editing.projection import design_of, stated
from planner.editing.stages_in_use import FIXED, LOOKS, REESTIMATE
from tests.editing.test_draft import opened

BOTH = {"interim": {"reestimate": ["prevalence", "dependence"], "at": 0.4, "most": 2}}
FUTILITY = {"interim": {"looks": [0.3, 0.6], "spending": "pocock", "futility": True}}
SAFE = {"goal.safe": True}


def unsure(changes):
    return with_values(opened("unsure-prevalence"), changes)


@pytest.mark.parametrize(
    ("ends", "fields", "words"),
    [
        (["2%", ""], [HIGHEST], "is needed"),
        (["", "8%"], [LOWEST], "is needed"),
        (["2", "x"], [LOWEST, HIGHEST], "did you mean 2%"),
        (["8%", "2%"], [HIGHEST], "must be below the highest"),
        (["5%", "8%"], [LOWEST], "does not hold"),
        (["1%", "3%"], [HIGHEST], "does not hold"),
    ],
)
def test_a_faulty_range_names_its_end_and_can_be_saved_and_reopened(ends, fields, words):
    document = unsure({RANGE: ends})
    problems = preview(document).problems
    assert [problem.field for problem in problems] == fields
    assert words in problems[0].message
    assert get_value(editable(stated(document)), RANGE) == ends


def test_the_slider_stays_in_the_range_and_a_typed_prevalence_can_widen_it():
    stops = preview(unsure({})).stops["study.prevalence"]
    assert (stops[0], stops[-1]) == (0.02, 0.08)
    for typed, ends in (("1%", (0.01, 0.08)), ("10%", (0.02, 0.1))):
        assert design_of(prevalence_range.widened(unsure({"study.prevalence": typed}))).uncertainty.prevalence == ends


@pytest.mark.parametrize(
    ("typed", "looks"),
    [
        ("50 %", (0.5,)),
        ("25%,50% and 75%", (0.25, 0.5, 0.75)),
        ("0,25; 0,5", (0.25, 0.5)),
        ("0,25, 0,5", (0.25, 0.5)),
        ("[0.25,0.5]", (0.25, 0.5)),
        ("1/4 1/2", (0.25, 0.5)),
    ],
)
def test_looks_are_read_as_people_list_them(typed, looks):
    assert design_of(stages.with_looks(unsure({}), typed)).interim.looks == looks


@pytest.mark.parametrize(
    ("changes", "edit", "there", "back", "key", "left"),
    [
        (BOTH, study.with_sampling, shape.CASE_CONTROL, shape.COHORT, "interim.reestimate", ["dependence"]),
        (BOTH, study.with_layout, shape.ARMS, shape.SAME_PEOPLE, "interim.reestimate", ["prevalence"]),
        (BOTH, stages.with_kind, LOOKS, REESTIMATE, "interim", {"looks": [0.5]}),
        (FUTILITY, stages.with_kind, FIXED, LOOKS, "interim", None),
        (FUTILITY, question.with_goal, ["half_width"], ["power"], "interim", None),
        (FUTILITY, question.with_endpoints, ["ppv", "npv"], ["ppv"], "interim.futility", None),
        (FUTILITY, lambda d, aim: question.with_aim(d, "ppv", aim), "differs", "better", "interim.futility", None),
        (SAFE, question.with_goal, ["n"], ["power"], "goal.safe", None),
        (SAFE, stages.with_kind, REESTIMATE, FIXED, "goal.safe", None),
        (SAFE, lambda d, ends: with_values(d, {RANGE: ends}), None, [0.02, 0.08], "goal.safe", None),
    ],
)
def test_what_does_not_apply_waits_and_comes_back(changes, edit, there, back, key, left):
    document = unsure(changes)
    visited = edit(document, there)
    assert get_value(stated(visited), key) == left
    assert design_of(edit(visited, back)) == design_of(document)


def test_a_refusal_gives_its_way_round_in_the_apps_terms():
    two_sided = question.with_aim(unsure(FUTILITY), "ppv", question.DIFFERS)
    (problem,) = preview(question.with_endpoints(two_sided, ["ppv", "npv"])).problems
    assert problem.field == "interim.looks"
    assert "The study succeeds if" in problem.message


def test_the_dependence_is_offered_only_where_it_can_be_reestimated():
    assert stages.reestimable_now(unsure({})) == ["prevalence", "dependence"]
    by_rates = assumptions.restated(unsure({}), 0, ("detection_rate", "recall_rate"))
    for document in (by_rates, opened("three-tests"), opened("screening-arms")):
        assert stages.reestimable_now(document) == ["prevalence"]
    assert stages.kinds_on_offer(opened("one-test-target")) == [FIXED, LOOKS]


@pytest.mark.parametrize("changes", [BOTH, FUTILITY, SAFE, {"interim.looks": ["5", ""]}, BOTH | {"interim.at": "x"}])
def test_an_unfinished_design_reopens_with_its_stages(changes):
    document = stated(with_values(study.with_count(unsure(changes), 2), {"tests.1.sensitivity": ""}))
    assert stated(editable(document)) == document


def test_a_file_with_stages_that_no_field_could_show_is_refused():
    for interim in ({"looks": [0.5], "at": 0.3}, {"looks": [0.5], "reestimate": ["prevalence"]}, {"reestimate": ["x"]}):
        with pytest.raises(DesignError):
            editable(unsure({"interim": interim}))


def test_fixing_the_prevalence_holds_sensitivity_and_specificity():
    tests = [{"ppv": 0.5, "npv": 0.98}, {"ppv": 0.4, "npv": 0.98}]
    document = unsure({"tests": tests, "study.prevalence": 0.1, RANGE: [0.05, 0.2]})
    fixed = population_in(prevalence_range.with_prevalence_fixed(document, 0.05))
    # The share positive is (0.1 - 0.02) / (0.5 - 0.02) = 1/6, of whom half have the disease.
    assert fixed.value("sensitivity", 0) == pytest.approx(5 / 6, abs=1e-6)
    assert fixed.value("ppv", 0) == pytest.approx(9 / 28, abs=1e-5)
