"""Several lesions a patient, as it is planned in the app."""

import pytest

import planner
from planner.examples import examples
from planner.solver import planning
from planner.solver.planning import make_plan


@pytest.fixture
def lesions(user):
    user.window.files.open_path(examples()["lesions"], as_copy=True)
    user.hurry()
    user.go("Design")
    user.click("3 lesions per patient, on average")
    return user


def shown(user):
    return [field.editor.accessibleName() for field in user.window.page.fields if field.isVisible()]


def test_the_plain_study_has_one_folded_line(user):
    user.go("Design")
    assert user.window.page.clusters.fold.toggle.text() == "Several lesions a patient?"
    assert shown(user) == ["Number of tests", "Study title"]
    assert not user.tab("Clusters").applies


def test_clinics_are_typed_in_saved_and_undone(user, tmp_path):
    user.hurry()
    plain = user.window.draft.document
    user.go("Design")
    user.click("Several lesions a patient?")
    user.tick("The results come in groups")
    user.type("Each result is of one", "patient")
    user.type("Several belong to one", "clinic")
    user.type("Patients per clinic", "8")
    user.wait()
    user.click("Moderate: a correlation of 0.05")

    stated = user.wait().design.clusters
    assert (stated.unit, stated.of, stated.mean, stated.disease, stated.results) == ("patient", "clinic", 8, 0.05, 0.05)
    assert user.window.page.clusters.fold.toggle.text() == "8 patients per clinic, on average"

    user.file = tmp_path / "clinics.toml"
    user.window.files.save()
    assert planner.load_design(user.file).clusters == stated
    user.tick("The results come in groups")
    assert user.window.draft.for_saving().get("clusters") is None
    user.tick("The results come in groups")
    assert user.field("Patients per clinic").line.text() == "8"

    user.go("Hypothesis")
    user.choose("Find", "The power, for a given size")
    assert "Clinics enrolled" in shown(user)
    user.tab("Cost")
    assert "Cost per clinic" in shown(user)
    while user.window.draft.document != plain:
        assert user.window.draft.can_undo
        user.window.draft.undo()
    user.tab("Cost")
    assert "Cost per subject" in shown(user)


def test_the_design_effect_and_the_cards_are_live(lesions):
    lesions.wait()
    choices = lesions.window.page.clusters
    assert "1.72" in choices.effect.text()
    # The example has the moderate correlations, and 107 patients by formula.
    assert choices.presets.cards["Moderate"].isChecked()
    assert choices.presets.cards["Moderate"].text_label.text() == "about 110 to enrol"
    lesions.type("Alike in test results", "2")
    lesions.wait()
    assert lesions.field("Alike in test results").error.isVisible()
    assert not choices.effect.isVisible()


def test_what_does_not_apply_is_not_offered(lesions):
    lesions.click("Case-control")
    assert "Alike in disease" not in shown(lesions)
    assert lesions.wait().design.clusters.disease is None
    assert lesions.tab("Clusters").view.blocks
    lesions.go("Hypothesis")
    lesions.click("Check the study part way?")
    assert list(lesions.field("Part way").options) == ["fixed", "looks"]
    lesions.click("More options")
    assert {key.partition(",")[0] for key in lesions.field("Method").options} == {"", "restricted", "wald"}


def test_the_size_comes_early_and_an_edit_cancels_the_rest(lesions, monkeypatch):
    # A remembered plan has no early size.
    monkeypatch.setattr(planning, "make_plan", make_plan)
    answers = lesions.window.answers
    early = []

    def edit_once():
        early.append(answers.early)
        if len(early) == 1:
            lesions.type("Lesions per patient", "6")

    answers.sized.connect(edit_once)
    plan = lesions.wait()
    assert plan.design.clusters.mean == 6
    assert len(early) == 2
