"""The exact sentences for each direction, margin, number of sides and rule."""

import pytest

from planner.report.words import analysis_plan, check, meaning, premises, questions
from planner.report.words.designs import words_for
from planner.report.words.hypotheses import hypotheses
from planner.solver.formula.allocation import set_up
from tests.helpers import by_accuracy, by_rates, study

TESTS = [
    {"name": "New", "sensitivity": 0.9, "specificity": 0.9},
    {"name": "Old", "sensitivity": 0.8, "specificity": 0.8},
]
DEPENDENCE = {"scale": "fraction_of_max", "diseased": 0.5, "non_diseased": 0.5}
ONE_SIDED = {"sides": 1, "alpha": 0.025}
RATIO = {"scale": "log_ratio"}
DIFFERENCE = {"scale": "difference"}
BOTH = ["sensitivity", "specificity"]


def setup_of(endpoints, kind="paired", tests=TESTS, goal=None, prevalence=0.1, **hypothesis):
    dependence = DEPENDENCE if len(tests) > 1 and kind != "unpaired" else None
    hypothesis["endpoints"] = [endpoints] if isinstance(endpoints, str) else endpoints
    return set_up(study(kind, tests, hypothesis, goal, dependence, prevalence=prevalence))


def lower_limit(estimate, null):
    return (
        f"Success requires the lower limit of the two-sided 95% confidence interval for {estimate} to be above {null}."
    )


def upper_limit(estimate, null):
    return (
        f"Success requires the upper limit of the two-sided 95% confidence interval for {estimate} to be below {null}."
    )


SUPERIOR = "We aim to show that New is superior to Old: that its "
BY_A_MARGIN = "We aim to show that New is superior to Old by a margin: that its "
NON_INFERIOR = "We aim to show that New is non-inferior to Old: that its "
COMPARISONS = [
    (
        "sensitivity",
        {},
        SUPERIOR + "sensitivity is higher.",
        "superiority in sensitivity",
        lower_limit("the sensitivity difference", "0"),
    ),
    ("lr_negative", {}, SUPERIOR + "LR− is lower.", "superiority in LR−", upper_limit("the LR− ratio", "1")),
    (
        "recall_rate",
        DIFFERENCE,
        SUPERIOR + "recall rate is lower.",
        "superiority in recall rate",
        upper_limit("the recall rate difference", "0"),
    ),
    (
        "sensitivity",
        {"margin": -0.05},
        NON_INFERIOR + "sensitivity is at most 5 percentage points lower (the margin).",
        "non-inferiority in sensitivity (margin −5 percentage points)",
        lower_limit("the sensitivity difference", "−5 percentage points"),
    ),
    (
        "missed_rate",
        DIFFERENCE | {"margin": 0.002},
        NON_INFERIOR + "missed rate is at most 2 per 1,000 higher (the margin).",
        "non-inferiority in missed rate (margin 2 per 1,000)",
        upper_limit("the missed rate difference", "2 per 1,000"),
    ),
    (
        "ppv",
        RATIO | {"margin": 0.9},
        NON_INFERIOR + "PPV is above 0.9 times the comparator's (the margin).",
        "non-inferiority in PPV (margin 0.9 for the ratio)",
        lower_limit("the PPV ratio", "0.9"),
    ),
    (
        "lr_negative",
        {"margin": 1.2},
        NON_INFERIOR + "LR− is below 1.2 times the comparator's (the margin).",
        "non-inferiority in LR− (margin 1.2 for the ratio)",
        upper_limit("the LR− ratio", "1.2"),
    ),
    (
        "specificity",
        {"margin": 0.01},
        BY_A_MARGIN + "specificity is more than 1 percentage point higher.",
        "superiority in specificity (margin 1 percentage point)",
        lower_limit("the specificity difference", "1 percentage point"),
    ),
    (
        "recall_rate",
        DIFFERENCE | {"margin": -0.02},
        BY_A_MARGIN + "recall rate is more than 2 percentage points lower.",
        "superiority in recall rate (margin −2 percentage points)",
        upper_limit("the recall rate difference", "−2 percentage points"),
    ),
    (
        "lr_positive",
        {"margin": 1.1},
        BY_A_MARGIN + "LR+ is above 1.1 times the comparator's.",
        "superiority in LR+ (margin 1.1 for the ratio)",
        lower_limit("the LR+ ratio", "1.1"),
    ),
    (
        "missed_rate",
        RATIO | {"margin": 0.9},
        BY_A_MARGIN + "missed rate is below 0.9 times the comparator's.",
        "superiority in missed rate (margin 0.9 for the ratio)",
        upper_limit("the missed rate ratio", "0.9"),
    ),
]


@pytest.mark.parametrize(("endpoint", "hypothesis", "aim", "claim", "success"), COMPARISONS)
def test_a_one_sided_comparison(endpoint, hypothesis, aim, claim, success):
    setup = setup_of(endpoint, **ONE_SIDED, **hypothesis)
    assert questions.aims(setup) == aim
    assert questions.short_opening(setup) == f"This paired cohort study of New against Old aims to show {claim}."
    assert questions.success(setup) == success


@pytest.mark.parametrize(
    ("endpoint", "target", "aim", "claim", "success"),
    [
        ("npv", 0.95, "the NPV is above 95%", "an NPV above 95%", lower_limit("the NPV", "95%")),
        ("lr_negative", 0.2, "the LR− is below 0.2", "an LR− below 0.2", upper_limit("the LR−", "0.2")),
        (
            "missed_rate",
            0.02,
            "the missed rate is below 20 per 1,000",
            "a missed rate below 20 per 1,000",
            upper_limit("the missed rate", "20 per 1,000"),
        ),
    ],
)
def test_a_target(endpoint, target, aim, claim, success):
    setup = setup_of(endpoint, tests=TESTS[:1], target=target, **ONE_SIDED)
    assert questions.aims(setup) == f"We aim to show that {aim}."
    assert questions.short_opening(setup) == f"This cohort study of New aims to show {claim}."
    assert questions.success(setup) == success


def test_two_sides():
    compared = setup_of("sensitivity")
    assert questions.aims(compared) == "We aim to detect a difference in sensitivity, in either direction."
    assert questions.success(compared) == (
        "Success requires the two-sided 95% confidence interval for the sensitivity difference to exclude 0."
    )
    assert analysis_plan.analysis(compared) == (
        "We will use McNemar's test (1947; without continuity correction) at a two-sided significance level of 5%."
    )
    alone = setup_of("sensitivity", tests=TESTS[:1], target=0.8, sides=2)
    assert questions.aims(alone) == "We aim to show that the sensitivity differs from 80%."


@pytest.mark.parametrize(
    ("hypothesis", "full", "short"),
    [
        (
            ONE_SIDED | {"rule": "all"},
            "Each of the two comparisons will use {} at a one-sided significance level of 2.5%. They are co-primary, "
            "so the level is unadjusted and power is the chance that all are significant.",
            "Each comparison must pass {} at one-sided alpha 2.5%.",
        ),
        (
            {"rule": "any"},
            "Each of the two comparisons will use {}, with Holm's procedure (1979) to hold the family-wise error rate "
            "at 5% (two-sided). Power is the probability that at least one is significant.",
            "At least one of two comparisons must pass {} at two-sided alpha 5%, with Holm adjustment.",
        ),
        (
            {"rule": "any", "multiplicity": "none"},
            "Each of the two comparisons will use {} at a two-sided significance level of 5%, with no adjustment for "
            "multiplicity. Power is the probability that at least one is significant.",
            "At least one of two comparisons must pass {} at two-sided alpha 5%, with no adjustment.",
        ),
        (
            {"rule": "global"},
            "The sensitivities and specificities will be compared jointly with {} at the 5% significance level.",
            "We will use {} at alpha 5%.",
        ),
    ],
)
def test_each_rule(hypothesis, full, short):
    setup = setup_of(BOTH, **hypothesis)
    assert analysis_plan.analysis(setup) == full.format(analysis_plan.method_phrase(setup))
    assert analysis_plan.short_analysis(setup) == short.format(analysis_plan.short_method_phrase(setup))


@pytest.mark.parametrize(
    ("rule", "who", "word"), [("all", "each other test", "and"), ("any", "at least one other test", "or")]
)
def test_all_must_win_or_any_may(rule, who, word):
    three = setup_of("sensitivity", tests=[TESTS[0], TESTS[0] | {"name": "Third"}, TESTS[1]], rule=rule, **ONE_SIDED)
    assert questions.aims(three) == f"We aim to show that {who} is superior to Old: that its sensitivity is higher."
    both = setup_of(BOTH, rule=rule, **ONE_SIDED)
    assert questions.short_opening(both).endswith(f"superiority in sensitivity {word} superiority in specificity.")
    assert bool(questions.success(both)) == (rule == "all"), "an adjusted test need not agree with its interval"


def test_the_hypotheses_point_the_better_way():
    setup = setup_of(["lr_positive", "lr_negative"], rule="all", **ONE_SIDED)
    assert hypotheses(setup.procedure, setup.design) == (
        "LR+ of New ÷ LR+ of Old ≤ 1, or LR− of New ÷ LR− of Old ≥ 1",
        "LR+ of New ÷ LR+ of Old > 1, and LR− of New ÷ LR− of Old < 1",
    )


def test_what_a_margin_allows():
    falling = setup_of("sensitivity", margin=-0.05, **ONE_SIDED)
    assert meaning.margin(falling, "sensitivity") == "The margin allows the sensitivity to fall from 80.0% to 75.0%."
    # Old misses 0.2 of the 100 diseased in 1,000, and 5 more would be 0.25 of them.
    rising = setup_of("missed_rate", margin=0.005, **ONE_SIDED, **DIFFERENCE)
    assert meaning.margin(rising, "missed_rate") == (
        "The margin allows the missed rate to rise from 20.0 per 1,000 to 25.0 per 1,000, and so the sensitivity to "
        "fall from 80.0% to 75.0%."
    )
    assert not meaning.margin(setup_of("sensitivity", margin=0.01, **ONE_SIDED), "sensitivity")


WALD = {"statistic": "wald"}
WIDTH = {"tests": TESTS[:1], "goal": {"half_width": 0.05}}


@pytest.mark.parametrize(
    ("endpoints", "settings", "name"),
    [
        ("sensitivity", {}, "Connor's"),
        ("sensitivity", {"kind": "case-control"}, "Connor's"),
        ("sensitivity", ONE_SIDED | {"margin": -0.05}, "The normal approximation (with the variances under the null"),
        ("sensitivity", WALD, "The normal approximation (with the variance under the alternative"),
        ("sensitivity", {"kind": "unpaired", "margin": -0.05} | ONE_SIDED, "Farrington and Manning's"),
        ("sensitivity", {"kind": "unpaired", "margin": 0.9} | ONE_SIDED | RATIO, "The normal approximation"),
        ("ppv", {}, "The normal approximation"),
        ("ppv", WALD | RATIO, "Moskowitz and Pepe's"),
        ("ppv", WALD | RATIO | {"kind": "case-control"}, "The normal approximation"),
        ("sensitivity", WIDTH | WALD, "Buderer's"),
        ("sensitivity", WIDTH, "Applying the interval"),
        (BOTH, {"rule": "global"}, "The noncentral chi-square"),
        (BOTH, {"rule": "any"}, "The multivariate normal approximation (with Bonferroni's"),
    ],
)
def test_a_formula_has_an_author_only_where_it_is_theirs(endpoints, settings, name):
    assert check.formula_name(setup_of(endpoints, **settings)).startswith(name)


def test_the_short_form_gives_what_was_typed_and_no_long_derived_figure():
    setup = setup_of("ppv", tests=[{"name": "New", "ppv": 0.6, "npv": 0.98}, TESTS[1]])
    assert premises.short_assumed(setup) == (
        "We assume a prevalence of 10%, a PPV of 60% and an NPV of 98% for New, a sensitivity of 80% and a specificity "
        "of 80% for Old, and a between-test covariance of 0.5 times its maximum."
    )
    # 0.08 / (0.08 + 0.18)
    assert premises.implied(setup) == "The assumptions imply PPVs of 60% and 30.8%."


def test_a_common_rate_is_a_percentage():
    setup = setup_of("detection_rate", "unpaired", by_rates((0.2, 0.4), (0.18, 0.4)), prevalence=None, **DIFFERENCE)
    assert "a detection rate of 20% and" in premises.assumed(setup)
    assert premises.target_effect(setup) == "This corresponds to a difference in detection rate of 2 percentage points."


def test_an_effect_that_is_only_rounding_is_none():
    tests = by_accuracy((0.80000000572, 0.9), (0.8, 0.9))
    setup = setup_of("sensitivity", tests=tests, margin=-0.05, **ONE_SIDED)
    assert premises.target_effect(setup) == "This corresponds to a difference in sensitivity of 0 percentage points."


@pytest.mark.parametrize(
    ("kind", "settings", "conduct"),
    [
        ("paired", {}, "Every subject will receive both tests and the reference standard."),
        ("paired", {"agreement": True}, "Every subject will receive both tests and the comparator method."),
        (
            "case-control",
            {"controls_per_case": 3},
            "Cases and controls (3 per case), classified by the reference standard, will receive both tests.",
        ),
        (
            "two-phase",
            {"verification": [0.9, 0.7, 0.6, 0.3]},
            "Every subject will receive both tests. We will apply the reference standard to a random 90% of those "
            "positive on both, 70% on only the first, 60% on only the second and 30% on neither.",
        ),
        (
            "unpaired",
            {"arm_ratio": 0.5, "verification": [1, 0.2]},
            "Subjects will be allocated in the ratio 1:2 to receive one of the tests. We will apply the reference "
            "standard to all of those with a positive result and a random 20% of the others.",
        ),
    ],
)
def test_who_receives_what(kind, settings, conduct):
    dependence = None if kind == "unpaired" else DEPENDENCE
    setup = set_up(study(kind, TESTS, {"endpoints": ["sensitivity"]}, None, dependence, prevalence=0.1, **settings))
    assert words_for(setup).conduct(setup) == conduct
