"""The same input always gives the same plan, interval or page, so most tests can share those already made.

Tests of that sameness, of progress and of cancelling must not use this.
"""

import pickle
from functools import cache

import pytest

import planner
from planner.analysis import by_score
from planner.design.document import to_document
from planner.editing import preview
from planner.examples import examples
from planner.report.documents import pdf
from planner.report.drawing import rendering
from planner.solver import planning
from planner.solver.simulation import outcomes, search
from planner.solver.what_if import worst_case
from tests import side_tables

_EXAMPLES = [planner.load_design(path) for path in examples().values()]


def once(work, key):
    done = {}

    def remembering(*arguments, **options):
        if (known := key(*arguments, **options)) not in done:
            done[known] = work(*arguments, **options)
        return done[known]

    return remembering


def _plan(design, runner, on_size=None, make=planning.make_plan):
    with pytest.MonkeyPatch.context() as patch:
        if design in _EXAMPLES:
            side_tables.use(patch, side_tables.WHOLE)
        return make(design, runner, on_size)


def _design(design, runner, on_size=None):
    rows, grid = design in _EXAMPLES or side_tables.in_use(), design.uncertainty.dependence and worst_case._steps
    return repr(to_document(design)), max(search.FEWEST, design.simulation.replicates), rows, grid


def _studies(setup, procedures, n, replicates, runner, cells):
    """All that a simulation rests on. A name, a cost or a loss is not among it."""
    settings = (
        setup.sampling,
        setup.kind,
        setup.schedule,
        # The rule of re-estimation is for the goal.
        None if setup.schedule.fixed else setup.design.goal,
        procedures,
        n,
        replicates,
        setup.design.simulation,
        runner.in_worker_thread,
        cells is None,
    )
    return repr(settings), (setup.cells if cells is None else cells).tobytes()


def _contents(*arguments, **options):
    return pickle.dumps((arguments, options))


@cache
def _render(chart, kind, *, render=rendering.render, **options):
    """Pictures for print are made coarse, since no test looks at their pixels."""
    return render(chart, kind, **options | ({"dpi": 50} if "dpi" in options else {}))


_SHARED = {
    (planning, "make_plan"): once(_plan, _design),
    (outcomes, "_simulated"): once(outcomes._simulated, _studies),
    (rendering, "render"): _render,
    (by_score, "interval"): once(by_score.interval, _contents),
    (by_score, "region"): once(by_score.region, _contents),
    (preview, "preview"): once(preview.preview, _contents),
    (pdf.Typeset, "pdf"): once(pdf.Typeset.pdf, lambda report: report._options["sys_inputs"]["report"]),
}


def remember(patch: pytest.MonkeyPatch):
    for (owner, name), shared in _SHARED.items():
        patch.setattr(owner, name, shared)
