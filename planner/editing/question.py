"""Edits to the question: the endpoints, what is to be shown of each, and the goal."""

from collections.abc import Mapping, Sequence
from typing import Any

from planner.common.errors import DesignError
from planner.common.text import number
from planner.design import values
from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import AUC, BINARY_ENDPOINTS, ENDPOINTS, OUTCOME_RATE, Endpoint, named
from planner.design.readers import READER_ENDPOINTS
from planner.design.schema import LOWER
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
from planner.sentences import score_pages

DIFFERS, BETTER, NOT_WORSE, TARGET, ESTIMATE = "differs", "better", "not-worse", "target", "estimate"
GOAL_KEYS = ("power", "n", "half_width")
# All that one group can show by itself.
ENDPOINT_OF_GROUP = {shape.CASES_ONLY: "sensitivity", shape.CONTROLS_ONLY: "specificity"}

# As typed, or a number.
Amount = float | str

# By endpoint.
_UNUSED_MARGINS = Slot("margins")
_UNUSED_TARGETS = Slot("targets")
_UNUSED_MINIMUMS = Slot("minimums")
_UNUSED_WIDTHS = Slot("half-widths")
# The endpoints that had margins, while there is one test.
_ENDPOINTS_WITH_MARGINS = Slot("with_margins")
# The keys of the goal, while the cases and the controls give the size.
_FORMER_GOAL = Slot("goal", "groups not given")
_ENDPOINTS_OF_DISEASE = Slot("endpoints", "the disease")
_FIELDS_OF_OUTCOME = [Slot("study.outcome"), Slot("study.outcome_better")]
_FIELDS_OF_DISEASE = [
    Slot(key, "the disease")
    for key in ("study.agreement", "study.verification", "study.min_verification", "hypothesis.missing")
]


def terms_in(document: Document) -> Mapping[str, Endpoint]:
    """The endpoints as this draft names them."""
    return named(
        agreement=bool(get_value(document, "study.agreement")),
        outcome=" ".join(str(get_value(document, "study.outcome") or "").split()),
        outcome_better=-1 if get_value(document, "study.outcome_better") == LOWER else 1,
    )


def endpoints_on_offer(document: Document) -> list[str]:
    """Those that can stand beside the present ones."""
    if shape.has_scores(document):
        return [AUC]
    if sole := ENDPOINT_OF_GROUP.get(shape.groups_in(document)):
        return [sole]
    if shape.has_readers(document):
        return [endpoint for endpoint in BINARY_ENDPOINTS if endpoint in READER_ENDPOINTS]
    return [
        endpoint for endpoint in BINARY_ENDPOINTS if endpoint != OUTCOME_RATE or shape.layout_in(document) == shape.ARMS
    ]


def margin_is_ratio(document: Document) -> bool:
    if shape.has_scores_or_readers(document):
        return False
    scale = get_value(document, "hypothesis.scale") or natural_scale(tuple(document["hypothesis"]["endpoints"]))
    return scale in ("log_ratio", "ratio")


def _by_endpoint(document: Document, key: str) -> dict[str, Any]:
    found = get_value(document, key)
    if found is None or isinstance(found, dict):
        return dict(found or {})
    return dict.fromkeys(document["hypothesis"]["endpoints"], found)


def _with_by_endpoint(document: Document, key: str, table: Mapping[str, Any]) -> Document:
    """One endpoint's value is written without its name."""
    value = dict(table) or None
    if table and len(document["hypothesis"]["endpoints"]) == 1:
        value = next(iter(table.values()))
    return with_values(document, {key: value})


def _mirrored(document: Document, endpoint: str, value: Amount, *, to_margin: bool) -> Amount:
    """What is no number yet stays as typed."""
    try:
        return worse_and_margin(
            values.read_ratio(value),
            endpoint,
            ratio=margin_is_ratio(document),
            to_margin=to_margin,
            terms=terms_in(document),
        )
    except ValueError:
        return value


def worse_by(document: Document) -> dict[str, Amount]:
    """How much worse each endpoint that has a margin may be."""
    return {
        e: _mirrored(document, e, margin, to_margin=False)
        for e, margin in _by_endpoint(document, "hypothesis.margin").items()
    }


def with_worse_by(document: Document, amounts: Mapping[str, Amount]) -> Document:
    margins = {e: _mirrored(document, e, amount, to_margin=True) for e, amount in amounts.items()}
    return _with_by_endpoint(document, "hypothesis.margin", margins)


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
    if measure.decimal:
        return score_pages.MARGIN_OUT_OF_RANGE.format(typed=shown)
    if amount >= 100:
        return f"{shown} is out of range: it must be below 1."
    if ratio:
        return f"{shown} is out of range: did you mean {shown}%, {number(amount / 100)}?"
    if measure.per_thousand:
        return f'{shown} is out of range: did you mean "{shown} per 1000"?'
    return f"{shown} is out of range: {in_points(amount)}"


def targets(document: Document) -> dict[str, Amount]:
    return _by_endpoint(document, "hypothesis.target")


def with_targets(document: Document, found: Mapping[str, Amount]) -> Document:
    return _with_by_endpoint(document, "hypothesis.target", found)


def minimums(document: Document) -> dict[str, Amount]:
    return _by_endpoint(document, "hypothesis.minimum_observed")


def with_minimum(document: Document, endpoint: str, typed: str) -> Document:
    """An endpoint that is left blank has none."""
    found = minimums(document) | {endpoint: typed}
    given = {each: amount for each, amount in found.items() if str(amount).strip()}
    return _with_by_endpoint(document, "hypothesis.minimum_observed", given)


def half_widths(document: Document) -> dict[str, Amount]:
    return _by_endpoint(document, "goal.half_width")


def with_half_width(document: Document, endpoint: str, typed: str) -> Document:
    """One number serves every endpoint, until one of several is given its own."""
    widths = half_widths(document) | {endpoint: typed}
    is_table = len(widths) > 1 or isinstance(get_value(document, "goal.half_width"), dict)
    return with_values(document, {"goal.half_width": widths if is_table else typed})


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
    result = _with_minimums_in_use(before, result)
    result = _with_widths_in_use(_with_goal_for_groups(before, result))
    result = with_fields_in_use(result, _fields_of_question(before), _fields_of_question(result))
    # The margins are written again because the scale, on which they depend, may have given way.
    return with_worse_by(_with_consequences(result), used_margins)


def _left_over(typed: Mapping[str, Amount], used: Mapping[str, Amount]) -> dict[str, Amount] | None:
    return {endpoint: amount for endpoint, amount in typed.items() if endpoint not in used and amount != ""} or None


def _with_minimums_in_use(before: Document, after: Document) -> Document:
    typed = unused_value(before, _UNUSED_MINIMUMS, {}) | minimums(before)
    endpoints = after["hypothesis"]["endpoints"] if shape.layout_in(after) == shape.ONE else []
    used = {endpoint: typed[endpoint] for endpoint in endpoints if endpoint in typed}
    result = _with_by_endpoint(after, "hypothesis.minimum_observed", used)
    return with_unused(result, {_UNUSED_MINIMUMS: _left_over(typed, used)})


def _with_widths_in_use(document: Document) -> Document:
    if not isinstance(get_value(document, "goal.half_width"), dict):
        return document
    typed = unused_value(document, _UNUSED_WIDTHS, {}) | half_widths(document)
    used = {endpoint: typed.get(endpoint, "") for endpoint in document["hypothesis"]["endpoints"]}
    return with_unused(with_values(document, {"goal.half_width": used}), {_UNUSED_WIDTHS: _left_over(typed, used)})


def _with_goal_for_groups(before: Document, after: Document) -> Document:
    """Cases and controls that are both given take the place of the size, and the goal that found one waits."""
    were_given = shape.groups_in(before) == shape.BOTH_GIVEN
    are_given = shape.groups_in(after) == shape.BOTH_GIVEN
    if were_given == are_given:
        return after
    if are_given:
        keys = _stated_goal_keys(after)
        return with_unused(_with_goal_keys(after, keys if "n" in keys else ["n"]), {_FORMER_GOAL: keys})
    keys = unused_value(after, _FORMER_GOAL) or ["power"]
    if shape.layout_in(after) == shape.ONE and keys != ["n"] and bool(targets(after)) != ("power" in keys):
        keys = ["power"] if targets(after) else ["half_width"]
    return with_unused(_with_goal_keys(after, keys), {_FORMER_GOAL: None})


def _fields_of_question(document: Document) -> list[Slot]:
    """Of those that only some questions have."""
    fields = list(_FIELDS_OF_OUTCOME if shape.is_of_outcome(document) else _FIELDS_OF_DISEASE)
    if shape.for_precision(document):
        fields.append(Slot("goal.chance"))
    if shape.has_null(document):
        fields.append(Slot("hypothesis.calibrate"))
    if shape.allows_power_of_each(document):
        fields.append(Slot("goal.power_of"))
    return fields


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
    if shape.readers_must_succeed(document) and shape.has_several_comparisons(document):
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
    """An outcome stands alone, so the other endpoints wait while it is chosen."""
    if OUTCOME_RATE in endpoints and not shape.is_of_outcome(document):
        return with_outcome(document, True)
    return _with_endpoints(document, endpoints)


def with_outcome(document: Document, on: bool) -> Document:
    if on == shape.is_of_outcome(document):
        return document
    if on:
        return with_sole_endpoint(document, OUTCOME_RATE, _ENDPOINTS_OF_DISEASE)
    if unused_value(document, _ENDPOINTS_OF_DISEASE) is None:
        # It was opened from a file, so no other endpoint is waiting.
        document = with_unused(document, {_ENDPOINTS_OF_DISEASE: {"endpoints": ["ppv"], "margins": []}})
    return with_endpoints_back(document, _ENDPOINTS_OF_DISEASE)


def with_outcome_better(document: Document, better: str) -> Document:
    """A margin keeps how much worse it allows, and so changes its side."""
    return reconciled(document, with_values(document, {"study.outcome_better": better}))


def with_sole_endpoint(document: Document, endpoint: str, slot: Slot) -> Document:
    """The endpoints that it replaces wait in the slot, with their aims."""
    former = {"endpoints": document["hypothesis"]["endpoints"], "margins": list(worse_by(document))}
    result = _with_endpoints(document, [endpoint])
    if endpoint in unused_value(document, _margin_slot(slot), []) and aim_of(result, endpoint) == BETTER:
        result = with_aim(result, endpoint, NOT_WORSE)
    return with_unused(result, {slot: former, _margin_slot(slot): None})


def _margin_slot(slot: Slot) -> Slot:
    """Names the sole endpoint if it had a margin, while the others are back."""
    return Slot("with_margins", f"other than {slot.scope}")


def with_endpoints_back(document: Document, slot: Slot) -> Document:
    former = unused_value(document, slot)
    if former is None:
        return document
    after = with_values(document, {"hypothesis.endpoints": former["endpoints"]})
    after = with_unused(after, {slot: None, _margin_slot(slot): list(worse_by(document)) or None})
    if shape.layout_in(document) == shape.ONE:
        return reconciled(document, after)
    return reconciled(document, after, margins=former["margins"] if shape.is_one_sided(document) else [])


def _with_endpoints(document: Document, endpoints: Sequence[str]) -> Document:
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
        keys = goal_keys(document)
        if keys != ["n"]:
            keys = ["power"] if aim == TARGET else ["half_width"]
        return reconciled(document, _with_goal_keys(document, keys), targeted=aim == TARGET)
    if aim == DIFFERS:
        return reconciled(document, with_values(document, {"hypothesis.sides": None}), margins=[])
    margins = [other for other in worse_by(document) if other != endpoint]
    if aim == NOT_WORSE:
        margins.append(endpoint)
    return reconciled(document, with_values(document, {"hypothesis.sides": 1}), margins=margins)


def _stated_goal_keys(document: Document) -> list[str]:
    return [key for key in GOAL_KEYS if get_value(document, f"goal.{key}") is not None]


def goal_keys(document: Document) -> list[str]:
    """Cases and controls that are both given count as "n"."""
    stated_keys = _stated_goal_keys(document)
    return [key for key in GOAL_KEYS if key in stated_keys or (key == "n" and shape.size_is_given(document))]


def _with_goal_keys(document: Document, keys: Sequence[str]) -> Document:
    if shape.groups_in(document) == shape.BOTH_GIVEN:
        keys = [key for key in keys if key == "power"]
    before = [Slot(f"goal.{key}") for key in _stated_goal_keys(document)]
    result = with_fields_in_use(document, before, [Slot(f"goal.{key}") for key in keys])
    empty = [key for key in keys if get_value(result, f"goal.{key}") is None]
    if "n" in empty:
        result = with_unused(result, {SIZE_IS_ENROLLED: True})
    return with_values(result, {f"goal.{key}": 0.8 if key == "power" else "" for key in empty})


def with_goal(document: Document, keys: Sequence[str]) -> Document:
    return reconciled(document, _with_goal_keys(document, keys))
