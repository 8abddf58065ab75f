"""A file's rows with their values decoded, and where each falls in the table of counts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.common.errors import Caution
from planner.data import left_out
from planner.data.arms import NO_ARM, OTHER_ARM, arms_in
from planner.data.coding import IGNORED, MISSING, Coding, decode_column, decode_reference
from planner.data.ids import Ids
from planner.data.reading import ColumnReading, column_reading
from planner.data.roles import Roles
from planner.data.sheet import Sheet
from planner.model.patterns import NEGATIVE, Array


@dataclass(frozen=True)
class Records:
    """One for each row of `sheet`. Where a unit's rows have been joined, that has a row for each unit."""

    sheet: Sheet
    # Of the tests, or of the arms.
    names: tuple[str, ...]
    groups: Array
    # One array of states for each test; in arms, the one, and each row's place among the arms.
    results: tuple[Array, ...]
    arms: Array | None
    # Whose each row is.
    owners: Ids | None
    columns: tuple[ColumnReading, ...]
    cautions: tuple[Caution, ...] = ()

    @property
    def width(self) -> int:
        """The cells in a row of the table of counts."""
        return 2 ** len(self.names) if self.arms is None else 2 * len(self.names)

    @cached_property
    def patterns(self) -> Array:
        patterns: Array = np.zeros(len(self.groups), dtype=np.int16)
        for states in self.results:
            # A pattern has one bit for each test, which is set for a negative result.
            patterns = 2 * patterns + (states == NEGATIVE)
        return patterns if self.arms is None else patterns + 2 * self.arms

    @cached_property
    def kept(self) -> Array:
        return ~(self._missing | self._unwanted)

    @property
    def _missing(self) -> Array:
        return self._any_result(MISSING) | self._in_arm(NO_ARM)

    @property
    def _unwanted(self) -> Array:
        ignored: Array = self._any_result(IGNORED) | (self.groups == IGNORED)
        return ignored | self._in_arm(OTHER_ARM)

    def _any_result(self, state: int) -> Array:
        found = np.zeros(len(self.groups), dtype=bool)
        for states in self.results:
            found |= states == state
        return found

    def _in_arm(self, place: int) -> Array:
        return np.zeros(len(self.groups), dtype=bool) if self.arms is None else np.asarray(self.arms == place)

    def left_out_cautions(self, weights: Array) -> list[Caution]:
        def by_status(chosen: Array) -> tuple[int, ...]:
            return left_out.by_status(self.groups, weights, chosen)

        unwanted = self._unwanted
        lacking = self._missing & ~unwanted
        if self.arms is not None and (self.groups == MISSING).all():
            reasons = {left_out.NO_OUTCOME: lacking | unwanted}
        elif self.arms is None:
            reasons = {left_out.NO_RESULT: lacking, left_out.IGNORED_RESULT: unwanted}
        else:
            reasons = {left_out.NO_ARM_OR_RESULT: lacking, left_out.IGNORED_ARM_OR_RESULT: unwanted}
        cautions = []
        for sentence, chosen in reasons.items():
            if any(left := by_status(chosen)):
                cautions.append(left_out.left_out_note(sentence, left, first_row=self.sheet.numbers[chosen.argmax()]))
        # Another arm's subjects are not lacking a result.
        left = by_status(~self.kept & ~self._in_arm(OTHER_ARM))
        return cautions + left_out.imbalance_warning(left, by_status(self.kept))


def decode_rows(
    sheet: Sheet, roles: Roles, coding: Coding, order: tuple[str, ...], owners: Ids | None, noun: str
) -> Records:
    """`noun` is what the values of `roles.arm` are: "arm", or in a long file "test"."""
    if roles.reference:
        groups = decode_reference(sheet, roles.reference, coding)
    else:
        groups = np.full(len(sheet.numbers), roles.everyone, dtype=np.uint8)
    results = tuple(decode_column(sheet, column, coding) for column in roles.tests)
    columns = tuple(map(column_reading, roles.of_results, (*results, groups)))
    if roles.arm is None:
        return Records(sheet, tuple(column.name for column in roles.tests), groups, results, None, owners, columns)
    names, arms = arms_in(roles.arm, order, noun)
    return Records(sheet, names, groups, results, arms, owners, columns)
