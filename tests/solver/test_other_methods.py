"""Planning with partial verification, other endpoints, individual tests and the other statistics."""

import math

import numpy as np
import pytest
from scipy import stats

import planner
from planner.solver.formula.allocation import set_up
from planner.solver.nulls import null_populations
from tests import oracle
from tests.helpers import BOTH, CASE_CONTROL, THREE, TWO_PHASE, by_values, first_format, within_error

CELLS = oracle.two_tests()
RATES = TWO_PHASE["study__verification"]


@pytest.mark.parametrize("endpoint", ["ppv", "npv", "sensitivity", "specificity", "lr_positive", "lr_negative"])
@pytest.mark.parametrize("kind", ["paired", "case-control", "two-phase"])
def test_every_endpoint_under_every_design(endpoint, kind):
    changes, counts, options = {
        "paired": ({}, oracle.cohort(CELLS), {}),
        "case-control": (CASE_CONTROL, CELLS / 2, {"prevalence": 0.3}),
        "two-phase": (TWO_PHASE, oracle.cohort(CELLS, verification=RATES), {}),
    }[kind]
    n = oracle.size(counts, endpoint, log=endpoint.startswith("lr"), **options)
    found = planner.closed_form(first_format(hypothesis__endpoints=[endpoint], **changes))
    assert found.n == (2 * math.ceil(n / 2) if kind == "case-control" else math.ceil(n))
    assert found.verified == (round(found.n * counts[:2].sum()) if kind == "two-phase" else None)


def test_two_phase_simulation_against_subject_by_subject_studies():
    rng, rejected = np.random.default_rng(3), []
    for _ in range(1500):
        cell = rng.choice(8, 400, p=oracle.cohort(CELLS).ravel())
        row = np.where(rng.random(400) < np.array(RATES)[cell % 4], cell // 4, 2)
        counts = np.bincount(4 * row + cell % 4, minlength=12).reshape(3, 4)
        effect, variance = oracle.contrasts(counts + np.array([[0.5], [0.5], [0]]), ["ppv"])
        rejected.append(effect[0] ** 2 / variance[0, 0] > 3.841459)
    assert within_error(
        planner.simulate(first_format(**TWO_PHASE), 400, replicates=50_000).power, np.mean(rejected), 0.012
    )


def test_screening_can_compare_ppvs_and_says_why_not_the_rest():
    screening = TWO_PHASE | {"study__verification": [1, 1, 0]}
    plan = planner.plan(first_format(**screening, hypothesis__statistic="wald"))
    assert plan.formula.n == planner.closed_form(first_format()).n
    assert oracle.paired_power(oracle.cohort(CELLS), plan.recommended.n, "wald") == pytest.approx(0.8, abs=0.01)
    for endpoint in ("npv", "sensitivity", "lr_positive"):
        with pytest.raises(
            planner.DesignError, match=r"study.verification: .* none of them would be verified.* (PPV|detection rates)"
        ):
            planner.plan(first_format(**screening, hypothesis__endpoints=[endpoint]))


def test_rates_by_number_of_positive_tests():
    short, full = ([1, 0.8, 0.5, 0.2], [1, 0.8, 0.8, 0.5, 0.8, 0.5, 0.5, 0.2])
    sizes = [
        planner.closed_form(first_format(**TWO_PHASE | {"study__verification": rates}, tests=THREE))
        for rates in (short, full)
    ]
    assert sizes[0] == sizes[1]
    with pytest.raises(planner.DesignError, match=r"give 8, .* or 4"):
        planner.closed_form(first_format(**TWO_PHASE | {"study__verification": [1, 1, 1]}, tests=THREE))


@pytest.mark.parametrize("comparisons", ["against_last", "all_pairs"])
@pytest.mark.parametrize(("rule", "sides"), [("any", 1), ("any", 2), ("all", 1), ("all", 2)])
def test_closed_form_for_several_individual_tests(rule, sides, comparisons):
    n = 150 if rule == "any" else 2000
    changes = {"hypothesis__rule": rule, "hypothesis__sides": sides, "hypothesis__comparisons": comparisons}
    stated = first_format(**BOTH, **changes, tests=THREE, goal={"n": n})
    effect, covariance = oracle.contrasts(n * set_up(stated).population.joint, ["ppv", "npv"])
    rows = np.eye(4) if comparisons == "against_last" else np.vstack([np.eye(4), [1, -1, 0, 0], [0, 0, 1, -1]])
    z = (
        np.random.default_rng(0).multivariate_normal(effect, covariance, 1_000_000)
        @ rows.T
        / np.sqrt(np.diag(rows @ covariance @ rows.T))
    )
    critical = stats.norm.isf(0.05 / sides / (len(rows) if rule == "any" else 1))
    passed = (z > critical).all(axis=1) if rule == "all" else ((np.abs(z) if sides == 2 else z) > critical).any(axis=1)
    assert planner.closed_form(stated).power == pytest.approx(passed.mean(), abs=0.002)


@pytest.fixture(scope="module")
def p_values():
    tables = np.random.default_rng(1).multinomial(300, oracle.cohort(CELLS).ravel(), 400_000)
    return [2 * stats.norm.sf(np.abs(oracle.paired_z(tables, e, "adjusted"))) for e in ("ppv", "npv")]


@pytest.mark.parametrize("multiplicity", ["bonferroni", "holm", "hochberg", "none"])
def test_the_power_of_each_comparison_and_of_the_family(multiplicity, p_values):
    ppv, npv = p_values

    def significant(own, other):
        helped = {"bonferroni": False, "holm": other < 0.025, "hochberg": other < 0.05, "none": True}[multiplicity]
        return (own < 0.025) | ((own < 0.05) & helped)

    found = planner.simulate(
        first_format(**BOTH, hypothesis__rule="any", hypothesis__multiplicity=multiplicity), 300, replicates=100_000
    )
    expected = [significant(ppv, npv), significant(npv, ppv)]
    assert within_error(found.power, np.mean(expected[0] | expected[1]), found.power_se)
    for each, hits in zip(found.comparisons, expected, strict=True):
        assert within_error(each.power, hits.mean(), each.power_se)


def test_discordant_pairs_needs_equal_positive_rates_and_names_the_npv():
    # Old is positive in (0.3 - 0.12) / 0.6 = 30%, so New needs an NPV of 1 - (0.3 - 0.3 x 0.84) / 0.7.
    with pytest.raises(planner.DesignError, match=r"An NPV of 0.9314 for test 1"):
        planner.plan(first_format(hypothesis__statistic="discordant"))
    stated = first_format(
        hypothesis__statistic="discordant", tests=by_values((0.84, 0.9314), (0.72, 0.88)), simulation__replicates=20_000
    )
    (null,) = null_populations(set_up(stated))
    assert oracle.measures(null.joint, "npv") == pytest.approx([0.88, 0.88])
    assert planner.plan(stated).recommended.type_i_error == pytest.approx(0.05, abs=0.01)


def test_a_lower_negative_likelihood_ratio_is_the_alternative():
    one_sided = {"hypothesis__endpoints": ["lr_negative"], "hypothesis__sides": 1, "hypothesis__margin": 1.1}
    n = oracle.size(oracle.cohort(CELLS), "lr_negative", log=True, alpha=0.05, margin=math.log(1.1))
    plan = planner.plan(first_format(**one_sided, simulation__replicates=20_000))
    assert plan.formula.n == math.ceil(n)
    assert (plan.simulation.power, plan.simulation.type_i_error) == pytest.approx((0.8, 0.05), abs=0.02)
    with pytest.raises(planner.DesignError, match="each needs its own margin"):
        planner.plan(
            first_format(
                **one_sided | {"hypothesis__endpoints": ["lr_positive", "lr_negative"], "hypothesis__rule": "all"}
            )
        )


@pytest.mark.parametrize("model", ["saturated", "main_effects"])
def test_imputation_with_no_one_to_impute_is_the_paired_test(model):
    changes = TWO_PHASE | {
        "study__verification": [1, 1, 1],
        "hypothesis__missing": "mi",
        "hypothesis__imputation_model": model,
    }
    found = planner.simulate(
        first_format(**changes, hypothesis__statistic="pooled", hypothesis__imputations=3), 350, replicates=20_000
    )
    assert within_error(found.power, oracle.paired_power(oracle.cohort(CELLS), 350), found.power_se)


def test_imputation_as_the_planned_analysis_against_an_independent_run():
    rng, m = np.random.default_rng(4), 5
    tables = rng.multinomial(400, oracle.cohort(CELLS, verification=RATES).ravel(), 60_000)
    sick, well, unknown = np.split(tables, 3, axis=1)
    added = rng.binomial(unknown, rng.beta(sick + 0.5, well + 0.5, (m, *sick.shape)))
    completed = np.concatenate([sick + added, well + unknown - added], axis=-1).reshape(-1, 8)
    difference, variance = (x.reshape(m, -1) for x in oracle.paired_difference(completed))
    within, between = variance.mean(axis=0), (1 + 1 / m) * difference.var(axis=0, ddof=1) + 1e-30
    t = difference.mean(axis=0) / np.sqrt(within + between)
    expected = np.mean(2 * stats.t.sf(np.abs(t), (m - 1) * (1 + within / between) ** 2) < 0.05)
    found = planner.simulate(
        first_format(**TWO_PHASE, hypothesis__missing="mi", hypothesis__imputations=m), 400, replicates=20_000
    )
    assert within_error(found.power, expected, found.power_se)


def test_compare_methods():
    plan = planner.plan(first_format(simulation={"compare_methods": True}, goal={"n": 120}))
    rows = {row.procedure.method.code: row for row in plan.methods}
    assert set(rows) == {"d", "LR", "R", "d(a)", "LR(a)", "R(a)", "d(p)", "LR(p)", "R(p)", "score", "restricted"}
    for code in ("d", "d(a)", "d(p)"):
        assert within_error(
            rows[code].power, oracle.paired_power(oracle.cohort(CELLS), 120, rows[code].statistic), rows[code].power_se
        )
    # On the same tables, the ratio's z is never smaller than the log ratio's.
    assert rows["R"].power >= rows["LR"].power
    assert planner.plan(first_format(goal={"n": 120})).methods is None
