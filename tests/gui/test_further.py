"""The tabs that answer the questions after "how many?"."""

import csv

import pytest

import planner
from planner.editing.opening import editable
from planner.examples import examples
from tests.helpers import pdf_text


def charts(panel):
    return [block.key for block in panel.view.blocks if hasattr(block, "key")]


def test_uncertainty_reaches_the_screen_the_paragraph_and_the_report(user, tmp_path):
    user.hurry()
    panel = user.tab("Uncertainty")
    user.type("Size of the earlier study", "150")
    user.type("Lowest dependence", "0,1")
    assert user.wait() is None
    assert "A number is needed" in user.field("Highest dependence").error.text()
    user.type("Highest dependence", "60%")
    plan = user.wait()
    assert charts(panel) == ["assurance", "contour", "tornado"]
    user.export(tmp_path / "report.pdf")
    text = " ".join(pdf_text(tmp_path / "report.pdf"))
    assert all(words in text for words in ("Assurance against size", "Size against the dependence", "Higher value"))
    assert f"gives {plan.worst_case.n} subjects" in plan.justification
    user.tab("Uncertainty")
    user.tick("Show which assumption matters most")
    assert user.wait().tornado is None


def test_the_cheapest_rates_can_be_kept_as_numbers(user):
    user.window.files.open_path(examples()["two-phase"], as_copy=True)
    user.hurry()
    user.tab("Cost")
    user.type("Cost of verifying", "25")
    user.tick("Choose the cheapest allocation")
    cheapest = user.wait()
    user.tick("Choose the cheapest allocation")
    fixed = user.wait()
    assert (fixed.design.study.verification, fixed.allocation) == (cheapest.allocation.verification, None)
    assert fixed.recommended == cheapest.recommended


def test_each_goal_has_its_answer(user):
    user.hurry()
    user.go("Hypothesis")
    user.choose("Find", "I can afford")
    user.type("Subjects enrolled", "400")
    assert f"{100 * user.wait().detectable['ppv']:.3g}%" == user.window.answer.number.text()
    assert user.window.answer.caption.text() == "Smallest detectable PPV"
    user.choose("Find", "confidence interval")
    user.type("Half-width", "8%")
    assert 0.0795 < user.wait().recommended.half_width <= 0.08


@pytest.mark.parametrize(
    ("study", "measure", "said"),
    [
        (
            {"design": "case-control", "prevalence": 0.2},
            "sensitivity",
            "This answer does not depend on the prevalence.",
        ),
        ({"design": "cohort"}, "recall_rate", "Too little is stated to tell what another prevalence would do."),
    ],
)
def test_an_empty_prevalence_tab_gives_the_true_reason(user, study, measure, said):
    """Cases are chosen whatever the prevalence, but more disease would bring more recalls."""
    stated = {"format": 2, "study": study, "tests": [{measure: 0.3}], "goal": {"half_width": 0.05}}
    user.window.draft.reset(editable(stated | {"hypothesis": {"endpoints": [measure]}}), None)
    panel = user.tab("Wrong prevalence")
    assert user.wait(), user.window.answers.problems
    assert panel.verdict.text().startswith(said)


def vary(panel, index, key, values=None):
    varied = panel.rows[index]
    varied.key.setCurrentIndex(place := varied.key.findData(key))
    varied.key.activated.emit(place)
    if values:
        varied.values.setText(values)
        varied.values.textEdited.emit(values)


def test_exploring_follows_the_design_and_is_saved_and_printed(user, tmp_path):
    user.hurry()
    plan, panel = user.wait(), user.tab("Explore")
    vary(panel, 0, "study.prevalence", "0.3; 0.8")
    user.window.draft.set("scenarios.hold", "stated")
    user.wait()
    assert charts(panel) == ["scenarios"]
    user.file = tmp_path / "scenarios.csv"
    user.click("Export table")
    first, second = csv.DictReader(user.file.read_text().splitlines())
    assert (int(first["Subjects to enrol"]), "out of range" in second["Why there is no answer"]) == (
        plan.recommended.enrol,
        True,
    )
    user.window.draft.set("study.loss", 0.2)
    assert panel.result is None
    plan = user.wait()
    assert panel.result.scenarios[0].recommended.enrol == plan.recommended.enrol
    vary(panel, 1, "tests.1.ppv", "0.82 to 0.86 by 0.02")
    user.wait()
    assert len(panel.result.scenarios) == 6
    user.export(tmp_path / "r.pdf")
    assert list(planner.load_design(tmp_path / "r.pdf").scenario_lists) == ["study.prevalence", "tests.1.ppv"]
    user.tab("Explore")
    vary(panel, 1, "tests.1.ppv", "0.82 to 0.9")
    user.qtbot.waitUntil(lambda: bool(panel.error.text() or user.window.answers.problems))
    assert panel.result is None
