"""What the headline and the paragraphs say is so: of designs that invite a false statement, and of random ones."""

import contextlib
import math
import random
import re

import docx
import pytest

import planner
from planner.design.document import to_document, with_values
from planner.report.blocks import Grid, Text
from planner.report.documents.content import report_of
from planner.report.words.answer_panel import headline, of_plan
from planner.report.words.choices import choice_words
from tests import random_designs
from tests.helpers import by_accuracy, by_rates, by_values, example_plan, first_page, study

pytestmark = pytest.mark.usefixtures("remembered")

ONE_SIDED = {"sides": 1, "alpha": 0.025}
SENSITIVITY = {"endpoints": ["sensitivity"]}


def every_form(plan):
    forms = [
        planner.paragraph(plan, short=short, markup=markup)
        for short in (False, True)
        for markup in ("plain", "html", "latex")
    ]
    return [form.replace("\\%", "%") for form in forms]


def test_no_power_is_claimed_where_nothing_is_detectable(rough):
    hypothesis = ONE_SIDED | {"endpoints": ["ppv", "npv"], "rule": "all", "margin": {"npv": -0.005}}
    dependence = {"scale": "fraction_of_max", "diseased": 0.25, "non_diseased": 0.25}
    tests, goal = by_values((0.3, 0.99), (0.22, 0.99)), {"power": 0.8, "n": 400}
    design = study("case-control", tests, hypothesis, goal, dependence, prevalence=0.04, controls_per_case=4)
    plan = planner.plan(planner.vary(design, {"simulation.replicates": 2000}))
    assert plan.recommended.power == pytest.approx(0.27, abs=0.02)
    as_assumed = f"With the values as assumed, the power is {plan.recommended.power:.1%}."
    assert headline(plan).value == "none"
    assert headline(plan).detail.endswith(f"No PPV gives a power of 80%. {as_assumed}")
    for form in every_form(plan):
        assert f"no change in the PPV or NPV of Test 1 alone gives a power of 80%. {as_assumed}" in form


def test_a_paired_detection_rate_rests_on_the_discordant_cases():
    tests = by_rates((0.0009, 0.01), (0.0006, 0.008))
    dependence = {"scale": "discordance", "diseased": 0.32, "non_diseased": 0.01}
    hypothesis, settings = {"endpoints": ["detection_rate"]}, {"prevalence": 0.001, "verification": [1, 1, 1, 0]}
    plan = planner.plan(study("two-phase", tests, hypothesis, {"n": 20746}, dependence, **settings))
    # 20,746 × 0.001 × 0.32; and 214 disagree in all.
    for form in every_form(plan):
        assert "The comparison rests on the subjects with the disease on whom the tests disagree: about 6.6." in form
        assert "214" not in form


def test_a_study_that_cannot_succeed_says_so_everywhere(tmp_path):
    hypothesis = {"endpoints": ["sensitivity", "specificity"], "target": 0.95, "alpha": 0.025}
    plan = planner.plan(study("case-control", by_accuracy((0.98, 0.98)), hypothesis, {"n": 60}, agreement=True))
    planner.write_report(plan, tmp_path / "r.pdf")
    planner.write_report(plan, tmp_path / "r.docx")
    word = " ".join(paragraph.text for paragraph in docx.Document(tmp_path / "r.docx").paragraphs)
    # 0.95^72 is the first power under 0.025.
    words = (
        "This study cannot succeed: even 30 of 30 correct would not show that the PPA beats 95%. A perfect result "
        "would need 72 of 72, and so 144 subjects (72 cases and 72 controls)."
    )
    for form in (*every_form(plan), headline(plan).detail, of_plan(plan).caveat, word, first_page(tmp_path / "r.pdf")):
        assert words in form


def test_needless_controls_are_not_said_to_be_required():
    hypothesis = SENSITIVITY | {"target": 0.85, "alpha": 0.05}
    design = study("case-control", [{"sensitivity": 0.95}], hypothesis, {"power": 0.95}, controls_per_case=0.001)
    for form in every_form(planner.plan(design)):
        assert "With this ratio of controls to cases, a power of 95% requires" in form
        assert "The controls add nothing to this question" in form


def test_a_liberal_test_comes_with_its_cure_and_a_calibrated_one_names_its_level():
    tests = by_accuracy((0.98, 0.9), (0.85, 0.9))
    design = study("unpaired", tests, SENSITIVITY | ONE_SIDED, arm_ratio=4, prevalence=0.3)
    plan = planner.plan(design)
    size = plan.calibrated.recommended.n
    assert size == pytest.approx(600, rel=0.02)
    for form in (*every_form(plan), headline(plan).detail, of_plan(plan).caveat):
        assert f"Run at a nominal level of 1.4%, it keeps its error within 2.5%, and needs {size} subjects." in form
    cured = planner.plan(planner.vary(design, {"hypothesis.calibrate": True}))
    for form in every_form(cured):
        assert "To keep its true type I error within 2.5%, the test will be run at a nominal level of 1.4%." in form
        assert "liberal" not in form
    assert "two-sided 97.2% confidence interval" in cured.justification


def test_connors_formula_is_connors(rough):
    dependence = {"scale": "discordance", "diseased": 0.2}
    tests = [{"sensitivity": 0.9}, {"sensitivity": 0.8}]
    plan = planner.plan(study("paired", tests, SENSITIVITY, None, dependence, prevalence=0.25))
    cases = (1.959964 * math.sqrt(0.2) + 0.841621 * math.sqrt(0.2 - 0.1**2)) ** 2 / 0.1**2
    sentence = "Connor's formula, scaled from those with the disease to the whole study, gives {} subjects."
    assert sentence.format(math.ceil(cases / 0.25)) in plan.justification


@pytest.mark.parametrize(
    "name", ["paired", "case-control", "moskowitz-pepe", "one-test-precision", "one-test-target", "screening-arms"]
)
def test_an_ordinary_justification_is_short_and_its_check_stands_apart(name):
    justification, *_, check = example_plan(name).justification.split("\n\n")
    assert len(justification.split()) <= 200
    assert "seed 1" in check or "summed exactly" in check
    assert not re.search("seed|Monte Carlo|formula|approximation", justification)


def test_the_size_that_a_reviewer_would_get_is_given_too():
    # 1.96² × 0.9 × 0.1 / 0.05² / 0.15
    assert "Buderer's formula gives 922 subjects" in example_plan("one-test-precision").justification


def numbers_in(value):
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return [number for each in value for number in numbers_in(each)]
    return [value] if isinstance(value, int | float) and not isinstance(value, bool) else []


def own_figures(plan):
    """The design's and the plan's, but for its curves; and what plain arithmetic makes of them."""
    result = plan.to_dict()
    for key in ("curve", "cells", "expected_intervals", "methods", "other_designs"):
        result.pop(key, None)
    figures = numbers_in(result) + numbers_in(to_document(plan.design))
    alpha, widths = plan.setup.procedure.nominal_alpha, [plan.design.goal.half_width, plan.formula.half_width]
    figures += [1 - alpha, 1 - 2 * alpha, len(plan.setup.hypothesis.family)]
    widths += [row.half_width for row in (plan.recommended, *plan.prevalence_sensitivity)]
    figures += [math.exp(min(width, 700)) for width in widths if width]
    for endpoint in plan.hypothesis.endpoints:
        *others, comparator = (getattr(test, endpoint) for test in plan.tests)
        if comparator is not None:
            figures += [value - comparator for value in others] + [value / comparator for value in others]
    if ratio := plan.design.study.arm_ratio:
        figures.append(1 / ratio)
    if plan.clusters:
        figures.append(plan.recommended.enrol * plan.clusters.mean)
    return [abs(figure) for figure in figures]


# Years, the version, names, units and the constants of a method.
NOT_FIGURES = re.compile(r"\b(19|20)\d\d(?=[);])|pvplanner [\d.]+\d|Test \d|per 1,000|[\d.]+ added to each|[<>][\d.]+%")
# These give figures that the plan does not keep. Each has a test of its own.
NOT_KEPT = (
    "The margin allows",
    "Some counts will be thin",
    "We expect to detect",
    "We will apply",
    "We will verify",
    "Of the ",
)
FIGURE = re.compile(r"\d[\d,]*(?:\.\d+)?")


def foreign_figures(text, figures):
    kept = [sentence for sentence in re.split(r"(?<=\.)\s+", text) if not sentence.startswith(NOT_KEPT)]
    foreign = []
    for shown in FIGURE.findall(NOT_FIGURES.sub("", " ".join(kept))):
        value, decimals = float(shown.replace(",", "")), len(shown.partition(".")[2])
        slack = 0.56 * 10.0**-decimals
        if value not in (0, 1) and not any(abs(per * f - value) <= slack for f in figures for per in (1, 100, 1000)):
            foreign.append(shown)
    return foreign


def random_plan(draw, seed, protect=dict):
    """With no costs or what-ifs, whose sentences are tested beside their tables."""
    rng = random.Random(seed)
    plain = {"costs": None, "uncertainty": None, "simulation.replicates": 200, "simulation.compare_methods": None}
    while True:
        document = with_values(draw(rng, [""] * 4), plain)
        document["tests"] = [test | {"name": f"Test {i}"} for i, test in enumerate(document["tests"], 1)]
        if "optimal" not in document["study"].values():
            with contextlib.suppress(planner.DesignError):
                return planner.plan(planner.parse_design(protect(document)))


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("draw", [random_designs.documents, random_designs.new_documents])
def test_every_figure_is_the_plans_own_and_every_power_was_reached(draw, seed, rough):
    plan = random_plan(draw, seed)
    check_statements(plan)
    top = headline(plan)
    check_digits(plan, f"{top.value}. {top.detail} {plan.justification} {plan.short_justification}")
    goal = plan.design.goal
    ordinary = len(plan.tests) <= 2 and len(plan.hypothesis.endpoints) == 1 and not plan.setup.sampling.partly_verified
    if ordinary and not plan.warnings and not (goal.n and goal.power):
        assert len(plan.justification.split("\n\n")[0].split()) <= 200


@pytest.mark.parametrize("seed", range(8))
def test_the_same_holds_with_clusters_and_nothing_is_called_a_subject(seed, rough):
    plan = random_plan(random_designs.clustered_documents, seed)
    check_statements(plan)
    report = [block for block in report_of(plan).blocks if getattr(block, "style", "") not in ("code", "reference")]
    whole = " ".join(map(str, [*report, of_plan(plan), plan.short_justification]))
    assert not re.findall(
        r".{0,40}(?:[Ss]ubject|\{\w+\}|\bnan\b|Sobol|quasi|McNemar|Wilson|Pearson|Tango).{0,40}", whole
    )


PROTECTIONS = {
    "range": {},
    "safe": {"goal.safe": True},
    "re-estimated": {"interim": {"reestimate": ["prevalence"], "at": 0.4, "most": 2.5}},
    "dependence": {"interim": {"reestimate": ["dependence"]}},
    "looks": {"interim": {"looks": [0.4, 0.7], "spending": "pocock"}},
    "futility": {"interim": {"looks": [0.5], "futility": True}},
}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("protection", PROTECTIONS)
def test_the_same_holds_with_a_range_the_safe_size_and_stages(protection, seed, rough):
    def draw(rng, names):
        return rng.choice([random_designs.documents, random_designs.new_documents])(rng, names)

    def protect(document):
        prevalence = document["study"].get("prevalence")
        ends = [round(0.6 * prevalence, 4), round(min(0.99, 1.5 * prevalence), 4)] if prevalence else None
        if protection == "re-estimated" and document["goal"].get("n"):
            # The search for a detectable effect would run the whole procedure at every step.
            document = with_values(document, {"goal.power": None})
        return with_values(document, {"uncertainty.prevalence": ends} | PROTECTIONS[protection])

    plan = random_plan(draw, f"{protection} {seed}", protect)
    check_statements(plan)
    # A narrow margin's own sentence needs all its digits: 99.0000% against 98.9990%.
    check_digits(plan, re.sub(r"The margin allows .*?\. ", "", f"{headline(plan).detail} {plan.justification}"))
    whole = " ".join(str(block) for block in report_of(plan).blocks if isinstance(block, Grid | Text))
    assert not re.search(r"\{[a-z_]+\}|\bnan\b", whole)
    for choice in plan.choices or ():
        words = choice_words(plan, choice)
        assert words.note
        assert bool(words.power) == bool(words.cost) == bool(choice.points)
    if plan.design.goal.safe and plan.safe.n:
        assert not re.search("smallest (size|that meets|at which|from which)", whole)
    if plan.interim and plan.interim.bounds:
        assert not re.search("Success requires[^.]*% confidence|Holm|Hochberg", whole)


def check_digits(plan, text):
    long_figures = " ".join(re.findall(r"\d+\.\d{4,}", text))
    for shown in foreign_figures(long_figures, numbers_in(to_document(plan.design))):
        # Leading nines and zeros are not digits that could be spared.
        assert len(re.sub(r"^(1\.)?[09.]*|\.", "", shown)) <= 4, text


def check_statements(plan):
    top, figures, goal = headline(plan), own_figures(plan), plan.design.goal
    for text in (f"{top.value}. {top.detail}", plan.justification, plan.short_justification):
        assert not foreign_figures(text, figures), text
        assert not re.search(r"[{}]|None|nan|\binf\b|\de[-+]\d", text), text
        if "At a fixed size, a power" in text:
            assert plan.interim.fixed_power >= goal.power
        elif "requires" in text.split("\n")[0] and goal.power:
            assert plan.recommended.power >= goal.power
    if goal.n and goal.power:
        reached = [found.value is not None and found.power >= goal.power for found in plan.detectable_checks]
        assert ("The power there is" in top.detail) == reached[0]
        assert ("the smallest detectable effect" in plan.short_justification) == any(reached)
        assert ("the smallest detectable effect" in plan.justification) == any(reached)
