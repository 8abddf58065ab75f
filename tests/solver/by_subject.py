"""What the tests of scores and of readers share."""

import numpy as np
import pytest

import planner
from planner.solver.formula.allocation import set_up
from planner.solver.planning import make_plan
from planner.solver.recommendation import recommend
from planner.solver.simulation.runner import Runner
from tests.helpers import within_error

ONE_SIDED = {"sides": 1, "alpha": 0.025}


def by_auc(*aucs, sd_ratios=(1.0, 1.0)):
    return [{"auc": auc, "sd_ratio": ratio} for auc, ratio in zip(aucs, sd_ratios, strict=False)]


def correlations(diseased, non_diseased):
    return {"diseased": diseased, "non_diseased": non_diseased}


def planned(design):
    """A plan without its paragraphs."""
    with Runner() as runner:
        return make_plan(design, runner)


def recommended(design, threads=None):
    with Runner(threads=threads) as runner:
        return recommend(set_up(design), runner).size


def checked(design, n):
    return recommended(planner.vary(design, {"goal": {"n": n}, "simulation.replicates": 6000}))


def agrees(rate, se, outcomes):
    """Our simulated rate, with its standard error, against the oracle's studies."""
    theirs = np.mean(outcomes)
    return within_error(rate, theirs, np.sqrt(se**2 + theirs * (1 - theirs) / len(outcomes)))


def refusals(design, changes):
    """The messages, by key."""
    with pytest.raises(planner.DesignError) as caught:
        planner.closed_form(planner.vary(design, changes))
    return {problem.field: problem.message for problem in caught.value.problems}
