"""A design from a pilot of scores or of readers. Large pilots give back the values from which they were drawn."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import planner
from planner.analysis.of_reads import analyse_reads
from planner.analysis.of_reads.latent import correlation_of_results, log_sd_ratio
from planner.analysis.settings import read_settings
from planner.common.errors import DesignError, InputError
from planner.data.reads import Clusters, Reads


def latent(rng, subjects, readers, a, b):
    """[test, reader, subject]: correlated by a within a reader, b within a test, and a b otherwise."""
    noise = np.sqrt(b) * rng.normal(size=(2, 1, subjects)) + np.sqrt(1 - b) * rng.normal(size=(2, readers, subjects))
    return np.array([noise[0], a * noise[0] + np.sqrt(1 - a**2) * noise[1]])


def skills(rng, means, readers, spread, consistency):
    """[test, reader, 1]: normal deviates of readers who have exactly this spread and consistency."""
    drawn = rng.normal(size=(readers, 2))
    first, second = np.linalg.qr(drawn - drawn.mean(axis=0))[0].T * np.sqrt(readers - 1)
    both = np.array([first, consistency * first + np.sqrt(1 - consistency**2) * second])
    return stats.norm.ppf(np.array(means)[:, None] + spread * both)[..., None]


def pilot_of(cases, controls, *, scored=True):
    results = np.concatenate([cases, controls], axis=-1).astype(float)
    readers = tuple(map(str, range(results.shape[1]))) if results.shape[1] > 1 else None
    diseased = np.arange(results.shape[-1]) < cases.shape[-1]
    return Reads(("New", "Old"), results, scored, (False, False), diseased, readers)


def scores(subjects, *, sd_ratio=1.0, readers=1, spread=0.0, seed=1):
    rng = np.random.default_rng(seed)
    aucs = [0.85, 0.77]
    z = skills(rng, aucs, readers, spread, 0.6) if readers > 2 else stats.norm.ppf(aucs)[:, None, None]
    cases = z * np.hypot(1, sd_ratio) + latent(rng, subjects, readers, 0.7, 0.4)
    return pilot_of(cases, sd_ratio * latent(rng, 2 * subjects, readers, 0.3, 0.4))


def planned(reads, options=None, **aim):
    return planner.design_from(analyse_reads(reads, read_settings(options or {})), **aim)


def codes(pilot):
    return [caution.code for caution in pilot.warnings]


def test_scores_give_back_their_model_whatever_their_scale():
    reads = scores(20_000, sd_ratio=0.6)
    pilot = planned(reads, rounded=False)
    design = pilot.design
    assert [test.auc for test in design.tests] == pytest.approx([0.85, 0.77], abs=0.006)
    assert [test.sd_ratio for test in design.tests] == pytest.approx([0.6, 0.6], abs=0.02)
    assert (design.dependence.diseased, design.dependence.non_diseased) == pytest.approx((0.7, 0.3), abs=0.015)
    assert design.study.prevalence == pytest.approx(1 / 3, abs=1e-6)
    assert design.uncertainty.evidence is None
    assert codes(pilot) == ["pilot_effect"]
    assert planned(replace(reads, results=np.exp(3 * reads.results)), rounded=False).design == design


def test_ratings_give_back_the_latent_values_and_a_warning():
    reads = scores(20_000, sd_ratio=0.6)
    pilot = planned(replace(reads, results=np.digitize(reads.results, [-0.3, 0.3, 0.8, 1.5]).astype(float)))
    dependence = pilot.design.dependence
    assert (dependence.diseased, dependence.non_diseased) == pytest.approx((0.7, 0.3), abs=0.021)
    assert [test.sd_ratio for test in pilot.design.tests] == pytest.approx([0.6, 0.6], abs=0.031)
    assert "tied_scores" in codes(pilot)


def test_five_ratings_cost_closely_related_tests_the_quarter_that_the_warning_says():
    rng = np.random.default_rng(0)
    means = np.sqrt(2) * stats.norm.ppf([0.85, 0.77])[:, None, None]
    fine = pilot_of(means + latent(rng, 30_000, 1, 0.85, 0), latent(rng, 30_000, 1, 0.85, 0))
    rated = replace(fine, results=np.digitize(fine.results, [-0.3, 0.4, 1, 1.6]).astype(float))
    widths = [np.ptp(analyse_reads(reads, read_settings({})).comparisons[0].interval) for reads in (fine, rated)]
    assert (widths[1] / widths[0]) ** 2 == pytest.approx(1.25, abs=0.05)


def test_the_information_on_the_ratio_of_sds_matches_its_scatter():
    pilots = [scores(150, seed=seed) for seed in range(60)]
    estimates, information = np.array([log_sd_ratio(each.results[1, 0], each.diseased) for each in pilots]).T
    assert estimates.var() * information.mean() == pytest.approx(1, abs=0.4)


def test_readers_of_scores_give_back_their_model():
    pilot = planned(scores(2500, readers=12, spread=0.04), rounded=False)
    readers, dependence = pilot.design.readers, pilot.design.dependence
    assert readers.count == 12
    assert readers.correlation == pytest.approx(0.4, abs=0.02)
    assert readers.spread == pytest.approx(0.04, abs=0.003)
    assert readers.consistency == pytest.approx(0.6, abs=0.06)
    assert (dependence.diseased, dependence.non_diseased) == pytest.approx((0.7, 0.3), abs=0.02)
    assert readers.source == "A pilot of 7,500 subjects and 12 readers"
    assert "spread_assumed" not in codes(pilot)


def phi(rho, p, q):
    both = stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf(stats.norm.ppf([p, q]))
    return (both - p * q) / np.sqrt(p * (1 - p) * q * (1 - q))


@pytest.mark.parametrize("rho", [-0.5, 0.3, 0.95])
def test_the_correlation_of_results_is_the_bivariate_normals(rho):
    assert correlation_of_results(rho, (0.9, 0.8)) == pytest.approx(phi(rho, 0.9, 0.8), abs=2e-4)


def binary_reads(subjects, readers=12):
    rng = np.random.default_rng(2)
    cases = latent(rng, subjects, readers, 0.7, 0.5) < skills(rng, [0.8, 0.7], readers, 0.06, 0.7)
    controls = latent(rng, subjects, readers, 0.4, 0.5) > skills(rng, [0.8, 0.75], readers, 0.06, 0.7)
    return pilot_of(cases, controls, scored=False)


def test_binary_reads_give_back_their_model():
    design = planned(binary_reads(8000), {"endpoints": "sensitivity,specificity"}, rounded=False).design
    values = [value for test in design.tests for value in (test.sensitivity, test.specificity)]
    assert values == pytest.approx([0.8, 0.8, 0.7, 0.75], abs=0.01)
    assert design.dependence.diseased == pytest.approx(phi(0.7, 0.8, 0.7), abs=0.02)
    assert design.dependence.non_diseased == pytest.approx(phi(0.4, 0.2, 0.25), abs=0.02)
    assert design.readers.correlation == pytest.approx(0.5, abs=0.02)
    assert design.readers.spread == pytest.approx(0.06, abs=0.004)
    assert design.readers.consistency == pytest.approx(0.7, abs=0.05)


def test_readers_who_differ_only_by_chance_get_working_values():
    pilots = [planned(scores(40, readers=5, seed=seed)) for seed in range(12)]
    unclear = [pilot.design.readers for pilot in pilots if codes(pilot).count("spread_assumed") == 2]
    # Each of the two variances stands out by chance in a tenth of such pilots.
    assert len(unclear) >= 7
    assert min(readers.spread for readers in unclear) == 0.03
    assert max(readers.consistency for readers in unclear) == 0.8
    assert {readers.source for readers in unclear} == {
        "A pilot of 120 subjects and 5 readers (only for the correlation)"
    }
    for pilot in pilots:
        assert ("pilot_readers" in codes(pilot)) == ("(only for the correlation)" not in pilot.design.readers.source)


def test_the_aim_sets_the_new_test_and_the_question():
    reads = scores(100)
    new, old = planned(reads, gain=0.05).design.tests
    assert (new.auc - old.auc, new.sd_ratio) == (pytest.approx(0.05), old.sd_ratio)

    pilot = planned(reads, new_test="Old", no_worse_by=0.05)
    hypothesis = pilot.design.hypothesis
    assert pilot.design.names == ("Old", "New")
    assert pilot.design.tests[0].auc == pilot.design.tests[1].auc
    assert (hypothesis.margin.auc, hypothesis.sides, hypothesis.alpha) == (-0.05, 1, 0.025)
    assert "pilot_favours_comparator" in codes(pilot)

    alone = replace(reads, names=("New",), results=reads.results[:1], lower=(False,))
    assert planned(alone, target=0.75).design.hypothesis.target.auc == 0.75
    assert planned(alone, half_width=0.04).design.goal.half_width == 0.04
    assert planned(reads, {"prevalence": 0.05}).design.study.controls_per_case == 2
    with pytest.raises(DesignError, match="no room"):
        planned(reads, gain=0.3)


def test_the_rule_for_readers_is_kept():
    options = {"endpoints": "sensitivity", "succeed": 2}
    design = planned(binary_reads(100, readers=3), options, gain=0.1).design
    assert (design.readers.count, design.readers.succeed, design.readers.spread) == (3, 2, None)


def test_scores_that_can_give_no_design_are_refused():
    reads = scores(60)
    with pytest.raises(InputError, match="one row for each patient"):
        planned(replace(reads, clusters=Clusters("patient", True, np.arange(reads.n) // 3)))
    with pytest.raises(InputError, match="no better than chance"):
        planned(replace(reads, results=-reads.results))
    with pytest.raises(InputError, match="perfectly"):
        planned(replace(reads, results=reads.results + 100 * reads.diseased))


@pytest.mark.parametrize("seed", range(40))
def test_a_tiny_pilot_gives_a_design_or_a_refusal(seed):
    rng = np.random.default_rng(seed)
    readers, subjects = rng.integers([1, 2], [4, 12])
    scored = readers == 1 or rng.random() < 0.5
    cases, controls = (latent(rng, subjects, readers, 0.8, 0.7) + shift for shift in (0.8, -0.8))
    reads = pilot_of(cases.round(), controls.round()) if scored else pilot_of(cases > 0, controls > 0, scored=False)
    try:
        pilot = planned(reads)
    except InputError as error:
        assert str(error).startswith("No design can be made")
    else:
        assert "nan" not in " ".join(caution.message for caution in pilot.warnings).split()
        assert readers == 1 or pilot.design.readers.spread >= 0.01
