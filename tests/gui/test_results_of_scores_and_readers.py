"""The answer panel, the Results page and Compare, for scores and readers."""

import time

import pytest
from PySide6.QtWidgets import QApplication, QScrollArea

import planner
from planner.design.document import to_document, with_values
from planner.editing.opening import editable
from planner.report.figures.chart import Chart
from planner.report.words import caveats
from tests.editing.test_readers_and_scores_in_results import COHORT, READERS, SCORES

# A large gain, so that the studies are small.
QUICK = {"tests.1.auc": 0.95, "tests.2.auc": 0.8, "simulation.replicates": 200}

pytestmark = pytest.mark.usefixtures("rough")


def show(user, document, changes=None):
    user.window.draft.reset(editable(with_values(document, QUICK | (changes or {}))), None)
    user.go("Results")
    return user.wait()


def tabs_in_view(user):
    tabs = user.window.results.tabs
    return [tabs.tabText(index) for index in range(tabs.count()) if tabs.isTabVisible(index)]


def panel_in_view(user):
    (panel,) = [panel for panel in user.window.results.panels if panel.isVisible()]
    return panel


def test_a_reader_study_opens_on_its_trade_and_one_click_takes_another_number(user):
    user.tab("Cost")
    plan = show(user, READERS, {"readers.count": 4})
    assert tabs_in_view(user) == ["Readers", "Size", "Explore", "Cost"]
    panel = panel_in_view(user)
    chart = next(block for block in panel.view.blocks if isinstance(block, Chart))
    subjects, reads = (each.series[0] for each in chart.panels)
    assert list(reads.y) == [2 * count * n for count, n in zip(subjects.x, subjects.y, strict=True)]
    sizes = dict(zip(subjects.x, subjects.y, strict=True))
    assert f"one more reader would spare about {sizes[4] - sizes[5]} subjects." in panel.verdict.text()
    answer = user.window.answer
    assert "4 readers" in answer.caption.text()
    assert f"{2 * 4 * plan.recommended.n:,} reads" in answer.verdict.text()
    user.click("Plan for 6 readers")
    assert user.wait().readers.count == 6
    assert panel.isVisible()
    user.window.draft.set("readers", None)
    assert panel_in_view(user).name == "Size"


def test_too_few_readers_is_an_answer_with_a_way_out(user, styled):
    """With two, t has one degree of freedom and must pass 12.7, where its noncentrality is at most 11."""
    user.window.resize(800, 600)
    assert show(user, READERS, {"readers.count": 2}) is None
    answer = user.window.answer
    assert answer.verdict.text().startswith("With 2 readers, no number of subjects")
    assert answer.findChild(QScrollArea).horizontalScrollBar().maximum() == 0
    assert not user.window.pinning.button.isEnabled()
    user.click("Use 3 readers")
    assert user.wait().readers.count == 3
    assert not answer.fewest.isVisible()
    assert user.window.pinning.button.isEnabled()


def test_readers_who_must_each_succeed_have_no_trade_but_a_risk_of_their_own(user):
    show(user, READERS, {"readers.count": 3, "readers.succeed": 2})
    assert tabs_in_view(user) == ["Size", "Explore", "Cost"]
    verdict = panel_in_view(user).verdict.text()
    assert "risk of a false claim" in verdict
    assert "each reader's own test" in verdict


def test_an_edit_ends_a_simulation_whose_progress_was_in_view(user):
    window = user.window
    window.resize(800, 600)
    window.draft.reset(editable(READERS | {"simulation": {"replicates": 10**7}}), None)
    user.go("Results")
    deadline = time.monotonic() + 60
    while not window.answer.stage.text().startswith("Finding the size"):
        assert time.monotonic() < deadline
        time.sleep(0.005)
        QApplication.processEvents()
    assert not window.answer.progress.visibleRegion().isEmpty()
    assert window.answer.findChild(QScrollArea).height() > 0.75 * window.answer.height()
    assert "by formula" in window.answer.caption.text()
    # The next plan waits for the same thread, which ten million studies would hold for an hour.
    assert show(user, SCORES).readers is None
    assert not window.answer.progress.isVisible()


def test_scores_are_offered_the_safe_size_but_no_stages(user):
    plan = show(user, SCORES | COHORT, {"uncertainty.prevalence": [0.15, 0.4]})
    assert tabs_in_view(user) == ["Size", "Wrong prevalence", "Explore", "Cost"]
    cards = user.tab("Wrong prevalence").cards.cards
    assert [card.title.text() for card in cards.values() if card.isVisible()] == ["As planned", "The safe size"]
    user.click("Use the safe size")
    assert user.wait().recommended.n == plan.safe.n > plan.recommended.n


def test_only_scores_without_readers_have_a_cheapest_ratio(user):
    for document, offered in ((SCORES, True), (READERS, False)):
        plan = show(user, document, {"costs.case": 100, "costs.control": 10})
        panel = user.tab("Cost")
        assert panel._cheapest.isVisible() == offered
        assert f"{100 * plan.recommended.cases + 10 * plan.recommended.controls:,}" in panel.verdict.text()


def test_explore_waits_to_be_asked_before_it_simulates_readers(user):
    show(user, READERS, {"readers.count": 4})
    panel = user.tab("Explore")
    inputs = panel.rows[0].key
    keys = {inputs.itemData(place) for place in range(inputs.count())}
    assert {"tests.1.auc", "dependence.diseased", "readers.count", "readers.spread", "readers.correlation"} <= keys
    assert not any(key.endswith(("sensitivity", "specificity", "ppv")) for key in keys)
    user.window.draft.set("scenarios", {"readers.count": [4, 5]})
    user.wait()
    assert [each.recommended for each in panel.result.scenarios] == [None, None]
    user.click("Simulate them all")
    user.click("Stop")
    assert not panel.worker.busy
    user.click("Simulate them all")
    user.wait()
    assert all(each.recommended for each in panel.result.scenarios)


def test_an_unchecked_plan_is_not_called_simulated(user):
    plan = show(user, SCORES, {"tests.2.auc": 0.948})
    assert plan.recommended.unchecked
    assert "by formula alone" in user.window.answer.verdict.text()
    assert "by formula" in panel_in_view(user).verdict.text()
    assert not user.window.answer.curve.remark.isVisible()


def test_the_curve_says_where_the_checked_answer_is_not_the_formulas(user):
    stated = {
        "format": 2,
        "study": {"design": "case-control"},
        "tests": [{"sensitivity": 0.96, "specificity": 0.95}],
        "hypothesis": {"endpoints": ["sensitivity", "specificity"], "target": 0.85, "alpha": 0.025},
        "goal": {"power": 0.8, "cases": 80},
    }
    user.window.draft.reset(editable(stated), None)
    user.go("Results")
    plan = user.wait()
    curve = user.window.answer.curve
    assert curve.picture.checked == plan.recommended.enrol
    assert f"gives {plan.formula.enrol} here. Go by the checked answer, {plan.recommended.enrol}" in curve.remark.text()
    assert "Wrong prevalence" not in tabs_in_view(user)


def test_a_refused_half_width_cannot_be_pinned(user):
    one_test = {"tests": [{"sensitivity": 0.9}], "hypothesis": {"endpoints": ["sensitivity"]}}
    stated = {"format": 2, "study": {"design": "case-control"}, "goal": {"half_width": 0.6}} | one_test
    user.window.draft.reset(editable(stated), None)
    assert user.wait() is None
    assert not user.window.pinning.button.isEnabled()
    user.window.compare.pin()
    assert user.window.compare.store.pins == []


def test_a_cure_that_takes_more_readers_is_stated_and_offered(user):
    user.window.open_example("readers")
    user.hurry()
    document = {
        "study": {"design": "case-control"},
        "tests": [{"auc": 0.97}],
        "readers": {"count": 3, "correlation": 0.7, "spread": 0.01},
        "hypothesis": {"endpoints": ["auc"], "target": 0.9, "alpha": 0.025},
        "goal": {"power": 0.8},
        "simulation": {"replicates": 1000},
    }
    user.window.draft.edit(editable(to_document(planner.parse_design(document))))
    user.go("Results")
    stated = caveats.warnings(user.wait())
    user.click("Calibrate the test")
    cured = user.wait()
    assert (cured.design.readers.count, cured.design.hypothesis.calibrate, cured.amended_from) == (4, True, None)
    assert "With 4 readers, and run at a nominal level" in stated
    assert f"needs {cured.recommended.n} subjects" in stated
