"""Reader studies, against tests/reader_oracle.py."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import planner
from planner.solver.formula.allocation import set_up
from planner.solver.readers import obuchowski_rockette
from planner.solver.readers.findings import reader_findings
from planner.solver.readers.hillis import power_of_t
from planner.solver.readers.measures import estimate_measure
from planner.solver.readers.trade import TooFewReaders
from planner.solver.scores.delong import estimate_auc
from tests import auc_oracle
from tests import reader_oracle as oracle
from tests.helpers import by_accuracy, codes, study, within_error
from tests.solver.by_subject import ONE_SIDED, agrees, by_auc, checked, correlations, planned, recommended, refusals

Z = stats.norm.ppf(0.975)
STUDIES = 2000
PREVALENCE = 0.3

SCORES = oracle.Study(4, 0.5, 0.04, 0.6, aucs=(0.88, 0.74), sd_ratios=(0.6, 1.3), dependence=(0.6, 0.3))
BINARY = oracle.Study(4, 0.6, 0.05, 0.5, sensitivities=(0.86, 0.7), specificities=(0.85, 0.72), dependence=(0.4, 0.25))
ONE_BINARY = replace(BINARY, sensitivities=(0.86,), specificities=(0.85,))
EIGHT = oracle.Study(8, 0.5, 0.03, aucs=(0.87, 0.82), dependence=(0.6, 0.6))


def design_of(model, endpoints, kind="case-control", goal=None, succeed=None, **hypothesis):
    """As many controls as cases, or a cohort."""
    tests = by_auc(*model.aucs, sd_ratios=model.sd_ratios) or by_accuracy(
        *zip(model.sensitivities, model.specificities, strict=True)
    )
    dependence = correlations(*model.dependence) if model.tests == 2 else None
    design = study(kind, tests, {"endpoints": endpoints, **hypothesis}, goal, dependence, prevalence=PREVALENCE)
    readers = {"count": model.readers, "correlation": model.correlation, "consistency": model.consistency}
    return planner.vary(design, {"readers": readers | {"spread": model.spread, "succeed": succeed}})


def drawn(model, n, kind, seed, studies=STUDIES):
    rng = np.random.default_rng(seed)
    for _ in range(studies):
        yield model.draw(rng, *((n // 2, n // 2) if kind == "case-control" else auc_oracle.groups(rng, n, PREVALENCE)))


def estimates(endpoint, reads, kind):
    return oracle.estimates(endpoint, *reads, PREVALENCE if kind == "case-control" else None)


def analysed(model, endpoint, n, kind, seed):
    """[estimate, standard error and degrees of freedom; study]"""
    return np.transpose([oracle.analyse(*estimates(endpoint, reads, kind)) for reads in drawn(model, n, kind, seed)])


def above(null, estimate, se, df, alpha=0.025):
    return estimate - null > stats.t.isf(alpha, df) * se


def differs(estimate, se, df):
    return above(0, np.abs(estimate), se, df)


@pytest.mark.parametrize("tests", [1, 2])
@pytest.mark.parametrize(
    ("endpoint", "prevalence"),
    [("auc", None), ("sensitivity", None), ("specificity", None), ("ppv", 0.1), ("npv", 0.1)],
)
def test_the_analysis_is_that_from_whole_covariance_matrices(endpoint, prevalence, tests):
    rng = np.random.default_rng(1)
    diseased = rng.random((12, 40)) < 0.4
    # In the first studies the readers see nothing in common, so that Cov2 is often below Cov3.
    shared = rng.standard_normal((tests, 1, 12, 40)) * np.linspace(0, 1, 12)[:, None] ** 2
    ratings = np.round(diseased + shared + rng.standard_normal((tests, 3, 12, 40)))
    reads = ratings if endpoint == "auc" else ratings > 0
    ours = (
        estimate_auc(reads, diseased) if endpoint == "auc" else estimate_measure(endpoint, reads, diseased, prevalence)
    )
    found = obuchowski_rockette.contrasts([ours])
    for i, has in enumerate(diseased):
        values, covariance = oracle.estimates(endpoint, reads[:, :, i, has], reads[:, :, i, ~has], prevalence)
        estimate, se, df = oracle.analyse(values, covariance)
        assert ours.value[..., i] == pytest.approx(values)
        assert (found.estimate[0, i], found.variance[0, i]) == pytest.approx((estimate, se**2))
        if se > 1e-9:
            assert min(found.degrees[0, i], 1e9) == pytest.approx(min(df, 1e9))


@pytest.mark.parametrize("endpoint", ["ppv", "npv"])
@pytest.mark.parametrize("model", [ONE_BINARY, BINARY], ids=["one test", "two"])
@pytest.mark.parametrize("cases", [30, 3000])
def test_a_cohorts_predictive_value_differs_from_the_oracles_only_by_the_factor(endpoint, model, cases):
    """Ours is m / (m - 1) within each group, as DeLong's is. The oracle's is for the whole cohort."""
    diseased, healthy = model.draw(np.random.default_rng(cases), cases, 2 * cases)
    reads = np.concatenate([diseased, healthy], axis=-1)[:, :, None]
    ours = estimate_measure(endpoint, reads, np.arange(3 * cases)[None] < cases)
    found = obuchowski_rockette.contrasts([ours])
    values, covariance = oracle.estimates(endpoint, diseased, healthy)
    _, se, df = oracle.analyse(values, covariance)
    assert ours.value[..., 0] == pytest.approx(values)
    assert found.variance.item() == pytest.approx(se**2, rel=1 / cases)
    assert found.degrees.item() == pytest.approx(df, rel=2 / cases)


@pytest.mark.parametrize("df", [1, 2.5, 12, 400])
@pytest.mark.parametrize("noncentrality", [0.0, 1.5, 4.0])
def test_the_power_of_t_is_scipys(noncentrality, df):
    one_side = stats.nct.sf(stats.t.isf(0.025, df), df, noncentrality)
    both = stats.ncf.sf(stats.f.isf(0.05, 1, df), 1, df, noncentrality**2) if noncentrality else 0.05
    assert power_of_t(noncentrality, df, 0.025, sides=1) == pytest.approx(one_side, abs=1e-6)
    assert power_of_t(noncentrality, df, 0.05, sides=2) == pytest.approx(both, abs=1e-6)


@pytest.mark.parametrize(
    ("model", "endpoint", "kind"),
    [
        (SCORES, "auc", "case-control"),
        (SCORES, "auc", "paired"),
        (BINARY, "sensitivity", "paired"),
        (BINARY, "specificity", "case-control"),
        (BINARY, "ppv", "paired"),
        (BINARY, "ppv", "case-control"),
        (BINARY, "npv", "paired"),
        (BINARY, "npv", "case-control"),
    ],
)
def test_the_formulas_components_are_the_means_of_the_oracles(model, endpoint, kind):
    n = 240 if model.aucs else 1000
    design = design_of(model, [endpoint], kind, {"n": n})
    terms = reader_findings(set_up(design), n).terms[endpoint]
    each = []
    for reads in drawn(model, n, kind, seed=2, studies=400):
        values, covariance = estimates(endpoint, reads, kind)
        var, cov1, cov2, cov3 = oracle.components(covariance, 2)
        var_test_reader = np.var(values[0] - values[1], ddof=1) / 2 - var + cov1 + cov2 - cov3
        var_reader = np.cov(values)[0, 1] - cov1 + cov3
        each.append([var_reader, var_test_reader, var, cov1, cov2, cov3])
    ours = np.array([terms.var_reader, terms.var_test_reader, terms.var_error, terms.cov1, terms.cov2, terms.cov3])
    # The formula leaves out terms in 1 / n².
    assert within_error(ours, np.mean(each, axis=0), stats.sem(each), slack=0.02 * ours).all()

    first, second = model.truth(endpoint, PREVALENCE)
    power = oracle.hillis_power(first - second, model.readers, *ours[1:])
    assert planner.closed_form(design).power == pytest.approx(power, abs=1e-6)


@pytest.mark.parametrize(("spread", "consistency"), [(0.02, 0.0), (0.08, 0.5), (0.12, 0.95)])
def test_the_readers_differ_by_their_spread_and_consistency(spread, consistency):
    model = replace(SCORES, spread=spread, consistency=consistency)
    terms = reader_findings(set_up(design_of(model, ["auc"], goal={"n": 100})), 100).terms["auc"]
    first, second = replace(model, readers=400_000).abilities(np.random.default_rng(3), model.aucs)
    assert (first.mean(), first.std()) == pytest.approx((0.88, spread), rel=0.01)
    assert terms.var_reader + terms.var_test_reader == pytest.approx(spread**2)
    assert terms.var_test_reader == pytest.approx(np.var(first - second) / 2, rel=0.02)


def test_two_aucs_have_the_oracles_power_and_level(rough):
    found = checked(design_of(SCORES, ["auc"]), 60)
    null = replace(SCORES, aucs=(0.74, 0.74))
    assert agrees(found.power, found.power_se, differs(*analysed(SCORES, "auc", 60, "case-control", 4)))
    assert agrees(found.type_i_error, found.type_i_error_se, differs(*analysed(null, "auc", 60, "case-control", 5)))


def test_a_sensitivity_with_a_margin_has_the_oracles_power_and_level(rough):
    found = checked(design_of(BINARY, ["sensitivity"], "paired", margin=-0.05, **ONE_SIDED), 100)
    null = replace(BINARY, sensitivities=(0.65, 0.7))
    assert agrees(found.power, found.power_se, above(-0.05, *analysed(BINARY, "sensitivity", 100, "paired", 6)))
    assert agrees(
        found.type_i_error, found.type_i_error_se, above(-0.05, *analysed(null, "sensitivity", 100, "paired", 7))
    )


@pytest.mark.parametrize(("endpoint", "kind"), [("ppv", "paired"), ("npv", "case-control")])
def test_a_predictive_value_has_the_oracles_power(endpoint, kind):
    found = planner.simulate(design_of(BINARY, [endpoint], kind), 120)
    assert agrees(found.power, found.power_se, differs(*analysed(BINARY, endpoint, 120, kind, 8)))


@pytest.mark.parametrize(("rule", "alpha", "joined"), [("all", 0.025, np.all), ("any", 0.0125, np.any)])
def test_two_endpoints_of_one_test_have_the_oracles_power(rule, alpha, joined):
    endpoints = ["sensitivity", "specificity"]
    design = design_of(ONE_BINARY, endpoints, target=0.72, alpha=0.025, rule=rule)
    found = planner.simulate(design, 100)
    each = [above(0.72, *analysed(ONE_BINARY, endpoint, 100, "case-control", 9), alpha) for endpoint in endpoints]
    assert agrees(found.power, found.power_se, joined(each, axis=0))


def test_a_half_width_is_met_as_often_as_is_said_and_the_interval_covers(rough):
    design = design_of(ONE_BINARY, ["ppv"], "cohort", {"half_width": 0.18})
    found = recommended(design)
    estimate, se, df = analysed(ONE_BINARY, "ppv", found.n, "cohort", 10)
    half_width = stats.t.isf(0.025, df) * se
    truth = ONE_BINARY.truth("ppv", PREVALENCE)
    assert agrees(found.chance, found.chance_se, half_width <= 0.18)
    assert agrees(found.coverage, found.coverage_se, np.abs(estimate - truth) <= half_width)


def test_eight_readers_of_087_and_082_need_about_120_cases_and_120_controls():
    design = design_of(EIGHT, ["auc"])
    found = recommended(design)
    assert found.cases == found.controls == pytest.approx(120, rel=0.02)
    assert planner.closed_form(design).cases == pytest.approx(120, abs=6)
    assert found.power >= 0.8
    assert found.power_se <= 0.007
    assert within_error(found.type_i_error, 0.05, found.type_i_error_se, slack=0.005)


def test_each_row_of_the_trade_is_the_formulas_size_for_so_many_readers():
    design = design_of(EIGHT, ["auc"])
    found = reader_findings(set_up(design), 240)
    assert found.reads == 8 * 2 * 240
    assert [row.count for row in found.trade] == list(range(4, 17))
    t = found.terms["auc"]

    def power(readers, n):
        of_subjects = np.array([t.var_error, t.cov1, t.cov2, t.cov3]) * 240 / n
        return oracle.hillis_power(0.05, readers, t.var_test_reader, *of_subjects)

    assert power(3, 10**9) < 0.8
    for row in found.trade:
        assert power(row.count, row.n - 2) < 0.8 <= power(row.count, row.n)
        assert row.reads == 2 * row.count * row.n


def test_too_few_readers_give_the_fewest_that_will_do(rough):
    design = planner.vary(design_of(replace(SCORES, readers=2), ["auc"]), {"simulation.replicates": 1000})
    first, second = replace(SCORES, readers=200_000).abilities(np.random.default_rng(11), SCORES.aucs)
    most = {r: oracle.hillis_power(0.14, r, np.var(first - second) / 2, 0, 0, 0, 0) for r in range(2, 9)}
    fewest = min(r for r, power in most.items() if power > 0.8)
    with pytest.raises(planner.DesignError) as caught:
        planner.closed_form(design)
    (problem,) = caught.value.problems
    assert isinstance(problem, TooFewReaders)
    assert problem.fewest == fewest

    plan = planned(design)
    assert (plan.design.readers.count, dict(plan.amended_from)) == (fewest, {"readers.count": 2})
    assert codes(plan)[0] == "too_few_readers"
    assert plan.readers.most_power == pytest.approx(most[fewest], abs=0.005)
    assert plan.recommended.power >= 0.8

    given = planned(planner.vary(design, {"goal": {"n": 60}}))
    assert given.design.readers.count == 2
    assert "too_few_readers" in codes(given)
    assert given.readers.most_power == pytest.approx(most[2], abs=0.005)


def test_where_no_number_of_readers_will_do_it_says_so():
    design = design_of(replace(EIGHT, aucs=(0.825, 0.82), spread=0.1, consistency=0.0), ["auc"])
    assert "100" in refusals(design, {})["readers.count"]


def test_a_study_with_too_many_reads_has_the_formulas_size_and_says_so():
    plan = planned(design_of(replace(EIGHT, readers=40, aucs=(0.835, 0.82)), ["auc"]))
    found = plan.recommended
    assert plan.readers.reads > 40_000
    assert (found.n, found.power) == (plan.formula.n, plan.formula.power)
    assert (found.unchecked, found.replicates, found.power_se, found.type_i_error) == (True, 0, None, None)
    assert "unchecked" in codes(plan)


@pytest.mark.parametrize(
    ("model", "endpoint", "succeed"), [(SCORES, "auc", None), (BINARY, "ppv", None), (BINARY, "sensitivity", 2)]
)
def test_the_answer_is_the_same_on_one_thread_and_on_two(model, endpoint, succeed, rough):
    design = planner.vary(design_of(model, [endpoint], "paired", succeed=succeed), {"simulation.replicates": 1000})
    assert recommended(design, threads=1) == recommended(design, threads=2)


def test_the_safe_size_has_the_power_at_the_lowest_prevalence(rough):
    model = replace(BINARY, readers=6)
    changes = {"study.prevalence": 0.45, "uncertainty.prevalence": [PREVALENCE, 0.5], "simulation.replicates": 1000}
    ranged = planner.vary(design_of(model, ["sensitivity"], "paired"), changes)
    safe = recommended(planner.vary(ranged, {"goal.safe": True}))
    assert safe.n > 1.3 * planner.closed_form(ranged).n
    assert agrees(0.8, np.sqrt(0.8 * 0.2 / 1000), differs(*analysed(model, "sensitivity", safe.n, "paired", 12)))


def test_a_liberal_test_is_warned_of_and_its_calibration_holds_for_the_oracle(rough):
    model = oracle.Study(5, 0.7, 0.01, aucs=(0.96,))
    plan = planned(planner.vary(design_of(model, ["auc"], target=0.9, alpha=0.025), {"simulation.replicates": 4000}))
    assert "liberal_test" in codes(plan)
    cured = plan.calibrated.recommended
    null = analysed(replace(model, aucs=(0.9,)), "auc", cured.n, "case-control", 13)
    assert np.mean(above(0.9, *null)) > 1.2 * 0.025
    assert cured.type_i_error <= 0.025
    assert agrees(cured.type_i_error, cured.type_i_error_se, above(0.9, *null, plan.calibrated.nominal_alpha))


def test_where_these_readers_cannot_be_calibrated_the_remedy_has_more_and_holds_for_the_oracle(rough):
    model = oracle.Study(3, 0.7, 0.01, aucs=(0.97,))
    design = planner.vary(design_of(model, ["auc"], target=0.9, alpha=0.025), {"simulation.replicates": 1000})
    cured = planned(planner.vary(design, {"hypothesis.calibrate": True}))
    found = cured.recommended
    assert cured.design.readers.count == 4
    assert dict(cured.amended_from) == {"readers.count": 3}
    assert "liberal_test" not in codes(cured)
    four = replace(model, readers=4)
    null = analysed(replace(four, aucs=(0.9,)), "auc", found.n, "case-control", 19)
    assert agrees(0.025, found.type_i_error_se, above(0.9, *null, found.nominal_alpha))
    assert agrees(
        0.8, found.power_se, above(0.9, *analysed(four, "auc", found.n, "case-control", 20), found.nominal_alpha)
    )

    plain = planned(design)
    (warning,) = (each.message for each in plain.warnings if each.code == "liberal_test")
    assert plain.design.readers.count == 3
    assert "Take 4 readers and calibrate it" in warning
    assert f"it needs {found.n} subjects" in warning


@pytest.mark.parametrize("stated", [2, 3])
def test_readers_who_are_enough_only_by_formula_give_way_to_one_more(stated, rough):
    three = oracle.Study(3, 0.4, 0.045, sensitivities=(0.9,), specificities=(0.9,))
    design = design_of(three, ["sensitivity"], target=0.75, alpha=0.025)
    assert planner.closed_form(design).n < 200
    # With no end of subjects, it is Student's test of the readers' own sensitivities.
    own = replace(three, readers=3 * 20_000).abilities(np.random.default_rng(21), (0.9,)).reshape(3, -1)
    assert np.mean(stats.ttest_1samp(own, 0.75, alternative="greater").pvalue < 0.025) < 0.8

    plan = planned(planner.vary(design, {"readers.count": stated, "simulation.replicates": 1000}))
    assert (plan.design.readers.count, dict(plan.amended_from)) == (4, {"readers.count": stated})
    assert codes(plan)[0] == "too_few_readers"
    assert plan.recommended.power >= 0.8


FIXED = {"readers": 3, "spread": 0.0}


def two_succeed(model, n, seed, succeeds):
    return [np.sum(succeeds(*reads)) >= 2 for reads in drawn(model, n, "case-control", seed, 2 * STUDIES)]


def test_two_of_three_readers_of_two_aucs_have_the_oracles_power_and_the_rules_own_error(rough):
    def succeeds(diseased, healthy):
        values, covariance = oracle.estimates("auc", diseased, healthy)
        variance = covariance.diagonal()[:3] + covariance.diagonal()[3:] - 2 * covariance.diagonal(3)
        return values[0] - values[1] > Z * np.sqrt(variance)

    model = replace(SCORES, **FIXED)
    # The spread is stated, and must not be used.
    design = design_of(replace(model, spread=0.1), ["auc"], succeed=2, **ONE_SIDED)
    found = checked(design, 80)
    assert agrees(found.power, found.power_se, two_succeed(model, 80, 14, succeeds))
    null = replace(model, aucs=((0.88, 0.74, 0.74), 0.74))
    assert agrees(found.type_i_error, found.type_i_error_se, two_succeed(null, 80, 15, succeeds))
    assert planner.closed_form(planner.vary(design, {"goal": {"n": 80}})).power == pytest.approx(found.power, abs=0.03)


def test_a_reader_succeeds_only_on_both_endpoints_and_the_rules_error_is_no_liberal_test(rough):
    def beats_the_target(right):
        return stats.binom.sf(right.sum(axis=-1) - 1, right.shape[-1], 0.7) <= 0.025

    model = replace(ONE_BINARY, **FIXED)
    design = design_of(model, ["sensitivity", "specificity"], goal={"n": 160}, succeed=2, target=0.7, alpha=0.025)
    plan = planned(design)
    found = plan.recommended
    reads = np.array(list(drawn(model, 160, "case-control", 16, 4 * STUDIES)))[:, :, 0]
    succeeded = beats_the_target(reads[:, 0]) & beats_the_target(~reads[:, 1])
    assert agrees(found.power, found.power_se, succeeded.sum(axis=1) >= 2)

    null = replace(model, sensitivities=((0.86, 0.7, 0.7),))
    diseased = np.array([each[0] for each, _ in drawn(null, 160, "case-control", 17, 4 * STUDIES)])
    (own,) = (each for each in found.nulls if each.endpoints == ("sensitivity",))
    assert agrees(own.type_i_error, own.type_i_error_se, beats_the_target(diseased).sum(axis=1) >= 2)
    assert own.type_i_error > 1.2 * 0.025
    assert "liberal_test" not in codes(plan)
    assert plan.readers.trade == ()


def test_two_of_three_readers_of_two_sensitivities_each_have_mcnemars_test():
    model = replace(BINARY, **FIXED)
    design = design_of(model, ["sensitivity"], succeed=2)
    found = planner.simulate(design, 120)
    assert agrees(
        found.power, found.power_se, two_succeed(model, 120, 18, lambda diseased, _: oracle.mcnemar_z(*diseased) > Z)
    )
    assert planner.closed_form(planner.vary(design, {"goal": {"n": 120}})).power == pytest.approx(found.power, abs=0.03)


MEAN = design_of(BINARY, ["sensitivity", "specificity"], "paired")
EACH = design_of(BINARY, ["sensitivity", "specificity"], "paired", succeed=2)
ONE_AUC_EACH = design_of(replace(SCORES, aucs=(0.88,)), ["auc"], succeed=2, target=0.75)


@pytest.mark.parametrize(
    ("design", "changes", "key", "says"),
    [
        (MEAN, {"readers.spread": None}, "readers.spread", "needed"),
        (MEAN, {"readers.spread": 0.3}, "readers.spread", "at most"),
        (MEAN, {"tests.1.sensitivity": 1, "dependence.diseased": 0}, "tests.1.sensitivity", "exactly 1"),
        (MEAN, {"hypothesis.endpoints": ["lr_positive"]}, "hypothesis.endpoints", "Use the AUC, sensitivity"),
        (MEAN, {"study.design": "unpaired", "dependence": None}, "study.design", "every subject has each test"),
        (
            MEAN,
            {"study.design": "case-control", "study.controls_per_case": "optimal"},
            "study.controls_per_case",
            "Give a number",
        ),
        (MEAN, {"hypothesis.scale": "log_ratio"}, "hypothesis.scale", "no choice of scale"),
        (ONE_AUC_EACH, {"hypothesis.scale": "difference"}, "hypothesis.scale", "no choice of scale"),
        (MEAN, {"hypothesis.rule": "global"}, "hypothesis.rule", "no global test"),
        (EACH, {"readers.succeed": 5}, "readers.succeed", "only 4 readers"),
        (EACH, {"goal": {"half_width": 0.1}}, "readers.succeed", "ask for power"),
        (
            EACH,
            {"hypothesis.endpoints": ["sensitivity", "specificity", "ppv"]},
            "hypothesis.endpoints",
            "one endpoint or two",
        ),
        (EACH, {"hypothesis.rule": "any"}, "hypothesis.rule", 'rule = "all"'),
        (EACH, {"goal.power_of": "each"}, "goal.power_of", "the whole rule"),
        (EACH, {"tests.1.sensitivity": 0.6}, "tests.1.sensitivity", "assumed to be worse"),
    ],
)
def test_what_a_reader_study_must_hold(design, changes, key, says):
    assert says in refusals(design, changes)[key]
