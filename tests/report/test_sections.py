"""What the report's tables, captions and accounts mean: each direction, and each figure under its own name."""

import re
from dataclasses import replace

import docx
import pytest

import planner
from planner.report import equations
from planner.report.blocks import Equation, Grid, Text
from planner.report.documents import pdf, word
from planner.report.documents.content import Report, report_of
from planner.report.figures import diagrams, plan_charts, plan_tables
from planner.report.figures.chart import Chart
from planner.report.sections import cost, formula, simulation, uncertainty
from planner.report.words import markup, method_names
from planner.report.words.on_screen import on_screen
from planner.solver.kinds.stated import stated_setup
from planner.solver.results import Calibrated, Cheapest, NullCheck, Swing
from tests.helpers import BOTH, CASE_CONTROL, by_accuracy, by_rates, design, example_plan, study

SENSITIVITY = {"endpoints": ["sensitivity"]}
ONE_SIDED = {"sides": 1, "alpha": 0.025}
PAIR = by_accuracy((0.9, 0.9), (0.8, 0.85))
INDEPENDENT = {"scale": "correlation", "diseased": 0, "non_diseased": 0}


def words_of(blocks):
    return " ".join(block.text for block in blocks if isinstance(block, Text))


@pytest.mark.parametrize(
    ("kind", "hypothesis", "test", "interval"),
    [
        ("paired", {}, "McNemar's test", "Tango's score interval"),
        ("paired", {"margin": -0.05, **ONE_SIDED}, "Tango's score test", "Tango's score interval"),
        (
            "paired",
            {"margin": 0.9, "scale": "log_ratio", **ONE_SIDED},
            "Nam and Blackwelder's score test",
            "Nam and Blackwelder's score interval",
        ),
        ("unpaired", {}, "Pearson's chi-square test", "Mee's score interval"),
        (
            "unpaired",
            {"margin": 0.9, "scale": "log_ratio", **ONE_SIDED},
            "Farrington and Manning's score test",
            "Koopman's score interval",
        ),
        (
            "paired",
            {"endpoints": ["ppv"]},
            "the restricted score test",
            "the restricted score interval for the difference",
        ),
        ("paired", {"statistic": "wald"}, "the Wald test of the difference", "the Wald interval for the difference"),
    ],
)
def test_a_method_is_named_for_its_sampling(kind, hypothesis, test, interval):
    dependence = INDEPENDENT if kind == "paired" else None
    setup = stated_setup(study(kind, PAIR, SENSITIVITY | hypothesis, dependence=dependence, prevalence=0.3))
    assert method_names.name_of(setup.procedure, setup.sampling) == test
    assert method_names.name_of(setup.procedure, setup.sampling, interval=True) == interval


@pytest.mark.parametrize(
    ("endpoint", "margin", "side", "labels"),
    [
        ("detection_rate", -0.001, -1, ["margin 4.0 per 1,000", "comparator 5.0 per 1,000", "assumed 6.0 per 1,000"]),
        ("recall_rate", 0.01, 1, ["margin 5.0%", "comparator 4.0%", "assumed 3.0%"]),
    ],
)
def test_the_null_lies_on_the_worse_side_of_the_number_line(endpoint, margin, side, labels):
    hypothesis = {"endpoints": [endpoint], "margin": margin, **ONE_SIDED}
    setup = stated_setup(study("unpaired", by_rates((0.006, 0.03), (0.005, 0.04)), hypothesis))
    line = diagrams.number_line(setup, endpoint)
    assert line.null_side == side
    assert [label for _, label in (*line.marks, line.assumed)] == labels


def test_the_small_pictures_put_each_count_in_its_place():
    setup = stated_setup(study("paired", PAIR, {"endpoints": ["ppv"]}, dependence=INDEPENDENT, prevalence=0.3))
    assert diagrams.two_by_two(setup.population, setup.design.wording).rows == (
        ("Positive", "270", "70"),
        ("Negative", "30", "630"),
    )
    diseased, _ = diagrams.overlaps(setup.population, ("New", "Old"), setup.design.wording)
    assert diseased.sentence == "Of 100 with the disease, both find 72, only New 18, and only Old 8."


@pytest.mark.parametrize(
    ("saving", "words"), [(0.25, "25% less than"), (-0.25, "25% more than"), (0.004, "about the same as")]
)
def test_a_saving_has_its_direction(saving, words, remembered):
    cheapest = Cheapest(cost=750, plain_n=400, plain_cost=1000, saving=saving)
    found = cost.sentences(replace(example_plan("case-control"), allocation=cheapest))
    assert f"In simulation this costs {words} equal groups, which would need 400 subjects." in found


@pytest.mark.parametrize(
    ("low", "high", "words"),
    [
        (0.82, 0.86, "500 subjects at 82.0% and 250 subjects at 86.0%"),
        (None, 0.86, "250 subjects at 86.0%"),
        (0.82, None, "500 subjects at 82.0%"),
    ],
)
def test_the_tornado_keeps_each_size_with_its_value(low, high, words, remembered):
    plan = replace(example_plan("paired"), tornado=(Swing("tests.1.ppv", low, high, 500, 250, 350),))
    text, chart = uncertainty.blocks(plan)[-2:]
    assert text.text == f"The size is most sensitive to the PPV of {plan.design.names[0]}: the formula gives {words}."
    bars = {series.label: series.y for series in chart.panels[0].series}
    assert bars == {"Lower value": (low and 500,), "Higher value": (high and 250,)}


def test_the_formulas_terms_are_connors(rough):
    plan = planner.plan(study("case-control", PAIR, SENSITIVITY, dependence=INDEPENDENT))
    blocks = formula.blocks(plan)
    # The tests disagree on 0.9 x 0.2 + 0.1 x 0.8 = 0.26 of the cases, who are half of the subjects.
    assert "δ = 0.1 is the assumed difference, and δ₀ = 0" in words_of(blocks)
    assert f"σ₁² = {2 * (0.26 - 0.1**2):g} as assumed, and σ₀² = {2 * 0.26:g} at the nearest" in words_of(blocks)
    shown = [equations.plain(block.math) for block in blocks if isinstance(block, Equation)]
    assert shown[-1] == "n = (z(1 − α / sides) σ₀ + z(power) σ₁)² / (δ − δ₀)²"


def test_a_size_that_the_allocation_forces_is_not_called_rounding(rough):
    hypothesis = SENSITIVITY | {"target": 0.85}
    plan = planner.plan(study("case-control", [{"sensitivity": 0.95}], hypothesis, controls_per_case=0.001))
    assert "the next size that the design allows is 1,502 subjects" in words_of(formula.blocks(plan))


@pytest.mark.parametrize(
    ("endpoint", "status", "count"), [("sensitivity", "diseased", "78"), ("specificity", "non-diseased", "154")]
)
def test_the_expected_numbers_give_the_count_that_the_test_rests_on(endpoint, status, count, rough):
    # They disagree on 0.26 of 300 with the disease, and on 0.1 x 0.85 + 0.9 x 0.15 = 0.22 of the other 700.
    stated = study("paired", PAIR, {"endpoints": [endpoint]}, {"n": 1000}, INDEPENDENT, prevalence=0.3)
    table = plan_tables.expected(planner.plan(stated))
    assert table.rows[-2:] == (
        ("On whom the tests disagree", "232"),
        (f"On whom the tests disagree, and {status}", count),
    )
    assert f"rests on the {status} subjects on whom the tests disagree: about {count} are" in table.note


def test_an_expected_interval_runs_upwards_and_stops_short_of_certainty(rough):
    stated = study("case-control", [{"sensitivity": 0.98}], SENSITIVITY | {"target": 0.95, "alpha": 0.025}, {"n": 60})
    # The quantiles of Beta(29.4, 1.6) and Beta(30.4, 0.6) are 0.8490 and 0.99994.
    assert plan_tables.expected_intervals(planner.plan(stated)).rows[0][1:] == ("98.0%", "84.9% to >99.9%")


def test_where_nothing_is_detectable_the_table_claims_no_power(rough):
    plan = planner.plan(design(goal={"n": 12, "power": 0.99}))
    table = plan_tables.detectable(plan)
    assert table.rows[0][1:] == ("none", "–")
    assert f"gives a power of 99%. At the assumed values the power is {plan.recommended.power:.1%}." in table.note


def null(kind, endpoint, error, replicates, names):
    se, exact = (0.001, False) if replicates else (0.0, True)
    return NullCheck(
        kind=kind,
        endpoints=(endpoint,),
        tests=names,
        type_i_error=error,
        type_i_error_se=se,
        replicates=replicates,
        exact=exact,
    )


def test_the_nulls_tried_are_listed_and_the_highest_is_marked(rough):
    plan = planner.plan(design(goal={"n": 300}, hypothesis__sides=1, hypothesis__rule="all", **BOTH))
    names = plan.design.names
    nulls = (null("moved", "ppv", 0.021, 2000, names), null("nearest", "npv", 0.031, None, names))
    blocks = simulation.blocks(replace(plan, recommended=replace(plan.recommended, nulls=nulls)))
    assert blocks[-1].rows == (("Moved", "PPV", "2.1% ± 0.10", "2,000"), ("Nearest", "NPV", "3.1%", "all, summed"))
    assert blocks[-1].marked == 1
    assert "the highest of the nulls tried" in words_of(blocks)
    assert "that comparison's own rate of rejection" in words_of(blocks)


def test_a_calibrated_size_stands_beside_the_recommended_one(remembered):
    plan = example_plan("paired")
    cured = Calibrated(nominal_alpha=0.032, recommended=replace(plan.recommended, n=400, nominal_alpha=0.032))
    table = plan_tables.formula_against_simulation(replace(plan, calibrated=cured))
    columns = {heading: {row[0]: row[i] for row in table.rows} for i, heading in enumerate(table.header)}
    assert (columns["Calibrated"]["Subjects"], columns["Calibrated"]["Nominal level"]) == ("400", "3.2%")
    assert columns["Recommended"]["Nominal level"] == "5%"


def test_calibration_is_explained_with_each_level_in_its_place(remembered):
    plan = example_plan("paired")
    setup = replace(plan.setup, design=planner.vary(plan.design, {"hypothesis.calibrate": True}))
    assert "already at most 5%" in words_of(simulation.blocks(replace(plan, setup=setup)))
    plan = replace(plan, setup=replace(setup, procedure=setup.procedure.with_method(calibrated_alpha=0.032)))
    account = words_of(simulation.blocks(plan))
    assert re.search(r"nominal level of 3\.2%, .* at most 5% .* intervals follow it, at 96\.8%", account)
    assert "The level α is the nominal one, 3.2%." in words_of(formula.blocks(plan))


def test_a_half_width_has_the_same_unit_in_its_table_and_its_plot(remembered):
    plan = example_plan("one-test-precision")
    assert plan.design.goal.half_width == 0.05
    rows = {label: cells for label, *cells in plan_tables.formula_against_simulation(plan).rows}
    assert rows["Median half-width, percentage points"][0] == "5.00"
    panel = plan_charts.size_chart(plan).panels[0]
    assert (panel.y.label, panel.guides[0].label) == ("Median half-width, percentage points", "goal 5")


def test_a_caption_says_whose_prevalence_is_wrong(rough):
    for changes, words in (
        ({}, "the prevalence is not as assumed"),
        (CASE_CONTROL, "analysis uses a wrong prevalence"),
    ):
        assert words in plan_charts.prevalence_chart(planner.plan(design(goal={"n": 300}, **changes))).caption


@pytest.mark.parametrize("name", ["paired", "case-control", "one-test-precision", "one-test-target", "screening-arms"])
def test_no_table_or_caption_has_idle_digits_or_claims_every_null(name, remembered):
    blocks = report_of(example_plan(name)).blocks
    texts = [block.caption for block in blocks if isinstance(block, Chart)]
    for grid in (block for block in blocks if isinstance(block, Grid)):
        texts += [grid.note, *grid.header, *(cell for row in grid.rows for cell in row)]
    assert [text for text in texts if re.search(r"\.\d{4}|at worst|least favourable|[{}]", text)] == []


def test_a_blank_line_parts_paragraphs_in_every_format(tmp_path, remembered):
    from pypdf import PdfReader

    text = "The first.\n\nThe second."
    plan = replace(example_plan("paired"), justification=text)
    assert markup.paragraph(plan, markup="html").endswith("The first.</p><p>The second.</p>")
    assert markup.paragraph(plan, markup="latex").endswith(text)

    report = Report("Title", "Kind", "Footer", (Text(text),), "", "")
    (tmp_path / "r.docx").write_bytes(word.word_file(report, "a4"))
    assert [each.text for each in docx.Document(tmp_path / "r.docx").paragraphs[-2:]] == ["The first.", "The second."]
    (tmp_path / "r.pdf").write_bytes(pdf.Typeset(report, "a4").pdf())
    assert "The first.\nThe second." in PdfReader(tmp_path / "r.pdf").pages[0].extract_text()


def test_the_screen_shows_no_key_of_the_file_in_the_advice_to_calibrate():
    assert on_screen("Calibrate it (calibrate = true): run at 1.4%.") == "Calibrate it: run at 1.4%."
