"""The Word report, the paragraph's other forms, the plots' files, and what a report restores."""

import csv
import re
from itertools import product

import docx
import pytest
from pypdf import PdfReader, PdfWriter

import planner
from planner.cli import main
from planner.examples import examples
from planner.report.blocks import Grid, Heading
from planner.report.documents.content import report_of
from planner.report.documents.export import write_chart
from planner.report.figures import plan_charts
from planner.report.figures.chart import Chart
from planner.report.figures.flow import Flow
from planner.report.words import markup
from tests.helpers import BOTH, CASE_CONTROL, CASS, THREE, TWO_PHASE, design, example_plan, run


@pytest.mark.parametrize("name", ["paired", "case-control", "two-phase", "three-tests"])
def test_word_has_real_headings_tables_and_figures(name, tmp_path, remembered):
    plan = example_plan(name)
    planner.write_report(plan, tmp_path / "report.docx")
    document, blocks = docx.Document(tmp_path / "report.docx"), report_of(plan).blocks
    assert [p.text for p in document.paragraphs if p.style.name == "Heading 1"] == [
        b.text for b in blocks if isinstance(b, Heading)
    ]
    assert plan.justification in "\n\n".join(p.text for p in document.paragraphs)
    tables = [[tuple(cell.text for cell in row.cells) for row in table.rows] for table in document.tables]
    assert tables == [[b.header] * bool(b.header) + list(b.rows) for b in blocks if isinstance(b, Grid)]
    assert len(document.inline_shapes) == sum(isinstance(b, Chart | Flow) for b in blocks) >= 3


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("Letter", (612, 792))])
def test_paper_sizes(paper, size, tmp_path, remembered):
    assert main(["report", str(examples()["paired"]), "-o", str(tmp_path / "r.docx"), "--paper", paper]) == 0
    section = docx.Document(tmp_path / "r.docx").sections[0]
    assert (round(section.page_width.pt), round(section.page_height.pt)) == size
    planner.write_report(example_plan("paired"), tmp_path / "r.pdf", paper=paper)
    assert tuple(round(side) for side in PdfReader(tmp_path / "r.pdf").pages[0].mediabox[2:]) == size


def test_an_analysis_as_word(tmp_path):
    planner.write_report(planner.analyze_counts(*CASS), tmp_path / "a.docx")
    assert "473" in [cell.text for table in docx.Document(tmp_path / "a.docx").tables for cell in table._cells]


def test_the_reports_python_reproduces_it_and_its_pdf_restores_the_design(tmp_path, monkeypatch, rough):
    plan = planner.plan(design(title='It\'s a "long" title,\nwith é ' * 6, tests=THREE))
    planner.write_report(plan, tmp_path / "first.docx")
    (script,) = [p.text for p in docx.Document(tmp_path / "first.docx").paragraphs if p.style.name == "Code"]
    monkeypatch.chdir(tmp_path)
    exec(script, names := {})
    assert names["plan"] == plan
    assert planner.load_design("report.pdf") == plan.design


def test_a_pdf_with_no_design_says_so(tmp_path):
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(tmp_path / "other.pdf")
    (tmp_path / "cut.pdf").write_bytes(b"%PDF-1.7\nnothing")
    for name, words in (("other.pdf", "no design attached"), ("cut.pdf", "damaged")):
        done = run("plan", tmp_path / name)
        assert (done.returncode, words in done.stderr, done.stderr.count("\n")) == (2, True, 1)


SAMPLINGS = [{}, CASE_CONTROL, TWO_PHASE]
QUESTIONS = [
    {},
    BOTH,
    {"hypothesis__sides": 1, "hypothesis__margin": -0.05},
    {"hypothesis__sides": 1, "hypothesis__rule": "all", "hypothesis__margin": {"npv": -0.03}, **BOTH},
    {"tests": THREE, "hypothesis__rule": "any", "hypothesis__endpoints": ["lr_positive"]},
    {"goal": {"n": 300, "power": 0.8}, "tests__1__ppv": 0.72},
    {"goal": {"half_width": 0.1}},
]


@pytest.mark.parametrize(("sampling", "question"), list(product(SAMPLINGS, QUESTIONS)))
def test_both_paragraphs_are_whole_sentences_with_the_answer(sampling, question, rough):
    plan = planner.plan(design(**{"goal": {"n": 500}, "study__loss": 0.1} | sampling | question))
    # A partly verified study must also state its rates of verification, and how the rest are analysed.
    assert 60 <= len(plan.short_justification.split()) <= (130 if sampling is TWO_PHASE else 100)
    for text in (plan.justification, plan.short_justification):
        assert all(
            words in text
            for words in (f"{plan.recommended.n} subjects", f"enrol {plan.recommended.enrol}", "30%", "0.4")
        )
        assert not re.search(r"  | [.,;]|\.\.|\(\)|None|nan|\b(\w+) \1\b|\. [a-z]|\ba (?!one)[aeio]", text)
        assert text.count("(") == text.count(")")


def test_the_short_form_owns_up_to_what_a_margin_risks(whole):
    whole("prevalence")
    plan = planner.plan(design(hypothesis__sides=1, hypothesis__margin=-0.05, **CASE_CONTROL))
    worst = max(row.worst_type_i_error for row in plan.prevalence_sensitivity)
    assert f"type I error to {worst:.1%}" in plan.short_justification


def test_markup_keeps_text_as_text():
    plan = planner.plan(
        design(tests__1__name="<b>A&B_1</b> \\x{$#}--", goal={"n": 300}, hypothesis__sides=1, hypothesis__margin=-0.05)
    )
    assert "&lt;b&gt;A&amp;B_1&lt;/b&gt;" in planner.paragraph(plan, markup="html")
    tex = planner.paragraph(plan, markup="latex", short=True)
    assert r"\textless{}b\textgreater{}A\&B\_1\textless{}/b\textgreater{} \textbackslash{}x\{\$\#\}-{}-" in tex
    assert "margin $-$5" in tex
    assert not re.search(r"(?<!\\)%", tex)


def test_references_as_text_and_bibtex():
    plan = planner.plan(design(hypothesis__statistic="pooled"))
    assert "Statistics in Medicine 2013;32:964–977" in markup.references(plan).splitlines()[0]
    entries = markup.references(plan, bibtex=True).split("\n\n")
    assert len(entries) == len(markup.references(plan).splitlines())
    assert "author = {Moskowitz, C. S. and Pepe, M. S.},\n" in entries[1]
    assert all(
        re.match(r"@(article|misc)\{\w+,\n", entry) and entry.count("{") == entry.count("}") for entry in entries
    )


def test_a_plot_as_pictures_and_numbers(tmp_path, remembered):
    plan = example_plan("paired")
    for kind, start in (("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF"), ("csv", b"Series,")):
        write_chart(plan_charts.size_chart(plan), tmp_path / f"plot.{kind}")
        assert (tmp_path / f"plot.{kind}").read_bytes().startswith(start)
    rows = [
        row for row in csv.DictReader((tmp_path / "plot.csv").read_text().splitlines()) if row["Series"] == "Simulation"
    ]
    assert [
        (int(r["Subjects with usable results"]), float(r["Power"]), float(r["Monte Carlo standard error"]))
        for r in rows
    ] == [(p.n, p.value, p.se) for p in plan.curve.simulation]
