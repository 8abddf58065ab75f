"""Each subject's own results, which an analysis of scores or of readers starts from."""

from dataclasses import dataclass, field

import numpy as np

from planner.common.errors import Caution
from planner.data.reading import Reading
from planner.model.patterns import Array


@dataclass(frozen=True, eq=False)
class Clusters:
    column: str
    # False where the clusters were found, and not named by the user.
    declared: bool
    # Each subject's cluster. They are numbered from 0, and none is empty.
    of_subjects: Array = field(repr=False)
    # The names of all the file's columns, of which one may say what the units are.
    headings: tuple[str, ...] = ()

    @property
    def number(self) -> int:
        return int(self.of_subjects.max()) + 1

    @property
    def sizes(self) -> Array:
        return np.bincount(self.of_subjects)


@dataclass(frozen=True, eq=False)
class Reads:
    """Complete: no result is missing, and there are both diseased and non-diseased subjects, unless results are binary.

    `planner.data.crossed.reads_in` makes it from a sheet. Readers never come with clusters or arms.
    """

    # Of one test or two, or of two arms. The comparator is last.
    names: tuple[str, ...]
    # [test, reader, subject]. Scores are turned so that higher is more suspicious, and a binary read is 1 if positive.
    # With no readers that axis has one row; and in arms, so has the tests'.
    results: Array = field(repr=False)
    scored: bool
    # For each name, whether the file's lower scores are the more suspicious, and so have had their sign changed.
    lower: tuple[bool, ...]
    diseased: Array = field(repr=False)
    readers: tuple[str, ...] | None = None
    # None where the subjects are independent.
    clusters: Clusters | None = None
    # Each subject's place among `names`, where each had one test.
    arms: Array | None = field(default=None, repr=False)
    reference: str | None = None
    # The subjects who were left out: the diseased, the non-diseased and the others.
    left_out_by_status: tuple[int, ...] = (0, 0, 0)
    reading: Reading | None = None
    cautions: tuple[Caution, ...] = ()

    @property
    def n(self) -> int:
        return len(self.diseased)

    @property
    def in_arms(self) -> bool:
        return self.arms is not None

    @property
    def left_out(self) -> int:
        return sum(self.left_out_by_status)
