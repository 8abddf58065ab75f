"""Columns of IDs, and the clusters that they make."""

import numpy as np
import pytest

from planner.common.errors import InputError
from planner.data.clusters import cluster_counts
from planner.data.ids import id_columns
from planner.data.sheet import parse_sheet
from tests.data.files import counted, lines, said

# Two patients' lesions, and one more patient: MRI, and then the reference.
LESIONS = [("A", 1, 1), ("A", 1, 1), ("A", 0, 0), ("B", 0, 1), ("B", 1, 0), ("C", 0, 0)]


def with_ids(ids, **options):
    rows = [(name, i % 2, i // 2 % 2) for i, name in enumerate(ids)]
    return counted(lines("patient_id,MRI,disease", rows), count="none", **options)


def test_repeated_ids_are_clusters_and_that_is_said():
    counts = counted(lines("patient_id,MRI,disease", LESIONS))
    assert counts.clusters.counts.tolist() == [[2, 0, 0, 1, 0, 0], [0, 1, 1, 0, 0, 0], [0, 0, 0, 1, 0, 0]]
    assert counts.clusters.of_rows.tolist() == [0, 0, 0, 1, 1, 2]
    assert not counts.clusters.declared
    assert 'The 6 rows that were counted have 3 different IDs in column "patient_id"' in said(
        counts, "repeated_subjects"
    )
    assert (counts.reading.rows, counts.reading.people, counts.reading.units) == (6, 3, 6)


def test_clusters_may_be_named_or_denied():
    text = lines("clinic,MRI,disease", LESIONS)
    assert counted(text, tests=("MRI",)).clusters is None
    named = counted(text, cluster="clinic")
    assert (named.clusters.declared, named.clusters.number, named.cautions) == (True, 3, ())
    denied = counted(lines("patient_id,MRI,disease", LESIONS), cluster="none")
    assert (denied.clusters, denied.cautions, denied.rows) == (None, (), named.rows)


@pytest.mark.parametrize("cluster", [None, "patient_id"])
def test_one_row_a_cluster_is_no_clustering(cluster):
    counts = with_ids("ABCDEF", cluster=cluster)
    assert (counts.clusters, counts.cautions) == (None, ())


@pytest.mark.parametrize("name", ["Patient", "PatientID", "Subject No.", "pt_id", "USUBJID", "record_id", "ID", "MRN"])
def test_names_of_ids(name):
    assert counted(lines(f"{name},MRI,disease", LESIONS)).clusters.column == name


@pytest.mark.parametrize(
    "name", ["lesion", "lesion_id", "row", "No", "site", "site_id", "age", "patient_age", "patients", "PT", "reader_id"]
)
def test_names_that_are_not_a_patients_id(name):
    assert not id_columns(parse_sheet(lines(f"{name},MRI,disease", LESIONS).encode()))


def test_a_column_that_says_who_is_a_patient_holds_no_ids():
    rows = [("yes" if disease else "no", test, disease) for _, test, disease in LESIONS]
    assert counted(lines("patient,MRI,disease", rows), tests=("MRI",)).clusters is None


def test_the_patient_is_preferred_to_the_rows_own_number_and_a_lesion_is_no_test():
    rows = [(i, *row, lesion) for i, (row, lesion) in enumerate(zip(LESIONS, (1, 2, 1, 1, 2, 1), strict=True))]
    counts = counted(lines("id,patient,MRI,disease,lesion", rows))
    assert (counts.clusters.column, counts.names) == ("patient", ("MRI",))


@pytest.mark.parametrize("others", [4, 600])
def test_spellings_of_one_id(others):
    ids = ["1", "1.0", "P2", " p2 ", "3.1", "3.10", "007", "7", *(f"X{i}" for i in range(others))]
    counts = with_ids(ids)
    assert counts.clusters.sizes.tolist() == [2, 2, 1, 1, 1, 1, *[1] * others]
    assert '"007" and "7"' in said(counts, "similar_ids")


@pytest.mark.parametrize("others", [4, 600])
def test_blank_ids_are_not_one_person(others):
    unique = [f"X{i}" for i in range(others)]
    assert with_ids([*unique, "", "", "NA", "NA"]).clusters is None
    counts = with_ids([*unique, "", "", "NA", "X0"])
    assert counts.clusters.sizes.tolist() == [2, *[1] * (others + 2)]
    assert f"no ID in 3 rows, the first of them row {others + 2}" in said(counts, "missing_ids")


def test_ids_of_a_large_file_keep_their_rows_below_a_title_and_among_blank_rows():
    rows = [f"P{i % 400},{i % 400 % 2},1\n" for i in range(800)]
    counts = counted("A title\n\npatient,MRI,disease\n" + "\n".join(rows))
    assert counts.clusters.counts[:, :2].tolist() == [[0, 2], [2, 0]] * 200


@pytest.mark.parametrize("start", [1, 10**25])
def test_numbered_rows_of_a_large_file(start):
    numbers = range(start, start + 600)
    assert with_ids(numbers).clusters is None
    assert with_ids([*numbers, "", ""]).clusters is None
    assert with_ids([*numbers, start + 500]).clusters.number == 600


def test_a_count_column_beside_ids():
    table = [(1, 1, 1, 40), (2, 0, 1, 10), (3, 1, 0, 5), (4, 0, 0, 45)]
    assert counted(lines("id,MRI,disease,count", table)).clusters is None
    rows = [("A", 1, 1, 3), ("A", 0, 0, 2), ("B", 1, 1, 0), ("C", 1, 0, 4)]
    assert counted(lines("patient,MRI,disease,count", rows)).clusters.sizes.tolist() == [5, 4]
    with pytest.raises(InputError, match="row 6: there is no ID"):
        counted(lines("patient,MRI,disease,count", [*rows, ("", 1, 1, 2)]))


def test_rows_that_are_left_out_make_no_cluster():
    assert counted(lines("patient,MRI,disease", [("A", 1, 1), ("A", "", 1), ("B", 0, 0), ("C", 1, 1)])).clusters is None


def test_clusters_within_arms_and_ids_across_them():
    rows = [(name, "new" if name == "A" else "old", test, disease) for name, test, disease in LESIONS]
    assert counted(lines("patient,arm,result,disease", rows), arm="arm").clusters.number == 3
    crossed = counted(lines("patient,arm,result,disease", [*rows, ("A", "old", 1, 1)]), arm="arm")
    assert crossed.clusters is None
    assert "1 ID in more than one arm" in said(crossed, "repeated_subjects")
    assert "--long" in said(crossed, "repeated_subjects")


def test_clusters_that_cannot_be():
    with pytest.raises(InputError, match="one cluster"):
        with_ids("AAAA", cluster="patient_id")
    with pytest.raises(InputError, match="two roles"):
        with_ids("AABB", cluster="MRI", tests=("MRI",))


def test_sparse_products_are_those_of_the_dense_table():
    random = np.random.default_rng(1)
    ids, cells, weights = random.integers(0, [[40], [24], [4]], (3, 500))
    dense = np.zeros((40, 24))
    np.add.at(dense, (ids, cells), weights)
    clusters = cluster_counts("id", ids, cells, weights.astype(float), 24, declared=True)
    assert (clusters.counts == dense).all()
    assert (clusters.products == dense.T @ dense).all()


def test_the_reading_holds_each_columns_own_words():
    rows = [("Pos", "yes"), ("neg", "no"), ("pos", "no"), ("", "yes")]
    reading = counted(lines("MRI,disease", rows)).reading
    assert (reading.rows, reading.units) == (4, 3)
    assert [(c.name, c.positive, c.negative) for c in reading.columns] == [
        ("MRI", ("Pos",), ("neg",)),
        ("disease", ("yes",), ("no",)),
    ]
