"""Edits to the hypothesis: the margin, the rule and the method move together."""

from collections.abc import Mapping
from typing import Any

from planner.design import values
from planner.design.document import Document, get_value, parse_design, with_values
from planner.design.endpoints import ENDPOINTS
from planner.errors import DesignError
from planner.inference.choices import resolve
from planner.sampling import sampling_of

_USUAL_MARGIN = 0.05


def number_at(document: Document, key: str) -> float | None:
    try:
        return values.read_number(get_value(document, key), thousands=False)
    except ValueError:
        return None


def margin_is_ratio(document: Document) -> bool:
    scale, endpoint = get_value(document, "hypothesis.scale"), document["hypothesis"]["endpoints"][0]
    return bool(scale != "difference" if scale else not ENDPOINTS[endpoint].is_proportion)


def margin_of(document: Document, endpoint: str, worse_by: float) -> float:
    """The literal margin for "at most this much worse": 0.05 is -0.05 as a difference and 0.95 as a ratio."""
    return round(margin_is_ratio(document) - ENDPOINTS[endpoint].better * worse_by, 12) + 0.0


def worse_by(document: Document, endpoint: str) -> float | None:
    """The inverse of `margin_of`; None where there is no margin, or it is not a number yet."""
    stated = get_value(document, "hypothesis.margin")
    if isinstance(stated, dict) and endpoint not in stated:
        return 0.0
    margin = number_at(document, f"hypothesis.margin.{endpoint}" if isinstance(stated, dict) else "hypothesis.margin")
    return (
        None if margin is None else round((margin_is_ratio(document) - margin) * ENDPOINTS[endpoint].better, 12) + 0.0
    )


def with_margin(document: Document, endpoint: str, margin: float | str) -> Document:
    stated, endpoints = get_value(document, "hypothesis.margin"), document["hypothesis"]["endpoints"]
    if len(endpoints) == 1:
        return with_values(document, {"hypothesis.margin": margin})
    table = stated if isinstance(stated, dict) else dict.fromkeys(endpoints, stated)
    return with_values(document, {"hypothesis.margin": table | {endpoint: margin}})


def rephrased(document: Document, changes: Mapping[str, Any], *, margin: bool | None = None) -> Document:
    """`document` with `changes`, and with the margin, the rule and the method kept in step with them.

    `margin` adds or removes the margin; by default one that is there stays as much worse as it was.
    """
    before = {e: worse_by(document, e) for e in document["hypothesis"]["endpoints"]}
    result = with_values(document, changes)
    hypothesis = result["hypothesis"]
    endpoints = hypothesis["endpoints"]
    several = len(endpoints) * (len(result["tests"]) - 1) > 1
    if several and hypothesis.get("sides") == 1 and hypothesis.get("rule", "global") == "global":
        hypothesis["rule"] = "all"
    if hypothesis.pop("margin", None) is not None if margin is None else margin:
        amounts = {e: amount if (amount := before.get(e)) is not None else _USUAL_MARGIN for e in endpoints}
        table = {e: margin_of(result, e, amount) for e, amount in amounts.items()}
        hypothesis["margin"] = table if len(table) > 1 else table[endpoints[0]]
        hypothesis.pop("comparisons", None)
    else:
        hypothesis.pop("margin", None)
    return _without_unfit_method(result)


def _without_unfit_method(document: Document) -> Document:
    """A method chosen for another question gives way to the recommended one."""
    for _ in range(2):
        try:
            design = parse_design(document)
            resolve(design, sampling_of(design))
        except DesignError as error:
            if error.problems[0].field == "hypothesis.statistic":
                document = with_values(document, {"hypothesis.statistic": None})
            elif error.problems[0].field == "hypothesis.scale":
                document = with_values(document, {"hypothesis.scale": "log_ratio"})
    return document
