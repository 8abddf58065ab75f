"""Which inputs are varied, and the designs that result."""

import contextlib
import math
import re
from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

from planner.common import limits
from planner.common.errors import DesignError, InputError, Problem, refuse
from planner.common.text import quoted
from planner.design import values
from planner.design.document import SECTIONS, Document, get_value, tidy, to_document, with_values
from planner.design.endpoints import LIKELIHOOD_RATIOS, SENSITIVITY_SPECIFICITY
from planner.design.schema import Design

Grid = dict[str, tuple[Any, ...]]

PREVALENCE_KEY = "study.prevalence"
_RANGE = re.compile(r"(.+?)\s+to\s+(.+?)(?:\s+by\s+(.+))?", re.IGNORECASE)


def _is_number(text: str) -> bool:
    with contextlib.suppress(ValueError):
        values.read_ratio(text)
        return True
    return False


def _range(text: str) -> list[str] | None:
    """'0.78 to 0.90 by 0.02' as its values; None where it is something else."""
    found = _RANGE.fullmatch(text.strip()) if len(text) < 200 else None
    if not found:
        return None
    try:
        whole_numbers = not re.search(r"\b0[.,]|%", text)
        start, end, step = (
            None if part is None else values.read_ratio(part, thousands=whole_numbers) for part in found.groups()
        )
    except ValueError:
        return None
    assert start is not None and end is not None
    if not step:
        raise InputError(f'{quoted(text)} needs a step above 0, as in "0.78 to 0.90 by 0.02".')
    steps = min(abs(end - start) / abs(step), 1e15)
    count = math.floor(steps + 1e-9) + 1
    if count > limits.SCENARIOS:
        raise InputError(
            f"{quoted(text)} makes {count:,} values; the most is {limits.SCENARIOS:,}. Take a larger step."
        )
    step = math.copysign(step, end - start)
    # Adding zero turns -0.0 into 0.0.
    return [f"{round(start + step * i, 12) + 0.0:.12g}" for i in range(count)]


def split_values(text: str) -> list[Any]:
    """'0.2,0.3' as two values. Semicolons or spaces allow decimal commas, and [a,b] is one value that is a list.

    A range such as '0.78 to 0.90 by 0.02' stands for its values.
    """
    if in_range := _range(text):
        return in_range
    found: list[Any] = []
    for part in _split(text):
        if isinstance(part, str) and (in_range := _range(part)):
            found += in_range
        else:
            found.append(part)
    return found


def _split(text: str) -> list[Any]:
    if "[" in text and (lists := re.fullmatch(r"\s*\[(.*)\]\s*", text, re.DOTALL)):
        return [split_values(inner) for inner in re.split(r"\]\s*[,;]?\s*\[", lists[1])]
    # The comma of "per 1,000" parts no values.
    text = re.sub(r"(per\s*10{0,2}),(000)\b", r"\1\2", text)
    words = [word.rstrip(",") for word in text.split()]
    spaced = len(words) > 1 and all(map(_is_number, words)) and not any(re.search(r"[1-9]\d+,", w) for w in words)
    if ";" in text or not spaced:
        words = text.split(";" if ";" in text else ",")
    return [word.strip() for word in words if word.strip()]


def read_option(option: str) -> tuple[str, list[Any]]:
    key, equals, listed = option.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--vary {quoted(option)}: write KEY=A,B,C, such as study.prevalence=0.2,0.3.")
    return key, split_values(listed)


def read_grid(document: Document, vary: Mapping[str, Iterable[Any]] | Iterable[tuple[str, Iterable[Any]]]) -> Grid:
    """The lists by key in standard form. A key that no design has is an error; a value is judged in its scenario."""
    grid: Grid = {}
    for stated, listed in vary.items() if isinstance(vary, Mapping) else vary:
        key = ".".join(map(values.keyword, stated.split(".")))
        if key in grid:
            raise refuse(key, "This is varied twice. Give all its values in one list.")
        grid[key] = tuple(split_values(listed) if isinstance(listed, str) else listed)
        if not grid[key]:
            raise refuse(key, "Give at least one value.")
        _check_key(document, key)
    if not grid:
        raise InputError("Give at least one input to vary.")
    if (count := math.prod(map(len, grid.values()))) > limits.SCENARIOS:
        raise InputError(f"These lists make {count:,} scenarios; the most is {limits.SCENARIOS:,}. Shorten them.")
    return grid


def _check_key(document: Document, key: str) -> None:
    section, *rest = key.split(".")
    if section == "scenarios":
        raise refuse(key, "The scenarios cannot themselves be varied.")
    parts_needed = 2 if section == "tests" else 1
    if section in SECTIONS and len(rest) < parts_needed:
        raise refuse(key, "This is a table. Name one value in it, such as study.prevalence or tests.1.ppv.")
    tidy(scenario_document(document, {key: 0}))


def saved_grid(design: Design) -> Grid:
    """The design's own scenarios; empty where it has none."""
    lists = design.scenario_lists
    try:
        return read_grid(to_document(design), lists) if lists else {}
    except DesignError as error:
        raise DesignError(*(Problem(f"scenarios.{p.field}", p.message) for p in error.problems)) from None
    except InputError as error:
        raise refuse("scenarios", str(error)) from None


def hold_matters(design: Design) -> bool:
    """Whether any test is stated in measures that turn on the prevalence."""
    return any(not test.facts.keys() <= {*SENSITIVITY_SPECIFICITY, *LIKELIHOOD_RATIOS} for test in design.tests)


def combinations_of(grid: Grid) -> list[dict[str, Any]]:
    """The last key changes fastest."""
    return [dict(zip(grid, chosen, strict=True)) for chosen in product(*grid.values())]


def scenario_document(document: Document, changes: Mapping[str, Any]) -> Document:
    """A half-width excludes the other goals, so whichever is varied takes the place of the rest."""
    implied: dict[str, Any] = {}
    if "goal.half_width" in changes:
        implied = {"goal.power": None, "goal.n": None}
    elif changes.keys() & {"goal.power", "goal.n"}:
        implied = {"goal.half_width": None}
        if "goal.power" in changes or len(document["tests"]) > 1:
            implied["goal.chance"] = None
    if "goal.n" in changes:
        implied["goal.safe"] = None
    if PREVALENCE_KEY in changes:
        implied |= _range_that_holds(document, changes[PREVALENCE_KEY])
    # A dependence matrix is symmetric, so one of its values is two entries.
    mirrored = {re.sub(r"^(dependence\.\w+)\.(\d+)\.(\d+)$", r"\1.\3.\2", key): value for key, value in changes.items()}
    # One endpoint's margin or target is written without its name, but may be varied under it.
    for key in ("hypothesis.margin", "hypothesis.target"):
        if any(name.startswith(f"{key}.") for name in changes) and isinstance(one := get_value(document, key), float):
            implied[key] = dict.fromkeys(document["hypothesis"]["endpoints"], one)
    return with_values(document, {"scenarios": None} | implied | mirrored | dict(changes))


def _range_that_holds(document: Document, typed: object) -> dict[str, list[float]]:
    """The design's range of prevalence, widened where a scenario's prevalence is outside it."""
    stated = get_value(document, "uncertainty.prevalence")
    if stated is None:
        return {}
    try:
        prevalence = values.share()(typed)
    except ValueError:
        # The scenario is refused for the prevalence itself.
        return {}
    low, high = stated
    return {"uncertainty.prevalence": [min(low, prevalence), max(high, prevalence)]}
