"""The live curve."""

import planner
from planner.editing.trend import trend
from planner.scenarios import run
from tests.helpers import design, document


def test_the_curve_is_the_closed_form_and_seeks_no_worst_case(monkeypatch):
    monkeypatch.delattr(run, "worst_case")
    points = trend(document(uncertainty__dependence=[0.1, 0.6]), "goal.power").points
    assert [enrol for _, enrol in points] == [planner.closed_form(design(goal__power=x)).enrol for x, _ in points]
