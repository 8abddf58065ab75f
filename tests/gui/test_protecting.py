"""A range of prevalence, the three choices and stages, through the widgets."""

import json
import threading

import planner
from gui.widgets.plot import PlotView
from planner.examples import examples
from planner.solver.results import EarlySize
from tests.helpers import example_plan, first_page


def open_example(user, name="unsure-prevalence"):
    user.window.files.open_path(examples()[name], as_copy=True)
    user.hurry()


def marked(panel):
    return [kind for kind, card in panel.cards.cards.items() if card.mark.isVisible()]


def tabs_in_view(user):
    tabs = user.window.results.tabs
    return [tabs.tabText(i) for i in range(tabs.count()) if tabs.isTabVisible(i)]


def test_from_a_new_design_with_an_unsure_prevalence_to_a_protected_report(user, tmp_path):
    user.window.files.new()
    user.click("Next: Tests")
    user.type("Prevalence", "4%")
    user.click("Not sure of the prevalence?")
    user.type("Lowest prevalence", "2%")
    user.type("Highest prevalence", "8%")
    for test, specificity in enumerate(["92%", "87%"], 1):
        user.type(f"Sensitivity of test {test}", "85%")
        user.type(f"Specificity of test {test}", specificity)
    user.click("Next: Dependence")
    user.click("Medium")
    user.click("Next: Hypothesis")
    user.choose("PPV: to show that", "better")
    user.click("Next: Results")
    planned = user.wait()
    assert planned.recommended.n == example_plan("unsure-prevalence").recommended.n
    assert "prevalence of 2%" in user.window.results.top.blocks[0].detail

    user.click("Compare the choices")
    user.click("Use the safe size")
    safe = user.wait()
    assert safe.recommended.n == planned.safe.n > planned.recommended.n
    assert not user.window.results.to_choices.isVisible()
    user.export(tmp_path / "report.pdf")
    assert f"{planned.safe.enrol:,}" in first_page(tmp_path / "report.pdf")
    assert planner.load_design(tmp_path / "report.pdf").goal.safe


def test_each_button_gives_what_its_card_said_and_can_be_undone(user):
    open_example(user)
    before = user.wait()
    user.click("See the choices")
    panel = user.tab("Wrong prevalence")
    assert (marked(panel), "Stages" in tabs_in_view(user)) == (["planned"], False)
    user.click("Re-estimate part way")
    assert user.wait().choices[2].points == before.choices[2].points
    assert (marked(panel), "Stages" in tabs_in_view(user)) == (["reestimated"], True)
    user.type("Grow to at most", "2")
    user.choose("Re-estimate from", "dependence too")
    own = user.wait().design
    assert (own.interim.reestimate, own.interim.most) == (("prevalence", "dependence"), 2)
    user.click("Go back to this")
    assert user.wait().design == before.design
    assert "earlier ones come back" in panel.cards.cards["reestimated"].note.text()
    user.click("Re-estimate part way")
    assert user.wait().design == own
    user.window.draft.undo()
    assert user.wait().design == before.design


def test_the_range_can_be_given_on_the_tab_and_widened_beside_the_prevalence(user):
    user.hurry()
    user.tab("Wrong prevalence")
    user.type("Lowest prevalence", "20%")
    assert user.wait() is None
    assert "is needed" in user.field("Highest prevalence").error.text()
    user.type("Highest prevalence", "40%")
    assert len(user.wait().choices) == 3
    user.go("Tests")
    user.type("Prevalence", "42%")
    assert user.wait() is None
    assert "does not hold" in user.field("Highest prevalence").error.text()
    user.click("Widen the range")
    assert user.wait().design.uncertainty.prevalence == (0.2, 0.42)
    user.click("The prevalence could be 20% to 42%")


def test_a_case_control_study_fixes_the_least_favourable_prevalence(user):
    open_example(user, "case-control")
    user.window.draft.set("hypothesis", {"endpoints": ["ppv"], "sides": 1, "alpha": 0.025, "margin": -0.03})
    prevalence = user.window.draft.get("study.prevalence")
    user.window.draft.set("uncertainty.prevalence", [prevalence / 2, prevalence * 1.5])
    cards = user.tab("Wrong prevalence").cards.cards
    before = user.wait()
    assert "do not show the prevalence" in cards["reestimated"].note.text()
    assert not cards["reestimated"].take.isVisible()
    user.click("Fix it at")
    fixed = user.wait()
    assert fixed.design.study.prevalence == before.safe.least_favourable.prevalence
    assert fixed.recommended.n == before.safe.least_favourable.n
    assert (cards["safe"].take.isVisible(), cards["safe"].mark.isVisible()) == (False, True)


def test_looks_are_shown_saved_and_kept_for_recovery(user, tmp_path):
    user.hurry()
    user.go("Hypothesis")
    user.click("Check the study part way?")
    user.choose("Part way", "stop early")
    user.type("Look after", "33%, 67%")
    user.choose("Stop early", "Pocock")
    assert not user.field("Also stop if success has become unlikely").editor.isEnabled()
    user.choose("PPV: to show that", "better")
    user.tick("Also stop if success has become unlikely")
    design = user.wait().design
    assert (design.interim.looks, design.interim.spending, design.interim.futility) == ((0.33, 0.67), "pocock", True)
    assert user.tab("Stages").findChildren(PlotView)

    user.go("Hypothesis")
    user.choose("Part way", "Nothing")
    assert user.wait().interim is None
    assert user.window.results.tabs.tabText(user.window.results.tabs.currentIndex()) in tabs_in_view(user)
    assert user.window.recovery.keep()
    (copy,) = (user.window.preferences.folder / "unsaved").glob("*.json")
    user.window.draft.reset(json.loads(copy.read_text())["document"], None, saved=False)
    user.choose("Part way", "stop early")
    user.file = tmp_path / "looks.toml"
    user.window.files.save()
    user.window.files.open_path(user.file)
    assert user.wait().design == design
    assert user.field("Look after").editor.text() == "33%, 67%"


def test_the_size_is_shown_before_the_tables_and_never_once_it_is_stale(user, monkeypatch, qtbot):
    plan = user.wait()
    answers, number = user.window.answers, user.window.answer.number
    early = EarlySize(n=plan.recommended.n, enrol=plan.recommended.enrol, setup=plan.setup)
    edited = threading.Event()

    def slow_plan(design, on_size, **_):
        on_size(early)
        edited.wait(30)
        on_size(early)
        return plan

    monkeypatch.setattr(planner, "plan", slow_plan)
    user.window.draft.set("title", "Another")
    qtbot.waitUntil(lambda: answers.early is not None, timeout=30_000)
    assert (answers.plan, number.text()) == (None, f"{plan.recommended.enrol:,}")
    assert user.window.results.top.blocks[0].value == number.text()

    user.window.draft.set("study.prevalence", "")
    edited.set()
    answers.simulation.close()
    assert user.wait() is None
    assert (answers.early, number.text()) == (None, "–")
