"""The values that a slider can take: round numbers, within what is attainable with everything else as it stands."""

import contextlib
import json
import math
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import combinations

from planner.common.errors import DesignError
from planner.design.document import Document, get_value, with_values
from planner.design.endpoints import RATES
from planner.design.needs import PREVALENCE
from planner.design.schema import DISCORDANT_RATE
from planner.editing import shape
from planner.editing.dependence_scales import common_range, has_range
from planner.editing.placeholders import population_in
from planner.editing.prevalence_range import range_in
from planner.editing.projection import FACT_KEYS, dependence_scale, facts_in, number_at
from planner.model import dependence
from planner.model.population import Population

Stops = tuple[float, ...]

_FIXED_STOPS: dict[str, Stops] = {
    "goal.power": tuple(i / 100 for i in range(50, 100)),
    "goal.chance": tuple(i / 100 for i in range(50, 100)),
    "study.loss": tuple(i / 100 for i in range(51)),
    "clusters.disease": tuple(i / 100 for i in range(101)),
    "clusters.results": tuple(i / 100 for i in range(101)),
    "readers.spread": tuple(i / 200 for i in range(25)),
    "readers.correlation": tuple(i / 100 for i in range(96)),
    "readers.consistency": tuple(i / 100 for i in range(101)),
}
_STOPS_OF_SCORES: dict[str, Stops] = {
    **dict.fromkeys(("tests.1.auc", "tests.2.auc"), tuple(i / 100 for i in range(51, 100))),
    **dict.fromkeys(("dependence.diseased", "dependence.non_diseased"), tuple(i / 100 for i in range(96))),
}
# Two digits each, from 1 in 10,000 to a tenth, and then every hundredth.
_RATE_STOPS = (
    *(round(i * 10.0**-power, power) for power in (5, 4, 3) for i in range(10, 100, 2)),
    *(i / 100 for i in range(10, 100)),
)
_LR_POSITIVE_STOPS = (*(i / 10 for i in range(11, 50)), *(i / 2 for i in range(10, 20)), *map(float, range(10, 51)))
_FEWEST_STEPS = 40
_LOWEST_ACCURACY = 0.3
# Above this, an NPV with no prevalence needs finer steps than hundredths.
_HIGH_NPV = 0.95
# An odds ratio has no upper limit, but a slider needs one.
_LARGEST_ODDS_RATIO = 50


def _even_stops(low: float, high: float) -> Stops:
    """Between 40 and 100 steps, strictly inside."""
    power = math.floor(math.log10((high - low) / _FEWEST_STEPS))
    round_steps = (size * 10.0**power for size in (5, 2, 1))
    step = next(step for step in round_steps if (high - low) / step >= _FEWEST_STEPS - 1e-9)
    first = math.floor(low / step + 1e-6) + 1
    beyond = math.ceil(high / step - 1e-6)
    # Adding zero turns -0.0 into 0.0.
    return tuple(round(i * step, 12) + 0.0 for i in range(first, beyond))


def _attainable_stops(stops: Stops, value: float | None, works: Callable[[float], bool]) -> Stops:
    """The run of stops around the present value that work."""
    if value is None or not stops or not works(value):
        return stops

    def bisect(good: int, bad: int) -> int:
        while abs(good - bad) > 1:
            middle = (good + bad) // 2
            if works(stops[middle]):
                good = middle
            else:
                bad = middle
        return good

    below = sum(stop < value for stop in stops)
    first = bisect(good=below, bad=-1)
    last = bisect(good=below - 1, bad=len(stops))
    return stops[first : last + 1]


def _is_attainable(document: Document, stated: Population | None) -> bool:
    """Whether the tests exist, and each pair can have the dependence that it has in `stated`."""
    try:
        independent = population_in(document, independent=True)
        if stated is not None and dependence_scale(document) == DISCORDANT_RATE:
            # Within a group it moves with the prevalence, so the stated values are tried afresh.
            population_in(document)
            return True
    except DesignError as error:
        return not error.problems
    if stated is None:
        return True
    for group, margins in zip(stated.groups, independent.groups, strict=True):
        if not group.stated:
            continue
        for value, pair in zip(group.values, combinations(margins.rates, 2), strict=False):
            low, high = dependence.attainable(group.scale, *pair)
            if not low - 1e-12 <= value <= high + 1e-12:
                return False
    return True


def _usual_stops(document: Document, measure: str, value: float | None) -> Stops:
    """Before the other values have their say. A predictive value starts at that of a useless test."""
    if measure == PREVALENCE:
        return _RATE_STOPS
    if measure in (*RATES, "positive_rate"):
        return (0.0, *_RATE_STOPS, 1.0)
    if measure == "lr_positive":
        return _LR_POSITIVE_STOPS
    if measure == "lr_negative":
        return (0.0, *_even_stops(0, 1))
    prevalence = number_at(document, "study.prevalence")
    if prevalence is not None and 0 < prevalence < 1:
        if measure == "ppv":
            return (*_even_stops(prevalence, 1), 1.0)
        if measure == "npv":
            return (*_even_stops(1 - prevalence, 1), 1.0)
    if measure == "npv" and value is not None and value > _HIGH_NPV:
        return (*_even_stops(_HIGH_NPV, 1), 1.0)
    if measure in ("negative_rate", "outcome_rate", "ppv") or (value is not None and value <= _LOWEST_ACCURACY):
        return (0.0, *_even_stops(0, 1), 1.0)
    return (*_even_stops(_LOWEST_ACCURACY, 1), 1.0)


def stops_of(document: Document) -> dict[str, Stops]:
    """By key, for a design as `projection.stated` gives it."""
    study = {key: get_value(document, f"study.{key}") for key in ("design", "prevalence")}
    tests = list(map(facts_in, document["tests"]))
    # Most edits change none of this.
    part = {"study": study, "tests": tests, "dependence": document.get("dependence")}
    stops = dict(_stops(json.dumps(part, default=str)))
    if shape.has_scores(document):
        stops |= _STOPS_OF_SCORES
    return stops | {"study.prevalence": _within_stated_range(stops["study.prevalence"], document)}


def _within_stated_range(prevalences: Stops, document: Document) -> Stops:
    """A range too narrow to slide in is no bound."""
    low, high = range_in(document) or (0, 1)
    within = tuple(prevalence for prevalence in prevalences if low <= prevalence <= high)
    return within if len(within) > 1 else prevalences


@lru_cache(maxsize=32)
def _stops(part: str) -> dict[str, Stops]:
    document: Document = json.loads(part)
    return _FIXED_STOPS | _accuracy_stops(document) | _dependence_stops(document)


def _accuracy_stops(document: Document) -> dict[str, Stops]:
    """For the prevalence and each test's values."""
    population = None
    with contextlib.suppress(DesignError):
        population = population_in(document)

    def works(key: str, value: float) -> bool:
        return _is_attainable(with_values(document, {key: value}), population)

    measures = {"study.prevalence": PREVALENCE}
    for i in range(1, len(document["tests"]) + 1):
        measures |= {f"tests.{i}.{measure}": measure for measure in FACT_KEYS}
    found = {}
    for key, measure in measures.items():
        value = number_at(document, key)
        found[key] = _attainable_stops(_usual_stops(document, measure, value), value, partial(works, key))
    return found


def _dependence_stops(document: Document) -> dict[str, Stops]:
    found: dict[str, Stops] = {}
    if shape.layout_in(document) != shape.SAME_PEOPLE:
        return found
    scale = dependence_scale(document)
    with contextlib.suppress(DesignError):
        population = population_in(document, independent=True)
        for group in population.groups:
            if has_range(population, group, scale):
                low, high = common_range(population, group, scale, _LARGEST_ODDS_RATIO)
                found[f"dependence.{group.key}"] = _even_stops(low, high) if high - low > 1e-9 else ()
    return found
