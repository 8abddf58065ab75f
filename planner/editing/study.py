"""Edits to the kind of study: which tests, how people are chosen, and how they are shared out."""

from collections.abc import Callable
from typing import Any

from planner.design import values
from planner.design.document import Document, get_value, with_values
from planner.design.needs import GROUPS
from planner.design.schema import OPTIMAL, UNPAIRED
from planner.editing import arms, list_of_tests, shape, verification_slots
from planner.editing.question import reconciled, with_outcome
from planner.editing.unused_values import Slot, unused_value, with_fields_in_use, with_unused, without_imposed

_RATES = "study.verification"
_ALLOCATION_KEYS = {shape.CASE_CONTROL: "study.controls_per_case", shape.PARTLY_VERIFIED: _RATES}

_DEPENDENCE = list_of_tests.UNUSED_DEPENDENCE
# Case-control sampling, while the study is in arms.
_SAMPLING = Slot("sampling")
# That the arms were compared on an outcome, while the study is not in arms.
_OUTCOME = Slot("outcome")
# The number of tests, while there is one.
_COUNT = Slot("count")
# The verification rate of those negative on every test, while none of them is verified.
_NEGATIVES_RATE = Slot("negatives verified")


def _fields_in_use(layout: str, sampling: str, tests_each: int) -> list[Slot]:
    """Of those that only some studies have."""
    slots = []
    if layout == shape.ARMS:
        slots.append(Slot("study.arm_ratio"))
    if layout == shape.SAME_PEOPLE:
        slots += [_DEPENDENCE, Slot("uncertainty.dependence")]
    if sampling == shape.CASE_CONTROL:
        slots += [Slot("study.controls_per_case"), Slot("uncertainty.prevalence_sample")]
        slots += [Slot("goal.cases"), Slot("goal.controls")]
    if sampling == shape.PARTLY_VERIFIED:
        slots += [
            Slot("study.min_verification"),
            Slot("hypothesis.missing"),
            verification_slots.of_other_study(tests_each),
        ]
    scope = "one test" if layout == shape.ONE else "several tests"
    return [*slots, Slot("hypothesis.sides", scope), Slot("hypothesis.rule", scope)]


def _starting_rates(earlier: Any, tests_each: int) -> Any:
    """Everyone with a positive result, and the others as yet unsaid; or what carries over from the earlier rates."""
    if isinstance(earlier, str):
        return earlier
    *positives, negatives = earlier or [1.0, ""]
    # Two tests have a rate for each pattern (++, +-, -+), and others one for each number of positive results.
    positive_rates = 3 if tests_each == 2 else tests_each
    return [arms.common_rate(positives)] * positive_rates + [negatives]


def _reshaped(document: Document, layout: str, sampling: str, edit: Callable[[Document], Document]) -> Document:
    """`edit` changes the list of tests. The dependence is in view while it does, so that its pairs can follow."""
    document = arms.with_own_rates_waiting(document)
    before = _fields_in_use(shape.layout_in(document), shape.sampling_in(document), shape.tests_each(document))
    during = before if _DEPENDENCE in before else [*before, _DEPENDENCE]
    result = edit(with_fields_in_use(without_imposed(document), before, during))
    tests_each = len(result["tests"]) if layout == shape.SAME_PEOPLE else 1
    result = with_fields_in_use(result, during, _fields_in_use(layout, sampling, tests_each))

    changes: dict[str, Any] = {"study.design": UNPAIRED if layout == shape.ARMS else sampling}
    if sampling == shape.PARTLY_VERIFIED and get_value(result, _RATES) is None:
        changes[_RATES] = _starting_rates(get_value(document, _RATES), tests_each)
    if layout == shape.SAME_PEOPLE and "dependence" not in result:
        changes["dependence"] = {"scale": "correlation"} | dict.fromkeys(GROUPS, "")
    return reconciled(document, arms.with_own_rates_back(with_values(result, changes)))


def with_layout(document: Document, layout: str) -> Document:
    """Arms cannot be cases and controls, so that choice waits, as does the number of tests while there is one."""
    if layout == shape.layout_in(document):
        return document
    unused: dict[Slot, Any] = {_SAMPLING: None, _COUNT: None}
    if shape.is_of_outcome(document):
        document = with_unused(with_outcome(document, False), {_OUTCOME: True})
    sampling = unused_value(document, _SAMPLING) or shape.sampling_in(document)
    if layout == shape.ARMS and sampling == shape.CASE_CONTROL:
        unused[_SAMPLING] = sampling
        sampling = shape.COHORT
    if layout == shape.ONE:
        unused[_COUNT] = len(document["tests"])
        count = 1
    else:
        count = unused_value(document, _COUNT) or max(2, len(document["tests"]))
    if shape.has_scores_or_readers(document):
        count = min(count, 2)
    result = _reshaped(document, layout, sampling, lambda draft: list_of_tests.with_count(draft, count))
    if layout == shape.ARMS and unused_value(result, _OUTCOME) and not shape.has_scores(result):
        result = with_outcome(result, True)
        unused[_OUTCOME] = None
    return with_unused(result, unused)


def with_sampling(document: Document, sampling: str) -> Document:
    result = _reshaped(document, shape.layout_in(document), sampling, lambda draft: draft)
    return with_unused(result, {_SAMPLING: None})


def _with_tests_edited(document: Document, edit: Callable[[Document], Document]) -> Document:
    return _reshaped(document, shape.layout_in(document), shape.sampling_in(document), edit)


def with_count(document: Document, count: int) -> Document:
    """Of a study that compares tests."""
    return _with_tests_edited(document, lambda draft: list_of_tests.with_count(draft, count))


def without_test(document: Document, index: int) -> Document:
    result = _with_tests_edited(document, lambda draft: list_of_tests.without_test(draft, index))
    if not arms.has_own_rates(document):
        return result
    others = [rates for place, rates in enumerate(get_value(document, _RATES)) if place != index]
    return with_values(result, {_RATES: others})


def allocation_key(document: Document) -> str:
    """That which "optimal" can choose, if there is one."""
    if shape.groups_in(document) != shape.IN_RATIO:
        return ""
    return _ALLOCATION_KEYS.get(shape.sampling_in(document), "")


def is_optimal(document: Document) -> bool:
    return values.keyword(str(get_value(document, allocation_key(document)))) == OPTIMAL


def with_optimal(document: Document, on: bool, found: float | tuple[float, ...] | None = None) -> Document:
    """With the allocation left to be chosen; or fixed again, at the one that was `found` or else as it was typed."""
    if on == is_optimal(document):
        return document
    key = allocation_key(document)
    tests_each = shape.tests_each(document)
    typed = verification_slots.while_optimal(key, tests_each)
    if on:
        document = arms.with_own_rates_waiting(document)
        return with_unused(with_values(document, {key: OPTIMAL}), {typed: get_value(document, key)})
    fixed = list(found) if isinstance(found, tuple) else found or unused_value(document, typed)
    if fixed is None and key == _RATES:
        fixed = _starting_rates(None, tests_each)
    result = with_unused(with_values(document, {key: fixed}), {typed: None})
    return arms.with_common_rates_kept(result) if found else arms.with_own_rates_back(result)


def with_no_negatives_verified(document: Document, on: bool) -> Document:
    *positives, negatives = get_value(document, _RATES) or _starting_rates(None, shape.tests_each(document))
    rate = 0.0 if on else unused_value(document, _NEGATIVES_RATE, "")
    result = with_values(document, {_RATES: [*positives, rate]})
    return reconciled(document, with_unused(result, {_NEGATIVES_RATE: negatives if on else None}))


def with_rates_by_pattern(document: Document, by_pattern: bool) -> Document:
    """One verification rate for each pattern of results, or one for each number of positive tests."""
    tests = len(document["tests"])
    patterns = 2**tests
    rates = get_value(document, _RATES)
    if not isinstance(rates, list) or len(rates) not in (tests + 1, patterns):
        rates = _starting_rates(None, tests)
    if by_pattern == (len(rates) == patterns):
        return document

    slot = verification_slots.while_by_count(tests)
    # A pattern's bits are its negative results.
    negatives_in = [pattern.bit_count() for pattern in range(patterns)]
    if by_pattern:
        unused = unused_value(document, slot) or [""] * patterns
        expanded = [unused[pattern] if rates[k] == "" else rates[k] for pattern, k in enumerate(negatives_in)]
        return with_unused(with_values(document, {_RATES: expanded}), {slot: None})
    by_count = [
        arms.common_rate([rate for rate, negatives in zip(rates, negatives_in, strict=True) if negatives == k])
        for k in range(tests + 1)
    ]
    return with_unused(with_values(document, {_RATES: by_count}), {slot: rates})
