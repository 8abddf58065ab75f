"""Blinded re-estimation against a plain simulation of the whole procedure."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import optimize, stats

import planner
from planner.solver import prevalence_range
from tests import oracle
from tests import stage_oracle as plain
from tests.helpers import by_accuracy, by_rates, study
from tests.stage_oracle import DISEASED, NON_DISEASED, one_more, same_chance

CRITICAL = stats.norm.isf(0.025)
DEPENDENCE = {"scale": "fraction_of_max", "diseased": 0.4, "non_diseased": 0.4}
NEW, OLD = (0.9, 0.9), (0.75, 0.8)
GIVEN = plain.paired(NEW, OLD)
SAME_SENSITIVITY = plain.paired((OLD[0], NEW[1]), OLD)
P = 0.2


@pytest.fixture(autouse=True)
def ends_alone(monkeypatch, rough):
    monkeypatch.setattr(prevalence_range, "STEPS", 1)


def staged(kind, tests, endpoints, reestimate=("prevalence",), *, hypothesis=(), **settings):
    hypothesis = {"endpoints": endpoints, "alpha": 0.025, "sides": 1, **dict(hypothesis)}
    dependence = DEPENDENCE if len(tests) > 1 and kind != "unpaired" else None
    settings = {"prevalence": P, "simulation__replicates": 8000, "interim__reestimate": list(reestimate)} | settings
    return study(kind, tests, hypothesis, dependence=dependence, **settings)


@dataclass
class Case:
    design: planner.Design
    # From the true prevalence to the recruiter, with the tests as assumed and at the moved null.
    assumed: Callable
    null: Callable | None
    # From a stack of tables.
    ratio: Callable
    z: Callable


def in_a_cohort(given, verification=None):
    return lambda p: plain.cohort(plain.joint(given, p, verification))


def prevalence_of(tables):
    return one_more(tables[:, DISEASED].sum(axis=-1), tables.sum(axis=(1, 2)), P)


def patterns_of(tables):
    return np.stack([plain.reestimated_patterns(tables[:, row], GIVEN[row]) for row in range(2)], axis=1)


def sensitivities(tables):
    return plain.mcnemar(tables[:, DISEASED])


def paired_sensitivities():
    design = staged("paired", by_accuracy(NEW, OLD), ["sensitivity"])
    return Case(
        design, in_a_cohort(GIVEN), in_a_cohort(SAME_SENSITIVITY), lambda x: P / prevalence_of(x), sensitivities
    )


def with_the_dependence():
    def ratio(tables):
        pairs = plain.connor(plain.discordance_of(patterns_of(tables)[:, DISEASED]), 0.15)
        return pairs / prevalence_of(tables) / (plain.connor(plain.discordance_of(GIVEN[DISEASED]), 0.15) / P)

    design = staged("paired", by_accuracy(NEW, OLD), ["sensitivity"], ["prevalence", "dependence"], interim__at=0.4)
    return Case(design, in_a_cohort(GIVEN), in_a_cohort(SAME_SENSITIVITY), ratio, sensitivities)


def same_ppv(p):
    ppv, npv = (oracle.measures(plain.joint(GIVEN, p), endpoint) for endpoint in ("ppv", "npv"))
    return plain.paired(oracle.from_predictive(ppv[1], npv[0], p), OLD)


def wald_ratio(estimated, assumed, endpoint, prevalence=None):
    """Wald's size is in proportion to 1 / z^2 of one subject's table."""
    return (plain.wald(assumed, endpoint, prevalence) / plain.wald(estimated, endpoint, prevalence)) ** 2


def predictive_values():
    def ratio(tables):
        return wald_ratio(plain.joint(patterns_of(tables), prevalence_of(tables)), plain.joint(GIVEN, P), "ppv")

    both = ["prevalence", "dependence"]
    design = staged("paired", by_accuracy(NEW, OLD), ["ppv"], both, hypothesis={"statistic": "wald"})
    return Case(
        design, in_a_cohort(GIVEN), lambda p: in_a_cohort(same_ppv(p))(p), ratio, lambda x: plain.wald(x, "ppv")
    )


def case_control():
    def ratio(tables):
        return wald_ratio(plain.joint(patterns_of(tables), 1 / 3), plain.joint(GIVEN, 1 / 3), "ppv", P)

    settings = {"hypothesis": {"statistic": "wald"}, "controls_per_case": 2}
    return Case(
        staged("case-control", by_accuracy(NEW, OLD), ["ppv"], ["dependence"], **settings),
        lambda p: plain.cases_and_controls(GIVEN, 1 / 3),
        lambda p: plain.cases_and_controls(same_ppv(P), 1 / 3),
        ratio,
        lambda x: plain.wald(x, "ppv", P),
    )


def partly_verified(reestimate=("prevalence",)):
    rates = [0.6, 0.9, 0.9, 0.4]

    def ratio(tables):
        whole = plain.completed(tables)
        given = patterns_of(whole) if "dependence" in reestimate else GIVEN
        return wald_ratio(plain.joint(given, prevalence_of(whole), rates), plain.joint(GIVEN, P, rates), "sensitivity")

    settings = {"hypothesis": {"statistic": "wald"}, "verification": rates}
    design = staged("two-phase", by_accuracy(NEW, OLD), ["sensitivity"], reestimate, **settings)
    truths = in_a_cohort(GIVEN, rates), in_a_cohort(SAME_SENSITIVITY, rates)
    return Case(design, *truths, ratio, lambda x: plain.wald(x, "sensitivity"))


def partly_verified_with_the_dependence():
    return partly_verified(("prevalence", "dependence"))


def in_arms(first, second, share):
    return lambda p: plain.arms(plain.joint(plain.single(*first), p), plain.joint(plain.single(*second), p), share)


def separate_arms():
    def z(tables):
        true1, missed1, true2, missed2 = tables[:, DISEASED].T
        return plain.pearson(true1, true1 + missed1, true2, true2 + missed2)

    design = staged("unpaired", by_accuracy(NEW, OLD), ["sensitivity"], arm_ratio=2, interim__most=1.5)
    truths = in_arms(NEW, OLD, 2 / 3), in_arms((OLD[0], NEW[1]), OLD, 2 / 3)
    return Case(design, *truths, lambda x: P / prevalence_of(x), z)


def never_verified():
    rates = [1, 1, 1, 0]
    found = P * (1 - GIVEN[DISEASED, plain.NEITHER])
    discordance = plain.discordance_of(GIVEN[DISEASED])

    def ratio(tables):
        p = P * one_more(tables[:, DISEASED].sum(axis=-1), tables.sum(axis=(1, 2)), found) / found
        return plain.connor(p * discordance, p * 0.15) / plain.connor(P * discordance, P * 0.15)

    design = staged("two-phase", by_accuracy(NEW, OLD), ["detection_rate"], verification=rates)
    return Case(design, in_a_cohort(GIVEN, rates), None, ratio, sensitivities)


def one_test(endpoint, target):
    # The PPV counts the positives, of whom the diseased are right; the NPV the other way round.
    result, right = {"ppv": (0, DISEASED), "npv": (1, NON_DISEASED)}[endpoint]
    share = plain.joint(plain.single(*NEW), P)[:, result].sum()

    def ratio(tables):
        return share / one_more(tables[:, :, result].sum(axis=-1), tables.sum(axis=(1, 2)), share)

    def z(tables):
        return plain.exact_z(tables[:, right, result], tables[:, :, result].sum(axis=-1), target)

    def null(p):
        values = {e: oracle.measures(plain.joint(plain.single(*NEW), p), e)[0] for e in ("ppv", "npv")}
        moved = oracle.from_predictive(**values | {endpoint: target}, p=p)
        return plain.cohort(plain.joint(plain.single(*moved), p))

    design = staged("paired", by_accuracy(NEW), [endpoint], hypothesis={"target": target})
    return Case(design, in_a_cohort(plain.single(*NEW)), null, ratio, z)


def one_ppv():
    return one_test("ppv", 0.48)


def one_npv():
    return one_test("npv", 0.93)


def co_primary_size(p):
    """The two McNemar tests use different subjects, so their powers multiply."""

    def power(pairs, row, difference):
        discordance = plain.discordance_of(GIVEN[row])
        margin = np.sqrt(pairs) * difference - CRITICAL * np.sqrt(discordance)
        return stats.norm.cdf(margin / np.sqrt(discordance - difference**2))

    return lambda n: power(n * p, DISEASED, 0.15) * power(n * (1 - p), NON_DISEASED, 0.1) - 0.8


def co_primary():
    def size(p):
        # Per person, the variance of a difference within a group of random size is the group's over its share.
        return optimize.brentq(co_primary_size(p), 1, 1e9)

    def ratio(tables):
        estimates, which = np.unique(prevalence_of(tables), return_inverse=True)
        return np.array([size(p) for p in estimates])[which] / size(P)

    def z(tables):
        return np.minimum(sensitivities(tables), -plain.mcnemar(tables[:, NON_DISEASED]))

    design = staged("paired", by_accuracy(NEW, OLD), ["sensitivity", "specificity"], hypothesis={"rule": "all"})
    return Case(design, in_a_cohort(GIVEN), None, ratio, z)


def run(case, recruit, n, critical=CRITICAL):
    interim = case.design.interim
    tables, sizes = plain.reestimate(recruit, n, case.ratio, interim.at, interim.most)
    return np.mean(case.z(tables) >= critical), sizes


@pytest.mark.parametrize(
    "make",
    [
        paired_sensitivities,
        with_the_dependence,
        predictive_values,
        case_control,
        partly_verified,
        partly_verified_with_the_dependence,
        separate_arms,
        never_verified,
        one_ppv,
        one_npv,
        co_primary,
    ],
)
def test_the_whole_procedure_at_half_and_twice_the_prevalence(make):
    case = make()
    ends = None if make is case_control else [P / 2, 2 * P]
    plan = planner.plan(planner.vary(case.design, {"uncertainty.prevalence": ends}))
    n = plan.recommended.n
    assert n == planner.plan(planner.vary(case.design, {"interim": None})).recommended.n
    assert plan.interim.sizes == (round(case.design.interim.at * n), n)
    assert len(plan.prevalence_sensitivity) == (3 if ends else 1)
    for row in plan.prevalence_sensitivity:
        power, sizes = run(case, case.assumed(row.prevalence), n)
        assert same_chance(row.power, row.power_se, power), (row, power)
        assert row.mean_n == pytest.approx(sizes.mean(), rel=0.012), row
        if case.null:
            level, _ = run(case, case.null(row.prevalence), n)
            assert same_chance(row.type_i_error, row.type_i_error_se, level), (row, level)
    _, sizes = run(case, case.assumed(P), n)
    spread = plan.interim.spread
    assert spread.unchanged == pytest.approx(np.mean(sizes == n), abs=0.025)
    assert spread.at_most == pytest.approx(np.mean(sizes == plan.interim.most), abs=0.01)
    assert np.quantile(sizes, 0.935) - 1 <= spread.nine_in_ten[1] <= np.quantile(sizes, 0.965) * 1.01 + 1


@pytest.mark.parametrize(
    ("make", "counted", "cell"),
    [
        (paired_sensitivities, "diseased", (DISEASED, 0)),
        (separate_arms, "diseased", (DISEASED, 0)),
        (never_verified, "found", (DISEASED, 0)),
        (one_ppv, "positives", (DISEASED, 0)),
        (one_npv, "negatives", (DISEASED, 1)),
        (co_primary, "diseased", (DISEASED, 0)),
    ],
)
def test_the_monitors_table(make, counted, cell):
    case = make()
    plan = planner.plan(case.design)
    table, n = plan.interim.table, plan.recommended.n
    assert (table.counted, table.among) == (counted, round(n / 2))
    counts = np.array([(row.low, row.high) for row in table.rows]).ravel()
    stages = np.zeros((len(counts), 2, 2))
    stages[:, *cell] = counts
    stages[:, NON_DISEASED, 1 - cell[1]] = table.among - counts
    expected = plain.final_size(n, case.ratio(stages), case.design.interim.most)
    assert np.repeat([row.n for row in table.rows], 2) == pytest.approx(expected, abs=1)


def test_tests_stated_by_rates_are_rescaled_by_the_share_found():
    detected, false_alarms = np.array([0.02, 0.012]), 0.04

    def arm(found):
        return np.array([[found, 0], [false_alarms, 1 - found - false_alarms]])

    def size(factor):
        rates = np.multiply.outer(factor, detected)
        pooled = rates.mean(axis=-1)
        at_null, assumed = np.sqrt(2 * pooled * (1 - pooled)), np.sqrt((rates * (1 - rates)).sum(axis=-1))
        return ((CRITICAL * at_null + stats.norm.ppf(0.8) * assumed) / factor) ** 2

    def ratio(tables):
        found = one_more(tables[:, DISEASED].sum(axis=-1), tables.sum(axis=(1, 2)), detected.mean())
        return size(found / detected.mean()) / size(1.0)

    def z(tables):
        totals = tables.reshape(-1, 2, 2, 2).sum(axis=(1, 3))
        return plain.pearson(tables[:, DISEASED, 0], totals[:, 0], tables[:, DISEASED, 2], totals[:, 1])

    tests = by_rates(*((found, found + false_alarms) for found in detected))
    design = staged("unpaired", tests, ["detection_rate"], prevalence=None, verification=[1, 0])
    found = planner.plan(design).recommended
    case = Case(design, None, None, ratio, z)
    power, sizes = run(case, plain.arms(*map(arm, detected)), found.n)
    level, _ = run(case, plain.arms(arm(detected[1]), arm(detected[1])), found.n)
    assert same_chance(found.power, found.power_se, power)
    assert same_chance(found.type_i_error, found.type_i_error_se, level)
    assert found.mean_n == pytest.approx(sizes.mean(), rel=0.005)


def test_a_half_width():
    settings = {"goal": {"half_width": 0.06, "chance": 0.8}, "uncertainty__prevalence": [P / 2, 2 * P]}
    plan = planner.plan(staged("paired", by_accuracy(NEW), ["sensitivity"], **settings))
    for row in plan.prevalence_sensitivity:
        recruit = in_a_cohort(plain.single(*NEW))(row.prevalence)
        tables, sizes = plain.reestimate(recruit, plan.recommended.n, lambda x: P / prevalence_of(x))
        widths = plain.wilson_half_width(tables[:, DISEASED, 0], tables[:, DISEASED].sum(axis=-1))
        assert row.chance == pytest.approx(np.mean(widths <= 0.06), abs=0.025)
        assert row.half_width == pytest.approx(np.quantile(widths, 0.8), rel=0.01)
        assert row.mean_n == pytest.approx(sizes.mean(), rel=0.012)


def test_at_the_worst_dependence_the_rule_still_starts_from_the_assumed_one():
    case = with_the_dependence()
    plan = planner.plan(planner.vary(case.design, {"uncertainty.dependence": [0, 0.8]}))
    assert plan.worst_case.diseased == 0
    power, _ = run(case, in_a_cohort(plain.paired(NEW, OLD, (0, 0)))(P), plan.recommended.n)
    assert same_chance(plan.worst_case.power, plan.worst_case.power_se, power)


def test_calibration_holds_the_level_of_the_whole_procedure():
    case = predictive_values()
    changes = {
        "hypothesis.calibrate": True,
        "hypothesis.endpoints": ["sensitivity"],
        "interim.reestimate": ["prevalence"],
    }
    plan = planner.plan(planner.vary(case.design, changes))
    case.z, case.ratio = lambda x: plain.wald(x, "sensitivity"), lambda x: P / prevalence_of(x)
    found, critical = plan.recommended, stats.norm.isf(plan.hypothesis.nominal_alpha)
    power, _ = run(case, case.assumed(P), found.n, critical)
    level, _ = run(case, in_a_cohort(SAME_SENSITIVITY)(P), found.n, critical)
    assert plan.hypothesis.nominal_alpha < 0.025
    assert found.worst_type_i_error <= 0.025
    assert same_chance(found.power, found.power_se, power)
    assert same_chance(found.type_i_error, found.type_i_error_se, level)
