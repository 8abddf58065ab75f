"""The exact sentences for a range of prevalence, the safe size, re-estimation and looks."""

import math
import re
from functools import cache

import docx
import pytest

import planner
from planner.report.blocks import Grid, Text
from planner.report.documents.content import report_of
from planner.report.figures import plan_tables
from planner.report.figures.participants import flow_of
from planner.report.figures.range_charts import choices_chart, choices_table
from planner.report.sections import formula, simulation, stages, uncertainty
from planner.report.words.answer_panel import headline, of_early_size, of_plan
from planner.report.words.choices import choice_words
from tests.helpers import by_accuracy, by_rates, first_page, study

ONE_SIDED = {"sides": 1, "alpha": 0.025}
TESTS = [
    {"name": "New", "sensitivity": 0.85, "specificity": 0.92},
    {"name": "Standard", "sensitivity": 0.85, "specificity": 0.87},
]
DEPENDENCE = {"scale": "fraction_of_max", "diseased": 0.5, "non_diseased": 0.5}
PPV = ONE_SIDED | {"endpoints": ["ppv"]}
REESTIMATE = {"interim__reestimate": ["prevalence"]}
HELD = (
    "As the prevalence moves, the sensitivity, specificity and dependence are held. The predictive values move with it."
)
CHANGES = {
    "planned": {"uncertainty__tornado": True, "costs__subject": 10, "costs__verification": 0},
    "safe": {"goal__safe": True},
    "reestimated": REESTIMATE,
}

pytestmark = pytest.mark.usefixtures("rough")


def planned(kind="paired", tests=TESTS, hypothesis=PPV, goal=None, **settings):
    dependence = DEPENDENCE if len(tests) > 1 and kind != "unpaired" else None
    return planner.plan(study(kind, tests, hypothesis, goal, dependence, simulation__replicates=2000, **settings))


@cache
def unsure(choice):
    return planned(prevalence=0.04, uncertainty__prevalence=[0.02, 0.08], **CHANGES[choice])


def both_forms(plan):
    return plan.justification, plan.short_justification


def text_of(blocks):
    return " ".join(block.text for block in blocks if isinstance(block, Text))


def grids_of(blocks):
    return [block for block in blocks if isinstance(block, Grid)]


@pytest.mark.parametrize("choice", ["planned", "safe", "reestimated"])
def test_the_justification_stays_short_under_each_choice(choice):
    assert len(unsure(choice).justification.split("\n\n")[0].split()) <= 200
    assert len(unsure(choice).short_justification.split()) <= 110


def test_a_size_that_loses_power_in_the_range_says_what_to_do(tmp_path):
    plan = unsure("planned")
    lowest = plan.prevalence_sensitivity[0].power
    falls = f"At a prevalence of 2% the power falls to {lowest:.0%}."
    remedy = (
        f"Enrolling {plan.safe.enrol:,} subjects (the safe size), or re-estimating the size part way, would guard "
        "against this shortfall."
    )
    assert lowest == pytest.approx(0.58, abs=0.04)
    for text in (headline(plan).detail, of_plan(plan).caveat, plan.short_justification):
        assert f"{falls} {remedy}" in text
    assert "If the true prevalence were 2% to 8%, with sensitivity, specificity and dependence unchanged" in (
        plan.justification
    )
    assert remedy in plan.justification
    planner.write_report(plan, tmp_path / "r.pdf")
    assert "4%, and could be 2% to 8%" in first_page(tmp_path / "r.pdf")


def test_whatever_varies_the_prevalence_names_what_it_holds():
    plan = unsure("planned")
    *_, tornado = uncertainty.blocks(plan)
    for words in (choices_chart(plan).caption, choices_table(plan).note, plan_tables.prevalence(plan).note):
        assert HELD in words
    assert f"The prevalence moves over the stated range. {HELD}" in tornado.caption


def test_the_choices_stand_side_by_side_with_their_cost():
    plan = unsure("planned")
    n, safe = plan.recommended.n, plan.safe.n
    table = choices_table(plan)
    assert table.header == ("Choice", "To enrol", "Power", "Enrolled on average", "Cost")
    assert [row[1] for row in table.rows] == [f"{n:,}", f"{safe:,}", f"{n:,} to {3 * n:,}"]
    assert [row[4] for row in table.rows[:2]] == [f"{10 * n:,}", f"{10 * safe:,}"]
    assert [choices_table(unsure(choice)).marked for choice in CHANGES] == [0, 1, 2]
    card = choice_words(plan, plan.choices[1])
    assert card.cost == f"{safe - n:,} more than planned (+{safe / n - 1:.0%}); costs {10 * safe:,}"
    assert card.note == "It meets the goal all over the range. A prevalence of 2% sets it."
    (panel,) = choices_chart(plan).panels
    assert [series.tone for series in panel.series] == [0, 1, 2]
    assert {(guide.axis, guide.value) for guide in panel.guides} == {("x", 0.04), ("y", 0.8)}


def test_a_long_list_of_nulls_keeps_its_highest():
    plan = unsure("planned")
    table = simulation.nulls_tried(plan)
    assert len(table.rows) == 3 < len(plan.recommended.nulls)
    assert table.rows[table.marked][2].startswith(f"{plan.recommended.worst_type_i_error:.1%}")
    assert "only the highest is listed" in table.note


def test_the_safe_size_can_be_recomputed_at_the_prevalence_that_sets_it():
    plan = unsure("safe")
    for text in both_forms(plan):
        assert (
            "A power of 80% at every prevalence from 2% to 8%, with sensitivity, specificity and dependence unchanged, "
            f"requires {plan.recommended.n:,} subjects. A prevalence of 2% sets that size; at 4% the power is "
            f"{plan.recommended.power:.1%}."
        ) in text
    by_formula = planner.closed_form(study("paired", TESTS, PPV, None, DEPENDENCE, prevalence=0.02)).n
    assert f"gives {by_formula:,} subjects. That is at a prevalence of 2%." in plan.justification
    terms = text_of(formula.blocks(plan))
    effect, alternative, null = (float(re.search(rf"{name} = (0\.\d+)", terms)[1]) for name in ("δ", "σ₁²", "σ₀²"))
    # By Bayes' rule at 2%.
    assert effect == pytest.approx(0.017 / (0.017 + 0.0784) - 0.017 / (0.017 + 0.1274), abs=1e-6)
    unrounded = float(re.search(r"gives n = ([\d,.]+\d)", terms)[1].replace(",", ""))
    # The terms are printed to five digits.
    assert ((1.959964 * null**0.5 + 0.841621 * alternative**0.5) / effect) ** 2 == pytest.approx(unrounded, rel=5e-5)
    assert math.ceil(unrounded) == by_formula
    assert "smallest" not in text_of(report_of(plan).blocks)


def test_where_no_size_is_safe_every_form_says_why():
    settings = {"prevalence": 0.2, "uncertainty__prevalence": [0.05, 0.3]}
    question = {"tests": by_accuracy((0.9, 0.9)), "hypothesis": PPV | {"target": 0.5}}
    # With these, the PPV is 50% where the odds of disease are 1 to 9.
    reason = (
        "No size is safe: with sensitivity and specificity as assumed, the hypothesis is false at a prevalence of 10%"
    )
    asked, unasked = planned(**question, **settings, goal__safe=True), planned(**question, **settings)
    for plan in (asked, unasked):
        for text in (*both_forms(plan), headline(plan).detail, of_plan(plan).caveat):
            assert text.count(reason) == 1
            assert ("The size is the planned one, which is not protected" in text) == (plan is asked)
            assert "would guard against" not in text
    assert choice_words(asked, asked.choices[1]).note.startswith(reason)


def test_a_case_control_range_shows_the_bias_and_offers_no_reestimation():
    plan = planned("case-control", prevalence=0.04, uncertainty__prevalence=[0.02, 0.08])
    table = plan_tables.estimation(plan)
    assert (table.rows[0][0], table.rows[-1][0]) == ("2%", "8%")
    assert "The true prevalence stays at 4%: only the value put into the analysis moves." in table.note
    assert "If the prevalence used in the analysis were 2% to 8%" in plan.justification
    assert choices_table(plan) is None
    assert (
        choice_words(plan, plan.choices[2]).note == "Cases and controls are chosen, so they do not show the prevalence."
    )


def test_a_monitor_who_follows_the_protocol_gets_the_tables_size(tmp_path):
    plan = unsure("reestimated")
    n, first = plan.recommended.n, round(plan.recommended.n / 2)
    protocol, (sizes, outlook) = text_of(stages.blocks(plan)), grids_of(stages.blocks(plan))
    assert f"re-estimated once, when {first} subjects have usable results, of the {n} that are planned" in protocol
    assert f"The prevalence is estimated as (count + 0.04) / ({first} + 1)" in protocol
    assert f"The final size is never under {n} nor over {3 * n:,}." in protocol
    assumed = float(re.search(r"The second of these is ([\d.]+\d)", protocol)[1])
    at_six = planner.closed_form(study("paired", TESTS, PPV, None, DEPENDENCE, prevalence=6.04 / (first + 1))).n
    assert int(dict(sizes.rows)["6"].replace(",", "")) == pytest.approx(n * at_six / assumed, abs=1.5)
    figures = dict(outlook.rows)
    assert figures["Power, with re-estimation"].startswith(f"{plan.recommended.power:.1%}")
    assert figures[f"Power, at a fixed size of {n}"] == f"{plan.interim.fixed_power:.1%}"
    planner.write_report(plan, tmp_path / "r.docx")
    word = " ".join(paragraph.text for paragraph in docx.Document(tmp_path / "r.docx").paragraphs)
    assert all(words in word for words in ("pvplanner interim", "Stark M, Zapf A.", "The size is the planned one"))


def test_the_paragraph_tells_the_fixed_design_from_the_whole_procedure():
    plan = unsure("reestimated")
    n = plan.recommended.n
    for text in both_forms(plan):
        assert f"At a fixed size, a power of 80% requires {n} subjects." in text
        assert (
            f"After {round(n / 2)} subjects we will re-estimate the prevalence, blind to which test is better, and may "
            f"raise the size to at most {3 * n:,}."
        ) in text
    assert "gives 623 subjects. That is for a fixed size." in plan.justification
    assert headline(plan).unit == "subjects to enrol, at least"


def test_a_given_size_is_not_credited_with_the_power_of_reestimation():
    plan = planned(goal={"n": 500}, prevalence=0.04, **REESTIMATE)
    for text in both_forms(plan):
        assert f"With a planned size of 500 subjects, the power is {plan.recommended.power:.1%}." in text
    for text in (*both_forms(plan), headline(plan).detail):
        assert "The answer allows for this re-estimation." in text


ONE_TEST = by_accuracy((0.9, 0.9))
COUNTS = {
    "positives": (
        {"tests": ONE_TEST, "hypothesis": PPV | {"target": 0.5}, "prevalence": 0.2},
        # 0.2 × 0.9 + 0.8 × 0.1
        ["counts the positive results", "× 0.26 / (the estimated share)", "and not the value itself"],
    ),
    "negatives": (
        {"tests": ONE_TEST, "hypothesis": ONE_SIDED | {"endpoints": ["npv"], "target": 0.93}, "prevalence": 0.2},
        ["counts the negative results", "× 0.74 / (the estimated share)", "and not the value itself"],
    ),
    "partly verified": (
        {"kind": "two-phase", "prevalence": 0.2, "verification": [1, 1, 1, 0.3]},
        ["as maximum likelihood estimates it", "(count + 0.2)"],
    ),
    "found": (
        {"kind": "two-phase", "prevalence": 0.2, "verification": [1, 1, 1, 0]},
        # Both tests miss 0.15² + 0.5 × 0.15 × 0.85 of the diseased.
        ["has shown to have the disease", "The assumed prevalence is multiplied by that share over 0.18275."],
    ),
    "arms by rates": (
        {
            "kind": "unpaired",
            "tests": by_rates((0.009, 0.03), (0.005, 0.03)),
            "hypothesis": {"endpoints": ["detection_rate"]},
            "verification": [1, 0],
        },
        ["The arms are pooled.", "Each assumed detection rate is multiplied by that share over 0.007."],
    ),
    "half-width": (
        {
            "tests": ONE_TEST,
            "hypothesis": {"endpoints": ["sensitivity"]},
            "goal": {"half_width": 0.1},
            "prevalence": 0.2,
        },
        ["No estimate of the test's accuracy is reported.", "with the planned interval"],
    ),
}


@pytest.mark.parametrize("kind", COUNTS)
def test_the_protocol_says_what_is_counted(kind):
    settings, expected = COUNTS[kind]
    plan = planned(**settings, **REESTIMATE)
    protocol = text_of(stages.blocks(plan))
    assert [words for words in expected if words not in protocol] == []
    for text in both_forms(plan):
        assert ("not the value itself" in text) == (kind in ("positives", "negatives"))


def test_the_dependence_is_said_to_rest_on_few_subjects():
    plan = planned("case-control", prevalence=0.04, interim__reestimate=["dependence"])
    protocol = text_of(stages.blocks(plan))
    # Among the diseased, 2 × (0.85 × 0.15 − 0.5 × 0.85 × 0.15).
    assert "The assumed share is 0.1275 among diseased subjects" in protocol
    assert "but not which test was right" in protocol
    assert "The assumed sensitivity and specificity are held." in protocol
    for text in (protocol, plan.justification):
        assert "The estimate of the dependence rests on few subjects." in text
        assert "McCray et al., 2017" in text


def test_looks_give_their_bounds_and_no_single_confidence_level():
    plan = planned(prevalence=0.04, loss=0.1, interim__looks=[0.5], interim__futility=True)
    bounds, stopping = grids_of(stages.blocks(plan))
    # 2 − 2Φ(2.2414 / √0.5) = 0.001525, whose normal quantile is 2.963.
    assert bounds.rows[0][3::2] == ("2.963", "0.153%")
    assert bounds.rows[0][-1] == "99.69%"
    assert [row[-1] for row in stopping.rows if row[0].startswith("Any end")] == ["100.0%", "100.0%"]
    for text in both_forms(plan):
        assert (
            "We plan one interim look, at 50% of subjects, with Lan–DeMets O'Brien–Fleming-type alpha spending. "
            "Non-binding futility bounds spend beta by the same function."
        ) in text
        assert f"enrol up to {plan.recommended.enrol}" in text
    assert (
        "Success requires the lower limit of the repeated confidence interval for the PPV difference, at an analysis's "
        "own nominal level, to be above 0."
    ) in plan.justification
    assert "95% confidence" not in plan.justification
    assert "do not allow for the looks" in plan_tables.expected_intervals(plan).note
    assert "The size is the largest" in flow_of(plan.design, plan.setup, plan.recommended.n).caption
    inflated = re.search(r"need n = ([\d.]+), and the looks multiply that by ([\d.]+\d)", text_of(formula.blocks(plan)))
    assert math.ceil(float(inflated[1])) == 623
    assert math.ceil(float(inflated[1]) * float(inflated[2])) == plan.formula.n


@pytest.mark.parametrize(
    ("rule", "level", "decision"),
    [("any", "0.0125", "when any comparison's z"), ("all", "0.025", "over the bound at one and the same analysis")],
)
def test_looks_with_two_sides_and_two_endpoints(rule, level, decision):
    tests, hypothesis = by_accuracy((0.9, 0.9), (0.8, 0.8)), {"endpoints": ["sensitivity", "specificity"], "rule": rule}
    plan = planned(tests=tests, hypothesis=hypothesis, prevalence=0.3, interim__looks=[0.5])
    protocol = text_of(stages.blocks(plan))
    assert f"Here α = {level}, on each side." in protocol
    assert decision in protocol
    assert "in the opposite direction, and is never called success" in protocol
    assert ("Bonferroni" in plan.justification) == (rule == "any")
    assert "Holm" not in str(report_of(plan).blocks)


def test_the_early_size_is_the_one_that_the_plan_gives():
    early = []
    design = study("case-control", TESTS, PPV, None, DEPENDENCE, prevalence=0.04, loss=0.1, simulation__replicates=500)
    final = of_plan(planner.plan(design, on_size=early.append))
    first = of_early_size(*early)
    assert (first.caption, first.value, first.detail) == (final.caption, final.value, final.detail)
