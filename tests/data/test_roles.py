"""The reference standard, scores, published tables, and who was left out."""

import json

import pytest

import planner
from tests.helpers import CASS, run, subjects, write_csv

pytestmark = pytest.mark.usefixtures("remembered")

ROWS = subjects(*CASS)


@pytest.fixture
def analyse(tmp_path):
    def analysed(header, rows=ROWS, mark=",", encoding="utf-8", **options):
        lines = [header, *(mark.join(map(str, row)) for row in rows)]
        (tmp_path / "data.csv").write_text("\n".join(lines), encoding=encoding)
        return planner.analyze(tmp_path / "data.csv", **options)

    return analysed


def messages(found, code):
    return " ".join(caution.message for caution in found.warnings if caution.code == code)


@pytest.mark.parametrize(
    "name", ["Disease", "disease_status", "GoldStandard", "Reference (biopsy)", "ref PCR", "Disease (1=yes)"]
)
def test_a_whole_name_is_taken_unasked(analyse, name):
    found = analyse(f"A,B,{name}")
    assert (found.reference, messages(found, "reference_assumed")) == (name, "")


@pytest.mark.parametrize("name", ["Heart disease", "day of disease", "Disease (heart)", "status", "referral ref"])
def test_part_of_a_name_is_not_enough(analyse, name):
    rows = [[*row, i % 2] for i, row in enumerate(ROWS)]
    with pytest.raises(planner.InputError, match=r'could be "Biopsy" or "'):
        analyse(f"A,B,Biopsy,{name}", rows, tests="A,B")


def test_the_only_candidate_left_is_assumed_aloud(analyse):
    found = analyse("A,B,angio,sex", [[*row, i % 2] for i, row in enumerate(ROWS)], tests="A,B")
    assert found.data.rows[:2] == tuple(map(tuple, CASS))
    assert 'assumed to be "angio"' in messages(found, "reference_assumed")


def test_a_long_list_puts_the_likeliest_first_and_counts_the_rest(analyse):
    header = ",".join([*(f"symptom_{c}" for c in "abcdefghijkl"), "A", "B", "Culture"])
    with pytest.raises(planner.InputError, match=r'could be "Culture", "symptom_a",.* and 3 more\.'):
        analyse(header, [[row[0]] * 12 + list(row) for row in ROWS])


SCORES = [
    ["<0,01", 0],
    ["0,5", 0],
    ["36,9", 1],
    ["37", 0],
    ["37,0", 1],
    ["38,25", 1],
    [">40", 1],
    ["1.200", 1],
    ["", 1],
]


@pytest.mark.parametrize(
    ("cutoff", "diseased", "others"),
    [
        ("Ct>=37", (4, 1), (1, 2)),
        ("ct > 37", (3, 2), (0, 3)),
        ("Ct<=36,9", (1, 4), (2, 1)),
        ("Ct<0.01", (0, 5), (1, 2)),
    ],
)
def test_a_cutoff_with_decimal_commas_and_limits(analyse, cutoff, diseased, others):
    found = analyse("Ct;disease", SCORES, ";", cutoff=cutoff)
    assert (found.data.rows[:2], found.rows_left_out) == ((diseased, others), 1)
    assert "flatters the test" in messages(found, "cutoff")


def test_what_a_cutoff_cannot_decide_is_asked_about(analyse):
    for options, words in (
        ({}, 'Column "Ct" holds scores'),
        ({"cutoff": "Ct>=50"}, 'row 8: it is not clear whether ">40" is positive or negative. The cut-off, ≥ 50'),
        ({"cutoff": "Ct=50"}, "is not a cut-off"),
        ({"cutoff": "Ct>1,200"}, "decimals or thousands"),
        ({"cutoff": ["Ct>1", "Ct>2"]}, "two cut-offs"),
    ):
        with pytest.raises(planner.InputError, match=words):
            analyse("Ct;disease", SCORES, ";", **options)
    assert analyse("Ct;disease", SCORES, ";", cutoff="Ct>=50", ignore=">40").data.rows[0] == (1, 3)
    with pytest.raises(planner.InputError, match='whether "1,200"'):
        analyse("CRP;disease", [["1,200", 1], [3, 0], [800, 1]], ";", cutoff="CRP>10")


def test_many_scores_as_a_test_and_as_the_reference(tmp_path):
    path = write_csv(tmp_path / "s.csv", "marker,HbA1c", [[i / 10, (i + 100) / 100] for i in range(1000)])
    done = run("analyze", path, "--reference", "HbA1c", "--cutoff", "marker>=60", "--cutoff", "HbA1c>=6.5", "--json")
    assert json.loads(done.stdout)["counts"] == {"diseased": [400, 50], "non_diseased": [0, 550]}


def test_a_published_table(analyse):
    one = analyse("TN,FP,FN,TP", [[80, 20, 1, 45]])
    assert (one.data.rows[:2], one.estimates["ppv"][0].value) == (((45, 1), (20, 80)), pytest.approx(45 / 65))
    header, rows = (
        "Study,True positives,False positives,False negatives,True negatives",
        [["Lee", 9, 1, 0, 1], ["Roy", 1, 2, 3, 4]],
    )
    with pytest.raises(planner.InputError, match=r'They are "Lee" and "Roy"\. .*--row'):
        analyse(header, rows)
    for row in ("roy", 3):
        found = analyse(header, rows, row=row)
        assert (found.tests, found.data.rows[:2]) == (("Roy",), ((1, 3), (2, 4)))
    with pytest.raises(planner.InputError, match="no count of the false positives"):
        analyse("TP,FP,FN,TN", [[5, "", 2, 9]])


@pytest.mark.parametrize(
    ("diseased", "others", "leans"), [(1345, 3, True), (70, 30, False), (2, 0, False), (1, 12, True)]
)
def test_who_was_left_out(analyse, diseased, others, leans):
    found = analyse("A,B,disease", [*ROWS, *[["", 1, 1]] * diseased, *[[1, "", 0]] * others, ["", 1, ""]])
    assert found.to_dict()["left_out_by_status"] == {"diseased": diseased, "non_diseased": others, "unverified": 1}
    assert f"{diseased:,} diseased" in messages(found, "rows_left_out")
    assert (f"{max(diseased, others):,} of the {diseased + others:,}" in messages(found, "left_out_leans")) == leans


@pytest.mark.parametrize(
    ("encoding", "names", "right"),
    [
        ("cp1251", ("Экспресс тест", "Стандартный анализ"), True),
        ("cp932", ("迅速検査キット", "標準の検査"), True),
        ("cp1252", ("Schnelltest größer", "Référence été"), True),
        ("cp1250", ("Rychlý těst", "Běžný"), False),
    ],
)
def test_a_legacy_code_page_always_has_its_warning(analyse, encoding, names, right):
    found = analyse(",".join([*names, "disease"]), encoding=encoding)
    assert (found.tests == names, bool(messages(found, "encoding_assumed"))) == (right, True)
    arms = analyse("arm,result,disease", [[names[int(a)], b, d] for a, b, d in ROWS], encoding=encoding, arm="arm")
    assert messages(arms, "encoding_assumed")
