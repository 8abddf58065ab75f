"""A simulation that repeats or extends an earlier one of the same plan."""

import pytest

from planner.solver.formula.allocation import set_up
from planner.solver.nulls import nulls_of
from planner.solver.simulation import points
from planner.solver.simulation.outcomes import outcomes
from planner.solver.simulation.runner import Runner
from tests.helpers import CASE_CONTROL, TWO_PHASE, design


def simulate(setup, runner, replicates=640, n=200, cells=None):
    return outcomes(setup, [setup.procedure], n, replicates, runner, cells)


def afresh(setup, **options):
    with Runner() as runner:
        return simulate(setup, runner, **options)


@pytest.mark.parametrize(("first", "second", "drawn_again"), [(640, 640, 0), (640, 1000, 360), (650, 1000, 1000)])
def test_only_the_further_studies_are_drawn(monkeypatch, first, second, drawn_again):
    setup = set_up(design())
    expected = afresh(setup, replicates=second)
    drawn, with_normals = [], points.with_normals

    def counted(seed, dimensions, start, size):
        drawn.append(size)
        return with_normals(seed, dimensions, start, size)

    with Runner() as runner:
        simulate(setup, runner, first)
        monkeypatch.setattr(points, "with_normals", counted)
        assert simulate(setup, runner, second) == expected
    assert sum(drawn) == drawn_again


def test_nothing_is_taken_from_a_different_simulation():
    setup = set_up(design())
    changes = [
        {},
        CASE_CONTROL,
        TWO_PHASE,
        TWO_PHASE | {"study__verification": [0.9, 0.5, 0.5, 0.3]},
        {"simulation__seed": 77},
        {"hypothesis__alpha": 0.01},
        {"interim": {"looks": [0.5]}},
    ]
    with Runner() as runner:
        for other in (set_up(design(**change)) for change in changes):
            assert simulate(other, runner) == afresh(other)
        for options in ({"n": 201}, {"replicates": 320}, {"cells": nulls_of(setup)[0].cells}):
            assert simulate(setup, runner, **options) == afresh(setup, **options)
