"""The safe size, against plain simulations and formulas across the range."""

import numpy as np
import pytest
from scipy import stats

import planner
from planner.solver import prevalence_range
from tests import oracle
from tests import stage_oracle as plain
from tests.helpers import by_accuracy, codes, study
from tests.stage_oracle import DISEASED, NON_DISEASED, same_chance

CRITICAL = stats.norm.isf(0.025)
DEPENDENCE = {"scale": "fraction_of_max", "diseased": 0.4, "non_diseased": 0.4}
NEW, OLD = (0.9, 0.9), (0.75, 0.8)
GIVEN = plain.paired(NEW, OLD)


@pytest.fixture(autouse=True)
def ends_alone(monkeypatch, rough):
    monkeypatch.setattr(prevalence_range, "STEPS", 1)


def safe(endpoints, tests=(NEW, OLD), kind="paired", hypothesis=(), **settings):
    hypothesis = {"endpoints": endpoints, "alpha": 0.025, "sides": 1, **dict(hypothesis)}
    dependence = DEPENDENCE if len(tests) > 1 and kind != "unpaired" else None
    defaults = {"prevalence": 0.2, "uncertainty__prevalence": [0.1, 0.4], "simulation__replicates": 4000}
    settings = defaults | settings | {"goal__safe": True}
    return study(kind, by_accuracy(*tests), hypothesis, dependence=dependence, **settings)


def mcnemar_power(n, prevalence, row=GIVEN[DISEASED]):
    """Summed over the number of diseased on whom the tests disagree."""
    discordant, discordance = np.arange(1, n + 1), plain.discordance_of(row)
    fewest = np.ceil((discordant + CRITICAL * np.sqrt(discordant)) / 2)
    rejects = stats.binom.sf(fewest - 1, discordant, row[plain.FIRST_ONLY] / discordance)
    return stats.binom.pmf(discordant, n, prevalence * discordance) @ rejects


def test_it_meets_the_goal_all_over_the_range_and_a_percent_fewer_does_not():
    design = safe(["sensitivity"], simulation__replicates=20_000)
    plan = planner.plan(design)
    n = plan.recommended.n
    assert (plan.safe.n, plan.safe.prevalence) == (n, 0.1)
    assert all(mcnemar_power(n, prevalence) > 0.798 for prevalence in np.linspace(0.1, 0.4, 7))
    assert mcnemar_power(round(0.99 * n), 0.1) < 0.8
    assert same_chance(plan.recommended.power, plan.recommended.power_se, mcnemar_power(n, 0.2))
    discordance = 0.1 * plain.discordance_of(GIVEN[DISEASED])
    assert plan.formula.n == planner.closed_form(design).n == plan.safe.formula_n
    assert plan.formula.n == pytest.approx(plain.connor(discordance, 0.1 * 0.15), rel=0.04)


def test_the_worst_point_need_not_be_an_end():
    """A PPV that is a little lower falls furthest behind in the middle, and so comes nearest to the margin there."""
    tests = (0.85, 0.88), (0.85, 0.9)
    given = plain.paired(*tests)
    settings = {"prevalence": 0.05, "uncertainty__prevalence": [0.04, 0.5]}
    plan = planner.plan(safe(["ppv"], tests, hypothesis={"margin": -0.06, "statistic": "wald"}, **settings))
    grid = np.geomspace(0.04, 0.5, 60)
    sizes = [oracle.size(plain.joint(given, prevalence), margin=-0.06) for prevalence in grid]
    assert max(sizes) > 1.2 * max(sizes[0], sizes[-1])
    assert plan.safe.prevalence == pytest.approx(grid[np.argmax(sizes)], rel=0.06)
    assert plan.safe.formula_n == pytest.approx(max(sizes), rel=0.003)
    assert plan.safe.n == pytest.approx(max(sizes), rel=0.03)


def test_with_a_range_of_dependence():
    plan = planner.plan(safe(["sensitivity"], uncertainty__dependence=[0, 0.8]))
    independent = plain.paired(NEW, OLD, (0, 0))[DISEASED]
    assert mcnemar_power(plan.recommended.n, 0.1, independent) == pytest.approx(0.8, abs=0.01)


def test_co_primary_endpoints_are_set_by_whichever_end_is_worse():
    def joint_power(n, prevalence):
        return mcnemar_power(n, prevalence) * mcnemar_power(n, 1 - prevalence, GIVEN[NON_DISEASED, ::-1])

    settings = {"prevalence": 0.5, "uncertainty__prevalence": [0.3, 0.9]}
    plan = planner.plan(safe(["sensitivity", "specificity"], hypothesis={"rule": "all"}, **settings))
    assert plan.safe.prevalence == 0.9
    assert joint_power(plan.safe.n, 0.9) == pytest.approx(0.8, abs=0.01)


def test_there_is_none_where_the_ppv_falls_under_its_target():
    design = safe(["ppv"], (NEW,), hypothesis={"target": 0.55})
    plan = planner.plan(design)
    # The odds of the PPV are those of the prevalence times the likelihood ratio, 9.
    odds = 0.55 / 0.45 / 9
    assert plan.safe.n is None
    assert plan.safe.false_from == pytest.approx(odds / (1 + odds), rel=1e-4)
    assert "no_safe_size" in codes(plan)
    as_planned = planner.plan(planner.vary(design, {"goal.safe": None}))
    assert (plan.recommended, plan.formula) == (as_planned.recommended, as_planned.formula)
    assert "no_safe_size" not in codes(as_planned)


def test_there_is_none_where_a_two_sided_difference_changes_sign():
    """The new test recalls 0.15 more of the diseased and 0.1 fewer of the rest: as many in all at 40%."""
    settings = {"hypothesis": {"sides": 2}, "uncertainty__prevalence": [0.1, 0.6]}
    found = planner.plan(safe(["recall_rate"], **settings)).safe
    assert (found.n, found.false_from) == (None, pytest.approx(0.4, rel=1e-4))


def test_cases_and_controls_with_no_margin_need_no_more_for_the_score_test():
    design = safe(["ppv"], kind="case-control")
    plan = planner.plan(design)
    assert plan.safe.n == planner.plan(planner.vary(design, {"goal.safe": None})).recommended.n
    assert all(row.power >= 0.8 for row in plan.prevalence_sensitivity)


@pytest.mark.parametrize("margin", [{"sensitivity": -0.05}, {"sensitivity": -0.05, "ppv": 0}])
def test_a_margin_on_another_endpoint_leaves_cases_and_controls_their_safe_size(margin):
    """Two PPVs are equal at every prevalence or at none."""
    plan = planner.plan(safe(["ppv", "sensitivity"], kind="case-control", hypothesis={"margin": margin, "rule": "all"}))
    assert plan.safe.n == plan.recommended.n
    assert not {"no_safe_size", "prevalence_margin"} & set(codes(plan))
    lowest, _, highest = plan.prevalence_sensitivity
    assert lowest.worst_type_i_error == highest.worst_type_i_error


def test_cases_and_controls_meet_the_goal_whichever_prevalence_is_used():
    plan = planner.plan(safe(["ppv"], kind="case-control", hypothesis={"statistic": "wald"}))
    tables = plain.cases_and_controls(GIVEN, 0.5)(0, plan.safe.n)
    powers = [np.mean(plain.wald(tables, "ppv", used) >= CRITICAL) for used in (0.1, 0.2, 0.4)]
    assert min(powers) == pytest.approx(0.8, abs=0.015)


@pytest.mark.parametrize(("tests", "null"), [((NEW,), {"target": 0.4}), ((OLD, OLD), {"margin": -0.08})])
def test_cases_and_controls_with_a_target_or_margin_are_told_to_fix_the_prevalence(tests, null):
    design = safe(["ppv"], tests, "case-control", null)
    plan = planner.plan(design)
    fixed = plan.safe.least_favourable
    assert plan.safe.n is None
    assert "no_safe_size" in codes(plan)

    def in_protocol(prevalence):
        return planner.vary(design, {"study.prevalence": prevalence, "uncertainty": None, "goal.safe": None})

    assert fixed.n == planner.plan(in_protocol(fixed.prevalence)).recommended.n
    others = [planner.closed_form(in_protocol(prevalence)).n for prevalence in (0.1, 0.15, 0.2, 0.3, 0.4)]
    assert planner.closed_form(in_protocol(fixed.prevalence)).n >= max(others)


def test_with_looks_it_is_the_safe_size_that_is_inflated():
    design = safe(["sensitivity"], interim__looks=[0.5], interim__spending="pocock")
    plan = planner.plan(design)
    without = planner.vary(design, {"interim": None})
    recruit = plain.cohort(plain.joint(GIVEN, 0.1))
    stops = plain.look(recruit, plan.interim.sizes, lambda x: plain.mcnemar(x[:, DISEASED]), (2.156999, 2.200977))
    assert stops.success.sum() == pytest.approx(0.8, abs=0.015)
    assert plan.formula.n == pytest.approx(planner.closed_form(without).n * plan.interim.inflation, abs=2)
    assert plan.interim.fixed_n == planner.plan(without).recommended.n


def test_a_half_width():
    def chance(n):
        diseased = np.arange(1, n + 1)[:, None]
        found = np.arange(n + 1)
        with np.errstate(invalid="ignore"):
            narrow = plain.wilson_half_width(found, diseased) <= 0.08
        return (stats.binom.pmf(diseased, n, 0.1) * stats.binom.pmf(found, diseased, NEW[0]) * narrow).sum()

    goal = {"half_width": 0.08, "chance": 0.8}
    plan = planner.plan(safe(["sensitivity"], (NEW,), goal=goal, simulation__replicates=20_000))
    assert plan.safe.prevalence == 0.1
    assert chance(plan.recommended.n) == pytest.approx(0.8, abs=0.02)
    assert all(row.chance >= 0.8 for row in plan.prevalence_sensitivity)


def test_the_cheapest_verification_is_held_across_the_range():
    settings = {"verification": "optimal", "costs__verification": 30}
    plan = planner.plan(safe(["sensitivity"], kind="two-phase", hypothesis={"statistic": "wald"}, **settings))
    tables = plain.cohort(plain.joint(GIVEN, 0.1, plan.allocation.verification))(0, plan.recommended.n)
    assert np.mean(plain.wald(tables, "sensitivity") >= CRITICAL) == pytest.approx(0.8, abs=0.02)
    assert min(row.power for row in plan.prevalence_sensitivity) >= 0.8
