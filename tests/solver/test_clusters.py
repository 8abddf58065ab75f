"""A clustered plan's formula, power and level, against a plain derivation and a plain simulation."""

import numpy as np
import pytest
from scipy import optimize, stats

import planner
from planner.solver.clusters.findings import design_effects
from planner.solver.formula.allocation import set_up
from tests import cluster_oracle as plain
from tests import oracle, score_oracle
from tests.helpers import by_accuracy, study, within_error

pytestmark = pytest.mark.usefixtures("rough")

P, NEW, OLD = 0.4, (0.88, 0.85), (0.76, 0.72)
MODEL = {"mean": 3, "sd": 2, "disease": 0.4, "results": 0.25}
RATES = [1, 0.7, 0.6, 0.3]
Z_ALPHA, Z_POWER = stats.norm.isf(0.025), stats.norm.ppf(0.8)
STUDIES = 6000


def clustered(endpoint, kind="paired", tests=(NEW, OLD), goal=None, model=MODEL, **settings):
    paired = len(tests) > 1 and kind != "unpaired"
    dependence = {"scale": "fraction_of_max", "diseased": 0.4, "non_diseased": 0.4} if paired else None
    hypothesis = {"endpoints": [endpoint], "alpha": 0.025, "sides": 1}
    settings = {"prevalence": P, "simulation__replicates": 3000} | settings
    settings |= {f"clusters__{key}": value for key, value in model.items()}
    return study(kind, by_accuracy(*tests), hypothesis, goal, dependence, **settings)


def cells_of(*tests):
    positive = np.array([[se, 1 - sp] for se, sp in tests]).T
    if len(tests) == 1:
        return np.hstack([positive, 1 - positive])
    both = [a * b + 0.4 * (min(a, b) - a * b) for a, b in positive]
    return np.array([[x, a - x, b - x, 1 - a - b + x] for x, (a, b) in zip(both, positive, strict=True)])


def difference(endpoint, prevalence=None):
    return lambda x: -np.diff(oracle.measures(x, endpoint, prevalence))


def drawn(n, *tests, prevalence=P, model=MODEL):
    """[study, cluster, row, column]."""
    clusters = plain.draw(np.random.default_rng(1), STUDIES * n, cells_of(*tests), prevalence, **model)
    return clusters.reshape(STUDIES, n, *clusters.shape[1:])


def assert_same_chance(found, se, successes):
    expected = successes.mean()
    assert within_error(found, expected, np.hypot(se, np.sqrt(expected * (1 - expected) / len(successes))))


def effect_and_variance(kind, endpoint):
    """Of the difference, where the variance is that from one independent unit."""
    cells = cells_of(NEW, OLD)
    if kind == "case-control":
        return plain.design_effect(cells, 1 / 3, difference(endpoint, P), **MODEL | {"disease": 1}, case_control=True)
    if kind == "unpaired":
        arms = [
            plain.design_effect(cells_of(t), P, lambda x: oracle.measures(x, endpoint), **MODEL) for t in (NEW, OLD)
        ]
        effects, variances = np.array(arms).T / [[1, 1], [2 / 3, 1 / 3]]
        return effects @ variances / variances.sum(), variances.sum()
    return plain.design_effect(
        cells, P, difference(endpoint), **MODEL, verification=RATES if kind == "two-phase" else None
    )


SAMPLINGS = {
    "paired": {},
    "case-control": {"controls_per_case": 2},
    "two-phase": {"verification": RATES},
    "unpaired": {"arm_ratio": 2},
}


@pytest.mark.parametrize("kind", SAMPLINGS)
@pytest.mark.parametrize("endpoint", ["ppv", "npv", "sensitivity", "specificity"])
def test_the_design_effect_and_walds_sizes(kind, endpoint):
    effect, variance = effect_and_variance(kind, endpoint)
    per_cluster = effect * variance / MODEL["mean"]
    gap = difference(endpoint)(oracle.cohort(cells_of(NEW, OLD), P)).item()
    settings = SAMPLINGS[kind] | {"hypothesis__statistic": "wald", "hypothesis__scale": "difference"}
    for_power = clustered(endpoint, kind, **settings)
    two_sided = {"hypothesis__alpha": 0.05, "hypothesis__sides": 2}
    for_width = clustered(endpoint, kind, goal={"half_width": 0.02}, **settings | two_sided)
    assert design_effects(set_up(for_power))[endpoint] == pytest.approx(effect, rel=1e-6)
    # Sizes are rounded up to whole groups.
    assert 0 <= planner.closed_form(for_power).n - (Z_ALPHA + Z_POWER) ** 2 * per_cluster / gap**2 < 3
    assert 0 <= planner.closed_form(for_width).n - Z_ALPHA**2 * per_cluster / 0.02**2 < 3


@pytest.mark.parametrize("kind", ["paired", "case-control", "two-phase"])
@pytest.mark.parametrize("endpoint", ["ppv", "sensitivity"])
def test_the_default_tests_size_is_the_independent_one_times_the_design_effect(kind, endpoint):
    if kind == "case-control":
        units = score_oracle.size(oracle.cohort(cells_of(NEW, OLD), 1 / 3), endpoint, prevalence=P)
    else:
        units = score_oracle.size(oracle.cohort(cells_of(NEW, OLD), P, SAMPLINGS[kind].get("verification")), endpoint)
    effect, _ = effect_and_variance(kind, endpoint)
    found = planner.closed_form(clustered(endpoint, kind, **SAMPLINGS[kind]))
    assert 0 <= found.n - units * effect / MODEL["mean"] < 3
    assert found.units == 3 * found.n


@pytest.mark.parametrize("kind", SAMPLINGS)
@pytest.mark.parametrize("goal", [{"power": 0.8}, {"half_width": 0.05}])
def test_one_unit_a_cluster_needs_as_many_as_independent_subjects(kind, goal):
    single = clustered("ppv", kind, goal=goal, model=MODEL | {"mean": 1, "sd": 0}, **SAMPLINGS[kind])
    independent = clustered("ppv", kind, goal=goal, model={}, **SAMPLINGS[kind])
    assert planner.closed_form(single).n == planner.closed_form(independent).n


def test_three_lesions_a_patient():
    model = {"mean": 3, "sd": 2, "disease": 0.3, "results": 0.3}
    plan = planner.plan(clustered("ppv", tests=(NEW, (0.85, 0.72)), model=model, simulation__replicates=6400))
    assert plan.design_effect["ppv"] == pytest.approx(1.723, abs=5e-4)
    assert (plan.formula.n, plan.formula.units) == (107, 321)
    assert plan.recommended.n == pytest.approx(102, abs=4)
    assert plan.recommended.expected.diseased == pytest.approx(plan.recommended.n * 3 * P)
    assert within_error(plan.clusters.type_i_error_if_ignored, 0.065, 0.003)


def test_power_and_level_of_paired_sensitivities_over_a_range_of_prevalence():
    plan = planner.plan(clustered("sensitivity", uncertainty__prevalence=[0.2, 0.5]))
    found, n = plan.recommended, plan.recommended.n
    assert_same_chance(found.power, found.power_se, plain.paired_z(drawn(n, NEW, OLD)) > Z_ALPHA)
    at_null = plain.paired_z(drawn(n, (OLD[0], NEW[1]), OLD))
    assert_same_chance(found.type_i_error, found.type_i_error_se, at_null > Z_ALPHA)
    lowest = plan.prevalence_sensitivity[0]
    assert lowest.prevalence == 0.2
    assert_same_chance(lowest.power, lowest.power_se, plain.paired_z(drawn(n, NEW, OLD, prevalence=0.2)) > Z_ALPHA)
    at_safe_size = plain.paired_z(drawn(plan.safe.n, NEW, OLD, prevalence=0.2))
    assert_same_chance(0.8, found.power_se, at_safe_size > Z_ALPHA)


@pytest.mark.parametrize("model", [MODEL, {"mean": 40, "sd": 30, "disease": 0.1, "results": 0.15}], ids=["few", "many"])
def test_power_and_calibration_of_one_test(model):
    def z(sensitivity):
        hits, misses = np.moveaxis(drawn(40, (sensitivity, 0.85), model=model)[:, :, 0], -1, 0)
        return plain.proportion_z(hits, misses, 0.8)

    settings = {"hypothesis__target": 0.8, "hypothesis__calibrate": True}
    plan = planner.plan(clustered("sensitivity", tests=[NEW], goal={"n": 40}, model=model, **settings))
    found, critical = plan.recommended, stats.norm.isf(plan.hypothesis.nominal_alpha)
    assert_same_chance(found.power, found.power_se, z(0.88) > critical)
    assert_same_chance(found.type_i_error, found.type_i_error_se, z(0.8) > critical)
    assert found.type_i_error <= 0.03


def test_a_case_has_only_diseased_units():
    found = planner.simulate(clustered("sensitivity", "case-control", controls_per_case=2), 120)
    assert (found.cases, found.controls, found.units) == (40, 80, 360)
    assert_same_chance(found.power, found.power_se, plain.paired_z(drawn(40, NEW, OLD, prevalence=1)) > Z_ALPHA)


def test_a_look_half_way():
    plan = planner.plan(clustered("sensitivity", interim__looks=[0.5]))
    half, n = plan.interim.sizes
    studies = drawn(n, NEW, OLD)
    # O'Brien and Fleming's bounds, from rpact.
    early, late = plain.paired_z(studies[:, :half]) > 2.962588, plain.paired_z(studies) > 1.968596
    assert_same_chance(plan.recommended.power, plan.recommended.power_se, early | late)
    assert plan.recommended.mean_n == pytest.approx(np.where(early, half, n).mean(), rel=0.02)


def test_a_detectable_sensitivity_has_the_power():
    plan = planner.plan(clustered("sensitivity", goal={"n": 80, "power": 0.8}))
    studies = drawn(80, (plan.detectable["sensitivity"], NEW[1]), OLD)
    assert_same_chance(0.8, 0.007, plain.paired_z(studies) > Z_ALPHA)


def test_the_earlier_evidence_counts_clusters():
    """The prior's variance is that of an estimate from so many clusters."""
    plan = planner.plan(clustered("specificity", goal={"n": 60}, uncertainty__evidence=100))
    effect, variance = effect_and_variance("paired", "specificity")
    per_cluster = effect * variance / 3
    null_sd = np.sqrt(per_cluster / 60)
    expected = stats.norm.cdf((0.13 - Z_ALPHA * null_sd) / np.hypot(null_sd, np.sqrt(per_cluster / 100)))
    assert plan.assurance.value == pytest.approx(expected, abs=0.04)


def test_the_cheapest_verification_pays_for_a_patient_once_and_for_each_lesion_verified():
    def cost(rates):
        """For a unit of precision."""
        cells = cells_of(NEW, OLD)
        effect, variance = plain.design_effect(cells, P, difference("ppv"), **MODEL, verification=rates)
        return effect * variance / 3 * (10 + 3 * 200 * oracle.cohort(cells, P).sum(axis=0) @ rates)

    stated = clustered("ppv", "two-phase", verification="optimal", costs__subject=10, costs__verification=200)
    # No rate is set below 5%, and those whom both tests call negative have no bearing on the PPVs.
    best = optimize.minimize(lambda rates: cost([*rates, 1e-9]), [0.5] * 3, bounds=[(0.05, 1)] * 3)
    assert set_up(stated).optimum.value == pytest.approx([*best.x, 0], abs=0.002)


def test_the_cheapest_ratio_of_controls_is_that_of_single_units():
    """Cases and controls have one design effect, and are paid for by the cluster."""
    settings = {"controls_per_case": "optimal", "costs__case": 50, "costs__control": 10}
    with_clusters, without = (set_up(clustered("ppv", "case-control", model=m, **settings)) for m in (MODEL, {}))
    assert with_clusters.optimum == without.optimum


def test_a_scenario_can_vary_the_clusters():
    cells, model = cells_of(NEW, OLD), MODEL | {"mean": 4, "results": 0.5}
    (found,) = planner.sweep(
        clustered("ppv"), {"clusters.mean": [4], "clusters.results": [0.5]}, simulate=False
    ).scenarios
    effect, _ = plain.design_effect(cells, P, difference("ppv"), **model)
    assert found.formula.n == np.ceil(score_oracle.size(oracle.cohort(cells, P)) * effect / 4)


def test_the_methods_compared_all_allow_for_clusters():
    plan = planner.plan(clustered("ppv", simulation__compare_methods=True, simulation__replicates=1000))
    assert {row.statistic for row in plan.methods} == {"restricted", "wald"}
    assert all(row.n == pytest.approx(plan.formula.n, rel=0.2) for row in plan.methods)


def test_the_number_of_threads_changes_nothing():
    stated = clustered("ppv", "two-phase", verification=RATES, goal={"n": 30}, uncertainty__evidence=50)
    assert planner.plan(stated, threads=3).to_dict() == planner.plan(stated, threads=1).to_dict()
