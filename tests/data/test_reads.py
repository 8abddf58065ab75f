"""Files of scores and of readers."""

import random
from dataclasses import replace

import numpy as np
import pytest

from planner.common.errors import InputError
from planner.data.coding import Coding
from planner.data.crossed import reads_in
from planner.data.questions import Unsettled
from planner.data.scores import read_cutoff
from planner.data.sheet import parse_sheet
from planner.model.patterns import DISEASED
from tests.data.files import counted, lines, said


def read(text, **options):
    return reads_in(parse_sheet(text.encode()), **options)


def scores_file(cells, name="s"):
    return "\n".join([f"{name};disease", *(f"{cell};{i % 2}" for i, cell in enumerate(cells))])


def one_score(cells, name="s", **options):
    return read(scores_file(cells, name), scores=(name,), **options)


def ranks(reads):
    return np.unique(reads.results.ravel(), return_inverse=True)[1].tolist()


def rating(patient, reader, test):
    return (3 * patient + 2 * reader + test * patient) % 5 + 1


def reader_rows(patients=10):
    return [
        (f"P{patient}", "ABC"[reader], patient % 2, rating(patient, reader, 0), rating(patient, reader, 1))
        for patient in range(patients)
        for reader in range(3)
    ]


HEADER = "patient,reader,disease,aided,unaided"
RATINGS = [[[rating(patient, reader, test) for patient in range(10)] for reader in range(3)] for test in range(2)]


def with_readers(rows, header=HEADER, **options):
    return read(lines(header, rows), **{"scores": ("aided", "unaided"), "reader": "reader"} | options)


def test_two_scores_and_one_that_runs_the_other_way():
    text = lines("id,a,ct,disease", [(1, 2.5, 31, 1), (2, -1, 38, 0), (3, 2.5, 20, 1), (4, "1e1", 35, 0)])
    reads = read(text, scores=("a", "ct"), lower=("CT",))
    assert reads.results.tolist() == [[[2.5, -1, 2.5, 10]], [[-31, -38, -20, -35]]]
    assert reads.diseased.tolist() == [True, False, True, False]
    assert (reads.lower, reads.reference, reads.cautions) == ((False, True), "disease", ())


@pytest.mark.parametrize(
    ("cells", "order"),
    [
        (["0,5", "10,25", "2", "1.200,5"], [0, 2, 1, 3]),
        (["5,123", "12,001", "1,999", "5,123"], [1, 2, 0, 1]),
        (["<0.01", "0.01", "< 0.01", ">40", "40", "3"], [0, 1, 0, 4, 3, 2]),
        (["PI-RADS 4", "PI-RADS 2", "pi-rads 5", "PI-RADS 2"], [1, 0, 2, 0]),
        (["10 - certain", "2", "1 - normal", "3"], [3, 1, 0, 2]),
    ],
)
def test_the_order_of_scores_as_people_write_them(cells, order):
    assert ranks(one_score(cells)) == order
    assert ranks(one_score(cells, lower=("s",))) == [max(order) - rank for rank in order]


@pytest.mark.parametrize(
    ("cells", "value", "why"),
    [
        ([3, 1, -99, 2], "-99", "code for a missing"),
        ([3, 1, "hemolysed", 2], "hemolysed", "not a score"),
        ([3, 0.02, "<0.05", 2], "<0.05", "above or below the score in row 3"),
        ([3, 2, "<0.05", "<0.01"], "<0.05", "above or below the score in row 5"),
        (["BI-RADS 2", "BI-RADS 4", "BI-RADS 0", "BI-RADS 5"], "BI-RADS 0", "incomplete"),
    ],
)
def test_a_value_with_no_clear_rank_is_asked_about(cells, value, why):
    with pytest.raises(Unsettled, match=f"row 4: .*{why}") as asked:
        one_score(cells)
    assert (asked.value.column, asked.value.value) == ("s", value)
    assert one_score(cells, coding=Coding(ignore=(value,))).left_out_by_status == (0, 1, 0)


def test_a_number_that_may_have_thousands_is_not_guessed():
    with pytest.raises(InputError, match="decimals or thousands"):
        one_score([950, "1,200", 30, 4])


def test_a_named_value_is_the_least_or_the_most_suspicious_whichever_way_the_scale_runs():
    coding = Coding(negative=("Undetermined",), positive=("s=0",))
    reads = one_score([31, "undetermined", 0, 38], lower=("s",), coding=coding)
    assert ranks(reads) == [2, 0, 3, 1]
    assert '"undetermined" in 1 row, which was ranked as less suspicious' in said(reads, "scores_read")


def test_an_answer_about_the_reference_leaves_the_ratings_alone():
    text = lines("s,disease", [(1, 1), (2, 1), (5, 2), (3, 2)])
    reads = read(text, scores=("s",), coding=Coding(positive=("2",), negative=("1",)))
    assert reads.results.tolist() == [[[1, 2, 5, 3]]]
    assert reads.diseased.tolist() == [False, False, True, True]
    with pytest.raises(Unsettled, match="holds for column"):
        read(f"{text}\n4,3", scores=("s",), coding=Coding(positive=("2",), ignore=("3",)))


@pytest.mark.parametrize(
    ("labels", "cells", "scores"),
    [
        ({"1": "low", "2": "middle", "3": "high"}, ["high", "low", "middle", "low"], [3, 1, 2, 1]),
        ({"1": "10", "2": "2", "3": "5"}, ["10", "2", "5", "2"], [10, 2, 5, 2]),
    ],
)
def test_a_labelled_scale(labels, cells, scores):
    sheet = parse_sheet(scores_file(cells).encode())
    sheet = replace(sheet, columns=(replace(sheet.columns[0], labels=labels), sheet.columns[1]))
    reads = reads_in(sheet, scores=("s",))
    assert reads.results.ravel().tolist() == scores
    assert ('"low", "middle" and "high"' in said(reads, "scores_read")) == ("low" in cells)


@pytest.mark.parametrize("mark", ".,")
def test_a_long_column_is_read_as_a_short_one_is(mark):
    values = np.random.default_rng(3).lognormal(3, 1, 25_000).round(3) + 1
    cells = [f"{value:.3f}".replace(".", mark) for value in values]
    cells[0] = f"0{mark}5"
    cells[21_000:21_003] = ["<0.5".replace(".", mark), "NA", "-99"]
    with pytest.raises(Unsettled, match='row 21004: "-99"'):
        one_score(cells)
    found = one_score(cells, coding=Coding(ignore=("-99",))).results.ravel()
    assert found[21_000] < found[0] == 0.5
    assert np.delete(found, [0, 21_000]) == pytest.approx(np.delete(values, [0, 21_000, 21_001, 21_002]), abs=1e-9)


def test_those_left_out_are_named_and_counted():
    rows = [("A", 1, 1), ("B", "", 1), ("C", 3, ""), ("D", 2, 0), ("E", 7, "not done"), ("F", 4, 0)]
    reads = read(lines("patient,s,disease", rows), scores=("s",), coding=Coding(unverified=("not done",)))
    assert reads.results.tolist() == [[[1, 2, 4]]]
    assert reads.left_out_by_status == (1, 0, 2)
    assert 'missing (1 diseased): patient "B" (row 3).' in said(reads, "rows_left_out")
    unverified = said(reads, "unverified_left_out")
    assert 'patient "C" (row 4) and patient "E" (row 6)' in unverified
    assert "biased" in unverified


def test_counts_stand_for_so_many_subjects():
    rows = [(1, 0, 3), (1, 1, 0), (2, 0, 1), (2, 1, 1), (3, 0, 0), (3, 1, 2)]
    reads = read(lines("s,disease,count", rows), scores=("s",))
    assert reads.results.ravel().tolist() == [1, 1, 1, 2, 2, 3, 3]
    assert reads.diseased.tolist() == [False] * 4 + [True] * 3
    with pytest.raises(Unsettled, match='Does column "n" hold the number'):
        read(lines("s,disease,n", rows), scores=("s",))
    assert read(lines("s,disease,n", rows), scores=("s",), count="none").n == 6
    assert read(lines("count,disease,x", rows), scores=("count",)).n == 6


def test_clusters_follow_the_usual_rules():
    text = lines("patient,s,disease", [("a", 1, 0), ("b", 2, 1), ("A", 3, 1), ("c", "", 0), ("d", 5, 0)])
    reads = read(text, scores=("s",))
    assert reads.clusters.of_subjects.tolist() == [0, 1, 0, 2]
    assert (reads.reading.people, reads.reading.units, reads.clusters.declared) == (3, 4, False)
    assert said(reads, "repeated_subjects")
    assert read(text, scores=("s",), cluster="none").clusters is None


def test_a_subjects_events_are_joined():
    rows = [(1, 2.5, ""), (1, "", 1), (2, "", 0), (2, 1.5, ""), (3, 4, 1)]
    reads = read(lines("record_id,s,disease", rows), scores=("s",))
    assert (reads.results.ravel().tolist(), reads.diseased.tolist()) == ([2.5, 1.5, 4], [True, False, True])
    assert reads.clusters is None


def test_arms():
    rows = [("old", 1, 0), ("new", 2, 0), ("third", "x", 1), ("new", 3, 1), ("old", 4, 1), ("", 5, 1)]
    reads = read(lines("arm,s,disease", rows), scores=("s",), arm="arm", arms=("new", "old"), lower=("old",))
    assert reads.results.tolist() == [[[-1, 2, 3, -4]]]
    assert (reads.arms.tolist(), reads.lower, reads.left_out) == ([1, 0, 0, 1], (False, True), 2)
    with pytest.raises(InputError, match='no one in arm "old" is diseased'):
        read(lines("arm,s,disease", rows[:4]), scores=("s",), arm="arm", arms=("new", "old"))


def test_each_test_of_a_long_file_has_its_own_limit():
    rows = [(1, "a", "<5", 0), (1, "b", 0.3, ""), (2, "b", "<0.1", 1), (2, "a", 9, 1), (3, "a", 7, 0), (3, "b", 2, 0)]
    reads = read(lines("patient,test,s,disease", rows), scores=("s",), long="test")
    assert reads.names == ("a", "b")
    assert reads.results[:, 0] == pytest.approx(np.array([[5, 9, 7], [0.3, 0.1, 2]]))
    assert reads.clusters is None


def test_readers_are_no_clusters():
    reads = with_readers(reader_rows())
    assert reads.results.tolist() == RATINGS
    assert (reads.readers, reads.clusters) == (("A", "B", "C"), None)
    assert [caution.code for caution in reads.cautions] == ["rows_joined"]
    assert with_readers(reader_rows(), cluster="patient").results.tolist() == RATINGS


def test_a_row_for_each_case_reader_and_test_in_any_order():
    rows = [
        (case, reader, truth, test, score)
        for case, reader, truth, *scores in reader_rows()
        for test, score in zip(("aided", "unaided"), scores, strict=True)
    ]
    random.Random(1).shuffle(rows)
    options = {"scores": ("rating",), "long": "modality", "arms": ("aided", "unaided")}
    reads = with_readers(rows, "case,reader,truth,modality,rating", **options)
    cases = [int(case[1:]) for case in dict.fromkeys(row[0] for row in rows)]
    readers = ["ABC".index(reader) for reader in reads.readers]
    assert np.array_equal(reads.results, np.array(RATINGS)[:, readers][:, :, cases])
    assert reads.diseased.tolist() == [case % 2 == 1 for case in cases]
    alone = with_readers(rows, "case,reader,truth,modality,rating", **options | {"arms": ("unaided",)})
    assert np.array_equal(alone.results, reads.results[1:])


def test_binary_reads_by_a_cutoff_or_as_they_stand():
    positive = (np.array(RATINGS) >= 3).tolist()
    cut = with_readers(reader_rows(), scores=(), cutoffs=[read_cutoff("aided>=3"), read_cutoff("unaided>2")])
    assert (cut.scored, cut.results.tolist()) == (False, positive)
    rows = [(*row[:3], *("yes" if score >= 3 else "no" for score in row[3:])) for row in reader_rows()]
    assert with_readers(rows, scores=()).results.tolist() == positive
    cases = with_readers([row[:2] + row[3:] for row in rows], "patient,reader,a,b", scores=(), everyone=DISEASED)
    assert cases.diseased.all()


def test_a_missing_read_is_named_and_never_filled_in():
    rows = reader_rows()
    rows[4] = (*rows[4][:4], "")
    del rows[20]
    reads = with_readers(rows)
    assert np.array_equal(reads.results, np.delete(RATINGS, [1, 6], axis=2))
    assert said(reads, "rows_left_out").endswith(
        'Missing: patient "P1", reader "B", test "unaided"; patient "P6", reader "C", test "aided"; '
        'patient "P6", reader "C", test "unaided".'
    )


def test_a_missing_read_is_named_among_hundreds_of_subjects():
    rows = reader_rows(400)
    del rows[3 * 333]
    assert 'Missing: patient "P333", reader "A"' in said(with_readers(rows), "rows_left_out")


def test_a_study_that_is_not_crossed_is_refused():
    rows = [row for row in reader_rows() if row[1] != "C" or row[0] < "P3"]
    with pytest.raises(InputError, match=r'7 of the 10 subjects.*"C" has the fewest reads, 6 of 20.*"P3".*and 4 more'):
        with_readers(rows)


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (("P1", "B", 1, 3, ""), 'Rows 6 and 32 both have the read of patient "P1", reader "B", test "aided"'),
        (("P1", "B", 0, "", ""), 'Rows 5 and 32 are both of patient "P1", but differ in column "disease"'),
        (("P1", "", 1, 3, 3), 'Row 32 has a result, but nothing in column "reader"'),
        (("", "B", 1, 3, 3), 'Row 32 has a result, but nothing in column "patient"'),
    ],
)
def test_a_row_that_contradicts_the_others(extra, message):
    with pytest.raises(InputError, match=message):
        with_readers([*reader_rows(), extra])


def test_readers_of_clustered_lesions_are_refused_with_the_way_round():
    rows = [(int(row[0][1:]) // 2, int(row[0][1:]) % 2 + 1, *row[1:]) for row in reader_rows()]
    header = "patient,lesion,reader,disease,aided,unaided"
    with pytest.raises(InputError, match=r"10 units that were read lie in 5 clusters.*--cluster none"):
        with_readers(rows, header)
    assert with_readers(rows, header, cluster="none").results.tolist() == RATINGS


def test_readers_who_were_not_named_are_warned_of():
    assert "--reader" in said(with_readers(reader_rows(), reader=None), "readers_pooled")
    binary = [(*row[:3], row[3] % 2) for row in reader_rows()]
    assert "--reader" in said(counted(lines("patient,Reader ID,disease,t", binary), tests=("t",)), "readers_pooled")
    one_each = [(i, *row[1:]) for i, row in enumerate(binary)]
    assert not said(counted(lines("patient,reader,disease,t", one_each), tests=("t",)), "readers_pooled")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scores": ("disease",), "reference": "aided"}, "holds positive and negative results, not scores"),
        ({"scores": ("aided", "aided")}, "two roles"),
        ({"scores": ("aided", "unaided", "disease")}, "one test or two"),
        ({"scores": ("reader",), "reader": None}, "holds no numbers"),
        ({"tests": ("aided",)}, "not both"),
        ({"scores": ()}, "At what cut-off.*--scores"),
        ({"scores": (), "lower": ("aided",)}, "Give --scores too"),
        ({"scores": ("aided",), "lower": ("unaided",)}, "not among those of --scores"),
        ({"cutoffs": [read_cutoff("aided>=3")]}, "has a cut-off"),
        ({"scores": ("aided",), "arm": "unaided"}, "use --long"),
        ({"scores": ("aided",), "count": "unaided"}, "Leave out --count"),
        ({"everyone": DISEASED}, "needs both"),
        ({"subject": "none"}, "Name it with --subject"),
    ],
)
def test_slips_are_explained(options, message):
    with pytest.raises(InputError, match=message):
        with_readers(reader_rows(), **options)


def test_an_empty_reference_is_named():
    with pytest.raises(InputError, match='"disease" gives no one'):
        read("s,disease\n1,\n2,\n3,", scores=("s",))
