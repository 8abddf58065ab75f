"""The analysis of scores and of readers.

The files in peers/ are made up. Their values are those of pROC 1.19.1, MRMCaov 0.3.0 and, with clusters,
doAUCcluster of mitoticFigureCounts 1.0.
"""

import csv
import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from scipy.special import expit, logit

import planner
from planner.analysis.of_reads import analyse_reads
from planner.analysis.settings import read_settings
from planner.common.errors import DesignError, InputError
from planner.data.reads import Clusters, Reads
from planner.report.blocks import Grid
from planner.report.figures.chart import Chart
from planner.report.sections.analysis import full_blocks, overview
from planner.report.words.conclusion import conclusion
from planner.report.words.headline import headline, what_next

PEERS = Path(__file__).parent / "peers"
VALUES = json.loads((PEERS / "values.json").read_text())


def close(expected):
    return pytest.approx(expected, rel=1e-8, abs=1e-11)


def from_file(name, **options):
    return planner.analyze(PEERS / f"{name}.csv", reference="disease", **options)


def columns(name):
    with (PEERS / f"{name}.csv").open() as file:
        rows = list(csv.DictReader(file))
    return {key: np.array([float(row[key]) for row in rows]) for key in rows[0]}


def reads_of(results, diseased, **others):
    """From [test, reader, subject]."""
    results = np.asarray(results, dtype=float)
    tests, readers, _ = results.shape
    names = ("New", "Old")[: 2 if "arms" in others else tests]
    return Reads(
        names,
        results,
        scored=others.pop("scored", True),
        lower=(False,) * len(names),
        diseased=np.asarray(diseased, dtype=bool),
        readers=tuple(f"R{j + 1}" for j in range(readers)) if readers > 1 else None,
        **others,
    )


def analysed(reads, **options):
    return analyse_reads(reads, read_settings(options))


def messages(analysis, code):
    return " ".join(caution.message for caution in analysis.warnings if caution.code == code)


@pytest.mark.parametrize("name", ["ratings", "scores", "small"])
def test_aucs_and_their_difference_are_procs(name):
    analysis = from_file(f"auc_{name}", scores="s1,s2")
    for estimate in analysis.estimates["auc"]:
        peer = VALUES[f"auc-{name}-{estimate.test}"]
        assert (estimate.value, estimate.se**2) == close((peer["auc"], peer["variance"]))
        reach = stats.norm.ppf(0.975) * math.sqrt(peer["variance"]) / (peer["auc"] * (1 - peer["auc"]))
        assert estimate.interval == close(tuple(expit(logit(peer["auc"]) + np.array([-reach, reach]))))
    (compared,) = analysis.comparisons
    peer = VALUES[f"paired-{name}"]
    assert (compared.estimate, compared.z, compared.p) == close((peer["difference"], peer["z"], peer["p_two_sided"]))
    assert compared.interval == close(tuple(peer["ci"]))


@pytest.mark.parametrize(("first", "second"), [("ratings", "scores"), ("small", "ratings")])
def test_two_arms_are_procs_with_a_normal_test(first, second):
    one, other = columns(f"auc_{first}"), columns(f"auc_{second}")
    arms = np.repeat([0, 1], [len(one["s1"]), len(other["s2"])])
    reads = reads_of([[np.r_[one["s1"], other["s2"]]]], np.r_[one["disease"], other["disease"]], arms=arms)
    analysis = analysed(reads)
    peer = VALUES[f"unpaired-{first}-{second}"]
    assert (analysis.comparisons[0].z, analysis.comparisons[0].p) == close((peer["statistic"], peer["p_if_normal"]))
    assert analysis.arms == tuple(np.bincount(arms))


@pytest.mark.parametrize("name", ["large", "small"])
def test_clustered_aucs_are_obuchowskis(name):
    analysis = from_file(f"clustered_{name}", scores="s1,s2", cluster="patient")
    peer = VALUES[f"{name}-clustered-auc"]
    for estimate in analysis.estimates["auc"]:
        assert (estimate.value, estimate.se**2) == close((peer[estimate.test]["auc"], peer[estimate.test]["variance"]))
    (compared,) = analysis.comparisons
    assert (abs(compared.estimate), compared.p) == close((peer["absolute_difference"], peer["p_two_sided"]))
    assert f"{analysis.n} lesions in {analysis.clusters} patients" in overview(analysis)
    (independent,) = from_file(f"clustered_{name}", scores="s1,s2", cluster="none").comparisons
    assert compared.design_effect == close(independent.chi2 / compared.chi2)


def test_arms_of_separate_clusters_add_their_variances():
    one, other = columns("clustered_large"), columns("clustered_small")
    _, patients = np.unique(np.r_[one["patient"], 1000 + other["patient"]], return_inverse=True)
    reads = reads_of(
        [[np.r_[one["s1"], other["s2"]]]],
        np.r_[one["disease"], other["disease"]],
        arms=np.repeat([0, 1], [len(one["s1"]), len(other["s2"])]),
        clusters=Clusters("patient", True, patients),
    )
    (compared,) = analysed(reads).comparisons
    variance = VALUES["large-clustered-auc"]["s1"]["variance"] + VALUES["small-clustered-auc"]["s2"]["variance"]
    assert (compared.estimate / compared.z) ** 2 == close(variance)


@pytest.mark.parametrize("name", ["main", "edge"])
@pytest.mark.parametrize("endpoint", ["auc", "sensitivity", "specificity"])
def test_readers_are_mrmcaovs(name, endpoint):
    options = {"scores": "s1,s2"} if endpoint == "auc" else {"tests": "t1,t2", "endpoints": endpoint}
    analysis = from_file(f"readers_{name}", reader="reader", **options)
    peer = VALUES[f"{name}-{endpoint}-{'DeLong' if endpoint == 'auc' else 'jackknife'}"]
    both = zip(analysis.estimates[endpoint], peer["each_test"], peer["by_reader"].values(), strict=True)
    for estimate, alone, by_reader in both:
        assert (estimate.value, estimate.se, estimate.df) == close((alone["mean"], alone["se"], alone["df"]))
        assert estimate.interval == close(tuple(alone["ci"]))
        assert list(estimate.by_reader.values()) == close(by_reader)
    (compared,) = analysis.comparisons
    test = peer["random_readers_random_cases"]
    assert (compared.estimate, compared.z**2) == close((test["difference"], test["F"]))
    assert (compared.df, compared.p, *compared.interval) == close((test["df2"], test["p"], *test["ci"]))
    components = dict(peer["components"])
    components["var"] = components.pop("var_error")
    assert analysis.to_dict()["components"][endpoint] == close(components)


def test_a_target_and_a_margin_are_one_sided_and_agree_with_the_95_percent_interval():
    peer = VALUES["auc-scores-s1"]
    analysis = from_file("auc_scores", scores="s1", target=0.75)
    z = (logit(peer["auc"]) - logit(0.75)) * peer["auc"] * (1 - peer["auc"]) / math.sqrt(peer["variance"])
    assert (analysis.targets[0].z, analysis.targets[0].p) == close((z, stats.norm.sf(z)))
    assert analysis.interval_level == 0.95
    assert headline(analysis) == "s1 is shown to beat its target for AUC."
    assert "0.75" in conclusion(analysis)

    peer = VALUES["main-auc-DeLong"]["random_readers_random_cases"]
    analysis = from_file("readers_main", reader="reader", scores="s1,s2", margin=-0.05)
    t = (peer["difference"] + 0.05) / peer["se"]
    (compared,) = analysis.comparisons
    assert (compared.z, compared.p, *compared.interval) == close((t, stats.t.sf(t, peer["df2"]), *peer["ci"]))
    assert headline(analysis).startswith("s1 is shown to be no worse than s2 in AUC")


@pytest.mark.parametrize("prevalence", [None, 0.1])
def test_a_predictive_value_is_the_pooled_tables_beside_each_readers_plain_one(prevalence):
    data = columns("readers_main")

    def ppv(rows):
        p = prevalence or data["disease"].mean()
        true, false = (data["t1"][rows & (data["disease"] == status)].mean() for status in (1, 0))
        return p * true / (p * true + (1 - p) * false)

    analysis = from_file("readers_main", reader="reader", tests="t1", prevalence=prevalence)
    (estimate,) = analysis.estimates["ppv"]
    assert estimate.value == close(ppv(data["reader"] > 0))
    assert dict(estimate.by_reader) == close({str(j): ppv(data["reader"] == j) for j in range(1, 6)})
    assert list(analysis.estimates) == ["ppv", "npv", "sensitivity", "specificity"]


def test_each_reader_is_tested_alone_by_the_usual_test():
    data = columns("readers_main")
    found = [int(data["t1"][(data["reader"] == j) & (data["disease"] == 1)].sum()) for j in range(1, 6)]
    p = [stats.binom.sf(count - 1, 25, 0.65) for count in found]
    passed = sum(each < 0.025 for each in p)
    assert 0 < passed < 5
    for needed, met in ((passed, True), (passed + 1, False)):
        options = {"tests": "t1", "target": {"sensitivity": 0.65}, "succeed": needed}
        analysis = from_file("readers_main", reader="reader", **options)
        assert [alone.targets[0].p for alone in analysis.each_reader] == close(p)
        assert analysis.criterion.to_dict() == {
            "rule": "readers",
            "met": met,
            "passed": passed,
            "of": 5,
            "needed": needed,
        }
        assert headline(analysis).startswith("The study met" if met else "The study did not meet")


def test_a_reader_who_is_significantly_worse_does_not_succeed():
    better = from_file("readers_main", reader="reader", scores="s1,s2", succeed=1, alpha=0.2)
    worse = from_file("readers_main", reader="reader", scores="s2,s1", succeed=1, alpha=0.2)
    assert [alone.succeeded for alone in better.each_reader] == [False, True, False, True, False]
    assert worse.criterion.passed == 0
    assert conclusion(better).startswith('Tested alone, readers "2" and "4" succeeded.')
    assert "is shown" not in conclusion(worse)


def area(curve):
    x, y = 1 - np.array(curve.specificity), np.array(curve.sensitivity)
    return np.diff(x) @ (y[1:] + y[:-1]) / 2


def test_the_area_under_a_curve_is_its_auc():
    ratings = from_file("auc_ratings", scores="s1")
    assert len(ratings.roc[0].sensitivity) == 6
    assert area(ratings.roc[0]) == close(VALUES["auc-ratings-s1"]["auc"])
    readers = from_file("readers_main", reader="reader", scores="s1")
    assert area(readers.roc[0]) == close(VALUES["main-auc-DeLong"]["each_test"][0]["mean"])


def test_a_long_curve_is_thinned_and_keeps_a_long_step():
    rng = np.random.default_rng(1)
    diseased = rng.random(50_000) < 0.3
    analysis = analysed(reads_of([[np.maximum(rng.normal(diseased), 0.5)]], diseased))
    assert len(analysis.roc[0].sensitivity) <= 500
    assert area(analysis.roc[0]) == pytest.approx(analysis.estimates["auc"][0].value, abs=1e-4)


def test_a_reversed_score_names_the_option():
    data = columns("auc_scores")
    reads = reads_of([[-data["s1"]]], data["disease"])
    assert "lower scores are the more suspicious, name it with --lower" in messages(
        analysed(reads), "worse_than_chance"
    )
    assert "do not name it with --lower" in messages(analysed(replace(reads, lower=(True,))), "worse_than_chance")
    one_reversed = reads_of([[data["s1"], data["s2"], -data["s1"]]], data["disease"])
    assert 'reader "R3" does worse' in messages(analysed(one_reversed), "worse_than_chance")


def test_a_perfect_separation_has_a_bound_and_no_interval():
    analysis = analysed(reads_of([[np.arange(50)]], np.arange(50) >= 30), target=0.7)
    assert analysis.estimates["auc"][0].to_dict() == {"test": "New", "value": 1, "se": None, "interval": None}
    # 0.025^(1/20) = 0.8316
    assert "at least 0.831, with 97.5% confidence" in messages(analysis, "not_estimable")
    assert "cannot be tested" in headline(analysis)
    assert what_next(analysis) == "The warnings say what the data lack."


@pytest.mark.parametrize(
    "options",
    [
        {"endpoints": "ppv"},
        {"statistic": "wald"},
        {"scale": "ratio"},
        {"covariates": "age"},
        {"succeed": 1},
        {"missing": "mi"},
        {"target": 0.7},
        {"margin": -5},
    ],
)
def test_what_scores_cannot_take_is_refused_by_its_name(options):
    with pytest.raises(DesignError) as raised:
        analysed(reads_of([[[1, 2, 3, 4]], [[2, 1, 4, 3]]], [0, 1, 0, 1]), **options)
    assert raised.value.problems[0].field in options


def design_of(names=("s2", "s1"), **tables):
    return planner.parse_design(
        {
            "study": {"design": "case-control"},
            "tests": [{"name": name, "auc": auc} for name, auc in zip(names, (0.87, 0.8), strict=True)],
            "dependence": {"diseased": 0.5, "non_diseased": 0.5},
            "hypothesis": {"endpoints": ["auc"], "margin": -0.05, "sides": 1, "alpha": 0.025},
            "goal": {"power": 0.8},
        }
        | tables
    )


def test_a_design_settles_the_question_and_the_order():
    analysis = from_file("auc_scores", scores="s1,s2", design=design_of())
    peer = VALUES["paired-scores"]
    assert analysis.tests == ("s2", "s1")
    assert analysis.comparisons[0].z == close((0.05 - peer["difference"]) * peer["z"] / peer["difference"])
    readers = {"count": 5, "correlation": 0.5, "succeed": 3}
    analysis = from_file("readers_main", scores="s1,s2", reader="reader", design=design_of(readers=readers))
    assert analysis.criterion.needed == 3


def test_data_that_do_not_match_the_design_are_refused():
    three = design_of(readers={"count": 3, "correlation": 0.5, "succeed": 2})
    with pytest.raises(InputError, match="2 of 3 readers must succeed, but the data have 5"):
        from_file("readers_main", scores="s1,s2", reader="reader", design=three)
    with pytest.raises(InputError, match="--reader"):
        from_file("auc_scores", scores="s1,s2", design=three)
    with pytest.raises(InputError, match="the design has none"):
        from_file("readers_main", scores="s1,s2", reader="reader", design=design_of())
    with pytest.raises(InputError, match="--scores"):
        from_file("auc_scores", scores="s1", design=design_of())


def test_the_report_has_the_plots_each_reader_and_no_percentage_of_an_auc():
    analysis = from_file("readers_main", reader="reader", scores="s1,s2")
    blocks = full_blocks(analysis)
    assert [block.key for block in blocks if isinstance(block, Chart)] == ["forest", "roc", "readers"]
    by_reader = next(block for block in blocks if isinstance(block, Grid) and block.header[0] == "Reader")
    assert by_reader.rows[0] == ("1", "0.862", "0.850", "0.013")
    assert by_reader.rows[-1] == ("Mean", "0.891", "0.829", "0.061")
    assert "0.89 against 0.83, a difference of 0.06 (95% interval −0.03 to 0.15; p = 0.17)" in conclusion(analysis)


@pytest.mark.parametrize("seed", range(80))
def test_tiny_data_give_figures_or_say_why_not(seed):
    rng = np.random.default_rng(seed)
    tests, readers, subjects = rng.integers([1, 1, 2], [3, 4, 9])
    scored = readers == 1 or rng.random() < 0.4
    diseased = np.r_[True, not scored and rng.random() < 0.3, rng.random(subjects - 2) < rng.choice([0.5, 1])]
    results = rng.integers(0, 3 if scored else 2, (tests, readers, subjects))
    if rng.random() < 0.3:
        results[rng.integers(tests)] = diseased
    clusters = None
    if readers == 1 and rng.random() < 0.5:
        clusters = Clusters("patient", True, np.arange(subjects) // 3)
    options = {"target": 0.6} if tests == 1 else {}
    if readers > 1 and rng.random() < 0.4:
        options["succeed"] = 2
    analysis = analysed(reads_of(results, diseased, scored=scored, clusters=clusters), **options)
    json.dumps(analysis.to_dict(), allow_nan=False)
    assert "nan" not in repr(full_blocks(analysis))
    estimates = [estimate for each in analysis.estimates.values() for estimate in each]
    assert all(0 <= end <= 1 for estimate in estimates for end in estimate.interval or ())
    lacks_a_figure = any(tested.p is None for tested in analysis.targets or analysis.comparisons)
    assert messages(analysis, "not_estimable") or not lacks_a_figure
