"""A look when it comes: its bounds, its decision and the words for it."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import planner
from planner.cli import main
from tests.helpers import CASE_CONTROL, TWO_PHASE, by_accuracy, codes, design, pdf_text, study, subjects, write_csv

pytestmark = pytest.mark.usefixtures("remembered", "rough")

ONE_SIDED = {"hypothesis__sides": 1, "hypothesis__alpha": 0.025}
TESTS = [
    {"name": "New", "sensitivity": 0.85, "specificity": 0.9},
    {"name": "Old", "sensitivity": 0.7, "specificity": 0.8},
]


def staged(looks=(0.5,), *, futility=None, spending=None, **changes):
    """Of 400 subjects, by McNemar's test of the sensitivities."""
    usual = {
        "tests": TESTS,
        "hypothesis__endpoints": ["sensitivity"],
        "goal": {"n": 400},
        "simulation__replicates": 200,
    }
    stages = {"interim__looks": list(looks), "interim__futility": futility, "interim__spending": spending}
    return design(**usual | stages | changes)


@pytest.fixture
def data(tmp_path):
    """So many of the diseased are found by only the first test, and by only the second."""

    def write(first, second, n=200, *, others=(10, 10), header="New,Old,disease"):
        diseased = n * 3 // 10
        rows = [diseased - first - second - 5, first, second, 5], [5, *others, n - diseased - 5 - sum(others)]
        return write_csv(tmp_path / "data.csv", header, subjects(*rows))

    return write


# From rpact 4.4.0, for looks at these shares that were planned there.
@pytest.mark.parametrize(
    ("spending", "sizes", "bounds"),
    [
        ("obrien-fleming", [240, 400], [2.66863, 1.98097]),
        ("obrien-fleming", [120, 280, 400], [3.92857, 2.43874, 2.00001]),
        ("pocock", [80, 180, 320, 400], [2.43798, 2.37651, 2.30038, 2.36456]),
    ],
)
def test_alpha_is_spent_by_the_share_really_reached(spending, sizes, bounds, data):
    for look, (n, bound) in enumerate(zip(sizes, bounds, strict=True)):
        result = planner.interim(staged(spending=spending, **ONE_SIDED), data(6, 4, n), earlier=sizes[:look])
        assert (result.information, result.last) == (n / 400, n == 400)
        assert result.bound == pytest.approx(bound, abs=2e-5)
        assert result.nominal_alpha == pytest.approx(stats.norm.sf(bound), rel=1e-3)


def test_the_futility_bounds_are_rpacts(data):
    result = planner.interim(staged((0.25, 0.5, 0.75), futility=True, **ONE_SIDED), data(9, 4, 300), earlier="100,200")
    assert [look.futility for look in result.looks] == pytest.approx([-0.820286, 0.609806, 1.401699], abs=1e-5)


@pytest.mark.parametrize(("n", "last", "warned"), [(300, True, "interim_early"), (500, False, "beyond_largest")])
def test_the_last_look_spends_all_that_is_left(n, last, warned, data):
    result = planner.interim(staged(**ONE_SIDED), data(6, 4, n), earlier=[200], last=last)
    correlation = math.sqrt(200 / n)
    normal = stats.multivariate_normal(cov=[[1, correlation], [correlation, 1]], seed=1, abseps=1e-8)
    assert result.bound == pytest.approx(optimize.brentq(lambda z: normal.cdf([2.962588, z]) - 0.975, 1, 3), abs=1e-3)
    assert (result.decision, codes(result)) == ("failure", [warned])


WORSE = {"tests": [TESTS[1] | {"name": "New"}, TESTS[0] | {"name": "Old"}]}
MISSED = {"hypothesis__endpoints": ["missed_rate"]}
MARGIN = ONE_SIDED | {"hypothesis__margin": -0.1}
AGAINST = "The study may stop, but not for success: the result is against the planned direction."
OVER = "At 50% of the information, z is 3.40, which is over the bound of 2.96."
UNDER = "At 50% of the information, z is −3.40, which is under the lower bound of −2.96."


@pytest.mark.parametrize(
    ("changes", "counts", "decision", "conclusion"),
    [
        ({}, (21, 4), "success", f"The study may stop for success. New has a better sensitivity than Old. {OVER}"),
        ({}, (4, 21), "opposite", f"{AGAINST} New has a worse sensitivity than Old. {UNDER}"),
        (WORSE, (4, 21), "success", f"The study may stop for success. New has a worse sensitivity than Old. {OVER}"),
        (WORSE, (21, 4), "opposite", f"{AGAINST} New has a better sensitivity than Old. {UNDER}"),
        (MISSED, (21, 4), "success", f"The study may stop for success. New has a better missed rate than Old. {OVER}"),
        (MISSED, (4, 21), "opposite", f"{AGAINST} New has a worse missed rate than Old. {UNDER}"),
        (
            {},
            (12, 4),
            "continue",
            "The study continues. New is not shown to differ from Old in sensitivity. At 50% of the information, z "
            "is 2.00, which is between the bounds of −2.96 and 2.96.",
        ),
        (
            ONE_SIDED,
            (4, 21),
            "continue",
            "The study continues. New is not shown to be better than Old in sensitivity. At 50% of the information, "
            "z is −3.40, which is not over the bound of 2.96.",
        ),
        (
            ONE_SIDED | {"futility": True},
            (8, 8),
            "futile",
            "The study may stop for futility. New is not shown to be better than Old in sensitivity. At 50% of the "
            "information, z is 0.00, which is under the futility bound of 0.56. That bound does not bind: the study "
            "may also go on, with no harm to its type I error.",
        ),
        (
            {},
            (12, 4, 400),
            "success",
            "The study ends in success. New has a better sensitivity than Old. At 100% of the information, z is "
            "2.00, which is over the bound of 1.97.",
        ),
        (
            {},
            (4, 12, 400),
            "opposite",
            "The study ends without success: the result is against the planned direction. New has a worse "
            "sensitivity than Old. At 100% of the information, z is −2.00, which is under the lower bound of −1.97.",
        ),
        (
            ONE_SIDED | {"futility": True},
            (8, 8, 400),
            "failure",
            "The study ends without success. New is not shown to be better than Old in sensitivity. At 100% of the "
            "information, z is 0.00, which is not over the bound of 1.97.",
        ),
    ],
)
def test_the_decision_and_its_words(changes, counts, decision, conclusion, data):
    result = planner.interim(staged(**changes), data(*counts))
    assert (result.decision, result.conclusion) == (decision, conclusion)
    first, second, *_ = counts
    assert abs(result.z) == pytest.approx(abs(first - second) / math.sqrt(first + second), abs=1e-6)
    lower, upper = result.interval
    assert (lower > 0 or upper < 0) == (abs(result.z) > result.bound)


def test_non_inferiority(data):
    shown, unshown = (planner.interim(staged(**MARGIN), data(*counts)) for counts in ((12, 4), (6, 6)))
    assert shown.conclusion.startswith(
        "The study may stop for success. New is non-inferior to Old in sensitivity, at a margin of −10 percentage "
        "points."
    )
    assert unshown.conclusion.startswith("The study continues. New is not shown to be non-inferior to Old in")
    assert unshown.interval[0] < -0.1 < shown.interval[0]


@pytest.mark.parametrize("statistic", ["restricted", "wald", "adjusted"])
@pytest.mark.parametrize("scale", ["difference", "log_ratio"])
def test_at_the_end_of_the_repeated_interval_z_is_the_bound(statistic, scale, data):
    method = {"hypothesis__statistic": statistic, "hypothesis__scale": scale, "hypothesis__endpoints": ["ppv"]}
    path = data(12, 4, others=(4, 16))
    result = planner.interim(staged(**ONE_SIDED, **method), path)
    moved = planner.analyze(path, endpoints="ppv", statistic=statistic, scale=scale, margin=result.interval[0])
    assert moved.comparisons[0].z == pytest.approx(2.962588, abs=1e-3)
    assert result.estimate == pytest.approx(moved.comparisons[0].estimate)


def test_a_borrowed_interval_that_disagrees_is_flagged(tmp_path):
    def path(second):
        return write_csv(
            tmp_path / "data.csv", "New,Old,disease", subjects([35, 12, 8, 5], [5, 0, second, 135 - second])
        )

    pooled = staged(hypothesis__statistic="pooled", hypothesis__endpoints=["ppv"])
    results = [planner.interim(pooled, path(second)) for second in range(6, 11)]
    disagree = [(result.interval[0] > 0) != (result.decision == "success") for result in results]
    assert any(disagree)
    assert disagree == ["interval_disagrees" in codes(result) for result in results]


def test_one_test_against_a_target_has_clopper_and_pearsons_interval(tmp_path):
    hypothesis = {"endpoints": ["sensitivity"], "target": 0.7, "alpha": 0.025, "sides": 1}
    one = study("paired", by_accuracy((0.9, 0.9)), hypothesis, {"n": 400}, prevalence=0.3, interim__looks=[0.5])
    result = planner.interim(one, write_csv(tmp_path / "one.csv", "rapid,disease", subjects([56, 4], [10, 130])))
    test = stats.binomtest(56, 60, 0.7, alternative="greater")
    assert result.z == pytest.approx(stats.norm.isf(test.pvalue))
    assert result.interval == pytest.approx(tuple(stats.binomtest(56, 60).proportion_ci(1 - 2 * 0.00152532276)))
    assert result.conclusion.startswith(
        "The study may stop for success. The sensitivity of Test 1 is better than the target of 70%."
    )


@pytest.mark.parametrize(
    ("rule", "decision", "z", "tail"), [("all", "continue", 0, 0.025), ("any", "success", 3.4, 0.0125)]
)
def test_several_comparisons(rule, decision, z, tail, data):
    both = staged(hypothesis__endpoints=["sensitivity", "specificity"], hypothesis__rule=rule)
    result = planner.interim(both, data(21, 4))
    assert [each.z for each in result.comparisons] == pytest.approx([3.4, 0], abs=1e-6)
    assert (result.decision, result.z) == (decision, pytest.approx(z, abs=1e-6))
    assert result.bound == pytest.approx(stats.norm.isf(2 * stats.norm.sf(stats.norm.isf(tail / 2) / math.sqrt(0.5))))


def test_a_z_that_cannot_be_computed_decides_nothing(tmp_path):
    path = write_csv(tmp_path / "none.csv", "New,Old,disease", subjects([0] * 4, [5, 10, 10, 175]))
    result = planner.interim(staged(futility=True, **ONE_SIDED), path)
    assert (result.decision, result.z, result.interval) == ("continue", None, None)
    assert result.conclusion == "The study continues. These data cannot compare the sensitivity of New and Old."
    assert "not_estimable" in codes(result)


def test_the_information_is_that_of_the_needed_group_that_is_furthest_behind(data):
    path = data(12, 4, 300)
    for endpoint, information in (("sensitivity", 90 / 200), ("specificity", 210 / 200), ("ppv", 90 / 200)):
        result = planner.interim(staged(**CASE_CONTROL, hypothesis__endpoints=[endpoint]), path, earlier="none")
        assert result.information == information
    outside = planner.analyze(path, endpoints="ppv", prevalence=0.3)
    assert result.z == pytest.approx(outside.comparisons[0].z)
    by_group = planner.interim(staged(**CASE_CONTROL), path, earlier="40+160")
    assert [look.information for look in by_group.looks] == [0.2, 0.45]
    with pytest.raises(planner.DesignError, match=r"as this one is 90\+210"):
        planner.interim(staged(**CASE_CONTROL), path, earlier="200")


@pytest.mark.parametrize("missing", ["ml", "mi"])
def test_partly_verified(missing, tmp_path):
    rows = [27, 12, 3, 2], [5, 4, 13, 32], [3, 7, 11, 81]
    path = write_csv(tmp_path / "part.csv", "New,Old,disease", subjects(*rows))
    method = {"hypothesis__endpoints": ["ppv"], "hypothesis__statistic": "wald", "hypothesis__scale": "difference"}
    result = planner.interim(staged(**TWO_PHASE, **method, hypothesis__missing=missing), path)
    analysis = planner.analyze(path, endpoints="ppv", statistic="wald", scale="difference", missing=missing)
    assert 2 * stats.norm.sf(result.z) == pytest.approx(analysis.comparisons[0].p)
    assert (result.information, codes(result)) == (0.5, [])


@pytest.mark.parametrize(
    ("header", "options", "columns", "warned"),
    [
        ("Old,New,disease", {}, ["New", "Old"], []),
        ("old test,new test,disease", {}, ["new test", "old test"], ["tests_matched"]),
        ("old,x,disease", {}, ["x", "old"], ["tests_matched"]),
        ("Old,New,disease", {"tests": "Old,New"}, ["New", "Old"], ["tests_matched"]),
        ("a,b,disease", {}, ["a", "b"], ["tests_matched"]),
        ("a,b,disease", {"tests": "b,a"}, ["b", "a"], []),
        ("old test,new test,disease", {"tests": "old test,new test"}, ["old test", "new test"], ["tests_matched"]),
    ],
)
def test_which_column_is_which_test(header, options, columns, warned, data):
    result = planner.interim(staged(), data(21, 4, header=header), **options)
    assert (dict(result.columns), codes(result)) == ({"New": columns[0], "Old": columns[1]}, warned)
    assert result.z == pytest.approx(3.4 if header.startswith(columns[0]) else -3.4)


def test_arms_are_matched_by_name(tmp_path):
    arms = staged(study__design="unpaired", dependence=None)
    cells = {"Old": (20, 16, 8, 76), "New": (27, 3, 8, 42)}
    results = ((1, 1), (0, 1), (1, 0), (0, 0))
    rows = [(arm, *pair, count) for arm in cells for pair, count in zip(results, cells[arm], strict=True)]
    result = planner.interim(arms, write_csv(tmp_path / "arms.csv", "arm,result,disease,count", rows))
    assert (result.groups_so_far, result.information) == ((80, 120), 0.4)
    assert result.z == pytest.approx(math.sqrt(stats.chi2_contingency([[27, 3], [20, 16]], correction=False).statistic))


def test_many_tests_are_put_in_order_and_their_report_is_one_page(tmp_path):
    names = [f"Assay {letter}" for letter in "VWXYZ"]
    tests = [
        {"name": name, "sensitivity": 0.9 - 0.05 * i, "specificity": 0.9 - 0.05 * i} for i, name in enumerate(names)
    ]
    many = staged(
        (0.2, 0.4, 0.6), tests=tests, hypothesis__endpoints=["sensitivity", "specificity"], hypothesis__rule="any"
    )
    diseased = np.arange(310) < 100
    results = np.random.default_rng(1).random((5, 310)) < np.where(diseased, np.linspace(0.9, 0.6, 5)[:, None], 0.2)
    order = [2, 0, 4, 1, 3]
    header = ",".join([*("VWXYZ"[i] for i in order), "disease"])
    result = planner.interim(
        many, write_csv(tmp_path / "five.csv", header, np.vstack([results[order], diseased]).T * 1)
    )
    assert [each.values[0] for each in result.comparisons[:4]] == pytest.approx(results[:4, :100].mean(axis=1))
    planner.write_report(result, tmp_path / "look.pdf", paper="letter")
    (page,) = pdf_text(tmp_path / "look.pdf")
    assert '"V" for Assay V' in page


@pytest.mark.parametrize(
    ("n", "earlier", "sizes", "warned"),
    [
        (100, None, [100], []),
        (200, None, [100, 200], ["earlier_assumed"]),
        (120, None, [120], ["earlier_assumed"]),
        (400, None, [100, 200, 400], ["earlier_assumed"]),
        (200, "none", [200], []),
        (60, None, [60], ["interim_early"]),
        (320, "100; 200", [100, 200, 320], ["interim_late", "extra_looks"]),
    ],
)
def test_earlier_looks_are_never_guessed_in_silence(n, earlier, sizes, warned, data):
    result = planner.interim(staged((0.25, 0.5)), data(6, 4, n), earlier=earlier)
    assert ([look.n for look in result.looks], codes(result)) == (sizes, warned)


@pytest.mark.parametrize(
    ("n", "earlier", "message"),
    [
        (300, "200,100", "must rise"),
        (300, "300", "not earlier than this one"),
        (300, "1,200", "no separator of thousands"),
        (300, "half", "Give the sizes as 120,240"),
        (300, "50+50", "no groups"),
        (500, "400", "it was the last"),
    ],
)
def test_impossible_earlier_looks(n, earlier, message, data):
    with pytest.raises(planner.DesignError, match=message):
        planner.interim(staged(), data(6, 4, n), earlier=earlier)


def test_the_command(data, tmp_path, capsys):
    planner.save_design(staged(), tmp_path / "design.toml")
    command = ["interim", str(tmp_path / "design.toml"), str(data(12, 4, 300))]
    assert main([*command, "--earlier", "120", "-o", str(tmp_path / "look.docx")]) == 0
    text = capsys.readouterr().out
    assert "For the earlier sizes at that look, give 120 and 300." in text
    assert 'The columns taken were "New" for New and "Old" for Old. The comparator is Old.' in text
    assert (tmp_path / "look.docx").exists()
    assert main([*command, "--earlier", "120", "--last", "--json"]) == 0
    assert '"decision": "success"' in capsys.readouterr().out
