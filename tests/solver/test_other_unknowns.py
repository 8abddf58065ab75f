"""The detectable effect, precision and co-primary endpoints, each against a brute-force calculation."""

import math

import numpy as np
import pytest
from scipy import stats

import planner
from tests import oracle
from tests.helpers import BOTH, CASE_CONTROL, THREE, TWO_PHASE, by_values, codes, first_format, within_error


def drawn(cells, n, replicates=200_000):
    return np.random.default_rng(7).multinomial(n, oracle.cohort(cells).ravel(), replicates)


@pytest.mark.parametrize("stated", [0.84, 0.72, 0.6])
def test_the_detectable_value_has_the_goals_power(stated):
    plan = planner.plan(first_format(goal__n=400, tests__1__ppv=stated))
    value = plan.detectable["ppv"]
    assert (value < 0.72) == (stated < 0.72), "it lies on the side that was assumed"
    assert oracle.paired_power(oracle.cohort(oracle.two_tests(first=(value, 0.9))), 400) == pytest.approx(0.8, abs=0.01)
    assert plan.recommended.n == plan.formula.n == 400
    assert f"is {100 * value:.3g}%" in plan.justification


def test_with_a_margin_the_detectable_value_can_be_below_the_comparators():
    plan = planner.plan(first_format(goal__n=3000, hypothesis__sides=1, hypothesis__margin=-0.05))
    tables = drawn(oracle.two_tests(first=(plan.detectable["ppv"], 0.9)), 3000)
    assert np.mean(oracle.paired_z(tables, "ppv", "adjusted", -0.05) > 1.644854) == pytest.approx(0.8, abs=0.01)
    assert plan.detectable["ppv"] < 0.72


@pytest.mark.parametrize(
    ("changes", "endpoint"),
    [(CASE_CONTROL, "ppv"), (TWO_PHASE, "npv"), ({}, "lr_negative"), ({}, "lr_positive"), ({}, "specificity")],
)
def test_the_detectable_value_under_other_designs_agrees_with_the_large_sample_size(changes, endpoint):
    value = planner.plan(first_format(goal__n=20_000, hypothesis__endpoints=[endpoint], **changes)).detectable[endpoint]
    (se, sp), (se2, sp2) = oracle.from_predictive(0.84, 0.9, 0.3), oracle.from_predictive(0.72, 0.88, 0.3)
    if endpoint.startswith("lr"):
        up, down = (value, (1 - se) / sp) if endpoint == "lr_positive" else (se / (1 - sp), value)
        se, sp = up * (1 - down) / (up - down), (up - 1) / (up - down)
    elif endpoint == "specificity":
        sp = value
    else:
        se, sp = oracle.from_predictive(*((value, 0.9) if endpoint == "ppv" else (0.84, value)), 0.3)
    cells = np.array([oracle.pair_cells(se, se2, 0.4), oracle.pair_cells(1 - sp, 1 - sp2, 0.3)])
    if changes is CASE_CONTROL:
        needed = oracle.size(cells / 2, endpoint, prevalence=0.3)
    else:
        counts = oracle.cohort(cells, 0.3, changes.get("study__verification"))
        needed = oracle.size(counts, endpoint, log=endpoint.startswith("lr"))
    # A point of power is 2.5% of the size.
    assert needed == pytest.approx(20_000, rel=0.025)


def test_an_effect_that_cannot_be_detected_is_null_with_the_reason():
    plan = planner.plan(first_format(goal__n=12))
    assert plan.to_dict()["detectable"] == {"ppv": None}
    assert "not_detectable" in codes(plan)
    plan = planner.plan(first_format(goal__n=5000, **BOTH))
    assert plan.detectable["npv"] is None
    assert "already give" in plan.warnings[-1].message


def not_detectable(plan):
    return [warning.message for warning in plan.warnings if warning.code == "not_detectable"]


def test_the_co_primary_endpoint_that_holds_the_power_down_is_named():
    hypothesis = {"endpoints": ["ppv", "npv"], "rule": "all", "sides": 1, "alpha": 0.025}
    plan = planner.plan(first_format(goal__n=300, hypothesis=hypothesis))

    def successes(first, endpoint):
        return oracle.paired_z(drawn(oracle.two_tests(first=first), 300, 50_000), endpoint, "adjusted") > 1.959964

    ppv, npv = successes((0.84, 0.9), "ppv"), successes((0.84, 0.9), "npv")
    own_power, power = plan.recommended.comparisons[1].power, plan.recommended.power
    assert own_power == pytest.approx(npv.mean(), abs=0.01)
    assert power == pytest.approx((ppv & npv).mean(), abs=0.01)
    sole = plan.detectable_checks[0].value_as_sole_endpoint
    assert successes((sole, 0.9), "ppv").mean() == pytest.approx(0.8, abs=0.01)
    name = plan.tests[0].name
    assert not_detectable(plan)[0] == (
        f"No PPV of {name} gives a power of 80% with 300 subjects. The study must also succeed on the NPV, whose own "
        f"power is {own_power:.1%} as assumed; the whole study has a power of {power:.1%}. If the PPV were the only "
        f"endpoint, {name} would need to reach {100 * sole:.3g}%. Enrol more, or drop the NPV as a co-primary endpoint."
    )


def test_a_co_primary_comparison_of_two_other_tests_is_named():
    tests = by_values((0.84, 0.9), (0.73, 0.88), (0.72, 0.88))
    plan = planner.plan(first_format(goal__n=300, tests=tests, hypothesis__rule="all"))
    (message,) = not_detectable(plan)
    assert f"must also succeed on the PPV of {plan.tests[1].name} against {plan.tests[2].name}," in message
    assert message.endswith("Enrol more, ask for less power, or make fewer comparisons co-primary.")


def test_no_other_endpoint_is_blamed_where_any_one_would_do():
    plan = planner.plan(first_format(goal__n=12, hypothesis__endpoints=["ppv", "npv"], hypothesis__rule="any"))
    assert not_detectable(plan)[0] == (
        f"No PPV of {plan.tests[0].name} gives a power of 80% with 12 subjects. Enrol more, or ask for less power."
    )


def test_a_goal_that_every_possible_test_meets_is_not_called_undetectable():
    # A test that beats chance has a PPV above the prevalence, which is far above this target.
    stated = {
        "study": {"design": "paired", "prevalence": 0.3},
        "tests": [{"ppv": 0.8, "npv": 0.9}],
        "hypothesis": {"endpoints": ["ppv"], "target": 0.2},
        "goal": {"n": 2000, "power": 0.8},
    }
    plan = planner.plan(planner.parse_design(stated))
    assert plan.detectable["ppv"] == pytest.approx(0.3, abs=0.001)
    assert not not_detectable(plan)


def test_a_dependence_that_cannot_be_held_is_owned_up_to():
    plan = planner.plan(first_format(goal__n=100, dependence__non_diseased=0.62))
    assert "dependence_changed" in codes(plan)
    assert plan.detectable["ppv"] > 0.84


@pytest.mark.parametrize("endpoints", [["ppv"], ["ppv", "npv"]])
def test_precision_against_brute_force(endpoints):
    plan = planner.plan(first_format(goal={"half_width": 0.08}, hypothesis__endpoints=endpoints, hypothesis__sides=1))
    variance = oracle.contrasts(oracle.cohort(oracle.two_tests()), endpoints)[1].diagonal().max()
    assert plan.formula.n == math.ceil(1.959964**2 * variance / 0.08**2)

    def median(n):
        tables = drawn(oracle.two_tests(), n)
        return np.median(
            1.959964 * np.sqrt(np.max([oracle.paired_difference(tables, e, "adjusted")[1] for e in endpoints], axis=0))
        )

    assert median(plan.recommended.n + 1) <= 0.08 < median(plan.recommended.n - 2)
    assert within_error(plan.recommended.half_width, median(plan.recommended.n), 1.2 * plan.recommended.half_width_se)


def test_precision_needs_no_effect_and_shows_a_ratios_factor():
    same = by_values((0.72, 0.88), (0.72, 0.88))
    plan = planner.plan(first_format(goal={"half_width": 0.1}, hypothesis__scale="log_ratio", tests=same))
    counts = oracle.cohort(oracle.two_tests(first=(0.72, 0.88)))
    assert plan.formula.n == math.ceil(1.959964**2 * oracle.contrasts(counts, ["ppv"], log=True)[1][0, 0] / 0.01)
    assert "a factor of 1.105" in plan.justification


def with_fraction_of_maximum_held(first):
    def greatest_correlations(values):
        (se, sp), (se2, sp2) = oracle.from_predictive(*values, 0.3), oracle.from_predictive(0.72, 0.88, 0.3)
        a, b = np.array([se, 1 - sp]), np.array([se2, 1 - sp2])
        return (np.minimum(a, b) - a * b) / np.sqrt(a * (1 - a) * b * (1 - b))

    fractions = np.array([0.4, 0.3]) / greatest_correlations((0.84, 0.9))
    return oracle.two_tests(first=first, correlations=fractions * greatest_correlations(first))


def test_superior_in_ppv_and_non_inferior_in_npv():
    margins = {"ppv": 0.0, "npv": -0.02}
    hypothesis = {"endpoints": ["ppv", "npv"], "rule": "all", "sides": 1, "alpha": 0.025, "margin": margins}
    plan = planner.plan(first_format(hypothesis=hypothesis, simulation__replicates=40_000))

    def power(tables):
        return np.mean(
            np.all([oracle.paired_z(tables, e, "adjusted", m) > 1.959964 for e, m in margins.items()], axis=0)
        )

    assert power(drawn(oracle.two_tests(), plan.recommended.n)) == pytest.approx(0.8, abs=0.01)
    effect, covariance = oracle.contrasts(oracle.cohort(oracle.two_tests()), ["ppv", "npv"])

    def formula(n):
        errors = np.sqrt(covariance.diagonal() / n)
        beyond = (effect - list(margins.values())) / errors - 1.959964
        return stats.multivariate_normal.cdf(beyond, cov=covariance / n / np.outer(errors, errors))

    assert formula(plan.formula.n - 1) < 0.8 <= formula(plan.formula.n)
    assert "superiority in PPV and non-inferiority in NPV" in plan.short_justification

    def own_level(endpoint, first):
        tables = drawn(with_fraction_of_maximum_held(first), plan.recommended.n)
        return np.mean(oracle.paired_z(tables, endpoint, "adjusted", margins[endpoint]) > 1.959964)

    # Each endpoint is tested at alpha by itself, so the error is the higher of their own levels.
    level = max(own_level("ppv", (0.72, 0.9)), own_level("npv", (0.84, 0.86)))
    assert within_error(plan.recommended.type_i_error, level, plan.recommended.type_i_error_se)


def test_only_test_one_moves_among_three():
    plan = planner.plan(first_format(tests=THREE, goal__n=1500, hypothesis__rule="all", hypothesis__sides=1))
    moved = first_format(tests=THREE, tests__1__ppv=plan.detectable["ppv"], hypothesis__rule="all", hypothesis__sides=1)
    assert planner.simulate(moved, 1500, replicates=100_000, seed=5).power == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize(
    "changes",
    [BOTH | {"hypothesis__statistic": "score"}, {"tests": THREE, "hypothesis__statistic": "pooled"}],
    ids=["no global form", "none for three tests"],
)
def test_a_half_width_needs_no_global_test(changes, rough):
    def chosen(**more):
        return planner.plan(first_format(**changes, goal={"half_width": 0.1}, **more)).recommended

    assert chosen() == chosen(hypothesis__rule="all")
