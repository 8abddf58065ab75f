"""Studies of the AUC, against tests/auc_oracle.py."""

import numpy as np
import pytest
from scipy import stats

import planner
from planner.solver.scores import delong
from tests import auc_oracle as oracle
from tests.helpers import codes, study, within_error
from tests.solver.by_subject import ONE_SIDED, agrees, by_auc, checked, correlations, planned, recommended, refusals

AUC = {"endpoints": ["auc"]}
Z = stats.norm.ppf(0.975)
STUDIES = 3000

TWO = study("case-control", by_auc(0.85, 0.77), AUC, dependence=correlations(0.5, 0.5), controls_per_case=2)
UNEQUAL = {"aucs": (0.88, 0.76), "sd_ratios": (0.5, 1.5), "correlations": (0.7, 0.2)}
COHORT = study(
    "paired", by_auc(0.88, 0.76, sd_ratios=(0.5, 1.5)), AUC, dependence=correlations(0.7, 0.2), prevalence=0.3
)
ARMS = study(
    "unpaired",
    by_auc(0.85, 0.8, sd_ratios=(0.7, 1.0)),
    AUC | ONE_SIDED | {"margin": -0.1},
    prevalence=0.4,
    arm_ratio=2,
)
ONE = study("cohort", by_auc(0.87, sd_ratios=[0.6]), AUC | {"target": 0.75, "alpha": 0.025}, prevalence=0.3)
WIDTH = study("cohort", by_auc(0.85, sd_ratios=[0.7]), AUC, {"half_width": 0.08}, prevalence=0.3)
# Few controls, AUCs near 1 and a margin.
LIBERAL = study(
    "case-control",
    by_auc(0.95, 0.93),
    AUC | ONE_SIDED | {"margin": -0.06},
    dependence=correlations(0.7, 0.7),
    controls_per_case=0.5,
    simulation__replicates=4000,
)


def analysed(seed, draw):
    """The AUCs and their covariance, for each of the oracle's studies."""
    rng = np.random.default_rng(seed)
    return [draw(rng) for _ in range(STUDIES)]


def z_of_differences(studies, margin=0.0):
    estimate, se = np.array([oracle.difference(*each) for each in studies]).T
    return (estimate - margin) / se


@pytest.mark.parametrize("levels", [2, 5, 40, 10**9])
def test_delongs_estimates_are_those_from_all_pairs(levels):
    rng = np.random.default_rng(levels)
    diseased = rng.permuted(np.arange(37) < np.array([[2], [11], [20], [35]]), axis=1)
    scores = rng.integers(levels, size=(2, 4, 37)) + (levels // 3) * diseased - levels / 2
    found = delong.estimate_auc(scores, diseased)
    for i, has in enumerate(diseased):
        aucs, covariance = oracle.delong(scores[:, i, has], scores[:, i, ~has])
        assert found.value[:, i] == pytest.approx(aucs, abs=1e-14)
        assert found.influence[:, i] @ found.influence[:, i].T == pytest.approx(covariance, abs=1e-14)
        assert found.contrast().variance[i] == pytest.approx(oracle.difference(aucs, covariance)[1] ** 2, abs=1e-14)


def test_the_simulations_quick_ranks_count_the_same_pairs():
    rng = np.random.default_rng(1)
    scores, diseased = rng.standard_normal((2, 5, 300), dtype=np.float32), rng.random((5, 300)) < 0.3
    won = delong.pairs_won_without_ties(scores, diseased)
    for i, has in enumerate(diseased):
        pairs = oracle.pair_scores(scores[:, i, has], scores[:, i, ~has])
        assert (won[:, i, has] == pairs.sum(axis=2)).all()
        assert (won[:, i, ~has] == pairs.sum(axis=1)).all()


def test_one_case_gives_an_auc_but_no_variance():
    found = delong.estimate_auc(np.array([3.0, 1, 2, 3, 4]), np.arange(5) == 0)
    assert found.value == 2.5 / 4
    assert np.isnan(found.variance)


def own_variance(auc, sd_ratio, m, n):
    return oracle.large_sample_covariance((auc, auc), m, n, (sd_ratio, sd_ratio))


def variance_of_difference(m, n, aucs, sd_ratios, correlations):
    shared = oracle.large_sample_covariance(aucs, m, n, sd_ratios, correlations)
    return sum(own_variance(*test, m, n) for test in zip(aucs, sd_ratios, strict=True)) - 2 * shared


def test_the_oracles_integrals_agree_with_its_studies():
    aucs = [each for each, _ in analysed(2, lambda rng: oracle.delong(*oracle.draw(rng, m=12, n=30, **UNEQUAL)))]
    (first, shared), _ = np.cov(np.transpose(aucs))
    assert np.mean(aucs, axis=0) == pytest.approx(UNEQUAL["aucs"], abs=0.006)
    assert first == pytest.approx(oracle.exact_covariance((0.88, 0.88), 12, 30, (0.5, 0.5)), rel=0.1)
    assert shared == pytest.approx(oracle.exact_covariance(m=12, n=30, **UNEQUAL), rel=0.15)


@pytest.mark.parametrize(
    ("design", "n", "effect", "variance"),
    [
        (TWO, 240, 0.08, variance_of_difference(80, 160, (0.85, 0.77), (1, 1), (0.5, 0.5))),
        (COHORT, 200, 0.12, variance_of_difference(60, 140, **UNEQUAL)),
        (ARMS, 300, 0.15, own_variance(0.85, 0.7, 80, 120) + own_variance(0.8, 1, 40, 60)),
        (ONE, 100, oracle.logit(0.87) - oracle.logit(0.75), own_variance(0.87, 0.6, 30, 70) / (0.87 * 0.13) ** 2),
    ],
    ids=["case-control", "cohort", "arms", "one test"],
)
def test_the_formula_has_the_binormal_models_variance(design, n, effect, variance):
    power = planner.closed_form(planner.vary(design, {"goal": {"n": n}})).power
    assert power == pytest.approx(stats.norm.cdf(effect / np.sqrt(variance) - Z), abs=1e-5)
    needed = n * variance * ((Z + stats.norm.ppf(0.8)) / effect) ** 2
    assert needed <= planner.closed_form(design).n < needed + 3


def test_two_scores_in_a_cohort_have_the_oracles_power_and_level(rough):
    def rejected(seed, aucs):
        values = UNEQUAL | {"aucs": aucs}

        def draw(rng):
            m, n = oracle.groups(rng, 90, 0.3)
            return oracle.delong(*oracle.draw(rng, m=m, n=n, **values))

        return np.abs(z_of_differences(analysed(seed, draw))) > Z

    found = checked(COHORT, 90)
    assert agrees(found.power, found.power_se, rejected(3, (0.88, 0.76)))
    assert agrees(found.type_i_error, found.type_i_error_se, rejected(4, (0.76, 0.76)))


def test_unequal_arms_with_a_margin_have_the_oracles_power_and_level(rough):
    def rejected(seed, auc):
        def arm(rng, auc, sd_ratio, subjects):
            return oracle.delong(*oracle.draw(rng, [auc], *oracle.groups(rng, subjects, 0.4), sd_ratio))

        studies = analysed(seed, lambda rng: oracle.two_arms(arm(rng, auc, 0.7, 100), arm(rng, 0.8, 1.0, 50)))
        return z_of_differences(studies, margin=-0.1) > Z

    found = checked(ARMS, 150)
    assert found.arms == (100, 50)
    assert agrees(found.power, found.power_se, rejected(5, 0.85))
    assert agrees(found.type_i_error, found.type_i_error_se, rejected(6, 0.7))


def one_score(seed, auc, sd_ratio, subjects):
    studies = analysed(
        seed, lambda rng: oracle.delong(*oracle.draw(rng, [auc], *oracle.groups(rng, subjects, 0.3), sd_ratio))
    )
    return [(aucs.item(), covariance.item()) for aucs, covariance in studies]


def test_one_score_against_a_target_has_the_oracles_power_and_level(rough):
    def rejected(seed, auc):
        return [oracle.z_against(*each, 0.75) > Z for each in one_score(seed, auc, 0.6, 100)]

    found = checked(ONE, 100)
    assert agrees(found.power, found.power_se, rejected(7, 0.87))
    assert agrees(found.type_i_error, found.type_i_error_se, rejected(8, 0.75))


def test_a_half_width_is_met_as_often_as_is_said_and_the_interval_covers(rough):
    found = recommended(WIDTH)
    lower, upper = oracle.logit_interval(*np.transpose(one_score(9, 0.85, 0.7, found.n)))
    assert found.chance >= WIDTH.goal.chance
    assert agrees(found.chance, found.chance_se, (upper - lower) / 2 <= 0.08)
    assert agrees(found.coverage, found.coverage_se, (lower < 0.85) & (upper > 0.85))

    def expected_half_width(n):
        return np.ptp(oracle.logit_interval(0.85, own_variance(0.85, 0.7, 0.3 * n, 0.7 * n))) / 2

    n = planner.closed_form(WIDTH).n
    assert expected_half_width(n) <= 0.08 < expected_half_width(n - 1)


def test_the_half_width_of_a_difference_is_the_oracles(rough):
    design = planner.vary(TWO, {"goal": {"half_width": 0.1}})
    found = recommended(design)
    studies = analysed(
        10, lambda rng: oracle.delong(*oracle.draw(rng, (0.85, 0.77), found.cases, found.controls, 1, (0.5, 0.5)))
    )
    assert agrees(found.chance, found.chance_se, [Z * oracle.difference(*each)[1] <= 0.1 for each in studies])


def test_aucs_of_085_and_077_need_about_91_cases_and_182_controls():
    plan = planned(TWO)
    found = plan.recommended
    assert found.cases == pytest.approx(91, rel=0.02)
    assert found.controls == 2 * found.cases
    assert found.power >= 0.8
    assert within_error(found.type_i_error, 0.05, found.type_i_error_se)
    assert plan.obuchowski.n > found.n
    assert codes(plan) == []


@pytest.mark.parametrize("design", [COHORT, ARMS, WIDTH], ids=["cohort", "arms", "width"])
def test_the_answer_is_the_same_on_one_thread_and_on_two(design, rough):
    design = planner.vary(design, {"simulation.replicates": 1000})
    assert recommended(design, threads=1) == recommended(design, threads=2)


def test_the_safe_size_has_the_power_at_the_lowest_prevalence(rough):
    ranged = planner.vary(ONE, {"uncertainty.prevalence": [0.15, 0.4], "simulation.replicates": 2000})
    plan = planned(ranged)
    assert plan.safe.prevalence == 0.15
    assert plan.safe.n > 1.5 * plan.recommended.n
    assert {null.prevalence for null in plan.recommended.nulls} >= {0.15, 0.4}
    assert recommended(planner.vary(ranged, {"goal.safe": True})).n == plan.safe.n

    def rejects(rng):
        aucs, covariance = oracle.delong(*oracle.draw(rng, [0.87], *oracle.groups(rng, plan.safe.n, 0.15), 0.6))
        return oracle.z_against(aucs.item(), covariance.item(), 0.75) > Z

    assert agrees(0.8, np.sqrt(0.8 * 0.2 / 2000), analysed(11, rejects))


def test_a_liberal_test_is_warned_of_and_its_calibration_holds_for_the_oracle(rough):
    plan = planned(LIBERAL)
    assert "liberal_test" in codes(plan)
    cured = plan.calibrated.recommended
    assert cured.n > plan.recommended.n
    assert planned(planner.vary(LIBERAL, {"hypothesis.calibrate": True})).recommended.n == cured.n

    studies = analysed(
        12, lambda rng: oracle.delong(*oracle.draw(rng, (0.87, 0.93), cured.cases, cured.controls, 1, (0.7, 0.7)))
    )
    z = z_of_differences(studies, margin=-0.06)
    assert np.mean(z > Z) > 1.2 * 0.025
    assert agrees(cured.type_i_error, cured.type_i_error_se, z > stats.norm.isf(plan.calibrated.nominal_alpha))
    assert cured.type_i_error <= 0.025


def test_a_study_too_large_to_simulate_has_the_formulas_size_and_says_so():
    design = planner.vary(TWO, {"tests.2.auc": 0.845})
    plan = planned(design)
    found = plan.recommended
    variance = variance_of_difference(1, 2, (0.85, 0.845), (1, 1), (0.5, 0.5))
    assert found.cases == pytest.approx(variance * ((Z + stats.norm.ppf(0.8)) / 0.005) ** 2, abs=1.5)
    assert (found.unchecked, found.replicates, found.power_se, found.type_i_error) == (True, 0, None, None)
    assert "unchecked" in codes(plan)
    with pytest.raises(planner.DesignError, match="too large to simulate"):
        planned(planner.vary(design, {"hypothesis.calibrate": True}))


def test_the_cheapest_ratio_balances_each_groups_variance_against_its_cost():
    design = planner.vary(
        ONE, {"study": {"design": "case-control", "controls_per_case": "optimal"}, "costs": {"case": 4, "control": 1}}
    )
    of_cases, of_controls, _ = oracle.covariance_terms((0.87, 0.87), (0.6, 0.6), (1, 1))
    found = planner.closed_form(design)
    assert found.controls / found.cases == pytest.approx(np.sqrt(4 * of_controls / of_cases), rel=0.05)


@pytest.mark.parametrize(
    ("design", "changes", "key", "says"),
    [
        (TWO, {"tests.2.auc": None}, "tests.2.auc", "needed"),
        (COHORT, {"study.prevalence": None}, "study.prevalence", "needed"),
        (TWO, {"dependence.non_diseased": None}, "dependence.non_diseased", "needed"),
        (TWO, {"hypothesis.endpoints": ["auc", "sensitivity"]}, "hypothesis.endpoints", "the only endpoint"),
        (TWO, {"tests.1.sensitivity": 0.8}, "tests.1.sensitivity", "AUC alone"),
        (
            ONE,
            {"hypothesis.endpoints": ["sensitivity"], "tests.1.sensitivity": 0.9},
            "tests.1.auc",
            "change the endpoint",
        ),
        (
            ONE,
            {"hypothesis.endpoints": ["sensitivity"], "tests.1.sensitivity": 0.9},
            "tests.1.sd_ratio",
            "change the endpoint",
        ),
        (TWO, {"dependence.scale": "fraction_of_max"}, "dependence.scale", 'scale = "correlation"'),
        (TWO, {"dependence.diseased": [0.5]}, "dependence.diseased", "one number"),
        (TWO, {"dependence.diseased": 0.995}, "dependence.diseased", "from -0.99 to 0.99"),
        (ONE, {"hypothesis.scale": "difference"}, "hypothesis.scale", "logit scale"),
        (TWO, {"hypothesis.scale": "log_ratio"}, "hypothesis.scale", "their difference"),
    ],
)
def test_what_a_study_of_scores_must_hold(design, changes, key, says):
    assert says in refusals(design, changes)[key]


READERS = {"readers": {"count": 8, "correlation": 0.5, "spread": 0.02}}


@pytest.mark.parametrize(
    ("kind", "name"), [({}, "A study of the AUC"), (READERS, "A reader study")], ids=["scores", "readers"]
)
@pytest.mark.parametrize(
    ("changes", "key", "way_round"),
    [
        ({"tests": [{"auc": 0.9}, {"auc": 0.85}, {"auc": 0.8}]}, "tests", "a design of its own"),
        ({"study.design": "two-phase", "study.verification": [1, 1, 1, 0.2]}, "study.design", "cases and controls"),
        (
            {"study.design": "unpaired", "study.verification": [1, 0.2], "dependence": None},
            "study.verification",
            "cases and controls",
        ),
        ({"interim": {"looks": [0.5]}}, "interim", "the safe size"),
        ({"interim": {"reestimate": ["prevalence"]}}, "interim", "the safe size"),
        ({"clusters": {"mean": 2, "disease": 0.2, "results": 0.2}}, "clusters", "most suspicious lesion"),
        ({"hypothesis.statistic": "wald"}, "hypothesis.statistic", "Remove this"),
        ({"hypothesis.minimum_observed": 0.8}, "hypothesis.minimum_observed", "give a target"),
        ({"simulation.compare_methods": True}, "simulation.compare_methods", "Remove this"),
        ({"simulation.sparse_tables": "discard"}, "simulation.sparse_tables", '"keep"'),
        ({"uncertainty.evidence": 100}, "uncertainty.evidence", "[scenarios]"),
        ({"uncertainty.dependence": [0.2, 0.6]}, "uncertainty.dependence", "[scenarios]"),
        ({"uncertainty.tornado": True}, "uncertainty.tornado", "[scenarios]"),
        (
            {"study.design": "case-control", "uncertainty.prevalence_sample": 500},
            "uncertainty.prevalence_sample",
            "a range",
        ),
    ],
)
def test_what_is_not_supported_is_refused_with_the_way_round(kind, name, changes, key, way_round):
    message = refusals(COHORT, kind | changes)[key]
    assert message.startswith(name)
    assert way_round in message
