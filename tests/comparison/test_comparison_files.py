"""The command that compares designs, and the files that it writes."""

import json
import shutil
from pathlib import Path

import docx
import openpyxl
import pypdf
import pytest

import planner
from planner import api
from planner.cli import main
from tests.helpers import AWKWARD, CASE_CONTROL, design

pytestmark = pytest.mark.usefixtures("rough")

GIVEN = {"goal": {"n": 180}, "study__loss": 0.1}
FILES = ["cohort.toml", "cases.toml"]


@pytest.fixture(autouse=True)
def two_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    planner.save_design(design(**GIVEN), "cohort.toml")
    planner.save_design(design(title="Stored samples", **GIVEN, **CASE_CONTROL), "cases.toml")


def as_json(capsys, *files):
    assert main(["compare", *files, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_text_and_the_json(capsys):
    assert main(["compare", *FILES]) == 0
    assert ["Kind", "of", "study", "Paired", "cohort", "Paired", "case-control"] in [
        line.split() for line in capsys.readouterr().out.splitlines()
    ]
    result = as_json(capsys, *FILES)
    assert result["names"] == ["cohort", "Stored samples"]
    assert result["differences"] == ["study.design"]
    assert main(["plan", "cases.toml", "--json"]) == 0
    assert result["plans"][1] == json.loads(capsys.readouterr().out)


def test_equal_titles_give_way_to_file_names_and_those_to_paths(capsys):
    Path("old").mkdir()
    copies = [shutil.copy("cases.toml", name) for name in ("old/cases.toml", "again.toml")]
    assert as_json(capsys, "cases.toml", *copies)["names"] == ["cases.toml", "old/cases.toml", "again"]


@pytest.mark.parametrize(
    "content",
    [
        "not toml",
        "[study]\ndesign = 'paired'",
        design(dependence__diseased=-0.99),
        design(tests__1__ppv=0.72, title="No effect"),
    ],
    ids=["unreadable", "incomplete", "impossible", "no size"],
)
def test_an_error_names_its_file(content, capsys):
    if isinstance(content, str):
        Path("faulty.toml").write_text(content)
    else:
        planner.save_design(content, "faulty.toml")
    assert main(["compare", "cohort.toml", "faulty.toml"]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert all("faulty.toml" in line for line in err.splitlines())
    assert err.splitlines()[0].count("faulty.toml") == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (FILES[:1], "takes 2 to 6 designs, not 1"),
        (FILES[:1] * 7, "takes 2 to 6 designs, not 7"),
        ([*FILES, "-o", "out.csv"], "must end in .pdf or .docx or .xlsx"),
        ([*FILES, "-o", "absent/out.pdf"], "its folder does not exist"),
        (["cohort.toml", "mine.pdf", "-o", "mine.pdf"], "is the file being read"),
    ],
)
def test_what_is_refused_before_the_work(arguments, words, capsys, monkeypatch):
    monkeypatch.setattr(api, "load_design", lambda *arguments, **options: pytest.fail("the work began"))
    Path("mine.pdf").write_text("mine")
    assert main(["compare", *arguments]) == 2
    assert words in capsys.readouterr().err
    assert Path("mine.pdf").read_text() == "mine"


def test_word_has_one_real_table():
    assert main(["compare", *FILES, "-o", "out.docx"]) == 0
    document = docx.Document("out.docx")
    (table,) = document.tables
    rows = [[cell.text for cell in row.cells] for row in table.rows]
    assert rows[0] == ["Design", "cohort", "Stored samples"]
    assert ["Cases to enrol", "–", "100"] in rows
    assert "Prevalence: 30%" in document.paragraphs[-1].text


def test_a_workbook_has_numbers_as_numbers_and_names_as_text():
    plans = [planner.plan(design(**GIVEN)), planner.plan(design(**GIVEN, **CASE_CONTROL))]
    names = ["=1+1", "<r>x</r>", "2024"]
    planner.write_comparison(planner.compare([*plans, plans[0]], names=names), "out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    rows = {label.value: cells for label, *cells in book["Comparison"].iter_rows()}
    assert [cell.value for cell in rows["Design"]] == names
    assert [cell.value for cell in rows["To enrol"]] == [200, 200, 200]
    assert [cell.value for cell in rows["Controls per case"]] == ["–", 1, "–"]
    assert (rows["Prevalence"][0].value, rows["Prevalence"][0].number_format) == (0.3, "#,##0%")
    assert rows["Power"][1].value == pytest.approx(plans[1].recommended.power, abs=1e-4)
    assert ("=1+1", 180, "Power", pytest.approx(plans[0].recommended.power)) in list(book["Curves"].values)
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


def test_six_long_names_fit_the_page():
    names = [*(f"{name} {'multicentre study ' * 25}" for name in AWKWARD), "file_name_" * 12]
    comparison = planner.compare([planner.plan(design(**GIVEN))] * 6, names=names)
    planner.write_comparison(comparison, "out.pdf")
    pages = pypdf.PdfReader("out.pdf").pages
    width, starts = pages[0].mediabox.width, []
    assert width > pages[0].mediabox.height
    for page in pages:
        page.extract_text(visitor_text=lambda text, cm, tm, font, size: starts.append(cm[4] + tm[4]))
    assert max(starts) < width - 50
    assert len(pages) <= 3
    assert "<b>A&amp;B</b>" in "".join(pages[0].extract_text().split())

    planner.write_comparison(comparison, "out.docx", paper="letter")
    document = docx.Document("out.docx")
    (section,) = document.sections
    room = section.page_width - section.left_margin - section.right_margin
    assert sum(column.width for column in document.tables[0].columns) == pytest.approx(room, rel=1e-3)
