"""The exact words of every verdict.

Most figures are Wald's for two arms, which can be worked by hand. 90 against 70 of 100 has a standard error of
sqrt(0.9 × 0.1 / 100 + 0.7 × 0.3 / 100) = 0.0548, and 72 against 70 one of 0.0642. One test's are SciPy's binomtest.
"""

import pytest

import planner
from planner.report.blocks import Grid
from planner.report.figures.forest import forest_chart
from planner.report.sections.analysis import analysis_blocks, overview
from planner.report.words.analysis_digits import p_value
from planner.report.words.conclusion import conclusion
from tests.helpers import CASS

# Each arm's true positives, false negatives, false positives and true negatives.
FINDS_90, FINDS_72, FINDS_70 = (90, 10, 50, 50), (72, 28, 50, 50), (70, 30, 50, 50)
RECALLS_10, RECALLS_30 = (5, 5, 5, 85), (5, 5, 25, 65)
MISSES_10, MISSES_25 = (40, 10, 50, 900), (25, 25, 50, 900)


def arms(*tables, endpoints="sensitivity", **options):
    diseased = [count for table in tables for count in table[:2]]
    others = [count for table in tables for count in table[2:]]
    names = ["New", "Old"] if len(tables) == 2 else list("ABCDE"[: len(tables)])
    options = {"statistic": "wald"} | options
    return planner.analyze_counts(diseased, others, names=names, in_arms=True, endpoints=endpoints, **options)


def one_test(table, **options):
    return planner.analyze_counts(table[:2], table[2:], names=["Rapid"], **options)


GAIN = "The estimates are 90.0% against 70.0%, a difference of 20.0 percentage points (95% interval 9.3 to 30.7; "
LOSS = "The estimates are 70.0% against 90.0%, a difference of −20.0 percentage points (95% interval −30.7 to −9.3; "
NEAR = "The estimates are 72.0% against 70.0%, a difference of 2.0 percentage points (95% interval −10.6 to 14.6; "
FEWER = "The estimates are 10.0% against 30.0%, a difference of −20.0 percentage points (95% interval −30.7 to −9.3; "
MORE = "The estimates are 30.0% against 10.0%, a difference of 20.0 percentage points (95% interval 9.3 to 30.7; "
# The variance of the log ratio is 0.1 / 90 + 0.3 / 70.
RATIO = "The estimates are 90.0% against 70.0%, a ratio of 1.29 (95% interval 1.11 to 1.48; "
# Here it is 0.9 / 10 + 0.7 / 30 + 2 × 0.5 / 50.
LOWER_LR = "The estimates are 0.20 against 0.60, a ratio of 0.33 (95% interval 0.16 to 0.68; "
HIGHER_LR = "The estimates are 0.60 against 0.20, a ratio of 3.00 (95% interval 1.47 to 6.14; "
RECALL, MISSED, LR = ({"endpoints": name} for name in ("recall_rate", "missed_rate", "lr_negative"))

TWO_TESTS = {
    "better": (FINDS_90, FINDS_70, {}, f"New has a better sensitivity than Old. {GAIN}p = 0.00026)."),
    "worse": (FINDS_70, FINDS_90, {}, f"New has a worse sensitivity than Old. {LOSS}p = 0.00026)."),
    "no difference": (FINDS_72, FINDS_70, {}, f"New is not shown to differ from Old in sensitivity. {NEAR}p = 0.76)."),
    "better, one side": (
        FINDS_90,
        FINDS_70,
        {"sides": 1},
        f"New has a better sensitivity than Old. {GAIN}one-sided p = 0.00013).",
    ),
    "one side never shows worse": (
        FINDS_70,
        FINDS_90,
        {"sides": 1},
        f"New is not shown to be better than Old in sensitivity. {LOSS}one-sided p > 0.99).",
    ),
    "better, ratio": (
        FINDS_90,
        FINDS_70,
        {"scale": "log_ratio"},
        f"New has a better sensitivity than Old. {RATIO}p = 0.00062).",
    ),
    "worse, ratio": (
        FINDS_70,
        FINDS_90,
        {"scale": "log_ratio"},
        "New has a worse sensitivity than Old. The estimates are 70.0% against 90.0%, a ratio of 0.78 (95% interval "
        "0.67 to 0.90; p = 0.00062).",
    ),
    "agreement": (FINDS_90, FINDS_70, {"agreement": True}, f"New has a better PPA than Old. {GAIN}p = 0.00026)."),
    "non-inferior": (
        FINDS_72,
        FINDS_70,
        {"margin": -0.15},
        f"New is non-inferior to Old in sensitivity, at a margin of −15 percentage points. {NEAR}one-sided p = 0.004). "
        "The lower limit, −10.6, is above the margin.",
    ),
    "not non-inferior": (
        FINDS_72,
        FINDS_70,
        {"margin": -0.01},
        "New is not shown to be non-inferior to Old in sensitivity, at a margin of −1 percentage point. "
        f"{NEAR}one-sided p = 0.32). The lower limit, −10.6, is not above the margin.",
    ),
    "non-inferior by the test but not by the interval": (
        FINDS_72,
        FINDS_70,
        {"margin": -0.1},
        f"New is non-inferior to Old in sensitivity, at a margin of −10 percentage points. {NEAR}one-sided p = 0.031). "
        "The lower limit, −10.6, is not above the margin. The verdict follows the one-sided test at 5%, which this "
        "interval does not invert.",
    ),
    "a limit that would round to the margin": (
        FINDS_72,
        FINDS_70,
        {"margin": -0.106},
        "New is non-inferior to Old in sensitivity, at a margin of −10.6 percentage points. The estimates are 72.0% "
        "against 70.0%, a difference of 2.00 percentage points (95% interval −10.57 to 14.57; one-sided p = 0.025). "
        "The lower limit, −10.57, is above the margin.",
    ),
    "non-inferior, ratio": (
        FINDS_90,
        FINDS_70,
        {"scale": "log_ratio", "margin": 0.9},
        f"New is non-inferior to Old in sensitivity, at a margin of 0.9. {RATIO}one-sided p < 0.0001). "
        "The lower limit, 1.11, is above the margin.",
    ),
    "better by a margin": (
        FINDS_90,
        FINDS_70,
        {"margin": 0.05},
        f"New is better than Old in sensitivity, beyond a margin of 5 percentage points. {GAIN}one-sided p = 0.0031). "
        "The lower limit, 9.3, is above the margin.",
    ),
    "better, but not by the margin": (
        FINDS_90,
        FINDS_70,
        {"margin": 0.15},
        "New is not shown to be better than Old in sensitivity beyond a margin of 15 percentage points. "
        f"{GAIN}one-sided p = 0.18). The lower limit, 9.3, is not above the margin.",
    ),
    "fewer recalls": (RECALLS_10, RECALLS_30, RECALL, f"New has a better recall rate than Old. {FEWER}p = 0.00026)."),
    "more recalls": (RECALLS_30, RECALLS_10, RECALL, f"New has a worse recall rate than Old. {MORE}p = 0.00026)."),
    "fewer recalls, one side": (
        RECALLS_10,
        RECALLS_30,
        RECALL | {"sides": 1},
        f"New has a better recall rate than Old. {FEWER}one-sided p = 0.00013).",
    ),
    "fewer recalls by a margin": (
        RECALLS_10,
        RECALLS_30,
        RECALL | {"margin": -0.05},
        "New is better than Old in recall rate, beyond a margin of −5 percentage points. "
        f"{FEWER}one-sided p = 0.0031). The upper limit, −9.3, is below the margin.",
    ),
    "recalls not non-inferior": (
        RECALLS_30,
        RECALLS_10,
        RECALL | {"margin": 0.25},
        "New is not shown to be non-inferior to Old in recall rate, at a margin of 25 percentage points. "
        f"{MORE}one-sided p = 0.18). The upper limit, 30.7, is not below the margin.",
    ),
    # The standard error is sqrt(0.01 × 0.99 / 1000 + 0.025 × 0.975 / 1000) = 0.005854.
    "fewer missed": (
        MISSES_10,
        MISSES_25,
        MISSED,
        "New has a better missed rate than Old. The estimates are 10.0 per 1,000 against 25.0 per 1,000, a difference "
        "of −15.0 per 1,000 (95% interval −26.5 to −3.5; p = 0.01).",
    ),
    "more missed": (
        MISSES_25,
        MISSES_10,
        MISSED,
        "New has a worse missed rate than Old. The estimates are 25.0 per 1,000 against 10.0 per 1,000, a difference "
        "of 15.0 per 1,000 (95% interval 3.5 to 26.5; p = 0.01).",
    ),
    "missed non-inferior": (
        MISSES_10,
        MISSES_25,
        MISSED | {"margin": 0.002},
        "New is non-inferior to Old in missed rate, at a margin of 2 per 1,000. The estimates are 10.0 per 1,000 "
        "against 25.0 per 1,000, a difference of −15.0 per 1,000 (95% interval −26.5 to −3.5; one-sided p = 0.0018). "
        "The upper limit, −3.5, is below the margin.",
    ),
    "lower LR−": (FINDS_90, FINDS_70, LR, f"New has a better LR− than Old. {LOWER_LR}p = 0.0026)."),
    "higher LR−": (FINDS_70, FINDS_90, LR, f"New has a worse LR− than Old. {HIGHER_LR}p = 0.0026)."),
    "LR− non-inferior": (
        FINDS_90,
        FINDS_70,
        LR | {"margin": 1.2},
        f"New is non-inferior to Old in LR−, at a margin of 1.2. {LOWER_LR}one-sided p = 0.00023). "
        "The upper limit, 0.68, is below the margin.",
    ),
    "cannot be compared": ((0, 0, 50, 50), FINDS_70, {}, "These data cannot compare the sensitivity of New and Old."),
}


@pytest.mark.parametrize(("new", "old", "options", "words"), TWO_TESTS.values(), ids=TWO_TESTS)
def test_two_tests(new, old, options, words):
    assert conclusion(arms(new, old, **options)) == words


HIGH = "The sensitivity of Rapid is 90.0% (95% interval 82.4% to 95.1%). The sensitivity is"
FEW = "The recall rate of Rapid is 10.0% (95% interval 4.9% to 17.6%). The recall rate is"
ONE_TEST = {
    "met": (
        FINDS_90,
        {"target": "sensitivity=0.8"},
        f"{HIGH} shown to be better than the target of 80% (one-sided p = 0.0057). "
        "The lower limit, 82.4%, is above the target.",
    ),
    "missed": (
        FINDS_90,
        {"target": "sensitivity=0.85"},
        f"{HIGH} not shown to be better than the target of 85% (one-sided p = 0.099). "
        "The lower limit, 82.4%, is not above the target.",
    ),
    "better, two sides": (
        FINDS_90,
        {"target": "sensitivity=0.8", "sides": 2},
        f"{HIGH} shown to be better than the target of 80% (p = 0.011).",
    ),
    "worse, two sides": (
        FINDS_90,
        {"target": "sensitivity=0.99", "sides": 2},
        f"{HIGH} shown to be worse than the target of 99% (p < 0.0001).",
    ),
    "no difference": (
        FINDS_90,
        {"target": "sensitivity=0.85", "sides": 2},
        f"{HIGH} not shown to differ from the target of 85% (p = 0.2).",
    ),
    "lower is better, met": (
        RECALLS_10,
        {"target": "recall_rate=0.2"},
        f"{FEW} shown to be better than the target of 20% (one-sided p = 0.0057). "
        "The upper limit, 17.6%, is below the target.",
    ),
    "lower is better, missed": (
        RECALLS_10,
        {"target": "recall_rate=0.15"},
        f"{FEW} not shown to be better than the target of 15% (one-sided p = 0.099). "
        "The upper limit, 17.6%, is not below the target.",
    ),
    "lower is better, two sides": (
        RECALLS_10,
        {"target": "recall_rate=0.2", "sides": 2},
        f"{FEW} shown to be better than the target of 20% (p = 0.011).",
    ),
    "higher is worse, two sides": (
        RECALLS_10,
        {"target": "recall_rate=0.01", "sides": 2},
        f"{FEW} shown to be worse than the target of 1% (p < 0.0001).",
    ),
    "no test": (
        (50, 0, 5, 45),
        {"target": "sensitivity=0.8", "statistic": "wald"},
        "The sensitivity of Rapid is 100.0%. These data cannot test the sensitivity against the target of 80%.",
    ),
    "no estimate": ((0, 0, 5, 45), {"endpoints": "sensitivity"}, "The sensitivity of Rapid cannot be estimated."),
}


@pytest.mark.parametrize(("table", "options", "words"), ONE_TEST.values(), ids=ONE_TEST)
def test_one_test(table, options, words):
    assert conclusion(one_test(table, **options)) == words


def test_the_papers_paired_example_with_its_global_test():
    """Martín Andrés & Femia Marzo: z² of 0.802 and 23.7, and a global χ² of 25.9."""
    assert conclusion(planner.analyze_counts(*CASS, names=["History", "Exercise"], statistic="wald")) == (
        "History is not shown to differ from Exercise in PPV. The estimates are 89.4% against 88.1%, a difference of "
        "1.3 percentage points (95% interval −1.5 to 4.1; adjusted p = 0.37). History has a better NPV than Exercise. "
        "The estimates are 78.5% against 64.8%, a difference of 13.7 percentage points (95% interval 8.2 to 19.2; "
        "adjusted p < 0.0001). The global test shows that the tests differ in PPV or NPV (p < 0.0001)."
    )


def test_the_papers_second_example_is_significant_only_by_itself():
    """Its z² for the NPV is 4.246, and its global χ² is 4.252."""
    words = conclusion(planner.analyze_counts([152, 17, 7, 36], [25, 10, 11, 290], statistic="wald"))
    assert "Test 1 is not shown to differ from Test 2 in NPV." in words
    assert words.endswith(
        "adjusted p = 0.079; p = 0.039 by itself). "
        "The global test does not show that the tests differ in PPV or NPV (p = 0.12)."
    )


def test_a_limit_that_clears_the_margin_before_adjustment():
    found = arms(FINDS_72, FINDS_70, endpoints="sensitivity,specificity", margin="sensitivity=-0.11", alpha=0.042)
    assert (
        "adjusted one-sided p = 0.043; p = 0.021 by itself). The lower limit, −11.05, is not above the margin. New"
    ) in conclusion(found)
    found = arms(FINDS_72, FINDS_70, endpoints="sensitivity,specificity", margin="sensitivity=-0.115", statistic=None)
    assert (
        "is above the margin. The verdict follows the adjusted p value, and the interval is not adjusted."
    ) in conclusion(found)


def test_three_tests():
    assert conclusion(arms(FINDS_70, FINDS_90, FINDS_70, sides=1)) == (
        "One of the 3 comparisons is significant. B has a better sensitivity than C."
    )
    # The global χ² is 0.2² / (0.0009 + 0.0021 / 2) = 20.5.
    assert conclusion(arms(FINDS_70, FINDS_90, FINDS_70)) == (
        "Of the 3 comparisons, 2 are significant. A has a worse sensitivity than B. B has a better sensitivity than C. "
        "The global test shows that the tests differ in sensitivity (p < 0.0001)."
    )
    # Here it is 0.02² / (0.002016 + 0.0021 / 2) = 0.130.
    assert conclusion(arms(FINDS_72, FINDS_70, FINDS_70)) == (
        "None of the 3 comparisons is significant. "
        "The global test does not show that the tests differ in sensitivity (p = 0.94)."
    )


def test_comparisons_that_cannot_be_made_are_not_passed_off_as_negative():
    no_cases = (0, 0, 50, 50)
    assert conclusion(arms(no_cases, FINDS_72, FINDS_70)) == (
        "None of the 3 comparisons is significant. These data cannot make 2 of the 3 comparisons. "
        "These data give no global test."
    )
    assert conclusion(arms(no_cases, no_cases, FINDS_70)) == (
        "These data cannot make any of the 3 comparisons. These data give no global test."
    )


def test_a_test_that_points_against_the_estimates_names_no_winner():
    """Alone, the first is right in 120 of 200 and the second in 2 of 20. But its PPV is 310/400 against 192/220."""
    found = planner.analyze_counts([190, 120, 2, 5], [10, 80, 18, 300], endpoints="ppv", statistic="discordant")
    assert conclusion(found).startswith(
        "The test of Test 1 against Test 2 is significant, but the estimates do not lie in its direction, so neither "
        "is shown to have the better PPV. The estimates are 77.5% against 87.3%,"
    )


@pytest.mark.parametrize("statistic", ["restricted", "adjusted", "pooled", "score", "bennett", "wu"])
def test_every_statistic_names_the_same_winner(statistic):
    swapped = [[both, second, first, neither] for both, first, second, neither in CASS]
    for rows, word in ((CASS, "better"), (swapped, "worse")):
        found = planner.analyze_counts(*rows, endpoints="npv", statistic=statistic)
        assert conclusion(found).startswith(f"Test 1 has a {word} NPV than Test 2.")


def test_a_ratio_without_its_two_values_and_one_without_an_estimate():
    screened = [235, 65, 15, 0], [400, 397, 347, 0], [0, 0, 0, 48541]
    # The variance of the log ratio is 80 / (300 × 250).
    assert conclusion(
        planner.analyze_counts(*screened, endpoints="sensitivity", scale="log_ratio", statistic="wald")
    ) == ("Test 1 has a better sensitivity than Test 2. The ratio is 1.20 (95% interval 1.13 to 1.28; p < 0.0001).")
    # Pearson's χ² is 164 for 90 against 0 of 100.
    assert conclusion(arms(FINDS_90, (0, 100, 50, 50), scale="log_ratio", statistic=None)) == (
        "New has a better sensitivity than Old. The ratio has no finite estimate (p < 0.0001)."
    )


@pytest.mark.parametrize(
    ("p", "alpha", "shown"),
    [
        (0.04996, 0.05, "= 0.04996"),
        (0.0504, 0.05, "= 0.0504"),
        (0.02496, 0.025, "= 0.02496"),
        (3e-5, 1e-5, "= 0.00003"),
    ],
)
def test_a_p_value_shows_its_side_of_alpha(p, alpha, shown):
    assert p_value(p, alpha) == shown


def test_the_table_and_the_plot_put_the_lower_limit_first():
    found = arms(FINDS_90, FINDS_70, margin=-0.05)
    estimates, comparisons, _ = (block for block in analysis_blocks(found) if isinstance(block, Grid))
    assert estimates.rows[0] == ("Sensitivity of New", "0.900", "0.030", "0.841 to 0.959")
    assert comparisons.rows[0][:3] == ("Sensitivity: New vs Old", "0.200", "0.093 to 0.307")
    (panel,) = forest_chart(found).panels
    assert panel.series[0].ends[0] == pytest.approx((0.0926, 0.3074), abs=1e-4)
    assert [(guide.value, guide.label) for guide in panel.guides] == [(0, ""), (-0.05, "margin")]


def test_em_is_not_credited_with_the_closed_forms_work():
    found = planner.analyze_counts([31, 5, 3, 1], [25, 10, 19, 3], [0, 0, 0, 10**7], missing="em", statistic="wald")
    assert overview(found).endswith("97 of them verified, analysed by maximum likelihood.")


def test_a_warning_uses_an_agreement_studys_names():
    found = one_test((3, 0, 0, 3000), agreement=True, statistic="adjusted", scale="logit")
    assert "for the PPA of Rapid and the NPA of Rapid." in found.warnings[-1].message


def test_only_an_open_interval_is_said_to_have_no_upper_limit():
    (warning,) = one_test((40, 10, 0, 50), endpoints="lr_positive").warnings
    assert warning.message == (
        "The LR+ of Rapid cannot be estimated: it has no false positives, so the ratio is infinite. "
        "Its interval has no upper limit."
    )
    (warning,) = one_test((0, 50, 0, 50), endpoints="lr_positive").warnings
    assert warning.message == "The LR+ of Rapid cannot be estimated: it was never positive."


def test_an_estimate_that_is_missing_is_not_said_to_lie_outside_its_interval():
    found = planner.analyze_counts([20, 0], [10, 0], [3, 1], endpoints="sensitivity", statistic="adjusted")
    assert [warning.message for warning in found.warnings] == [
        "The sensitivity of Test 1 cannot be estimated: the one subject with the results − was not verified."
    ]
