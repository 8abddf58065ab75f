"""Who was left out of the counts, and whether they differ from those who were kept."""

import math

import numpy as np

from planner.common.errors import Caution
from planner.common.text import counted, listed, percent
from planner.model.patterns import DISEASED, NON_DISEASED, Array

_STATUS = ("diseased", "non-diseased", "with no reference standard")
_CRITICAL = 1.96


def by_status(groups: Array, weights: Array, rows: Array) -> tuple[int, ...]:
    """The diseased, the non-diseased and the others among these rows."""
    return tuple(np.bincount(np.minimum(groups[rows], 2), weights[rows], 3).astype(np.int64).tolist())


def left_out_note(left: tuple[int, ...], why: str, first_row: int) -> Caution:
    parts = listed(f"{count:,} {status}" for count, status in zip(left, _STATUS, strict=True) if count)
    message = f"Left out {counted(sum(left), 'subject')} for whom {why}, the first in row {first_row}: {parts}."
    return Caution("rows_left_out", message)


def leaning(left: tuple[int, ...], kept: tuple[int, ...]) -> list[Caution]:
    """By Yates's chi-square test, at 5%, of disease status against being left out."""
    a, b, c, d = left[DISEASED], left[NON_DISEASED], kept[DISEASED], kept[NON_DISEASED]
    n, margins = a + b + c + d, (a + b) * (c + d) * (a + c) * (b + d)
    if not margins or (abs(a * d - b * c) - n / 2) * math.sqrt(n / margins) < _CRITICAL:
        return []
    count, among_kept, status = (a, c, _STATUS[DISEASED]) if a * d > b * c else (b, d, _STATUS[NON_DISEASED])
    message = (
        f"Those left out lean one way: {count:,} of the {a + b:,} with a known status are {status}, against "
        f"{percent(among_kept / (c + d), 3)} of those kept. That shifts the prevalence, and with it the predictive "
        "values. Find out why their results are lacking, or give the true prevalence."
    )
    return [Caution("left_out_leans", message)]
