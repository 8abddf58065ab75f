"""Puts each row's result in its place: its subject, its test and its reader. A place that stays empty is named."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.common.errors import InputError
from planner.common.text import counted, printable, quoted, some_of
from planner.data import vocabulary
from planner.data.sheet import Column, Sheet
from planner.model.patterns import Array
from planner.sentences import reads as says

_MOST_NAMED = 10


@dataclass(frozen=True)
class Placed:
    """One entry for each result that the file has. A slot is a test and a reader, numbered test by test."""

    sheet: Sheet
    # Those that name a subject. With none, a subject is known by its row.
    keys: tuple[Column, ...]
    first_rows: Array
    tests: tuple[str, ...]
    readers: tuple[str, ...] | None
    rows: Array
    subjects: Array
    slots: Array
    values: Array

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.tests), len(self.readers) if self.readers else 1

    @property
    def width(self) -> int:
        return int(np.prod(self.shape))

    @cached_property
    def complete(self) -> Array:
        """For each subject. No slot may have been filled twice."""
        return np.asarray(np.bincount(self.subjects, minlength=len(self.first_rows)) == self.width)

    def results(self, kept: Array) -> Array:
        """[test, reader, subject], of the subjects who are kept, which must be complete."""
        chosen = kept[self.subjects]
        places = np.cumsum(kept) - 1
        results = np.empty((self.width, int(kept.sum())))
        results[self.slots[chosen], places[self.subjects[chosen]]] = self.values[chosen]
        return results.reshape(*self.shape, -1)

    def check_once_each(self) -> None:
        places = self.subjects * self.width + self.slots
        order = np.argsort(places, kind="stable")
        again = np.flatnonzero(np.diff(places[order]) == 0)
        if not len(again):
            return
        first = again[self.rows[order[again + 1]].argmin()]
        entries = order[first : first + 2]
        earlier, later = self.sheet.numbers[self.rows[entries]]
        (subject,) = self._names(self.subjects[entries[:1]])
        test, reader = divmod(int(self.slots[entries[0]]), self.shape[1])
        if self.readers is None:
            raise InputError(
                f"Rows {earlier} and {later} both have a score of {quoted(self.tests[test])} for {subject}. Keep one "
                "of them. If they are two lesions or samples, name the column that tells them apart with --subject; "
                "if they are two readers', name that column with --reader."
            )
        raise InputError(
            f"Rows {earlier} and {later} both have the read of {self._read(subject, test, reader)}. Keep one of them. "
            "If they are of two tests, name the column that says which with --long; if they are of two subjects, name "
            "the column that tells them apart with --subject."
        )

    def named(self, chosen: Array) -> str:
        """The first few of these subjects, each with its first row."""
        subjects = np.flatnonzero(chosen)
        shown = subjects[:_MOST_NAMED]
        names = self._names(shown)
        if self.keys:
            rows = self.sheet.numbers[self.first_rows[shown]]
            names = [f"{name} (row {row})" for name, row in zip(names, rows, strict=True)]
        return some_of(names, most=_MOST_NAMED, total=len(subjects))

    def missing_reads(self, chosen: Array) -> str:
        """The first few that these subjects lack."""
        shown = np.flatnonzero(chosen)[:_MOST_NAMED]
        reads = [
            self._read(name, *divmod(int(slot), self.shape[1]))
            for subject, name in zip(shown, self._names(shown), strict=True)
            for slot in np.setdiff1d(np.arange(self.width), self.slots[self.subjects == subject])
        ]
        text = "; ".join(reads[:_MOST_NAMED])
        more = self.width * int(chosen.sum()) - int(chosen[self.subjects].sum()) - len(reads[:_MOST_NAMED])
        return says.READS_AND_MORE.format(reads=text, more=more) if more else text

    def not_crossed(self, lacking: Array, wanted: Array) -> InputError:
        assert self.readers is not None
        tests, readers = self.shape
        made = np.bincount(self.slots[wanted[self.subjects]] % readers, minlength=readers)
        return InputError(
            f"Every reader must read every subject with each test, but a read is missing for {lacking.sum():,} of the "
            f"{counted(wanted.sum(), 'subject')}, which is too many to leave out. Reader "
            f"{quoted(self.readers[made.argmin()])} has the fewest reads, {made.min():,} of {tests * wanted.sum():,}. "
            f"Missing: {self.missing_reads(lacking)}. Add those reads, or delete the rows of the readers or the "
            "subjects that lack them. If groups of readers read different subjects, analyse each group by itself."
        )

    def _read(self, subject: str, test: int, reader: int) -> str:
        assert self.readers is not None
        return says.READ.format(subject=subject, reader=quoted(self.readers[reader]), test=quoted(self.tests[test]))

    def _names(self, subjects: Array) -> list[str]:
        return names_of_rows(self.sheet, self.keys, self.first_rows[subjects])


def names_of_rows(sheet: Sheet, keys: Sequence[Column], rows: Array) -> list[str]:
    """Such as 'patient "7"', or with no `keys` "row 8"."""
    if not keys:
        return [f"row {number}" for number in sheet.numbers[rows]]
    by_key = [
        [f"{printable(key.name)} {quoted(vocabulary.tidy(cell))}" for cell in sheet.cells_in(key, rows)] for key in keys
    ]
    return [" ".join(parts) for parts in zip(*by_key, strict=True)]
