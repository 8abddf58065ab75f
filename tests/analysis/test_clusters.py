"""Analyses of units in clusters, against R, hand calculations and a delta method that is done numerically."""

import numpy as np
import pytest

import planner
from planner.cli import main
from planner.report.sections.analysis import full_blocks
from planner.report.words.reading import what_was_read
from planner.validation.clusters import as_csv
from tests.helpers import codes, subjects, write_csv

# 219 made-up lesions in 90 patients, written as in `planner.validation.clusters`.
LARGE = (
    "0177 677 47 4 7 1 0 0046 777 7 67 0000 00 477 177 07 477 000 4 00 77 0000 0044 7 0 00007 557 00 07 6 77 4667 "
    "157 077 00 05 0 7 0 07 117 11 5 000005 1277 46 0 00 77 005 057 57 7 56 5 6677 00006 0 0017 3 0 0 067 0 055 47 "
    "077 0 011 004 157 157 177 127 157 001 47 00777 057 00005 04777 7 0 06 01 7777 11 0 6 0004 "
)
# From geepack 1.3.9, for test 1, test 2 and their difference: the estimates and their standard errors.
GEEPACK = {
    "sensitivity": (
        [0.971698113208, 0.792452830189, 0.179245283019],
        [0.0161131145635, 0.0463755616076, 0.0447343410891],
    ),
    "specificity": (
        [0.70796460177, 0.743362831858, -0.0353982300885],
        [0.0423073205824, 0.0451561318225, 0.0548264207862],
    ),
    "ppv": ([0.757352941176, 0.743362831858, 0.0139901093181], [0.0367027165417, 0.0479045135346, 0.0390143267604]),
    "npv": ([0.963855421687, 0.792452830189, 0.171402591498], [0.0201138139941, 0.0413793792842, 0.0399295673664]),
}
# The same with the logit link.
GEEPACK_LOGIT = {
    "ppv": ([1.13822142676, 1.06352096886, 0.0747004579063], [0.19972151961, 0.251105391348, 0.206100960135]),
    "npv": ([3.28341434601, 1.33977434548, 1.94364000052], [0.57735026919, 0.251590208678, 0.55267649919]),
}
# Twenty patients of four lesions, which are all alike. Only the first test finds those of three patients.
REPEATED = "0000 " * 5 + "1111 " * 3 + "3333 " * 2 + "4444 " * 2 + "7777 " * 8


@pytest.fixture
def file(tmp_path):
    def write(patients):
        path = tmp_path / "lesions.csv"
        path.write_text(as_csv(patients), encoding="utf-8")
        return path

    return write


def warning(result, code):
    return " ".join(caution.message for caution in result.warnings if caution.code == code)


@pytest.mark.parametrize("endpoint", GEEPACK)
def test_estimates_and_sandwich_errors_are_geepacks(file, endpoint):
    found = planner.analyze(file(LARGE), endpoints=endpoint, statistic="wald", scale="difference")
    (compared,) = found.comparisons
    values, errors = GEEPACK[endpoint]
    assert (found.n, found.clusters) == (219, 90)
    assert [*(each.value for each in found.estimates[endpoint]), compared.estimate] == pytest.approx(values)
    assert [*(each.se for each in found.estimates[endpoint]), compared.estimate / compared.z] == pytest.approx(errors)


@pytest.mark.parametrize("endpoint", GEEPACK_LOGIT)
def test_the_regression_is_geepacks(file, endpoint):
    """geepack's model has only the test, so the covariate is the same in two copies of each lesion but for its sign."""
    header, *rows = as_csv(LARGE).splitlines()
    path = file("")
    path.write_text("\n".join([f"{header},x", *(f"{row},{x}" for row in rows for x in (-2.5, 2.5))]))
    found = planner.analyze(path, tests="Test 1,Test 2", endpoints=endpoint, covariates="x")
    intercept, test, _ = found.regression[endpoint]
    (_, *coefficients), (_, *errors) = GEEPACK_LOGIT[endpoint]
    assert [intercept.coefficient, test.coefficient] == pytest.approx(coefficients)
    assert [intercept.se, test.se] == pytest.approx(errors)


# From clust.bin.pair 0.1.2.
@pytest.mark.parametrize(
    ("endpoint", "k", "obuchowski", "mcnemar"),
    [("sensitivity", 60, 13.1475308642, 15.6956521739), ("specificity", 63, 0.414369256475, 0.5)],
)
def test_paired_proportions_get_obuchowskis_statistic(file, endpoint, k, obuchowski, mcnemar):
    found = planner.analyze(file(LARGE), endpoints=endpoint)
    (compared,) = found.comparisons
    assert compared.chi2 * (k - 1) / k == pytest.approx(obuchowski)
    assert compared.chi2 * compared.design_effect == pytest.approx(mcnemar)
    assert "Obuchowski" in repr(full_blocks(found))


@pytest.mark.parametrize("options", [{"endpoints": "ppv"}, {"endpoints": "sensitivity,specificity", "margin": -0.1}])
def test_obuchowski_is_not_credited_with_other_tests(file, options):
    assert "Obuchowski" not in repr(full_blocks(planner.analyze(file(LARGE), **options)))


def test_repeated_patients_are_found(file):
    found = planner.analyze(file(REPEATED), endpoints="sensitivity")
    (compared,) = found.to_dict()["comparisons"]
    assert (compared["chi2"], compared["p"], compared["design_effect"]) == pytest.approx((3, 0.08326, 4), rel=1e-4)
    assert (found.n, found.to_dict()["clusters"]) == (80, 20)
    assert "10 patients" in warning(found, "few_clusters")


def copies(tmp_path, header, rows, times):
    return write_csv(
        tmp_path / f"{times}.csv", f"patient,{header}", [[i, *row] for i, row in enumerate(rows) for _ in range(times)]
    )


PAIRED = [30, 9, 4, 6], [5, 7, 12, 40]
ARMS = [
    [arm, *row]
    for arm, table in zip("AB", [([20, 5], [6, 30]), ([14, 9], [8, 25])], strict=True)
    for row in subjects(*table)
]


@pytest.mark.parametrize("statistic", ["restricted", "wald"])
@pytest.mark.parametrize(
    ("header", "rows", "options"),
    [
        ("A,B,disease", subjects(*PAIRED), {"scale": "difference"}),
        ("A,B,disease", subjects(*PAIRED), {"endpoints": "lr_positive"}),
        ("A,B,disease", subjects(*PAIRED), {"endpoints": "sensitivity", "margin": -0.1}),
        ("A,B,disease", subjects(*PAIRED), {"endpoints": "ppv", "prevalence": 0.1}),
        ("A,B,disease", subjects(*PAIRED, [3, 4, 5, 60]), {"endpoints": "sensitivity"}),
        ("A,B,C,disease", subjects([20, 5, 4, 3, 6, 2, 1, 4], [3, 2, 4, 6, 1, 7, 9, 30]), {"endpoints": "ppv"}),
        ("A,disease", subjects([30, 6], [9, 40]), {"endpoints": "sensitivity", "target": 0.7}),
        ("arm,result,disease", ARMS, {"arm": "arm", "endpoints": "sensitivity"}),
    ],
)
def test_three_copies_of_each_subject_tell_no_more_than_one(tmp_path, header, rows, options, statistic):
    once, thrice = (planner.analyze(copies(tmp_path, header, rows, k), statistic=statistic, **options) for k in (1, 3))
    assert (thrice.n, thrice.clusters) == (3 * once.n, once.n)
    for endpoint, estimates in once.estimates.items():
        for ours, theirs in zip(thrice.estimates[endpoint], estimates, strict=True):
            assert (ours.se, *ours.interval) == pytest.approx((theirs.se, *theirs.interval), rel=1e-5)
    for ours, theirs in zip(thrice.targets or thrice.comparisons, once.targets or once.comparisons, strict=True):
        assert (ours.z, ours.design_effect) == pytest.approx((theirs.z, 3), rel=1e-5)
    for ours, theirs in zip(thrice.comparisons, once.comparisons, strict=True):
        assert ours.interval == pytest.approx(theirs.interval, abs=1e-5)
    if once.global_:
        assert thrice.global_.chi2 == pytest.approx(once.global_.chi2, rel=1e-5)
    for ours, theirs in zip(thrice.regions, once.regions, strict=True):
        for endpoint, outline in theirs.boundary.items():
            assert np.ptp(ours.boundary[endpoint]) == pytest.approx(np.ptp(outline), rel=0.01)


def test_the_sandwich_under_partial_verification_is_the_delta_methods(tmp_path):
    y = np.random.default_rng(1).poisson([[1.0, 0.2], [0.4, 1.0], [0.2, 1.5]], (40, 3, 2))

    def sensitivity(weights):
        diseased, others, unverified = np.tensordot(weights, y, 1)
        positive, negative = diseased * (1 + unverified / (diseased + others))
        return positive / (positive + negative)

    slopes = [(sensitivity(1 + step) - sensitivity(1 - step)) / 2e-5 for step in 1e-5 * np.eye(40)]
    rows = [[patient, *row] for patient, table in enumerate(y) for row in subjects(*table.tolist())]
    path = write_csv(tmp_path / "data.csv", "patient,A,disease", rows)
    for missing in ("ml", "em"):
        found = planner.analyze(path, endpoints="sensitivity", missing=missing)
        assert found.estimates["sensitivity"][0].se == pytest.approx(np.linalg.norm(slopes))
        assert "SEM" not in repr(full_blocks(found))
    with pytest.raises(planner.DesignError, match="Imputation ignores clusters"):
        planner.analyze(path, missing="mi", cluster="patient")
    assert "Imputation ignores" in warning(planner.analyze(path, missing="mi"), "repeated_subjects")


def test_one_row_a_cluster_changes_nothing(tmp_path):
    path = copies(tmp_path, "A,disease", subjects([30, 6], [9, 40]), 1)
    named, none = (planner.analyze(path, tests="A", target=0.6, cluster=cluster) for cluster in ("patient", "none"))
    assert named.to_dict() == none.to_dict()
    assert named.methods["comparisons"]["statistic"] == "exact"


def test_other_statistics_are_refused_or_said_to_ignore_the_clusters(file):
    path = file(LARGE)
    with pytest.raises(planner.DesignError, match="ignores clusters"):
        planner.analyze(path, statistic="pooled", cluster="patient")
    found = planner.analyze(path, statistic="pooled")
    assert found.comparisons == planner.analyze(path, statistic="pooled", cluster="none").comparisons
    assert codes(found).count("repeated_subjects") == 1
    assert "ignores that" in warning(found, "repeated_subjects")


@pytest.mark.parametrize("statistic", ["restricted", "wald"])
def test_an_estimate_from_one_cluster_has_no_interval_and_says_why(file, statistic):
    found = planner.analyze(file("001123 47 567 77"), endpoints="sensitivity", statistic=statistic)
    first, _ = found.estimates["sensitivity"]
    assert (first.value, first.se, first.interval) == (pytest.approx(4 / 6), None, None)
    assert found.comparisons[0].p is found.global_.p is None
    assert "rests on one patient" in warning(found, "not_estimable")
    assert "only 4 patients" in warning(found, "few_clusters")


def test_a_test_that_is_worse_than_chance_is_said():
    assert "other direction" in warning(planner.analyze_counts([2, 18], [27, 3]), "worse_than_chance")
    assert "noise" in warning(planner.analyze_counts([1, 2], [2, 1]), "worse_than_chance")
    assert "worse_than_chance" not in codes(planner.analyze_counts([5, 5], [5, 5]))
    # Among the verified alone this one would seem so, but the unverified show it to be a good test.
    assert "worse_than_chance" not in codes(planner.analyze_counts([9, 1], [10, 9], unverified=[0, 900]))


def test_what_was_read_comes_before_any_result(tmp_path, capsys):
    rows = [["P1", 1, "pos", 20, 1], ["P1", 2, "neg", 40, 0], ["P2", 1, "pos", 38, 1], ["P2", 2, "", 38, 1]]
    path = write_csv(tmp_path / "data.csv", "Patient ID,tooth_no,smear,ct,disease", rows)
    assert main(["analyze", str(path), "--tests", "smear,ct", "--cutoff", "ct<35"]) == 0
    assert capsys.readouterr().out.startswith(
        "The file has 4 rows, read as 3 teeth in 2 patients, with 1 more left out. "
        'Positive means "pos" in smear; a score < 35 in ct; "1" in disease.'
    )
    assert what_was_read(planner.analyze_counts([2, 18], [27, 3]).data) == ""
