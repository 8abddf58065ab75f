"""Titles and names come out as typed, and are never obeyed."""

import contextlib
import csv
import io
import json
from functools import cache

import docx
import openpyxl
import pytest
from matplotlib import font_manager, ft2font
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

import planner
from planner.cli import main
from planner.report.documents.content import report_of
from planner.report.documents.export import write_chart
from planner.report.drawing import rendering
from planner.report.drawing.rendering import render
from planner.report.figures.chart import Chart
from tests.helpers import AWKWARD, CASE_CONTROL, design, first_page

pytestmark = pytest.mark.usefixtures("remembered")


def planned(name):
    return planner.plan(
        design(
            title=name,
            tests__1__name=name,
            goal={"n": 300},
            uncertainty__tornado=True,
            simulation__replicates=200,
            **CASE_CONTROL,
        )
    )


@cache
def has_japanese():
    for path in font_manager.findSystemFonts():
        with contextlib.suppress(OSError, RuntimeError):
            if "lastresort" not in path.lower() and ft2font.FT2Font(path).get_char_index(ord("迅")):
                return True
    return False


@pytest.fixture(params=AWKWARD)
def name(request):
    """For drawing. A bare Linux has no font for Japanese, and there the name keeps its Russian half."""
    return request.param if has_japanese() else request.param.removesuffix(" 迅速検査")


def test_pdf_and_word(name, tmp_path, monkeypatch):
    plan = planned(name)
    planner.write_report(plan, tmp_path / "r.pdf")
    assert first_page(tmp_path / "r.pdf").replace(" ", "").count("".join(name.split())) >= 3
    assert planner.load_design(tmp_path / "r.pdf") == plan.design
    if name.isascii():
        # The PDF has just drawn these plots. Only the name that needs a second font is drawn again, as pixels.
        Image.new("L", (1, 1)).save(dot := io.BytesIO(), "png")
        monkeypatch.setattr(rendering, "render", lambda *_, **__: dot.getvalue())
    planner.write_report(plan, tmp_path / "r.docx")
    document = docx.Document(tmp_path / "r.docx")
    assert document.paragraphs[0].text == document.tables[0].cell(1, 0).text == name


def test_the_words_for_clusters(name, tmp_path, rough):
    clusters = {"unit": name, "of": name, "mean": 2, "disease": 0.2, "results": 0.2}
    plan = planner.plan(design(clusters=clusters, goal={"n": 30}, simulation__replicates=200))
    noun = " ".join(name.split())
    assert f"Every {noun} will receive both tests" in plan.justification
    planner.write_report(plan, tmp_path / "r.pdf")
    assert f"Every{noun.replace(' ', '')}willreceive" in first_page(tmp_path / "r.pdf").replace(" ", "")
    if name == AWKWARD[0]:
        planner.write_report(plan, tmp_path / "r.docx")
        paragraphs = docx.Document(tmp_path / "r.docx").paragraphs
        assert any(f"Every {noun} will receive" in paragraph.text for paragraph in paragraphs)


def test_plots(name, tmp_path, monkeypatch):
    plan, figures = planned(name), []
    # A chart that another test has drawn would be remembered, and make no figure.
    monkeypatch.setattr(rendering, "render", render)
    monkeypatch.setattr(rendering, "Figure", lambda **options: figures.append(Figure(**options)) or figures[-1])
    for chart in (b for b in report_of(plan).blocks if isinstance(b, Chart) and b.key in ("bias", "tornado")):
        write_chart(chart, tmp_path / "plot.pdf")
        texts = figures.pop().findobj(Text)
        labels = [text for text in texts if "".join(name.split()) in "".join(text.get_text().split())]
        assert labels and not any(text.get_parse_math() for text in labels)
        write_chart(chart, tmp_path / "plot.csv")
        with (tmp_path / "plot.csv").open(encoding="utf-8-sig", newline="") as stream:
            assert not any(cell.startswith(("=", "@", "+")) for row in csv.reader(stream) for cell in row)


@pytest.mark.parametrize("name", AWKWARD)
def test_terminal(name, tmp_path, capsys):
    plan = planned(name)
    planner.save_design(plan.design, tmp_path / "d.toml")
    main(["plan", str(tmp_path / "d.toml")])
    assert f" {plan.design.title} and Old" in capsys.readouterr().out
    main(["plan", str(tmp_path / "d.toml"), "--json"])
    assert json.loads(capsys.readouterr().out)["tests"][0]["name"] == plan.design.title


def test_exported_tables_hold_no_formula(tmp_path):
    names = [*AWKWARD, "+1", "-2+3", "@SUM(A1)", "{=1+1}", "<r>x</r>", "http://example.org", "007"]
    result = planner.sweep(design(), {"tests.1.name": names}, simulate=False)
    planner.write_sweep(result, tmp_path / "t.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "t.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [(name, "s", None) for name in names]
    planner.write_sweep(result, tmp_path / "t.csv")
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert [row[0] for row in csv.reader(stream)][1:] == ["'" * (name[0] in "=+-@") + name for name in names]


def test_a_character_that_no_font_has_is_warned_of(tmp_path):
    plan = planner.plan(design(tests__1__name="A\U000f1234\tB", goal={"n": 300}, uncertainty__tornado=True))
    assert [caution.code for caution in planner.write_report(plan, tmp_path / "r.pdf")] == ["missing_glyphs"]
