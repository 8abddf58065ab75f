"""Every ordinary way of saving the same data gives the same counts."""

import codecs

import pytest

import planner
from tests.data.workbooks import WRITERS
from tests.helpers import ALZHEIMER, codes, subjects

pytestmark = pytest.mark.usefixtures("remembered")

HEADER = ["Rapid", "Standard", "disease"]
ROWS = subjects(*ALZHEIMER)
EXPECTED = tuple(map(tuple, ALZHEIMER))


def text(rows=ROWS, header=HEADER, mark=",", end="\n"):
    return "".join(mark.join(row) + end for row in [header, *rows])


def coded(yes, no, missing=""):
    return [[{"1": yes, "0": no, "": missing}[cell] for cell in row] for row in ROWS]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        # Only the counts matter here, and this statistic is the quickest.
        return planner.analyze(path, statistic="wald", **options)

    return read


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_endings(read, encoding, end):
    result = read(text(header=["Schnelltest é", "Größe", "disease"], end=end).encode(encoding))
    assert (result.data.rows, result.tests) == (EXPECTED, ("Schnelltest é", "Größe"))
    assert ("encoding_assumed" in codes(result)) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "Экспресс"), ("shift_jis", "迅速検査"), ("mac_roman", "Créa")]
)
def test_other_code_pages_count_right_and_can_be_named(read, encoding, name):
    content = text(header=[name, "B", "disease"]).encode(encoding)
    assert read(content).data.rows == EXPECTED
    assert read(content, encoding=encoding).tests == (name, "B")


LAYOUTS = {
    "semicolons": text(mark=";"),
    "tabs": text(mark="\t"),
    "sep line": "sep=;\n" + text(mark=";"),
    "sep line and mark": codecs.BOM_UTF8 + ("sep=|\r\n" + text(mark="|", end="\r\n")).encode(),
    "title": "Pilot study, site 2\nExported 2024-01-05\n\n" + text(),
    "padded title": "Pilot;;\n;;\n" + text(mark=";"),
    "blank rows": "\n\n" + text(end="\n,,\n\n"),
    "blank columns": text([["", a, "", b, d, ""] for a, b, d in ROWS], ["", "Rapid", "", "Standard", "disease", ""]),
    "spaces": text(mark=" , ", end=" \n"),
    "no-break spaces": text(mark="\xa0,"),
    "no last line ending": text().rstrip("\n"),
    "capitals": text(coded("POSITIVE", "Negative"), ["Rapid", "Standard", "GOLD STANDARD"]),
    "write.csv": text(
        [[f'"{i}"', *row] for i, row in enumerate(coded("1", "0", "NA"), 1)], ['""', *(f'"{h}"' for h in HEADER)]
    ),
    "write.table": text([[f'"{i}"', *row] for i, row in enumerate(coded("1", "0", "NA"), 1)], mark=" "),
    "SPSS": text(coded("1,00", ",00", " "), mark=";"),
    "REDCap": text(
        [
            [str(i), "baseline_arm_1", str(i % 2), *row, "2", '"seen, twice\nthen ""lost"""']
            for i, row in enumerate(ROWS)
        ],
        ["record_id", "redcap_event_name", "sex", "Rapid", "Standard", "reference_standard", "tests_complete", "notes"],
    ),
    "reference first": text([[d, a, b] for a, b, d in ROWS], ["Disease", "Rapid", "Standard"]),
    "counts": text([[*row, str(ROWS.count(list(row)))] for row in dict.fromkeys(map(tuple, ROWS))], [*HEADER, "Count"]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    result = read(LAYOUTS[layout])
    assert (result.data.rows, result.tests, result.rows_left_out) == (EXPECTED, ("Rapid", "Standard"), 0)


@pytest.mark.parametrize(
    "words",
    [
        *("1.0/0.0", "1,0/0,0", "TRUE/FALSE", "True/False", "yes/no", "Y/N", "+/-", "+/−", "pos/neg"),
        *("Positive/Negative", "Detected/Not Detected", "reactive/non-reactive", "Reactive/Nonreactive"),
        "present/absent",
    ],
)
def test_results_in_words(read, words):
    assert read(text(coded(*words.split("/")), mark=";")).data.rows == EXPECTED


@pytest.mark.parametrize("missing", ["", " ", "NA", "N/A", "n/a", ".", "?", "#N/A"])
def test_missing_values_are_counted_and_shown(read, missing):
    result = read(text([*coded("1", "0", missing), [missing, "1", "1"], ["0", missing, missing]]))
    assert (result.data.rows, result.rows_left_out, result.n, result.verified) == (EXPECTED, 2, 588, 149)
    assert "Left out 2 subjects" in result.warnings[0].message


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize(("yes", "no"), [(1, 0), (True, False), ("pos", "neg"), ("1", 0.0)])
def test_workbooks(read, kind, yes, no):
    rows = [[None, i, *row] for i, row in enumerate(coded(yes, no, None))]
    sheets = {
        "Notes": [["Collected in 2024"]],
        "Data": [[], [None, "Pilot"], [], [None, "ID", *HEADER], *rows],
        "Empty": [],
    }
    assert read(WRITERS[kind](sheets)).data.rows == EXPECTED


@pytest.mark.parametrize("kind", WRITERS)
def test_two_sheets_of_data_are_asked_about(read, kind):
    content = WRITERS[kind]({"Site A": [HEADER, *ROWS[:100]], "Site B": [[], [], HEADER, ["1", "maybe", "1"], *ROWS]})
    with pytest.raises(planner.InputError, match=r'"Site A" and "Site B".*--sheet'):
        read(content)
    with pytest.raises(planner.InputError, match='Column "Standard", row 4:'):
        read(content, sheet="site b")
    assert read(content, sheet="site b", ignore="maybe").data.rows == EXPECTED


@pytest.mark.parametrize(
    ("content", "words", "way_out"),
    [
        (text(coded("2", "1")), r'Column "disease", row 2: .*"2".*--positive', {"positive": "2"}),
        (text(coded("1", "2")), r'Column "disease", row 42: .*"2".*--positive', {"positive": "1"}),
        (text(coded("oui", "non")), r'row 2: .*"oui"', {"positive": "oui"}),
        (
            text([*ROWS, ["1", "equivocal", "1"]]),
            r'Column "Standard", row 590: .*"equivocal".*--ignore',
            {"ignore": "Equivocal"},
        ),
        (text([*ROWS, ["1", "9", "1"]]), r'Column "Standard", row 590: .*"9"', {"ignore": "9"}),
        (text([*ROWS, ["-", "1", "1"]]), r'Column "Rapid", row 590: .*"-"', {"ignore": "-"}),
        (text(header=["Rapid", "Standard", "biopsy"]), r"reference standard\?.*--reference", {"reference": "Biopsy"}),
        (
            text([[*row, "1"] for row in ROWS], [*HEADER, "gold standard"]),
            r'"disease" or "gold standard".*--reference',
            {"reference": "disease", "tests": "Rapid,Standard"},
        ),
        (LAYOUTS["counts"].replace("Count", "n"), r'column "n".*--count', {"count": "n"}),
    ],
    ids=range(9),
)
def test_nothing_is_guessed_and_each_question_has_its_answer(read, content, words, way_out):
    with pytest.raises(planner.InputError, match=words):
        read(content)
    assert read(content, **way_out).data.rows == EXPECTED


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (text(coded("1,0", "0,0")), "cells, but the header has|names the columns"),
        (text().partition("\n")[2], "Add a header"),
        (text([['"1', "1", "1"], *ROWS]), "quotation mark"),
        (text(header=["Rapid", "rapid", "disease"]).replace("rapid", "Rapid"), '2 columns are named "Rapid"'),
        (LAYOUTS["counts"].replace(",31\n", ",-31\n"), 'Column "Count", row 2'),
        (LAYOUTS["counts"].replace(",31\n", ",1.200\n"), "decimals or thousands"),
        ("", "no rows"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    ],
    ids=range(9),
)
def test_a_broken_file_names_its_cause(read, content, words):
    with pytest.raises(planner.InputError, match=words):
        read(content)
