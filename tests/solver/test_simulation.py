import threading

import numpy as np
import pytest
from scipy import stats

import planner
from planner.examples import examples
from planner.solver.formula.allocation import set_up
from planner.solver.nulls import null_populations
from planner.solver.simulation.search import smallest_reaching
from tests import oracle
from tests.helpers import BOTH, CASE_CONTROL, THREE, by_values, codes, example_plan, first_format, within_error

ODDS = {"scale": "odds_ratio", "diseased": 5, "non_diseased": 2}


@pytest.mark.parametrize("statistic", ["wald", "adjusted", "pooled"])
def test_matches_exact_enumeration_of_a_cohort(statistic):
    cells = oracle.two_tests(0.5, (0.9, 0.7), (0.6, 0.8), (0.1, 0.1))
    tables = oracle.all_tables(12, 8)
    chance = stats.multinomial.pmf(tables, 12, oracle.cohort(cells, 0.5).ravel())
    z = oracle.paired_z(tables, "ppv", statistic)
    stated = first_format(
        study__prevalence=0.5,
        tests=by_values((0.9, 0.7), (0.6, 0.8)),
        dependence={"diseased": 0.1, "non_diseased": 0.1},
        hypothesis__statistic=statistic,
    )
    found = planner.simulate(stated, 12, replicates=400_000)
    assert within_error(found.power, chance[np.abs(z) > 1.959964].sum(), found.power_se)
    lost = chance[np.isnan(z)].sum()
    assert within_error(found.not_estimable, lost, np.sqrt(lost / 400_000))


def test_matches_exact_enumeration_of_cases_and_controls():
    cells, exact, groups = oracle.two_tests(), 0.0, (oracle.all_tables(3, 4), oracle.all_tables(6, 4))
    for cases, first in zip(groups[0], stats.multinomial.pmf(groups[0], 3, cells[0]), strict=True):
        for controls, second in zip(groups[1], stats.multinomial.pmf(groups[1], 6, cells[1]), strict=True):
            with np.errstate(all="ignore"):
                effect, variance = oracle.contrasts([cases, controls], ["ppv"], prevalence=0.3)
            if variance[0, 0] > 1e-13 and effect[0] ** 2 / variance[0, 0] > 3.841459:
                exact += first * second
    found = planner.simulate(first_format(**CASE_CONTROL, study__controls_per_case=2), 9, replicates=400_000)
    assert (found.cases, found.controls) == (3, 6)
    assert within_error(found.power, exact, found.power_se)


def test_moskowitz_and_pepe_is_more_powerful_than_promised():
    plan = example_plan("moskowitz-pepe")
    assert (plan.formula.n, plan.simulation.n) == (192, 192)
    assert within_error(plan.simulation.power, 0.949, plan.simulation.power_se, 0.0005)
    assert "formula_off" in codes(plan)
    pooled = {"hypothesis.scale": "difference", "hypothesis.statistic": "pooled"}
    found = planner.simulate(planner.vary(planner.load_design(examples()["moskowitz-pepe"]), pooled), 192)
    assert within_error(found.power, 0.933, found.power_se, 0.0005)


@pytest.mark.parametrize(("statistic", "size"), [("wald", 0.100), ("adjusted", 0.032), ("pooled", 0.042)])
def test_published_type_i_errors(statistic, size):
    stated = first_format(
        study__prevalence=0.35,
        tests=by_values((0.8, 0.8), (0.8, 0.7)),
        dependence=ODDS,
        hypothesis__statistic=statistic,
        simulation__sparse_tables="fill",
    )
    found = planner.simulate(stated, 100, replicates=200_000)
    assert within_error(found.power, size, found.power_se, 0.0005)


def test_published_case_control_power():
    stated = first_format(
        **CASE_CONTROL | BOTH,
        study__prevalence=0.25,
        tests=by_values((0.75, 0.95), (0.6, 0.95)),
        dependence={"diseased": 0.23, "non_diseased": 0.17},
    )
    found = planner.simulate(stated, 400, replicates=100_000)
    # The published figure was simulated with independent draws, so it has the larger error.
    assert within_error(found.power, 0.826, np.sqrt(0.826 * 0.174 / 100_000), 0.0005)


@pytest.mark.parametrize("seed", range(8))
def test_true_power_at_the_recommended_size_is_within_a_point(seed):
    rng = np.random.default_rng(seed)
    p, goal, statistic = rng.uniform(0.1, 0.4), rng.choice([0.6, 0.8, 0.9]), ["pooled", "wald", "adjusted"][seed % 3]
    tests = (rng.uniform(0.8, 0.93), 0.95), (rng.uniform(0.6, 0.75), 0.93)
    stated = first_format(
        study__prevalence=p,
        tests=by_values(*tests),
        dependence={"diseased": 0.2, "non_diseased": 0.1},
        hypothesis__statistic=statistic,
        goal__power=goal,
        simulation={"replicates": 100, "seed": seed},
    )
    chosen = planner.plan(stated).recommended
    assert chosen.power >= goal
    joint = oracle.cohort(oracle.two_tests(p, *tests, (0.2, 0.1)), p)
    # One subject can move the power by 0.9 points here, so the yardstick's own error must be far below that.
    true = oracle.paired_power(joint, chosen.n, statistic)
    assert true == pytest.approx(goal, abs=0.01)


@pytest.mark.parametrize("start", [5, 700, 10**6])
def test_search_finds_a_step_from_any_start(start):
    assert smallest_reaching(lambda x: 0.9 if x >= 731 else 0.1, 0.8, start=start, low=4, high=10**7) == 731


def test_search_says_when_the_goal_is_out_of_reach():
    assert smallest_reaching(lambda x: 0.7, 0.8, start=100, low=4, high=10**7) is None
    assert smallest_reaching(lambda x: 0.95, 0.8, start=100, low=4, high=10**7) == 4


def test_search_never_leaves_its_start_looking_weaker_than_a_smaller_answer():
    chances = {348: 0.7989, 349: 0.8014, 350: 0.8003}
    assert smallest_reaching(lambda x: chances.get(x, 0.79), 0.8, start=350, low=4, high=10**7) == 350


def test_a_seed_gives_one_answer_on_any_number_of_threads(whole):
    whole("prevalence", "curve")
    stated = first_format(**CASE_CONTROL | BOTH, simulation__replicates=25_000)
    assert planner.plan(stated, threads=1).to_dict() == planner.plan(stated, threads=5).to_dict()
    assert planner.simulate(stated, 300, seed=2).power != planner.simulate(stated, 300, seed=3).power


def test_the_null_moves_only_the_endpoint_and_keeps_the_fraction_of_the_maximum():
    (null,) = null_populations(set_up(first_format(hypothesis__sides=1, hypothesis__margin=-0.05)))
    values = [oracle.measures(null.joint, endpoint) for endpoint in ("ppv", "npv")]
    assert np.ravel(values) == pytest.approx([0.67, 0.72, 0.9, 0.88])

    def fractions(cells):
        a, b = cells[:, 0] + cells[:, 1], cells[:, 0] + cells[:, 2]
        return (cells[:, 0] - a * b) / (np.minimum(a, b) - a * b)

    assert fractions(null.cells) == pytest.approx(fractions(oracle.two_tests()))


def test_the_null_keeps_an_odds_ratio():
    (null,) = null_populations(set_up(first_format(dependence=ODDS, tests=THREE)))
    assert oracle.measures(null.joint, "ppv") == pytest.approx([0.72] * 3)
    pair = null.cells[0].reshape(2, 2, 2).sum(axis=1).ravel()
    assert pair[0] * pair[3] / (pair[1] * pair[2]) == pytest.approx(5)


def test_a_cohort_with_another_prevalence(whole):
    whole("prevalence")
    plan = planner.plan(first_format(simulation__replicates=40_000))
    rows = plan.prevalence_sensitivity
    assert [row.prevalence for row in rows] == [0.24, 0.27, 0.285, 0.3, 0.315, 0.33, 0.36]
    true = oracle.paired_power(oracle.cohort(oracle.two_tests(), 0.36), plan.recommended.n)
    assert within_error(rows[-1].power, true, rows[-1].power_se)


def test_a_case_control_analysis_with_the_wrong_prevalence_is_biased(brief):
    row = planner.plan(first_format(**CASE_CONTROL, goal={"n": 200_000})).prevalence_sensitivity[0]
    wrong = oracle.measures(oracle.two_tests(), "ppv", 0.24)
    assert row.bias["ppv"] == pytest.approx(wrong - [0.84, 0.72], abs=3e-4)
    assert row.rrmse["ppv"] == pytest.approx(1 - wrong / [0.84, 0.72], abs=5e-4)
    assert row.coverage["npv"] == (0, 0)


def test_a_liberal_test_is_flagged_with_a_better_one():
    stated = first_format(
        study__prevalence=0.35,
        tests=by_values((0.95, 0.8), (0.8, 0.7)),
        dependence=ODDS,
        hypothesis__statistic="wald",
        goal={"n": 100},
        simulation__replicates=20_000,
    )
    plan = planner.plan(stated)
    assert {"liberal_test", "sparse_cells"} <= set(codes(plan))
    assert 'Use the default test (statistic = "restricted")' in plan.warnings[0].message
    assert "above the nominal level" in plan.justification


def test_margins_that_deserve_a_warning(brief, rough):
    margin = {"hypothesis__sides": 1, "hypothesis__margin": -0.05}
    assert "superiority_margin" in codes(planner.plan(first_format(**margin | {"hypothesis__margin": 0.05})))
    plan = planner.plan(first_format(**margin | CASE_CONTROL))
    assert "prevalence_margin" in codes(plan)
    assert "because of the margin" in plan.justification
    assert codes(example_plan("paired")) == []


def test_cancelling_stops_the_work_and_its_threads():
    cancel, before = threading.Event(), set(threading.enumerate())
    with pytest.raises(planner.Cancelled):
        planner.simulate(
            first_format(),
            500,
            replicates=10**8,
            threads=2,
            cancel=cancel,
            progress=lambda share, _: share and cancel.set(),
        )
    assert set(threading.enumerate()) <= before
