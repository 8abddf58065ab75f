"""One test alone, against sums over scipy.stats's binomial distribution."""

import math
from functools import cache

import numpy as np
import pytest
from scipy import stats

import planner
from tests.helpers import by_accuracy, codes, example_plan, study, within_error

Z = stats.norm.isf(0.025)
SENSITIVITY = {"endpoints": ["sensitivity"]}


@cache
def rejects(trials, value, target, statistic="exact"):
    """The one-sided power at 2.5%, with the trials fixed."""
    hits = np.arange(trials + 1)
    if statistic == "exact":
        significant = stats.binom.sf(hits - 1, trials, target) < 0.025
    else:
        significant = hits - trials * target > Z * math.sqrt(trials * target * (1 - target))
    return stats.binom.pmf(hits[significant], trials, value).sum()


def over_a_cohort(n, share, given):
    return stats.binom.pmf(np.arange(n + 1), n, share) @ [given(trials) for trials in range(n + 1)]


@pytest.mark.parametrize("statistic", ["exact", "restricted"])
@pytest.mark.parametrize(
    ("endpoint", "value", "target", "share"),
    [
        ("sensitivity", 0.9, 0.75, 0.3),
        ("specificity", 0.8, 0.7, 0.7),
        ("ppv", 0.27 / 0.41, 0.5, 0.41),
        ("npv", 0.56 / 0.59, 0.88, 0.59),
        ("detection_rate", 0.27, 0.2, 1),
        ("recall_rate", 1 - 0.41, 1 - 0.5, 1),
        ("missed_rate", 1 - 0.03, 1 - 0.07, 1),
    ],
)
def test_power_and_error_in_a_cohort_are_the_exact_sums(endpoint, value, target, share, statistic):
    stated = 1 - target if endpoint in ("recall_rate", "missed_rate") else target
    hypothesis = {"endpoints": [endpoint], "target": stated, "alpha": 0.025, "statistic": statistic}
    design = study("cohort", by_accuracy((0.9, 0.8)), hypothesis, {"n": 200}, prevalence=0.3)
    found = planner.plan(design).recommended
    power = over_a_cohort(200, share, lambda m: rejects(m, value, target, statistic))
    assert (found.power, found.power_se, found.exact) == (pytest.approx(power, abs=1e-8), 0, True)
    if "pv" not in endpoint:
        error = over_a_cohort(200, share, lambda m: rejects(m, target, target, statistic))
        assert found.worst_type_i_error == pytest.approx(error, abs=1e-5)
    # Discarding what cannot be analysed discards nothing here, but it makes the power a simulated one.
    drawn = planner.simulate(planner.vary(design, {"simulation.sparse_tables": "discard"}), 200)
    assert drawn.exact is None
    assert within_error(drawn.power, power, drawn.power_se, 1e-4)


def test_co_primary_power_shares_the_cohort_between_the_groups():
    goals = {"sensitivity": 0.8, "specificity": 0.95}
    hypothesis = {"endpoints": list(goals), "target": goals, "alpha": 0.025}
    plan = planner.plan(study("cohort", by_accuracy((0.9, 0.98)), hypothesis, prevalence=0.25))

    def power(n):
        return over_a_cohort(n, 0.25, lambda m: rejects(m, 0.9, 0.8) * rejects(n - m, 0.98, 0.95))

    n = plan.recommended.n
    assert (plan.hypothesis.statistic, plan.hypothesis.sides, plan.hypothesis.rule) == ("exact", 1, "all")
    assert plan.recommended.power == pytest.approx(power(n), abs=1e-8)
    assert power(n - 1) < 0.8 <= min(power(size) for size in range(n, n + 40, 3))


def test_fixed_groups_get_the_size_from_which_the_power_stays():
    plan = example_plan("one-test-target")
    powers = {n: rejects(round(n / 4), 0.9, 0.8) * rejects(n - round(n / 4), 0.98, 0.95) for n in range(200, 1000)}
    assert plan.recommended.n == 4 * (1 + max(n for n, power in powers.items() if power < 0.8) // 4)
    assert plan.first_reached.n == min(n for n, power in powers.items() if power >= 0.8 and n % 4 == 0)
    assert f"{plan.first_reached.n} subjects" in plan.justification


@pytest.mark.parametrize(
    ("endpoint", "test", "target", "share"),
    [("specificity", {"specificity": 0.97}, 0.92, 0.99), ("detection_rate", {"detection_rate": 0.02}, 0.008, 1)],
)
def test_a_cohort_has_teeth_too_where_its_trials_hardly_vary(endpoint, test, target, share):
    hypothesis = {"endpoints": [endpoint], "target": target, "alpha": 0.025}
    plan = planner.plan(study("cohort", [test], hypothesis, prevalence=0.01 if share < 1 else None))
    n = plan.recommended.n

    def power(size):
        trials = range(size - 20 * (share < 1), size + 1)
        return sum(stats.binom.pmf(m, size, share) * rejects(m, test[endpoint], target) for m in trials)

    assert power(n - 1) < 0.8 <= min(map(power, range(n, n + 200)))
    assert plan.first_reached.n < n


def test_a_predictive_value_from_cases_and_controls_by_steinbergs_method(brief):
    hypothesis = {"endpoints": ["npv"], "target": 0.98, "scale": "logit", "alpha": 0.05}
    design = study("case-control", by_accuracy((0.8, 0.95)), hypothesis, prevalence=1 / 16, controls_per_case=0.5)
    plan = planner.plan(design)

    def power(cases, controls):
        missed, cleared = np.meshgrid(np.arange(1, cases + 1), np.arange(1, controls + 1))
        logit = np.log(15 * cleared / controls / (missed / cases))
        variance = 1 / missed - 1 / cases + 1 / cleared - 1 / controls
        chances = stats.binom.pmf(missed, cases, 0.2) * stats.binom.pmf(cleared, controls, 0.95)
        return chances[logit - math.log(49) > stats.norm.isf(0.05) * np.sqrt(variance)].sum()

    chosen = plan.recommended
    assert plan.hypothesis.statistic == "wald"
    assert within_error(chosen.power, power(chosen.cases, chosen.controls), chosen.power_se, 5e-4)
    assert min(power(chosen.cases + 2 * k, chosen.controls + k) for k in range(15)) > 0.795
    assert "Steinberg" in plan.justification
    assert "prevalence_margin" in codes(plan)


def test_a_partly_verified_sensitivity_takes_the_score_test_and_a_ppv_the_exact_one():
    def planned(endpoint, target, **more):
        hypothesis = {"endpoints": [endpoint], "target": target, "alpha": 0.025, **more}
        design = study(
            "two-phase", by_accuracy((0.9, 0.8)), hypothesis, {"n": 400}, prevalence=0.3, verification=[0.5, 0.3]
        )
        return planner.plan(design)

    assert planned("sensitivity", 0.75).hypothesis.statistic == "restricted"
    power = over_a_cohort(400, 0.41 * 0.5, lambda m: rejects(m, 0.27 / 0.41, 0.5))
    assert planned("ppv", 0.5).recommended.power == pytest.approx(power, abs=1e-8)
    with pytest.raises(planner.DesignError, match="plain proportion"):
        planned("sensitivity", 0.75, statistic="exact")


@cache
def narrow_enough(trials, method):
    """The chance that the 95% interval of a proportion of 0.9 is within 8 points."""
    hits = np.arange(int(0.6 * trials), trials + 1)
    if method == "exact":
        high = np.nan_to_num(stats.beta.ppf(0.975, hits + 1, trials - hits), nan=1)
        widths = high - stats.beta.ppf(0.025, hits, trials - hits + 1)
    else:
        widths = 2 * Z * np.sqrt(hits * (trials - hits) / trials + Z**2 / 4) / (trials + Z**2)
    return stats.binom.pmf(hits, trials, 0.9) @ (widths <= 0.16)


@pytest.mark.parametrize(
    ("statistic", "method", "chance"),
    [("restricted", "wilson", 0.5), ("restricted", "wilson", 0.9), ("exact", "exact", 0.8)],
)
def test_precision_has_the_stated_chance(statistic, method, chance):
    goal = {"half_width": 0.08, "chance": chance}
    plan = planner.plan(
        study("cohort", [{"sensitivity": 0.9}], SENSITIVITY | {"statistic": statistic}, goal, prevalence=0.4)
    )
    n, trials = plan.recommended.n, np.arange(20, 135)
    exact = stats.binom.pmf(trials, n, 0.4) @ [narrow_enough(m, method) for m in trials.tolist()]
    assert within_error(plan.recommended.chance, exact, plan.recommended.chance_se, 0.002)
    assert abs(exact - chance) < 0.02
    assert plan.recommended.half_width <= 0.08
    assert (plan.recommended.power, plan.recommended.type_i_error) == (None, None)


@pytest.mark.parametrize("value", [0.5, 0.99, 0.9999, 0.999999])
def test_the_closed_form_meets_the_half_width_however_far_off_walds_size_is(value):
    def half_width(n):
        cases = 0.01 * n
        return Z * math.sqrt(cases * value * (1 - value) + Z * Z / 4) / (cases + Z * Z)

    stated = study("cohort", [{"sensitivity": value}], SENSITIVITY, {"half_width": 0.05}, prevalence=0.01)
    n = planner.closed_form(stated).n
    assert half_width(n) <= 0.05 < half_width(n - 1)


def test_wilsons_closed_form_and_buderers():
    plan = example_plan("one-test-precision")

    def half_width(n):
        trials = 0.15 * n
        return Z * math.sqrt(0.09 * trials + Z**2 / 4) / (trials + Z**2)

    assert half_width(plan.formula.n) <= 0.05 < half_width(plan.formula.n - 1)
    assert plan.wald_formula.n == math.ceil(Z**2 * 0.09 / 0.05**2 / 0.15)
    assert (plan.fixed_group.count, plan.fixed_group.n) == (141, 940)


def test_a_wald_interval_that_misses_too_often_is_warned_of():
    design = study("case-control", [{"sensitivity": 0.95}], SENSITIVITY | {"statistic": "wald"}, {"n": 80})
    plan = planner.plan(design)
    shares = np.arange(41) / 40
    holds = np.abs(shares - 0.95) <= Z * np.sqrt(shares * (1 - shares) / 40)
    assert plan.recommended.coverage == pytest.approx(stats.binom.pmf(np.arange(41), 40, 0.95)[holds].sum(), abs=0.003)
    assert "low_coverage" in codes(plan)


def test_the_smallest_sensitivity_that_a_size_can_show():
    design = study(
        "case-control", [{"sensitivity": 0.9}], SENSITIVITY | {"target": 0.8, "alpha": 0.025}, {"n": 200, "power": 0.8}
    )
    assert rejects(100, planner.plan(design).detectable["sensitivity"], 0.8) == pytest.approx(0.8, abs=0.002)


def test_an_agreement_study_never_speaks_of_sensitivity_or_disease(brief):
    from planner.report.documents.content import report_of

    goals = {"sensitivity": 0.8, "specificity": 0.9}
    design = study(
        "cohort",
        [{"name": "High sensitivity kit", "sensitivity": 0.92, "specificity": 0.96}],
        {"endpoints": list(goals), "target": goals, "alpha": 0.025},
        prevalence=0.3,
        agreement=True,
        uncertainty__evidence=100,
    )
    plan = planner.plan(design)
    blocks = [block for block in report_of(plan).blocks if getattr(block, "style", "") not in ("code", "reference")]
    text = (str(blocks) + plan.short_justification).replace("High sensitivity kit", "NAME")
    assert "positive percent agreement (PPA) and negative percent agreement (NPA) of NAME" in text
    assert not [word for word in ("ensitivit", "pecificit", "isease", "reference standard", "PPV") if word in text]


def test_the_cheapest_ratio_takes_no_more_cases_than_the_teeth_ask_for():
    hypothesis = SENSITIVITY | {"target": 0.8, "alpha": 0.025}
    plan = planner.plan(study("case-control", [{"sensitivity": 0.9}], hypothesis, controls_per_case="optimal"))
    needed = 1 + max(cases for cases in range(50, 250) if rejects(cases, 0.9, 0.8) < 0.8)
    assert needed <= plan.recommended.cases <= needed + 1
    assert plan.first_reached.cases < needed


def test_cases_and_controls_need_the_prevalence_for_a_ppv_even_when_rates_imply_it():
    with pytest.raises(planner.DesignError, match=r"study\.prevalence: A value is needed"):
        study("case-control", [{"detection_rate": 0.04, "recall_rate": 0.14}], {"endpoints": ["ppv"], "target": 0.15})
