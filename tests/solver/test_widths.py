"""A half-width for each endpoint, against sums over the binomial counts of Wilson's interval."""

import math
from functools import cache

import numpy as np
import pytest
from scipy import optimize, stats

import planner
from tests.helpers import by_accuracy, study, within_error

Z = stats.norm.isf(0.025)
WIDTHS = {"sensitivity": 0.07, "specificity": 0.03}
TRUTH = {"sensitivity": 0.85, "specificity": 0.95}
SHARES = {"sensitivity": 0.15, "specificity": 0.85}


def wilson(share, trials):
    return Z * np.sqrt(trials * share * (1 - share) + Z**2 / 4) / (trials + Z**2)


@cache
def narrow(endpoint, trials, widths):
    hits = np.arange(trials + 1)
    met = wilson(hits / max(trials, 1), trials) <= dict(widths)[endpoint]
    return stats.binom.pmf(hits, trials, TRUTH[endpoint])[met].sum()


def chance(n, endpoints=tuple(WIDTHS), widths=WIDTHS):
    def given(cases):
        trials = {"sensitivity": cases, "specificity": n - cases}
        return math.prod(narrow(e, trials[e], tuple(widths.items())) for e in endpoints)

    return sum(weight * given(cases) for cases, weight in enumerate(stats.binom.pmf(range(n + 1), n, 0.15)))


def by_formula(endpoint, share=None):
    trials = optimize.brentq(lambda k: wilson(TRUTH[endpoint], k) - WIDTHS[endpoint], 5, 1e5)
    return trials / (share or SHARES[endpoint])


def cohort(goal=None, endpoints=tuple(WIDTHS), **settings):
    goal = {"half_width": WIDTHS} | (goal or {})
    return study("cohort", by_accuracy((0.85, 0.95)), {"endpoints": list(endpoints)}, goal, prevalence=0.15, **settings)


def test_the_sensitivity_sets_the_size():
    plan = planner.plan(cohort())
    chosen, needed = plan.recommended, plan.widths.needed

    assert plan.to_dict()["widths"] == {"needed": dict(needed), "set_by": "sensitivity"}
    assert chosen.n == needed["sensitivity"] == pytest.approx(658, abs=4)
    assert needed["specificity"] == pytest.approx(249, abs=3)
    for endpoint, n in needed.items():
        assert chance(n, [endpoint]) == pytest.approx(0.5, abs=0.025)
    assert within_error(chosen.chance, chance(chosen.n), chosen.chance_se)
    assert chosen.half_width == chosen.half_widths["sensitivity"] <= plan.setup.half_width == 0.07
    assert plan.formula.n == math.ceil(by_formula("sensitivity"))
    for endpoint, width in plan.formula.half_widths.items():
        assert width == pytest.approx(wilson(TRUTH[endpoint], plan.formula.n * SHARES[endpoint]))


def test_two_intervals_that_both_bind_need_more_than_either():
    widths = {"sensitivity": 0.1, "specificity": 0.0255}
    plan = planner.plan(cohort({"half_width": widths, "chance": 0.8}))
    assert plan.recommended.n > max(plan.widths.needed.values())
    assert chance(plan.recommended.n, widths=widths) == pytest.approx(0.8, abs=0.02)
    for endpoint, n in plan.widths.needed.items():
        assert chance(n, [endpoint], widths) == pytest.approx(0.8, abs=0.02)


def test_the_narrower_interval_can_set_the_size():
    plan = planner.plan(cohort({"half_width": {"sensitivity": 0.2, "specificity": 0.03}}))
    assert plan.widths.set_by == "specificity"
    assert plan.formula.n == math.ceil(by_formula("specificity"))
    assert plan.recommended.half_width <= 0.03 < plan.recommended.half_widths["sensitivity"]


def test_one_number_is_a_table_of_equal_ones():
    one, table = (planner.plan(cohort({"half_width": goal})) for goal in (0.07, dict.fromkeys(WIDTHS, 0.07)))
    assert (one.recommended, one.widths) == (table.recommended, table.widths)
    assert one.widths.set_by == "sensitivity"
    assert planner.plan(cohort({"half_width": 0.07}, ["sensitivity"])).widths is None


def test_the_safe_size_is_set_by_whichever_end_of_the_range_needs_most():
    design = cohort({"safe": True}, uncertainty__prevalence=[0.12, 0.8])
    assert by_formula("specificity", 0.2) > by_formula("sensitivity", 0.12)
    assert planner.closed_form(design).n == math.ceil(by_formula("specificity", 0.2))


def test_a_reestimated_size_follows_each_endpoints_own_goal():
    plan = planner.plan(cohort(interim__reestimate=["prevalence"]))
    table = plan.interim.table
    for row in table.rows:
        share = (row.low + 0.15) / (table.among + 1)
        needed = max(by_formula("sensitivity", share), by_formula("specificity", 1 - share))
        growth = np.clip(needed / by_formula("sensitivity"), 1, 3)
        assert row.n == pytest.approx(plan.recommended.n * growth, rel=0.01)


def test_clusters_multiply_each_endpoints_size_by_its_own_design_effect():
    """With the disease alike throughout a cluster of two, both design effects are 1 + the results' correlation."""
    design = planner.vary(cohort(), {"clusters": {"mean": 2, "sd": 0, "disease": 1, "results": 0.3}})
    assert planner.closed_form(design).n == math.ceil(by_formula("sensitivity") * 1.3 / 2)


def test_the_cheapest_ratio_is_that_of_the_two_groups_own_needs():
    hypothesis = {"endpoints": list(WIDTHS), "statistic": "wald", "scale": "difference"}
    design = study(
        "case-control", by_accuracy((0.85, 0.95)), hypothesis, {"half_width": WIDTHS}, controls_per_case="optimal"
    )
    found = planner.closed_form(design)
    assert found.cases == pytest.approx(0.85 * 0.15 * (Z / 0.07) ** 2, abs=1.5)
    assert found.controls == pytest.approx(0.95 * 0.05 * (Z / 0.03) ** 2, abs=3)


def test_a_minimum_for_one_endpoint_leaves_the_widths_as_they_are():
    plan = planner.plan(cohort(hypothesis__minimum_observed={"sensitivity": 0.8}))
    assert plan.widths == planner.plan(cohort()).widths


@pytest.mark.parametrize(
    ("widths", "field"),
    [({"sensitivity": 0.07}, "goal.half_width.specificity"), (WIDTHS | {"ppv": 0.1}, "goal.half_width.ppv")],
)
def test_the_table_has_just_the_endpoints(widths, field):
    with pytest.raises(planner.DesignError) as caught:
        cohort({"half_width": widths})
    assert [problem.field for problem in caught.value.problems] == [field]


@pytest.mark.parametrize(
    ("half_width", "field"),
    [(7, "goal.half_width"), ({"sensitivity": 7, "specificity": 0.03}, "goal.half_width.sensitivity")],
)
def test_a_half_width_written_in_points_is_not_read_as_700_percent(half_width, field):
    document = {
        "study": {"design": "cohort", "prevalence": 0.15},
        "tests": [TRUTH],
        "hypothesis": {"endpoints": list(TRUTH)},
        "goal": {"half_width": half_width},
    }
    with pytest.raises(planner.DesignError, match='write "7%"') as refused:
        planner.closed_form(planner.parse_design(document))
    assert refused.value.problems[0].field == field
