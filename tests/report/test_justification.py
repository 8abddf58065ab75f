"""The first paragraph is short, and a reviewer can recompute the size from it alone."""

from functools import cache

import pytest

import planner
from planner.examples import examples
from planner.report.documents.content import report_of
from planner.report.words import caveats
from tests.helpers import by_accuracy, example_plan
from tests.report import by_hand

pytestmark = pytest.mark.usefixtures("remembered")

ONE_SIDED = {"sides": 1, "alpha": 0.025}
BOTH_GROUPS = ["sensitivity", "specificity"]
STUDIES = {
    "two widths": {
        "study": {"design": "paired", "prevalence": 0.15},
        "tests": by_accuracy((0.85, 0.95)),
        "hypothesis": {"endpoints": BOTH_GROUPS},
        "goal": {"half_width": {"sensitivity": 0.07, "specificity": 0.03}},
    },
    "fixed cases": {
        "study": {"design": "case-control"},
        "tests": by_accuracy((0.93, 0.96)),
        "hypothesis": {"endpoints": BOTH_GROUPS, "target": {"sensitivity": 0.8, "specificity": 0.9}, **ONE_SIDED},
        "goal": {"power": 0.8, "cases": 80},
    },
    "unequal arms": {
        "study": {"design": "unpaired", "prevalence": 0.3, "arm_ratio": 2},
        "tests": by_accuracy((0.86, 0.9), (0.85, 0.9)),
        "hypothesis": {"endpoints": ["sensitivity"], "margin": -0.1, **ONE_SIDED},
        "goal": {"power": 0.9},
    },
    "cases with a look": {
        "study": {"design": "case-control"},
        "tests": [{"sensitivity": 0.9}, {"sensitivity": 0.8}],
        "dependence": {"scale": "correlation", "diseased": 0.3},
        "hypothesis": {"endpoints": ["sensitivity"], **ONE_SIDED},
        "goal": {"power": 0.8, "controls": 0},
        "interim": {"looks": [0.5], "futility": True},
    },
    "safe size": {
        "study": {"design": "paired", "prevalence": 0.2},
        "tests": by_accuracy((0.9, 0.9), (0.75, 0.9)),
        "dependence": {"scale": "correlation", "diseased": 0.3, "non_diseased": 0.3},
        "hypothesis": {"endpoints": ["sensitivity"]},
        "goal": {"power": 0.8, "safe": True},
        "uncertainty": {"prevalence": [0.1, 0.3]},
    },
    "co-primary in arms": {
        "study": {"design": "unpaired", "prevalence": 0.5, "arm_ratio": 3},
        "tests": by_accuracy((0.95, 0.95), (0.8, 0.8)),
        "hypothesis": {"endpoints": BOTH_GROUPS, "rule": "all", **ONE_SIDED},
        "goal": {"power": 0.8},
        "simulation": {"replicates": 1000},
    },
}


@cache
def planned(name):
    return planner.plan(planner.parse_design(STUDIES[name])) if name in STUDIES else example_plan(name)


def first_paragraph(plan):
    return plan.justification.split("\n\n")[0]


@pytest.mark.parametrize("name", [*examples(), *STUDIES])
def test_it_has_at_most_200_words(name):
    assert len(first_paragraph(planned(name)).split()) <= 200


@pytest.mark.parametrize("name", ["paired", "one-test-target", "screening-arms", "unsure-prevalence"])
def test_so_it_has_with_two_looks(name, rough):
    changes = {"interim": {"looks": [0.33, 0.67]}, "simulation.replicates": 1000}
    plan = planner.plan(planner.vary(planner.load_design(examples()[name]), changes))
    assert "up to" in first_paragraph(plan)
    assert len(first_paragraph(plan).split()) - len(caveats.warnings(plan).split()) <= 200


def test_what_left_it_is_in_the_next_paragraph():
    _, second, _ = example_plan("screening-paired").justification.split("\n\n")
    assert "a detection rate ratio of 1.2 and a PPV ratio of 1.091" in second
    assert "If the true prevalence were 0.64% to 0.96%" in second


def test_looks_at_cases_alone_count_cases():
    text = planned("cases with a look").justification
    assert "at 50% of cases" in text
    assert by_hand.read(text, "at # and # cases")[1] == by_hand.read(text, "requires up to # cases")
    assert "'Analysis', 'Cases'" in str(report_of(planned("cases with a look")).blocks)


# Exact sums agree exactly. A simulation, or the same test's formula, is good to 3%. Where the reviewer has only a
# kindred test, or a design effect for the clusters, 6% is asked.
@pytest.mark.parametrize(
    ("name", "recompute", "stated", "within"),
    [
        ("two widths", by_hand.two_widths, "require # subjects", 0.005),
        ("fixed cases", by_hand.fixed_cases, "requires # controls", 0),
        ("unequal arms", by_hand.arms_non_inferiority, "requires # subjects", 0.03),
        ("cases with a look", by_hand.looks, "requires up to # cases", 0.03),
        ("paired", by_hand.paired_ppv, "requires # subjects", 0.03),
        ("safe size", by_hand.safe_size, "requires # subjects", 0.03),
        ("lesions", by_hand.clusters, "requires # patients", 0.06),
        ("two-phase", by_hand.partly_verified, "requires # subjects", 0.06),
        ("screening-paired", by_hand.screening, "requires # subjects", 0.06),
    ],
)
def test_a_reviewer_recomputes_the_size(name, recompute, stated, within):
    text = first_paragraph(planned(name))
    assert recompute(text) == pytest.approx(by_hand.read(text, stated), rel=within)
