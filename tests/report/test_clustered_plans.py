"""What a clustered plan says, in the user's own words."""

import string

import pytest

import planner
from planner.cli import main
from planner.common.nouns import Noun
from planner.editing.trend import proposed_list
from planner.report.blocks import Grid
from planner.report.documents.content import report_of
from planner.report.figures.participants import flow_of
from planner.report.sections import clusters
from planner.report.words.answer_panel import headline, of_plan
from planner.report.words.clusters import formula_summary
from planner.report.words.inputs import usual_inputs
from planner.report.words.method_names import name_of
from planner.sentences.studies.clustered import INSTEAD
from planner.solver.kinds.stated import stated_setup
from tests.helpers import by_accuracy, study

pytestmark = pytest.mark.usefixtures("remembered", "rough")

TESTS = by_accuracy((0.88, 0.85), (0.85, 0.72))
DEPENDENCE = {"scale": "fraction_of_max", "diseased": 0.4, "non_diseased": 0.4}
LESIONS = {"mean": 3, "sd": 2, "disease": 0.3, "results": 0.3}


def clustered(kind="paired", endpoint="ppv", goal=None, tests=TESTS, **settings):
    hypothesis = {"endpoints": [endpoint], "sides": 1, "alpha": 0.025}
    dependence = DEPENDENCE if len(tests) > 1 and kind != "unpaired" else None
    settings = {"prevalence": 0.4, "simulation__replicates": 200} | settings
    settings = {f"clusters__{key}": value for key, value in LESIONS.items()} | settings
    return study(kind, tests, hypothesis, goal, dependence, **settings)


def report_text(plan):
    return " ".join(getattr(block, "text", "") for block in report_of(plan).blocks)


@pytest.mark.parametrize(
    ("one", "many"),
    [
        ("tooth", "teeth"),
        ("biopsy", "biopsies"),
        ("kidney", "kidneys"),
        ("sample", "samples"),
        ("clinic", "clinics"),
        ("Woman", "Women"),
        ("human", "humans"),
        ("batch", "batches"),
        ("fetus", "fetuses"),
        ("metastasis", "metastases"),
        ("wisdom tooth", "wisdom teeth"),
        ("region of interest", "regions of interest"),
        ("ROI", "ROIs"),
        ("病変", "病変"),
    ],
)
def test_plurals(one, many):
    assert Noun(one).counted(1) == f"1 {one}"
    assert Noun(one).counted(1200) == f"1,200 {many}"


def test_no_sentence_for_clusters_loses_a_figure():
    def blanks(sentence):
        return {name for _, name, _, _ in string.Formatter().parse(sentence) if name}

    lost = {name for usual, instead in INSTEAD.items() for name in blanks(usual) - blanks(instead)}
    # These phrases describe independent subjects.
    assert lost == {"study", "cases_or_controls"}


def test_lesions_within_patients():
    plan = planner.plan(clustered(tests__1__name="New", tests__2__name="Standard"))
    n = plan.recommended.n
    top = headline(plan)
    assert (top.value, top.unit) == (str(n), "patients to enrol")
    assert top.detail.startswith(f"With about {3 * n} lesions, the study has a simulated power of ")
    assert ("Times as many lesions as if they were independent", "1.72") in of_plan(plan).lines
    for form in (plan.justification, plan.short_justification):
        assert (
            "Lesions per patient average 3 (SD 2), with intraclass correlations of 0.3 for disease status and 0.3 for "
            "test results, giving a design effect of 1.72."
        ) in form
        assert f"A power of 80% requires {n} patients (about {3 * n} lesions). About {1.2 * n:.0f} lesions are" in form
    assert len(plan.justification.split("\n\n")[0].split()) <= 205
    assert "Every lesion will receive both tests and the reference standard." in plan.justification

    # A reviewer's way: the independent size, times the design effect, over the mean.
    independent = planner.closed_form(planner.vary(plan.design, {"clusters": None})).n
    assert plan.formula.n == pytest.approx(independent * 1.72 / 3, abs=1)
    assert f"and would ask for {independent} if they were independent." in plan.justification
    larger = planner.closed_form(planner.vary(plan.design, {"clusters.mean": 4})).n
    one_more = f"One more lesion per patient would take the formula's size from {plan.formula.n} to {larger} patients."
    assert formula_summary(plan.setup) == f"These values give a design effect of 1.72. {one_more}"
    assert one_more in clusters.plain_blocks(plan)[-1].text
    assert "The draws are plain random ones (seed 1)" in report_text(plan)


def test_cases_have_only_diseased_units():
    words = {"clusters__unit": "biopsy", "clusters__of": "woman"}
    plan = planner.plan(clustered("case-control", "sensitivity", {"n": 6}, controls_per_case=2, **words))
    # 1 + (3 + 4 / 3 - 1) 0.3 = 2.
    for sentence in (
        "Cases are women whose biopsies are all diseased by the reference standard, and controls (2 per case) have no "
        "such biopsy.",
        "with an intraclass correlation of 0.3 for test results, giving a design effect of 2.00.",
        "With 6 women (2 cases and 4 controls, with about 18 biopsies), the power is",
        "This rests on only 6 biopsies with the disease.",
        "With only 6 women, the design effect will be poorly estimated",
    ):
        assert sentence in plan.justification
    assert "With only 6 women, the design effect will be poorly estimated" in plan.short_justification
    assert "2 cases, With the disease, About 6 biopsies." in flow_of(plan.design, plan.setup, 6).text
    (effects,) = (block for block in clusters.blocks(plan) if isinstance(block, Grid))
    assert effects.rows == (("Sensitivity", "2.00", "1.5"),)


def test_patients_within_randomised_clinics(tmp_path, capsys):
    words = {"clusters__unit": "patient", "clusters__of": "clinic", "clusters__mean": 10}
    design = clustered("unpaired", goal={"n": 18}, loss=0.1, verification=[1, 0.5], **words)
    plan = planner.plan(design)
    assert (
        "Clinics will be allocated in equal numbers to one of the tests. Every patient will receive the test of the "
        "clinic's arm. Of the patients, we will apply the reference standard to all of those with a positive result"
    ) in plan.justification
    assert "we will enrol 20 clinics (10 in each arm, with about 200 patients)." in plan.justification
    flow = flow_of(design, plan.setup, 18).text
    assert flow.startswith("20 clinics enrolled. 18 with usable results, 2 lost (10%), About 180 patients")
    # 90 × (0.4 × 0.88 + 0.6 × 0.15) = 39.8.
    assert "9 clinics in arm 1, Test 1, About 90 patients." in flow
    assert "40 patients positive" in flow

    planner.save_design(design, tmp_path / "d.toml")
    main(["plan", str(tmp_path / "d.toml")])
    main(["simulate", str(tmp_path / "d.toml"), "--n", "18"])
    shown = capsys.readouterr().out
    assert "Patients within clinics" in shown
    assert shown.count("Patients, expected") == 2
    assert "ubject" not in shown


def test_very_many_clusters_are_said_to_be_pooled():
    plan = planner.plan(clustered(goal={"n": 100_000}))
    assert plan.clusters.pooled
    assert "This study has so many patients that they are not drawn one by one" in report_text(plan)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({}, "the restricted score test adjusted for clustering"),
        ({"endpoint": "specificity"}, "Obuchowski's test for clustered pairs"),
        (
            {"endpoint": "specificity", "hypothesis__margin": -0.05},
            "the restricted score test of the difference adjusted for clustering",
        ),
        ({"endpoint": "specificity", "kind": "unpaired"}, "the restricted score test adjusted for clustering"),
        (
            {"endpoint": "sensitivity", "tests": TESTS[:1], "hypothesis__target": 0.7},
            "the restricted score test adjusted for clustering",
        ),
        (
            {"hypothesis__statistic": "wald"},
            "the Wald test of the difference with sandwich standard errors for clustering",
        ),
    ],
)
def test_the_test_is_named_truthfully(changes, name):
    setup = stated_setup(clustered(**changes))
    assert name_of(setup.procedure, setup.sampling) == name


def test_the_clusters_can_be_varied():
    design = clustered(clusters__unit="tooth", clusters__of="child")
    labels = usual_inputs(design)
    assert (labels["clusters.mean"], labels["clusters.sd"]) == ("Teeth per child", "SD of teeth per child")
    for key in (f"clusters.{key}" for key in LESIONS):
        result = planner.sweep(design, {key: proposed_list(design, key)}, simulate=False)
        assert len(result.scenarios) >= 3
        assert all(scenario.formula for scenario in result.scenarios)
