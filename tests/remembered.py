"""A design always gives the same plan, and a chart the same picture, so most tests can share those already made.

Tests of that sameness, of progress and of cancelling must not use this.
"""

from functools import cache

import pytest

from planner.design.document import to_document
from planner.report.drawing import rendering
from planner.solver import planning
from planner.solver.simulation import search
from planner.solver.what_if import prevalence

_make_plan, _plans, _render = planning.make_plan, {}, cache(rendering.render)


def _plan(design, runner):
    key = repr(to_document(design)), max(search.FEWEST, design.simulation.replicates), prevalence.FACTORS
    if key not in _plans:
        _plans[key] = _make_plan(design, runner)
    return _plans[key]


def remember(patch: pytest.MonkeyPatch):
    patch.setattr(planning, "make_plan", _plan)
    patch.setattr(rendering, "render", _render)
