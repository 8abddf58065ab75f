"""A plan's words hold what was stated, as it was stated, and nothing that was not."""

import re

import pytest
from scipy.stats import binom

import planner
from planner.report.blocks import Grid, Text
from planner.report.documents.content import report_of
from planner.report.figures import design_tables, diagrams, plan_tables
from planner.report.figures.participants import flow_of
from planner.report.words import inputs
from planner.report.words.answer_panel import headline, of_plan
from tests.helpers import by_rates, study

pytestmark = pytest.mark.usefixtures("remembered")

BOTH = ["sensitivity", "specificity"]
ASSAY = {"name": "Assay", "sensitivity": 0.9, "specificity": 0.85}
OLD = {"name": "Old", "sensitivity": 0.78, "specificity": 0.75}
ONE_SIDED = {"sides": 1, "alpha": 0.025}


def planned(*parts, **settings):
    return planner.plan(study(*parts, simulation__replicates=1000, **settings))


def paragraphs(plan):
    return plan.justification, plan.short_justification


def everything(plan):
    """All that the report and the panel show, but for the script and the references."""
    blocks = [b for b in report_of(plan).blocks if not (isinstance(b, Text) and b.style in ("code", "reference"))]
    return repr((blocks, of_plan(plan), plan.short_justification))


def boxes(plan):
    return [(box.title, *box.lines) for box in flow_of(plan.design, plan.setup, plan.recommended.n).boxes]


def rule_out(goal=None):
    test = {"name": "Assay", "npv": 0.997, "negative_rate": 0.5}
    return planned("cohort", [test], {"endpoints": ["npv"], "target": 0.99, "alpha": 0.025}, goal)


def test_a_rule_out_study_shows_only_what_its_two_facts_fix():
    plan = rule_out()
    for text in paragraphs(plan):
        assert "an NPV of 99.7% and a negative result in 50% of subjects" in text
    assert not re.search("[Pp]revalence|[Ss]ensitivity|[Ss]pecificity|PPV|ecall", everything(plan))
    assert design_tables.accuracy(plan.setup).rows == (("Assay", "99.7%*", "50%*"),)
    negatives = plan.recommended.n / 2
    assert f"about {negatives:,.0f} negative results, and about {0.003 * negatives:.1f} of them" in plan.justification
    _, positive, negative = boxes(plan)
    assert len(positive) == 1
    assert negative[1] == f"{0.003 * negatives:.1f} diseased"
    table = diagrams.two_by_two(plan.setup.population, plan.design.wording)
    assert [row[1:] for row in table.rows] == [("?", "?"), ("150", "49,850")]


def test_what_is_held_beside_a_detectable_value_is_named_as_it_was_stated():
    assert "with its negative rate as assumed" in rule_out({"n": 2000, "power": 0.8}).justification


def test_an_implied_prevalence_is_called_implied():
    # 0.9 p + 0.2 (1 - p) = 0.34 at p = 0.2.
    test = {"sensitivity": 0.9, "specificity": 0.8, "positive_rate": 0.34}
    plan = planned("cohort", [test], {"endpoints": ["ppv"], "target": 0.4}, uncertainty__tornado=True)
    assert "a positive result in 34% of subjects. The stated values imply a disease prevalence of 20%." in (
        plan.justification
    )
    assert plan_tables.prevalence(plan).header[0] == "True prevalence"


def test_a_common_rate_is_a_percentage_everywhere():
    hypothesis = {"endpoints": ["detection_rate"], "margin": -0.02, **ONE_SIDED}
    plan = planned("unpaired", by_rates((0.2, 0.5), (0.2, 1)), hypothesis, verification=[1, 0])
    assert "per 1,000" not in everything(plan)
    assert dict(design_tables.assumptions(plan.setup).rows)["Null hypothesis"].endswith("≤ −2 percentage points")


def test_a_rare_rate_keeps_its_unit_where_its_interval_is_not_rare():
    plan = planned("unpaired", by_rates((0.028, 0.1), (0.02, 0.1)), {"endpoints": ["detection_rate"]}, {"n": 1000})
    assert all(cell.endswith("per 1,000") for _, *cells in plan_tables.expected_intervals(plan).rows for cell in cells)


def test_disagreements_as_a_share_of_everyone_need_and_show_no_prevalence():
    plan = planned(
        "two-phase",
        by_rates((0.008, 0.04), (0.006, 0.035)),
        {"endpoints": ["detection_rate"]},
        {"n": 10_000},
        {"scale": "discordant_rate", "diseased": 0.003},
        verification=[1, 1, 0],
    )
    for text in paragraphs(plan):
        assert "diseased subjects making up 3 per 1,000 of all subjects" in text
    assert "on whom the tests disagree: about 30." in plan.justification
    assert design_tables.cells(plan.setup.population, plan.design.wording) is None
    assert diagrams.overlaps(plan.setup.population, plan.design.names, plan.design.wording) == []
    assert [box[1] for box in boxes(plan)[1:]] == ["All verified", "All verified", "None verified"]


@pytest.mark.parametrize(
    ("endpoint", "enrolled", "absent"), [("sensitivity", "cases", "controls"), ("specificity", "controls", "cases")]
)
def test_a_study_of_one_group_counts_that_group_alone(endpoint, enrolled, absent):
    hypothesis = {"endpoints": [endpoint], "target": 0.85, "alpha": 0.05}
    plan = planned("case-control", [{endpoint: 0.95}], hypothesis, {"power": 0.95, absent: 0})
    for text in paragraphs(plan):
        assert f"requires 102 {enrolled}." in text
    assert (headline(plan).value, headline(plan).unit) == ("102", f"{enrolled} to enrol")
    assert not re.search(f"{absent}|[Ss]ubjects|per case", everything(plan))


def test_given_cases_require_controls_and_have_no_ratio():
    plan = planned("case-control", [ASSAY], {"endpoints": BOTH, "target": 0.75}, {"power": 0.8, "cases": 80})
    for text in paragraphs(plan):
        assert f"requires {plan.recommended.n - 80} controls beside the 80 cases" in text
    assert not re.search("per case|Equal numbers", everything(plan))
    usual = inputs.usual_inputs(plan.design)
    assert usual["goal.cases"] == "Cases"
    assert "study.controls_per_case" not in usual


def test_each_arm_has_its_own_verification():
    settings = {"prevalence": 0.2, "verification": [[1, 0.2], [1, 1]]}
    plan = planned("unpaired", [ASSAY, OLD], {"endpoints": ["sensitivity"]}, {"n": 1000}, **settings)
    for text in paragraphs(plan):
        assert "a random 20% of the others (in the arm with Assay), and all of those in the arm with Old." in text
    usual = inputs.usual_inputs(plan.design)
    assert usual["study.verification.1.2"] == "Share of the negatives verified, with Assay"


@pytest.mark.parametrize(("width", "set_by"), [(0.03, "sensitivity"), (0.01, "specificity")])
def test_every_half_width_is_given_and_the_one_that_sets_the_size_is_named(width, set_by):
    goal = {"half_width": {"sensitivity": 0.07, "specificity": width}}
    plan = planned("cohort", [{"sensitivity": 0.85, "specificity": 0.95}], {"endpoints": BOTH}, goal, prevalence=0.15)
    for text in paragraphs(plan):
        assert f"7 percentage points for the sensitivity and {100 * width:g} percentage point" in text
        assert f"The {set_by} sets the size." in text
    table = plan_tables.widths(plan)
    assert table.rows[table.marked][0].lower() == set_by


def test_a_power_for_each_of_three_endpoints_has_the_joint_power_beside_it():
    hypothesis = {"endpoints": [*BOTH, "accuracy"], "rule": "all", **ONE_SIDED}
    dependence = {"diseased": 0.2, "non_diseased": 0.2}
    plan = planned("paired", [ASSAY, OLD], hypothesis, {"power": 0.8, "power_of": "each"}, dependence, prevalence=0.3)
    joint = f"{100 * plan.recommended.power:.1f}%"
    assert plan.recommended.power < 0.8
    for text in paragraphs(plan):
        assert "A power of 80% for each of the three comparisons requires" in text
        assert f"The joint power, that all of them succeed, is {joint}." in text
        assert text.count(joint) == 1
    assert dict(of_plan(plan).lines)["Chance that the whole study succeeds"].startswith(joint)


def test_accuracy_from_cases_and_controls_rests_on_the_prevalence():
    plan = planned("case-control", [ASSAY], {"endpoints": ["accuracy"], "target": 0.78}, {"n": 200}, prevalence=0.2)
    assert "weighted by the prevalence" in plan.justification
    assert "an accuracy of 86.0%" in plan.justification
    assert "does not depend on the prevalence" not in plan.justification


def test_an_outcome_is_in_the_users_words_and_direction_with_no_disease():
    arms = [{"name": "Screen", "outcome_rate": 0.1}, {"name": "Usual", "outcome_rate": 0.15}]
    settings = {"outcome": "{late} cancers", "outcome_better": "lower", "uncertainty__tornado": True}
    plan = planned("unpaired", arms, {"endpoints": ["outcome_rate"], **ONE_SIDED}, **settings)
    assert "its rate of {late} cancers is lower" in plan.justification
    assert "the upper limit" in plan.justification
    assert "the rate of {late} cancers is 10% with Screen and 15% with Usual" in plan.short_justification
    assert dict(design_tables.assumptions(plan.setup).rows)["Alternative"].endswith("< 0")
    assert diagrams.number_line(plan.setup, "outcome_rate").null_side == 1
    assert inputs.mirrored("hypothesis.margin", plan.design, 0.02) == 0.02
    assert not re.search("[Dd]isease|[Pp]revalence|reference standard|PPV|[Pp]ositive", everything(plan))


def test_a_minimum_beside_a_target_is_in_both_paragraphs():
    hypothesis = {"endpoints": ["sensitivity"], "target": 0.85, "minimum_observed": 0.95}
    plan = planned("case-control", [{"sensitivity": 0.97}], hypothesis, {"cases": 100, "controls": 0})
    for text in paragraphs(plan):
        assert "Success also requires an observed sensitivity of at least 95%" in text


def test_a_minimum_alone_has_a_chance_of_passing_and_no_type_i_error():
    hypothesis = {"endpoints": ["sensitivity"], "minimum_observed": 0.85}
    plan = planned("case-control", [{"sensitivity": 0.9}], hypothesis, {"cases": 50, "controls": 0})
    chance = f"{100 * binom.sf(42, 50, 0.9):.1f}%"
    assert (headline(plan).value, headline(plan).unit) == (chance, "chance of passing")
    for text in paragraphs(plan):
        assert f"The chance of passing is {chance}. No hypothesis is tested" in text
    grids = [block for block in report_of(plan).blocks if isinstance(block, Grid)]
    assert not re.search("Type I error|[Pp]ower", repr(grids))
