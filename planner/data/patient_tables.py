"""TP, FN, FP and TN for each patient, which are one test's clusters and not several tests' tables."""

import numpy as np

from planner.common.errors import InputError
from planner.common.text import quoted
from planner.data import id_names, vocabulary
from planner.data.identity import is_none
from planner.data.ids import NO_ID, Ids, columns_named, read_ids
from planner.data.joining import has_several_tests, long_column
from planner.data.published import cell_columns
from planner.data.sheet import Column, Sheet
from planner.data.weights import weights_in
from planner.model.patterns import Array

_TOTALS = frozenset(("total", "totals", "sum", "all", "overall", "all patients", "grand total"))
_OF_STUDIES = frozenset(("study", "author", "authors", "first author", "paper", "publication"))


def patients_of_tables(sheet: Sheet, cluster: str | None) -> Ids | None:
    """Whose each row of counts is; None where the rows are published tables."""
    four = cell_columns(sheet)
    if cluster is not None and not is_none(cluster):
        column = sheet.column(cluster)
        if any(column.position == cell.position for cell in four):
            raise InputError(f"Column {quoted(column.name)} is given two roles. Each column can have only one.")
        patients = read_ids(sheet, column)
    else:
        # A bare "ID" may number a review's studies.
        named = [c for c in columns_named(sheet, id_names.PERSON, four) if not _is_size_of_table(sheet, c)]
        if not named or any(vocabulary.name_key(column.name) in _OF_STUDIES for column in sheet.columns):
            return None
        patients = read_ids(sheet, named[0])
        if patients.repeat and not long_column(sheet):
            return None
    if (tests := long_column(sheet)) and has_several_tests(sheet, patients, tests):
        raise InputError(
            f"Each patient has counts for several tests, named in column {quoted(tests.name)}. Counts do not show on "
            "which units the tests agree, so they cannot be compared. Give a row for each unit, or keep one test."
        )
    return patients


def _is_size_of_table(sheet: Sheet, column: Column) -> bool:
    """In a review, "Patient number" is how many a study had."""
    no_rows = np.zeros(len(sheet.numbers), dtype=bool)
    if column.codes is None or not all(map(str.isdecimal, column.tally())):
        return False
    sizes = sum(weights_in(sheet, cell, no_rows) for cell in cell_columns(sheet))
    return bool((weights_in(sheet, column, no_rows) == sizes).all())


def patient_tables(sheet: Sheet, patients: Ids) -> tuple[Array, int | None]:
    """[row, cell] in the order of a table of counts, and the number of a last row of totals, which is made zeros."""
    every_row = np.ones(len(sheet.numbers), dtype=bool)
    tables = np.column_stack([weights_in(sheet, column, every_row) for column in cell_columns(sheet)])
    column = sheet.in_full(patients.column)
    assert column.codes is not None
    is_named_total = vocabulary.meaning(column.values[column.codes[-1]]) in _TOTALS
    adds_up = bool((tables[-1] == tables[:-1].sum(axis=0)).all())
    if is_named_total and not adds_up:
        raise InputError(f"Row {sheet.numbers[-1]} is not the total of the rows above it. Correct it, or delete it.")
    if adds_up and (is_named_total or patients.codes[-1] == NO_ID):
        tables[-1] = 0
        return tables, int(sheet.numbers[-1])
    return tables, None
