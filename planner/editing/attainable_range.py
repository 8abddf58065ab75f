"""The values that a slider can take: round numbers, within what is attainable with everything else as it stands."""

import contextlib
import json
import math
from collections.abc import Callable
from functools import lru_cache
from itertools import combinations

from planner.common.errors import DesignError
from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import ENDPOINTS, RATES
from planner.design.needs import GROUPS, PREVALENCE
from planner.editing import shape
from planner.editing.placeholders import population_in
from planner.editing.projection import number_at
from planner.model import dependence
from planner.model.group import furthest_common, pairwise_range
from planner.model.population import Population

Stops = tuple[float, ...]

_PLAIN: dict[str, Stops] = {
    "goal.power": tuple(i / 100 for i in range(50, 100)),
    "goal.chance": tuple(i / 100 for i in range(50, 100)),
    "study.loss": tuple(i / 100 for i in range(51)),
}
# Two digits each, from 1 in 10,000 to a tenth, and then every hundredth.
_RARE = (
    *(round(i * 10.0**-power, power) for power in (5, 4, 3) for i in range(10, 100, 2)),
    *(i / 100 for i in range(10, 100)),
)


def _even(low: float, high: float) -> Stops:
    """Between 40 and 100 steps, strictly inside."""
    power = math.floor(math.log10((high - low) / 40))
    step = next(size * 10.0**power for size in (5, 2, 1) if (high - low) / (size * 10.0**power) >= 40 - 1e-9)
    first, last = math.floor(low / step + 1e-6) + 1, math.ceil(high / step - 1e-6)
    return tuple(round(i * step, 12) + 0.0 for i in range(first, last))


def _possible(stops: Stops, value: float | None, works: Callable[[float], bool]) -> Stops:
    """The run of stops around the present value that work, found by halving."""
    if value is None or not stops or not works(value):
        return stops
    start, ends = sum(stop < value for stop in stops), []
    for good, bad in ((start, -1), (start - 1, len(stops))):
        while abs(good - bad) > 1:
            middle = (good + bad) // 2
            good, bad = (middle, bad) if works(stops[middle]) else (good, middle)
        ends.append(good)
    return stops[ends[0] : ends[1] + 1]


def _holds(document: Document, stated: Population | None) -> bool:
    """Whether the tests exist, and each pair can have its dependence."""
    try:
        free = population_in(document, independent=True)
    except DesignError as error:
        return not error.problems
    for group, rates in zip(stated.groups if stated else (), (group.rates for group in free.groups), strict=False):
        for value, pair in zip(group.values * group.stated, combinations(rates, 2), strict=False):
            low, high = dependence.attainable(group.scale, *pair)
            if not low - 1e-12 <= value <= high + 1e-12:
                return False
    return True


def _usual(document: Document, endpoint: str) -> Stops:
    """Before the other values have their say."""
    p = number_at(document, "study.prevalence")
    if endpoint in (*RATES, PREVALENCE):
        return _RARE
    low = {"ppv": p, "npv": p and 1 - p}.get(endpoint, 0.3) if p is not None and 0 < p < 1 else 0.3
    return _even(low or 0.3, 1)


def stops_of(document: Document) -> dict[str, Stops]:
    """By key, for a design as `projection.stated` gives it."""
    study = {key: get_value(document, f"study.{key}") for key in ("design", "prevalence")}
    tests = [{key: value for key, value in test.items() if key in ENDPOINTS} for test in document["tests"]]
    # Most edits change none of this.
    part = {"study": study, "tests": tests, "dependence": document.get("dependence")}
    return dict(_stops(json.dumps(part, default=str)))


@lru_cache(maxsize=32)
def _stops(part: str) -> dict[str, Stops]:
    document: Document = json.loads(part)
    found, population = dict(_PLAIN), None
    with contextlib.suppress(DesignError):
        population = population_in(document)
    keys = [f"tests.{i}.{key}" for i, test in enumerate(document["tests"], 1) for key in test if key in ENDPOINTS]
    for key in ("study.prevalence", *keys):

        def works(value: float, key: str = key) -> bool:
            return _holds(with_values(document, {key: value}), population)

        found[key] = _possible(_usual(document, key.rpartition(".")[2]), number_at(document, key), works)
    scale = get_value(document, "dependence.scale") or "correlation"
    with contextlib.suppress(DesignError):
        for key, group in zip(GROUPS, population_in(document, independent=True).groups, strict=True):
            if shape.layout_in(document) == shape.SAME_PEOPLE:
                low, high = (
                    furthest_common(group.rates, scale, min(end, 50)) for end in pairwise_range(group.rates, scale)
                )
                found[f"dependence.{key}"] = _even(low, high) if high - low > 1e-9 else ()
    return found
