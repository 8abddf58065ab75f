"""What was read from a file, which is said before any result."""

from collections.abc import Iterator

from planner.analysis.nouns import Nouns, nouns_of
from planner.common.text import counted, listed, printable, quoted, sentences, some_of
from planner.data.counts import Counts
from planner.data.reading import ColumnReading, Reading
from planner.data.reads import Reads
from planner.sentences import reading as says

_MOST_VALUES = 6


def what_was_read(data: Counts | Reads) -> str:
    """How many rows and people, and what meant positive in each column. It is empty for counts that were typed."""
    nouns = nouns_of(data) if data.clusters else None
    read = reading_in_words(data.reading, nouns, left_out=data.left_out)
    return sentences(read, *_readers_and_scores(data)) if isinstance(data, Reads) else read


def _readers_and_scores(reads: Reads) -> Iterator[str]:
    if reads.readers:
        yield says.READERS.format(count=len(reads.readers), readers=some_of(map(quoted, reads.readers)))
    if not reads.scored:
        return
    for lower, sentence in ((False, says.HIGHER_SCORES), (True, says.LOWER_SCORES)):
        if names := [printable(name) for name, its in zip(reads.names, reads.lower, strict=True) if its == lower]:
            yield sentence.format(tests=listed(names))


def reading_in_words(reading: Reading | None, nouns: Nouns | None, *, left_out: int = 0) -> str:
    if reading is None:
        return ""
    size = nouns.units_in_clusters(reading.units, reading.people) if nouns else counted(reading.units, "subject")
    sentence = says.READ_SOME_LEFT_OUT if left_out else says.READ
    parts = [sentence.format(rows=counted(reading.rows, "row"), counted=size, left_out=left_out)]

    alike: dict[tuple[tuple[str, ...], str], list[ColumnReading]] = {}
    for column in reading.columns:
        alike.setdefault((column.positive, column.cutoff), []).append(column)
    never_positive = alike.pop(((), ""), [])
    if alike:
        parts.append(says.POSITIVE.format(readings="; ".join(map(_positive_in, alike.values()))))
    if never_positive:
        parts.append(says.NEVER_POSITIVE.format(columns=_names(never_positive, "or")))
    return sentences(*parts)


def outcome_column(reading: Reading, measure: str) -> str:
    """A column of biopsies done could be mistaken for one of biopsies avoided, so this says which was counted."""
    if not reading.columns:
        return ""
    column, *_ = reading.columns
    return says.OUTCOME.format(measure=measure, column=quoted(column.name))


def _positive_in(columns: list[ColumnReading]) -> str:
    """These columns were all read alike."""
    first = columns[0]
    if not first.cutoff:
        phrase = says.VALUES
    elif first.positive:
        phrase = says.SCORES_OR_VALUES
    else:
        phrase = says.SCORES
    values = some_of(map(quoted, first.positive), "or", most=_MOST_VALUES)
    return phrase.format(values=values, cutoff=first.cutoff, columns=_names(columns, "and"))


def _names(columns: list[ColumnReading], word: str) -> str:
    return listed((printable(column.name) for column in columns), word)
