"""The looks that came before this one: as the user gives them, or as they were planned."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from planner.analysis.interim.so_far import SoFar, information_of
from planner.common import limits
from planner.common.errors import Caution, refuse
from planner.common.nouns import Noun
from planner.common.text import listed, rate
from planner.design import values
from planner.sentences import monitoring_warnings as says
from planner.solver.schedules.looks import Looks
from planner.solver.setup import Setup

# As text, "120,240", or by group "30+90,60+180"; or the same as numbers.
Earlier = str | int | Sequence[int | Sequence[int]] | None
# For each look, its total or the size of each group.
EarlierSizes = tuple[tuple[int, ...], ...]

NO_LOOKS = "none"
# Two looks must be this share of the information apart, or the integral between them needs too fine a grid.
_CLOSEST = 0.001
# This far past a planned look, that one may well have been made already.
_OVERDUE = 1.05
_read_size = values.whole(0, limits.SIZE)


@dataclass(frozen=True)
class Reached:
    """How far a study had come at a look."""

    n: int
    groups: tuple[int, ...] | None
    information: float


def read_earlier(given: Earlier) -> EarlierSizes | None:
    """None where nothing is said, which is not the same as saying that there were none."""
    looks: Sequence[object]
    if given is None or (isinstance(given, str) and not given.strip()):
        return None
    if not isinstance(given, str):
        looks = list(given) if hasattr(given, "__iter__") else [given]
    elif given.strip().casefold() in (NO_LOOKS, "0"):
        looks = []
    else:
        looks = [look.split("+") for look in re.split("[,;]| and ", given)]
    try:
        return tuple(tuple(map(_read_size, look if isinstance(look, list | tuple) else [look])) for look in looks)
    except ValueError as error:
        raise refuse("earlier", f'{error} Give the sizes as 120,240, or "none".') from None


def earlier_looks(
    setup: Setup, schedule: Looks, planned_n: int, data: SoFar, given: EarlierSizes | None, *, last: bool
) -> tuple[list[Reached], list[Caution]]:
    now = Reached(data.n, data.groups, information_of(setup, data.sizes, planned_n))
    subject = setup.design.wording.subject
    if given is None:
        return _as_planned(schedule, planned_n, now, subject, last=last)
    looks = [_reached(setup, sizes, planned_n) for sizes in given]
    _check(looks, now, planned_n, subject)
    cautions = []
    if data.groups and any(look.groups is None for look in looks):
        cautions.append(Caution("earlier_assumed", says.EARLIER_IN_PROPORTION.format(example=written(data.groups))))
    return looks, cautions


def written(sizes: Sequence[int]) -> str:
    """One look's total, or its groups, as `read_earlier` reads them."""
    return "+".join(map(str, sizes))


def _as_planned(
    schedule: Looks, planned_n: int, now: Reached, subject: Noun, *, last: bool
) -> tuple[list[Reached], list[Caution]]:
    """Unless it is the last, this is taken for the planned look that it is nearest."""
    *interim, _ = dict.fromkeys(schedule.sizes(planned_n))
    planned = [Reached(n, None, n / planned_n) for n in interim if n]
    cautions = []
    if planned and not last:
        nearest = min(planned, key=lambda look: abs(look.information - now.information))
        planned = planned[: planned.index(nearest)]
        if now.information > _OVERDUE * nearest.information:
            message = says.TAKEN_FOR_PLANNED_LOOK.format(subjects=subject.counted(nearest.n))
            cautions.append(Caution("earlier_assumed", message))
    looks = [look for look in planned if _are_apart(look, now)]
    if looks:
        sentence = says.EARLIER_LOOK_ASSUMED if len(looks) == 1 else says.EARLIER_LOOKS_ASSUMED
        sizes = listed(f"{look.n:,}" for look in looks)
        cautions.append(Caution("earlier_assumed", sentence.format(sizes=sizes, subjects=subject.many)))
    return looks, cautions


def _are_apart(before: Reached, after: Reached) -> bool:
    return after.information - before.information >= _CLOSEST * after.information


def _reached(setup: Setup, sizes: tuple[int, ...], planned_n: int) -> Reached:
    samples = len(setup.sampling.sizes(None))
    if len(sizes) == 1:
        return Reached(sum(sizes), None, sum(sizes) / planned_n)
    if samples == 1:
        raise refuse("earlier", "This design has no groups with planned sizes. Give one number for each look.")
    if len(sizes) != samples:
        raise refuse("earlier", f"Give each look's total, or the sizes of all its {samples} groups.")
    return Reached(sum(sizes), sizes, information_of(setup, sizes, planned_n))


def _check(looks: list[Reached], now: Reached, planned_n: int, subject: Noun) -> None:
    for look in looks:
        if look.n < limits.SMALLEST_SIZE or not look.information:
            raise refuse(
                "earlier",
                f"No look can have been made at {written(look.groups or [look.n])}. Write the sizes with no "
                "separator of thousands, and with commas between them.",
            )
        if look.n >= now.n:
            raise refuse(
                "earlier",
                f"A look at {look.n:,} is not earlier than this one, which has {subject.counted(now.n)} with usable "
                "results. Give only the looks before it.",
            )
        if look.information >= 1:
            raise refuse(
                "earlier",
                f"The look at {look.n:,} had reached the largest size, {planned_n:,}, so it was the last. No alpha is "
                "left for another.",
            )
    for before, after in pairwise([*looks, now]):
        if after.n <= before.n:
            raise refuse("earlier", f"The sizes must rise, but {after.n:,} comes after {before.n:,}.")
        if _are_apart(before, after):
            continue
        if now.groups:
            raise refuse(
                "earlier",
                f"The look at {after.n:,} has {rate(after.information)} of the information, by the group that is "
                f"furthest behind, and so adds nothing to the {rate(before.information)} at {before.n:,}. Give each "
                f"look by its groups, as this one is {written(now.groups)}, or wait for more of that group.",
            )
        raise refuse("earlier", f"The looks at {before.n:,} and {after.n:,} are too close to tell apart. Count one.")
