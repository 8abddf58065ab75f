import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import optimize, stats

import planner
from planner.examples import examples
from planner.sampling.loss import allow_for_loss
from planner.solver.formula.allocation import set_up
from planner.solver.formula.approximation import approximate
from planner.solver.formula.size import unrounded_size
from tests import oracle
from tests.helpers import BOTH, CASE_CONTROL, THREE, by_accuracy, first_format

JOINT = oracle.cohort(oracle.two_tests())


def test_moskowitz_and_pepe_need_192():
    stated = planner.load_design(examples()["moskowitz-pepe"])
    setup = set_up(stated)
    cells = [0.2, 0, 0.05, 0.05, 0.037143, 0.000952, 0.07, 0.591905]
    assert setup.population.joint.ravel() == pytest.approx(cells, abs=1e-6)
    assert approximate(setup).per_subject[0, 0] == pytest.approx(0.7424, abs=5e-5)
    assert unrounded_size(setup) == pytest.approx(191.26, abs=0.005)
    assert planner.closed_form(stated).n == 192


@pytest.mark.parametrize(
    ("changes", "options"),
    [
        ({}, {}),
        ({"hypothesis__endpoints": ["npv"]}, {"endpoint": "npv"}),
        ({"hypothesis__sides": 1}, {"alpha": 0.05}),
        ({"hypothesis__scale": "ratio"}, {"log": True}),
        ({"hypothesis__sides": 1, "hypothesis__margin": -0.05}, {"alpha": 0.05, "margin": -0.05}),
        (
            {"hypothesis__sides": 1, "hypothesis__margin": 0.95, "hypothesis__scale": "log_ratio"},
            {"alpha": 0.05, "margin": math.log(0.95), "log": True},
        ),
    ],
)
def test_one_comparison(changes, options):
    assert planner.closed_form(first_format(**changes)).n == math.ceil(oracle.size(JOINT, **options))


@pytest.mark.parametrize("ratio", [1, 2.5, 0.5])
def test_case_control_rounds_cases_then_controls(ratio):
    n = oracle.size(oracle.two_tests() * [[1], [ratio]] / (1 + ratio), prevalence=0.3)
    found = planner.closed_form(first_format(**CASE_CONTROL, study__controls_per_case=ratio))
    cases = math.ceil(n / (1 + ratio))
    assert (found.cases, found.controls) == (cases, math.ceil(cases * ratio))


@pytest.mark.parametrize("changes", [{}, {"tests": THREE}])
def test_global_size(changes):
    stated = first_format(**BOTH, **changes, hypothesis__scale="difference")
    effect, covariance = oracle.contrasts(set_up(stated).population.joint, ["ppv", "npv"])
    critical, each = stats.chi2.isf(0.05, len(effect)), effect @ np.linalg.solve(covariance, effect)
    n = optimize.brentq(lambda n: stats.ncx2.sf(critical, len(effect), n * each) - 0.8, 1, 1e5)
    assert planner.closed_form(stated).n == math.ceil(n)


@st.composite
def assumptions(draw):
    share = st.floats(0.6, 0.97)
    return {
        "study__design": draw(st.sampled_from(["paired", "case-control"])),
        "study__prevalence": draw(st.floats(0.05, 0.95)),
        "tests": by_accuracy(*[(draw(share), draw(share)) for _ in range(2)]),
        "dependence": {
            "scale": "fraction_of_max",
            "diseased": draw(st.floats(0, 0.8)),
            "non_diseased": draw(st.floats(0, 0.8)),
        },
        "hypothesis__endpoints": draw(st.sampled_from([["ppv"], ["npv"], ["ppv", "npv"]])),
        "hypothesis__scale": draw(st.sampled_from(["difference", "log_ratio"])),
        "goal__power": draw(st.floats(0.5, 0.99)),
    }


def sized(changes):
    n = unrounded_size(set_up(first_format(**changes)))
    assume(10 < n < 1e6)
    return n


@given(assumptions())
def test_size_and_power_invert_each_other(changes):
    sized(changes)
    n = planner.closed_form(first_format(**changes)).n
    step = 1 if changes["study__design"] == "paired" else 2
    enough, short = (planner.closed_form(first_format(**changes, goal={"n": size})).power for size in (n, n - step))
    assert short < changes["goal__power"] <= enough + 1e-12


@given(assumptions())
def test_swapping_the_tests_leaves_the_size(changes):
    assert sized(changes | {"tests": changes["tests"][::-1]}) == pytest.approx(sized(changes), rel=1e-6)


@given(assumptions())
def test_swapping_diseased_with_non_diseased_mirrors_the_endpoints(changes):
    groups = changes["dependence"]
    mirrored = changes | {
        "study__prevalence": 1 - changes["study__prevalence"],
        "tests": by_accuracy(*[(t["specificity"], t["sensitivity"]) for t in changes["tests"]]),
        "dependence": groups | {"diseased": groups["non_diseased"], "non_diseased": groups["diseased"]},
        "hypothesis__endpoints": [{"ppv": "npv", "npv": "ppv"}[e] for e in changes["hypothesis__endpoints"]],
    }
    assert sized(mirrored) == pytest.approx(sized(changes), rel=1e-6)


@given(st.integers(4, 10**7), st.integers(0, 95))
def test_enrolment_is_the_least_that_leaves_n(n, percent):
    assert allow_for_loss(n, percent / 100) == -(-100 * n // (100 - percent))


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({}, "d(p)"),
        (BOTH, "R"),
        (CASE_CONTROL, "d"),
        (CASE_CONTROL | BOTH, "d"),
        ({"tests": THREE}, "d(a)"),
        ({"hypothesis__sides": 1, "hypothesis__margin": -0.05}, "d(a)"),
        ({"hypothesis__endpoints": ["lr_positive"]}, "LR(a)"),
        ({"hypothesis__endpoints": ["sensitivity"]}, "d(a)"),
    ],
)
def test_default_methods(changes, code):
    assert set_up(first_format(**changes)).procedure.method.code == code
