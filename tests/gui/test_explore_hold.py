"""What Explore holds as it varies the prevalence."""

import planner
from tests.gui.test_further import vary
from tests.helpers import by_accuracy


def explore(user):
    user.hurry()
    user.wait()
    return user.tab("Explore")


def test_new_scenarios_hold_the_accuracy_until_the_user_switches(user):
    panel = explore(user)
    vary(panel, 0, "goal.power", "0.8")
    user.wait()
    assert not panel.held.isVisible()
    vary(panel, 0, "study.prevalence", "0.2")
    design = user.wait().design
    assert (design.scenarios["hold"], panel.result.hold) == ("accuracy", "accuracy")
    assert panel.held.isVisible()
    assert panel.held.choice.currentText().startswith("sensitivity and specificity")

    panel.held.choice.setCurrentIndex(1)
    panel.held.choice.activated.emit(1)
    user.wait()
    assert panel.result.scenarios[0].formula == planner.closed_form(planner.vary(design, {"study.prevalence": 0.2}))
    vary(panel, 0, "")
    assert user.wait().design.scenarios is None


def test_saved_scenarios_keep_their_meaning_when_they_are_edited(user):
    panel = explore(user)
    user.window.draft.set("scenarios", {"study.prevalence": [0.2]})
    user.wait()
    assert panel.held.choice.currentText().startswith("PPV and NPV")
    vary(panel, 1, "goal.power", "0.9")
    user.wait()
    assert panel.result.hold == "stated"


def test_there_is_no_switch_where_it_would_change_nothing(user):
    panel = explore(user)
    user.window.draft.set("tests", by_accuracy((0.8, 0.93), (0.75, 0.87)))
    user.wait()
    vary(panel, 0, "study.prevalence", "0.2")
    user.wait()
    assert panel.result.scenarios[0].formula
    assert not panel.held.isVisible()
