"""A first proposal of the columns' roles, for the app to show and the user to correct."""

import contextlib

from planner.common.errors import InputError
from planner.common.text import quoted, some_of
from planner.data import id_names, roles, vocabulary
from planner.data.coding import Coding
from planner.data.doubts import reader_column
from planner.data.identity import identify
from planner.data.ids import Ids, columns_named, read_ids
from planner.data.joining import has_several_tests, long_column
from planner.data.patient_tables import patients_of_tables
from planner.data.published import cell_columns, holds_counts
from planner.data.questions import Unsettled
from planner.data.scores import likely_scores
from planner.data.sheet import Column, Sheet

UNUSED, TEST, COMPARATOR, REFERENCE, COUNT, ARM = "unused", "test", "comparator", "reference", "count", "arm"
# Whose each row is; which test it is of; and what joins it to others.
CLUSTER, LONG, SUBJECT = "cluster", "long", "subject"
# Who read it.
READER = "reader"
# What arms are compared on where there is no reference standard. It is never proposed.
OUTCOME = "outcome"


def propose_roles(sheet: Sheet) -> list[str]:
    """One for each column. The reference is proposed only where exactly one column's name says so."""
    proposed = _roles_beside_counts(sheet) if holds_counts(sheet) else _roles_of_rows(sheet)
    return [proposed.get(column.position, UNUSED) for column in sheet.columns]


def _roles_beside_counts(sheet: Sheet) -> dict[int, str]:
    # Counting the file says what is wrong with such a table.
    with contextlib.suppress(InputError):
        if cell_columns(sheet) and (patients := patients_of_tables(sheet, None)):
            return {patients.column.position: CLUSTER}
    return {}


def _roles_of_rows(sheet: Sheet) -> dict[int, str]:
    try:
        count = roles.count_column(sheet, None)
    except Unsettled:
        count = None
    taken = [count] if count else []
    proposed = {column.position: COUNT for column in taken}
    identity = identify(sheet, taken, cluster=None, subject=None, long=False)
    taken += identity.labels
    if identity.owners:
        proposed[identity.owners.column.position] = CLUSTER
    subjects = identity.subjects
    if reader := reader_column(sheet, taken):
        if subjects is None and (subjects := _cases_read(sheet, reader, taken)):
            proposed[subjects.column.position] = SUBJECT
            taken.append(subjects.column)
        if subjects:
            proposed[reader.position] = READER
            taken.append(reader)
    long = long_column(sheet, taken)
    if long and subjects and has_several_tests(sheet, subjects, long):
        proposed[long.position] = LONG
        taken.append(long)
    named = roles.reference_columns(sheet, taken)
    tests, _ = roles.likely_tests(sheet, [*taken, *named], Coding())
    if not tests:
        scores = likely_scores(roles.other_columns(sheet, [*taken, *named]))
        scores = [column for column in scores if vocabulary.name_key(column.name) not in vocabulary.COUNT_LIKE]
        tests = scores if len(scores) <= 2 else []
    proposed |= {column.position: TEST for column in tests}
    if len(named) == 1:
        proposed[named[0].position] = REFERENCE
        if len(tests) > 1:
            proposed[tests[-1].position] = COMPARATOR
    is_crossed = bool({LONG, READER} & set(proposed.values()))
    if len(tests) == 1 and not is_crossed and (arms := roles.arm_columns(sheet, [*taken, *named])):
        proposed[arms[0].position] = ARM
    return proposed


def _cases_read(sheet: Sheet, reader: Column, taken: list[Column]) -> Ids | None:
    """In a file that names no patient, the numbers of the cases, images or lesions that several readers read."""
    for pattern in (id_names.UNIT, id_names.CASE):
        for column in columns_named(sheet, pattern, taken):
            cases = read_ids(sheet, column)
            if has_several_tests(sheet, cases, reader):
                return cases
    return None


def reference_question(sheet: Sheet) -> str:
    """With the likeliest columns first."""
    few = [column for column in sheet.columns if roles.has_few_values(column)] or list(sheet.columns)
    if len(rivals := roles.reference_columns(sheet, [])) > 1:
        few = rivals
    sheet.check_headings(few)
    names = sorted((column.name for column in few), key=vocabulary.reference_rank)
    return f"Which column is the reference standard? It could be {some_of(map(quoted, names), 'or', most=6)}."
