"""What is written and drawn from a plan of scores or of readers."""

import math
import re
from functools import cache

import pytest
from scipy import integrate, optimize, stats

import planner
from planner.comparison.results import Comparison
from planner.report.blocks import Chart, Flow, Grid, Headline, Text
from planner.report.documents.content import report_of
from planner.report.documents.sweep_table import sweep_rows_in_words
from planner.report.figures.assumed_roc import roc_chart
from planner.report.figures.comparison import curve_charts
from planner.report.figures.comparison_rows import result_rows, stated_rows
from planner.report.sections import readers, scenarios
from planner.report.words import answer_panel, caveats, comparison, inputs, tab_verdicts
from planner.report.words.verdict import verdict
from tests.helpers import pdf_text

pytestmark = pytest.mark.usefixtures("rough")

CASE_CONTROL = {"design": "case-control"}
COHORT = {"design": "cohort", "prevalence": 0.3}
AUCS = [{"name": "New", "auc": 0.88}, {"name": "Old", "auc": 0.76}]
BINARY = [{"sensitivity": 0.9, "specificity": 0.88}, {"sensitivity": 0.75, "specificity": 0.72}]
PANEL = {"count": 5, "correlation": 0.5, "spread": 0.04, "consistency": 0.7, "source": "Our pilot of 2024"}
TWO_OF_THREE = {"count": 3, "correlation": 0.6, "succeed": 2}


def stated(tests, study=CASE_CONTROL, *, goal=None, endpoints=("auc",), hypothesis=None, **tables):
    document = {
        "study": study,
        "tests": tests,
        "hypothesis": {"endpoints": list(endpoints), **(hypothesis or {})},
        "goal": goal or {"power": 0.8},
        "simulation": {"replicates": 400},
        **tables,
    }
    if len(tests) == 2 and study["design"] != "unpaired":
        document["dependence"] = {"diseased": 0.5, "non_diseased": 0.3}
    return planner.parse_design(document)


DESIGNS = {
    "scores": stated([AUCS[0] | {"sd_ratio": 0.6}, AUCS[1]], CASE_CONTROL | {"controls_per_case": 2}),
    "target": stated(AUCS[:1], COHORT, hypothesis={"target": 0.75, "alpha": 0.025}),
    "width": stated(AUCS[:1], COHORT, goal={"half_width": 0.07}),
    "arms": stated(
        AUCS, {"design": "unpaired", "prevalence": 0.4}, hypothesis={"margin": -0.05, "sides": 1, "alpha": 0.025}
    ),
    "range": stated(AUCS, COHORT, uncertainty={"prevalence": [0.2, 0.4]}),
    "readers": stated(AUCS, CASE_CONTROL | {"loss": 0.1}, readers=PANEL),
    "few": stated(AUCS, readers=PANEL | {"count": 2}),
    "given": stated(AUCS, goal={"n": 60}, readers=PANEL | {"count": 2}),
    "binary": stated(BINARY, endpoints=("sensitivity", "specificity"), readers=PANEL),
    "succeed": stated(AUCS, readers=TWO_OF_THREE),
    "binary succeed": stated(BINARY, endpoints=("sensitivity", "specificity"), readers=TWO_OF_THREE),
    "unchecked": stated([AUCS[0], {"auc": 0.877}], COHORT),
    "unchecked width": stated(AUCS[:1], COHORT, goal={"half_width": 0.002}),
}


@cache
def planned(name):
    return planner.plan(DESIGNS[name])


def texts_of(block):
    if isinstance(block, Grid):
        return [*block.header, *(cell for row in block.rows for cell in row), block.note]
    if isinstance(block, Chart):
        return [block.title, block.caption, *(series.label for panel in block.panels for series in panel.series)]
    if isinstance(block, Headline):
        return [block.value, block.unit, block.verdict, block.detail]
    is_prose = isinstance(block, Flow) or (isinstance(block, Text) and block.style not in ("code", "reference"))
    return [block.text] if is_prose else []


def all_that_is_said(plan):
    panel = answer_panel.of_plan(plan)
    said = [text for block in report_of(plan).blocks for text in texts_of(block)]
    said += [plan.short_justification, panel.caption, panel.detail, panel.caveat, *map(" ".join, panel.lines)]
    return "\n".join([*said, tab_verdicts.size(plan), tab_verdicts.prevalence(plan), tab_verdicts.methods(plan)])


def first_paragraph(plan):
    return plan.justification.split("\n\n")[0]


def figures(pattern, text):
    return [float(figure) for figure in re.search(pattern.replace("#", r"(\d+(?:\.\d+)?)"), text).groups()]


def both_below(z1, z2, correlation):
    """The covariance of two normals' being below z1 and z2, by Plackett's integral."""

    def density(r):
        return math.exp(-(z1**2 - 2 * r * z1 * z2 + z2**2) / (2 * (1 - r**2))) / (2 * math.pi * math.sqrt(1 - r**2))

    return integrate.quad(density, 0, correlation)[0]


@pytest.mark.parametrize("name", DESIGNS)
def test_nothing_is_said_that_is_true_only_of_a_table(name):
    said = all_that_is_said(planned(name))
    for untrue in ("iscordant", "disagree", "quasi", "Sobol", "Wald", "multinomial", "expected table", "Tick", "{"):
        assert untrue not in said
    assert "Remove this" not in said
    if DESIGNS[name].has_scores:
        assert not re.search(
            r"PPV|LR\+|[Ss]ensitivity|positive|\ba AUC|AUCs? (of|above) [\d.]+%|± ?\S+ percentage", said
        )


@pytest.mark.parametrize("name", ["scores", "target", "width", "arms", "range", "readers", "binary", "succeed"])
def test_the_first_paragraph_is_at_most_200_words_besides_any_warning(name):
    plan = planned(name)
    assert len(first_paragraph(plan).split()) - len(caveats.warnings(plan).split()) <= 200


def test_the_size_of_two_scores_can_be_recomputed_from_the_first_paragraph():
    plan = planned("scores")
    text = first_paragraph(plan)
    aucs = figures("an AUC of # for New and an AUC of # for Old", text)
    ratios = figures(r"binormal .* \(non-diseased to diseased\) of # for New and # for Old", text)
    correlations = figures("# among diseased and # among non-diseased", text)
    (controls,) = figures(r"\(# per case\)", text)
    alpha, power = figures("DeLong's test .* two-sided significance level of #%. A power of #%", text)

    z = stats.norm.ppf(aucs)
    of_cases = [1 / math.hypot(1, ratio) for ratio in ratios]
    of_controls = [ratio / math.hypot(1, ratio) for ratio in ratios]
    variance = 0
    for (s1, s2), rho, subjects in zip((of_cases, of_controls), correlations, (1, controls), strict=True):
        own = both_below(z[0], z[0], s1**2) + both_below(z[1], z[1], s2**2)
        variance += (own - 2 * both_below(*z, rho * s1 * s2)) / subjects
    cases = (stats.norm.isf(alpha / 200) + stats.norm.ppf(power / 100)) ** 2 * variance / (aucs[0] - aucs[1]) ** 2

    assert plan.formula.cases == math.ceil(cases)
    assert f"binormal scores) gives {plan.formula.n} subjects" in plan.justification
    assert f"pROC and PASS use, gives {plan.obuchowski.n} subjects" in plan.justification


def hillis_cases(aucs, between_tests, readers, between_readers, spread, consistency):
    """For equal groups and SDs, two-sided 5% and a power of 80%."""
    z = stats.norm.ppf(aucs)
    shares = [optimize.brentq(lambda rho, x=x: both_below(x, x, rho) - spread**2, 0, 0.9) for x in z]
    of_readers = same = other = 0
    for i, j, weight in ((0, 0, 1), (1, 1, 1), (0, 1, -2)):
        skill = math.sqrt(shares[i] * shares[j]) * (1 if i == j else consistency)
        of_readers += weight * both_below(z[i], z[j], skill)
        for a in between_tests:
            subject = math.sqrt((1 - shares[i]) * (1 - shares[j])) * (1 if i == j else a) / 2
            same += weight * (both_below(z[i], z[j], skill + subject) - both_below(z[i], z[j], skill))
            other += weight * both_below(z[i], z[j], between_readers * subject)

    def power(cases):
        d = of_readers + (same + (readers - 1) * other) / cases
        degrees = (readers - 1) * d**2 / (of_readers + (same - other) / cases) ** 2
        return stats.ncf.sf(stats.f.isf(0.05, 1, degrees), 1, degrees, readers * (aucs[0] - aucs[1]) ** 2 / d)

    return next(cases for cases in range(5, 1000) if power(cases) >= 0.8)


def test_the_size_for_readers_can_be_recomputed_from_either_form_of_the_paragraph():
    plan = planned("readers")
    for text, of_aucs, of_dependence in (
        (first_paragraph(plan), "AUC of # for New and an AUC of # for Old", "# among diseased and # among non"),
        (plan.short_justification, "AUCs of # and #", r"# \(diseased\) and # \(non-diseased\)"),
    ):
        assert "with equal SDs" in text
        assert "Obuchowski and Rockette's test" in text
        cases = hillis_cases(
            figures(of_aucs, text),
            figures(of_dependence, text),
            *figures("Each of # readers", text),
            *figures("of one subject correlate #, times the between-test correlation", text),
            *figures(r"own AUCs have an SD of # \(probit-normal, correlated # between tests", text),
        )
        assert plan.formula.cases == cases


def test_the_printed_terms_of_hillis_formula_give_its_size():
    said = all_that_is_said(planned("readers"))
    effect, t, s, c, n = figures("δ = #, δ₀ = 0, T = #, S = # and C = #. This gives n = #", said)
    variance = t / 5 + (s + 4 * c) / (5 * n)
    degrees = 4 * (5 * variance) ** 2 / (t + (s - c) / n) ** 2
    power = stats.ncf.sf(stats.f.isf(0.05, 1, degrees), 1, degrees, effect**2 / variance)
    assert power == pytest.approx(0.8, abs=2e-4)


def test_the_answer_gives_the_readers_and_the_reads_of_all_who_are_enrolled():
    plan = planned("readers")
    reads = f"up to {plan.recommended.enrol * 5 * 2:,} reads"
    assert answer_panel.of_plan(plan).caption == "Subjects to enrol, for 5 readers"
    for text in (verdict(plan), first_paragraph(plan), plan.short_justification, readers.verdict(plan)):
        assert reads in text
    said = all_that_is_said(plan)
    assert f"{plan.recommended.cases * 10:,} reads, 10 for each subject" in said
    assert "For the readers: Our pilot of 2024" in said


def test_the_trade_marks_the_plan_and_counts_each_rows_reads():
    plan = planned("readers")
    table, chart = readers.trade_table(plan), readers.trade_chart(plan)
    assert table.rows[table.marked][:2] == ("5", str(plan.formula.n))
    for count, subjects, reads, _ in ([int(cell.replace(",", "")) for cell in row] for row in table.rows):
        assert reads == 2 * count * subjects
    assert [panel.y.label for panel in chart.panels] == ["Subjects", "Reads"]
    assert readers.trade_table(planned("given")).header == ("Readers", "Power", "Reads")
    assert readers.blocks(planned("scores")) == []


def test_a_plan_for_more_readers_than_were_stated_leads_with_that():
    plan = planned("few")
    for text in (verdict(plan), plan.justification, plan.short_justification, readers.verdict(plan)):
        assert text.startswith("With 2 readers, no number of subjects gives a power of 80%")
        assert text.count(f"therefore for {plan.readers.count} readers") == 1


def test_a_given_size_with_too_few_readers_is_not_told_to_enrol_more():
    plan = planned("given")
    assert "it takes more readers" in verdict(plan)
    assert "larger" not in verdict(plan)
    for text in (first_paragraph(plan), plan.short_justification, answer_panel.of_plan(plan).caveat):
        assert "With 2 readers, no number of subjects" in text


def test_readers_who_must_each_succeed_must_do_better_and_their_rule_has_its_own_error():
    plan = planned("succeed")
    said = all_that_is_said(plan)
    for text in (first_paragraph(plan), plan.short_justification):
        assert "at least 2 of the 3 show a significantly better result" in text
    assert "to show a higher AUC" in verdict(plan)
    assert f"reached {plan.recommended.worst_type_i_error:.1%}, with 2 of the 3 readers on the" in plan.justification
    for untrue in ("either direction", "≠", "liberal", "in keeping with", "Hillis", "probit"):
        assert untrue not in said


@pytest.mark.parametrize("name", ["unchecked", "unchecked width"])
def test_a_plan_that_was_not_simulated_never_says_that_it_was(name):
    plan = planned(name)
    assert plan.recommended.unchecked
    for text in (verdict(plan), first_paragraph(plan), plan.short_justification, tab_verdicts.size(plan)):
        assert "too large to simulate" in text
    claims = r"[Ss]imulated|Simulation|simulations|Monte Carlo|seed|checked size|half of|Half of|nulls tried"
    assert not re.search(claims, all_that_is_said(plan))


def test_the_area_under_the_drawn_curve_is_the_assumed_auc():
    *curves, _ = roc_chart(planned("scores").setup).panels[0].series
    areas = [integrate.trapezoid(curve.y, curve.x) for curve in curves]
    assert areas == pytest.approx([0.88, 0.76], abs=1e-3)
    assert roc_chart(planned("binary").setup) is None


def test_a_sweep_names_the_new_keys_and_gives_each_its_unit():
    design = DESIGNS["readers"]
    result = planner.sweep(design, {"readers.count": [2, 5, 6.5], "tests.1.auc": [0.88]}, simulate=False)
    table = scenarios.sweep_grid(result)
    too_few, as_planned, not_whole = table.rows
    enrol = planned("readers").formula.enrol
    assert table.header == ("Readers", "AUC of New", "Subjects to enrol, by formula", "Reads", "Remarks")
    assert as_planned[:4] == ("5", "0.88", str(enrol), f"{10 * enrol:,}")
    assert too_few[-1].startswith("With 2 readers")
    assert not_whole[0] == "6.5"
    assert "Reads" in sweep_rows_in_words(result)[0]

    assert inputs.unit_of("readers.spread", design) == "number"
    assert inputs.unit_of("readers.spread", DESIGNS["binary"]) == "percent"
    assert inputs.unit_of("hypothesis.margin", DESIGNS["arms"]) == "number"
    assert {"tests.2.auc", "readers.count", "readers.consistency"} <= set(inputs.usual_inputs(design))
    assert "readers.spread" not in inputs.usual_inputs(DESIGNS["succeed"])


def compared(*names):
    return Comparison.of([planned(name) for name in names], names)


def test_a_comparison_counts_reads_and_says_which_plan_was_amended():
    result = compared("few", "readers")
    rows = {row.label: [entry.number for entry in row.entries] for row in (*stated_rows(result), *result_rows(result))}
    fewest = planned("few").readers.count
    assert comparison.verdict(result).startswith(f"“few” is planned for {fewest} readers")
    assert rows["Readers"] == [fewest, 5]
    assert rows["Readers as stated, who were too few"] == [2, None]
    assert rows["Reads done"] == [2 * plan.readers.count * plan.recommended.enrol for plan in result.plans]


def test_the_mean_of_readers_and_a_rule_on_each_are_different_questions():
    assert "do not all ask the same question" in comparison.verdict(compared("readers", "succeed"))


def test_a_comparison_draws_the_formulas_curve_of_a_plan_that_was_not_simulated():
    result = compared("range", "unchecked")
    (chart,) = curve_charts(result)
    _, by_formula, marks = chart.panels[0].series
    assert len(by_formula.x) > 5
    assert marks.x == tuple(plan.recommended.n for plan in result.plans)
    assert "“unchecked” are by formula alone" in comparison.verdict(result)


@pytest.mark.parametrize("name", ["scores", "readers", "binary succeed"])
def test_the_equations_can_be_set(name, tmp_path):
    for ending in ("pdf", "docx"):
        planner.write_report(planned(name), tmp_path / f"plan.{ending}")
    assert "This gives n =" in " ".join(" ".join(pdf_text(tmp_path / "plan.pdf")).split())


def test_a_half_width_that_was_not_simulated_is_no_median():
    plan = planned("unchecked width")
    assert [label for label, _ in answer_panel.of_plan(plan).lines] == ["Half-width by formula"]
