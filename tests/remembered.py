"""A design always gives the same plan, and a report the same pages, so most tests can share those already made.

Tests of that sameness, of progress and of cancelling must not use this.
"""

from functools import cache

import pytest

import planner
from planner.design.document import to_document
from planner.examples import examples
from planner.report.documents import pdf
from planner.report.drawing import rendering
from planner.solver import planning
from planner.solver.simulation import outcomes, search
from planner.solver.what_if import curve, prevalence

WHOLE, BRIEF = (prevalence.FACTORS, curve.FACTORS), ((0.8, 1.0, 1.2), (0.5,))
_EXAMPLES = [planner.load_design(path) for path in examples().values()]


def side_tables(patch, factors):
    for module, own in zip((prevalence, curve), factors, strict=True):
        patch.setattr(module, "FACTORS", own)


def _once(work, key):
    done = {}

    def remembering(*arguments):
        if (known := key(*arguments)) not in done:
            done[known] = work(*arguments)
        return done[known]

    return remembering


def _plan(design, runner, make=planning.make_plan):
    with pytest.MonkeyPatch.context() as patch:
        if design in _EXAMPLES:
            side_tables(patch, WHOLE)
        return make(design, runner)


def _design(design, runner):
    rows = design in _EXAMPLES or prevalence.FACTORS
    return repr(to_document(design)), max(search.FEWEST, design.simulation.replicates), rows


def _studies(setup, procedures, n, replicates, runner, cells):
    """All that a simulation rests on. A name, a cost or a loss is not among it."""
    settings = setup.sampling, procedures, n, replicates, setup.design.simulation, runner.alone, cells is None
    return repr(settings), (setup.cells if cells is None else cells).tobytes()


_SHARED = {
    (planning, "make_plan"): _once(_plan, _design),
    (outcomes, "_simulated"): _once(outcomes._simulated, _studies),
    (rendering, "render"): cache(rendering.render),
    (pdf.Typeset, "pdf"): _once(pdf.Typeset.pdf, lambda report: report._options["sys_inputs"]["report"]),
}


def remember(patch: pytest.MonkeyPatch):
    for (owner, name), shared in _SHARED.items():
        patch.setattr(owner, name, shared)
