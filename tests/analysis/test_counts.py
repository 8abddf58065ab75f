import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import planner
from planner.analysis.settings import ANALYSIS_STATISTICS
from planner.inference import imputed_global
from planner.inference.decision import table_contrasts
from planner.inference.hypothesis import Hypothesis
from planner.inference.method import Method
from planner.inference.multiplicity import adjust
from planner.inference.procedure import Procedure
from planner.sampling.table import Table
from tests import oracle
from tests.helpers import ALZHEIMER, CASS, STENOSIS, codes

AWKWARD = [
    ([30, 8, 4, 10], [0, 0, 0, 50]),
    ([30, 5, 5, 10], [8, 6, 6, 52]),
    ([30, 0, 0, 10], [8, 0, 0, 52]),
    ([0, 30, 0, 10], [0, 8, 0, 52]),
    ([71, 2, 0, 0], [30, 16, 35, 146]),
]


def assert_honest(analysis):
    """Strict JSON, no p of zero, and a reason wherever there is a null."""
    json.dumps(analysis.to_dict(), allow_nan=False)
    p = [analysis.global_.p, *(c.p for c in analysis.comparisons)]
    values = [e.value for row in analysis.estimates.values() for e in row]
    assert all(x is None or 0 < x <= 1 for x in p)
    assert None not in p + values or "not_estimable" in codes(analysis)


def test_a_statistic_with_no_interval_or_global_form_borrows_them():
    found = planner.analyze_counts(*CASS, statistic="pooled")
    assert [c.chi2 for c in found.comparisons] == pytest.approx([0.80706, 22.50225], abs=6e-6)
    assert found.comparisons[1].interval == pytest.approx((0.08079, 0.19070), abs=6e-6)
    assert found.comparisons[1].estimate == pytest.approx(197 / 251 - 195 / 301)
    assert found.comparisons[0].p == pytest.approx(stats.chi2.sf(0.80706, 1), abs=1e-5)
    assert planner.analyze_counts(*CASS, statistic="score").to_dict()["global"] == {
        "chi2": pytest.approx(24.44511),
        "df": 2,
        "p": pytest.approx(math.exp(-24.44511 / 2), rel=1e-5),
    }


@pytest.mark.parametrize("rows", AWKWARD)
@pytest.mark.parametrize("statistic", [name for name in ANALYSIS_STATISTICS if name != "exact"])
@pytest.mark.parametrize("scale", ["difference", "log_ratio"])
def test_awkward_tables_give_a_result_or_a_reason(rows, statistic, scale):
    assert_honest(planner.analyze_counts(*rows, statistic=statistic, scale=scale))


def test_what_the_awkward_tables_give():
    assert planner.analyze_counts(*AWKWARD[0], statistic="score").comparisons[0].p is None
    assert planner.analyze_counts(*AWKWARD[1]).global_.chi2 == pytest.approx(0, abs=1e-20)
    assert "agree on every subject" in planner.analyze_counts(*AWKWARD[2], statistic="pooled").warnings[0].message
    never = planner.analyze_counts(*AWKWARD[3], statistic="adjusted")
    assert (never.comparisons[0].p, never.comparisons[0].interval) == (None, None)
    assert "never positive" in never.warnings[0].message
    assert never.comparisons[1].p is not None
    ratios = planner.analyze_counts(*AWKWARD[4], endpoints="lr_positive,lr_negative")
    assert ratios.estimates["lr_negative"][0].value == 0
    assert 0 < ratios.global_.p < 1


@given(
    st.sampled_from([2, 3]).flatmap(
        lambda j: st.lists(st.sampled_from([0, 0, 0, 1, 2, 7, 40]), min_size=3 * 2**j, max_size=3 * 2**j)
    ),
    st.sampled_from(["ppv,npv", "npv", "sensitivity,specificity", "lr_positive,lr_negative"]),
    st.sampled_from(
        [
            {},
            {"missing": "em"},
            {"missing": "mi"},
            {"missing": "mi", "imputation_model": "main_effects"},
            {"prevalence": 0.1},
        ]
    ),
    st.sampled_from([None, "wald", "adjusted"]),
    st.sampled_from([None, "ratio", "difference"]),
)
def test_sparse_tables_are_analysed_honestly(cells, endpoints, design, statistic, scale):
    cells[0] += 1
    rows = np.reshape(cells, (3, -1)).tolist()
    assert_honest(planner.analyze_counts(*rows, endpoints=endpoints, statistic=statistic, scale=scale, **design))


@pytest.mark.parametrize(("unseen", "estimable"), [(5, True), (6, False)])
@pytest.mark.parametrize("missing", ["ml", "mi"])
def test_filling_in_does_not_invent_an_unverified_pattern(unseen, estimable, missing):
    rows, statistic = ([31, 5, 3, 0], [25, 10, 19, 0], [2, 6, 5, unseen]), {"ml": "adjusted", "mi": "wald"}[missing]
    ppv, npv = planner.analyze_counts(*rows, missing=missing, statistic=statistic).comparisons
    assert ppv.p is not None
    assert (npv.p is not None) == estimable


def test_non_inferiority():
    found = planner.analyze_counts(*CASS, endpoints="ppv", margin=-0.02, statistic="adjusted").comparisons[0]
    assert found.p == pytest.approx(stats.norm.sf(oracle.paired_z(np.ravel(CASS), "ppv", "adjusted", -0.02)))
    assert "superiority_margin" in codes(planner.analyze_counts(*CASS, margin=0.02))


def test_a_smaller_negative_likelihood_ratio_is_better():
    found = planner.analyze_counts(*CASS, endpoints="lr_negative", margin=1.1, statistic="wald").comparisons[0]
    effect, variance = oracle.contrasts(CASS, ["lr_negative"], log=True)
    assert found.p == pytest.approx(stats.norm.cdf((effect[0] - math.log(1.1)) / math.sqrt(variance[0, 0])), rel=1e-6)


@pytest.mark.parametrize(
    ("method", "expected"),
    [("bonferroni", [0.16, 0.04, 0.12, 1]), ("holm", [0.09, 0.04, 0.09, 0.5]), ("hochberg", [0.08, 0.04, 0.08, 0.5])],
)
def test_multiplicity_by_hand(method, expected):
    assert adjust(np.array([[0.04], [0.01], [0.03], [0.5]]), method)[:, 0] == pytest.approx(expected)


def test_every_pair_of_three_tests_is_the_two_test_analysis():
    rows = np.reshape(STENOSIS[:2], (2, 2, 2, 2))
    found = planner.analyze_counts(*STENOSIS[:2], endpoints="npv", statistic="pooled", multiplicity="bonferroni")
    for compared, dropped in zip(found.comparisons, (3, 2, 1), strict=True):
        assert compared.z == pytest.approx(oracle.paired_z(rows.sum(axis=dropped).ravel(), "npv", "pooled"))
        assert compared.p_adjusted == pytest.approx(min(1, 3 * compared.p))


def test_discordant_pairs():
    found = planner.analyze_counts(*CASS, statistic="discordant")
    assert found.comparisons[0].chi2 == pytest.approx(
        stats.chi2_contingency([[81, 29], [44, 46]], correction=False).statistic
    )
    risk = stats.contingency.relative_risk(29, 75, 81, 125)
    assert found.discordant[0].ratio == pytest.approx(risk.relative_risk)
    assert found.discordant[0].interval == pytest.approx(tuple(risk.confidence_interval()))
    assert "unequal_positive_rates" in codes(found)


@pytest.mark.parametrize("scale", ["difference", "log_ratio", "ratio"])
def test_the_region_is_where_the_global_test_just_rejects(scale):
    (region,) = planner.analyze_counts(*CASS, scale=scale, statistic="wald").regions
    centre, covariance = oracle.contrasts(CASS, ["ppv", "npv"], log=scale != "difference")
    for point in np.array([region.boundary["ppv"], region.boundary["npv"]]).T:
        ratio = np.exp(centre)
        gap = (
            centre - point
            if scale == "difference"
            else centre - np.log(point)
            if scale == "log_ratio"
            else (ratio - point) / np.sqrt(ratio * point)
        )
        assert gap @ np.linalg.solve(covariance, gap) == pytest.approx(stats.chi2.isf(0.05, 2))


def test_em_with_sem_agrees_with_the_delta_method():
    found = planner.analyze_counts(*STENOSIS, missing="em", statistic="wald")
    effect, covariance = oracle.contrasts(STENOSIS, ["ppv", "npv"])
    assert found.global_.chi2 == pytest.approx(effect @ np.linalg.solve(covariance, effect), rel=1e-6)


def test_em_that_would_take_too_long_says_so():
    found = planner.analyze_counts([31, 5, 3, 1], [25, 10, 19, 3], [0, 0, 0, 10**7], missing="em", statistic="wald")
    assert "not_converged" in codes(found)
    assert found.estimates["npv"][0].value == pytest.approx(0.75, abs=1e-5)


@pytest.mark.parametrize("statistic", ["wald", "pooled"])
def test_imputation_against_an_independent_run(statistic):
    rng, (sick, well, unknown) = np.random.default_rng(0), np.array(ALZHEIMER)
    added = rng.binomial(unknown, rng.beta(sick + 0.5, well + 0.5, (100_000, 4)))
    difference, variance = oracle.paired_difference(np.hstack([sick + added, well + unknown - added]), "ppv", statistic)
    found = planner.analyze_counts(*ALZHEIMER, missing="mi", imputations=10_000, statistic=statistic).comparisons[0]
    assert found.z == pytest.approx(difference.mean() / math.sqrt(variance.mean() + difference.var()), rel=0.02)
    assert found.df == pytest.approx(9999 * (1 + variance.mean() / difference.var()) ** 2, rel=0.08)


def test_the_three_pooled_tests_follow_the_papers_equations():
    """Roldán-Nofuentes, equations 14 and 17, on five completed tables."""
    copies = np.array([[[43, 7, 12, 6], [35, 14, 75, 396]]] * 5, dtype=float)
    copies[:, 0] += np.random.default_rng(1).integers(-3, 4, (5, 4))
    copies[:, 1] = [78, 21, 87, 402] - copies[:, 0]
    completed = Table(np.moveaxis(copies, 0, -1))
    procedure = Procedure(Hypothesis(("ppv", "npv")), Method("difference", "wald"))
    effects, covariances = map(np.array, zip(*(oracle.contrasts(copy, ["ppv", "npv"]) for copy in copies), strict=True))
    within, mean = np.linalg.inv(covariances.mean(axis=0)), effects.mean(axis=0)
    r = 1.2 * np.trace(np.cov(effects.T) @ within) / 2
    wald = imputed_global.pooled_wald(table_contrasts(completed, procedure, joint=True), procedure)
    assert (wald.f[0], wald.df2[0]) == pytest.approx(
        (mean @ within @ mean / (2 * (1 + r)), 4 + 4 * (1 + 3 / (4 * r)) ** 2)
    )
    equal = (copies + copies[..., [0, 2, 1, 3]]) / 2
    own, pooled = (
        2 * (copies * np.log(a / b)).sum() / 5 for a, b in ((copies, equal), (copies.mean(0), equal.mean(0)))
    )
    expected = pooled / (2 * (1 + 6 / 8 * (own - pooled)))
    assert imputed_global.pooled_likelihood_ratio(completed).f[0] == pytest.approx(expected, rel=1e-5)


def test_the_likelihood_ratio_test_of_three_tests_against_a_general_optimiser():
    rows, total = np.array(STENOSIS[:2], dtype=float), 0.0
    results = np.array([[1, 1, 1, 1, 0, 0, 0, 0], [1, 1, 0, 0, 1, 1, 0, 0], [1, 0, 1, 0, 1, 0, 1, 0]])
    equal = optimize.LinearConstraint(np.vstack([results[:2] - results[2], np.ones(8)]), [0, 0, 1], [0, 0, 1])
    for row in rows:
        share = row / row.sum()
        best = optimize.minimize(
            lambda p, s=share: -s @ np.log(p),
            np.full(8, 1 / 8),
            method="SLSQP",
            bounds=[(1e-9, 1)] * 8,
            constraints=equal,
            tol=1e-14,
        )
        total += 2 * row.sum() * (best.fun - stats.entropy(share))
    assert imputed_global.pooled_likelihood_ratio(Table(np.stack([rows] * 3, axis=-1))).f[0] == pytest.approx(
        total / 4, rel=1e-5
    )


def test_imputation_gives_all_three_global_tests():
    found = planner.analyze_counts(*STENOSIS, missing="mi", statistic="score").to_dict()["global"]
    assert found["f"] == found["combined_p"]["f"]
    assert all(found[name]["df"] == 4 and 0 < found[name]["p"] < 0.001 for name in ("wald", "likelihood_ratio"))


@pytest.mark.parametrize(("rows", "options"), [(CASS, {}), (CASS, {"prevalence": 0.2}), (ALZHEIMER, {})])
def test_a_design_from_a_pilot_expects_the_pilot(rows, options):
    from planner.solver.formula.allocation import set_up

    pilot = planner.design_from(planner.analyze_counts(*rows, **options), rounded=False)
    setup = set_up(pilot.design)
    assert setup.sampling.expected(setup.population, int(np.sum(rows))).counts[..., 0] == pytest.approx(
        np.array(rows), rel=1e-3
    )
    assert codes(pilot)[0] == "no_empty_cells"


def test_a_pilot_gives_rounded_values_with_their_evidence_and_source():
    design = planner.design_from(planner.analyze_counts(*CASS)).design
    assert (design.study.prevalence, design.uncertainty.evidence) == (round(608 / 871, 2), 871)
    assert [test.npv for test in design.tests] == [round(197 / 251, 3), round(195 / 301, 3)]
    assert {design.study.source, design.tests[1].source, design.dependence.source} == {"A pilot of 871 subjects"}


def test_a_pilot_with_empty_cells_says_what_was_done(rough):
    pilot = planner.design_from(planner.analyze_counts(*AWKWARD[4]))
    assert pilot.design.tests[0].ppv == round(74 / 121, 3)
    assert "0.5 was added" in pilot.warnings[0].message
    stenosis = planner.analyze_counts(*STENOSIS, endpoints="lr_positive,lr_negative")
    three = planner.design_from(stenosis, rounded=False).design
    assert planner.plan(three).tests[0].lr_positive == pytest.approx(5.31424, abs=1e-4)
    with pytest.raises(planner.InputError, match="no better than chance"):
        planner.design_from(planner.analyze_counts(*CASS[::-1]))


@pytest.mark.parametrize("endpoints", ["ppv,npv", "sensitivity,specificity", "lr_positive,lr_negative"])
@pytest.mark.parametrize("rows", [ALZHEIMER, STENOSIS])
def test_with_unequal_verification_a_large_studys_own_intervals_are_the_delta_methods(rows, endpoints):
    found = planner.analyze_counts(*(np.array(rows) * 10_000).tolist(), endpoints=endpoints)
    for estimate in (each for tests in found.estimates.values() for each in tests):
        ends = [(end - estimate.value) / estimate.se for end in estimate.interval]
        assert ends == pytest.approx([-1.96, 1.96], abs=0.03)
