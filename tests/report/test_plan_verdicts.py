"""A plan's verdict answers the question that was asked, and says what to do where the answer is no."""

import math
import random
import re

import pytest

import planner
from planner.editing.trend import trend
from planner.examples import examples
from planner.report.figures.plan_charts import size_chart
from planner.report.sections import scenarios, uncertainty
from planner.report.words import tab_verdicts
from planner.report.words.answer_panel import headline, of_plan
from planner.report.words.verdict import verdict
from tests.helpers import design, document, example_plan
from tests.random_designs import documents, new_documents, staged_documents

TABS = [tab_verdicts.size, tab_verdicts.prevalence, tab_verdicts.cost, tab_verdicts.methods, uncertainty.verdict]
ASSAY = [{"name": "Assay", "sensitivity": 0.85, "specificity": 0.95}]
ONE_TEST = {"study": {"design": "cohort", "prevalence": 0.15}, "tests": ASSAY, "dependence": None}
SENSITIVITY = ONE_TEST | {"hypothesis": {"endpoints": ["sensitivity"]}}


def planned(**changes):
    return planner.plan(design(**changes))


def numbers(text):
    return [float(figure.replace(",", "")) for figure in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]


@pytest.mark.parametrize(
    ("hypothesis", "aim"),
    [
        ({}, "a difference in PPV"),
        ({"sides": 1, "alpha": 0.025}, "a higher PPV"),
        ({"sides": 1, "alpha": 0.025, "margin": -0.05}, "a PPV no worse than the margin allows"),
        ({"sides": 1, "alpha": 0.025, "margin": 0.02}, "a PPV better by more than the margin"),
        ({"endpoints": ["ppv", "npv"], "rule": "any"}, "a difference in PPV or NPV"),
    ],
)
def test_a_size_is_given_with_what_it_can_show(hypothesis, aim, rough):
    plan = planned(hypothesis={"endpoints": ["ppv"]} | hypothesis, study__loss=0.1)
    assert verdict(plan).startswith(f"Enrol {plan.recommended.enrol:,} subjects for a power of 80% to show {aim}.")


def test_a_given_size_is_enough_or_says_how_many_would_be():
    assert verdict(planned(goal={"n": 1000})).endswith("which meets the usual 80%.")
    said = verdict(planned(goal={"n": 200}))
    assert "is only" in said
    assert f"plan on about {planner.closed_form(design()).n} subjects" in said


def test_a_detectable_value_is_held_against_the_assumed_one(rough):
    short, ample = (verdict(planned(goal={"n": n, "power": 0.8})) for n in (200, 1000))
    assert numbers(short)[1] > 84 > numbers(ample)[1]
    assert "New must reach a PPV of" in short
    assert "give only" in short
    assert "are enough" in ample


def test_eighty_cases_cannot_show_both():
    plan = planned(
        study={"design": "case-control", "prevalence": 0.04, "controls_per_case": 4},
        tests=[{"name": "New", "ppv": 0.30, "npv": 0.99}, {"name": "Standard", "ppv": 0.22, "npv": 0.99}],
        dependence={"scale": "fraction_of_max", "diseased": 0.25, "non_diseased": 0.25},
        hypothesis={"endpoints": ["ppv", "npv"], "alpha": 0.025, "sides": 1, "rule": "all", "margin": {"npv": -0.005}},
        goal={"power": 0.8, "n": 400},
    )
    said = verdict(plan)
    assert said.startswith("80 cases and 320 controls cannot show both the PPV and the NPV")
    assert "For the PPV alone, New must reach" in said
    assert numbers(said)[3] == pytest.approx(37, abs=1)


def test_a_study_that_no_result_could_carry_is_given_a_size_that_works():
    hypothesis = {"endpoints": ["sensitivity"], "target": 0.95, "alpha": 0.025}
    study = {"tests": [{"sensitivity": 0.99}], "dependence": None, "hypothesis": hypothesis}
    cases = {"study": {"design": "case-control"}} | study
    said = verdict(planned(**cases, goal={"cases": 30, "controls": 0}))
    assert said.startswith("30 cases cannot show a sensitivity above 95%, even with a perfect result.")
    enough = int(numbers(said)[-1])
    assert planned(**cases, goal={"cases": enough, "controls": 0}).recommended.power >= 0.8


def test_a_size_that_only_needless_controls_call_for_is_not_recommended():
    plan = planned(
        study={"design": "case-control", "controls_per_case": 0.001},
        tests=[{"sensitivity": 0.95}],
        dependence=None,
        hypothesis={"endpoints": ["sensitivity"], "target": 0.85, "alpha": 0.05},
    )
    assert verdict(plan).startswith("The controls add nothing, so leave them out")
    assert "Enrol" not in verdict(plan)


def test_two_widths_are_in_points_and_the_figures_beside_them_add_up():
    widths = {"half_width": {"sensitivity": 0.07, "specificity": 0.03}}
    both = {"endpoints": ["sensitivity", "specificity"]}
    plan = planned(**ONE_TEST, hypothesis=both, goal=widths, study__loss=0.1)
    aims = "the sensitivity to within ±7 percentage points and the specificity to within ±3 percentage points"
    assert aims in verdict(plan)
    assert "Half of such studies" in verdict(plan)
    panel = of_plan(plan)
    loss, usable, diseased = numbers(panel.detail)
    assert int(panel.value) == math.ceil(usable / (1 - loss / 100))
    assert diseased == round(0.15 * usable)
    assert size_chart(plan).panels[0].guides[-1].label == f"{usable:.0f} of {panel.value} enrolled"


def test_the_width_of_a_given_size_is_in_points_everywhere():
    # 1.96 × √(0.85 × 0.15 / 150) is 5.7 points.
    given = SENSITIVITY | {"goal": {"n": 1000}}
    said = verdict(planned(**given))
    assert "percentage points" in said
    assert numbers(said)[1] == pytest.approx(5.7, abs=0.2)
    assert trend(document(**given), "goal.n").show_answer(0.057) == "5.7"
    swept = scenarios.verdict(planner.sweep(design(**given), {"goal.n": [1000, 4000]}, simulate=False))
    assert numbers(swept) == pytest.approx([2, 2.86, 5.7], abs=0.1)


def test_a_power_on_the_live_curve_has_no_idle_digits():
    assert trend(document(goal={"n": 300}), "goal.n").show_answer(0.99904) == ">99%"


def test_a_size_that_the_range_of_prevalence_undoes_gives_the_safe_one(remembered):
    plan = example_plan("unsure-prevalence")
    assert verdict(plan).endswith(f"too few if the prevalence is 2%: to be safe, enrol {plan.safe.enrol}.")
    assert "the power falls to" in tab_verdicts.prevalence(plan)


def test_the_safe_size_says_where_it_holds(rough):
    plan = planned(uncertainty__prevalence=[0.2, 0.4], goal__safe=True)
    assert verdict(plan).endswith("That holds at any prevalence from 20% to 40%.")
    assert "stays at or near its goal" in tab_verdicts.prevalence(plan)


def test_stages_and_a_budget_are_in_the_verdict(rough):
    plan = planned(interim__looks=[0.5], costs={"subject": 100, "verification": 50})
    enrol = plan.recommended.enrol
    assert verdict(plan).startswith(f"Enrol up to {enrol} subjects")
    assert verdict(plan).endswith(f"The study may stop sooner. The study as it stands costs {150 * enrol:,}.")
    plan = planned(interim={"reestimate": ["prevalence"], "most": 2})
    assert verdict(plan).endswith(f"may raise the size to {2 * plan.recommended.n}.")


def test_a_test_that_claims_too_much_is_not_to_be_relied_on():
    # Wald's test of a proportion near 1 is well known to reject too often.
    hypothesis = {"endpoints": ["sensitivity"], "target": 0.85, "alpha": 0.025, "statistic": "wald"}
    tests = [{"sensitivity": 0.95, "specificity": 0.9}]
    plan = planned(**ONE_TEST | {"tests": tests}, hypothesis=hypothesis)
    assert "Do not rely on this yet" in verdict(plan)
    assert "well above the 2.5% intended" in tab_verdicts.size(plan)


@pytest.mark.parametrize("name", examples())
def test_no_example_needs_a_statistician_to_be_read(name, remembered):
    plan = example_plan(name)
    panel = of_plan(plan)
    assert panel.verdict == headline(plan).verdict == verdict(plan)
    verdicts = [panel.verdict, *(tab(plan) for tab in TABS)]
    assert all(text.endswith(".") for text in verdicts)
    shown = " ".join([*verdicts, panel.detail, *(f"{label} {value}" for label, value in panel.lines)])
    assert not re.search(r"± |Monte Carlo|null|[Aa]ssurance|[Tt]ype I|[{}_]|None", shown)


@pytest.mark.parametrize("kind", [documents, new_documents, staged_documents])
def test_any_plan_has_whole_verdicts(kind, rough):
    answered = 0
    for seed in range(20, 32):
        try:
            plan = planner.plan(planner.parse_design(kind(random.Random(seed), "ABCD")))
        except planner.DesignError:
            continue
        answered += 1
        for say in (verdict, *TABS):
            assert re.fullmatch(r"[A-Z\d][^{}]*\.", say(plan)), seed
            assert not re.search(r"None|\bnan\b|\binf\b| –|±–", say(plan)), seed
    assert answered >= 3


def test_a_half_width_that_is_varied_is_shown_as_it_is_typed():
    curve = trend(document(**SENSITIVITY, goal={"half_width": 0.05}), "goal.half_width")
    assert curve.x.show(0.05) == "5%"
