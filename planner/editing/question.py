"""Edits to the question: the endpoints, what is to be shown of each, and the goal."""

from collections.abc import Mapping, Sequence
from typing import Any

from planner.common.errors import DesignError
from planner.common.text import number
from planner.design import values
from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import ENDPOINTS
from planner.editing import shape
from planner.editing.placeholders import question_alone
from planner.editing.projection import stated
from planner.editing.unused_values import imposing, keeping, kept, released, swapped
from planner.inference.choices import natural_scale, resolve
from planner.inference.nulls import in_points, worse_and_margin
from planner.sampling import sampling_of

DIFFERS, BETTER, NOT_WORSE, TARGET, ESTIMATE = "differs", "better", "not-worse", "target", "estimate"
GOAL_KEYS = ("power", "n", "half_width")

# As typed, or a number.
Amount = float | str


def margin_is_ratio(document: Document) -> bool:
    scale = get_value(document, "hypothesis.scale") or natural_scale(tuple(document["hypothesis"]["endpoints"]))
    return scale in ("log_ratio", "ratio")


def _by_endpoint(document: Document, key: str) -> dict[str, Any]:
    found = get_value(document, f"hypothesis.{key}")
    if found is None or isinstance(found, dict):
        return dict(found or {})
    return dict.fromkeys(document["hypothesis"]["endpoints"], found)


def _with_table(document: Document, key: str, table: Mapping[str, Any]) -> Document:
    """One endpoint's value is written alone."""
    alone = len(document["hypothesis"]["endpoints"]) == 1
    return with_values(
        document, {f"hypothesis.{key}": (next(iter(table.values())) if alone else dict(table)) if table else None}
    )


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
    return _with_table(document, "margin", {e: _mirrored(document, e, x, to_margin=True) for e, x in amounts.items()})


def typed_margin_problem(typed: Amount, endpoint: str, *, ratio: bool) -> str:
    """What is wrong with how much worse an endpoint may be, on the face of it."""
    try:
        amount = values.read_ratio(typed)
    except ValueError as error:
        return str(error)
    if amount < 1 or not (ENDPOINTS[endpoint].is_proportion or (ratio and ENDPOINTS[endpoint].better > 0)):
        return ""
    hint = f"did you mean {number(amount)}%, {number(amount / 100)}?" if ratio else in_points(amount)
    if ENDPOINTS[endpoint].per_thousand and not ratio:
        hint = f'did you mean "{number(amount)} per 1000"?'
    return f"{number(amount)} is out of range: {hint if amount < 100 else 'it must be below 1.'}"


def targets(document: Document) -> dict[str, Amount]:
    return _by_endpoint(document, "target")


def with_targets(document: Document, found: Mapping[str, Amount]) -> Document:
    return _with_table(document, "target", found)


def aim_of(document: Document, endpoint: str) -> str:
    if shape.layout_in(document) == shape.ONE:
        return TARGET if targets(document) else ESTIMATE
    return NOT_WORSE if endpoint in worse_by(document) else BETTER if shape.is_one_sided(document) else DIFFERS


def rephrased(
    before: Document, after: Document, *, margins: Sequence[str] | None = None, targeted: bool | None = None
) -> Document:
    """`after`, an edit of `before`, with its margins, targets and method brought into step.

    `margins` names the endpoints that are to have one; by default, those that had.
    """
    amounts = kept(before, "margins", {}) | worse_by(before)
    goals = kept(before, "targets", {}) | targets(before)
    endpoints, alone = after["hypothesis"]["endpoints"], shape.layout_in(after) == shape.ONE
    was_alone = shape.layout_in(before) == shape.ONE
    if margins is None:
        margins = kept(before, "with_margins", []) if was_alone else list(worse_by(before))
    if targeted is None:
        targeted = bool(targets(before)) if was_alone else get_value(after, "goal.half_width") is None
    used = {e: amounts.get(e, "") for e in endpoints if e in margins and not alone}
    aimed = {e: goals.get(e, "") for e in endpoints if targeted and alone}
    result = with_targets(with_worse_by(released(after), used), aimed)
    result = keeping(
        result,
        {
            "margins": {e: x for e, x in amounts.items() if e not in used and x != ""} or None,
            "targets": {e: x for e, x in goals.items() if e not in aimed and x != ""} or None,
            "with_margins": list(margins) if alone and margins else None,
        },
    )
    result = swapped(result, *({"chance": "goal.chance"} if shape.for_precision(d) else {} for d in (before, result)))
    return with_worse_by(_with_consequences(result), used)


def _with_consequences(document: Document) -> Document:
    hypothesis, one_sided = document["hypothesis"], shape.is_one_sided(document)
    if one_sided and "alpha" not in hypothesis:
        document = imposing(document, "hypothesis.alpha", 0.025)
    if (
        not shape.has_global_test(document)
        and shape.has_several_comparisons(document)
        and hypothesis.get("rule", "global") == "global"
    ):
        document = imposing(document, "hypothesis.rule", "all")
    if "margin" in hypothesis:
        document = imposing(document, "hypothesis.comparisons", None)
    # A method chosen for another question gives way to the recommended one, for as long as it does not fit.
    for _ in range(2):
        try:
            design = question_alone(stated(document))
            resolve(design, sampling_of(design), intervals=shape.for_precision(document))
        except DesignError as error:
            field, scale = error.problems[0].field, get_value(document, "hypothesis.scale")
            if field in ("hypothesis.statistic", "hypothesis.scale"):
                document = imposing(
                    document, field, "log_ratio" if field.endswith("scale") and scale == "ratio" else None
                )
    return document


def with_hypothesis(document: Document, changes: Mapping[str, Any]) -> Document:
    after = with_values(released(document), {f"hypothesis.{key}": value for key, value in changes.items()})
    return rephrased(document, after)


def with_endpoints(document: Document, endpoints: Sequence[str]) -> Document:
    """An endpoint that takes another's place takes its aim too, but has its own margin."""
    old, had = document["hypothesis"]["endpoints"], worse_by(document)
    margins = [e for i, e in enumerate(endpoints) if e in had or (e not in old and i < len(old) and old[i] in had)]
    after = with_values(document, {"hypothesis.endpoints": list(dict.fromkeys(endpoints))})
    return rephrased(document, after, margins=None if shape.layout_in(document) == shape.ONE else margins)


def with_aim(document: Document, endpoint: str, aim: str) -> Document:
    """All endpoints are tested on two sides, or none."""
    if aim in (TARGET, ESTIMATE):
        keys = [key for key in GOAL_KEYS if get_value(document, f"goal.{key}") is not None]
        keys = keys if keys == ["n"] else ["power"] if aim == TARGET else ["half_width"]
        return rephrased(document, _with_goal(document, keys), targeted=aim == TARGET)
    margins = (
        [] if aim == DIFFERS else [*(e for e in worse_by(document) if e != endpoint), *[endpoint] * (aim == NOT_WORSE)]
    )
    return rephrased(
        document, with_values(document, {"hypothesis.sides": None if aim == DIFFERS else 1}), margins=margins
    )


def _with_goal(document: Document, keys: Sequence[str]) -> Document:
    present = [key for key in GOAL_KEYS if get_value(document, f"goal.{key}") is not None]
    result = swapped(document, *({f"goal.{key}": f"goal.{key}" for key in each} for each in (present, keys)))
    empty = [key for key in keys if get_value(result, f"goal.{key}") is None]
    result = keeping(result, {"enrolled": True}) if "n" in empty else result
    return with_values(result, {f"goal.{key}": 0.8 if key == "power" else "" for key in empty})


def with_goal(document: Document, keys: Sequence[str]) -> Document:
    return rephrased(document, _with_goal(document, keys))
