"""A first proposal of the columns' roles, for the app to show and the user to correct."""

from planner.common.text import quoted, some_of
from planner.data import roles, vocabulary
from planner.data.coding import Coding
from planner.data.questions import Unsettled
from planner.data.scores import likely_scores
from planner.data.sheet import Sheet

UNUSED, TEST, COMPARATOR, REFERENCE, COUNT, ARM = "unused", "test", "comparator", "reference", "count", "arm"


def propose_roles(sheet: Sheet) -> list[str]:
    """One for each column. The reference is proposed only where exactly one column's name says so."""
    try:
        count = roles.count_column(sheet, None)
    except Unsettled:
        count = None
    taken = [count] if count else []
    named = roles.reference_columns(sheet, taken)
    tests, _ = roles.likely_tests(sheet, [*taken, *named], Coding())
    if not tests:
        scores = likely_scores(roles.other_columns(sheet, [*taken, *named]))
        tests = scores if len(scores) <= 2 else []
    proposed = {column.position: TEST for column in tests} | {column.position: COUNT for column in taken}
    if len(named) == 1:
        proposed[named[0].position] = REFERENCE
        if len(tests) > 1:
            proposed[tests[-1].position] = COMPARATOR
    if len(tests) == 1 and (arms := roles.arm_columns(sheet, [*taken, *named])):
        proposed[arms[0].position] = ARM
    return [proposed.get(column.position, UNUSED) for column in sheet.columns]


def reference_question(sheet: Sheet) -> str:
    """With the likeliest columns first."""
    few = [column for column in sheet.columns if roles.has_few_values(column)] or list(sheet.columns)
    if len(rivals := roles.reference_columns(sheet, [])) > 1:
        few = rivals
    sheet.check_headings(few)
    names = sorted((column.name for column in few), key=vocabulary.reference_rank)
    return f"Which column is the reference standard? It could be {some_of(map(quoted, names), 'or', most=6)}."
