"""Edits to the kind of study: which tests, how people are chosen, and how they are shared out."""

from collections.abc import Callable
from typing import Any

from planner.design import values
from planner.design.document import Document, get_value, with_values
from planner.design.needs import GROUPS
from planner.design.schema import OPTIMAL, UNPAIRED
from planner.editing import list_of_tests, shape
from planner.editing.question import rephrased
from planner.editing.unused_values import keeping, kept, released, swapped

_RATES = "study.verification"


def _applying(layout: str, sampling: str, each: int) -> dict[str, str]:
    """The keys that only some studies have, by the names under which they wait for such a study."""
    keys = ["study.arm_ratio"] * (layout == shape.ARMS)
    keys += ["dependence", "uncertainty.dependence"] * (layout == shape.SAME_PEOPLE)
    keys += ["study.controls_per_case", "uncertainty.prevalence_sample"] * (sampling == shape.CASE_CONTROL)
    keys += ["study.min_verification", "hypothesis.missing"] * (sampling == shape.PARTLY_VERIFIED)
    found = {key: key for key in keys} | {
        f"{key} of {layout == shape.ONE}": f"hypothesis.{key}" for key in ("sides", "rule")
    }
    return found | ({f"verification of {each}": _RATES} if sampling == shape.PARTLY_VERIFIED else {})


def _starting_rates(earlier: Any, each: int) -> Any:
    """Everyone with a positive result, and the others as yet unsaid; or what carries over from the earlier rates."""
    if isinstance(earlier, str):
        return earlier
    *positives, negatives = earlier or [1.0, ""]
    same = positives[0] if positives and all(rate == positives[0] for rate in positives) else ""
    return [*[same] * (3 if each == 2 else each), negatives]


def _reshaped(document: Document, layout: str, sampling: str, edit: Callable[[Document], Document]) -> Document:
    """`edit` changes the list of tests. The dependence is in view while it does, so that its pairs can follow."""
    old = _applying(shape.layout_in(document), shape.sampling_in(document), shape.tests_each(document))
    shown = old | {"dependence": "dependence"}
    result = edit(swapped(released(document), old, shown))
    each = len(result["tests"]) if layout == shape.SAME_PEOPLE else 1
    result = swapped(result, shown, _applying(layout, sampling, each))
    changes: dict[str, Any] = {"study.design": UNPAIRED if layout == shape.ARMS else sampling}
    if sampling == shape.PARTLY_VERIFIED and get_value(result, _RATES) is None:
        changes[_RATES] = _starting_rates(get_value(document, _RATES), each)
    if layout == shape.SAME_PEOPLE and "dependence" not in result:
        changes["dependence"] = {"scale": "correlation"} | dict.fromkeys(GROUPS, "")
    return rephrased(document, with_values(result, changes))


def with_layout(document: Document, layout: str) -> Document:
    """Arms cannot be cases and controls, so that choice waits, as does the number of tests while there is one."""
    if layout == shape.layout_in(document):
        return document
    sampling, count = kept(document, "sampling") or shape.sampling_in(document), len(document["tests"])
    waits = layout == shape.ARMS and sampling == shape.CASE_CONTROL
    wanted = 1 if layout == shape.ONE else kept(document, "count") or max(2, count)
    result = _reshaped(
        document, layout, shape.COHORT if waits else sampling, lambda d: list_of_tests.counted(d, wanted)
    )
    return keeping(result, {"sampling": sampling if waits else None, "count": count if layout == shape.ONE else None})


def with_sampling(document: Document, sampling: str) -> Document:
    return keeping(_reshaped(document, shape.layout_in(document), sampling, lambda same: same), {"sampling": None})


def with_count(document: Document, count: int) -> Document:
    """Of a study that compares tests."""
    layout, sampling = shape.layout_in(document), shape.sampling_in(document)
    return _reshaped(document, layout, sampling, lambda d: list_of_tests.counted(d, count))


def without_test(document: Document, index: int) -> Document:
    layout, sampling = shape.layout_in(document), shape.sampling_in(document)
    return _reshaped(document, layout, sampling, lambda d: list_of_tests.removed(d, index))


def allocation_key(document: Document) -> str:
    """That which "optimal" can choose, if there is one."""
    return {shape.CASE_CONTROL: "study.controls_per_case", shape.PARTLY_VERIFIED: _RATES}.get(
        shape.sampling_in(document), ""
    )


def is_optimal(document: Document) -> bool:
    return values.keyword(str(get_value(document, allocation_key(document)))) == OPTIMAL


def with_optimal(document: Document, on: bool, found: float | tuple[float, ...] | None = None) -> Document:
    """With the allocation left to be chosen; or fixed again, at the one that was `found` or else as it was typed."""
    key, each = allocation_key(document), shape.tests_each(document)
    name = f"{key} of {each}, fixed"
    if on == is_optimal(document):
        return document
    if on:
        return keeping(with_values(document, {key: OPTIMAL}), {name: get_value(document, key)})
    fixed = list(found) if isinstance(found, tuple) else found or kept(document, name)
    fixed = _starting_rates(None, each) if fixed is None and key == _RATES else fixed
    return keeping(with_values(document, {key: fixed}), {name: None})


def with_no_negatives_verified(document: Document, on: bool) -> Document:
    *positives, negatives = get_value(document, _RATES) or _starting_rates(None, shape.tests_each(document))
    result = with_values(document, {_RATES: [*positives, 0.0 if on else kept(document, "negatives verified", "")]})
    return rephrased(document, keeping(result, {"negatives verified": negatives if on else None}))


def with_rates_by_pattern(document: Document, by_pattern: bool) -> Document:
    """One verification rate for each pattern of results, or one for each number of positive tests."""
    rates, tests = get_value(document, _RATES), len(document["tests"])
    negatives, name = [pattern.bit_count() for pattern in range(2**tests)], f"rates of {tests} by pattern"
    if not isinstance(rates, list) or len(rates) not in (tests + 1, 2**tests):
        rates = _starting_rates(None, tests)

    def by_count(each: list[Any]) -> list[Any]:
        """Blank where the patterns with that many positives differ."""
        groups = [[rate for rate, count in zip(each, negatives, strict=True) if count == k] for k in range(tests + 1)]
        return [group[0] if all(rate == group[0] for rate in group) else "" for group in groups]

    if len(rates) == 2**tests:
        return document if by_pattern else keeping(with_values(document, {_RATES: by_count(rates)}), {name: rates})
    waiting = kept(document, name) or [""] * 2**tests
    expanded = [waiting[pattern] if rates[count] == "" else rates[count] for pattern, count in enumerate(negatives)]
    return keeping(with_values(document, {_RATES: expanded}), {name: None}) if by_pattern else document
