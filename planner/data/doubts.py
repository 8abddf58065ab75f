"""Signs that a file is not laid out as its options say."""

from collections.abc import Sequence

import numpy as np

from planner.common import limits
from planner.common.errors import Caution
from planner.common.text import quoted
from planner.data import id_names, vocabulary
from planner.data.identity import Identity
from planner.data.ids import columns_named, find_ids
from planner.data.joining import has_several_tests, long_column
from planner.data.questions import Unsettled
from planner.data.reads import Reads
from planner.data.roles import other_columns
from planner.data.sheet import Column, Sheet
from planner.sentences import layouts
from planner.sentences import reads as says


def of_tests(sheet: Sheet, identity: Identity, taken: list[Column], *, ask: bool) -> list[Caution]:
    column = long_column(sheet, taken)
    if not (column and identity.subjects and has_several_tests(sheet, identity.subjects, column)):
        return []
    if ask:
        raise Unsettled(
            f"Subjects have several rows. Does column {quoted(column.name)} name each row's test?",
            "If so, name it with --long; if not, name the tests' columns with --tests.",
        )
    return [Caution("tests_pooled", layouts.SEVERAL_TESTS.format(column=quoted(column.name)))]


def reader_column(sheet: Sheet, taken: Sequence[Column] = ()) -> Column | None:
    """One that is named as the readers', and whose values repeat. With IDs, some subject must have several of them."""
    for column in columns_named(sheet, id_names.READER, taken):
        if 2 <= len(column.tally()) <= min(limits.READERS, len(sheet.numbers) / 2):
            subjects = find_ids(sheet, taken)
            if subjects is None or has_several_tests(sheet, subjects, column):
                return column
    return None


def of_readers(sheet: Sheet, taken: Sequence[Column]) -> list[Caution]:
    if column := reader_column(sheet, taken):
        return [Caution("readers_pooled", says.READERS_POOLED.format(column=quoted(column.name)))]
    return []


def of_two_values(reads: Reads) -> list[Caution]:
    if not reads.scored:
        return []
    cautions = []
    for place, name in enumerate(reads.names):
        scores = reads.results[place] if reads.arms is None else reads.results[..., reads.arms == place]
        least, most = scores.min(), scores.max()
        if least < most and ((scores == least) | (scores == most)).all():
            cautions.append(Caution("scores_read", says.TWO_VALUES.format(test=quoted(name))))
    return cautions


def check_not_counted(sheet: Sheet, reads: Reads, taken: list[Column]) -> None:
    """Ratings that come once in each group may be a table of counts under another name."""
    for column in other_columns(sheet, taken):
        counts = list(column.tally())
        if vocabulary.name_key(column.name) not in vocabulary.COUNT_LIKE or not all(map(str.isdecimal, counts)):
            continue
        if not counts or counts == [str(row) for row in range(1, len(sheet.numbers) + 1)]:
            continue
        scores = reads.results[:, 0]
        arms = np.zeros(reads.n) if reads.arms is None else reads.arms
        patterns = np.unique(np.vstack([scores, reads.diseased, arms]), axis=1)
        if patterns.shape[1] == reads.n and np.unique(scores, axis=1).shape[1] <= 0.75 * reads.n:
            raise Unsettled(
                f"No score comes twice in a group. Does column {quoted(column.name)} hold the number of subjects?",
                "If so, name it with --count; if each row is one subject, use --count none.",
                column=column.name,
            )
