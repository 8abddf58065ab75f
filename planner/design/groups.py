"""What given numbers of cases and controls, rates for each arm and a width for each endpoint cannot go with."""

from collections.abc import Iterator

from planner.common import limits
from planner.common.errors import Problem
from planner.common.text import listed
from planner.design.endpoints import ENDPOINTS
from planner.design.schema import Design, Margins

# The keys under [goal], for the diseased and then for the others.
GROUP_KEYS = ("cases", "controls")
FEWEST_IN_A_GROUP = 2


def stated_groups(design: Design) -> dict[int, int]:
    """The numbers of cases and of controls that are given, by group."""
    counts = (design.goal.cases, design.goal.controls)
    return {group: count for group, count in enumerate(counts) if count is not None}


def clashes(design: Design) -> Iterator[Problem]:
    yield from _groups(design)
    yield from _arms(design)
    yield from _widths(design)


def _groups(design: Design) -> Iterator[Problem]:
    stated = stated_groups(design)
    if not stated:
        return
    field = f"goal.{GROUP_KEYS[min(stated)]}"
    if design.study.design != "case-control":
        message = 'Cases and controls are chosen only where design = "case-control". Use that design, or give n.'
        yield Problem(field, message)
        return
    if len(stated) == 2 and "n" in design.goal.model_fields_set:
        yield Problem("goal.n", "The cases and the controls already give the size. Remove n, or one of them.")
    if len(stated) == 2 and design.goal.half_width is not None:
        yield Problem(field, "With both groups given, no size is left to find for a half-width. Leave one out.")
    if design.study.controls_per_case is not None:
        yield Problem(
            "study.controls_per_case",
            "With a given number of cases or of controls, the ratio follows from the size. Remove one or the other.",
        )
    if not any(stated.values()) and len(stated) == 2:
        yield Problem(field, "With no cases and no controls there is no study. Give some, or leave one out.")
        return
    for group, count in stated.items():
        yield from _one_group(design, group, count)
    if design.given_size is None:
        yield from _solved_group(design, fixed=min(stated))
    total = sum(stated.values())
    if total + FEWEST_IN_A_GROUP * (2 - len(stated)) > limits.SIZE:
        yield Problem(field, f"A study can have at most {limits.SIZE:,} subjects, cases and controls together.")
    if design.interim is not None and len(stated) == 1 and total:
        yield Problem(
            "interim",
            "A study in stages grows in both groups, and here one is fixed while the other is solved for. Give both "
            "numbers, or use controls_per_case.",
        )
    elif design.interim is not None and design.interim.reestimate and all(stated.values()):
        yield Problem(
            "interim.reestimate",
            "Re-estimation may add cases and controls, and here their numbers are given. Use n and controls_per_case.",
        )


def _one_group(design: Design, group: int, count: int) -> Iterator[Problem]:
    key = GROUP_KEYS[group]
    if 0 < count < FEWEST_IN_A_GROUP:
        yield Problem(f"goal.{key}", f"{count} is too few: give {FEWEST_IN_A_GROUP} or more, or 0 for none.")
    needing = [design.terms[e].label for e in design.hypothesis.endpoints if group in ENDPOINTS[e].groups]
    if count == 0 and needing:
        alone = design.terms["specificity" if key == "cases" else "sensitivity"].label
        yield Problem(
            f"goal.{key}",
            f"With no {key}, the {listed(needing)} cannot be estimated. Enrol some {key}, or ask only about the "
            f"{alone}.",
        )


def _solved_group(design: Design, *, fixed: int) -> Iterator[Problem]:
    solved = 1 - fixed
    is_used = any(solved in ENDPOINTS[endpoint].groups for endpoint in design.hypothesis.endpoints)
    if not is_used and stated_groups(design)[fixed]:
        given, other = GROUP_KEYS[fixed], GROUP_KEYS[solved]
        yield Problem(
            f"goal.{other}",
            f"No endpoint uses the {other}, so there is no number of them to find. For a study of these {given} "
            f"alone, add {other} = 0. To find how many {given} are needed, give only {other} = 0.",
        )


def _arms(design: Design) -> Iterator[Problem]:
    rates = design.study.verification
    if not isinstance(rates, tuple):
        return
    pairs = [pair for pair in rates if isinstance(pair, tuple)]
    if pairs and not design.in_arms:
        yield Problem(
            "study.verification",
            'A list for each test is for separate arms (design = "unpaired"). Here give one list of rates.',
        )
    elif pairs and (len(pairs) != len(design.tests) or any(len(pair) != 2 for pair in pairs)):
        yield Problem(
            "study.verification",
            f"Give one pair of rates for all the arms, or a pair for each of the {len(design.tests)}, such as [1, 0]: "
            "after a positive result, and after a negative.",
        )


def _widths(design: Design) -> Iterator[Problem]:
    widths = design.goal.half_width
    if not isinstance(widths, Margins):
        return
    for endpoint, width in widths:
        label = design.terms[endpoint].label
        if width is None and endpoint in design.hypothesis.endpoints:
            message = f"The {label} is an endpoint, so it needs a half-width too. Give one, or drop the endpoint."
            yield Problem(f"goal.half_width.{endpoint}", message)
        elif width is not None and endpoint not in design.hypothesis.endpoints:
            message = f"The {label} is not among the endpoints. Add it to them, or remove its half-width."
            yield Problem(f"goal.half_width.{endpoint}", message)
