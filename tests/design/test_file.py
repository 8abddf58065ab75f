"""Design files as people save and type them."""

import tomllib
from pathlib import Path

import pytest

import planner
from planner.design import values
from planner.design.document import to_document
from planner.design.file import dumps
from planner.solver.kinds.stated import stated_setup
from tests.helpers import design, document, run

TITLE = "Étude à Zürich"
TEXT = dumps(document(title=TITLE))
SAVED = sorted(Path(__file__).with_name("saved").glob("*.toml"))
# What the first release made of each.
FIRST_METHODS = {
    "case-control-optimal": "d",
    "case-control": "d",
    "co-primary": "d(a)",
    "paired": "LR",
    "three-tests": "LR(a)",
    "two-phase-optimal": "d(a)",
    "two-phase": "d",
}


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        path = tmp_path / "design.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return planner.load_design(path, **options)

    return load


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_line_endings(load, encoding, end):
    warned = []
    assert load(TEXT.replace("\n", end).encode(encoding), warn=warned.append) == design(title=TITLE)
    assert [caution.code for caution in warned] == ["encoding_assumed"] * (encoding == "cp1252")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[study]", "[Study]"),
        ("[[tests]]", "[[TESTS]]"),
        ("ppv =", "PPV ="),
        ("non_diseased", "Non-Diseased"),
        ('"paired"', '" PAIRED "'),
        ('["ppv"]', '"PPV"'),
        ("prevalence = 0.3", 'prevalence = "30%"'),
        ("prevalence = 0.3", 'prevalence = "0,3"'),
        ("power = 0.8", 'power = "80 %"'),
        ("power = 0.8", "power\xa0=\xa00.8"),
        ("= 2000", '= "2,000"'),
        ("= 2000", "= 2e3"),
    ],
)
def test_spellings(load, old, new):
    assert old in TEXT
    assert load(TEXT.replace(old, new)) == design(title=TITLE)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("prevalence = 0.3", "prevalence = 30", r"study.prevalence: 30 .*did you mean 0.30\?"),
        ("ppv = 0.84", "ppv = 84", r"tests.1.ppv: 84 .*did you mean 0.84\?"),
        ("diseased = 0.4", "diseased = 40", r"did you mean 0.40\?"),
        ("prevalence = 0.3", "prevalence = 30%", r'line 5 .*"30%"'),
        ("prevalence = 0.3", "prevalence = 0,3", "line 5 "),
        ("prevalence = 0.3", "prevalence = nan", "not a number"),
        ('"paired"', "paired", "line 4 .*in quotes"),
        ('"paired"', "“paired”", "line 4 .*straight quotes"),
        ("power = 0.8", "power = 0.8\nPower = 0.9", "twice"),
    ],
)
def test_slips(load, old, new, words):
    with pytest.raises(planner.DesignError, match=words):
        load(TEXT.replace(old, new))


def test_a_no_break_space_in_a_name_stays(load):
    assert load(TEXT.replace("à Z", "à\xa0Z")).title == "Étude à\xa0Zürich"


def test_the_command_warns_of_an_assumed_code_page(tmp_path):
    (tmp_path / "d.toml").write_bytes(TEXT.replace(TITLE, "Исследование").encode("cp1251"))
    done = run("simulate", tmp_path / "d.toml", "--n", 100)
    assert (done.returncode, "save it as UTF-8" in done.stderr) == (0, True)


@pytest.mark.parametrize(
    "typed", ["0.3", ".3", "0,3", ",3", "30%", "30 %", " 0.30\n", "30,0\u202f%", "0·3", "０．３", "٠٫٣"]
)
def test_numbers_as_typed(typed):
    assert values.share()(typed) == 0.3


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_a_file_saved_by_a_release_opens_whole(path):
    """Never edit these files: they stand for what users have on their disks."""
    opened = planner.load_design(path)
    assert to_document(opened) == tomllib.loads(path.read_text(encoding="utf-8"))
    assert planner.closed_form(opened).n >= 4


@pytest.mark.parametrize(("name", "code"), FIRST_METHODS.items())
def test_a_first_format_file_keeps_its_method_through_every_change(name, code, tmp_path):
    opened = planner.vary(planner.load_design(SAVED[0].with_name(f"format-1-{name}.toml")), {"study.loss": 0.2})
    planner.save_design(opened, tmp_path / "again.toml")
    again = planner.load_design(tmp_path / "again.toml")
    assert (again.format, stated_setup(again).procedure.method.code) == (1, code)


def test_the_saved_files_use_every_key():
    from planner.design.document import SECTIONS

    saved = [tomllib.loads(path.read_text(encoding="utf-8")) for path in SAVED]
    for name, section in SECTIONS.items():
        tables = [table for file in saved for table in (file[name] if name == "tests" else [file.get(name, {})])]
        assert set().union(*tables) == set(section.model_fields)
