"""Files with several rows for a subject, and files that are counted already."""

import json
import math

import pytest

import planner
from planner.analysis.interim.reading import count_reference
from planner.common.errors import InputError
from planner.data.coding import Coding
from planner.data.questions import Unsettled
from planner.data.sheet import parse_sheet
from tests.data.files import counted, lines, said
from tests.helpers import run

# MRI, CT and the reference of 80 patients. Among the diseased, 7 are found by MRI alone and none by CT alone.
PATIENTS = [(1, 1, 1)] * 20 + [(1, 0, 1)] * 7 + [(0, 0, 1)] * 13 + [(1, 1, 0)] * 6 + [(0, 0, 0)] * 34
TABLE = ((20, 7, 0, 13), (6, 0, 0, 34), (0, 0, 0, 0))
HEADER = "patient_id,test,result,disease"
LONG = [(f"P{i}", test, result, d) for i, (a, b, d) in enumerate(PATIENTS) for test, result in (("MRI", a), ("CT", b))]


def test_a_long_file_gives_mcnemars_test(tmp_path):
    path = tmp_path / "long.csv"
    path.write_text(lines(HEADER, LONG))
    (paired,) = planner.analyze(path, long="test", endpoints="sensitivity").comparisons
    assert paired.p == pytest.approx(math.erfc(math.sqrt(7 / 2)))
    in_arms = planner.analyze(path, arm="test", endpoints="sensitivity")
    assert in_arms.comparisons[0].p == pytest.approx(0.11, abs=0.005)
    assert any(w.code == "repeated_subjects" and "--long" in w.message for w in in_arms.warnings)


def test_the_command_takes_the_layouts_options(tmp_path):
    path = tmp_path / "long.csv"
    path.write_text(lines("who,test,result,disease", LONG))
    result = run("analyze", path, "--long", "test", "--subject", "who", "--cluster", "none", "--json")
    assert json.loads(result.stdout)["n"] == 80


def test_a_long_file_in_any_order_of_rows_and_tests():
    assert counted(lines(HEADER, sorted(LONG, key=lambda row: row[1], reverse=True)), long="test").rows == TABLE
    counts = counted(lines(HEADER, [*LONG, ("P0", "US", 1, 1)]), long="test", arms=("CT", "MRI"))
    assert (counts.names, counts.rows[0], counts.left_out, counts.clusters) == (("CT", "MRI"), (20, 0, 7, 13), 0, None)


def test_a_long_file_is_not_pooled_in_silence():
    with pytest.raises(Unsettled, match="--long"):
        counted(lines(HEADER, LONG))
    assert "--long" in said(counted(lines(HEADER, LONG), tests=("result",)), "tests_pooled")


def test_the_reference_need_be_in_only_one_of_a_subjects_rows():
    rows = [(name, test, result, d if test == "CT" else "") for name, test, result, d in LONG]
    assert counted(lines(HEADER, rows), long="test").rows == TABLE


def test_a_subject_who_lacks_a_test_is_left_out_once():
    counts = counted(lines(HEADER, LONG[1:]), long="test", arms=("MRI", "CT"))
    assert (counts.rows[0], counts.left_out) == ((19, 7, 0, 13), 1)
    assert "1 subject for whom a test result is missing, the first in row 2" in said(counts, "rows_left_out")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("P0", "CT", 0, 1), 'Rows 3 and 162 .* both have a result of "CT"'),
        (("P0", "CT", "", 0), 'Rows 2 and 162 .* differ in column "disease"'),
        (("", "CT", 1, 1), 'Row 162 has a result, but nothing in column "patient_id"'),
        (("P0", "", 1, 1), 'Row 162 has a result, but nothing in column "test"'),
    ],
)
def test_what_a_long_file_leaves_in_doubt_is_refused(row, message):
    with pytest.raises(InputError, match=message):
        counted(lines(HEADER, [*LONG, row]), long="test")


@pytest.mark.parametrize(
    ("header", "options", "message"),
    [
        ("who,test,result,disease", {}, "--subject"),
        (HEADER, {"arm": "test"}, "not both"),
        (HEADER, {"tests": ("MRI", "CT")}, "--arms"),
        (HEADER, {"arms": ("MRI", "PET")}, 'no test "PET"'),
    ],
)
def test_options_that_do_not_suit_a_long_file(header, options, message):
    with pytest.raises(InputError, match=message):
        counted(lines(header, LONG), long="test", **options)


@pytest.mark.parametrize("options", [{}, {"subject": "lesion"}, {"subject": "lesion", "cluster": "patient"}])
@pytest.mark.parametrize("numbers", [4, 80])
def test_lesions_in_a_long_file_are_joined_and_then_clustered(options, numbers):
    rows = [(f"P{i // 8}", i // 2 % numbers + 1, *row[1:]) for i, row in enumerate(LONG)]
    text = lines("patient,lesion,test,result,disease", rows)
    counts = counted(text, long="test", **options)
    assert (counts.rows, counts.clusters.sizes.tolist()) == (TABLE, [4] * 20)
    assert counted(text, long="test", **{**options, "cluster": "none"}).rows == TABLE


def test_a_sample_for_each_test_does_not_part_a_subjects_rows():
    rows = [(*row, f"S{i}") for i, row in enumerate(LONG)]
    assert counted(lines(f"{HEADER},sample_id", rows), long="test").rows == TABLE


def test_a_covariate_is_taken_from_whichever_row_has_it(tmp_path):
    ages = [40 + i * 7 % 30 for i in range(80)]
    wide, long = tmp_path / "wide.csv", tmp_path / "long.csv"
    wide.write_text(lines("MRI,CT,disease,age", [(*row, age) for row, age in zip(PATIENTS, ages, strict=True)]))
    long.write_text(lines(f"{HEADER},age", [(*row, ages[i // 2] if i % 2 else "") for i, row in enumerate(LONG)]))
    joined = planner.analyze(long, long="test", covariates="age")
    assert joined.regression == planner.analyze(wide, covariates="age").regression
    long.write_text(lines(f"{HEADER},age", [(*row, i) for i, row in enumerate(LONG)]))
    with pytest.raises(InputError, match='differ in column "age"'):
        planner.analyze(long, long="test", covariates="age")


RECORDS = [(1, 1)] * 18 + [(1, 0)] * 3 + [(0, 1)] * 2 + [(0, 0)] * 27
EVENTS = [row for i, (a, d) in enumerate(RECORDS, 1) for row in ((i, "visit", a, ""), (i, "lab", "", d))]


@pytest.mark.parametrize("event", ["redcap_event_name", "visit"])
def test_a_records_events_are_one_subject(event):
    text = lines(f"record_id,{event},rapid,pcr", EVENTS)
    counts = counted(text, reference="pcr")
    assert (counts.names, counts.rows, counts.clusters, counts.left_out) == (
        ("rapid",),
        ((18, 2), (3, 27), (0, 0)),
        None,
        0,
    )
    assert "100 rows became 50 subjects" in said(counts, "rows_joined")
    assert counted(text, reference="pcr", subject="none").rows == ((0, 0), (0, 0), (21, 29))


def test_a_file_of_the_reference_alone_counts_each_record_once():
    def alone(rows):
        sheet = parse_sheet(lines("record_id,disease", rows).encode())
        return count_reference(sheet, reference=None, count=None, coding=Coding(), cutoffs=())

    assert alone((record, disease) for record, _, _, disease in EVENTS).rows == ((20,), (30,), (0,))
    assert "2 different IDs" in said(alone([("A", 1), ("A", 1), ("B", 0)]), "repeated_subjects")


def test_events_that_fill_the_same_column_are_not_joined():
    counts = counted(lines("record_id,redcap_event_name,rapid,pcr", [*EVENTS, (1, "again", 0, "")]), reference="pcr")
    assert counts.rows == ((17, 2), (3, 27), (1, 1))
    assert "1 subject, the first in row 2" in said(counts, "rows_not_joined")


def test_lesions_whose_gaps_happen_to_fit_are_not_joined():
    gaps = [("A", 1, 1, ""), ("A", 2, "", 0)]
    numbered = counted(lines("patient,lesion,MRI,disease", [*gaps, ("B", 1, 1, 1), ("C", 1, 0, 0), ("D", 1, 0, 0)]))
    assert numbered.rows == ((1, 0), (0, 2), (1, 0))
    rows = [("A", 1, ""), ("A", "", 0), *[("B", 1, 1), ("C", 0, 0)] * 2]
    assert counted(lines("patient,MRI,disease", rows)).rows == ((2, 0), (0, 2), (1, 0))


BY_PATIENT = [(11, 2, 0, 1, 7), (12, 0, 1, 0, 9), (13, 3, 1, 2, 4)]


@pytest.mark.parametrize("last", [[], [("Total", 5, 2, 3, 20)], [("", 5, 2, 3, 20)]])
def test_counts_for_each_patient_are_clusters(last):
    counts = counted(lines("patient,TP,FN,FP,TN", [*BY_PATIENT, *last]))
    assert counts.rows == ((5, 2), (3, 20), (0, 0))
    assert counts.clusters.counts[:, :4].tolist() == [list(row[1:]) for row in BY_PATIENT]
    assert (counts.reading.people, counts.reading.units) == (3, 30)
    assert "3 patients as clusters" in said(counts, "repeated_subjects")


def test_counts_for_each_patient_may_be_named_pooled_or_chosen_among():
    assert counted(lines("who,TP,FN,FP,TN", BY_PATIENT), cluster="who").clusters.declared
    text = lines("patient,TP,FN,FP,TN", BY_PATIENT)
    pooled = counted(text, cluster="none")
    assert (pooled.rows[0], pooled.clusters) == ((5, 2), None)
    assert counted(text, row="4").rows[0] == (3, 1)


@pytest.mark.parametrize(
    "text",
    [
        lines("id,TP,FN,FP,TN", BY_PATIENT),
        lines("study_id,TP,FN,FP,TN", BY_PATIENT),
        lines("Patient number,TP,FN,FP,TN", [(10, 2, 0, 1, 7), (20, 5, 1, 5, 9)]),
    ],
)
def test_published_tables_are_not_taken_for_patients(text):
    with pytest.raises(Unsettled, match="one test's table"):
        counted(text)


def test_counts_of_two_tests_for_each_patient_are_not_pooled():
    rows = [(test, *row) for row in BY_PATIENT for test in ("MRI", "CT")]
    with pytest.raises(InputError, match="counts for several tests"):
        counted(lines("test,patient,TP,FN,FP,TN", rows))


@pytest.mark.parametrize(("one", "other"), [("A", "B"), (2019, 2020)])
def test_tables_are_named_by_two_labels(one, other):
    rows = [("North", one, 40, 5, 10, 95), ("North", other, 44, 9, 6, 91), ("South", one, 20, 2, 5, 50)]
    text = lines("study,version,TP,FP,FN,TN", rows)
    with pytest.raises(Unsettled) as asked:
        counted(text)
    assert asked.value.rows == (f"North {one}", f"North {other}", f"South {one}")
    assert counted(text, row=f"north {other}").rows[:2] == ((44, 6), (9, 91))


TWO_BY_TWO = ((45, 5), (10, 90), (0, 0))


@pytest.mark.parametrize(
    "text",
    [
        ",Disease present,Disease absent\nTest positive,45,10\nTest negative,5,90",
        ",Test positive,Test negative\nDisease present,45,5\nDisease absent,10,90",
        ",No disease,Disease\nNegative,90,5\nPositive,10,45",
        ",D+,D-,Total\nT+,45,10,55\nT-,5,90,95\nTotal,50,100,150",
        "result,Cases,Controls\npos,45 (90%),10 (10%)\nneg,5 (10%),90 (90%)\nAll,50,100",
        "Table 2\n\n,,Biopsy,\n,,Positive,Negative\nMRI,Positive,45,10\n,Negative,5,90\nFrom the pilot",
        "Reference \\ Rapid,+,-\n+,45,5\n-,10,90",
        "test/disease,0,1\n0,90,5\n1,10,45",
        ",Reference test positive,Reference test negative\nIndex test positive,45,10\nIndex test negative,5,90",
        ";COVID-19;No COVID-19\nTest +ve;45;10\nTest -ve;5;90",
    ],
)
def test_a_typed_two_by_two_table(text):
    counts = counted(text)
    assert counts.rows == TWO_BY_TWO
    assert "TP 45, FP 10, FN 5, TN 90" in said(counts, "table_read")


@pytest.mark.parametrize(
    "text",
    [
        ",Positive,Negative\nPositive,45,10\nNegative,5,90",
        "Disease,Yes,No\nYes,45,10\nNo,5,90",
        ",PCR+,PCR-\nCulture+,45,10\nCulture-,5,90",
    ],
)
def test_a_table_that_could_be_either_way_round_is_asked_about(text):
    with pytest.raises(Unsettled, match="in its columns") as asked:
        counted(text)
    in_columns, in_rows = asked.value.rows
    assert counted(text, row=in_columns).rows == counted(text, reference="columns").rows == TWO_BY_TWO
    assert counted(text, row=in_rows).rows == counted(text, reference="rows").rows == ((45, 10), (5, 90), (0, 0))


def test_a_table_whose_labels_say_nothing_is_refused_as_a_table():
    with pytest.raises(InputError, match="looks like a table of counts"):
        counted(",krank,gesund\nauffällig,45,10\nunauffällig,5,90")


def test_totals_must_add_up():
    with pytest.raises(InputError, match="56 as the total of 45 and 10"):
        counted(",D+,D-,Total\nT+,45,10,56\nT-,5,90,95")


def test_a_few_subjects_are_no_two_by_two_table():
    assert counted("MRI,CT,disease\n1,1,0\n1,1,1\n0,0,1", count="none").rows[0] == (1, 0, 0, 1)
    assert counted("MRI,CT,disease\n,1,0\n1,1,1\n0,0,1", count="none").rows[0] == (1, 0, 0, 1)
    assert counted("MRI,disease,count\n1,1,0\n0,0,1\n1,1,9\n0,0,8").rows[:2] == ((9, 0), (0, 9))
