"""What a reviewer looks for in the documents."""

import re
import zipfile

import pytest
from pypdf import PdfReader

import planner
from planner.design.grid import split_values
from planner.report.documents.content import report_of
from planner.report.figures import plan_tables
from tests.helpers import CASE_CONTROL, TWO_PHASE, design, example_plan

pytestmark = pytest.mark.usefixtures("remembered")


@pytest.mark.parametrize("name", ["paired", "two-phase"])
def test_every_page_has_its_own_number(name, tmp_path):
    planner.write_report(example_plan(name), tmp_path / "r.pdf")
    pages = [page.extract_text() for page in PdfReader(tmp_path / "r.pdf").pages]
    assert [re.findall(r"(\d+) / (\d+)", page)[-1] for page in pages] == [
        (str(i), str(len(pages))) for i in range(1, len(pages) + 1)
    ]
    assert all(words in pages[0] for words in ("subjects to enrol", "Justification", "Assumptions", "Sources"))


def test_digits_follow_the_effect():
    tests = [{"sensitivity": 0.9, "specificity": 0.92}, {"sensitivity": 0.8, "specificity": 0.9}]
    plan = planner.plan(design(tests=tests, study__prevalence=0.005, hypothesis__endpoints=["npv"]))
    # By Bayes' rule, 0.9154 / 0.9159 and 0.8955 / 0.8965.
    assert "99.945% and 99.888%" in plan.justification
    assert not re.search(r"99\.9%", str(report_of(plan).blocks))


def test_the_author_the_sources_and_real_equations(tmp_path):
    stated = {"author": "The trial unit", "study__source": "Clinic audit", "tests__1__source": "A <b>pilot</b>"}
    planner.write_report(planner.plan(design(goal={"n": 300}, **stated)), tmp_path / "r.docx")
    text = zipfile.ZipFile(tmp_path / "r.docx").read("word/document.xml").decode()
    assert all(words in text for words in ("The trial unit", "Clinic audit", "A &lt;b&gt;pilot", "<m:oMath", "<m:f>"))


def test_the_short_paragraph_holds_all_that_the_size_rests_on():
    imputed = planner.plan(design(goal={"n": 400}, hypothesis__missing="mi", **TWO_PHASE)).short_justification
    assert "imputation" in imputed
    assert all(f"{rate:.0%}" in imputed for rate in TWO_PHASE["study__verification"])
    surveyed = planner.plan(design(goal={"n": 400}, uncertainty__prevalence_sample=2000, **CASE_CONTROL))
    assert "survey of 2,000" in surveyed.short_justification


def test_a_range_stands_for_its_values():
    assert split_values("0.78 to 0.90 by 0.02") == ["0.78", "0.8", "0.82", "0.84", "0.86", "0.88", "0.9"]
    assert split_values("300 to 100 by 100") == ["300", "200", "100"]
    with pytest.raises(planner.InputError, match="needs a step"):
        split_values("0.1 to 0.2")


def test_saved_scenarios_are_planned_with_the_design():
    base = design(goal={"n": 300})
    plan = planner.plan(planner.vary(base, {"scenarios": {"tests.1.ppv": "0.82 to 0.84 by 0.02"}}))
    assert [scenario.formula.power for scenario in plan.scenarios.scenarios] == [
        planner.closed_form(planner.vary(base, {"tests.1.ppv": ppv})).power for ppv in (0.82, 0.84)
    ]


def test_a_column_of_half_widths_keeps_its_zeros():
    widths = [row[1] for row in plan_tables.prevalence(example_plan("one-test-precision")).rows]
    assert [len(width.split()[0]) for width in widths] == [len("5.00")] * 7
