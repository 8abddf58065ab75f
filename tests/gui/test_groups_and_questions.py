"""Given groups, rates for each arm and the rarer questions, from File > New or from a file."""

import pytest

import planner
from planner.design.document import to_document
from tests.helpers import first_page

ASSAY = {"sensitivity": 0.9, "specificity": 0.9}
CASE_CONTROL = {"design": "case-control"}
COHORT = {"design": "cohort", "prevalence": 0.3}
BOTH = ["sensitivity", "specificity"]
DESIGNS = {
    "both groups": {
        "study": CASE_CONTROL,
        "tests": [ASSAY],
        "hypothesis": {"endpoints": BOTH, "target": 0.75},
        "goal": {"cases": 80, "controls": 120},
    },
    "controls only": {
        "study": CASE_CONTROL,
        "tests": [{"specificity": 0.9}],
        "hypothesis": {"endpoints": ["specificity"]},
        "goal": {"cases": 0, "half_width": 0.05},
    },
    "rates by arm": {
        "study": {"design": "unpaired", "verification": [[1, 0], [1, 1]]},
        "tests": [{"detection_rate": 0.3, "recall_rate": 0.5}, {"detection_rate": 0.2, "recall_rate": 0.6}],
        "hypothesis": {"endpoints": ["detection_rate"]},
        "goal": {"power": 0.8},
    },
    "three widths": {
        "study": COHORT,
        "tests": [ASSAY],
        "hypothesis": {"endpoints": [*BOTH, "accuracy"]},
        "goal": {"half_width": {"sensitivity": 0.07, "specificity": 0.05, "accuracy": 0.04}},
    },
    "minimum and each": {
        "study": COHORT,
        "tests": [ASSAY],
        "hypothesis": {"endpoints": BOTH, "target": 0.75, "minimum_observed": {"sensitivity": 0.85}},
        "goal": {"power": 0.8, "power_of": "each"},
    },
    "outcome": {
        "study": {"design": "unpaired", "outcome": "late-stage cancer", "outcome_better": "lower"},
        "tests": [{"outcome_rate": 0.2}, {"outcome_rate": 0.2}],
        "hypothesis": {"endpoints": ["outcome_rate"], "sides": 1, "alpha": 0.025, "margin": 0.1},
        "goal": {"power": 0.8},
    },
}


def start(user, *cards):
    user.window.files.new()
    user.hurry()
    for card in cards:
        user.click(card)


def open_design(user, tmp_path, name):
    design = planner.parse_design(DESIGNS[name] | {"simulation": {"replicates": 200}})
    planner.save_design(design, tmp_path / "design.toml")
    user.window.files.open_path(tmp_path / "design.toml")
    return design


def report(user, tmp_path):
    plan = user.wait()
    assert plan, user.window.answers.problems
    user.export(tmp_path / "report.pdf")
    assert f"{plan.recommended.enrol:,}" in first_page(tmp_path / "report.pdf")
    return plan


def test_a_half_width_for_each_endpoint(user, tmp_path):
    start(user, "One test", "Next")
    user.type("Prevalence", "15%")
    user.type("Sensitivity of test 1", "85%")
    user.type("Specificity of test 1", "95%")
    user.go("Hypothesis")
    user.choose("Endpoint", "Sensitivity")
    user.choose("Second endpoint", "Specificity")
    user.choose("Sensitivity: to show that", "estimate")
    user.type("Half-width for sensitivity", "7%")
    user.type("Half-width for specificity", "3%")
    user.choose("Second endpoint", "None")
    user.choose("Second endpoint", "Specificity")
    plan = report(user, tmp_path)
    assert to_document(plan.design)["goal"] == {"half_width": {"sensitivity": 0.07, "specificity": 0.03}}
    assert plan.widths.set_by == "sensitivity"
    # Buderer's formula.
    assert plan.recommended.n == pytest.approx(1.96**2 * 0.85 * 0.15 / 0.07**2 / 0.15, rel=0.05)


def test_cases_with_no_controls(user, tmp_path):
    start(user, "One test", "Case-control")
    user.choose("Cases and controls", "Cases only")
    user.go("Tests")
    user.type("Sensitivity of test 1", "95%")
    user.go("Hypothesis")
    user.type("Sensitivity: target", "85%")
    user.type("Significance level", "0.05")
    user.type("Power", "95%")
    plan = report(user, tmp_path)
    assert (plan.recommended.cases, plan.recommended.controls) == (plan.recommended.n, 0)
    assert plan.design.tests[0].given == ("sensitivity",)


def test_eighty_cases_and_as_many_controls_as_it_takes(user, tmp_path):
    start(user, "One test", "Case-control")
    user.choose("Cases and controls", "I have the cases")
    user.type("Cases", "80")
    for other in ("I have both", "Controls only", "Find both", "I have the cases"):
        user.choose("Cases and controls", other)
    user.go("Tests")
    user.type("Sensitivity of test 1", "90%")
    user.type("Specificity of test 1", "90%")
    user.go("Hypothesis")
    user.choose("Endpoint", "Sensitivity")
    user.type("Sensitivity: target", "75%")
    assert user.wait() is None
    assert 'Choose "Cases only"' in user.window.answers.problems[0].message
    user.choose("Second endpoint", "Specificity")
    user.type("Specificity: target", "80%")
    plan = report(user, tmp_path)
    assert to_document(plan.design)["goal"] == {"power": 0.8, "cases": 80}
    assert (plan.recommended.cases, plan.recommended.controls) == (80, plan.recommended.n - 80)


def test_an_outcome_of_which_less_is_better(user):
    start(user, "One test in each arm")
    user.tick("Compare the arms on another yes-or-no outcome")
    user.type("The outcome", "late-stage cancer")
    for arm in (1, 2):
        user.window.draft.set(f"tests.{arm}.outcome_rate", "20%")
    user.go("Hypothesis")
    user.choose("Rate of late-stage cancer: to show that", "non-inferiority")
    user.type("Rate of late-stage cancer: at most how much worse?", "0.1")
    assert user.wait().hypothesis.margin == -0.1
    user.go("Design")
    user.choose("A better arm has", "lower")
    before = user.wait()
    assert before.hypothesis.margin == 0.1
    user.click("Tests on the same people")
    user.click("One test in each arm")
    assert user.wait().design == before.design


def test_each_arm_keeps_its_own_rates(user, tmp_path):
    design = open_design(user, tmp_path, "rates by arm")
    user.go("Design")
    assert user.field("Test 2: after a negative result").line.text() == "100%"
    user.tick("Give each arm its own rates")
    user.tick("Give each arm its own rates")
    user.choose("Number of tests", "3")
    assert user.window.draft.get("study.verification") == [[1, 0], ["", ""], [1, 1]]
    user.choose("Number of tests", "2")
    user.click("One test")
    user.click("One test in each arm")
    assert user.wait().design == design


def test_more_options_opens_for_a_file_that_uses_them(user, tmp_path):
    open_design(user, tmp_path, "minimum and each")
    user.go("Hypothesis")
    assert user.field("Minimum observed sensitivity").line.text() == "85%"
    assert user.field("Give each comparison the power, separately").box.isChecked()
    user.type("Minimum observed specificity", "80%")
    assert dict(user.wait().hypothesis.minimum_observed) == {"sensitivity": 0.85, "specificity": 0.8}


@pytest.mark.parametrize("name", DESIGNS)
def test_a_file_opens_and_saves_whole_and_can_be_explored(user, rough, tmp_path, name):
    design = open_design(user, tmp_path, name)
    assert user.wait().design == design
    assert planner.parse_design(user.window.draft.for_saving()) == design
    for panel in user.window.results.panels:
        if panel.applies:
            user.tab(panel.name)
    explore = user.tab("Explore")
    inputs = explore.rows[0].key
    for key in [inputs.itemData(place) for place in range(1, inputs.count())]:
        if key.startswith(("goal.", "hypothesis.minimum", "study.controls", "study.verification", "tests.1")):
            inputs.setCurrentIndex(inputs.findData(key))
            inputs.activated.emit(inputs.currentIndex())
            user.wait()
            assert explore.result and any(each.formula for each in explore.result.scenarios), (
                key,
                explore.error.text(),
            )
