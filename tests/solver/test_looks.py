"""Interim looks against a plain simulation of the whole procedure, with rpact's bounds."""

import numpy as np
import pytest
from scipy import stats

import planner
from tests import stage_oracle as plain
from tests.helpers import by_accuracy, study
from tests.stage_oracle import DISEASED, NON_DISEASED, same_chance

pytestmark = pytest.mark.usefixtures("rough")

DEPENDENCE = {"scale": "fraction_of_max", "diseased": 0.4, "non_diseased": 0.4}
NEW, OLD = (0.9, 0.87), (0.78, 0.8)
SAME_SENSITIVITY, SAME_SPECIFICITY = (OLD[0], NEW[1]), (NEW[0], OLD[1])
P = 0.3
# For one look half way, at 0.025 a side and a power of 80%.
OBRIEN_FLEMING, INFLATION = (2.962588, 1.968596), 1.003725
FUTILITY, INFLATION_WITH_FUTILITY = (0.559391,), 1.055998
POCOCK = (2.156999, 2.200977)
TWO_SIDES = {"sides": 2, "alpha": 0.05}


def looked_at(endpoints, tests=(NEW, OLD), kind="paired", hypothesis=(), **settings):
    hypothesis = {"endpoints": endpoints, "alpha": 0.025, "sides": 1, **dict(hypothesis)}
    dependence = DEPENDENCE if len(tests) > 1 and kind != "unpaired" else None
    settings = {"prevalence": P, "simulation__replicates": 8000, "interim__looks": [0.5]} | settings
    return planner.plan(study(kind, by_accuracy(*tests), hypothesis, dependence=dependence, **settings))


def cohort(first, second=OLD, prevalence=P):
    return plain.cohort(plain.joint(plain.paired(first, second), prevalence))


def sensitivities(tables):
    return plain.mcnemar(tables[:, DISEASED])


def specificities(tables):
    return -plain.mcnemar(tables[:, NON_DISEASED])


def both(tables):
    return sensitivities(tables), specificities(tables)


def assert_stops(found, expected):
    assert found.success == pytest.approx(expected.success, abs=0.017)
    assert found.opposite == pytest.approx(expected.opposite, abs=0.005)
    assert found.futile[:-1] == pytest.approx(expected.futile[:-1], abs=0.017)
    assert found.mean_n == pytest.approx(expected.sizes.mean(), rel=0.01)
    assert sum(found.any) == pytest.approx(1)


def assert_power(plan, stops):
    found = plan.recommended
    assert found.power >= 0.8
    assert same_chance(found.power, found.power_se, stops.success.sum())
    assert found.mean_n == pytest.approx(stops.sizes.mean(), rel=0.01)
    assert_stops(plan.interim.stopping, stops)


def assert_level(null, stops):
    assert same_chance(null.type_i_error, null.type_i_error_se, stops.success.sum() + stops.opposite.sum())


@pytest.mark.parametrize("hypothesis", [{}, TWO_SIDES], ids=["one side", "two sides"])
@pytest.mark.parametrize(("spending", "bounds"), [(None, OBRIEN_FLEMING), ("pocock", POCOCK)])
def test_paired_sensitivities(hypothesis, spending, bounds):
    plan = looked_at(["sensitivity"], hypothesis=hypothesis, interim__spending=spending)
    rule = (plan.interim.sizes, sensitivities, bounds)
    sides = plan.hypothesis.sides
    assert plan.interim.bounds == pytest.approx(bounds, abs=1e-5)
    assert plan.interim.nominal_alpha == pytest.approx(sides * stats.norm.sf(bounds), rel=1e-4)
    assert_power(plan, plain.look(cohort(NEW), *rule, sides=sides))
    at_null = plain.look(cohort(SAME_SENSITIVITY), *rule, sides=sides)
    assert_level(plan.recommended, at_null)
    assert_stops(plan.interim.stopping_under_null, at_null)


def test_futility_is_obeyed_for_the_power_and_ignored_for_the_level():
    plan = looked_at(["sensitivity"], interim__futility=True)
    rule = (plan.interim.sizes, sensitivities, OBRIEN_FLEMING)
    fixed = plain.connor(plain.discordance_of(plain.paired(NEW, OLD)[DISEASED]), 0.12) / P
    assert plan.formula.n == pytest.approx(fixed * INFLATION_WITH_FUTILITY, abs=2)
    assert plan.interim.futility == pytest.approx(FUTILITY, abs=1e-5)
    assert_power(plan, plain.look(cohort(NEW), *rule, futility=FUTILITY))
    assert_stops(plan.interim.stopping_under_null, plain.look(cohort(SAME_SENSITIVITY), *rule, futility=FUTILITY))
    # The same studies with no futility bound reject exactly as often.
    ignored = planner.vary(plan.setup.design, {"interim.futility": None, "goal": {"n": plan.recommended.n}})
    assert plan.recommended.type_i_error == planner.plan(ignored).recommended.type_i_error


def test_a_test_that_is_assumed_worse_succeeds_by_being_worse():
    plan = looked_at(["sensitivity"], (OLD, NEW), hypothesis=TWO_SIDES)
    stops = plain.look(cohort(OLD, NEW), plan.interim.sizes, lambda x: -sensitivities(x), OBRIEN_FLEMING, sides=2)
    assert_power(plan, stops)


def test_a_crossing_against_the_planned_direction_is_no_success():
    nearly_same = (0.785, 0.87)
    found = looked_at(["sensitivity"], (nearly_same, OLD), hypothesis=TWO_SIDES, goal={"n": 300})
    stops = plain.look(cohort(nearly_same), (150, 300), sensitivities, OBRIEN_FLEMING, sides=2)
    assert stops.opposite.sum() > 0.012
    assert same_chance(found.recommended.power, found.recommended.power_se, stops.success.sum())


@pytest.mark.parametrize("hypothesis", [{}, TWO_SIDES], ids=["one side", "two sides"])
def test_an_endpoint_that_is_better_when_lower(hypothesis):
    def fewer_recalled(tables):
        return -plain.mcnemar(tables.sum(axis=1))

    futility = () if hypothesis else FUTILITY
    plan = looked_at(["recall_rate"], (SAME_SENSITIVITY, OLD), hypothesis=hypothesis, interim__futility=bool(futility))
    rule = (plan.interim.sizes, fewer_recalled, OBRIEN_FLEMING)
    assert_power(plan, plain.look(cohort(SAME_SENSITIVITY), *rule, futility=futility, sides=plan.hypothesis.sides))


def test_co_primary_endpoints_must_cross_at_one_look_and_each_keeps_its_own_level():
    plan = looked_at(["sensitivity", "specificity"], hypothesis={"rule": "all"}, interim__spending="pocock")
    sizes = plan.interim.sizes
    assert_power(plan, plain.look(cohort(NEW), sizes, both, POCOCK))
    moved = {null.endpoints: null for null in plan.recommended.nulls if null.kind == "moved"}
    assert_level(moved["sensitivity",], plain.look(cohort(SAME_SENSITIVITY), sizes, sensitivities, POCOCK))
    assert_level(moved["specificity",], plain.look(cohort(SAME_SPECIFICITY), sizes, specificities, POCOCK))


@pytest.mark.parametrize("hypothesis", [{"alpha": 0.05}, {"alpha": 0.1, "sides": 2}], ids=["one side", "two sides"])
def test_any_of_two_endpoints_has_half_of_alpha(hypothesis):
    plan = looked_at(["sensitivity", "specificity"], hypothesis={"rule": "any", **hypothesis})
    rule, options = (plan.interim.sizes, both, OBRIEN_FLEMING), {"rule": np.any, "sides": plan.hypothesis.sides}
    assert plan.interim.bounds == pytest.approx(OBRIEN_FLEMING, abs=1e-5)
    assert_power(plan, plain.look(cohort(NEW), *rule, **options))
    assert_level(plan.recommended, plain.look(cohort(OLD), *rule, **options))


def test_one_test_by_the_exact_binomial_test():
    def z(tables):
        return plain.exact_z(tables[:, DISEASED, 0], tables[:, DISEASED].sum(axis=-1), OLD[0])

    def recruit(test):
        return plain.cohort(plain.joint(plain.single(*test), P))

    plan = looked_at(["sensitivity"], (NEW,), hypothesis={"target": OLD[0]}, interim__futility=True)
    assert_power(plan, plain.look(recruit(NEW), plan.interim.sizes, z, OBRIEN_FLEMING, futility=FUTILITY))
    assert_level(plan.recommended, plain.look(recruit(OLD), plan.interim.sizes, z, OBRIEN_FLEMING))


def test_cases_and_controls():
    plan = looked_at(["ppv"], kind="case-control", hypothesis={"statistic": "wald"}, controls_per_case=3)
    recruit = plain.cases_and_controls(plain.paired(NEW, OLD), 0.25)
    assert_power(plan, plain.look(recruit, plan.interim.sizes, lambda x: plain.wald(x, "ppv", P), OBRIEN_FLEMING))


def test_calibration_spends_a_lower_level_in_unequal_arms():
    def z(tables):
        true1, missed1, true2, missed2 = tables[:, DISEASED].T
        return plain.pearson(true1, true1 + missed1, true2, true2 + missed2)

    def recruit(*tests):
        return plain.arms(*(plain.joint(plain.single(*test), P) for test in tests), 0.8)

    tests = (0.98, 0.9), (0.85, 0.9)
    settings = {"arm_ratio": 4, "interim__spending": "pocock"}
    plan = looked_at(["sensitivity"], tests, "unpaired", {"calibrate": True}, **settings)
    nominal, interim = plan.hypothesis.nominal_alpha, plan.interim
    assert plan.recommended.worst_type_i_error <= 0.025
    assert nominal < 0.02
    assert interim.bounds[0] == pytest.approx(stats.norm.isf(nominal * np.log(1 + (np.e - 1) / 2)))
    assert_power(plan, plain.look(recruit(*tests), interim.sizes, z, interim.bounds))
    assert_level(plan.recommended, plain.look(recruit(tests[1], tests[1]), interim.sizes, z, interim.bounds))
    assert interim.fixed_n == planner.plan(planner.vary(plan.setup.design, {"interim": None})).recommended.n
