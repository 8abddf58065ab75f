"""What a journal, Word and a reader of spreadsheets need of the exported files."""

import csv
import plistlib
import re
import zipfile

import pytest
from pypdf import PdfReader

import planner
from planner.report.documents import language
from planner.report.documents.export import write_chart
from planner.report.drawing import rendering
from planner.report.figures.chart import Axis, Chart, Panel, Series
from tests.helpers import AWKWARD, CASE_CONTROL, design, example_plan

pytestmark = pytest.mark.usefixtures("remembered")


def word_parts(tmp_path):
    planner.write_report(planner.analyze_counts([46, 4], [7, 143]), tmp_path / "r.docx")
    with zipfile.ZipFile(tmp_path / "r.docx") as archive:
        return {name: archive.read(name).decode(errors="replace") for name in archive.namelist()}


def test_word_opens_in_its_current_mode(tmp_path):
    parts = word_parts(tmp_path)
    assert re.findall(r'"compatibilityMode"[^>]* w:val="(\d+)"', parts["word/settings.xml"]) == ["15"]
    assert not any("thumbnail" in name or "thumbnail" in text for name, text in parts.items())


@pytest.mark.parametrize(
    ("system", "proofing", "editing"),
    [
        ("en_AU.UTF-8", 'w:val="en-AU"', 'w:val="en-AU"'),
        ("en_US", 'w:val="en-US"', 'w:val="en-US"'),
        ("en_DK.UTF-8", 'w:val="en-GB"', 'w:val="en-DK"'),
        ("de_CH@euro", 'w:val="en-GB"', 'w:val="de-CH"'),
        ("zh-Hant-TW", 'w:val="en-GB" w:eastAsia="zh-TW"', 'w:val="en-GB" w:eastAsia="zh-TW"'),
        ("C.UTF-8", 'w:val="en-GB"', 'w:val="en-GB"'),
    ],
)
def test_word_checks_the_spelling_in_the_users_english(system, proofing, editing, tmp_path, monkeypatch):
    monkeypatch.setenv("LC_ALL", system)
    parts = word_parts(tmp_path)
    assert re.findall("<w:lang (.*?)/>", parts["word/styles.xml"]) == [proofing]
    assert re.findall("<w:themeFontLang (.*?)/>", parts["word/settings.xml"]) == [editing]


def test_an_app_on_a_mac_has_its_language_from_the_preferences(tmp_path, monkeypatch):
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setattr(language.Path, "home", lambda: tmp_path)
    monkeypatch.setattr(language.sys, "platform", "darwin")
    assert language.users_language() == "en-GB"
    folder = tmp_path / "Library/Preferences"
    folder.mkdir(parents=True)
    (folder / ".GlobalPreferences.plist").write_bytes(plistlib.dumps({"AppleLocale": "en_CA@rg=uszzzz"}))
    assert language.users_language() == "en-CA"


def font_kinds(path):
    reader = PdfReader(path)
    objects = (reader.get_object(number) for number in reader.xref[0])
    return {each["/Subtype"] for each in objects if isinstance(each, dict) and each.get("/Type") == "/Font"}


def lines(*labels):
    series = tuple(Series(label, (1, 2), (0.1 * tone, 0.9), tone=tone) for tone, label in enumerate(labels))
    return Chart("lines", "Lines", "", (Panel(Axis("Size", "count"), Axis("Power", "percent"), series),))


def test_no_pdf_has_a_type_3_font(tmp_path):
    write_chart(lines("β ≥ −1", *AWKWARD), tmp_path / "plot.pdf")
    planner.write_report(example_plan("paired"), tmp_path / "report.pdf")
    for name in ("plot.pdf", "report.pdf"):
        assert font_kinds(tmp_path / name) - {"/CIDFontType0", "/CIDFontType2"} == {"/Type0"}
    assert "Power" in PdfReader(tmp_path / "plot.pdf").pages[0].extract_text()


def test_no_two_lines_differ_in_colour_alone():
    drawing = rendering.render(lines(*"abcdefgh"), "svg").decode()
    # The first is solid.
    assert len(set(re.findall("stroke-dasharray: ([^;]*)", drawing))) == 7


@pytest.mark.parametrize("kind", ["pdf", "docx"])
def test_writing_tells_its_progress(kind, tmp_path):
    shares = []
    analysis = planner.analyze_counts([46, 4], [7, 143])
    planner.write_report(analysis, tmp_path / f"r.{kind}", progress=lambda share, stage: shares.append(share))
    assert shares == sorted(set(shares))
    assert 0.5 < shares[-1] < 1


def table(result, tmp_path, **options):
    planner.write_sweep(result, tmp_path / "sweep.csv", **options)
    return list(csv.reader((tmp_path / "sweep.csv").read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    ("changes", "vary"),
    [
        ({"uncertainty__evidence": 200}, {"goal.power": [0.8], "study.prevalence": [0.3, 0.8]}),
        ({"goal": {"n": 300, "power": 0.8}}, {"goal.n": [300]}),
        ({"goal": {"half_width": 0.1}}, {"goal.half_width": [0.1]}),
        (
            {"costs": {"case": 4, "control": 1}, "study__controls_per_case": "optimal", **CASE_CONTROL},
            {"study.loss": [0]},
        ),
    ],
)
def test_a_sweep_in_words_has_the_same_figures(changes, vary, tmp_path, rough):
    result = planner.sweep(design(**changes), vary)
    keys, figures, *_ = table(result, tmp_path)
    headings, worded, *_ = table(result, tmp_path, in_words=True)
    assert all(re.fullmatch("[A-Z][^._]*", heading) for heading in headings)
    assert len(set(headings)) == len(headings)
    assert {figure for figure in figures if figure[:1].isdigit()} <= set(worded)
    assert worded[headings.index("Subjects to enrol")] == figures[keys.index("recommended.enrol")]


def test_a_margin_is_exported_as_the_app_shows_it(tmp_path):
    inferior = design(hypothesis={"endpoints": ["ppv"], "margin": -0.05, "sides": 1})
    result = planner.sweep(inferior, {"hypothesis.margin": [-0.05]}, simulate=False)
    assert [row[0] for row in table(result, tmp_path)] == ["hypothesis.margin", "-0.05"]
    assert table(result, tmp_path, in_words=True)[1][0] == "0.05"


def test_a_plots_numbers_are_headed_by_its_axes():
    assert lines("Formula").numbers() == [["Series", "Size", "Power"], ["Formula", 1, 0], ["Formula", 2, 0.9]]
    bias = Panel(Axis("Prevalence", "percent"), Axis("Bias (points)", "points"), (Series("New", (0.1,), (0.05,)),))
    assert Chart("bias", "", "", (bias,)).numbers()[1] == ["New", 0.1, 5]
