"""The cheapest allocation, against Neyman's rule and against a search by brute force."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import differential_evolution

import planner
from planner.report.sections.cost import sentences
from planner.solver.formula.allocation import set_up
from planner.solver.what_if.budget import cost_cautions
from tests import oracle
from tests.helpers import BOTH, CASE_CONTROL, THREE, by_accuracy, codes, first_format

CELLS = oracle.two_tests()
RATIO = {"study__controls_per_case": "optimal", "costs": {"case": 400, "control": 100}, **CASE_CONTROL}
RATES = {"study__design": "two-phase", "study__verification": "optimal", "costs": {"subject": 20, "verification": 500}}


def allocation(**changes):
    """Before any floor on its counts."""
    return set_up(first_format(**changes)).optimum.value


@pytest.mark.parametrize("endpoint", ["ppv", "npv", "lr_positive"])
def test_controls_per_case_follow_neyman(endpoint):
    def variance(cases, controls):
        counts = CELLS * [[cases], [controls]]
        return oracle.contrasts(counts, [endpoint], prevalence=0.3, log=endpoint == "lr_positive")[1][0, 0]

    neyman = np.sqrt(variance(1e12, 1) / variance(1, 1e12) * 400 / 100)
    assert allocation(hypothesis__endpoints=[endpoint], **RATIO) == pytest.approx(neyman, abs=0.001)


@pytest.mark.parametrize(("endpoint", "floor"), [("ppv", 0.05), ("ppv", 0.3), ("npv", 0.02)])
def test_verification_rates_match_a_global_search(endpoint, floor):
    unused = 3 if endpoint == "ppv" else 0

    def cost(free):
        counts = oracle.cohort(CELLS, verification=np.insert(free, unused, 1.0))
        return oracle.size(counts, endpoint) * (20 + 500 * np.delete(counts[:2], unused, axis=1).sum())

    best = differential_evolution(cost, [(floor, 1)] * 3, seed=1, popsize=5, maxiter=15).x
    found = allocation(hypothesis__endpoints=[endpoint], study__min_verification=floor, **RATES)
    assert found == pytest.approx(np.insert(best, unused, 0.0), abs=0.002)


@pytest.mark.parametrize(
    "changes",
    [
        BOTH,
        {"hypothesis__rule": "all", **BOTH},
        {"hypothesis__rule": "any", **BOTH},
        {"goal": {"half_width": 0.01}, **BOTH},
    ],
)
def test_with_several_comparisons_no_neighbour_is_cheaper(changes):
    def cost(rates):
        formula = planner.closed_form(first_format(**RATES | changes | {"study__verification": list(rates)}))
        return formula.n * (20 + 500 * oracle.cohort(CELLS, verification=rates)[:2].sum())

    found = np.array(allocation(**RATES | changes))
    neighbours = {tuple(np.clip(found * factors, 0.05, 1)) for factors in product((0.6, 1, 1.6), repeat=4)}
    # Sizes are whole numbers, which is worth 0.2%.
    assert cost(found) <= 1.002 * min(map(cost, neighbours))


def test_the_saving_is_stated_at_simulated_sizes():
    plan = planner.plan(first_format(study__loss=0.1, **RATIO))
    equal, found, chosen = planner.plan(first_format(**CASE_CONTROL)).recommended, plan.allocation, plan.recommended
    assert found.cost == 400 * chosen.cases + 100 * chosen.controls
    assert found.plain_n == pytest.approx(equal.n, rel=0.02)
    assert found.saving == pytest.approx(1 - found.cost / (250 * found.plain_n), abs=0.002)
    assert plan.budget == 400 * chosen.enrol_cases + 100 * chosen.enrol_controls
    assert 0.9 * chosen.enrol_cases >= chosen.cases
    fixed = first_format(study__controls_per_case=found.controls_per_case, **CASE_CONTROL)
    assert planner.simulate(fixed, chosen.n) == planner.simulate(plan.design, chosen.n)
    assert "less than equal groups" in plan.justification


def test_an_allocation_that_saves_nothing_in_simulation_is_owned_up_to():
    plan = planner.plan(first_format(**RATES))
    dearer = replace(plan.allocation, cost=1.1 * plan.allocation.plain_cost, saving=-0.1)
    assert [caution.code for caution in cost_cautions(plan.setup, dearer, plan.recommended)] == ["no_saving"]
    assert "10% more than full verification" in " ".join(sentences(replace(plan, allocation=dearer)))


def test_rates_that_would_leave_a_pattern_thin_are_raised():
    tests = {"tests__1__ppv": 0.95, "tests__1__npv": 0.97, "dependence": {"diseased": 0.1, "non_diseased": 0.1}}
    plan = planner.plan(first_format(**RATES | BOTH, **tests, study__min_verification=0.01))
    patterns = plan.recommended.n * oracle.cohort(oracle.two_tests(first=(0.95, 0.97), correlations=(0.1, 0.1))).sum(0)
    assert np.all(patterns * plan.allocation.verification >= np.minimum(30, patterns) - 1e-9)
    assert min(plan.allocation.verification) < 1


def test_three_tests_verify_no_one_whom_the_ppv_does_not_use():
    rates = allocation(tests=THREE, **RATES)
    assert rates[-1] == 0
    assert all(0.05 <= rate <= 1 for rate in rates[:-1])


def test_a_handful_of_cases_is_never_chosen():
    plan = planner.plan(
        first_format(
            tests=by_accuracy((0.95, 0.97), (0.75, 0.8)), dependence={"diseased": 0.1, "non_diseased": 0.1}, **RATIO
        )
    )
    assert min(plan.recommended.cases, plan.recommended.controls) == 30
    assert "extreme_allocation" in codes(planner.plan(planner.vary(plan.design, {"goal": {"n": 40}})))


def test_costs_of_nothing_are_refused():
    with pytest.raises(planner.DesignError, match="both 0"):
        allocation(**RATIO | {"costs": {"case": 0, "control": 0}})
