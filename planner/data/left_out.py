"""Who was left out of the counts, and whether they differ from those who were kept."""

import math

import numpy as np

from planner.common.errors import Caution
from planner.common.text import counted, listed, percent
from planner.model.patterns import DISEASED, NON_DISEASED, Array

_STATUS = ("diseased", "non-diseased", "with no reference standard")
_CRITICAL_Z = 1.96

# Why rows were left out.
NO_RESULT = "Left out {subjects} for whom a test result is missing, the first in row {row}: {statuses}."
IGNORED_RESULT = "Left out {subjects} for whom a result is to be ignored, the first in row {row}: {statuses}."
NO_ARM_OR_RESULT = "Left out {subjects} for whom the arm or the result is missing, the first in row {row}: {statuses}."
IGNORED_ARM_OR_RESULT = (
    "Left out {subjects} for whom the arm is not among those named, or a result is to be ignored, the first in row "
    "{row}: {statuses}."
)
NO_OUTCOME = "Left out {subjects} for whom the arm or the outcome is missing or not wanted, the first in row {row}."


def by_status(groups: Array, weights: Array, rows: Array) -> tuple[int, ...]:
    """The diseased, the non-diseased and the others among these rows."""
    return tuple(np.bincount(np.minimum(groups[rows], 2), weights[rows], 3).astype(np.int64).tolist())


def statuses(left: tuple[int, ...]) -> str:
    return listed(f"{count:,} {status}" for count, status in zip(left, _STATUS, strict=True) if count)


def left_out_note(sentence: str, left: tuple[int, ...], first_row: int) -> Caution:
    message = sentence.format(subjects=counted(sum(left), "subject"), row=first_row, statuses=statuses(left))
    return Caution("rows_left_out", message)


def imbalance_warning(left: tuple[int, ...], kept: tuple[int, ...]) -> list[Caution]:
    """By Yates's chi-square test, at 5%, of disease status against being left out."""
    a, b = left[DISEASED], left[NON_DISEASED]
    c, d = kept[DISEASED], kept[NON_DISEASED]
    n = a + b + c + d
    margins = (a + b) * (c + d) * (a + c) * (b + d)
    if not margins:
        return []
    z = (abs(a * d - b * c) - n / 2) * math.sqrt(n / margins)
    if z < _CRITICAL_Z:
        return []
    group = DISEASED if a * d > b * c else NON_DISEASED
    message = (
        f"Those left out lean one way: {left[group]:,} of the {a + b:,} with a known status are {_STATUS[group]}, "
        f"against {percent(kept[group] / (c + d), 3)} of those kept. That shifts the prevalence, and with it the "
        "predictive values. Find out why their results are lacking, or give the true prevalence."
    )
    return [Caution("left_out_leans", message)]
