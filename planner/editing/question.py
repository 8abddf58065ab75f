"""Edits to the question: the endpoints, what is to be shown of each, and the goal."""

from collections.abc import Mapping, Sequence
from typing import Any

from planner.common.errors import DesignError
from planner.common.text import number
from planner.design import values
from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import ENDPOINTS
from planner.editing import shape
from planner.editing.placeholders import question_with_placeholders
from planner.editing.projection import SIZE_IS_ENROLLED, stated
from planner.editing.unused_values import (
    Slot,
    unused_value,
    with_fields_in_use,
    with_imposed,
    with_unused,
    without_imposed,
)
from planner.inference.choices import natural_scale, resolve
from planner.inference.nulls import in_points, worse_and_margin
from planner.sampling import sampling_of

DIFFERS, BETTER, NOT_WORSE, TARGET, ESTIMATE = "differs", "better", "not-worse", "target", "estimate"
GOAL_KEYS = ("power", "n", "half_width")

# As typed, or a number.
Amount = float | str

# By endpoint.
_UNUSED_MARGINS = Slot("margins")
_UNUSED_TARGETS = Slot("targets")
# The endpoints that had margins, while there is one test.
_ENDPOINTS_WITH_MARGINS = Slot("with_margins")


def margin_is_ratio(document: Document) -> bool:
    scale = get_value(document, "hypothesis.scale") or natural_scale(tuple(document["hypothesis"]["endpoints"]))
    return scale in ("log_ratio", "ratio")


def _by_endpoint(document: Document, key: str) -> dict[str, Any]:
    found = get_value(document, f"hypothesis.{key}")
    if found is None or isinstance(found, dict):
        return dict(found or {})
    return dict.fromkeys(document["hypothesis"]["endpoints"], found)


def _with_by_endpoint(document: Document, key: str, table: Mapping[str, Any]) -> Document:
    """One endpoint's value is written without its name."""
    value = dict(table) or None
    if table and len(document["hypothesis"]["endpoints"]) == 1:
        value = next(iter(table.values()))
    return with_values(document, {f"hypothesis.{key}": value})


def _mirrored(document: Document, endpoint: str, value: Amount, *, to_margin: bool) -> Amount:
    """What is no number yet stays as typed."""
    try:
        return worse_and_margin(
            values.read_ratio(value), endpoint, ratio=margin_is_ratio(document), to_margin=to_margin
        )
    except ValueError:
        return value


def worse_by(document: Document) -> dict[str, Amount]:
    """How much worse each endpoint that has a margin may be."""
    return {
        e: _mirrored(document, e, margin, to_margin=False) for e, margin in _by_endpoint(document, "margin").items()
    }


def with_worse_by(document: Document, amounts: Mapping[str, Amount]) -> Document:
    margins = {e: _mirrored(document, e, amount, to_margin=True) for e, amount in amounts.items()}
    return _with_by_endpoint(document, "margin", margins)


def typed_margin_problem(typed: Amount, endpoint: str, *, ratio: bool) -> str:
    """What is wrong with how much worse an endpoint may be, on the face of it."""
    try:
        amount = values.read_ratio(typed)
    except ValueError as error:
        return str(error)
    measure = ENDPOINTS[endpoint]
    limited_to_one = measure.is_proportion or (ratio and measure.better > 0)
    if amount < 1 or not limited_to_one:
        return ""
    shown = number(amount)
    if amount >= 100:
        return f"{shown} is out of range: it must be below 1."
    if ratio:
        return f"{shown} is out of range: did you mean {shown}%, {number(amount / 100)}?"
    if measure.per_thousand:
        return f'{shown} is out of range: did you mean "{shown} per 1000"?'
    return f"{shown} is out of range: {in_points(amount)}"


def targets(document: Document) -> dict[str, Amount]:
    return _by_endpoint(document, "target")


def with_targets(document: Document, found: Mapping[str, Amount]) -> Document:
    return _with_by_endpoint(document, "target", found)


def aim_of(document: Document, endpoint: str) -> str:
    if shape.layout_in(document) == shape.ONE:
        return TARGET if targets(document) else ESTIMATE
    if endpoint in worse_by(document):
        return NOT_WORSE
    return BETTER if shape.is_one_sided(document) else DIFFERS


def reconciled(
    before: Document, after: Document, *, margins: Sequence[str] | None = None, targeted: bool | None = None
) -> Document:
    """`after`, an edit of `before`, with its margins, targets and method brought into step.

    `margins` names the endpoints that are to have one; by default, those that had. `targeted` says whether a single
    test is to be held against targets.
    """
    if shape.layout_in(before) == shape.ONE:
        had_margins = unused_value(before, _ENDPOINTS_WITH_MARGINS, [])
        had_targets = bool(targets(before))
    else:
        had_margins = list(worse_by(before))
        had_targets = get_value(after, "goal.half_width") is None
    if margins is None:
        margins = had_margins
    if targeted is None:
        targeted = had_targets

    all_margins = unused_value(before, _UNUSED_MARGINS, {}) | worse_by(before)
    all_targets = unused_value(before, _UNUSED_TARGETS, {}) | targets(before)
    endpoints = after["hypothesis"]["endpoints"]
    single_test = shape.layout_in(after) == shape.ONE
    used_margins = {}
    used_targets = {}
    if not single_test:
        used_margins = {e: all_margins.get(e, "") for e in endpoints if e in margins}
    elif targeted:
        used_targets = {e: all_targets.get(e, "") for e in endpoints}

    result = with_targets(with_worse_by(without_imposed(after), used_margins), used_targets)
    unused = {
        _UNUSED_MARGINS: _left_over(all_margins, used_margins),
        _UNUSED_TARGETS: _left_over(all_targets, used_targets),
        _ENDPOINTS_WITH_MARGINS: list(margins) if single_test and margins else None,
    }
    result = with_unused(result, unused)
    result = with_fields_in_use(result, _fields_of_goal(before), _fields_of_goal(result))
    # The margins are written again because the scale, on which they depend, may have given way.
    return with_worse_by(_with_consequences(result), used_margins)


def _left_over(typed: Mapping[str, Amount], used: Mapping[str, Amount]) -> dict[str, Amount] | None:
    return {endpoint: amount for endpoint, amount in typed.items() if endpoint not in used and amount != ""} or None


def _fields_of_goal(document: Document) -> list[Slot]:
    fields = [Slot("goal.chance")] if shape.for_precision(document) else []
    return [*fields, Slot("hypothesis.calibrate")] if shape.has_null(document) else fields


def _with_consequences(document: Document) -> Document:
    hypothesis = document["hypothesis"]
    if shape.is_one_sided(document) and "alpha" not in hypothesis:
        document = with_imposed(document, "hypothesis.alpha", 0.025)
    if (
        not shape.has_global_test(document)
        and shape.has_several_comparisons(document)
        and hypothesis.get("rule", "global") == "global"
    ):
        document = with_imposed(document, "hypothesis.rule", "all")
    if "margin" in hypothesis:
        document = with_imposed(document, "hypothesis.comparisons", None)
    if shape.is_clustered(document) and hypothesis.get("missing") == "mi":
        document = with_imposed(document, "hypothesis.missing", None)
    # Twice, since the statistic and the scale may each have to give way.
    return _with_fitting_method(_with_fitting_method(document))


def _with_fitting_method(document: Document) -> Document:
    """A statistic or scale chosen for another question gives way to the recommended one, while it does not fit."""
    try:
        design = question_with_placeholders(stated(document))
        resolve(design, sampling_of(design), intervals=shape.for_precision(document))
    except DesignError as error:
        field = error.problems[0].field
        if field == "hypothesis.scale" and get_value(document, field) == "ratio":
            return with_imposed(document, field, "log_ratio")
        if field in ("hypothesis.statistic", "hypothesis.scale"):
            return with_imposed(document, field, None)
    return document


def with_hypothesis(document: Document, changes: Mapping[str, Any]) -> Document:
    after = with_values(without_imposed(document), {f"hypothesis.{key}": value for key, value in changes.items()})
    return reconciled(document, after)


def with_endpoints(document: Document, endpoints: Sequence[str]) -> Document:
    """An endpoint that takes another's place takes its aim too, but has its own margin."""
    after = with_values(document, {"hypothesis.endpoints": list(dict.fromkeys(endpoints))})
    if shape.layout_in(document) == shape.ONE:
        return reconciled(document, after)
    old = document["hypothesis"]["endpoints"]
    had_margin = worse_by(document)
    inheriting = [new for new, former in zip(endpoints, old, strict=False) if new not in old and former in had_margin]
    return reconciled(document, after, margins=[e for e in endpoints if e in had_margin or e in inheriting])


def with_aim(document: Document, endpoint: str, aim: str) -> Document:
    """All endpoints are tested on two sides, or none."""
    if aim in (TARGET, ESTIMATE):
        keys = _goal_keys(document)
        if keys != ["n"]:
            keys = ["power"] if aim == TARGET else ["half_width"]
        return reconciled(document, _with_goal_keys(document, keys), targeted=aim == TARGET)
    if aim == DIFFERS:
        return reconciled(document, with_values(document, {"hypothesis.sides": None}), margins=[])
    margins = [other for other in worse_by(document) if other != endpoint]
    if aim == NOT_WORSE:
        margins.append(endpoint)
    return reconciled(document, with_values(document, {"hypothesis.sides": 1}), margins=margins)


def _goal_keys(document: Document) -> list[str]:
    return [key for key in GOAL_KEYS if get_value(document, f"goal.{key}") is not None]


def _with_goal_keys(document: Document, keys: Sequence[str]) -> Document:
    before = [Slot(f"goal.{key}") for key in _goal_keys(document)]
    result = with_fields_in_use(document, before, [Slot(f"goal.{key}") for key in keys])
    empty = [key for key in keys if get_value(result, f"goal.{key}") is None]
    if "n" in empty:
        result = with_unused(result, {SIZE_IS_ENROLLED: True})
    return with_values(result, {f"goal.{key}": 0.8 if key == "power" else "" for key in empty})


def with_goal(document: Document, keys: Sequence[str]) -> Document:
    return reconciled(document, _with_goal_keys(document, keys))
